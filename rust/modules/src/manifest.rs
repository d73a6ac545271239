//! What a `package.json` says about imports.
//!
//! The resolver follows one set of conditions, to files that exist. A package that is being written has not been built,
//! and its conditions are its tools' secret, so this gives every file that an import may mean.

use std::fmt;

use serde::de::{IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// Those that a bundler on no particular platform sets. Others are tried after them, unless they speak of sources.
const USUAL_CONDITIONS: [&str; 6] = ["types", "import", "module", "require", "node", "default"];

/// A field of the wrong type counts as missing.
#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Manifest {
    name: Entry,
    exports: Entry,
    imports: Entry,
    source: Entry,
    module: Entry,
    main: Entry,
    types: Entry,
    workspaces: Option<IgnoredAny>,
    dependencies: Entry,
    dev_dependencies: Entry,
    peer_dependencies: Entry,
    optional_dependencies: Entry,
}

/// JSON whose keys keep their order.
#[derive(Debug, Default)]
enum Entry {
    #[default]
    Nothing,
    Text(String),
    List(Vec<Entry>),
    Keyed(Vec<(String, Entry)>),
}

impl Manifest {
    /// `None` if it is no JSON object.
    pub fn parse(text: &str) -> Option<Self> {
        serde_json::from_str(text).ok()
    }

    /// What others import it as.
    pub fn name(&self) -> Option<&str> {
        self.name.text()
    }

    pub(crate) fn has_workspaces(&self) -> bool {
        self.workspaces.is_some()
    }

    pub(crate) fn has_exports(&self) -> bool {
        !matches!(self.exports, Entry::Nothing)
    }

    /// The version or the place that it asks for.
    pub(crate) fn dependency(&self, package: &str) -> Option<&str> {
        let lists = [&self.dependencies, &self.dev_dependencies, &self.peer_dependencies, &self.optional_dependencies];
        lists.into_iter().flat_map(Entry::pairs).find(|(name, _)| name == package)?.1.text()
    }

    /// The paths for what follows the package's name in an import: nothing, or `/part`. The likeliest is first.
    pub(crate) fn exported(&self, rest: &str) -> Vec<String> {
        let mut paths = Vec::new();
        if self.exports.pairs().iter().any(|(key, _)| key.starts_with('.')) {
            paths = self.exports.matching(&format!(".{rest}"));
        } else if rest.is_empty() {
            self.exports.collect("", &mut paths);
        }
        if rest.is_empty() {
            let fields = [&self.source, &self.main, &self.module, &self.types];
            paths.extend(fields.into_iter().filter_map(Entry::text).map(str::to_owned));
        }
        paths.push(if rest.is_empty() { "./index".into() } else { format!(".{rest}") });
        paths
    }

    /// What an import that starts with `#` stands for: paths, or other imports.
    pub(crate) fn imported(&self, import: &str) -> Vec<String> {
        self.imports.matching(import)
    }

    /// The imports that it spells out in full.
    pub(crate) fn fixed_names(&self) -> Vec<String> {
        let own = self.imports.pairs().iter().map(|(key, _)| key.clone());
        let parts = self.exports.pairs().iter().filter_map(|(key, _)| key.strip_prefix('.')).chain([""]);
        let public = parts.filter_map(|part| Some(format!("{}{part}", self.name()?)));
        own.chain(public).filter(|name| !name.contains('*')).collect()
    }
}

impl Entry {
    fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    fn pairs(&self) -> &[(String, Self)] {
        if let Self::Keyed(pairs) = self { pairs } else { &[] }
    }

    /// The targets of the key that fits most closely.
    fn matching(&self, wanted: &str) -> Vec<String> {
        let fitting = self.pairs().iter().filter_map(|(key, entry)| Some((star_in(key, wanted)?, entry)));
        let mut paths = Vec::new();
        if let Some((star, entry)) = fitting.min_by_key(|(star, _)| star.len()) {
            entry.collect(star, &mut paths);
        }
        paths
    }

    fn collect(&self, star: &str, paths: &mut Vec<String>) {
        match self {
            Self::Nothing => {}
            Self::Text(path) => paths.push(path.replace('*', star)),
            Self::List(entries) => entries.iter().for_each(|entry| entry.collect(star, paths)),
            Self::Keyed(pairs) => {
                let mut ordered: Vec<_> = pairs.iter().collect();
                ordered.sort_by_key(|(key, _)| (!key.contains("source"), !USUAL_CONDITIONS.contains(&key.as_str())));
                ordered.into_iter().for_each(|(_, entry)| entry.collect(star, paths));
            }
        }
    }
}

/// What the `*` of a pattern stands for in a text that fits it.
pub(crate) fn star_in<'a>(pattern: &str, text: &'a str) -> Option<&'a str> {
    match pattern.split_once('*') {
        Some((start, end)) => text.strip_prefix(start)?.strip_suffix(end),
        None => (pattern == text).then_some(""),
    }
}

impl<'de> Deserialize<'de> for Entry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(EntryVisitor)
    }
}

struct EntryVisitor;

impl<'de> Visitor<'de> for EntryVisitor {
    type Value = Entry;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("any JSON")
    }

    fn visit_str<E>(self, text: &str) -> Result<Entry, E> {
        Ok(Entry::Text(text.into()))
    }

    fn visit_unit<E>(self) -> Result<Entry, E> {
        Ok(Entry::Nothing)
    }

    fn visit_bool<E>(self, _: bool) -> Result<Entry, E> {
        Ok(Entry::Nothing)
    }

    fn visit_u64<E>(self, _: u64) -> Result<Entry, E> {
        Ok(Entry::Nothing)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Entry, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect::<Result<_, _>>().map(Entry::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut pairs: A) -> Result<Entry, A::Error> {
        std::iter::from_fn(|| pairs.next_entry().transpose()).collect::<Result<_, _>>().map(Entry::Keyed)
    }
}
