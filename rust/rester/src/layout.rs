//! Sorts a block's lines, without giving them a meaning yet.

use ferrite_text::pattern;

use crate::blocks::{self, Above, Script, assignment, comment, split_line};
use crate::shell::{self, Command};

#[derive(Default)]
pub struct Layout<'a> {
    /// From `# @name`, else the title after `###`.
    pub name: Option<&'a str>,
    pub directives: Vec<Directive<'a>>,
    pub overrides: Vec<(&'a str, &'a str)>,
    pub scripts_before: Vec<Script<'a>>,
    /// The request line, or the first line of a pasted command.
    pub line: Option<&'a str>,
    /// A pasted command, in place of the headers and the body.
    pub curl: Option<Command>,
    /// More of the URL: query lines, and the indented lines that JetBrains' client takes.
    pub continuations: Vec<&'a str>,
    pub headers: Vec<&'a str>,
    pub body: &'a str,
    pub scripts_after: Vec<Script<'a>>,
    /// What has no effect.
    pub ignored: Vec<&'a str>,
    /// Why it must not be sent.
    pub problem: Option<&'static str>,
}

/// `# @word argument`.
pub struct Directive<'a> {
    pub word: &'a str,
    pub argument: &'a str,
}

/// A value that the user is to be asked for.
#[derive(Debug, PartialEq, Eq)]
pub struct Prompt {
    /// The variable's.
    pub name: String,
    /// It may be empty.
    pub description: String,
    /// Whether what is typed should be hidden.
    pub is_secret: bool,
}

/// Those of every request in a text, each name once.
pub fn prompts(text: &str) -> Vec<Prompt> {
    let mut seen = std::collections::HashSet::new();
    let all = blocks::blocks(text).into_iter().flat_map(|block| Layout::of(&text[block.range]).prompts());
    all.filter(|prompt| seen.insert(prompt.name.clone())).collect()
}

impl<'a> Layout<'a> {
    pub fn of(block: &'a str) -> Self {
        let mut layout = Self::default();
        let mut rest = block;
        while let Some((above, after)) = blocks::next_above(rest) {
            match above {
                Above::Line(line) => {
                    let title = line.strip_prefix("###").map(|it| it.trim_matches(['#', ' ']));
                    layout.name = title.filter(|it| !it.is_empty()).or(layout.name);
                    layout.annotation(line);
                }
                Above::Script(script) => layout.scripts_before.push(script),
            }
            rest = after;
        }
        let (line, after) = split_line(rest);
        // A response that was pasted in as an example is no request.
        layout.line =
            Some(line.trim_start_matches('\u{feff}').trim()).filter(|it| !it.is_empty() && !it.starts_with("HTTP/"));
        if starts_script(rest, '<') {
            layout.problem = Some(UNCLOSED_SCRIPT);
        } else if shell::starts_with_curl(rest) {
            layout.read_command(rest);
        } else if layout.line.is_some() {
            let rest = layout.read_headers(after);
            layout.body = layout.without_handlers(rest);
        }
        layout
    }

    pub fn prompts(&self) -> Vec<Prompt> {
        let prompt = |directive: &Directive| {
            let (name, description) = directive.argument.split_once([' ', '\t']).unwrap_or((directive.argument, ""));
            let is_secret = crate::secrets::is_sensitive(name);
            Prompt { name: name.into(), description: description.trim().into(), is_secret }
        };
        self.directives.iter().filter(|it| it.word == "prompt" && !it.argument.is_empty()).map(prompt).collect()
    }

    fn read_command(&mut self, text: &'a str) {
        let command = Command::read(text);
        let after = blocks::after_preamble(self.without_handlers(&text[command.length..]));
        if shell::starts_with_curl(after) {
            self.problem = Some(shell::SEVERAL);
        } else if !after.is_empty() {
            self.ignored.push("the text after the curl command");
        }
        self.problem = command.problem.or(self.problem);
        self.curl = Some(command);
    }

    /// It returns what follows them.
    fn read_headers(&mut self, mut rest: &'a str) -> &'a str {
        while !rest.is_empty() && !rest.trim_start_matches([' ', '\t']).starts_with('>') {
            let (whole, after) = split_line(rest);
            let line = whole.trim();
            let last = self.continuations.last().or(self.line.as_ref());
            let goes_on = whole.starts_with([' ', '\t'])
                && self.headers.is_empty()
                && (line.starts_with('/') || last.is_some_and(|it| it.ends_with(['?', '&'])));
            rest = after;
            if line.is_empty() {
                break;
            } else if line.starts_with('@') || comment(line).is_some() {
                self.annotation(line);
            } else if line.starts_with(['?', '&']) || goes_on {
                self.continuations.push(without_version(line));
            } else if without_version(&format!("/ {line}")) != "/" {
                self.headers.push(line);
            }
        }
        rest
    }

    fn annotation(&mut self, line: &'a str) {
        self.overrides.extend(assignment(line, ':'));
        let Some(text) = comment(line).filter(|it| it.starts_with('@')) else { return };
        // Not a definition that is commented out, nor `@GetMapping`, nor `@ann.lee`.
        let Some(found) = pattern!(r"\A@(?:(name)[ \t=]+(.*)|([a-z][a-z-]*)(\z|\s+[^\s=:].*))").captures(text) else {
            return;
        };
        match found.extract() {
            (_, ["name", name]) => self.name = Some(name.trim()).filter(|it| !it.is_empty()).or(self.name),
            (_, [word, argument]) => self.directives.push(Directive { word, argument: argument.trim() }),
        }
    }

    /// Takes off the end of a body what is about the response, and the comments among that.
    fn without_handlers(&mut self, whole: &'a str) -> &'a str {
        let mut rest = whole;
        let mut handlers_start = None;
        let mut has_inline_script = false;
        while !rest.is_empty() {
            let (line, mut after) = split_line(rest);
            let line = line.trim();
            let names_file =
                |lead: &str| line.strip_prefix(lead).is_some_and(|it| it.contains('.') && !it.contains(' '));
            let start = whole.len() - rest.len();
            if let Some((script, beyond)) = blocks::script(rest, '>') {
                has_inline_script |= matches!(script, Script::Inline(_));
                self.scripts_after.push(script);
                handlers_start.get_or_insert(start);
                after = beyond;
            } else if starts_script(rest, '>') {
                self.problem = Some(UNCLOSED_SCRIPT);
                break;
            } else if [">> ", ">>! ", "<> "].into_iter().any(names_file) {
                self.ignored.extend((!line.starts_with("<>")).then_some(line));
                handlers_start.get_or_insert(start);
            } else if handlers_start.is_some() {
                match blocks::next_above(rest) {
                    Some((Above::Line(_), beyond)) => after = beyond,
                    _ if has_inline_script => {
                        self.problem =
                            Some("text follows the response script; a ### line must come before the next request");
                        break;
                    }
                    // It was a quotation in the body.
                    _ => {
                        handlers_start = None;
                        self.scripts_after.clear();
                        self.ignored.clear();
                    }
                }
            }
            rest = after;
        }
        let body = handlers_start.map_or(whole, |start| whole[..start].trim_end());
        if body.trim().is_empty() { &body[..0] } else { body }
    }
}

const UNCLOSED_SCRIPT: &str = "a script is not closed by %}";

fn starts_script(text: &str, mark: char) -> bool {
    text.trim_start_matches([' ', '\t']).strip_prefix(mark).is_some_and(|it| it.trim_start().starts_with("{%"))
}

pub fn without_version(line: &str) -> &str {
    let is_version = |word: &str| {
        word.get(..5).is_some_and(|it| it.eq_ignore_ascii_case("HTTP/"))
            && word[5..].starts_with(|c: char| c.is_ascii_digit())
    };
    let line = line.trim().trim_end_matches(" (Prior Knowledge)");
    line.rsplit_once([' ', '\t']).filter(|(_, last)| is_version(last)).map_or(line, |(rest, _)| rest).trim()
}
