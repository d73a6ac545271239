//! The editor's packages, and the loose files that override what their archives hold.
//!
//! ```
//! use ferrite_overrides::{ConflictStyle, merge};
//!
//! let merged = merge("a\nb\nc\n", "mine\nb\nc\n", "a\nb\ntheirs\n", ConflictStyle::Merge);
//! assert_eq!((merged.text.as_str(), merged.conflicts), ("mine\nb\ntheirs\n", 0));
//! ```

mod about;
mod actions;
mod archive;
mod audit;
mod auditor;
mod bases;
mod compare;
mod conflicts;
mod disk;
mod error;
mod external;
mod extract;
mod merge;
mod moves;
mod packages;
mod removal;
mod report;
mod standing;
mod target;
mod vault;

pub use about::About;
pub use actions::{Expired, Outcome};
pub use auditor::{Auditor, Config, IgnoreUnknown, Resource, Stale};
pub use bases::{Ancestor, Proposal, Tracked};
pub use compare::{Diff, unified_diff};
pub use conflicts::{Choice, Conflict, conflicts_in, settle};
pub use error::Error;
pub use external::{BaseCopy, Tool};
pub use merge::{ConflictStyle, Merged, merge};
pub use moves::Move;
pub use removal::Restored;
pub use report::{Mark, Report, ReportKind, Row, part_at};
pub use target::Target;
pub use vault::Version;
