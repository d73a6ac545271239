//! What the text of a file says about its declarations.

use ferrite_language::{Comment, Kind};
use ferrite_lexer::{Dialect, Tokens};

use crate::module::{Definition, Rank, Reach};

const MOST_HEADING_CHARS: usize = 400;
const MOST_HEADING_TOKENS: usize = 32;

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

/// The definitions of a file that is judged token by token.
pub fn outline(code: &str, tokens: &Tokens, dialect: Dialect) -> Vec<Definition> {
    let definition = |index: usize| {
        let is_outermost = || dialect.is_coffee() && is_unindented(code, tokens[index].start, dialect);
        let assignment = || assignment_at(tokens, index).filter(|_| is_outermost());
        let (rank, name) = definition_at(tokens, index, dialect).or_else(assignment)?;
        let end = if dialect == Dialect::JavaScript { end_of_body(tokens, name) } else { name };
        let (name, extent) = (tokens[name].start..tokens[name].end(), tokens[index].start..tokens[end].end());
        Some(Definition { name, rank, extent, reach: Reach::File })
    };
    (0..tokens.all().len()).filter_map(definition).collect()
}

/// The last token of a definition whose heading is of a usual length. A body that is not closed runs to the end.
fn end_of_body(tokens: &Tokens, name: usize) -> usize {
    let mut last = name;
    for _ in 0..MOST_HEADING_TOKENS {
        let next = tokens[last + 1];
        if next.text == "{" {
            return tokens.partner(last + 1).unwrap_or(tokens.all().len() - 1);
        } else if next.starts_line || next.closes() || next.text == ";" {
            break;
        }
        last = tokens.partner(last + 1).unwrap_or(0).max(last + 1);
    }
    last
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

/// If the token is a keyword that defines something: its rank, and the token that names it.
pub fn definition_at(tokens: &Tokens, index: usize, dialect: Dialect) -> Option<(Rank, usize)> {
    let (keyword, mut name) = (tokens[index].name()?, index + 1);
    let rank = match keyword {
        "class" | "interface" | "enum" | "type" => Rank::Class,
        "function" | "def" => Rank::Function,
        "var" | "let" | "const" => Rank::Variable,
        _ => return None,
    };
    name += usize::from(matches!((keyword, tokens[name].text), ("function", "*") | ("class", "@")));
    while keyword == "class" && dialect.is_coffee() && tokens[name + 1].text == "." {
        name += 2;
    }
    let next = tokens[name + 1];
    let fits = match keyword {
        "class" => !matches!(tokens[name].text, "extends" | "implements"),
        "interface" | "enum" => matches!(next.text, "{" | "<" | "extends"),
        "type" => matches!(next.text, "=" | "<") && dialect == Dialect::JavaScript,
        "function" => matches!(next.text, "(" | "<"),
        "def" => dialect == Dialect::Python || next.text == "(",
        _ => next.starts_line || matches!(next.text, "=" | ":" | ";" | "," | "!" | "of" | "in"),
    };
    let is_member = matches!(tokens.before(index, 1).text, "." | "?." | "@");
    (fits && !is_member && tokens[name].name().is_some() && !tokens[name].starts_line).then_some((rank, name))
}

/// CoffeeScript has no keyword for a function or a variable.
fn assignment_at(tokens: &Tokens, index: usize) -> Option<(Rank, usize)> {
    let mut name = index + usize::from(matches!(tokens[index].text, "export" | "@"));
    if !tokens[index].starts_line || tokens[name].name().is_none() {
        return None;
    }
    while tokens[name + 1].text == "." {
        name += 2;
    }
    let value = name + 2;
    let arrow = tokens.partner(value).filter(|_| tokens[value].text == "(").map_or(value, |close| close + 1);
    let rank = if matches!(tokens[arrow].text, "->" | "=>") { Rank::Function } else { Rank::Variable };
    (tokens[name + 1].text == "=" && tokens[name].name().is_some_and(|name| name != "exports")).then_some((rank, name))
}

fn is_unindented(code: &str, at: usize, dialect: Dialect) -> bool {
    let margins: &[&str] = if dialect == Dialect::LiterateCoffee { &["    ", "\t"] } else { &[""] };
    let rests = margins.iter().filter_map(|margin| code[..at].strip_suffix(margin));
    rests.into_iter().any(|rest| rest.is_empty() || rest.ends_with('\n'))
}
