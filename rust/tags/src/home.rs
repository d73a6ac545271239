//! Where the sources of a tags file are. The format says beside it, but `ctags` writes names from where it ran.

use std::io;
use std::path::{Path, PathBuf};

use ferrite_workspace::Platform;

use crate::file_key::FileKeys;
use crate::read::UserFile;
use crate::tag::Tag;

const SAMPLED_FILES: usize = 8;
const SAMPLED_LINES: usize = 1000;
/// Far enough for `.git/tags` and `.cache/ctags/tags`.
const LEVELS_UP: usize = 2;

/// The keys under which most of a sample of its sources exist. `None` if it has no tags to go by.
/// `built_in` is the folder of Ferrite's last build of it.
pub fn find(tags: &Path, file: &UserFile, built_in: Option<&Path>) -> io::Result<Option<FileKeys>> {
    let sample = sample(file)?;
    if sample.is_empty() {
        return Ok(None);
    }
    let beside = tags.parent().unwrap_or(tags);
    let ran_in = file.header("!_TAG_PROC_CWD")?.map(|folder| PathBuf::from(folder.replace(r"\\", r"\")));
    let named = built_in.into_iter().chain(ran_in.as_deref().filter(|folder| folder.is_absolute()));
    let paths_from = |base: &Path| {
        let keys = FileKeys::new(base, base, Platform::HOST);
        sample.iter().map(|file| keys.path(file)).collect::<Vec<_>>()
    };

    let (mut base, mut most_found) = (beside, 0);
    for candidate in [beside].into_iter().chain(named.clone()).chain(beside.ancestors().skip(1).take(LEVELS_UP)) {
        let found = paths_from(candidate).iter().filter(|path| path.exists()).count();
        if found > most_found {
            (base, most_found) = (candidate, found);
        }
        if found == sample.len() {
            break;
        }
    }

    let paths = paths_from(base);
    let holds_some = |folder: &&Path| paths.iter().any(|path| path.starts_with(folder));
    let climbs = sample.iter().all(|file| file.starts_with(b".."));
    let above = base.ancestors().take(if climbs { LEVELS_UP + 1 } else { 0 });
    let root = built_in.into_iter().chain([base]).chain(named).chain(above).find(holds_some).unwrap_or(base);
    Ok(Some(FileKeys::new(base, root, Platform::HOST)))
}

fn sample(file: &UserFile) -> io::Result<Vec<Vec<u8>>> {
    let (mut lines, mut sample) = (file.lines(), Vec::new());
    for _ in 0..SAMPLED_LINES {
        let Some(line) = lines.next_line()?.filter(|_| sample.len() < SAMPLED_FILES) else { break };
        if let Some(tag) = Tag::parse(line).filter(|tag| !sample.iter().any(|known| known == tag.file)) {
            sample.push(tag.file.to_vec());
        }
    }
    Ok(sample)
}
