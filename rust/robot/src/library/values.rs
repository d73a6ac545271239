//! Variable files that are only data: YAML and JSON. Reading them runs nothing.

use std::path::Path;

use foldhash::HashMap;
use saphyr_parser::{Event, Parser, ScalarStyle};

use crate::data::{Item, Value, Variable};

/// Deeper values are not known. Nothing that deep is part of an import.
const MOST_LEVELS: usize = 5;

pub fn is_data_file(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ["yaml", "yml", "json"].iter().any(|it| ending.eq_ignore_ascii_case(it)))
}

/// The keys of the file's top mapping.
pub fn read(path: &Path, text: &str) -> Result<Vec<Variable>, String> {
    if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json")) {
        let all: serde_json::Map<_, _> = serde_json::from_str(text).map_err(|error| error.to_string())?;
        return Ok(from_map(&all));
    }
    read_yaml(text)
}

pub fn from_map(all: &serde_json::Map<String, serde_json::Value>) -> Vec<Variable> {
    let variable = |(name, value): (&String, _)| Variable {
        name: name.as_str().into(),
        value: from_json(value),
        ..Variable::default()
    };
    all.iter().map(variable).collect()
}

pub fn from_json(value: &serde_json::Value) -> Value {
    use serde_json::Value as Json;
    match value {
        Json::Null => Value::Text("${None}".into()),
        Json::Bool(_) | Json::Number(_) => Value::Text(format!("${{{value}}}").into()),
        Json::String(text) => Value::literal(text),
        Json::Array(all) => Value::list(all.iter().map(from_json)),
        Json::Object(all) => {
            Value::Items(all.iter().map(|(key, it)| Item { key: key.as_str().into(), value: from_json(it) }).collect())
        }
    }
}

/// A mapping or a sequence that is being read.
#[derive(Default)]
struct Collection {
    is_mapping: bool,
    anchor: usize,
    entries: Vec<Variable>,
    /// It waits for its value.
    key: Option<Variable>,
}

fn read_yaml(text: &str) -> Result<Vec<Variable>, String> {
    let mut open: Vec<Collection> = Vec::new();
    // Only a mapping's names and plain values, since aliases of aliases can multiply without bound.
    let mut anchored: HashMap<usize, Value> = HashMap::default();
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| error.to_string())?;
        let (value, anchor) = match &event {
            Event::MappingStart(anchor, _) | Event::SequenceStart(anchor, _) => {
                let is_mapping = matches!(event, Event::MappingStart(..));
                open.push(Collection { is_mapping, anchor: *anchor, ..Collection::default() });
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => {
                let done = open.pop().unwrap_or_default();
                match open.len() {
                    0 if done.is_mapping => return Ok(done.entries),
                    0 => return Err("it is not a mapping".into()),
                    level if level > MOST_LEVELS => (Value::Unknown, done.anchor),
                    _ => {
                        let items = done.entries.into_iter().map(|it| Item { key: it.name, value: it.value });
                        (Value::Items(items.collect()), done.anchor)
                    }
                }
            }
            Event::Scalar(text, style, anchor, _) => (scalar(text, *style), *anchor),
            Event::Alias(anchor) => (anchored.get(anchor).cloned().unwrap_or_default(), 0),
            _ => continue,
        };
        if anchor != 0 {
            anchored.insert(anchor, shallow(&value));
        }
        let Some(parent) = open.last_mut() else { break };
        match (parent.key.take(), value) {
            (Some(key), Value::Items(merged)) if &*key.name == "<<" => {
                let copy = |item: Item| Variable { name: item.key, value: item.value, ..key.clone() };
                parent.entries.extend(merged.into_iter().map(copy));
            }
            (Some(key), value) => parent.entries.push(Variable { value, ..key }),
            (None, _) if parent.is_mapping => {
                let name = if let Event::Scalar(text, ..) = &event { text } else { "" };
                parent.key = Some(Variable { name: name.into(), at: span.start.line() as u32, ..Variable::default() });
            }
            (None, value) => {
                let name = parent.entries.len().to_string().into();
                parent.entries.push(Variable { name, value, ..Variable::default() });
            }
        }
    }
    Ok(Vec::new())
}

fn shallow(value: &Value) -> Value {
    let Value::Items(items) = value else { return value.clone() };
    let plain = |item: &Item| match item.value {
        Value::Items(_) => Item { key: item.key.clone(), value: Value::Unknown },
        _ => item.clone(),
    };
    Value::Items(items.iter().take(1000).map(plain).collect())
}

fn scalar(text: &str, style: ScalarStyle) -> Value {
    match &*text.to_lowercase() {
        _ if style != ScalarStyle::Plain => Value::literal(text),
        "" | "~" | "null" => Value::Text("${None}".into()),
        "true" | "yes" | "on" => Value::Text("${True}".into()),
        "false" | "no" | "off" => Value::Text("${False}".into()),
        number if number.parse::<i64>().is_ok() => Value::Text(format!("${{{number}}}").into()),
        _ => Value::literal(text),
    }
}
