//! Go: an import names a folder of the module in `go.mod`, and so all of its files.

use ferrite_paths::resolve;
use ferrite_text::pattern;
use ferrite_workspace::read_text;

use super::site::files_in;
use super::{Import, Language, Site};

pub const GO: Language =
    Language { endings: ".go", aliases: "go", import_at, files_for: |site, text| import(site, text).into_files() };

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let statement = pattern!(r#"(?m)^import\s*(?<list>\((?:[^)/"]|"[^"\n]*"|//.*)*\)?|.*")"#);
    let list = site.statement(statement, at)?.name("list")?;
    let item = site.item(list, pattern!(r#"[ \t]*(?:[\w.]+[ \t]+)?"([^"\n]+)""#), at)?;
    Some(import(site, &item[1]))
}

fn import(site: &Site, path: &str) -> Import {
    let folder = site.holding("go.mod").find_map(|root| {
        let manifest = read_text(&root.join("go.mod"))?;
        let module = pattern!(r#"(?m)^module\s+"?([^\s"]+)"#).captures(&manifest)?;
        let inner = path.strip_prefix(&module[1]).filter(|inner| inner.is_empty() || inner.starts_with('/'));
        let vendored = || resolve(Some(root), &format!("vendor/{path}")).filter(|folder| folder.is_dir());
        inner.map_or_else(vendored, |inner| resolve(Some(root), &format!(".{inner}")))
    });
    match folder {
        Some(folder) => {
            Import::new(path, files_in(&folder, |name| name.ends_with(".go") && !name.ends_with("_test.go")))
        }
        None => Import::foreign(path, "is not in this Go module"),
    }
}
