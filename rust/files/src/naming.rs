//! Other ways to name a file, and the file that a line of code names.

use ferrite_paths::{Document, url};
use ferrite_text::{Points, pattern};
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

/// The selection, or what the include or import at the caret names, relative to the document.
pub fn path_at(document: &Document) -> Option<String> {
    let (text, &(begin, end)) = (&document.text, document.selections.first()?);
    let mut points = Points::new(text);
    let (at, end) = (points.offset_of(begin), points.offset_of(end));
    let start = text[..at].rfind('\n').map_or(0, |found| found + 1);
    let line = text[start..].lines().next().unwrap_or_default();
    let own = document.path.as_ref()?.extension().unwrap_or_default().to_str()?;
    if at < end {
        return Some(text[at..end].trim().trim_matches(['"', '\'', '`']).to_owned()).filter(|it| !it.contains('\n'));
    } else if own == "py" {
        let found =
            pattern!(r"^\s*(?:from\s+(\.+)([A-Za-z0-9_.]+)\s+import|import\s+([A-Za-z0-9_.]+))").captures(line)?;
        let up = "../".repeat(found.get(1).map_or(0, |dots| dots.len() - 1));
        return Some(format!("{up}{}.py", found.get(2).or(found.get(3))?.as_str().replace('.', "/")));
    }
    let mut strings = pattern!(r#""[^"]+"|'[^']+'|`[^`]+`"#).find_iter(line);
    let string = strings.find(|found| (found.start()..=found.end()).contains(&(at - start)))?;
    let (before, path) = (&line[..=string.start()], &line[string.start() + 1..string.end() - 1]);
    let lead = pattern!(r#"(?:(src|href)\s*=|(?:require|include)(?:_once|_relative)?|from|import)\s*\(?\s*["'`]$"#)
        .captures(before)?;
    let needs_ending = lead.get(1).is_none() && !path.rsplit('/').next()?.contains('.') && !own.is_empty();
    url::scheme(path).is_none().then(|| if needs_ending { format!("{path}.{own}") } else { path.to_owned() })
}
