//! `name="value"`, in tags and in script, and the `@name value` of a doc comment.

use super::{Kind, Tokens, strings};

/// The first of a name counts, so those that are written out beat a doc comment's.
#[derive(Default)]
pub struct Attributes<'a> {
    /// A word that stands alone has no value.
    pub all: Vec<(&'a str, Option<String>)>,
    /// The token after the last.
    pub end: usize,
}

impl<'a> Attributes<'a> {
    /// From a token on. In script, a new line that looks like another statement ends them.
    pub fn read(tokens: &Tokens<'a>, start: usize) -> Self {
        let (mut all, mut at) = (Vec::new(), start);
        while tokens[at].is_word() {
            let last = run_end(tokens, at, "=");
            let goes_on = tokens[last + 1].is_any(&["=", ";", "{"]) && !tokens.text(at, last).contains('.');
            if !tokens[at].is_in_tag && tokens.starts_line(at) && !goes_on {
                break;
            }
            let (name, first) = (tokens.text(at, last), last + 2);
            if !tokens[last + 1].is("=") {
                all.push((name, None));
                at = last + 1;
            } else if tokens[first].kind == Kind::String {
                all.push((name, Some(strings::value(tokens[first].text))));
                at = first + 1;
            } else if is_plain(tokens, first) && (tokens[first].is_in_tag || !tokens.starts_line(first)) {
                at = run_end(tokens, first, "") + 1;
                all.push((name, Some(tokens.text(first, at - 1).to_owned())));
            } else {
                at = first;
            }
        }
        Self { all, end: at }
    }

    /// Adds the doc comment above a token. Its text is the hint.
    pub fn with_comment(mut self, tokens: &Tokens<'a>, index: usize) -> Self {
        let comment = tokens.comment_before(index).and_then(|it| it.text.strip_prefix("/**")?.strip_suffix("*/"));
        let mut found = vec![("hint", String::new())];
        for line in comment.unwrap_or_default().lines().map(|line| line.trim_start().trim_start_matches('*').trim()) {
            if let Some(tag) = line.strip_prefix('@') {
                let tag = tag.strip_prefix("param ").unwrap_or(tag).trim_start();
                let (name, value) = tag.split_once(char::is_whitespace).unwrap_or((tag, ""));
                found.push((name, value.to_owned()));
            } else if let Some((_, value)) = found.last_mut() {
                value.extend(["\n", line]);
            }
        }
        found.rotate_left(1);
        self.all.extend(found.into_iter().map(|(name, value)| (name, Some(value.trim().trim_matches('"').to_owned()))));
        self
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.all.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, it)| it.as_deref().unwrap_or_default())
    }

    pub fn text(&self, name: &str) -> String {
        self.get(name).unwrap_or_default().to_owned()
    }

    /// One without a value is true.
    pub fn flag(&self, name: &str) -> Option<bool> {
        self.get(name).map(|value| ["true", "yes", ""].iter().any(|it| value.trim().eq_ignore_ascii_case(it)))
    }
}

fn is_plain(tokens: &Tokens, index: usize) -> bool {
    matches!(tokens[index].kind, Kind::Word | Kind::Number | Kind::Sign)
        && !tokens[index].is_any(&[";", "{", "}", ",", ")"])
}

/// The last of the tokens that follow one without a gap.
fn run_end(tokens: &Tokens, mut index: usize, stop: &str) -> usize {
    loop {
        let next = tokens.after(index);
        if !tokens.is_attached(next) || !is_plain(tokens, next) || tokens[next].is(stop) {
            return next - 1;
        }
        index = next;
    }
}
