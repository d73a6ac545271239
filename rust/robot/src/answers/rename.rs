//! Renames a keyword.

use std::path::Path;

use ferrite_language::{Error, FileEdit, Replacement};

use crate::names::{are_same, embedded, inner, variables};
use crate::namespace::{Match, Namespace, Tier};
use crate::navigate::Mentions;
use crate::{Session, rows};

impl Session<'_> {
    pub(crate) fn renamable_name(&self) -> Result<String, Error> {
        let namespace = Namespace::of(self, &[self.current])?;
        let found = self.keyword_at(&namespace)?;
        home_of(found).map(|_| found.keyword.name.to_string())
    }

    /// Its definition and its calls. A call keeps its prefix, its owner and its embedded values.
    pub(crate) fn rename_keyword(&self, new: &str) -> Result<Vec<FileEdit>, Error> {
        let namespace = Namespace::of(self, &[self.current])?;
        let found = self.keyword_at(&namespace)?;
        let home = home_of(found)?;
        check_name(new, found, &namespace)?;

        let old = &*found.keyword.name;
        let definition = self.place_of(found)?;
        let changes = vec![Replacement { span: definition.span, old: old.into(), new: new.into() }];
        let mut edits = vec![FileEdit { path: definition.path, changes }];
        for Mentions { path, text, ranges } in self.mentions(found)? {
            let places = self.places(&path, &text, &ranges);
            let changes = places.iter().zip(ranges).map(|(place, range)| {
                let call = &text[range];
                Replacement { span: place.span, old: call.into(), new: renamed_call(old, new, call) }
            });
            if path == home {
                edits[0].changes.extend(changes);
            } else if let Some(first) = places.first() {
                edits.push(FileEdit { path: first.path.clone(), changes: changes.collect() });
            }
        }
        Ok(edits)
    }
}

fn home_of(found: Match<'_>) -> Result<&Path, Error> {
    let path = found.owner.path.as_deref().filter(|_| found.owner.tier != Tier::Library);
    path.ok_or_else(|| format!("{} is a library's keyword", found.keyword.name).into())
}

fn check_name(new: &str, found: Match, namespace: &Namespace) -> Result<(), String> {
    let mut cells = Vec::new();
    rows::split(new, 0, &mut cells);
    if cells.len() != 1 || cells[0].text != new || new.contains('\n') || new.starts_with(['*', '[']) {
        return Err(format!("{new:?} is not one cell that can name a keyword"));
    }
    if variables(new).count() != variables(&found.keyword.name).count() {
        return Err("the new name must have as many embedded arguments as the old".into());
    }
    let is_rival = |other: &&Match| !std::ptr::eq(other.keyword, found.keyword) && are_same(&other.keyword.name, new);
    match namespace.resolve(new).iter().find(is_rival) {
        Some(other) => Err(format!("{} has a keyword called {new} already", other.owner.name)),
        None => Ok(()),
    }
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
