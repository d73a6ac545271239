//! `$name`, `${name:default}`, `${name/regex/format/flags}` and `$$`, expanded in one pass.

use std::collections::HashMap;

use ferrite_paths::System;

use super::braces::{CLOSE, COMMA, OPEN};
use super::input::Unknown;
use super::substitution::substitute;

const MOST_LEVELS: usize = 100;
/// Aliases that each use the next twice would otherwise take for ever.
const MOST_EXPANSIONS: usize = 10_000;
const MOST_BYTES: usize = 32 << 10;
/// The editor leaves these out of a window's variables while they have no value.
const EDITOR_VARIABLES: &str = "file file_path file_name file_base_name file_extension folder project project_path \
    project_name project_base_name project_extension";

/// Why an input names no path.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum InputError {
    #[error("these aliases make an infinite loop: {}", .0.join(" → "))]
    Loop(Vec<String>),
    #[error("the aliases go over the limit of 100 levels, 10,000 uses or 32 KB")]
    TooLarge,
    #[error("${0} is empty here, so the path would start at the root")]
    EmptyStart(String),
    #[error("a ${{ is not closed")]
    Unclosed,
    #[error("{0}")]
    Pattern(String),
    #[error("there is no project folder {0}; the window has {1}")]
    NoFolder(isize, usize),
    #[error("the braces go over the limit of 1,000 paths")]
    TooMany,
    #[error("no name was given")]
    Blank,
    #[error(
        "Windows would change the name {0}: it drops final dots and spaces, and reserves colons and names like NUL"
    )]
    NotOnWindows(String),
}

pub struct Expander<'a> {
    /// Their values are expanded too.
    pub aliases: &'a HashMap<String, String>,
    /// Their values are literal.
    pub variables: &'a HashMap<String, String>,
    pub system: &'a System,
    pub unknown: Unknown,
}

pub struct Expansion {
    /// Braces and commas that were typed are the marks of [`super::braces`].
    pub text: String,
    /// Each `$name` that was typed without braces, and is neither an alias nor a variable.
    pub unknown: Vec<String>,
}

#[derive(Default)]
struct Progress {
    out: String,
    open: Vec<String>,
    expansions: usize,
    /// An alias that left the result empty.
    empty: Option<String>,
    unknown: Vec<String>,
}

impl Expander<'_> {
    pub fn expand(&self, input: &str) -> Result<Expansion, InputError> {
        let mut progress = Progress::default();
        self.template(input, 0, &mut progress)?;
        Ok(Expansion { text: progress.out, unknown: progress.unknown })
    }

    fn knows(&self, name: &str) -> bool {
        self.aliases.contains_key(name)
            || self.variables.contains_key(name)
            || EDITOR_VARIABLES.split(' ').any(|variable| variable == name)
    }

    fn template(&self, text: &str, level: usize, progress: &mut Progress) -> Result<(), InputError> {
        progress.expansions += 1;
        if level > MOST_LEVELS || progress.expansions > MOST_EXPANSIONS || progress.out.len() > MOST_BYTES {
            return Err(InputError::TooLarge);
        }
        let mut rest = text;
        if let Some(after) = text.strip_prefix('~').filter(|it| it.is_empty() || it.starts_with(['/', '\\'])) {
            progress.out += &self.system.home;
            rest = after;
        }
        while let Some(c) = rest.chars().next() {
            rest = &rest[c.len_utf8()..];
            let name = &rest[..rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len())];
            match c {
                '$' if rest.starts_with('{') => {
                    let end = closing_brace(rest).ok_or(InputError::Unclosed)?;
                    self.braced(&rest[1..end], level, progress)?;
                    rest = &rest[end + 1..];
                }
                '$' if !name.is_empty() && level == 0 && self.unknown == Unknown::Kept && !self.knows(name) => {
                    progress.unknown.push(format!("${name}"));
                    progress.out.push('$');
                }
                '$' if !name.is_empty() => {
                    self.value(name, level, progress)?;
                    rest = &rest[name.len()..];
                }
                '/' | '\\' => match progress.empty.take().filter(|_| progress.out.is_empty()) {
                    Some(name) => return Err(InputError::EmptyStart(name)),
                    None => progress.out.push('/'),
                },
                '{' => progress.out.push(OPEN),
                ',' => progress.out.push(COMMA),
                '}' => progress.out.push(CLOSE),
                _ => {
                    progress.out.push(c);
                    rest = rest.strip_prefix('$').filter(|_| c == '$').unwrap_or(rest);
                }
            }
        }
        Ok(())
    }

    fn braced(&self, inside: &str, level: usize, progress: &mut Progress) -> Result<(), InputError> {
        let (name, rest) = inside.split_at(inside.find([':', '/']).unwrap_or(inside.len()));
        let (start, earlier) = (progress.out.len(), progress.empty.clone());
        self.value(name, level, progress)?;
        if let Some(default) = rest.strip_prefix(':').filter(|it| progress.out.len() == start && !it.is_empty()) {
            progress.empty = earlier;
            self.template(default, level + 1, progress)?;
        } else if let Some(rule) = rest.strip_prefix('/') {
            let value = super::braces::literal(&progress.out.split_off(start));
            progress.out += &substitute(&value, rule).map_err(InputError::Pattern)?;
            progress.empty = progress.out.is_empty().then(|| name.to_owned());
        }
        Ok(())
    }

    fn value(&self, name: &str, level: usize, progress: &mut Progress) -> Result<(), InputError> {
        let (first, variable) = (progress.open.iter().position(|open| open == name), self.variables.get(name));
        match (self.aliases.get(name), first) {
            // `"folder": "$folder/src"` builds on the variable that it hides.
            (Some(_), Some(first)) if variable.is_none() => {
                return Err(InputError::Loop(
                    progress.open[first..].iter().cloned().chain([name.to_owned()]).collect(),
                ));
            }
            (Some(value), None) => {
                progress.open.push(name.to_owned());
                self.template(value, level + 1, progress)?;
                progress.open.pop();
            }
            _ => progress.out += variable.map_or("", |it| it),
        }
        if progress.out.is_empty() {
            progress.empty.get_or_insert_with(|| name.to_owned());
        }
        Ok(())
    }
}

/// The brace that closes the one with which a text starts.
fn closing_brace(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.bytes().position(|byte| {
        depth += isize::from(byte == b'{') - isize::from(byte == b'}');
        depth == 0
    })
}
