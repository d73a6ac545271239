//! Keyword names with embedded arguments, matched as Robot matches them.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use ferrite_text::{UserRegex, pattern};

use super::variables::{inside, variables};

/// One `${name}`, `${name:pattern}` or `${name: type:pattern}` of a keyword's name.
#[derive(Debug)]
pub struct Hole {
    /// With its sigil and braces.
    pub range: Range<usize>,
    pub name: String,
    pattern: Option<String>,
}

#[derive(Debug)]
pub struct Embedded {
    pub holes: Vec<Hole>,
    /// One more than there are holes.
    pieces: Vec<String>,
    /// Compiled when a call first has the right pieces.
    regex: OnceLock<Option<Compiled>>,
}

#[derive(Debug)]
struct Compiled {
    regex: UserRegex,
    /// For each hole. A pattern's own groups shift the numbers.
    groups: Vec<usize>,
}

impl Embedded {
    /// `None` for a plain name.
    pub fn parse(name: &str) -> Option<Self> {
        let (mut holes, mut pieces, mut end) = (Vec::new(), Vec::new(), 0);
        for range in variables(name).filter(|range| name[range.start..].starts_with('$')) {
            pieces.push(name[end..range.start].to_owned());
            end = range.end;
            let inside = inside(&name[range.clone()]);
            let (name, pattern) = match inside.split_once(':') {
                Some((name, typed)) if typed.starts_with(' ') => (name, typed.split_once(':').map(|(_, rest)| rest)),
                Some((name, pattern)) => (name, Some(pattern)),
                None => (inside, None),
            };
            holes.push(Hole { range, name: name.into(), pattern: pattern.map(String::from) });
        }
        if holes.is_empty() {
            return None;
        }
        pieces.push(name[end..].to_owned());
        Some(Self { holes, pieces, regex: OnceLock::new() })
    }

    /// If a call fits: where each hole's value is.
    pub fn values(&self, call: &str) -> Option<Vec<Range<usize>>> {
        let first = &self.pieces[0];
        if !first.contains('{') && !is_at(call, 0, first) {
            return None;
        }
        let call = masked(call);
        let loosely = self.split(&call)?;
        if self.holes.iter().all(|hole| hole.pattern.is_none()) {
            return Some(loosely);
        }
        // A pattern that only Python can compile is taken to fit anything.
        let Some(Compiled { regex, groups }) = self.regex.get_or_init(|| self.compile()) else { return Some(loosely) };
        let found = regex.all_groups(&call).pop()?;
        groups.iter().map(|&group| found.get(group)?.clone()).collect()
    }

    /// The name, with a value in each hole.
    pub fn fill<'a>(&self, values: impl IntoIterator<Item = &'a str>) -> String {
        self.pieces.iter().zip(values.into_iter().chain([""])).flat_map(|(piece, value)| [&**piece, value]).collect()
    }

    /// Each value is as short as it can be.
    fn split(&self, call: &str) -> Option<Vec<Range<usize>>> {
        let [first, middle @ .., last] = &self.pieces[..] else { return None };
        let end = call.len().checked_sub(last.len())?;
        if end < first.len() || !is_at(call, 0, first) || !is_at(call, end, last) {
            return None;
        }
        let (mut values, mut at) = (Vec::new(), first.len());
        for piece in middle {
            let found = (at..=end.checked_sub(piece.len())?).find(|&at| is_at(call, at, piece))?;
            values.push(at..found);
            at = found + piece.len();
        }
        values.push(at..end);
        Some(values)
    }

    fn compile(&self) -> Option<Compiled> {
        let (mut whole, mut groups, mut next) = (String::from("(?is)^"), Vec::new(), 1);
        for (piece, hole) in self.pieces.iter().zip(&self.holes) {
            whole += &UserRegex::escape(piece);
            groups.push(next);
            let Some(written) = &hole.pattern else {
                whole += "(.*?)";
                next += 1;
                continue;
            };
            let own = pattern!(r"^\(\?[aiLmsux]+(-[imsx]+)?\)").replace(written, "").replace(r"\\", r"\\\\");
            // A variable fits any pattern, since its value is not known yet.
            whole += &format!(r"({own}|\x01\x02*)");
            next += UserRegex::new(&format!("|{own}")).ok()?.all_groups("").pop()?.len();
        }
        whole += &UserRegex::escape(self.pieces.last()?);
        Some(Compiled { regex: UserRegex::new(&(whole + "$")).ok()?, groups })
    }
}

fn is_at(call: &str, at: usize, piece: &str) -> bool {
    call.get(at..at + piece.len()).is_some_and(|part| {
        part.eq_ignore_ascii_case(piece) || (!part.is_ascii() && part.to_lowercase() == piece.to_lowercase())
    })
}

/// With filler of the same length in place of each variable, so that no value ends inside one.
fn masked(call: &str) -> Cow<'_, str> {
    let mut masked = Cow::Borrowed(call);
    for variable in variables(call) {
        let filler = format!("\u{1}{}", "\u{2}".repeat(variable.len() - 1));
        masked.to_mut().replace_range(variable, &filler);
    }
    masked
}
