//! Taking a change back, after looking at what has happened to its files since.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;

use ferrite_workspace::{Cancelled, Task};

use super::{Change, Effect};
use crate::error::{Error, shown};
use crate::mark::{Digest, Mark};
use crate::place::Place;
use crate::wastebin::{Bin, Receipt};

/// What undoing a change would run into.
#[derive(Debug, Default)]
pub struct Review {
    /// With none, the undo is exact.
    pub objections: Vec<Objection>,
    /// Whether some file can be put back or taken away, and nothing is in the way.
    pub is_possible: bool,
}

/// Why an undo would not simply bring back what was.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Objection {
    /// It stops the undo.
    #[error("something else is at {} now", shown(.0))]
    InTheWay(PathBuf),
    /// It would be moved all the same.
    #[error("{} has been replaced since", shown(.0))]
    Replaced(PathBuf),
    /// It would go to the trash all the same.
    #[error("{} has changed since", shown(.0))]
    Changed(PathBuf),
    /// It would be passed over.
    #[error("{} is no longer there", shown(.0))]
    Missing(PathBuf),
    /// It would be passed over.
    #[error("{} was not found in the trash", shown(.0))]
    NotInTrash(PathBuf),
}

impl Change {
    /// Reads the disk, and changes nothing.
    pub fn review(&self, task: &Task) -> Result<Review, Cancelled> {
        let mut reviewer = Reviewer::default();
        for effect in self.effects.iter().rev() {
            reviewer.look_at(effect, task);
            task.check()?;
        }
        let is_blocked = reviewer.objections.iter().any(|objection| matches!(objection, Objection::InTheWay(_)));
        Ok(Review { is_possible: reviewer.has_work && !is_blocked, objections: reviewer.objections })
    }

    /// Reverses the effects, last first, and notes in `reversal` what that does. Those that are left can be tried again.
    ///
    /// Nothing is replaced or lost: what was made goes to the trash, and a folder is removed only if it is empty.
    pub fn undo(&mut self, reversal: &mut Change, task: &Task) -> Result<(), Error> {
        let bin = Bin::default();
        while let Some(effect) = self.effects.last() {
            task.check()?;
            match reversal.reverse(effect, &bin, task) {
                Ok(()) | Err(Error::NotInTrash(_)) => drop(self.effects.pop()),
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    pub(super) fn roll_back_to(&mut self, count: usize) {
        let bin = Bin::default();
        while let Some(effect) = self.effects[count..].last()
            && Change::default().reverse(effect, &bin, &Task::default()).is_ok()
        {
            self.effects.pop();
        }
    }

    fn reverse(&mut self, effect: &Effect, bin: &Bin, task: &Task) -> Result<(), Error> {
        match effect {
            Effect::MadeFolder(folder) => drop(fs::remove_dir(&folder.real)),
            Effect::RemovedFolder(folder, attributes) if !folder.real.is_dir() => {
                self.make_folders_above(folder)?;
                self.make_folder(folder.clone())?;
                attributes.give_to(&folder.real);
            }
            Effect::Made(place, _) if place.is_taken() => self.trash(place)?,
            Effect::Moved { from, to, .. } if to.is_taken() => self.relocate(to, from, false, task)?,
            Effect::Trashed(receipt) if !is_back(receipt) => self.restore(receipt, bin, task)?,
            _ => {}
        }
        Ok(())
    }

    fn restore(&mut self, receipt: &Receipt, bin: &Bin, task: &Task) -> Result<(), Error> {
        let place = &receipt.place;
        let stored = bin.find(receipt).ok_or_else(|| Error::NotInTrash(place.written.clone()))?;
        if place.is_taken() {
            return Err(Error::Exists(place.written.clone()));
        }
        self.make_folders_above(place)?;
        stored.restore(receipt, |file| Change::default().relocate(&Place::of(file), place, false, task))?;
        // A reversal is not undone in its turn, so it needs no digest.
        self.effects.push(Effect::Made(place.clone(), None));
        Ok(())
    }
}

/// Whether the user has taken it out of the trash already.
fn is_back(receipt: &Receipt) -> bool {
    Mark::of(&receipt.place.real).is_ok_and(|mark| mark.is_identical(&receipt.mark))
}

#[derive(Default)]
struct Reviewer {
    bin: Bin,
    /// What the undo will have taken away by now.
    vacated: HashSet<PathBuf>,
    objections: Vec<Objection>,
    has_work: bool,
}

impl Reviewer {
    fn look_at(&mut self, effect: &Effect, task: &Task) {
        match effect {
            Effect::MadeFolder(_) => {}
            Effect::RemovedFolder(folder, _) if folder.real.is_dir() => {}
            Effect::RemovedFolder(folder, _) => self.fill(folder),
            Effect::Made(place, _) if !place.is_taken() => {}
            Effect::Made(place, digest) => {
                if Digest::of(&place.real, task).ok() != *digest {
                    self.objections.push(Objection::Changed(place.written.clone()));
                }
                self.vacate(place);
            }
            Effect::Moved { from, to, mark } => {
                let Ok(now) = Mark::of(&to.real) else {
                    return self.objections.push(Objection::Missing(to.written.clone()));
                };
                if !mark.as_ref().is_some_and(|mark| mark.fits(&now)) {
                    self.objections.push(Objection::Replaced(to.written.clone()));
                }
                self.vacate(to);
                self.fill(from);
            }
            Effect::Trashed(receipt) if is_back(receipt) => {}
            Effect::Trashed(receipt) => match self.bin.find(receipt) {
                Some(_) => self.fill(&receipt.place),
                None => self.objections.push(Objection::NotInTrash(receipt.place.written.clone())),
            },
        }
    }

    fn vacate(&mut self, place: &Place) {
        self.has_work = true;
        self.vacated.insert(Place::of(&place.real).real);
    }

    fn fill(&mut self, place: &Place) {
        self.has_work = true;
        if place.is_taken() && !self.vacated.contains(&Place::of(&place.real).real) {
            self.objections.push(Objection::InTheWay(place.written.clone()));
        }
    }
}
