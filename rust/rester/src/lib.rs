//! RESTer: request files, their variables and scripts, and their responses as they are shown.
//!
//! A request is parsed before its variables are filled in, field by field. So no value, from a file or from an earlier
//! response, can add a header, name a file or use another variable.
//!
//! [`run_file`] sends a whole file, with no editor. A [`Client`] sends one request at a time:
//!
//! ```
//! use ferrite_rester::{Client, Settings, Source};
//!
//! let document = "@tea = green tea\n###\nGET example.org/find\n  ?q: {{tea}}\n".to_owned();
//! let source = Source { block: ferrite_rester::chosen(&document, &[(30, 30)]), document, ..Source::default() };
//! let request = Client::default().prepare(source, Settings::default(), &Default::default())?;
//! assert!(request.as_curl()?.starts_with("curl --globoff 'http://example.org/find?q=green%20tea'"));
//! # Ok::<(), ferrite_rester::Error>(())
//! ```

mod blocks;
mod client;
mod completions;
mod environments;
mod error;
mod files;
mod layout;
mod memory;
mod outcome;
mod pairs;
mod query;
mod request;
mod response;
mod run;
mod script;
mod secrets;
mod settings;
mod shell;
mod source;
mod template;
mod variables;

pub use blocks::{chosen, opens_with_request, request_points};
pub use client::Client;
pub use completions::Suggestion;
pub use environments::{Choice, environment_choice};
pub use error::Error;
pub use layout::{Prompt, prompts};
pub use outcome::{Outcome, Place, Test, summary};
pub use request::{Concern, Request, encode_form, overrides};
pub use response::Response;
pub use run::{Run, Supervisor, run_file};
pub use settings::{ClientCertificate, FormMarks, Settings};
pub use source::Source;
