//! The first look at a file, which every file gets. It only searches for keywords, so it costs little more than reading.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use super::scanner::is_word;

/// The names that a file may declare. Comments and strings are not told from code, so there may be too many.
#[derive(Debug, Default)]
pub struct Skim {
    /// Each list has a space after each name.
    functions: Box<str>,
    classes: Box<str>,
    namespaces: Box<str>,
}

#[derive(Clone, Copy)]
enum Sort {
    Function,
    Class,
    Namespace,
}

const KEYWORDS: [(&str, Sort); 6] = [
    ("function", Sort::Function),
    ("class", Sort::Class),
    ("interface", Sort::Class),
    ("trait", Sort::Class),
    ("enum", Sort::Class),
    ("namespace", Sort::Namespace),
];

/// A keyword is searched for without its first letter, which may be a capital.
static FINDERS: LazyLock<[Finder; 6]> = LazyLock::new(|| KEYWORDS.map(|(keyword, _)| Finder::new(&keyword[1..])));
static SHOUTED: LazyLock<[Finder; 2]> = LazyLock::new(|| ["UNCTION", "LASS"].map(Finder::new));

impl Skim {
    pub fn of(text: &str) -> Self {
        let mut lists = [String::new(), String::new(), String::new()];
        for (finder, (keyword, sort)) in FINDERS.iter().zip(KEYWORDS).chain(SHOUTED.iter().zip(KEYWORDS)) {
            for at in finder.find_iter(text.as_bytes()).filter(|&at| at > 0) {
                if let Some(name) = declared_name(text, at - 1, keyword, sort) {
                    lists[sort as usize].extend([name, " "]);
                }
            }
        }
        let [functions, classes, namespaces] = lists.map(String::into_boxed_str);
        Self { functions, classes, namespaces }
    }

    pub fn functions(&self) -> impl Iterator<Item = &str> {
        self.functions.split_terminator(' ')
    }

    /// Interfaces, traits and enums too.
    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.classes.split_terminator(' ')
    }

    pub fn namespaces(&self) -> impl Iterator<Item = &str> {
        self.namespaces.split_terminator(' ')
    }
}

fn declared_name<'a>(text: &'a str, start: usize, keyword: &str, sort: Sort) -> Option<&'a str> {
    let before = &text.as_bytes()[..start];
    if text.as_bytes()[start] | 32 != keyword.as_bytes()[0]
        || before.last().is_some_and(|&it| is_word(it) || it == b'$')
    {
        return None;
    }
    let after = &text[start + keyword.len()..];
    let rest = skip_blanks(after);
    let rest = rest.strip_prefix('&').map_or(rest, skip_blanks);
    let (name, next) = rest.split_at(rest.bytes().position(|it| !is_word(it) && it != b'\\').unwrap_or(rest.len()));
    if name.is_empty() || rest.len() == after.len() {
        return None;
    }
    let next = skip_blanks(next);
    let begins = |word: &str| next.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
    let is_method =
        || ["public ", "protected ", "private ", "static "].iter().any(|it| before.ends_with(it.as_bytes()));
    let fits = match sort {
        Sort::Function => begins("(") && !is_method(),
        Sort::Class => ["{", "extends", "implements"].into_iter().any(begins) || (keyword == "enum" && begins(":")),
        Sort::Namespace => begins(";") || begins("{"),
    };
    fits.then_some(name)
}

/// And comments, up to a length that keeps a file of nothing but unclosed ones linear.
fn skip_blanks(text: &str) -> &str {
    const MOST_COMMENT_BYTES: usize = 2000;
    let mut rest = text.trim_ascii_start();
    loop {
        let end = match rest.as_bytes() {
            [b'/', b'*', ..] => "*/",
            [b'/', b'/', ..] | [b'#', ..] => "\n",
            _ => return rest,
        };
        let allowed = MOST_COMMENT_BYTES.saturating_sub(text.len() - rest.len());
        let Some(length) = rest[..rest.floor_char_boundary(allowed)].find(end) else { return rest };
        rest = rest[length + end.len()..].trim_ascii_start();
    }
}
