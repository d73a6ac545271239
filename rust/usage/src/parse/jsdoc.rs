//! The code in a `/** */` comment: types between braces, links, and `@import`.

use std::ops::Range;

use ferrite_lexer::{Dialect, Tokens, is_name_char};

/// The text between the braces of any other tag is an example or prose.
const TYPED: &str = "arg argument augments callback const constant enum exception extends implements member param prop \
    property return returns satisfies see template this throws type typedef var yields";

/// Offsets are in the whole text.
pub struct Tag<'a> {
    pub name: &'a str,
    /// Its type, the target of its link, or its import statement.
    pub code: Range<usize>,
    /// The name that follows the type. It may be empty.
    pub subject: Range<usize>,
}

/// A name in a type.
pub struct Mention<'a> {
    pub name: &'a str,
    pub at: usize,
    pub owner: Owner<'a>,
}

/// What stands before a name.
#[derive(Clone, Copy)]
pub enum Owner<'a> {
    None,
    /// `import('path').`
    Module(&'a str),
    /// `name.` or `name#`
    Name(&'a str),
}

pub fn tags(text: &str, comment: Range<usize>) -> Vec<Tag<'_>> {
    let mut tags = Vec::new();
    if !text[comment.clone()].starts_with("/**") {
        return tags;
    }
    let text = &text[..comment.end];
    let after =
        |from: usize, fits: fn(char) -> bool| text[from..].find(|c| !fits(c)).map_or(text.len(), |at| from + at);
    let mut at = comment.start;
    while let Some(sign) = text[at..].find('@').map(|found| at + found) {
        at = after(sign + 1, is_name_char);
        let name = &text[sign + 1..at];
        let start = after(at, |c| c == ' ' || c == '\t');
        let code = match name {
            "import" => sign + 1..text[at..].find("* @").map_or(text.len(), |found| at + found),
            "link" | "linkcode" | "linkplain" | "see" if !text[start..].starts_with('{') => {
                start..after(start, |c| is_name_char(c) || matches!(c, '.' | '#'))
            }
            _ if text[start..].starts_with("{@") || !TYPED.split(' ').any(|it| it == name) => continue,
            _ if text[start..].starts_with('{') => start + 1..closing_brace(text, start),
            _ => start..start,
        };
        at = code.end;
        let subject = after(at, |c| matches!(c, '}' | ' ' | '\t' | '['));
        tags.push(Tag { name, code, subject: subject..after(subject, is_name_char) });
    }
    tags
}

fn closing_brace(text: &str, open: usize) -> usize {
    let mut depth = 0;
    let closes = |byte: u8| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    };
    text[open..].bytes().position(closes).map_or(text.len(), |at| open + at)
}

/// The names in a tag's code, less keys and the names of parameters.
pub fn mentions(text: &str, code: Range<usize>) -> Vec<Mention<'_>> {
    let tokens = Tokens::new(&text[code.clone()], Dialect::JavaScript);
    let mention = |index: usize| {
        let name = tokens[index].name().filter(|&name| !matches!(name, "import" | "typeof" | "keyof"))?;
        let is_key = tokens[index + 1].text == ":" || tokens.spell(index + 1, &["?", ":"]);
        let owner = match (tokens.before(index, 1).text, tokens.before(index, 3).quoted()) {
            ("." | "#", Some(path)) if tokens.before(index, 5).text == "import" => Owner::Module(path),
            ("." | "#", _) => Owner::Name(tokens.before(index, 2).text),
            _ => Owner::None,
        };
        (!is_key).then_some(Mention { name, at: code.start + tokens[index].start, owner })
    };
    (0..tokens.all().len()).filter_map(mention).collect()
}

/// A name that `@import` binds.
pub struct Imported {
    pub path: String,
    pub name: String,
    pub local: Range<usize>,
}

/// Those of an `@import`, or the one of `@typedef {import('a').B} B`.
pub fn imported(text: &str, tag: &Tag) -> Vec<Imported> {
    if tag.name == "typedef" {
        let is_alias = text[tag.code.clone()].starts_with("import(");
        return match &mentions(text, tag.code.clone())[..] {
            [Mention { name, owner: Owner::Module(path), .. }] if is_alias => {
                vec![Imported { path: (*path).into(), name: (*name).into(), local: tag.subject.clone() }]
            }
            [] if is_alias => {
                let path = text[tag.code.clone()].split(['"', '\'']).nth(1).unwrap_or_default().into();
                vec![Imported { path, name: crate::module::WHOLE.into(), local: tag.subject.clone() }]
            }
            _ => Vec::new(),
        };
    } else if tag.name != "import" {
        return Vec::new();
    }
    // Each further line has a star in its margin.
    let without_margin =
        |line: &str| if line.trim_start().starts_with('*') { line.replacen('*', " ", 1) } else { line.into() };
    let code: String = text[tag.code.clone()].split_inclusive('\n').map(without_margin).collect();
    let tokens = Tokens::new(&code, Dialect::JavaScript);
    let mut found = Vec::new();
    for import in ferrite_modules::imports::find(&tokens) {
        for (name, local) in import.names {
            let local = tag.code.start + tokens[local].start..tag.code.start + tokens[local].end();
            found.push(Imported { path: import.path.into(), name: name.into(), local });
        }
    }
    found
}

/// The paths that a comment imports from.
pub fn paths(text: &str, comment: Range<usize>) -> Vec<String> {
    let mut paths = Vec::new();
    for tag in tags(text, comment) {
        paths.extend(imported(text, &tag).into_iter().map(|it| it.path));
        for mention in mentions(text, tag.code) {
            if let Owner::Module(path) = mention.owner {
                paths.push(path.into());
            }
        }
    }
    paths
}
