//! Where dot paths start: the mappings of the project file, of each `Application.cfc`, and of packages and modules.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrite_workspace::{join, lock, read_text};
use serde_json::Value;

use crate::Session;
use crate::file_names::segments;
use crate::path_values::Values;
use crate::session::Mapping;
use crate::syntax::{Tokens, links};

/// How many files one `Application.cfc` may include.
const MOST_INCLUDES: usize = 30;

impl Mapping {
    fn new(name: &str, folder: PathBuf) -> Self {
        Self { names: segments(name).into_iter().map(String::from).collect(), folder }
    }
}

impl Session<'_> {
    /// The project's, then those of the applications that hold the current file.
    pub(crate) fn near_mappings(&self) -> &[Mapping] {
        self.mappings.get_or_init(|| {
            let own = self
                .with_paths(&self.settings.mappings)
                .filter_map(|(folder, it)| Some(Mapping::new(it["mapping"].as_str()?, folder)));
            own.chain(self.applications().iter().flat_map(|path| self.mappings_of(path).to_vec())).collect()
        })
    }

    /// Those of every application, package and module in the project. They count only where they agree.
    pub(crate) fn far_mappings(&self) -> &[Mapping] {
        self.shared.far_mappings.get_or_init(|| {
            let mut all: Vec<_> = self.request.folders.iter().flat_map(|it| of_package(&it.root)).collect();
            for file in self.files() {
                if file.name().eq_ignore_ascii_case("Application.cfc") {
                    all.extend(self.mappings_of(&file.path()).iter().cloned());
                } else if file.name().eq_ignore_ascii_case("ModuleConfig.cfc") {
                    all.extend(of_module(file.folder(), &self.text_of(&file.path())));
                }
            }
            all
        })
    }

    /// Those above the current file, nearest first, and those at the top of the window's folders.
    pub(crate) fn applications(&self) -> Vec<PathBuf> {
        let roots = || self.request.folders.iter().map(|it| &*it.root);
        let above =
            self.folder().ancestors().filter(|folder| roots().any(|root| folder.starts_with(root) && *folder != root));
        let names = ["Application.cfc", "application.cfc"];
        above
            .chain(roots())
            .filter_map(|folder| names.iter().map(|it| folder.join(it)).find(|it| it.is_file()))
            .collect()
    }

    /// That of the nearest `server.json` or `box.json`, or else the window's folder.
    pub(crate) fn web_root(&self, file: &Path) -> PathBuf {
        let open = self.request.folders.iter().map(|it| &*it.root).find(|it| file.starts_with(it));
        let top = open.or(file.parent()).unwrap_or(file);
        let of = |folder: &Path| match json(&folder.join("server.json")) {
            Some(server) => Some(join(folder, server["web"]["webroot"].as_str().unwrap_or_default())),
            None => folder.join("box.json").is_file().then(|| folder.to_owned()),
        };
        file.ancestors().skip(1).take_while(|it| it.starts_with(top)).find_map(of).unwrap_or_else(|| top.to_owned())
    }

    fn mappings_of(&self, application: &Path) -> Arc<[Mapping]> {
        if let Some(known) = lock(&self.shared.mappings).get(application) {
            return known.clone();
        }
        let mut values = Values::new(application, self.web_root(application));
        self.follow(application, &mut values, &mut Vec::new());
        let folder = |written: &str| {
            let absolute = Some(Path::new(written)).filter(|it| it.is_absolute() && it.is_dir());
            absolute.map_or_else(|| values.expanded(written), |it| join(&values.web_root, it))
        };
        let all = values.mappings.iter().map(|(name, written)| Mapping::new(name, folder(written)));
        let all: Arc<[_]> = all.filter(|it| it.folder.is_dir()).collect();
        lock(&self.shared.mappings).insert(application.to_owned(), all.clone());
        all
    }

    /// Reads a file's assignments and includes in order, whatever conditions they stand under.
    fn follow(&self, path: &Path, values: &mut Values, seen: &mut Vec<PathBuf>) {
        if seen.len() > MOST_INCLUDES || seen.iter().any(|it| it == path) {
            return;
        }
        seen.push(path.to_owned());
        let text = self.text_of(path);
        let tokens = Tokens::of_file(&path.to_string_lossy(), &text);
        let outline = crate::Outline::of(&tokens);
        path.clone_into(&mut values.current);
        for at in (0..tokens.all.len()).filter(|&it| outline.function_at(tokens[it].at).is_none()) {
            if let Some(written) = links::included(&tokens, at).filter(|it| !it.contains('#')) {
                let is_rooted = written.starts_with('/');
                let target =
                    if is_rooted { values.expanded(&written) } else { join(&path.with_file_name(""), &written) };
                self.follow(&target, values, seen);
                path.clone_into(&mut values.current);
            } else if tokens[at].is_word() && !tokens.before(at).is_any(&[".", "(", ","]) {
                values.assign(&tokens, at);
            }
        }
    }
}

fn json(path: &Path) -> Option<Value> {
    serde_json::from_str(&read_text(path)?).ok()
}

/// A package is installed under its slug, and so are those that it depends on.
fn of_package(folder: &Path) -> Vec<Mapping> {
    let package = json(&folder.join("box.json")).unwrap_or_default();
    let own = ["slug", "packageDirectory"].into_iter().filter_map(|key| Some((package[key].as_str()?, "")));
    let installed = package["installPaths"].as_object().into_iter().flatten();
    let all = own.chain(installed.filter_map(|(name, path)| Some((name.as_str(), path.as_str()?))));
    all.filter(|(name, _)| !name.is_empty()).map(|(name, path)| Mapping::new(name, join(folder, path))).collect()
}

/// ColdBox maps a module by its `this.cfmapping`, or else by its folder's name.
fn of_module(folder: &Path, text: &str) -> Vec<Mapping> {
    let tokens = Tokens::of_file("ModuleConfig.cfc", text);
    let is_setting = |&it: &usize| tokens[it].is("cfmapping") && tokens[it + 1].is("=");
    let written = (0..tokens.all.len()).find(is_setting).and_then(|it| tokens[it + 2].string());
    let name = written.or_else(|| folder.file_name()?.to_str()).filter(|it| !it.is_empty());
    name.map(|it| Mapping::new(it, folder.to_owned())).into_iter().chain(of_package(folder)).collect()
}
