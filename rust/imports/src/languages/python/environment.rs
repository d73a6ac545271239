//! Python's library and the installed packages, found from the layout of files. No interpreter is run.

use std::path::{Path, PathBuf};

use ferrite_paths::resolve;
use ferrite_workspace::{Platform, read_text};

use crate::languages::site::{Site, files_in, matching};

const MARKS: [&str; 2] = ["pyvenv.cfg", "conda-meta"];
/// In a folder above the file, the likeliest first.
const USUAL_NAMES: [&str; 4] = [".venv", "venv", "env", "*"];
const APPLE_PYTHON: &str = "/Library/Developer/CommandLineTools/Library/Frameworks/Python3.framework/Versions/Current";

/// An installation of Python.
struct Installation {
    prefix: PathBuf,
    /// The folder of `os.py`.
    library: PathBuf,
}

/// The end of `sys.path`.
pub fn folders(site: &Site) -> Vec<PathBuf> {
    let prefix = environment(site);
    let configuration = prefix.as_ref().and_then(|prefix| read_text(&prefix.join("pyvenv.cfg"))).unwrap_or_default();
    let value = |key: &str| {
        let mut pairs = configuration.lines().filter_map(|line| line.split_once('='));
        pairs.find(|(name, _)| name.trim() == key).map(|(_, value)| value.trim())
    };
    let version = value("version").or(value("version_info")).map(minor_version);
    let made_from = || {
        let home = Path::new(value("home")?);
        let linked = || of_program(site, &prefix.as_ref()?.join("bin/python"));
        home.ancestors().take(2).find_map(|prefix| installed_at(prefix, version.as_deref())).or_else(linked)
    };
    let base = made_from().or_else(|| installed_at(prefix.as_ref()?, None)).or_else(|| on_path(site));

    let mut folders = Vec::new();
    if let Some(base) = &base {
        folders.extend([base.library.clone(), base.library.join("lib-dynload"), base.prefix.join("DLLs")]);
    }
    let mut packages = Vec::new();
    for pattern in ["lib*/*3*/site-packages", "Lib/site-packages"] {
        packages.extend(prefix.iter().flat_map(|prefix| matching(prefix, pattern)));
    }
    if configuration.is_empty() || value("include-system-site-packages").is_some_and(|value| value == "true") {
        packages.extend(base.iter().flat_map(|base| shared_packages(site, base)));
    }
    for folder in packages {
        let added = added_by_path_files(&folder);
        folders.push(folder);
        folders.extend(added);
    }
    folders
}

/// Whether a folder of the installation holds a module as a shared library.
pub fn has_extension(folder: &Path, module: &str) -> bool {
    let is_module =
        |name: &str| name.split('.').next() == Some(module) && (name.ends_with(".so") || name.ends_with(".pyd"));
    let may_have = ["lib-dynload", "DLLs", "site-packages", "dist-packages"].iter().any(|name| folder.ends_with(name));
    may_have && !files_in(folder, is_module).is_empty()
}

/// The prefix of the project's virtual environment, or of the installation that the user has named.
fn environment(site: &Site) -> Option<PathBuf> {
    let is_environment = |folder: &PathBuf| MARKS.iter().any(|mark| folder.join(mark).exists());
    let named = site.system.expand(&site.settings.python_environment);
    if !named.is_empty() {
        let found = site.roots.iter().chain([&site.folder]).flat_map(|start| matching(start, &named)).next();
        // It may name the interpreter.
        let prefixes = found.iter().flat_map(|path| path.ancestors().take(3)).map(Path::to_owned);
        match prefixes.into_iter().find(|folder| is_environment(folder) || installed_at(folder, None).is_some()) {
            Some(prefix) => return Some(prefix),
            None => {
                site.report(Path::new(&named), "\"python_environment\" should name a virtual environment or a Python")
            }
        }
    }
    let above = site.above();
    let around = site.folder.ancestors().map(Path::to_owned);
    let in_project = above.iter().flat_map(|folder| USUAL_NAMES.iter().flat_map(|name| matching(folder, name)));
    let active = ["VIRTUAL_ENV", "CONDA_PREFIX"].into_iter().flat_map(|variable| site.listed_in(variable));
    let first_on_path = programs_on_path(site).next().and_then(|program| Some(program.parent()?.parent()?.to_owned()));
    let kept_apart = above.iter().flat_map(|folder| kept_apart(site, folder));
    let of_own_library = || {
        let library = site.folder.ancestors().filter(|folder| folder.join("os.py").is_file()).last()?;
        library.ancestors().skip(1).take(2).find(|prefix| installed_at(prefix, None).is_some()).map(Path::to_owned)
    };
    let found = around.chain(in_project).chain(kept_apart).find(is_environment).or_else(of_own_library);
    found.or_else(|| active.chain(first_on_path).find(is_environment))
}

/// The environments that Poetry, Pipenv and virtualenvwrapper name after a project's folder.
fn kept_apart(site: &Site, project: &Path) -> Vec<PathBuf> {
    let name = project.file_name().unwrap_or_default().to_string_lossy();
    let mut patterns = Vec::new();
    if project.join("poetry.lock").is_file() {
        let cache = match site.system.platform {
            Platform::Linux => "~/.cache/pypoetry",
            Platform::MacOs => "~/Library/Caches/pypoetry",
            Platform::Windows => "%LOCALAPPDATA%/pypoetry/Cache",
        };
        patterns.push(format!("{cache}/virtualenvs/{}-????????-py3*", name.to_lowercase().replace('_', "-")));
    }
    if project.join("Pipfile").is_file() {
        patterns
            .extend(["~/.local/share/virtualenvs", "~/.virtualenvs"].map(|store| format!("{store}/{name}-????????*")));
    }
    if site.roots.contains(&project) {
        patterns.push(format!("~/.virtualenvs/{name}"));
    }
    patterns.iter().flat_map(|pattern| matching(project, &site.system.expand(pattern))).collect()
}

fn programs_on_path(site: &Site) -> impl Iterator<Item = PathBuf> + use<> {
    let names = ["python3", "python", "python.exe"];
    let programs = site.listed_in("PATH").into_iter().flat_map(move |folder| names.map(|name| folder.join(name)));
    programs.filter(|program| program.is_file())
}

fn on_path(site: &Site) -> Option<Installation> {
    let usual: &[&str] = match site.system.platform {
        Platform::Linux => &["/usr"],
        Platform::MacOs => &["/opt/homebrew/Frameworks/Python.framework/Versions/3*", APPLE_PYTHON],
        Platform::Windows => &["%LOCALAPPDATA%/Programs/Python/Python3*", "%ProgramFiles%/Python3*"],
    };
    let mut prefixes = usual.iter().flat_map(|pattern| matching(site.folder, &site.system.expand(pattern)));
    let found = programs_on_path(site).find_map(|program| of_program(site, &program));
    found.or_else(|| prefixes.find_map(|prefix| installed_at(&prefix, None)))
}

fn of_program(site: &Site, program: &Path) -> Option<Installation> {
    let program = dunce::canonicalize(program).ok()?;
    let folder = program.parent()?;
    if folder.ends_with("shims") {
        return of_pyenv(site, folder.parent()?);
    }
    let version = program.file_name()?.to_str()?.strip_prefix("python").filter(|version| version.starts_with("3."));
    folder.ancestors().take(2).find_map(|prefix| installed_at(prefix, version))
}

fn of_pyenv(site: &Site, root: &Path) -> Option<Installation> {
    let local = || read_text(&site.holding(".python-version").next()?.join(".python-version"));
    let chosen = site.system.variables.get("PYENV_VERSION").cloned().or_else(local);
    let chosen = chosen.or_else(|| read_text(&root.join("version")))?;
    let version = chosen.split([':', ' ', '\r', '\n']).next()?;
    let patterns = [format!("versions/{version}"), format!("versions/{version}.*")];
    patterns.iter().flat_map(|pattern| matching(root, pattern)).find_map(|prefix| installed_at(&prefix, None))
}

/// Without a version, the newest.
fn installed_at(prefix: &Path, version: Option<&str>) -> Option<Installation> {
    let patterns = [format!("lib*/python{}*/os.py", version.unwrap_or("3")), "Lib/os.py".to_owned()];
    let landmark = patterns.iter().flat_map(|pattern| matching(prefix, pattern)).next()?;
    Some(Installation { prefix: prefix.to_owned(), library: landmark.parent()?.to_owned() })
}

/// The user's packages, then the installation's, in Debian's places too.
fn shared_packages(site: &Site, base: &Installation) -> Vec<PathBuf> {
    let python = base.library.file_name().unwrap_or_default().to_string_lossy();
    let users = match site.system.platform {
        Platform::Linux => format!("~/.local/lib/{python}/site-packages"),
        Platform::MacOs => format!("~/Library/Python/{}/lib/python/site-packages", python.trim_start_matches("python")),
        Platform::Windows => {
            format!("%APPDATA%/Python/{}/site-packages", base.prefix.file_name().unwrap_or_default().display())
        }
    };
    let others =
        [site.system.expand(&users), format!("local/lib/{python}/*-packages"), "lib/python3/dist-packages".into()];
    let others = others.iter().flat_map(|pattern| matching(&base.prefix, pattern));
    others.chain([base.library.join("site-packages")]).collect()
}

/// The folders that `.pth` files name, as editable installs do. Their lines of code are passed over.
fn added_by_path_files(packages: &Path) -> Vec<PathBuf> {
    let texts: Vec<_> =
        files_in(packages, |name| name.ends_with(".pth")).iter().filter_map(|file| read_text(file)).collect();
    let lines = texts.iter().flat_map(|text| text.lines()).map(str::trim_end);
    let paths = lines.filter(|line| !line.is_empty() && !line.starts_with('#') && !line.starts_with("import "));
    paths.filter_map(|path| resolve(Some(packages), path)).collect()
}

/// `3.11` of `3.11.7`.
fn minor_version(version: &str) -> String {
    version.split('.').take(2).collect::<Vec<_>>().join(".")
}
