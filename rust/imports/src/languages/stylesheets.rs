//! Sass, Less and Stylus: partials and index files, beside the file and then on the load path.

use std::path::PathBuf;

use ferrite_modules::{Modules, is_relative};
use ferrite_paths::{resolve, url};
use ferrite_text::pattern;

use super::{Import, Language, Otherwise, Site, split_name};
use crate::endings;

pub const STYLESHEETS: Language = Language {
    endings: ".scss .sass .less .styl .vue .svelte .astro",
    aliases: "scss sass less stylus",
    import_at,
    files_for: |site, text| import(site, text).into_files(),
};

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let rule = pattern!(
        r#"(?:@(?:use|forward|import|require)\b[ \t]*(?:\([a-z, ]+\)[ \t]*)?|\bload-css\(\s*)(?<list>(?:(?:"[^"\n]+"|'[^'\n]+'|[^\s"',;]+)(?:,\s*)?)+)"#
    );
    let list = site.statement(rule, at)?.name("list").filter(|list| !list.as_str().starts_with("url("))?;
    let item = site.item(list, pattern!(r#""[^"\n]+"|'[^'\n]+'|[^\s"',;()]+"#), at)?;
    let path = item[0].trim_matches(['"', '\'']);
    url::scheme(path).is_none().then(|| import(site, path))
}

fn import(site: &Site, written: &str) -> Import {
    if written.starts_with("sass:") {
        return Import::foreign(written, "is built into Sass, and has no source file");
    }
    let path = &written.replace('\\', "/");
    let names = spellings(site, path);
    let beside = site.first([site.folder], &names).filter(|file| *file != site.file());
    let found = beside.or_else(|| on_load_path(site, path));
    let creatable = resolve(Some(site.folder), &names[0]).filter(|_| !path.starts_with(['~', '@', '/']));
    let otherwise = if path.starts_with(['/', '$']) || path.starts_with("~/") {
        Otherwise::AsPath
    } else {
        Otherwise::Offer(names)
    };
    Import::new(written, found).or(otherwise).or_create(creatable)
}

fn on_load_path(site: &Site, path: &str) -> Option<PathBuf> {
    let bare = path.strip_prefix("pkg:").or(path.strip_prefix('~')).unwrap_or(path);
    let mut folders = [site.configured(), site.listed_in("SASS_PATH")].concat();
    if is_relative(path) {
        return site.first(folders, &spellings(site, path));
    }
    folders.extend(site.folder.ancestors().map(|folder| folder.join("node_modules")));
    folders.extend(site.above_with(". _sass").into_iter().filter(|folder| folder != site.folder));
    let mapped = || {
        let mut paths = Modules::default().mapped(site.folder, bare);
        paths.extend(
            bare.strip_prefix("@/")
                .and_then(|rest| resolve(site.holding("package.json").next(), &format!("src/{rest}"))),
        );
        paths.iter().find_map(|path| site.first(path.parent(), &spellings(site, path.file_name()?.to_str()?)))
    };
    site.first(folders, &spellings(site, bare)).or_else(mapped)
}

/// The first is the one to create.
fn spellings(site: &Site, path: &str) -> Vec<String> {
    let dialects: &[&str] = match site.ending() {
        ".scss" => &[".scss", ".sass", ".css"],
        ".sass" => &[".sass", ".scss", ".css"],
        ".less" => &[".less", ".css"],
        ".styl" => &[".styl", ".css"],
        _ => &[".scss", ".sass", ".less", ".styl", ".css"],
    };
    let (folder, name) = split_name(path.trim_end_matches('/'));
    let is_complete = dialects.iter().any(|ending| name.ends_with(ending));
    let mut names = Vec::new();
    for ending in if is_complete { &[""] } else { dialects } {
        names.extend([format!("{folder}{name}{ending}"), format!("{folder}_{name}{ending}")]);
    }
    for ending in dialects {
        names.extend([format!("{folder}{name}/_index{ending}"), format!("{folder}{name}/index{ending}")]);
    }
    names.push(path.to_owned());
    names.extend(
        endings::added(site.settings, site.name, &[path.to_owned()]).into_iter().filter(|name| !name.ends_with(".js")),
    );
    names
}
