use std::path::Path;

use ferrite_paths::System;
use serde::Deserialize;

/// An entry of the `environment` setting.
#[derive(Debug, Deserialize)]
#[allow(missing_docs)]
pub struct Environment {
    pub name: String,
    pub roots: Vec<String>,
}

/// The `environment` setting, on one system.
#[allow(missing_docs)]
pub struct Environments<'a> {
    pub entries: &'a [Environment],
    pub system: &'a System,
}

/// The same file under another root.
#[derive(Debug, PartialEq, Eq)]
pub struct Twin {
    /// Its environment's.
    pub name: String,
    /// In the system's spelling.
    pub path: String,
}

impl Environments<'_> {
    /// The name of the environment that holds a file, and its path in the innermost root. No disk is read.
    pub fn home_of(&self, file: &str) -> Option<(&str, String)> {
        let roots =
            self.entries.iter().flat_map(|Environment { name, roots }| roots.iter().map(move |root| (&**name, root)));
        let holding = roots
            .filter_map(|(name, root)| Some((name, self.system.platform.inside(&self.system.expand(root), file)?)));
        holding.min_by_key(|(_, inside)| inside.len())
    }

    /// Those that exist. With `open`, each entry gives only one: one of these files, or else its first.
    pub fn twins(&self, file: &str, open: Option<&[String]>) -> Vec<Twin> {
        let (Some((home, inside)), platform) = (self.home_of(file), self.system.platform) else { return Vec::new() };
        let in_entry = |Environment { name, roots }: &Environment| {
            let paths = roots.iter().map(|root| platform.native(&platform.join(&self.system.expand(root), &inside)));
            let mut twins: Vec<_> =
                paths.filter(|it| Path::new(it).is_file()).map(|path| Twin { name: name.clone(), path }).collect();
            if let Some(open) = open {
                twins.sort_by_key(|twin| {
                    !open.iter().any(|it| platform.fold_case(it) == platform.fold_case(&twin.path))
                });
                twins.truncate(1);
            }
            twins
        };
        self.entries.iter().filter(|entry| entry.name != home).flat_map(in_entry).collect()
    }
}
