//! JSONPath (RFC 9535) and JSON Pointer (RFC 6901), answered with the nodes of the text.

use foldhash::HashMap;
use serde_json::Value;
use serde_json_path::JsonPath;

use super::PathError;
use super::tree::{Step, Tree};
use crate::json;

/// The library recurses through both the value and the query.
pub const MAX_VALUE_DEPTH: usize = 128;
pub const MAX_QUERY_DEPTH: usize = 8;
pub const MAX_QUERY_LENGTH: usize = 2000;
/// Each `..` multiplies the matches by the depth of the text.
pub const MAX_DESCENTS: usize = 3;

/// The nodes that a path leads to from each root.
pub fn find(text: &str, tree: &Tree, roots: &[usize], path: &str) -> Result<Vec<usize>, PathError> {
    if let Some(pointer) = path.strip_prefix('/') {
        return Ok(roots.iter().filter_map(|&root| follow(tree, root, pointer)).collect());
    }
    let query = parse(path)?;
    let mut found = Vec::new();
    for &root in roots {
        let value = value_of(text, tree, root, 0)?;
        let nodes = nodes_by_address(tree, root, &value);
        found.extend(query.query(&value).iter().filter_map(|&it| nodes.get(&std::ptr::from_ref(it))));
    }
    // The library goes through an object by the alphabet. Only a list or a backward slice asks for another order.
    if !path.contains(',') && !path.contains(":-") {
        found.sort_unstable();
    }
    Ok(found)
}

/// Also takes `.a[0]` and `a[0]`, as jq and JavaScript write them.
fn parse(path: &str) -> Result<JsonPath, PathError> {
    if path.len() > MAX_QUERY_LENGTH || nesting(path) > MAX_QUERY_DEPTH || path.matches("..").count() > MAX_DESCENTS {
        return Err(PathError::TooComplex);
    }
    let whole = match path.as_bytes() {
        [b'$', ..] => path.to_owned(),
        [b'.'] | [b'.', b'[', ..] => format!("${}", &path[1..]),
        [b'.' | b'[', ..] => format!("${path}"),
        _ => format!("$.{path}"),
    };
    JsonPath::parse(&whole).map_err(|error| PathError::Syntax {
        rest: whole.get(error.position().max(whole.len().saturating_sub(path.len()))..).unwrap_or(path).to_owned(),
    })
}

fn nesting(path: &str) -> usize {
    let mut depth = 0usize;
    let mut deepest = 0;
    let mut quote = None;
    let mut chars = path.chars();
    while let Some(c) = chars.next() {
        match (c, quote) {
            ('\\', _) => _ = chars.next(),
            (_, Some(open)) => quote = quote.filter(|_| c != open),
            ('"' | '\'', None) => quote = Some(c),
            ('(' | '[', None) => depth += 1,
            (')' | ']', None) => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

fn follow(tree: &Tree, root: usize, pointer: &str) -> Option<usize> {
    pointer.split('/').try_fold(root, |node, part| {
        let name = part.replace("~1", "/").replace("~0", "~");
        let is_named = |child: &usize| match &tree.nodes[*child].step {
            Step::Key(key) => *key == name,
            Step::Index(index) => name.parse() == Ok(*index),
            _ => false,
        };
        tree.children(Some(node)).filter(is_named).last()
    })
}

fn value_of(text: &str, tree: &Tree, node: usize, depth: usize) -> Result<Value, PathError> {
    if depth > MAX_VALUE_DEPTH {
        return Err(PathError::TooDeep);
    }
    let source = &text[tree.nodes[node].value.clone()];
    let children = tree.children(Some(node));
    if source.starts_with('[') {
        return children.map(|child| value_of(text, tree, child, depth + 1)).collect();
    }
    if tree.descendants(Some(node)).is_empty() {
        return Ok(serde_json::from_str(source).unwrap_or_else(|_| json::scalar(source)));
    }
    let mut members = serde_json::Map::new();
    for child in children {
        if let Step::Key(key) = &tree.nodes[child].step {
            members.insert(key.clone(), value_of(text, tree, child, depth + 1)?);
        }
    }
    Ok(members.into())
}

/// Of a repeated key, the last counts, here as in `value`.
fn nodes_by_address(tree: &Tree, root: usize, value: &Value) -> HashMap<*const Value, usize> {
    let mut values = vec![Some(value)];
    for node in &tree.nodes[tree.descendants(Some(root))] {
        let parent = node.parent.and_then(|parent| values[parent - root]);
        values.push(parent.and_then(|parent| match &node.step {
            Step::Key(key) => parent.get(key),
            Step::Index(index) => parent.get(index),
            _ => None,
        }));
    }
    values.into_iter().zip(root..).filter_map(|(value, node)| Some((std::ptr::from_ref(value?), node))).collect()
}
