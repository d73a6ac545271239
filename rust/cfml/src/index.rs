//! What is kept of each component of the project.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use ferrite_workspace::index::{Reader, Scope};

use crate::Outline;
use crate::file_names::{has_extension, stem};

#[derive(Clone, PartialEq)]
pub struct Components;

/// What is searched for across the project. The rest is kept only for the few files that are asked about.
pub struct Facts {
    /// In lower case, each between spaces.
    pub methods: Box<str>,
    pub entity: Option<Box<str>>,
    pub outline: OnceLock<Arc<Outline>>,
}

impl Scope for Components {
    fn takes(&self, _: &str, name: &str) -> bool {
        has_extension(name, "cfc")
    }
}

impl Reader for Components {
    type Facts = Facts;
    type Derived = ();

    fn read(name: &str, text: &str) -> Facts {
        let outline = Outline::parse(name, text);
        let methods: String = outline.functions.iter().flat_map(|it| [" ", &it.name]).chain([" "]).collect();
        let entity = outline.entity.map(|it| if it.is_empty() { stem(Path::new(name)).into() } else { it.into() });
        Facts { methods: methods.to_ascii_lowercase().into(), entity, outline: OnceLock::new() }
    }
}
