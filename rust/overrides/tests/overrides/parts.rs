//! What the pointer is on in a report.

use ferrite_overrides::part_at;
use proptest::prelude::*;

/// The first letter of each column's part.
fn parts(line: &str, package: Option<&str>) -> String {
    (0..=line.chars().count()).map(|column| part_at(line, column, package).map_or(".", |it| &it[..1])).collect()
}

#[test]
fn each_column_of_a_line_has_its_part() {
    assert_eq!(parts("[SI ] Ié <Complete Override> [EXPIRED]", Some("Ié")), "lllll.nn.ccccccccccccccccccc.aaaaaaaaa.");
    assert_eq!(parts("| S | [S] | [ ] |", Some("S")), "..n...lll...lll...");
    assert_eq!(parts("  `- [X] é [?]", None), ".....eee...uuu.");
}

proptest! {
    #[test]
    fn a_name_is_found_after_the_letters(name in "[SIUé😀]{1,6}", rest in "( .{0,20})?") {
        let found = parts(&format!("[SIU] {name}{rest}"), Some(&name));
        prop_assert_eq!((found.find('n'), found.matches('n').count()), (Some(6), name.chars().count()));
    }
}
