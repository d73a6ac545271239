//! What `Cargo.toml` says about crate roots and about the crates beside them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use ferrite_paths::resolve;
use ferrite_workspace::read_text;
use serde::Deserialize;

use crate::languages::Site;

/// Each `.rs` file directly in one of these is a crate.
const TARGET_FOLDERS: [&str; 4] = ["src/bin", "tests", "examples", "benches"];

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
struct Manifest {
    package: Target,
    lib: Target,
    bin: Vec<Target>,
    test: Vec<Target>,
    example: Vec<Target>,
    bench: Vec<Target>,
    dependencies: HashMap<String, toml::Value>,
    dev_dependencies: HashMap<String, toml::Value>,
    build_dependencies: HashMap<String, toml::Value>,
    /// These two hold tables of dependencies, as the top level does.
    target: HashMap<String, Manifest>,
    workspace: Option<Box<Manifest>>,
}

#[derive(Default, Deserialize)]
struct Target {
    name: Option<String>,
    path: Option<String>,
}

impl Manifest {
    fn dependency(&self, name: &str) -> Option<&toml::Value> {
        let mut all = self.dependencies.iter().chain(&self.dev_dependencies).chain(&self.build_dependencies);
        let found = all.find(|(key, _)| key.replace('-', "_") == name).map(|(_, value)| value);
        found.or_else(|| self.target.values().find_map(|target| target.dependency(name)))
    }
}

pub struct Package {
    folder: PathBuf,
    manifest: Manifest,
}

impl Package {
    /// The nearest at or above a path.
    pub fn around(site: &Site, path: &Path) -> Option<Self> {
        Self::read(site, path.ancestors().find(|folder| folder.join("Cargo.toml").is_file())?)
    }

    fn read(site: &Site, folder: &Path) -> Option<Self> {
        let file = folder.join("Cargo.toml");
        let manifest = toml::from_str(&read_text(&file)?).inspect_err(|error| site.report(&file, error.message()));
        Some(Self { folder: folder.to_owned(), manifest: manifest.unwrap_or_default() })
    }

    /// The crate roots that the manifest names.
    pub fn named_roots(&self) -> Vec<PathBuf> {
        let Manifest { lib, bin, test, example, bench, .. } = &self.manifest;
        let targets = [bin, test, example, bench].into_iter().flatten().chain([lib]);
        targets.filter_map(|target| resolve(Some(&self.folder), target.path.as_ref()?)).collect()
    }

    pub fn is_target_folder(&self, folder: &Path) -> bool {
        TARGET_FOLDERS.iter().any(|name| folder == self.folder.join(name))
    }

    pub fn is_root(&self, file: &Path) -> bool {
        file == self.folder.join("build.rs")
            || file.parent().is_some_and(|folder| self.is_target_folder(folder))
            || self.named_roots().iter().any(|root| root == file)
    }

    fn library(&self) -> Option<PathBuf> {
        resolve(Some(&self.folder), self.manifest.lib.path.as_deref().unwrap_or("src/lib.rs"))
            .filter(|file| file.is_file())
    }

    /// The root of this package's own library, or of a dependency that has a `path`.
    pub fn crate_named(&self, site: &Site, name: &str) -> Option<PathBuf> {
        let Some(dependency) = self.manifest.dependency(name) else {
            let own = self.manifest.lib.name.as_ref().or(self.manifest.package.name.as_ref())?;
            return self.library().filter(|_| own.replace('-', "_") == name);
        };
        let place = |folder: &Path, dependency: &toml::Value| resolve(Some(folder), dependency.get("path")?.as_str()?);
        let folder = if dependency.get("workspace").is_some() {
            let mut packages = self.folder.ancestors().filter_map(|folder| Self::read(site, folder));
            let root = packages.find(|package| package.manifest.workspace.is_some())?;
            place(&root.folder, root.manifest.workspace?.dependency(name)?)
        } else {
            place(&self.folder, dependency)
        };
        Self::read(site, &folder?)?.library()
    }
}
