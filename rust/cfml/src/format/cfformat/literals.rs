//! Strings and comments.

use std::ops::Range;

use ferrite_text::pattern;

use super::job::{After, Job};
use super::page::Page;
use super::style::Asterisks;
use crate::syntax::{Token, Tokens, strings};

impl<'j> Job<'j> {
    /// Its text stays as it is. The expressions in it are laid out.
    pub fn string(&'j self, token: &Token, quote: Option<&str>, page: &mut Page) {
        let (old, last) = (&token.text[..1], token.text.len() - 1);
        let holes = if token.text.contains('#') { strings::holes(token.text) } else { Vec::new() };
        let starts = [1].into_iter().chain(holes.iter().map(|it| it.end));
        let texts =
            starts.zip(holes.iter().map(|it| it.start).chain([last])).map(|(start, end)| &token.text[start..end]);
        let may_change = self.style.converts_nested_quotes || !texts.clone().any(|it| it.contains(['"', '\'']));
        let new = quote.filter(|_| may_change).unwrap_or(old);
        page.push(new);
        for (number, text) in texts.enumerate() {
            if new != old && text.contains(['"', '\'']) {
                page.push(&text.replace(&old.repeat(2), old).replace(new, &new.repeat(2)));
            } else {
                page.push(text);
            }
            if let Some(hole) = holes.get(number) {
                self.expression(token.at + hole.start..token.at + hole.end, page);
            }
        }
        page.push(new);
    }

    /// What stands between two hashes.
    pub fn expression(&'j self, range: Range<usize>, page: &mut Page) {
        let written = &self.source[range.clone()];
        let lay_out = || {
            let tokens = Tokens::of_script(self.source, range.clone());
            let code = self.code(&tokens.all).filter(|it| tokens.comments.is_empty() && !it.pieces.is_empty())?;
            Some(code.alone(0..code.pieces.len(), page.level))
        };
        let is_name = written.bytes().all(|it| it.is_ascii_alphanumeric() || b"._".contains(&it));
        let text = if is_name { None } else { lay_out() };
        page.push(text.as_deref().unwrap_or(written));
    }

    pub fn comment(&'j self, token: &Token, page: &mut Page) -> After {
        if let Some(text) = token.text.strip_prefix("//") {
            let text = text.trim_ascii_end();
            page.push(if text.is_empty() || text.starts_with([' ', '\t']) { "//" } else { "// " });
            page.push(text);
            return After::Line;
        } else if token.text.starts_with('<') {
            let text = self.tag_comment(token, page);
            page.push(&text);
            return After::Written;
        }
        let mut lines: Vec<_> = token.text.split('\n').map(|it| it.trim_ascii_end().to_owned()).collect();
        let has_stars = lines[1..].iter().all(|it| it.trim_ascii_start().starts_with('*'));
        if has_stars && self.style.asterisks != Asterisks::Ignored {
            let indent = self.style.blanks(page.level * self.style.indent_size);
            let lead = if self.style.asterisks == Asterisks::Align { indent + " " } else { indent };
            lines[1..].iter_mut().for_each(|it| *it = [&lead, it.trim_ascii_start()].concat());
        }
        if has_stars && self.style.alignment.doc_comments && token.text.starts_with("/**") && lines.len() > 2 {
            let inside = 1..lines.len() - 1;
            let sorted = sections(&lines[inside.clone()]);
            lines.splice(inside, sorted);
        }
        page.push(&lines.join("\n"));
        After::BlockComment
    }

    /// As it would be from where a page ends.
    pub fn tag_comment(&'j self, token: &Token, page: &Page) -> String {
        if token.is_cut || token.text.len() < "<!------>".len() || token.text.contains("cfformat-ignore-") {
            return token.text.to_owned();
        }
        let inside = token.at + "<!---".len()..token.end() - "--->".len();
        let (mut text, mut at) = (String::new(), inside.start);
        if self.source[inside.clone()].contains("<!---") {
            for nested in
                Tokens::of_template(self.source, inside.clone()).comments.iter().filter(|it| it.text.starts_with('<'))
            {
                text += &self.source[at..nested.at];
                text += self.nested(nested.at, || self.tag_comment(nested, page)).as_deref().unwrap_or(nested.text);
                at = nested.end();
            }
        }
        text += &self.source[at..inside.end];
        let lines: Vec<_> = text.trim_ascii().split('\n').filter(|it| !it.is_empty()).map(str::trim_ascii).collect();
        let is_rule = text.starts_with('-');
        let line = if is_rule { format!("<!---{text}--->") } else { format!("<!--- {} --->", text.trim_ascii()) };
        if is_rule || lines.is_empty() {
            return token.text.to_owned();
        } else if page.fits(&line) {
            return line;
        }
        let mut out = page.trial();
        out.push("<!---");
        for line in lines {
            out.inner_line();
            out.push(line);
        }
        out.line();
        out.text + "--->"
    }
}

/// The lines of a doc comment, as its text, its parameters, its result and its exceptions, each in a column.
fn sections(lines: &[String]) -> Vec<String> {
    let star = lines[0].split_inclusive('*').next().unwrap_or_default();
    let (mut out, mut tagged) = (Vec::<String>::new(), [const { Vec::new() }; 3]);
    for line in lines {
        let rest = line.trim_ascii_start()[1..].trim_ascii_start();
        match pattern!(r"^(?-u:@throws [\w$.]+|@[\w$.:-]+)").find(rest).map(|it| rest.split_at(it.end())) {
            Some(("@return" | "@returns", text)) => tagged[1].push(("@return", text)),
            Some((tag, text)) => tagged[if tag.starts_with("@throws") { 2 } else { 0 }].push((tag, text)),
            None if rest.is_empty() && out.last() == Some(line) => {}
            None => out.push(line.clone()),
        }
    }
    for section in tagged.iter().filter(|it| !it.is_empty()) {
        out.extend(out.last().is_some_and(|it| it != star).then(|| star.to_owned()));
        let width = section.iter().map(|(tag, _)| tag.len()).max().unwrap_or(0);
        out.extend(section.iter().map(|(tag, text)| match text.trim_ascii_start() {
            "" => format!("{star} {tag:width$}"),
            text => format!("{star} {tag:width$} {text}"),
        }));
    }
    out
}
