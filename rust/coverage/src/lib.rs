//! Reads Clover, Cobertura, JaCoCo, LCOV and Go reports, and finds a source file in one, wherever the report was written.
//!
//! ```
//! use ferrite_coverage::{Mark, Report};
//!
//! let report = Report::read(&b"SF:a.js\nDA:1,4\nDA:2,0\nend_of_record\n"[..], None)?;
//! assert_eq!(report.files[0].marks().collect::<Vec<_>>(), [(1, Mark::Covered), (2, Mark::Uncovered)]);
//! assert_eq!(report.files[0].totals.to_string(), "1/2 lines (50.00%)");
//! # Ok::<(), ferrite_coverage::ReadError>(())
//! ```

mod filter;
mod lookup;
mod measured;
mod names;
mod packed;
mod places;
mod read;
mod report;
mod store;
mod totals;

pub use filter::Filter;
pub use lookup::{FileRow, Lookup, Request, Spans};
pub use measured::{Branches, Line, Mark, Measured, Method};
pub use read::ReadError;
pub use report::{Entry, Format, Report};
pub use store::Store;
pub use totals::{Totals, Unit};
