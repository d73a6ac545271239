use std::ops::Range;

use ferrite_text::{Lines, Points, UserRegex};

use crate::{pattern, url};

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
    /// Takes a location off the end of a path, as deep links, compilers and code hosts write it.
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
        } else if !text.contains([':', '(', '#']) {
            return None;
        }
        let forms = [
            pattern!(r"^(?<path>.+?):(?<line>[0-9]+)(?:-(?<last>[0-9]+)|:(?<column>[0-9]+))?(?::.*)?$"),
            pattern!(r"^(?<path>.+?) ?\((?<line>[0-9]+)(?:, ?(?<column>[0-9]+))?[0-9,]*\)(?::.*)?$"),
            pattern!(
                r"^(?<path>.*)#(?:L(?<line>[0-9]+)(?:C(?<column>[0-9]+))?(?:-L?(?<last>[0-9]+)[C0-9]*)?|(?<anchor>[^/#]+))$"
            ),
        ];
        let found = forms.iter().find_map(|form| form.captures(text))?;
        let [line, column, last_line] = ["line", "column", "last"].map(|name| number(found.name(name)));
        let wanted = found.name("anchor").map(|it| Wanted::Anchor(url::decode(it.as_str())));
        Some((unquoted(found.name("path")?.as_str()), Self { line, column, last_line, wanted, text: None }))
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
            Some(Wanted::Anchor(name)) => anchor(text, &lines, name).map(|at| at..at)?,
        };
        if let Some(wanted) = &self.text {
            found = text[found.start..].find(wanted).map(|at| found.start + at..found.start + at)?;
        }
        let mut points = Points::new(text);
        Some((points.at(found.start), points.at(found.end)))
    }
}

/// Without the quotes that surround all of it.
pub(crate) fn unquoted(text: &str) -> &str {
    ['"', '\'', '`'].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text)
}

fn symbol(text: &str, name: &str) -> Option<usize> {
    let leads = [r"\b(?:def|class|function|fn|func|struct|enum|sub|module|type) +|^[#*]+ +", r"^\w[\w *]*[ *]", r"\b"];
    let find = |lead: &&str| UserRegex::new(&format!(r"(?m)(?:{lead}){}\b", UserRegex::escape(name))).ok()?.find(text);
    Some(leads.iter().find_map(find)?.end - name.len())
}

fn anchor(text: &str, lines: &Lines, name: &str) -> Option<usize> {
    let slug = |title: &str| -> String {
        let kept = title.trim().chars().filter(|&c| c.is_alphanumeric() || matches!(c, ' ' | '-' | '_'));
        kept.collect::<String>().replace(' ', "-").to_lowercase()
    };
    let (mut is_code, mut counts, wanted) = (false, std::collections::HashMap::new(), slug(name));
    let heading = (0..lines.count()).find(|&row| {
        let (line, next) = (lines.line(row), if row + 1 < lines.count() { lines.line(row + 1) } else { "" });
        is_code ^= line.starts_with("```") || line.starts_with("~~~");
        let is_underlined = !line.is_empty()
            && ['=', '-'].iter().any(|&c| next.starts_with(c) && next.trim_start_matches(c).is_empty());
        if is_code || !((line.starts_with('#') && line.trim_start_matches('#').starts_with(' ')) || is_underlined) {
            return false;
        }
        // A repeated title gets a number.
        let title = slug(line.trim_matches('#'));
        let count = counts.entry(title.clone()).and_modify(|count| *count += 1).or_insert(0);
        wanted == if *count == 0 { title } else { format!("{title}-{count}") }
    });
    let marked = || {
        [format!("id=\"{name}\""), format!("name=\"{name}\""), format!("{{#{name}}}")]
            .iter()
            .find_map(|it| text.find(it))
    };
    heading.map(|row| lines.span(row).start).or_else(marked)
}
