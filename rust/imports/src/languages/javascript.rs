//! JavaScript and TypeScript: Node's rule, with `tsconfig.json` and what bundlers add.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use ferrite_modules::{EXTENSIONS, Modules, is_built_in, is_relative, package_of, without_compiled_ending};
use ferrite_paths::{Spot, resolve, unique, url};
use ferrite_text::pattern;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Import, Language, Otherwise, Site, split_name};
use crate::endings;

pub const JAVASCRIPT: Language = Language {
    endings: ".js .jsx .mjs .cjs .ts .tsx .mts .cts .coffee .vue .svelte .astro .mdx .html",
    aliases: "js jsx ts tsx coffee vue svelte node deno bun",
    import_at,
    files_for: |site, text| import(site, text).into_files(),
};

const COMPONENTS: [&str; 5] = [".cts", ".vue", ".svelte", ".astro", ".mdx"];
/// What frameworks set up without a `tsconfig.json` that can be read, and the folders that they mean in a package.
const ALIASES: [(&str, &[&str]); 3] = [("@/", &["src", "."]), ("~/", &["src", "."]), ("$lib/", &["src/lib"])];

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Manifest {
    name: String,
    workspaces: Option<IgnoredAny>,
    dependencies: HashMap<String, IgnoredAny>,
    dev_dependencies: HashMap<String, IgnoredAny>,
    peer_dependencies: HashMap<String, IgnoredAny>,
    optional_dependencies: HashMap<String, IgnoredAny>,
}

impl Manifest {
    fn depends_on(&self, package: &str) -> bool {
        let lists = [&self.dependencies, &self.dev_dependencies, &self.peer_dependencies, &self.optional_dependencies];
        lists.iter().any(|list| list.contains_key(package))
    }
}

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let statement = pattern!(
        r#"(?x)
        (?: \b(?:import|export) \b [\w$\s,*]* (?: \{ (?:[^{}'"/]|//.*|/\*[^*]*\*/)* \} \s* )? \bfrom
          | \b(?:from|import|require)
          | \b(?:import|require|require\.resolve|(?:jest|vi)\.\w*(?:[mM]ock|Actual)) \s* \( (?:\s*/\*.*?\*/)?
        ) \s* ['"`] (?<specifier>[^'"`\s,+)][^'"`\n]*) ['"`]"#
    );
    let specifier = site.statement(statement, at)?.name("specifier")?.as_str();
    let is_located = Spot::split(specifier, true).is_some_and(|(_, spot)| spot.line.is_some());
    (url::scheme(specifier).is_none() && !specifier.contains("${") && !is_located).then(|| import(site, specifier))
}

fn import(site: &Site, written: &str) -> Import {
    // Bundlers take loaders before the path, and a query after it.
    let specifier = written.rsplit('!').next().and_then(|path| path.split('?').next()).unwrap_or(written);
    let specifier = &specifier.replace('\\', "/");
    let modules = Modules::default();
    let file_at = |path: PathBuf| file_at(site, &modules, &path, specifier.ends_with(['/', '.']));
    let own_ending = if split_name(specifier).1.contains('.') { "" } else { site.ending() };
    let creatable =
        resolve(Some(site.folder), &format!("{specifier}{own_ending}")).filter(|_| !specifier.ends_with(['/', '.']));
    if is_relative(specifier) {
        site.note_tried(site.folder);
        return Import::new(written, resolve(Some(site.folder), specifier).and_then(file_at)).or_create(creatable);
    }
    if let Some(mapped) = modules.mapped(site.folder, specifier).into_iter().find_map(file_at) {
        return Import::new(written, [mapped]);
    }
    let (package, inner) = specifier.split_at(package_of(specifier).len());
    if is_built_in(specifier) {
        return Import::foreign(written, "is built into Node, and has no source file");
    }
    if specifier.starts_with(['/', '$', '~']) || specifier.starts_with("@/") {
        let aliased = aliased(site, specifier).into_iter().find_map(file_at);
        return Import::new(written, aliased).or(Otherwise::AsPath);
    }
    if let Some(installed) = modules.entry_point(site.folder, specifier) {
        return Import::new(written, [installed]);
    }

    let manifests: Vec<Manifest> =
        site.holding("package.json").filter_map(|folder| site.json(&folder.join("package.json"))).collect();
    let in_workspace = workspace_package(site, &manifests, package).and_then(|folder| {
        // What its manifest names may not have been built.
        let sources = [format!(".{inner}"), format!("src{inner}")];
        let named = || sources.iter().filter_map(|path| resolve(Some(&folder), path)).find_map(file_at);
        modules.entry_point(&folder, specifier).or_else(named)
    });
    let configured =
        || site.configured().iter().filter_map(|folder| resolve(Some(folder), specifier)).find_map(file_at);
    if let Some(found) = in_workspace.or_else(configured) {
        return Import::new(written, [found]);
    }
    if manifests.iter().any(|manifest| manifest.depends_on(package)) {
        return Import::foreign(written, "is a dependency that is not installed, or has no such file");
    }
    let namesakes = Otherwise::Offer(spellings(site, specifier));
    if !manifests.is_empty() {
        return Import::new(written, None).or(namesakes).or_create(creatable);
    }
    // Without Node, a loader such as RequireJS starts at some folder of the project.
    let near = site.above().into_iter().filter_map(|folder| resolve(Some(folder), specifier)).find_map(file_at);
    let is_file_name = pattern!(r"\.[a-z]+$").is_match(specifier) && !inner.is_empty();
    let otherwise = if is_file_name { Otherwise::AsPath } else { namesakes };
    Import::new(written, near.filter(|file| *file != site.file())).guessed().or(otherwise).or_create(creatable)
}

/// The file that a path means once its ending, or its folder's entry point, is added.
fn file_at(site: &Site, modules: &Modules, path: &Path, is_folder: bool) -> Option<PathBuf> {
    let (folder, name) = (path.parent()?, path.file_name()?.to_str()?);
    let existing =
        |names: Vec<String>| names.iter().filter_map(|name| resolve(Some(folder), name)).find(|file| file.is_file());
    let (indexes, files): (Vec<_>, Vec<_>) = spellings(site, name).into_iter().partition(|name| name.contains('/'));
    let entry_point = || path.join("package.json").is_file().then(|| modules.entry_point(path, "./")).flatten();
    existing(files).filter(|_| !is_folder).or_else(entry_point).or_else(|| existing(indexes))
}

fn spellings(site: &Site, path: &str) -> Vec<String> {
    let is_typed = matches!(site.ending(), ".ts" | ".tsx" | ".mts" | ".cts");
    let likeliest = if is_typed { [".ts", ".tsx", ".d.ts"] } else { [".js", ".jsx", ".json"] };
    let own = Some(site.ending()).filter(|&ending| ending == ".coffee");
    let all = unique(own.into_iter().chain(likeliest).chain(EXTENSIONS).chain(COMPONENTS));
    // TypeScript names a source by what it compiles to.
    let sources: Vec<_> = without_compiled_ending(path)
        .map(|stem| {
            [path[stem.len()..].replace('j', "t"), ".tsx".into(), ".d.ts".into()]
                .map(|ending| format!("{stem}{ending}"))
        })
        .into_iter()
        .flatten()
        .collect();
    let written = vec![path.to_owned()];
    let mut names = if is_typed { [sources, written].concat() } else { [written, sources].concat() };
    for lead in ["", "/index"] {
        names.extend(all.iter().map(|ending| format!("{path}{lead}{ending}")));
    }
    names.extend(endings::added(site.settings, site.name, &[path.to_owned()]));
    unique(names)
}

fn aliased(site: &Site, specifier: &str) -> Vec<PathBuf> {
    let package = site.holding("package.json").next().or(site.above().pop());
    let found = ALIASES.iter().find_map(|(alias, folders)| Some((specifier.strip_prefix(alias)?, folders)));
    let paths =
        found.into_iter().flat_map(|(rest, folders)| folders.iter().map(move |folder| format!("{folder}/{rest}")));
    paths.filter_map(|path| resolve(package, &path)).collect()
}

/// The folder of a package of this repository, which an install would link into `node_modules`.
fn workspace_package(site: &Site, manifests: &[Manifest], package: &str) -> Option<PathBuf> {
    let has_workspaces = manifests.iter().any(|manifest| manifest.workspaces.is_some())
        || ["pnpm-workspace.yaml", "lerna.json"].iter().any(|name| site.holding(name).next().is_some());
    let is_named = |file: &PathBuf| {
        let is_copy =
            file.iter().any(|name| ["node_modules", "fixtures", "__fixtures__"].iter().any(|copies| name == *copies));
        let manifest = || serde_json::from_str::<Manifest>(&ferrite_workspace::read_text(file)?).ok();
        !is_copy && manifest().is_some_and(|manifest| manifest.name == package)
    };
    let manifest = has_workspaces.then(|| site.anywhere("package.json").into_iter().find(is_named))??;
    manifest.parent().map(Path::to_owned)
}
