//! Which files may import which. It errs on the side of an import, and costs time in proportion to their number.

use ferrite_workspace::Cancelled;

use super::expand::{Expander, Found};
use super::owner::{FileId, Link, Owner};
use super::project::Project;
use crate::data::{Import, ImportKind};
use crate::syntax::names::Key;

/// Both lists go by a file's number.
#[derive(Default)]
pub struct Graph {
    imported: Vec<Vec<FileId>>,
    importers: Vec<Vec<FileId>>,
}

impl Graph {
    pub fn of(project: &Project) -> Result<Self, Cancelled> {
        let mut graph = Self::default();
        graph.make_room(project.snapshot.files().len());
        let mut unclear = Vec::new();
        // Files outside the index join the list as they are met.
        let mut next = 0;
        while next < graph.imported.len() {
            let (file, owner) = (FileId(next), project.owner(FileId(next)));
            next += 1;
            let links = owner.data.imports.iter().zip(project.links(&owner));
            for (import, link) in links.filter(|(import, _)| import.kind == ImportKind::Resource) {
                let targets = match link {
                    Some(Link::Resource(target)) => Some(vec![*target]),
                    Some(Link::Missing(path)) => Some(project.guesses(path).unwrap_or_default()),
                    _ => possible_targets(project, &owner, import),
                };
                unclear.extend(targets.is_none().then_some(file));
                targets.into_iter().flatten().for_each(|target| graph.join(file, target));
            }
        }
        // Only a suite's own variables can tell where these lead.
        for root in graph.contexts(project, &unclear) {
            project.task.check()?;
            project.files_seen_by(root).into_iter().filter(|&it| it != root).for_each(|it| graph.join(root, it));
        }
        Ok(graph)
    }

    fn make_room(&mut self, count: usize) {
        if count > self.imported.len() {
            self.imported.resize_with(count, Vec::new);
            self.importers.resize_with(count, Vec::new);
        }
    }

    fn join(&mut self, importer: FileId, target: FileId) {
        self.make_room(target.0 + 1);
        self.imported[importer.0].push(target);
        self.importers[target.0].push(importer);
    }

    /// The index's, and whatever else they import.
    pub fn files(&self) -> Vec<FileId> {
        (0..self.imported.len()).map(FileId).collect()
    }

    /// The files, and those that import one of them at any depth.
    pub fn above(&self, files: &[FileId]) -> Vec<FileId> {
        reach(&self.importers, files)
    }

    /// The files, and those that one of them imports at any depth.
    pub fn below(&self, files: &[FileId]) -> Vec<FileId> {
        reach(&self.imported, files)
    }

    /// The files in whose namespaces these files' steps can run: the suites above them, the resources above them that
    /// nothing imports, and themselves.
    pub fn contexts(&self, project: &Project, files: &[FileId]) -> Vec<FileId> {
        let is_top =
            |file: &FileId| self.importers.get(file.0).is_none_or(Vec::is_empty) || project.owner(*file).is_suite();
        let mut all: Vec<_> = self.above(files).into_iter().filter(is_top).chain(files.iter().copied()).collect();
        all.sort_unstable();
        all.dedup();
        all
    }
}

impl Project<'_> {
    /// Those whose tests get the `Test Setup` and `Test Teardown` of an `__init__.robot`.
    pub fn suites_under(&self, init: &Owner) -> Vec<FileId> {
        let files = self.snapshot.files().iter().enumerate();
        let under = files.filter(|(_, file)| !file.facts.tests.is_empty() && file.folder().starts_with(init.folder()));
        under.map(|(number, _)| FileId(number)).collect()
    }
}

/// For a path with a variable, to which each suite may give another value. `None` if it may be any file.
fn possible_targets(project: &Project, owner: &Owner, import: &Import) -> Option<Vec<FileId>> {
    let own_value = |name: &str| {
        let of = |owner: &Owner| {
            let variable = owner.data.variables_named(name, Key::of(name)).next()?;
            Some(Found { value: variable.value.clone(), folder: owner.folder().into() })
        };
        of(project.configured()).or_else(|| of(owner))
    };
    let by_itself = Expander::new(project, &own_value).expand(&import.name, owner.folder());
    let guesses = || project.guesses(&project.path_with_holes(import, owner));
    match project.link(import.kind, &by_itself, owner.folder()) {
        Link::Resource(target) if owner.is_suite() => Some(vec![target]),
        Link::Resource(target) => guesses().map(|all| [all, vec![target]].concat()),
        _ => guesses().filter(|all| !all.is_empty()),
    }
}

fn reach(edges: &[Vec<FileId>], starts: &[FileId]) -> Vec<FileId> {
    let mut seen = foldhash::HashSet::default();
    let mut all: Vec<_> = starts.iter().copied().filter(|&file| seen.insert(file)).collect();
    let mut next = 0;
    while let Some(file) = all.get(next) {
        next += 1;
        let neighbours = edges.get(file.0).map_or(&[][..], |neighbours| neighbours);
        all.extend(neighbours.iter().filter(|&&neighbour| seen.insert(neighbour)));
    }
    all
}
