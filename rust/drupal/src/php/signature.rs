//! The parts of a declaration's first line.

use std::ops::Range;

use super::scanner::Kind;
use super::tokens::Tokens;
use super::types::is_reserved;

const MODIFIERS: [&str; 8] = ["public", "protected", "private", "static", "abstract", "final", "readonly", "var"];

impl Tokens {
    pub fn is_modifier(&self, index: usize) -> bool {
        self.is_any(index, &MODIFIERS)
    }

    /// On one line, without comments.
    pub fn join(&self, indices: Range<usize>) -> String {
        let mut joined = String::new();
        for at in indices {
            let gap = &self.source[self.bytes(at - 1).end..self.bytes(at).start];
            let is_in_bracket = joined.ends_with(['(', '[']) || matches!(self.text(at), ")" | "]");
            if !(gap.is_empty() || joined.is_empty() || (is_in_bracket && gap.contains('\n'))) {
                joined.push(' ');
            }
            joined.push_str(self.text(at));
        }
        joined
    }

    fn is_in_type(&self, index: usize) -> bool {
        self.kind(index) == Kind::Name || matches!(self.text(index), "?" | "|" | "&")
    }

    /// The type of a property or a parameter.
    pub fn type_before(&self, variable: usize) -> Range<usize> {
        let mut end = variable;
        while matches!(self.behind(end, 1), "&" | "...") {
            end -= 1;
        }
        let mut start = end;
        loop {
            let last = start.saturating_sub(1);
            start = match self.opener(last).filter(|_| self.text(last) == ")") {
                // Not `private(set)`.
                Some(opener) if !self.is_modifier(opener - 1) => opener,
                None if self.is_in_type(last) && !self.is_modifier(last) => last,
                _ => return start..end,
            };
        }
    }

    /// The return type, if `colon` is one.
    pub fn type_after(&self, colon: usize) -> Range<usize> {
        let mut end = colon + 1;
        // Two names in a row are no type: the second begins the next declaration.
        let goes_on = |at: usize| self.kind(at) != Kind::Name || self.kind(at - 1) != Kind::Name;
        while self.text(colon) == ":" && (self.is_in_type(end) || self.text(end) == "(") && goes_on(end) {
            end = self.after(end);
        }
        colon + 1..end
    }
}

/// The first of the attributes and modifiers before a token.
pub fn header_start(tokens: &Tokens, mut start: usize) -> usize {
    loop {
        let last = start.saturating_sub(1);
        start = match tokens.opener(last) {
            Some(opener) if tokens.text(opener) == "#[" => opener,
            Some(opener) if tokens.is(opener + 1, "set") && tokens.is_modifier(opener - 1) => opener,
            None if tokens.is_modifier(last) => last,
            _ => return start,
        };
    }
}

/// `$name` in `?Type &$name = 1`.
pub fn variable_of(parameter: &str) -> &str {
    parameter[parameter.find('$').unwrap_or(0)..].split([' ', '=']).next().unwrap_or_default()
}

/// Rewrites each class that a signature names: in types, in defaults and in attributes. `self` is one.
pub fn map_classes(signature: &str, mut rewrite: impl FnMut(&str) -> String) -> String {
    const TAG: &str = "<?php ";
    let tokens = Tokens::new([TAG, signature].concat());
    let (mut result, mut copied, mut is_in_default) = (String::new(), TAG.len(), false);
    for at in tokens.indices() {
        let text = tokens.text(at);
        if tokens.parent(at) <= 1 && matches!(text, "=" | "," | ":") {
            is_in_default = text == "=" || (is_in_default && text == ":" && tokens.parent(at) == 1);
        }
        let is_in_value = is_in_default || tokens.ancestors(at).skip(1).any(|outer| tokens.text(outer) == "#[");
        let is_class = !is_in_value || tokens.text(at + 1) == "::" || tokens.is(at - 1, "new");
        if tokens.kind(at) == Kind::Name && is_class && (!is_reserved(text) || tokens.is(at, "self")) {
            result.extend([&tokens.source[copied..tokens.bytes(at).start], &rewrite(text)]);
            copied = tokens.bytes(at).end;
        }
    }
    result + &tokens.source[copied..]
}
