//! Other ways to name a file.

use ferrite_paths::url;
use ferrite_workspace::Platform;

/// The path inside the first of the open folders that holds it.
fn in_project(path: &str, folders: &[String], platform: Platform) -> Option<String> {
    folders.iter().find_map(|folder| platform.inside(folder, path))
}

/// What `fm_copy` copies. `None` if `which` is not one of its words.
pub fn copied(which: &str, path: &str, folders: &[String], platform: Platform) -> Option<String> {
    let inside = in_project(path, folders, platform);
    Some(match (which, inside) {
        ("name", _) => platform.normalize(path).rsplit('/').next()?.to_owned(),
        ("relative path", Some(inside)) => platform.native(if inside.is_empty() { "." } else { &inside }),
        ("path from root", Some(inside)) => format!("/{inside}"),
        ("absolute path" | "relative path" | "path from root", _) => path.to_owned(),
        _ => return None,
    })
}

/// Under the project's `url` if it has one and holds the file, else a `file:` URL.
pub fn browser_url(path: &str, site: Option<&str>, folders: &[String], platform: Platform) -> String {
    let Some((site, inside)) = site.zip(in_project(path, folders, platform)) else {
        return url::from_path(path, platform);
    };
    let (folder, name) = inside.split_at(inside.rfind('/').map_or(0, |at| at + 1));
    let page = if name.rsplit_once('.').is_some_and(|(stem, _)| stem == "index") {
        folder.trim_end_matches('/')
    } else {
        &inside
    };
    let page = url::encode(page, "utf-8").unwrap_or_default();
    [site.trim_end_matches('/'), if page.is_empty() { "" } else { "/" }, &page].concat()
}
