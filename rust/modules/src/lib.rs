//! Finds imports, and where those that are no relative path lead: by `tsconfig.json` or `jsconfig.json`, or to a package.
//!
//! ```
//! let folder = tempfile::tempdir()?;
//! std::fs::write(folder.path().join("jsconfig.json"), r#"{"compilerOptions": {"paths": {"@/*": ["./src/*"]}}}"#)?;
//! assert_eq!(ferrite_modules::Modules::default().mapped(folder.path(), "@/cart"), [folder.path().join("src/cart")]);
//! # Ok::<(), std::io::Error>(())
//! ```

pub mod bundler;
pub mod imports;
mod manifest;
mod packages;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use ferrite_workspace::{join, lock};
pub use manifest::Manifest;
use oxc_resolver::{ResolveOptions, Resolver, TsConfig, TsconfigDiscovery};
pub use packages::{Package, Packages};

/// The endings that an import may leave out, the likeliest first.
pub const EXTENSIONS: [&str; 10] = [".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs", ".mts", ".coffee", ".d.ts", ".json"];

const BUILT_IN: &str = "assert async_hooks buffer child_process cluster console constants crypto dgram \
    diagnostics_channel dns domain events fs http http2 https inspector module net os path perf_hooks process punycode \
    querystring readline repl stream string_decoder sys timers tls trace_events tty url util v8 vm wasi worker_threads zlib";
const BUILT_IN_PARTS: [&str; 8] = ["", "/promises", "/posix", "/win32", "/strict", "/web", "/types", "/consumers"];

/// Whether an import is of one of Node's own modules.
pub fn is_built_in(import: &str) -> bool {
    let (package, part) = packages::split(import);
    import.starts_with("node:") || (BUILT_IN.split(' ').any(|name| name == package) && BUILT_IN_PARTS.contains(&part))
}

/// The name of the package that an import is of.
pub fn package_of(import: &str) -> &str {
    packages::split(import).0
}

/// Whether a file of this name has a say in where imports lead.
pub fn is_configuration(name: &str) -> bool {
    name == "package.json"
        || (name.ends_with(".json") && (name.starts_with("tsconfig") || name.starts_with("jsconfig")))
}

/// Whether an import starts at the importer's folder.
pub fn is_relative(import: &str) -> bool {
    matches!(import.split('/').next(), Some("." | ".."))
}

/// TypeScript imports `cart.ts` by the name of what it compiles to. This is that name without its ending.
pub fn without_compiled_ending(name: &str) -> Option<&str> {
    [".js", ".jsx", ".mjs", ".cjs"].iter().find_map(|ending| name.strip_suffix(ending))
}

/// It remembers what it has read, so make a new one when files may have changed.
pub struct Modules {
    resolver: Resolver,
    configurations: Mutex<HashMap<PathBuf, Arc<[Arc<TsConfig>]>>>,
}

impl Default for Modules {
    fn default() -> Self {
        let strings = |texts: &[&str]| texts.iter().map(|&text| text.to_owned()).collect();
        let options = ResolveOptions {
            extensions: strings(&EXTENSIONS),
            condition_names: strings(&["source", "import", "require", "node"]),
            main_fields: strings(&["source", "main", "module"]),
            extension_alias: vec![(".js".into(), strings(&[".js", ".ts", ".tsx"]))],
            // For this, the resolver loads the projects that a configuration refers to.
            tsconfig: Some(TsconfigDiscovery::Auto),
            ..ResolveOptions::default()
        };
        Self { resolver: Resolver::new(options), configurations: Mutex::default() }
    }
}

impl Modules {
    /// What `paths` and `baseUrl` make of an import in a folder. The results may lack their endings, or not exist.
    pub fn mapped(&self, folder: &Path, import: &str) -> Vec<PathBuf> {
        self.configurations(folder).iter().flat_map(|it| map(it, import)).collect()
    }

    /// The names in `paths` that stand for one place each, for a folder.
    pub fn fixed_names(&self, folder: &Path) -> Vec<String> {
        let configurations = self.configurations(folder);
        let names =
            configurations.iter().flat_map(|it| it.compiler_options.paths.iter().flat_map(|paths| paths.keys()));
        names.filter(|name| !name.contains('*')).cloned().collect()
    }

    /// The file that Node would load, by `node_modules` and the entry points in `package.json`.
    pub fn entry_point(&self, folder: &Path, import: &str) -> Option<PathBuf> {
        self.resolver.resolve(folder, import).ok().map(|found| found.into_path_buf())
    }

    /// The nearest one that can be read, then those that it refers to.
    fn configurations(&self, folder: &Path) -> Arc<[Arc<TsConfig>]> {
        if let Some(known) = lock(&self.configurations).get(folder) {
            return known.clone();
        }
        let files = ["tsconfig.json", "jsconfig.json"].map(|name| folder.join(name));
        let own = files
            .iter()
            .filter(|file| file.is_file())
            .find_map(|file| self.resolver.resolve_tsconfig(file).ok().or_else(|| read_alone(file)));
        let found = match (own, folder.parent()) {
            (Some(own), _) => [own.clone()].into_iter().chain(own.references_resolved.iter().cloned()).collect(),
            (None, Some(parent)) => self.configurations(parent),
            (None, None) => Arc::default(),
        };
        lock(&self.configurations).insert(folder.to_owned(), Arc::clone(&found));
        found
    }
}

/// For one that the resolver refuses: it is not UTF-8, or it extends a package that has not been installed.
fn read_alone(file: &Path) -> Option<Arc<TsConfig>> {
    let text = ferrite_text::decode(&std::fs::read(file).ok()?).into_owned();
    TsConfig::parse(false, file, file, text).ok().map(Arc::new)
}

fn map(configuration: &TsConfig, import: &str) -> Vec<PathBuf> {
    if configuration.root() {
        return configuration.resolve_path_alias_or_base_url(import);
    }
    let options = &configuration.compiler_options;
    let base = join(configuration.directory(), options.base_url.as_deref().unwrap_or(Path::new("")));
    let fitting = options
        .paths
        .iter()
        .flatten()
        .filter_map(|(name, targets)| manifest::star_in(name, import).map(|rest| (rest, targets)));
    match fitting.min_by_key(|(rest, _)| rest.len()) {
        Some((rest, targets)) => {
            targets.iter().map(|it| join(&base, it.to_string_lossy().replace('*', rest))).collect()
        }
        None => Vec::from_iter(options.base_url.as_ref().map(|_| join(&base, import))),
    }
}
