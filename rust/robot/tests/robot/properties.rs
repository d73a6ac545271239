use ferrite_language::{Extent, Language, Reach};
use ferrite_robot::{Data, Entry};
use proptest::prelude::*;

use crate::rename::renamed;
use crate::{ask, keywords, problems};

fn noise() -> impl Strategy<Value = String> {
    let pieces = r"(\n|    | \| |\.\.\.|\$\{|\}|@\{|é|\u{a0}|\\|#|\[Arguments\]|IF|ELSE|Run Keyword If|Pay|END|FOR|VAR|TRY|\$|\[|\]|%\{|Set Suite Variable|Import Resource|=|\.|:| )";
    prop::collection::vec(prop::string::string_regex(pieces).unwrap(), 0..30).prop_map(|it| it.concat())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(100))]

    #[test]
    fn separators_and_line_ends_change_nothing(
        rows in prop::collection::vec(("[A-Zé][a-z]{1,5}( [a-z]{1,3})?", prop::collection::vec("[a-z]{1,4}", 0..4)), 0..5),
        (lead, gap, end) in prop::sample::select(vec![("", "  ", "\n"), ("", "\t", " \r\n"), ("| ", " | ", " |\n")]),
    ) {
        let mut text = format!("{lead}*keyword{end}");
        for (name, arguments) in &rows {
            text += &format!("{lead}{name}{end}{lead}{gap}[Arguments]{end}");
            text.extend(arguments.iter().map(|it| format!("{lead}{gap}...{gap}${{{it}}}{end}")));
        }
        let expected: Vec<_> = rows.into_iter().map(|(name, arguments)| Entry { kind: "keyword", name, arguments }).collect();
        prop_assert_eq!(Data::parse(&text).outline(), expected);
    }

    #[test]
    fn a_half_typed_step_keeps_the_completions(before in noise(), after in noise()) {
        let text = format!("*** Keywords ***\nA\n    {before}\nB\n    Zebr‸\n    {after}\nZebra\n    Log    1");
        let rows = ask(&[("a.robot", &text)], |it| it.complete().unwrap().rows);
        prop_assert!(rows.iter().any(|it| it.trigger == "Zebra"));
    }

    #[test]
    fn answers_lie_within_the_text(before in noise(), after in noise()) {
        let text = format!("*** Keywords ***\nPay\n    {before}‸{after}");
        let spans = ask(&[("a.robot", &text)], |it| {
            let _ = (it.complete(), it.describe(Reach::Surroundings), it.signature(), it.importable(), it.fixes(), it.rename("X"));
            let places = it.definition().into_iter().chain(it.references()).flat_map(|found| found.all);
            places.map(|it| it.span).chain(it.problems(Extent::Buffer).unwrap().all.into_iter().map(|it| it.place.span)).collect::<Vec<_>>()
        });
        prop_assert!(spans.iter().all(|&(begin, end)| begin <= end && end < text.chars().count()));
    }

    #[test]
    fn a_rename_and_its_reverse_leave_every_value_in_its_place(values in prop::array::uniform2(r"[a-z]{1,3}( to)?|\$\{a b\}")) {
        let text = |name: &str, call: &str| keywords(&format!("‸{name}\n    {call}"));
        let (old, new) = ("Give ${a} and ${b}", "Hand ${b} to ${a}");
        let call = format!("Give {} and {}", values[0], values[1]);
        match renamed(&[("a.robot", &text(old, &call))], new) {
            Ok(lines) => prop_assert_eq!(&renamed(&[("a.robot", &text(new, &lines[1]))], old).unwrap()[1], &call),
            Err(_) => prop_assert!(values[1].ends_with("to"), "{}", call),
        }
    }

    #[test]
    fn any_variable_file_or_settings_leave_the_checks_working(text in r"(- |: |\n|  |&a |\*a|<<|\[|\]|\{|\}|é|a|=|'|profiles\.){0,20}") {
        let data = keywords("A\n    END").replace("*** K", "*** Settings ***\nVariables    v.yaml\n*** K");
        prop_assert!(problems(&[("a.robot", &data), ("v.yaml", &text), ("robot.toml", &text)]).ends_with("anything"));
    }
}
