//! Reads Clover, Cobertura and LCOV reports, and finds a source file in one, wherever the report was written.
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
mod places;
mod read;
mod report;
mod store;

pub use filter::Filter;
pub use lookup::{FileRow, Lookup, Request, Spans};
pub use read::ReadError;
pub use report::{FileCoverage, Format, Mark, Report, Totals};
pub use store::Store;
