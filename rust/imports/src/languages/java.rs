//! Java, Kotlin, Scala and Groovy: a package is a folder under some source root, and a class is a file in it.

use std::path::{Path, PathBuf};

use ferrite_paths::{resolve, unique};
use ferrite_text::pattern;
use ferrite_workspace::read_text;

use super::site::{files_in, matching};
use super::{Import, Language, Site, with_each};

pub const JAVA: Language = Language {
    endings: ".java .kt .kts .scala .groovy",
    aliases: "java kotlin Kotlin scala groovy",
    import_at,
    files_for: |site, text| {
        let is_class = pattern!(r"^(?:\w+\.)+\p{Lu}[\w$]*(?:\.\w+)*$").is_match(text);
        if is_class { import(site, text).into_files() } else { Vec::new() }
    },
};

const ENDINGS: &str = ".java .kt .scala .groovy";

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let statement = pattern!(
        r"(?m)^[ \t/]*import[ \t]+(?:static[ \t]+)?(?<path>[\w$]+(?:\.(?:[\w$]+|\*))*)(?:\.\{(?<group>[^}]*)\})?(?:[ \t]+as[ \t]+\w+)?[ \t;]*"
    );
    let found = site.statement(statement, at)?;
    let member =
        found.name("group").and_then(|group| site.item(group, pattern!(r"(\w+)(?:\s*(?:=>|as\b)\s*\w+)?"), at));
    Some(match member {
        Some(member) => import(site, &format!("{}.{}", &found["path"], &member[1])),
        None => import(site, &found["path"]),
    })
}

fn import(site: &Site, written: &str) -> Import {
    let mut names: Vec<_> = written.split('.').collect();
    let is_wildcard = names.pop_if(|name| matches!(*name, "*" | "_")).is_some();
    let roots = source_roots(site);
    // Members and nested classes are in the file of the outermost class, so last names go until one fits.
    let classes = (1..=names.len()).rev().filter(|&count| count > 1 || names[0].starts_with(char::is_uppercase));
    let found = classes.map(|count| class(site, &roots, &names[..count])).find(|files| !files.is_empty());
    let found = found.unwrap_or_else(|| {
        let (package, member) =
            if is_wildcard { (&names[..], None) } else { (&names[..names.len() - 1], names.last()) };
        in_package(&roots, package, member.copied())
    });
    let is_own = package_of(site.text).is_some_and(|own| own.split('.').take(2).eq(names.iter().copied().take(2)));
    let outermost = names.iter().position(|name| name.starts_with(char::is_uppercase)).filter(|_| is_own);
    let creatable = outermost
        .and_then(|last| resolve(roots.first().map(|root| &**root), &(names[..=last].join("/") + site.ending())));
    Import::new(written, found).or_create(creatable)
}

fn class(site: &Site, roots: &[PathBuf], names: &[&str]) -> Vec<PathBuf> {
    let package = names[..names.len() - 1].join(".");
    // `src/main/java/util/List.java` is not `java.util.List`.
    let fits = |file: &PathBuf| site.has_exactly(file) && is_in_package(file, &package);
    let paths = with_each(&names.join("/"), ENDINGS);
    match roots.iter().find_map(|root| site.first([root], &paths).filter(fits)) {
        Some(near) => vec![near],
        None => paths.iter().flat_map(|path| site.anywhere(path)).filter(fits).collect(),
    }
}

/// All of a package's files, or those that declare a name, as any Kotlin or Scala file may.
fn in_package(roots: &[PathBuf], package: &[&str], member: Option<&str>) -> Vec<PathBuf> {
    let declaration = pattern!(
        r"\b(?:class|interface|object|trait|enum|record|typealias|fun|def|val|var)\s+(?:<[^>]*>\s*)?(?:[\w<>?, ]+\.)?(\w+)"
    );
    let is_wanted = |file: &PathBuf| {
        let text = read_text(file).unwrap_or_default();
        let declares = |member| declaration.captures_iter(&text).any(|found| &found[1] == member);
        package_of(&text).is_some_and(|own| own == package.join(".")) && member.is_none_or(declares)
    };
    let is_source = |name: &str| ENDINGS.split(' ').any(|ending| name.ends_with(ending));
    let folders = roots.iter().filter_map(|root| resolve(Some(root), &package.join("/")));
    folders.flat_map(|folder| files_in(&folder, is_source)).filter(is_wanted).collect()
}

/// The file's own, then the others of its Maven or Gradle module.
fn source_roots(site: &Site) -> Vec<PathBuf> {
    let depth = package_of(site.text).map(|package| package.split('.').count());
    let own = depth.and_then(|depth| site.folder.ancestors().nth(depth));
    let mut roots = Vec::from_iter(own.map(Path::to_owned));
    let sources = own.and_then(|own| own.ancestors().nth(2)).filter(|folder| folder.ends_with("src"));
    roots.extend(sources.iter().flat_map(|sources| [matching(sources, "main/*"), matching(sources, "*/*")].concat()));
    roots.extend(site.configured());
    roots.extend(site.above().into_iter().map(Path::to_owned));
    unique(roots)
}

fn is_in_package(file: &Path, package: &str) -> bool {
    // Scala may spread the name over several clauses.
    let fits =
        |own: &str| own == package || (file.extension().is_some_and(|it| it == "scala") && package.starts_with(own));
    read_text(file).is_some_and(|text| package_of(&text).is_none_or(fits))
}

fn package_of(text: &str) -> Option<&str> {
    Some(pattern!(r"(?m)^[ \t]*package[ \t]+([\w.]+)").captures(text)?.get(1)?.as_str())
}
