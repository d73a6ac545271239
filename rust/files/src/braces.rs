//! `card/{index.ts,style.css}`. Only typed braces count, so they arrive as marks that no name holds.

pub const OPEN: char = '\u{1}';
pub const COMMA: char = '\u{2}';
pub const CLOSE: char = '\u{3}';
const MOST_PATHS: usize = 1000;

/// With every mark as the character that was typed.
pub fn literal(text: &str) -> String {
    text.replace(OPEN, "{").replace(COMMA, ",").replace(CLOSE, "}")
}

/// Braces with no comma, or no partner, are part of the name. `None` if there would be too many.
pub fn expand(text: &str) -> Option<Vec<String>> {
    let (mut done, mut waiting) = (Vec::new(), vec![text.to_owned()]);
    while let Some(text) = waiting.pop() {
        match first_group(&text) {
            Some(marks) => {
                let (before, after) = (&text[..marks[0]], &text[marks[marks.len() - 1] + 1..]);
                waiting.extend(marks.windows(2).rev().map(|it| [before, &text[it[0] + 1..it[1]], after].concat()));
            }
            None => done.push(literal(&text)),
        }
        if done.len() + waiting.len() > MOST_PATHS {
            return None;
        }
    }
    Some(done)
}

/// The offsets of the braces and commas of the group that opens first.
fn first_group(text: &str) -> Option<Vec<usize>> {
    let (mut open, mut groups): (Vec<Vec<usize>>, Vec<_>) = Default::default();
    for (at, c) in text.char_indices() {
        match c {
            OPEN => open.push(vec![at]),
            COMMA => open.last_mut().into_iter().for_each(|marks| marks.push(at)),
            CLOSE => groups.extend(open.pop().filter(|marks| marks.len() > 1).map(|marks| [marks, vec![at]].concat())),
            _ => {}
        }
    }
    groups.into_iter().min()
}
