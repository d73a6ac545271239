//! The files that one request can see: those of the index, and whatever they require.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use ferrite_language::{Locator, Place};
use ferrite_lexer::Dialect;
use ferrite_modules::{Modules, is_relative};
use ferrite_workspace::index::Words;
use ferrite_workspace::{Stamp, Task, join, lock, parallel, read_text};
use memchr::memmem;

use crate::index::{self, Facts, File, Snapshot};
use crate::outline::{Span, hash};
use crate::source::Source;
use crate::{Request, parse};

/// What a `require` may leave out, in the order in which it is tried.
const ENDINGS: [&str; 13] = [
    "",
    ".coffee",
    ".litcoffee",
    ".coffee.md",
    ".iced",
    ".liticed",
    ".iced.md",
    ".cjsx",
    ".js",
    ".cjs",
    ".mjs",
    ".jsx",
    ".json",
];
const OUTPUT_FOLDERS: [&str; 3] = ["build", "dist", "lib"];
/// Of files outside the index, for one question.
const MOST_REQUIRED: usize = 200;
const MOST_KEPT_BYTES: u64 = 16 << 20;
/// Fewer files than this are read sooner than threads start.
const FEW_FILES: usize = 32;

/// Keeps the outlines of required files that the index does not have, for as long as those files stay as they are.
#[derive(Default)]
pub struct Required(Mutex<HashMap<PathBuf, (Stamp, Arc<Source>)>>);

/// What a question has, and can give to other threads.
#[derive(Clone, Copy)]
pub struct Shared<'a> {
    pub snapshot: &'a Snapshot,
    pub current: &'a Source,
    pub request: &'a Request,
    pub required: &'a Required,
    pub task: &'a Task,
}

pub struct Project<'a> {
    shared: Shared<'a>,
    /// Filled from the start, and never emptied, so that what it holds can be lent.
    held: Vec<OnceCell<Arc<Source>>>,
    packages: OnceCell<Modules>,
}

impl<'a> Deref for Project<'a> {
    type Target = Shared<'a>;

    fn deref(&self) -> &Shared<'a> {
        &self.shared
    }
}

impl<'a> Project<'a> {
    pub fn new(shared: Shared<'a>) -> Self {
        Self { shared, held: vec![OnceCell::new(); MOST_REQUIRED], packages: OnceCell::new() }
    }

    pub fn shared(&self) -> Shared<'a> {
        self.shared
    }

    pub fn locator<'s>(&self, source: &'s Source) -> Locator<'s> {
        Locator::new((source != self.current).then_some(&source.path), source.label.clone(), &source.outline.text)
    }

    pub fn place(&self, source: &Source, name: Span) -> Place {
        self.locator(source).place(name.start as usize..name.start as usize)
    }

    /// The files that pass a test.
    pub fn files(&self, test: impl Fn(&Facts) -> bool) -> Vec<&'a File> {
        self.snapshot.files().iter().map(|file| &**file).filter(|file| test(&file.facts)).collect()
    }

    /// The outlines of those that have a word. The index errs about words, and reading is cheaper than outlining.
    pub fn outlined(&self, files: Vec<&'a File>, word: &str) -> Vec<&'a Source> {
        let missing: Vec<_> = files.iter().filter(|file| file.facts.source.get().is_none()).collect();
        let outline = |file: &&&File| {
            let text = file.text();
            if memmem::find(text.as_bytes(), word.as_bytes()).is_some() {
                index::source(file, Some(text));
            }
        };
        if missing.len() <= FEW_FILES {
            missing.iter().for_each(outline);
        } else if parallel::map(&missing, self.task, outline).is_err() {
            return Vec::new();
        }
        files.into_iter().filter_map(|file| file.facts.source.get().map(|source| &**source)).collect()
    }

    /// The files that may define a name for others, or add to what it stands for.
    pub fn declaring(&self, name: &str) -> Vec<&'a Source> {
        let hash = hash(name);
        self.outlined(self.files(|facts| facts.declared.may_have(hash)), name)
    }

    /// So many of the files that have all of some words, the nearest to a file first.
    pub fn mentioning(&self, words: &[&str], near: &Source, most: usize) -> Vec<&'a Source> {
        let has_words = Words::test_for(&words.join(" "));
        let mut files = self.files(|facts| has_words(&facts.words));
        files.sort_by_cached_key(|file| Reverse(shared_folders(file.folder(), near.folder())));
        files.truncate(most);
        self.outlined(files, words.first().unwrap_or(&""))
    }

    /// The file that a `require` names: a relative one wherever it is, else a package, else a file of the project.
    pub fn resolve(&'a self, from: &Source, path: &str) -> Option<&'a Source> {
        let path = path.trim_start_matches("cs!");
        if is_relative(path) {
            let target = join(from.folder(), path);
            let found = self.at(&target).or_else(|| self.entry_point(from, path));
            let is_coffee = |source: &&Source| Dialect::of(&source.label).is_coffee();
            let origin = || self.compiled_from(found.map_or(&target, |script| &script.path));
            return found.filter(is_coffee).or_else(origin).or(found);
        }
        self.entry_point(from, path)
            .or_else(|| self.by_loader(from, Path::new(path.strip_suffix(".js").unwrap_or(path))))
    }

    fn at(&'a self, target: &Path) -> Option<&'a Source> {
        let with = |stem: &Path, ending: &str| {
            let mut path = stem.to_owned();
            path.as_mut_os_string().push(ending);
            path
        };
        let named = |stem: &Path| {
            let mut paths = ENDINGS.iter().map(|ending| with(stem, ending));
            paths.clone().find_map(|path| self.indexed(&path)).or_else(|| paths.find_map(|path| self.load(&path)))
        };
        named(target).or_else(|| named(&target.join("index")))
    }

    /// The CoffeeScript that a script is compiled from, or will be: beside it, or at the same place under `src`.
    fn compiled_from(&self, script: &Path) -> Option<&'a Source> {
        let stem =
            if script.extension().is_some_and(|it| it == "js") { script.with_extension("") } else { script.into() };
        let output = stem.ancestors().find(|it| OUTPUT_FOLDERS.iter().any(|name| it.ends_with(name)));
        let moved = output.and_then(|output| Some(output.with_file_name("src").join(stem.strip_prefix(output).ok()?)));
        let of_package = stem.join("src");
        let stems =
            [Some(stem), moved, Some(of_package)].into_iter().flatten().flat_map(|it| [it.clone(), it.join("index")]);
        stems.into_iter().find_map(|stem| self.indexed(&stem.with_added_extension("coffee")))
    }

    fn entry_point(&'a self, from: &Source, path: &str) -> Option<&'a Source> {
        let found = self.packages.get_or_init(Modules::default).entry_point(from.folder(), path)?;
        self.indexed(&found).or_else(|| self.load(&found))
    }

    /// Loaders are told to start at any folder.
    fn by_loader(&self, from: &Source, path: &Path) -> Option<&'a Source> {
        let (folder, stem) = (path.parent()?, path.file_name()?.to_str()?);
        let has_stem =
            |file: &File, stem: &str| file.name().strip_prefix(stem).is_some_and(|rest| ENDINGS.contains(&rest));
        let fits = |file: &&Arc<File>| {
            (has_stem(file, stem) && file.folder().ends_with(folder))
                || (has_stem(file, "index") && file.folder().ends_with(path))
        };
        let others = self.snapshot.files().iter().filter(fits).filter(|file| file.path() != from.path);
        others.max_by_key(|file| shared_folders(file.folder(), from.folder())).map(|file| index::source(file, None))
    }

    fn indexed(&self, path: &Path) -> Option<&'a Source> {
        self.snapshot.find(path).map(|number| index::source(&self.snapshot.files()[number], None))
    }

    fn load(&'a self, path: &Path) -> Option<&'a Source> {
        let slot = self.held.iter().find(|slot| slot.get().is_none_or(|source| source.path == path))?;
        if let Some(source) = slot.get() {
            return Some(source);
        }
        let source = match self.request.buffers.iter().find(|buffer| buffer.path == path) {
            Some(buffer) => self.outline(path, buffer.text.clone())?,
            None => self.load_from_disk(path)?,
        };
        Some(slot.get_or_init(|| source))
    }

    fn load_from_disk(&self, path: &Path) -> Option<Arc<Source>> {
        let stamp = Stamp::of(path).ok()?;
        let known = lock(&self.required.0).get(path).filter(|(old, _)| *old == stamp).map(|(_, source)| source.clone());
        if known.is_some() {
            return known;
        }
        let source = self.outline(path, read_text(path)?)?;
        if !stamp.may_repeat() {
            let mut kept = lock(&self.required.0);
            if kept.values().map(|(stamp, _)| stamp.size).sum::<u64>() > MOST_KEPT_BYTES {
                kept.clear();
            }
            kept.insert(path.to_owned(), (stamp, source.clone()));
        }
        Some(source)
    }

    fn outline(&self, path: &Path, text: String) -> Option<Arc<Source>> {
        let name = path.file_name()?.to_str()?;
        let outline = if Dialect::of(name).is_coffee() {
            parse::coffee(name, text)
        } else if ferrite_modules::EXTENSIONS.iter().any(|ending| name.ends_with(ending)) {
            parse::javascript(name, text)
        } else {
            return None;
        };
        let inside = self.request.folders.iter().find_map(|folder| path.strip_prefix(&folder.root).ok());
        let label = ferrite_workspace::Platform::HOST.with_slashes(&inside.unwrap_or(path).to_string_lossy()).into();
        Some(Arc::new(Source { path: path.to_owned(), label, outline }))
    }
}

pub fn shared_folders(left: &Path, right: &Path) -> usize {
    left.iter().zip(right).take_while(|(left, right)| left == right).count()
}
