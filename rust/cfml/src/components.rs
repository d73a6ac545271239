//! The project's components, what they inherit, and the variable names that stand for them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrite_workspace::index::{Buffer, File, Snapshot};
use ferrite_workspace::{FolderPatterns, lock, parallel};
use foldhash::HashSet;

use crate::file_names::stem;
use crate::index::{Components, Facts, methods_of};
use crate::syntax::capitalized;
use crate::{Error, Function, Outline, Session};

#[derive(Clone)]
pub struct Component {
    pub path: PathBuf,
    pub outline: Arc<Outline>,
    /// Its implicit accessors are offered.
    pub has_accessors: bool,
}

/// A method, and the component that declares it.
#[derive(Clone)]
pub struct Method {
    pub owner: Component,
    number: usize,
}

impl Method {
    pub fn function(&self) -> &Function {
        &self.owner.outline.functions[self.number]
    }
}

impl Session<'_> {
    /// Reads the project anew, and says what it found.
    pub fn reindex(&self) -> Result<String, Error> {
        self.workspace.forget::<Components>();
        self.list_methods();
        let (components, tags) = (self.files().len(), self.custom_tags().len());
        self.task.check()?;
        let warning = self.snapshot().and_then(Snapshot::warning).map_or(String::new(), |it| format!("; {it}"));
        Ok(format!("indexed {components} components and {tags} custom tags{warning}"))
    }

    pub(crate) fn snapshot(&self) -> Option<&Snapshot<Components>> {
        // The current buffer has been parsed already.
        let others = || self.request.buffers.iter().filter(|it| !it.is_current).cloned().collect::<Vec<_>>();
        self.components.get_or_init(|| self.components_with(&others())).as_deref()
    }

    pub(crate) fn components_with(&self, buffers: &[Buffer]) -> Option<Arc<Snapshot<Components>>> {
        self.workspace.snapshot(&self.searched_folders(), &Components, buffers, self.task).ok()
    }

    /// The open ones, and those of `cfc_folders` that lie outside them.
    pub(crate) fn searched_folders(&self) -> Vec<FolderPatterns> {
        let mut folders = self.request.folders.clone();
        for (root, _) in self.with_paths(&self.settings.cfc_folders) {
            if root.is_dir() && !folders.iter().any(|it| root.starts_with(&it.root)) {
                folders.push(FolderPatterns { root, ..FolderPatterns::default() });
            }
        }
        folders
    }

    pub(crate) fn files(&self) -> &[Arc<File<Facts>>] {
        self.snapshot().map_or(&[], Snapshot::files)
    }

    pub(crate) fn text_of(&self, path: &Path) -> String {
        self.request.text_of(path)
    }

    /// In the index or not.
    pub(crate) fn component(&self, path: &Path) -> Component {
        let parse = || Arc::new(Outline::parse(&path.to_string_lossy(), &self.text_of(path)));
        let indexed = || {
            self.snapshot().and_then(|all| Some(all.files()[all.find(path)?].facts.outline.get_or_init(parse).clone()))
        };
        let other = || lock(&self.shared.outlines).entry(path.to_owned()).or_insert_with(parse).clone();
        let outline = if path == self.path { self.outline.clone() } else { indexed().unwrap_or_else(other) };
        Component { path: path.to_owned(), outline, has_accessors: true }
    }

    pub(crate) fn own(&self) -> Component {
        self.component(self.path)
    }

    /// Itself, then its ancestors. A cycle just ends.
    pub(crate) fn lineage(&self, component: &Component) -> impl Iterator<Item = Component> {
        let mut seen = HashSet::from_iter([component.path.clone()]);
        std::iter::successors(Some(component.clone()), move |child| {
            let path = self.resolve(&child.outline.extends, &child.path).filter(|path| seen.insert(path.clone()))?;
            Some(Component { has_accessors: child.has_accessors, ..self.component(&path) })
        })
    }

    /// Its lineage, in which each is followed by the templates that it includes.
    pub(crate) fn family(&self, component: &Component) -> impl Iterator<Item = Component> {
        let (mut lineage, mut seen) = (self.lineage(component), HashSet::default());
        let mut waiting: Vec<(String, PathBuf)> = Vec::new();
        std::iter::from_fn(move || {
            let mut paths = std::iter::from_fn(|| waiting.pop())
                .filter_map(|(written, from)| self.resolve_template(&written, &from));
            let next =
                paths.find(|it| seen.insert(it.clone())).map(|it| self.component(&it)).or_else(|| lineage.next())?;
            waiting.extend(next.outline.links.includes.iter().rev().map(|it| (it.clone(), next.path.clone())));
            Some(next)
        })
    }

    /// Each name once: a child's beats its parent's, and one that is written beats an accessor.
    pub(crate) fn methods(&self, component: &Component) -> Vec<Method> {
        let (mut seen, mut all) = (HashSet::default(), Vec::new());
        for owner in self.family(component) {
            let offered =
                owner.outline.functions.iter().enumerate().filter(|(_, it)| owner.has_accessors || !it.is_implicit);
            let new = offered.filter(|(_, it)| seen.insert(it.name.to_lowercase()));
            all.extend(new.map(|(number, _)| Method { owner: owner.clone(), number }));
        }
        all
    }

    pub(crate) fn method(&self, component: &Component, name: &str) -> Option<Method> {
        self.family(component).find_map(|owner| {
            let number = owner.outline.functions.iter().position(|it| it.name.eq_ignore_ascii_case(name))?;
            Some(Method { owner, number })
        })
    }

    fn list_methods(&self) {
        let unread: Vec<_> = self.files().iter().filter(|file| file.facts.methods.get().is_none()).collect();
        // A request that was cancelled gives no answer anyway.
        let _ = parallel::map(&unread, self.task, |file| {
            file.facts.methods.get_or_init(|| methods_of(&Outline::parse(file.name(), &file.text())));
        });
    }

    /// Every component's that has the name.
    pub(crate) fn methods_called(&self, name: &str) -> Vec<Method> {
        let word = format!(" {} ", name.to_ascii_lowercase());
        self.list_methods();
        let has_it = |file: &&Arc<File<Facts>>| file.facts.methods.get().is_some_and(|all| all.contains(&word));
        let paths = self.files().iter().filter(has_it).map(|it| it.path());
        let paths = [self.path.to_owned()].into_iter().chain(paths.filter(|it| it != self.path));
        paths.filter_map(|path| self.method(&self.component(&path), name).filter(|it| it.owner.path == path)).collect()
    }

    /// From `cfc_folders`: each name, its file, and whether accessors are offered.
    pub(crate) fn variable_names(&self) -> Vec<(String, PathBuf, bool)> {
        let mut all = Vec::new();
        for (root, entry) in self.with_paths(&self.settings.cfc_folders) {
            for pattern in entry["variable_names"].as_array().into_iter().flatten().filter_map(|it| it.as_str()) {
                for file in self.files().iter().filter(|file| file.folder().starts_with(&root)) {
                    let cfc = stem(Path::new(file.name()));
                    let folder = file
                        .folder()
                        .file_name()
                        .filter(|_| file.folder() != root)
                        .unwrap_or_default()
                        .to_string_lossy();
                    let (entity, singular) = (
                        file.facts.entity.as_deref().unwrap_or(cfc),
                        folder.strip_suffix(['s', 'S']).unwrap_or(&folder),
                    );
                    let parts = [
                        ("cfc", cfc),
                        ("entityname", entity),
                        ("entity_name", entity),
                        ("cfc_folder", &folder),
                        ("cfc_folder_singularized", singular),
                    ];
                    let fill = |name: String, (key, value): &(&str, &str)| {
                        let mark = format!("{{{key}}}");
                        // A folder's name after something else is one more word of a name in camel case.
                        let is_joined = key.contains("folder")
                            && name.split(&mark).next().is_some_and(|it| it.ends_with(char::is_alphanumeric));
                        name.replace(&mark, &if is_joined { capitalized(value) } else { (*value).to_owned() })
                    };
                    all.push((parts.iter().fold(pattern.to_owned(), fill), file.path(), entry["accessors"] != false));
                }
            }
        }
        all
    }

    /// By a variable name of `cfc_folders`.
    pub(crate) fn named(&self, name: &str) -> Option<Component> {
        let (_, path, has_accessors) = self.variable_names().into_iter().find(|it| it.0.eq_ignore_ascii_case(name))?;
        Some(Component { has_accessors, ..self.component(&path) })
    }

    pub(crate) fn entity(&self, name: &str) -> Option<PathBuf> {
        self.files()
            .iter()
            .find(|it| it.facts.entity.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(name)))
            .map(|it| it.path())
    }
}
