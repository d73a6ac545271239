use std::ops::Range;

use memchr::{memchr, memmem};

use crate::{Dialect, Kind, Token, is_name_char};

/// After these a value starts, so `/` opens a regular expression and `'` a string.
const BEFORE_VALUES: [&str; 27] = [
    "return",
    "typeof",
    "instanceof",
    "in",
    "of",
    "new",
    "delete",
    "void",
    "throw",
    "case",
    "do",
    "else",
    "yield",
    "await",
    "from",
    "import",
    "require",
    "if",
    "unless",
    "when",
    "then",
    "and",
    "or",
    "not",
    "is",
    "isnt",
    "while",
];
/// The longest first.
const SIGNS: [&str; 29] = [
    "===", "!==", "...", "?::", "||=", "&&=", "??=", "**=", "==", "!=", "<=", ">=", "=>", "->", "..", "?.", "::", "?=",
    "+=", "-=", "*=", "/=", "%=", "|=", "&=", "^=", "++", "--", "??",
];

/// A kind of literal that has the same mark at both ends.
#[derive(Clone, Copy)]
struct Quote {
    mark: &'static str,
    interpolation: Option<&'static str>,
    spans_lines: bool,
}

pub struct Scanner<'a> {
    text: &'a str,
    dialect: Dialect,
    at: usize,
    starts_line: bool,
    tokens: Vec<Token<'a>>,
    comments: Vec<Range<usize>>,
    /// The literals whose interpolations are open, each with the number of braces open inside it.
    suspended: Vec<(Quote, usize)>,
    /// How far each mark's end has been looked for in vain. Looking again would take quadratic time.
    searched: Vec<(&'static str, usize)>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        let (tokens, comments) = (Vec::with_capacity(text.len() / 6), Vec::new());
        Self { text, dialect, at: 0, starts_line: true, tokens, comments, suspended: Vec::new(), searched: Vec::new() }
    }

    pub fn run(mut self) -> (Vec<Token<'a>>, Vec<Range<usize>>) {
        while let Some(&byte) = self.text.as_bytes().get(self.at) {
            match byte {
                b' ' | b'\t' | b'\r' => self.at += 1,
                b'\n' => (self.at, self.starts_line) = (self.at + 1, true),
                b'0'..=b'9' => self.number(),
                b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' | 0x80.. => self.name(),
                b'(' | b')' | b'[' | b']' | b',' | b';' => self.push(Kind::Sign, self.at + 1),
                b'{' | b'}' => self.brace(byte),
                b'/' | b'#' | b'\'' | b'"' | b'`' if self.comment() || self.literal() || self.regex() => {}
                _ => self.sign(),
            }
        }
        (self.tokens, self.comments)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn push(&mut self, kind: Kind, end: usize) {
        self.tokens.push(Token { text: &self.text[self.at..end], start: self.at, kind, starts_line: self.starts_line });
        (self.at, self.starts_line) = (end, false);
    }

    fn name(&mut self) {
        let rest = self.rest();
        let mut length = rest.bytes().take_while(|b| b.is_ascii_alphanumeric() || matches!(b, b'_' | b'$')).count();
        if rest.as_bytes().get(length).is_some_and(|byte| !byte.is_ascii()) {
            length += rest[length..].find(|c| !is_name_char(c)).unwrap_or(rest.len() - length);
        }
        match length {
            0 => self.at += rest.chars().next().map_or(1, char::len_utf8),
            _ => self.push(Kind::Name, self.at + length),
        }
    }

    fn number(&mut self) {
        let rest = self.rest().as_bytes();
        let continues = |at: usize| match rest[at] {
            b'.' => rest.get(at + 1).is_some_and(u8::is_ascii_digit),
            byte => byte.is_ascii_alphanumeric() || byte == b'_',
        };
        self.push(Kind::Number, self.at + (0..rest.len()).take_while(|&at| continues(at)).count());
    }

    fn sign(&mut self) {
        let rest = self.rest();
        let may_be_long = rest.as_bytes().get(1).is_some_and(u8::is_ascii_punctuation);
        let long = may_be_long.then(|| SIGNS.iter().find(|sign| rest.starts_with(**sign))).flatten();
        self.push(Kind::Sign, self.at + long.map_or(1, |sign| sign.len()));
    }

    fn brace(&mut self, byte: u8) {
        self.push(Kind::Sign, self.at + 1);
        match (self.suspended.last_mut(), byte) {
            (Some((_, depth)), b'{') => *depth += 1,
            (Some((_, depth @ 1..)), _) => *depth -= 1,
            (Some(&mut (quote, 0)), _) => {
                self.suspended.pop();
                self.piece(quote, self.at);
            }
            (None, _) => {}
        }
    }

    fn comment(&mut self) -> bool {
        let (rest, is_script) = (self.rest(), self.dialect == Dialect::JavaScript);
        let block = if is_script && rest.starts_with("/*") {
            self.find("*/", self.at + 2)
        } else if self.dialect.is_coffee() && rest.starts_with("###") && !rest.starts_with("####") {
            self.find("###", self.at + 3)
        } else {
            None
        };
        let is_line = rest.starts_with(if is_script { "//" } else { "#" }) || (self.at == 0 && rest.starts_with("#!"));
        let line = || is_line.then(|| self.at + memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len()));
        let Some(end) = block.or_else(line) else { return false };
        self.starts_line |= self.text[self.at..end].contains('\n');
        self.comments.push(self.at..end);
        self.at = end;
        true
    }

    /// The offset after the next `mark`.
    fn find(&mut self, mark: &'static str, from: usize) -> Option<usize> {
        let found = self.may_find(mark).then(|| memmem::find(&self.text.as_bytes()[from..], mark.as_bytes()))?;
        if found.is_none() {
            self.give_up(mark, self.text.len());
        }
        Some(from + found? + mark.len())
    }

    fn may_find(&self, mark: &str) -> bool {
        !self.searched.iter().any(|&(other, end)| other == mark && self.at < end)
    }

    fn give_up(&mut self, mark: &'static str, end: usize) {
        self.searched.retain(|(other, _)| *other != mark);
        self.searched.push((mark, end));
    }

    fn literal(&mut self) -> bool {
        let (rest, is_coffee) = (self.rest(), self.dialect.is_coffee());
        let marks: &[&'static str] = match self.dialect {
            Dialect::JavaScript => &["'", "\"", "`"],
            Dialect::Python => &["'''", "\"\"\"", "'", "\""],
            _ => &["'''", "\"\"\"", "```", "///", "'", "\"", "`"],
        };
        let Some(&mark) = marks.iter().find(|mark| rest.starts_with(**mark)) else { return false };
        // As in the text of `<p>don't</p>`.
        let is_apostrophe = |last: &Token| last.end() == self.at && last.name().is_some() && !starts_value(last);
        if mark == "'" && self.dialect != Dialect::Python && self.tokens.last().is_some_and(is_apostrophe) {
            return false;
        }
        let interpolation = match mark {
            "`" if !is_coffee => Some("${"),
            "\"" | "\"\"\"" | "///" if is_coffee => Some("#{"),
            _ => None,
        };
        let quote = Quote { mark, interpolation, spans_lines: is_coffee || !matches!(mark, "'" | "\"") };
        self.piece(quote, self.at + mark.len())
    }

    /// Takes a literal up to its end or its next interpolation.
    fn piece(&mut self, quote: Quote, mut at: usize) -> bool {
        let (bytes, kind) = (self.text.as_bytes(), if quote.mark == "///" { Kind::Regex } else { Kind::Text });
        if !self.may_find(quote.mark) {
            return false;
        }
        let first = quote.mark.as_bytes()[0];
        while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'\n' || quote.spans_lines) {
            let is_here = |mark: &&str| bytes[at..].starts_with(mark.as_bytes());
            if byte == first && is_here(&quote.mark) {
                let end = at + quote.mark.len();
                self.push(kind, if kind == Kind::Regex { self.after_flags(end) } else { end });
                return true;
            } else if let (b'$' | b'#', Some(opener)) = (byte, quote.interpolation)
                && is_here(&opener)
            {
                if at > self.at {
                    self.push(kind, at);
                }
                self.push(Kind::Sign, at + opener.len());
                self.suspended.push((quote, 0));
                return true;
            }
            at += if byte == b'\\' { 2 } else { 1 };
        }
        self.give_up(quote.mark, at);
        false
    }

    fn regex(&mut self) -> bool {
        let bytes = self.text.as_bytes();
        if bytes[self.at] != b'/' || self.dialect == Dialect::Python || !self.expects_value() || !self.may_find("/") {
            return false;
        }
        let (mut at, mut in_class) = (self.at + 1, false);
        while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'\n') {
            match byte {
                b'/' if !in_class && at > self.at + 1 => {
                    self.push(Kind::Regex, self.after_flags(at + 1));
                    return true;
                }
                b'[' | b']' => in_class = byte == b'[',
                b'\\' => at += 1,
                _ => {}
            }
            at += 1;
        }
        self.give_up("/", at);
        false
    }

    fn after_flags(&self, at: usize) -> usize {
        at + self.text[at..].bytes().take_while(u8::is_ascii_lowercase).count()
    }

    fn expects_value(&self) -> bool {
        let Some(last) = self.tokens.last() else { return true };
        // CoffeeScript calls need no brackets, as in `match /a/`, and its lines need no semicolon.
        let is_tight = || !self.rest()[1..].starts_with([' ', '=', '>', '/']);
        let is_argument = || last.end() < self.at && (last.kind == Kind::Name || last.closes()) && is_tight();
        starts_value(last) || (self.dialect.is_coffee() && (self.starts_line && is_tight() || is_argument()))
    }
}

fn starts_value(last: &Token) -> bool {
    match last.kind {
        Kind::Name => BEFORE_VALUES.contains(&last.text),
        // `</` closes a tag.
        Kind::Sign => !last.closes() && !matches!(last.text, "<" | "++" | "--"),
        _ => false,
    }
}
