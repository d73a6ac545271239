//! The names that a caret or a typed text may mean, in the order to try them.

use std::ops::Range;

use crate::kind::Kind;
use crate::language::{Kinship, Language};
use crate::tag::Tag;
use crate::words::{is_word, last_part};

/// How many parts on each side of the caret's are tried as one name.
const MOST_PARTS: usize = 6;
const QUALIFIERS: [&str; 5] = ["::", "->", ".", "#", "\\"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub name: String,
    /// Where it stands in the caret's text, in bytes.
    pub span: Range<usize>,
    pub matching: Matching,
    pub demand: Demand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matching {
    Exact,
    AnyCase,
    /// Names that start with it, in any case.
    Prefix,
}

/// What a tag must have besides the name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Demand {
    Nothing,
    /// The name is more than the word at the caret, so it must be of the caret's language.
    Longer {
        is_caret_in_last_part: bool,
    },
    /// It is one whose case the caret's language ignores.
    CaseBlind,
    /// Its class, module or file has this name.
    Owner(String),
}

impl Reading {
    fn exact(name: &str, span: Range<usize>) -> Self {
        Self { name: name.to_owned(), span, matching: Matching::Exact, demand: Demand::Nothing }
    }

    pub fn accepts(&self, tag: &Tag, language: &Language) -> bool {
        let owner = || tag.details().owner().map(|(_, owner)| owner);
        match &self.demand {
            Demand::Nothing => true,
            Demand::Longer { is_caret_in_last_part } => {
                // With the caret on the class of `Cart::total`, a qualified tag of the method is not meant.
                let is_qualified = || {
                    owner().is_some_and(|owner| {
                        self.name.starts_with(&format!("{owner}.")) || self.name.starts_with(&format!("{owner}::"))
                    })
                };
                let is_own =
                    language.kinship(tag.language()) == Kinship::Own || language.family == tag.language().family;
                is_own && (*is_caret_in_last_part || !is_qualified())
            }
            Demand::CaseBlind => {
                let is_php_variable = language.family == "php" && tag.details().kind_in(language) == Kind::Variable;
                tag.language().family == language.family && !is_php_variable
            }
            Demand::Owner(wanted) => {
                let file = String::from_utf8_lossy(tag.file);
                let stem = file.rsplit(['/', '\\']).next().and_then(|name| name.split('.').next());
                let is_wanted = |name: &str| name.to_lowercase() == wanted.to_lowercase();
                let is_free = |(key, _): (&str, _)| matches!(key, "namespace" | "package" | "module");
                owner().is_some_and(|owner| is_wanted(last_part(&owner)))
                    || (tag.details().owner().is_none_or(is_free) && stem.is_some_and(is_wanted))
            }
        }
    }
}

/// For a name that was typed: as it is, as `Class.member`, both in any case, and as the start of a name.
pub fn of_typed(text: &str) -> Vec<Reading> {
    let split = QUALIFIERS.iter().filter_map(|sign| text.rsplit_once(sign)).min_by_key(|(_, member)| member.len());
    let qualified = split.filter(|(owner, _)| !owner.is_empty()).map(|(owner, member)| Reading {
        demand: Demand::Owner(last_part(owner.trim_start_matches('$')).to_owned()),
        ..Reading::exact(member.trim_end_matches("()"), 0..0)
    });
    let forms: Vec<_> = [Reading::exact(text, 0..0)].into_iter().chain(qualified).collect();
    let with = |matching| forms.iter().map(move |form| Reading { matching, ..form.clone() });
    [Matching::Exact, Matching::AnyCase, Matching::Prefix].into_iter().flat_map(with).collect()
}

/// For a name that is selected at an offset.
pub fn of_selected(name: &str, at: usize, language: &Language) -> Vec<Reading> {
    with_any_case(vec![Reading::exact(name, at..at + name.len())], language)
}

/// For the word that begins at an offset, or the signs there: the longest first. There are none if it is no name.
pub fn at_caret(text: &str, at: usize, word: &str, language: &Language) -> Vec<Reading> {
    let names = &language.names;
    let is_letter = |c: char| is_word(c) || names.signs.contains(c);
    let back = |from: usize| text[..from].trim_end_matches(is_letter).len();
    let forth = |from: usize| text.len() - text[from..].trim_start_matches(is_letter).len();
    // The editor's word may be a run of signs, such as the `(*` of `(*count*`.
    let after_joiner = || names.joiners.contains(&word).then_some(word.len());
    let first_letter =
        word.find(is_word).or_else(|| word.rfind(is_letter)).or_else(after_joiner).map(|offset| at + offset);
    let Some(inside) = first_letter.filter(|&inside| text.is_char_boundary(inside)) else { return Vec::new() };
    let mut core = back(inside)..forth(inside);
    // Quotes around a name are no primes.
    core.start = core.end - text[core.clone()].trim_start_matches('\'').len();
    if core.is_empty() {
        return Vec::new();
    }

    let (mut starts, mut ends) = (vec![core.start], vec![core.end]);
    for _ in 0..MOST_PARTS {
        let (start, end) = (starts[starts.len() - 1], ends[ends.len() - 1]);
        let before = names.joiners.iter().find_map(|joiner| text[..start].strip_suffix(joiner));
        starts.extend(before.filter(|before| before.ends_with(is_letter)).map(|before| back(before.len())));
        let after = names.joiners.iter().find_map(|joiner| text[end..].strip_prefix(joiner));
        ends.extend(after.filter(|after| after.starts_with(is_letter)).map(|after| forth(text.len() - after.len())));
    }
    let (first, last) = (starts[starts.len() - 1], ends[ends.len() - 1]);
    starts.extend(text[..first].ends_with(|c| names.prefixes.contains(c)).then(|| first - 1));
    let has_mark = text[last..].starts_with(['?', '!']) && !text[last + 1..].starts_with('=');
    ends.extend(has_mark.then_some(last + 1));

    let mut spans: Vec<_> = starts.iter().flat_map(|&start| ends.iter().map(move |&end| start..end)).collect();
    spans.sort_by_key(|span| (std::cmp::Reverse(span.len()), span.start));
    let reading = |span: Range<usize>| {
        let is_caret_in_last_part = !text[core.end..span.end].contains(is_letter);
        let demand = if span == core { Demand::Nothing } else { Demand::Longer { is_caret_in_last_part } };
        Reading { demand, ..Reading::exact(&text[span.clone()], span) }
    };
    let mut readings = Vec::from_iter(setter(text, &core, language));
    // A user's `word_separators` may make the editor's word longer.
    if word.len() > core.len() && word.contains(is_word) {
        readings.push(Reading::exact(word, at..at + word.len()));
    }
    readings.extend(spans.into_iter().map(reading));
    with_any_case(readings, language)
}

/// Ruby's `body=`, in `x.body = 1` and in `def body=(text)`.
fn setter(text: &str, core: &Range<usize>, language: &Language) -> Option<Reading> {
    let (before, after) = (&text[..core.start], &text[core.end..]);
    let is_assigned =
        after.trim_start_matches(' ').strip_prefix('=').is_some_and(|it| !it.starts_with(['=', '~', '>']));
    let is_method =
        before.ends_with('.') || (after.starts_with('=') && (before.ends_with("def ") || before.ends_with(':')));
    (language.family == "ruby" && is_assigned && is_method).then(|| Reading {
        demand: Demand::Longer { is_caret_in_last_part: true },
        ..Reading::exact(&format!("{}=", &text[core.clone()]), core.clone())
    })
}

fn with_any_case(mut readings: Vec<Reading>, language: &Language) -> Vec<Reading> {
    if let Some(shortest) = readings.last().filter(|_| language.names.ignore_case) {
        readings.push(Reading { matching: Matching::AnyCase, demand: Demand::CaseBlind, ..shortest.clone() });
    }
    readings
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::words::{first_word, last_word};

    fn names(file: &str, marked: &str) -> Vec<String> {
        let (before, after) = marked.split_once('‸').unwrap_or((marked, ""));
        let (text, word) = ([before, after].concat(), [last_word(before), first_word(after)].concat());
        let readings =
            at_caret(&text, before.len() - last_word(before).len(), &word, Language::of_file(file.as_bytes()));
        readings.into_iter().filter(|it| it.matching == Matching::Exact).map(|it| it.name).collect()
    }

    #[test]
    fn each_language_has_its_own_names() {
        let cases: [(&str, &str, &[&str]); 13] = [
            ("a.c", "a-to‸tal->b", &["total"]),
            ("a.lisp", "(cart-to‸tal x)", &["cart-total"]),
            ("a.lisp", "(shop:*co‸unt*)", &["shop:*count*", "*count*"]),
            ("a.pl", "use Sh‸op::Cart;", &["Shop::Cart", "Shop"]),
            ("a.ex", "rea‸dy?(x)", &["ready?", "ready"]),
            ("a.rb", "si‸ze!=1", &["size"]),
            ("a.rb", "x.bo‸dy = 1", &["body=", "body"]),
            ("a.rb", "bo‸dy = 1", &["body"]),
            ("a.rb", "Shop::Ca‸rt.new", &["Cart"]),
            ("a.sh", "run-che‸cks -v", &["run-checks"]),
            ("a.hs", "fo‸o' x", &["foo'"]),
            ("a.pp", "include a::‸b", &["a::b", "b"]),
            ("a.css", "a .to‸p-bar {", &[".top-bar", "top-bar"]),
        ];
        for (file, marked, expected) in cases {
            assert_eq!(names(file, marked), expected, "{marked}");
        }
    }

    #[test]
    fn a_caret_inside_a_joiner_means_the_whole_name() {
        assert_eq!(at_caret("Shop::Cart", 4, "::", Language::of_file(b"a.pl"))[0].name, "Shop::Cart");
    }

    proptest! {
        #[test]
        fn every_name_is_in_the_text(
            marked in "[aé:.'$?!=\\\\ -]{0,12}[aé]‸[aé:.'$?!=\\\\ -]{0,12}",
            file in "a\\.(c|lisp|pl|hs|php|sh|x)",
        ) {
            let found = names(&file, &marked);
            prop_assert!(!found.is_empty() && found.iter().all(|name| marked.replace('‸', "").contains(name)));
        }
    }
}
