//! Rails' `render`: in a view it names a partial, and in a controller a template.

use std::path::{Path, PathBuf};

use ferrite_paths::resolve;
use ferrite_text::pattern;

use super::site::files_in;
use super::{Import, Language, Otherwise, Site, split_name};

pub const RAILS: Language = Language {
    endings: ".erb .haml .slim .jbuilder .builder .rb",
    aliases: "rails haml slim",
    import_at,
    files_for: |site, text| if site.ending() == ".rb" { Vec::new() } else { import(site, text, true).into_files() },
};

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let call = pattern!(
        r#"(?x)
        (?: \b(?:render|render_to_string) [\ \t(]+ | (?<builder>\bpartial!) [\ \t(]+
          | (?:\brender[\ \t(]+)? :? \b(?<key>partial|template|layout|action) (?: : | \s*=> ) \s* )
        (?: ['"] (?<string>[\w./-]+) ['"] | : (?<symbol>\w+) \b )"#
    );
    let found = site.statement(call, at)?;
    let name = found.name("string").or(found.name("symbol"))?.as_str();
    let is_controller = site.name.ends_with("_controller.rb") || site.name.ends_with("_mailer.rb");
    views_folder(site)?;
    Some(match found.name("key").map(|key| key.as_str()) {
        Some("layout") if is_controller => import(site, &format!("layouts/{name}"), false),
        Some("action") if !found[0].starts_with("render") => return None,
        Some(key) => import(site, name, matches!(key, "partial" | "layout")),
        None => import(site, name, !is_controller || found.name("builder").is_some()),
    })
}

fn import(site: &Site, written: &str, is_partial: bool) -> Import {
    let Some(views) = views_folder(site) else { return Import::new(written, None) };
    let (folder, name) = split_name(written);
    let stem = format!("{}{name}", if is_partial { "_" } else { "" });
    let folders: Vec<_> = if folder.is_empty() {
        [own_folder(site, &views), Some(views.join("application"))].into_iter().flatten().collect()
    } else {
        let roots = [views.clone()].into_iter().chain(site.configured());
        roots.filter_map(|root| resolve(Some(&root), folder.trim_start_matches('/'))).collect()
    };
    let own_format = site.name.find('.').map(|dot| &site.name[dot..]).filter(|_| site.ending() != ".rb");
    let own_format = own_format.unwrap_or(".html.erb");
    let preferred = [format!("{stem}{own_format}"), format!("{stem}.html.erb")];
    let is_template =
        |name: &str| name.strip_prefix(&stem).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
    let in_folder = |folder: &PathBuf| {
        site.first([folder], &preferred).map_or_else(|| files_in(folder, is_template), |file| vec![file])
    };
    let found = folders.iter().map(in_folder).find(|files| !files.is_empty()).unwrap_or_default();
    // A controller also takes the views of those that it inherits from.
    let namesakes = preferred.iter().map(|name| format!("{folder}{name}")).collect();
    Import::new(written, found)
        .or(Otherwise::Offer(namesakes))
        .or_create(folders.first().map(|folder| folder.join(&preferred[0])))
}

fn views_folder(site: &Site) -> Option<PathBuf> {
    let around = site.folder.ancestors().find(|folder| folder.ends_with("views")).map(Path::to_owned);
    let holds_this_view = || site.folder.parent().filter(|_| site.ending() != ".rb").map(Path::to_owned);
    around.or_else(|| site.above_with("app/views").into_iter().find(|folder| folder.is_dir())).or_else(holds_this_view)
}

/// A view's own, or the one that is named after a controller.
fn own_folder(site: &Site, views: &Path) -> Option<PathBuf> {
    if site.folder.starts_with(views) {
        return Some(site.folder.to_owned());
    }
    let kind = site.folder.ancestors().find(|folder| folder.parent() == views.parent())?;
    let name = site.name.trim_end_matches(".rb").trim_end_matches("_controller").trim_end_matches("_helper");
    Some(views.join(site.folder.strip_prefix(kind).ok()?).join(name))
}
