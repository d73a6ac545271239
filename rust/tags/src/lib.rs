//! Builds and searches the files that `ctags` writes. A [`Store`] is the way in.
//!
//! ```
//! use ferrite_tags::{DefinitionQuery, Search, Store};
//!
//! let (project, cache) = (tempfile::tempdir()?, tempfile::tempdir()?);
//! std::fs::write(project.path().join(".tags"), "area\tgeo.c\t/^int area(int w)$/;\"\tf\n")?;
//! let search = Search { folders: vec![project.path().into()], tag_file: ".tags".into(), ..Search::default() };
//! let query = DefinitionQuery { name: "area".into(), ..DefinitionQuery::default() };
//!
//! let hits = Store::new(cache.path()).definitions(&search, &query, &Default::default())?;
//! let target = hits.target(0).unwrap();
//! assert_eq!(target.path(), project.path().join("geo.c"));
//! assert_eq!(target.locate("\nint area(int w)\n"), Some(5..9));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod build;
mod cache;
mod error;
mod file_key;
mod follow;
mod home;
mod kind;
mod language;
mod ledger;
mod locate;
mod overlay;
mod query;
mod read;
mod recipe;
mod rows;
mod search;
mod store;
mod tag;
mod words;

pub use build::Built;
pub use error::Error;
pub use follow::{CaughtUp, Followers, Pace, Upkeep};
pub use kind::Kind;
pub use query::{
    Caret, Completion, Completions, DefinitionQuery, Filter, Hits, Ignored, MAX_DEFINITIONS, MAX_NAMES, Row,
    SymbolQuery, Symbols, Target,
};
pub use recipe::Recipe;
pub use search::Search;
pub use store::Store;
