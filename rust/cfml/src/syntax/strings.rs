//! Strings. A quote or a hash is escaped by doubling, and `#…#` holds an expression, which may hold strings.

use std::ops::Range;

/// The length of the string with which `bytes` starts, or how far it was read in vain.
///
/// `may_cross` is asked at each line break. `on_hole` gets what lies between each outermost pair of hashes.
pub fn length(
    bytes: &[u8],
    has_holes: bool,
    mut may_cross: impl FnMut(usize) -> bool,
    mut on_hole: impl FnMut(Range<usize>),
) -> Result<usize, usize> {
    let (mut open, mut outer, mut at, mut hole) = (bytes[0], Vec::new(), 1, 0);
    while let Some(skipped) = bytes[at..].iter().position(|byte| b"\"'#\n".contains(byte)) {
        let byte = bytes[at + skipped];
        at += skipped + 1;
        let is_special = byte == open || (byte == b'#' && has_holes);
        if byte == b'\n' {
            if !may_cross(at) {
                return Err(at);
            }
        } else if open != b'#' && is_special && bytes.get(at) == Some(&byte) {
            at += 1;
        } else if byte == open {
            let Some(around) = outer.pop() else { return Ok(at) };
            open = around;
            if outer.is_empty() {
                on_hole(hole..at - 1);
            }
        } else if is_special || open == b'#' {
            hole = if outer.is_empty() { at } else { hole };
            outer.push(std::mem::replace(&mut open, byte));
        }
    }
    if !outer.is_empty() {
        on_hole(hole..bytes.len());
    }
    Err(bytes.len())
}

/// A hole that is not closed runs to the end.
pub fn holes(string: &str) -> Vec<Range<usize>> {
    let mut holes = Vec::new();
    let _ = length(string.as_bytes(), true, |_| true, |hole| holes.push(hole));
    holes
}

/// What stands between the quotes, of which the second may be missing.
pub fn inside(string: &str) -> &str {
    string[1..].strip_suffix(&string[..1]).unwrap_or(&string[1..])
}

/// With its doubled quotes made single.
pub fn value(string: &str) -> String {
    inside(string).replace(&string[..1].repeat(2), &string[..1])
}

/// The same value in other quotes.
pub fn requoted(string: &str, new: &str) -> String {
    let (old, last) = (&string[..1], string.len() - 1);
    if old == new || last == 0 {
        return string.to_owned();
    }
    let (mut out, mut at) = (new.to_owned(), 1);
    for hole in holes(string).into_iter().filter(|hole| hole.end < last).chain(std::iter::once(last..last)) {
        out += &string[at..hole.start].replace(&old.repeat(2), old).replace(new, &new.repeat(2));
        out += &string[hole.clone()];
        at = hole.end;
    }
    out + new
}

/// Of a line of a template, where quotes mean nothing outside a hole.
pub fn holes_in_text(line: &str) -> Vec<Range<usize>> {
    // A NUL stands for the opening quote, so that no quote closes it.
    let mut found = holes(&["\0", line].concat());
    found.iter_mut().for_each(|hole| *hole = hole.start - 1..hole.end - 1);
    found
}
