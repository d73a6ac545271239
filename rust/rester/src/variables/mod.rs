//! `{{name}}`.

mod chaining;
mod dynamic;

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashMap;

pub use chaining::{Exchange, Memory};
use ferrite_http::MAX_BODY;

use crate::secrets::{Secrets, is_sensitive};
use crate::{Error, Source, blocks, environments, pairs};

const MOST_LEVELS: usize = 50;
/// Variables that each use the next twice would otherwise take for ever.
const MOST_NESTED_USES: usize = 100_000;

pub struct Variables<'a> {
    source: &'a Source,
    memory: &'a Memory,
    defined: HashMap<&'a str, &'a str>,
    environment: OnceCell<environments::Values>,
    nested_uses: Cell<usize>,
    /// The values that came from private places.
    pub secrets: RefCell<Secrets>,
}

impl<'a> Variables<'a> {
    pub fn new(source: &'a Source, memory: &'a Memory) -> Self {
        let lines = source.document.lines().chain(source.block.lines());
        let defined = lines.filter_map(|line| blocks::assignment(line, '=')).collect();
        Self {
            source,
            memory,
            defined,
            environment: OnceCell::new(),
            nested_uses: Cell::new(0),
            secrets: RefCell::default(),
        }
    }

    pub fn fill(&self, text: &str) -> Result<String, Error> {
        self.fill_within(text, &mut Vec::new())
    }

    fn fill_within(&self, text: &str, open: &mut Vec<String>) -> Result<String, Error> {
        let (mut out, mut rest) = (String::with_capacity(text.len()), text);
        while let Some(start) = rest.find("{{") {
            let inside = &rest[start + 2..];
            let end = inside.find(['{', '}', '\n']).filter(|&end| inside[end..].starts_with("}}"));
            // Not `{{"a": 1}}`, nor a template's `{{#each}}`.
            let is_name = |it: &str| {
                it.starts_with('$')
                    || (it.starts_with(|c: char| c.is_alphabetic() || "_%".contains(c))
                        && (!it.contains([' ', ':']) || it.contains(".response.")))
            };
            match end.filter(|&end| is_name(inside[..end].trim())) {
                Some(end) => {
                    out += &rest[..start];
                    out += &self.value(inside[..end].trim(), open)?;
                    rest = &inside[end + 2..];
                }
                None => {
                    out += &rest[..=start];
                    rest = &rest[start + 1..];
                }
            }
            if out.len() > MAX_BODY {
                return Err(Error::TOO_LARGE);
            }
        }
        Ok(out + rest)
    }

    fn value(&self, name: &str, open: &mut Vec<String>) -> Result<String, Error> {
        let problem = |what: &str| Error::Variable(name.to_owned(), what.to_owned());
        self.nested_uses.set(self.nested_uses.get() + usize::from(!open.is_empty()));
        if open.iter().any(|it| it == name) {
            return Err(problem("is defined by itself"));
        } else if open.len() > MOST_LEVELS || self.nested_uses.get() > MOST_NESTED_USES {
            return Err(problem("goes over the limit of 50 levels or 100,000 uses"));
        }
        open.push(name.to_owned());
        let found = self.look_up(name, open)?;
        open.pop();
        let (value, is_secret) = found.ok_or_else(|| problem("is not defined"))?;
        if is_secret || is_sensitive(name) {
            self.secrets.borrow_mut().add(&value);
        }
        Ok(value)
    }

    fn look_up(&self, name: &str, open: &mut Vec<String>) -> Result<Option<(String, bool)>, Error> {
        let problem = |what: String| Error::Variable(name.to_owned(), what);
        let (word, argument) = name.split_once(' ').map_or((name, ""), |(word, rest)| (word, rest.trim()));
        // `%key` is the variable that holds the key.
        let mut key = || argument.strip_prefix('%').map_or_else(|| Ok(argument.to_owned()), |it| self.value(it, open));
        let secret = |value: Option<String>| Ok(value.map(|value| (value, true)));
        match word {
            "$processEnv" => return secret(std::env::var(key()?).ok()),
            "$dotenv" => return secret(environments::dotenv(self.source)?.remove(&key()?)),
            "$shared" => return Ok(self.environment()?.get(argument).cloned()),
            _ => {}
        }
        if let Some(key) = name.strip_prefix("$env.") {
            secret(std::env::var(key).ok())
        } else if name.starts_with('$') {
            Ok(dynamic::value(name).map(|value| (value, false)))
        } else if let Some(inner) = name.strip_prefix('%') {
            Ok(Some((pairs::encode(&self.value(inner, open)?), false)))
        } else if let Some(text) = self.defined.get(name) {
            Ok(Some((self.fill_within(text, open)?, false)))
        } else if let Some(value) = self.memory.value(self.source.path.as_deref(), name) {
            Ok(Some((value.map_err(problem)?, false)))
        } else if let Some((text, is_secret)) = self.environment()?.get(name) {
            Ok(Some((self.fill_within(text, open)?, *is_secret)))
        } else {
            secret(environments::dotenv(self.source)?.remove(name))
        }
    }

    fn environment(&self) -> Result<&environments::Values, Error> {
        if let Some(known) = self.environment.get() {
            return Ok(known);
        }
        environments::values(self.source).map(|values| self.environment.get_or_init(|| values))
    }
}
