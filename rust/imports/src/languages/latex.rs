//! LaTeX: each command has its own endings, and every path starts at the main document's folder.

use std::path::{Path, PathBuf};

use ferrite_paths::{resolve, unique};
use ferrite_text::pattern;
use ferrite_workspace::read_text;

use super::site::files_in;
use super::{Import, Language, Otherwise, Site, with_each};

pub const LATEX: Language = Language {
    endings: ".tex .ltx .sty .cls .dtx .tikz .Rnw",
    aliases: "tex latex",
    import_at,
    files_for: |site, text| import(site, text, ".tex").into_files(),
};

const GRAPHICS: &str = ".pdf .png .jpg .jpeg .eps .mps .PDF .PNG .JPG .JPEG .svg";

fn endings_of(command: &str) -> Option<&'static str> {
    Some(match command {
        "input" | "include" | "includeonly" | "subfile" | "InputIfFileExists" | "includestandalone" => ".tex",
        "lstinputlisting" | "verbatiminput" => ".tex",
        "includegraphics" => GRAPHICS,
        "includepdf" => ".pdf",
        "includesvg" => ".svg",
        "bibliography" | "addbibresource" => ".bib",
        "bibliographystyle" => ".bst",
        "usepackage" | "RequirePackage" => ".sty",
        "documentclass" | "LoadClass" => ".cls",
        _ => return None,
    })
}

fn import_at(site: &Site, at: usize) -> Option<Import> {
    let in_two_parts = pattern!(r"\\(?:sub)?(?:import|inputfrom|includefrom)\*?\{([^{}]*)\}\{([^{}]+)\}");
    if let Some(found) = site.statement(in_two_parts, at) {
        let path = format!("{}/{}", found[1].trim_end_matches('/'), &found[2]);
        let beside = site.first([site.folder], &with_each(&path, ".tex "));
        return Some(beside.map_or_else(|| import(site, &path, ".tex"), |file| Import::new(&path, [file])));
    }
    let command = pattern!(
        r"\\(?<name>[A-Za-z]+)\*?\s*(?:<[^<>]*>)?(?:\[[^\]]*\]\s*)*\{(?<list>[^{}\\#]+)\}|\\input[ \t]+(?<bare>[\w./-]+)"
    );
    let found = site.statement(command, at)?;
    let Some(list) = found.name("list") else { return Some(import(site, &found["bare"], ".tex")) };
    let endings = endings_of(&found["name"])?;
    let item = site.item(list, pattern!(r#"([^,%\s"][^,%\n"]*)(?:[,\s]*%.*)?"#), at)?;
    Some(import(site, item[1].trim_end(), endings))
}

fn import(site: &Site, written: &str, endings: &str) -> Import {
    let mut names = with_each(written, endings);
    let has_ending = endings.split(' ').any(|ending| written.ends_with(ending));
    names.insert(if has_ending { 0 } else { names.len() }, written.to_owned());

    let main = main_document(site);
    let start = main.as_deref().and_then(Path::parent).unwrap_or(site.folder);
    let mut folders = vec![start.to_owned()];
    if endings == GRAPHICS {
        let preamble = main.as_deref().and_then(read_text).unwrap_or_default();
        folders.extend([site.text, &preamble].iter().flat_map(|text| graphics_path(text, start)));
    }
    folders.extend(site.above().into_iter().map(Path::to_owned));
    folders.extend(site.configured().into_iter().chain(site.listed_in("TEXINPUTS")));
    let creatable = resolve(Some(start), &names[0]).filter(|_| matches!(endings, ".tex" | ".bib"));
    // Most packages and classes come with TeX, whatever the project holds of that name.
    let otherwise = if matches!(endings, ".sty" | ".cls" | ".bst") { Otherwise::Offer } else { Otherwise::Open };
    Import::new(written, site.first(unique(folders), &names)).or(otherwise(names)).or_create(creatable)
}

/// `None` if it is this file, or is not known.
fn main_document(site: &Site) -> Option<PathBuf> {
    let is_main = |text: &str| pattern!(r"(?m)^[ \t]*\\documentclass").is_match(text);
    let named =
        pattern!(r"(?im)^%\s*!\s*TeX\s+root\s*=\s*(.*\S)|\\documentclass\[([^\]]+)\]\{subfiles\}").captures(site.text);
    if let Some(named) = named.and_then(|found| found.get(1).or(found.get(2))) {
        return site.first([site.folder], &with_each(named.as_str(), " .tex"));
    } else if is_main(site.text) {
        return None;
    }
    let mut documents = site.above().into_iter().flat_map(|folder| files_in(folder, |name| name.ends_with(".tex")));
    documents.find(|file| read_text(file).is_some_and(|text| is_main(&text)))
}

fn graphics_path(text: &str, start: &Path) -> Vec<PathBuf> {
    let lists =
        pattern!(r"\\graphicspath\s*\{((?:\s*\{[^{}]*\})+)").captures_iter(text).filter_map(|found| found.get(1));
    let folders = lists.flat_map(|list| list.as_str().split(['{', '}'])).filter(|folder| !folder.trim().is_empty());
    folders.filter_map(|folder| resolve(Some(start), folder)).collect()
}
