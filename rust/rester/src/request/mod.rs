//! From a block's text to what goes on the wire.

mod authorization;
mod body;
mod curl;
mod directives;
mod written;

use std::fmt;
use std::path::PathBuf;
use std::sync::Mutex;

use body::Body;
use ferrite_http::{Address, Headers, Login, Resolved};
use ferrite_workspace::{Task, lock};
use serde_json::{Map, Value};

use crate::files::Files;
use crate::layout::Layout;
use crate::memory::Memory;
use crate::script::{Code, Subject};
use crate::variables::{State, Variables};
use crate::{ClientCertificate, Error, FormMarks, Outcome, Place, Prompt, Settings, Source, pairs};

/// Ready to send.
#[derive(Clone, Debug)]
pub struct Request {
    pub(crate) method: String,
    pub(crate) address: Address,
    pub(crate) headers: Headers,
    pub(crate) omitted: Vec<String>,
    pub(crate) body: Body,
    pub(crate) login: Option<Login>,
    pub(crate) settings: Settings,
    pub(crate) source: Source,
    pub(crate) variables: State,
    pub(crate) scripts_after: Vec<Code>,
    /// What is known before it is sent: its name, its notes, and what the scripts before it logged.
    pub outcome: Outcome,
    /// What the user must agree to first.
    pub concerns: Vec<Concern>,
    /// Whether it asks to be left out of the console and the history.
    pub is_unlogged: bool,
}

/// Something that a request file may not do by itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Concern {
    /// It names files that are not its project's.
    OutsideFiles(Vec<PathBuf>),
    /// A pasted command names a proxy, given here without its login.
    Proxy(String),
    /// Its `@note` asks for a yes each time.
    Note(String),
}

impl fmt::Display for Concern {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OutsideFiles(paths) => {
                out.write_str("this request would send files from outside its project:\n")?;
                paths.iter().try_for_each(|path| write!(out, "\n{}", path.display()))
            }
            Self::Proxy(address) => write!(out, "this request would go through the proxy {address}"),
            Self::Note(text) => {
                write!(out, "this request is marked with @note{}{text}", if text.is_empty() { "" } else { ": " })
            }
        }
    }
}

/// What either way of writing a request gives, with its variables filled in.
#[derive(Default)]
struct Draft {
    method: String,
    url: String,
    headers: Headers,
    /// The headers that must not be added.
    omitted: Vec<String>,
    body: Body,
    login: Option<Login>,
    proxy: Option<String>,
    certificate: Option<ClientCertificate>,
    notes: Vec<String>,
}

/// A block's `@name: value` lines. A value is JSON if it parses, else a string.
pub fn overrides(source: &Source) -> Map<String, Value> {
    let layout = Layout::of(&source.block);
    if layout.overrides.is_empty() {
        return Map::new();
    }
    let memory = Mutex::default();
    let variables = Variables::new(source, &memory);
    let value = |text: &str| parsed(variables.fill(text).unwrap_or_else(|_| text.to_owned()));
    layout.overrides.into_iter().map(|(name, text)| (name.to_owned(), value(text))).collect()
}

fn parsed(text: String) -> Value {
    serde_json::from_str(&text).unwrap_or(Value::String(text))
}

/// A block with its body encoded, if that is a form.
pub fn encode_form(block: &str, marks: &FormMarks) -> Result<String, Error> {
    let layout = Layout::of(block);
    let is_form =
        |line: &&str| line.to_lowercase().starts_with("content-type") && line.to_lowercase().contains(body::FORM);
    if !layout.headers.iter().any(is_form) || layout.body.is_empty() {
        return Ok(block.to_owned());
    }
    let start = layout.body.as_ptr().addr() - block.as_ptr().addr();
    // The comments stay in the buffer, under the form.
    let lines =
        layout.body.lines().rev().take_while(|it| it.trim().is_empty() || crate::blocks::comment(it.trim()).is_some());
    let comments_start = lines.last().map_or(layout.body.len(), |it| it.as_ptr().addr() - layout.body.as_ptr().addr());
    let form = layout.body[..comments_start].trim_end();
    Ok([&block[..start], &pairs::form(form, marks, &|text| Ok(text.to_owned()))?, &block[start + form.len()..]]
        .concat())
}

impl Request {
    pub(crate) fn new(source: Source, settings: Settings, memory: &Mutex<Memory>, task: &Task) -> Result<Self, Error> {
        let source = with_answers(source)?;
        let layout = Layout::of(&source.block);
        if let Some(problem) = layout.problem {
            return Err(Error::malformed(problem));
        }
        let mut outcome = blank_outcome(&layout, &source).ok_or(Error::NoRequest)?;
        let variables = Variables::new(&source, memory);
        let mut files = Files::new(&source);
        let mut load = |scripts: &[_]| scripts.iter().map(|&it| Code::load(it, &source, &mut files)).collect();
        let scripts_before: Result<Vec<_>, _> = load(&layout.scripts_before);
        let scripts_after = load(&layout.scripts_after)?;
        run_before(&scripts_before?, &layout, &variables, &mut outcome, task)?;

        let overrides =
            layout.overrides.iter().map(|&(name, text)| Ok((name.to_owned(), parsed(variables.fill(text)?))));
        let mut settings = settings.overridden(overrides.collect::<Result<_, Error>>()?, &mut outcome.notes);
        let wishes = directives::apply(&layout.directives, &mut settings)?;
        let defaults = settings.default_headers();
        let mut draft = match &layout.curl {
            Some(command) => curl::read(command, &mut settings, &variables, &mut files)?,
            None => {
                let marks = settings.form_marks();
                written::read(&layout, &defaults, marks.as_ref(), wishes.is_unencoded, &variables, &mut files)?
            }
        };
        let address = draft.finish(&defaults, &settings, &variables)?;

        let mut concerns = Vec::new();
        concerns.extend(Some(files.outside()).filter(|it| !it.is_empty()).map(Concern::OutsideFiles));
        if let Some(proxy) = draft.proxy {
            concerns.push(Concern::Proxy(ferrite_text::pattern!("[^/]*@").replace(&proxy, "").into_owned()));
            settings.proxy = proxy;
        }
        concerns.extend(wishes.note.map(Concern::Note));
        settings.client_certificates.extend(draft.certificate.map(|files| (address.host_and_port(), files)));

        let mut state = variables.state.take();
        state.secrets.add_headers(&draft.headers);
        match &draft.login {
            Some(Login::Digest { password, .. }) => state.secrets.add(password),
            Some(Login::Aws(key)) => state.secrets.add(&key.secret),
            None => {}
        }
        outcome.request = format!("{} {}", draft.method, state.secrets.mask(&address.to_string()));
        outcome.notes.extend(layout.ignored.iter().map(|line| format!("ignored {line}")));
        outcome.notes.append(&mut draft.notes);
        outcome.notes.append(&mut state.notes);
        Ok(Self {
            method: draft.method,
            address,
            headers: draft.headers,
            omitted: draft.omitted,
            body: draft.body,
            login: draft.login,
            settings,
            variables: state,
            scripts_after,
            outcome,
            concerns,
            is_unlogged: wishes.is_unlogged,
            source,
        })
    }

    /// For the console, without its credentials.
    pub fn masked(&self) -> String {
        let secrets = &self.variables.secrets;
        let body = secrets.mask_body(&self.body.describe());
        format!("{}{}\n\n{body}", self.outcome.request, secrets.mask_headers(&self.headers)).trim_end().to_owned()
    }

    /// A command for a POSIX shell that sends the same.
    pub fn as_curl(&self) -> Result<String, Error> {
        curl::write(self)
    }
}

/// Only the name and the place. `None` if the block holds no request.
pub fn blank_outcome(layout: &Layout, source: &Source) -> Option<Outcome> {
    let place = Place { path: source.path.clone(), line: source.line_of(layout.line?) };
    Some(Outcome { name: layout.name.map(str::to_owned), place, ..Outcome::default() })
}

fn with_answers(mut source: Source) -> Result<Source, Error> {
    for Prompt { name, .. } in Layout::of(&source.block).prompts() {
        source.variables.extend(source.answers.remove_entry(&name));
        if !source.variables.contains_key(&name) {
            return Err(Error::Variable(name, "is to be asked for, by @prompt, and was given no value".into()));
        }
    }
    Ok(source)
}

fn run_before(
    scripts: &[Code],
    layout: &Layout,
    variables: &Variables,
    outcome: &mut Outcome,
    task: &Task,
) -> Result<(), Error> {
    for script in scripts {
        let line = written::Line::of(layout.line.unwrap_or_default());
        let headers = layout.headers.iter().filter_map(|line| line.split_once(':'));
        let subject = Subject {
            method: &line.method,
            url: &[line.url, &layout.continuations.concat()].concat(),
            headers: &Headers(headers.map(|(name, value)| (name.trim().into(), value.trim().into())).collect()),
            body: layout.body,
            reply: None,
        };
        script.run(&subject, variables, outcome, task);
        if let Some((test, why)) = outcome.tests.iter().find_map(|test| Some((test, test.failure.as_ref()?))) {
            return Err(Error::Script(format!("{why}, on line {}", test.place.line)));
        }
    }
    Ok(())
}

impl Draft {
    /// Adds what the settings, the scripts and the URL stand for, and checks the whole.
    fn finish(&mut self, defaults: &Headers, settings: &Settings, variables: &Variables) -> Result<Address, Error> {
        let has_own_login = self.login.is_some() || self.headers.get("Authorization").is_some();
        let mut taken: Vec<_> = self.headers.0.iter().map(|(name, _)| name).chain(&self.omitted).cloned().collect();
        taken.extend(self.login.as_ref().map(|_| "Authorization".to_owned()));
        let is_free = |name: &str| !taken.iter().any(|it| it.eq_ignore_ascii_case(name));
        let of_scripts = lock(variables.memory).headers.clone();
        for (name, value) in defaults.0.iter().filter(|(name, _)| is_free(name) && of_scripts.get(name).is_none()) {
            self.headers.add(name, variables.fill(value)?);
        }
        self.headers.0.extend(of_scripts.0.into_iter().filter(|(name, _)| is_free(name)));

        let Resolved { address, user } = Address::resolve(&self.url, &mut self.headers, settings.address_defaults()?)?;
        if let Some(user) = user.filter(|_| !has_own_login) {
            self.headers.remove("Authorization");
            self.headers.add("Authorization", authorization::basic(&user));
        }
        let is_unsendable = |value: &str| value.bytes().any(|byte| byte.is_ascii_control() && byte != b'\t');
        if let Some((name, _)) = self.headers.0.iter().find(|(name, value)| !is_token(name) || is_unsendable(value)) {
            return Err(ferrite_http::Error::Header(name.clone()).into());
        } else if !is_token(&self.method) {
            return Err(Error::Malformed(format!("{:?} is no HTTP method", self.method)));
        }
        self.login = authorization::carry_out(&mut self.headers)?.or(self.login.take());
        Ok(address)
    }
}

fn is_token(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte))
}
