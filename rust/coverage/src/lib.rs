//! Finds a project's Clover, Cobertura, JaCoCo, LCOV and Go reports, and a source file in them, wherever they were
//! written and however the file has changed since.
//!
//! ```
//! use ferrite_coverage::{Mark, Report};
//!
//! let report = Report::read(&b"SF:a.js\nDA:1,4\nDA:2,0\nend_of_record\n"[..], None)?;
//! assert_eq!(report.files[0].marks().collect::<Vec<_>>(), [(1, Mark::Covered), (2, Mark::Uncovered)]);
//! assert_eq!(report.files[0].totals.to_string(), "1/2 lines (50.00%)");
//! # Ok::<(), ferrite_coverage::ReadError>(())
//! ```
//!
//! A lookup goes through `search` (which reports), `store` and `read` (what they hold), `places` (which entries are the
//! file's), `tested` (which text they measured) and `marks` (where its lines are now).

mod carry;
mod changes;
mod explain;
mod filter;
mod fit;
mod git;
mod lookup;
mod marks;
mod measured;
mod names;
mod overview;
mod packed;
mod places;
mod read;
mod report;
mod request;
mod search;
mod store;
mod survey;
mod tested;
mod totals;
mod watcher;

use std::time::Duration;

pub use carry::Carry;
pub use changes::{Changes, Gap};
pub use filter::Filter;
pub use git::GitError;
pub use lookup::Lookup;
pub use marks::{Buffer, Spans};
pub use measured::{Branches, Line, Mark, Measured, Method};
pub use overview::{Overview, Row};
pub use read::ReadError;
pub use report::{Entry, Format, Report};
pub use request::Request;
pub use store::Store;
pub use tested::Versions;
pub use totals::{Totals, Unit};
pub use watcher::Watcher;

/// A file that was written no more than this after a report may have come with it, as from a checkout or an archive.
const CHECKOUT_TIME: Duration = Duration::from_secs(2);
