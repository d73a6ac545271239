//! Which reports count.

use std::sync::mpsc;
use std::time::Duration;

use ferrite_coverage::{Buffer, Watcher};

use crate::project::{Project, cobertura, lcov};

fn without_settings(files: &[&str]) -> Project {
    let mut project = Project::new(files, &[]);
    project.request.report_paths = None;
    project
}

#[test]
fn usual_reports_are_found_in_any_language() {
    let usual = [
        ("src/a.js", "coverage/lcov.info"),
        ("src/a.py", "coverage.xml"),
        ("src/a.go", "cover.out"),
        ("src/A.java", "target/site/jacoco/jacoco.xml"),
        ("src/A.kt", "build/reports/jacoco/test/jacocoTestReport.xml"),
        ("src/A.cs", "spec/A.Tests/TestResults/0f3a/coverage.cobertura.xml"),
    ];
    let files = usual.map(|(file, _)| file);
    let project = without_settings(&files);
    usual.iter().for_each(|(file, report)| project.write(report, &lcov(file, "1")));
    assert_eq!(project.entries(files), [1; 6]);
    assert_eq!(project.overview()[0], "6/6 lines (100.00%)");
}

#[test]
fn a_usual_report_outside_the_project_is_not_its_own() {
    let project = without_settings(&["a"]);
    project.write("../lcov.info", &lcov("@/a", "1"));
    assert_eq!(project.marks("a"), "");
    project.write("../.git/HEAD", "");
    assert_eq!(project.marks("a"), "+");
}

#[test]
fn of_the_usual_reports_one_counts_and_it_is_the_newest() {
    let project = without_settings(&["a"]);
    project.write_aged("coverage/lcov.info", &lcov("a", "20"), 5);
    project.write("coverage.xml", &cobertura(&[], &[("a", "21")]));
    assert_eq!(project.marks("a"), "+-");
    assert_eq!(project.overview(), ["1/2 lines (50.00%)", "a 1/2"]);
    project.write_aged("coverage/lcov.info", &lcov("a", "20"), 500);
    assert_eq!(project.marks("a"), "++");
    assert_eq!(project.overview(), ["2/2 lines (100.00%)", "a 2/2"]);
    project.write("coverage.xml", "<settings/>");
    assert!(project.look_up("a").explanation().contains("cannot be read: it is not a Clover"));
}

#[test]
fn lists_and_wildcards_add_up_and_count_each_report_once() {
    let mut project = Project::new(&["a"], &[]);
    project.write("out/unit/r.info", &lcov("a", "200").replace("end_", "BRDA:1,0,0,1\nBRDA:1,0,1,0\nend_"));
    project.write("out/[e2e]/r.info", &lcov("a", "340").replace("end_", "BRDA:1,0,0,0\nBRDA:1,0,1,1\nend_"));
    let settings: [&[&str]; 5] = [
        &["out/unit/r.info", "out/[e2e]/r.info", "missing"],
        &["out/*/r.inf?"],
        &["**/*.info", "out/unit/r.info"],
        &["@/out/**/r.info"],
        &["out/[e*/r.info", "@/out/unit/*"],
    ];
    for paths in settings {
        project.use_reports(paths);
        assert_eq!(project.marks("a"), "++-", "{paths:?}");
        assert_eq!(project.overview(), ["2/3 lines (66.67%)", "a 2/3"]);
        let described =
            project.look_up("a").describe(Buffer { text: &"code\n".repeat(9), is_dirty: false }, 1).unwrap();
        assert!(described.contains("5 hits<br>Branches taken: 2 of 2"), "{described}");
    }
}

#[test]
fn a_monorepo_has_one_list_with_totals_by_folder() {
    let mut project = without_settings(&["src/a", "packages/web/src/a", "packages/api/src/a"]);
    project.write(".gitignore", "coverage/\n");
    project.write("packages/web/coverage/lcov.info", &lcov("src/a", "1110"));
    project.write("packages/api/coverage/lcov.info", &lcov("src/a", "10"));
    project.write("node_modules/x/lcov.info", &lcov("@/src/a", "0"));
    let expected = [
        "4/6 lines (66.67%)",
        "api/src/a 1/2",
        "web/src/a 3/4",
        "api/ 1/2",
        "api/src/ 1/2",
        "web/ 3/4",
        "web/src/ 3/4",
    ];
    assert_eq!(project.overview(), expected);
    project.use_reports(&["packages/*/coverage/lcov.info"]);
    assert_eq!(project.overview()[1..3], ["packages/api/src/a 1/2", "packages/web/src/a 3/4"]);
    assert_eq!(project.marks("src/a"), "");
}

#[test]
fn an_absolute_report_in_one_open_folder_lends_nothing_to_another() {
    let mut project = Project::new(&["one/src/a", "two/src/a"], &[]);
    project.request.folders = vec![project.root.join("one"), project.root.join("two")];
    project.use_reports(&["@/one/report"]);
    for name in ["src/a", "/ci/src/a", "@/one/src/a"] {
        project.write_report("one/report", &[name]);
        assert_eq!(project.entries(["one/src/a", "two/src/a"]), [1, 0], "{name}");
    }
}

#[test]
fn a_report_in_a_new_folder_is_noticed_and_other_files_are_not() {
    let project = without_settings(&["A.cs", "B.cs"]);
    let (sender, changes) = mpsc::channel();
    let watcher = Watcher::new(move |keys| sender.send(keys).unwrap());
    watcher.watch(7, &project.look_up("A.cs"));
    project.write("Tests/TestResults/1/log", "");
    assert!(changes.recv_timeout(Duration::from_millis(500)).is_err());
    project.write("Tests/TestResults/2/coverage.cobertura.xml", &lcov("A.cs", "1"));
    assert_eq!(changes.recv_timeout(Duration::from_secs(60)), Ok(vec![7]));
    watcher.stop();
}

#[test]
fn a_report_that_two_folders_would_find_counts_once() {
    let project = without_settings(&["src/a", "../other/src/a"]);
    project.write("coverage/lcov.info", &lcov(&project.root.join("../other/src/a").to_string_lossy(), "10"));
    assert_eq!(project.overview()[..2], ["1/2 lines (50.00%)", "src/a 1/2"]);
}

#[test]
fn test_projects_at_different_levels_add_up() {
    let project = without_settings(&["src/App/A.cs"]);
    project.write("src/App.Tests/TestResults/1/coverage.cobertura.xml", &lcov("@/src/App/A.cs", "10"));
    project.write("spec/Whole/TestResults/2/coverage.cobertura.xml", &lcov("@/src/App/A.cs", "01"));
    assert_eq!(project.marks("src/App/A.cs"), "++");
    assert_eq!(project.overview()[0], "2/2 lines (100.00%)");
}
