//! Where an import leads, by each language's own rule. Open-Include opens that file, and FileManager asks if it exists.
//!
//! ```
//! let folder = tempfile::tempdir()?;
//! std::fs::write(folder.path().join("cart.js"), "")?;
//! let system = ferrite_paths::System::host();
//! let found = ferrite_imports::files_meant("./cart", &folder.path().join("shop.js"), &[], &system);
//! assert!(found[0].ends_with("cart.js"));
//! # Ok::<(), std::io::Error>(())
//! ```

pub mod addresses;
pub mod endings;
pub mod languages;

use std::path::{Path, PathBuf};

use ferrite_paths::{Document, Lookup, System};
use ferrite_workspace::{FolderPatterns, read_text};
use serde::Deserialize;

use self::languages::Site;

/// What a user can add to the languages' rules.
#[derive(Debug, Default)]
pub struct Settings {
    /// How many folders above a file are looked in, where no project bounds the search.
    pub maximum_folder_up: usize,
    /// What a path may have left out.
    pub auto_extension: Vec<Affixes>,
    /// More folders to look in, as patterns.
    pub include_folders: Vec<String>,
    /// Empty to have it looked for.
    pub python_environment: String,
}

/// An entry of `auto_extension`.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Affixes {
    /// Goes before the last name of a path.
    pub prefix: String,
    /// Goes after it.
    pub extension: String,
}

/// The existing files that an import's text means in a file, by the rule of the file's language. It never guesses.
///
/// `roots` are the project's folders. No index is read. In a language that has no rule, the text is a path from the
/// file's folder, which may lack the file's own ending.
pub fn files_meant(text: &str, file: &Path, roots: &[PathBuf], system: &System) -> Vec<PathBuf> {
    let folders = roots.iter().map(|root| FolderPatterns { root: root.clone(), folders: vec![], files: vec![] });
    let document = Document {
        text: read_text(file).unwrap_or_default(),
        selections: Vec::new(),
        path: Some(file.to_owned()),
        folders: folders.collect(),
    };
    let (settings, workspace, task) = (Settings::default(), Default::default(), Default::default());
    let lookup = Lookup::new(&workspace, &[], &task);
    let site = Site::new(&document, &settings, system, &lookup);
    let languages = languages::of(&site, "");
    if languages.is_empty() {
        let names = [vec![text.to_owned()], endings::added(&settings, site.name, &[text.to_owned()])].concat();
        return Vec::from_iter(site.first([site.folder], &names));
    }
    languages::files_for(&site, &languages, text)
}
