//! The aliases in a bundler's configuration. It is a program, and is never run: only paths that are written out count.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ferrite_lexer::{Dialect, Kind, Token, Tokens};
use ferrite_workspace::join;

use crate::manifest::star_in;

const TOOLS: [&str; 9] = ["vite", "vitest", "webpack", "rspack", "rollup", "svelte", "nuxt", "astro", "vue"];

/// A beginning of imports, and the path that it stands for.
#[derive(Debug, PartialEq, Eq)]
pub struct Alias {
    /// With a `*` for the rest, if there may be one.
    pub pattern: String,
    /// The same.
    pub target: PathBuf,
}

impl Alias {
    /// The path for an import that it covers.
    pub fn apply(&self, import: &str) -> Option<PathBuf> {
        Some(self.target.to_string_lossy().replace('*', star_in(&self.pattern, import)?).into())
    }
}

/// Whether a file of this name configures a bundler.
pub fn is_configuration(name: &str) -> bool {
    name.split_once(".config.").is_some_and(|(tool, _)| TOOLS.contains(&tool)) && name.ends_with('s')
}

/// Those under each `alias` of a file in `folder`, in order.
pub fn aliases(folder: &Path, text: &str) -> Vec<Alias> {
    let tokens = &Tokens::new(text, Dialect::JavaScript);
    let mut found = Vec::new();
    let mut next = 0;
    while next < tokens.all().len() {
        let open = next + 2;
        let is_list = tokens[next].text == "alias" && matches!(tokens[next + 1].text, ":" | "=");
        let Some(close) = tokens.partner(open).filter(|&close| is_list && close > open) else {
            next += 1;
            continue;
        };
        for entry in tokens.split(open + 1..close) {
            let Some((key, value)) = key_and_value(tokens, entry) else { continue };
            found.extend(path_in(folder, &tokens.all()[value]).map(|path| expand(&key, path)).unwrap_or_default());
        }
        next = close;
    }
    found
}

/// Of `key: value`, or `{ find: key, replacement: value }`.
fn key_and_value<'a>(tokens: &Tokens<'a>, entry: Range<usize>) -> Option<(Token<'a>, Range<usize>)> {
    let value_of = |pair: Range<usize>| Some(pair.start + 2..pair.end).filter(|it| !it.is_empty());
    if tokens[entry.start].text != "{" {
        return Some((tokens[entry.start], value_of(entry)?));
    }
    let pairs = tokens.split(entry.start + 1..entry.end - 1);
    let field = |name: &str| value_of(pairs.iter().find(|pair| tokens.spell(pair.start, &[name, ":"]))?.clone());
    Some((tokens[field("find")?.start], field("replacement")?))
}

/// Its strings, joined. That is what `resolve(__dirname, 'src')` and `new URL('./src', import.meta.url)` come to.
fn path_in(folder: &Path, value: &[Token]) -> Option<PathBuf> {
    let texts = value.iter().filter(|token| token.kind == Kind::Text).map(|it| it.text.trim_matches(['"', '\'', '`']));
    texts.fold(None, |path: Option<PathBuf>, text| {
        // To Vite, a leading slash is the project's folder.
        let is_whole = Path::new(text).starts_with(folder);
        Some(join(path.as_deref().unwrap_or(folder), if is_whole { text } else { text.trim_start_matches('/') }))
    })
}

fn expand(key: &Token, target: PathBuf) -> Vec<Alias> {
    let alias = |pattern: &str, target: PathBuf| Alias { pattern: pattern.into(), target };
    if key.kind == Kind::Regex {
        let written = key.text.rsplit_once('/').map_or("", |(start, _)| start).trim_start_matches(['/', '^']);
        let pattern = ["(.*?)", "(.*)", "(.+)"].iter().fold(written.replace('\\', ""), |it, any| it.replace(any, "*"));
        let captured = PathBuf::from(target.to_string_lossy().replace("$1", "*"));
        return vec![match pattern.strip_suffix('$') {
            Some(whole) => alias(whole, captured),
            None if pattern.contains('*') => alias(&pattern, captured),
            None => alias(&format!("{pattern}*"), target.join("*")),
        }];
    }
    let Some(name) = key.quoted().or(key.name()) else { return Vec::new() };
    // webpack's `name$` is that name alone.
    match name.strip_suffix('$').filter(|it| !it.is_empty()) {
        Some(whole) => vec![alias(whole, target)],
        None if name.contains('*') => vec![alias(name, target)],
        None => vec![alias(&format!("{}/*", name.trim_end_matches('/')), target.join("*")), alias(name, target)],
    }
}
