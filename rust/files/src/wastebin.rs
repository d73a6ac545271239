//! The system's trash.

use std::cell::OnceCell;
use std::fs::Permissions;
use std::io;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::disk;
use crate::error::{Action, Error};
use crate::mark::Mark;
use crate::place::Place;

/// What it takes to find an item in the trash, among others that came from the same place.
#[derive(Clone, Debug)]
pub struct Receipt {
    pub place: Place,
    pub mark: Mark,
    /// In seconds since 1970.
    #[cfg_attr(target_os = "macos", allow(dead_code))]
    time: RangeInclusive<i64>,
    /// Of a read-only folder.
    locked: Option<Permissions>,
}

/// A link goes, and not what it leads to.
pub fn put(place: &Place) -> Result<Receipt, Error> {
    #[allow(unused_mut)]
    let mut context = trash::TrashContext::default();
    // Asking the Finder would need the user's permission, and would follow links.
    #[cfg(target_os = "macos")]
    trash::macos::TrashContextExtMacos::set_delete_method(&mut context, trash::macos::DeleteMethod::NsFileManager);

    let mark = Mark::of(&place.real).map_err(Action::Trash.failed_on(&place.written))?;
    let started = now();
    let locked = disk::unlock(&place.real);
    if let Err(error) = context.delete(&place.real) {
        disk::relock(&place.real, locked);
        return Err(Action::Trash.failed_on(&place.written)(in_words(error)));
    }
    Ok(Receipt { place: place.clone(), mark, time: started - 1..=now() + 1, locked })
}

/// The trash as it was when first looked into.
#[derive(Default)]
pub struct Bin {
    #[cfg_attr(target_os = "macos", allow(dead_code))]
    items: OnceCell<Vec<trash::TrashItem>>,
}

/// An item in the trash.
pub struct Stored {
    file: PathBuf,
    #[cfg(not(target_os = "macos"))]
    item: trash::TrashItem,
}

impl Bin {
    #[cfg(not(target_os = "macos"))]
    pub fn find(&self, receipt: &Receipt) -> Option<Stored> {
        let items = self.items.get_or_init(|| trash::os_limited::list().unwrap_or_default());
        let real = &receipt.place.real;
        let came_from_there = |item: &&trash::TrashItem| {
            Some(&*item.name) == real.file_name() && Place::named(&item.original_path()).real == *real
        };
        let ranked = items.iter().filter(came_from_there).filter_map(|item| {
            let file = file_of(item)?;
            let mark = Mark::of(&file).ok()?;
            // A trash on another device takes a copy, which only its time gives away.
            let signs =
                [mark.is_identical(&receipt.mark), mark.fits(&receipt.mark), receipt.time.contains(&item.time_deleted)];
            signs.contains(&true).then(|| (signs, Stored { file, item: item.clone() }))
        });
        ranked.max_by_key(|(signs, _)| *signs).map(|(_, stored)| stored)
    }

    /// macOS lets no program list the Trash, so an item is found only if it has kept its name there.
    #[cfg(target_os = "macos")]
    pub fn find(&self, receipt: &Receipt) -> Option<Stored> {
        let file = std::env::home_dir()?.join(".Trash").join(receipt.place.real.file_name()?);
        Mark::of(&file).ok()?.is_identical(&receipt.mark).then_some(Stored { file })
    }
}

#[cfg(windows)]
fn file_of(item: &trash::TrashItem) -> Option<PathBuf> {
    Some(item.id.clone().into())
}

/// The id is the path of `info/NAME.trashinfo`, and the item is `files/NAME`.
#[cfg(all(unix, not(target_os = "macos")))]
fn file_of(item: &trash::TrashItem) -> Option<PathBuf> {
    let note = Path::new(&item.id);
    Some(note.parent()?.with_file_name("files").join(note.file_stem()?))
}

impl Stored {
    /// `carry` moves a file to the item's place. The library's own way fails on links to folders, and between devices.
    #[cfg(unix)]
    pub fn restore(self, receipt: &Receipt, carry: impl FnOnce(&Path) -> Result<(), Error>) -> Result<(), Error> {
        carry(&self.file)?;
        disk::relock(&receipt.place.real, receipt.locked.clone());
        // A note without its file does no harm.
        #[cfg(not(target_os = "macos"))]
        let _ = std::fs::remove_file(&self.item.id);
        Ok(())
    }

    /// Through the shell, which keeps the Recycle Bin's books.
    #[cfg(windows)]
    pub fn restore(self, receipt: &Receipt, _: impl FnOnce(&Path) -> Result<(), Error>) -> Result<(), Error> {
        trash::os_limited::restore_all([self.item]).map_err(in_words).map_err(Action::Restore.failed_on(&self.file))?;
        disk::relock(&receipt.place.real, receipt.locked.clone());
        Ok(())
    }
}

/// The library prints its errors as Rust values.
fn in_words(error: trash::Error) -> io::Error {
    match error {
        #[cfg(all(unix, not(target_os = "macos")))]
        trash::Error::FileSystem { source, path } => {
            io::Error::new(source.kind(), format!("{source}, at {}", path.display()))
        }
        trash::Error::Unknown { description } | trash::Error::Os { description, .. } => io::Error::other(description),
        trash::Error::TargetedRoot => io::Error::other("it is the root of a drive"),
        trash::Error::CouldNotAccess { .. } | trash::Error::CanonicalizePath { .. } => {
            io::Error::other("its folder cannot be reached")
        }
        trash::Error::ConvertOsString { .. } => io::Error::other("its name is not valid Unicode"),
        trash::Error::RestoreCollision { .. } | trash::Error::RestoreTwins { .. } => {
            io::ErrorKind::AlreadyExists.into()
        }
    }
}

fn now() -> i64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs().cast_signed())
}
