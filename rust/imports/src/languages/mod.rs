//! Each language's own rule for where an import leads.
//!
//! To add one, write a module with a [`Language`], and list it in `LANGUAGES`. A rule only reads files: it runs no
//! program, and none of the project's code.

mod blade;
mod c;
mod go;
mod import;
mod java;
mod javascript;
mod latex;
mod lua;
mod perl;
mod php;
mod python;
mod rails;
mod ruby;
mod rust;
mod site;
mod stylesheets;
mod templates;
mod web;

use std::path::PathBuf;

use ferrite_text::pattern;
pub use import::{Import, Otherwise};
pub use site::Site;

/// A file may be in several, as a Vue component is. The first that sees an import at the caret answers.
const LANGUAGES: &[&Language] = &[
    &c::C,
    &python::PYTHON,
    &rust::RUST,
    &go::GO,
    &java::JAVA,
    &lua::LUA,
    &perl::PERL,
    &latex::LATEX,
    &blade::BLADE,
    &php::PHP,
    &rails::RAILS,
    &ruby::RUBY,
    &templates::TEMPLATES,
    &stylesheets::STYLESHEETS,
    &javascript::JAVASCRIPT,
    &web::WEB,
];

/// One rule, and the files that it is for.
pub struct Language {
    /// How the names of its files end, with spaces between.
    endings: &'static str,
    /// What syntaxes and `#!` lines call it, for files whose names do not tell.
    aliases: &'static str,
    /// The import whose statement holds an offset of the text.
    pub import_at: fn(&Site, usize) -> Option<Import>,
    /// The files that a text would mean if it were imported.
    files_for: fn(&Site, &str) -> Vec<PathBuf>,
}

/// The languages of a file: by its name, or else by its syntax's scope or its `#!` line.
pub fn of(site: &Site, scope: &str) -> Vec<&'static Language> {
    let is_named = |language: &&Language| language.endings.split(' ').any(|ending| site.name.ends_with(ending));
    let by_name: Vec<_> = LANGUAGES.iter().copied().filter(is_named).collect();
    if !by_name.is_empty() {
        return by_name;
    }
    let interpreter = pattern!(r"\A#! *(?:\S*/)?(?:env +(?:-\S+ +)*)?([a-z]+)").captures(site.text);
    let words: Vec<_> = scope.split('.').chain(interpreter.iter().map(|found| &found[1])).collect();
    let is_called = |language: &&Language| language.aliases.split(' ').any(|alias| words.contains(&alias));
    LANGUAGES.iter().copied().filter(is_called).collect()
}

/// The files that a text would mean if it were imported, in the first of some languages that has any.
pub fn files_for(site: &Site, languages: &[&Language], text: &str) -> Vec<PathBuf> {
    if !text.contains(char::is_alphanumeric) || text.contains('\0') || text.starts_with("//") {
        return Vec::new();
    }
    let mut answers = languages.iter().map(|language| (language.files_for)(site, text));
    answers.find(|files| !files.is_empty()).unwrap_or_default()
}

/// A stem with each of some endings, which have spaces between.
fn with_each(stem: &str, endings: &str) -> Vec<String> {
    endings.split(' ').map(|ending| format!("{stem}{ending}")).collect()
}

/// A path's folder with its final slash, and its last name.
fn split_name(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}
