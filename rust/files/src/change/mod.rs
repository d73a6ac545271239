//! Creating, moving, copying and deleting, with a record of each effect. What is replaced goes to the trash.

mod undo;

use std::collections::HashSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use ferrite_workspace::Task;
pub use undo::{Objection, Review};

use crate::copy::{self, Attributes, Durability};
use crate::disk;
use crate::draft::{self, Draft, Retained};
use crate::error::{Action, Error};
use crate::mark::{Digest, Mark, survey};
use crate::place::{Place, outermost};
use crate::plan::{Mode, Plan, Step};
use crate::wastebin::{self, Receipt};

/// What one command did to the disk. After a failure it holds the items that were finished, each of them whole.
#[derive(Debug, Default)]
pub struct Change {
    pub(crate) effects: Vec<Effect>,
}

#[derive(Debug)]
pub(crate) enum Effect {
    MadeFolder(Place),
    RemovedFolder(Place, Box<Attributes>),
    /// A new file, or a copy. The digest is missing if it could not be read back.
    Made(Place, Option<Digest>),
    Moved {
        from: Place,
        to: Place,
        mark: Option<Mark>,
    },
    Trashed(Receipt),
}

impl Change {
    /// Whether nothing was done, or all of it has been undone.
    pub fn is_empty(&self) -> bool {
        self.effects.is_empty()
    }

    /// The new files, the copies and what came back from the trash, as the user knows them.
    pub fn made(&self) -> impl Iterator<Item = &Path> {
        self.effects.iter().filter_map(|effect| match effect {
            Effect::Made(place, _) => Some(&*place.written),
            _ => None,
        })
    }

    /// Makes an empty file, or a folder, with the folders above it. One that is there already is left alone.
    pub fn create(&mut self, path: &Path, is_folder: bool) -> Result<(), Error> {
        if path.is_dir() || (path.exists() && !is_folder) {
            return Ok(());
        }
        let place = Place::named(path);
        self.all_or_nothing(|change| {
            change.make_folders_above(&place)?;
            if is_folder {
                return change.make_folder(place);
            }
            File::create_new(&place.real).map_err(Action::Create.failed_on(path))?;
            change.note_made(place);
            Ok(())
        })
    }

    /// Sends items to the trash, in order, until one fails.
    pub fn delete(&mut self, paths: &[PathBuf], task: &Task) -> Result<(), Error> {
        let places: Vec<_> = outermost(paths).iter().map(|path| Place::of(path)).collect();
        for (done, place) in places.iter().enumerate() {
            task.check()?;
            task.report(done as u64, places.len() as u64);
            self.trash(place)?;
        }
        Ok(())
    }

    /// Moves or copies, in order, until one item fails. Those of a plan's clashes are left out.
    pub fn carry_out(&mut self, plan: &Plan, task: &Task) -> Result<(), Error> {
        // First as well as last, since a leftover may be what has filled the disk.
        let targets = plan.steps.iter().filter_map(|step| match step {
            Step::Transfer { to, .. } => Some(to),
            Step::RemoveIfEmpty(_) => None,
        });
        sweep_beside(targets);
        for step in &plan.steps {
            task.check()?;
            match step {
                Step::Transfer { from, to, replaces } if plan.mode == Mode::Move => {
                    self.relocate(from, to, *replaces, task)?;
                }
                Step::Transfer { from, to, replaces } => self.duplicate(from, to, *replaces, task)?,
                Step::RemoveIfEmpty(folder) => self.remove_if_empty(folder),
            }
        }
        Ok(())
    }

    /// Clears the leftovers of killed processes from the folders that were worked in.
    pub fn tidy_up(&self) {
        let places = self.effects.iter().flat_map(|effect| match effect {
            Effect::Moved { from, to, .. } => vec![from, to],
            Effect::MadeFolder(place) | Effect::RemovedFolder(place, _) | Effect::Made(place, _) => vec![place],
            Effect::Trashed(receipt) => vec![&receipt.place],
        });
        sweep_beside(places);
    }

    fn duplicate(&mut self, from: &Place, to: &Place, replaces: bool, task: &Task) -> Result<(), Error> {
        self.all_or_nothing(|change| {
            change.make_folders_above(to)?;
            let draft = Draft::beside(&to.real).map_err(Action::Copy.failed_on(&from.written))?;
            copy::tree(&from.real, &survey(&from.real, task)?, &draft.item(), Durability::Cached, task)?;
            change.make_way(to, replaces)?;
            disk::rename(&draft.item(), &to.real).map_err(Action::Create.failed_on(&to.written))?;
            change.note_made(to.clone());
            Ok(())
        })
    }

    fn relocate(&mut self, from: &Place, to: &Place, replaces: bool, task: &Task) -> Result<(), Error> {
        let rename = |change: &mut Self| {
            change.make_way(to, replaces)?;
            disk::rename(&from.real, &to.real).map_err(Action::Move.failed_on(&from.written))
        };
        self.all_or_nothing(|change| {
            change.make_folders_above(to)?;
            // Looking first keeps a replaced file out of the trash until its successor is whole.
            match disk::is_same_device(&from.real, &to.real).then(|| change.all_or_nothing(rename)) {
                Some(Err(Error::System { action: Action::Move, cause, .. }))
                    if cause.kind() == io::ErrorKind::CrossesDevices =>
                {
                    change.carry_across(from, to, replaces, task)
                }
                Some(renamed) => renamed,
                None => change.carry_across(from, to, replaces, task),
            }
        })?;
        self.effects.push(Effect::Moved { from: from.clone(), to: to.clone(), mark: Mark::of(&to.real).ok() });
        Ok(())
    }

    /// A move to another device. The source goes only when its copy is whole, current, in place and on the disk.
    fn carry_across(&mut self, from: &Place, to: &Place, replaces: bool, task: &Task) -> Result<(), Error> {
        let draft = Draft::beside(&to.real).map_err(Action::Move.failed_on(&from.written))?;
        let items = survey(&from.real, task)?;
        copy::tree(&from.real, &items, &draft.item(), Durability::OnDisk, task)?;
        self.make_way(to, replaces)?;
        disk::rename(&draft.item(), &to.real).map_err(Action::Create.failed_on(&to.written))?;
        // Not every system can flush a folder.
        let _ = to.real.parent().map(|folder| File::open(folder)?.sync_all());
        match draft::retire(&from.real, Digest::of_survey(&from.real, &items)) {
            Ok(()) => Ok(()),
            Err(Retained::InPlace(error)) if from.is_taken() => {
                let _ = disk::rename(&to.real, &draft.item());
                Err(error)
            }
            // Whatever happened to the source, the copy may be all that is left.
            Err(Retained::InPlace(error) | Retained::Aside(error)) => Err(error),
        }
    }

    fn make_way(&mut self, to: &Place, replaces: bool) -> Result<(), Error> {
        if replaces && to.is_taken() {
            self.trash(&Place { written: to.written.clone(), real: Place::of(&to.real).real })?;
        }
        Ok(())
    }

    fn trash(&mut self, place: &Place) -> Result<(), Error> {
        self.effects.push(Effect::Trashed(wastebin::put(place)?));
        Ok(())
    }

    fn note_made(&mut self, place: Place) {
        let digest = Digest::of(&place.real, &Task::default()).ok();
        self.effects.push(Effect::Made(place, digest));
    }

    fn make_folders_above(&mut self, place: &Place) -> Result<(), Error> {
        let above = std::iter::successors(place.parent(), Place::parent);
        let missing: Vec<_> = above.take_while(|folder| !folder.real.is_dir()).collect();
        missing.into_iter().rev().try_for_each(|folder| self.make_folder(folder))
    }

    fn make_folder(&mut self, folder: Place) -> Result<(), Error> {
        fs::create_dir(&folder.real).map_err(Action::Create.failed_on(&folder.written))?;
        self.effects.push(Effect::MadeFolder(folder));
        Ok(())
    }

    fn remove_if_empty(&mut self, folder: &Place) {
        let Ok(metadata) = folder.real.symlink_metadata() else { return };
        let attributes = Box::new(Attributes::of(&folder.real, metadata));
        if fs::remove_dir(&folder.real).is_ok() {
            self.effects.push(Effect::RemovedFolder(folder.clone(), attributes));
        }
    }

    /// If the work fails, its effects are taken back. One that cannot be stays on record, for a later undo.
    fn all_or_nothing(&mut self, work: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        let earlier = self.effects.len();
        work(self).inspect_err(|_| self.roll_back_to(earlier))
    }
}

fn sweep_beside<'a>(places: impl Iterator<Item = &'a Place>) {
    let folders: HashSet<_> = places.filter_map(|place| place.real.parent()).collect();
    folders.into_iter().for_each(draft::sweep);
}
