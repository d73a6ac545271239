//! Python 3: a relative import starts at the file's package, and an absolute one on `sys.path`.

mod environment;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use ferrite_paths::{resolve, unique};
use ferrite_text::pattern;

use super::{Import, Language, Otherwise, Site, with_each};

pub const PYTHON: Language =
    Language { endings: ".py .pyi .pyw .pyx .pxd", aliases: "python cython", import_at, files_for };

/// Stubs stand in for modules that are compiled.
const ENDINGS: &str = ".py .pyi .pyx .pxd";
const MANIFESTS: [&str; 4] = ["pyproject.toml", "setup.py", "setup.cfg", "manage.py"];
/// No file can take the place of these.
const BUILT_IN: &str = "atexit builtins errno faulthandler gc itertools marshal nt posix pwd sys time winreg";

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let statement = pattern!(
        r"(?m)(?:^|[;:>#])[ \t]*(?:from[ \t]+(?<from>[\w.]+)[ \t]+)?c?import\b[ \t]*(?<names>\((?:[^)#]|#.*)*\)?|(?:[\w.,* \t]|\\\n)+)"
    );
    let found = site.statement(statement, at)?;
    let names = found.name("names")?;
    let item = site.item(names, pattern!(r"([\w.]+|\*)(?:[ \t]+as[ \t]+\w+)?(?:[ \t,]*#.*)?"), at)?;
    let Some(from) = found.name("from") else { return Some(import(site, &item[1], None)) };
    let on_name = || import(site, from.as_str(), Some(&item[1]));
    if at >= names.start() {
        return Some(on_name());
    }
    // A package without `__init__.py` has no file of its own.
    Some(Some(import(site, from.as_str(), None)).filter(|import| import.place.is_some()).unwrap_or_else(on_name))
}

fn files_for(site: &Site, text: &str) -> Vec<PathBuf> {
    let Some(found) = pattern!(r"^\.*(?:\w+\.)*(\w+)$").captures(text) else { return Vec::new() };
    // `notes.txt` is not the module `notes`.
    let is_last_name = |name: &OsStr| Path::new(name).file_stem().is_some_and(|stem| stem == &found[1]);
    let mut files = import(site, text, None).into_files();
    files.retain(|file| file.iter().rev().take(2).any(is_last_name));
    files
}

/// `member` is what `from` takes out of the module. It may be a module itself.
fn import(site: &Site, module: &str, member: Option<&str>) -> Import {
    let dotted = module.trim_start_matches('.');
    let names: Vec<_> = dotted.split('.').filter(|name| !name.is_empty()).collect();
    let path = names.join("/");
    if let Some(levels_up) = (module.len() - dotted.len()).checked_sub(1) {
        let package = site.folder.ancestors().nth(levels_up).unwrap_or(site.folder);
        let missing = if names.is_empty() { member.unwrap_or("__init__") } else { &path };
        site.note_tried(package);
        return Import::new(module, descend(site, Module::in_folder(site, package), &names, member))
            .or_create(resolve(Some(package), &format!("{missing}.py")));
    }
    let Some((top, rest)) = names.split_first() else { return Import::new(module, None) };
    if BUILT_IN.split(' ').any(|name| name == *top) {
        return Import::foreign(module, "is built into Python, and has no source file");
    }
    let folders = search_path(site);
    folders.iter().for_each(|folder| site.note_tried(folder));
    let start = Module::find(site, &folders, top);
    if start.is_compiled && start.file.is_none() {
        return Import::foreign(module, "is compiled, and has no source file");
    }
    let is_own = |folder: &&PathBuf| site.above().iter().any(|above| folder.starts_with(above));
    let home = start.folders.first().and_then(|package| package.parent()).map(Path::to_owned);
    let creatable =
        home.iter().chain(&folders).next().filter(is_own).and_then(|home| resolve(Some(home), &format!("{path}.py")));
    let namesakes = with_each(&path, "/__init__.py .py");
    let import = if start.file.is_some() {
        Import::new(module, descend(site, start, rest, member))
    } else if let Some(found) = descend(site, start, rest, member) {
        Import::new(module, [found])
    } else {
        let elsewhere = Module::find(site, &other_distributions(site, top), top);
        Import::new(module, descend(site, elsewhere, rest, member)).guessed()
    };
    import.or(Otherwise::Offer(namesakes)).or_create(creatable)
}

/// The source folders of the repository's other distributions that have a package. They may be meant to be installed.
fn other_distributions(site: &Site, package: &str) -> Vec<PathBuf> {
    let is_distribution = |folder: &Path| MANIFESTS.iter().any(|name| folder.join(name).is_file());
    let is_source_folder = |folder: &&Path| {
        is_distribution(folder) || (folder.ends_with("src") && folder.parent().is_some_and(is_distribution))
    };
    let files = site.anywhere(&format!("{package}/__init__.py"));
    files.iter().filter_map(|file| file.ancestors().nth(2)).filter(is_source_folder).map(Path::to_owned).collect()
}

fn descend(site: &Site, mut module: Module, names: &[&str], member: Option<&str>) -> Option<PathBuf> {
    for name in names {
        if module.folders.is_empty() {
            // A plain module may put others under its name, as `os` does with `os.path`.
            return module.file;
        }
        module = Module::find(site, &module.folders, name);
    }
    member.and_then(|member| Module::find(site, &module.folders, member).file).or(module.file)
}

#[derive(Default)]
struct Module {
    file: Option<PathBuf>,
    /// Where its own modules are. A namespace package may have several.
    folders: Vec<PathBuf>,
    is_compiled: bool,
}

impl Module {
    fn in_folder(site: &Site, folder: &Path) -> Self {
        Self { file: source(site, folder, "__init__"), folders: vec![folder.to_owned()], is_compiled: false }
    }

    /// As Python's path finder: in each folder a package, then a module; bare folders only if there is neither.
    fn find(site: &Site, folders: &[PathBuf], name: &str) -> Self {
        let mut namespace = Self::default();
        for folder in folders {
            let inner = folder.join(name);
            if inner.is_dir() && site.has_exactly(&inner) {
                let package = Self::in_folder(site, &inner);
                if package.file.is_some() {
                    return package;
                }
                namespace.folders.push(inner);
            }
            let (file, is_compiled) = (source(site, folder, name), environment::has_extension(folder, name));
            if file.is_some() || is_compiled {
                return Self { file, folders: Vec::new(), is_compiled };
            }
        }
        namespace
    }
}

fn source(site: &Site, folder: &Path, stem: &str) -> Option<PathBuf> {
    let mut paths = with_each(stem, ENDINGS).into_iter().map(|name| folder.join(name));
    paths.find(|path| path.is_file() && site.has_exactly(path))
}

/// What `sys.path` is likely to be when the file runs.
fn search_path(site: &Site) -> Vec<PathBuf> {
    let is_package = |folder: &Path| source(site, folder, "__init__").is_some();
    let above = site.above();
    // A script's own folder, or the one that holds the file's top package. A folder inside a package is neither,
    // with or without `__init__.py`.
    let outermost = above.iter().rev().find(|folder| is_package(folder)).unwrap_or(&site.folder);
    let home = outermost.ancestors().find(|folder| !is_package(folder));
    let is_project =
        |folder: &&&Path| site.roots.contains(folder) || MANIFESTS.iter().any(|name| folder.join(name).is_file());
    let projects = above.iter().filter(is_project).chain(&site.roots);

    let mut folders = Vec::from_iter(home.map(Path::to_owned));
    folders.extend(site.configured().into_iter().chain(site.listed_in("PYTHONPATH")));
    for project in projects {
        folders.extend([project.to_path_buf(), project.join("src")].into_iter().filter(|folder| !is_package(folder)));
    }
    folders.extend(environment::folders(site));
    // Test runners and scripts put these on the path too, but they must not hide the library.
    let is_likely = |folder: &&&Path| is_project(folder) || (!is_package(folder) && **folder != site.folder);
    folders.extend(above.iter().filter(is_likely).map(|folder| folder.to_path_buf()));
    folders
        .extend(site.above_with("src lib").into_iter().filter(|folder| !is_package(folder) && folder != site.folder));
    unique(folders.into_iter().filter(|folder| folder.is_absolute() && folder.is_dir()))
}
