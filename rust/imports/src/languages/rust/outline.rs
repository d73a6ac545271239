//! The `mod` and `use` items of a Rust file, which may be half typed.

use std::ops::Range;

use ferrite_text::pattern;

/// Modules and groups of `use` that are nested deeper are not looked into.
const MOST_DEPTH: usize = 64;

#[derive(Debug, Default)]
pub struct Outline {
    pub modules: Vec<Declaration>,
    pub uses: Vec<Use>,
}

/// `mod name;` or `mod name { … }`. One with several conditional paths counts once for each.
#[derive(Debug)]
pub struct Declaration {
    pub name: String,
    /// The inline modules around it, from the outermost.
    pub within: Vec<String>,
    /// From `#[path = "…"]`.
    pub path: Option<String>,
    pub is_inline: bool,
    /// From its start, or its `#[path]`, to its `;` or `{`.
    pub span: Range<usize>,
}

/// `use` or `extern crate`.
#[derive(Debug)]
pub struct Use {
    pub within: Vec<String>,
    /// A group's own path comes before those inside it.
    pub paths: Vec<UsePath>,
    pub span: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct UsePath {
    /// The first is empty after a leading `::`.
    pub names: Vec<String>,
    /// The name that it brings into scope. A group and `*` have none.
    pub binding: Option<String>,
    /// Where its own part of the tree starts.
    pub start: usize,
}

#[derive(Clone, Copy)]
struct Token<'a> {
    text: &'a str,
    start: usize,
}

impl Token<'_> {
    fn is_name(&self) -> bool {
        self.text.starts_with(|c: char| c.is_alphabetic() || c == '_') && !self.text.ends_with(['"', '#'])
    }

    fn name(&self) -> String {
        self.text.trim_start_matches("r#").to_owned()
    }

    fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

impl Outline {
    pub fn of(text: &str) -> Self {
        let tokens = tokens(text);
        let mut outline = Self::default();
        let mut within: Vec<String> = Vec::new();
        // For each open brace, whether it is a module's.
        let mut braces = Vec::new();
        let mut item_start = 0;
        let mut next = 0;
        while let Some(token) = tokens.get(next) {
            let ahead = |count: usize| tokens.get(next + count).map_or("", |token| token.text);
            let named = tokens.get(next + 1).filter(|name| name.is_name());
            match (token.text, named) {
                ("mod", Some(name)) if within.len() < MOST_DEPTH => {
                    let paths = paths_in(&tokens[item_start..next]);
                    let start =
                        if paths == [None] { visibility_start(&tokens[..=next]) } else { tokens[item_start].start };
                    let is_inline = ahead(2) == "{";
                    let last = if is_inline || ahead(2) == ";" { next + 2 } else { next + 1 };
                    outline.modules.extend(paths.into_iter().map(|path| Declaration {
                        name: name.name(),
                        within: within.clone(),
                        path,
                        is_inline,
                        span: start..tokens[last].end(),
                    }));
                    if is_inline {
                        within.push(name.name());
                        braces.push(true);
                    }
                    next = last;
                }
                ("use" | "extern", _)
                    if matches!((token.text, ahead(1)), ("extern", "crate") | ("use", _)) && ahead(1) != "<" =>
                {
                    let start = visibility_start(&tokens[..=next]);
                    let is_crate = token.text == "extern";
                    let first = next + 1 + usize::from(is_crate);
                    let (paths, length) = use_tree(&tokens[first..], is_crate);
                    next = first + length - 1;
                    outline.uses.push(Use { within: within.clone(), paths, span: start..tokens[next].end() });
                }
                ("{", _) => braces.push(false),
                ("}", _) if braces.pop() == Some(true) => drop(within.pop()),
                (";" | "}", _) => {}
                _ => {
                    next += 1;
                    continue;
                }
            }
            next += 1;
            item_start = next;
        }
        outline
    }
}

/// Of the `pub` or `pub(…)` before the last token, or of that token.
fn visibility_start(tokens: &[Token]) -> usize {
    let first = match tokens {
        [.., first, _] if first.text == "pub" => Some(first),
        [.., first, open, _, _, _] if first.text == "pub" && open.text == "(" => Some(first),
        _ => tokens.last(),
    };
    first.map_or(0, |token| token.start)
}

/// Each `path` in some attributes, and `None` if the module may also be in its usual place.
fn paths_in(attributes: &[Token]) -> Vec<Option<String>> {
    let given = attributes.windows(3).filter(|three| three[0].text == "path" && three[1].text == "=");
    let mut paths: Vec<_> =
        given.map(|three| Some(three[2].text.trim_start_matches('r').trim_matches(['#', '"']).to_owned())).collect();
    if paths.is_empty() || attributes.iter().any(|token| token.text == "cfg_attr") {
        paths.push(None);
    }
    paths
}

/// Its paths, and how many tokens it takes.
fn use_tree(tokens: &[Token], is_crate: bool) -> (Vec<UsePath>, usize) {
    let mut paths = Vec::new();
    let mut groups: Vec<Vec<String>> = Vec::new();
    let mut current: Option<UsePath> = None;
    let mut previous = "";
    let mut length = 0;
    for token in tokens {
        let fresh = || {
            let outer = groups.last().cloned().unwrap_or_else(|| Vec::from_iter(is_crate.then(String::new)));
            UsePath { names: outer, binding: None, start: token.start }
        };
        match token.text {
            "as" => {}
            "::" if current.is_none() => current = Some(UsePath { names: vec![String::new()], ..fresh() }),
            "::" => {}
            "*" => current.get_or_insert_with(fresh).binding = None,
            "{" if groups.len() < MOST_DEPTH => {
                let group = UsePath { binding: None, ..current.take().unwrap_or_else(fresh) };
                groups.push(group.names.clone());
                paths.extend((!group.names.is_empty()).then_some(group));
            }
            "," => paths.extend(current.take()),
            "}" if !groups.is_empty() => {
                paths.extend(current.take());
                groups.pop();
            }
            _ if token.is_name() && previous == "as" => current.get_or_insert_with(fresh).binding = Some(token.name()),
            _ if token.is_name() && matches!(previous, "" | "::" | "{" | ",") => {
                let path = current.get_or_insert_with(fresh);
                if token.text != "self" || path.names.is_empty() {
                    path.names.push(token.name());
                }
                path.binding = path.names.last().cloned();
            }
            other => {
                length += usize::from(other == ";");
                break;
            }
        }
        previous = token.text;
        length += 1;
    }
    paths.extend(current);
    (paths, length)
}

/// Without comments. A string is one token.
fn tokens(text: &str) -> Vec<Token<'_>> {
    let token = pattern!(r##"//.*|/\*|[bc]?r#*"|"(?s:[^"\\]|\\.)*"|'(?:[^'\\\n]|\\.[^'\n]{0,8})'|(?:r#)?\w+|::|\S"##);
    let mut tokens = Vec::new();
    let mut at = 0;
    while let Some(found) = token.find_at(text, at) {
        at = found.end();
        match found.as_str() {
            "/*" => at = end_of_comment(text, at),
            comment if comment.starts_with("//") => {}
            lead => {
                if lead.ends_with('"') && !lead.starts_with('"') {
                    let closing = format!("\"{}", "#".repeat(lead.matches('#').count()));
                    at = text[at..].find(&closing).map_or(text.len(), |length| at + length + closing.len());
                }
                tokens.push(Token { text: &text[found.start()..at], start: found.start() });
            }
        }
    }
    tokens
}

/// Block comments nest.
fn end_of_comment(text: &str, from: usize) -> usize {
    let mut depth = 1;
    let closing = pattern!(r"/\*|\*/").find_iter(&text[from..]).find(|mark| {
        depth += if mark.as_str() == "/*" { 1 } else { -1 };
        depth == 0
    });
    closing.map_or(text.len(), |mark| from + mark.end())
}
