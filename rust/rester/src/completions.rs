//! What may be typed in a request file.

use std::collections::HashSet;

use ferrite_text::{Points, pattern};
use ferrite_workspace::lock;

use crate::blocks;
use crate::layout::{Layout, prompts};
use crate::variables::{Variables, dynamic};

const METHODS: &str = "GET POST PUT PATCH DELETE HEAD OPTIONS GRAPHQL";
const DIRECTIVES: &str = "name prompt note timeout no-redirect no-cookie-jar no-log no-auto-encoding";
const HEADERS: &str = "Accept Accept-Encoding Accept-Language Authorization Cache-Control Content-Disposition \
    Content-Encoding Content-Type Cookie Host Idempotency-Key If-Match If-Modified-Since If-None-Match Origin Prefer \
    Range Referer User-Agent X-Api-Key X-Request-Id X-Requested-With";
const MEDIA_TYPES: &str = "application/json application/x-www-form-urlencoded application/xml application/x-ndjson \
    application/octet-stream application/merge-patch+json multipart/form-data text/csv text/event-stream text/html text/plain";
const SCHEMES: &str = "Basic Bearer Digest AWS";

/// One row of the list. It never shows a value, which may be a secret.
#[derive(Debug, PartialEq, Eq)]
pub struct Suggestion {
    /// What the row says.
    pub trigger: String,
    /// What kind of thing it is, or where it is defined.
    pub annotation: &'static str,
    /// What takes the place of the word at the caret.
    pub text: String,
}

pub fn at(point: usize, variables: &Variables) -> Vec<Suggestion> {
    let document = &variables.source.document;
    let before = &document[..Points::new(document).offset_of(point)];
    let (above, line) = before.split_at(before.rfind('\n').map_or(0, |at| at + 1));
    if let Some(found) = pattern!(r"\{\{\s*%?([^{}\s]*)\z").captures(line) {
        return fitted(names(variables), &found[1]);
    } else if let Some(found) = pattern!(r"\A\s*(?:#|//)\s*@([\w-]*)\z").captures(line) {
        return fitted(listed(DIRECTIVES, "directive", ""), &found[1]);
    }
    let block = &above[above.rfind("\n###").map_or(0, |at| at + 1)..];
    let request = blocks::after_preamble(block);
    let is_among_headers = !request.is_empty()
        && !crate::shell::starts_with_curl(request)
        && !request.lines().any(|it| it.trim().is_empty() || it.starts_with(['>', '<']));
    let typed = line.trim_start();
    let is_word = typed.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    match typed.split_once(':').map(|(name, value)| (name.to_lowercase(), value.trim_start())) {
        None if is_word && request.is_empty() => fitted(listed(METHODS, "method", " "), typed),
        None if is_word && is_among_headers => fitted(listed(HEADERS, "header", ": "), typed),
        Some((name, value)) if is_among_headers && !value.contains(' ') => match &*name {
            "accept" | "content-type" => fitted(listed(MEDIA_TYPES, "type", ""), value),
            "authorization" => fitted(listed(SCHEMES, "scheme", " "), value),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

fn listed(words: &str, annotation: &'static str, after: &str) -> Vec<Suggestion> {
    words
        .split_whitespace()
        .map(|it| Suggestion { trigger: it.into(), annotation, text: format!("{it}{after}") })
        .collect()
}

/// In the order in which they count.
fn names(variables: &Variables) -> Vec<Suggestion> {
    let document = &variables.source.document;
    let mut seen = HashSet::new();
    let mut found = Vec::new();
    let mut add = |annotation: &'static str, mut names: Vec<String>| {
        names.sort();
        names.retain(|name| seen.insert(name.clone()));
        found.extend(names.into_iter().map(|name| Suggestion { trigger: name.clone(), annotation, text: name }));
    };
    add("prompt", prompts(document).into_iter().map(|it| it.name).collect());
    add("file", variables.defined.keys().map(|&it| it.to_owned()).collect());
    if let Ok(it) = variables.environment() {
        add("environment", it.chosen.keys().chain(it.shared.keys()).chain(it.fallback.keys()).cloned().collect());
    }
    let setters = pattern!(r#"\.(?:global|variables)\.set\(\s*["']([\w.-]+)"#).captures_iter(document);
    add("script", setters.map(|it| it[1].to_owned()).chain(lock(variables.memory).globals.keys().cloned()).collect());
    add(".env", variables.dotenv().map(|it| it.values.keys().cloned().collect()).unwrap_or_default());
    let requests = blocks::blocks(document).into_iter().filter_map(|block| Layout::of(&document[block.range]).name);
    let parts = |name: &str| [format!("{name}.response.body.$."), format!("{name}.response.headers.")];
    add("request", requests.filter(|name| !name.contains(' ')).flat_map(parts).collect());
    add("dynamic", dynamic::NAMES.iter().chain(&["$processEnv ", "$dotenv "]).map(|&it| it.to_owned()).collect());
    found
}

/// The editor replaces only the last word of what is typed, so what comes before that is left out of the text.
fn fitted(all: Vec<Suggestion>, typed: &str) -> Vec<Suggestion> {
    let kept = typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
    let fit = |suggestion: Suggestion| {
        let (start, rest) = suggestion.text.split_at_checked(kept.len())?;
        let text = rest.to_owned();
        (start.eq_ignore_ascii_case(kept) && !text.is_empty()).then_some(Suggestion { text, ..suggestion })
    };
    all.into_iter().filter_map(fit).collect()
}
