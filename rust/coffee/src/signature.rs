//! What is said about a function or a class: in a hover, and beside its arguments.

use ferrite_language::{Comment, Description, Error, Parameter, Reach, Signature};
use ferrite_lexer::is_name_char;
use ferrite_text::Points;

use crate::definition;
use crate::infer::{Definition, Inference, Type};
use crate::library::Entry;
use crate::mention::{Mention, Role};
use crate::outline::{Call, Node, Outline, Span};
use crate::source::Source;

/// A longer default, or pattern, is cut.
const MOST_LABEL_BYTES: usize = 60;

#[derive(Default)]
struct Callable<'a> {
    /// With `new`, for a class.
    name: String,
    parameters: Vec<Parameter>,
    /// The one that takes any number of arguments.
    rest: Option<usize>,
    comment: Comment,
    /// A type from the settings or the tables has none.
    definition: Option<Definition<'a>>,
    is_guess: bool,
}

/// A call around a caret.
struct Open<'a> {
    callee: Mention<'a>,
    /// How many arguments come before the one at the caret.
    argument: usize,
}

pub fn describe<'a>(inference: &Inference<'a>, offset: usize, reach: Reach) -> Result<Description, Error> {
    let source = inference.project.current;
    let of = |mention: Mention<'a>| {
        let Callable { name, parameters, comment, definition, is_guess, .. } = callable(inference, mention, 0)?;
        let labels: Vec<_> = parameters.iter().map(|parameter| &*parameter.label).collect();
        let mut points = Points::new(&source.outline.text);
        Ok(Description {
            signature: format!("{name}({})", labels.join(", ")),
            origin: if is_guess { "a guess".into() } else { String::new() },
            text: comment.text,
            parameters: comment.parameters,
            place: definition.map(|it| inference.project.place(it.source(), it.name)),
            span: (points.at(mention.name.start as usize), points.at(mention.name.end as usize)),
            ..Description::default()
        })
    };
    let here = Mention::at(source, offset).and_then(|mention| match mention.role {
        Role::Word if !source.outline.is_in_comment(offset as u32) => Err(Error::nothing("no name is here")),
        _ => of(mention),
    });
    here.or_else(|error| {
        of(call_around(source, offset as u32).filter(|_| reach == Reach::Surroundings).ok_or(error)?.callee)
    })
}

pub fn at(inference: &Inference, offset: usize) -> Result<Signature, Error> {
    let source = inference.project.current;
    let mut failure = Error::nothing("the caret is in no call");
    let candidates = [about_to_be_called(source, offset), call_around(source, offset as u32)];
    for Open { callee, argument } in
        candidates.into_iter().flatten().filter(|_| !source.outline.is_in_comment(offset as u32))
    {
        match callable(inference, callee, argument) {
            Ok(Callable { name, parameters, rest, is_guess, .. }) => {
                let current =
                    rest.filter(|&rest| rest <= argument).or((argument < parameters.len()).then_some(argument));
                return Ok(Signature {
                    name: if is_guess { format!("probably {name}") } else { name },
                    parameters,
                    current,
                });
            }
            Err(error) => failure = error,
        }
    }
    Err(failure)
}

/// A name and a space are a call as soon as anything follows.
fn about_to_be_called(source: &Source, offset: usize) -> Option<Open<'_>> {
    let (before, after) = source.outline.text.split_at(offset);
    let name_end = before.trim_end_matches([' ', '\t']);
    let is_last = after.trim_start_matches([' ', '\t']).chars().next().is_none_or(|next| "\n)]}#".contains(next));
    let is_due = is_last && name_end.len() < offset && name_end.ends_with(is_name_char);
    let callee = is_due.then(|| Mention::at(source, name_end.len()).ok())??;
    let lead = name_end.trim_end_matches(|c| is_name_char(c) || matches!(c, '.' | '@')).trim_end();
    let is_only_named = ["class", "extends", "instanceof"].iter().any(|keyword| lead.ends_with(keyword));
    let is_value = matches!(callee.role, Role::Variable { .. } | Role::Member { .. } | Role::Super { .. });
    (is_value && !is_only_named).then_some(Open { callee, argument: 0 })
}

/// The innermost, unless the caret is in a function among its arguments.
fn call_around(source: &Source, offset: u32) -> Option<Open<'_>> {
    let outline = &source.outline;
    let scope = outline.scope_at(offset);
    let is_around = |call: &&Call| call.inside != Span::default() && call.inside.touches(offset) && call.scope == scope;
    let call = outline.calls.iter().filter(is_around).max_by_key(|call| call.inside.start)?;
    let callee = match outline.node(call.callee) {
        Node::Super(_) => Mention::at(source, call.inside.start as usize - 1).ok(),
        _ => Mention::of(source.expression(call.callee)),
    };
    Some(Open { callee: callee?, argument: call.arguments.iter().filter(|argument| argument.until < offset).count() })
}

/// Of overloads, the first that has so many arguments and one more.
fn callable<'a>(inference: &Inference<'a>, mention: Mention<'a>, argument: usize) -> Result<Callable<'a>, Error> {
    let word = mention.word();
    let found = mention.expression().map(|callee| inference.called(callee)).unwrap_or_default();
    let mut entries = Vec::new();
    let mut written = Vec::new();
    for &callee in &found.types {
        match callee {
            Type::Method(entry) => entries.push((entry, word.to_owned())),
            Type::Static(class) if !matches!(word, "$" | "jQuery") => {
                entries.extend(class.entries().constructors.iter().map(|entry| (entry, format!("new {word}"))));
            }
            Type::Static(class) => {
                entries.extend(class.entries().constructors.iter().map(|entry| (entry, word.to_owned())))
            }
            Type::Value(value) if value.is_function() || value.is_class() => written.push(Definition::of_value(value)),
            _ => {}
        }
    }
    let has_room = |entry: &Entry| entry.arguments.as_ref().is_some_and(|all| all.len() > argument);
    if let (Some((entry, name)), []) =
        (entries.iter().find(|(entry, _)| has_room(entry)).or(entries.last()), &written[..])
    {
        let parameters = entry.arguments.iter().flatten().map(|it| Parameter {
            facts: it.insertion.clone().filter(|text| text.contains("->")).unwrap_or_default(),
            ..Parameter::labelled(&it.name)
        });
        return Ok(Callable {
            name: name.clone(),
            rest: entry.arguments.iter().flatten().position(|it| it.name.ends_with("...")),
            parameters: parameters.collect(),
            is_guess: found.is_guess,
            ..Callable::default()
        });
    }
    let mut is_guess = found.is_guess;
    if written.is_empty() && found.is_opaque() {
        let by_name = definition::find(inference, mention)?;
        is_guess = by_name.is_by_name;
        written = by_name.all.into_iter().filter(|it| it.value.is_function() || it.value.is_class()).collect();
    }
    let mut all = written.iter().map(|&definition| Callable { is_guess, ..of_definition(inference, word, definition) });
    let first = all.next().ok_or_else(|| Error::nothing(format!("\"{word}\" is no function or class")))?;
    // Overriding methods mostly agree, and then it matters little which is meant.
    let labels = |callable: &Callable| callable.parameters.iter().map(|it| it.label.clone()).collect::<Vec<_>>();
    if all.any(|other| labels(&other) != labels(&first)) {
        return Err(Error::unsure(format!("\"{word}\" has {} definitions", written.len())));
    }
    Ok(Callable { is_guess: is_guess || written.len() > 1, ..first })
}

fn of_definition<'a>(inference: &Inference<'a>, word: &str, definition: Definition<'a>) -> Callable<'a> {
    let comment_of = |it: Definition| Comment::read(it.source().outline.comment_above(it.name.start));
    let mut comment = comment_of(definition);
    let is_class = definition.value.is_class();
    let function = if is_class { inference.constructor_of(definition.value) } else { Some(definition) };
    if let Some(constructor) = function.filter(|function| function.value != definition.value) {
        let own = comment_of(constructor);
        comment.text.extend(own.text);
        comment.parameters.extend(own.parameters);
    }
    let outline = &function.unwrap_or(definition).source().outline;
    let parameters = function.and_then(|it| outline.function(it.value.id)).map_or(&[][..], |it| &it.parameters);
    Callable {
        name: if is_class { format!("new {word}") } else { word.into() },
        parameters: parameters
            .iter()
            .map(|it| comment.parameter(outline.at(it.name), &label(outline, it.written)))
            .collect(),
        rest: parameters.iter().position(|parameter| parameter.is_rest),
        comment,
        definition: Some(definition),
        is_guess: false,
    }
}

fn label(outline: &Outline, written: Span) -> String {
    let mut label = outline.at(written).trim_start_matches('@').split_whitespace().collect::<Vec<_>>().join(" ");
    if label.len() > MOST_LABEL_BYTES {
        label.truncate(label.floor_char_boundary(MOST_LABEL_BYTES));
        label.push('…');
    }
    label
}
