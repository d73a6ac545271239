//! Perl: `Shop::Cart` is `Shop/Cart.pm` in a folder of `@INC`.

use std::path::{Path, PathBuf};

use ferrite_paths::resolve;
use ferrite_text::pattern;

use super::{Import, Language, Otherwise, Site};

pub const PERL: Language = Language {
    endings: ".pl .pm .t .psgi .pod .PL",
    aliases: "perl",
    import_at,
    files_for: |site, text| {
        if pattern!(r"^\w+(?:::\w+)*$").is_match(text) { import(site, text).into_files() } else { Vec::new() }
    },
};

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let parents = pattern!(
        r#"\b(?:use\s+(?:parent|base|Mojo::Base)|extends|with|(?:use|require)_ok)[\s(]*(?:qw\s*[(/\[{]|['"])(?<list>[\w:\s,'"]+)"#
    );
    let plain = pattern!(
        r"(?m)(?:^|[;{#])[ \t]*(?:use|no|require)[ \t]+(?<list>[A-Za-z_]\w*(?:::\w+)*)(?:[ \t]+qw\s*\([^)]*\))?[ \t]*;?"
    );
    let list = |regex| site.statement(regex, at)?.name("list");
    // `parent` and `base` are of no interest themselves, but a framework's base class is.
    let used = list(plain).filter(|used| at <= used.end() && !matches!(used.as_str(), "parent" | "base"));
    let list = used.or_else(|| list(parents)).or_else(|| list(plain))?;
    let module = site.item(list, pattern!(r"\w+(?:::\w+)*"), at)?;
    Some(import(site, &module[0]))
}

fn import(site: &Site, module: &str) -> Import {
    let path = module.replace("::", "/");
    let name = format!("{path}.pm");
    let folders = folders(site);
    let found = site.first(&folders, &[&name]).or_else(|| site.first(&folders, &[format!("{path}.pl")]));
    let creatable = folders.iter().find(|folder| folder.is_dir()).and_then(|folder| resolve(Some(folder), &name));
    Import::new(module, found).or(Otherwise::Offer(vec![name])).or_create(creatable)
}

/// What `@INC` is likely to hold of the project.
fn folders(site: &Site) -> Vec<PathBuf> {
    let above = site.above();
    let mut folders = Vec::new();
    for statement in pattern!(r"(?m)^[ \t]*use\s+lib\b([^;]*)").captures_iter(site.text) {
        for word in pattern!(r"\$(?:FindBin::)?(?:Real)?Bin(?<beside>[\w./-]*)|[\w./-]+").captures_iter(&statement[1]) {
            match word.name("beside") {
                Some(rest) => folders.extend(resolve(Some(site.folder), &format!(".{}", rest.as_str()))),
                // It starts where the script is run from.
                None => folders.extend(above.iter().filter_map(|folder| resolve(Some(folder), &word[0]))),
            }
        }
    }
    folders.extend(site.configured().into_iter().chain(site.listed_in("PERL5LIB")));
    folders.extend(site.above_with("lib t/lib local/lib/perl5"));
    // A module's own folder is not on the path, but the one that its name starts from is.
    let package = pattern!(r"(?m)^[ \t]*package\s+([\w:]+)").captures(site.text).filter(|_| site.ending() == ".pm");
    let depth = package.map_or(0, |package| package[1].matches("::").count());
    folders
        .extend(site.folder.ancestors().nth(depth).into_iter().chain(site.roots.iter().copied()).map(Path::to_owned));
    folders
}
