//! The formatter's settings, and cfformat's in their terms.

use std::path::Path;

use ferrite_workspace::read_text;
use foldhash::HashMap;
use serde_json::{Map, Value};

use super::Format;
use super::gap::Gap;
use crate::Error;

const MOST_TAB_SIZE: usize = 16;
/// cfformat's key, and ours. Other keys are the same in both.
const RENAMED: [(&str, &str); 5] = [
    ("max_columns", "singleline_max_col"),
    ("strings.quote", "normalize_strings.script"),
    ("strings.attributes.quote", "normalize_strings.script-tag-attributes"),
    ("function_call.casing.builtin", "normalize_builtin_functions"),
    ("alignment.consecutive.assignments", "binary_operators.align_sequential_assignments"),
];

pub struct Settings {
    /// By what stands before a key's first dot, then by the rest.
    values: HashMap<String, HashMap<String, Value>>,
    pub tab_size: usize,
    pub uses_tabs: bool,
}

impl Settings {
    pub fn new(format: &Format, folder: &Path) -> Result<Self, Error> {
        let mut settings = Self { values: HashMap::default(), tab_size: format.tab_size, uses_tabs: format.uses_tabs };
        let cfformat = cfformat(folder)?;
        for (key, value) in format.defaults.clone().into_iter().chain(cfformat).chain(format.overrides.clone()) {
            let (group, rest) = key.split_once('.').unwrap_or(("", &key));
            settings.values.entry(group.to_owned()).or_default().insert(rest.to_owned(), value);
        }
        settings.tab_size = settings.number("", "indent_size").unwrap_or(format.tab_size).clamp(1, MOST_TAB_SIZE);
        settings.uses_tabs = settings.get("", "tab_indent").and_then(Value::as_bool).unwrap_or(format.uses_tabs);
        Ok(settings)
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

/// The nearest `.cfformat.json` at or above a folder.
fn cfformat(folder: &Path) -> Result<Vec<(String, Value)>, Error> {
    let mut paths = folder.ancestors().filter(|it| it.is_absolute()).map(|it| it.join(".cfformat.json"));
    let Some(path) = paths.find(|it| it.is_file()) else { return Ok(Vec::new()) };
    let all: Map<String, Value> = serde_json::from_str(&read_text(&path).unwrap_or_default())
        .map_err(|error| format!("{} is not valid: {error}", path.display()))?;
    Ok(all.into_iter().flat_map(|(key, value)| translated(&key, value)).collect())
}

fn translated(key: &str, value: Value) -> Vec<(String, Value)> {
    let (group, rest) = key.split_once('.').unwrap_or_default();
    let is_list = matches!(group, "array" | "struct") || group.starts_with("function_");
    let key = match (key, rest) {
        // Only its spacing is taken: `=` and `:` stay what they are.
        ("struct.separator", _) => {
            let text = value.as_str().unwrap_or(": ");
            let sides =
                [("struct.before_colon", text.starts_with(' ')), ("struct.key_value_colon", text.ends_with(' '))];
            return sides.map(|(key, is_spaced)| (key.to_owned(), is_spaced.into())).into();
        }
        ("method_call.chain.multiline", _) => {
            return vec![("method_chains.break_after".into(), value.as_u64().and_then(|it| it.checked_sub(1)).into())];
        }
        (_, "padding") if is_list => format!("{group}.padding_inside"),
        (_, "empty_padding") => format!("{group}.empty_spacing"),
        _ => RENAMED.iter().find(|(theirs, _)| *theirs == key).map_or(key, |(_, ours)| ours).to_owned(),
    };
    vec![(key, value)]
}
