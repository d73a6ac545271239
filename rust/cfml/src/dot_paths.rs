//! From `model.User` to a file, and back.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::Session;
use crate::file_names::{child, has_extension, segments, stem};
use crate::session::Mapping;

const BUILT_IN_TYPES: [&str; 12] = [
    "any",
    "array",
    "binary",
    "boolean",
    "component",
    "date",
    "function",
    "numeric",
    "query",
    "string",
    "struct",
    "void",
];

impl Session<'_> {
    /// The ways to name the current file: by each mapping that holds it, or else from its project folder.
    pub fn dot_paths(&self) -> Vec<String> {
        let through = |names: &[String], folder: &Path| {
            let inside = self.path.with_extension("");
            let parts = inside.strip_prefix(folder).ok()?.iter().map(|it| it.to_string_lossy().into_owned());
            Some(names.iter().cloned().chain(parts).collect::<Vec<_>>().join("."))
        };
        let mut all: Vec<_> = self.near_mappings().iter().filter_map(|it| through(&it.names, &it.folder)).collect();
        if all.is_empty() {
            all.extend(self.request.folders.iter().find_map(|it| through(&[], &it.root)));
        }
        let mut seen = foldhash::HashSet::default();
        all.retain(|it| seen.insert(it.clone()));
        all
    }

    /// As the file `from` means it.
    pub(crate) fn resolve(&self, dot_path: &str, from: &Path) -> Option<PathBuf> {
        let key = (dot_path.to_owned(), from.to_owned());
        if let Some(known) = self.resolved.borrow().get(&key) {
            return known.clone();
        }
        let imported = || {
            let outline = self.component(from).outline;
            let mut full = outline.links.imports.iter().filter_map(|it| {
                let (folder, name) = it.rsplit_once('.')?;
                (name == "*" || name.eq_ignore_ascii_case(dot_path)).then(|| format!("{folder}.{dot_path}"))
            });
            full.find_map(|it| self.locate(&it, from))
        };
        let is_bare = !dot_path.is_empty() && !dot_path.contains(['.', '/']);
        let found = is_bare.then(imported).flatten().or_else(|| self.locate(dot_path, from));
        self.resolved.borrow_mut().insert(key, found.clone());
        found
    }

    /// A component that is in the index beats one that is not.
    fn locate(&self, dot_path: &str, from: &Path) -> Option<PathBuf> {
        let names = segments(dot_path);
        let (last, folders) = names.split_last()?;
        let name = format!("{last}.cfc");
        let found: Vec<_> = self.folders_named(folders, from).iter().filter_map(|it| child(it, &name)).collect();
        let is_indexed = |path: &&PathBuf| found.len() > 1 && self.snapshot().is_some_and(|it| it.find(path).is_some());
        found.iter().find(is_indexed).or(found.first()).cloned().or_else(|| self.far_away(folders, &name))
    }

    /// By the mappings of the rest of the project, unless they disagree.
    fn far_away(&self, folders: &[&str], name: &str) -> Option<PathBuf> {
        folders.first()?;
        let mut found = mapped(self.far_mappings(), folders).filter_map(|it| child(&it, name));
        found.next().filter(|first| found.all(|it| it == *first))
    }

    /// The file or folder of an include, a module or a library of tags.
    pub(crate) fn resolve_template(&self, written: &str, from: &Path) -> Option<PathBuf> {
        let written = written.replace('\\', "/");
        let names: Vec<_> = written.split('/').filter(|it| !matches!(*it, "" | ".")).collect();
        if written.is_empty() || written.contains('#') {
            return None;
        } else if !written.starts_with('/') {
            return descend(from.parent()?.to_owned(), &names);
        }
        let below = self.roots().filter_map(|it| descend(it, &names));
        let found = mapped(self.near_mappings(), &names).chain(below).next();
        found.or_else(|| names.split_last().and_then(|(name, folders)| self.far_away(folders, name)))
    }

    /// The components whose paths end as a dot path does, for as many of its names as any does.
    pub(crate) fn namesakes(&self, dot_path: &str) -> Vec<PathBuf> {
        let names = segments(dot_path);
        let likeness = |path: &PathBuf| {
            let bare = path.with_extension("");
            bare.iter().rev().zip(names.iter().rev()).take_while(|(own, name)| own.eq_ignore_ascii_case(name)).count()
        };
        let is_named = |name: &str| names.last().is_some_and(|it| stem(name.as_ref()).eq_ignore_ascii_case(it));
        let mut all: Vec<_> = self.files().iter().filter(|it| is_named(it.name())).map(|it| it.path()).collect();
        let best = all.iter().map(likeness).max();
        all.retain(|it| Some(likeness(it)) == best);
        all
    }

    /// Of an argument, a property or a result, or of an array of one.
    pub(crate) fn resolve_type(&self, name: &str, from: &Path) -> Option<PathBuf> {
        let name = name.trim_end_matches("[]");
        (!BUILT_IN_TYPES.iter().any(|it| name.eq_ignore_ascii_case(it))).then(|| self.resolve(name, from))?
    }

    /// What may follow the last dot of a path: folders, and components with their files.
    pub(crate) fn next_segments(&self, typed: &str) -> Vec<(String, Option<PathBuf>)> {
        let (names, mut all) = (segments(typed.rsplit_once('.').map_or("", |(before, _)| before)), BTreeMap::new());
        for mapping in self
            .near_mappings()
            .iter()
            .chain(self.far_mappings())
            .filter(|it| it.names.len() > names.len() && are_same(&it.names[..names.len()], &names))
        {
            let name = &mapping.names[names.len()];
            all.insert((name.to_lowercase(), false), (name.clone(), None));
        }
        for path in self
            .folders_named(&names, self.path)
            .into_iter()
            .chain(mapped(self.far_mappings(), &names).filter(|_| !names.is_empty()))
            .filter_map(|it| it.read_dir().ok())
            .flatten()
            .flatten()
            .map(|it| it.path())
        {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let is_known = self.request.folders.iter().any(|it| path.starts_with(&it.root));
            if has_extension(&name, "cfc") {
                all.entry((stem(&path).to_lowercase(), true)).or_insert((stem(&path).to_owned(), Some(path.clone())));
            } else if !name.contains('.')
                && path.is_dir()
                && (!is_known || self.files().iter().any(|it| it.folder().starts_with(&path)))
            {
                all.entry((name.to_lowercase(), false)).or_insert((name.into_owned(), None));
            }
        }
        all.into_values().collect()
    }

    /// Under a mapping, beside the file, and under the application's, the web's and the window's folders.
    fn folders_named(&self, names: &[&str], from: &Path) -> Vec<PathBuf> {
        let beside = from.parent().map(Path::to_owned);
        let below = beside.into_iter().chain(self.roots()).filter_map(|it| descend(it.components().collect(), names));
        mapped(self.near_mappings(), names).chain(below).collect()
    }

    fn roots(&self) -> impl Iterator<Item = PathBuf> {
        let applications = self.applications().into_iter().map(|it| it.with_file_name(""));
        applications.chain(self.request.folders.iter().map(|it| it.root.clone())).chain([self.web_root(self.path)])
    }
}

/// The folders that mappings give for some names. The longest mapping comes first.
fn mapped(mappings: &[Mapping], names: &[&str]) -> impl Iterator<Item = PathBuf> {
    let mut fitting: Vec<_> = mappings
        .iter()
        .filter(|it| names.get(..it.names.len()).is_some_and(|head| are_same(&it.names, head)))
        .collect();
    fitting.sort_by_key(|it| std::cmp::Reverse(it.names.len()));
    fitting.into_iter().filter_map(|it| descend(it.folder.clone(), &names[it.names.len()..]))
}

fn descend(folder: PathBuf, names: &[&str]) -> Option<PathBuf> {
    names
        .iter()
        .try_fold(folder, |it, name| if *name == ".." { it.parent().map(Path::to_owned) } else { child(&it, name) })
}

fn are_same(left: &[String], right: &[&str]) -> bool {
    left.iter().zip(right).all(|(a, b)| a.eq_ignore_ascii_case(b))
}
