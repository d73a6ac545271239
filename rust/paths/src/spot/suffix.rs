//! The ways to write a place after a path. A new tool's is one more line of [`FORMS`].

use std::sync::LazyLock;

use regex::Regex;

use super::{Spot, Wanted};
use crate::{pattern, url};

/// The first that fits counts. `offset` is a column from 0, and `more` only confirms the form.
const FORMS: [&str; 12] = [
    // GHC's `:(12,3)-(14,5)`, Maven's `:[12,3]`, MSVC's and tsc's `(12,3)`, PHP's `(12)`, ksh's `[12]`.
    r"[: ]?\((?<line>\d+)(?:[,:] ?(?<column>\d+))?[\d,-]*\)(?:-\(\d+,\d+\))?",
    r":?\[(?<line>\d+)(?:[,:] ?(?<column>\d+))?\]",
    // PowerShell.
    r":(?<line>\d+) char:(?<column>\d+)",
    // `:12:3`, and the ranges of GHC and Bison: `:12:3-9`, `:12.3-14.1`.
    r":(?<line>\d+)[:.](?<column>\d+)(?:-\d+(?:[:.]\d+)?)?(?<more>$|[^\w])",
    r":(?<line>\d+)(?:-(?<last>\d+))?",
    // dash.
    r": (?<line>\d+)(?<more>:)",
    // fish.
    r" ?[(\[](?i:line) (?<line>\d+)(?:, (?i:col(?:umn)?) (?<column>\d+))?[)\]]",
    // Python, PHP, Perl, bash, Tcl, .NET, OCaml, YAML parsers.
    r"(?:[,:] ?| )(?:(?:on|at|near|around) )?(?i:lines?):? (?<line>\d+)(?:-(?<last>\d+))?(?:(?:,? (?:at )?(?i:col(?:umn)?|char(?:acter)?|position):? |:)(?<column>\d+)|, characters (?<offset>\d+)-\d+)?",
    // grep's context lines.
    r"-(?<line>\d+)-",
    // Sass, Dart and webpack.
    r" +(?<line>\d+):(?<column>\d+)(?:-\d+)?(?<more>$|  )",
    // Vim's lists.
    r"\|(?<line>\d+)(?: col (?<column>\d+))?[^|]{0,20}\|",
    // Code hosts.
    r"#L(?<line>\d+)(?:C(?<column>\d+))?(?:-L?(?<last>\d+)(?:C\d+)?)?(?<more>$|[^\w-])",
];

static PATTERNS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let ascii = |form: &str| form.replace(r"[\d", "[0-9").replace(r"\d", "[0-9]").replace(r"\w", "0-9A-Za-z_");
    FORMS.iter().map(|form| Regex::new(&format!("^{}", ascii(form))).expect("the patterns are constant")).collect()
});

/// A place, as written directly after a path.
pub(crate) struct Suffix {
    pub spot: Spot,
    /// In bytes.
    pub length: usize,
}

impl Suffix {
    /// The one that a text starts with. `lines_only` leaves out `:"text"` and `:/regex/`.
    pub fn read(text: &str, lines_only: bool) -> Option<Self> {
        if text.starts_with('\u{1b}') {
            return Self::coloured(text);
        } else if !text.starts_with([':', '(', '[', '#', ',', ' ', '|', '-']) {
            return None;
        }
        let searching = if lines_only { None } else { Self::search(text) };
        searching.or_else(|| Self::numbers(text)).or_else(|| Self::name(text))
    }

    /// tsc and grep give each number a colour of its own, and logs keep the codes.
    fn coloured(text: &str) -> Option<Self> {
        let text = &text[..text.floor_char_boundary(200)];
        let codes = pattern!(r"\x1b\[[0-9;]*[mK]");
        let mut suffix = Self::numbers(&codes.replace_all(text, ""))?;
        for code in codes.find_iter(text) {
            suffix.length += if code.start() < suffix.length { code.len() } else { 0 };
        }
        Some(suffix)
    }

    fn numbers(text: &str) -> Option<Self> {
        // Most texts are ruled out without compiling or running a pattern.
        if !text.bytes().take(32).any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let found = PATTERNS.iter().filter(|form| form.is_match(text)).find_map(|form| form.captures(text))?;
        let number = |name: &str| found.name(name).and_then(|it| it.as_str().parse::<usize>().ok());
        let column = number("column").or_else(|| number("offset")?.checked_add(1));
        Some(Self {
            spot: Spot { line: Some(number("line")?), column, last_line: number("last"), ..Spot::default() },
            length: found.name("more").map_or(found.get_match().end(), |more| more.start()),
        })
    }

    /// A deep link's `:12:"text"` or `:/regex/`.
    fn search(text: &str) -> Option<Self> {
        if !text.strip_prefix(':')?.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':').starts_with(['"', '/'])
        {
            return None;
        }
        let form = pattern!(r#"^(?::(?<line>[0-9]+))?:(?:/(?<pattern>(?:[^/\\]|\\.)+)/|"(?<text>[^"]+)")"#);
        let found = form.captures(text)?;
        let length = found.get_match().end();
        // In `C:/dir/a.c` and in grep's `a.js:3:/x/.test(y)`, that is no search.
        if text[length..].trim_start_matches('.').starts_with(|c: char| c.is_ascii_alphanumeric()) {
            return None;
        }
        let wanted = match found.name("text") {
            Some(text) => Wanted::Text(text.as_str().to_owned()),
            None => Wanted::Pattern(found["pattern"].to_owned()),
        };
        let line = found.name("line").and_then(|it| it.as_str().parse().ok());
        Some(Self { spot: Spot { line, wanted: Some(wanted), ..Spot::default() }, length })
    }

    /// `#heading`, or pytest's `::Class::test[case]`.
    fn name(text: &str) -> Option<Self> {
        if let Some(rest) = text.strip_prefix('#') {
            let is_end =
                |c: char| c.is_whitespace() || "/#\"'`<>()[]{},;|".contains(c) || crate::is_wide_punctuation(c);
            let name = rest.split(is_end).next()?.trim_end_matches(['.', ':', '!', '?']);
            let spot = Spot { wanted: Some(Wanted::Anchor(url::decode(name))), ..Spot::default() };
            return (!name.is_empty()).then_some(Self { spot, length: 1 + name.len() });
        }
        let form = || pattern!(r"^::(?<outer>[0-9A-Za-z_]+)(?:::(?<inner>[0-9A-Za-z_]+))*(?:\[[^\]]*\])?");
        let found = text.starts_with("::").then(|| form().captures(text))??;
        let spot = Spot {
            wanted: Some(Wanted::Symbol(found["outer"].to_owned())),
            text: found.name("inner").map(|name| format!("{}(", name.as_str())),
            ..Spot::default()
        };
        Some(Self { spot, length: found.get_match().end() })
    }
}
