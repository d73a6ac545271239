use std::ffi::OsStr;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use ferrite_workspace::atomic::{self, Draft};
use ferrite_workspace::index::Workspace;
use ferrite_workspace::{MAX_SOURCE_BYTES, Platform, Stamp, Task, parallel, program};

use super::ctags::{Ctags, Flavor, run_checked, write_list};
use super::retag::needs_converting;
use super::sources::{Area, Sources};
use crate::error::{At, Error};
use crate::file_key::FileKeys;
use crate::ledger::{Ledger, Version};
use crate::read::UserFile;
use crate::recipe::{self, LastBuild, Recipe, Target};
use crate::{Search, Store};

/// The outcome of [`Store::build`].
#[derive(Debug, Default)]
pub struct Built {
    /// The tags files that were written.
    pub tags_files: Vec<PathBuf>,
    /// Why the others were not.
    pub failures: Vec<String>,
    /// What was left out, and what `ctags` warned of.
    pub notes: Vec<String>,
}

impl Store {
    /// Builds the `tag_file` of `search` for each path: for a folder itself, and for a file for the folder that holds it.
    /// A failure costs only its own folder, which keeps its old tags. Returns what the user should be told.
    pub fn build(&self, paths: &[PathBuf], search: &Search, recipe: &Recipe, task: &Task) -> Result<Built, Error> {
        let (targets, mut built) = (targets(paths, recipe), Built::default());
        if let Some(complaint) = search.complaint("tag_file", &search.tag_file) {
            return Ok(Built { failures: vec![complaint], ..built });
        }
        for (done, target) in targets.iter().enumerate() {
            if targets.len() > 1 {
                task.report(done as u64, targets.len() as u64);
            }
            match self.build_target(target.clone(), search, &mut built, task) {
                Ok(()) => {}
                Err(error @ Error::Cancelled(_)) => return Err(error),
                Err(error) => built.failures.push(error.to_string()),
            }
        }
        built.failures.dedup();
        Ok(built)
    }

    fn build_target(&self, mut target: Target, search: &Search, built: &mut Built, task: &Task) -> Result<(), Error> {
        fs::read_dir(&target.folder).at(&target.folder)?;
        let ctags = if target.recipe.shell_line.is_some() { None } else { Some(Ctags::new(&target.recipe)?) };
        let output = ctags.as_ref().and_then(|ctags| ctags.arguments.output.as_deref());
        let tags = output.map_or_else(|| search.tag_file_in(&target.folder), |output| target.folder.join(output));
        if built.tags_files.contains(&tags) {
            return Err(Error::SharedTagFile { tags, folder: target.folder });
        }
        let _turn = Turn::wait(self, &tags, task)?;

        let home = tags.parent().unwrap_or(&target.folder);
        fs::create_dir_all(home).at(home)?;
        atomic::remove_abandoned_drafts(home);
        let started = Draft::new(&tags).and_then(|(draft, _)| Stamp::of(draft.path())).at(&tags)?;
        let mut listed = None;
        let warnings = match &ctags {
            Some(ctags) => {
                listed = list_sources(ctags, &mut target, &tags, task)?;
                run_ctags(ctags, &target, &tags, listed.as_ref(), task)?
            }
            None => self.run_shell_line(&target, &tags, task)?,
        };

        let Listed { ledger, too_large, ignored, .. } = listed.unwrap_or_default();
        let limit = MAX_SOURCE_BYTES >> 20;
        built.notes.extend(too_large.iter().map(|it| format!("{} was left out: it is over {limit} MB", it.display())));
        built.notes.extend(warnings);
        built.notes.extend(recipe::name_some(&ignored).map(|folders| format!("ignored and left out: {folders}")));
        // A shell line may have written some other file.
        if let Ok(result) = Stamp::of(&tags) {
            let cache = self.cache(&tags);
            if !ledger.0.is_empty() {
                ledger.store(&cache, &target.folder, result);
            }
            // Without this record, the tags are followed like those that were built elsewhere.
            let _ = cache.write(&cache.last_build(), &LastBuild { target, started, result, ignored }, b"");
            self.state().keys.remove(&tags);
        }
        built.tags_files.push(tags.clone());
        Ok(())
    }

    /// The line writes the tags file in place, so a copy answers meanwhile, and comes back if the line fails.
    /// Returns its warnings.
    fn run_shell_line(&self, target: &Target, tags: &Path, task: &Task) -> Result<Vec<String>, Error> {
        let (line, had_tags) = (target.recipe.shell_line.as_deref().unwrap_or_default(), has_tags(tags));
        let run = || {
            let said = run_checked(&mut program::shell(line), line, &target.folder, task)?;
            if tags.exists() { vouch(tags, had_tags, said.warnings, target) } else { Ok(said.warnings) }
        };
        let Ok(old) = fs::metadata(tags) else {
            // Half a file would pass for a finished one.
            return run().inspect_err(|_| drop(fs::remove_file(tags)));
        };
        let (copy, _) = Draft::new(tags).at(tags)?;
        fs::copy(tags, copy.path()).at(copy.path())?;
        self.state().stand_ins.insert(tags.to_owned(), (copy.path().to_owned(), Stamp::from(&old)));
        let outcome = run();
        if outcome.is_err() && Stamp::of(tags).ok() != Some(Stamp::from(&old)) {
            // Its time says which sources are newer than it.
            let _ = File::options().write(true).open(copy.path()).and_then(|file| file.set_modified(old.modified()?));
            copy.commit().at(tags)?;
        }
        outcome
    }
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

/// The sources that Ferrite has chosen for a build.
#[derive(Default)]
struct Listed {
    /// From the folder of the build.
    files: Vec<PathBuf>,
    ledger: Ledger,
    too_large: Vec<PathBuf>,
    ignored: Vec<String>,
}

/// `None` where the choice is left to `ctags`.
fn list_sources(ctags: &Ctags, target: &mut Target, tags: &Path, task: &Task) -> Result<Option<Listed>, Error> {
    let is_recursive = target.recipe.recursive || ctags.arguments.recurse;
    if !ctags.arguments.tail().is_empty() || (is_recursive && !target.recipe.skip_ignored) {
        return Ok(None);
    }
    let (folder, mut listed) = (&target.folder, Listed::default());
    let mut walk = |recipe: &Recipe| -> Result<Vec<PathBuf>, Error> {
        let sources = Arc::new(Sources::new(folder, recipe, ctags, folder, task));
        let area = Area { sources, top: folder.as_path().into() };
        let paths = Workspace::polling().names_after(None, folder, &area, task)?.find(|_| true);
        listed.ignored = area.sources.ignored_folders();
        Ok(paths)
    };
    let mut paths = match &target.files {
        Some(files) => files.iter().map(|file| folder.join(file)).collect(),
        None => walk(&target.recipe)?,
    };
    if paths.is_empty() && target.recipe.skip_ignored {
        // The user asked for a folder that is ignored as a whole, such as one under a home folder kept in Git.
        target.recipe.included.push(".".into());
        paths = walk(&target.recipe)?;
    }
    listed.ignored.sort_by_key(|folder| !recipe::holds_libraries(folder));
    paths.retain(|path| path != tags);

    let keys = FileKeys::new(folder, folder, Platform::HOST);
    let looks = parallel::map(&paths, task, |path| Some((Stamp::of(path).ok()?, needs_converting(path))))?;
    for (path, (stamp, is_unread)) in paths.iter().zip(looks).filter_map(|(path, look)| Some((path, look?))) {
        listed
            .ledger
            .0
            .insert(keys.key_of_path(path), if is_unread { Version::UNREAD } else { Version::to_record(&stamp) });
        if stamp.size <= MAX_SOURCE_BYTES {
            listed.files.push(path.strip_prefix(folder).unwrap_or(path).to_owned());
        } else if path.extension().is_some() {
            // Without an extension it is hardly source, and may well be another tags file.
            listed.too_large.push(path.clone());
        }
    }
    Ok(Some(listed))
}

/// Writes a draft and swaps it in. Returns the warnings of `ctags`.
fn run_ctags(
    ctags: &Ctags,
    target: &Target,
    tags: &Path,
    listed: Option<&Listed>,
    task: &Task,
) -> Result<Vec<String>, Error> {
    // `ctags` makes the same check, but it only ever sees the draft.
    let is_foreign = UserFile::open(tags).and_then(|old| old.looks_like_tags()).is_ok_and(|is_tags| !is_tags);
    if is_foreign && !tags.ends_with(".tags") {
        return Err(Error::NotTags(tags.to_owned()));
    }
    let (folder, old) = (&target.folder, Stamp::of(tags).ok());
    let (draft, _) = Draft::new(tags).at(tags)?;
    let mut more: Vec<&OsStr> = vec!["-f".as_ref(), draft.path().as_os_str()];
    if ctags.arguments.append && old.is_some() {
        fs::copy(tags, draft.path()).at(tags)?;
        more.push("--append".as_ref());
    } else {
        // So that a program which writes nothing can be told from one that finds nothing.
        fs::remove_file(draft.path()).at(draft.path())?;
    }
    more.extend(ctags.more_fields(folder, task));
    // Other readers look for the sources from the tags file's own folder.
    let has_chosen = ctags.arguments.options().any(|option| option.starts_with("--tag-relative"));
    if tags.parent() != Some(folder) && !has_chosen && ctags.flavor(folder, task) != Flavor::Other {
        more.push("--tag-relative=yes".as_ref());
    }
    if target.recipe.recursive || ctags.arguments.recurse {
        more.push("-R".as_ref());
    }
    let list = listed.map(|listed| write_list(listed.files.iter().map(PathBuf::as_path)));
    let list = list.transpose().at(&std::env::temp_dir())?;
    more.extend(list.iter().flat_map(|list| ["-L".as_ref(), list.as_os_str()]));
    let warnings = ctags.run_whole(folder, &more, task)?.warnings;

    if draft.path().exists() {
        let warnings = vouch(draft.path(), has_tags(tags), warnings, target)?;
        draft.commit().at(tags)?;
        return Ok(warnings);
    }
    // A wrapper script may ignore `-f` and write the tags file itself.
    if Stamp::of(tags).ok() == old {
        return Err(io::Error::other("the program in the \"command\" setting wrote no tags")).at(tags);
    }
    Ok(warnings)
}

/// Refuses a result with no tags, unless nothing speaks against it. `ctags` reports success for a misspelt input.
fn vouch(result: &Path, had_tags: bool, warnings: Vec<String>, target: &Target) -> Result<Vec<String>, Error> {
    if has_tags(result) {
        Ok(warnings)
    } else if had_tags || !warnings.is_empty() {
        Err(Error::NoTags { folder: target.folder.clone(), output: warnings.join("\n") })
    } else {
        Ok(vec!["no definitions were found".into()])
    }
}

fn has_tags(tags: &Path) -> bool {
    UserFile::open(tags).and_then(|file| file.has_tags()).unwrap_or(false)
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
        *state.builds.entry(self.1.to_owned()).or_default() += 1;
    }
}
