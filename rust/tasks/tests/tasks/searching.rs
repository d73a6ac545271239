use ferrite_tasks::{Filter, FilterError, QueryError, Style};
use proptest::prelude::*;

use crate::Editor;

/// Each task's second word is a letter.
const LIST: &str = "Home: @flat
 ☐ a Paint @who(Ann) @due(24-03-09 10:00) @cost(9)
   with the WIDE brush
 ☐ b call @who(bob, cy) @due(fri) @cost(10) @est(2h)
Work:
 ✔ c paint @who(ann) @done (24-03-10 08:00)
 ☐ d mail @who(annette) @due(soon) @est(45m) @c++
   a note";

fn shown(filter: &Filter) -> String {
    let is_shown = |(at, _): &(usize, char)| !filter.hidden.iter().any(|(begin, end)| (begin..end).contains(&at));
    let text: String = LIST.chars().enumerate().filter(is_shown).map(|(_, c)| c).collect();
    text.lines().filter_map(|line| line.trim().strip_prefix(['☐', '✔'])?.chars().nth(1)).collect()
}

fn search(query: &str) -> Result<String, FilterError> {
    Editor::new(LIST, Style::default()).list().search(query).map(|filter| shown(&filter))
}

#[test]
fn queries_read_tags_values_and_text() {
    let cases = [
        ("paint", "ac"),
        ("paint wide", "a"),
        ("\"wide brush\" or mail", "ad"),
        ("@who(ann)", "ac"),
        ("@WHO = cy", "b"),
        ("@who!=ann", "bd"),
        ("@who beginswith ann and not @done", "ad"),
        ("@who contains net or @who endswith cy", "bd"),
        ("@who matches \"^[A-Z]\"", "a"),
        ("@cost > 9", "b"),
        ("@cost<=9", "a"),
        ("@est >= 1h", "b"),
        ("@due < today", "a"),
        ("@due <= +1w", "ab"),
        ("@due = yesterday", "a"),
        ("@due > \"24-03-09 9:00\"", "ab"),
        ("@done = today", "c"),
        ("project work and not (@done or @cost)", "d"),
        ("@c++", "d"),
        ("@flat", ""),
    ];
    for (query, expected) in cases {
        assert_eq!(search(query).as_deref(), Ok(expected), "{query}");
    }
    let filter = Editor::new(LIST, Style::default()).list().search("not @done").unwrap();
    assert_eq!(filter.matches, 3);
}

#[test]
fn a_faulty_query_is_named() {
    assert_eq!(search("zebra"), Err(FilterError::NoMatch));
    let cases = [
        ("(a", QueryError::Unpaired('(')),
        ("a)", QueryError::Unpaired(')')),
        ("\"a", QueryError::Unpaired('"')),
        ("@cost >", QueryError::Missing("at the end".into())),
        ("or a", QueryError::Missing("before \"or\"".into())),
        ("cost > 3", QueryError::NoTag(">".into())),
        (&"(".repeat(100_000), QueryError::TooDeep),
    ];
    for (query, error) in cases {
        assert_eq!(search(query), Err(error.into()));
    }
    assert!(matches!(search("@who matches \"(\""), Err(FilterError::Query(QueryError::Pattern(_)))));
}

#[test]
fn the_tag_filter_minds_values_but_not_dates() {
    for (tag, marked, expected) in
        [("@who(Ann)", "@w‸ho(Ann)", "a"), ("@due(fri)", "@d‸ue(fri)", "abd"), ("@due(fri)", "@due(f‸ri)", "b")]
    {
        let editor = Editor::new(&LIST.replace(tag, marked), Style::default());
        assert_eq!(shown(&editor.list().filter_by_tags(&editor.selection, false).unwrap()), expected, "{marked}");
    }
}

proptest! {
    #[test]
    fn a_query_and_its_opposite_divide_the_tasks(
        query in r#"((not|and|or|paint|@who|@due|@cost|project|[<>=]|!=|9|fri|"é"|[()@!]) ?){1,6}"#,
    ) {
        let tasks = |query: &str| match search(query) {
            Err(FilterError::NoMatch) => Some(String::new()),
            found => found.ok(),
        };
        if let (Some(some), Some(others)) = (tasks(&query), tasks(&format!("not ({query})"))) {
            let mut all: Vec<_> = some.chars().chain(others.chars()).collect();
            all.sort_unstable();
            prop_assert_eq!(String::from_iter(all), "abcd");
        }
    }
}
