//! The keys and values of query lines and forms.
//!
//! RESTer's own pairs are plain text, and other clients' are encoded already. The way a pair is written tells which.

use ferrite_http::{RESERVED, encoded};
use ferrite_text::pattern;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::template::Use;
use crate::{Error, FormMarks};

const UNSENDABLE: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`').add(b'%').add(b'#');

/// Fills in variables.
pub type Fill<'a> = &'a dyn Fn(&str) -> Result<String, Error>;

#[derive(Clone, Copy)]
enum Style {
    /// `key: value`, and what stands between a form's marks. Every character stands for itself.
    Plain,
    /// `key=value`. So does every character but those of a `%XX`.
    Escaped,
    /// `a=1&b=2`. Only what cannot be sent is encoded.
    Joined,
}

struct Pair<'a> {
    key: &'a str,
    value: &'a str,
    style: Style,
}

/// `key = value`, `key: value`, `key` or `a=1&b=2`.
pub fn line(text: &str, fill: Fill) -> Result<String, Error> {
    let (text, end) = text.trim().strip_suffix('&').map_or((text.trim(), ""), |it| (it.trim_end(), "&"));
    let pairs = match Pair::of(text) {
        _ if is_joined(text) => Style::Joined.apply(text, fill)?,
        Some(pair) => pair.encoded(fill)?,
        None if text.starts_with("{{") => Style::Joined.apply(text, fill)?,
        None => Style::Escaped.apply(text, fill)?,
    };
    Ok(pairs + end)
}

/// One pair on each line. A value between the marks keeps its spaces and line breaks. Comment lines are left out.
pub fn form(body: &str, marks: &FormMarks, fill: Fill) -> Result<String, Error> {
    let entries = entries(body, marks)?;
    let starts_joined = |entry: &Entry| matches!(entry, Entry::Line(text) if text.starts_with('&'));
    let ends_joined = |entry: &Entry| matches!(entry, Entry::Line(text) if text.ends_with('&'));
    // VS Code's client starts the further lines with `&`, and takes them as they are.
    let is_one_text = entries.len() > 1 && entries[1..].iter().all(starts_joined);
    let may_hold_several = entries.len() == 1 || entries.iter().any(|it| starts_joined(it) || ends_joined(it));
    let encode_entry = |entry: &Entry| match entry {
        Entry::Marked(pair) => pair.encoded(fill),
        Entry::Line(text) => {
            let text = text.trim_matches('&').trim();
            match Pair::of(text) {
                _ if is_one_text && !text.contains(" = ") => Style::Joined.apply(text, fill),
                Some(pair) if !may_hold_several => pair.encoded(fill),
                _ => line(text, fill),
            }
        }
    };
    Ok(entries.iter().map(encode_entry).collect::<Result<Vec<_>, _>>()?.join("&"))
}

enum Entry<'a> {
    Line(&'a str),
    Marked(Pair<'a>),
}

fn entries<'a>(body: &'a str, FormMarks { start, end }: &FormMarks) -> Result<Vec<Entry<'a>>, Error> {
    let mut entries = Vec::new();
    let mut rest = body.trim();
    while !rest.is_empty() {
        let (text, mut after) = crate::blocks::split_line(rest);
        match Pair::of(text) {
            _ if crate::blocks::comment(text).is_some() => {}
            Some(Pair { key, value, .. }) if !start.is_empty() && value.starts_with(start) => {
                let inside = &rest[value.as_ptr().addr() - rest.as_ptr().addr() + start.len()..];
                let unclosed = || Error::Malformed(format!("the form field {key:?} is not closed by {end}"));
                let (value, beyond) = inside.split_once(end.as_str()).ok_or_else(unclosed)?;
                entries.push(Entry::Marked(Pair { key, value, style: Style::Plain }));
                after = beyond;
            }
            _ => entries.push(Entry::Line(text.trim())),
        }
        rest = after.trim_start();
    }
    Ok(entries)
}

impl<'a> Pair<'a> {
    /// It is split at `=`, unless a colon and a space come first, or there is none. Variables are not looked into.
    fn of(text: &'a str) -> Option<Self> {
        let marks = || pattern!(r"\{\{[^{}]*\}\}|: ?|=").find_iter(text).filter(|it| it.len() <= 2);
        let mark = marks().find(|it| it.as_str() != ":").or_else(|| marks().next())?;
        let style = if mark.as_str() == "=" { Style::Escaped } else { Style::Plain };
        Some(Self { key: text[..mark.start()].trim(), value: text[mark.end()..].trim(), style })
    }

    fn encoded(&self, fill: Fill) -> Result<String, Error> {
        Ok(format!("{}={}", self.style.apply(self.key, fill)?, self.style.apply(self.value, fill)?))
    }
}

impl Style {
    fn apply(self, text: &str, fill: Fill) -> Result<String, Error> {
        let mut out = String::new();
        let mut pending = String::new();
        let mut rest = text;
        while let Some(Use { before, written, name, after }) = Use::first(rest) {
            pending += before;
            if name.starts_with('%') {
                out += &self.encode(&std::mem::take(&mut pending));
                out += &fill(written)?;
            } else {
                pending += &fill(written)?;
            }
            rest = after;
        }
        Ok(out + &self.encode(&(pending + rest)))
    }

    fn encode(self, text: &str) -> String {
        let set = match self {
            Self::Plain => return encoded(text),
            Self::Escaped => RESERVED,
            Self::Joined => UNSENDABLE,
        };
        let mut out = String::new();
        let mut done = 0;
        for escape in pattern!("%[0-9A-Fa-f]{2}").find_iter(text) {
            out.extend(utf8_percent_encode(&text[done..escape.start()], set));
            out += escape.as_str();
            done = escape.end();
        }
        out.extend(utf8_percent_encode(&text[done..], set));
        out
    }
}

/// `a=1&b=2` and `a=1&flag` are several pairs. `a = b&c`, `a=b & c` and `to=http://b/?c=1&d=2` are one.
fn is_joined(text: &str) -> bool {
    let text = pattern!(r"\{\{[^{}]*\}\}").replace_all(text, "_");
    let Some((first, _)) = text.split_once('&') else { return false };
    let has_tight_key = |pair: &str| !pair.split('=').next().unwrap_or(pair).contains([' ', '\t']);
    let is_address_with_query = pattern!(r"\A[^=]*=\w+://[^?]*\?.*=").is_match(first);
    text.split('&').all(has_tight_key) && text.contains('=') && !is_address_with_query
}
