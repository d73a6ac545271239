//! Nothing is run here.

use ferrite_launch::Reason::{self, Evaluated, InPhrase, IsProgram, Piped, Unquotable};
use ferrite_workspace::Platform;
use proptest::prelude::*;

use crate::recipe;

const AWKWARD: &str = "/p/it's `a` $(b);#|c.txt";

fn refusal(commands: &str, text: &str) -> Option<Reason> {
    recipe(commands).launch(text, Platform::Linux).err().map(|refusal| refusal.reason)
}

#[test]
fn what_may_read_a_name_as_code_is_refused() {
    let by = |program: &str| Evaluated(program.into());
    let cases = [
        ("eval cat", by("eval")),
        ("x=$url; eval \"cat $x\"", by("eval")),
        ("X=$url; sh -c \"cat $X\"", by("sh")),
        ("sh¦-c¦eval cat $1¦sh", by("eval")),
        ("ssh¦host¦cat", by("ssh")),
        ("watch¦wc", by("watch")),
        ("su¦-c", by("su")),
        ("sudo¦-i¦cat", by("sudo")),
        ("env¦-S", by("env")),
        ("tmux¦new-window¦vim $url", by("tmux")),
        ("flock¦lock¦-c¦cat $url", by("flock")),
        ("/usr/bin/python3.12¦-Ic¦open('$url')", by("python")),
        ("nice¦perl¦-ne¦print", by("perl")),
        ("node¦--eval=$url", by("node")),
        ("osascript¦-e¦open \"$url\"", by("osascript")),
        ("sed¦-n¦s,a,$url,", by("sed")),
        ("vim¦+e$url", by("vim")),
        ("xterm¦-e", by("xterm")),
        ("lxterminal¦-e¦cat", by("lxterminal")),
        ("nu¦-c", by("nu")),
        ("$SHELL -c $url", by("the program")),
        ("fish¦-c¦true¦-c¦$url", by("fish")),
        ("fish¦--command=cat $url", by("fish")),
        ("tool¦--command=$url", by("tool")),
        ("cmd.exe¦/c¦start", by("cmd.exe")),
        ("pwsh¦-c¦iex \"cat $url\"", by("iex")),
        ("scp¦host:$url¦.", by("scp")),
        ("find $url -exec sh -c 'cat {}' ';'", by("sh")),
        ("echo $url | xargs -I % sh -c 'cat %'", by("sh")),
        ("bash¦-c¦[[ $url -eq 1 ]]", by("[[")),
        ("echo cat $url | { true; sh; }", Piped("sh".into())),
        ("echo cat $url | (true; sh)", Piped("sh".into())),
        ("make¦FILE=$url", by("make")),
        ("echo cat $url > a.sh; sh ./a.sh", Reason::Written),
        ("echo cat $url | sh", Piped("sh".into())),
        ("bash¦-c¦python3 <<< $url", Piped("python".into())),
        ("wrapper¦cat $url", InPhrase("wrapper".into())),
        ("wrapper \"cat '$url'\"", InPhrase("wrapper".into())),
        ("echo $(( $url ))", Unquotable),
        ("cat <<E\n$url\nE", Unquotable),
        ("echo ${x:-$url}", Unquotable),
        ("echo \\$url", Unquotable),
        ("pwsh¦-c¦echo 'at $url'", Unquotable),
    ];
    let found = cases.iter().map(|(commands, reason)| (commands, refusal(commands, AWKWARD), reason));
    let wrong: Vec<_> = found.filter(|(_, found, reason)| found.as_ref() != Some(reason)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_word_from_a_buffer_is_never_the_command() {
    for commands in ["$url¦", "sh¦-c", "true; $url", "nohup $url &", "timeout¦5¦$url", "$(echo $url)"] {
        assert_eq!(refusal(commands, "halt"), Some(IsProgram), "{commands}");
    }
    for commands in ["eval", "ssh¦host", "wrapper¦true; $url", "python¦-c"] {
        assert!(refusal(commands, "halt").is_some(), "{commands}");
    }
    assert!(refusal("vim¦", "+!halt").is_some());
    assert_eq!([refusal("wrapper¦man $url", "halt"), refusal("ssh¦", "host.org")], [None, None]);
}

#[test]
fn everyday_commands_take_any_name() {
    let commands = [
        "open¦-a¦Sublime Text",
        "open¦-e",
        "wc -c",
        "$url¦",
        "sh¦",
        "code¦--goto¦$url:1",
        "explorer¦/select,$url",
        "$EDITOR $url",
        "${VISUAL:-vi}",
        "emacsclient¦-c¦-n",
        "python3¦-c¦import sys; print(sys.argv[1])",
        "python3¦tool.py",
        "awk¦-F¦,¦{ print $1 }",
        "sed -i '' s/a/b/",
        "xterm¦-e¦vim",
        "gnome-terminal¦--working-directory=$url",
        "gnome-terminal¦--¦bash¦-c¦cd $url && exec bash",
        "cd \"$(dirname $url)\" && git log -- $url | less",
        "echo \"Opened $url\" >> ~/log",
        "notify-send¦Opened $url",
        "curl¦https://h/?a=1&q=$url",
        "printf %s $url | pbcopy",
        "cat $url | python3 -m json.tool",
        "source ~/.profile; tool $url > $url.out",
        "pwsh¦-File¦tool.ps1",
        "scp¦$url¦host:",
        "wsl¦--cd",
        "make¦-C",
        "tool $url > out 2>&1; less out",
        "cd $url; ls | head; exec bash",
    ];
    let wrong: Vec<_> = commands.iter().filter_map(|it| Some((it, refusal(it, AWKWARD)?))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_refusal_names_the_text_and_the_cause() {
    let said = recipe("ssh¦host¦cat").launch("/a;b", Platform::Linux).unwrap_err().to_string();
    assert!(said.starts_with("\"/a;b\" could run as code, because ssh reads it as a script"), "{said}");
}

proptest! {
    #[test]
    fn an_awkward_text_is_never_written_into_a_line(
        line in r#"(\$url|sh -c |pwsh -c |fish -c |cmd /c |start |xargs -I|<<|\$\(|\$\{|[ '"`\\^$()|;#é\n]){0,12}"#,
        platform in prop::sample::select(&[Platform::Linux, Platform::Windows][..]),
    ) {
        if let Ok(launch) = recipe(&line).launch("/odd&name", platform) {
            let command = format!("{:?}", launch.command);
            prop_assert!(!command.contains("odd"), "{command}");
        }
    }
}
