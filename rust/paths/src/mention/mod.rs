//! The paths that a line may mention, each with the line and column that a tool has printed beside it.
//!
//! Nothing marks where an unquoted path starts or ends, so a caret has several readings. They come longest first, and
//! the caller takes the first that names a file. That finds a path with spaces, or with `=`, `-4-` or a sentence
//! against it. Nothing here reads the disk.
//!
//! ```
//! use ferrite_paths::mention::Reader;
//!
//! let line = "PHP Warning: Undefined $n in my shop/cart.php on line 12";
//! let readings = Reader::default().at(line, line.find("cart").unwrap());
//! let found = readings.iter().find(|it| it.path == "my shop/cart.php").unwrap();
//! assert_eq!(found.spot.line, Some(12));
//! ```

mod edges;
mod lead;
mod spellings;

use std::cmp::Reverse;
use std::ops::Range;

use edges::{Edge, Edges};
use ferrite_workspace::Platform;
use lead::Lead;
pub use spellings::spellings;

use crate::spot::Suffix;
use crate::{Spot, unique};

/// How many starts, and how many ends, are tried around a caret.
const MOST_EDGES: usize = 10;
/// A longer line is generated, and its far ends are not what is meant.
const MOST_PLACES: usize = 20;
const QUOTES: [char; 3] = ['"', '\'', '`'];
const LONGEST_PATH: usize = 1024;

/// One reading of a piece of a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    /// The bytes of the path and of the place after it.
    pub range: Range<usize>,
    /// Without quotes, escapes or `file://`. `~` and variables are left to the caller.
    pub path: String,
    /// The default if the line gives none.
    pub spot: Spot,
}

impl Mention {
    /// Whether it has a folder, an ending or a line. A plain word should not be sought all over a project.
    pub fn is_like_a_path(&self) -> bool {
        self.spot.line.is_some() || is_like_a_path(&self.path)
    }

    /// Whether it takes in several words. Most such readings are prose, so believe one only if that very file exists.
    pub fn has_spaces(&self) -> bool {
        self.path.contains(' ')
    }
}

/// Reads mentions.
#[derive(Clone, Copy, Debug)]
pub struct Reader {
    /// Whose paths these are. Elsewhere than on Windows, one with backslashes is also read with slashes.
    pub platform: Platform,
    /// Leave out the deep links that search: `:"text"` and `:/regex/`.
    pub lines_only: bool,
}

impl Default for Reader {
    fn default() -> Self {
        Self { platform: Platform::HOST, lines_only: true }
    }
}

/// Where a path may end, and the place that is written there.
struct End {
    edge: Edge,
    suffix: Option<Suffix>,
}

impl End {
    fn reach(&self) -> usize {
        self.edge.at + self.suffix.as_ref().map_or(0, |suffix| suffix.length)
    }

    fn has_line(&self) -> bool {
        self.suffix.as_ref().is_some_and(|suffix| suffix.spot.line.is_some())
    }
}

impl Reader {
    /// The readings at a byte of a line, the longest first. The caret may be on the path or on its place.
    pub fn at(&self, line: &str, at: usize) -> Vec<Mention> {
        let edges = Edges::of(line);
        let lead = Lead::at(line, at);
        let around = |at: usize| {
            let ends = edges.ends.iter().map(|&edge| self.end(line, edge));
            let ends = ends.filter(|end| end.reach() >= at || is_closed_at(line, end, at));
            let opens = line[at..].starts_with(QUOTES) && !line[..at].ends_with(char::is_alphanumeric);
            self.readings(line, &edges, ends.take(MOST_EDGES), at + usize::from(opens), lead.as_ref())
        };
        // `line 3 of a.f90` and a Java frame start before their paths.
        let ahead = lead.as_ref().filter(|lead| at < lead.path_start).map(|lead| around(lead.path_start));
        let mut all = around(at);
        all.extend(ahead.into_iter().flatten().filter(|mention| mention.spot.line.is_some()));
        all
    }

    /// The readings of each path in a line that has a line number, from left to right, and for each the longest first.
    pub fn located(&self, line: &str) -> Vec<Mention> {
        let edges = Edges::of(line);
        let mut all: Vec<_> =
            Lead::all(line).take(MOST_PLACES).flat_map(|lead| self.at(line, lead.path_start)).collect();
        let ends = edges.ends.iter().map(|&edge| self.end(line, edge)).filter(End::has_line);
        for end in ends.take(MOST_PLACES) {
            let at = end.edge.at;
            all.extend(self.readings(line, &edges, [end].into_iter(), at, None));
        }
        all.retain(|mention| mention.spot.line.is_some());
        all
    }

    fn end(&self, line: &str, edge: Edge) -> End {
        let rest = &line[edge.at..];
        let unquoted = rest.strip_prefix("\\\"").or(rest.strip_prefix(['"', '\'', '`', '’', '”'])).unwrap_or(rest);
        let suffix = Suffix::read(unquoted, self.lines_only)
            .map(|suffix| Suffix { length: suffix.length + rest.len() - unquoted.len(), ..suffix });
        End { edge, suffix }
    }

    fn readings(
        &self,
        line: &str,
        edges: &Edges,
        ends: impl Iterator<Item = End>,
        at: usize,
        lead: Option<&Lead>,
    ) -> Vec<Mention> {
        let mut spans = Vec::new();
        for end in ends {
            let before = edges.starts.partition_point(|start| start.at <= at && start.at < end.edge.at);
            for start in edges.starts[..before].iter().rev().take(MOST_EDGES) {
                let written = &line[start.at..end.edge.at];
                if written.len() > LONGEST_PATH || written.contains(edges::is_never_in_a_path) {
                    break;
                }
                // `env` in `std::env` is no folder.
                let is_set_apart = start.is_clear && end.edge.is_clear;
                // `_config.yml` is not `config.yml`.
                let emphasis = line[..start.at].chars().next_back().filter(|mark| "_~".contains(*mark));
                if emphasis
                    .is_some_and(|mark| !line[end.reach()..].trim_start_matches(['.', '!', '?']).starts_with(mark))
                {
                    continue;
                }
                if (is_set_apart || end.has_line() || is_like_a_path(written)) && self.is_plausible(written) {
                    let spot = end.suffix.as_ref().map(|suffix| suffix.spot.clone()).unwrap_or_default();
                    spans.push(Mention { range: start.at..end.reach(), path: written.to_owned(), spot });
                }
            }
        }
        spans.sort_by_key(|mention| Reverse(mention.path.len()));
        spans.into_iter().flat_map(|mention| self.spelt(line, mention, lead)).collect()
    }

    /// `cp ../../a` must not pass for a path that leads to `a`.
    fn is_plausible(&self, written: &str) -> bool {
        let loses_its_spaces =
            || written.contains(' ') && !self.platform.normalize(&written.replace('\\', "/")).contains(' ');
        written.contains(char::is_alphanumeric) && !(written.contains("..") && loses_its_spaces())
    }

    fn spelt(&self, line: &str, mut mention: Mention, lead: Option<&Lead>) -> Vec<Mention> {
        let lead = lead.filter(|lead| lead.path_start == mention.range.start);
        if let Some(lead) = lead.filter(|_| mention.spot.line.is_none()) {
            mention.spot.line = lead.line;
            mention.spot.column = lead.column;
        }
        let in_package = lead.and_then(|lead| lead.folder.as_ref()).map(|folder| format!("{folder}/{}", mention.path));
        let paths = in_package.into_iter().chain(spellings(&mention.path, &line[..mention.range.start], self.platform));
        unique(paths.filter(|path| !path.is_empty()))
            .into_iter()
            .map(|path| Mention { path, ..mention.clone() })
            .collect()
    }
}

/// The caret may stand just after a closing quote.
fn is_closed_at(line: &str, end: &End, at: usize) -> bool {
    end.edge.at + 1 == at && line[end.edge.at..].starts_with(QUOTES)
}

fn is_like_a_path(text: &str) -> bool {
    text.trim_end_matches('.').contains(['.', '/', '\\'])
}
