//! The types that settings describe.

use ferrite_text::escape;
use serde_json::Value;

/// Built-in and custom types. Whatever is missing from one, or is of the wrong kind, is passed over.
#[derive(Debug, Default)]
pub struct Types(Vec<Type>);

#[derive(Debug)]
pub struct Type {
    pub name: String,
    pub is_enabled: bool,
    pub constructors: Vec<Entry>,
    pub statics: Vec<Entry>,
    pub instance: Vec<Entry>,
}

#[derive(Debug)]
pub struct Entry {
    pub name: String,
    /// The arguments' names. `None` for a property.
    pub arguments: Option<String>,
    pub snippet: String,
    /// Of a property, or of what a method returns.
    pub type_name: Option<String>,
}

impl Types {
    /// Of two with one name, the first counts.
    pub fn new(described: &[Value]) -> Self {
        Self(described.iter().filter_map(Type::new).collect())
    }

    pub(crate) fn named(&self, name: &str) -> Option<&Type> {
        self.0.iter().find(|it| it.name == name)
    }

    pub(crate) fn enabled(&self) -> impl Iterator<Item = &Type> {
        self.0
            .iter()
            .filter(|it| self.named(&it.name).is_some_and(|first| first.is_enabled && std::ptr::eq(first, *it)))
    }
}

impl Type {
    fn new(described: &Value) -> Option<Self> {
        let (name, is_enabled) = (described["name"].as_str()?, described["enabled"] != false);
        let entries = |key: &str| {
            let own_name = (key == "constructors").then_some(name);
            let all = list(&described[key]).iter().filter(|_| is_enabled);
            all.filter_map(|entry| Entry::new(entry, own_name, !key.ends_with("properties"))).collect::<Vec<_>>()
        };
        let both =
            |side: &str| ["properties", "methods"].iter().flat_map(|kind| entries(&format!("{side}_{kind}"))).collect();
        Some(Self {
            name: name.into(),
            is_enabled,
            constructors: entries("constructors"),
            statics: both("static"),
            instance: both("instance"),
        })
    }

    pub fn side(&self, is_static: bool) -> &[Entry] {
        if is_static { &self.statics } else { &self.instance }
    }
}

impl Entry {
    fn new(described: &Value, own_name: Option<&str>, is_method: bool) -> Option<Self> {
        let name = own_name.or(described["name"].as_str())?;
        let arguments: Vec<_> = list(&described["args"])
            .iter()
            .filter_map(|it| Some((it["name"].as_str()?, it["insertion"].as_str())))
            .collect();
        let fields = escape::snippet_fields(arguments.iter().map(|(name, insertion)| insertion.unwrap_or(name)));
        let call = match arguments[..] {
            _ if !is_method => String::new(),
            [(_, Some(only))] if only.contains("->") || only.contains("=>") => format!(" {fields}"),
            _ => format!("({fields})"),
        };
        Some(Self {
            name: name.into(),
            arguments: is_method.then(|| arguments.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ")),
            snippet: escape::snippet(described["insertion"].as_str().unwrap_or(name)) + &call,
            type_name: described["type"].as_str().map(str::to_owned),
        })
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}
