//! A request in HTTP's own form.

use ferrite_http::Headers;

use super::Draft;
use super::body::Body;
use crate::files::Files;
use crate::layout::{Layout, without_version};
use crate::variables::Variables;
use crate::{Error, FormMarks, pairs};

/// Other clients' words, which would otherwise go out as methods.
const NOT_HTTP: [&str; 9] = ["AMQP", "EVENTSOURCE", "GRPC", "IMPORT", "MQTT", "RUN", "SSE", "WEBSOCKET", "WS"];
const REQUEST_TYPE: &str = "X-Request-Type";

pub struct Line<'a> {
    pub method: String,
    pub url: &'a str,
}

impl<'a> Line<'a> {
    pub fn of(line: &'a str) -> Self {
        let line = without_version(line);
        match line.split_once([' ', '\t']) {
            Some((method, url)) if !method.contains(['/', ':', '.', '{']) => {
                Self { method: method.to_uppercase(), url: url.trim_start() }
            }
            _ => Self { method: "GET".into(), url: line },
        }
    }
}

/// `marks` are there if forms are to be encoded. `defaults` may hold the body's type.
pub(super) fn read(
    layout: &Layout,
    defaults: &Headers,
    marks: Option<&FormMarks>,
    is_unencoded: bool,
    variables: &Variables,
    files: &mut Files,
) -> Result<Draft, Error> {
    let line = layout.line.ok_or(Error::NoRequest)?;
    if ferrite_text::pattern!(r"\|\s*curl\s").is_match(line) {
        return Err(Error::malformed("this pipes another command into curl, which only a shell can run"));
    }
    let line = variables.fill(line)?;
    let Line { mut method, url } = Line::of(&line);
    if NOT_HTTP.contains(&&*method) {
        return Err(Error::Malformed(format!("{method} is not supported: it is no HTTP request")));
    }
    let url = continued(url, &layout.continuations, is_unencoded, variables)?;
    let mut headers = Headers::default();
    for line in &layout.headers {
        let line = variables.fill(line)?;
        let (name, value) = line.split_once(':').ok_or_else(|| {
            let start = line.split_whitespace().next().unwrap_or_default();
            Error::Malformed(format!(
                "the line starting {start:?} is no header; a blank line must come before the body"
            ))
        })?;
        headers.add(name.trim(), value.trim_matches([' ', '\t']));
    }
    let is_graphql =
        method == "GRAPHQL" || headers.get(REQUEST_TYPE).is_some_and(|it| it.eq_ignore_ascii_case("GraphQL"));
    let body = if is_graphql {
        headers.remove(REQUEST_TYPE);
        if !headers.media_type().ends_with("json") {
            headers.remove("Content-Type");
            headers.add("Content-Type", "application/json");
        }
        method = if method == "GRAPHQL" { "POST".into() } else { method };
        Body::of_graphql(layout.body, variables, files)?
    } else {
        let all = Headers([&headers.0[..], &defaults.0].concat());
        Body::of(layout.body, &all, marks.filter(|_| !is_unencoded), variables, files)?
    };
    Ok(Draft { method, url, headers, body, ..Draft::default() })
}

fn continued(url: &str, lines: &[&str], is_unencoded: bool, variables: &Variables) -> Result<String, Error> {
    let mut url = if lines.is_empty() { url } else { url.split('#').next().unwrap_or(url) }.to_owned();
    let mut has_query = url.contains('?');
    for line in lines {
        let more = match line.strip_prefix(['?', '&']) {
            None => variables.fill(line)?,
            Some(pair) => {
                let joint = match has_query {
                    false => "?",
                    true if url.ends_with(['?', '&']) => "",
                    true => "&",
                };
                let pair = if is_unencoded {
                    variables.fill(pair.trim())
                } else {
                    pairs::line(pair, &|it| variables.fill(it))
                };
                format!("{joint}{}", pair?)
            }
        };
        has_query |= more.contains('?');
        url += &more;
    }
    Ok(url)
}
