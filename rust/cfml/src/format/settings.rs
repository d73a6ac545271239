//! The package's own settings for the formatter.

use foldhash::HashMap;
use serde_json::Value;

use super::Format;
use super::gap::Gap;

const MOST_TAB_SIZE: usize = 16;

pub struct Settings {
    /// By what stands before a key's first dot, then by the rest.
    values: HashMap<String, HashMap<String, Value>>,
    pub tab_size: usize,
    pub uses_tabs: bool,
}

impl Settings {
    pub fn new(format: &Format) -> Self {
        let mut settings = Self { values: HashMap::default(), tab_size: format.tab_size, uses_tabs: format.uses_tabs };
        for (key, value) in format.defaults.clone().into_iter().chain(format.overrides.clone()) {
            let (group, rest) = key.split_once('.').unwrap_or(("", &key));
            settings.values.entry(group.to_owned()).or_default().insert(rest.to_owned(), value);
        }
        settings.tab_size = settings.number("", "indent_size").unwrap_or(format.tab_size).clamp(1, MOST_TAB_SIZE);
        settings.uses_tabs = settings.get("", "tab_indent").and_then(Value::as_bool).unwrap_or(format.uses_tabs);
        settings
    }

    fn get(&self, group: &str, key: &str) -> Option<&Value> {
        let closures = (group == "function_anonymous").then_some("function_declaration");
        [group].into_iter().chain(closures).find_map(|group| self.values.get(group)?.get(key))
    }

    /// `keywords.for.padding_inside_group` beats `keywords.padding_inside_group`, even where it is null.
    fn of_kind(&self, group: &str, kind: &str, key: &str) -> Option<&Value> {
        (!kind.is_empty()).then(|| self.get(group, &[kind, ".", key].concat())).flatten().or(self.get(group, key))
    }

    pub fn gap(&self, group: &str, kind: &str, key: &str) -> Gap {
        let value = self.of_kind(group, kind, key);
        match (value.and_then(Value::as_str), value.and_then(Value::as_bool)) {
            (Some("compact"), _) | (_, Some(false)) => Gap::None,
            (Some("spaced"), _) | (_, Some(true)) => Gap::Space,
            (Some("newline"), _) => Gap::Lines(1),
            (Some("emptyline"), _) => Gap::Lines(2),
            _ => Gap::Kept,
        }
    }

    /// For a gap that layout must be free to choose.
    pub fn padding(&self, group: &str, key: &str) -> Gap {
        if self.gap(group, "", key) == Gap::Space { Gap::Space } else { Gap::None }
    }

    pub fn flag(&self, group: &str, kind: &str, key: &str) -> bool {
        self.of_kind(group, kind, key).and_then(Value::as_bool) == Some(true)
    }

    pub fn number(&self, group: &str, key: &str) -> Option<usize> {
        self.get(group, key)?.as_f64().filter(|&it| it >= 0.0).map(|it| it as usize)
    }

    pub fn word(&self, group: &str, key: &str) -> &str {
        self.get(group, key).and_then(Value::as_str).unwrap_or_default()
    }

    pub fn sorts_properties(&self) -> bool {
        ["component_properties", "format_properties"].iter().any(|group| self.word(group, "sort_by") == "name")
    }
}
