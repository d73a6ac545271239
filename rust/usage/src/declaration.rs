//! What the text of a file says about its declarations.

use ferrite_language::{Comment, Kind};
use ferrite_lexer::{Dialect, Tokens};

use crate::subject::{Rank, definition_at};

const MOST_HEADING_CHARS: usize = 400;

/// A name that a keyword declares.
pub struct Declared<'a> {
    pub name: &'a str,
    pub at: usize,
    pub kind: Kind,
}

/// Classes and functions at any depth, and the variables that stand outside all brackets.
pub fn all<'a>(tokens: &Tokens<'a>, dialect: Dialect) -> Vec<Declared<'a>> {
    let (mut found, mut group_end) = (Vec::new(), 0);
    for index in 0..tokens.all().len() {
        group_end = group_end.max(tokens.partner(index).unwrap_or(0));
        let Some((rank, name)) = definition_at(tokens, index, dialect) else { continue };
        let kind = match rank {
            Rank::Class => Kind::Type,
            Rank::Function => Kind::Function,
            Rank::Variable if index < group_end || tokens[name + 2].text == "require" => continue,
            Rank::Variable => Kind::Variable,
        };
        found.push(Declared { name: tokens[name].text, at: tokens[name].start, kind });
    }
    found
}

/// Whether no brackets are around an offset.
pub fn is_outermost(tokens: &Tokens, at: usize) -> bool {
    let before = tokens.all().partition_point(|token| token.start < at);
    (0..before).all(|index| tokens.partner(index).is_none_or(|partner| partner < before))
}

/// The declaration of the name at an offset, up to its body, on one line; and the comment above it.
pub fn heading(code: &str, tokens: &Tokens, at: usize) -> (String, Comment) {
    let Some(name) = tokens.all().iter().position(|token| token.start == at) else { return Default::default() };
    let is_modifier = |index: usize| tokens[index].name().is_some() || matches!(tokens[index].text, "*" | "...");
    let mut first = name;
    while !tokens[first].starts_line && first > 0 && is_modifier(first - 1) {
        first -= 1;
    }
    let mut last = name;
    while last + 1 < tokens.all().len() {
        let next = tokens[last + 1];
        if next.starts_line || next.closes() || matches!(next.text, "{" | ";" | "," | "=>") {
            break;
        }
        last = tokens.partner(last + 1).unwrap_or(0).max(last + 1);
    }
    let words: Vec<_> = code[tokens[first].start..tokens[last].end()].split_whitespace().collect();
    let text = words.join(" ").replace("( ", "(").replace(", )", ")").replace(" )", ")");
    let text = text.trim_end_matches([' ', '=']).chars().take(MOST_HEADING_CHARS).collect();
    (text, Comment::read(comments_before(code, tokens, tokens[first].start)))
}

/// Those on lines of their own, with no blank line between them and the offset.
fn comments_before<'a>(code: &'a str, tokens: &Tokens, end: usize) -> &'a str {
    let mut start = end;
    for comment in tokens.comments.iter().rev().skip_while(|comment| comment.end > end) {
        let gap = &code[comment.end..start];
        let margin = code[..comment.start].rsplit('\n').next().unwrap_or_default();
        if !gap.trim().is_empty() || gap.matches('\n').count() > 1 || !margin.trim().is_empty() {
            break;
        }
        start = comment.start;
        if code[start..].starts_with("/*") {
            break;
        }
    }
    &code[start..end]
}
