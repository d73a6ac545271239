//! Emphasis, addresses and tags within a line.

use std::ops::Range;

use crate::grammar::{is_blank, is_word};
use crate::line::Line;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Bold,
    Italic,
    /// In angle brackets, or starting with `http`.
    Url,
    Tag,
}

/// In order and apart, as bytes of the line. Emphasis includes its markers.
pub fn marks(line: &Line) -> Vec<(Mark, Range<usize>)> {
    let (text, mut tags) = (line.text, line.tags().peekable());
    let (mut marks, mut done) = (Vec::new(), line.bullet_end);
    // A marker that is not closed once is not closed later either.
    let mut unclosed = Vec::new();
    let word_starts = [line.indent].into_iter().chain(text.match_indices(is_blank).map(|(at, blank)| at + blank.len()));
    for at in word_starts {
        while tags.next_if(|tag| tag.span.start < at).is_some() {}
        let rest = &text[at..];
        let found = match tags.peek().filter(|tag| tag.span.start == at) {
            _ if at < done => None,
            Some(tag) => Some((Mark::Tag, tag.span.len())),
            None => url(rest).map(|length| (Mark::Url, length)).or_else(|| emphasis(rest, &mut unclosed)),
        };
        if let Some((mark, length)) = found {
            done = at + length;
            marks.push((mark, at..done));
        }
    }
    marks
}

fn url(text: &str) -> Option<usize> {
    let word = text.split(is_blank).next()?;
    if word.starts_with("http://") || word.starts_with("https://") {
        return Some(word.trim_end_matches(['.', ',', ';', '!', '?']).len());
    }
    let inner = word.strip_prefix('<')?.split_once('>')?.0;
    (inner.starts_with(is_word) && inner.contains([':', '.'])).then_some(inner.len() + 2)
}

fn emphasis(text: &str, unclosed: &mut Vec<&'static str>) -> Option<(Mark, usize)> {
    let marker = ["**", "__", "*", "_"].into_iter().find(|marker| text.starts_with(marker))?;
    let inner = &text[marker.len()..];
    if inner.starts_with(is_blank) || unclosed.contains(&marker) {
        return None;
    }
    let closes =
        |&at: &usize| at > 0 && !inner[..at].ends_with(is_blank) && !inner[at + marker.len()..].starts_with(is_word);
    let end = inner.match_indices(marker).map(|(at, _)| at).find(closes);
    unclosed.extend(end.is_none().then_some(marker));
    Some((if marker.len() == 2 { Mark::Bold } else { Mark::Italic }, end? + 2 * marker.len()))
}
