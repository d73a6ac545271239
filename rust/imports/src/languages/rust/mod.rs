//! Rust: `mod` leads to the module's file, and `use` to the last module that its path names.

mod cargo;
mod outline;
mod tree;

use std::ops::Range;

use ferrite_paths::{Place, Spot, unique};
use ferrite_text::pattern;
use ferrite_workspace::read_text;

use self::tree::{Module, Tree};
use super::{Import, Language, Otherwise, Site, with_each};

pub const RUST: Language = Language {
    endings: ".rs",
    aliases: "rust",
    import_at,
    files_for: |site, text| {
        let (tree, here) = (Tree::new(site), Module::from(site.file()));
        let names: Vec<_> = text.split("::").map(String::from).collect();
        if !pattern!(r"^\w+(?:::\w+)*$").is_match(text) {
            return Vec::new();
        }
        let reached = tree.follow(&here, &names).map(|reach| reach.module.file).filter(|file| file.is_file());
        Vec::from_iter(reached.or_else(|| tree.file_of(&here, text, None)))
    },
};

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let tree = Tree::new(site);
    let outline = tree.outline(&site.file());
    let holds = |span: &Range<usize>| (span.start..=span.end).contains(&at);
    let declarations: Vec<_> =
        outline.modules.iter().filter(|module| !module.is_inline && holds(&module.span)).collect();
    if let Some(last) = declarations.last() {
        let parent = Module::inline(site.file(), last.within.clone());
        let paths = declarations.iter().filter(|other| other.span == last.span).map(|other| other.path.as_deref());
        return Some(module_file(site, &tree, &parent, &last.name, &Vec::from_iter(paths)));
    }
    let item = outline.uses.iter().find(|item| holds(&item.span))?;
    let path = item.paths.iter().rfind(|path| path.start <= at).or(item.paths.first())?;
    let text = path.names.join("::");
    let Some(reach) = tree.follow(&Module::inline(site.file(), item.within.clone()), &path.names) else {
        return Some(Import::foreign(&text, "is in no module or crate of the project"));
    };
    // Only a module has a lower-case name and something inside it.
    if let [name, _, ..] = &path.names[path.names.len() - reach.left..]
        && name.starts_with(char::is_lowercase)
    {
        return Some(module_file(site, &tree, &reach.module, name, &[None]));
    } else if reach.module.file != site.file() && !reach.module.file.is_file() {
        return Some(Import::new(&text, None));
    }
    let spot = Spot { line: line_of(site, &tree, &reach.module), ..Spot::default() };
    let files = unique([reach.module.file].into_iter().chain(reach.module.alternatives));
    Some(Import::leading_to(&text, Some(Place::Files(files, spot))))
}

fn module_file(site: &Site, tree: &Tree, parent: &Module, name: &str, paths: &[Option<&str>]) -> Import {
    let creatable = paths.iter().flat_map(|&path| tree.places(parent, name, path)).next();
    creatable.iter().filter_map(|file| file.parent()).for_each(|folder| site.note_tried(folder));
    Import::new(name, unique(paths.iter().filter_map(|&path| tree.file_of(parent, name, path))))
        .or(Otherwise::Offer(with_each(name, ".rs /mod.rs")))
        .or_create(creatable)
}

/// Where an inline module starts.
fn line_of(site: &Site, tree: &Tree, module: &Module) -> Option<usize> {
    let (name, within) = module.within.split_last()?;
    let outline = tree.outline(&module.file);
    let declaration = outline.modules.iter().find(|inner| inner.name == *name && inner.within == within)?;
    let text = if module.file == site.file() { site.text.to_owned() } else { read_text(&module.file)? };
    Some(text.get(..declaration.span.end)?.matches('\n').count() + 1)
}
