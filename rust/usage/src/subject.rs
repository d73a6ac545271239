//! Which name a press of the key is about.

use std::ops::Range;

use ferrite_lexer::{Dialect, Tokens, is_name};

#[derive(Clone, Debug)]
pub struct Subject {
    pub name: String,
    /// The offset of the name in the current buffer.
    pub at: usize,
    pub is_selected: bool,
}

/// The first is tried first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Class,
    Function,
    Variable,
}

impl Subject {
    /// The selected name, else the one defined on the caret's line, else above it, else below it.
    pub fn find(text: &str, dialect: Dialect, selection: Range<usize>) -> Option<Self> {
        let selected = &text[selection.clone()];
        if is_name(selected.trim()) {
            let at = selection.end - selected.trim_start().len();
            return Some(Self { name: selected.trim().to_owned(), at, is_selected: true });
        }
        let start = text[..selection.start].rfind('\n').map_or(0, |at| at + 1);
        let end = text[selection.start..].find('\n').map_or(text.len(), |at| selection.start + at);
        let code = dialect.code(text);
        let tokens = Tokens::new(&code, dialect);
        let definitions = (0..tokens.all().len()).filter_map(|index| {
            let is_outermost = || dialect.is_coffee() && is_unindented(&code, tokens[index].start, dialect);
            definition_at(&tokens, index, dialect).or_else(|| assignment_at(&tokens, index).filter(|_| is_outermost()))
        });
        let (_, best) = definitions.min_by_key(|&(rank, name)| match tokens[name].start {
            at if at < start => (1, Some(rank), start - at),
            at if at <= end => (0, Some(rank), at.abs_diff(selection.start)),
            at => (2, None, at),
        })?;
        Some(Self { name: tokens[best].text.to_owned(), at: tokens[best].start, is_selected: false })
    }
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
