use std::ops::Range;

use crate::Dialect;
use crate::scanner::Scanner;

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An identifier or a keyword.
    Name,
    /// With its fraction and exponent.
    Number,
    /// With its quotes. An interpolation splits a string into pieces, with `${` or `#{` and `}` around the code.
    Text,
    /// With its slashes and flags.
    Regex,
    /// An operator, a bracket, or any other character.
    Sign,
    /// What lies before the first token and after the last.
    Nothing,
}

/// A piece of code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    /// As written.
    pub text: &'a str,
    /// The offset of its first byte.
    pub start: usize,
    /// What it is.
    pub kind: Kind,
    /// No token comes before it on its line.
    pub starts_line: bool,
}

const NOTHING: Token = Token { text: "", start: usize::MAX, kind: Kind::Nothing, starts_line: true };

impl<'a> Token<'a> {
    /// The offset after its last byte.
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// Its text, if it is a name.
    pub fn name(&self) -> Option<&'a str> {
        (self.kind == Kind::Name).then_some(self.text)
    }

    /// What stands between the quotes of a whole string.
    pub fn quoted(&self) -> Option<&'a str> {
        let quote = self.text.chars().next().filter(|c| self.kind == Kind::Text && "'\"`".contains(*c))?;
        self.text[1..].strip_suffix(quote)
    }

    /// Whether it opens brackets of any kind.
    pub fn opens(&self) -> bool {
        self.kind == Kind::Sign && matches!(self.text, "(" | "[" | "{" | "${" | "#{")
    }

    /// Whether it closes brackets of any kind.
    pub fn closes(&self) -> bool {
        self.kind == Kind::Sign && matches!(self.text, ")" | "]" | "}")
    }
}

/// A text's tokens. Indexing outside them gives a token of kind [`Kind::Nothing`], so looking around needs no checks.
pub struct Tokens<'a> {
    tokens: Vec<Token<'a>>,
    partners: Vec<u32>,
    /// The bytes of each comment, in order.
    pub comments: Vec<Range<usize>>,
}

impl<'a> Tokens<'a> {
    /// Reads the result of [`Dialect::code`].
    pub fn new(code: &'a str, dialect: Dialect) -> Self {
        let (tokens, comments) = Scanner::new(code, dialect).run();
        let mut partners = vec![u32::MAX; tokens.len()];
        // One stack for each kind of bracket, so that a missing one leaves the other kinds paired.
        let mut open: [Vec<usize>; 3] = Default::default();
        for (index, token) in tokens.iter().enumerate().filter(|(_, token)| token.kind == Kind::Sign) {
            let stack = &mut open[match token.text {
                "(" | ")" => 0,
                "[" | "]" => 1,
                _ => 2,
            }];
            if token.opens() {
                stack.push(index);
            } else if let Some(opener) = token.closes().then(|| stack.pop()).flatten() {
                (partners[index], partners[opener]) = (opener as u32, index as u32);
            }
        }
        Self { tokens, partners, comments }
    }

    /// In order.
    pub fn all(&self) -> &[Token<'a>] {
        &self.tokens
    }

    /// The other bracket of a pair.
    pub fn partner(&self, index: usize) -> Option<usize> {
        self.partners.get(index).filter(|&&other| other != u32::MAX).map(|&other| other as usize)
    }

    /// The token `distance` places before another.
    pub fn before(&self, index: usize, distance: usize) -> &Token<'a> {
        &self[index.wrapping_sub(distance)]
    }

    /// Whether the tokens from `index` on are spelt like `texts`.
    pub fn spell(&self, index: usize, texts: &[&str]) -> bool {
        texts.iter().enumerate().all(|(step, text)| self[index.wrapping_add(step)].text == *text)
    }

    /// The pieces between the commas of a range, whose brackets are not looked into.
    pub fn split(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let (mut pieces, mut start, mut index) = (Vec::new(), range.start, range.start);
        while index < range.end {
            if self[index].text == "," {
                pieces.push(start..index);
                start = index + 1;
            }
            index = self.partner(index).map_or(index, |other| other.max(index)) + 1;
        }
        pieces.push(start..range.end);
        pieces.retain(|piece| !piece.is_empty());
        pieces
    }
}

impl<'a> std::ops::Index<usize> for Tokens<'a> {
    type Output = Token<'a>;

    fn index(&self, index: usize) -> &Token<'a> {
        self.tokens.get(index).unwrap_or(&NOTHING)
    }
}
