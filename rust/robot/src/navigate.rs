//! Definitions, references, renaming and symbols.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ferrite_text::{Lines, Place, Points, excerpt};
use ferrite_workspace::{Cancelled, parallel};

use crate::names::{are_same, embedded, inner, variables};
use crate::namespace::{Match, Namespace, Tier, text_of};
use crate::rows::{self, Cell};
use crate::{Error, Keyword, Session, steps};

/// One replacement of a rename.
#[derive(Debug)]
pub struct Change {
    /// Where.
    pub place: Place,
    /// What stands there now.
    pub old: String,
    /// What should.
    pub new: String,
}

/// A file, and the bytes of each mention in it without prefix or owner.
type Mentions = Vec<(PathBuf, String, Vec<Range<usize>>)>;

impl<'a> Session<'a> {
    /// Of the import, the variable or the keyword at the caret.
    pub fn definition(&self) -> Result<Place, Error> {
        let (namespace, line) = (Namespace::of(self, &[self.current])?, self.line());
        let own = &self.snapshot.files()[self.current];
        if let Some(import) = own.facts.imports.iter().find(|it| line.contains(&(it.at as usize))) {
            let mut targets =
                namespace.targets.iter().filter(|(at, _)| *at == import.at).filter_map(|(_, path)| path.as_deref());
            let library = namespace.owners.iter().find(|it| it.tier == Tier::Library && *it.name == *import.name);
            let path = targets.next_back().or(library.and_then(|it| it.path.as_deref())).filter(|it| it.is_file());
            return path
                .map(|path| self.place_in(path, 0..0))
                .ok_or_else(|| Error::Refused(format!("no file was found for {}", import.name)));
        } else if let Some(place) = self.variable_definition(&namespace) {
            return Ok(place);
        }
        let Match { owner, keyword, .. } = self.keyword_at(&namespace)?;
        match (&owner.path, &keyword.source) {
            (Some(path), _) if owner.tier != Tier::Library => {
                Ok(self.place_in(path, keyword.at as usize..keyword.at as usize + keyword.name.len()))
            }
            (_, Some((path, line))) if path.is_file() => {
                Ok(self.place_in(path, python_name(&text_of(self, path), *line as usize)))
            }
            _ => Err(Error::Refused(format!("{} is from {}, whose source is not known", keyword.name, owner.name))),
        }
    }

    /// The calls of the keyword at the caret, in the whole workspace.
    pub fn references(&self) -> Result<Vec<Place>, Error> {
        let namespace = Namespace::of(self, &[self.current])?;
        let mentions = self.mentions(self.keyword_at(&namespace)?)?;
        Ok(mentions.iter().flat_map(|(path, text, ranges)| self.places(path, text, ranges)).collect())
    }

    /// The name of the keyword at the caret, if it can be renamed.
    pub fn name_to_rename(&self) -> Result<String, Error> {
        let namespace = Namespace::of(self, &[self.current])?;
        Ok(renamable(self.keyword_at(&namespace)?)?.0.name.to_string())
    }

    /// Its definition and its calls. A call keeps its prefix, its owner and its embedded values.
    pub fn rename(&self, new: &str) -> Result<Vec<Change>, Error> {
        let (namespace, mut cells) = (Namespace::of(self, &[self.current])?, Vec::new());
        let found = self.keyword_at(&namespace)?;
        let ((keyword, path), holes) = (renamable(found)?, |name: &str| variables(name).count());
        rows::split(new, 0, &mut cells);
        if cells.len() != 1 || cells[0].text != new || new.contains('\n') || new.starts_with(['*', '[']) {
            return Err(Error::Refused(format!("{new:?} is not one cell that can name a keyword")));
        } else if holes(new) != holes(&keyword.name) {
            return Err(Error::Refused("the new name must have as many embedded arguments as the old".into()));
        } else if let Some(other) = namespace
            .resolve(new)
            .iter()
            .find(|it| !std::ptr::eq(it.keyword, keyword) && are_same(&it.keyword.name, new))
        {
            return Err(Error::Refused(format!("{} has a keyword called {new} already", other.owner.name)));
        }
        let definition = self.place_in(path, keyword.at as usize..keyword.at as usize + keyword.name.len());
        let mut changes = vec![Change { place: definition, old: keyword.name.to_string(), new: new.into() }];
        for (path, text, ranges) in self.mentions(found)? {
            for (place, old) in
                self.places(&path, &text, &ranges).into_iter().zip(ranges.iter().map(|it| &text[it.clone()]))
            {
                changes.push(Change { place, old: old.into(), new: renamed_call(&keyword.name, new, old) });
            }
        }
        Ok(changes)
    }

    /// Every keyword, test and variable of the workspace.
    pub fn symbols(&self) -> Result<Vec<Place>, Error> {
        let all = parallel::map(self.snapshot.files(), self.task, |file| {
            let (data, text, label) = (&file.facts, file.text(), file.label());
            let tests = data.tests.iter().map(|(name, at)| (name, *at));
            let names = data
                .keywords
                .iter()
                .map(|it| (&it.name, it.at))
                .chain(tests)
                .chain(data.variables.iter().map(|it| (&it.name, it.at)));
            let (names, ranges): (Vec<_>, Vec<_>) =
                names.map(|(name, at)| (name, at as usize..at as usize + name.len())).unzip();
            let places = self.places(&file.path(), &text, &ranges).into_iter().zip(names);
            places
                .map(|(place, name)| Place { label: name.to_string(), source: label.clone(), ..place })
                .collect::<Vec<_>>()
        })?;
        Ok(all.into_iter().flatten().collect())
    }

    pub(crate) fn keyword_at<'n>(&self, namespace: &'n Namespace) -> Result<Match<'n>, Error> {
        let cell = self.cell().ok_or_else(|| Error::Refused("there is no keyword here".into()))?;
        let own = &namespace.owners[0];
        let defined = own.data.keywords.iter().find(|it| it.at as usize == cell.at).map(|keyword| Match {
            owner: own,
            keyword,
            lead: 0,
        });
        defined
            .or_else(|| namespace.resolve(cell.text).first().copied())
            .ok_or_else(|| Error::Refused(format!("no keyword called {} was found", cell.text)))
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

    fn cell(&self) -> Option<Cell<'a>> {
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

    fn mentions(&self, found: Match) -> Result<Mentions, Cancelled> {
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
            Ok(Some((path, text.clone(), ranges)))
        };
        parallel::map(&all, self.task, in_file)?.into_iter().filter_map(Result::transpose).collect()
    }

    fn place_in(&self, path: &Path, range: Range<usize>) -> Place {
        self.places(path, &text_of(self, path), &[range]).swap_remove(0)
    }

    /// A file that has changed since it was parsed gives places near the right ones.
    fn places(&self, path: &Path, text: &str, ranges: &[Range<usize>]) -> Vec<Place> {
        let (lines, mut points, file) = (Lines::new(text), Points::new(text), self.snapshot.find(path));
        let name = file.map_or_else(|| path.display().to_string(), |file| self.snapshot.files()[file].label());
        let place = |range: &Range<usize>| {
            let (start, end) = (text.floor_char_boundary(range.start), text.floor_char_boundary(range.end));
            Place {
                path: (file != Some(self.current)).then(|| path.to_owned()),
                label: format!("{name}:{}", lines.row(start) + 1),
                source: excerpt(lines.line(lines.row(start))),
                span: (points.at(start), points.at(end)),
            }
        };
        ranges.iter().map(place).collect()
    }
}

fn renamable(found: Match<'_>) -> Result<(&Keyword, &Path), Error> {
    let path = found.owner.path.as_deref().filter(|_| found.owner.tier != Tier::Library);
    path.map(|path| (found.keyword, path))
        .ok_or_else(|| Error::Refused(format!("{} is a library's keyword", found.keyword.name)))
}

/// Each value goes to the argument of its name, or else to the one in its place.
fn renamed_call(old: &str, new: &str, call: &str) -> String {
    let (values, mut out, mut end) = (embedded(old, call).unwrap_or_default(), String::new(), 0);
    for (place, hole) in variables(new).enumerate() {
        let place = variables(old).position(|it| are_same(inner(&old[it]), inner(&new[hole.clone()]))).unwrap_or(place);
        out.extend([&new[end..hole.start], values.get(place).map_or("", |it| &call[it.clone()])]);
        end = hole.end;
    }
    out + &new[end..]
}

/// The name after the first `def` from a line on, which may be a decorator's.
fn python_name(text: &str, line: usize) -> Range<usize> {
    let lines = Lines::new(text);
    let from = lines.span(line.clamp(1, lines.count()) - 1).start;
    let Some(start) = text[from..].find("def ").map(|at| from + at + "def ".len()) else { return from..from };
    start..start + text[start..].find('(').unwrap_or(0)
}
