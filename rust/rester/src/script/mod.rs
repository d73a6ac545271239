//! JetBrains' scripts, before a request and after it.

mod digests;
mod engine;

use std::borrow::Cow;

use ferrite_http::{Headers, Reply};
use ferrite_workspace::{Task, lock};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::blocks::Script;
use crate::files::{self, Files};
use crate::template::Use;
use crate::variables::{Variables, dynamic};
use crate::{Error, Outcome, Place, Source, Test, query};

/// Of logs, tests and values together. They are kept outside the engine, whose own limit does not see them.
const MOST_KEPT_BYTES: usize = 64 << 20;
/// What one such entry costs beyond its text.
const ENTRY_BYTES: usize = 200;
/// JavaScript's numbers have gaps from here on.
const FIRST_INEXACT_INTEGER: f64 = (1u64 << 53) as f64;

#[derive(Clone, Debug)]
pub struct Code {
    text: String,
    /// Of its first line.
    place: Place,
}

/// A request as its scripts see it.
pub struct Subject<'a> {
    pub method: &'a str,
    pub url: &'a str,
    pub headers: &'a Headers,
    pub body: &'a str,
    /// Without one, the other parts are as written, with their variables.
    pub reply: Option<&'a Reply>,
}

impl Code {
    pub fn load(script: Script, source: &Source, files: &mut Files) -> Result<Self, Error> {
        Ok(match script {
            Script::Inline(text) => {
                Self { text: text.into(), place: Place { path: source.path.clone(), line: source.line_of(text) } }
            }
            Script::File(name) => {
                let path = files.find(name)?;
                Self { text: files::read_text(&path)?, place: Place { path: Some(path), line: 1 } }
            }
        })
    }

    /// Its tests and its log go to `outcome`, and so does its own failure, as a test.
    pub fn run(&self, subject: &Subject, variables: &Variables, outcome: &mut Outcome, task: &Task) {
        let mut host = Host { code: self, subject, variables, outcome, kept_bytes: 0 };
        let serve = |question: &str| {
            let call = serde_json::from_str(question).map_err(|_| "that value cannot be passed here".to_owned());
            match call.and_then(|call| host.answer(call, question.len())) {
                Ok(value) => json!({ "value": value }).to_string(),
                Err(error) => json!({ "error": error }).to_string(),
            }
        };
        let has_import = ferrite_text::pattern!(r#"(?m)^\s*import\s[^\n(]*["']"#).is_match(&self.text);
        let ended = match has_import {
            true => Err("a script has no files, so it cannot import one".into()),
            false => engine::run(&self.text, engine::TIME_LIMIT, serve, task),
        };
        let overflow = (host.kept_bytes > MOST_KEPT_BYTES).then(too_much);
        if let Some(why) = ended.err().or(overflow) {
            outcome.tests.push(Test { name: "script".into(), failure: Some(why), place: self.place.clone() });
        }
    }
}

fn too_much() -> String {
    format!("its log, tests and variables are over the limit of {} MB", MOST_KEPT_BYTES >> 20)
}

#[derive(Deserialize)]
#[serde(tag = "op", rename_all = "snake_case")]
enum Call {
    Start,
    Get { scope: Scope, name: String },
    Set { scope: Scope, name: String, value: Option<Value> },
    Clear { scope: Scope },
    IsEmpty { scope: Scope },
    Log { text: String },
    Test { name: String, failure: Option<String>, line: Option<usize> },
    Written { part: Part },
    Filled { part: Part },
    ResponseBody,
    Digest(digests::Order),
    Dynamic { name: String },
    JsonPath { text: String, path: String },
    Xpath { text: String, path: String },
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Scope {
    Global,
    Headers,
    Request,
    Environment,
    File,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Part {
    Url,
    Body,
    Header(usize),
}

struct Host<'a> {
    code: &'a Code,
    subject: &'a Subject<'a>,
    variables: &'a Variables<'a>,
    outcome: &'a mut Outcome,
    kept_bytes: usize,
}

impl Host<'_> {
    fn answer(&mut self, call: Call, bytes: usize) -> Result<Value, String> {
        if matches!(call, Call::Set { .. } | Call::Log { .. } | Call::Test { .. }) {
            self.kept_bytes += bytes + ENTRY_BYTES;
            if self.kept_bytes > MOST_KEPT_BYTES {
                return Err(too_much());
            }
        }
        Ok(match call {
            Call::Start => self.start(),
            Call::Get { scope, name } => self.get(scope, &name).map_err(|error| error.to_string())?.into(),
            Call::Set { scope, name, value } => self.set(scope, Some(name), value)?.into(),
            Call::Clear { scope } => self.set(scope, None, None)?.into(),
            Call::IsEmpty { scope } => self.is_empty(scope).into(),
            Call::Log { text } => {
                self.outcome.log.push(text);
                Value::Null
            }
            Call::Test { name, failure, line } => {
                let first = &self.code.place;
                let line = first.line.saturating_add(line.unwrap_or(1).saturating_sub(1));
                self.outcome.tests.push(Test { name, failure, place: Place { line, ..first.clone() } });
                Value::Null
            }
            Call::Written { part } => self.part(part).into(),
            Call::Filled { part } if self.subject.reply.is_some() => self.part(part).into(),
            Call::Filled { part } => self.filled_where_known(self.part(part)).into(),
            Call::ResponseBody => self.response_body().into(),
            Call::Digest(order) => order.result()?.into(),
            Call::Dynamic { name } => dynamic::value(&name).ok_or_else(|| format!("{name} has no value"))?.into(),
            Call::JsonPath { text, path } => {
                let mut total = 0;
                let parse = |found: &str| {
                    total += found.len();
                    if total > MOST_KEPT_BYTES {
                        Err(too_much())
                    } else {
                        Ok(serde_json::from_str(found).unwrap_or(Value::Null))
                    }
                };
                query::json(&text, &path)?.into_iter().map(parse).collect::<Result<Value, _>>()?
            }
            Call::Xpath { text, path } => query::xml(&text, &path)?.into(),
        })
    }

    fn start(&self) -> Value {
        let response = self.subject.reply.map(|reply| {
            let headers = &reply.head.headers;
            json!({
                "status": reply.head.status,
                "headers": headers.0.iter().map(|(name, value)| json!({"name": name, "value": value})).collect::<Value>(),
                "mimeType": headers.media_type(),
                "charset": headers.charset(),
            })
        });
        let names: Vec<_> = self.subject.headers.0.iter().map(|(name, _)| name).collect();
        json!({"method": self.subject.method, "headers": names, "response": response})
    }

    fn get(&self, scope: Scope, name: &str) -> Result<Option<Value>, Error> {
        let variables = self.variables;
        let of_file = || variables.defined.get(name).map(|_| variables.fill(&format!("{{{{{name}}}}}"))).transpose();
        Ok(match scope {
            Scope::Global => lock(variables.memory).globals.get(name).cloned(),
            Scope::Headers => lock(variables.memory).headers.get(name).map(Value::from),
            Scope::Environment => variables.of_environment(name)?.map(Value::from),
            Scope::File => of_file()?.map(Value::from),
            Scope::Request => {
                let local = variables.state.borrow().locals.get(name).cloned();
                local.or_else(|| variables.source.variables.get(name).map(|it| it.as_str().into()))
            }
        })
    }

    /// Without a name it clears all. Without a value it clears the name, so that no request goes out with `undefined`.
    fn set(&self, scope: Scope, name: Option<String>, value: Option<Value>) -> Result<(), String> {
        let value = value.map(|value| self.with_all_digits(value));
        let mut memory = lock(self.variables.memory);
        let mut state = self.variables.state.borrow_mut();
        state.forget(name.as_deref());
        let values = match scope {
            Scope::Global => &mut memory.globals,
            Scope::Request => &mut state.locals,
            Scope::Environment | Scope::File => return Err("a script cannot change a file's variables".into()),
            Scope::Headers => {
                memory.headers.0.retain(|(key, _)| name.as_ref().is_some_and(|name| !name.eq_ignore_ascii_case(key)));
                memory.headers.0.extend(name.zip(value.as_ref().map(query::plain)));
                return Ok(());
            }
        };
        match (name, value) {
            (Some(name), Some(value)) => _ = values.insert(name, value),
            (Some(name), None) => _ = values.remove(&name),
            (None, _) => values.clear(),
        }
        Ok(())
    }

    fn is_empty(&self, scope: Scope) -> bool {
        match scope {
            Scope::Global => lock(self.variables.memory).globals.is_empty(),
            Scope::Headers => lock(self.variables.memory).headers.0.is_empty(),
            Scope::Request => self.variables.state.borrow().locals.is_empty(),
            Scope::Environment => !self.variables.environment().is_ok_and(|it| it.choice.in_use.is_some()),
            Scope::File => self.variables.defined.is_empty(),
        }
    }

    /// JavaScript rounds a 64-bit id, which would then name another record. The response still has its digits.
    fn with_all_digits(&self, value: Value) -> Value {
        let Some(rounded) = value.as_f64().filter(|it| it.abs() >= FIRST_INEXACT_INTEGER) else { return value };
        let body = self.response_body();
        let integers = ferrite_text::pattern!("-?[0-9]{16,}").find_iter(&body).map(|it| it.as_str());
        let mut fitting = integers.filter(|digits| digits.parse() == Ok(rounded));
        match fitting.next() {
            Some(first) if fitting.all(|other| other == first) => first.into(),
            Some(_) => {
                let note =
                    "a script has rounded a long number, which several in the response are near; a JSONPath keeps it";
                self.variables.state.borrow_mut().notes.push(note.into());
                value
            }
            None => value,
        }
    }

    fn response_body(&self) -> Cow<'_, str> {
        self.subject.reply.map(Reply::exact_text).unwrap_or_default()
    }

    fn part(&self, part: Part) -> &str {
        match part {
            Part::Url => self.subject.url,
            Part::Body => self.subject.body,
            Part::Header(index) => self.subject.headers.0.get(index).map_or("", |(_, value)| value),
        }
    }

    fn filled_where_known(&self, mut rest: &str) -> String {
        let mut out = String::new();
        while let Some(Use { before, written, after, .. }) = Use::first(rest) {
            out += before;
            out += &self.variables.fill(written).unwrap_or_else(|_| written.into());
            rest = after;
        }
        out + rest
    }
}
