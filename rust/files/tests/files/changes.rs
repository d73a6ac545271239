//! Nothing here uses the trash, which a test cannot redirect. The editor's tests do.

use std::collections::HashMap;
use std::fs;

use ferrite_files::{Answer, Bearing, Change, Clash, ClashKind, Destination, Error, Fate, Mode, Objection, Request};
use ferrite_workspace::Task;

use crate::{Tree, transfer};

fn into_folder(tree: &Tree, mode: Mode, sources: &[&str], folder: &str) -> Request {
    let sources = sources.iter().map(|name| tree.path(name)).collect();
    Request { mode, sources, destination: Destination::Folder(tree.path(folder)), answers: HashMap::new() }
}

fn carry_out(request: &Request) -> Result<Change, Error> {
    let mut change = Change::default();
    change.carry_out(&request.plan(&Task::default())?, &Task::default())?;
    Ok(change)
}

fn undo(change: &mut Change) -> Result<(), Error> {
    change.undo(&mut Change::default(), &Task::default())
}

#[test]
fn each_refusal_has_its_kind_and_changes_nothing() {
    let tree = Tree::new(&["d/a", "d/b", "e/a"]);
    for mode in [Mode::Move, Mode::Copy] {
        let refusal = |from: &str, to: &str| transfer(mode, &tree.path(from), &tree.path(to)).unwrap_err();
        assert!(matches!(refusal("d/a", "d/a"), Error::AlreadyThere(_)));
        assert!(matches!(refusal("d", "d/new/d"), Error::IntoItself(_)));
        assert!(matches!(refusal("d", "e"), Error::Exists(_)));
        assert!(matches!(refusal("d/a", "e"), Error::Exists(_)));
        assert!(matches!(refusal("none", "x"), Error::System { .. }));
        assert!(matches!(refusal("d/a", "d/b/c/d"), Error::System { .. }));
        assert!(matches!(carry_out(&into_folder(&tree, mode, &["d/a", "e/a"], "")), Err(Error::SameName(_))));
        // A clash without an answer is left out.
        assert!(transfer(mode, &tree.path("d/a"), &tree.path("d/b")).unwrap().is_empty());
    }
    let mut change = Change::default();
    change.create(&tree.path("d/a"), false).unwrap();
    assert!(change.create(&tree.path("d/a"), true).is_err() && change.is_empty());
    assert_eq!(tree.listing(), ["d/a", "d/b", "e/a"]);
}

#[test]
fn a_move_may_change_only_the_letter_case() {
    let tree = Tree::new(&["d/a"]);
    let tab = Bearing::of(&tree.path("d/a"));
    let mut change = transfer(Mode::Move, &tree.path("d/a"), &tree.path("d/A")).unwrap();
    assert_eq!((tree.listing(), tab.fate(&change)), (vec!["d/A".to_owned()], Fate::Moved(tree.path("d/A"))));
    assert_eq!(change.review(&Task::default()).unwrap().objections, []);
    undo(&mut change).unwrap();
    assert_eq!(tree.listing(), ["d/a"]);
}

#[test]
fn what_is_in_the_folder_already_stays() {
    let tree = Tree::new(&["a", "c", "lib/b"]);
    carry_out(&into_folder(&tree, Mode::Move, &["a", "lib/b"], "lib")).unwrap();
    carry_out(&into_folder(&tree, Mode::Move, &["c", "lib"], "lib")).unwrap();
    assert_eq!(tree.listing(), ["lib/a", "lib/b", "lib/c"]);
    assert!(matches!(carry_out(&into_folder(&tree, Mode::Move, &["lib/a"], "lib")), Err(Error::AlreadyThere(_))));
}

#[test]
fn a_folder_merges_into_the_one_of_its_name_above_it() {
    let tree = Tree::new(&["x/x/a", "x/b"]);
    let mut request = into_folder(&tree, Mode::Move, &["x/x"], "");
    let clash = Clash { target: tree.path("x"), kind: ClashKind::Folders };
    assert_eq!(request.plan(&Task::default()).unwrap().clashes, [clash]);
    request.answers.insert(tree.path("x"), Answer::Proceed);
    let mut change = carry_out(&request).unwrap();
    assert_eq!((tree.listing(), tree.path("x/x").exists()), (vec!["x/a".into(), "x/b".into()], false));
    undo(&mut change).unwrap();
    assert_eq!(tree.listing(), ["x/b", "x/x/a"]);

    tree.write("x/x/x", "it would take the place of its own folder");
    assert!(matches!(carry_out(&request), Err(Error::IntoItself(_))));
}

#[test]
fn an_undo_that_fails_half_way_can_be_finished() {
    let tree = Tree::new(&["a", "b"]);
    let mut change = carry_out(&into_folder(&tree, Mode::Move, &["a", "b"], "new/er")).unwrap();
    tree.write("a", "in the way");
    let review = change.review(&Task::default()).unwrap();
    assert_eq!((review.objections, review.is_possible), (vec![Objection::InTheWay(tree.path("a"))], false));
    assert!(undo(&mut change).is_err());
    assert_eq!(tree.listing(), ["a", "b", "new/er/a"]);
    fs::remove_file(tree.path("a")).unwrap();
    undo(&mut change).unwrap();
    assert!(change.is_empty() && !tree.path("new").exists());
    assert_eq!(fs::read_to_string(tree.path("a")).unwrap(), "a");
}

#[test]
fn a_tab_that_was_opened_during_a_move_follows_too() {
    let tree = Tree::new(&["d/a"]);
    let change = transfer(Mode::Move, &tree.path("d"), &tree.path("e")).unwrap();
    assert_eq!(Bearing::late_fate(&tree.path("d/a"), &change), Fate::Moved(tree.path("e/a")));
    assert_eq!(Bearing::late_fate(&tree.path("e/a"), &change), Fate::Stays);
}

#[cfg(unix)]
#[test]
fn a_tab_on_a_broken_link_would_save_over_what_mends_the_link() {
    let tree = Tree::new(&["a"]);
    std::os::unix::fs::symlink("b", tree.path("link")).unwrap();
    let tab = Bearing::of(&tree.path("link"));
    assert_eq!(tab.fate(&transfer(Mode::Move, &tree.path("a"), &tree.path("b")).unwrap()), Fate::Replaced);
}

#[test]
fn only_the_drafts_of_dead_processes_are_cleared() {
    let tree = Tree::new(&[
        ".ferrite-copy-dead/lock",
        ".ferrite-copy-dead/new/x",
        ".ferrite-copy-live/lock",
        ".ferrite-copy-notes/mine",
        ".ferrite-copy-unlocked/new",
        ".ferrite-moved-half/x",
        "a",
    ]);
    let held = fs::File::options().write(true).open(tree.path(".ferrite-copy-live/lock")).unwrap();
    held.lock().unwrap();
    transfer(Mode::Copy, &tree.path("a"), &tree.path("b")).unwrap().tidy_up();
    assert_eq!(tree.listing(), [".ferrite-copy-live/lock", ".ferrite-copy-notes/mine", "a", "b"]);
}
