//! Splits tags and script into tokens. A string or comment that was never closed ends with its line.

use std::ops::Range;

use ferrite_text::pattern;
use memchr::{memchr, memmem};

use super::{Kind, Token, java, strings};

/// Each search in vain may read the whole text, so after this many a string or a comment has only its line.
const MOST_FAILURES: u32 = 16;
const SIGNS: [&str; 24] = [
    "===", "!==", "...", "==", "!=", "<=", ">=", "<>", "&&", "||", "++", "--", "+=", "-=", "*=", "/=", "%=", "&=",
    "=>", "->", "?.", "?:", "::", "??",
];

pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
    forgives: bool,
    failures: u32,
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Token<'a>>,
    pub scripts: Vec<Range<usize>>,
    /// A string was cut although it might have ended further on.
    pub has_doubts: bool,
}

pub fn is_script(name: &str, source: &str) -> bool {
    let mut rest = source.trim_start_matches('\u{feff}').trim_start();
    while let Some(length) = rest.starts_with("<!---").then(|| tag_comment_length(rest.as_bytes())).flatten() {
        rest = rest[length..].trim_start();
    }
    match &*name.rsplit('.').next().unwrap_or_default().to_ascii_lowercase() {
        "cfm" | "cfml" => false,
        "cfc" | "cfs" => !rest.starts_with('<'),
        _ => pattern!(r"^(?i-u:/[/*]|(?:component|interface|import|abstract|final)\b)").is_match(rest),
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize, forgives: bool) -> Self {
        let tokens = Vec::with_capacity((text.len() - at) / 8);
        Self { text, at, forgives, failures: 0, tokens, comments: Vec::new(), scripts: Vec::new(), has_doubts: false }
    }

    pub fn template(&mut self) {
        let mut from = self.at;
        while let Some(start) = memchr(b'<', &self.text.as_bytes()[from..]).map(|at| from + at) {
            let rest = &self.text.as_bytes()[start..];
            let lead = if rest.get(1) == Some(&b'/') { 2 } else { 1 };
            let name = &rest[lead..lead + run(&rest[lead..], |it| it.is_ascii_alphanumeric() || b"_:-".contains(&it))];
            let is_tag = has_prefix(name, "cf") || (name.contains(&b':') && name[0].is_ascii_alphabetic());
            if !is_tag && !rest.starts_with(b"<!---") {
                from = start + 1;
                continue;
            }
            self.push(Kind::Template, Ok(start - self.at), false);
            let length = lead + name.len();
            if !is_tag {
                self.comment(false);
            } else if lead == 2 {
                let blanks = run(&rest[length..], |it| it.is_ascii_whitespace());
                let tail = if rest.get(length + blanks) == Some(&b'>') { blanks + 1 } else { 0 };
                self.push(Kind::TagClose, Ok(length + tail), false);
            } else {
                self.push(Kind::TagOpen, Ok(length), true);
                self.code(true, true);
                if name.eq_ignore_ascii_case(b"cfscript") && self.tokens.last().is_some_and(|it| it.text == ">") {
                    self.script(true);
                }
            }
            from = self.at;
        }
        self.push(Kind::Template, Ok(self.text.len() - self.at), false);
    }

    pub fn script(&mut self, is_embedded: bool) {
        let start = self.at;
        self.code(false, is_embedded);
        self.scripts.push(start..self.at);
    }

    /// Up to the end of a tag, of a `<cfscript>` or of the text.
    fn code(&mut self, is_in_tag: bool, is_embedded: bool) {
        let mut depth = 0;
        loop {
            self.at += run(self.rest(), |it| it.is_ascii_whitespace());
            let rest = self.rest();
            let is_tags_own = is_in_tag && depth <= 0;
            let (kind, length) = match rest {
                [] => return,
                [b'<', b'!', b'-', b'-', b'-', ..] | [b'/', b'*', ..] => {
                    self.comment(is_in_tag);
                    continue;
                }
                [b'/', b'/', ..] if !is_tags_own => (Kind::Comment, Ok(line_length(rest))),
                [b'<', tail @ ..] if is_embedded && has_prefix(tail, "/cfscript") => return,
                [b'<', next, ..] if is_in_tag && (*next == b'/' || has_prefix(rest, "<cf")) => return,
                [b'>', ..] if is_tags_own => return self.push(Kind::TagEnd, Ok(1), true),
                [b'/', b'>', ..] if is_in_tag => return self.push(Kind::TagEnd, Ok(2), true),
                [b'"' | b'\'', ..] => (Kind::String, self.string()),
                [b'`', b'`', b'`', ..] => (Kind::Island, self.enclosed(|it| Some(memmem::find(&it[3..], b"```")? + 6))),
                [b'0'..=b'9', ..] => (Kind::Number, Ok(number_length(rest))),
                [first, ..] if is_word_byte(*first) => (Kind::Word, Ok(run(rest, is_word_byte))),
                [b'{', ..] if java::follows(&self.tokens) => {
                    depth += 1;
                    self.push(Kind::Sign, Ok(1), is_in_tag);
                    (Kind::Java, self.enclosed(java::length))
                }
                [first, tail @ ..] => {
                    depth += i64::from(b"([{".contains(first)) - i64::from(b")]}".contains(first));
                    let may_go_on = tail.first().is_some_and(|it| b"=.>&|+-:?".contains(it));
                    let longer = may_go_on.then(|| SIGNS.iter().find(|it| rest.starts_with(it.as_bytes()))).flatten();
                    (Kind::Sign, Ok(longer.filter(|it| !(is_tags_own && **it == "->")).map_or(1, |it| it.len())))
                }
            };
            self.push(kind, length, is_in_tag);
        }
    }

    fn comment(&mut self, is_in_tag: bool) {
        let length = self.enclosed(|rest| {
            if rest[0] == b'<' { tag_comment_length(rest) } else { Some(memmem::find(&rest[2..], b"*/")? + 4) }
        });
        self.push(Kind::Comment, length, is_in_tag);
    }

    fn enclosed(&mut self, length: impl Fn(&[u8]) -> Option<usize>) -> Result<usize, usize> {
        let rest = self.rest();
        let found = length(if self.failures < MOST_FAILURES { rest } else { &rest[..line_length(rest)] });
        self.failures += u32::from(found.is_none());
        found.ok_or_else(|| line_length(rest))
    }

    fn string(&mut self) -> Result<usize, usize> {
        let (rest, mut has_lines) = (self.rest(), false);
        if self.failures < MOST_FAILURES {
            let may_cross = |at: usize| {
                has_lines = true;
                !self.forgives || !declares(&self.text[self.at + at..][..line_length(&rest[at..])])
            };
            let found = strings::length(rest, true, may_cross, |_| {});
            // Where the next token could not follow a string, its last quote was another's first, or in a comment.
            let runs_on = |&end: &usize| has_lines && !may_follow_string(&self.text[self.at + end..]);
            match found {
                Ok(length) if !runs_on(&length) => return Ok(length),
                Err(read) if read == rest.len() => self.failures += 1,
                _ => self.has_doubts = true,
            }
        }
        // A lone hash, if the line has the closing quote.
        let plain = strings::length(rest, false, |_| false, |_| {});
        let is_whole = |&length: &usize| strings::length(&rest[..length], true, |_| true, |_| {}) == Ok(length);
        plain.ok().filter(is_whole).ok_or_else(|| plain.unwrap_or_else(|_| line_length(rest)))
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The length is an error for a token that was cut.
    fn push(&mut self, kind: Kind, length: Result<usize, usize>, is_in_tag: bool) {
        let text = &self.text[self.at..self.at + length.unwrap_or_else(|cut| cut)];
        let list = if kind == Kind::Comment { &mut self.comments } else { &mut self.tokens };
        if !text.is_empty() {
            list.push(Token { kind, text, at: self.at, is_in_tag, is_cut: length.is_err() });
        }
        self.at += text.len();
    }
}

fn may_follow_string(text: &str) -> bool {
    pattern!(r"^(?i-u)(?:[ \t]*(?:[\r\n;,)\]}{&>?=!]|/[/*>]|\.\w+\(|:\s|<!---|$)|\s+(?:[\w:-]+\s*=|(?:n?eq|is|and|or|contains)\s))")
        .is_match(text)
}

fn declares(line: &str) -> bool {
    pattern!(r"^(?i-u)\s*(?:(?:[\w.\[\]]+\s+){0,4}function\s+\w+\s*\(|</?cffunction\b|</cfscript)").is_match(line)
}

/// They nest.
fn tag_comment_length(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1, "<!---".len());
    while depth > 0 {
        at += memchr::memchr2(b'<', b'-', &bytes[at..])?;
        (depth, at) = match &bytes[at..] {
            [b'<', b'!', b'-', b'-', b'-', ..] => (depth + 1, at + 5),
            [b'-', b'-', b'-', b'>', ..] => (depth - 1, at + 4),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

fn number_length(bytes: &[u8]) -> usize {
    let goes_on = |at: usize| match (bytes[at - 1], bytes[at], bytes.get(at + 1)) {
        (_, b'.', Some(next)) | (b'e' | b'E', b'+' | b'-', Some(next)) => next.is_ascii_digit(),
        (_, byte, _) => is_word_byte(byte),
    };
    (1..bytes.len()).find(|&at| !goes_on(at)).unwrap_or(bytes.len())
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

fn run(bytes: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    bytes.iter().position(|&byte| !belongs(byte)).unwrap_or(bytes.len())
}

fn line_length(bytes: &[u8]) -> usize {
    memchr(b'\n', bytes).unwrap_or(bytes.len())
}

fn has_prefix(bytes: &[u8], prefix: &str) -> bool {
    bytes.get(..prefix.len()).is_some_and(|it| it.eq_ignore_ascii_case(prefix.as_bytes()))
}
