//! Lua: `require "a.b"` is `a/b.lua` or `a/b/init.lua`.

use ferrite_text::pattern;

use super::{Import, Language, Otherwise, Site, with_each};

pub const LUA: Language =
    Language { endings: ".lua", aliases: "lua", import_at, files_for: |site, text| import(site, text).into_files() };

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let found = site.statement(pattern!(r#"\brequire[\s(,]*['"]([\w-][\w./-]*)['"]"#), at)?;
    Some(import(site, &found[1]))
}

fn import(site: &Site, module: &str) -> Import {
    let names = with_each(module.replace('.', "/").trim_start_matches('/'), ".lua /init.lua");
    let folders = [site.configured(), site.above_with("lua src lib"), site.above_with(".")].concat();
    Import::new(module, site.first(folders, &names).filter(|file| *file != site.file())).or(Otherwise::Offer(names))
}
