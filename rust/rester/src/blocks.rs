//! A file's `###` blocks, and the kinds of line that may stand before a request.

use std::ops::Range;

use ferrite_text::Points;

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
    blocks(document).into_iter().rfind(|block| block.start <= at).map_or("", |block| &document[block]).to_owned()
}

/// The point at which each request line starts.
pub fn request_points(document: &str) -> Vec<usize> {
    let mut points = Points::new(document);
    let rests = blocks(document).into_iter().map(|block| (block.end, after_preamble(&document[block]).1));
    rests.filter(|(_, rest)| !rest.is_empty()).map(|(end, rest)| points.at(end - rest.len())).collect()
}

/// Whether the first thing after comments, variables and separators is plainly a request, and so not prose.
pub fn opens_with_request(document: &str) -> bool {
    const METHODS: [&str; 9] = ["CONNECT", "DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT", "TRACE"];
    let mut lines = after_preamble(document).1.lines();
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

/// Without the line break before the next.
fn blocks(document: &str) -> Vec<Range<usize>> {
    let ends: Vec<_> = document.match_indices("\n###").map(|(at, _)| at).chain([document.len()]).collect();
    [0].into_iter().chain(ends.iter().map(|end| end + 1)).zip(&ends).map(|(start, &end)| start..end).collect()
}

/// Splits a block before its request line: above it are blanks, comments, `@` lines and a script.
pub fn after_preamble(block: &str) -> (&str, &str) {
    let mut rest = block;
    loop {
        let (line, after) = rest.split_once('\n').unwrap_or((rest, ""));
        let line = line.trim_start_matches('\u{feff}').trim();
        rest = match rest.split_once("%}").filter(|_| line.starts_with("< {%")) {
            Some((_, after_script)) => after_script,
            None if !rest.is_empty() && (line.is_empty() || comment(line).is_some() || line.starts_with('@')) => after,
            None => return block.split_at(block.len() - rest.len()),
        };
    }
}

/// The text of a trimmed line that is one.
pub fn comment(line: &str) -> Option<&str> {
    line.strip_prefix('#').or(line.strip_prefix("//")).map(str::trim)
}

/// `@name = value` with `=`, or `@name: value` with `:`.
pub fn assignment(line: &str, sign: char) -> Option<(&str, &str)> {
    let rest = line.trim().strip_prefix('@').filter(|it| it.starts_with(|c: char| c.is_alphabetic() || c == '_'))?;
    let (name, rest) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && !"_-.".contains(c))?);
    Some((name, rest.trim_start().strip_prefix(sign)?.trim()))
}
