//! Questions about every file: the uses of a name, and the symbols.

use ferrite_language::{Error, Kind, Locator, Place, Places};
use ferrite_workspace::index::Words;
use ferrite_workspace::parallel;

use crate::definition::{Finder, Site};
use crate::index;
use crate::infer::{Inference, Type};
use crate::outline::{Head, Outline};
use crate::parse::{self, Text};

/// What is searched for.
struct Target<'a> {
    site: Site<'a>,
    is_member: bool,
    /// For a variable, see [`variable_at`].
    variable: Option<u32>,
}

enum Verdict {
    Yes,
    /// It has the name, and nothing says what it is.
    Possibly,
    No,
}

pub fn at(inference: &Inference, text: &Text, offset: usize) -> Result<Places, Error> {
    let finder = Finder::at(inference, text, offset)?;
    let (word, target) = (finder.word, Target::of(inference, &finder)?);
    let &Inference { snapshot, current, types, request, task, .. } = inference;
    let has_word = Words::test_for(word);
    let files: Vec<_> = (0..snapshot.files().len()).filter(|&it| has_word(&snapshot.files()[it].facts.words)).collect();
    let by_file = parallel::map(&files, task, |&number| {
        let file = &snapshot.files()[number];
        let whole = file.text();
        let code = parse::dialect(file.name()).code(&whole);
        let text = Text::new(&code);
        let inference = Inference::new(snapshot, number, types, request, task);
        let mut locator = Locator::of(file, number == current, &whole);
        let mut places = Vec::new();
        for (index, token) in text.tokens.all().iter().enumerate().filter(|(_, token)| token.name() == Some(word)) {
            let is_definition = number == target.site.file && token.start == target.site.at as usize;
            let is_key = text.tokens[index + 1].text == ":";
            let Some(finder) = Finder::at(&inference, &text, token.start).ok().filter(|_| !is_definition && !is_key)
            else {
                continue;
            };
            let doubt = match target.judge(&inference, &finder) {
                Verdict::Yes => None,
                Verdict::Possibly => Some("possibly"),
                Verdict::No => continue,
            };
            places.push(Place { doubt, ..locator.place(token.start..token.end()) });
        }
        places
    })?;
    Ok(Places { name: word.into(), all: by_file.into_iter().flatten().collect(), caveat: snapshot.warning() })
}

impl<'a> Target<'a> {
    fn of(inference: &Inference<'a>, finder: &Finder<'_, 'a>) -> Result<Self, Error> {
        let own = inference.outline(inference.current);
        let is_local = finder.receiver.is_none() && finder.certain().is_none() && !is_member_at(own, finder.at);
        let site = match variable_at(own, finder.word, finder.at).filter(|_| is_local) {
            Some(at) => Site { file: inference.current, at, what: None },
            None => match finder.find()?[..] {
                [only] => only,
                ref several => {
                    return Err(Error::unsure(format!("\"{}\" has {} definitions", finder.word, several.len())));
                }
            },
        };
        let outline = inference.outline(site.file);
        let is_class = outline.classes.iter().any(|class| class.at == site.at && !class.is_object);
        let is_variable = !is_class && outline.bindings.iter().any(|it| it.at == site.at && *it.target == *finder.word);
        let variable = variable_at(outline, finder.word, site.at).filter(|_| is_variable);
        Ok(Self { site, is_member: !is_class && !is_variable, variable })
    }

    fn judge(&self, inference: &Inference<'a>, mention: &Finder<'_, 'a>) -> Verdict {
        let verdict = |is_it| if is_it { Verdict::Yes } else { Verdict::No };
        if let Some(site) = mention.certain() {
            return verdict(site.is(&self.site));
        }
        let classes = mention.classes();
        if classes.iter().any(|class| class.is(&self.site)) {
            return if classes.len() == 1 { Verdict::Yes } else { Verdict::Possibly };
        }
        match &mention.receiver {
            Some(receiver) => match inference.ask(inference.current, receiver) {
                None | Some(Type::Function(..)) if self.is_member => Verdict::Possibly,
                _ => Verdict::No,
            },
            None => {
                let variable = variable_at(inference.outline(inference.current), mention.word, mention.at);
                verdict(inference.current == self.site.file && variable.is_some() && variable == self.variable)
            }
        }
    }
}

fn is_member_at(outline: &Outline, at: u32) -> bool {
    outline.classes.iter().flat_map(|class| &class.members).any(|member| member.at == at)
}

/// The offset at which the variable that a name means is first bound: as a parameter, or else by the outermost
/// assignment, since an inner one only changes it.
fn variable_at(outline: &Outline, name: &str, at: u32) -> Option<u32> {
    let around = || outline.functions.iter().rev().filter(|function| function.span.contains(&at));
    let bindings = || outline.bindings.iter().filter(|binding| *binding.target == *name);
    if let Some(function) = around().find(|function| function.parameters.iter().any(|it| **it == *name)) {
        return bindings().map(|binding| binding.at).filter(|at| function.span.contains(at)).min();
    }
    let is_in_sight = |bound: &u32| {
        let home = outline.functions.iter().rfind(|function| function.span.contains(bound));
        home.is_none_or(|function| function.span.contains(&at))
    };
    bindings().map(|binding| binding.at).filter(is_in_sight).min()
}

/// Classes, their methods, and the functions that stand outside all others.
pub fn symbols(inference: &Inference) -> Result<Places, Error> {
    let (files, current) = (inference.snapshot.files(), &inference.snapshot.files()[inference.current]);
    let by_file = parallel::map(files, inference.task, |file| {
        let (outline, text) = (index::outline(file), file.text());
        let mut locator = Locator::of(file, std::ptr::eq(file, current), &text);
        let mut place = |at: u32| locator.place(at as usize..at as usize);
        let mut places = Vec::new();
        for class in &outline.classes {
            if !class.path.is_empty() {
                places.push(place(class.at).of_symbol(&*class.path, Kind::Type));
            }
            for method in class.members.iter().filter(|member| outline.function(&member.value).is_some()) {
                let sign = if class.path.is_empty() {
                    ""
                } else if method.is_static {
                    "."
                } else {
                    "::"
                };
                places.push(place(method.at).of_symbol([&class.path, sign, &method.name].concat(), Kind::Function));
            }
        }
        for binding in outline.bindings.iter().filter(|binding| matches!(binding.value.head, Head::Function(_))) {
            let is_inner = outline.functions.iter().any(|function| function.span.contains(&binding.at));
            if !is_inner && !is_member_at(outline, binding.at) {
                places.push(place(binding.at).of_symbol(&*binding.target, Kind::Function));
            }
        }
        places.sort_by_key(|place| place.span);
        places
    })?;
    let caveat = inference.snapshot.warning();
    Ok(Places { all: by_file.into_iter().flatten().collect(), caveat, ..Places::default() })
}
