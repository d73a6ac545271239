//! What a file or a library defines and imports. This is what the index keeps.

mod keyword;
mod parse;

use std::ops::Range;
use std::sync::OnceLock;

pub use keyword::{Argument, ArgumentKind, Details, Keyword, Source};

use crate::syntax::calls::Spread;
use crate::syntax::names::{Key, are_same};
use crate::syntax::vocabulary::Word;

/// One file's, or one library's. Offsets are bytes.
#[derive(Debug, Default)]
pub struct Data {
    /// Its own, in order, as are the others.
    pub keywords: Vec<Keyword>,
    pub(crate) imports: Vec<Import>,
    /// Those of its Variables sections, and those that its steps share.
    pub(crate) variables: Vec<Variable>,
    pub(crate) tests: Vec<Test>,
    pub(crate) search_orders: Vec<SearchOrder>,
    lookup: OnceLock<Lookup>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ImportKind {
    Library,
    Resource,
    Variables,
}

#[derive(Clone, Debug)]
pub struct Import {
    pub kind: ImportKind,
    pub name: Box<str>,
    pub at: u32,
    pub arguments: Box<[Box<str>]>,
    pub alias: Option<Box<str>>,
    /// It is a step, such as `Import Resource`.
    pub is_late: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Variable {
    /// Without its sigil and braces.
    pub name: Box<str>,
    /// In Robot data, the offset of its name. In another file, its line from 1, or 0 if that is not known.
    pub at: u32,
    pub value: Value,
    /// If a step sets it.
    pub spread: Option<Spread>,
}

/// As Robot data would have it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Value {
    #[default]
    Unknown,
    /// Python knows it, but it may be a secret, and so it was not in the cache.
    Withheld,
    Text(Box<str>),
    /// A dictionary's, or a list's by their numbers.
    Items(Box<[Item]>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub key: Box<str>,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub struct Test {
    pub name: Box<str>,
    pub at: u32,
}

/// One `Set Library Search Order`.
#[derive(Clone, Debug)]
pub struct SearchOrder {
    pub at: u32,
    pub names: Box<[Box<str>]>,
}

/// One thing that a file declares, to compare with another parser's.
#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    /// `import`, `keyword` or `variable`.
    pub kind: &'static str,
    /// Without a variable's sigil and braces.
    pub name: String,
    /// Without decoration.
    pub arguments: Vec<String>,
}

/// Places in the lists, sorted by key.
#[derive(Debug)]
struct Lookup {
    keywords: Vec<(Key, u32)>,
    embedded: Vec<u32>,
    variables: Vec<(Key, u32)>,
}

impl ImportKind {
    pub fn of(setting: Word) -> Option<Self> {
        match setting {
            Word::Library => Some(Self::Library),
            Word::Resource => Some(Self::Resource),
            Word::VariableFile => Some(Self::Variables),
            _ => None,
        }
    }
}

impl Import {
    pub fn range(&self) -> Range<usize> {
        self.at as usize..self.at as usize + self.name.len()
    }
}

impl Value {
    /// For a text that is not from Robot data.
    pub fn literal(text: &str) -> Self {
        Self::Text(text.replace('\\', r"\\").replace('{', r"\{").into())
    }

    pub fn item(&self, key: &str) -> Option<&Self> {
        let Self::Items(items) = self else { return None };
        items.iter().rfind(|item| *item.key == *key).map(|item| &item.value)
    }

    pub fn list(values: impl IntoIterator<Item = Self>) -> Self {
        Self::Items(values.into_iter().zip(0..).map(|(value, at)| Item { key: at.to_string().into(), value }).collect())
    }
}

impl Data {
    pub(crate) fn of(keywords: Vec<Keyword>, variables: Vec<Variable>) -> Self {
        Self { keywords, variables, ..Self::default() }
    }

    /// What its sections declare.
    pub fn outline(&self) -> Vec<Entry> {
        fn entry(kind: &'static str, name: &str, arguments: &[impl ToString]) -> Entry {
            Entry { kind, name: name.into(), arguments: arguments.iter().map(ToString::to_string).collect() }
        }
        let imports = self.imports.iter().filter(|it| !it.is_late).map(|it| entry("import", &it.name, &it.arguments));
        let keywords = self.keywords.iter().map(|it| entry("keyword", &it.name, &it.arguments));
        let declared = self.variables.iter().filter(|it| it.spread.is_none());
        imports.chain(keywords).chain(declared.map(|it| entry("variable", &it.name, &[""; 0]))).collect()
    }

    /// The places of the keywords that a call fits. `key` is the call's.
    pub(crate) fn keywords_fitting(&self, call: &str, key: Key) -> impl Iterator<Item = usize> {
        let lookup = self.lookup();
        let candidates = with_key(&lookup.keywords, key).chain(lookup.embedded.iter().map(|&place| place as usize));
        candidates.filter(move |&place| self.keywords[place].fits(call))
    }

    /// `key` is the name's.
    pub(crate) fn variables_named(&self, name: &str, key: Key) -> impl Iterator<Item = &Variable> {
        let candidates = with_key(&self.lookup().variables, key).map(|place| &self.variables[place]);
        candidates.filter(move |variable| are_same(&variable.name, name))
    }

    /// As it would be if one keyword had another name.
    pub(crate) fn with_keyword_renamed(&self, place: usize, new: &str) -> Self {
        let renamed = |(at, old): (usize, &Keyword)| old.named(if at == place { new } else { &old.name });
        Self {
            keywords: self.keywords.iter().enumerate().map(renamed).collect(),
            imports: self.imports.clone(),
            variables: self.variables.clone(),
            tests: self.tests.clone(),
            search_orders: self.search_orders.clone(),
            lookup: OnceLock::new(),
        }
    }

    fn lookup(&self) -> &Lookup {
        self.lookup.get_or_init(|| {
            let (mut keywords, mut embedded) = (Vec::new(), Vec::new());
            for (keyword, place) in self.keywords.iter().zip(0..) {
                match keyword.embedded() {
                    Some(_) => embedded.push(place),
                    None => keywords.push((Key::of(&keyword.name), place)),
                }
            }
            let mut variables: Vec<_> = self.variables.iter().map(|it| Key::of(&it.name)).zip(0..).collect();
            keywords.sort_unstable();
            variables.sort_unstable();
            Lookup { keywords, embedded, variables }
        })
    }
}

fn with_key(sorted: &[(Key, u32)], key: Key) -> impl Iterator<Item = usize> {
    let from = sorted.partition_point(|&(other, _)| other < key);
    sorted[from..].iter().take_while(move |&&(other, _)| other == key).map(|&(_, place)| place as usize)
}
