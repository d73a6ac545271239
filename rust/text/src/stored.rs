//! How a text is held in its file, so that a changed one can go back the same way.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::encode_windows_1252;

/// What ends a line in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum LineEnding {
    Unix,
    Windows,
    CarriageReturn,
}

impl LineEnding {
    /// As the editor calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unix => "Unix",
            Self::Windows => "Windows",
            Self::CarriageReturn => "CR",
        }
    }
}

/// A file's encoding and line ending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stored {
    encoding: &'static Encoding,
    has_mark: bool,
    /// That of its first line.
    pub line_ending: LineEnding,
}

impl Stored {
    /// The text that [`decode`](crate::decode) gives, unless that would lose some of the bytes.
    pub fn read(bytes: &[u8]) -> Option<(Cow<'_, str>, Self)> {
        let unmarked = || (if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 }, 0);
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(unmarked);
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?;
        let line_ending = match memchr::memchr2(b'\r', b'\n', text.as_bytes()).map(|at| &text.as_bytes()[at..]) {
            Some([b'\r', b'\n', ..]) => LineEnding::Windows,
            Some([b'\r', ..]) => LineEnding::CarriageReturn,
            _ => LineEnding::Unix,
        };
        Some((crate::decode::with_newlines(text), Self { encoding, has_mark: mark > 0, line_ending }))
    }

    /// `None` if the encoding cannot spell the text.
    pub fn write<'t>(&self, text: &'t str) -> Option<Cow<'t, [u8]>> {
        if (self.encoding, self.has_mark, self.line_ending) == (UTF_8, false, LineEnding::Unix) {
            return Some(text.as_bytes().into());
        }
        let ending = match self.line_ending {
            LineEnding::Unix => "\n",
            LineEnding::Windows => "\r\n",
            LineEnding::CarriageReturn => "\r",
        };
        let text = [if self.has_mark { "\u{feff}" } else { "" }, &text.replace('\n', ending)].concat();
        Some(Cow::Owned(match self.encoding {
            it if it == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            it if it == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            it if it == WINDOWS_1252 => encode_windows_1252(&text)?.into_owned(),
            _ => text.into_bytes(),
        }))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_file_goes_back_as_it_came(
            mark in prop::sample::select(vec![&b""[..], b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"]),
            ending in prop::sample::select(&["\n", "\r\n", "\r"][..]),
            lines in prop::collection::vec(prop::collection::vec(14..=255u8, 0..6), 0..4),
        ) {
            let bytes = [mark, &lines.join(ending.as_bytes())].concat();
            if let Some((text, stored)) = Stored::read(&bytes) {
                prop_assert_eq!(&text, &crate::decode(&bytes));
                prop_assert_eq!(stored.write(&text), Some(bytes.as_slice().into()));
            } else {
                prop_assert!(Encoding::for_bom(&bytes).is_some());
            }
        }
    }
}
