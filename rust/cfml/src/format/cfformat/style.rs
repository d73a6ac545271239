//! A `.cfformat.json`: cfformat's keys, with its defaults.

use std::path::Path;

use ferrite_text::LineEnding;
use ferrite_workspace::read_text;
use serde_json::{Map, Value};

use crate::Error;

const MOST_INDENT_SIZE: usize = 16;
/// The package's key, and cfformat's for the same thing.
const RENAMED: [(&str, &str); 5] = [
    ("singleline_max_col", "max_columns"),
    ("normalize_strings.script", "strings.quote"),
    ("normalize_strings.script-tag-attributes", "strings.attributes.quote"),
    ("normalize_builtin_functions", "function_call.casing.builtin"),
    ("binary_operators.align_sequential_assignments", "alignment.consecutive.assignments"),
];
/// The package's keys that are about something other than layout.
const UNRELATED: [&str; 3] = ["log_command_times", "component_properties.sort_by", "format_properties.sort_by"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    Spaced,
    Compact,
    Newline,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Casing {
    Ignored,
    Cfdocs,
    Camel,
    Pascal,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Asterisks {
    Align,
    Indent,
    Ignored,
}

/// Items go on lines of their own once there are this many, and they are longer than this.
#[derive(Clone, Copy)]
pub struct Threshold {
    pub count: usize,
    pub length: usize,
}

pub struct ListStyle {
    pub is_padded: bool,
    pub is_padded_when_empty: bool,
    pub threshold: Threshold,
    pub has_dangling_comma: bool,
    /// With what follows it.
    pub leading_comma: Option<&'static str>,
}

pub struct FunctionStyle {
    pub parameters: ListStyle,
    pub has_space_to_group: bool,
    pub to_block: Spacing,
}

pub struct AttributeStyle {
    pub is_padded: bool,
    pub threshold: Threshold,
}

pub struct Keywords {
    pub has_space_to_group: bool,
    pub is_group_padded: bool,
    pub is_empty_group_padded: bool,
    pub to_block: Spacing,
    pub group_to_block: Spacing,
    pub block_to_keyword: Spacing,
}

pub struct Alignment {
    pub assignments: bool,
    pub params: bool,
    pub properties: bool,
    pub doc_comments: bool,
}

pub struct Style {
    pub indent_size: usize,
    pub uses_tabs: bool,
    pub max_columns: usize,
    pub line_ending: Option<LineEnding>,
    pub array: ListStyle,
    pub structure: ListStyle,
    pub call: ListStyle,
    pub declaration: FunctionStyle,
    pub anonymous: FunctionStyle,
    pub metadata: AttributeStyle,
    pub param: AttributeStyle,
    pub property: AttributeStyle,
    pub keywords: Keywords,
    pub alignment: Alignment,
    pub pads_operators: bool,
    pub indents_after_operators: bool,
    pub pads_brackets: bool,
    pub pads_parentheses: bool,
    pub pads_for_semicolons: bool,
    pub chain_length: usize,
    pub asterisks: Asterisks,
    pub built_in_casing: Casing,
    pub own_casing: Casing,
    pub quote: Option<&'static str>,
    pub attribute_quote: Option<&'static str>,
    pub converts_nested_quotes: bool,
    pub quotes_keys: bool,
    pub separator: String,
    pub lowers_tags: bool,
    /// About the keys that had no effect.
    pub notes: Vec<String>,
}

impl Style {
    /// That of the nearest file at or above a folder. `overrides` are in the package's terms, or in cfformat's.
    pub fn nearest(folder: &Path, overrides: &Map<String, Value>) -> Result<Option<Self>, Error> {
        let mut paths = folder.ancestors().filter(|it| it.is_absolute()).map(|it| it.join(".cfformat.json"));
        let Some(path) = paths.find(|it| it.is_file()) else { return Ok(None) };
        let invalid = |why: String| format!("{} is not valid: {why}", path.display());
        let mut values: Map<String, Value> =
            serde_json::from_str(&read_text(&path).unwrap_or_default()).map_err(|error| invalid(error.to_string()))?;
        let written: Vec<_> = values.keys().cloned().collect();
        values.extend(overrides.iter().filter(|(key, _)| !UNRELATED.contains(&key.as_str())).map(translated));
        let mut keys = Keys { values, fault: None };
        let mut style = keys.style();
        if let Some(fault) = keys.fault {
            return Err(invalid(fault).into());
        }
        let (unknown, unused): (Vec<_>, Vec<_>) =
            keys.values.into_iter().map(|it| it.0).partition(|it| written.contains(it));
        let notes = [("unknown in .cfformat.json", unknown), ("of no effect under a .cfformat.json", unused)];
        let notes = notes.into_iter().filter(|(_, keys)| !keys.is_empty());
        style.notes = notes.map(|(what, keys)| format!("{what}: {}", keys.join(", "))).collect();
        Ok(Some(style))
    }

    /// Tabs as far as they go, if they are used.
    pub fn blanks(&self, columns: usize) -> String {
        let tabs = if self.uses_tabs { columns / self.indent_size } else { 0 };
        "\t".repeat(tabs) + &" ".repeat(columns - tabs * self.indent_size)
    }
}

fn translated((key, value): (&String, &Value)) -> (String, Value) {
    let renamed = RENAMED.iter().find(|(ours, _)| ours == key).map(|(_, theirs)| (*theirs).to_owned());
    let key = match key.split_once('.') {
        Some(("method_chains", "break_after")) => {
            return (
                "method_call.chain.multiline".into(),
                value.as_u64().map_or(u64::MAX, |it| it.saturating_add(1)).into(),
            );
        }
        Some((list, "padding_inside")) => format!("{list}.padding"),
        Some((list, "empty_spacing")) if list != "blocks" => format!("{list}.empty_padding"),
        _ => renamed.unwrap_or(key.clone()),
    };
    let is_flag = !key.ends_with("block_spacing") && !key.ends_with("to_block") && !key.ends_with("keyword_spacing");
    let value = match value.as_str() {
        Some(word @ ("spaced" | "compact")) if is_flag => (word == "spaced").into(),
        None if value.is_null() && (key.ends_with(".quote") || key.ends_with(".builtin")) => "ignored".into(),
        _ => value.clone(),
    };
    (key, value)
}

/// Each key is taken out as it is read, so that the unknown ones remain.
struct Keys {
    values: Map<String, Value>,
    fault: Option<String>,
}

impl Keys {
    fn style(&mut self) -> Style {
        let quotes = |first, second| [first, second, ("ignored", None)];
        let (single, double) = (("single", Some("'")), ("double", Some("\"")));
        let (pascal, ignored) = (("pascal", Casing::Pascal), ("ignored", Casing::Ignored));
        let asterisks = [("align", Asterisks::Align), ("indent", Asterisks::Indent), ("ignored", Asterisks::Ignored)];
        let separator =
            |it: &Value| it.as_str().filter(|it| matches!(it.trim_matches(' '), ":" | "=")).map(String::from);
        Style {
            indent_size: self.number("indent_size", 4).clamp(1, MOST_INDENT_SIZE),
            uses_tabs: self.flag("tab_indent", false),
            max_columns: self.number("max_columns", 120),
            line_ending: self
                .choice("newline", [("os", None), ("\n", Some(LineEnding::Unix)), ("\r\n", Some(LineEnding::Windows))]),
            array: self.list("array"),
            structure: self.list("struct"),
            call: self.list("function_call"),
            declaration: self.function("function_declaration"),
            anonymous: self.function("function_anonymous"),
            metadata: self.attributes("metadata"),
            param: self.attributes("param"),
            property: self.attributes("property"),
            keywords: Keywords {
                has_space_to_group: self.flag("keywords.spacing_to_group", true),
                is_group_padded: self.flag("keywords.padding_inside_group", false),
                is_empty_group_padded: self.flag("keywords.empty_group_spacing", false),
                to_block: self.spacing("keywords.spacing_to_block"),
                group_to_block: self.spacing("keywords.group_to_block_spacing"),
                block_to_keyword: self.spacing("keywords.block_to_keyword_spacing"),
            },
            alignment: Alignment {
                assignments: self.flag("alignment.consecutive.assignments", false),
                params: self.flag("alignment.consecutive.params", false),
                properties: self.flag("alignment.consecutive.properties", false),
                doc_comments: self.flag("alignment.doc_comments", false),
            },
            pads_operators: self.flag("binary_operators.padding", true),
            indents_after_operators: self.flag("binary_operators.newline_indent", false),
            pads_brackets: self.flag("brackets.padding", false),
            pads_parentheses: self.flag("parentheses.padding", false),
            pads_for_semicolons: self.flag("for_loop_semicolons.padding", true),
            chain_length: self.number("method_call.chain.multiline", 3),
            asterisks: self.choice("comment.asterisks", asterisks),
            built_in_casing: self.choice("function_call.casing.builtin", [("cfdocs", Casing::Cfdocs), pascal, ignored]),
            own_casing: self.choice("function_call.casing.userdefined", [ignored, ("camel", Casing::Camel), pascal]),
            quote: self.choice("strings.quote", quotes(single, double)),
            attribute_quote: self.choice("strings.attributes.quote", quotes(double, single)),
            converts_nested_quotes: self.flag("strings.convertNestedQuotes", true),
            quotes_keys: self.flag("struct.quote_keys", false),
            separator: self.take("struct.separator", "a : or a = with any spaces", separator).unwrap_or(": ".into()),
            lowers_tags: self.flag("tags.lowercase", true),
            notes: Vec::new(),
        }
    }

    fn list(&mut self, name: &str) -> ListStyle {
        let comma = if self.flag(&format!("{name}.multiline.leading_comma.padding"), true) { ", " } else { "," };
        ListStyle {
            is_padded: self.flag(&format!("{name}.padding"), false),
            is_padded_when_empty: self.flag(&format!("{name}.empty_padding"), false),
            threshold: self.threshold(name),
            has_dangling_comma: self.flag(&format!("{name}.multiline.comma_dangle"), false),
            leading_comma: self.flag(&format!("{name}.multiline.leading_comma"), false).then_some(comma),
        }
    }

    fn function(&mut self, name: &str) -> FunctionStyle {
        FunctionStyle {
            parameters: self.list(name),
            has_space_to_group: self.flag(&format!("{name}.spacing_to_group"), false),
            to_block: self.spacing(&format!("{name}.group_to_block_spacing")),
        }
    }

    fn attributes(&mut self, name: &str) -> AttributeStyle {
        AttributeStyle {
            is_padded: self.flag(&format!("{name}.key_value.padding"), false),
            threshold: self.threshold(name),
        }
    }

    fn threshold(&mut self, name: &str) -> Threshold {
        Threshold {
            count: self.number(&format!("{name}.multiline.element_count"), 4),
            length: self.number(&format!("{name}.multiline.min_length"), 40),
        }
    }

    fn spacing(&mut self, key: &str) -> Spacing {
        self.choice(key, [("spaced", Spacing::Spaced), ("compact", Spacing::Compact), ("newline", Spacing::Newline)])
    }

    /// The first is the default.
    fn choice<T: Copy>(&mut self, key: &str, all: [(&str, T); 3]) -> T {
        let expected = format!("one of {:?}", all.map(|it| it.0));
        self.take(key, &expected, |value| all.iter().find(|it| value == it.0).map(|it| it.1)).unwrap_or(all[0].1)
    }

    fn flag(&mut self, key: &str, default: bool) -> bool {
        self.take(key, "true or false", |it| it.as_bool().or_else(|| it.as_str()?.parse().ok())).unwrap_or(default)
    }

    fn number(&mut self, key: &str, default: usize) -> usize {
        let read = |it: &Value| usize::try_from(it.as_u64().or_else(|| it.as_str()?.parse().ok())?).ok();
        self.take(key, "a whole number", read).unwrap_or(default)
    }

    fn take<T>(&mut self, key: &str, expected: &str, read: impl Fn(&Value) -> Option<T>) -> Option<T> {
        let value = self.values.remove(key).filter(|it| !it.is_null())?;
        let found = read(&value);
        if found.is_none() {
            self.fault.get_or_insert(format!("{key} is {value}, but must be {expected}"));
        }
        found
    }
}
