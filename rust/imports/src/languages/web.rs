//! Links in HTML, CSS and Markdown, as a browser and a plain web server would follow them.

use std::path::{Path, PathBuf};

use ferrite_paths::address::Spelling;
use ferrite_paths::{Place, Spot, unique, url};
use ferrite_text::pattern;

use super::{Import, Language, Otherwise, Site, with_each};
use crate::addresses;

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
    let files = match path.as_str() {
        "" => vec![site.file()],
        _ if path.starts_with('/') => from_site_root(site, &names),
        _ => Vec::from_iter(site.first([site.folder], &names)),
    };
    let fragment = written.find('#').and_then(|mark| Spot::split(&written[mark..], true));
    let place = (!files.is_empty()).then(|| Place::Files(files, fragment.map(|(_, spot)| spot).unwrap_or_default()));
    let import = Import::leading_to(written, place);
    // Another project's copy of a package that is not installed here is not what is meant.
    if pattern!("(?:^|/)(?:node_modules|bower_components)/").is_match(&path) {
        return import.or(Otherwise::Offer(vec![path]));
    }
    import.or(Otherwise::AsPath)
}

/// Several if the project holds one site within another, since only a server knows which is served.
fn from_site_root(site: &Site, names: &[String]) -> Vec<PathBuf> {
    if let Some(configured) = site.first(site.configured(), names) {
        return vec![configured];
    }
    let is_likely = |folder: &&Path| {
        site.roots.contains(folder)
            || PUBLIC_FOLDERS.iter().any(|name| folder.ends_with(name))
            || ROOT_MARKS.iter().any(|name| folder.join(name).is_file())
    };
    let under = |root: &Path| {
        site.first([root], names).or_else(|| site.first(PUBLIC_FOLDERS.map(|name| root.join(name)), names))
    };
    let (likely, others): (Vec<_>, Vec<_>) = site.above().into_iter().partition(is_likely);
    let found = unique(likely.into_iter().filter_map(under));
    if found.is_empty() { Vec::from_iter(others.into_iter().rev().find_map(under)) } else { found }
}
