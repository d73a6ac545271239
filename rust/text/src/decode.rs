use std::borrow::Cow;

use encoding_rs::{Encoding, WINDOWS_1252};

/// Decodes a whole file as the editor would: by its byte order mark, else as UTF-8, else as Windows-1252.
/// Every line ending becomes `\n`, so offsets in the result agree with a buffer's.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0,
        None => decode_fragment(bytes),
    };
    with_newlines(text)
}

pub(crate) fn with_newlines(text: Cow<str>) -> Cow<str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
}

/// Decodes a piece of a file, such as one field of a line: as UTF-8, else as Windows-1252.
pub fn decode_fragment(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// The bytes that a Windows-1252 file holds for `text`, if that encoding can spell it.
pub fn encode_windows_1252(text: &str) -> Option<Cow<'_, [u8]>> {
    let (bytes, _, unmappable) = WINDOWS_1252.encode(text);
    (!unmappable).then_some(bytes)
}
