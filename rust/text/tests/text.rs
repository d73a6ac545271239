//! The crate through its public interface.

use ferrite_text::{Edit, Lines, Points, UserRegex, decode, encode_windows_1252, escape};
use proptest::prelude::*;

const MIXED: &str = "[ab é€😀\n]{0,40}";

#[test]
fn patterns_mean_what_they_mean_in_python() {
    let cases = [
        (r"a\Z", "aa", Some(1..2)),
        (r"\<b\>", "b <b>", Some(2..5)),
        (r"[[]x", "a[x", Some(1..3)),
        (r"[]a]+", "x]a", Some(1..3)),
        (r"[^]a]", "]ab", Some(2..3)),
        (r"[a&&b]+", "x&b", Some(1..3)),
        (r"[+--]+", "a+,-", Some(1..4)),
        (r"[\w-]+", " a-b", Some(1..4)),
        (r"a{,2}b", "aaab", Some(1..4)),
        (r"a{x}", "a{x}", Some(0..4)),
        (r"{", "a{", Some(1..2)),
        (r#"\'\"\!\ "#, "'\"! ", Some(0..4)),
        (r"(?<!a)b", "ab b", Some(3..4)),
        (r"(?P<q>.)(?P=q)", "abb", Some(1..3)),
        (r"(?i)É", "é", Some(0..2)),
        (r"^b", "ab", None),
    ];
    for (pattern, text, expected) in cases {
        assert_eq!(UserRegex::new(pattern).unwrap().find(text), expected, "{pattern}");
    }
}

#[test]
fn a_bad_pattern_is_named() {
    assert!(UserRegex::new("(a").unwrap_err().to_string().starts_with(r#""(a" is not a valid"#));
    assert!(UserRegex::new(&"(".repeat(100_000)).is_err());
}

#[test]
fn runaway_backtracking_ends_as_no_match() {
    assert_eq!(UserRegex::new(r"^(a+)+(?=b)\1$").unwrap().find(&"a".repeat(60)), None);
}

proptest! {
    #[test]
    fn every_way_of_saving_decodes_alike(text in "[ab\n]{0,9}(é [ab€\n]{0,9})?", ending in "\n|\r\n|\r") {
        let saved = text.replace('\n', &ending);
        let marked = format!("\u{feff}{saved}");
        let files = [
            saved.as_bytes().to_vec(),
            marked.as_bytes().to_vec(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            encode_windows_1252(&saved).unwrap().into_owned(),
        ];
        for bytes in files {
            prop_assert_eq!(decode(&bytes), text.as_str());
        }
    }

    #[test]
    fn points_and_positions_count_code_points(text in MIXED, picks in prop::collection::vec(0..99usize, 1..9)) {
        let offsets: Vec<_> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
        let (mut points, lines) = (Points::new(&text), Lines::new(&text));
        for point in picks.into_iter().map(|pick| pick % offsets.len()) {
            prop_assert_eq!(points.at(offsets[point]), point);
            prop_assert_eq!(points.offset_of(point / 2 * 3), *offsets.get(point / 2 * 3).unwrap_or(&text.len()));
            let before: Vec<_> = text[..offsets[point]].split('\n').collect();
            let position = lines.position(offsets[point]);
            prop_assert_eq!(position.row, before.len() - 1);
            prop_assert_eq!(position.column, before[position.row].chars().count());
        }
        prop_assert!((0..lines.count()).map(|row| lines.line(row)).eq(text.split('\n')));
    }

    #[test]
    fn the_edit_between_two_texts_makes_the_second(old in MIXED, new in MIXED) {
        let mut buffer: Vec<_> = old.chars().collect();
        if let Some(edit) = Edit::between(&old, &new) {
            buffer.splice(edit.begin..edit.end, edit.text.chars());
        }
        prop_assert_eq!(String::from_iter(buffer), new);
    }

    #[test]
    fn escaped_text_matches_only_itself(text in "[ -~é]{1,20}") {
        prop_assert_eq!(UserRegex::new(&UserRegex::escape(&text)).unwrap().find(&text), Some(0..text.len()));
    }

    #[test]
    fn any_pattern_compiles_or_is_named(pattern in r"[\[\]\\(){},^$*+?|a1é&-]{0,12}") {
        if let Err(error) = UserRegex::new(&pattern) {
            let quoted = format!("{pattern:?}");
            prop_assert!(error.to_string().starts_with(&quoted));
        }
    }

    #[test]
    fn escaping_is_reversible_and_leaves_no_markup(text in r#"[a<>&"$\\{}]{0,20}"#) {
        let html = escape::html(&text);
        prop_assert!(!html.contains(['<', '>', '"']));
        let read = html.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&");
        prop_assert_eq!(read, text.as_str());

        let snippet = escape::snippet(&text);
        let (mut chars, mut read) = (snippet.chars(), String::new());
        while let Some(c) = chars.next() {
            prop_assert!(c != '$' && c != '}', "unescaped in {}", snippet);
            read.extend(if c == '\\' { chars.next() } else { Some(c) });
        }
        prop_assert_eq!(read, text);
    }
}
