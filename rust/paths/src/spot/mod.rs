//! A place inside a file.

mod suffix;

use std::ops::Range;

use ferrite_text::{Lines, Points, UserRegex};

pub(crate) use suffix::Suffix;

use crate::{markdown, pattern};

/// Where in its file a link leads.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Spot {
    /// From 1.
    pub line: Option<usize>,
    /// From 1.
    pub column: Option<usize>,
    /// With this, the lines from `line` to here are selected.
    pub last_line: Option<usize>,
    /// Something to find first.
    pub wanted: Option<Wanted>,
    /// Text to find from there on.
    pub text: Option<String>,
}

/// What to look for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// In any letter case. The match nearest the line is selected, as for the next.
    Text(String),
    /// Python's regular expression.
    Pattern(String),
    /// A definition or a heading if there is one, else the first mention.
    Symbol(String),
    /// What follows `#` in a link: a Markdown heading as GitHub spells it, or an `id`.
    Anchor(String),
}

impl Spot {
    /// Takes a location off the end of a whole text. For a path somewhere in a line, see [`crate::mention`].
    pub fn split(text: &str, lines_only: bool) -> Option<(&str, Self)> {
        let number = |found: Option<regex::Match>| found.and_then(|it| it.as_str().parse().ok());
        let may_search = !lines_only && text.contains(':') && text.ends_with(['"', '/']);
        if let Some(found) =
            may_search.then(|| pattern!(r#"(?s)^(.+?)(?::([0-9]+))?:(?:"(.+)"|/([^/].*)/)$"#).captures(text)).flatten()
        {
            let wanted = found.get(3).map(|it| Wanted::Text(it.as_str().into()));
            let wanted = wanted.or_else(|| Some(Wanted::Pattern(found[4].into())));
            return Some((
                unquoted(found.get(1)?.as_str()),
                Self { line: number(found.get(2)), wanted, ..Self::default() },
            ));
        }
        let ends = text.match_indices([':', '(', '[', '#', ',', ' ', '|']).map(|(at, _)| at);
        ends.filter(|&end| end > 0 || text.starts_with('#')).find_map(|end| {
            let Suffix { spot, length } = Suffix::read(&text[end..], true)?;
            // A message may follow.
            let rest = &text[end + length..];
            let is_whole = rest.is_empty() || (spot.line.is_some() && (rest.starts_with(':') || rest == "."));
            let is_module = matches!(spot.wanted, Some(Wanted::Symbol(_))) && !text[..end].contains('.');
            (is_whole && !is_module).then(|| (unquoted(&text[..end]), spot))
        })
    }

    /// What to name in a message if it is not found.
    pub fn sought(&self) -> Option<&str> {
        let wanted = self
            .wanted
            .as_ref()
            .map(|(Wanted::Text(it) | Wanted::Pattern(it) | Wanted::Symbol(it) | Wanted::Anchor(it))| it);
        self.text.as_ref().or(wanted).map(String::as_str)
    }

    /// The points to select in a file's text. `None` if what is wanted is not there, and no line was given for it.
    pub fn locate(&self, text: &str) -> Option<(usize, usize)> {
        let lines = Lines::new(text);
        let span = |line: usize| lines.span(line.clamp(1, lines.count()) - 1);
        let line = span(self.line.unwrap_or(1));
        let start = line.start + Points::new(&text[line]).offset_of(self.column.unwrap_or(1).saturating_sub(1));
        let given = start..self.last_line.map_or(start, |last| span(last).end.max(start));
        let nearest = |pattern: String| {
            let all = UserRegex::new(&pattern).map(|regex| regex.find_all(text)).unwrap_or_default();
            // `^\s*` may start on a blank line above the one that it is meant for.
            let trim = |it: Range<usize>| {
                it.start
                    + text[it.clone()]
                        .bytes()
                        .take_while(u8::is_ascii_whitespace)
                        .enumerate()
                        .filter(|(_, byte)| *byte == b'\n')
                        .last()
                        .map_or(0, |(at, _)| at + 1)..it.end
            };
            let best =
                all.into_iter().map(trim).min_by_key(|it| (lines.row(it.start) + 1).abs_diff(self.line.unwrap_or(0)));
            best.or(self.line.map(|_| given.clone()))
        };
        let mut found = match &self.wanted {
            None => given.clone(),
            Some(Wanted::Text(wanted)) => nearest(format!("(?i){}", UserRegex::escape(wanted)))?,
            Some(Wanted::Pattern(pattern)) => nearest(format!("(?m){pattern}"))?,
            Some(Wanted::Symbol(name)) => symbol(text, name).map(|at| at..at)?,
            Some(Wanted::Anchor(name)) => markdown::anchor(text, name).map(|at| at..at)?,
        };
        if let Some(wanted) = &self.text {
            found = text[found.start..].find(wanted).map(|at| found.start + at..found.start + at)?;
        }
        let mut points = Points::new(text);
        Some((points.at(found.start), points.at(found.end)))
    }
}

/// Without the quotes that surround all of it.
pub fn unquoted(text: &str) -> &str {
    ['"', '\'', '`'].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text)
}

fn symbol(text: &str, name: &str) -> Option<usize> {
    let leads = [r"\b(?:def|class|function|fn|func|struct|enum|sub|module|type) +|^[#*]+ +", r"^\w[\w *]*[ *]", r"\b"];
    let find = |lead: &&str| UserRegex::new(&format!(r"(?m)(?:{lead}){}\b", UserRegex::escape(name))).ok()?.find(text);
    Some(leads.iter().find_map(find)?.end - name.len())
}
