//! The values of the simple expressions with which an `Application.cfc` names its folders.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ferrite_workspace::join;
use foldhash::HashMap;
use regex::{NoExpand, RegexBuilder};

use crate::syntax::{Kind, Tokens, strings};

const MOST_NESTING: usize = 20;
const MOST_BYTES: usize = 4_096;
const MAPPING_KEY: &str = "this.mappings.";

/// What has been assigned so far. Paths have forward slashes.
pub struct Values {
    /// Where a path that starts with a slash starts.
    pub web_root: PathBuf,
    /// The `Application.cfc`, which also stands for the page that was asked for.
    pub application: PathBuf,
    /// The file that is being read: it, or one that it includes.
    pub current: PathBuf,
    variables: HashMap<String, String>,
    /// Each name with its folder.
    pub mappings: Vec<(String, String)>,
}

impl Values {
    pub fn new(application: &Path, web_root: PathBuf) -> Self {
        let (application, current) = (application.to_owned(), application.to_owned());
        Self { web_root, application, current, variables: HashMap::default(), mappings: Vec::new() }
    }

    /// Takes in the assignment that starts at a token, if one does.
    pub fn assign(&mut self, tokens: &Tokens, first: usize) {
        let Some((name, sign)) = self.name(tokens, first, 0).filter(|(_, sign)| tokens[*sign].is("=")) else { return };
        let Some(close) = tokens.partner(sign + 1).filter(|_| tokens[sign + 1].is("{")) else {
            return self.set(name, self.value(tokens, sign + 1..tokens.expression_end(sign + 1), 0));
        };
        for item in tokens.items(sign + 1, close).into_iter().filter(|it| it.len() > 2) {
            let key = tokens[item.start].string().unwrap_or(tokens[item.start].text);
            self.set(format!("{name}.{key}"), self.value(tokens, item.start + 2..item.end, 0));
        }
    }

    fn set(&mut self, name: String, value: Option<String>) {
        if let Some(mapping) = name.strip_prefix(MAPPING_KEY) {
            self.mappings.extend(value.clone().map(|it| (mapping.to_owned(), it)));
        }
        match value {
            Some(value) => self.variables.insert(name.to_lowercase(), value),
            None => self.variables.remove(&name.to_lowercase()),
        };
    }

    /// `a.b["c"]` as `a.b.c`, and the token after it.
    fn name(&self, tokens: &Tokens, first: usize, depth: usize) -> Option<(String, usize)> {
        let last = tokens.path_end(Some(first).filter(|&it| tokens[it].is_word())?);
        let written = tokens.text(first, last);
        let (mut name, mut next) = (written.to_lowercase(), last + 1);
        if let Some(key) = name.strip_prefix(MAPPING_KEY).and(written.get(MAPPING_KEY.len()..)) {
            name = [MAPPING_KEY, key].concat();
        }
        while let Some(close) = tokens.partner(next).filter(|_| tokens[next].is("[")) {
            name.extend([".", &self.value(tokens, next + 1..close, depth + 1)?]);
            next = close + 1;
        }
        Some((name.trim_start_matches("variables.").trim_start_matches("local.").to_owned(), next))
    }

    /// `None` for whatever cannot be worked out.
    pub fn value(&self, tokens: &Tokens, range: Range<usize>, depth: usize) -> Option<String> {
        if depth > MOST_NESTING {
            return None;
        }
        let (mut value, mut at) = self.term(tokens, range.start, depth)?;
        while at < range.end && value.len() <= MOST_BYTES {
            let (right, next) = self.term(tokens, at + 1, depth)?;
            let numbers = || value.parse::<i32>().ok().map(i64::from).zip(right.parse::<i32>().ok().map(i64::from));
            value = match tokens[at].text {
                "&" => value + &right,
                "+" => numbers().map(|(a, b)| a + b)?.to_string(),
                "-" => numbers().map(|(a, b)| a - b)?.to_string(),
                _ => return None,
            };
            at = next;
        }
        (at == range.end && value.len() <= MOST_BYTES).then_some(value)
    }

    /// With the token after it.
    fn term(&self, tokens: &Tokens, at: usize, depth: usize) -> Option<(String, usize)> {
        let token = &tokens[at];
        let value = match token.kind {
            Kind::Number => token.text.to_owned(),
            Kind::String if !token.is_cut => {
                let (mut text, mut start) = (String::new(), 1);
                for hole in strings::holes(token.text) {
                    let inner = Tokens::of_script(token.text, hole.clone());
                    text.extend([
                        &token.text[start..hole.start - 1],
                        &self.value(&inner, 0..inner.all.len(), depth + 1)?,
                    ]);
                    start = hole.end + 1;
                }
                text + token.text.get(start..token.text.len() - 1)?
            }
            Kind::Sign if token.is("(") => self.value(tokens, at + 1..tokens.partner(at)?, depth + 1)?,
            Kind::Word if tokens[at + 1].is("(") => {
                let close = tokens.partner(at + 1)?;
                let items = tokens.items(at + 1, close).into_iter().filter(|it| !it.is_empty());
                let arguments: Option<Vec<_>> = items.map(|it| self.value(tokens, it, depth + 1)).collect();
                return Some((self.call(&token.text.to_lowercase(), &arguments?)?, close + 1));
            }
            _ => {
                let (name, next) = self.name(tokens, at, depth)?;
                return Some((self.variables.get(&name.to_lowercase())?.clone(), next));
            }
        };
        Some((value, tokens.after(at)))
    }

    fn call(&self, name: &str, arguments: &[String]) -> Option<String> {
        let text = |path: &Path| path.to_string_lossy().replace('\\', "/");
        Some(match (name, arguments) {
            ("getcurrenttemplatepath", []) => text(&self.current),
            ("getbasetemplatepath", []) => text(&self.application),
            ("getdirectoryfrompath", [path]) => path[..=path.rfind(['/', '\\'])?].to_owned(),
            ("expandpath", [path]) => {
                let found = text(&self.expanded(path));
                if path.ends_with(['/', '\\']) { format!("{}/", found.trim_end_matches('/')) } else { found }
            }
            ("len", [text]) => text.chars().count().to_string(),
            ("left", [text, count]) => text.chars().take(count.parse().ok()?).collect(),
            ("replace" | "replacenocase" | "rereplace" | "rereplacenocase", [text, old, new, scope @ ..]) => {
                let pattern = if name.starts_with("rere") { old.clone() } else { regex::escape(old) };
                let regex = RegexBuilder::new(&pattern).case_insensitive(name.ends_with("case")).build().ok()?;
                let is_for_all = scope.first().is_some_and(|it| it.eq_ignore_ascii_case("all"));
                regex.replacen(text, usize::from(!is_for_all), NoExpand(new)).into_owned()
            }
            _ => return None,
        })
    }

    /// As `expandPath` does it.
    pub fn expanded(&self, path: &str) -> PathBuf {
        let path = path.replace('\\', "/");
        let Some(inside) = path.strip_prefix('/') else { return join(&self.application.with_file_name(""), path) };
        let mapped = self.mappings.iter().rev().find_map(|(name, folder)| {
            let rest = inside.strip_prefix(name.trim_matches('/')).filter(|it| it.is_empty() || it.starts_with('/'))?;
            Some(join(Path::new(folder), rest.trim_start_matches('/')))
        });
        mapped.unwrap_or_else(|| join(&self.web_root, inside))
    }
}
