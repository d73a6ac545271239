//! JSONPath and XPath into a body. IndentX answers them, with every number spelled as it came.

use ferrite_indent::paths::{Document, PathError};
use ferrite_text::pattern;
use serde_json::Value;

/// A string without its quotes, and all else as JSON.
pub fn plain(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// The first match in JSON or XML, as a variable's value.
pub fn first(text: &str, path: &str) -> Result<Option<String>, String> {
    if text.trim_start().starts_with('<') {
        return Ok(xml(text, path)?.into_iter().next());
    }
    Ok(json(text, path)?.first().map(|&found| serde_json::from_str(found).unwrap_or_else(|_| found.to_owned())))
}

/// The JSON of each match.
pub fn json<'a>(text: &'a str, path: &str) -> Result<Vec<&'a str>, String> {
    if !text.trim_start().starts_with(['{', '[']) {
        return if path == "$" { Ok(vec![text.trim()]) } else { Err("the body is no JSON object or array".into()) };
    }
    matches(text, &standard(path))
}

/// An attribute gives its value, an element of only text gives that, and any other gives its content as it is written.
pub fn xml(text: &str, path: &str) -> Result<Vec<String>, String> {
    let content = |found: &str| {
        let inside = match pattern!(r#"(?s)\A<(?:[^>"']|"[^"]*"|'[^']*')*>(?:(.*)</[^<]*)?\z"#).captures(found) {
            Some(element) => element.get(1).map_or("", |it| it.as_str()),
            None => found.get(1..found.len().saturating_sub(1)).unwrap_or(found),
        };
        let section = inside.trim().strip_prefix("<![CDATA[").and_then(|it| it.strip_suffix("]]>"));
        let unescaped = || quick_xml::escape::unescape(inside).ok().filter(|_| !inside.contains('<'));
        section.map(Into::into).or_else(unescaped).unwrap_or(inside.into()).into_owned()
    };
    Ok(matches(text, path.trim_end_matches("/text()"))?.into_iter().map(content).collect())
}

fn matches<'a>(text: &'a str, path: &str) -> Result<Vec<&'a str>, String> {
    match Document::new(text, 0).and_then(|document| document.sources(path)) {
        Err(PathError::NoMatch) => Ok(Vec::new()),
        other => other.map_err(|error| error.to_string()),
    }
}

/// Other clients take more than RFC 9535 does: `.access-token`, `.0`, `.[0]` and `===`.
fn standard(path: &str) -> String {
    let bracketed = |found: &regex::Captures| {
        let descent = if found[0].starts_with("..") { ".." } else { "" };
        let Some(name) = found.name("name").map(|name| name.as_str()) else {
            return format!("{descent}{}", found["selector"].replace("===", "==").replace("!==", "!="));
        };
        let index = name.parse::<i32>().map(|index| format!("{index},")).unwrap_or_default();
        format!("{descent}[{index}{}]", Value::from(name))
    };
    let rooted = if path.starts_with(['$', '.', '[']) { path.to_owned() } else { format!("$.{path}") };
    let segment = pattern!(
        r#"\.{0,2}(?<selector>\[(?:[^\[\]'"]|'[^']*'|"[^"]*"|\[[^\[\]]*\])*\])|\.\.?(?<name>[^.\[\]*][^.\[\]]*)"#
    );
    segment.replace_all(&rooted, bracketed).into_owned()
}
