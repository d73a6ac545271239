use std::ffi::OsStr;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use ferrite_workspace::atomic::{self, Draft};
use ferrite_workspace::{MAX_SOURCE_BYTES, Stamp, Task, program};

use super::ctags::{Ctags, as_input, run_checked};
use super::retag::needs_converting;
use super::{Recipe, Target};
use crate::Store;
use crate::error::{At, Error};
use crate::read::UserFile;

/// Of the files that change during a build, this many are tagged again after it. More is a branch switch.
const MAX_CAUGHT_UP: usize = 100;

impl Store {
    /// Builds `tag_file` for each path: in a folder itself, and for a file in the folder that holds it.
    /// A failure costs only its own folder, which keeps its old tags. Returns what the user should be told.
    pub fn build(&self, paths: &[PathBuf], tag_file: &str, recipe: &Recipe, task: &Task) -> Result<Built, Error> {
        let (targets, mut built) = (targets(paths, recipe), Built::default());
        for (done, target) in targets.iter().enumerate() {
            if targets.len() > 1 {
                task.report(done as u64, targets.len() as u64);
            }
            match self.build_target(target, tag_file, &mut built, task) {
                Ok(()) => {}
                Err(error @ Error::Cancelled(_)) => return Err(error),
                Err(error) => built.failures.push(error.to_string()),
            }
        }
        built.failures.dedup();
        Ok(built)
    }

    fn build_target(&self, target: &Target, tag_file: &str, built: &mut Built, task: &Task) -> Result<(), Error> {
        fs::read_dir(&target.folder).at(&target.folder)?;
        let ctags = if target.recipe.shell_line.is_some() { None } else { Some(Ctags::new(&target.recipe)?) };
        let output = ctags.as_ref().and_then(|ctags| ctags.arguments.output.as_deref());
        let tags = target.folder.join(output.unwrap_or(tag_file));
        let _turn = Turn::wait(self, &tags, task)?;

        atomic::remove_abandoned_drafts(&target.folder);
        let started = Instant::now();
        let sources = match &ctags {
            Some(ctags) => run_ctags(ctags, target, &tags, built, task)?,
            None => self.run_shell_line(target, &tags, task)?,
        };
        // Only saving is affected if the cache cannot be written, and that is reported then.
        let cache = self.cache(&tags);
        let _ = cache.write(&cache.last_build(), target, b"");

        let mut caught_up = 0;
        for source in sources.iter().map(|relative| target.folder.join(relative)) {
            task.check()?;
            let changed = caught_up < MAX_CAUGHT_UP
                && Stamp::of(&source).is_ok_and(|stamp| stamp.is_newer_than(started.elapsed()));
            caught_up += usize::from(changed);
            if changed || needs_converting(&source) {
                built.notes.extend(self.retag_built(&tags, target, &source, task).err().map(|error| error.to_string()));
            }
        }
        built.tags_files.push(tags.clone());
        Ok(())
    }

    /// The line writes the tags file in place, so a copy answers meanwhile, and comes back if the line fails.
    /// Returns the files that were saved since the old tags were built.
    fn run_shell_line(&self, target: &Target, tags: &Path, task: &Task) -> Result<Vec<PathBuf>, Error> {
        let line = target.recipe.shell_line.as_deref().unwrap_or_default();
        let run = || run_checked(&mut program::shell(line), line, &target.folder, task);
        let Ok(old) = Stamp::of(tags) else {
            // Half a file would pass for a finished one.
            return run().map(|_| Vec::new()).inspect_err(|_| drop(fs::remove_file(tags)));
        };
        let (copy, _) = Draft::new(tags).at(tags)?;
        fs::copy(tags, copy.path()).at(copy.path())?;
        self.state().stand_ins.insert(tags.to_owned(), (copy.path().to_owned(), old));
        let outcome = run();
        let saved = self.overlay(tags, old);
        if outcome.is_err() && Stamp::of(tags).ok() != Some(old) {
            copy.commit().at(tags)?;
            self.move_overlay(tags, &saved, Stamp::of(tags).at(tags)?);
        }
        outcome.map(|_| saved.files().map(PathBuf::from).collect())
    }
}

/// The outcome of [`Store::build`].
#[derive(Debug, Default)]
pub struct Built {
    /// The tags files that were written.
    pub tags_files: Vec<PathBuf>,
    /// Why the others were not.
    pub failures: Vec<String>,
    /// Source files that were left out, and why.
    pub notes: Vec<String>,
}

fn targets(paths: &[PathBuf], recipe: &Recipe) -> Vec<Target> {
    let mut targets: Vec<Target> = Vec::new();
    for path in paths {
        let (folder, file) = match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) if path.is_file() => (folder, (!recipe.recursive).then(|| PathBuf::from(name))),
            _ => (path.as_path(), None),
        };
        match targets.iter_mut().find(|target| target.folder == folder) {
            Some(Target { files: Some(files), .. }) if file.is_some() => files.extend(file),
            Some(target) => target.files = None,
            None => targets.push(Target {
                recipe: recipe.clone(),
                folder: folder.to_owned(),
                files: file.map(|file| vec![file]),
            }),
        }
    }
    targets
}

/// Writes a draft and swaps it in. Returns the files that were tagged, where they are known.
fn run_ctags(
    ctags: &Ctags,
    target: &Target,
    tags: &Path,
    built: &mut Built,
    task: &Task,
) -> Result<Vec<PathBuf>, Error> {
    // `ctags` makes the same check, but it only ever sees the draft.
    let is_foreign = UserFile::open(tags).and_then(|old| old.looks_like_tags()).is_ok_and(|is_tags| !is_tags);
    if is_foreign && !tags.ends_with(".tags") {
        return Err(Error::NotTags(tags.to_owned()));
    }
    let old = Stamp::of(tags).ok();
    let (draft, _) = Draft::new(tags).at(tags)?;
    let mut more: Vec<&OsStr> = vec!["-f".as_ref(), draft.path().as_os_str()];
    if ctags.arguments.append && old.is_some() {
        fs::copy(tags, draft.path()).at(tags)?;
        more.push("--append".as_ref());
    } else {
        // So that a program which writes nothing can be told from one that finds nothing.
        fs::remove_file(draft.path()).at(draft.path())?;
    }
    let recursive = target.recipe.recursive || ctags.arguments.recurse;
    if recursive {
        more.push("-R".as_ref());
    }
    let (mut sources, list);
    if ctags.arguments.inputs.is_empty() && (target.recipe.skip_ignored || !recursive) {
        sources = list_sources(ctags, target, task)?;
        sources.retain(|source| {
            let source = target.folder.join(source);
            source != tags && is_small_enough(&source, built)
        });
        list = write_list(&sources).at(&std::env::temp_dir())?;
        more.extend(["-L".as_ref(), list.as_os_str()]);
    } else {
        sources = Vec::new();
        more.extend(ctags.arguments.inputs.iter().map(OsStr::new));
    }
    ctags.run(&target.folder, &more, task)?;

    // A wrapper script may ignore `-f` and write the tags file itself.
    if draft.path().exists() || Stamp::of(tags).ok() == old {
        draft
            .commit()
            .map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => io::Error::other("the program in the \"command\" setting wrote no tags"),
                _ => error,
            })
            .at(tags)?;
    }
    Ok(sources)
}

fn list_sources(ctags: &Ctags, target: &Target, task: &Task) -> Result<Vec<PathBuf>, Error> {
    if let Some(files) = &target.files {
        return Ok(files.clone());
    }
    let mut walk = ctags.walk(target, task);
    let sources = walk.files(task)?;
    if !sources.is_empty() {
        return Ok(sources);
    }
    // The user asked for a folder that is ignored as a whole, such as one under a home folder kept in Git.
    walk.use_ignore_files = false;
    Ok(walk.files(task)?)
}

fn is_small_enough(source: &Path, built: &mut Built) -> bool {
    let is_too_large = Stamp::of(source).is_ok_and(|stamp| stamp.size > MAX_SOURCE_BYTES);
    // Without an extension it is hardly source, and may well be another tags file.
    if is_too_large && source.extension().is_some() {
        built.notes.push(format!("{} was left out: it is over {} MB", source.display(), MAX_SOURCE_BYTES >> 20));
    }
    !is_too_large
}

fn write_list(sources: &[PathBuf]) -> io::Result<tempfile::TempPath> {
    let mut lines = Vec::new();
    for source in sources {
        let input = as_input(source);
        let bytes = input.as_os_str().as_encoded_bytes();
        // A line break would start another entry, which could be an option.
        if !bytes.iter().any(|byte| matches!(byte, b'\n' | b'\r')) {
            lines.extend([bytes, b"\n"].concat());
        }
    }
    let mut list = tempfile::NamedTempFile::new()?;
    list.write_all(&lines)?;
    Ok(list.into_temp_path())
}

/// The right to write one tags file. A second build of it waits.
struct Turn<'a>(&'a Store, &'a Path);

impl<'a> Turn<'a> {
    fn wait(store: &'a Store, tags: &'a Path, task: &Task) -> Result<Self, Error> {
        while !store.state().building.insert(tags.to_owned()) {
            task.check()?;
            std::thread::sleep(Duration::from_millis(20));
        }
        Ok(Self(store, tags))
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let mut state = self.0.state();
        state.stand_ins.remove(self.1);
        state.building.remove(self.1);
    }
}
