//! PHP as it is while it is typed: tokens, declarations, names and types. Nothing here knows of other files.

mod declarations;
mod docblock;
mod document;
mod names;
mod reader;
mod scanner;
mod signature;
mod skim;
mod tokens;
mod types;

use std::sync::{Arc, LazyLock};

pub use declarations::{Class, ClassKind, Declaration, Member, MemberKind, Outline, Parameters, Plugin, Visibility};
pub use docblock::tags;
pub use document::{Document, Routine};
pub use names::{Names, namespace_of, short_name};
pub use reader::read;
pub use scanner::{Kind, is_word};
pub use signature::{header_start, map_classes, variable_of};
pub use skim::Skim;
pub use tokens::Tokens;
pub use types::{Base, Type};

/// The common ones of PHP's own classes.
pub static BUILTIN: LazyLock<Arc<Document>> = LazyLock::new(|| Arc::new(read(include_str!("builtin.php").into())));
