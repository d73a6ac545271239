use ferrite_paths::launch::{Command, Launch, Recipe, VARIABLE};
use ferrite_workspace::Platform;
use proptest::prelude::*;

fn recipe(commands: Command) -> Recipe {
    Recipe { commands, placeholder: "$url".into(), appends: true, pre_command: None, terminal: false, pause: false }
}

fn words(words: &[&str]) -> Command {
    Command::Words(words.iter().map(|&word| word.to_owned()).collect())
}

const AWKWARD: &str = r#"(\$\(exit 3\)|`exit 3`|\$url|%PATH%|[-a '"&%;|*\\é\n]){1,8}"#;

proptest! {
    #![proptest_config(ProptestConfig::with_cases(40))]

    #[cfg(unix)]
    #[test]
    fn a_real_shell_passes_any_text_on_as_one_argument(text in AWKWARD) {
        let lines = ["", " $url", " '$url'", " \"$url\""].map(|end| Command::Line(format!("printf '[%s]'{end}")));
        let arrays = [words(&["printf", "[%s]"]), words(&["sh", "-ec", "printf '[%s]' $url"])];
        for commands in lines.into_iter().chain(arrays) {
            let Launch { command: Command::Words(words), value } = recipe(commands).launch(&text, Platform::Linux) else { unreachable!() };
            let printed = std::process::Command::new(&words[0]).args(&words[1..]).env(VARIABLE, value).output().unwrap().stdout;
            prop_assert_eq!(String::from_utf8(printed).unwrap(), format!("[{}{text}]", if text.starts_with('-') { "./" } else { "" }));
        }
    }

    #[test]
    fn on_windows_any_text_stays_inside_its_quotes(text in AWKWARD) {
        for commands in [Command::Line("tool $url".into()), Command::Line("tool \"$url\"".into()), words(&["tool.BAT"])] {
            let Launch { command: Command::Line(line), value } = recipe(commands).launch(&text, Platform::Windows) else { unreachable!() };
            // What cmd.exe runs: the line without its outer quotes, and with the variable expanded once.
            let run = line.strip_prefix("cmd.exe /d /v:off /s /c \"").unwrap().strip_suffix('"').unwrap().replace(&format!("%{VARIABLE}%"), &value);
            prop_assert!(run.matches('"').count() == 2 && run.ends_with('"') && !run.contains('\n'));
            let expected = format!("{}{}", if text.starts_with('-') { "./" } else { "" }, text.replace('"', "%22").replace('\n', " "));
            prop_assert_eq!(&Platform::Windows.split_words(&run).unwrap()[1..], [expected]);
        }
    }
}

#[test]
fn an_array_needs_no_shell_and_a_terminal_wraps_it() {
    let plain = Recipe { pre_command: Some("nice".into()), ..recipe(words(&["tool", "--in=$url"])) };
    assert_eq!(plain.launch("a&b", Platform::Windows).command, words(&["nice", "tool", "--in=a&b"]));
    let Command::Words(wrapped) =
        (Recipe { terminal: true, pause: true, ..plain }).launch("a&b", Platform::Linux).command
    else {
        unreachable!()
    };
    assert!(wrapped[0].ends_with("xterm") && wrapped.ends_with(&["nice".into(), "tool".into(), "--in=a&b".into()]));
}
