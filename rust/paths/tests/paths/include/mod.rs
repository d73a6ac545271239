//! An answer starts with `guess` if the user is told that it is one, and with `ask` if it does not open by itself.

mod c;
mod languages;
mod paths;
mod python;
mod rust;

use ferrite_paths::include::{Affixes, Certainty, Findings, Outcome, Search, Settings};
use ferrite_paths::{Document, Lookup, System};

use crate::Tree;

struct Asker<'a> {
    tree: &'a Tree,
    settings: Settings,
    system: System,
    scope: &'a str,
}

impl<'a> Asker<'a> {
    fn new(tree: &'a Tree) -> Self {
        let affixes = |prefix: &str, extension: &str| Affixes { prefix: prefix.into(), extension: extension.into() };
        let settings = Settings {
            maximum_folder_up: 2,
            expand_tilde: true,
            expand_env_var: true,
            auto_extension: vec![affixes("_", ".scss"), affixes("", "/index.js")],
            ..Settings::default()
        };
        Self { tree, settings, system: tree.system(), scope: "" }
    }

    fn set_variable(&mut self, name: &str, folder: &str) {
        self.system.variables.insert(name.into(), self.tree.path(folder).to_string_lossy().into_owned());
    }

    fn run(&self, document: &Document) -> Findings {
        let (workspace, task) = (ferrite_workspace::index::Workspace::polling(), Default::default());
        let lookup = Lookup::new(&workspace, &document.folders, &task);
        let Self { settings, system, scope, .. } = self;
        Search { document, scope, settings, system, lookup, open_folders: &[] }.run().unwrap()
    }

    fn ask(&self, file: &str, marked: &str) -> Findings {
        self.run(&self.tree.document(file, marked))
    }

    #[track_caller]
    fn check(&self, file: &str, marked: &str, expected: &str) {
        let describe = |outcome: &Outcome| {
            let lead = match outcome.certainty {
                Certainty::Sure => "",
                Certainty::Guessed => "guess ",
                Certainty::Doubtful => "ask ",
            };
            format!("{lead}{}", self.tree.describe(&outcome.target))
        };
        let answers: Vec<_> = self.ask(file, marked).outcomes.iter().map(describe).collect();
        assert_eq!(answers.join(", "), expected, "{file}: {marked}");
    }
}

#[track_caller]
fn check(tree: &Tree, file: &str, marked: &str, expected: &str) {
    Asker::new(tree).check(file, marked, expected);
}

#[track_caller]
fn check_all(tree: &Tree, file: &str, examples: &[(&str, &str)]) {
    for (marked, expected) in examples {
        check(tree, file, marked, expected);
    }
}
