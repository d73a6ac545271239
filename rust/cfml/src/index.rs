//! What is kept of each component of the project.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use ferrite_text::pattern;
use ferrite_workspace::index::{Reader, Scope};

use crate::Outline;
use crate::file_names::{has_extension, stem};

#[derive(Clone, PartialEq)]
pub struct Components;

/// Most requests are about a few files, so a file is parsed only for the first question that needs it.
#[derive(Default)]
pub struct Facts {
    /// In lower case, each between spaces.
    pub methods: OnceLock<Box<str>>,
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
        if !pattern!("(?i-u)persistent").is_match(text) {
            return Facts::default();
        }
        let outline = Outline::parse(name, text);
        let methods = methods_of(&outline).into();
        let entity = outline.entity.map(|it| if it.is_empty() { stem(Path::new(name)).into() } else { it.into() });
        Facts { methods, entity, outline: OnceLock::new() }
    }
}

pub fn methods_of(outline: &Outline) -> Box<str> {
    let names: String = outline.functions.iter().flat_map(|it| [" ", &it.name]).chain([" "]).collect();
    names.to_ascii_lowercase().into()
}
