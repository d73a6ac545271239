//! Where a file calls global functions, or names them.

use std::ops::Range;

use crate::php::{self, Token};

/// After one of these, a name is a method's or a class's.
const NOT_GLOBAL: [&str; 3] = ["->", "::", "new"];

/// A function's name, where it is written.
pub struct Mention<'a> {
    pub name: &'a str,
    pub bytes: Range<usize>,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Call,
    /// It may be a method's.
    Declaration,
    /// A string that holds only the name, as a callback is written.
    Quoted,
}

/// A call whose arguments hold an offset.
pub struct Call<'a> {
    pub mention: Mention<'a>,
    /// How many come before the one at the offset.
    pub argument: usize,
    /// If that one is named.
    pub key: Option<&'a str>,
}

pub struct Code<'a>(Vec<Token<'a>>);

impl<'a> Code<'a> {
    pub fn new(text: &'a str) -> Self {
        Self(php::tokens(text))
    }

    pub fn mentions(&self) -> impl Iterator<Item = Mention<'a>> {
        (0..self.0.len()).filter_map(|index| self.mention(index))
    }

    /// The innermost, unless the offset is in the body of a closure among its arguments.
    pub fn call_around(&self, offset: usize) -> Option<Call<'a>> {
        let count = self.0.partition_point(|token| token.at < offset);
        let (mut depth, mut argument, mut first) = (0_usize, 0, None);
        for index in (0..count).rev() {
            match (self.0[index].text, depth) {
                (")" | "]" | "}", _) => depth += 1,
                ("(" | "[" | "{", 1..) => depth -= 1,
                (";" | "{", 0) => return None,
                (",", 0) => (argument, first) = (argument + 1, first.or(Some(index + 1))),
                ("(", 0) if self.before(index).is_name() && !self.before(index).text.eq_ignore_ascii_case("array") => {
                    let mention = self.mention(index - 1).filter(|mention| mention.role == Role::Call)?;
                    let first = first.unwrap_or(index + 1);
                    let key =
                        (self.get(first).is_name() && self.get(first + 1).text == ":").then(|| self.get(first).text);
                    return Some(Call { mention, argument, key });
                }
                ("(" | "[", 0) => (argument, first) = (0, None),
                _ => {}
            }
        }
        None
    }

    fn mention(&self, index: usize) -> Option<Mention<'a>> {
        let token = self.0[index];
        let quoted = ['\'', '"'].iter().find_map(|&quote| token.text.strip_prefix(quote)?.strip_suffix(quote));
        if let Some(name) = quoted {
            return Some(Mention { name, bytes: token.at + 1..token.end() - 1, role: Role::Quoted });
        }
        let is = |token: Token, word: &str| token.text.eq_ignore_ascii_case(word);
        let before = self.before(index);
        if !token.is_name() || self.get(index + 1).text != "(" || NOT_GLOBAL.iter().any(|word| is(before, word)) {
            return None;
        }
        let declares = is(before, "function") || (before.text == "&" && is(self.before(index - 1), "function"));
        let role = if declares { Role::Declaration } else { Role::Call };
        Some(Mention { name: token.text, bytes: token.at..token.end(), role })
    }

    fn get(&self, index: usize) -> Token<'a> {
        self.0.get(index).copied().unwrap_or_default()
    }

    fn before(&self, index: usize) -> Token<'a> {
        index.checked_sub(1).map(|index| self.get(index)).unwrap_or_default()
    }
}
