//! The links that are underlined, and the one under the pointer. Neither uses the index.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use ferrite_paths::address::{self, Spelling};
use ferrite_paths::mention::Mention;
use ferrite_paths::{Place, markdown, url};
use ferrite_text::{Points, pattern};
use ferrite_workspace::Cancelled;

use crate::{Found, Opener};

/// A longer line is data, and is searched only for addresses.
const LONGEST_LINE: usize = 1000;
/// How many different paths are looked for on the disk in one pass.
const MOST_PROBES: usize = 2000;

/// A quick look, which spares most source files a job. Paths are not counted.
pub fn may_have_links(text: &str, file: Option<&Path>) -> bool {
    Spelling::of(file) == Spelling::Markdown || ["://", ":\\/", "www."].iter().any(|sign| text.contains(sign))
}

impl Opener<'_> {
    /// The points of the document's addresses, of its Markdown links, and `with_paths` of its paths that name a file.
    pub fn marks(self, with_paths: bool) -> Result<Vec<(usize, usize)>, Cancelled> {
        let opener = Self { is_passive: true, ..self };
        let text = &*opener.document.text;
        let mut ranges = Vec::new();
        if opener.spelling() == Spelling::Markdown {
            ranges.extend(markdown::links(text).iter().map(|link| link.written(text)));
        }
        let (mut start, mut known) = (0, HashMap::new());
        for line in text.split_inclusive('\n') {
            opener.lookup.task().check()?;
            let in_line = opener.marks_in(line.trim_end_matches('\n'), with_paths, &mut known);
            ranges.extend(in_line.into_iter().map(|range| start + range.start..start + range.end));
            start += line.len();
        }
        ranges.sort_by_key(|range| (range.start, usize::MAX - range.end));
        ranges.dedup_by(|later, earlier| later.start < earlier.end);
        let mut points = Points::new(text);
        Ok(ranges.into_iter().map(|range| (points.at(range.start), points.at(range.end))).collect())
    }

    /// What the first caret leads to, if it is on a Markdown link or on what [`Self::marks`] lists.
    pub fn hovered(self, with_paths: bool) -> Result<Option<Found>, Cancelled> {
        let opener = Self { is_passive: true, ..self };
        let Some(caret) = opener.document.carets().into_iter().next() else { return Ok(None) };
        let marks = opener.marks_in(caret.line, with_paths, &mut HashMap::new());
        let is_on_a_link = marks.iter().any(|range| range.contains(&caret.at))
            || opener.markdown_link(&caret).is_some_and(|link| link.is_rendered);
        if is_on_a_link { opener.at(&caret) } else { Ok(None) }
    }

    /// `known` says which paths name a file.
    fn marks_in(&self, line: &str, with_paths: bool, known: &mut HashMap<String, bool>) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        if line.contains("//") || line.contains("\\/") {
            ranges.extend(address::all(line, self.spelling()).filter(|it| url::is_web(&it.url)).map(|it| it.range));
        }
        if line.contains("www.") {
            ranges.extend(
                address::all_bare(line, self.spelling())
                    .map(|it| it.range)
                    .filter(|it| line[it.clone()].starts_with("www.")),
            );
        }
        if !with_paths || line.len() > LONGEST_LINE {
            return ranges;
        }
        // The last dot or slash of each word that has one.
        for word in pattern!(r"[^ \t]*[./\\][^ \t./\\]").find_iter(line) {
            let at = line.floor_char_boundary(word.end() - 1);
            if known.len() < MOST_PROBES && !ranges.iter().any(|range| range.contains(&at)) {
                let mentions = self.reader().at(line, at).into_iter().filter(|it| is_worth_a_look(it, line));
                ranges.extend(mentions.into_iter().find(|it| self.is_a_file(it, known)).map(|mention| mention.range));
            }
        }
        ranges
    }

    fn is_a_file(&self, mention: &Mention, known: &mut HashMap<String, bool>) -> bool {
        *known
            .entry(mention.path.clone())
            .or_insert_with(|| matches!(self.first_near([mention]), Some((_, Place::Files(..)))))
    }
}

/// Trying every run of words would cost a hundred looks for each.
fn is_worth_a_look(mention: &Mention, line: &str) -> bool {
    let is_delimited = || {
        mention.path.starts_with(['/', '~'])
            || mention.path.get(1..2) == Some(":")
            || line[..mention.range.start].ends_with(['"', '\'', '`'])
    };
    mention.is_like_a_path() && (!mention.has_spaces() || is_delimited())
}
