//! Marks on a file that is no longer what was tested.

use ferrite_coverage::{Buffer, Carry};
use proptest::prelude::*;

use crate::project::{Project, lcov, marks};

const TESTED: &str = "one\n\ntwo\n\nthree\n";
const EDITED: &str = "// new\none\n\ntwo\n\nthree\n";

fn tested_a_minute_ago() -> Project {
    let project = Project::new(&[], &[]);
    project.write_aged("a", TESTED, 100);
    project.write_aged("report", &lcov("a", "1 0 1"), 60);
    project
}

proptest! {
    #[test]
    fn each_line_that_is_left_keeps_its_own_mark(edits in prop::collection::vec((0..4u8, any::<bool>()), 1..30)) {
        let (mut tested, mut hits, mut buffer, mut expected) = (String::new(), String::new(), String::new(), String::new());
        for (number, (edit, has_run)) in edits.into_iter().enumerate() {
            tested += &format!("line {number}\n");
            hits.push(if has_run { '1' } else { '0' });
            let mark = if has_run { "+" } else { "-" };
            let (text, marks) = match edit {
                0 => (String::new(), String::new()),
                1 => (format!("changed {number}\n"), " ".to_owned()),
                2 => (format!("new\nline {number} \n"), format!(" {mark}")),
                _ => (format!("line {number}\n"), mark.to_owned()),
            };
            buffer += &text;
            expected += &marks;
        }
        let project = Project::new(&[], &[]);
        project.write("a", &tested);
        project.write("report", &lcov("a", &hits));
        prop_assert_eq!(marks(&project.look_up("a"), &buffer), expected.trim_end());
    }

    #[test]
    fn lines_are_carried_in_order_to_their_equals_and_back(earlier in "[ab\n]{0,30}", later in "[ab\n]{0,30}") {
        let carry = Carry::new(&earlier, &later);
        let mut previous = 0;
        for (line, text) in (1..).zip(earlier.lines()) {
            if let Some(carried) = carry.forward(line) {
                prop_assert!(carried > previous);
                prop_assert_eq!((later.lines().nth(carried as usize - 1), carry.back(carried)), (Some(text), Some(line)));
                previous = carried;
            }
        }
    }
}

#[test]
fn marks_follow_a_saved_edit_if_the_tested_text_was_seen() {
    let mut project = tested_a_minute_ago();
    assert_eq!(project.marks("a"), "+ - +");
    project.write("a", EDITED);
    project.versions = Default::default();
    assert_eq!(project.marks("a"), " + - +");
    assert_eq!(project.look_up("a").warning().unwrap(), "The coverage report is older than this file");
}

#[test]
fn a_newer_file_whose_tested_text_was_never_seen_has_no_marks_unless_they_are_asked_for() {
    let mut project = tested_a_minute_ago();
    project.write("a", "zero\n\none\n\ntwo\n\nthree\n");
    assert_eq!(project.marks("a"), "");
    assert_eq!(project.look_up("a").warning().unwrap(), "No coverage marks: the report is older than this file");
    project.request.marks_outdated_files = true;
    assert_eq!(project.marks("a"), "+ - +");
}

#[test]
fn a_newer_file_has_marks_if_the_report_gives_its_length() {
    let report = "<coverage><project><file name='a'><line num='3' type='stmt' count='1'/><metrics loc='6'/></file></project></coverage>";
    for (text, expected) in [(TESTED, "  +"), ("one\n\nnew\ntwo\n\nthree\n", ""), ("one\ntwo\n\n\nthree\n", "")] {
        let project = Project::new(&[], &[]);
        project.write_aged("report", report, 60);
        project.write("a", text);
        assert_eq!(project.marks("a"), expected, "{text}");
    }
}

#[test]
fn a_save_while_the_tests_ran_is_seen_through() {
    let project = Project::new(&[], &[]);
    project.write_aged("a", TESTED, 100);
    project.versions.note(&project.root.join("a"));
    project.write_aged("a", EDITED, 10);
    project.write("report", &lcov("a", "1 0 1"));
    assert_eq!(project.marks("a"), " + - +");
    assert_eq!(project.look_up("a").warning().unwrap(), "This file has changed since its tests ran");
}

#[test]
fn a_later_report_of_another_version_gives_no_marks() {
    for text in [EDITED, "one\n", "/**\n * a\n * b\n */\none\n"] {
        let project = Project::new(&[], &[]);
        project.write_aged("a", text, 100);
        project.write("report", &lcov("a", "1 0 1"));
        assert_eq!(project.marks("a"), "", "{text}");
        assert!(project.look_up("a").warning().unwrap().contains("another version"));
    }
}

#[test]
fn a_tool_that_marks_blanks_and_comments_is_believed() {
    let project = Project::new(&[], &[]);
    project.write_aged("a", "// a\none\n\ntwo\n\n", 100);
    for (hits, expected) in [("11001", "++--+"), (" 110", " ++-")] {
        project.write("report", &lcov("a", hits));
        assert_eq!(project.marks("a"), expected);
    }
}

#[test]
fn a_run_of_an_earlier_version_is_not_added() {
    let mut project = tested_a_minute_ago();
    project.write_aged("a", EDITED, 30);
    project.write("later", &lcov("a", " 0 1 0"));
    project.use_reports(&["report", "later"]);
    assert_eq!(project.marks("a"), " - + -");
    assert!(project.look_up("a").warning().unwrap().starts_with("Coverage from 1 of 2 reports"));
    assert_eq!(project.overview()[1], "a 1/3");
}

#[test]
fn a_buffer_in_another_encoding_is_the_same_text() {
    let project = Project::new(&[], &[]);
    project.write("a", "Ã©\n");
    project.write("report", &lcov("a", "1"));
    let marked = |is_dirty| project.look_up("a").spans(Buffer { text: "é\n", is_dirty }).covered;
    assert_eq!((marked(false), marked(true)), (vec![(0, 1)], vec![]));
}

#[test]
fn methods_that_have_all_moved_alike_take_their_marks_along() {
    let method =
        |name, line| format!("<method name='{name}' line='{line}'><counter type='COMPLEXITY' covered='1'/></method>");
    let report = format!(
        "<report><package name='x'><class sourcefilename='A'>{}{}</class><sourcefile name='A'>\
         <line nr='3' ci='1'/><line nr='6' ci='1'/><line nr='10' mi='1'/></sourcefile></package></report>",
        method("f", 6),
        method("g", 10)
    );
    let class = "class A {\n\nint f() {\nreturn 1;\n}\nint g() {\n// why\nreturn 2;\n}}\n";
    let texts = [
        (format!("// a\n// b\n\npackage x;\n\n{class}"), "     +  +   -"),
        (class.to_owned(), "+  +   -"),
        (format!("// a\n// b\n\npackage x;\n\n{}", class.replace("return 1", "a();\nreturn 1")), ""),
    ];
    for (text, expected) in texts {
        let project = Project::new(&[], &[]);
        project.write_aged("report", &report, 60);
        project.write("x/A", &text);
        assert_eq!(project.marks("x/A"), expected, "{text}");
    }
}

#[test]
fn the_columns_of_a_go_profile_tell_its_version() {
    let functions: String =
        ["a", "bb", "ccc", "dddd", "eeeee"].map(|name| format!("func {name}() {{ run() }}\n")).concat();
    let blocks: String = (1..=5).map(|n| format!("a.go:{n}.{},{n}.{} 1 1\n", n + 9, n + 18)).collect();
    for (text, expected) in [(functions.clone(), "+++++"), (format!("import \"os\"\n{functions}"), "")] {
        let project = Project::new(&[], &[]);
        project.write_aged("report", &format!("mode: set\n{blocks}"), 60);
        project.write("a.go", &text);
        assert_eq!(project.marks("a.go"), expected);
    }
}

#[test]
fn a_report_of_every_line_tells_the_files_length() {
    let tested = "// why\nrun()\n".repeat(10);
    for (text, is_marked) in [
        (tested.clone(), true),
        (format!("{tested}/* c8 ignore start */\nrun()\n"), true),
        (format!("new()\n{tested}"), false),
    ] {
        let project = Project::new(&[], &[]);
        project.write("a", &text);
        project.write("report", &lcov("a", &"1".repeat(20)));
        assert_eq!(!project.marks("a").is_empty(), is_marked, "{text}");
    }
}
