//! From `model.User` to a file, and back.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ferrite_workspace::join;

use crate::Session;
use crate::file_names::{child, has_extension, stem};
use crate::session::Mapping;
use crate::syntax::Tokens;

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

impl Mapping {
    fn new(name: &str, folder: PathBuf) -> Self {
        Self { names: segments(name).into_iter().map(String::from).collect(), folder }
    }
}

impl Session<'_> {
    /// The ways to name the current file: by each mapping that holds it, or else from its project folder.
    pub fn dot_paths(&self) -> Vec<String> {
        let through = |names: &[String], folder: &Path| {
            let inside = self.path.with_extension("");
            let parts = inside.strip_prefix(folder).ok()?.iter().map(|it| it.to_string_lossy().into_owned());
            Some(names.iter().cloned().chain(parts).collect::<Vec<_>>().join("."))
        };
        let mut all: Vec<_> = self.all_mappings().iter().filter_map(|it| through(&it.names, &it.folder)).collect();
        if all.is_empty() {
            all.extend(self.request.folders.iter().find_map(|it| through(&[], &it.root)));
        }
        let mut seen = foldhash::HashSet::default();
        all.retain(|it| seen.insert(it.clone()));
        all
    }

    /// As the file `from` means it. A component that is in the index beats one that is not.
    pub(crate) fn resolve(&self, dot_path: &str, from: &Path) -> Option<PathBuf> {
        let names = segments(dot_path);
        let (last, folders) = names.split_last()?;
        let found: Vec<_> =
            self.folders_named(folders, from).filter_map(|it| child(&it, &format!("{last}.cfc"))).collect();
        let is_indexed = |path: &&PathBuf| found.len() > 1 && self.snapshot().is_some_and(|it| it.find(path).is_some());
        found.iter().find(is_indexed).or(found.first()).cloned()
    }

    /// Of an argument, a property or a result.
    pub(crate) fn resolve_type(&self, name: &str, from: &Path) -> Option<PathBuf> {
        (!BUILT_IN_TYPES.iter().any(|it| name.eq_ignore_ascii_case(it))).then(|| self.resolve(name, from))?
    }

    /// What may follow the last dot of a path: folders, and components with their files.
    pub(crate) fn next_segments(&self, typed: &str) -> Vec<(String, Option<PathBuf>)> {
        let (names, mut all) = (segments(typed.rsplit_once('.').map_or("", |(before, _)| before)), BTreeMap::new());
        for mapping in self
            .all_mappings()
            .iter()
            .filter(|it| it.names.len() > names.len() && are_same(&it.names[..names.len()], &names))
        {
            let name = &mapping.names[names.len()];
            all.insert((name.to_lowercase(), false), (name.clone(), None));
        }
        for path in self
            .folders_named(&names, self.path)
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

    /// Under a mapping, beside the file, and under the application's and the window's folders.
    fn folders_named<'n>(&self, names: &'n [&str], from: &Path) -> impl Iterator<Item = PathBuf> + use<'n> {
        let mut mapped: Vec<_> = self
            .all_mappings()
            .iter()
            .filter(|it| names.get(..it.names.len()).is_some_and(|head| are_same(&it.names, head)))
            .collect();
        mapped.sort_by_key(|it| std::cmp::Reverse(it.names.len()));
        let open = self.request.folders.iter().map(|it| it.root.clone());
        let roots = from
            .parent()
            .map(Path::to_owned)
            .into_iter()
            .chain(self.applications().into_iter().map(|it| it.with_file_name("")))
            .chain(open);
        let starts: Vec<_> = mapped
            .iter()
            .map(|it| (it.folder.clone(), it.names.len()))
            .chain(roots.map(|it| (it.components().collect(), 0)))
            .collect();
        let step = |folder: PathBuf, name: &&str| {
            if *name == ".." { folder.parent().map(Path::to_owned) } else { child(&folder, name) }
        };
        starts.into_iter().filter_map(move |(folder, used)| names[used..].iter().try_fold(folder, step))
    }

    /// The project's, then the literal ones of each `Application.cfc`.
    fn all_mappings(&self) -> &[Mapping] {
        self.mappings.get_or_init(|| {
            let own = self
                .with_paths(&self.settings.mappings)
                .filter_map(|(folder, it)| Some(Mapping::new(it["mapping"].as_str()?, folder)));
            own.chain(self.applications().iter().flat_map(|path| literal_mappings(path, &self.text_of(path)))).collect()
        })
    }

    /// Those above the current file, nearest first, and those at the top of the window's folders.
    fn applications(&self) -> Vec<PathBuf> {
        let roots = || self.request.folders.iter().map(|it| &*it.root);
        let above =
            self.folder().ancestors().filter(|folder| roots().any(|root| folder.starts_with(root) && *folder != root));
        let names = ["Application.cfc", "application.cfc"];
        above
            .chain(roots())
            .filter_map(|folder| names.iter().map(|it| folder.join(it)).find(|it| it.is_file()))
            .collect()
    }
}

/// `this.mappings["/a"] = …` and `this.mappings = {"/a": …}`. Whatever is not a string is taken for the file's folder.
fn literal_mappings(path: &Path, text: &str) -> Vec<Mapping> {
    let (tokens, folder) = (Tokens::of_file("Application.cfc", text), path.parent().unwrap_or(path));
    let mapping = |name: usize, value: usize| {
        let (mut end, name) = (value, tokens[name].string().unwrap_or(tokens[name].text));
        while end < tokens.all.len()
            && !tokens[end].is_any(&[";", ",", "}", ">", "/>"])
            && (end == value || !tokens.starts_line(end))
        {
            end = tokens.after(end);
        }
        let written = (value..end)
            .filter_map(|it| tokens[it].string())
            .flat_map(|it| it.rsplit('#').next())
            .collect::<String>()
            .replace('\\', "/");
        let absolute = Some(PathBuf::from(&written))
            .filter(|it| it.is_absolute() && tokens[value].string() == Some(&written) && it.is_dir());
        let found = absolute.unwrap_or_else(|| join(folder, written.trim_start_matches('/')));
        found.is_dir().then(|| Mapping::new(name, found))
    };
    let is_start = |&it: &usize| tokens[it].is("this") && tokens[it + 1].is(".") && tokens[it + 2].is("mappings");
    let pairs = (0..tokens.all.len()).filter(is_start).flat_map(|it| match tokens.partner(it + 4) {
        Some(close) if tokens[it + 4].is("{") => {
            tokens.items(it + 4, close).iter().filter(|it| it.len() > 2).map(|it| (it.start, it.start + 2)).collect()
        }
        _ => Vec::from_iter((tokens[it + 3].is("[") && tokens[it + 6].is("=")).then_some((it + 4, it + 7))),
    });
    pairs.filter_map(|(name, value)| mapping(name, value)).collect()
}

/// With slashes it is a plain path, as `extends` allows.
fn segments(path: &str) -> Vec<&str> {
    path.trim().split(if path.contains('/') { '/' } else { '.' }).filter(|it| !matches!(*it, "" | ".")).collect()
}

fn are_same(left: &[String], right: &[&str]) -> bool {
    left.iter().zip(right).all(|(a, b)| a.eq_ignore_ascii_case(b))
}
