//! A file with its outline, and the things in it.

use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::ptr;

use crate::outline::{Node, NodeId, Outline};

pub struct Source {
    pub path: PathBuf,
    /// What it is called in a list.
    pub label: String,
    pub outline: Outline,
}

impl Source {
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    pub fn expression(&self, id: NodeId) -> Expression<'_> {
        Expression { source: self, id }
    }
}

/// Two versions of one file are not the same.
impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self, other)
    }
}

impl Eq for Source {}

impl Hash for Source {
    fn hash<H: Hasher>(&self, state: &mut H) {
        ptr::hash(self, state);
    }
}

/// One node of one file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Expression<'a> {
    pub source: &'a Source,
    pub id: NodeId,
}

impl<'a> Expression<'a> {
    pub fn outline(self) -> &'a Outline {
        &self.source.outline
    }

    pub fn node(self) -> Node {
        self.outline().node(self.id)
    }

    /// Another of its file.
    pub fn beside(self, id: NodeId) -> Self {
        Self { id, ..self }
    }

    pub fn is_function(self) -> bool {
        matches!(self.node(), Node::Function(_))
    }

    /// A class, or a function that is meant for `new`.
    pub fn is_class(self) -> bool {
        matches!(self.node(), Node::Class { .. }) || self.outline().is_constructor_function(self.id)
    }

    /// The first that it is given, with its namespace.
    pub fn name(self) -> &'a str {
        let outline = self.outline();
        outline.labels_of(self.id).first().map_or("", |label| outline.dotted(label.name))
    }
}
