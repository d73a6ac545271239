use std::fs;
use std::path::Path;

use ferrite_workspace::{MAX_SOURCE_BYTES, Task};

use super::ctags::Ctags;
use crate::read::UserFile;
use crate::recipe::Recipe;
use crate::tag::Tag;

const ANONYMOUS: &str = "__anon";
/// After [`ANONYMOUS`], the digits that come from the file's path.
const PATH_DIGITS: usize = 8;

/// Asks `ctags` for a tag's line, from 1, in `text`. It settles what the tag itself cannot: which of several identical
/// lines is meant, when they belong to things without names, such as anonymous structs or the items of an array.
pub fn pinpoint(tag: &Tag, source: &Path, text: &str, recipe: &Recipe, task: &Task) -> Option<usize> {
    if text.len() as u64 > MAX_SOURCE_BYTES {
        return None;
    }
    let scratch = tempfile::tempdir().ok()?;
    let (input, output) = (scratch.path().join(source.file_name()?), scratch.path().join("tags.out"));
    fs::write(&input, text).ok()?;
    let more = ["--fields=+n".as_ref(), "--sort=no".as_ref(), "-f".as_ref(), output.as_os_str(), input.as_os_str()];
    Ctags::new(recipe).ok()?.run(scratch.path(), &more, task).ok()?;

    let (wanted, mut line) = (identity(tag), None);
    let compare = |_, other: Tag| {
        if line.is_none() && other.name.len() == tag.name.len() && identity(&other) == wanted {
            line = other.details().line_number();
        }
        Ok(())
    };
    UserFile::open(&output).ok()?.lines().for_each_tag(task, compare).ok()?;
    line
}

/// What tells a tag from the others of its file, wherever that file is.
fn identity(tag: &Tag) -> (String, String) {
    let details = tag.details();
    let owners = details.fields().filter(|(key, _)| !matches!(&**key, "line" | "end" | "file" | "kind"));
    let described: Vec<_> = [tag.name_text()].into_iter().chain(owners.map(|(_, value)| value)).collect();
    let described = described.join("\t");
    let mut pieces = described.split(ANONYMOUS);
    let first = pieces.next().unwrap_or_default().to_owned();
    (details.address_text(), pieces.fold(first, |all, piece| all + piece.get(PATH_DIGITS..).unwrap_or(piece)))
}
