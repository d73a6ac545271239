//! Where an import of a package leads while that package is being written: before an install, and before a build.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

use ferrite_workspace::{join, lock, read_text};
use serde::Deserialize;

use crate::bundler::{self, Alias};
use crate::manifest::Manifest;

const WORKSPACE_FILES: [&str; 4] = ["pnpm-workspace.yaml", "lerna.json", "rush.json", "nx.json"];
const BUILT_ENDINGS: [&str; 7] = [".d.ts", ".d.mts", ".d.cts", ".js", ".mjs", ".cjs", ".jsx"];
const SOURCE_FOLDERS: [&str; 4] = ["src", "src/lib", "source", "lib"];

/// It remembers what it has read, so make a new one when files may have changed.
#[derive(Default)]
pub struct Packages(Mutex<HashMap<PathBuf, Option<Arc<Package>>>>);

/// A folder with a `package.json` or a bundler's configuration.
pub struct Package {
    /// Where it is.
    pub folder: PathBuf,
    manifest: Manifest,
    aliases: Vec<Alias>,
    builds: Vec<Build>,
    is_workspace: bool,
    outer: Option<Arc<Package>>,
}

/// Where a `tsconfig.json` compiles from and to.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Build {
    root_dir: Option<PathBuf>,
    out_dir: Option<PathBuf>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Configuration {
    compiler_options: Build,
}

/// The name of the package that an import is of, and the rest.
pub(crate) fn split(import: &str) -> (&str, &str) {
    let slash = import.match_indices('/').nth(usize::from(import.starts_with('@')));
    import.split_at(slash.map_or(import.len(), |(at, _)| at))
}

impl Packages {
    /// The nearest one at or above a folder.
    pub fn around(&self, folder: &Path) -> Option<Arc<Package>> {
        if let Some(known) = lock(&self.0).get(folder) {
            return known.clone();
        }
        let outer = folder.parent().and_then(|parent| self.around(parent));
        let is_own = ["package.json", "vite.config.ts", "vite.config.js"].iter().any(|it| folder.join(it).is_file());
        let found = if is_own { Some(Arc::new(Package::read(folder, outer))) } else { outer };
        lock(&self.0).insert(folder.to_owned(), found.clone());
        found
    }

    /// The paths that an import in a folder may mean, the likeliest first. They may lack their endings, or not exist.
    ///
    /// `named` gives the folders of the project's packages that have a name.
    pub fn paths(&self, folder: &Path, import: &str, named: &dyn Fn(&str) -> Vec<PathBuf>) -> Vec<PathBuf> {
        let own = self.around(folder);
        let aliases = own.iter().flat_map(|own| own.outwards()).flat_map(|package| &package.aliases);
        let mut paths: Vec<_> = aliases.filter_map(|alias| alias.apply(import)).collect();
        let Some(own) = own.filter(|_| import.starts_with('#')) else {
            paths.extend(self.in_package(folder, import, named));
            return paths;
        };
        let (inside, others): (Vec<_>, Vec<_>) =
            own.manifest.imported(import).into_iter().partition(|target| crate::is_relative(target));
        paths.extend(own.sources_of(&inside));
        paths.extend(others.iter().flat_map(|other| self.in_package(folder, other, named)));
        paths
    }

    fn in_package(&self, folder: &Path, import: &str, named: &dyn Fn(&str) -> Vec<PathBuf>) -> Vec<PathBuf> {
        let (name, rest) = split(import);
        let package = self.folder_of(folder, name, named).and_then(|folder| self.around(&folder));
        package.map(|package| package.entry_points(rest)).unwrap_or_default()
    }

    fn folder_of(&self, importer: &Path, name: &str, named: &dyn Fn(&str) -> Vec<PathBuf>) -> Option<PathBuf> {
        let own = self.around(importer);
        let around = || own.iter().flat_map(|own| own.outwards());
        if let Some(own) = own.as_ref().filter(|own| own.manifest.name() == Some(name) && own.manifest.has_exports()) {
            return Some(own.folder.clone());
        }
        let asked = around().find_map(|package| Some((package, package.manifest.dependency(name)?)));
        if let Some((package, version)) = asked
            && let Some(path) = ["file:", "link:", "portal:"].iter().find_map(|it| version.strip_prefix(it))
        {
            return Some(join(&package.folder, path));
        }
        let is_asked_here = asked.is_some_and(|(_, version)| version.starts_with("workspace:"));
        let shared = |folder: &PathBuf| folder.iter().zip(importer).take_while(|(a, b)| a == b).count();
        let in_project = || named(name).into_iter().rev().max_by_key(shared);
        let start = own.as_ref().map_or(importer, |own| &own.folder);
        let installed = || {
            let folder = start.ancestors().map(|it| it.join("node_modules").join(name)).find(|it| it.is_dir())?;
            Some(if folder.is_symlink() { dunce::canonicalize(&folder).unwrap_or(folder) } else { folder })
        };
        let is_member = || around().any(|package| package.is_workspace || package.manifest.name() == Some(name));
        is_asked_here.then(in_project).flatten().or_else(installed).or_else(|| is_member().then(in_project)?)
    }
}

impl Package {
    fn read(folder: &Path, outer: Option<Arc<Self>>) -> Self {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let mut names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        names.sort();
        let text = |name: &str| read_text(&folder.join(name)).unwrap_or_default();
        let manifest = Manifest::parse(&text("package.json")).unwrap_or_default();
        let bundlers = names.iter().filter(|name| bundler::is_configuration(name));
        let mut aliases: Vec<_> = bundlers.flat_map(|name| bundler::aliases(folder, &text(name))).collect();
        aliases.extend(names.iter().flat_map(|name| bundler::aliases(folder, implied_aliases(name))));
        let build = |name: &String| {
            let mut json = text(name);
            json_strip_comments::strip(&mut json).ok()?;
            serde_json::from_str::<Configuration>(&json).ok().map(|it| it.compiler_options)
        };
        let builds = names.iter().filter(|it| it.starts_with("tsconfig")).filter_map(build).collect();
        let is_workspace = manifest.has_workspaces() || names.iter().any(|it| WORKSPACE_FILES.contains(&it.as_str()));
        Self { folder: folder.to_owned(), manifest, aliases, builds, is_workspace, outer }
    }

    /// Whether it, or one around it, asks for the package that an import is of.
    pub fn depends_on(&self, import: &str) -> bool {
        self.outwards().any(|package| package.manifest.dependency(split(import).0).is_some())
    }

    /// The imports that stand for one file each.
    pub fn fixed_names(&self) -> Vec<String> {
        let aliases = self.outwards().flat_map(|package| &package.aliases).map(|alias| alias.pattern.clone());
        aliases.filter(|name| !name.contains('*')).chain(self.manifest.fixed_names()).collect()
    }

    /// As [`Packages::paths`], for what follows its name in an import.
    pub fn entry_points(&self, rest: &str) -> Vec<PathBuf> {
        self.sources_of(&self.manifest.exported(rest))
    }

    fn root_dir(&self, build: &Build) -> PathBuf {
        join(&self.folder, build.root_dir.as_deref().unwrap_or(Path::new("src")))
    }

    fn outwards(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |package| package.outer.as_deref())
    }

    /// For each path, what `outDir` says it is compiled from, then itself. Last come namesakes in the usual folders.
    fn sources_of(&self, written: &[String]) -> Vec<PathBuf> {
        let (mut paths, mut guesses) = (Vec::new(), Vec::new());
        for path in written {
            let stem = BUILT_ENDINGS.iter().find_map(|ending| path.strip_suffix(ending)).unwrap_or(path);
            let built = join(&self.folder, stem);
            paths.extend(self.builds.iter().filter_map(|build| {
                let below = built.strip_prefix(join(&self.folder, build.out_dir.as_ref()?)).ok()?;
                Some(self.root_dir(build).join(below))
            }));
            paths.push(join(&self.folder, path));
            let parts: Vec<_> = Path::new(stem).components().filter(|it| matches!(it, Component::Normal(_))).collect();
            for skipped in 0..parts.len() {
                let below: PathBuf = parts[skipped..].iter().collect();
                guesses.extend(SOURCE_FOLDERS.iter().map(|folder| self.folder.join(folder).join(&below)));
            }
        }
        paths.extend(guesses);
        paths
    }
}

/// Frameworks write these into a `tsconfig.json` that does not exist until they have run.
fn implied_aliases(name: &str) -> &'static str {
    match name.split_once(".config.") {
        Some(("svelte", _)) => "alias: { $lib: 'src/lib' }",
        Some(("nuxt", _)) => "alias: { '~': 'app', '@': 'app', '~': '.', '@': '.', '~~': '.', '@@': '.' }",
        Some(("vue", _)) => "alias: { '@': 'src' }",
        _ => "",
    }
}
