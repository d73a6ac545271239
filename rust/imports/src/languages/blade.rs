//! Laravel's views: `parts.header` is `parts/header.blade.php` under `resources/views`.

use std::path::PathBuf;

use ferrite_paths::{resolve, unique};
use ferrite_text::pattern;

use super::{Import, Language, Otherwise, Site, with_each};

pub const BLADE: Language = Language {
    endings: ".php",
    aliases: "php blade",
    import_at,
    files_for: |site, text| Vec::from_iter(find(site, text, "", ".blade.php")),
};

const ENDINGS: &str = ".blade.php .php .css .html";

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let tag = pattern!(r"</?(?:x[-:](?<component>[\w.:-]+)|livewire:(?<livewire>[\w.-]+))");
    if let Some(found) = site.statement(tag, at) {
        let (folder, name) = match found.name("component") {
            Some(name) => ("components/", name.as_str()),
            None => ("livewire/", &found["livewire"]),
        };
        let file = find(site, name, folder, ".blade.php /index.blade.php");
        return Some(Import::new(name, file).or_create(creatable(site, &format!("{folder}{name}"))));
    }
    // These take something else first, or several views.
    let later = pattern!(
        r#"(?:@include(?:When|Unless)\s*\((?:[^,()\n]|\([^()\n]*\))*,|Route::view\s*\([^,\n]*,|(?:@\w+First|View::first)\s*\(\s*\[)(?<list>(?:\s*['"][\w.:/-]+['"],?)+)"#
    );
    let first = pattern!(
        r#"(?:@(?:include|includeIf|extends|component|each)|\bview|\bmarkdown|(?:\bView::|\bview\(\)->)(?:make|exists|composer))\s*(?:\(|:)\s*(?<list>['"][\w.:/-]+['"])"#
    );
    let list = site.statement(later, at).or_else(|| site.statement(first, at))?.name("list")?;
    let name = site.item(list, pattern!(r#"['"]([\w.:/-]+)['"]"#), at)?.get(1)?.as_str();
    let namesakes = with_each(&format!("views/{}", path_of(name.rsplit("::").next()?)), ENDINGS);
    let import = Import::new(name, find(site, name, "", ENDINGS));
    // A package's views are in a folder that its own code names.
    Some(if name.contains("::") {
        import.or(Otherwise::Offer(namesakes))
    } else {
        import.or(Otherwise::Open(namesakes)).or_create(creatable(site, name))
    })
}

fn find(site: &Site, name: &str, folder: &str, endings: &str) -> Option<PathBuf> {
    let path = match name.split_once("::") {
        Some((package, name)) => format!("vendor/{package}/{folder}{}", path_of(name)),
        None => format!("{folder}{}", path_of(name)),
    };
    site.first(view_folders(site), &with_each(path.trim_start_matches('/'), endings))
}

fn creatable(site: &Site, name: &str) -> Option<PathBuf> {
    resolve(Some(view_folders(site).first()?), &format!("./{}.blade.php", path_of(name)))
}

fn view_folders(site: &Site) -> Vec<PathBuf> {
    let all = [site.configured(), site.above_with("resources/views"), site.above_with("views Views")].concat();
    let folders = unique(all.into_iter().filter(|folder| folder.is_dir()));
    if folders.is_empty() && site.name.ends_with(".blade.php") { site.above_with(".") } else { folders }
}

fn path_of(name: &str) -> String {
    name.replace('.', "/")
}
