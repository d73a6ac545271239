//! Definitions, references and symbols.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ferrite_language::{Error, ErrorKind, Kind, Locator, Place, Places};
use ferrite_text::Lines;
use ferrite_workspace::{Cancelled, parallel};

use crate::names::{are_same, embedded, inner, variables};
use crate::namespace::{Match, Namespace, Tier, text_of};
use crate::rows::{self, Cell};
use crate::{Session, steps};

/// The calls of one keyword in one file.
pub struct Mentions {
    pub path: PathBuf,
    pub text: String,
    /// The bytes of each, without prefix or owner.
    pub ranges: Vec<Range<usize>>,
}

impl<'a> Session<'a> {
    /// Of the import, the variable or the keyword at the caret.
    pub(crate) fn defining_place(&self) -> Result<Place, Error> {
        let (namespace, line) = (Namespace::of(self, &[self.current])?, self.line());
        let own = &self.snapshot.files()[self.current];
        if let Some(import) = own.facts.imports.iter().find(|it| line.contains(&(it.at as usize))) {
            let mut targets =
                namespace.targets.iter().filter(|(at, _)| *at == import.at).filter_map(|(_, path)| path.as_deref());
            let library = namespace.owners.iter().find(|it| it.tier == Tier::Library && *it.name == *import.name);
            let path = targets.next_back().or(library.and_then(|it| it.path.as_deref())).filter(|it| it.is_file());
            return path
                .map(|path| self.place_in(path, 0..0))
                .ok_or_else(|| Error::nothing(format!("no file was found for {}", import.name)));
        } else if let Some(place) = self.variable_definition(&namespace) {
            return Ok(place);
        }
        self.place_of(self.keyword_at(&namespace)?)
    }

    pub(crate) fn place_of(&self, Match { owner, keyword, .. }: Match) -> Result<Place, Error> {
        match (&owner.path, &keyword.source) {
            (Some(path), _) if owner.tier != Tier::Library => {
                Ok(self.place_in(path, keyword.at as usize..keyword.at as usize + keyword.name.len()))
            }
            (_, Some((path, line))) if path.is_file() => {
                Ok(self.place_in(path, python_name(&text_of(self, path), *line as usize)))
            }
            _ => Err(Error::nothing(format!("{} is from {}, whose source is not known", keyword.name, owner.name))),
        }
    }

    /// The calls of the keyword at the caret, in the whole workspace.
    pub(crate) fn calls(&self) -> Result<Places, Error> {
        let namespace = Namespace::of(self, &[self.current])?;
        let found = self.keyword_at(&namespace)?;
        let all = self.mentions(found)?.iter().flat_map(|it| self.places(&it.path, &it.text, &it.ranges)).collect();
        Ok(Places { name: found.keyword.name.to_string(), all, caveat: self.snapshot.warning() })
    }

    /// Every keyword, test and variable of the workspace.
    pub(crate) fn declarations(&self) -> Result<Places, Error> {
        let current = &self.snapshot.files()[self.current];
        let by_file = parallel::map(self.snapshot.files(), self.task, |file| {
            let (data, text) = (&file.facts, file.text());
            let keywords = data.keywords.iter().map(|it| (&it.name, it.at, Kind::Function));
            let tests = data.tests.iter().map(|(name, at)| (name, *at, Kind::Type));
            let variables = data.variables.iter().map(|it| (&it.name, it.at, Kind::Variable));
            let mut locator = Locator::of(file, std::ptr::eq(file, current), &text);
            let mut places = Vec::new();
            for (name, at, kind) in keywords.chain(tests).chain(variables) {
                places.push(locator.place(at as usize..at as usize + name.len()).of_symbol(&**name, kind));
            }
            places
        })?;
        Ok(Places {
            all: by_file.into_iter().flatten().collect(),
            caveat: self.snapshot.warning(),
            ..Places::default()
        })
    }

    /// For a name that resolves to nothing.
    pub(crate) fn no_keyword(&self, namespace: &Namespace, name: &str) -> Error {
        let message = format!("no keyword called {name} was found");
        if self.wants_consent() {
            Error::new(ErrorKind::NeedsConsent, message + ", but the project's own libraries were not imported")
        } else if namespace.has_gaps {
            Error::new(ErrorKind::Unsure, message + ", but not every import could be read; the log says why")
        } else {
            Error::nothing(message)
        }
    }

    pub(crate) fn keyword_at<'n>(&self, namespace: &'n Namespace) -> Result<Match<'n>, Error> {
        let cell = self.cell().ok_or_else(|| Error::nothing("there is no keyword here"))?;
        let own = &namespace.owners[0];
        let defined = own.data.keywords.iter().find(|it| it.at as usize == cell.at).map(|keyword| Match {
            owner: own,
            keyword,
            lead: 0,
        });
        defined
            .or_else(|| namespace.resolve(cell.text).first().copied())
            .ok_or_else(|| self.no_keyword(namespace, cell.text))
    }

    /// Those that are, or import, a file.
    pub(crate) fn files_that_see(&self, path: &Path) -> Result<Vec<usize>, Cancelled> {
        let all: Vec<_> = (0..self.snapshot.files().len()).collect();
        let sees = |&file: &usize| {
            Namespace::without_libraries(self, &[file])
                .0
                .owners
                .iter()
                .any(|it| it.path.as_deref() == Some(path))
                .then_some(file)
        };
        Ok(parallel::map(&all, self.task, sees)?.into_iter().flatten().collect())
    }

    fn line(&self) -> Range<usize> {
        let end = self.text[self.offset..].find('\n').map_or(self.text.len(), |at| self.offset + at);
        self.text[..self.offset].rfind('\n').map_or(0, |at| at + 1)..end
    }

    pub(crate) fn cell(&self) -> Option<Cell<'a>> {
        let mut cells = Vec::new();
        rows::split(&self.text[self.line()], self.line().start, &mut cells);
        cells.into_iter().find(|cell| cell.touches(self.offset) && !cell.text.is_empty())
    }

    fn variable_definition(&self, namespace: &Namespace) -> Option<Place> {
        let cell = self.cell()?;
        let range =
            variables(cell.text).find(|it| it.contains(&(self.offset - cell.at)) || it.len() == cell.text.len())?;
        let (whole, blocks) = (inner(&cell.text[range]), steps::blocks(self.text));
        let locals = &self.block_in(&blocks).map_or(&[][..], |block| &block.locals);
        // `${user.name}` is an attribute of `${user}`.
        [whole, whole.split(['.', '[', '(']).next()?].iter().find_map(|name| {
            let named = || locals.iter().filter(|it| are_same(inner(it.text), name));
            if let Some(local) = named().rfind(|it| it.at <= self.offset).or(named().next()) {
                return Some(self.place_in(&self.snapshot.files()[self.current].path(), local.at..local.end()));
            }
            namespace.owners.iter().find_map(|owner| {
                let (found, path) =
                    (owner.data.variables.iter().find(|it| are_same(inner(&it.name), name))?, owner.path.as_ref()?);
                let in_python = || {
                    text_of(self, path).find(inner(&found.name)).map_or(0..0, |at| at..at + inner(&found.name).len())
                };
                Some(self.place_in(
                    path,
                    if owner.tier == Tier::Library {
                        in_python()
                    } else {
                        found.at as usize..found.at as usize + found.name.len()
                    },
                ))
            })
        })
    }

    pub(crate) fn mentions(&self, found: Match) -> Result<Vec<Mentions>, Cancelled> {
        let is_it = |it: &Match| {
            it.keyword.name == found.keyword.name
                && it.keyword.at == found.keyword.at
                && it.owner.path == found.owner.path
        };
        let home = found.owner.path.as_deref().filter(|_| found.owner.tier != Tier::Library);
        let importers = home.map(|path| self.files_that_see(path)).transpose()?.unwrap_or_default();
        // What the importers import runs with the keyword in sight too.
        let together = Namespace::without_libraries(self, &importers).0;
        let all: Vec<_> = (0..self.snapshot.files().len()).collect();
        let in_file = |&file: &usize| {
            let (path, text) = (self.snapshot.files()[file].path(), self.snapshot.files()[file].text());
            let may_fit = |call: &str| {
                (0..call.len()).filter(|&at| at == 0 || b" .".contains(&call.as_bytes()[at - 1])).find(|&at| {
                    are_same(&call[at..], &found.keyword.name) || embedded(&found.keyword.name, &call[at..]).is_some()
                })
            };
            let calls: Vec<_> = steps::blocks(&text)
                .iter()
                .flat_map(|it| &it.calls)
                .map(|it| it.name)
                .filter(|it| may_fit(it.text).is_some())
                .collect();
            if calls.is_empty() {
                return Ok(None);
            }
            let (own, is_companion) =
                (Namespace::of(self, &[file])?, together.owners.iter().any(|it| it.path.as_ref() == Some(&path)));
            let range = |call: &Cell| {
                let matches = Some(own.resolve(call.text))
                    .filter(|it| !it.is_empty() || !is_companion)
                    .unwrap_or_else(|| together.resolve(call.text));
                matches.into_iter().find(is_it).map(|it| call.at + it.lead..call.end())
            };
            let mut ranges: Vec<_> = calls.iter().filter_map(range).collect();
            ranges.sort_by_key(|range| range.start);
            Ok(Some(Mentions { path, text: text.clone(), ranges }))
        };
        parallel::map(&all, self.task, in_file)?.into_iter().filter_map(Result::transpose).collect()
    }

    fn place_in(&self, path: &Path, range: Range<usize>) -> Place {
        self.places(path, &text_of(self, path), &[range]).swap_remove(0)
    }

    pub(crate) fn places(&self, path: &Path, text: &str, ranges: &[Range<usize>]) -> Vec<Place> {
        let mut locator = match self.snapshot.find(path) {
            Some(file) => Locator::of(&self.snapshot.files()[file], file == self.current, text),
            None => Locator::new(Some(path), path.display().to_string(), text),
        };
        ranges.iter().map(|range| locator.place(range.clone())).collect()
    }
}

/// The name after the first `def` from a line on, which may be a decorator's.
fn python_name(text: &str, line: usize) -> Range<usize> {
    let lines = Lines::new(text);
    let from = lines.span(line.clamp(1, lines.count()) - 1).start;
    let Some(start) = text[from..].find("def ").map(|at| from + at + "def ".len()) else { return from..from };
    start..start + text[start..].find('(').unwrap_or(0)
}
