//! The file that a selection, an include or an import names.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ferrite_paths::{System, url};
use ferrite_text::{Points, pattern};
use serde::Deserialize;

const SCRIPTS: &str = "js jsx mjs cjs ts tsx mts cts coffee";
/// Their imports are a script's, but a new module is a plain script.
const COMPONENTS: &str = "vue svelte astro mdx html htm";
const STYLES: &str = "css scss sass less styl";
/// What else a script imports under its full name. Any other ending is part of a module's name, as in `user.model`.
const ASSETS: &str = "json json5 node wasm svg png jpg jpeg gif webp avif ico woff woff2 ttf mp3 mp4 md txt csv xml \
    yaml yml toml graphql gql hbs ejs pug glsl";

/// A piece of a file, with a caret or a selection in it.
#[derive(Debug, Default, Deserialize)]
pub struct Excerpt {
    /// It holds at least the caret's line.
    pub text: String,
    /// In points of `text`, the smaller first.
    pub selection: (usize, usize),
    /// The file that it is from.
    pub file: PathBuf,
    /// The window's open folders.
    pub folders: Vec<PathBuf>,
}

/// What a line names.
#[derive(Debug, PartialEq, Eq)]
pub struct Reference {
    /// As it stands there.
    pub text: String,
    /// How its language looks for it.
    pub kind: ReferenceKind,
    /// The file to make if there is none yet.
    pub new_file: PathBuf,
}

/// How a name is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReferenceKind {
    /// It means exactly one path.
    Exact,
    /// It is the project's own, though its ending may be left out.
    Local,
    /// It may be a library's, which a new file would hide.
    MaybeLibrary,
    /// It is a package's or an alias's. No new file beside this one would be found under it.
    Package,
}

impl Excerpt {
    /// Nothing is read from the disk.
    pub fn reference(&self, system: &System) -> Option<Reference> {
        let mut points = Points::new(&self.text);
        let (begin, end) = (points.offset_of(self.selection.0), points.offset_of(self.selection.1));
        let start = self.text[..begin].rfind('\n').map_or(0, |at| at + 1);
        let line = self.text[start..].lines().next().unwrap_or_default();
        let selected = self.text.get(begin..end)?.trim().trim_matches(['"', '\'', '`']);

        let in_code = if self.is_one_of("py pyi") { self.python(line) } else { self.quoted(line, begin - start) };
        let selects_it = |found: &Reference| found.text.trim_start_matches('.') == selected.trim_start_matches('.');
        match in_code {
            Some(found) if begin == end || selects_it(&found) => Some(found),
            _ if selected.is_empty() || selected.contains('\n') || url::scheme(selected).is_some() => None,
            _ => Some(self.beside(selected, ReferenceKind::Exact, &system.expand_home(selected))),
        }
    }

    /// The files that a reference means already, as Open-Include finds them.
    pub fn existing(&self, reference: &Reference, system: &System) -> Vec<PathBuf> {
        let exact = || Vec::from_iter(reference.new_file.is_file().then(|| reference.new_file.clone()));
        if reference.kind == ReferenceKind::Exact {
            return exact();
        }
        let found = ferrite_imports::files_meant(&reference.text, &self.file, &self.folders, system);
        if found.is_empty() { exact() } else { found }
    }

    fn python(&self, line: &str) -> Option<Reference> {
        let found =
            pattern!(r"^\s*(?:from\s+(\.*[^\s.]\S*)\s+import\b|import\s+([^\s.,;#][^\s,;#]*))").captures(line)?;
        let text = found.get(1).or(found.get(2))?.as_str();
        let module = text.trim_start_matches('.');
        let dots = text.len() - module.len();
        let path = format!("{}{}.py", "../".repeat(dots.saturating_sub(1)), module.replace('.', "/"));
        Some(self.beside(text, if dots == 0 { ReferenceKind::MaybeLibrary } else { ReferenceKind::Local }, &path))
    }

    fn quoted(&self, line: &str, at: usize) -> Option<Reference> {
        let string = string_at(line, at)?;
        let text = &line[string.clone()];
        let lead =
            pattern!(r#"(?:(src|href)\s*=|(?:require|include)(?:_once|_relative)?|from|import|@use)\s*\(?\s*.$"#)
                .captures(&line[..string.start])?;
        let is_computed = pattern!(r"\{\{|\{%|[$#]\{|<[?%]").is_match(text);
        if is_computed || text.starts_with("//") || url::scheme(text).is_some() {
            None
        } else if lead.get(1).is_some() {
            self.address(text)
        } else if self.is_one_of(SCRIPTS) || self.is_one_of(COMPONENTS) {
            Some(self.script(text))
        } else {
            let is_complete = ending_of(text).is_some_and(|ending| !self.is_one_of("rb") || ending == "rb");
            let path = if is_complete || self.ending().is_empty() { text.to_owned() } else { self.with_ending(text) };
            let searches_libraries = self.is_one_of("rb") && !lead[0].contains("_relative") && !text.starts_with('.');
            let kind = if searches_libraries { ReferenceKind::MaybeLibrary } else { ReferenceKind::Local };
            Some(self.beside(text, kind, &path))
        }
    }

    /// The value of `src` or `href`.
    fn address(&self, text: &str) -> Option<Reference> {
        let mut path = url::decode(text.split(['?', '#']).next().filter(|path| !path.is_empty())?);
        if matches!(path.rsplit('/').next(), Some("" | "." | "..")) {
            path += "/index.html";
        }
        let Some(from_root) = path.strip_prefix('/') else {
            return Some(self.beside(text, ReferenceKind::Local, &path));
        };
        let roots = self.folders.iter().filter(|folder| self.file.starts_with(folder));
        let root = roots.map(PathBuf::as_path).max_by_key(|root| root.as_os_str().len()).unwrap_or(self.folder());
        let new_file = ferrite_workspace::join(root, from_root.trim_start_matches('/'));
        Some(Reference { text: text.to_owned(), kind: ReferenceKind::Local, new_file })
    }

    fn script(&self, text: &str) -> Reference {
        // Bundlers take options after a question mark.
        let path = text.split('?').next().unwrap_or(text);
        let is_relative = matches!(path.split('/').next(), Some("." | ".."));
        let is_typed = self.is_one_of("ts tsx mts cts");
        let is_known = |ending: &str| [SCRIPTS, COMPONENTS, STYLES, ASSETS].iter().any(|list| is_among(ending, list));
        let path = match ending_of(path) {
            // TypeScript imports a module under the name that it will be compiled to.
            Some(ending @ ("js" | "jsx" | "mjs" | "cjs")) if is_typed => {
                format!("{}{}", &path[..path.len() - ending.len()], ending.replace('j', "t"))
            }
            Some(ending) if is_known(ending) => path.to_owned(),
            _ if matches!(path.rsplit('/').next(), Some("" | "." | "..")) => self.with_ending(&format!("{path}/index")),
            _ => self.with_ending(path),
        };
        self.beside(text, if is_relative { ReferenceKind::Local } else { ReferenceKind::Package }, &path)
    }

    fn beside(&self, text: &str, kind: ReferenceKind, path: &str) -> Reference {
        Reference { text: text.to_owned(), kind, new_file: ferrite_workspace::join(self.folder(), path) }
    }

    fn with_ending(&self, path: &str) -> String {
        format!("{path}.{}", if self.is_one_of(COMPONENTS) { "js" } else { self.ending() })
    }

    fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(&self.file)
    }

    fn ending(&self) -> &str {
        self.file.extension().and_then(|ending| ending.to_str()).unwrap_or_default()
    }

    fn is_one_of(&self, endings: &str) -> bool {
        is_among(self.ending(), endings)
    }
}

/// What is between the quotes of the string at an offset. An apostrophe opens none.
fn string_at(line: &str, at: usize) -> Option<Range<usize>> {
    let strings = pattern!(r#""([^"]*)"|(?:^|[^0-9A-Za-z])'([^']*)'|`([^`]*)`"#).captures_iter(line);
    let mut insides = strings.filter_map(|found| Some(found.iter().skip(1).flatten().next()?.range()));
    insides.find(|inside| !inside.is_empty() && (inside.start - 1..=inside.end + 1).contains(&at))
}

fn ending_of(path: &str) -> Option<&str> {
    let (_, ending) = path.rsplit('/').next()?.rsplit_once('.')?;
    Some(ending).filter(|ending| !ending.is_empty())
}

fn is_among(ending: &str, endings: &str) -> bool {
    endings.split(' ').any(|known| known.eq_ignore_ascii_case(ending))
}
