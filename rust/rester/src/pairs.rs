//! The keys and values of query lines and forms.

use ferrite_http::sendable;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::{Error, FormMarks};

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// Fills in variables.
pub type Fill<'a> = &'a dyn Fn(&str) -> Result<String, Error>;

/// Plain text, as one key or value.
pub fn encode(text: &str) -> String {
    utf8_percent_encode(text, RESERVED).to_string()
}

/// `key = value`, `key: value` or `key`.
pub fn line(text: &str, fill: Fill) -> Result<String, Error> {
    let (text, end) = text.trim().strip_suffix('&').map_or((text.trim(), ""), |it| (it.trim_end(), "&"));
    if is_joined(text) {
        return Ok(sendable(&fill(text)?) + end);
    }
    match split(text) {
        Some((key, value)) => Ok(format!("{}={}{end}", encode(&fill(key)?), encode(&fill(value)?))),
        None if text.starts_with("{{") => Ok(sendable(&fill(text)?) + end),
        None => Ok(encode(&fill(text)?) + end),
    }
}

/// One pair on each line. A value between the marks keeps its spaces and line breaks.
pub fn form(body: &str, FormMarks { start, end }: &FormMarks, fill: Fill) -> Result<String, Error> {
    let (mut pairs, mut rest) = (Vec::new(), body.trim());
    // VS Code's client starts the further lines with `&`, and takes them as they are.
    if rest.contains('\n') && rest.lines().skip(1).all(|line| line.trim_start().starts_with('&')) {
        return Ok(sendable(&fill(&rest.lines().map(str::trim).collect::<String>())?));
    }
    let is_alone = !rest.contains('\n');
    while !rest.is_empty() {
        let (text, mut after) = rest.split_once('\n').unwrap_or((rest, ""));
        match split(text) {
            Some((key, value)) if !start.is_empty() && value.starts_with(start) => {
                let inside = &rest[value.as_ptr().addr() - rest.as_ptr().addr() + start.len()..];
                let unclosed = || Error::Malformed(format!("the form field {key:?} is not closed by {end}"));
                let (value, beyond) = inside.split_once(end.as_str()).ok_or_else(unclosed)?;
                pairs.push(format!("{}={}", encode(&fill(key)?), encode(&fill(value)?)));
                after = beyond;
            }
            Some((key, value)) if !is_alone && is_joined(text.trim()) => {
                pairs.push(format!("{}={}", encode(&fill(key)?), encode(&fill(value)?)))
            }
            _ => pairs.push(line(text, fill)?.trim_end_matches('&').to_owned()),
        }
        rest = after.trim_start();
    }
    Ok(pairs.join("&"))
}

/// At `=`, unless a colon and a space come first, or there is none.
fn split(text: &str) -> Option<(&str, &str)> {
    let equals = text.find('=');
    let at =
        text.find(": ").filter(|&colon| equals.is_none_or(|it| colon < it)).or(equals).or_else(|| text.find(':'))?;
    Some((text[..at].trim(), text[at + 1..].trim()))
}

/// `a=1&b=2` is several pairs already, as other clients write them.
fn is_joined(text: &str) -> bool {
    let is_pair =
        |pair: &str| pair.split_once('=').is_some_and(|(key, _)| !key.is_empty() && !key.contains([' ', ':']));
    text.contains('&') && !text.contains('?') && text.split('&').all(is_pair)
}
