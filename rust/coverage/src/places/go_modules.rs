//! Go names a file by its module's path, which the module's `go.mod` declares.

use std::cmp::Reverse;
use std::path::Path;

use ferrite_workspace::{Cancelled, Task, read_text};

use super::listing::Listings;
use super::site::{Site, Swap};
use crate::names;

/// The modules that the names may be in, the longest path first.
pub fn find(names: &[String], site: &Site, listings: &Listings, task: &Task) -> Result<Vec<Swap>, Cancelled> {
    let mut go_names = names.iter().filter(|name| name.ends_with(".go")).peekable();
    if go_names.peek().is_none() {
        return Ok(Vec::new());
    }
    let around = site.anchors.iter().map(AsRef::as_ref).chain(site.base.ancestors().skip(1));
    let mut modules: Vec<_> = around.filter_map(module_in).collect();
    if !go_names.all(|name| modules.iter().any(|module| name.starts_with(&module.prefix))) {
        let files = listings.of(&site.base, task)?;
        let folders = files.iter().filter(|file| file.ends_with("go.mod")).filter_map(|file| file.parent());
        modules.extend(folders.filter_map(|folder| module_in(&site.base.join(folder))));
    }
    modules.sort_by_key(|module| (Reverse(module.prefix.len()), module.folder.components().count()));
    Ok(modules)
}

fn module_in(folder: &Path) -> Option<Swap> {
    let text = read_text(&folder.join("go.mod"))?;
    let path = text.lines().find_map(|line| {
        let mut words = line.split_whitespace();
        words.next().filter(|word| *word == "module").and(words.next())
    })?;
    Some(Swap { prefix: names::as_prefix(path.trim_matches('"')), folder: folder.to_owned() })
}
