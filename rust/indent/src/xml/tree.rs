//! Reads markup, as far as it goes, into a tree of elements and attributes.

use foldhash::HashMap;

use super::lexer::{self, Kind, Lexer};
use super::shape;
use super::vocabulary::Voids;
use crate::paths::tree::{Step, Tree};
use crate::{Error, MAX_DEPTH, Problem};

/// How far out a closing tag looks for its element.
const MOST_UNCLOSED: usize = 256;

struct Open<'a> {
    node: usize,
    name: &'a str,
}

struct Namesakes {
    first: usize,
    count: usize,
}

/// Adds the elements from `start` on. Returns the first problem.
pub fn read<'a>(text: &'a str, start: usize, tree: &mut Tree<'a>) -> Result<Option<Problem>, Error> {
    let plan = shape::plan(text, start, false);
    let mut voids = Voids::new(text, start);
    let mut open = Vec::<Open>::new();
    let mut siblings = HashMap::<(Option<usize>, &str), Namesakes>::default();
    for token in Lexer::new(text, start, plan.dialect) {
        let tag = &text[token.span.clone()];
        match token.kind {
            Kind::Open | Kind::Single => {
                let name = lexer::name(tag);
                let parent = open.last().map(|it| it.node);
                let node = tree.nodes.len();
                let namesakes = siblings.entry((parent, name)).or_insert(Namesakes { first: node, count: 0 });
                namesakes.count += 1;
                if namesakes.count == 2 {
                    tree.nodes[namesakes.first].step = Step::Element { name, position: Some(1) };
                }
                let position = (namesakes.count > 1).then_some(namesakes.count);
                tree.push(Step::Element { name, position }, parent, token.span.clone());
                for attribute in lexer::attributes(tag) {
                    let end = token.span.start + attribute.span.end;
                    let value = end - attribute.value.len() - 2..end;
                    let index = tree.push(Step::Attribute(attribute.name), Some(node), value);
                    tree.nodes[index].start = token.span.start + attribute.span.start;
                }
                tree.end(node, token.span.end);
                if token.kind == Kind::Open && !voids.is_void(name, token.span.end) {
                    open.push(Open { node, name });
                }
                if open.len() > MAX_DEPTH {
                    return Err(Error::TooDeep);
                }
            }
            Kind::Close => {
                let name = lexer::name(tag);
                let unclosed = open.iter().rev().take(MOST_UNCLOSED).position(|it| it.name.eq_ignore_ascii_case(name));
                let Some(unclosed) = unclosed else { continue };
                open.drain(open.len() - unclosed..).for_each(|it| tree.end(it.node, token.span.start));
                open.pop().into_iter().for_each(|it| tree.end(it.node, token.span.end));
            }
            _ => {}
        }
    }
    open.iter().for_each(|it| tree.end(it.node, text.len()));
    Ok(plan.problem)
}
