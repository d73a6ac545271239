//! Rust: `mod` leads to the module's file, and `use` to the last module that its path names.

mod cargo;
mod outline;
mod tree;

use std::ops::Range;

use ferrite_workspace::read_text;

use self::outline::Declaration;
use self::tree::{Module, Tree};
use super::{Import, Language, Otherwise, Site, with_each};
use crate::{Place, Spot, pattern};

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
        let reached = tree.follow(&here, &names).map(|reach| reach.module.file);
        Vec::from_iter(reached.or_else(|| tree.file_of(&here, text, None)))
    },
};

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let tree = Tree::new(site);
    let outline = tree.outline(&site.file());
    let holds = |span: &Range<usize>| (span.start..=span.end).contains(&at);
    if let Some(declaration) = outline.modules.iter().find(|module| !module.is_inline && holds(&module.span)) {
        return Some(declared(site, &tree, declaration));
    }
    let item = outline.uses.iter().find(|item| holds(&item.span))?;
    let path = item.paths.iter().rfind(|path| path.start <= at).or(item.paths.first())?;
    let text = path.names.join("::");
    let Some(reach) = tree.follow(&Module { file: site.file(), within: item.within.clone() }, &path.names) else {
        return Some(Import::foreign(&text, "is in no module or crate of the project"));
    };
    let spot = Spot { line: line_of(site, &tree, &reach.module), ..Spot::default() };
    Some(Import::leading_to(&text, Some(Place::Files(vec![reach.module.file], spot))))
}

fn declared(site: &Site, tree: &Tree, declaration: &Declaration) -> Import {
    let Declaration { name, path, within, .. } = declaration;
    let parent = Module { file: site.file(), within: within.clone() };
    let creatable = tree.places(&parent, name, path.as_deref()).into_iter().next();
    creatable.iter().filter_map(|file| file.parent()).for_each(|folder| site.note_tried(folder));
    Import::new(name, tree.file_of(&parent, name, path.as_deref()))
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
