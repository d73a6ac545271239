//! Finding a source file in a report that may have been written anywhere.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::path::PathBuf;

use ferrite_coverage::{Filter, Lookup, Request, Store};
use ferrite_workspace::{Platform, Task};

struct Project {
    root: PathBuf,
    store: Store,
    mappings: Vec<(&'static str, &'static str)>,
    _folder: tempfile::TempDir,
}

impl Project {
    /// The first name has its line 1 marked, the second its line 2, and so on. `@` is the project's folder.
    fn new(files: &[&str], names: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        // A real path on Windows starts with `\\?\`, after which `/` is no separator.
        let real = if cfg!(windows) { folder.path().to_owned() } else { folder.path().canonicalize().unwrap() };
        let root = real.join("tests").join("app");
        let project = Self { root, store: Store::new(Platform::Linux), mappings: vec![], _folder: folder };
        files.iter().for_each(|file| project.write(file, ""));
        let record = |(index, name): (usize, &&str)| format!("SF:{name}\nDA:{},1\nend_of_record\n", index + 1);
        project.write("report", &names.iter().enumerate().map(record).collect::<String>());
        project
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.root.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text.replace('@', self.root.to_str().unwrap())).unwrap();
    }

    fn look_up(&self, file: &str) -> Lookup {
        let path_mappings = self.mappings.iter().map(|&(from, to)| (from.into(), to.into())).collect();
        let request = Request { file: self.root.join(file), folder: None, report_path: "report".into(), path_mappings };
        let filter = Filter::new(&[".".into()], &[r"[/\\]tests?[/\\].*".into()]);
        self.store.look_up(request, &filter, &Task::default()).unwrap()
    }

    /// The numbers of the files' entries, and 0 for none.
    fn entries<const N: usize>(&self, files: [&str; N]) -> [u64; N] {
        files.map(|file| self.look_up(file).coverage().map_or(0, |found| found.marks().next().unwrap().0))
    }
}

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
    project.mappings = vec![("/y", "."), ("/y/deep/", "sub")];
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
fn one_reading_serves_all_and_outlasts_damage_but_not_deletion() {
    let project = Project::new(&["a"], &["a"]);
    let first = project.look_up("a");
    assert!(std::ptr::eq(first.coverage().unwrap(), project.look_up("a").coverage().unwrap()));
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
