//! What the name at a caret is, by its place in the code.

use ferrite_language::Error;
use ferrite_lexer::is_name_char;

use crate::infer::Written;
use crate::outline::{Node, NodeId, ScopeId, Span};
use crate::source::{Expression, Source};

#[derive(Clone, Copy)]
pub struct Mention<'a> {
    pub source: &'a Source,
    pub name: Span,
    pub role: Role<'a>,
}

#[derive(Clone, Copy)]
pub enum Role<'a> {
    Variable {
        node: NodeId,
        scope: ScopeId,
    },
    Member {
        node: NodeId,
        receiver: Expression<'a>,
    },
    /// In a class body or a literal.
    Key(Written<'a>),
    Super {
        node: NodeId,
        scope: ScopeId,
    },
    /// Part of what is required.
    Path(&'a str),
    /// In a comment or a string, or a keyword.
    Word,
}

impl<'a> Mention<'a> {
    pub fn at(source: &'a Source, offset: usize) -> Result<Self, Error> {
        let outline = &source.outline;
        let start = outline.text[..offset].trim_end_matches(is_name_char).len();
        let start = start + usize::from(start == offset && outline.text[start..].starts_with('@'));
        let length = outline.text[start..].find(|c| !is_name_char(c)).unwrap_or(outline.text.len() - start);
        let name = Span::new(start, start + length);
        let path = outline.nodes.iter().find_map(|node| match *node {
            Node::Require(path) if path.touches(offset as u32) => Some(path),
            _ => None,
        });
        if let Some(path) = path {
            return Ok(Self { source, name: path, role: Role::Path(outline.at(path)) });
        } else if name.is_empty() {
            return Err(Error::nothing("no name is here"));
        }
        // In `{a} = b`, the name is a member and a variable at once.
        let all = outline.all_nodes().filter(|&(node, _)| outline.name_span(node) == Some(name));
        let node = all.min_by_key(|(_, node)| !matches!(node, Node::Name { .. }));
        let role = node.and_then(|(node, _)| Self::of(source.expression(node))).map(|mention| mention.role);
        Ok(Self { source, name, role: role.unwrap_or_else(|| role_without_node(source, name)) })
    }

    /// For a name or a member.
    pub fn of(expression: Expression<'a>) -> Option<Self> {
        let node = expression.id;
        let (name, role) = match expression.node() {
            Node::Name { name, scope } => (name, Role::Variable { node, scope }),
            Node::Member { of, name } => (name, Role::Member { node, receiver: expression.beside(of) }),
            _ => return None,
        };
        Some(Self { source: expression.source, name, role })
    }

    pub fn word(self) -> &'a str {
        self.source.outline.at(self.name)
    }

    pub fn expression(self) -> Option<Expression<'a>> {
        match self.role {
            Role::Variable { node, .. } | Role::Member { node, .. } | Role::Super { node, .. } => {
                Some(self.source.expression(node))
            }
            Role::Key(written) => Some(written.value()),
            Role::Path(_) | Role::Word => None,
        }
    }
}

fn role_without_node(source: &Source, name: Span) -> Role<'_> {
    let outline = &source.outline;
    if let Some(write) = outline.writes.iter().find(|write| write.key.name() == Some(name)) {
        return Role::Key(Written { source, write });
    }
    let scope = outline.scope_at(name.end);
    let is_code = !outline.is_in_comment(name.end) && !outline.is_in_literal(name.end);
    let keyword = outline.all_nodes().find(|&(_, node)| node == Node::Super(scope));
    match keyword.filter(|_| is_code && outline.at(name) == "super") {
        Some((node, _)) => Role::Super { node, scope },
        None => Role::Word,
    }
}
