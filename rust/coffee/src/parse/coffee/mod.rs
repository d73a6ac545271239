//! Reads CoffeeScript by descent, from its tokens and their indentation. What fits nowhere is stepped over.

mod calls;
mod definitions;
mod expressions;
mod statements;

use ferrite_lexer::{Dialect, Kind, Token, Tokens};

use super::Builder;
use crate::outline::{Outline, Span};

pub fn outline(code: &str) -> Outline {
    let tokens = Tokens::new(code, Dialect::Coffee);
    let mut indent = 0;
    let indents = tokens.all().iter().map(|token| {
        if token.starts_line {
            indent = code[..token.start].bytes().rev().take_while(|&byte| byte != b'\n').count() as u32;
        }
        indent
    });
    let indents = indents.collect();
    let mut parser =
        Parser { tokens: &tokens, indents, next: 0, depth: 0, place: Place::default(), out: Builder::new(code) };
    parser.file();
    let mut outline = parser.out.outline;
    outline.comments = tokens.comments.iter().map(|comment| Span::new(comment.start, comment.end)).collect();
    let literals = tokens.all().iter().filter(|token| matches!(token.kind, Kind::Text | Kind::Regex | Kind::Number));
    outline.literals = literals.map(span_of).collect();
    outline
}

/// Numbers are tokens' indexes, unless they are called offsets.
struct Parser<'t, 'a> {
    tokens: &'t Tokens<'a>,
    /// Of each token's line.
    indents: Vec<u32>,
    next: usize,
    depth: usize,
    place: Place,
    out: Builder<'a>,
}

/// What surrounds an expression, as far as that changes where it ends.
#[derive(Clone, Copy, Default)]
struct Place {
    is_in_brackets: bool,
    /// Among arguments without brackets, which a line that starts with a dot ends.
    is_in_bare_call: bool,
    /// After `if` and its kin, where an indented block is the body and no argument.
    is_in_header: bool,
}

fn span_of(token: &Token) -> Span {
    Span::new(token.start, token.end())
}

impl<'t, 'a> Parser<'t, 'a> {
    fn peek(&self) -> &'t Token<'a> {
        &self.tokens[self.next]
    }

    fn take(&mut self) -> Span {
        self.next += 1;
        span_of(&self.tokens[self.next - 1])
    }

    fn is_done(&self) -> bool {
        self.next >= self.indents.len()
    }

    /// Whether the next token is this one, on the same line.
    fn sees(&self, text: &str) -> bool {
        self.peek().text == text && !self.peek().starts_line
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.sees(text);
        self.next += usize::from(is_there);
        is_there
    }

    /// Takes `else` and its kin, on this line or under the token that they belong to.
    fn eat_clause(&mut self, keyword: &str, owner: usize) -> bool {
        let is_there =
            self.peek().text == keyword && self.indent(self.next) >= self.indent(owner) && !self.is_key(self.next);
        self.next += usize::from(is_there);
        is_there
    }

    fn indent(&self, index: usize) -> u32 {
        self.indents.get(index).copied().unwrap_or(0)
    }

    /// Whether the next token starts a line that is indented further than another token's.
    fn is_indented_under(&self, owner: usize) -> bool {
        self.peek().starts_line && self.indent(self.next) > self.indent(owner)
    }

    /// Nothing lies between a token and the one before it.
    fn is_attached(&self, index: usize) -> bool {
        index > 0 && index < self.indents.len() && self.tokens[index - 1].end() == self.tokens[index].start
    }

    /// Past the last token, it is past the end of the text, so that a span that runs there holds a caret at the end.
    fn offset(&self, index: usize) -> u32 {
        self.tokens[index].start.min(self.out.code.len() + 1) as u32
    }

    /// The offset after the last token that was taken.
    fn end(&self) -> u32 {
        self.next.min(self.indents.len()).checked_sub(1).map_or(0, |last| self.tokens[last].end() as u32)
    }

    /// The token after the bracket that closes one.
    fn after_brackets(&self, opener: usize) -> Option<&'t Token<'a>> {
        self.tokens.partner(opener).filter(|&closer| closer > opener).map(|closer| &self.tokens[closer + 1])
    }

    /// `name:`, `'name':`, `@name:` or `[computed]:`.
    fn is_key(&self, index: usize) -> bool {
        let token = &self.tokens[index];
        match token.kind {
            Kind::Name | Kind::Text | Kind::Number => {
                self.tokens[index + 1].text == ":" && !self.tokens[index + 1].starts_line
            }
            _ if token.text == "@" => self.is_attached(index + 1) && self.tokens[index + 2].text == ":",
            _ => token.text == "[" && self.after_brackets(index).is_some_and(|after| after.text == ":"),
        }
    }

    fn within<T>(&mut self, place: Place, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.place, place);
        let found = read(self);
        self.place = outer;
        found
    }

    /// Reads what stands between the next token, a bracket, and its partner. One with none ends with its block.
    /// The result is whether it was closed.
    fn bracketed(&mut self, mut read_item: impl FnMut(&mut Self)) -> bool {
        let opener = self.next;
        let closer = self.tokens.partner(opener);
        self.next += 1;
        self.within(Place { is_in_brackets: true, ..Place::default() }, |parser| {
            while !parser.is_done() && closer.is_none_or(|closer| parser.next <= closer) {
                if closer == Some(parser.next) {
                    parser.next += 1;
                    return true;
                }
                let has_left = parser.peek().starts_line && !parser.is_indented_under(opener);
                if closer.is_none() && (has_left || parser.peek().closes()) {
                    break;
                }
                let before = parser.next;
                if !matches!(parser.peek().text, "," | ";") {
                    read_item(parser);
                }
                parser.next = parser.next.max(before + 1);
            }
            false
        })
    }
}
