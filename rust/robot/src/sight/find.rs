//! Where an import leads.

use std::path::{Path, PathBuf};

use ferrite_workspace::join;

use super::expand::{Expander, as_path, is_constant};
use super::owner::{FileId, Link, Owner};
use super::project::Project;
use crate::data::{Import, ImportKind};
use crate::library::sketch::in_folder;
use crate::syntax::variables::{fits_pieces, has_variable, literal_pieces};

/// More would not be a guess.
const MOST_GUESSES: usize = 20;

impl Project<'_> {
    /// For each of a file's imports. It is `None` where that depends on a suite's variables.
    pub(super) fn links<'o>(&self, owner: &'o Owner) -> &'o [Option<Link>] {
        if let Some(links) = owner.links.get() {
            return links;
        }
        let link = |import: &Import| {
            let expanded = || Expander::new(self, &|_| None).expand(&import.name, owner.folder());
            is_constant(&import.name).then(|| self.link(import.kind, &expanded(), owner.folder()))
        };
        // Not inside `get_or_init`: this may wait for Python, and another thread may be waiting here.
        let links = owner.data.imports.iter().map(link).collect();
        owner.links.get_or_init(|| links)
    }

    /// Beside the importing file, along the search path, in the workspace, or among the installed packages.
    pub(super) fn link(&self, kind: ImportKind, expanded: &str, folder: &Path) -> Link {
        let name = as_path(expanded);
        if has_variable(&name) {
            return Link::Missing(name);
        }
        let has_ending = || [".py", ".yaml", ".yml", ".json"].iter().any(|it| name.to_lowercase().ends_with(it));
        if kind != ImportKind::Resource && !name.contains('/') && !has_ending() {
            let file = self.search_path.iter().find_map(|base| module_in(base, &name));
            return Link::Module { name, file };
        }
        let in_base = |base: &Path| {
            let path = join(base, &name);
            match kind {
                ImportKind::Resource => self.file_at(&path).map(Link::Resource),
                _ => (path.is_file() || path.join("__init__.py").is_file()).then_some(Link::Path(path)),
            }
        };
        let roots = [self.root()].into_iter().chain(self.folders.iter().map(|it| &*it.root));
        let mut bases = [folder].into_iter().chain(self.search_path.iter().map(|it| &**it)).chain(roots);
        let installed = || self.built_in()?.module_path.iter().find_map(|base| in_base(base));
        let may_be_installed = Path::new(&name).is_relative();
        let found = bases.find_map(in_base).or_else(|| may_be_installed.then(installed).flatten());
        found.unwrap_or(Link::Missing(name))
    }

    /// With only the values that are the same from every suite.
    pub(super) fn path_with_holes(&self, import: &Import, importer: &Owner) -> String {
        as_path(&Expander::new(self, &|_| None).expand(&import.name, importer.folder()))
    }

    /// The resources that a path which was not found may mean, going by its end. `None` if it says too little.
    pub fn guesses(&self, path: &str) -> Option<Vec<FileId>> {
        let tail =
            path.rsplit("../").next().unwrap_or(path).trim_start_matches("./").replace("/./", "/").replace("//", "/");
        let lead = if tail.starts_with('/') || Path::new(&tail).is_absolute() || literal_pieces(&tail)[0].is_empty() {
            ""
        } else {
            "/"
        };
        let pattern = format!("${{any}}{lead}{tail}");
        let pieces = literal_pieces(&pattern);
        let told = pieces.concat();
        if !told.rsplit_once('.').map_or(&*told, |(stem, _)| stem).contains(char::is_alphanumeric) {
            return None;
        }
        let candidates = match pieces.last()?.rsplit_once('/') {
            Some((_, name)) => self.files_named(name).to_vec(),
            None => self.indexed_files(),
        };
        let fits = |id: &FileId| {
            let file = &self.snapshot.files()[id.0];
            file.facts.tests.is_empty() && fits_pieces(&file.path().to_string_lossy().replace('\\', "/"), &pieces)
        };
        let found: Vec<_> = candidates.into_iter().filter(fits).take(MOST_GUESSES + 1).collect();
        (found.len() <= MOST_GUESSES).then_some(found)
    }

    /// The project's files that a library or a variable file which was not found may be.
    pub(super) fn namesakes(&self, name: &str) -> Vec<PathBuf> {
        let last = name.trim_end_matches('/').rsplit('/').next().unwrap_or(name);
        let forms = [last.to_owned(), format!("{last}.py"), format!("{last}/__init__.py")];
        self.modules().iter().filter(|path| forms.iter().any(|form| path.ends_with(form))).cloned().collect()
    }
}

/// `a.b` is a module, or a class in one.
pub fn module_in(folder: &Path, name: &str) -> Option<PathBuf> {
    in_folder(folder, name).or_else(|| in_folder(folder, name.rsplit_once('.')?.0))
}
