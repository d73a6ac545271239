//! Where a path is looked for when no language's rule speaks for it.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use ferrite_imports::languages::Site;
use ferrite_imports::{addresses, endings};
use ferrite_modules::is_relative;
use ferrite_paths::lookup::{best, tails};
use ferrite_paths::{Spot, resolve, unique, url};
use ferrite_text::pattern;
use ferrite_workspace::{Cancelled, Walk};

use crate::Search;
use crate::texts::{Kind, Reading};

/// A file that is in no open folder may lie in the home folder, or in `/`.
const MOST_ENTRIES_BELOW: usize = 100_000;

/// The paths that a reading may stand for.
pub struct Spellings {
    /// As written first.
    pub exact: Vec<String>,
    /// With endings added.
    pub completed: Vec<String>,
}

pub struct Places<'a> {
    search: &'a Search<'a>,
    site: &'a Site<'a>,
    /// The file's folder, those above it in the project, the open ones and `include_folders`.
    inside: Vec<PathBuf>,
    /// Above the project.
    outside: Vec<PathBuf>,
    /// The files under a current folder that is in no open one.
    below: OnceCell<Vec<PathBuf>>,
}

impl<'a> Places<'a> {
    pub fn new(search: &'a Search<'a>, site: &'a Site<'a>) -> Self {
        let own = search.document.folder();
        let mut places = Self { search, site, inside: Vec::new(), outside: Vec::new(), below: OnceCell::new() };
        if search.settings.use_strict {
            places.inside.extend(own.map(Path::to_owned));
            return places;
        }
        let levels = search.settings.maximum_folder_up.saturating_add(1);
        let starts = own.into_iter().chain(search.document.roots());
        let all = unique(starts.flat_map(|start| start.ancestors().take(levels)).map(Path::to_owned));
        (places.inside, places.outside) =
            all.into_iter().partition(|folder| Some(&**folder) == own || places.is_in_project(folder));
        places.inside.extend(site.configured());
        places
    }

    pub fn folders(&self) -> Vec<PathBuf> {
        [&self.inside[..], &self.outside].concat()
    }

    pub fn is_in_project(&self, path: &Path) -> bool {
        self.search.document.roots().any(|root| path.starts_with(root))
    }

    pub fn spellings(&self, reading: &Reading) -> Spellings {
        let Search { settings, system, .. } = self.search;
        let written = url::to_path(&reading.path, system.platform).unwrap_or_else(|| reading.path.clone());
        let mut all = vec![written.clone()];
        if !settings.use_strict {
            let path = url::decode(written.split('?').next().unwrap_or(&written));
            all.extend([url::decode(&written), path.clone()]);
            if reading.kind == Kind::Whole && !path.contains(['/', '\\']) && !path.starts_with('.') {
                all.extend([path.replace('.', "/"), path.replace("::", "/")]);
            }
            let path = if settings.expand_tilde { system.expand_home(&path) } else { path };
            all.extend(
                [settings.expand_env_var.then(|| system.expand_variables(&path)), Some(path)].into_iter().flatten(),
            );
        }
        let is_path =
            |path: &String| !path.trim_matches('/').is_empty() && url::scheme(path).is_none() && !path.contains('\0');
        let paths = all.into_iter().filter(|path| !addresses::lacks_only_a_scheme(path));
        let exact = unique(paths.map(|path| path.replace('\\', "/")).filter(is_path));
        let takes_endings = !settings.use_strict && reading.kind != Kind::Words;
        let mut completed = Vec::new();
        if takes_endings {
            let site_folders = exact.iter().filter(|path| path.starts_with('/') && path.ends_with('/'));
            completed.extend(site_folders.map(|folder| format!("{folder}index.html")));
            completed.extend(endings::added(self.site.settings, self.site.name, &exact));
        }
        Spellings { exact, completed }
    }

    /// Where the path itself leads: from a folder of the project, or from the root.
    pub fn near(&self, spellings: &Spellings) -> Option<PathBuf> {
        let first = spellings.exact.first()?;
        let absolute = || spellings.all().filter_map(|path| resolve(None, path)).find(|path| path.is_file());
        if self.search.settings.use_strict {
            return absolute().or_else(|| spellings.within(&self.inside).filter(|_| !first.starts_with('/')));
        }
        // What says that it starts beside the file is taken at its word.
        let own = self.search.document.folder().filter(|_| is_relative(first));
        own.and_then(|own| spellings.within(&[own])).or_else(|| spellings.within(&self.inside)).or_else(absolute)
    }

    /// The last resort.
    pub fn guesses(&self, spellings: &Spellings) -> Result<Vec<PathBuf>, Cancelled> {
        if self.search.settings.use_strict || spellings.exact.is_empty() {
            return Ok(Vec::new());
        } else if let Some(found) = spellings.within(self.search.open_folders) {
            return Ok(vec![found]);
        }
        let all: Vec<_> = spellings.all().cloned().collect();
        let found = self.in_project(&all)?;
        if !found.is_empty() {
            return Ok(found);
        } else if let Some(found) = spellings.within(&self.outside) {
            return Ok(vec![found]);
        }
        let found = self.below(&all);
        Ok(if found.is_empty() { self.in_sibling_folders(&spellings.exact) } else { found })
    }

    /// The files that end like one of some paths, in the project or else below a file that is outside it.
    pub fn namesakes(&self, paths: &[String]) -> Result<Vec<PathBuf>, Cancelled> {
        let mut found = self.in_project(paths)?;
        if found.is_empty() {
            found = self.below(paths);
        }
        found.retain(|file| Some(file) != self.search.document.path.as_ref());
        Ok(found)
    }

    fn in_project(&self, paths: &[String]) -> Result<Vec<PathBuf>, Cancelled> {
        self.search.lookup.files(paths, self.search.document.folder())
    }

    fn below(&self, paths: &[String]) -> Vec<PathBuf> {
        let Some(own) = self.search.document.folder().filter(|own| !self.is_in_project(own)) else { return Vec::new() };
        let files = self.below.get_or_init(|| {
            let (mut walk, entries) = (Walk::new(own), AtomicUsize::new(0));
            walk.skip(move |path, is_folder| {
                let is_hidden = is_folder && path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
                is_hidden || entries.fetch_add(1, Ordering::Relaxed) > MOST_ENTRIES_BELOW
            });
            walk.files(self.search.lookup.task()).unwrap_or_default().into_iter().map(|file| own.join(file)).collect()
        });
        let tails = tails(paths);
        let names: Vec<_> = tails.iter().filter_map(|tail| tail.rsplit('/').next()).collect();
        let is_named = |file: &&PathBuf| {
            file.file_name().is_some_and(|own| names.iter().any(|name| own.eq_ignore_ascii_case(name)))
        };
        best(files.iter().filter(is_named).cloned().collect(), &tails, Some(own))
    }

    fn in_sibling_folders(&self, paths: &[String]) -> Vec<PathBuf> {
        let own = self.search.document.folder();
        let parent = own.and_then(Path::parent).filter(|parent| !self.is_in_project(parent));
        let entries = parent.and_then(|parent| parent.read_dir().ok()).into_iter().flatten().flatten();
        let siblings = entries.map(|entry| entry.path()).filter(|folder| Some(&**folder) != own);
        unique(siblings.filter_map(|folder| paths.iter().find_map(|path| file_in(&folder, path))))
    }

    /// Only where the text names one outright.
    pub fn folder(&self, spellings: &Spellings) -> Option<PathBuf> {
        let named = spellings.exact.iter().filter(|path| path.contains(char::is_alphanumeric));
        let places = named.flat_map(|path| {
            let joined = self.inside.iter().filter_map(|base| resolve(Some(base), path.trim_start_matches('/')));
            joined.chain(resolve(None, path))
        });
        places.into_iter().find(|place| place.is_dir())
    }

    /// The file beside the current one that a text would be.
    pub fn creatable(&self, text: &str, is_quoted: bool) -> Option<PathBuf> {
        let path = Spot::split(text, true).map_or(text, |(path, _)| path).replace('\\', "/");
        let name = path.rsplit('/').next().filter(|name| name.contains(char::is_alphanumeric))?;
        // A scheme or a variable is not to become a folder's name. The colon may be a drive's.
        let is_unexpanded = pattern!(r"^[\w+-]{2,}:|\$[A-Z{(]|\{\{").is_match(&path);
        if is_unexpanded || path.starts_with("//") || !(is_quoted || path.contains(['.', '/'])) {
            return None;
        }
        let ending = if name.contains('.') { "" } else { self.site.ending() };
        resolve(self.search.document.folder(), &format!("{}{ending}", path.trim_start_matches('/')))
    }
}

impl Spellings {
    fn all(&self) -> impl Iterator<Item = &String> {
        self.exact.iter().chain(&self.completed)
    }

    /// An exact name in any of the folders beats an added ending in the first.
    fn within(&self, folders: &[impl AsRef<Path>]) -> Option<PathBuf> {
        let folders = || folders.iter().map(AsRef::as_ref);
        let exact = self.exact.iter().find_map(|path| folders().find_map(|folder| file_in(folder, path)));
        exact.or_else(|| folders().find_map(|folder| self.completed.iter().find_map(|path| file_in(folder, path))))
    }
}

/// A leading `/` is joined too, as a site's root would be.
fn file_in(folder: &Path, path: &str) -> Option<PathBuf> {
    resolve(Some(folder), path.trim_start_matches('/')).filter(|it| it.is_file())
}
