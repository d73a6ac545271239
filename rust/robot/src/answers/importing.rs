//! What an import line may name.

use std::path::{Path, PathBuf};

use ferrite_language::Error;
use ferrite_workspace::Platform;

use super::session::Session;
use crate::data::ImportKind;
use crate::library::{STANDARD, stem};
use crate::syntax::rows::{self, Cell};
use crate::syntax::vocabulary::file_setting;

/// One choice.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Importable {
    /// A file's or a library's.
    pub name: String,
    /// What the import line must say.
    pub text: String,
}

impl Session<'_> {
    /// The caret's line must hold only an import setting and a separator.
    pub fn importable(&self) -> Result<Vec<Importable>, Error> {
        let (before, mut cells) = (&self.text[self.line().start..self.offset], Vec::new());
        rows::split(before, 0, &mut cells);
        let is_separated = |cell: Cell| before.len() - cell.end() > 1 || before.ends_with('\t');
        let is_last = self.text[self.offset..self.line().end].trim_matches([' ', '\t', '|']).is_empty();
        let kind = match cells[..] {
            [setting] if is_last && is_separated(setting) => file_setting(setting.text).and_then(ImportKind::of),
            _ => None,
        };
        Ok(self.choices(kind.ok_or("put the caret after Resource, Library or Variables and a separator")?))
    }

    pub(super) fn choices(&self, kind: ImportKind) -> Vec<Importable> {
        let project = &self.project;
        let paths: Vec<PathBuf> = match kind {
            ImportKind::Resource => {
                let others = project.indexed_files().into_iter().filter(|&file| file != self.current);
                others
                    .map(|file| project.owner(file))
                    .filter(|it| !it.is_suite())
                    .filter_map(|it| it.path.clone())
                    .collect()
            }
            _ => {
                let fits =
                    |path: &&PathBuf| kind == ImportKind::Variables || path.extension().is_some_and(|it| it == "py");
                project.modules().iter().filter(fits).filter(|path| !path.ends_with("__init__.py")).cloned().collect()
            }
        };
        let choice = |path: PathBuf| {
            Some(Importable { name: path.file_name()?.to_str()?.into(), text: self.import_text(kind, &path) })
        };
        let mut choices: Vec<_> = paths.into_iter().filter_map(choice).collect();
        if kind == ImportKind::Library {
            choices.extend(self.library_names().into_iter().map(|name| Importable { text: name.clone(), name }));
        }
        choices.sort();
        choices.dedup();
        choices
    }

    /// How the current file would name another.
    pub(super) fn import_text(&self, kind: ImportKind, path: &Path) -> String {
        if kind == ImportKind::Library && self.project.search_path.iter().any(|it| path.parent() == Some(it)) {
            return stem(path);
        }
        let (owner, path) = (self.project.owner(self.current), path.to_string_lossy());
        Platform::HOST
            .relative(&owner.folder().to_string_lossy(), &path)
            .unwrap_or_else(|| Platform::HOST.normalize(&path))
    }

    /// The standard ones, those that the project imports or describes, and those that are installed and named like one.
    fn library_names(&self) -> Vec<String> {
        let others = self.project.snapshot.files().iter().enumerate().filter(|(number, _)| *number != self.current.0);
        let imports = others.flat_map(|(_, file)| &file.facts.imports).filter(|it| it.kind == ImportKind::Library);
        let imported = imports.map(|it| &*it.name).filter(|name| !name.contains(['/', '{']) && !name.ends_with(".py"));
        let described = self.project.specs().map(|library| &*library.name);
        let mut names: Vec<_> =
            imported.chain(described).chain(STANDARD).filter(|&it| it != "BuiltIn").map(String::from).collect();

        let folders = self.project.built_in().map(|it| it.module_path.clone()).unwrap_or_default();
        let entries = folders.iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
        let modules = entries.filter_map(|entry| Some(entry.file_name().to_str()?.trim_end_matches(".py").to_owned()));
        names.extend(modules.filter(|name| name.ends_with("Library") || name == "Browser"));
        names
    }
}
