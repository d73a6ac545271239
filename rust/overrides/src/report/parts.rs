//! Which part of a report's line a column is in.

use ferrite_text::pattern;

/// `name` for the package's name, if one is given; else `expired`, `unknown`, `archive`, `complete` or `letters`.
pub fn part_at(line: &str, column: usize, package: Option<&str>) -> Option<&'static str> {
    let offset_of = |column: usize| line.char_indices().nth(column).map(|(offset, _)| offset);
    let at = offset_of(column)?;
    // Past the letters, or the table's edge, in which a short name could be found too.
    let from = offset_of(if line.starts_with('|') { 2 } else { 6 }).unwrap_or(line.len());
    let name = package.and_then(|name| line[from..].find(name).map(|start| from + start..from + start + name.len()));
    if name.is_some_and(|span| span.contains(&at)) {
        return Some("name");
    }
    let marks = pattern!(r"\[X\]|\[\?\]|\[EXPIRED\]|<Complete Override>|\[[S ][I ][U ]\]|\[[SIU ]\]");
    Some(match marks.find_iter(line).find(|mark| mark.range().contains(&at))?.as_str() {
        "[X]" => "expired",
        "[?]" => "unknown",
        "[EXPIRED]" => "archive",
        "<Complete Override>" => "complete",
        _ => "letters",
    })
}
