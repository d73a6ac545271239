//! Which files are searched, and what is kept of each.

use std::sync::OnceLock;

use ferrite_lexer::{Dialect, is_name_char};
use ferrite_workspace::index::{self, Reader, Scope, Words};
use memchr::memmem;

use crate::outline::Outline;
use crate::parse::{self, Text};

pub type Snapshot = index::Snapshot<Sources>;
pub type File = index::File<Facts>;

/// Holds the names of the excluded folders.
#[derive(Clone, PartialEq)]
pub struct Sources(pub Vec<String>);

pub struct Facts {
    pub words: Words,
    /// The dotted names beside each `class`, in code or not. Only the outline knows which are classes.
    pub class_paths: Box<[Box<str>]>,
    pub outline: OnceLock<Outline>,
}

impl Scope for Sources {
    fn enters(&self, folder: &str) -> bool {
        !self.0.iter().any(|name| folder.rsplit('/').next() == Some(name))
    }

    fn takes(&self, _: &str, name: &str) -> bool {
        Dialect::of(name).is_coffee()
    }
}

impl Reader for Sources {
    type Facts = Facts;
    type Derived = ();

    fn read(_: &str, text: &str) -> Facts {
        let is_path = |c: char| is_name_char(c) || c == '.';
        let paths = memmem::find_iter(text.as_bytes(), "class").filter_map(|at| {
            let (before, after) = (&text[..at], &text[at + "class".len()..]);
            let after = Some(after).filter(|_| !before.ends_with(is_path) && !after.starts_with(is_path))?;
            let after = after.trim_start_matches([' ', '\t', '@']);
            let target = before.trim_end_matches([' ', '\t']).strip_suffix(['=', ':']).unwrap_or("").trim_end();
            Some([
                &after[..after.len() - after.trim_start_matches(is_path).len()],
                &target[target.trim_end_matches(is_path).len()..],
            ])
        });
        let class_paths = paths.flatten().filter(|path| !path.is_empty()).map(Box::from).collect();
        Facts { words: Words::of(text), class_paths, outline: OnceLock::new() }
    }
}

pub fn outline(file: &File) -> &Outline {
    file.facts.outline.get_or_init(|| Text::new(&parse::dialect(file.name()).code(&file.text())).outline())
}
