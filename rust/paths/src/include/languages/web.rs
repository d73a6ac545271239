//! Links in HTML, CSS and Markdown, as a browser and a plain web server would follow them.

use std::path::{Path, PathBuf};

use super::{Import, Language, Otherwise, Site, with_each};
use crate::address::Spelling;
use crate::include::addresses;
use crate::{Place, Spot, pattern, url};

pub const WEB: Language = Language {
    endings: ".html .htm .xhtml .shtml .svg .css .scss .sass .less .styl .md .markdown .mdx .vue .svelte .astro .jsx \
        .tsx .php .phtml .erb .ejs .hbs .njk .twig .liquid .jinja .j2 .cfm .jsp .aspx .cshtml",
    aliases: "html css markdown",
    import_at,
    files_for: |site, text| if text.contains('/') { import(site, text).into_files() } else { Vec::new() },
};

const PAGES: &str = "index.html index.htm index.php index.md";
/// A site's root is one of these, or holds one.
const PUBLIC_FOLDERS: [&str; 6] = ["public", "static", "www", "htdocs", "public_html", "wwwroot"];
const ROOT_MARKS: [&str; 4] = ["package.json", "composer.json", "_config.yml", "CNAME"];

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let link = pattern!(
        r#"(?x)
          \b(?i:href|src|poster|action|data-main) \s*=\s* (?: "([^"{<\n]+)" | '([^'{<\n]+)' | ([\w./][^\s"'<>{]*) )
        | \burl\( \s* (?: "([^"\n]+)" | '([^'\n]+)' | ([^\s"')]+) )
        | @import \s* ['"] ([^'"\n]+) ['"]
        | \[ [^\[\]\n]* \] \( (?: <([^<>\n]+)> | ((?:[^\s(){]|\([^\s()]*\))+) ) (?:\)|\s+["'])"#
    );
    let found = site.statement(link, at)?;
    let written = found.iter().skip(1).flatten().next()?.as_str().trim();
    let is_markdown = pattern!(r"\.(?:md|markdown|mdx)$").is_match(site.name);
    if found[0].starts_with('[') && !is_markdown {
        return None;
    }
    if written.starts_with("//") || url::is_web(written) {
        return Some(Import::leading_to(written, Some(Place::Address(addresses::complete(written, Spelling::Markup)))));
    }
    url::scheme(written).is_none().then(|| import(site, written))
}

fn import(site: &Site, written: &str) -> Import {
    let path =
        url::decode(written.split(['?', '#']).next().unwrap_or(written)).replace("&amp;", "&").replace('\\', "/");
    let mut names = vec![format!("./{path}")];
    if !path.ends_with('/') {
        names.extend(with_each(&names[0], ".html .md"));
    }
    names.extend(PAGES.split(' ').map(|page| format!("./{path}/{page}")));
    let file = match path.as_str() {
        "" => Some(site.file()),
        _ if path.starts_with('/') => site.first(site_roots(site), &names),
        _ => site.first([site.folder], &names),
    };
    let fragment = written.find('#').and_then(|mark| Spot::split(&written[mark..], true));
    let place = file.map(|file| Place::Files(vec![file], fragment.map(|(_, spot)| spot).unwrap_or_default()));
    let import = Import::leading_to(written, place);
    // Another project's copy of a package that is not installed here is not what is meant.
    if pattern!("(?:^|/)(?:node_modules|bower_components)/").is_match(&path) {
        return import.or(Otherwise::Offer(vec![path]));
    }
    import.or(Otherwise::AsPath)
}

/// Where `/` may be: a folder that looks like a site's root, the nearest first; then any, the outermost first.
fn site_roots(site: &Site) -> Vec<PathBuf> {
    let is_marked = |folder: &&Path| {
        PUBLIC_FOLDERS.iter().any(|name| folder.ends_with(name))
            || ROOT_MARKS.iter().any(|name| folder.join(name).is_file())
    };
    let (marked, others): (Vec<_>, Vec<_>) = site.above().into_iter().partition(is_marked);
    let folders = marked.into_iter().chain(others.into_iter().rev());
    let with_public =
        |folder: &Path| [vec![folder.to_owned()], PUBLIC_FOLDERS.map(|name| folder.join(name)).into()].concat();
    site.configured().into_iter().chain(folders.flat_map(with_public)).collect()
}
