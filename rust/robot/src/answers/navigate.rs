//! Definitions and symbols.

use std::ops::Range;
use std::path::PathBuf;

use ferrite_language::{Error, ErrorKind, Kind, Locator, Place, Places};
use ferrite_text::Lines;
use ferrite_workspace::parallel;

use super::horizon::{Horizon, Outer};
use super::session::Session;
use crate::data::{Import, Variable};
use crate::library::sketch;
use crate::sight::{FileId, Match, Owner, Presence};
use crate::syntax::document::Document;
use crate::syntax::occurrences::{Occurrence, Role, occurrences};
use crate::syntax::variables::{closing, split_named};

impl Session<'_> {
    /// Of the variable, the import or the keyword at the caret.
    pub(super) fn definitions(&self) -> Result<Places, Error> {
        let horizon = Horizon::of(self, self.current)?;
        let name = self.cell().map(|cell| cell.text.to_owned()).unwrap_or_default();
        let is_here = |import: &&Import| match import.is_late {
            true => import.range().contains(&self.offset),
            false => self.line().contains(&import.range().start),
        };
        let import = horizon.owner.data.imports.iter().find(is_here);
        if let Some(variable) = self.variable_at_caret() {
            match self.variable_place(&horizon, &variable) {
                Ok(place) => return Ok(Places { name: variable.whole.text.into(), all: vec![place], caveat: None }),
                Err(_) if import.is_some() => {}
                Err(_) if self.cell() != Some(variable.whole) && self.keywords_at_caret(&horizon).is_ok() => {}
                Err(error) => {
                    // With consent there may be a sure answer.
                    let may_guess = error.kind == ErrorKind::Unsure;
                    let all = if may_guess { self.candidates(&horizon, &variable) } else { Vec::new() };
                    let caveat = Some("a guess: an import could not be read".into());
                    let name = variable.whole.text.into();
                    return if all.is_empty() { Err(error) } else { Ok(Places { name, all, caveat }) };
                }
            }
        }
        if let Some(import) = import {
            let target = horizon.own.targets.iter().find(|it| it.at == import.at as usize && it.path.is_file());
            let target = target.ok_or_else(|| Error::nothing(format!("no file was found for {}", import.name)))?;
            return Ok(Places { name, all: vec![self.place_in(&target.path, |_| 0..0)], caveat: None });
        }
        if let Some(place) = self.named_argument_place(&horizon) {
            return Ok(Places { name, all: vec![place], caveat: None });
        }
        let found = self.keywords_at_caret(&horizon)?;
        let mut all: Vec<_> = found.iter().filter_map(|it| self.keyword_place(it).ok()).collect();
        all.dedup_by(|a, b| a.path == b.path && a.span == b.span);
        if all.is_empty() {
            self.keyword_place(&found[0])?;
        }
        let is_guess = found.iter().all(|it| it.member.presence == Presence::Guessed);
        Ok(Places { name, all, caveat: is_guess.then(|| "a guess: the import's path is not known".into()) })
    }

    /// Of the argument that the `name=` at the caret fills. For a library's, that is its keyword.
    fn named_argument_place(&self, horizon: &Horizon) -> Option<Place> {
        let cell = self.cell()?;
        let (label, _) = split_named(cell.text).filter(|(label, _)| self.offset <= cell.at + label.len())?;
        let call = self.call_around(cell.at).filter(|call| call.arguments.contains(&cell))?;
        let found = *horizon.resolve(call.name.text, &self.site()).all.first()?;
        found.keyword().arguments.iter().find(|argument| *argument.name == *label)?;
        let Some(file) = found.owner().file() else { return self.keyword_place(&found).ok() };
        let text = self.project.text(file);
        let own = occurrences(Document::parse(&text).block_at(found.keyword().at as usize)?);
        let declared = own.iter().find(|it| it.role == Role::Argument && it.name.text == label)?;
        Some(self.locator(&self.path_of(file), &text).place(declared.whole.range()))
    }

    pub(super) fn keyword_place(&self, found: &Match) -> Result<Place, Error> {
        let (owner, keyword) = (found.owner(), found.keyword());
        match (owner.file(), &keyword.source) {
            (Some(file), _) => {
                let start = keyword.at as usize;
                Ok(self.place_in(&self.path_of(file), |_| start..start + keyword.name.len()))
            }
            (_, Some(source)) if source.path.is_file() => {
                Ok(self.place_in(&source.path, |text| sketch::function_at(text, source.line as usize)))
            }
            _ => Err(Error::nothing(format!("{} is from {}, whose source is not known", keyword.name, owner.name))),
        }
    }

    /// A local variable is defined where it first gets a value.
    pub(super) fn variable_place(&self, horizon: &Horizon, occurrence: &Occurrence) -> Result<Place, Error> {
        let own = occurrence.local.clone().or((occurrence.role == Role::Declared).then(|| occurrence.name.range()));
        if let Some(name) = own {
            return Ok(self.place_in(&self.path_of(self.current), |text| with_braces(text, name)));
        }
        match horizon.outer(occurrence) {
            Some((_, Outer::Defined { owner, variable })) => self.definition_place(&owner, &variable),
            Some((name, Outer::BuiltIn)) => Err(Error::nothing(format!("${{{}}} is built in", name.text))),
            None => Err(horizon.no_variable(occurrence)),
        }
    }

    pub(super) fn definition_place(&self, owner: &Owner, variable: &Variable) -> Result<Place, Error> {
        let Variable { name, at, .. } = variable;
        let at = *at as usize;
        let find = |text: &str| match owner.file() {
            Some(_) => with_braces(text, at..at + name.len()),
            None if at > 0 => {
                let lines = Lines::new(text);
                let line = lines.span(at.min(lines.count()) - 1);
                text[line.clone()]
                    .find(&**name)
                    .map_or(line.start..line.start, |it| line.start + it..line.start + it + name.len())
            }
            None => sketch::variable_in(text, name).unwrap_or(0..0),
        };
        let has_it = |path: &&PathBuf| sketch::variable_in(&self.project.text_at(path), name).is_some();
        let configured = || self.project.config.files.iter().rfind(has_it);
        let path = owner.path.as_ref().or_else(configured);
        let path = path
            .ok_or_else(|| Error::nothing(format!("${{{name}}} is from {}, whose source is not known", owner.name)))?;
        Ok(self.place_in(path, find))
    }

    /// Every keyword, test and variable of the workspace.
    pub(super) fn declarations(&self) -> Result<Places, Error> {
        let of_file = |&FileId(number): &FileId| {
            let file = &self.project.snapshot.files()[number];
            let (data, text) = (&file.facts, file.text());
            let mut locator = Locator::of(file, FileId(number) == self.current, &text);
            let span = |at: u32, name: &str| at as usize..at as usize + name.len();
            let keywords = data.keywords.iter().map(|it| (span(it.at, &it.name), Kind::Function));
            let tests = data.tests.iter().map(|it| (span(it.at, &it.name), Kind::Type));
            let declared = data.variables.iter().filter(|it| it.spread.is_none());
            let variables = declared.map(|it| (with_braces(&text, span(it.at, &it.name)), Kind::Variable));
            let all = keywords.chain(tests).chain(variables);
            all.filter_map(|(range, kind)| Some(locator.place(range.clone()).of_symbol(text.get(range)?, kind)))
                .collect()
        };
        let by_file: Vec<Vec<Place>> = parallel::map(&self.project.indexed_files(), self.project.task, of_file)?;
        Ok(Places { all: by_file.concat(), caveat: self.project.snapshot.warning(), ..Places::default() })
    }
}

/// A variable's name, with the sigil and the braces that it has there.
fn with_braces(text: &str, name: Range<usize>) -> Range<usize> {
    let is_open = name.start >= 2 && text.as_bytes().get(name.start - 1) == Some(&b'{');
    let close = text.get(name.start..).and_then(|_| is_open.then(|| closing(text, name.start - 1))?);
    close.map_or(name.clone(), |close| name.start - 2..close + 1)
}
