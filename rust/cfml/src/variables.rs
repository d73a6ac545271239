//! The variables and keys that may be typed at the caret.

use foldhash::HashSet;

use crate::Session;
use crate::bindings::{Binding, Source};
use crate::infer::{has_scope, unscoped};

pub const SCOPES: [&str; 17] = [
    "application",
    "arguments",
    "attributes",
    "caller",
    "cgi",
    "client",
    "cookie",
    "form",
    "local",
    "request",
    "server",
    "session",
    "static",
    "this",
    "thread",
    "url",
    "variables",
];

impl Session<'_> {
    /// What may follow `owner` and a dot, or with an empty one, stand alone. Each comes with what to call it.
    pub(crate) fn variables_under(&self, owner: &str) -> Vec<(&str, &'static str)> {
        let (function, owner) = (self.outline.function_at(self.offset), owner.to_lowercase());
        let here = function.map(|it| it.at);
        let parameters = function.iter().flat_map(|it| &it.parameters).map(|it| (&*it.name, "argument"));
        let mut all: Vec<_> = parameters.filter(|_| owner.is_empty()).collect();
        let locals: HashSet<_> =
            self.bindings().iter().filter(|it| it.is_local).map(|it| (it.home, root(it))).collect();
        let lead = if matches!(&*owner, "" | "local" | "variables") { String::new() } else { format!("{owner}.") };
        for binding in self.bindings().iter().filter(|it| !(it.at..=it.at + it.written.len()).contains(&self.offset)) {
            let is_local = binding.home.is_some()
                && !has_scope(binding.written, "variables.")
                && locals.contains(&(binding.home, root(binding)));
            let is_seen = match &*owner {
                "variables" => !is_local,
                "local" => is_local && binding.home == here,
                _ => !is_local || binding.home == here,
            };
            let (name, lead) = (without_own_scope(binding.written), without_own_scope(&lead));
            if is_seen && has_scope(name, lead) {
                let label = if !lead.is_empty() {
                    "key"
                } else if is_local {
                    "local"
                } else {
                    "variable"
                };
                all.extend(name[lead.len()..].split('.').next().map(|it| (it, label)));
            } else if is_seen && lead.strip_suffix('.').is_some_and(|it| it.eq_ignore_ascii_case(name)) {
                all.extend(self.keys_of(binding).into_iter().map(|it| (it, "key")));
            }
        }
        if matches!(&*owner, "" | "variables") {
            all.extend(self.outline.properties.iter().map(|it| (&*it.name, "property")));
        }
        all.retain(|(name, _)| !lead.is_empty() || !SCOPES.iter().any(|it| it.eq_ignore_ascii_case(name)));
        all.extend(SCOPES.iter().filter(|_| owner.is_empty()).map(|it| (*it, "scope")));
        let mut seen = HashSet::default();
        all.retain(|(name, _)| !name.is_empty() && seen.insert(name.to_lowercase()));
        all
    }

    /// Of a struct that is written out.
    fn keys_of(&self, binding: &Binding) -> Vec<&str> {
        let (tokens, Source::Value(open)) = (&self.tokens, binding.source) else { return Vec::new() };
        let Some(close) = tokens.partner(open).filter(|_| tokens[open].is_any(&["{", "["])) else { return Vec::new() };
        let keys =
            tokens.items(open, close).into_iter().map(|it| it.start).filter(|it| tokens[it + 1].is_any(&[":", "="]));
        let names = keys.map(|it| tokens[it].string().unwrap_or(tokens[it].text));
        names.filter(|name| name.chars().all(|it| it.is_alphanumeric() || "_$".contains(it))).collect()
    }
}

/// In lower case, without a scope or keys.
fn root(binding: &Binding) -> String {
    unscoped(binding.written).split('.').next().unwrap_or_default().to_lowercase()
}

/// Without a scope that may be left out.
fn without_own_scope(name: &str) -> &str {
    if has_scope(name, "this.") { name } else { unscoped(name) }
}
