//! How an override stands to its packed file and its base: whether it has expired, and what would settle that.

use crate::audit::{Audit, Loose};
use crate::conflicts::has_open_conflicts;
use crate::merge::{ConflictStyle, merge};
use crate::moves::Move;
use crate::vault::Base;
use crate::{Error, disk};

#[derive(Debug, Default)]
pub struct Standing {
    /// Its packed file is dated after it or differs from its base or has gone, or a merge is unfinished.
    pub is_expired: bool,
    pub finding: Option<Finding>,
}

/// What is known of an override beyond its time stamp.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    OpenConflicts,
    /// Nothing would change if it were deleted.
    Needless,
    /// Its text is the packed file's, but not its line ends, its encoding or its mode.
    SameText,
    OnlyRedated,
    /// The packed file has changed, and the override has those changes.
    AlreadyMerged,
    Changed,
    ChangedBinary,
    /// It has been written since it expired, which says nothing of whether it has caught up.
    BaseUnknown,
    /// Of an orphan.
    Removed,
    Moved(Move),
    /// With the reason.
    Unreadable(String),
}

impl Finding {
    /// Whether freshening would hide nothing.
    pub fn is_harmless(&self) -> bool {
        matches!(self, Self::Needless | Self::SameText | Self::OnlyRedated | Self::AlreadyMerged)
    }
}

impl Audit<'_> {
    pub fn standing(&mut self, loose: &Loose) -> Standing {
        if loose.entry.is_none() && !loose.is_orphan {
            return Standing::default();
        }
        self.read_standing(loose).unwrap_or_else(|error| Standing {
            is_expired: loose.is_outdated() || loose.is_orphan,
            finding: Some(Finding::Unreadable(error.to_string())),
        })
    }

    fn read_standing(&mut self, loose: &Loose) -> Result<Standing, Error> {
        let (auditor, file) = (self.auditor, &loose.target.file);
        let base = auditor.vault.base(&loose.target)?;
        if let Some(base) = base.as_ref().filter(|_| loose.is_orphan) {
            let finding = self.move_of(loose, &base.bytes)?.map_or(Finding::Removed, Finding::Moved);
            return Ok(Standing { is_expired: true, finding: Some(finding) });
        }
        let own = disk::read(&loose.path)?;
        let entry = loose.entry()?;
        let packed = match &base {
            Some(base) if entry.holds(&base.bytes) => base.bytes.clone(),
            _ => self.packed(loose)?,
        };
        let own_text = auditor.text_of(file, &own);
        if own_text.as_ref().is_some_and(|text| has_open_conflicts(text, &packed)) {
            return Ok(Standing { is_expired: true, finding: Some(Finding::OpenConflicts) });
        }
        let has_changed = base.as_ref().is_some_and(|base| !auditor.is_same(file, &base.bytes, &packed));
        let is_expired = has_changed || loose.is_outdated();
        let finding = match base {
            // A packed file cannot be run, so being executable is reason enough for an override.
            _ if own == packed && !disk::is_executable(&loose.path) => is_expired.then_some(Finding::Needless),
            _ if is_expired && auditor.is_same(file, &own, &packed) => Some(Finding::SameText),
            Some(base) if has_changed => Some(self.kind_of_change(file, &base, own_text.as_deref(), &packed)),
            Some(base) if base.is_late => (!is_expired).then_some(Finding::BaseUnknown),
            Some(_) => is_expired.then_some(Finding::OnlyRedated),
            None => None,
        };
        Ok(Standing { is_expired, finding })
    }

    fn kind_of_change(&self, file: &str, base: &Base, own: Option<&str>, packed: &[u8]) -> Finding {
        let texts = (self.auditor.text_of(file, &base.bytes), own, self.auditor.text_of(file, packed));
        let (Some(old), Some(own), Some(new)) = texts else { return Finding::ChangedBinary };
        let has_them = !base.is_late && merge(&old, own, &new, ConflictStyle::Diff3).edits.is_empty();
        if has_them { Finding::AlreadyMerged } else { Finding::Changed }
    }
}
