//! What is said about a function or a class: in a hover, and beside its arguments.

use ferrite_language::{Comment, Description, Error, Parameter, Signature};
use ferrite_text::Points;

use crate::definition::{Finder, Site};
use crate::infer::{Found, Inference, Type};
use crate::parse::{self, Text};

struct Callable<'a> {
    /// With `new`, for a class.
    name: String,
    parameters: Vec<&'a str>,
    comment: Comment,
    /// A type from the settings has none.
    site: Option<Site<'a>>,
}

pub fn describe(inference: &Inference, text: &Text, offset: usize) -> Result<Description, Error> {
    let finder = Finder::at(inference, text, offset)?;
    let Callable { name, parameters, comment, site } = callable(inference, &finder)?;
    let (mut points, start) = (Points::new(text.code), finder.at as usize);
    Ok(Description {
        signature: format!("{name}({})", parameters.join(", ")),
        text: comment.text,
        parameters: comment.parameters,
        place: site.map(|site| site.place(inference)),
        span: (points.at(start), points.at(start + finder.word.len())),
        ..Description::default()
    })
}

pub fn at(inference: &Inference, text: &Text, offset: usize) -> Result<Signature, Error> {
    let call = text.call_around(offset).ok_or_else(|| Error::nothing("the caret is in no call"))?;
    let finder = Finder::at(inference, text, text.tokens[call.name].start)?;
    let Callable { name, parameters, comment, .. } = callable(inference, &finder)?;
    let parameters: Vec<Parameter> = parameters.iter().map(|name| comment.parameter(name, name)).collect();
    Ok(Signature { name, current: (call.argument < parameters.len()).then_some(call.argument), parameters })
}

fn callable<'a>(inference: &Inference<'a>, finder: &Finder<'_, 'a>) -> Result<Callable<'a>, Error> {
    let word = finder.word;
    if let Some(arguments) = configured_arguments(inference, finder) {
        let parameters = arguments.split(", ").filter(|name| !name.is_empty()).collect();
        return Ok(Callable { name: word.into(), parameters, comment: Comment::default(), site: None });
    }
    let site = match finder.find()?[..] {
        [only] => only,
        ref several => return Err(Error::unsure(format!("\"{word}\" has {} definitions", several.len()))),
    };
    let (function, name) = match site.what {
        Some(Type::Function(_, function)) => (Some(function), word.to_owned()),
        Some(Type::Written(file, class, true)) => (inference.constructor_of(file, class), format!("new {word}")),
        _ => return Err(Error::nothing(format!("\"{word}\" is no function or class"))),
    };
    let file = &inference.snapshot.files()[site.file];
    let whole = file.text();
    let code = parse::dialect(file.name()).code(&whole);
    let text = Text::new(&code);
    let comment = Comment::read(text.comment_above(text.token_before(site.at as usize + 1)));
    let parameters = function.iter().flat_map(|function| &function.parameters).map(|name| &**name).collect();
    Ok(Callable { name, parameters, comment, site: Some(site) })
}

/// Of a method of one of the types that the settings describe.
fn configured_arguments<'a>(inference: &Inference<'a>, finder: &Finder<'_, 'a>) -> Option<&'a str> {
    let receiver = inference.ask(inference.current, finder.receiver.as_ref()?)?;
    match *inference.members_named(receiver, finder.word).first()? {
        Found::Configured(entry) => entry.arguments.as_deref(),
        _ => None,
    }
}
