//! CFML: completions, documentation, navigation, editing and formatting, and TestBox runs.
//!
//! A [`Session`] parses the current buffer once. It turns to the index and to the built-ins only if a question needs them.
//!
//! ```
//! let outline = ferrite_cfml::Outline::parse("a.cfc", "component { function a() { x = 'open\n}\nfunction b(n) {} }");
//! assert_eq!(outline.functions[1].parameters[0].name, "n");
//! ```

mod answers;
mod bindings;
mod caret;
mod catalogue;
mod cfdocs;
mod complete;
mod components;
mod controllers;
mod custom_tags;
mod documentation;
mod dot_paths;
mod engines;
mod file_names;
mod format;
mod frameworks;
mod index;
mod infer;
mod mappings;
mod markup;
mod members;
mod path_values;
mod problems;
mod project;
mod properties;
mod references;
mod scheme;
mod session;
mod snippets;
mod subject;
mod syntax;
pub mod testbox;
mod variables;

pub use cfdocs::{Cfdocs, compact_cfdocs};
pub use controllers::Counterpart;
pub use documentation::{DocComment, Preview};
pub use ferrite_language::Error;
pub use format::{Format, Formatted};
pub use scheme::toggle_tag_colors;
pub use session::{Request, Session, Settings};
pub use syntax::{Function, Outline, Parameter, Property};
