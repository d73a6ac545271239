//! The other files that one names: imports, libraries of tags, and includes.

use super::{Attributes, Kind, Tokens};

#[derive(Debug, Default)]
pub struct Links {
    /// Dot paths, which may end in `*`.
    pub imports: Vec<String>,
    pub libraries: Vec<Library>,
    /// As they are written, with any hashes.
    pub includes: Vec<String>,
}

/// `<cfimport prefix="…" taglib="…">`.
#[derive(Debug)]
pub struct Library {
    pub prefix: String,
    pub folder: String,
}

/// Stands for a path that is an expression.
const UNKNOWN: &str = "#";

impl Links {
    pub fn of(tokens: &Tokens) -> Self {
        let mut links = Self::default();
        for at in 0..tokens.all.len() {
            if let Some(path) = included(tokens, at) {
                links.includes.push(path);
            } else if tokens[at].is_any(&["import", "cfimport", "<cfimport"]) && !tokens.before(at).is_dot() {
                links.import(tokens, at);
            }
        }
        links
    }

    fn import(&mut self, tokens: &Tokens, at: usize) {
        let first = at + 1;
        if let Some(path) = argument(tokens, at, "path").or(tokens[first].string()) {
            self.imports.push(path.to_owned());
        } else if let Some((prefix, folder)) = argument(tokens, at, "prefix").zip(argument(tokens, at, "taglib")) {
            self.libraries.push(Library { prefix: prefix.into(), folder: folder.into() });
        } else if tokens[first].is_word() && tokens[first + 1].is(".") {
            let last = tokens.path_end(first);
            self.imports.push(tokens.text(first, if tokens[last + 2].is("*") { last + 2 } else { last }).to_owned());
        }
    }
}

/// The path, if a token starts an include in any of its forms.
pub fn included(tokens: &Tokens, at: usize) -> Option<String> {
    if !tokens[at].is_any(&["include", "cfinclude", "<cfinclude"]) || tokens.before(at).is_any(&[".", "function"]) {
        return None;
    }
    let is_whole = |it: usize| !tokens[it + 1].is("&");
    let path = argument(tokens, at, "template").or(tokens[at + 1].string().filter(|_| is_whole(at + 1)));
    let is_statement = !tokens[at].is("include") || matches!(tokens[at + 1].kind, Kind::Word | Kind::String);
    is_statement.then(|| path.unwrap_or(UNKNOWN).to_owned())
}

/// The string that a tag has for an attribute, with parentheses or without.
pub fn argument<'a>(tokens: &Tokens<'a>, tag: usize, name: &str) -> Option<&'a str> {
    let end = if tokens[tag + 1].is("(") { tokens.after(tag + 1) } else { Attributes::read(tokens, tag + 1).end };
    let key = (tag + 1..end).find(|&it| tokens[it].is(name) && tokens[it + 1].is_any(&["=", ":"]))?;
    tokens[key + 2].string().filter(|_| !tokens[key + 3].is("&"))
}
