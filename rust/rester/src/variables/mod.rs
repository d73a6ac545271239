//! `{{name}}`.

pub mod dynamic;

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Mutex;

use ferrite_http::MAX_BODY;
use ferrite_workspace::lock;
use serde_json::Value;

use crate::environments::{Definition, Dotenv, Environment};
use crate::memory::{Memory, Reference};
use crate::secrets::{Secrets, is_sensitive};
use crate::template::Use;
use crate::{Error, Source, blocks, query};

const MOST_LEVELS: usize = 50;
/// Variables that each use the next twice would otherwise fill the memory.
const MOST_NESTED_BYTES: usize = 32 << 20;

/// Those of one request.
pub struct Variables<'a> {
    pub source: &'a Source,
    pub memory: &'a Mutex<Memory>,
    pub defined: HashMap<&'a str, &'a str>,
    environment: OnceCell<Environment>,
    dotenv: OnceCell<Dotenv>,
    nested_bytes: Cell<usize>,
    pub state: RefCell<State>,
}

/// What filling in leaves behind. It lasts until the request's last script has run.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// What the request's own scripts have set.
    pub locals: BTreeMap<String, Value>,
    /// A name has one value throughout a request, even one that is made from `{{$guid}}`.
    settled: HashMap<String, Settled>,
    /// The values that came from private places.
    pub secrets: Secrets,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug)]
struct Settled {
    value: String,
    /// The names that it was made from, at any depth, and its own.
    sources: BTreeSet<String>,
}

/// A variable whose value is being worked out.
struct Open {
    name: String,
    sources: BTreeSet<String>,
}

impl State {
    /// A script has changed a name, or with `None` any. What was not made from it stays as the script may have seen it.
    pub fn forget(&mut self, name: Option<&str>) {
        let is_of = |source: &String, name: &str| {
            source.strip_prefix(name).is_some_and(|it| it.is_empty() || it.starts_with(['.', '[']))
        };
        self.settled.retain(|_, it| name.is_some_and(|name| !it.sources.iter().any(|source| is_of(source, name))));
    }
}

impl<'a> Variables<'a> {
    pub fn new(source: &'a Source, memory: &'a Mutex<Memory>) -> Self {
        let lines = source.document.lines().chain(source.block.lines());
        Self {
            source,
            memory,
            defined: lines.filter_map(|line| blocks::assignment(line, '=')).collect(),
            environment: OnceCell::new(),
            dotenv: OnceCell::new(),
            nested_bytes: Cell::new(0),
            state: RefCell::default(),
        }
    }

    pub fn fill(&self, text: &str) -> Result<String, Error> {
        self.fill_within(text, &mut Vec::new())
    }

    /// The value that the environment files give a name.
    pub fn of_environment(&self, name: &str) -> Result<Option<String>, Error> {
        let environment = self.environment()?;
        let found = environment.stated(name).or_else(|| environment.fallback.get(name));
        found.map(|it| self.expand(it, &mut Vec::new())).transpose()
    }

    fn fill_within(&self, text: &str, open: &mut Vec<Open>) -> Result<String, Error> {
        let mut out = String::with_capacity(text.len());
        let mut rest = text;
        while let Some(Use { before, name, after, .. }) = Use::first(rest) {
            out += before;
            let value = self.value(name, open)?;
            out += &value;
            rest = after;
            self.nested_bytes.set(self.nested_bytes.get() + if open.is_empty() { 0 } else { value.len() });
            if self.nested_bytes.get() > MOST_NESTED_BYTES {
                return Err(Error::Variable(
                    name.into(),
                    "goes over the limit of 32 MB for those that others use".into(),
                ));
            } else if out.len() > MAX_BODY {
                return Err(Error::TOO_LARGE);
            }
        }
        Ok(out + rest)
    }

    fn value(&self, name: &str, open: &mut Vec<Open>) -> Result<String, Error> {
        let problem = |what: &str| Error::Variable(name.to_owned(), what.to_owned());
        if let Some(Settled { value, sources }) = self.state.borrow().settled.get(name) {
            open.last_mut().into_iter().for_each(|user| user.sources.extend(sources.iter().cloned()));
            return Ok(value.clone());
        } else if open.iter().any(|it| it.name == name) {
            return Err(problem("is defined by itself"));
        } else if open.len() > MOST_LEVELS {
            return Err(problem("goes over the limit of 50 levels"));
        }
        open.push(Open { name: name.to_owned(), sources: [name.to_owned()].into() });
        let found = if name.starts_with('$') { self.built_in(name, open)? } else { self.look_up(name, open)? };
        let sources = open.pop().map(|it| it.sources).unwrap_or_default();
        open.last_mut().into_iter().for_each(|user| user.sources.extend(sources.iter().cloned()));
        let value = found.ok_or_else(|| problem(&self.why_undefined()))?;
        let mut state = self.state.borrow_mut();
        if is_sensitive(name) {
            state.secrets.add(&value);
        }
        if !name.starts_with(['$', '%']) {
            state.settled.insert(name.to_owned(), Settled { value: value.clone(), sources });
        }
        Ok(value)
    }

    fn why_undefined(&self) -> String {
        let choice = self.environment.get().map(|it| &it.choice);
        let unchosen = choice.filter(|it| it.in_use.is_none() && !it.names.is_empty());
        let hint = unchosen.map(|it| format!("none of the environments {} is chosen", it.names.join(", ")));
        let hints = hint.into_iter().chain(self.dotenv.get().and_then(|it| it.problem.clone()));
        hints.fold("is not defined".to_owned(), |text, hint| format!("{text}; {hint}"))
    }

    fn built_in(&self, name: &str, open: &mut Vec<Open>) -> Result<Option<String>, Error> {
        let (word, argument) = name.split_once(' ').map_or((name, ""), |(word, rest)| (word, rest.trim()));
        // `%key` is the variable that holds the key.
        let mut key = || argument.strip_prefix('%').map_or_else(|| Ok(argument.to_owned()), |it| self.value(it, open));
        Ok(match (word, name.strip_prefix("$env.")) {
            (_, Some(key)) => self.secret(std::env::var(key).ok()),
            ("$processEnv", _) => self.secret(std::env::var(key()?).ok()),
            ("$dotenv", _) => self.secret(self.dotenv()?.values.get(&key()?).cloned()),
            ("$shared", _) => self.environment()?.shared.get(argument).map(|it| self.expand(it, open)).transpose()?,
            _ => dynamic::value(name),
        })
    }

    fn look_up(&self, name: &str, open: &mut Vec<Open>) -> Result<Option<String>, Error> {
        let problem = |what: String| Error::Variable(name.to_owned(), what);
        if let Some(inner) = name.strip_prefix('%') {
            return Ok(Some(ferrite_http::encoded(self.value(inner, open)?)));
        } else if let Some(value) = self.by_name(name, open)? {
            return Ok(Some(value));
        }
        if let Some(reference) = Reference::parse(name) {
            let exchange = lock(self.memory).exchange(self.source.path.as_deref(), reference.request);
            let unsent = || problem(format!("needs the request named {} to be sent first", reference.request));
            let found =
                exchange.ok_or_else(unsent)?.value(&reference).map_err(|why| problem(format!("fails: {why}")))?;
            return found.map(Some).ok_or_else(|| problem("matches nothing in that exchange".into()));
        }
        // `user.ids[0]`, where `user` holds JSON.
        let Some((whole, path)) = name.find(['.', '[']).map(|at| name.split_at(at)) else { return Ok(None) };
        let is_secret = self.environment()?.stated(whole).is_some_and(|it| it.is_secret);
        let part = self.by_name(whole, open)?.and_then(|json| query::first(&json, &format!("${path}")).ok()?);
        Ok(if is_secret { self.secret(part) } else { part })
    }

    fn by_name(&self, name: &str, open: &mut Vec<Open>) -> Result<Option<String>, Error> {
        let local = self.state.borrow().locals.get(name).map(query::plain);
        if let Some(value) = local.or_else(|| self.source.variables.get(name).cloned()) {
            return Ok(Some(value));
        } else if let Some(text) = self.defined.get(name) {
            return self.fill_within(text, open).map(Some);
        }
        let environment = self.environment()?;
        let global = lock(self.memory).globals.get(name).map(query::plain);
        // An empty value only keeps the place for a script's.
        if let Some(stated) = environment.stated(name).filter(|it| global.is_none() || !it.text.is_empty()) {
            let note =
                global.map(|_| format!("{{{{{name}}}}} is the environment's, not the one that a script has set"));
            self.state.borrow_mut().notes.extend(note);
            self.expand(stated, open).map(Some)
        } else if global.is_some() {
            Ok(global)
        } else if let Some(fallback) = environment.fallback.get(name) {
            self.expand(fallback, open).map(Some)
        } else {
            Ok(self.secret(self.dotenv()?.values.get(name).cloned()))
        }
    }

    fn expand(&self, definition: &Definition, open: &mut Vec<Open>) -> Result<String, Error> {
        let value = self.fill_within(&definition.text, open)?;
        if definition.is_secret {
            self.state.borrow_mut().secrets.add(&value);
        }
        Ok(value)
    }

    fn secret(&self, value: Option<String>) -> Option<String> {
        value.inspect(|value| self.state.borrow_mut().secrets.add(value))
    }

    pub fn environment(&self) -> Result<&Environment, Error> {
        read_once(&self.environment, || Environment::read(self.source))
    }

    pub fn dotenv(&self) -> Result<&Dotenv, Error> {
        read_once(&self.dotenv, || Dotenv::read(self.source))
    }
}

fn read_once<T>(cell: &OnceCell<T>, read: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    match cell.get() {
        Some(known) => Ok(known),
        None => read().map(|value| cell.get_or_init(|| value)),
    }
}
