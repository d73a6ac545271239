//! Puts the signs and attributes of consecutive lines in columns, once all else is laid out.

use std::ops::Range;

use ferrite_text::pattern;

use super::style::Alignment;
use crate::format::ignored::Ignored;
use crate::syntax::{Kind, Tokens};

/// A statement or an item that starts its line.
struct Row {
    /// From the start of its line to the start of the line after it.
    lines: Range<usize>,
    indent: usize,
    /// What its neighbours must have too: a tag's name and its attributes' names.
    shape: String,
    /// Each is made as wide as the widest of its column.
    cells: Vec<Range<usize>>,
}

pub fn aligned(name: &str, text: String, wanted: &Alignment) -> String {
    if !(wanted.assignments || wanted.properties || wanted.params) {
        return text;
    }
    let tokens = Tokens::of_file(name, &text);
    let (ignored, mut changes) = (Ignored::of(&tokens), Vec::new());
    let (mut assignments, mut tags) = (Vec::new(), Vec::new());
    for first in (0..tokens.all.len()).filter(|&it| tokens.starts_line(it) && !ignored.holds(tokens[it].at)) {
        let start = text[..tokens[first].at].trim_end_matches([' ', '\t']).len();
        if tokens[first].kind == Kind::Template || !(start == 0 || text[..start].ends_with('\n')) {
            continue;
        }
        let is_tag =
            (wanted.properties && tokens[first].is("property")) || (wanted.params && tokens[first].is("param"));
        tags.extend(is_tag.then(|| tag(&text, start, tokens[first].span())).flatten());
        assignments.extend(wanted.assignments.then(|| assignment(&tokens, start, first)).flatten());
    }
    let follows = |above: &Row, row: &Row| {
        let between = text.get(above.lines.end..row.lines.start);
        (above.indent, &above.shape) == (row.indent, &row.shape)
            && between.is_some_and(|it| it.lines().all(|line| line.trim_start().starts_with("//")))
    };
    let width = |cell: &Range<usize>| text[cell.clone()].chars().count();
    for run in assignments.chunk_by(follows).chain(tags.chunk_by(follows)).filter(|it| it.len() > 1) {
        for column in 0..run[0].cells.len() {
            let cells = run.iter().map(|it| &it.cells[column]);
            let widest = cells.clone().map(width).max().unwrap_or(0);
            // A space before the sign stays only if each has one.
            let is_spaced = !run[0].shape.is_empty() || cells.clone().all(|it| text[it.end..].starts_with(' '));
            let blanks = |it: &Range<usize>| text[it.end..].bytes().take_while(|it| b" \t".contains(it)).count();
            let gap = |it: &Range<usize>| usize::from(is_spaced && blanks(it) > 0);
            changes.extend(cells.map(|it| (it.end, blanks(it), widest - width(it) + gap(it))));
        }
    }
    changes.sort_unstable();
    let (mut out, mut end) = (String::with_capacity(text.len()), 0);
    for (at, removed, added) in changes {
        out.extend([text.get(end..at).unwrap_or_default(), &" ".repeat(added)]);
        end = end.max(at + removed);
    }
    out + &text[end..]
}

/// Its one cell is what stands before its `=` or `:`.
fn assignment(tokens: &Tokens, start: usize, first: usize) -> Option<Row> {
    let (text, first) = (tokens.source, first + usize::from(tokens[first].is(",")));
    let at = tokens.all.get(first)?.at;
    let end = at + text[at..].find('\n')?;
    let sign = std::iter::successors(Some(first), |&it| Some(tokens.after(it)))
        .take_while(|&it| tokens[it].at < end)
        .find(|&it| tokens[it].kind == Kind::Sign && matches!(tokens[it].text, "=" | ":" | "=>"))?;
    // The colon of `taffy:uri="…"` is part of a name.
    let goes_on = tokens[sign + 2].is_any(&["=", ":", "-"])
        || (tokens.starts_line(sign + 2) && !tokens[sign + 2].is_any(&["}", "]", ","]));
    if tokens[sign].is(":") && tokens.is_attached(sign + 1) && tokens[sign + 1].is_word() && goes_on {
        return None;
    }
    let key = text[at..tokens[sign].at].trim_end();
    let keys = pattern!(
        r#"^(?i:(?:var\s*)?(?:"[^"]*"|'[^']*'|[a-z0-9$._]+)(?:\[[^\]]+\])*|(?:(?:param|required)[ \t]+)?[a-z0-9$._]+(?:[ \t]+[a-z0-9$._]+)?)$"#
    );
    let cells = Vec::from_iter(Some(at..at + key.len()));
    keys.is_match(key).then(|| Row { lines: start..end + 1, indent: at - start, shape: String::new(), cells })
}

/// Its cells are all its attributes but the last.
fn tag(text: &str, start: usize, name: Range<usize>) -> Option<Row> {
    let attribute = pattern!(r#"^(\s+)((?-u:[\w$.]+))(?:\s*=\s*(?:"[^"]*"|'[^']*'|(?-u:[\w$.]+)))?"#);
    let (mut shape, mut cells, mut at) = (text[name.clone()].to_lowercase(), Vec::new(), name.end);
    while let Some(found) = attribute.captures(&text[at..]) {
        shape.extend([" ", &found[2].to_lowercase()]);
        cells.push(at + found[1].len()..at + found[0].len());
        at += found[0].len();
    }
    cells.pop();
    let end = at + [";\n", "\n"].iter().find(|it| text[at..].starts_with(**it))?.len();
    Some(Row { lines: start..end, indent: name.start - start, shape, cells })
}
