//! The part of XPath that names places: `/`, `//`, names, `*`, `[2]` and `@name`.

use foldhash::HashMap;

use super::PathError;
use super::tree::{Step, Tree};

struct Test<'a> {
    is_attribute: bool,
    name: &'a str,
    position: Option<usize>,
}

/// In the order of the text. A path that starts with a name may start at any depth.
pub fn find(tree: &Tree, path: &str) -> Result<Vec<usize>, PathError> {
    let mut found = vec![None];
    let mut rest = path;
    while !rest.is_empty() {
        let is_deep = rest.starts_with("//") || !rest.starts_with('/');
        let steps = rest.strip_prefix("//").or(rest.strip_prefix('/')).unwrap_or(rest);
        let (step, after) = steps.split_at(steps.find('/').unwrap_or(steps.len()));
        let test = Test::parse(step).ok_or_else(|| PathError::Syntax { rest: steps.to_owned() })?;
        let mut candidates = Vec::new();
        for parent in found {
            if !is_deep {
                candidates.extend(tree.children(parent));
            } else if candidates.last().is_none_or(|&last| parent >= Some(last) || parent.is_none()) {
                // Otherwise it is inside the last one, whose descendants include its own.
                candidates.extend(tree.descendants(parent));
            }
        }
        candidates.sort_unstable();
        found = test.filter(tree, candidates).map(Some).collect();
        rest = after;
    }
    Ok(found.into_iter().flatten().collect())
}

impl<'a> Test<'a> {
    fn parse(step: &'a str) -> Option<Self> {
        let (name, position) = match step.split_once('[') {
            Some((name, position)) => (name, Some(position.strip_suffix(']')?.parse().ok()?)),
            None => (step, None),
        };
        let bare = name.strip_prefix('@').unwrap_or(name);
        let is_name = bare.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && !bare.contains("::")
            && bare.chars().all(|c| !c.is_ascii() || c.is_alphanumeric() || "_-.:".contains(c));
        (is_name || bare == "*").then_some(Self { is_attribute: bare != name, name: bare, position })
    }

    fn filter(&self, tree: &Tree, candidates: Vec<usize>) -> impl Iterator<Item = usize> {
        let mut counts = HashMap::<Option<usize>, usize>::default();
        candidates.into_iter().filter(move |&index| {
            let node = &tree.nodes[index];
            let is_named = match (&node.step, self.is_attribute) {
                (Step::Element { name, .. }, false) | (Step::Attribute(name), true) => ["*", name].contains(&self.name),
                _ => false,
            };
            is_named
                && self.position.is_none_or(|position| {
                    let count = counts.entry(node.parent).or_default();
                    *count += 1;
                    *count == position
                })
        })
    }
}
