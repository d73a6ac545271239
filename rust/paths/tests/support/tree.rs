//! A project for the tests of the crates above this one. In a buffer, `‸` is a caret and `«…»` a selection.

use std::fs;
use std::path::PathBuf;

use ferrite_paths::{Document, Place, System, Target};
use ferrite_workspace::{FolderPatterns, Platform};

/// A project in `app`, with some files. Each holds the same numbered lines.
pub struct Tree(pub tempfile::TempDir);

impl Tree {
    pub fn new(files: &[&str]) -> Self {
        let tree = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|name| tree.write(name, "one\n  two words\n# Set up!\nsay \"two\"\n"));
        tree
    }

    pub fn path(&self, name: &str) -> PathBuf {
        ferrite_workspace::join(&self.0.path().join("app"), name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn system(&self) -> System {
        let home = self.path("home").to_string_lossy().into_owned();
        System { platform: Platform::HOST, variables: [("H".into(), home.clone())].into(), home }
    }

    pub fn document(&self, name: &str, marked: &str) -> Document {
        let root = self.path("").to_string_lossy().into_owned();
        let in_address = format!("localhost/{}", root.replace('\\', "/").trim_start_matches('/'));
        let marked = marked.replace("localhost@ROOT@", &in_address).replace("@ROOT@", &root);
        let start = marked.chars().position(|c| c == '‸' || c == '«').unwrap_or(0);
        let selections = vec![(start, marked.chars().position(|c| c == '»').map_or(start, |end| end - 1))];
        let folders = vec![FolderPatterns { root: self.path(""), folders: vec!["excluded".into()], files: Vec::new() }];
        Document { text: marked.replace(['‸', '«', '»'], ""), selections, path: Some(self.path(name)), folders }
    }

    /// Files with the points that would be selected, a folder with its slash, an address, or `?` and the text.
    pub fn describe(&self, target: &Target) -> String {
        let name = |path: &PathBuf| {
            Platform::HOST.relative(&self.path("").to_string_lossy(), &path.to_string_lossy()).unwrap()
        };
        match &target.place {
            Some(Place::Files(paths, spot)) => {
                let span = spot.locate(&fs::read_to_string(&paths[0]).unwrap()).filter(|span| *span != (0, 0));
                paths
                    .iter()
                    .map(name)
                    .chain(span.map(|(begin, end)| format!("{begin}-{end}")))
                    .collect::<Vec<_>>()
                    .join(" ")
            }
            Some(Place::Folder(path)) => name(path) + "/",
            Some(Place::Address(address)) => address.clone(),
            None => format!("?{}", target.text),
        }
    }
}
