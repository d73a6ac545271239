//! What is known about programs that run their arguments.

use crate::dialect::Dialect;
use crate::script::{DERIVED, INHERITED};

/// How a program reads its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Its scripts can be read, and given a reference.
    Shell(Dialect),
    /// Some options take code in a language of its own.
    Interpreter(Options),
    /// Its first operand is code.
    Filter,
    /// It joins its arguments, and has a shell read them.
    Joiner,
    /// It does so with those after `-e` or `-x`.
    JoiningTerminal,
    /// It runs its first operand as a program.
    Wrapper,
    /// It shows or compares its arguments, whatever they hold.
    Passive,
    Unknown,
}

/// The letters of short options.
pub type Options = &'static str;

/// Long options that take code, in any program.
const CODE_OPTIONS: &str =
    "cmd command commands eval eval-command ex exec execute expression init-command run split-string";
/// They come before a command, like wrappers.
const KEYWORDS: &str = "! { do elif else if then until while and begin not or";

const KINDS: &[(&str, Kind)] = &[
    ("ash bash dash hush ksh lksh loksh mksh oksh osh pdksh posh rbash rksh sh yash zsh", Kind::Shell(Dialect::Posix)),
    ("bsd-csh csh tcsh", Kind::Shell(Dialect::Csh)),
    ("fish", Kind::Shell(Dialect::Fish)),
    ("powershell pwsh pwsh-preview", Kind::Shell(Dialect::PowerShell)),
    ("cmd", Kind::Shell(Dialect::Cmd)),
    ("elvish es expect flock guile ion npx nu psql rc xonsh", Kind::Interpreter("c")),
    ("ipython py pypy python pythonw", Kind::Interpreter("cm")),
    ("elixir groovy jruby julia lua luajit mysql osascript r racket rscript ruby scala swift", Kind::Interpreter("eE")),
    ("perl raku", Kind::Interpreter("eEmM")),
    ("bun node nodejs ts-node tsx", Kind::Interpreter("ep")),
    ("php", Kind::Interpreter("rBRE")),
    ("ex gvim mvim nvim vi view vim vimdiff", Kind::Interpreter("c")),
    ("emacs emacsclient", Kind::Interpreter("e")),
    (
        "alacritty foot gnome-terminal kitty konsole mate-terminal rxvt urxvt uxterm xfce-terminal xterm",
        Kind::Interpreter("e"),
    ),
    ("awk bc dc gawk gsed jq mawk nawk sed", Kind::Filter),
    ("adb at autossh batch mosh parallel plink rsh runuser script sg ssh su tmux vagrant watch wsl", Kind::Joiner),
    ("alias compgen declare eval let local mapfile readonly trap typeset unset", Kind::Joiner),
    ("icm iex invoke-command invoke-expression mshta", Kind::Joiner),
    ("guake lxterminal qterminal terminator terminology tilix x-terminal-emulator", Kind::JoiningTerminal),
    (
        ". builtin busybox call command doas env exec nice nohup pkexec setsid source stdbuf sudo time timeout xargs",
        Kind::Wrapper,
    ),
    ("saps start start-process", Kind::Wrapper),
    ("[ [[ cd echo kdialog logger notify-send printf say test write-host write-output zenity", Kind::Passive),
];

fn is_among(list: &str, name: &str) -> bool {
    list.split(' ').any(|it| it == name)
}

/// Without its folder, `.exe` or version: `python` for `/usr/bin/python3.12`.
pub fn name(word: &str) -> String {
    let name = word.trim_start_matches('@').rsplit(['/', '\\']).next().unwrap_or(word).to_lowercase();
    let name = name.strip_suffix(".exe").unwrap_or(&name);
    let versionless = name.trim_end_matches(|c: char| c.is_ascii_digit() || ".-".contains(c));
    if versionless.is_empty() { name.to_owned() } else { versionless.replace("xfce4", "xfce") }
}

pub fn kind(word: &str) -> Kind {
    let name = name(word);
    let known = KINDS.iter().find(|(names, _)| is_among(names, &name)).map(|(_, kind)| *kind);
    // `$SHELL`, and shells that are not listed.
    let may_be_a_shell = (name.ends_with("sh") && !name.contains('.')) || name.ends_with([DERIVED, INHERITED]);
    known.unwrap_or(if is_among(KEYWORDS, &name) {
        Kind::Wrapper
    } else if may_be_a_shell {
        Kind::Interpreter("c")
    } else {
        Kind::Unknown
    })
}

/// Whether an option, or the part of a word before the text, is followed by code.
pub fn takes_code(option: &str, letters: Options) -> bool {
    let Some(name) = option.strip_prefix('-') else { return false };
    let long = name.trim_start_matches('-').split('=').next().unwrap_or(name);
    is_among(CODE_OPTIONS, long) || (!name.starts_with('-') && name.contains(|c| letters.contains(c)))
}

pub fn is_batch_file(word: &str) -> bool {
    [".bat", ".cmd"].iter().any(|ending| word.trim_end_matches(['.', ' ']).to_lowercase().ends_with(ending))
}
