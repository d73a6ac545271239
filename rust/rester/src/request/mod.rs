//! From a block's text to what goes on the wire.

mod body;
mod curl;
mod layout;

use std::path::PathBuf;

use base64::prelude::{BASE64_STANDARD, Engine};
pub use body::Body;
use ferrite_http::{Address, Headers, Resolved};
use layout::Layout;
use serde_json::{Map, Value};

use crate::secrets::Secrets;
use crate::variables::{Memory, Variables};
use crate::{Error, FormMarks, Header, Settings, Source, pairs};

/// Ready to send.
#[derive(Clone, Debug)]
pub struct Request {
    pub(crate) method: String,
    pub(crate) address: Address,
    pub(crate) headers: Headers,
    pub(crate) body: Body,
    pub(crate) settings: Settings,
    pub(crate) secrets: Secrets,
    /// Its file, and its name there.
    pub(crate) origin: (Option<PathBuf>, Option<String>),
    pub(crate) script: String,
    /// The files that it would send from outside its project.
    pub outside_files: Vec<PathBuf>,
    /// What was written, but has no effect.
    pub notes: Vec<String>,
}

/// What either way of writing a request gives, with its variables filled in.
#[derive(Default)]
struct Draft {
    method: String,
    url: String,
    headers: Headers,
    body: Body,
    notes: Vec<String>,
}

/// A block's `@name: value` lines. A value is JSON if it parses, else a string.
pub fn overrides(source: &Source) -> Map<String, Value> {
    let memory = Memory::default();
    let variables = Variables::new(source, &memory);
    let value = |text: &str| {
        let text = variables.fill(text).unwrap_or_else(|_| text.to_owned());
        serde_json::from_str(&text).unwrap_or(Value::String(text))
    };
    Layout::of(&source.block).overrides.into_iter().map(|(name, text)| (name.to_owned(), value(text))).collect()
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
    Ok([
        &block[..start],
        &pairs::form(layout.body, marks, &|text| Ok(text.to_owned()))?,
        &block[start + layout.body.trim_end().len()..],
    ]
    .concat())
}

impl Request {
    pub(crate) fn new(source: &Source, mut settings: Settings, memory: &Memory) -> Result<Self, Error> {
        let (layout, variables) = (Layout::of(&source.block), Variables::new(source, memory));
        let mut draft = match layout.curl {
            Some(command) => curl::read(command, source, &variables)?,
            None => Draft::of(&layout, source, &settings, &variables)?,
        };
        let written = draft.headers.clone();
        for Header { name, value } in
            settings.default_headers.iter().filter(|header| written.get(&header.name).is_none())
        {
            draft.headers.add(name, variables.fill(value)?);
        }
        for (directive, argument) in &layout.directives {
            match *directive {
                "no-redirect" => settings.redirect_codes.clear(),
                "no-cookie-jar" => settings.remember_cookies = false,
                "timeout" => settings.timeout = argument.parse().unwrap_or(settings.timeout),
                _ => {}
            }
        }
        let Draft { method, url, mut headers, body, mut notes } = draft;
        let Resolved { address, user } = Address::resolve(&url, &mut headers, settings.address_defaults())?;
        if let Some(user) = user.filter(|_| written.get("Authorization").is_none()) {
            headers.remove("Authorization");
            headers.add("Authorization", format!("Basic {user}"));
        }
        headers.0.iter_mut().try_for_each(finish_header)?;
        if !is_token(&method) {
            return Err(Error::Malformed(format!("{method:?} is no HTTP method")));
        }
        notes.extend(layout.ignored.iter().map(|line| format!("ignored {line}")));
        let mut secrets = variables.secrets.take();
        secrets.add_headers(&headers);
        let (origin, script) = ((source.path.clone(), layout.name.map(str::to_owned)), layout.script.to_owned());
        Ok(Self {
            method,
            address,
            headers,
            outside_files: body.outside(source),
            body,
            settings,
            secrets,
            origin,
            script,
            notes,
        })
    }

    /// For the console, without its credentials.
    pub fn masked(&self) -> String {
        let (url, headers) = (self.secrets.mask(&self.address.to_string()), self.secrets.mask_headers(&self.headers));
        format!("{} {url}{headers}\n\n{}", self.method, self.secrets.mask_body(&self.body.describe()))
            .trim_end()
            .to_owned()
    }

    /// A command for a POSIX shell that sends the same.
    pub fn as_curl(&self) -> Result<String, Error> {
        curl::write(self)
    }
}

impl Draft {
    fn of(layout: &Layout, source: &Source, settings: &Settings, variables: &Variables) -> Result<Self, Error> {
        let line = variables.fill(layout.line.ok_or(Error::NoRequest)?)?;
        let (method, url) = match layout::without_version(&line).split_once([' ', '\t']) {
            Some((method, url)) if !method.contains(['/', ':', '.']) => (method.to_uppercase(), url.trim_start()),
            _ => ("GET".to_owned(), layout::without_version(&line)),
        };
        let mut url =
            if layout.continuations.is_empty() { url } else { url.split('#').next().unwrap_or(url) }.to_owned();
        for line in &layout.continuations {
            let Some(pair) = line.strip_prefix(['?', '&']) else {
                url += &variables.fill(line)?;
                continue;
            };
            url += if !url.contains('?') {
                "?"
            } else if url.ends_with(['?', '&']) {
                ""
            } else {
                "&"
            };
            url += &pairs::line(pair, &|text| variables.fill(text))?;
        }
        let mut headers = Headers::default();
        for line in &layout.headers {
            let line = variables.fill(line)?;
            let no_colon = || {
                Error::Malformed(format!(
                    "the line starting {:?} is no header; a blank line must come before the body",
                    line.split_whitespace().next().unwrap_or_default()
                ))
            };
            let (name, value) = line.split_once(':').ok_or_else(no_colon)?;
            headers.add(name.trim(), value.trim_matches([' ', '\t']));
        }
        let mut all = headers.clone();
        for header in &settings.default_headers {
            all.add(&header.name, &header.value);
        }
        Ok(Self {
            method,
            url,
            body: Body::of(layout.body, &all, source, settings, variables)?,
            headers,
            notes: Vec::new(),
        })
    }
}

fn is_token(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte))
}

/// Checks it, and encodes `Basic user:password` or `Basic user password`.
fn finish_header((name, value): &mut (String, String)) -> Result<(), Error> {
    if !is_token(name) || value.bytes().any(|byte| byte.is_ascii_control() && byte != b'\t') {
        return Err(ferrite_http::Error::Header(name.clone()).into());
    }
    let plain = value
        .strip_prefix("Basic ")
        .map(str::trim)
        .filter(|it| name.eq_ignore_ascii_case("Authorization") && it.contains([':', ' ']));
    if let Some(plain) = plain {
        *value = format!(
            "Basic {}",
            BASE64_STANDARD.encode(if plain.contains(':') { plain.into() } else { plain.replacen(' ', ":", 1) })
        );
    }
    Ok(())
}
