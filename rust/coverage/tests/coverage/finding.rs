//! Finding a source file in a report that may have been written anywhere.

use std::fs;

use ferrite_coverage::Store;
use ferrite_workspace::Platform;

use crate::project::{Project, cobertura};

#[test]
fn one_prefix_is_inferred_for_a_report_from_any_system() {
    for prefix in ["@/", "/var/www/", "/", r"C:\work\app\", r"\\host\share\", "C:/src/src/", "", "./"] {
        let names = ["src/a", "src/b", r"lib\a"].map(|name| format!("{prefix}{name}"));
        let project = Project::new(&["src/a", "src/b", "lib/a", "a", "b"], &names.each_ref().map(String::as_str));
        assert_eq!(project.entries(["src/a", "src/b", "lib/a", "a", "b"]), [1, 2, 3, 0, 0], "{prefix}");
    }
}

#[test]
fn a_namesake_gets_nothing_even_from_a_file_that_is_gone() {
    assert_eq!(Project::new(&["a"], &["@/old/a"]).entries(["a"]), [0]);
    assert_eq!(Project::new(&["src/a", "src/b", "c"], &["/x/src/a", "/x/src/b", "/x/old/c"]).entries(["c"]), [0]);
}

#[test]
fn an_exact_path_beats_a_mapping_which_beats_inference() {
    let mut project = Project::new(&["a", "b", "c", "sub/d"], &["/x/a", "@/a", "/x/b", "/y/b", "/y/deep/d", "/yy/c"]);
    project.request.path_mappings = [("/y".into(), ".".into()), ("/y/deep/".into(), "sub".into())].into();
    assert_eq!(project.entries(["a", "b", "sub/d", "c"]), [2, 4, 5, 0]);
    assert!(project.look_up("c").explanation().contains("can say so:\n  /yy/c"));
}

#[cfg(unix)]
#[test]
fn symbolic_links_are_resolved_on_both_sides() {
    let project = Project::new(&["real/a", "real/b", "real/c"], &["@/real/a", "@/link/b", "@/other-name"]);
    for (target, name) in [("real", "link"), ("real/c", "other-name"), ("real/a", "alias")] {
        std::os::unix::fs::symlink(target, project.root.join(name)).unwrap();
    }
    assert_eq!(project.entries(["link/a", "alias", "real/b", "real/c"]), [1, 1, 2, 3]);
}

#[test]
fn letter_case_counts_only_where_the_system_says_so() {
    let mut project = Project::new(&["src/a"], &["@/SRC/A"]);
    assert_eq!(project.entries(["src/a"]), [0]);
    project.store = Store::new(Platform::Windows);
    assert_eq!(project.entries(["src/a"]), [1]);
}

#[test]
fn coberturas_names_start_at_its_sources_and_nowhere_else() {
    let project = Project::new(&["pkg/a", "a"], &[]);
    let class = "<class filename='a'><lines><line number='1' hits='1'/></lines></class>";
    for source in ["@/pkg", "/build/pkg/", "pkg"] {
        project.write(
            "report",
            &format!(
                "<coverage><sources><source> {source}\n</source></sources><packages>{class}</packages></coverage>"
            ),
        );
        assert_eq!(project.entries(["pkg/a", "a"]), [1, 0], "{source}");
    }
}

#[test]
fn the_default_exclusion_sees_only_the_projects_own_tests() {
    assert_eq!(Project::new(&["a", "tests/a"], &["a", "tests/a"]).entries(["a", "tests/a"]), [1, 0]);
}

#[test]
fn a_reading_outlasts_damage_but_not_deletion() {
    let project = Project::new(&["a"], &["a"]);
    assert_eq!(project.entries(["a"]), [1]);
    project.write("report", "SF:a\nDA:");
    assert_eq!(project.entries(["a"]), [1]);
    assert!(project.look_up("a").explanation().contains("cut short. Its last good version is used"));
    fs::remove_file(project.root.join("report")).unwrap();
    assert_eq!(project.entries(["a"]), [0]);
    project.write("report", "SF:a\nDA:");
    assert_eq!(project.entries(["a"]), [0]);
}

#[test]
fn windows_1252_names_are_found_in_a_report_that_claims_utf_8() {
    let project = Project::new(&["café"], &[]);
    let report =
        b"<coverage><project><file name='caf\xe9'><line num='4' type='stmt' count='1'/></file></project></coverage>";
    fs::write(project.root.join("report"), report).unwrap();
    assert_eq!(project.entries(["café"]), [4]);
}

#[test]
fn relative_names_may_start_above_the_base_or_at_the_report() {
    for prefix in ["app/", "tests/app/", "example.com/shop/", "../", r"..\..\"] {
        let names = ["src/a", "b"].map(|name| format!("{prefix}{name}"));
        let project = Project::new(&["src/a", "b", "a"], &names.each_ref().map(String::as_str));
        assert_eq!(project.entries(["src/a", "b", "a"]), [1, 2, 0], "{prefix}");
    }
    let mut project = Project::new(&["src/a", "src/b", "web/src/a", "web/src/c"], &[]);
    project.write_report("build/report", &["../src/b"]);
    project.write_report("web/out/report", &["src/a", "src/c"]);
    project.use_reports(&["build/report", "web/out/report"]);
    assert_eq!(project.entries(["src/a", "src/b", "web/src/a", "web/src/c"]), [0, 1, 1, 2]);
}

#[test]
fn a_relative_name_lends_nothing_to_a_namesake() {
    assert_eq!(Project::new(&["a"], &["lib/a"]).entries(["a"]), [0]);
    assert_eq!(Project::new(&["old/x", "src/a"], &["old/src/a"]).entries(["src/a"]), [0]);
    assert_eq!(Project::new(&["src/x", "demo/src/a"], &["src/a"]).entries(["demo/src/a"]), [0]);
    assert_eq!(Project::new(&["demo/a"], &["a"]).entries(["demo/a"]), [0]);
    assert_eq!(Project::new(&["a"], &["/other/a", "/other/b", "/other/c"]).entries(["a"]), [0]);
}

#[test]
fn prefixes_that_do_equally_well_give_no_marks_and_a_reason() {
    let project = Project::new(&["util"], &["/ci/api/util", "/ci/cli/util"]);
    assert_eq!(project.entries(["util"]), [0]);
    assert!(project.look_up("util").warning().unwrap().contains("may be another file of that name"));
}

#[test]
fn all_spellings_of_a_file_add_up() {
    let project = Project::new(&["src/a"], &["src/a", "./src/a", "@/src/a", "@/lib/../src/a"]);
    assert_eq!(project.marks("src/a"), "++++");
    assert_eq!(project.overview(), ["4/4 lines (100.00%)", "src/a 4/4", "src/ 4/4"]);
}

#[test]
fn go_names_start_at_their_modules() {
    let files = ["main.go", "tools/main.go", "v2/main.go"];
    let project =
        Project::new(&files, &["example.com/shop/main.go", "example.com/kit/main.go", "example.org/other/main.go"]);
    project.write("go.mod", "// shop\nmodule example.com/shop // old\n");
    project.write("tools/go.mod", "module \"example.com/kit\"\n");
    assert_eq!(project.entries(files), [1, 2, 0]);
}

#[test]
fn package_names_are_found_under_their_source_roots() {
    let files = ["src/main/java/com/x/A.java", "src/main/kotlin/com/x/B.kt", "src/main/java/com/y/A.java"];
    let project = Project::new(&files, &[]);
    project.write("report", &cobertura(&[], &[("com/x/A.java", "1"), ("com/x/B.kt", " 1")]));
    assert_eq!(project.entries(files), [1, 2, 0]);
}

/// The first file has its line 1 marked, and so on. A name is `module:package/file`.
fn jacoco(names: &[&str]) -> String {
    let file = |(name, line): (&&str, u32)| {
        let (module, name) = name.split_once(':').unwrap();
        let (package, name) = name.rsplit_once('/').unwrap_or(("", name));
        let file = format!(
            "<package name='{package}'><sourcefile name='{name}'><line nr='{line}' ci='1'/></sourcefile></package>"
        );
        if module.is_empty() { file } else { format!("<group name='{module}'>{file}</group>") }
    };
    format!("<report>{}</report>", names.iter().zip(1..).map(file).collect::<String>())
}

#[test]
fn jacocos_modules_keep_their_namesakes_apart() {
    let files = ["a/src/main/java/x/A.java", "b/src/main/java/x/A.java", "c/src/main/java/x/A.java"];
    let mut project = Project::new(&files, &[]);
    project.write("report", &jacoco(&["b:x/A.java", "a:x/A.java"]));
    assert_eq!(project.entries(files), [2, 1, 0]);
    project.write("report", &jacoco(&[":x/A.java"]));
    assert_eq!(project.entries(files), [0, 0, 0]);
    project.write("c/target/report", &jacoco(&[":x/A.java"]));
    project.use_reports(&["*/target/report"]);
    assert_eq!(project.entries(files), [0, 0, 1]);
}

#[test]
fn jacoco_finds_files_with_no_package_or_outside_their_packages_folder() {
    let files = ["src/main/java/Main.java", "src/main/kotlin/B.kt", "src/main/kotlin/y/B.kt", "notes/Main.java"];
    let project = Project::new(&files, &[]);
    project.write(files[1], "package com.x\nf()\n");
    project.write(files[2], "package com.y\nf()\n");
    project.write("report", &jacoco(&[":Main.java", ":com/x/B.kt"]));
    assert_eq!(project.entries(files), [1, 2, 0, 0]);
}

#[test]
fn namesakes_under_several_sources_are_told_apart_by_where_their_code_is() {
    for sources in [["@/api", "@/cli"], ["/ci/cli", "/ci/api"]] {
        let project = Project::new(&[], &[]);
        project.write("api/util", "a\nb\n\nc\n");
        project.write("cli/util", "a\n\nb\nc\n");
        project.write("report", &cobertura(&sources, &[("util", "0 00"), ("util", "11 1")]));
        assert_eq!([project.marks("api/util"), project.marks("cli/util")], ["++ +", "- --"]);
        assert_eq!(project.overview()[..3], ["3/6 lines (50.00%)", "cli/util 0/3", "api/util 3/3"]);
        // The other was left out of the report.
        project.write("report", &cobertura(&sources, &[("util", "11 1")]));
        assert_eq!([project.marks("api/util"), project.marks("cli/util")], ["++ +", ""]);
        assert_eq!(project.look_up("cli/util").warning(), None);
    }
}

#[test]
fn namesakes_that_cannot_be_told_apart_get_no_marks_and_a_reason() {
    let project = Project::new(&["api/util", "cli/util"], &[]);
    project.write("report", &cobertura(&["@/api", "@/cli"], &[("util", "11"), ("util", "000")]));
    for file in ["api/util", "cli/util"] {
        assert_eq!(project.look_up(file).totals(), None);
        assert_eq!(
            project.look_up(file).warning().unwrap(),
            "No coverage marks: the report's util may be another file of that name"
        );
    }
    fs::remove_file(project.root.join("api/util")).unwrap();
    assert_eq!(project.marks("cli/util"), "");
}
