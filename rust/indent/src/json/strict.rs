//! Lays out one object or array of strict JSON, which most large texts are, several times as fast as `layout` does.
//!
//! Its tokens need no repair, so the text between two places where the blanks change is copied in one piece.

use crate::output::{Carets, Output};
use crate::{Action, MAX_DEPTH, MAX_OUTPUT, Options};

/// A copy of a fixed length is a few instructions, and any other is a call. So short pieces are copied with what
/// follows them, which is then dropped.
const STRIDE: usize = 32;

/// False, with nothing written, if the text is anything else or passes a limit.
pub fn write(text: &str, start: usize, action: Action, options: &Options, out: &mut Output) -> bool {
    let head = out.text.len();
    let mut writer = Writer {
        input: text.as_bytes(),
        at: start,
        gap: start,
        copied: start,
        out: std::mem::take(&mut out.text).into_bytes(),
        next_caret: out.carets.first_from(start),
        carets: &mut out.carets,
        line_start: out.line_start.clone().into_bytes(),
        line_length: out.margin,
        unit: out.unit.as_bytes(),
        is_compact: action == Action::Unindent,
    };
    let is_strict = text[start..].starts_with(['{', '[']) && writer.document(options.expand_arrays).is_some();
    let mut written = writer.out;
    if !is_strict {
        written.truncate(head);
        out.carets.forget();
    }
    out.text = String::from_utf8(written).expect("the text is cut only beside punctuation");
    is_strict
}

struct Writer<'a, 'c> {
    input: &'a [u8],
    at: usize,
    /// The end of the last token.
    gap: usize,
    /// What is before this has been written or dropped.
    copied: usize,
    out: Vec<u8>,
    carets: &'a mut Carets<'c>,
    next_caret: usize,
    /// A newline, the margin, and at least the present level's indentation.
    line_start: Vec<u8>,
    line_length: usize,
    unit: &'a [u8],
    is_compact: bool,
}

impl Writer<'_, '_> {
    fn document(&mut self, expands_arrays: bool) -> Option<()> {
        let has_lines = |closer: u8| closer == b'}' || expands_arrays;
        // The bracket that would close each open one.
        let mut open: Vec<u8> = Vec::new();
        loop {
            match self.peek()? {
                b'"' => self.string()?,
                opener @ (b'{' | b'[') => {
                    let closer = if opener == b'{' { b'}' } else { b']' };
                    (open.len() < MAX_DEPTH).then_some(())?;
                    self.take(self.at + 1);
                    if self.peek()? != closer {
                        open.push(closer);
                        if has_lines(closer) {
                            self.line_length += self.unit.len();
                            self.new_line()?;
                        }
                        self.key_if(closer == b'}')?;
                        continue;
                    }
                    self.take(self.at + 1);
                }
                _ => self.take(literal_end(self.input, self.at)?),
            }
            loop {
                let Some(&closer) = open.last() else {
                    self.flush();
                    return (self.at == self.input.len()).then_some(());
                };
                let sign = self.peek()?;
                if sign == b',' {
                    self.take(self.at + 1);
                    if has_lines(closer) {
                        self.new_line()?
                    } else {
                        self.space()
                    }
                    self.key_if(closer == b'}')?;
                    break;
                }
                open.pop_if(|_| sign == closer)?;
                if has_lines(closer) {
                    self.line_length -= self.unit.len();
                    self.new_line()?;
                }
                self.take(self.at + 1);
            }
        }
    }

    #[inline(always)]
    fn key_if(&mut self, is_in_object: bool) -> Option<()> {
        if is_in_object {
            (self.peek()? == b'"').then_some(())?;
            self.string()?;
            (self.peek()? == b':').then_some(())?;
            self.take(self.at + 1);
            self.space();
        }
        Some(())
    }

    /// The first byte of the next token. The blanks before it are dropped.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        let byte = *self.input.get(self.at)?;
        if byte > b' ' {
            return Some(byte);
        }
        self.flush();
        self.at += self.input[self.at..].iter().position(|byte| !matches!(byte, b' ' | b'\n' | b'\t' | b'\r'))?;
        self.copied = self.at;
        Some(self.input[self.at])
    }

    #[inline(always)]
    fn string(&mut self) -> Option<()> {
        self.take(string_end(self.input, self.at + 1)?);
        Some(())
    }

    /// Passes the token that ends at `end`.
    #[inline(always)]
    fn take(&mut self, end: usize) {
        if end >= self.next_caret {
            self.carets.place(self.gap, self.at..end, self.out.len() + self.at - self.copied, end - self.at);
            self.next_caret = self.carets.first_from(end);
        }
        (self.at, self.gap) = (end, end);
    }

    #[inline(always)]
    fn flush(&mut self) {
        append(&mut self.out, &self.input[self.copied..], self.at - self.copied);
        self.copied = self.at;
    }

    #[inline(always)]
    fn space(&mut self) {
        if !self.is_compact {
            self.flush();
            self.out.push(b' ');
        }
    }

    #[inline(always)]
    fn new_line(&mut self) -> Option<()> {
        if !self.is_compact {
            self.flush();
            if self.line_start.len() < self.line_length + STRIDE {
                self.line_start.extend(self.unit.repeat(STRIDE));
            }
            append(&mut self.out, &self.line_start, self.line_length);
        }
        (self.out.len() <= MAX_OUTPUT).then_some(())
    }
}

#[inline(always)]
fn append(out: &mut Vec<u8>, source: &[u8], length: usize) {
    match source.first_chunk::<STRIDE>() {
        Some(chunk) if length <= STRIDE => {
            let end = out.len() + length;
            out.extend_from_slice(chunk);
            out.truncate(end);
        }
        _ => out.extend_from_slice(&source[..length]),
    }
}

/// After the closing quote. `at` is inside the string.
#[inline(always)]
fn string_end(input: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at = next_special(input, at)?;
        at += match input[at..] {
            [b'"', ..] => return Some(at + 1),
            [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
            [b'\\', b'u', ..] if input.get(at + 2..at + 6)?.iter().all(u8::is_ascii_hexdigit) => 6,
            _ => return None,
        };
    }
}

/// The next quote, backslash or control character. Eight bytes are tried at once: most strings end sooner than a
/// call to `memchr` pays off.
#[inline(always)]
fn next_special(input: &[u8], mut at: usize) -> Option<usize> {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    // The lowest byte that is under the bound gets its top bit set. Higher ones may get it wrongly.
    let under = |word: u64, bound: u8| word.wrapping_sub(EACH * u64::from(bound)) & !word & (EACH << 7);
    while let Some(chunk) = input[at..].first_chunk() {
        let word = u64::from_le_bytes(*chunk);
        let equal = |byte: u8| under(word ^ (EACH * u64::from(byte)), 1);
        let found = equal(b'"') | equal(b'\\') | under(word, b' ');
        if found != 0 {
            return Some(at + found.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
    input[at..].iter().position(|&byte| matches!(byte, b'"' | b'\\' | ..b' ')).map(|length| at + length)
}

#[inline(always)]
fn literal_end(input: &[u8], start: usize) -> Option<usize> {
    let digits = |from: usize| {
        let count = input[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(from + count)
    };
    let mut at = match input[start..] {
        [b't', b'r', b'u', b'e', ..] | [b'n', b'u', b'l', b'l', ..] => return Some(start + 4),
        [b'f', b'a', b'l', b's', b'e', ..] => return Some(start + 5),
        [b'0', ..] => start + 1,
        [b'-', b'0', ..] => start + 2,
        [b'-', ..] => digits(start + 1)?,
        _ => digits(start)?,
    };
    if input.get(at) == Some(&b'.') {
        at = digits(at + 1)?;
    }
    match input[at..] {
        [b'e' | b'E', b'+' | b'-', ..] => digits(at + 2),
        [b'e' | b'E', ..] => digits(at + 1),
        _ => Some(at),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use serde::de::IgnoredAny;

    use super::*;
    use crate::json::layout;
    use crate::json::parser::Parser;

    fn json() -> impl Strategy<Value = String> {
        const BLANK: &str = "[ \n\t]{0,2}";
        const STRING: &str = r#""([a-c é😀{}$',:/#]|\\["\\/n]|\\u00e9){0,24}""#;
        let leaf = prop_oneof![STRING, "true|false|null|-?(0|[1-9][0-9]{0,3})([.][0-9]{1,2})?([eE][+-]?[0-9])?"];
        let value = leaf.prop_recursive(5, 30, 4, |inner| {
            let member =
                (BLANK, STRING, BLANK, inner.clone()).prop_map(|(a, key, b, value)| format!("{a}{key}{b}:{value}{b}"));
            let item = (BLANK, inner, BLANK).prop_map(|(a, value, b)| [a, value, b].concat());
            prop_oneof![
                (prop::collection::vec(member, 0..4), BLANK)
                    .prop_map(|(all, end)| format!("{{{}{end}}}", all.join(","))),
                prop::collection::vec(item, 0..4).prop_map(|all| format!("[{}]", all.join(","))),
            ]
        });
        value.prop_map(|value| format!("[{value}]"))
    }

    proptest! {
        #[test]
        fn the_result_is_that_of_the_forgiving_parser(
            text in json(),
            action in prop::sample::select(vec![Action::Indent, Action::Format, Action::Unindent]),
            spaces in prop::option::of(0..12u8),
            expand_arrays: bool,
            carets in prop::collection::btree_set(0..60usize, 0..4),
        ) {
            let options = Options { expand_arrays, ..Options::default() };
            let carets: Vec<_> = carets.into_iter().filter(|&caret| text.is_char_boundary(caret)).collect();
            let [mut quick, mut slow] = [(); 2].map(|()| Output::new("", " ", spaces, &carets, 0));
            prop_assert!(write(&text, 0, action, &options, &mut quick));
            layout::write(&text, Parser::new(&text, 0), action, &options, &mut slow)?;
            let [quick, slow] = [quick, slow].map(|out| out.finish("", text.len()));
            prop_assert_eq!((quick.text, quick.carets, None), (slow.text, slow.carets, slow.problem));
        }

        #[test]
        fn only_strict_json_is_taken(text in json(), place: prop::sample::Index, slip in r#"[\[\]{}",:\\0.eux\t -]?"#) {
            let at = text.floor_char_boundary(1 + place.index(text.len() - 1));
            let text = [&text[..at], &slip, &text[text.ceil_char_boundary(at + 1)..]].concat();
            let mut out = Output::new("head", "", None, &[], 0);
            let is_taken = write(text.trim_end(), 0, Action::Indent, &Options::default(), &mut out);
            prop_assert_eq!(is_taken, serde_json::from_str::<IgnoredAny>(&text).is_ok());
            prop_assert_eq!(is_taken, out.text != "head");
        }
    }
}
