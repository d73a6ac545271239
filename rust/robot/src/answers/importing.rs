//! What an import line may name.

use ferrite_workspace::Platform;
use ferrite_workspace::index::Scope;

use crate::{Error, ImportKind, Session, rows};

/// One choice.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Importable {
    /// A file's or a library's.
    pub name: String,
    /// What the import line must say.
    pub text: String,
}

#[derive(Clone, PartialEq)]
struct Modules;

impl Scope for Modules {
    /// Installed packages are not the project's.
    fn enters(&self, folder: &str) -> bool {
        !folder
            .rsplit('/')
            .next()
            .is_some_and(|it| it.starts_with('.') || ["site-packages", "node_modules"].contains(&it))
    }

    fn takes(&self, _: &str, name: &str) -> bool {
        [".py", ".yaml", ".yml", ".json"].iter().any(|ending| name.ends_with(ending)) && name != "__init__.py"
    }
}

impl Session<'_> {
    /// The caret's line must hold only an import setting and a separator.
    pub fn importable(&self) -> Result<Vec<Importable>, Error> {
        let (before, mut cells) = (self.text[..self.offset].rsplit('\n').next().unwrap_or_default(), Vec::new());
        rows::split(before, 0, &mut cells);
        let is_separated = |it: &&rows::Cell| before.len() - it.end() > 1 || before.ends_with('\t');
        let is_last =
            self.text[self.offset..].lines().next().is_none_or(|rest| rest.trim_matches([' ', '\t', '|']).is_empty());
        let kind = cells
            .first()
            .filter(|_| cells.len() == 1 && is_last)
            .filter(is_separated)
            .and_then(|it| ImportKind::of(it.text));
        let kind = kind.ok_or("put the caret after Resource, Library or Variables and a separator")?;

        let files = self.snapshot.files();
        let resources = files.iter().enumerate().filter(|(file, it)| {
            *file != self.current && it.facts.tests.is_empty() && !it.name().starts_with("__init__.")
        });
        let paths = match kind {
            ImportKind::Resource => resources.map(|(_, file)| file.path()).collect(),
            _ => self
                .workspace
                .names(&self.folders, &Modules, self.task)?
                .find(|name| kind == ImportKind::Variables || name.ends_with(".py")),
        };
        let choice = |path: std::path::PathBuf| {
            let is_module = kind == ImportKind::Library && self.search_path.iter().any(|it| path.parent() == Some(it));
            let relative =
                Platform::HOST.relative(&files[self.current].folder().to_string_lossy(), &path.to_string_lossy());
            let inserted = if is_module {
                path.file_stem()?.to_str()?.to_owned()
            } else {
                relative.unwrap_or_else(|| Platform::HOST.normalize(&path.to_string_lossy()))
            };
            Some(Importable { name: path.file_name()?.to_str()?.to_owned(), text: inserted })
        };
        let mut choices: Vec<_> = paths.into_iter().filter_map(choice).collect();
        if kind == ImportKind::Library {
            let imported = files
                .iter()
                .flat_map(|it| &it.facts.imports)
                .filter(|it| it.kind == kind && !it.name.contains(['/', '{']) && !it.name.ends_with(".py"));
            let described = self.specs.files().iter().filter_map(|it| Some(&*it.facts.as_ref()?.name));
            let names = imported
                .map(|it| &*it.name)
                .chain(described)
                .chain(crate::namespace::STANDARD)
                .filter(|&it| it != "BuiltIn");
            choices.extend(names.map(|name| Importable { name: name.into(), text: name.into() }));
        }
        choices.sort();
        choices.dedup();
        Ok(choices)
    }
}
