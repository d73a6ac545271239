//! Which version of each source the tags stand for.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::ops::Bound;
use std::path::Path;

use ferrite_workspace::Stamp;

use crate::cache::{self, Cache};

/// One version of a file, in few bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version(u64);

impl Version {
    /// Of a file that `ctags` cannot read as it is, so that its tags are never in the tags file.
    pub const UNREAD: Self = Self(0);
    /// Equal to none that a file has.
    pub const UNKNOWN: Self = Self(2);

    pub fn of(stamp: &Stamp) -> Self {
        Self(foldhash::quality::FixedState::default().hash_one(stamp) | 1)
    }

    /// What to write down for a file that has this stamp now.
    pub fn to_record(stamp: &Stamp) -> Self {
        if stamp.may_repeat() { Self::UNKNOWN } else { Self::of(stamp) }
    }
}

/// By file key.
#[derive(Debug, Default)]
pub struct Ledger(pub BTreeMap<String, Version>);

impl Ledger {
    /// What was stored for the sources under a folder, and for this version of the tags file.
    pub fn load(cache: &Cache, folder: &Path, tags: Stamp) -> Option<Self> {
        let (_, body) = cache::read::<Stamp>(&cache.ledger(folder)).filter(|(stored, _)| *stored == tags)?;
        let entry = |entry: &str| {
            let (version, key) = entry.split_once(' ')?;
            Some((key.to_owned(), Version(u64::from_str_radix(version, 16).ok()?)))
        };
        str::from_utf8(&body).ok()?.split_terminator('\0').map(entry).collect::<Option<_>>().map(Self)
    }

    /// If this fails, file times stand in after a restart.
    pub fn store(&self, cache: &Cache, folder: &Path, tags: Stamp) {
        let body: String = self.0.iter().map(|(key, version)| format!("{:x} {key}\0", version.0)).collect();
        let _ = cache.write(&cache.ledger(folder), &tags, body.as_bytes());
    }

    /// The keys that start with a prefix.
    pub fn under<'a>(&'a self, prefix: &'a str) -> impl Iterator<Item = &'a str> {
        let from_there = self.0.range::<str, _>((Bound::Included(prefix), Bound::Unbounded));
        from_there.map(|(key, _)| key.as_str()).take_while(move |key| key.starts_with(prefix))
    }
}
