use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use ferrite_tags::{DefinitionQuery, Followers, Hits, Pace, Recipe, Search, Store, SymbolQuery, Upkeep};
use ferrite_workspace::Task;
use ferrite_workspace::index::Workspace;
use proptest::prelude::*;

const FILES: [&str; 6] = ["a.c", "b.c", "lib/a.c", "lib/deep/d.c", "old/e.c", "gen/f.c"];
const NAMES: [&str; 4] = ["alpha", "beta", "gamma", "delta"];

/// One line of C.
#[derive(Clone, Copy, Debug)]
enum Line {
    Function(usize),
    Prototype(usize),
    Comment,
}

#[derive(Clone, Debug)]
enum Event {
    Write(usize, Vec<Line>),
    Delete(usize),
    Rename(usize, usize),
    /// Between `lib` and `old`.
    SwapFolders,
    /// Puts the files back as they were at the build, as a checkout does.
    Checkout,
    Ignore(bool),
    Restart,
}

fn lines() -> impl Strategy<Value = Vec<Line>> {
    let name = || 0..NAMES.len();
    prop::collection::vec(
        prop_oneof![name().prop_map(Line::Function), name().prop_map(Line::Prototype), Just(Line::Comment)],
        0..5,
    )
}

/// Each with whether a request follows it.
fn events() -> impl Strategy<Value = Vec<(Event, bool)>> {
    let file = || 0..FILES.len();
    let event = prop_oneof![
        4 => (file(), lines()).prop_map(|(file, lines)| Event::Write(file, lines)),
        1 => file().prop_map(Event::Delete),
        2 => (file(), file()).prop_map(|(from, to)| Event::Rename(from, to)),
        1 => Just(Event::SwapFolders),
        1 => Just(Event::Checkout),
        1 => any::<bool>().prop_map(Event::Ignore),
        1 => Just(Event::Restart),
    ];
    prop::collection::vec((event, any::<bool>()), 1..10)
}

fn text_of(lines: &[Line]) -> String {
    let text = |line: &Line| match *line {
        Line::Function(name) => format!("int {}(void) {{ return 0; }}\n", NAMES[name]),
        Line::Prototype(name) => format!("int {}(void);\n", NAMES[name]),
        Line::Comment => "/* note */\n".to_owned(),
    };
    lines.iter().map(text).collect()
}

/// What an editor holds while it runs.
struct Editor {
    store: Store,
    followers: Followers,
    workspace: Workspace,
    search: Search,
}

impl Editor {
    fn start(root: &Path, cache: &Path, tag_file: &str) -> Self {
        let search = Search { folders: vec![root.into()], tag_file: tag_file.into(), ..Search::default() };
        Self { store: Store::new(cache), followers: Followers::default(), workspace: Workspace::default(), search }
    }

    fn recipe() -> Recipe {
        Recipe { recursive: true, skip_ignored: true, ..Recipe::default() }
    }

    fn build(&self) {
        let built = self.store.build(&self.search.folders, &self.search, &Self::recipe(), &Task::default()).unwrap();
        assert_eq!(built.failures, [""; 0]);
    }

    fn catch_up(&self) {
        let upkeep = Upkeep { fallback: Self::recipe(), follows_changes: true };
        let task = Task::default();
        let done =
            self.followers.catch_up(&self.store, &self.workspace, &self.search, &upkeep, Pace::Hurried, &task).unwrap();
        assert!(!done.is_behind && done.notes.is_empty(), "{done:?}");
    }

    fn find(&self, name: &str) -> Hits {
        let query = DefinitionQuery { name: name.into(), ..DefinitionQuery::default() };
        self.store.definitions(&self.search, &query, &Task::default()).unwrap()
    }

    /// All that requests give: each name's rows and where they lead, the symbols, and the completions.
    fn answers(&self) -> Vec<String> {
        let mut answers = Vec::new();
        for hits in NAMES.map(|name| self.find(name)) {
            for target in (0..hits.len()).map(|index| hits.target(index).unwrap()) {
                answers.push(format!(
                    "{:?} {:?}",
                    target.row(),
                    target.locate(&fs::read_to_string(target.path()).unwrap())
                ));
            }
        }
        let symbols = self.store.symbols(&self.search, &SymbolQuery::default(), &Task::default()).unwrap();
        answers.extend(symbols.rows().map(|row| format!("{row:?}")));
        let completions = self.store.completions(&self.search, "", None, &Task::default()).unwrap();
        answers.extend(completions.items.into_iter().map(|item| item.name));
        answers
    }
}

struct Tree {
    scratch: tempfile::TempDir,
    root: PathBuf,
    first: Vec<String>,
}

impl Tree {
    fn new(first: &[Vec<Line>]) -> Self {
        let scratch = tempfile::tempdir().unwrap();
        let tree =
            Self { root: scratch.path().join("app"), scratch, first: first.iter().map(|it| text_of(it)).collect() };
        tree.write("fixed.c", "int fixed;\n");
        tree.play(&Event::Checkout);
        tree
    }

    fn editor(&self) -> Editor {
        Editor::start(&self.root, &self.scratch.path().join("cache"), ".tags")
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.root.join(name).parent().unwrap()).unwrap();
        fs::write(self.root.join(name), text).unwrap();
    }

    /// What cannot be done, such as renaming a missing file, is left out.
    fn play(&self, event: &Event) {
        let rename = |from: &str, to: &str| drop(fs::rename(self.root.join(from), self.root.join(to)));
        match event {
            Event::Write(file, lines) => self.write(FILES[*file], &text_of(lines)),
            Event::Delete(file) => drop(fs::remove_file(self.root.join(FILES[*file]))),
            Event::Rename(from, to) => rename(FILES[*from], FILES[*to]),
            Event::SwapFolders => {
                [("lib", "x"), ("old", "lib"), ("x", "old")].iter().for_each(|(from, to)| rename(from, to))
            }
            Event::Checkout => FILES.iter().zip(&self.first).for_each(|(name, text)| self.write(name, text)),
            Event::Ignore(is_on) => self.write(".gitignore", if *is_on { "gen/\n" } else { "" }),
            Event::Restart => {}
        }
    }

    /// Calls `check` wherever a request follows an event, and at the end.
    fn play_all(&self, mut editor: Editor, events: &[(Event, bool)], check: impl Fn(&Editor)) {
        for (number, (event, is_asked)) in events.iter().enumerate() {
            self.play(event);
            if matches!(event, Event::Restart) {
                editor = self.editor();
            }
            if *is_asked || number + 1 == events.len() {
                editor.catch_up();
                check(&editor);
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(30))]

    #[test]
    fn lookups_equal_those_after_a_rebuild(first in prop::collection::vec(lines(), 5), events in events()) {
        let tree = Tree::new(&first);
        let editor = tree.editor();
        editor.build();
        tree.play_all(editor, &events, |editor| {
            let elsewhere = tempfile::tempdir().unwrap();
            let rebuilt = Editor::start(&tree.root, elsewhere.path(), &elsewhere.path().join("tags").to_string_lossy());
            rebuilt.build();
            assert_eq!(editor.answers(), rebuilt.answers());
        });
    }

    /// The tags have prototypes, which the default options leave out.
    #[test]
    fn no_tag_whose_line_is_still_there_is_hidden(first in prop::collection::vec(lines(), 5), events in events()) {
        let tree = Tree::new(&first);
        assert!(Command::new("ctags").args(["-R", "--c-kinds=+p", "-f", ".tags"]).current_dir(&tree.root).status().unwrap().success());
        let editor = tree.editor();
        editor.catch_up();
        tree.play_all(editor, &events, |editor| {
            let mut listed = BTreeMap::<_, Vec<_>>::new();
            for row in NAMES.iter().flat_map(|name| editor.find(name).rows().collect::<Vec<_>>()) {
                listed.entry(row.file).or_default().push(row.source);
            }
            for (file, old) in FILES.iter().zip(&tree.first) {
                let (now, listed) = (fs::read_to_string(tree.root.join(file)).unwrap_or_default(), listed.remove(*file).unwrap_or_default());
                for line in now.lines().filter(|line| line.contains('{') || (line.contains('(') && old.contains(line))) {
                    assert!(listed.iter().any(|source| source == line), "{file} lost {line}");
                }
                for source in listed {
                    assert!(now.contains(source.split('(').next().unwrap()), "{file} no longer has {source}");
                }
            }
        });
    }
}

#[test]
fn a_large_change_is_left_to_a_thorough_round() {
    let tree = Tree::new(&[]);
    let editor = tree.editor();
    editor.build();
    (0..150).for_each(|number| tree.write(&format!("new/{number}.c"), &format!("int name{number};\n")));
    let upkeep = Upkeep { fallback: Editor::recipe(), follows_changes: true };
    let round = |pace, task: &Task| {
        editor.followers.catch_up(&editor.store, &editor.workspace, &editor.search, &upkeep, pace, task)
    };
    assert!(round(Pace::Hurried, &Task::default()).unwrap().is_behind);
    let cancelled = Task::default();
    cancelled.cancel();
    assert!(round(Pace::Thorough, &cancelled).is_err());
    assert_eq!((editor.find("fixed").len(), editor.find("name149").len()), (1, 0));
    assert!(!round(Pace::Thorough, &Task::default()).unwrap().is_behind);
    assert_eq!(editor.find("name149").len(), 1);
}
