//! Through the crate's public face. A command is a line, or words parted by `¦`.
#![allow(clippy::unwrap_used)]

mod refusals;
#[cfg(unix)]
mod shells;
mod windows;

use std::path::Path;

use ferrite_launch::{Command, Recipe, may_run};
use ferrite_workspace::Platform;

fn command(text: &str) -> Command {
    if text.contains('¦') {
        Command::Words(text.trim_end_matches('¦').split('¦').map(String::from).collect())
    } else {
        Command::Line(text.to_owned())
    }
}

fn recipe(text: &str) -> Recipe {
    let commands = command(text);
    Recipe { commands, placeholder: "$url".into(), appends: true, pre_command: None, terminal: false, pause: false }
}

#[test]
fn an_array_needs_no_shell_and_a_terminal_wraps_it() {
    let plain = Recipe { pre_command: Some("nice".into()), ..recipe("tool¦--in=$url") };
    assert_eq!(plain.launch("a&b", Platform::Windows).unwrap().command, command("nice¦tool¦--in=a&b"));
    let in_terminal = Recipe { terminal: true, ..recipe("$url¦") }.launch("/a;b", Platform::Linux).unwrap();
    let Command::Words(words) = in_terminal.command else { unreachable!() };
    assert_eq!(words[1..], ["-e", "/bin/sh", "-c", "exec \"$@\"", "sh", "/a;b"]);
}

#[test]
fn each_systems_programs_are_asked_about() {
    let asked =
        |names: &str, platform| names.split(' ').filter(|it| may_run(Path::new(it), platform, ".COM;.TCL")).count();
    assert_eq!(asked("a.WSH a.msp a.chm a.pyz a.appref-ms a.js a.exe. a.tcl", Platform::Windows), 8);
    assert_eq!(asked("a.terminal a.app/ a.workflow a.command", Platform::MacOs), 4);
    assert_eq!(asked("a.js a.txt a.tcl a.terminal exe", Platform::Linux), 0);
    assert_eq!(asked("a.txt a a.", Platform::Windows), 0);
}
