//! Jinja, Django, Twig, Nunjucks and Liquid: a template's name starts at a folder of templates.

use ferrite_text::pattern;

use super::{Import, Language, Otherwise, Site};

pub const TEMPLATES: Language = Language {
    endings: ".html .htm .xml .md .markdown .jinja .jinja2 .j2 .twig .njk .liquid",
    aliases: "jinja twig liquid django",
    import_at,
    files_for: |_, _| Vec::new(),
};

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let tag = pattern!(r#"\{%-?\s*(?:include|extends|import|from|embed)\s+(?:['"]([^'"\n]+)['"]|([\w/-]+\.[\w.]+))"#);
    let found = site.statement(tag, at)?;
    let name = found.get(1).or(found.get(2))?.as_str();
    let folders = [site.configured(), site.above_with("templates _includes views")].concat();
    // One that extends its own name overrides a template of another package.
    let found = site.first(folders, &[name.trim_start_matches('/')]).filter(|file| *file != site.file());
    Some(Import::new(name, found).or(Otherwise::AsPath))
}
