use std::path::Path;

use ferrite_paths::System;

/// The `environment` setting: each entry's name and roots.
pub struct Environments<'a>(pub &'a [(String, Vec<String>)], pub &'a System);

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
        let roots = self.0.iter().flat_map(|(name, roots)| roots.iter().map(move |root| (&**name, root)));
        let holding =
            roots.filter_map(|(name, root)| Some((name, self.1.platform.inside(&self.1.expand(root), file)?)));
        holding.min_by_key(|(_, inside)| inside.len())
    }

    /// Those that exist. With `open`, each entry gives only one: one of these files, or else its first.
    pub fn twins(&self, file: &str, open: Option<&[String]>) -> Vec<Twin> {
        let (Some((home, inside)), platform) = (self.home_of(file), self.1.platform) else { return Vec::new() };
        let in_entry = |(name, roots): &(String, Vec<String>)| {
            let paths = roots.iter().map(|root| platform.native(&platform.join(&self.1.expand(root), &inside)));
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
        self.0.iter().filter(|(name, _)| name != home).flat_map(in_entry).collect()
    }
}
