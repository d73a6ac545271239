//! The lines that `cmd.exe` is given, read by its documented rules.

use ferrite_launch::{Command, Launch, Reason, Recipe, VARIABLE};
use ferrite_workspace::Platform::Windows;
use proptest::prelude::*;

use crate::{command, recipe};

fn line(recipe: Recipe) -> String {
    let Command::Line(line) = recipe.launch(r"C:\a & b.c", Windows).unwrap().command else { unreachable!() };
    line.replace(VARIABLE, "V")
}

#[test]
fn start_gets_a_title() {
    for (commands, expected) in [
        ("start", r#"start "" "%V%""#),
        ("cd .. && START /max \"$url\"", r#"cd .. && START "" /max "%V%""#),
        ("start \"\" $url", r#"start "" "%V%""#),
        ("start \"$url\" notepad", r#"start "%V%" notepad"#),
        ("start notepad", r#"start notepad "%V%""#),
        ("npm start", r#"npm start "%V%""#),
    ] {
        assert_eq!(line(recipe(commands)), format!("cmd.exe /d /v:off /s /c \"{expected}\""));
    }
}

#[test]
fn words_that_name_cmd_get_only_that_one() {
    assert_eq!(line(recipe("cmd¦/c¦start")), r#"cmd.exe /v:off /s /c "start "" "%V%"""#);
    assert_eq!(line(recipe("CMD.exe¦/q¦/K¦cd /d $url")), r#"cmd.exe /v:off /s /q /K "cd /d "%V%"""#);
    let paused = Recipe { terminal: true, pause: true, ..recipe(r"C:\My Tools\t.exe¦-x") };
    assert_eq!(line(paused), r#"cmd.exe /d /v:off /s /c ""C:\My Tools\t.exe" -x "%V%" & pause""#);
}

#[test]
fn other_shells_get_a_reference_of_their_own() {
    assert!(line(recipe("powershell -c \"ii '$url'\"")).ends_with(r#""powershell -c "ii ${env:V}"""#));
    assert!(line(recipe("bash -c \"cat $url; ls\"")).ends_with(r#""bash -c "cat \"${V?}\"; ls"""#));
    for (commands, expected) in [
        ("powershell¦Get-Item", "powershell¦Get-Item¦${env:FERRITE_ARGUMENT}"),
        (
            "powershell¦-ep¦bypass¦-NoExit¦-Command¦cd '$url'",
            "powershell¦-ep¦bypass¦-NoExit¦-Command¦cd ${env:FERRITE_ARGUMENT}",
        ),
        ("powershell¦-File¦a.ps1", r"powershell¦-File¦a.ps1¦C:\$(a)"),
    ] {
        assert_eq!(recipe(commands).launch(r"C:\$(a)", Windows).unwrap().command, command(expected));
    }
}

#[test]
fn a_second_reading_is_refused_if_it_could_change_the_text() {
    let reason = |commands, text| recipe(commands).launch(text, Windows).err().map(|refusal| refusal.reason);
    for commands in ["call tool", "echo $url | clip", "start cmd /k cd", "cmd¦/v:on¦/c¦tool"] {
        assert_eq!(reason(commands, r"C:\%PATH%"), Some(Reason::ExpandedTwice), "{commands}");
        assert_eq!(
            [reason(commands, r"C:\a & b"), reason(commands, "http://h/a%20b%C3%A9")],
            [None, None],
            "{commands}"
        );
    }
    for commands in ["cmd /c \"tool $url\"", "conemu¦cmd¦/k¦cd", "conemu¦tool.bat", "wt¦-d", "wsl¦cat"] {
        assert!(matches!(reason(commands, r"C:\a;b&c"), Some(Reason::Evaluated(_))), "{commands}");
        assert_eq!(reason(commands, r"C:\a\b.c"), None, "{commands}");
    }
    assert_eq!(reason("start", "calc"), Some(Reason::IsProgram));
}

proptest! {
    #[test]
    fn any_text_stays_inside_its_quotes(text in r#"(\$\(exit 3\)|\$url|%PATH%|[-a '"&%;|*^!\\é\n]){1,8}"#) {
        for commands in ["tool $url", "tool \"$url\"", "tool.BAT¦", "cmd¦/c¦tool"] {
            let Ok(Launch { command: Command::Line(line), variables }) = recipe(commands).launch(&text, Windows) else { unreachable!() };
            // What cmd.exe runs: the line without its outer quotes, and with the variable expanded once.
            let run = line.split_once("/c \"").unwrap().1.strip_suffix('"').unwrap().replace(&format!("%{VARIABLE}%"), &variables[0].1);
            prop_assert!(run.matches('"').count() == 2 && run.ends_with('"') && !run.contains('\n'));
            let expected = format!("{}{}", if text.starts_with('-') { "./" } else { "" }, text.replace('"', "%22").replace('\n', " "));
            prop_assert_eq!(&Windows.split_words(&run).unwrap()[1..], [expected]);
        }
    }
}
