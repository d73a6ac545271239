//! Sorts a block's lines, without giving them a meaning yet.

use crate::blocks::{after_preamble, assignment, comment};

#[derive(Default)]
pub struct Layout<'a> {
    /// From `# @name`, else the title after `###`.
    pub name: Option<&'a str>,
    /// Other `# @word argument` lines.
    pub directives: Vec<(&'a str, &'a str)>,
    pub overrides: Vec<(&'a str, &'a str)>,
    /// A pasted command, in place of all that follows.
    pub curl: Option<&'a str>,
    pub line: Option<&'a str>,
    /// More of the URL: query lines, and the indented lines that JetBrains' client takes.
    pub continuations: Vec<&'a str>,
    pub headers: Vec<&'a str>,
    pub body: &'a str,
    /// Inside `> {% %}`, after the body.
    pub script: &'a str,
    /// What JetBrains' client would have acted on.
    pub ignored: Vec<&'a str>,
}

impl<'a> Layout<'a> {
    pub fn of(block: &'a str) -> Self {
        let (mut layout, (preamble, mut rest)) = (Self::default(), after_preamble(block));
        for line in preamble.lines().map(str::trim) {
            layout.name = line
                .strip_prefix("###")
                .map(|it| it.trim_matches(['#', ' ']))
                .filter(|it| !it.is_empty())
                .or(layout.name);
            layout.ignored.extend(line.starts_with("< {%").then_some("the script before the request"));
            layout.annotation(line);
        }
        if rest.split_whitespace().next().is_some_and(|word| word == "curl" || word == "curl.exe") {
            return Self { curl: Some(rest), ..layout };
        }
        while !rest.is_empty() {
            let (whole, after) = rest.split_once('\n').unwrap_or((rest, ""));
            let (line, last) = (whole.trim(), layout.continuations.last().or(layout.line.as_ref()));
            let goes_on = whole.starts_with([' ', '\t'])
                && layout.headers.is_empty()
                && (line.starts_with('/') || last.is_some_and(|it| it.ends_with(['?', '&'])));
            if line.starts_with("> ") {
                break;
            }
            rest = after;
            if line.is_empty() {
                break;
            } else if layout.line.is_none() {
                layout.line = Some(line);
            } else if line.starts_with('@') || comment(line).is_some() {
                layout.annotation(line);
            } else if line.starts_with(['?', '&']) || goes_on {
                layout.continuations.push(without_version(line));
            } else {
                layout.headers.push(line);
            }
        }
        layout.body = layout.without_handlers(rest);
        layout
    }

    fn annotation(&mut self, line: &'a str) {
        self.overrides.extend(assignment(line, ':'));
        match comment(line).and_then(|it| it.strip_prefix('@')).map(|it| it.split_once([' ', '=']).unwrap_or((it, "")))
        {
            Some(("name", name)) => self.name = Some(name.trim_matches([' ', '='])),
            Some((word, argument)) => self.directives.push((word, argument.trim())),
            None => {}
        }
    }

    /// Takes off the end of a body what is about the response.
    fn without_handlers(&mut self, whole: &'a str) -> &'a str {
        let mut body = whole;
        loop {
            let text = body.trim_end();
            let start = text.rfind('\n').map_or(0, |at| at + 1);
            let names_file = |lead: &str, ending: &str| {
                text[start..]
                    .strip_prefix(lead)
                    .is_some_and(|it| it.contains('.') && !it.contains(' ') && it.ends_with(ending))
            };
            let script = text
                .strip_suffix("%}")
                .and_then(|it| it.rsplit_once("> {%"))
                .filter(|(before, _)| before.is_empty() || before.ends_with('\n'));
            if let Some((before, script)) = script {
                (body, self.script) = (before.trim_end(), script);
            } else if names_file("> ", ".js")
                || names_file(">> ", "")
                || names_file(">>! ", "")
                || names_file("<> ", "")
            {
                self.ignored.extend((!names_file("<> ", "")).then_some(&text[start..]));
                body = text[..start].trim_end();
            } else {
                return if text.is_empty() { "" } else { body };
            }
        }
    }
}

pub fn without_version(line: &str) -> &str {
    let is_version = |word: &str| {
        word.get(..5).is_some_and(|it| it.eq_ignore_ascii_case("HTTP/"))
            && word[5..].starts_with(|c: char| c.is_ascii_digit())
    };
    line.trim().rsplit_once([' ', '\t']).filter(|(_, last)| is_version(last)).map_or(line, |(rest, _)| rest).trim()
}
