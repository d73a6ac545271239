//! Which folders are a file's site, if it has one. Finding out lists a few folders, and opens and watches nothing.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use ferrite_workspace::FolderPatterns;

pub const LIST_ENDING: &str = ".sublime-projectcompletions";
/// Where a site may be below its project.
const WEB_ROOTS: [&str; 3] = ["", "web", "docroot"];
/// They are looked into first, at any depth.
const USUAL_FOLDERS: [&str; 10] =
    ["core", "web", "docroot", "modules", "themes", "profiles", "sites", "all", "custom", "contrib"];
const MOST_FOLDERS: usize = 64;

pub struct Root {
    /// The first holds the file.
    pub folders: Vec<FolderPatterns>,
    /// Without one, no completions file is made.
    pub has_project_file: bool,
}

/// Of the `open` folders, the innermost that holds the root gives the exclude patterns. An empty path holds all.
pub fn find(file: &Path, open: &[FolderPatterns]) -> Option<Root> {
    let real = || open.iter().filter(|folder| folder.root != Path::new(""));
    let outermost = real().filter(|it| file.starts_with(&it.root)).min_by_key(|it| it.root.as_os_str().len());
    let mut has_sign = false;
    for folder in file.ancestors().skip(1) {
        let listing = Listing::of(folder);
        // A project file in the home folder must not make all of that a site.
        let is_open = outermost.is_some_and(|outermost| folder.starts_with(&outermost.root));
        has_sign |= listing.has_sign && is_open;
        if listing.has_project_file && (is_open || listing.has_sign || listing.has_list || holds_core(folder)) {
            let around = open.iter().filter(|it| folder.starts_with(&it.root));
            let patterns = around.max_by_key(|it| it.root.as_os_str().len()).cloned().unwrap_or_default();
            let folders = vec![FolderPatterns { root: folder.into(), ..patterns }];
            return (has_sign || is_drupal(file, folder)).then_some(Root { folders, has_project_file: true });
        }
    }
    let own = outermost?;
    if !has_sign && !is_drupal(file, &own.root) {
        return None;
    }
    let others = real().filter(|it| !it.root.starts_with(&own.root) && is_drupal(&it.root, &it.root));
    Some(Root { folders: [own].into_iter().chain(others).cloned().collect(), has_project_file: false })
}

fn is_drupal(file: &Path, root: &Path) -> bool {
    file.ancestors().take_while(|folder| folder.starts_with(root)).any(holds_core) || has_sign_below(root)
}

fn holds_core(folder: &Path) -> bool {
    let has = |web: &str, path: &str| folder.join(web).join(path).is_file();
    WEB_ROOTS.iter().any(|web| has(web, "core/includes/bootstrap.inc") || has(web, "includes/bootstrap.inc"))
}

/// Any folder directly below the root is looked at, and deeper only those in or under the usual ones.
fn has_sign_below(root: &Path) -> bool {
    let is_usual = |folder: &Path| USUAL_FOLDERS.iter().any(|name| folder.ends_with(name));
    let mut waiting = VecDeque::from([root.to_owned()]);
    for _ in 0..MOST_FOLDERS {
        let Some(folder) = waiting.pop_front() else { break };
        let listing = Listing::of(&folder);
        if listing.has_sign || (listing.has_list && folder == root) {
            return true;
        }
        let (usual, other): (Vec<_>, Vec<_>) = listing.folders.into_iter().partition(|inner| is_usual(inner));
        if folder == root {
            waiting.extend(other);
        } else if is_usual(&folder) {
            other.into_iter().take(8).for_each(|inner| waiting.push_front(inner));
        }
        usual.into_iter().for_each(|inner| waiting.push_front(inner));
    }
    false
}

#[derive(Default)]
struct Listing {
    has_project_file: bool,
    has_list: bool,
    /// A file that only Drupal has.
    has_sign: bool,
    folders: Vec<PathBuf>,
}

impl Listing {
    fn of(folder: &Path) -> Self {
        let mut listing = Self::default();
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let name = entry.file_name();
            let name = name.to_string_lossy();
            listing.has_project_file |= name.ends_with(".sublime-project");
            listing.has_list |= name.ends_with(LIST_ENDING);
            if entry.file_type().is_ok_and(|kind| kind.is_file()) {
                // Gradle's `widget-1.0.module` is no module's name.
                listing.has_sign |=
                    name.strip_suffix(".module").or(name.strip_suffix(".info.yml")).is_some_and(is_machine_name)
                        || (name == "bootstrap.inc" && folder.ends_with("includes"));
            } else if !name.starts_with('.') && name != "node_modules" && name != "vendor" {
                listing.folders.push(entry.path());
            }
        }
        listing.folders.sort();
        listing
    }
}

pub fn is_machine_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
}

/// The module or theme that a file belongs to: that of the nearest info file.
pub fn extension_of(file: &Path, root: &Path) -> Option<String> {
    let name = file.file_name()?.to_str()?;
    let stem = name.split('.').next()?;
    // These files are named after their extension, whose info file may not be written yet.
    let is_main = [".module", ".install", ".theme", ".profile"].iter().any(|ending| name.ends_with(ending));
    if is_main && is_machine_name(stem) {
        return Some(stem.into());
    }
    for folder in file.ancestors().skip(1).take_while(|folder| folder.starts_with(root)) {
        let files =
            fs::read_dir(folder).into_iter().flatten().flatten().filter_map(|it| it.file_name().into_string().ok());
        let extension = |file: String| Some(file.strip_suffix(".info.yml").or(file.strip_suffix(".info"))?.to_owned());
        let found = files.filter_map(extension).filter(|name| is_machine_name(name));
        // Drupal 7 may have several in one folder.
        let best = found.min_by_key(|it| (it != stem, !stem.starts_with(it), !folder.ends_with(it), it.clone()));
        if best.is_some() {
            return best;
        }
    }
    let folder = file.parent()?;
    let named = if name == "template.php" { folder.file_name()?.to_str()? } else { stem };
    (name == "template.php" || folder.join(format!("{stem}.module")).is_file()).then(|| named.replace('-', "_"))
}
