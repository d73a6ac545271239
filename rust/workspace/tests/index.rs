//! The live index, through its public face. Each promise holds with a watcher and without one.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::path::Path;
use std::sync::Arc;

use ferrite_workspace::index::{Buffer, Reader, Scope, Snapshot, Words, Workspace};
use ferrite_workspace::{FolderPatterns, MAX_SOURCE_BYTES, Task};
use proptest::prelude::*;
use tempfile::TempDir;

#[derive(Clone, PartialEq)]
struct Texts;

impl Scope for Texts {
    fn takes(&self, _: &str, name: &str) -> bool {
        name.ends_with(".txt")
    }
}

impl Reader for Texts {
    type Facts = String;
    type Derived = ();

    fn read(_: &str, text: &str) -> String {
        text.to_owned()
    }
}

struct Project {
    folders: Vec<FolderPatterns>,
    workspace: Workspace,
    /// Dropped last: under Wine, removing a folder that is still watched never ends.
    outer: TempDir,
}

fn projects() -> [Project; 2] {
    [Workspace::default(), Workspace::polling()].map(|workspace| {
        let outer = tempfile::tempdir().unwrap();
        let root = outer.path().join("app");
        fs::create_dir(&root).unwrap();
        Project { outer, folders: vec![FolderPatterns { root, ..Default::default() }], workspace }
    })
}

impl Project {
    fn root(&self) -> &Path {
        &self.folders[0].root
    }

    fn write(&self, path: &str, text: impl AsRef<[u8]>) {
        let path = self.root().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn snapshot(&self, buffers: &[Buffer]) -> Arc<Snapshot<Texts>> {
        self.workspace.snapshot(&self.folders, &Texts, buffers, &Task::default()).unwrap()
    }

    fn seen(&self) -> Vec<String> {
        described(&self.snapshot(&[]))
    }
}

fn described(snapshot: &Snapshot<Texts>) -> Vec<String> {
    snapshot.files().iter().map(|file| format!("{}={}", file.label(), file.facts)).collect()
}

#[test]
fn only_what_changed_is_read_again() {
    for project in projects() {
        project.write("a/one.txt", "1");
        project.write("a/two.txt", "2");
        let before = project.snapshot(&[]);
        project.write("a/other.md", "");
        assert!(Arc::ptr_eq(&before, &project.snapshot(&[])));
        project.write("a/two.txt", "3");
        let after = project.snapshot(&[]);
        assert!(Arc::ptr_eq(&before.files()[0], &after.files()[0]));
        assert_eq!(described(&after), ["a/one.txt=1", "a/two.txt=3"]);
    }
}

#[test]
fn a_branch_switch_that_overflows_the_queue_is_seen_whole() {
    for project in projects() {
        let write_all = |text: &str| (0..3000).for_each(|n| project.write(&format!("{}/{n}.txt", n % 30), text));
        write_all("old");
        assert_eq!(project.seen().len(), 3000);
        // Linux queues 16,384 events.
        (0..7).for_each(|round| write_all(if round < 6 { "mid" } else { "new" }));
        project.write("last/one.txt", "new");
        assert_eq!(project.seen().iter().filter(|file| file.ends_with("=new")).count(), 3001);
    }
}

#[test]
fn a_root_that_is_replaced_or_made_later_is_seen() {
    for project in projects() {
        project.write("a/one.txt", "1");
        assert_eq!(project.seen(), ["a/one.txt=1"]);
        fs::rename(project.root(), project.outer.path().join("gone")).unwrap();
        assert!(project.seen().is_empty());
        project.write("a/one.txt", "2");
        assert_eq!(project.seen(), ["a/one.txt=2"]);
    }
}

#[test]
fn excludes_and_nested_roots() {
    for mut project in projects() {
        for path in ["a/one.txt", "a/skip.txt", "out/two.txt", "out/in/three.txt"] {
            project.write(path, "");
        }
        project.folders[0].folders.push("out".into());
        project.folders[0].files.push("skip.*".into());
        for inner in ["a", "out/in"] {
            project.folders.push(FolderPatterns { root: project.root().join(inner), ..Default::default() });
        }
        assert_eq!(project.seen(), ["a/one.txt=", "three.txt="]);
        project.folders[0].files.clear();
        assert_eq!(project.seen(), ["a/one.txt=", "a/skip.txt=", "three.txt="]);
    }
}

#[test]
fn buffers_take_the_place_of_their_files() {
    for project in projects() {
        project.write("a.txt", "disk");
        let buffer =
            |name: &str, is_current| Buffer { path: project.root().join(name), text: "typed".into(), is_current };
        let buffers = [buffer("a.txt", false), buffer("b.md", false), buffer("new/c.md", true)];
        let snapshot = project.snapshot(&buffers);
        assert_eq!(described(&snapshot), ["a.txt=typed", "new/c.md=typed"]);
        assert_eq!(snapshot.find(&project.root().join("new/c.md")), Some(1));
        assert!(Arc::ptr_eq(&snapshot, &project.snapshot(&buffers)));
        assert_eq!(project.seen(), ["a.txt=disk"]);
    }
}

#[test]
fn files_are_decoded_and_a_huge_one_is_named() {
    let [project, _] = projects();
    project.write("a.txt", b"\xff\xfea\0\r\0\n\0");
    project.write("b.txt", b"caf\xe9");
    fs::File::create(project.root().join("huge.txt")).unwrap().set_len(MAX_SOURCE_BYTES + 1).unwrap();
    assert_eq!(project.seen(), ["a.txt=a\n", "b.txt=café"]);
    assert!(project.snapshot(&[]).warning().is_some_and(|it| it.contains("32 MB") && it.ends_with("huge.txt")));
}

#[test]
fn a_cancelled_request_spoils_no_later_one() {
    let ([project, _], task) = (projects(), Task::default());
    project.write("a.txt", "1");
    project.seen();
    project.write("a.txt", "2");
    task.cancel();
    assert!(project.workspace.snapshot(&project.folders, &Texts, &[], &task).is_err());
    assert_eq!(project.seen(), ["a.txt=2"]);
}

#[cfg(unix)]
#[test]
fn links_loops_and_things_that_are_no_files() {
    use std::os::unix::fs::symlink;
    for project in projects() {
        project.write("a/one.txt", "1");
        project.write("../shared/two.txt", "2");
        project.write("../three.txt", "3");
        let links = [("..", "a/up"), (".", "a/self"), ("a", "again"), ("../shared", "lib"), ("../shared", "lib2")];
        let more = [("../app", "../shared/back"), ("../../three.txt", "a/three.txt"), ("loop.txt", "loop.txt")];
        for (target, link) in links.into_iter().chain(more).chain([("..", "above"), ("/dev/zero", "zero.txt")]) {
            symlink(target, project.root().join(link)).unwrap();
        }
        assert_eq!(project.seen(), ["a/one.txt=1", "a/three.txt=3", "lib/two.txt=2"]);
        project.write("../shared/two.txt", "4");
        project.write("../three.txt", "5");
        assert_eq!(project.seen(), ["a/one.txt=1", "a/three.txt=5", "lib/two.txt=4"]);
    }
}

#[cfg(unix)]
#[test]
fn a_linked_folder_that_comes_back_is_seen() {
    for project in projects() {
        project.write("../shared/one.txt", "1");
        std::os::unix::fs::symlink("../shared", project.root().join("lib")).unwrap();
        assert_eq!(project.seen(), ["lib/one.txt=1"]);
        fs::remove_dir_all(project.outer.path().join("shared")).unwrap();
        assert!(project.seen().is_empty() && project.seen().is_empty());
        project.write("../shared/two.txt", "2");
        assert_eq!(project.seen(), ["lib/two.txt=2"]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_watches_of_folders_that_leave_are_given_back() {
    let [project, _] = projects();
    for round in 0..3 {
        (0..20).for_each(|n| project.write(&format!("many/{n}/a.txt"), ""));
        assert_eq!((project.seen().len(), project.workspace.watches()), (20, 22));
        fs::rename(project.root().join("many"), project.outer.path().join(round.to_string())).unwrap();
        assert_eq!((project.seen().len(), project.workspace.watches()), (0, 1));
    }
    project.workspace.keep_only(&[], &[]);
    assert_eq!(project.workspace.watches(), 0);
}

#[cfg(target_os = "linux")]
#[test]
fn folders_beyond_the_allowance_are_compared_instead() {
    let [mut project, _] = projects();
    project.workspace = Workspace::with_watches(3);
    for text in ["old", "new"] {
        (0..9).for_each(|n| project.write(&format!("{n}/a.txt"), text));
        assert_eq!(project.seen().iter().filter(|file| file.ends_with(text)).count(), 9);
        assert_eq!(project.workspace.watches(), 3);
    }
}

#[test]
fn a_closed_root_goes_though_an_open_folder_lies_inside_it() {
    let [project, _] = projects();
    project.write("a/one.txt", "1");
    project.seen();
    let open = [project.root().join("a")];
    project.workspace.keep_only(&open, &[]);
    assert_eq!(project.workspace.sizes().len(), 1);
    project.workspace.keep_only(&open, &[project.root().to_owned()]);
    assert_eq!((project.workspace.sizes().len(), project.workspace.watches()), (0, 0));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(40))]

    #[test]
    fn after_any_changes_it_equals_a_new_index(steps in prop::collection::vec((0..6u8, "[ab](/[ab]){0,2}", "[ab](/[ab])?"), 1..30)) {
        for project in projects() {
            for (count, (action, first, second)) in steps.iter().enumerate() {
                let (from, to) = (project.root().join(first), project.root().join(second));
                let _ = match action {
                    0 => fs::remove_dir_all(from),
                    1 => fs::rename(from, to),
                    2 => fs::rename(from.join("x.txt"), to.join("y.txt")),
                    _ => fs::create_dir_all(&from).and_then(|()| fs::write(from.join("x.txt"), (count % 10).to_string())),
                };
                if count % 3 != 1 {
                    let fresh = Workspace::polling().snapshot(&project.folders, &Texts, &[], &Task::default()).unwrap();
                    prop_assert_eq!(project.seen(), described(&fresh));
                }
            }
        }
    }
}

proptest! {
    #[test]
    fn no_word_is_forgotten(words in prop::collection::vec(("[a-zA-Z0-9_$]{1,70}", "[ .(é\n]{1,3}"), 1..20)) {
        let text: String = words.iter().map(|(word, gap)| format!("{gap}{word}")).collect();
        let known = Words::of(&text);
        prop_assert!(words.iter().all(|(word, _)| Words::test_for(word)(&known)));
    }
}

#[test]
fn few_absent_words_pass() {
    let known = Words::of(&(0..2000).map(|n| format!("const name{n} = first(value);\n")).collect::<String>());
    assert!((2000..4000).filter(|n| Words::test_for(&format!("name{n}"))(&known)).count() < 40);
}
