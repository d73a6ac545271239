//! Ruby: `require` searches `$LOAD_PATH`, and `require_relative` starts beside the file.

use std::path::{Path, PathBuf};

use ferrite_modules::is_relative;
use ferrite_paths::resolve;
use ferrite_text::pattern;

use super::site::files_in;
use super::{Import, Language, Otherwise, Site};

pub const RUBY: Language = Language {
    endings: ".rb .rake .gemspec .ru Rakefile Gemfile Guardfile",
    aliases: "ruby",
    import_at,
    files_for: |site, text| {
        Vec::from_iter(on_load_path(site, text).or_else(|| site.first([site.folder], &[with_ending(text)])))
    },
};

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let statement = pattern!(
        r#"(?x)
        \b(?<word>require_relative|require_dependency|require|load|autoload) [\ \t(]+ (?: :\w+ \s*,\s* )?
        (?<expanded>File\.expand_path\(\s*)? ['"] (?<path>[^'"\#\n]+) ['"] (?: \s*,\s* (?<base>__FILE__|__dir__|File\.dirname) )?"#
    );
    let found = site.statement(statement, at)?;
    let written = &found["path"];
    let name = if &found["word"] == "load" { written.to_owned() } else { with_ending(written) };
    let base = match found.name("base").map(|base| base.as_str()) {
        Some("__FILE__") => Some(site.file()),
        Some(_) => Some(site.folder.to_owned()),
        None => (&found["word"] == "require_relative").then(|| site.folder.to_owned()),
    };
    if let Some(base) = base {
        return Some(Import::new(written, site.first([&base], &[&name])).or_create(resolve(Some(&base), &name)));
    }
    // These start at the working folder, which is not known.
    if found.name("expanded").is_some() || is_relative(written) || &found["word"] == "load" {
        return Some(Import::new(written, site.first(site.above(), &[&name])).or(Otherwise::AsPath));
    }
    let library = site.above_with("lib").into_iter().find(|folder| folder.is_dir());
    let creatable = resolve(library.as_deref().or(Some(site.folder)), &name);
    Some(Import::new(written, on_load_path(site, written)).or(Otherwise::Offer(vec![name])).or_create(creatable))
}

fn with_ending(path: &str) -> String {
    if path.ends_with(".rb") { path.to_owned() } else { format!("{path}.rb") }
}

fn on_load_path(site: &Site, path: &str) -> Option<PathBuf> {
    let name = with_ending(path);
    let is_tests = |folder: &&Path| folder.ends_with("test") || folder.ends_with("spec");
    let mut folders = [site.configured(), site.listed_in("RUBYLIB"), site.above_with("lib")].concat();
    folders.extend(site.above().into_iter().filter(is_tests).map(Path::to_owned));
    // A repository may hold several gems.
    let is_in_gem = |file: &PathBuf| {
        let gem = file.ancestors().nth(name.split('/').count() + 1);
        gem.is_some_and(|gem| !files_in(gem, |name| name.ends_with(".gemspec")).is_empty())
    };
    site.first(folders, &[&name]).or_else(|| site.anywhere(&format!("lib/{name}")).into_iter().find(is_in_gem))
}
