use std::collections::BTreeSet;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

use ignore::IncrementalIgnore;

use crate::{Stamp, Task, Walk, lock, program};

/// What the ignore files under a folder leave out. As in Git, a file that is tracked is not among that.
/// Each ignore file is read once.
pub struct Ignores {
    root: PathBuf,
    matcher: Mutex<Option<IncrementalIgnore>>,
    tracked: BTreeSet<String>,
    /// Git's index, and the version of it that `tracked` was last compared with.
    git_index: Option<(PathBuf, Mutex<Option<Stamp>>)>,
}

impl Ignores {
    /// The names of the files whose change calls for a new one.
    pub const FILES: [&str; 2] = [".gitignore", ".ignore"];

    /// Without Git, nothing counts as tracked.
    pub fn read(root: &Path, task: &Task) -> Self {
        let mut walk = Walk::new(root);
        walk.use_ignore_files = true;
        let git_index = root.ancestors().map(|folder| folder.join(".git")).find(|git| git.exists()).map(|git| {
            let index = git.join("index");
            let stamp = Stamp::of(&index).ok();
            (index, Mutex::new(stamp))
        });
        Self {
            root: root.to_owned(),
            matcher: Mutex::new(walk.builder().build_matchers().pop()),
            tracked: if git_index.is_some() { tracked_but_ignored(root, task) } else { BTreeSet::new() },
            git_index,
        }
    }

    /// Whether a path from the root, written with `/`, is left out.
    pub fn cover(&self, relative: &str, is_folder: bool) -> bool {
        let is_named = lock(&self.matcher).as_mut().is_some_and(|rules| rules.matched(relative, is_folder).is_ignore());
        is_named && !self.is_tracked(relative, is_folder)
    }

    /// Whether Git has begun or ceased to track a file that a pattern names.
    pub fn tracking_has_changed(&self, task: &Task) -> bool {
        let Some((index, known)) = &self.git_index else { return false };
        let now = Stamp::of(index).ok();
        std::mem::replace(&mut *lock(known), now) != now && tracked_but_ignored(&self.root, task) != self.tracked
    }

    fn is_tracked(&self, relative: &str, is_folder: bool) -> bool {
        if !is_folder {
            return self.tracked.contains(relative);
        }
        let prefix = format!("{relative}/");
        let mut from_there = self.tracked.range::<str, _>((Bound::Included(&*prefix), Bound::Unbounded));
        from_there.next().is_some_and(|file| file.starts_with(&prefix))
    }
}

fn tracked_but_ignored(root: &Path, task: &Task) -> BTreeSet<String> {
    let mut git = Command::new("git");
    // The monitor is a program that the repository's own configuration may name.
    git.args(["-c", "core.fsmonitor=", "ls-files", "-z", "--cached", "--ignored", "--exclude-standard"]);
    let listed = program::run_for_output(git.current_dir(root), task).map(|finished| finished.stdout);
    String::from_utf8_lossy(&listed.unwrap_or_default()).split_terminator('\0').map(str::to_owned).collect()
}
