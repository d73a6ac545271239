//! Infers the prefix that, swapped for a local folder, makes the most names lead to files that exist.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use ferrite_workspace::{Cancelled, Task, join};
use foldhash::HashMap;

use super::site::{Site, Swap};
use crate::names;

/// The swaps that do best.
#[derive(Default)]
pub struct Election {
    /// More than one is a tie.
    pub winners: Vec<Swap>,
    /// How many files each of them finds.
    pub votes: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Candidate<'a> {
    prefix: &'a str,
    anchor: usize,
}

#[derive(Default)]
struct Tally {
    files: usize,
    /// Whether a folder has matched too, and not only file names.
    has_folder: bool,
}

/// The names are normal, and all absolute or all relative.
pub fn elect(names: &[String], site: &Site, task: &Task) -> Result<Election, Cancelled> {
    let mut tallies = HashMap::<Candidate, Tally>::default();
    let mut children = HashMap::<(usize, &str), bool>::default();
    for name in names {
        task.check()?;
        let start = (!names::is_absolute(name)).then_some(0);
        for cut in start.into_iter().chain(name.match_indices('/').map(|(at, _)| at + 1)) {
            let (prefix, rest) = name.split_at(cut);
            let child = rest.split('/').next().unwrap_or(rest);
            if child.is_empty() || (child == ".." && cut > 0) {
                continue;
            }
            for (anchor, folder) in site.anchors.iter().enumerate() {
                let has_child = *children.entry((anchor, child)).or_insert_with(|| folder.join(child).exists());
                if has_child && join(folder, rest).is_file() {
                    let tally = tallies.entry(Candidate { prefix, anchor }).or_default();
                    tally.files += 1;
                    tally.has_folder |= rest.contains('/');
                }
            }
        }
    }

    // Of two that do equally well, the shorter prefix leaves more of each path to be matched.
    let rank = |candidate: &Candidate| {
        (Reverse(tallies[candidate].files), candidate.prefix.matches('/').count(), candidate.anchor)
    };
    let mut candidates: Vec<_> = tallies.keys().copied().collect();
    candidates.sort_by_key(|candidate| (rank(candidate), candidate.prefix));
    let folder = |candidate: &Candidate| -> &PathBuf { &site.anchors[candidate.anchor] };
    let mut credible = candidates.iter().filter(|it| is_credible(it.prefix, folder(it), &tallies[*it], names));
    let Some(best) = credible.next() else { return Ok(Election::default()) };
    let tied = [best].into_iter().chain(credible.take_while(|other| rank(other) == rank(best)));
    Ok(Election {
        winners: tied.map(|winner| Swap { prefix: winner.prefix.to_owned(), folder: folder(winner).clone() }).collect(),
        votes: tallies[best].files,
    })
}

/// As against a chance likeness of names.
fn is_credible(prefix: &str, folder: &Path, tally: &Tally, names: &[String]) -> bool {
    let finds_most = || 2 * tally.files >= names.iter().filter(|name| name.starts_with(prefix)).count();
    if names::is_absolute(prefix) {
        return tally.has_folder || finds_most();
    }
    if folder.ends_with(prefix) || prefix.split_terminator('/').all(|part| part == "..") {
        return true;
    }
    // If the first folder is here, the names mean what they say, and their files are gone.
    let first = prefix.split('/').find(|part| *part != "..").unwrap_or(prefix);
    !folder.join(first).exists() && (tally.has_folder || tally.files > 1) && finds_most()
}
