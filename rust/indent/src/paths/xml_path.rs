//! The part of XPath that names places: `/`, `//`, names, `*`, `@name`, `[2]`, `[last()]` and `[name='text']`.

use foldhash::HashMap;

use super::PathError;
use super::tree::{Step, Tree};

struct Test<'a> {
    is_attribute: bool,
    name: &'a str,
    conditions: Vec<Condition<'a>>,
}

enum Condition<'a> {
    Position(usize),
    Last,
    /// A child or an attribute, perhaps with its text.
    Has {
        child: Test<'a>,
        text: Option<&'a str>,
    },
}

/// In the order of the text. A path that starts with a name may start at any depth.
pub fn find(text: &str, tree: &Tree, path: &str) -> Result<Vec<usize>, PathError> {
    let mut found = vec![None];
    let mut rest = path;
    while !rest.is_empty() {
        let is_deep = rest.starts_with("//") || !rest.starts_with('/');
        let steps = rest.strip_prefix("//").or(rest.strip_prefix('/')).unwrap_or(rest);
        let (test, after) = Test::parse(steps).ok_or_else(|| PathError::Syntax { rest: steps.to_owned() })?;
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
        found = test.filter(text, tree, candidates).into_iter().map(Some).collect();
        rest = after;
    }
    Ok(found.into_iter().flatten().collect())
}

impl<'a> Test<'a> {
    /// The first step, and the others.
    fn parse(steps: &'a str) -> Option<(Self, &'a str)> {
        let (name, mut rest) = steps.split_at(steps.find(['/', '[']).unwrap_or(steps.len()));
        let mut test = Self::named(name)?;
        while let Some(inside) = rest.strip_prefix('[') {
            let (condition, after) = Condition::parse(inside)?;
            test.conditions.push(condition);
            rest = after;
        }
        (rest.is_empty() || rest.starts_with('/')).then_some((test, rest))
    }

    fn named(name: &'a str) -> Option<Self> {
        let bare = name.strip_prefix('@').unwrap_or(name);
        let is_name = bare.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && !bare.contains("::")
            && bare.chars().all(|c| !c.is_ascii() || c.is_alphanumeric() || "_-.:".contains(c));
        (is_name || bare == "*").then_some(Self { is_attribute: bare != name, name: bare, conditions: Vec::new() })
    }

    fn fits(&self, step: &Step) -> bool {
        match (step, self.is_attribute) {
            (Step::Element { name, .. }, false) | (Step::Attribute(name), true) => ["*", name].contains(&self.name),
            _ => false,
        }
    }

    fn filter(&self, text: &str, tree: &Tree, mut nodes: Vec<usize>) -> Vec<usize> {
        nodes.retain(|&index| self.fits(&tree.nodes[index].step));
        for condition in &self.conditions {
            let mut counts = HashMap::<Option<usize>, usize>::default();
            let mut is_nth = |index: usize, position: usize| {
                let count = counts.entry(tree.nodes[index].parent).or_default();
                *count += 1;
                *count == position
            };
            match condition {
                Condition::Position(position) => nodes.retain(|&index| is_nth(index, *position)),
                Condition::Last => {
                    nodes.reverse();
                    nodes.retain(|&index| is_nth(index, 1));
                    nodes.reverse();
                }
                Condition::Has { child, text: wanted } => nodes.retain(|&index| {
                    let mut children =
                        tree.children(Some(index)).map(|it| &tree.nodes[it]).filter(|it| child.fits(&it.step));
                    children.any(|it| wanted.is_none_or(|wanted| content(&text[it.value.clone()]) == Some(wanted)))
                }),
            }
        }
        nodes
    }
}

impl<'a> Condition<'a> {
    /// What follows a `[`, and what follows its `]`.
    fn parse(inside: &'a str) -> Option<(Self, &'a str)> {
        let (subject, rest) = inside.split_at(inside.find(['=', ']'])?);
        let subject = subject.trim();
        let Some(value) = rest.strip_prefix('=').map(str::trim_start) else {
            let condition = match subject.parse() {
                Ok(position) => Self::Position(position),
                Err(_) if subject == "last()" => Self::Last,
                Err(_) => Self::Has { child: Test::named(subject)?, text: None },
            };
            return Some((condition, &rest[1..]));
        };
        let (text, after) = ['"', '\''].into_iter().find_map(|quote| value.strip_prefix(quote)?.split_once(quote))?;
        Some((Self::Has { child: Test::named(subject)?, text: Some(text) }, after.trim_start().strip_prefix(']')?))
    }
}

/// Between an attribute's quotes or an element's tags, as it is written.
fn content(source: &str) -> Option<&str> {
    match source.strip_prefix('<') {
        Some(element) => Some(element.split_once('>')?.1.rsplit_once("</").map_or("", |(inside, _)| inside)),
        None => source.get(1..source.len().checked_sub(1)?),
    }
}
