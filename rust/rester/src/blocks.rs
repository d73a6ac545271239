//! A file's `###` blocks, and the kinds of line that may stand before a request.

use std::ops::Range;

use ferrite_text::Points;

use crate::shell;

/// The place of one request, or of none. Each of several curl commands between two `###` lines is a block.
pub struct Block {
    pub range: Range<usize>,
    /// For a further curl command, what stands between the `###` line and the first.
    shared: Range<usize>,
}

/// JavaScript, as a request file gives it.
#[derive(Clone, Copy, Debug)]
pub enum Script<'a> {
    Inline(&'a str),
    File(&'a str),
}

/// What may stand above a request.
pub enum Above<'a> {
    /// Trimmed. A blank, a comment or an `@` line.
    Line(&'a str),
    Script(Script<'a>),
}

impl Block {
    /// A further command keeps the definitions that the first has.
    pub fn text(&self, document: &str) -> String {
        self.definitions(document).flat_map(|line| [line, "\n"]).chain([&document[self.range.clone()]]).collect()
    }

    pub fn definitions<'a>(&self, document: &'a str) -> impl Iterator<Item = &'a str> {
        document[self.shared.clone()].lines().filter(|line| line.trim_start().starts_with('@'))
    }
}

/// The selections, or with only carets, the block around the first. A block starts with its `###` line.
pub fn chosen(document: &str, selections: &[(usize, usize)]) -> String {
    let mut points = Points::new(document);
    let ranges: Vec<_> =
        selections.iter().map(|&(begin, end)| points.offset_of(begin)..points.offset_of(end)).collect();
    let mut joined = String::new();
    for (index, range) in ranges.iter().enumerate().filter(|(_, range)| !range.is_empty()) {
        let ends_line = index + 1 < ranges.len()
            && document[range.end..].starts_with('\n')
            && !document[range.clone()].ends_with('\n');
        joined += &document[range.start..range.end + usize::from(ends_line)];
    }
    if !joined.is_empty() {
        return joined;
    }
    let at = ranges.first().map_or(0, |range| range.start);
    blocks(document)
        .into_iter()
        .rfind(|block| block.range.start <= at)
        .map(|block| block.text(document))
        .unwrap_or_default()
}

/// The point at which each request line starts.
pub fn request_points(document: &str) -> Vec<usize> {
    let mut points = Points::new(document);
    let rests = blocks(document).into_iter().map(|block| (block.range.end, after_preamble(&document[block.range])));
    rests.filter(|(_, rest)| !rest.is_empty()).map(|(end, rest)| points.at(end - rest.len())).collect()
}

/// Whether the first thing after comments, variables and separators is plainly a request, and so not prose.
pub fn opens_with_request(document: &str) -> bool {
    const METHODS: [&str; 9] = ["CONNECT", "DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT", "TRACE"];
    let mut lines = after_preamble(document).lines();
    let words: Vec<_> = lines.next().unwrap_or_default().split_whitespace().collect();
    let is_underlined_title = lines.next().is_some_and(|line| {
        let line = line.trim_end();
        line.len() > 3 && ['=', '-', '~', '^', '*'].iter().any(|&mark| line.chars().all(|it| it == mark))
    });
    let is_request = match words[..] {
        [address] => ["http://", "https://", "{{"].iter().any(|start| address.starts_with(start)),
        ["curl", ..] => words.iter().any(|word| word.contains("://") || word.starts_with('-')),
        [method, address, ..] => METHODS.contains(&method) && address.contains(['/', '.', ':', '{']),
        [] => false,
    };
    is_request && !is_underlined_title
}

/// Without the line break before the next `###`.
pub fn blocks(document: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut start = 0;
    for end in document.match_indices("\n###").map(|(at, _)| at).chain([document.len()]) {
        let mut rest = after_preamble(&document[start..end]);
        let preamble = start..end - rest.len();
        let mut shared = start..start;
        while shell::starts_with_curl(rest) {
            let after = &rest[shell::Command::read(rest).length..];
            rest = after_preamble(after);
            if shell::starts_with_curl(rest) {
                blocks.push(Block { range: start..end - after.len(), shared });
                start = end - after.len();
                shared = preamble.clone();
            }
        }
        blocks.push(Block { range: start..end, shared });
        start = end + 1;
    }
    blocks
}

/// A block from its request line on.
pub fn after_preamble(mut block: &str) -> &str {
    while let Some((_, rest)) = next_above(block) {
        block = rest;
    }
    block
}

/// The first thing in a text, if it may stand above a request, and what follows it.
pub fn next_above(text: &str) -> Option<(Above<'_>, &str)> {
    let (line, after) = split_line(text);
    let line = line.trim_start_matches('\u{feff}').trim();
    if text.is_empty() {
        None
    } else if line.is_empty() || comment(line).is_some() || line.starts_with('@') {
        Some((Above::Line(line), after))
    } else if let Some(rest) = after_block_comment(text) {
        Some((Above::Line(""), rest))
    } else {
        script(text, '<').map(|(script, rest)| (Above::Script(script), rest))
    }
}

/// `< {% … %}` or `< file.js` at the start of a text, with `<` for `mark`, and what follows it.
pub fn script(text: &str, mark: char) -> Option<(Script<'_>, &str)> {
    let rest = text.trim_start_matches([' ', '\t', '\u{feff}']).strip_prefix(mark)?;
    if let Some(inside) = rest.trim_start().strip_prefix("{%") {
        return inside.split_once("%}").map(|(code, after)| (Script::Inline(code), after));
    }
    let (path, after) = split_line(rest.strip_prefix(' ')?);
    Some(path.trim()).filter(|it| it.ends_with(".js") || it.ends_with(".mjs")).map(|it| (Script::File(it), after))
}

/// What follows a `/* … */` that starts a text.
pub fn after_block_comment(text: &str) -> Option<&str> {
    text.trim_start_matches([' ', '\t']).strip_prefix("/*")?.split_once("*/").map(|(_, rest)| rest)
}

/// The first line without its end, and the others. Both are slices of the text.
pub fn split_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or_else(|| text.split_at(text.len()))
}

/// The text of a trimmed line that is one.
pub fn comment(line: &str) -> Option<&str> {
    line.strip_prefix('#').or(line.strip_prefix("//")).map(str::trim)
}

/// `@name = value` with `=`, or `@name: value` with `:`.
pub fn assignment(line: &str, sign: char) -> Option<(&str, &str)> {
    let rest = line
        .trim_start_matches('\u{feff}')
        .trim()
        .strip_prefix('@')
        .filter(|it| it.starts_with(|c: char| c.is_alphabetic() || c == '_'))?;
    let (name, rest) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && !"_-.".contains(c))?);
    Some((name, rest.trim_start().strip_prefix(sign)?.trim()))
}
