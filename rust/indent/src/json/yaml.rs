//! Writes block-style YAML that parsers of both 1.1 and 1.2 read as the same value.

use std::borrow::Cow;

use super::parser::{Bracket, Event, Form, Role};
use super::{literals, strings};
use crate::output::Output;
use crate::{Error, MAX_DEPTH, Options};

/// YAML allows a longer key only after a `?`.
const MAX_PLAIN_KEY: usize = 1000;
const DASH: &str = "- ";

struct Writer<'a, 'o> {
    out: &'a mut Output<'o>,
    step: usize,
    /// Each open bracket, with the column of its items.
    open: Vec<(Bracket, usize)>,
    has_begun: bool,
    /// The line so far is only dashes, so the next item goes on it.
    is_after_dash: bool,
    is_after_key: bool,
    /// Each with whether it had a line of its own. They wait for the end of the present line.
    comments: Vec<(&'a str, bool)>,
}

/// The events must have no problem worse than a missing comma or a bare word.
pub fn write(
    text: &str,
    events: impl Iterator<Item = Event>,
    options: &Options,
    out: &mut Output,
) -> Result<(), Error> {
    let step = options.spaces.map_or(2, |spaces| usize::from(spaces).max(1));
    let mut writer = Writer {
        out,
        step,
        open: Vec::new(),
        has_begun: false,
        is_after_dash: false,
        is_after_key: false,
        comments: Vec::new(),
    };
    let (mut previous, mut has_document) = (None, false);
    for event in events {
        let token = &text[event.span.clone()];
        match event.role {
            Role::Comment => {
                writer.comments.push((token, event.starts_line(text)));
                continue;
            }
            Role::Key => {
                writer.key(&event, token)?;
                has_document = true;
            }
            Role::Value | Role::Open(_) => {
                let is_document = writer.open.is_empty() && previous != Some(Role::Colon);
                if is_document && std::mem::replace(&mut has_document, true) {
                    writer.start_line(0)?;
                    writer.out.text.push_str("---");
                }
                writer.value(&event, token)?;
            }
            Role::Close(bracket) => {
                writer.open.pop();
                if previous == Some(Role::Open(bracket)) {
                    writer.scalar(&event, if bracket == Bracket::Object { "{}" } else { "[]" })?;
                }
            }
            _ => {}
        }
        previous = Some(event.role);
    }
    writer.flush_comments(0)
}

impl Writer<'_, '_> {
    fn key(&mut self, event: &Event, token: &str) -> Result<(), Error> {
        let (key, column) = (string(token, event), self.open.last().map_or(0, |&(_, column)| column));
        self.start_line(column)?;
        if key.len() > MAX_PLAIN_KEY {
            self.out.text.push_str("? ");
        }
        self.out.token(event.gap, &event.span, &key);
        if key.len() > MAX_PLAIN_KEY {
            self.out.new_line(column)?;
        }
        self.out.text.push(':');
        self.is_after_key = true;
        Ok(())
    }

    fn value(&mut self, event: &Event, token: &str) -> Result<(), Error> {
        let has_key = self.is_after_key;
        let inner_column = match self.open.last().copied() {
            Some((Bracket::Array, column)) => {
                self.start_line(column)?;
                self.out.text.push_str(DASH);
                self.is_after_dash = true;
                column + DASH.len()
            }
            Some((Bracket::Object, column)) => column + self.step,
            None => usize::from(has_key) * self.step,
        };
        match event.role {
            Role::Open(_) if self.open.len() == MAX_DEPTH => return Err(Error::TooDeep),
            Role::Open(bracket) => self.open.push((bracket, inner_column)),
            _ => self.scalar(event, &scalar(token, event))?,
        }
        Ok(())
    }

    fn scalar(&mut self, event: &Event, text: &str) -> Result<(), Error> {
        if std::mem::take(&mut self.is_after_key) {
            self.out.text.push(' ');
        } else {
            self.start_line(0)?;
        }
        self.out.token(event.gap, &event.span, text);
        Ok(())
    }

    fn start_line(&mut self, column: usize) -> Result<(), Error> {
        self.is_after_key = false;
        if std::mem::take(&mut self.is_after_dash) {
            return Ok(());
        }
        self.flush_comments(column)?;
        self.break_line(column)
    }

    fn break_line(&mut self, column: usize) -> Result<(), Error> {
        if std::mem::replace(&mut self.has_begun, true) { self.out.new_line(column) } else { Ok(()) }
    }

    fn flush_comments(&mut self, column: usize) -> Result<(), Error> {
        for (comment, has_own_line) in std::mem::take(&mut self.comments) {
            let body = comment
                .strip_prefix("//")
                .or(comment.strip_prefix('#'))
                .unwrap_or_else(|| &comment[2..comment.len() - 2]);
            // YAML 1.1 also ends a line at these.
            let lines = body.trim().split(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']);
            for (index, line) in lines.enumerate() {
                if has_own_line || index > 0 || !self.has_begun {
                    self.break_line(column)?;
                } else {
                    self.out.text.push(' ');
                }
                self.out.text.push_str(format!("# {}", line.trim()).trim_end());
            }
        }
        Ok(())
    }
}

fn scalar<'a>(token: &'a str, event: &Event) -> Cow<'a, str> {
    let json = match event.form {
        Form::Literal => literals::as_json(token).ok(),
        Form::Wrapped => strings::as_json(token, event.form, event.role).ok().filter(|json| !json.starts_with('"')),
        _ => None,
    };
    let Some(json) = json else {
        return match token.trim_start_matches('+') {
            "NaN" | "nan" => ".nan".into(),
            "Infinity" | "inf" => ".inf".into(),
            "-Infinity" | "-inf" => "-.inf".into(),
            _ => string(token, event).into(),
        };
    };
    match json.split_once(['e', 'E']) {
        // To YAML 1.1, an exponent needs a point before it and a sign.
        Some((digits, power)) if digits.ends_with(|c: char| c.is_ascii_digit()) => {
            let point = if digits.contains('.') { "" } else { ".0" };
            let sign = if power.starts_with(['+', '-']) { "" } else { "+" };
            format!("{digits}{point}{}{sign}{power}", &json[digits.len()..][..1]).into()
        }
        _ => json,
    }
}

fn string(token: &str, event: &Event) -> String {
    let points = strings::decode(token, event);
    let printable = |point: u32| {
        char::from_u32(point)
            .filter(|c| !c.is_control() && !matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}'))
    };
    if let Some(plain) =
        points.iter().map(|&point| printable(point)).collect::<Option<String>>().filter(|text| is_safe_bare(text))
    {
        return plain;
    }
    let mut quoted = String::from('"');
    for point in points {
        match (char::from_u32(point), printable(point)) {
            (Some(c @ ('"' | '\\')), _) => quoted.extend(['\\', c]),
            (Some(c @ ('\n' | '\r' | '\t')), _) => quoted.extend(c.escape_default()),
            (_, Some(c)) => quoted.push(c),
            (_, None) => quoted.push_str(&format!("\\u{point:04X}")),
        }
    }
    quoted + "\""
}

fn is_safe_bare(text: &str) -> bool {
    let is_keyword = ["y", "n", "yes", "no", "on", "off", "true", "false", "null"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word));
    let starts_well = match text.as_bytes() {
        [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'-', ..] => false,
        // Numbers come in many spellings, but none has any other character.
        [b'0'..=b'9', ..] => !text.chars().all(|c| c.is_ascii_hexdigit() || "xXoO_:.,+-".contains(c)),
        [b'.', b'/', ..] | [b'.', b'.', b'/', ..] => true,
        _ => text
            .starts_with(|c: char| c.is_alphabetic() || "_/$(^\\".contains(c) || (!c.is_ascii() && !c.is_whitespace())),
    };
    starts_well && !is_keyword && !text.ends_with([':', ' ']) && !text.contains(": ") && !text.contains(" #")
}
