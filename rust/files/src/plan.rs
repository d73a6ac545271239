//! Works out a whole move or copy, and what stands in its way, before anything is touched.

use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use ferrite_workspace::{Platform, Task};
use serde::Deserialize;

use crate::error::{Action, Error};
use crate::mark::{is_respelling, lead_to_one_file};
use crate::place::{Place, outermost, resolve};

/// A move or a copy, as the user asked for it.
#[derive(Clone, Debug, Deserialize)]
pub struct Request {
    /// Whether the sources stay.
    pub mode: Mode,
    /// What is chosen.
    pub sources: Vec<PathBuf>,
    /// Where it goes.
    pub destination: Destination,
    /// By the target of each clash that has been asked about.
    pub answers: HashMap<PathBuf, Answer>,
}

/// Whether the sources stay.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    /// A link moves as a link.
    Move,
    /// A chosen link is copied as what it leads to. Links inside a folder stay links.
    Copy,
}

/// Where items go.
#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "kind", content = "path", rename_all = "snake_case")]
pub enum Destination {
    /// The new path of a single item.
    Name(PathBuf),
    /// They keep their names, and a folder may merge with one of its name.
    Folder(PathBuf),
}

/// What to do about a clash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Answer {
    /// Send the file that is there to the trash, or merge with the folder.
    Proceed,
    /// Leave both as they are.
    Skip,
}

/// A name that is taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clash {
    /// As the user knows it.
    pub target: PathBuf,
    /// What meets what.
    pub kind: ClashKind,
}

/// What meets what. A link counts as a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClashKind {
    /// One may replace the other.
    Files,
    /// They may merge.
    Folders,
    /// A file and a folder, or two names of one file. It can only be skipped.
    Unlike,
}

/// It can be carried out once it has no clashes.
#[derive(Debug)]
pub struct Plan {
    pub(crate) mode: Mode,
    pub(crate) steps: Vec<Step>,
    /// Those without an answer.
    pub clashes: Vec<Clash>,
}

#[derive(Debug)]
pub(crate) enum Step {
    Transfer {
        from: Place,
        to: Place,
        replaces: bool,
    },
    /// What a merge has moved everything out of, unless something was skipped.
    RemoveIfEmpty(Place),
}

impl Request {
    /// Reads the disk, and changes nothing.
    pub fn plan(&self, task: &Task) -> Result<Plan, Error> {
        let mut waiting = self.chosen()?;
        let sources: HashSet<PathBuf> = waiting.iter().map(|step| step.source().real.clone()).collect();
        let is_alone = waiting.len() == 1;
        let mut plan = Plan { mode: self.mode, steps: Vec::new(), clashes: Vec::new() };
        let mut is_inside_merge = false;
        waiting.reverse();
        while let Some(step) = waiting.pop() {
            task.check()?;
            let Step::Transfer { from, to, .. } = step else {
                plan.steps.push(step);
                continue;
            };
            let clash = self.clash(&from, &to)?;
            if let Some(source) = to.real.ancestors().find(|folder| sources.contains(*folder)) {
                return Err(Error::IntoItself(source.to_owned()));
            }
            let Some(kind) = clash else {
                plan.steps.push(Step::Transfer { from, to, replaces: false });
                continue;
            };
            let is_hopeless = match kind {
                ClashKind::Files => false,
                ClashKind::Folders => matches!(self.destination, Destination::Name(_)),
                ClashKind::Unlike => is_alone && !is_inside_merge,
            };
            match (self.answers.get(&to.written), kind) {
                _ if is_hopeless => return Err(Error::Exists(to.written)),
                (Some(Answer::Skip), _) => {}
                (Some(Answer::Proceed), ClashKind::Files) => {
                    plan.steps.push(Step::Transfer { from, to, replaces: true })
                }
                (Some(Answer::Proceed), ClashKind::Folders) => {
                    is_inside_merge = true;
                    waiting.extend(self.merge(from, &to)?.into_iter().rev());
                }
                _ => plan.clashes.push(Clash { target: to.written, kind }),
            }
        }
        Ok(plan)
    }

    /// A step for each chosen item that has somewhere to go.
    fn chosen(&self) -> Result<Vec<Step>, Error> {
        let sources = outermost(&self.sources);
        let mut steps = Vec::new();
        let mut taken = HashSet::new();
        for source in &sources {
            source.symlink_metadata().map_err(Action::Read.failed_on(source))?;
            let mut from = Place::of(source);
            let Some(target) = self.target_of(&from, sources.len()) else { continue };
            let to = Place::named(&target);
            if to.real == from.real {
                return Err(Error::AlreadyThere(from.written));
            } else if !taken.insert(Platform::HOST.fold_case(&to.real.to_string_lossy()).into_owned()) {
                return Err(Error::SameName(target));
            }
            if self.mode == Mode::Copy {
                from.real = source.canonicalize().map_err(|_| Error::BrokenLink(source.clone()))?;
            }
            steps.push(Step::Transfer { from, to, replaces: false });
        }
        match sources.first() {
            Some(first) if steps.is_empty() => Err(Error::AlreadyThere(first.clone())),
            _ => Ok(steps),
        }
    }

    /// `None` for an item that a move leaves where it is.
    fn target_of(&self, from: &Place, chosen: usize) -> Option<PathBuf> {
        let folder = match &self.destination {
            Destination::Name(path) => return Some(path.clone()),
            Destination::Folder(folder) => folder,
        };
        let real_folder = resolve(folder);
        let is_in_it = from.real.parent() == Some(&real_folder);
        let is_it = from.real == real_folder || from.written == *folder;
        match self.mode {
            Mode::Copy if is_in_it || is_it => Some(free_name_beside(&from.written)),
            Mode::Move if is_in_it || (is_it && chosen > 1) => None,
            _ => Some(folder.join(from.written.file_name().unwrap_or_default())),
        }
    }

    fn clash(&self, from: &Place, to: &Place) -> Result<Option<ClashKind>, Error> {
        let Ok(target) = to.real.symlink_metadata() else { return Ok(None) };
        let source = from.real.symlink_metadata().map_err(Action::Read.failed_on(&from.written))?;
        if self.mode == Mode::Move && is_respelling(&from.real, &to.real) {
            return Ok(None);
        }
        let kind = match (source.is_dir(), target.is_dir()) {
            (true, true) => ClashKind::Folders,
            (false, false) => ClashKind::Files,
            _ => ClashKind::Unlike,
        };
        // A link may give way to the file that it leads to, or to a link that does not lean on it.
        let is_harmless = self.mode == Mode::Move
            && target.is_symlink()
            && (!source.is_symlink() || from.real.read_link().ok() == to.real.read_link().ok());
        if !is_harmless && lead_to_one_file(&from.real, &to.real) {
            let is_chosen = self.sources.contains(&from.written);
            // Deep in a merge, it must not stop the rest.
            return match is_chosen {
                true => Err(Error::SameFile(from.written.clone(), to.written.clone())),
                false => Ok(Some(ClashKind::Unlike)),
            };
        }
        Ok(Some(kind))
    }

    fn merge(&self, from: Place, to: &Place) -> Result<Vec<Step>, Error> {
        let names = from.real.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
        let mut names: Vec<OsString> = names.map_err(Action::Read.failed_on(&from.written))?;
        names.sort();
        let inner = |name: &OsString| Step::Transfer { from: from.child(name), to: to.child(name), replaces: false };
        let mut steps: Vec<_> = names.iter().map(inner).collect();
        steps.extend((self.mode == Mode::Move).then_some(Step::RemoveIfEmpty(from)));
        Ok(steps)
    }
}

impl Step {
    fn source(&self) -> &Place {
        match self {
            Self::Transfer { from, .. } | Self::RemoveIfEmpty(from) => from,
        }
    }
}

/// `a copy.txt`, then `a copy 2.txt`.
fn free_name_beside(path: &Path) -> PathBuf {
    let extension = path.extension().filter(|_| !path.is_dir());
    let stem = if extension.is_some() { path.file_stem() } else { path.file_name() };
    let numbered = |number: u64| {
        let mut name = stem.unwrap_or_default().to_owned();
        name.push(if number == 1 { " copy".to_owned() } else { format!(" copy {number}") });
        if let Some(extension) = extension {
            name.push(".");
            name.push(extension);
        }
        path.with_file_name(name)
    };
    (1..).map(numbered).find(|free| free.symlink_metadata().is_err()).expect("a folder holds only so many names")
}
