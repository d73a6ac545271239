//! The global functions of a Drupal site: their completions, documentation and uses.
//!
//! ```
//! let functions = ferrite_drupal::functions("<?php function node_load($nid, $vid = NULL) {}");
//! assert_eq!(functions[0].call(ferrite_drupal::Parameters::All), r"node_load(${1:\$nid}, ${2:\$vid = NULL})");
//! ```

mod calls;
mod complete;
mod function;
mod php;
mod session;
mod site;

pub use function::{Function, Parameters};
pub use php::functions;
pub use session::{Request, Session};
pub use site::{Error, Site};
