use std::fs;

use ferrite_tasks::{Action, OrgError, Style};

use crate::{Editor, RULE, check, check_with};

const ARCHIVE: Action = Action::Archive { partial: false };

#[test]
fn the_archive_is_found_as_a_whole_line_and_sorted_by_date() {
    let style = Style { date_format: "(%d.%m.%y)".into(), ..Style::default() };
    let cases = [
        ("✔ a @done (02.01.24)\n  Archive:  ", "  Archive:  \n ✔ a @done (02.01.24)\n"),
        (
            "Archive:\n about\n ✔ old @done (31.12.23)\n  why\n ✔ undated\nW:\n ✔ a @done (02.01.24)  \n ✔ b @done (01.02.23)",
            "Archive:\n about\n ✔ a @done (02.01.24) @project(W)  \n ✔ old @done (31.12.23)\n  why\n ✔ b @done (01.02.23) @project(W)\n ✔ undated\nW:\n",
        ),
        ("A:\n ☐ a\n--- ✄ ------\n ✔ b\nArchive:\n", "A:\n ☐ a\n--- ✄ ------\nArchive:\n ✔ b\n"),
    ];
    check_with(&style, &ARCHIVE, &cases);
    let style = Style { project_tag: false, new_on_top: false, ..style };
    let expected = format!("A:\n B:\n\n{RULE}\nArchive:\n [x] A / B:\tb @done (01.01.24)\n ✔ A: a @done (02.01.24)\n");
    check_with(&style, &ARCHIVE, &[("A:\n ✔ a @done (02.01.24)\n B:\n  [x]\tb @done (01.01.24)", &expected)]);
    check(&Action::Archive { partial: true }, &[("✔ a\n✔ ‸b\n☐ c\nArchive:\n", "✔ a\n‸☐ c\nArchive:\n ✔ b\n")]);
}

#[test]
fn what_is_no_note_of_a_task_does_not_travel_with_it() {
    for line in ["Home", "  ☐milk", "    □買い物", "  -call Ann", "  ## Home", "  X server:", "  Home: @a(b) c (d)"]
    {
        check(
            &ARCHIVE,
            &[(&format!("  ✔ a\n  ✔ b\n{line}\nArchive:\n"), &{
                let is_subtask = line.starts_with("    ");
                let (stays, goes) = if is_subtask { ("  ✔ b\n", "") } else { ("", " ✔ b\n") };
                format!("{stays}{line}\nArchive:\n ✔ a\n{goes}")
            })],
        );
    }
    check(&ARCHIVE, &[("✔ a\n  -> why\nand how\nArchive:\n", "Archive:\n ✔ a\n  -> why\n  and how\n")]);
}

#[test]
fn a_finished_project_below_the_archive_is_no_part_of_it() {
    let below = "✔ W: @done (24-03-01 10:00)\n ☐ open\n";
    let old = " ✔ old @done (24-01-01 10:00)\n";
    check(&ARCHIVE, &[(&format!("✔ a\nArchive:\n{old}{below}"), &format!("Archive:\n{old} ✔ a\n{below}"))]);
}

#[test]
fn the_tree_keeps_projects_and_subtasks() {
    let style = Style { archive_as_tree: true, date_format: "(%y-%m-%d)".into(), ..Style::default() };
    let list =
        "A: @x\n  ✔ a @done (24-01-01)\n    why\n\n    ✘ sub @cancelled (24-03-01)\n  B:\n    ☐ b\n      ✔ c\n✔ top";
    let archived =
        "Archive:\n ✔ top\n A:\n  ✔ a @done (24-01-01)\n    why\n\n    ✘ sub @cancelled (24-03-01)\n  B:\n   ✔ c\n";
    check_with(&style, &ARCHIVE, &[(list, &format!("A: @x\n  B:\n    ☐ b\n\n{RULE}\n{archived}"))]);

    let list = "A:\n ✔ mid @done (24-02-01)\n C:\n  ✔ c\nZ:\n ✔ z\n";
    let old = "Archive:\n  ✔ flat @project(A)\n  A:\n    ✔ new @done (24-03-01)\n    ✔ old @done (24-01-01)";
    let merged = "Archive:\n  ✔ flat @project(A)\n  A:\n    ✔ new @done (24-03-01)\n    ✔ mid @done (24-02-01)\n    ✔ old @done (24-01-01)\n    C:\n     ✔ c\n  Z:\n   ✔ z\n";
    check_with(&style, &ARCHIVE, &[(&format!("{list}{old}"), &format!("A:\n C:\nZ:\n{merged}"))]);
    check_with(&style, &ARCHIVE, &[("✔ a\n Steps:\nArchive:", "✔ a\n Steps:\nArchive:")]);
}

#[test]
fn the_archive_is_sorted_on_request_at_every_level() {
    let style = Style { date_format: "(%d.%m.%y)".into(), ..Style::default() };
    let [a, b, c] = ["31.12.23", "02.01.24", "01.02.24"].map(|date| format!("✔ t @done ({date})"));
    let before = format!(
        "{a}\n{c}\nArchive:\n ✔ undated\n {a}\n  note\n  {c} @project(P)\n P:\n  {a}\n   {c}\n  {b}\nQ:\n {a}\n {b}"
    );
    let after = format!(
        "{a}\n{c}\nArchive:\n  {c} @project(P)\n {a}\n  note\n ✔ undated\n P:\n  {b}\n  {a}\n   {c}\nQ:\n {a}\n {b}"
    );
    check_with(&style, &Action::SortByDate, &[(&before, &after), ("☐ a", "☐ a")]);
    let oldest_first = Style { new_on_top: false, ..style };
    check_with(
        &oldest_first,
        &Action::SortByDate,
        &[(&format!("Archive:\n{b}\n{a}\n"), &format!("Archive:\n{a}\n{b}\n"))],
    );
}

#[test]
fn the_org_archive_takes_what_belongs_together_or_refuses() {
    let folder = tempfile::tempdir().unwrap();
    let rest = |marked: &str, before_tasks_bullet_margin: u8| {
        let editor = Editor::new(marked, Style { before_tasks_bullet_margin, ..Style::default() });
        let change = editor.list().archive_to_file(&folder.path().join("TODO"), &editor.selection, &[]);
        change.map(|change| change.apply(&editor.text))
    };
    assert_eq!(rest(" ☐ a\n ✔ ‸b\n note\n  ✔ c\nText\n ☐ d", 1).unwrap(), " ☐ a\nText\n ☐ d");
    assert_eq!(rest("‸A:\n☐ a\nnote\n\n☐ b\n\nB:\n☐ c", 0).unwrap(), "\nB:\n☐ c");
    assert_eq!(rest("‸A:\n ☐ a\n☐ b", 1).unwrap(), "☐ b");
    assert_eq!(rest("‸Shed\n ☐ a\n☐ b", 1).unwrap(), "☐ b");
    assert!(matches!(rest("‸A:\n☐ a\nB:", 1), Err(OrgError::Unindented)));
    assert!(matches!(rest("☐ a\n  ‸note", 1), Err(OrgError::Note)));
}

#[test]
fn the_org_archive_never_changes_an_old_byte() {
    let folder = tempfile::tempdir().unwrap();
    let editor = Editor::new("‸✔ é", Style::default());
    let entry = "--- ✄ -----------------------\nArchived (24-03-10 12:00):\n✔ é\n\n";
    let big_endian = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let files = [
        (b"\xe2\x9c\x94 Caf\xc3\xa9\nd\xe9j\xe0\n".to_vec(), entry.as_bytes().to_vec(), true),
        (b"\xcf\xf0\xe8\xe2\xe5\xf2\r\n\x81".to_vec(), format!("\n{entry}").replace('\n', "\r\n").into_bytes(), true),
        (b"\xef\xbb\xbfa\r".to_vec(), entry.replace('\n', "\r").into_bytes(), false),
        (big_endian("\u{feff}č\n"), big_endian(entry), false),
    ];
    for (old, added, is_mixed) in files {
        fs::write(folder.path().join("TODO_archive"), &old).unwrap();
        let change = editor.list().archive_to_file(&folder.path().join("TODO"), &editor.selection, &[]).unwrap();
        assert_eq!(fs::read(folder.path().join("TODO_archive")).unwrap(), [old, added].concat());
        assert_eq!(change.message.unwrap().contains("UTF-8"), is_mixed);
    }
}

#[test]
fn the_org_archive_keeps_the_files_form_and_cuts_only_after_writing() {
    let folder = tempfile::tempdir().unwrap();
    let (list, archive) = (folder.path().join("TODO"), folder.path().join("TODO_archive"));
    let mut editor = Editor::new("‸A:\n ☐ a\n\n ☐ b\n\nB:", Style::default());
    let run = |editor: &Editor, unsaved: &[_]| editor.list().archive_to_file(&list, &editor.selection, unsaved);
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();

    fs::write(&archive, utf16("\u{feff}é\r\nold")).unwrap();
    assert!(matches!(run(&editor, std::slice::from_ref(&archive)), Err(OrgError::Unsaved(_))));
    assert_eq!(run(&editor, &[]).unwrap().apply(&editor.text), "\nB:");
    let expected = "\u{feff}é\nold\n--- ✄ -----------------------\nArchived (24-03-10 12:00):\nA:\n ☐ a\n\n ☐ b\n\n";
    assert_eq!(fs::read(&archive).unwrap(), utf16(&expected.replace('\n', "\r\n")));

    editor.style.archive_org_filemask = "{dir}{sep}missing{sep}x".into();
    assert!(matches!(run(&editor, &[]), Err(OrgError::Write { .. })));
    for mask in ["{oops}", "{base}{ext}"] {
        editor.style.archive_org_filemask = mask.into();
        assert!(matches!(run(&editor, &[]), Err(OrgError::Mask)));
    }
}
