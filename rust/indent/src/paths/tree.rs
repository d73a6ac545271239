//! The values or elements of a text, each with its place and the step that leads to it.

use std::fmt::Write;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step<'a> {
    /// A JSON value at the top level.
    Root,
    Key(String),
    Index(usize),
    /// `position` counts the siblings of its name from 1. An only one has none.
    Element {
        name: &'a str,
        position: Option<usize>,
    },
    Attribute(&'a str),
}

#[derive(Debug)]
pub struct Node<'a> {
    pub step: Step<'a>,
    pub parent: Option<usize>,
    /// The offset of its key or name, if that comes before `value`.
    pub start: usize,
    pub value: Range<usize>,
    /// The index after its last descendant.
    pub next: usize,
}

/// Nodes in the order of the text.
#[derive(Default)]
pub struct Tree<'a> {
    pub nodes: Vec<Node<'a>>,
}

impl<'a> Tree<'a> {
    pub fn push(&mut self, step: Step<'a>, parent: Option<usize>, value: Range<usize>) -> usize {
        let index = self.nodes.len();
        self.nodes.push(Node { step, parent, start: value.start, value, next: index + 1 });
        index
    }

    /// Ends a node, after its descendants, at an offset.
    pub fn end(&mut self, index: usize, offset: usize) {
        self.nodes[index].next = self.nodes.len();
        self.nodes[index].value.end = offset;
    }

    /// Of a node, or of the top level.
    pub fn children(&self, parent: Option<usize>) -> impl Iterator<Item = usize> {
        let range = self.descendants(parent);
        let within = move |index: usize| (index < range.end).then_some(index);
        std::iter::successors(within(parent.map_or(0, |it| it + 1)), move |&child| within(self.nodes[child].next))
    }

    pub fn descendants(&self, parent: Option<usize>) -> Range<usize> {
        parent.map_or(0..self.nodes.len(), |parent| parent + 1..self.nodes[parent].next)
    }

    /// From a node itself up to its root.
    pub fn ancestry(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&index| self.nodes[index].parent)
    }

    /// The innermost node that an offset is in or at the end of.
    pub fn at(&self, offset: usize) -> Option<usize> {
        let last = self.nodes.partition_point(|node| node.start <= offset).checked_sub(1)?;
        self.ancestry(last).find(|&index| offset <= self.nodes[index].value.end)
    }

    /// As JSONPath or XPath.
    pub fn path(&self, index: usize) -> String {
        let steps: Vec<_> = self.ancestry(index).map(|index| &self.nodes[index].step).collect();
        let mut path = String::new();
        for step in steps.into_iter().rev() {
            _ = match step {
                Step::Root => write!(path, "$"),
                Step::Key(key) if is_identifier(key) => write!(path, ".{key}"),
                Step::Key(key) => write!(path, "[{}]", serde_json::Value::from(key.as_str())),
                Step::Index(index) => write!(path, "[{index}]"),
                Step::Element { name, position: Some(position) } => write!(path, "/{name}[{position}]"),
                Step::Element { name, position: None } => write!(path, "/{name}"),
                Step::Attribute(name) => write!(path, "/@{name}"),
            };
        }
        path
    }
}

fn is_identifier(key: &str) -> bool {
    key.starts_with(|c: char| c.is_alphabetic() || c == '_') && key.chars().all(|c| c.is_alphanumeric() || c == '_')
}
