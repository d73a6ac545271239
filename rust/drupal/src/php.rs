//! Finds declarations by skipping all that is not code, as PHP's tokenizer would.

use memchr::{memchr, memchr2, memchr3, memmem};

use crate::Function;

const MOST_SUMMARY_CHARS: usize = 200;

/// The functions that a file declares, at any depth, except methods and closures.
pub fn functions(text: &str) -> Vec<Function> {
    let mut scanner = Scanner::new(text);
    let (mut found, mut in_class) = (Vec::new(), Vec::new());
    // Set from `class` to its brace: how many round brackets are open. `new class(...) {` may hold other braces.
    let mut class_header: Option<usize> = None;
    while let Some(skipped) = scanner.bytes[scanner.at..].iter().position(|&byte| MATTERS[usize::from(byte)]) {
        scanner.at += skipped;
        let (start, byte) = (scanner.at, scanner.bytes[scanner.at]);
        if is_word(byte) {
            let word = scanner.word();
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword) && !scanner.follows_accessor(start);
            if is("function") && in_class.last() != Some(&true) {
                found.extend(scanner.declaration(start));
            } else if is("class") || is("interface") || is("trait") || is("enum") {
                let (gap, next) = (scanner.at, scanner.next_code());
                let is_named = scanner.at > gap && is_word(next);
                class_header =
                    class_header.or((is_named || word.len() == 5 && matches!(next, b'(' | b'{')).then_some(0));
            }
        } else if !scanner.skip_comment() && !scanner.skip_string() {
            scanner.at += 1;
            match (byte, &mut class_header) {
                (b'{', _) => in_class.push(class_header.take_if(|open| *open == 0).is_some()),
                (b'}', _) => drop(in_class.pop()),
                (b'(', Some(open)) => *open += 1,
                (b')', Some(open @ 1..)) => *open -= 1,
                (b')' | b';', Some(0)) => class_header = None,
                (b'?', _) if scanner.peek() == b'>' => scanner.skip_page(),
                _ => {}
            }
        }
    }
    found
}

/// A word, a string with its quotes, `->`, `::` or one other sign.
#[derive(Clone, Copy, Debug, Default)]
pub struct Token<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    /// Neither a variable nor a number is one.
    pub fn is_name(&self) -> bool {
        self.text.bytes().next().is_some_and(|first| is_word(first) && first != b'$' && !first.is_ascii_digit())
    }
}

/// Of the code, without its comments and the page around it.
pub fn tokens(text: &str) -> Vec<Token<'_>> {
    let (mut scanner, mut tokens) = (Scanner::new(text), Vec::new());
    loop {
        scanner.next_code();
        let at = scanner.at;
        match scanner.rest() {
            [] => return tokens,
            [b'?', b'>', ..] => {
                tokens.push(Token { text: ";", at });
                scanner.skip_page();
                continue;
            }
            [b'-', b'>', ..] | [b':', b':', ..] => scanner.at += 2,
            _ if scanner.skip_string() || !scanner.word().is_empty() => {}
            _ => scanner.at += 1,
        }
        tokens.push(Token { text: &text[at..scanner.at], at });
    }
}

/// A variable is taken as one word with its `$`, so that `$class` is no keyword.
const fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

static WORD: [bool; 256] = table(b"");
static MATTERS: [bool; 256] = table(b"{}();?/#'\"`<");

const fn table(signs: &[u8]) -> [bool; 256] {
    let (mut table, mut at) = ([false; 256], 0);
    while at < 256 {
        table[at] = table[at] || is_word(at as u8);
        if at < signs.len() {
            table[signs[at] as usize] = true;
        }
        at += 1;
    }
    table
}

struct Scanner<'a> {
    text: &'a str,
    bytes: &'a [u8],
    at: usize,
    /// The start and the end of the latest.
    docblock: Option<(usize, usize)>,
}

impl<'a> Scanner<'a> {
    /// At the start of the first code.
    fn new(text: &'a str) -> Self {
        let mut scanner = Self { text, bytes: text.as_bytes(), at: 0, docblock: None };
        scanner.skip_page();
        scanner
    }

    fn peek(&self) -> u8 {
        self.bytes.get(self.at).copied().unwrap_or(0)
    }

    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    fn word(&mut self) -> &'a str {
        let start = self.at;
        self.at += self.rest().iter().position(|&byte| !WORD[usize::from(byte)]).unwrap_or(self.rest().len());
        &self.text[start..self.at]
    }

    fn follows_accessor(&self, at: usize) -> bool {
        let before = self.bytes[..at].trim_ascii_end();
        before.ends_with(b"->") || before.ends_with(b"::") || before.ends_with(b"\\")
    }

    /// Moves past blanks and comments.
    fn next_code(&mut self) -> u8 {
        loop {
            self.at = self.bytes.len() - self.rest().trim_ascii_start().len();
            if !self.skip_comment() {
                return self.peek();
            }
        }
    }

    /// Moves to the code after the next opening tag.
    fn skip_page(&mut self) {
        let is_tag = |after: &[u8]| {
            let after =
                if after.get(..3).is_some_and(|it| it.eq_ignore_ascii_case(b"php")) { &after[3..] } else { after };
            after.first().is_none_or(|&byte| byte == b'=' || byte.is_ascii_whitespace())
        };
        let tag =
            memmem::find_iter(self.rest(), b"<?").map(|at| self.at + at + 2).find(|&at| is_tag(&self.bytes[at..]));
        self.at = tag.unwrap_or(self.bytes.len());
    }

    fn skip_comment(&mut self) -> bool {
        let rest = self.rest();
        let length = match rest {
            [b'/', b'*', inside @ ..] => {
                let end = memchr::memchr_iter(b'/', inside).find(|&at| inside[..at].ends_with(b"*"));
                end.map_or(rest.len(), |at| at + 3)
            }
            [b'#', b'[', ..] => return false,
            [b'/', b'/', ..] | [b'#', ..] => {
                let ends = |&at: &usize| rest[at] == b'\n' || rest[at..].starts_with(b"?>");
                memchr::memchr2_iter(b'\n', b'?', rest).find(ends).unwrap_or(rest.len())
            }
            _ => return false,
        };
        if rest.starts_with(b"/**") {
            self.docblock = Some((self.at, self.at + length));
        }
        self.at += length;
        true
    }

    fn skip_string(&mut self) -> bool {
        match self.rest() {
            [b'\'', ..] => self.skip_plain_string(),
            [quote @ (b'"' | b'`'), ..] => self.skip_interpolating_string(*quote),
            [b'<', b'<', b'<', ..] => self.skip_heredoc(),
            _ => return false,
        }
        true
    }

    fn advance(&mut self, bytes: usize) {
        self.at = (self.at + bytes).min(self.bytes.len());
    }

    fn skip_plain_string(&mut self) {
        let quote = self.peek();
        self.at += 1;
        loop {
            self.advance(memchr2(quote, b'\\', self.rest()).unwrap_or(self.bytes.len()));
            if self.peek() != b'\\' {
                return self.advance(1);
            }
            self.advance(2);
        }
    }

    fn skip_interpolating_string(&mut self, quote: u8) {
        self.at += 1;
        loop {
            self.advance(memchr3(quote, b'\\', b'{', self.rest()).unwrap_or(self.bytes.len()));
            match self.rest() {
                [b'\\', ..] => self.advance(2),
                // `"{$a["b"]}"` has quotes of its own.
                [b'{', b'$', ..] => {
                    while !matches!(self.peek(), b'}' | b'\n' | 0) {
                        if matches!(self.peek(), b'\'' | b'"') { self.skip_plain_string() } else { self.at += 1 }
                    }
                }
                [b'{', ..] => self.at += 1,
                _ => return self.advance(1),
            }
        }
    }

    fn skip_heredoc(&mut self) {
        self.at += 3;
        self.at += self.rest().iter().take_while(|byte| b" \t'\"".contains(byte)).count();
        let label = self.word();
        while !label.is_empty() && self.at < self.bytes.len() {
            self.advance(memchr(b'\n', self.rest()).unwrap_or(self.bytes.len()));
            self.at = self.bytes.len() - self.rest().trim_ascii_start().len();
            if self.word() == label {
                return;
            }
        }
    }

    /// From after the keyword. `None` for a closure, and for one that is half typed.
    fn declaration(&mut self, keyword: usize) -> Option<Function> {
        let comment = self.docblock.take().and_then(|(start, end)| {
            // Looking past a half-typed declaration may have met one that comes later.
            let between = self.text.get(end..keyword)?.trim();
            (between.is_empty() || (between.starts_with("#[") && between.ends_with(']'))).then_some(start..end)
        });
        let comment = comment.unwrap_or_default();
        let docblock = &self.text[comment.clone()];
        if self.next_code() == b'&' {
            self.at += 1;
            self.next_code();
        }
        let start = self.at;
        let name = self.word();
        if name.is_empty() || name.starts_with('$') || self.next_code() != b'(' {
            self.at = start;
            return None;
        }
        let parameters = self.parameters()?.into();
        let has_type = self.next_code() == b':';
        let is_type = |byte: &&u8| is_word(**byte) || b":?|&\\() \t".contains(byte);
        let length = self.rest().iter().take_while(|byte| has_type && is_type(byte)).count();
        let returns = self.text[self.at..self.at + length].trim_matches([':', ' ', '\t']).into();
        let is_deprecated = docblock.contains("@deprecated")
            || self.text[..keyword]
                .trim_end()
                .rsplit('\n')
                .next()
                .is_some_and(|it| it.trim_start().trim_start_matches(['#', '[', '\\']).starts_with("Deprecated"));
        Some(Function {
            name: name.into(),
            at: start as u32,
            docblock: comment.start as u32..comment.end as u32,
            parameters,
            returns,
            summary: summary(docblock),
            is_deprecated,
        })
    }

    fn parameters(&mut self) -> Option<Vec<Box<str>>> {
        let (mut all, mut current, mut depth) = (Vec::new(), String::new(), 0);
        self.at += 1;
        loop {
            let before = self.at;
            let (byte, start) = (self.next_code(), self.at);
            if depth == 0 && matches!(byte, b',' | b')') {
                self.at += 1;
                all.extend((!current.is_empty()).then(|| current.as_str().into()));
                current.clear();
                if byte == b')' {
                    return Some(all);
                }
                continue;
            }
            match byte {
                b'{' | b';' | 0 => return None,
                b'(' | b'[' => depth += 1,
                b')' | b']' => depth -= 1,
                _ => {}
            }
            if !self.skip_string() && self.word().is_empty() {
                self.at += 1;
            }
            let is_tight = current.is_empty()
                || self.text[before..start].contains('\n')
                    && (current.ends_with(['(', '[']) || matches!(byte, b')' | b']'));
            if start > before && !is_tight {
                current.push(' ');
            }
            current.push_str(&self.text[start..self.at]);
        }
    }
}

fn summary(docblock: &str) -> Box<str> {
    let lines =
        docblock.trim_end_matches("*/").lines().map(|line| line.trim_start_matches([' ', '\t', '/', '*']).trim_end());
    let mut text = String::new();
    for line in lines.skip_while(|line| line.is_empty()).take_while(|line| !line.is_empty() && !line.starts_with('@')) {
        text.extend([if text.is_empty() { "" } else { " " }, line]);
    }
    // Not at `e.g. this`.
    let ends =
        text.match_indices(". ").map(|(at, _)| at + 1).find(|&at| text[at + 1..].starts_with(char::is_uppercase));
    text[..text.floor_char_boundary(ends.unwrap_or(text.len()).min(MOST_SUMMARY_CHARS))].into()
}
