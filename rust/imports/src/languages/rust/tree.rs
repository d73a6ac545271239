//! A crate's modules, as rustc lays them over files.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ferrite_paths::resolve;
use ferrite_workspace::read_text;

use super::cargo::Package;
use super::outline::{Declaration, Outline};
use crate::languages::site::{Site, files_in};

/// How many `use` items one question may go through. They can form a circle.
const MOST_USES: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub struct Module {
    pub file: PathBuf,
    /// The inline modules that lead to it from the top of the file.
    pub within: Vec<String>,
    /// The files that it is in under other `cfg` options.
    pub alternatives: Vec<PathBuf>,
}

impl Module {
    pub fn inline(file: PathBuf, within: Vec<String>) -> Self {
        Self { file, within, alternatives: Vec::new() }
    }
}

impl From<PathBuf> for Module {
    fn from(file: PathBuf) -> Self {
        Self::inline(file, Vec::new())
    }
}

/// How far a path leads through modules.
pub struct Reach {
    pub module: Module,
    /// How many of its last names are no modules.
    pub left: usize,
}

pub struct Tree<'a> {
    site: &'a Site<'a>,
    outlines: RefCell<HashMap<PathBuf, Rc<Outline>>>,
    uses_followed: Cell<usize>,
}

impl<'a> Tree<'a> {
    pub fn new(site: &'a Site<'a>) -> Self {
        let own = (site.file(), Rc::new(Outline::of(site.text)));
        Self { site, outlines: RefCell::new([own].into()), uses_followed: Cell::new(0) }
    }

    pub fn outline(&self, file: &Path) -> Rc<Outline> {
        let read = || Rc::new(Outline::of(&read_text(file).unwrap_or_default()));
        Rc::clone(self.outlines.borrow_mut().entry(file.to_owned()).or_insert_with(read))
    }

    /// The last module that a path names. `None` if it starts outside the project.
    pub fn follow(&self, from: &Module, names: &[String]) -> Option<Reach> {
        let (mut module, mut rest) = match names {
            [first, rest @ ..] if first == "crate" => (self.root(from), rest),
            [first, rest @ ..] if first == "self" => (from.clone(), rest),
            [first, ..] if first == "super" => (from.clone(), names),
            // Before the 2018 edition, a path started at the crate's root.
            [first, name, rest @ ..] if first.is_empty() => {
                (self.other_crate(from, name).or_else(|| self.declared(&self.root(from), name))?, rest)
            }
            [name, rest @ ..] => {
                let local = self.declared(from, name).or_else(|| self.other_crate(from, name));
                let local = local.or_else(|| self.imported(from, name));
                (local.or_else(|| self.declared(&self.root(from), name))?, rest)
            }
            [] => return None,
        };
        while let [name, after @ ..] = rest {
            let inner = if name == "super" {
                Some(self.parent(&module)?)
            } else {
                let known = self.declared(&module, name).or_else(|| self.imported(&module, name));
                // A macro may declare it.
                known.or_else(|| self.file_of(&module, name, None).map(Module::from))
            };
            let Some(inner) = inner else { break };
            module = inner;
            rest = after;
        }
        Some(Reach { module, left: rest.len() })
    }

    /// The files that a module inside another may be in, in order.
    pub fn places(&self, parent: &Module, name: &str, path: Option<&str>) -> Vec<PathBuf> {
        let beside = parent.file.parent().unwrap_or(self.site.folder);
        let mut folder =
            if self.owns_its_folder(&parent.file) { beside.to_owned() } else { parent.file.with_extension("") };
        folder.extend(&parent.within);
        match path {
            Some(path) => Vec::from_iter(resolve(Some(if parent.within.is_empty() { beside } else { &folder }), path)),
            None => vec![folder.join(format!("{name}.rs")), folder.join(name).join("mod.rs")],
        }
    }

    pub fn file_of(&self, parent: &Module, name: &str, path: Option<&str>) -> Option<PathBuf> {
        let is_spelt_so = |file: &PathBuf| {
            let named = if file.ends_with("mod.rs") { file.parent().unwrap_or(file) } else { file };
            path.is_some() || self.site.has_exactly(named)
        };
        self.places(parent, name, path).into_iter().filter(|file| file.is_file()).find(is_spelt_so)
    }

    fn declared(&self, parent: &Module, name: &str) -> Option<Module> {
        let outline = self.outline(&parent.file);
        let is_wanted = |declaration: &&Declaration| declaration.name == name && declaration.within == parent.within;
        let mut modules = outline.modules.iter().filter(is_wanted).filter_map(|declaration| {
            if declaration.is_inline {
                Some(Module::inline(parent.file.clone(), [&parent.within[..], &[name.to_owned()]].concat()))
            } else {
                self.file_of(parent, name, declaration.path.as_deref()).map(Module::from)
            }
        });
        let first = modules.next()?;
        Some(Module { alternatives: modules.map(|other| other.file).collect(), ..first })
    }

    /// A module that a `use` item has brought into another.
    fn imported(&self, module: &Module, name: &str) -> Option<Module> {
        let outline = self.outline(&module.file);
        let paths = outline.uses.iter().filter(|item| item.within == module.within).flat_map(|item| &item.paths);
        let mut binding = paths
            .filter(|path| path.binding.as_deref() == Some(name) && path.names[..1.min(path.names.len())] != [name]);
        binding.find_map(|path| {
            self.uses_followed.set(self.uses_followed.get() + 1);
            let reach = (self.uses_followed.get() <= MOST_USES).then(|| self.follow(module, &path.names))??;
            (reach.left == 0).then_some(reach.module)
        })
    }

    fn other_crate(&self, from: &Module, name: &str) -> Option<Module> {
        Package::around(self.site, &from.file)?.crate_named(self.site, name).map(Module::from)
    }

    fn root(&self, module: &Module) -> Module {
        let mut file = module.file.clone();
        while let Some(parent) = self.parent_file(&file) {
            file = parent;
        }
        // The root may not have been written yet.
        let sources = source_folder(&file).filter(|_| !self.is_root(&file));
        sources.map(|folder| folder.join("lib.rs")).unwrap_or(file).into()
    }

    fn parent(&self, module: &Module) -> Option<Module> {
        match module.within.split_last() {
            Some((_, outer)) => Some(Module::inline(module.file.clone(), outer.to_vec())),
            None => self.parent_file(&module.file).map(Module::from),
        }
    }

    fn is_root(&self, file: &Path) -> bool {
        let package = Package::around(self.site, file);
        // Outside Cargo, a file that no other can declare is given to rustc by itself.
        let is_alone =
            || package.is_none() && source_folder(file).is_none() && self.nearest_parent(file, None).is_none();
        file.ends_with("lib.rs")
            || file.ends_with("main.rs")
            || package.as_ref().is_some_and(|package| package.is_root(file))
            || is_alone()
    }

    fn owns_its_folder(&self, file: &Path) -> bool {
        file.ends_with("mod.rs") || self.is_root(file)
    }

    /// It is always a root or higher up, so going on from it ends.
    fn parent_file(&self, file: &Path) -> Option<PathBuf> {
        if self.is_root(file) && !file.ends_with("mod.rs") {
            return None;
        }
        self.nearest_parent(file, Package::around(self.site, file).as_ref())
    }

    fn nearest_parent(&self, file: &Path, package: Option<&Package>) -> Option<PathBuf> {
        let mut named = if file.ends_with("mod.rs") { file.parent()?.to_owned() } else { file.with_extension("") };
        // A folder with no file of its own belongs to an inline module further up.
        while let Some(folder) = named.parent().map(Path::to_owned) {
            let mut owners = vec![folder.join("mod.rs"), folder.with_added_extension("rs")];
            owners.extend(["lib.rs", "main.rs"].map(|name| folder.join(name)));
            if let Some(package) = package {
                owners.extend(package.named_roots().into_iter().filter(|root| root.parent() == Some(&folder)));
                if package.is_target_folder(&folder) {
                    owners.extend(files_in(&folder, |name| name.ends_with(".rs")));
                }
            }
            owners.retain(|owner| owner != file && owner.is_file());
            let name = named.file_name()?.to_string_lossy();
            let declares = |owner: &&PathBuf| self.outline(owner).modules.iter().any(|module| module.name == name);
            if let Some(owner) = owners.iter().find(declares).or(owners.first()) {
                return Some(owner.clone());
            }
            if folder.join("Cargo.toml").is_file() || self.site.roots.contains(&&*folder) {
                break;
            }
            named = folder;
        }
        None
    }
}

/// The `src` that a file is in, or a little below.
fn source_folder(file: &Path) -> Option<&Path> {
    file.ancestors().take(4).find(|folder| folder.ends_with("src"))
}
