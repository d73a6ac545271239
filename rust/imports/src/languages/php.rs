//! PHP's classes: Composer's autoload rules, then any file that declares the name.

use std::path::{Path, PathBuf};

use ferrite_paths::resolve;
use ferrite_text::pattern;
use ferrite_workspace::read_text;
use regex::Match;
use serde_json::Value;

use super::{Import, Language, Otherwise, Site};

pub const PHP: Language = Language {
    endings: ".php .phtml .inc .module .install .theme",
    aliases: "php",
    import_at,
    files_for: |site, text| {
        let is_class = pattern!(r"^\\*\w+(?:\\+\w+)+$").is_match(text);
        if is_class { import(site, &text.replace(r"\\", r"\")).into_files() } else { Vec::new() }
    },
};

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let statement = pattern!(
        r"(?m)(?:^|<\?php)[ \t]*use\s+(?<kind>(?:function|const)\s+)?(?:(?<prefix>[\w\\]+\\)\{)?(?<names>[\w\\,\s]+)\}?;?"
    );
    let found = site.statement(statement, at)?;
    let item = site.item(found.name("names")?, pattern!(r"([\w\\]+)(?:\s+as\s+\w+)?"), at)?;
    let name = format!("{}{}", found.name("prefix").map_or("", |prefix| prefix.as_str()), &item[1]);
    if found.name("kind").is_some() {
        return Some(Import::foreign(&name, "is no class, so its name does not tell its file"));
    }
    Some(import(site, &if is_in_class(site, found.get_match()) { qualified(site, &name) } else { name }))
}

/// There, `use` takes a trait by a name that is relative.
fn is_in_class(site: &Site, statement: Match) -> bool {
    let class = pattern!(r"(?m)^[ \t]*(?:(?:abstract|final|readonly)\s+)*(?:class|trait|enum)\s+\w|\bnew\s+class\b");
    statement.as_str().starts_with([' ', '\t']) && class.is_match(&site.text[..statement.start()])
}

fn qualified(site: &Site, name: &str) -> String {
    let (first, rest) = name.split_at(name.find('\\').unwrap_or(name.len()));
    let imported = pattern!(r"(?m)^use\s+([\w\\]+)(?:\s+as\s+(\w+))?")
        .captures_iter(site.text)
        .find(|found| found.get(2).map(|alias| alias.as_str()).or(found[1].rsplit('\\').next()) == Some(first));
    match (imported, namespace_of(site.text)) {
        (Some(found), _) => format!("{}{rest}", &found[1]),
        (None, Some(namespace)) if !first.is_empty() => format!("{namespace}\\{name}"),
        (None, _) => name.to_owned(),
    }
}

fn import(site: &Site, written: &str) -> Import {
    let class = written.trim_start_matches('\\');
    let autoloaded = |folder: &Path| Some(mapped(&site.json(&folder.join("composer.json"))?, folder, class));
    let mapped: Vec<_> = site.holding("composer.json").filter_map(autoloaded).flatten().collect();
    mapped.iter().filter_map(|file| file.parent()).for_each(|folder| site.note_tried(folder));
    let path = format!("{}.php", class.replace('\\', "/"));
    let found = mapped.iter().find(|file| file.is_file()).cloned();
    let found = found.or_else(|| installed(site, class)).or_else(|| site.first(site.configured(), &[&path]));
    let files = found.map_or_else(|| declaring(site, class), |file| vec![file]);
    let otherwise = if class.contains('\\') { Otherwise::Open(vec![path]) } else { Otherwise::Nothing };
    Import::new(written, files).or(otherwise).or_create(mapped.into_iter().next())
}

/// Where a package's rules would put a class, from the longest prefix.
fn mapped(manifest: &Value, folder: &Path, class: &str) -> Vec<PathBuf> {
    let mut places = Vec::new();
    for (section, standard) in
        ["autoload", "autoload-dev"].iter().flat_map(|section| [(section, "psr-4"), (section, "psr-0")])
    {
        for (prefix, folders) in manifest[section][standard].as_object().into_iter().flatten() {
            let Some(rest) = class.strip_prefix(prefix) else { continue };
            let path = if standard == "psr-4" { rest } else { class }.replace('\\', "/");
            let folders = folders.as_array().map_or(std::slice::from_ref(folders), Vec::as_slice);
            let files =
                folders.iter().filter_map(|inner| resolve(Some(folder), &format!("./{}/{path}.php", inner.as_str()?)));
            places.extend(files.map(|file| (prefix.len(), file)));
        }
    }
    places.sort_by_key(|(length, _)| std::cmp::Reverse(*length));
    places.into_iter().map(|(_, file)| file).collect()
}

fn installed(site: &Site, class: &str) -> Option<PathBuf> {
    let vendor = site.holding("vendor/composer/installed.json").next()?.join("vendor");
    let list: Value = site.json(&vendor.join("composer").join("installed.json"))?;
    list.get("packages").unwrap_or(&list).as_array()?.iter().find_map(|package| {
        let moved = package["install-path"].as_str().and_then(|path| resolve(Some(&vendor.join("composer")), path));
        let folder = moved.or_else(|| resolve(Some(&vendor), package["name"].as_str()?))?;
        mapped(package, &folder, class).into_iter().find(|file| file.is_file())
    })
}

/// For class maps and frameworks' own loaders.
fn declaring(site: &Site, class: &str) -> Vec<PathBuf> {
    let (namespace, name) = class.rsplit_once('\\').unwrap_or(("", class));
    let declares = |text: String| {
        let mut classes = pattern!(r"\b(?:class|interface|trait|enum)\s+(\w+)").captures_iter(&text);
        namespace_of(&text).unwrap_or_default() == namespace && classes.any(|found| &found[1] == name)
    };
    site.anywhere(&format!("{name}.php")).into_iter().filter(|file| read_text(file).is_some_and(declares)).collect()
}

fn namespace_of(text: &str) -> Option<&str> {
    Some(pattern!(r"(?m)(?:^|<\?php|;)[ \t]*namespace\s+([\w\\]+)").captures(text)?.get(1)?.as_str())
}
