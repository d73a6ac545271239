//! Robot Framework: what a file sees, and what its cells mean.
//!
//! The index keeps what each file defines and imports. A request follows the current file's imports, and reads the steps
//! of only the files that it is about. Python runs only to describe libraries and variable files, and for a command.
//!
//! Each module uses only those before it: `syntax`, `data`, `library`, `sight`, `answers`, `tools`.
//!
//! ```
//! let data = ferrite_robot::Data::parse("*** Keywords ***\nSign In\n    [Arguments]    ${user}    @{rest}\n");
//! assert_eq!(data.keywords[0].signature(), "user, *rest");
//! ```

mod answers;
mod config;
mod data;
mod library;
mod log;
mod request;
mod sight;
mod syntax;
mod tools;

pub use answers::{Fix, Importable, Scan, Session};
pub use config::{FILES as CONFIG_FILES, Profile};
pub use data::{Data, Entry, Keyword};
pub use ferrite_language::Error;
pub use library::Python;
pub use log::Log;
pub use request::Request;
