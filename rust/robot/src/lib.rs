//! Robot Framework: what a file sees, and what its cells mean.
//!
//! The index keeps what each file defines and imports. A request follows the current file's imports, and reads the steps
//! of only the files that it is about. Python runs only to describe libraries and variable files.
//!
//! ```
//! let data = ferrite_robot::Data::parse("*** Keywords ***\nSign In\n    [Arguments]    ${user}    @{rest}\n");
//! assert_eq!(data.keywords[0].signature(), "user, *rest");
//! ```

mod answers;
mod complete;
mod data;
mod diagnose;
mod documentation;
mod importing;
mod libdoc;
mod log;
mod names;
mod namespace;
mod navigate;
mod python;
mod rename;
mod rows;
mod scan;
mod session;
mod signature;
mod steps;
mod vocabulary;

pub use data::{Data, Import, ImportKind, Keyword, Variable};
pub use ferrite_language::Error;
pub use importing::Importable;
pub use log::Log;
pub use python::Python;
pub use scan::Scan;
pub use session::{Request, Session};
