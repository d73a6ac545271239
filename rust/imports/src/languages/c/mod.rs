//! C and its kin: the folders that the compiler is given, then the system's.

mod database;
mod system;

use std::path::PathBuf;

use ferrite_paths::resolve;
use ferrite_text::pattern;

use super::{Import, Language, Otherwise, Site};

pub const C: Language = Language {
    endings: ".c .h .cc .cpp .cxx .c++ .C .hh .hpp .hxx .h++ .H .inl .ipp .tcc .tpp .m .mm .cu .cuh .ino .S .h.in",
    aliases: "c c++ objc objc++ cuda-c++",
    import_at,
    files_for: |site, text| match text.strip_prefix('<').and_then(|text| text.strip_suffix('>')) {
        Some(name) => bracketed(site, name).into_files(),
        None => quoted(site, text).into_files(),
    },
};

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let directive = pattern!(
        r#"(?:#[ \t]*(?<word>include_next|include|import|embed)|__has_include[ \t]*\()[ \t]*(?:"(?<quoted>[^"\n]+)"|<(?<bracketed>[^>\n]+)>)"#
    );
    let found = site.statement(directive, at)?;
    let name = found.name("quoted").or(found.name("bracketed"))?.as_str().replace('\\', "/");
    Some(if found.name("word").is_some_and(|word| word.as_str() == "include_next") {
        next(site, &name)
    } else if found.name("quoted").is_some() {
        quoted(site, &name)
    } else {
        bracketed(site, &name)
    })
}

fn quoted(site: &Site, name: &str) -> Import {
    if let Some(beside) = site.first([site.folder], &[name]) {
        return Import::new(name, [beside]);
    }
    let options = database::options(site);
    let given = options.iter().flat_map(|options| options.quoted.iter().chain(&options.folders).cloned());
    let found = site.first(given.chain(configured(site)), &[name]);
    let namesakes = vec![name.to_owned()];
    let import = if options.is_some() {
        Import::new(name, found.or_else(|| system::header(site, name))).or(Otherwise::Offer(namesakes))
    } else {
        // Quotes are for the project's own headers, so one of those is likelier than the system's `error.h`.
        let found = found.or_else(|| site.first(site.above_with(". include inc src"), &[name]));
        let found = found.or_else(|| system::header(site, name).filter(|_| site.anywhere(name).is_empty()));
        Import::new(name, found).or(Otherwise::Open(namesakes))
    };
    import.or_create(resolve(Some(site.folder), name))
}

fn bracketed(site: &Site, name: &str) -> Import {
    let options = database::options(site);
    let given = options.iter().flat_map(|options| options.folders.iter().cloned());
    let usual = |names| site.first(site.above_with(names), &[name]);
    let found = site.first(given.chain(configured(site)), &[name]);
    let found = found.or_else(|| options.is_none().then(|| usual("include inc")).flatten());
    let found = found.or_else(|| system::header(site, name));
    if found.is_some() || options.is_some() {
        return Import::new(name, found).or(Otherwise::Offer(vec![name.to_owned()]));
    }
    // A bare name may be another system's header, which the project's file of that name only wraps.
    if let Some(found) = usual(". src").filter(|_| name.contains('/')) {
        return Import::new(name, [found]).guessed();
    }
    let public = format!("include/{name}");
    Import::new(name, None).or(if site.anywhere(&public).is_empty() {
        Otherwise::Offer(vec![name.to_owned()])
    } else {
        Otherwise::Open(vec![public])
    })
}

/// `#include_next` goes on after the folder that this file was found in.
fn next(site: &Site, name: &str) -> Import {
    let mut folders = database::options(site).map(|options| options.folders).unwrap_or_default();
    folders.extend(configured(site).into_iter().chain(system::folders(site)));
    let own = folders.iter().position(|folder| resolve(Some(folder), name) == Some(site.file()));
    Import::new(name, site.first(&folders[own.map_or(0, |own| own + 1)..], &[name]))
}

fn configured(site: &Site) -> Vec<PathBuf> {
    [site.configured(), site.listed_in("CPATH")].concat()
}
