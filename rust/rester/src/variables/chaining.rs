//! What earlier requests have left for later ones.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrite_http::Headers;
use ferrite_text::pattern;
use serde_json::value::RawValue;

/// Each side's headers and body.
pub struct Exchange {
    pub request: (Headers, Arc<Vec<u8>>),
    pub response: (Headers, Arc<Vec<u8>>),
}

#[derive(Clone, Default)]
pub struct Memory {
    /// By file and name.
    named: HashMap<(Option<PathBuf>, String), Arc<Exchange>>,
    globals: HashMap<String, String>,
}

impl Memory {
    /// `None` if the name has nothing to do with earlier requests.
    pub fn value(&self, file: Option<&Path>, name: &str) -> Option<Result<String, String>> {
        let Some((request, side)) =
            [".response.", ".request."].iter().find_map(|side| name.find(side)).map(|at| name.split_at(at))
        else {
            return self.globals.get(name).cloned().map(Ok);
        };
        let Some(exchange) = self.named.get(&(file.map(Path::to_owned), request.to_owned())) else {
            return Some(Err(format!("needs the request named {request} to be sent first")));
        };
        Some(exchange.part(&side[1..]).ok_or_else(|| "matches nothing in that exchange".to_owned()))
    }

    /// Of a JetBrains script, only plain `client.global.set` calls take effect. It returns whether there was more.
    pub fn remember(&mut self, file: Option<&Path>, name: Option<&str>, script: &str, exchange: Exchange) -> bool {
        let mut has_more = false;
        if !script.is_empty() {
            let setter = pattern!(
                r#"client\.global\.set\(\s*["']([^"']+)["']\s*,\s*response\.(?:body([A-Za-z0-9_$.\[\]"'-]*)|headers\.valueOf\(["']([^"']+)["']\))\s*\);?"#
            );
            for found in setter.captures_iter(script) {
                let part = found.get(2).map_or_else(
                    || format!("response.headers.{}", &found[3]),
                    |it| format!("response.body.${}", it.as_str()),
                );
                self.globals.extend(exchange.part(&part).map(|value| (found[1].to_owned(), value)));
            }
            has_more = setter.replace_all(script, "").contains(char::is_alphanumeric);
        }
        self.named.extend(name.map(|name| ((file.map(Path::to_owned), name.to_owned()), Arc::new(exchange))));
        has_more
    }
}

impl Exchange {
    /// `response.headers.Name`, `response.body.*` or `response.body.$.path`; or the same of the request.
    fn part(&self, path: &str) -> Option<String> {
        let (side, path) = path.split_once('.')?;
        let (headers, body) = if side == "request" { &self.request } else { &self.response };
        match path.split_once('.').unwrap_or((path, "*")) {
            ("headers", name) => headers.get(name).map(str::to_owned),
            ("body", "*") => Some(ferrite_text::decode(body).into_owned()),
            ("body", path) => json_at(&ferrite_text::decode(body), path.trim_start_matches('$')),
            _ => None,
        }
    }
}

/// Follows `.key`, `['key']` and `[0]`. A string loses its quotes, and all else keeps its text.
fn json_at(json: &str, mut path: &str) -> Option<String> {
    let mut value: &RawValue = serde_json::from_str(json).ok()?;
    while !path.is_empty() {
        path = path.strip_prefix('.').unwrap_or(path);
        let (key, rest) = match path.strip_prefix('[') {
            Some(inside) => inside.split_once(']').map(|(key, rest)| (key.trim_matches(['\'', '"']), rest))?,
            None => path.split_at(path.find(['.', '[']).unwrap_or(path.len())),
        };
        value = match (serde_json::from_str::<Vec<&RawValue>>(value.get()), key.parse::<isize>()) {
            (Ok(items), Ok(index)) => {
                items.get(if index < 0 { items.len().checked_add_signed(index)? } else { index.unsigned_abs() })?
            }
            _ => serde_json::from_str::<HashMap<String, &RawValue>>(value.get()).ok()?.remove(key)?,
        };
        path = rest;
    }
    Some(serde_json::from_str(value.get()).unwrap_or_else(|_| value.get().to_owned()))
}
