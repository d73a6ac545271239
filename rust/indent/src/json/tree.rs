//! Reads JSON, as far as it goes, into a tree.

use serde_json::Value;

use super::parser::{Bracket, Form, Parser, Role};
use super::strings;
use crate::paths::tree::{Step, Tree};
use crate::{Error, MAX_DEPTH, Problem};

struct Open {
    node: usize,
    bracket: Bracket,
    items: usize,
}

/// Adds the values from `start` on. Returns the first problem that leaves their structure in doubt.
pub fn read<'a>(text: &'a str, start: usize, tree: &mut Tree<'a>) -> Result<Option<Problem>, Error> {
    let mut open = Vec::<Open>::new();
    // The root of members that have no braces around them.
    let mut loose = None;
    let mut member = None;
    let mut problem = None;
    for event in Parser::new(text, start) {
        if let Some(kind) = event.problem.filter(|fault| fault.blurs_structure()) {
            problem.get_or_insert(Problem { offset: event.span.start, kind });
        }
        match event.role {
            Role::Key => {
                let parent = match open.last() {
                    Some(object) => object.node,
                    None => *loose.get_or_insert_with(|| tree.push(Step::Root, None, event.span.clone())),
                };
                let key = strings::decode_lossy(&text[event.span.clone()], &event);
                member = Some(tree.push(Step::Key(key), Some(parent), event.span));
            }
            Role::Value | Role::Open(_) => {
                let node = match (member.take(), open.last_mut()) {
                    (Some(member), _) => member,
                    (None, Some(parent)) => {
                        parent.items += 1;
                        tree.push(Step::Index(parent.items - 1), Some(parent.node), event.span.clone())
                    }
                    (None, None) => {
                        loose.take().into_iter().for_each(|root| tree.end(root, event.gap));
                        tree.push(Step::Root, None, event.span.clone())
                    }
                };
                tree.nodes[node].value = event.span;
                if let Role::Open(bracket) = event.role {
                    open.push(Open { node, bracket, items: 0 });
                }
                if open.len() > MAX_DEPTH {
                    return Err(Error::TooDeep);
                }
            }
            Role::Close(bracket) => {
                member = None;
                open.pop_if(|it| it.bracket == bracket).into_iter().for_each(|it| tree.end(it.node, event.span.end));
            }
            Role::Comma => member = None,
            _ => {}
        }
    }
    open.iter().map(|it| it.node).chain(loose).for_each(|node| tree.end(node, text.len()));
    Ok(problem)
}

/// The value of one token, or of an empty object. What JSON cannot hold is its text.
pub fn scalar(token: &str) -> Value {
    // In brackets, it is read as it is in its place.
    let array = format!("[{token}]");
    let Some(event) = Parser::new(&array, 0).nth(1) else { return token.into() };
    if event.role == Role::Open(Bracket::Object) {
        return Value::Object(serde_json::Map::new());
    }
    let json =
        strings::as_json(token, if event.span.len() == token.len() { event.form } else { Form::Opaque }, Role::Value);
    json.ok().and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_else(|| token.into())
}
