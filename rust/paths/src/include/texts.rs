//! Which texts to try, and in what order.

use std::path::{Path, PathBuf};

use crate::caret::Caret;
use crate::{Place, Spot, Target, pattern, unique, url};

const BRACKETS: &str = "(){}[]<>'\"`";
/// A longer line is generated, and its far ends are not what is meant.
const MOST_TEXTS: usize = 200;

/// The file and the line of an entry in Find Results.
pub fn find_result(caret: &Caret, document: &str) -> Option<Target> {
    let digits = caret.line.trim_start().split([':', ' ']).next().filter(|_| caret.line.starts_with(' '));
    let line = digits.and_then(|it| it.parse().ok());
    let mut upwards = document[..caret.start + caret.line.len()].rsplit('\n');
    let heading = if line.is_some() { upwards.find(|it| !it.starts_with(' '))? } else { caret.line };
    let path = Some(PathBuf::from(heading.strip_suffix(':')?)).filter(|it| it.is_absolute() && it.is_file())?;
    Some(Target { text: heading.into(), place: Some(Place::Files(vec![path], Spot { line, ..Spot::default() })) })
}

/// Those at the caret, the barest last; and the line's others.
pub fn of(caret: &Caret, file: Option<&Path>) -> (Vec<String>, Vec<String>) {
    let is_quote = |c| "\"'`<>".contains(c);
    let address = caret.address(is_quote).map(|range| caret.text(range).trim_end_matches(['.', ';', ':']));
    let word = caret.text(caret.run(char::is_whitespace));
    let piece = caret.text(caret.run(|c| c.is_whitespace() || BRACKETS.contains(c) || c == ',' || c == '='));
    let mut first = vec![caret.selected.to_owned()];
    if caret.selected.is_empty() {
        first.extend(address.into_iter().chain(caret.string().map(|range| caret.text(range))).map(String::from));
        first.extend(
            file.filter(|it| it.extension().is_some_and(|it| it == "py" || it == "pyi"))
                .map(|_| python_modules(caret))
                .unwrap_or_default(),
        );
        first.extend([word, piece].map(String::from));
    }
    let name = caret.text(caret.run(|c| !c.is_alphanumeric() && c != '_'));
    let rest = names(caret.line).chain([name]).map(String::from).filter(|it| !first.contains(it)).take(MOST_TEXTS);
    let rest = unique(rest.filter(|it| it.contains(char::is_alphanumeric)));
    (unique(first.into_iter().filter(|it| !it.is_empty())), rest)
}

/// In a selection, only what is written like a path counts, and what stands alone or in quotes.
pub fn names_in(line: &str) -> Vec<String> {
    let is_set_apart =
        |it: &str| it == line || ['"', '\''].iter().any(|quote| line.contains(&format!("{quote}{it}{quote}")));
    let names = names(line)
        .filter(|it| it.contains(char::is_alphanumeric) && (it.contains(['.', '/', '\\']) || is_set_apart(it)));
    unique(names.filter(|it| !url::is_web(it)).take(MOST_TEXTS).map(String::from))
}

/// The whole line, its pieces between brackets and quotes, and its words.
fn names(line: &str) -> impl Iterator<Item = &str> {
    let pieces = || line.split(|c| BRACKETS.contains(c)).map(str::trim);
    let all = [line.trim()].into_iter().chain(pieces()).chain(line.split_whitespace());
    all.chain(pieces().flat_map(str::split_whitespace)).filter(|it| !url::is_web(it) || !it.contains(' '))
}

/// `from ..a import b` may mean `../a/b` or `../a`.
fn python_modules(caret: &Caret) -> Vec<String> {
    let Some(found) = pattern!(r"^\s*from\s+(\.*)([A-Za-z0-9_.]*)\s+import\s").captures(caret.line) else {
        return Vec::new();
    };
    let start = match found[1].len() {
        0 => String::new(),
        dots => format!("./{}", "../".repeat(dots - 1)),
    };
    let module = format!("{start}{}", found[2].replace('.', "/"));
    let name = caret.text(caret.run(|c| !c.is_alphanumeric() && c != '_'));
    let inner = format!("{}/{name}", module.trim_end_matches('/'));
    let is_on_name = caret.at >= found.get_match().end() && !name.is_empty();
    is_on_name
        .then_some(inner)
        .into_iter()
        .chain([if found[2].is_empty() { module + "__init__" } else { module }])
        .collect()
}
