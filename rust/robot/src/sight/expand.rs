//! Puts values in place of an import's variables.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use super::project::Project;
use crate::data::Value;
use crate::syntax::names::are_same;
use crate::syntax::variables::{base_of, closing, has_variable, inside, is_number, variables};

const MOST_LEVELS: usize = 10;
const MOST_LOOKUPS: usize = 200;
const MOST_BYTES: usize = 4096;

/// A variable's value, and the folder that `${CURDIR}` means in it.
pub struct Found {
    pub value: Value,
    pub folder: PathBuf,
}

pub struct Expander<'e> {
    project: &'e Project<'e>,
    look_up: &'e dyn Fn(&str) -> Option<Found>,
    lookups: Cell<usize>,
}

impl<'e> Expander<'e> {
    pub fn new(project: &'e Project, look_up: &'e dyn Fn(&str) -> Option<Found>) -> Self {
        Self { project, look_up, lookups: Cell::new(0) }
    }

    /// The result is still Robot data. Variables whose values are not known, or are not text, stay in it.
    pub fn expand(&self, text: &str, folder: &Path) -> String {
        self.expand_at(text, folder, 0)
    }

    fn expand_at(&self, text: &str, folder: &Path, level: usize) -> String {
        let (mut out, mut end) = (String::new(), 0);
        for variable in variables(text) {
            if variable.start < end {
                continue;
            }
            out += &text[end..variable.start];
            let mut keys = Vec::new();
            end = variable.end;
            while let Some(close) = text[end..].starts_with('[').then(|| closing(text, end)).flatten() {
                keys.push(&text[end + 1..close]);
                end = close + 1;
            }
            self.lookups.set(self.lookups.get() + 1);
            let is_in_bounds = level < MOST_LEVELS && self.lookups.get() < MOST_LOOKUPS && out.len() < MOST_BYTES;
            let value = is_in_bounds.then(|| self.value_of(&text[variable.clone()], &keys, folder, level + 1));
            out += value.flatten().as_deref().unwrap_or(&text[variable.start..end]);
        }
        out + &text[end..]
    }

    fn value_of(&self, variable: &str, keys: &[&str], folder: &Path, level: usize) -> Option<String> {
        let literal = |text: &str| if let Value::Text(text) = Value::literal(text) { Some(text.into()) } else { None };
        let name = self.expand_at(inside(variable), folder, level);
        if variable.starts_with('%') {
            let (name, default) = name.split_once('=').map_or((&*name, None), |(name, default)| (name, Some(default)));
            return self.project.environment_variable(name).and_then(|it| literal(&it)).or(default.map(String::from));
        }
        match &*name {
            _ if !variable.starts_with('$') => return None,
            "CURDIR" => return literal(&folder.to_string_lossy()),
            "/" => return Some("/".into()),
            _ if are_same(&name, "EXECDIR") => return literal(&self.project.root().to_string_lossy()),
            _ if are_same(&name, "EMPTY") => return Some(String::new()),
            _ if is_literal(&name) => return None,
            _ => {}
        }
        let mut path = Vec::new();
        let found = (self.look_up)(&name).or_else(|| {
            // `${all.key}` and `${all['key']}`.
            let base = base_of(&name)?;
            let parts = name[base.len()..].split(['.', '[', ']', '\'', '"']);
            path.extend(parts.filter(|part| !part.is_empty()).map(String::from));
            (self.look_up)(base)
        })?;
        path.extend(keys.iter().map(|key| self.expand_at(key, folder, level)));
        let Value::Text(text) = path.iter().try_fold(&found.value, |value, key| value.item(key))? else { return None };
        Some(self.expand_at(text, &found.folder, level))
    }
}

/// Python is told these as they are.
fn is_literal(name: &str) -> bool {
    is_number(name)
        || ["True", "False", "None", "null", "SPACE", "TEMPDIR", ":", r"\n"].iter().any(|it| are_same(it, name))
}

/// Of an argument that has been expanded.
pub fn is_known(argument: &str) -> bool {
    variables(argument).all(|it| argument[it.start..].starts_with('$') && is_literal(inside(&argument[it])))
}

/// Whether a text means the same from every suite.
pub fn is_constant(text: &str) -> bool {
    let is_fixed = |name: &str| ["CURDIR", "/", "EXECDIR", "EMPTY"].contains(&name);
    variables(text)
        .map(|it| &text[it])
        .all(|it| is_fixed(inside(it)) || (it.starts_with('%') && !has_variable(inside(it))))
}

/// A name that has been expanded, as the file system has it, with `/` between folders.
pub fn as_path(expanded: &str) -> String {
    let (mut path, mut end) = (String::new(), 0);
    for variable in variables(expanded) {
        path += &unescaped(&expanded[end..variable.start]);
        end = variable.end;
        let name = inside(&expanded[variable.clone()]);
        path += if is_number(name) {
            name
        } else if are_same(name, "SPACE") {
            " "
        } else {
            &expanded[variable]
        };
    }
    path + &unescaped(&expanded[end..])
}

fn unescaped(text: &str) -> String {
    text.replace(r"\\", "/").replace(r"\{", "{").replace(r"\ ", " ").replace(r"\#", "#").replace('\\', "/")
}
