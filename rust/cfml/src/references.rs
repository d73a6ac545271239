//! Questions about every component and template of the project.

use std::ops::Range;
use std::path::PathBuf;

use ferrite_language::{Error, Kind, Place, Places};
use ferrite_workspace::parallel;

use crate::caret::Caret;
use crate::file_names::stem;
use crate::subject::{Subject, called_name};
use crate::{Outline, Session};

/// What is searched for.
#[derive(PartialEq)]
struct Target {
    name: String,
    path: PathBuf,
    /// The offset of a method's name in that file. Without one, the target is the file itself.
    method: Option<usize>,
}

impl Target {
    fn of(subject: &Subject) -> Option<Self> {
        let whole = |name: &str, path: &PathBuf| Self { name: name.into(), path: path.clone(), method: None };
        Some(match subject {
            Subject::Component(component) => whole(stem(&component.path), &component.path),
            Subject::Template(path) => whole(stem(path), path),
            Subject::CustomTag(tag) => whole(&tag.name, &tag.path),
            Subject::Method(method) => {
                Self { method: Some(method.function().at), ..whole(&method.function().name, &method.owner.path) }
            }
            _ => return None,
        })
    }
}

impl Session<'_> {
    /// A call on a receiver whose component is not known is listed with a doubt.
    pub(crate) fn uses(&self) -> Result<Places, Error> {
        let target = self.with_caret(|caret| Some(self.target_at(caret)));
        let target = target.unwrap_or_else(|| Err(Error::nothing("the caret is in a comment")))?;
        let (project, paths) = (self.project(), self.sources()?);
        let by_file = parallel::map(&paths, self.task, |path| {
            let text = project.request.text_of(path);
            let mentions = whole_words(&text, &target.name);
            if mentions.is_empty() { Vec::new() } else { project.open(path, &text).uses_among(mentions, &target) }
        })?;
        Ok(Places { name: target.name, all: by_file.into_iter().flatten().collect(), caveat: project.warning() })
    }

    /// Every component, and every function that is written out.
    pub(crate) fn declarations(&self) -> Result<Places, Error> {
        let (request, paths) = (self.request, self.sources()?);
        let by_file = parallel::map(&paths, self.task, |path| {
            let text = request.text_of(path);
            let outline = Outline::parse(&path.to_string_lossy(), &text);
            let mut locator = request.locator(path, &text);
            let mut places =
                Vec::from_iter(outline.body.map(|_| locator.place(0..0).of_symbol(stem(path), Kind::Type)));
            for function in outline.functions.iter().filter(|function| !function.is_implicit) {
                let name = format!("{}.{}", stem(path), function.name);
                places.push(
                    locator.place(function.at..function.at + function.name.len()).of_symbol(name, Kind::Function),
                );
            }
            places
        })?;
        Ok(Places { all: by_file.into_iter().flatten().collect(), ..Places::default() })
    }

    fn target_at(&self, caret: &Caret) -> Result<Target, Error> {
        let subject = self.subject(caret).map(|(subject, _)| subject);
        match (subject.as_ref().and_then(Target::of), called_name(caret)) {
            (Some(target), _) => Ok(target),
            (None, Some(name)) if subject.is_none() => {
                Err(Error::unsure(format!("the component of {name} is not known")))
            }
            _ => Err(Error::nothing("no component, method or custom tag was found here")),
        }
    }

    fn uses_among(&mut self, mentions: Vec<Range<usize>>, target: &Target) -> Vec<Place> {
        let mut locator = self.request.locator(self.path, self.text);
        let mut places = Vec::new();
        for mention in mentions {
            let is_declaration = self.outline.functions.iter().any(|function| function.at == mention.start);
            if is_declaration || self.task.check().is_err() {
                continue;
            }
            self.offset = self.text.ceil_char_boundary(mention.start + 1);
            let place = self.with_caret(|caret| {
                let doubt = match self.subject(caret).and_then(|(subject, _)| Target::of(&subject)) {
                    Some(found) if found == *target => None,
                    None if target.method.is_some() && self.may_call_any(caret) => Some("possibly"),
                    _ => return None,
                };
                Some(Place { doubt, ..locator.place(mention) })
            });
            places.extend(place);
        }
        places
    }

    /// Whether the caret is on a call that leads to nothing known. A member function's receiver is not known either.
    fn may_call_any(&self, caret: &Caret) -> bool {
        called_name(caret).is_some() && matches!(self.subject(caret), None | Some((Subject::Member(_), _)))
    }
}

/// In any case.
fn whole_words(text: &str, word: &str) -> Vec<Range<usize>> {
    let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$');
    let (text, word) = (text.to_ascii_lowercase(), word.to_ascii_lowercase());
    let spans = text.match_indices(&word).map(|(at, _)| at..at + word.len());
    spans.filter(|span| !text[..span.start].ends_with(is_word) && !text[span.end..].starts_with(is_word)).collect()
}
