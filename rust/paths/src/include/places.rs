//! Where a text is looked for, and with which endings.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use ferrite_modules::{EXTENSIONS, Modules, is_relative, without_compiled_ending};
use ferrite_workspace::{Cancelled, Walk};

use super::Search;
use crate::lookup::{best, tails};
use crate::{resolve, unique};

/// A file that is in no open folder may lie in the home folder, or in `/`.
const MOST_ENTRIES_BELOW: usize = 100_000;
const SCRIPTS: [&str; 6] = [".vue", ".svelte", ".astro", ".cts", ".mdx", ".html"];

impl Search<'_> {
    /// The folders in which a text is tried by itself: those of the project, and those outside it.
    pub fn folders(&self) -> (Vec<&Path>, Vec<&Path>) {
        let starts = || self.document.folder().into_iter().chain(self.document.roots());
        if self.settings.use_strict {
            return (Vec::from_iter(self.document.folder()), Vec::new());
        }
        let all = unique(
            starts().flat_map(|start| start.ancestors().take(self.settings.maximum_folder_up.saturating_add(1))),
        );
        all.into_iter().partition(|&folder| Some(folder) == self.document.folder() || self.is_in_project(folder))
    }

    fn is_in_project(&self, path: &Path) -> bool {
        self.document.roots().any(|root| path.starts_with(root))
    }

    pub(super) fn find(&self, spellings: &[String]) -> Result<Vec<PathBuf>, Cancelled> {
        let (own, (inside, outside)) = (self.document.folder(), self.folders());
        let guesses = if self.settings.use_strict { Vec::new() } else { self.with_endings(spellings) };
        let exactly =
            |folders: &[&Path]| spellings.iter().find_map(|it| folders.iter().find_map(|folder| file_in(folder, it)));
        let guessed =
            |folders: &[&Path]| folders.iter().find_map(|folder| guesses.iter().find_map(|it| file_in(folder, it)));
        let within = |folders: &[&Path]| exactly(folders).or_else(|| guessed(folders));
        let absolute = || spellings.iter().chain(&guesses).filter_map(|it| resolve(None, it)).find(|it| it.is_file());
        if self.settings.use_strict {
            return Ok(Vec::from_iter(
                absolute().or_else(|| exactly(&inside).filter(|_| !spellings[0].starts_with('/'))),
            ));
        }
        // What says that it starts beside the file is taken at its word.
        let beside = own
            .filter(|_| is_relative(&spellings[0]))
            .and_then(|own| within(&[own]).or_else(|| self.module(spellings)));
        let open: Vec<_> = self.open_folders.iter().map(PathBuf::as_path).collect();
        let near = beside
            .or_else(|| within(&inside))
            .or_else(absolute)
            .or_else(|| self.module(spellings))
            .or_else(|| within(&open));
        if let Some(found) = near {
            return Ok(vec![found]);
        }
        let all = [spellings, &guesses].concat();
        let found = self.lookup.files(&all, own)?;
        if !found.is_empty() {
            return Ok(found);
        } else if let Some(found) = within(&outside) {
            return Ok(vec![found]);
        }
        let Some(own) = own else { return Ok(Vec::new()) };
        let below =
            if self.is_in_project(own) { Vec::new() } else { best(self.below(own).to_vec(), &tails(&all), Some(own)) };
        let parent = own.parent().filter(|parent| below.is_empty() && !self.is_in_project(parent));
        let siblings =
            parent.and_then(|parent| parent.read_dir().ok()).into_iter().flatten().flatten().map(|it| it.path());
        let beside =
            siblings.filter(|it| it != own).filter_map(|folder| spellings.iter().find_map(|it| file_in(&folder, it)));
        Ok(unique(below.into_iter().chain(beside)))
    }

    pub(super) fn beside(&self, spellings: &[String]) -> Option<PathBuf> {
        let own = self.document.folder().filter(|_| !spellings.is_empty())?;
        let mut names = spellings.iter().cloned().chain(self.with_endings(spellings));
        names.find_map(|name| file_in(own, &name)).or_else(|| self.module(spellings))
    }

    /// Only where the text names one outright.
    pub(super) fn folder(&self, text: &str) -> Option<PathBuf> {
        let (spellings, inside) = (self.spellings(text).0, self.folders().0);
        let bases = inside.iter().map(|&it| Some(it)).chain([None]);
        let named = spellings.iter().filter(|it| it.contains(char::is_alphanumeric));
        named
            .flat_map(|it| {
                bases
                    .clone()
                    .filter_map(move |base| resolve(base, if base.is_some() { it.trim_start_matches('/') } else { it }))
            })
            .find(|it| it.is_dir())
    }

    fn with_endings(&self, paths: &[String]) -> Vec<String> {
        let own = self.own_ending().unwrap_or_default();
        let mut endings = self.settings.auto_extension.clone();
        let mut add = |ending: String| endings.push((String::new(), ending));
        add(own.clone());
        if own == ".py" || own == ".pyi" {
            ["/__init__.py", ".py", ".pyi"].into_iter().for_each(|it| add(it.into()));
        } else if self.is_script() {
            ["", "/index"].iter().flat_map(|lead| EXTENSIONS.map(|it| format!("{lead}{it}"))).for_each(add);
        }
        let compiled = paths.iter().filter(|_| self.is_script()).filter_map(|path| without_compiled_ending(path));
        let stems: Vec<_> = paths.iter().map(|path| path.trim_end_matches('/')).chain(compiled).collect();
        let guesses = endings.iter().flat_map(|(prefix, ending)| {
            stems.iter().filter_map(move |path| {
                let (folder, name) = path.split_at(path.rfind('/').map_or(0, |at| at + 1));
                let is_named = !name.trim_matches('.').is_empty() || (prefix.is_empty() && ending.starts_with('/'));
                let ending = if name.ends_with(ending) && !prefix.is_empty() { "" } else { ending };
                is_named.then(|| [folder, prefix, name, ending].concat())
            })
        });
        unique(guesses)
    }

    fn is_script(&self) -> bool {
        self.own_ending().is_some_and(|own| EXTENSIONS.contains(&&*own) || SCRIPTS.contains(&&*own))
    }

    /// By `tsconfig.json`, or a package's entry point.
    fn module(&self, spellings: &[String]) -> Option<PathBuf> {
        let (own, import) = (self.document.folder().filter(|_| self.is_script())?, &spellings[0]);
        let modules = self.modules.get_or_init(Modules::default);
        let mapped = if is_relative(import) { Vec::new() } else { modules.mapped(own, import) };
        let mapped: Vec<_> =
            mapped.iter().map(|path| self.system.platform.normalize(&path.to_string_lossy())).collect();
        let mut all = mapped.iter().cloned().chain(self.with_endings(&mapped)).filter_map(|it| resolve(None, &it));
        all.find(|it| it.is_file()).or_else(|| modules.entry_point(own, import))
    }

    fn below(&self, folder: &Path) -> &[PathBuf] {
        self.below.get_or_init(|| {
            let (mut walk, entries) = (Walk::new(folder), AtomicUsize::new(0));
            walk.skip(move |path, is_folder| {
                let is_hidden = is_folder && path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
                is_hidden || entries.fetch_add(1, Ordering::Relaxed) > MOST_ENTRIES_BELOW
            });
            walk.files(self.lookup.task()).unwrap_or_default().into_iter().map(|file| folder.join(file)).collect()
        })
    }
}

/// A leading `/` is joined too, as a site's root would be.
fn file_in(folder: &Path, path: &str) -> Option<PathBuf> {
    resolve(Some(folder), path.trim_start_matches('/')).filter(|it| it.is_file())
}
