//! A Drupal site's PHP and YAML: completions, documentation, definitions and uses.
//!
//! ```
//! let functions = ferrite_drupal::functions("<?php function node_load($nid, $vid = NULL) {}");
//! assert_eq!(functions[0].call(ferrite_drupal::Parameters::All), r"node_load(${1:\$nid}, ${2:\$vid = NULL})");
//! ```

mod calls;
mod complete;
mod describe;
mod imports;
mod infer;
mod php;
mod project;
mod references;
mod registry;
mod root;
mod session;
mod site;
mod sources;
mod subject;
mod yaml;

pub use imports::edits;
pub use php::{Declaration, Parameters};
pub use session::{Request, Session};
pub use site::{Error, Site};

/// The functions that a file declares, at any depth, except methods and closures.
pub fn functions(text: &str) -> Vec<Declaration> {
    php::read(text.into()).outline.functions.into()
}
