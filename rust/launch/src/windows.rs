//! Command lines for `cmd.exe`.

use crate::Text;
use crate::programs;
use crate::shells::cmd_switch;

/// A line, and how `cmd.exe` is to run it.
pub struct CmdLine {
    pub line: String,
    /// `/c`, or `/k` and the user's other switches.
    pub switches: String,
}

impl CmdLine {
    pub fn new(line: String) -> Self {
        Self { line, switches: "/d /v:off /s /c".to_owned() }
    }

    /// Words that name `cmd.exe` themselves get no second one around them, which would expand the text again.
    pub fn of(words: &[String]) -> Self {
        let is_cmd = words.first().is_some_and(|it| programs::name(it) == "cmd");
        let switch = is_cmd.then(|| cmd_switch(&words[1..])).flatten().map(|at| at + 1);
        // Delayed expansion reads the text once more, whoever has started the shell.
        let is_delayed = |at: usize| words[1..at].iter().any(|it| ["/v", "/v:on"].contains(&&*it.to_lowercase()));
        let Some(at) = switch.filter(|&at| !is_delayed(at)) else { return Self::new(joined(words)) };
        let line = match &words[at + 1..] {
            [line] => line.clone(),
            words => joined(words),
        };
        let own = ["/v:off", "/s"].into_iter().chain(words[1..=at].iter().map(String::as_str));
        Self { line, switches: own.collect::<Vec<_>>().join(" ") }
    }
}

/// `cmd.exe` reads the arguments of a batch file too, and not by the rules that other programs do.
pub fn needs_cmd(words: &[String]) -> bool {
    words.first().is_some_and(|it| programs::name(it) == "cmd" || programs::is_batch_file(it))
}

fn joined(words: &[String]) -> String {
    let quoted = |word: &String| {
        let is_operator = ["&", "&&", "|", "||", "<", ">", ">>"].contains(&word.as_str());
        let needs_quotes = word.is_empty() || (word.contains([' ', '&', '(', ')', '|', '<', '>']) && !is_operator);
        if needs_quotes { format!("\"{}\"", word.replace('"', "\\\"")) } else { word.clone() }
    };
    words.iter().map(quoted).collect::<Vec<_>>().join(" ")
}

/// `cmd.exe` expands a variable before it reads the line, so the value must not end its quotes, nor the line.
pub fn for_cmd(text: &Text) -> Text {
    let mut value = text.value.replace('"', "%22").replace(['\r', '\n'], " ");
    value += &"\\".repeat(value.len() - value.trim_end_matches('\\').len());
    Text { value, ..text.clone() }
}

/// `start` takes a first quoted word for the window's title, so it is given an empty one before a text.
pub fn with_titles(line: &str, texts: &[Text]) -> String {
    let is_marker = |c: char| texts.iter().any(|text| text.marker == c);
    let mut titled = line.to_owned();
    for (at, name) in line.to_ascii_lowercase().rmatch_indices("start ") {
        let before = line[..at].trim_end_matches([' ', '@']).to_ascii_lowercase();
        let is_command =
            before.is_empty() || before.ends_with(['&', '|', '(']) || before.ends_with("/c") || before.ends_with("/k");
        let arguments = line[at + name.len()..].split(['&', '|']).next().unwrap_or_default();
        let mut operands = arguments.split_whitespace().skip_while(|word| word.starts_with('/'));
        // The user's own quotes before a program are meant as a title.
        let lacks_a_title = operands
            .next()
            .is_some_and(|it| it.contains(is_marker) && (!it.starts_with('"') || operands.next().is_none()));
        if is_command && lacks_a_title {
            titled.insert_str(at + name.len(), "\"\" ");
        }
    }
    titled
}
