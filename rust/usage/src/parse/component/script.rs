//! The script that is being made of a component.

use std::ops::Range;

use ferrite_lexer::{Dialect, Tokens, is_name};
use foldhash::HashMap;

use crate::language::{camel_case, is_capitalised, is_keyword};

/// An end tag that matches none of so many open ones is a stray.
const MOST_UNCLOSED: usize = 64;

pub struct Script<'a> {
    pub text: &'a str,
    bytes: Vec<u8>,
    /// The elements or blocks that are open.
    open: Vec<Scope<'a>>,
    /// How many of them declare each name.
    hidden: HashMap<&'a str, usize>,
}

struct Scope<'a> {
    opener: &'a str,
    names: Vec<&'a str>,
}

impl<'a> Script<'a> {
    pub fn new(text: &'a str) -> Self {
        let bytes = text.bytes().map(|byte| if byte == b'\n' { byte } else { b' ' }).collect();
        Self { text, bytes, open: Vec::new(), hidden: HashMap::default() }
    }

    pub fn finish(self) -> String {
        String::from_utf8(self.bytes).unwrap_or_default()
    }

    /// Where `mark` next starts, or else the end.
    pub fn find(&self, from: usize, mark: &str) -> usize {
        self.text.get(from..).and_then(|rest| rest.find(mark)).map_or(self.text.len(), |at| from + at)
    }

    /// Only blanks are written over, so no character is cut in two.
    pub fn put(&mut self, at: usize, sign: u8) {
        if let Some(byte) = self.bytes.get_mut(at).filter(|byte| byte.is_ascii_whitespace()) {
            *byte = sign;
        }
    }

    pub fn blank(&mut self, range: Range<usize>) {
        self.bytes[range].fill(b' ');
    }

    pub fn statements(&mut self, range: Range<usize>) {
        self.put(range.start.wrapping_sub(1), b';');
        self.bytes[range.clone()].copy_from_slice(&self.text.as_bytes()[range]);
    }

    /// It takes the byte on each side for a semicolon.
    pub fn expression(&mut self, range: Range<usize>) {
        let written = &self.text[range.clone()];
        if written.trim().is_empty() {
            return;
        }
        // At the start of a statement these would not be read as values.
        if written.trim_start().starts_with('{') || written.trim_start().starts_with("function") {
            self.put(range.start.wrapping_sub(1), b'!');
            self.put(range.start.wrapping_sub(2), b';');
        }
        self.statements(range.clone());
        self.put(range.end, b';');
        if self.hidden.is_empty() {
            return;
        }
        let tokens = Tokens::new(written, Dialect::JavaScript);
        for (index, token) in tokens.all().iter().enumerate() {
            if self.hidden.contains_key(token.text) && !matches!(tokens.before(index, 1).text, "." | "?.") {
                self.bytes[range.start + token.start..range.start + token.end()].fill(b'_');
            }
        }
    }

    /// A variable that is written with hyphens, or may be.
    pub fn name(&mut self, range: Range<usize>, is_capitalised: bool) {
        let name = camel_case(&self.text[range.clone()], is_capitalised);
        if name.split('.').all(is_name) && !is_keyword(&name) && !self.hidden.contains_key(&*name) {
            self.put(range.start.wrapping_sub(1), b';');
            self.bytes[range.start..range.start + name.len()].copy_from_slice(name.as_bytes());
            self.put(range.start + name.len(), b';');
        }
    }

    /// The name in a start tag, unless it is HTML's.
    pub fn component(&mut self, range: Range<usize>) {
        let written = &self.text[range.clone()];
        if is_capitalised(written) || written.contains(['-', '.']) {
            self.name(range, !written.contains('.'));
        }
    }

    pub fn enter(&mut self, opener: &'a str) {
        self.open.push(Scope { opener, names: Vec::new() });
    }

    pub fn is_inside_any(&self) -> bool {
        !self.open.is_empty()
    }

    /// Until the innermost scope ends, the names in a pattern are not the script's.
    pub fn declare(&mut self, pattern: &'a str) {
        let (tokens, Some(scope)) = (Tokens::new(pattern, Dialect::JavaScript), self.open.last_mut()) else { return };
        for (index, token) in tokens.all().iter().enumerate() {
            let is_key = tokens[index + 1].text == ":" && pattern.trim_start_matches([' ', '(']).starts_with('{');
            if let Some(name) = token.name().filter(|_| !is_key && tokens.before(index, 1).text != "=") {
                scope.names.push(name);
                *self.hidden.entry(name).or_default() += 1;
            }
        }
    }

    pub fn leave(&mut self, opener: &str) {
        let Some(depth) = self.open.iter().rev().take(MOST_UNCLOSED).position(|it| it.opener == opener) else { return };
        for name in self.open.split_off(self.open.len() - depth - 1).into_iter().flat_map(|scope| scope.names) {
            match self.hidden.get_mut(name) {
                Some(count) if *count > 1 => *count -= 1,
                _ => drop(self.hidden.remove(name)),
            }
        }
    }
}
