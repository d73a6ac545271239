use std::collections::BTreeSet;
use std::fs;

use ferrite_tags::{MAX_NAMES, SymbolQuery, Symbols};
use ferrite_workspace::Task;
use proptest::prelude::*;

use crate::{Project, files};

const SORTED: &str = "!_TAG_FILE_SORTED\t1\t//\n";

/// Enough tags to earn an index. They sort after all other ASCII names, and their file after all others.
fn filler() -> String {
    (0..300).map(|n| format!("~{n:04}\t~.z\t/^{}$/;\"\tf\n", "x".repeat(900))).collect()
}

fn numbered(count: usize) -> String {
    (0..count).map(|n| format!("name{n:06}\tsrc/f{}.c\t/^int name{n:06}(void)$/;\"\tf\n", n % 50)).collect()
}

fn index_file(project: &Project) -> std::path::PathBuf {
    fs::read_dir(project.path("cache")).unwrap().next().unwrap().unwrap().path().join("index")
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(40))]

    #[test]
    fn every_way_of_reading_gives_the_same_answers(
        tags in prop::collection::vec(("[abAB_éÉ]{1,3}", "[cde]"), 1..40),
        (is_sorted, is_large) in any::<(bool, bool)>(),
        (mark, ending, junk) in ("\u{feff}?", "\r?\n", "(junk\n|\n|a\tb\n)?"),
        probe in "[abAB_éÉ]{1,2}",
    ) {
        let line = |(n, (name, file)): (usize, &(String, String))| format!("{name}\t{file}.js\t{};\"\tf\n", n + 1);
        let filler = if is_large { filler() } else { String::new() };
        let mut lines: Vec<_> = tags.iter().enumerate().map(line).chain(filler.split_inclusive('\n').map(str::to_owned)).collect();
        if is_sorted {
            lines.sort_by_key(|line| line.split('\t').next().map(str::to_owned));
        }
        let text = format!("{mark}{}{}", if is_sorted { SORTED } else { "" }, lines.join(&junk));
        let project = Project::new(text.replace('\n', &ending));

        for round in 0..2 {
            for name in tags.iter().map(|(name, _)| name).take(4).chain([&probe]) {
                let expected = tags.iter().enumerate().filter(|(_, tag)| tag.0 == *name).map(|(n, _)| format!("line {}", n + 1));
                prop_assert!(project.find(name).rows().map(|row| row.source).eq(expected), "{}", name);
            }
            let names = tags.iter().map(|(name, _)| name.clone());
            let expected: BTreeSet<_> = names.filter(|name| name.to_lowercase().starts_with(&probe.to_lowercase())).collect();
            prop_assert_eq!(project.complete(&probe), Vec::from_iter(expected));

            let mut expected: Vec<_> = tags.iter().map(|(name, file)| (format!("{file}.js"), name.clone())).collect();
            expected.sort();
            let listed = project.list(&SymbolQuery { of: Symbols::Language, ..SymbolQuery::default() });
            prop_assert_eq!(listed.rows().map(|row| (row.file, row.label)).collect::<Vec<_>>(), expected);
            prop_assert_eq!(project.index(), usize::from(is_large && round == 0));
        }
    }

    #[test]
    fn any_bytes_cost_only_their_own_lines(noise in prop::collection::vec(prop::sample::select(&b"a1\t\t/?\\$^;\":\n\r\xe9\xff"[..]), 0..200)) {
        let project = Project::new([b"a\tx.c\t1\n", &noise[..], b"\ngood\tgood.c\t1\n"].concat());
        prop_assert_eq!(files(&project.find("good")), ["good.c"]);
        let all = project.list(&SymbolQuery::default());
        prop_assert_eq!(all.rows().count(), all.len());
        for index in 0..all.len() {
            let found = all.target(index).unwrap().locate("a 1\né\n");
            prop_assert!(found.is_none_or(|found| found.end <= 6));
        }
    }
}

#[test]
fn a_header_that_lies_about_sorting_hides_nothing() {
    let project = Project::new(format!("{SORTED}{}late\tlate.c\t1\n", filler()));
    assert_eq!(files(&project.find("late")), ["late.c"]);
    assert_eq!(project.index(), 1);
    assert_eq!(project.complete("LA"), ["late"]);
}

#[test]
fn an_unsorted_file_is_merged_from_many_runs() {
    let text = numbered(70_000);
    let project = Project::new(text.split_inclusive('\n').rev().collect::<String>());
    project.find("x");
    assert_eq!(project.index(), 1);
    for n in (0..70_000).step_by(997).chain([69_999]) {
        assert_eq!(files(&project.find(&format!("name{n:06}"))), [format!("src/f{}.c", n % 50)]);
    }
}

#[test]
fn utf16_and_windows_1252_files_are_read() {
    let text = format!("\u{feff}{SORTED}café\tmenú.c\t1\n{}", filler());
    let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy = [SORTED.as_bytes(), b"caf\xe9\tmen\xfa.c\t1\n", filler().as_bytes()].concat();
    for project in [Project::new(utf16), Project::new(legacy)] {
        for _ in 0..2 {
            assert_eq!(files(&project.find("café")), ["menú.c"]);
            assert_eq!(project.complete("CAFÉ"), ["café"]);
            project.index();
        }
    }
}

#[test]
fn long_answers_are_cut_and_can_be_narrowed() {
    let project = Project::new(format!("{SORTED}{}", numbered(25_000)));
    for _ in 0..2 {
        let all = project.list(&SymbolQuery::default());
        assert_eq!((all.len(), all.is_cut), (MAX_NAMES, true));
        assert_eq!(all.rows().next().unwrap().label, "name000000");
        assert!(files(&all).is_sorted());
        let narrowed = project.list(&SymbolQuery { narrow: "F9.c 024959".into(), ..SymbolQuery::default() });
        assert_eq!((files(&narrowed), narrowed.is_cut), (vec!["src/f9.c".to_owned()], false));
        let names = project.store.completions(&project.search(), "N", None, &Task::default()).unwrap();
        assert_eq!((names.items.len(), names.is_cut), (MAX_NAMES, true));
        project.index();
    }
}

#[test]
fn a_damaged_index_is_noticed_and_rebuilt() {
    let project = Project::new(format!("{SORTED}{}", numbered(9000)));
    project.find("x");
    project.index();
    let sound = fs::read(index_file(&project)).unwrap();
    let renamed = String::from_utf8_lossy(&sound).find("name004500\tsrc/f0").unwrap() + "name004500\tsrc/f".len();
    let mut flipped = sound.clone();
    flipped[renamed] = b'7';
    for damaged in [&flipped[..], &sound[..sound.len() / 2], &sound[1..], b"", b"garbage"] {
        fs::write(index_file(&project), damaged).unwrap();
        assert_eq!(files(&project.find("name004500")), ["src/f0.c"]);
        assert_eq!(project.index(), 1);
        assert_eq!(fs::read(index_file(&project)).unwrap(), sound);
    }
}

#[test]
fn a_changed_file_is_seen_at_once_and_a_half_written_one_is_not() {
    let old = format!("{SORTED}{}", numbered(9000));
    let project = Project::new(&old);
    project.find("x");
    project.index();
    for cut in [0, 1001] {
        fs::write(project.path(".tags"), &old[..cut]).unwrap();
        assert_eq!(files(&project.find("name008000")), ["src/f0.c"]);
    }
    fs::write(project.path(".tags"), old.replace("src/", "new/")).unwrap();
    assert_eq!(files(&project.find("name008000")), ["new/f0.c"]);
}

#[test]
fn a_cache_that_cannot_be_written_only_costs_speed() {
    let project = Project::new(format!("{SORTED}{}", numbered(9000)));
    fs::write(project.path("cache"), "").unwrap();
    project.find("x");
    let wanted = project.store.take_unindexed();
    assert!(project.store.index(&wanted[0], &Task::default()).is_err());
    assert_eq!(files(&project.find("name000007")), ["src/f7.c"]);
    assert!(project.store.take_unindexed().is_empty());
}

#[test]
fn a_cancelled_index_leaves_nothing_behind() {
    let (project, task) = (Project::new(numbered(9000)), Task::default());
    task.cancel();
    assert!(project.store.index(&project.path(".tags"), &task).is_err());
    let left = fs::read_dir(index_file(&project).parent().unwrap()).unwrap().map(|entry| entry.unwrap().file_name());
    assert_eq!(left.collect::<BTreeSet<_>>(), ["source".into()].into());
}

/// With the user's file mapped, this dies of SIGBUS.
#[cfg(unix)]
#[test]
fn lookups_survive_another_process_that_keeps_truncating_the_file() {
    let text = format!("{SORTED}{}", numbered(9000));
    let project = Project::new(&text);
    fs::write(project.path("whole"), &text).unwrap();
    let mut writer = std::process::Command::new("sh")
        .args(["-c", "i=0; while [ $i -lt 300 ]; do cat whole > .tags; i=$((i + 1)); done"])
        .current_dir(project.folder.path())
        .spawn()
        .unwrap();
    let mut rounds = 0;
    while writer.try_wait().unwrap().is_none() || rounds < 2 {
        // A half-written file may lack the name, but must never give another's tag.
        assert!(files(&project.find("name008999")).iter().all(|file| file == "src/f49.c"));
        assert!(project.complete("NAME00899").iter().all(|name| name.starts_with("name00899")));
        project.index();
        rounds += 1;
    }
    assert_eq!(files(&project.find("name008999")), ["src/f49.c"]);
}
