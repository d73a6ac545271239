//! Cuts a text as PHP's tokenizer would, but never fails.

use memchr::{memchr, memchr2, memchr3, memmem};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// A keyword too. It holds its backslashes.
    Name,
    /// With its `$`.
    Variable,
    Number,
    /// A string with its quotes, or a heredoc.
    Text,
    Sign,
    Comment,
    /// What is outside the PHP tags, with the opening tag.
    Page,
    /// Before the first token and after the last.
    #[default]
    Nothing,
}

pub const fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | 0x80..)
}

static IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 256 {
        table[byte] = is_word(byte as u8) || byte as u8 == b'\\';
        byte += 1;
    }
    table
};

pub struct Scanner<'a> {
    bytes: &'a [u8],
    pub at: usize,
    is_in_page: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { bytes: text.as_bytes(), at: 0, is_in_page: true }
    }

    /// The kind and the start of the next piece, which ends at [`at`](Self::at).
    pub fn next_piece(&mut self) -> Option<(Kind, usize)> {
        if std::mem::take(&mut self.is_in_page) {
            let start = self.at;
            self.skip_page();
            return Some((Kind::Page, start));
        }
        self.at = self.bytes.len() - self.rest().trim_ascii_start().len();
        let (start, rest) = (self.at, self.rest());
        let kind = match rest {
            [] => return None,
            [b'$', ..] => {
                self.at += 1;
                self.word();
                Kind::Variable
            }
            [first, ..] if IN_NAME[usize::from(*first)] => {
                self.at += rest.iter().position(|&byte| !IN_NAME[usize::from(byte)]).unwrap_or(rest.len());
                if first.is_ascii_digit() { Kind::Number } else { Kind::Name }
            }
            _ if self.skip_comment() => Kind::Comment,
            _ if self.skip_string() => Kind::Text,
            _ => {
                self.is_in_page = rest.starts_with(b"?>");
                self.at += sign_length(rest);
                Kind::Sign
            }
        };
        Some((kind, start))
    }

    fn peek(&self) -> u8 {
        self.bytes.get(self.at).copied().unwrap_or(0)
    }

    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    fn word(&mut self) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().position(|&byte| !is_word(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn skip_page(&mut self) {
        let end_of_tag = |at: usize| {
            let is_long = self.bytes.get(at..at + 3).is_some_and(|word| word.eq_ignore_ascii_case(b"php"));
            let end = if is_long { at + 3 } else { at };
            match self.bytes.get(end) {
                Some(b'=') => Some(end + 1),
                next => next.is_none_or(u8::is_ascii_whitespace).then_some(end),
            }
        };
        let end = memmem::find_iter(self.rest(), b"<?").find_map(|at| end_of_tag(self.at + at + 2));
        self.at = end.unwrap_or(self.bytes.len());
    }

    fn skip_comment(&mut self) -> bool {
        let rest = self.rest();
        self.at += match rest {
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
}

/// Comparisons and compound assignments are one sign, so that a lone `=` is always an assignment.
fn sign_length(rest: &[u8]) -> usize {
    match rest {
        [b'?', b'-', b'>', ..] | [b'?', b'?', b'=', ..] | [b'.', b'.', b'.', ..] | [b'=' | b'!', b'=', b'=', ..] => 3,
        [b'-' | b'=' | b'?', b'>', ..] | [b':', b':', ..] | [b'?', b'?', ..] | [b'#', b'[', ..] => 2,
        [b'&', b'&', ..] | [b'|', b'|', ..] => 2,
        [b'=' | b'!' | b'<' | b'>' | b'.' | b'+' | b'-' | b'*' | b'/' | b'%' | b'|' | b'&' | b'^', b'=', ..] => 2,
        _ => 1,
    }
}
