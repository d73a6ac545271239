//! Real shells. One that is not installed is passed over; `sh` always is.

use ferrite_launch::{Command, Launch};
use ferrite_workspace::Platform;
use proptest::prelude::*;

use crate::recipe;

const AWKWARD: &str =
    r#"(\$\(touch ran\)|`touch ran`|\(touch ran\)|;touch ran;|\$url|%PATH%|[-a '"&!#;|*{}\\é’]){4,12}"#;

/// Each prints its one argument in brackets.
const WORKING: [&str; 27] = [
    "printf '[%s]'",
    "printf '[%s]' '$url'",
    "printf '[%s]' \"$url\" # it's $url",
    "printf¦[%s]",
    "printf %s \"$(printf '[%s]' $url)\"",
    "name=$url; printf '[%s]' \"$name\" 2>&1 | cat",
    "sh¦-ce¦printf '[%s]' \"$url\"",
    "sh¦-c¦printf '[%s]' \"$1\"¦sh",
    "sh¦-o¦errexit¦-c¦-u¦printf '[%s]' $url",
    "env¦A=1¦nice¦-n¦1¦/bin/sh¦-c¦--¦printf '[%s]' '$url'",
    "sh -c 'printf \"[%s]\" $url'",
    "sh -c \"printf '[%s]' '$url'\"",
    "sh -c \"sh -c 'printf \\\"[%s]\\\" \\\"$url\\\"'\"",
    "bash¦--norc¦-cu¦printf '[%s]' $url",
    "busybox¦sh¦-c¦printf '[%s]' $url",
    "zsh¦-fc¦printf '[%s]' $url",
    "ksh¦-c¦printf '[%s]' $url",
    "mksh¦-c¦printf '[%s]' $url",
    "tcsh¦-fc¦printf '[%s]' $url",
    "tcsh¦-f¦-c¦printf '[%s]' \"$url\"",
    "tcsh -fc \"printf '[%s]' '$url'\"",
    "fish¦-Nc¦printf '[%s]' $url",
    "fish¦-N¦--command¦printf '[%s]' \"$url\"",
    "fish -Nc \"printf '[%s]' '$url'\"",
    "pwsh¦-NoProfile¦-Command¦[Console]::Write('[' + '$url' + ']')",
    "pwsh¦-nop¦-c¦Write-Host¦-NoNewline¦\"[$url]\"",
    "pwsh -nop -c 'Write-Host -NoNewline -Separator \"\" [ $url ]'",
];

fn is_installed(program: &str) -> bool {
    std::env::split_paths(&std::env::var_os("PATH").unwrap()).any(|folder| folder.join(program).exists())
}

/// What it prints, and whether it made a file.
fn run(launch: Launch) -> (String, bool) {
    let Command::Words(words) = launch.command else { unreachable!() };
    let folder = tempfile::tempdir().unwrap();
    let mut program = std::process::Command::new(&words[0]);
    program.args(&words[1..]).envs(launch.variables).env("LC_ALL", "C.UTF-8").current_dir(folder.path());
    // PowerShell would report each start to its makers.
    program.env("POWERSHELL_TELEMETRY_OPTOUT", "1").env("POWERSHELL_UPDATECHECK", "Off");
    let printed = program.stdin(std::process::Stdio::null()).output().unwrap().stdout;
    (String::from_utf8_lossy(&printed).into_owned(), folder.path().join("ran").exists())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(4))]

    #[test]
    fn any_text_arrives_as_one_argument(text in AWKWARD) {
        let optional = ["bash", "busybox", "fish", "ksh", "mksh", "pwsh", "tcsh", "zsh"];
        for commands in WORKING {
            let program = commands.split([' ', '¦']).next().unwrap();
            if !optional.contains(&program) || is_installed(program) {
                let expected = format!("[{}{text}]", if text.starts_with('-') { "./" } else { "" });
                let launch = recipe(commands).launch(&text, Platform::Linux);
                prop_assert_eq!(launch.map(run), Ok((expected, false)), "{}", commands);
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(400))]

    /// Scripts that are put together at random, with a text that gets out of any quotes.
    #[test]
    fn what_is_not_refused_does_not_run_the_text(
        pieces in prop::collection::vec(prop::sample::select(&[
            "echo $url", "echo $url", "$url", "x=$url;", "$x", "\"$x\"", "$1", "echo", "eval", "sh", "sh -c", "sh -c", "env",
            "xargs", "'", "'", "\"", "\"", "\\", "$(", ")", "`", "|", ";", "<<E\n", "\nE\n", "${y:-", "}", "#", "\n",
        ][..]), 1..7),
        text in prop::sample::select(&["$(touch ran)`touch ran`;touch ran;'$(touch ran)'\"\ntouch ran\n", "touch ran", "a;touch ran #"][..]),
    ) {
        let line = pieces.join(" ");
        if let Ok(launch) = recipe(&line).launch(text, Platform::Linux) {
            prop_assert!(!run(launch).1, "{line}");
        }
    }
}

#[test]
fn a_wrapper_that_drops_the_variable_stops_the_command() {
    let launch = recipe("env¦-i¦/bin/sh¦-c¦echo [$url]").launch("a b", Platform::Linux).unwrap();
    assert_eq!(run(launch).0, "");
}

#[test]
fn a_plain_path_passes_where_others_are_refused() {
    for commands in ["eval echo $url", "echo echo $url | sh", "cat <<E\n$url\nE", "awk¦BEGIN { print \"$url\" }"] {
        assert_eq!(run(recipe(commands).launch("/é/a-1.c", Platform::Linux).unwrap()).0, "/é/a-1.c\n", "{commands}");
    }
    assert_eq!(run(recipe("awk 'BEGIN { print \"$url\" }'").launch("/a b.c", Platform::Linux).unwrap()).0, "/a b.c\n");
}
