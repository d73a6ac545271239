//! The markers around a conflict: writing them, finding them again, and settling what they hold.

use std::ops::Range;

use ferrite_text::{Edit, Points, decode};
use serde::{Deserialize, Serialize};

use crate::Error;

const SHORTEST_MARKER: usize = 7;

/// In the order of their lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Marker {
    Own,
    Base,
    Upstream,
    End,
}

impl Marker {
    const ALL: [Self; 4] = [Self::Own, Self::Base, Self::Upstream, Self::End];

    fn sign(self) -> char {
        match self {
            Self::Own => '<',
            Self::Base => '|',
            Self::Upstream => '=',
            Self::End => '>',
        }
    }

    /// They tell these markers from git's, which a file may hold as its content.
    fn label(self) -> &'static str {
        match self {
            Self::Own => " override",
            Self::Base => " old packed file",
            Self::Upstream => "",
            Self::End => " packed file",
        }
    }

    /// The marker that a line is, and its number of signs.
    fn of(line: &str) -> Option<(Self, usize)> {
        let marker = Self::ALL.into_iter().find(|marker| line.starts_with(marker.sign()))?;
        let rest = line.trim_start_matches(marker.sign());
        let width = line.len() - rest.len();
        (width >= SHORTEST_MARKER && rest.trim_end() == marker.label()).then_some((marker, width))
    }
}

/// A conflict's text. Its markers grow until no line inside is one of them, as a heading's `=======` would be.
pub(crate) fn enclose(own: &str, base: Option<&str>, upstream: &str) -> String {
    let parts = [(Marker::Own, Some(own)), (Marker::Base, base), (Marker::Upstream, Some(upstream))];
    let lines = parts.iter().filter_map(|(_, text)| *text).flat_map(str::lines);
    let taken: Vec<usize> = lines.filter_map(Marker::of).map(|(_, width)| width).collect();
    let width = (SHORTEST_MARKER..).find(|width| !taken.contains(width)).expect("the range has no end");
    let mut conflict = String::new();
    for (marker, text) in parts.into_iter().chain([(Marker::End, Some(""))]) {
        let Some(text) = text else { continue };
        conflict.extend(std::iter::repeat_n(marker.sign(), width));
        conflict.extend([marker.label(), "\n", text]);
        if !conflict.ends_with('\n') {
            conflict.push('\n');
        }
    }
    conflict
}

/// What is left of one conflict in a text, from its first marker to the end of the last one's line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Conflict {
    /// In points.
    pub begin: usize,
    /// In points, exclusive.
    pub end: usize,
    /// In bytes. `None` if some of its markers are missing or doubled.
    #[serde(skip)]
    sides: Option<Sides>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Sides {
    own: Range<usize>,
    upstream: Range<usize>,
}

/// What to keep of a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Choice {
    /// The override's lines.
    Mine,
    /// The packed file's.
    Theirs,
    /// The first, then the second.
    Both,
}

struct MarkerLine {
    marker: Marker,
    width: usize,
    bytes: Range<usize>,
}

/// In order. A first or last marker that has been left behind counts as one.
pub fn conflicts_in(text: &str) -> Vec<Conflict> {
    let mut offset = 0;
    let marker_line = |line: &str| {
        let bytes = offset..offset + line.len();
        offset = bytes.end;
        Marker::of(line).map(|(marker, width)| MarkerLine { marker, width, bytes })
    };
    let lines: Vec<_> = text.split_inclusive('\n').filter_map(marker_line).collect();
    let mut points = Points::new(text);
    let mut found = Vec::new();
    let mut rest = lines.as_slice();
    while let [first, after @ ..] = rest {
        rest = after;
        let mut group = vec![first];
        match first.marker {
            Marker::Own => {
                let is_bound =
                    |line: &MarkerLine| line.width == first.width && matches!(line.marker, Marker::Own | Marker::End);
                if let Some(last) = after.iter().position(is_bound).filter(|&last| after[last].marker == Marker::End) {
                    group.extend(after[..=last].iter().filter(|line| line.width == first.width));
                    rest = &after[last + 1..];
                }
            }
            Marker::End => {}
            Marker::Base | Marker::Upstream => continue,
        }
        let end = group[group.len() - 1].bytes.end;
        found.push(Conflict { begin: points.at(first.bytes.start), end: points.at(end), sides: sides_of(&group) });
    }
    found
}

/// A packed file may show these markers itself, as a manual would.
pub(crate) fn has_open_conflicts(own: &str, packed: &[u8]) -> bool {
    let open = conflicts_in(own).len();
    open > 0 && open > conflicts_in(&decode(packed)).len()
}

fn sides_of(group: &[&MarkerLine]) -> Option<Sides> {
    let markers: Vec<_> = group.iter().map(|line| line.marker).collect();
    let is_whole = markers == Marker::ALL || markers == [Marker::Own, Marker::Upstream, Marker::End];
    let after = |index: usize| group[index].bytes.end..group[index + 1].bytes.start;
    is_whole.then(|| Sides { own: after(0), upstream: after(group.len() - 2) })
}

/// Settles each conflict that a selection touches. Selections are pairs of points, in either order.
pub fn settle(text: &str, selections: &[(usize, usize)], choice: Choice) -> Result<Vec<Edit>, Error> {
    let is_touched = |conflict: &Conflict| {
        selections
            .iter()
            .any(|&(a, b)| a.min(b) < conflict.end && (a.max(b) > conflict.begin || a.min(b) == conflict.begin))
    };
    let edit = |conflict: Conflict| {
        let line = || text.chars().take(conflict.begin).filter(|&letter| letter == '\n').count() + 1;
        let sides = conflict.sides.clone().ok_or_else(|| Error::BrokenMarkers { line: line() })?;
        let kept = match choice {
            Choice::Mine => text[sides.own].to_owned(),
            Choice::Theirs => text[sides.upstream].to_owned(),
            Choice::Both => [&text[sides.own], &text[sides.upstream]].concat(),
        };
        Ok(Edit { begin: conflict.begin, end: conflict.end, text: kept })
    };
    conflicts_in(text).into_iter().filter(is_touched).map(edit).collect()
}
