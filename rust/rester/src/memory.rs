//! What a project's earlier requests have left for later ones.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrite_http::Headers;
use serde_json::Value;

use crate::query;

pub struct Exchange {
    pub request: Message,
    pub response: Message,
}

pub struct Message {
    pub headers: Headers,
    pub body: Arc<Vec<u8>>,
}

#[derive(Default)]
pub struct Memory {
    /// By file, then by name.
    pub named: HashMap<Option<PathBuf>, BTreeMap<String, Arc<Exchange>>>,
    /// What scripts have set.
    pub globals: BTreeMap<String, Value>,
    /// What scripts have asked to be added to every request.
    pub headers: Headers,
}

/// `login.response.body.$.token`, in its parts.
pub struct Reference<'a> {
    pub request: &'a str,
    is_of_response: bool,
    part: &'a str,
}

impl<'a> Reference<'a> {
    pub fn parse(name: &'a str) -> Option<Self> {
        let split = |mark: &str| {
            let (request, part) = name.split_once(mark)?;
            Some(Self { request, is_of_response: mark == ".response.", part })
        };
        [".response.", ".request."].into_iter().filter_map(split).min_by_key(|it| it.request.len())
    }
}

impl Memory {
    pub fn exchange(&self, file: Option<&Path>, name: &str) -> Option<Arc<Exchange>> {
        self.named.get(&file.map(Path::to_owned))?.get(name).cloned()
    }
}

impl Exchange {
    /// `headers.Name`, `body.*`, or `body.` and a JSONPath or an XPath.
    pub fn value(&self, reference: &Reference) -> Result<Option<String>, String> {
        let Message { headers, body } = if reference.is_of_response { &self.response } else { &self.request };
        match reference.part.split_once('.').unwrap_or((reference.part, "*")) {
            ("headers", name) => Ok(headers.get(name).map(str::to_owned)),
            ("body", "*") => Ok(Some(ferrite_text::decode(body).into_owned())),
            ("body", path) => query::first(&ferrite_text::decode(body), path),
            _ => Ok(None),
        }
    }
}
