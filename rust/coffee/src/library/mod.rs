//! The types that no file of the project defines: those of the settings, and the tables of browsers and Node.

mod tables;

use std::collections::HashMap;
use std::ptr;
use std::sync::OnceLock;

use serde_json::Value;

/// Built-in and custom types. Whatever is missing from one, or is of the wrong kind, is passed over.
#[derive(Debug, Default)]
pub struct Types {
    configured: Vec<Described>,
    by_name: HashMap<String, usize>,
}

#[derive(Debug, Default)]
pub struct Described {
    pub name: String,
    pub is_disabled: bool,
    pub parent: Option<&'static str>,
    /// The tags, events or contexts for which it takes the place of an ancestor.
    pub chosen_by: Vec<&'static str>,
    /// What a loop over it gives.
    pub item: Option<&'static str>,
    is_required: bool,
    /// A table's lines, which are read when they are first needed.
    lines: &'static str,
    entries: OnceLock<Entries>,
}

#[derive(Debug, Default)]
pub struct Entries {
    pub constructors: Vec<Entry>,
    pub statics: Vec<Entry>,
    pub instance: Vec<Entry>,
}

#[derive(Debug, Default)]
pub struct Entry {
    pub name: String,
    /// In place of its name.
    pub insertion: Option<String>,
    /// `None` for a property.
    pub arguments: Option<Vec<Argument>>,
    /// Of a property, or of what a method returns.
    pub type_name: Option<String>,
}

#[derive(Debug, Default)]
pub struct Argument {
    pub name: String,
    pub insertion: Option<String>,
    /// For a function: the types of its parameters, each of which may be empty.
    pub receives: Vec<&'static str>,
}

impl Types {
    /// Of two with one name, the first counts.
    pub fn new(described: &[Value]) -> Self {
        let mut types = Self::default();
        for new in described.iter().filter_map(Described::new) {
            types.by_name.entry(new.name.clone()).or_insert_with(|| {
                types.configured.push(new);
                types.configured.len() - 1
            });
        }
        types
    }

    /// Each is a list of types, or the text of a settings file that has one, and comments only on lines of their own.
    pub fn of_lists(lists: Vec<Value>) -> Self {
        let read = |text: &str| {
            let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            serde_json::from_str::<HashMap<String, Vec<Value>>>(&code).ok()?.into_values().next()
        };
        let lists = lists.into_iter().filter_map(|list| match list {
            Value::Array(types) => Some(types),
            other => read(other.as_str()?),
        });
        Self::new(&lists.flatten().collect::<Vec<_>>())
    }

    /// One of the settings.
    pub(crate) fn configured(&self, name: &str) -> Option<&Described> {
        self.by_name.get(name).map(|&number| &self.configured[number])
    }

    /// One of the settings, else of the tables.
    pub(crate) fn named(&self, name: &str) -> Option<&Described> {
        self.configured(name).or_else(|| tables::named(name))
    }

    pub(crate) fn all_configured(&self) -> impl Iterator<Item = &Described> {
        self.configured.iter().filter(|described| !described.is_disabled)
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Described> {
        self.all_configured().chain(tables::all().iter().filter(|table| self.configured(&table.name).is_none()))
    }

    /// A type, and those that it inherits from.
    pub(crate) fn ancestry<'a>(&'a self, of: &'a Described) -> impl Iterator<Item = &'a Described> {
        std::iter::successors(Some(of), |described| self.named(described.parent?))
    }

    /// The kind of element, event or context that a word such as `canvas` or `click` stands for.
    pub(crate) fn chosen<'a>(&'a self, base: &'a Described, word: &str) -> &'a Described {
        let fits = |table: &&'a Described| table.chosen_by.contains(&word) && self.ancestry(table).any(|it| it == base);
        tables::all().iter().find(fits).unwrap_or(base)
    }
}

impl Described {
    fn new(described: &Value) -> Option<Self> {
        let name = described["name"].as_str()?;
        let is_disabled = described["enabled"] == false;
        let entries = |key: &str| {
            let own_name = (key == "constructors").then_some(name);
            let all = list(&described[key]).iter().filter(|_| !is_disabled);
            all.filter_map(|entry| Entry::new(entry, own_name, !key.ends_with("properties"))).collect::<Vec<_>>()
        };
        let both =
            |side: &str| ["properties", "methods"].iter().flat_map(|kind| entries(&format!("{side}_{kind}"))).collect();
        let entries =
            Entries { constructors: entries("constructors"), statics: both("static"), instance: both("instance") };
        Some(Self { name: name.into(), is_disabled, entries: entries.into(), ..Self::default() })
    }

    pub fn entries(&self) -> &Entries {
        self.entries.get_or_init(|| tables::entries(&self.name, self.lines))
    }

    /// Whether code can name it. The others are required, or are only what something returns.
    pub fn is_global(&self) -> bool {
        if self.is_required {
            return false;
        }
        self.lines.is_empty() || !self.entries().constructors.is_empty() || !self.entries().statics.is_empty()
    }
}

impl PartialEq for Described {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self, other)
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self, other)
    }
}

impl Entry {
    fn new(described: &Value, own_name: Option<&str>, is_method: bool) -> Option<Self> {
        let text = |value: &Value| value.as_str().map(str::to_owned);
        let argument = |it: &Value| {
            Some(Argument { name: text(&it["name"])?, insertion: text(&it["insertion"]), receives: Vec::new() })
        };
        Some(Self {
            name: own_name.or(described["name"].as_str())?.into(),
            insertion: text(&described["insertion"]),
            arguments: is_method.then(|| list(&described["args"]).iter().filter_map(argument).collect()),
            type_name: text(&described["type"]),
        })
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}
