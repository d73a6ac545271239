use std::fs;
use std::path::Path;

use ferrite_drupal::{Parameters, Request, Session};
use ferrite_language::{Completions, Language};
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{FolderPatterns, Task};

pub const MODULE: &str = "modules/shop/shop.module";
pub const CLASS: &str = "modules/shop/src/Cart.php";

/// An open folder.
pub struct Site {
    folder: tempfile::TempDir,
    pub workspace: Workspace,
}

impl Site {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let site = Self { folder: tempfile::tempdir().unwrap(), workspace: Workspace::polling() };
        files.iter().for_each(|(name, text)| site.write(name, text));
        site
    }

    /// A small likeness of Drupal 11.
    pub fn drupal() -> Self {
        let files = include_str!("site.txt").split("=== ").filter_map(|file| file.split_once('\n'));
        Self::with(&files.map(|(name, text)| (name.trim(), text)).collect::<Vec<_>>())
    }

    pub fn root(&self) -> &Path {
        self.folder.path()
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.root().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn ask<T>(&self, name: &str, marked: &str, question: impl FnOnce(&Session) -> T) -> T {
        let request = Request {
            folders: vec![FolderPatterns { root: self.root().into(), ..FolderPatterns::default() }],
            buffers: vec![Buffer { path: self.root().join(name), text: marked.replace('‸', ""), is_current: true }],
            point: marked.chars().position(|c| c == '‸').unwrap(),
            parameters: Parameters::All,
        };
        question(&Session::new(&self.workspace, &request, &Task::default()).unwrap())
    }

    pub fn complete(&self, name: &str, marked: &str) -> Completions {
        self.ask(name, marked, |session| session.complete().unwrap())
    }

    /// With spaces between them.
    pub fn triggers(&self, name: &str, marked: &str) -> String {
        self.complete(name, marked).rows.iter().map(|row| &*row.trigger).collect::<Vec<_>>().join(" ")
    }

    /// The buffer after the last row with a trigger is chosen. Fields are left as they are written.
    #[track_caller]
    pub fn choose(&self, name: &str, marked: &str, trigger: &str) -> String {
        let found = self.complete(name, marked);
        let number = found.rows.iter().rposition(|row| row.trigger == trigger).expect("no such row");
        let (before, after) = marked.split_once('‸').unwrap();
        let before = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        let (mut text, point) = ([before, after].concat().chars().collect::<Vec<_>>(), before.chars().count());
        let addition = found.additions.get(&number).cloned().unwrap_or_default();
        let mut edits = ferrite_drupal::edits(&String::from_iter(&text), point, &addition, "  ");
        let snippet = found.rows[number].snippet.replace(r"\$", "$").replace(r"\}", "}").replace(r"\\", r"\");
        edits.push(ferrite_text::Edit { begin: point, end: point, text: snippet });
        edits.sort_by_key(|edit| edit.begin);
        edits.iter().rev().for_each(|edit| drop(text.splice(edit.begin..edit.end, edit.text.chars())));
        String::from_iter(text)
    }
}
