//! The editor's packages, and the loose files that override what their archives hold.
//!
//! ```
//! let merged = ferrite_overrides::merge("a\nb\nc\n", "mine\nb\nc\n", "a\nb\ntheirs\n");
//! assert_eq!((merged.text.as_str(), merged.conflicts), ("mine\nb\ntheirs\n", 0));
//! ```

mod about;
mod actions;
mod archive;
mod audit;
mod auditor;
mod compare;
mod error;
mod external;
mod packages;
mod report;
mod vault;

pub use about::About;
pub use actions::{Outcome, Target};
pub use auditor::{Auditor, Config, Diff, IgnoreUnknown, Resource, Stale};
pub use compare::{Merged, merge, unified_diff};
pub use error::Error;
pub use external::{BaseCopy, Tool};
pub use report::{Report, ReportKind, Row, part_at};
pub use vault::Removed;
