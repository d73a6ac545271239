//! Which name a press of the key is about.

use std::ops::Range;

use ferrite_lexer::{is_name, is_name_char};

use crate::language::is_keyword;
use crate::module::{COMPONENT_AT, DEFAULT, Definition, Module, Rank, Reach};

/// These say how the thing beside them is defined.
const PLUMBING: [&str; 5] = ["module", "exports", "require", "prototype", "constructor"];

/// A name in the current buffer.
#[derive(Clone, Debug)]
pub struct Subject {
    pub name: String,
    pub at: usize,
}

/// The current buffer.
pub struct Page<'a> {
    /// From [`crate::parse::code`].
    pub code: &'a str,
    pub module: &'a Module,
    pub is_component: bool,
}

impl Page<'_> {
    /// The selected name; else the one at the caret; else what its line defines; else what it is in; else the nearest.
    pub fn subject(&self, text: &str, selection: Range<usize>) -> Option<Subject> {
        let selected = text[selection.clone()].trim();
        if is_name(selected) {
            let at = selection.end - text[selection].trim_start().len();
            return Some(Subject { name: selected.into(), at });
        }
        let caret = selection.start;
        let named = |name: Range<usize>| Subject { name: self.code[name.clone()].into(), at: name.start };
        let defined = || self.on_line(text, caret).or_else(|| self.around(caret)).map(|it| it.name.clone());
        let near = self.name_at(caret).filter(|_| selection.is_empty()).or_else(defined).map(named);
        let component = self.is_component.then(|| Subject { name: DEFAULT.into(), at: COMPONENT_AT as usize });
        near.or(component).or_else(|| self.nearest(caret).map(|it| named(it.name.clone())))
    }

    /// The variable or the member that touches an offset.
    pub fn name_at(&self, caret: usize) -> Option<Range<usize>> {
        let start = self.code.get(..caret)?.trim_end_matches(is_name_char).len();
        let end = self.code.len() - self.code[caret..].trim_start_matches(is_name_char).len();
        let (name, role) = (&self.code[start..end], self.module.role_at(start)?);
        let is_word_of_language =
            PLUMBING.contains(&name) || (is_keyword(name) && !self.module.has_scopes && !role.is_member());
        (is_name(name) && !is_word_of_language).then_some(start..end)
    }

    fn on_line(&self, text: &str, caret: usize) -> Option<&Definition> {
        let start = text[..caret].rfind('\n').map_or(0, |at| at + 1);
        let end = text[caret..].find('\n').map_or(text.len(), |at| caret + at);
        let here = self.module.definitions.iter().filter(|it| (start..=end).contains(&it.name.start));
        here.min_by_key(|it| (it.rank, it.name.start.abs_diff(caret)))
    }

    /// The innermost class or function. A variable's value counts only outside them all.
    fn around(&self, caret: usize) -> Option<&Definition> {
        let around = self.module.definitions.iter().filter(|it| it.extent.contains(&caret));
        around.min_by_key(|it| (it.rank == Rank::Variable, it.extent.len()))
    }

    /// Above, by rank; else the first below.
    fn nearest(&self, caret: usize) -> Option<&Definition> {
        let outer = self.module.definitions.iter().filter(|it| it.reach != Reach::Local);
        outer.min_by_key(|it| match it.name.start {
            at if at < caret => (0, Some(it.rank), caret - at),
            at => (1, None, at),
        })
    }
}
