//! How names compare, and the variables in them.

use std::ops::Range;

use ferrite_text::UserRegex;

/// Without case, spaces or underscores.
pub fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|&c| c != '_' && !c.is_whitespace()).flat_map(char::to_lowercase)
}

pub fn are_same(left: &str, right: &str) -> bool {
    letters(left).eq(letters(right))
}

/// Whether a name has the typed letters, in order.
pub fn has_in_order(name: &str, typed: &str) -> bool {
    let mut rest = letters(name);
    letters(typed).all(|wanted| rest.any(|c| c == wanted))
}

/// The outermost `${…}`, `@{…}`, `&{…}` and `%{…}` of a text, with their sigils and braces.
pub fn variables(text: &str) -> impl Iterator<Item = Range<usize>> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        let (mut start, mut depth) = (0, 0);
        while let Some(&byte) = bytes.get(at) {
            at += if byte == b'\\' { 2 } else { 1 };
            match byte {
                b'{' if depth > 0 => depth += 1,
                b'$' | b'@' | b'&' | b'%' if depth == 0 && bytes.get(at) == Some(&b'{') => {
                    (start, depth, at) = (at - 1, 1, at + 1)
                }
                b'}' if depth == 1 => return Some(start..at),
                b'}' if depth > 1 => depth -= 1,
                _ => {}
            }
        }
        None
    })
}

/// The variable with which a cell starts, and what follows it.
pub fn leading_variable(text: &str) -> Option<(&str, &str)> {
    let first = text.starts_with(['$', '@', '&']).then(|| variables(text).next())??;
    (first.start == 0).then(|| text.split_at(first.end))
}

/// What stands between a variable's braces, less a type or a pattern.
pub fn inner(variable: &str) -> &str {
    variable.get(2..variable.len().saturating_sub(1)).and_then(|inside| inside.split(':').next()).unwrap_or_default()
}

/// If a call fits a name with embedded arguments: where each one's value is.
pub fn embedded(name: &str, call: &str) -> Option<Vec<Range<usize>>> {
    let holes: Vec<_> = variables(name).collect();
    let starts = [0].into_iter().chain(holes.iter().map(|hole| hole.end));
    let pieces: Vec<_> =
        starts.zip(holes.iter().map(|hole| hole.start).chain([name.len()])).map(|(from, to)| &name[from..to]).collect();
    let is_at = |at: usize, piece: &str| {
        call.get(at..at + piece.len()).is_some_and(|it| {
            it.eq_ignore_ascii_case(piece) || (!it.is_ascii() && it.to_lowercase() == piece.to_lowercase())
        })
    };
    let [first, middle @ .., last] = &pieces[..] else { return None };
    let end =
        call.len().checked_sub(last.len()).filter(|&end| end >= first.len() && is_at(0, first) && is_at(end, last))?;
    let (mut values, mut at) = (Vec::new(), first.len());
    for piece in middle {
        let found = (at..=end.checked_sub(piece.len())?).find(|&at| is_at(at, piece))?;
        values.push(at..found);
        at = found + piece.len();
    }
    values.push(at..end);
    let patterns: Vec<_> = holes.iter().map(|hole| pattern(&name[hole.clone()])).collect();
    if patterns.iter().all(Option::is_none) {
        return Some(values);
    }
    // A variable fits any pattern, since its value is not known yet.
    let group = |(place, pattern): (usize, &Option<&str>)| {
        format!(r"(?P<v{place}>{}|\$\{{[^}}]+\}})", pattern.unwrap_or(".*?"))
    };
    let groups = patterns.iter().enumerate().map(group).chain([String::new()]);
    let whole: String = pieces.iter().zip(groups).map(|(piece, group)| UserRegex::escape(piece) + &group).collect();
    let Ok(regex) = UserRegex::new(&format!("(?is)^{whole}$")) else { return Some(values) };
    let found = regex.all_groups(call).pop()?;
    // A pattern's own groups would shift the numbers.
    Some(if found.len() == values.len() + 1 { found.into_iter().skip(1).flatten().collect() } else { values })
}

/// Of `${name:pattern}` or `${name: type:pattern}`.
fn pattern(variable: &str) -> Option<&str> {
    let (_, rest) = variable[..variable.len() - 1].split_once(':')?;
    if rest.starts_with(' ') { rest.split_once(':').map(|(_, pattern)| pattern) } else { Some(rest) }
}
