//! `# @word argument`.

use crate::layout::Directive;
use crate::{Error, Settings};

/// Those that other clients read, and those that people write as documentation. None changes what is sent.
const REMARKS: [&str; 18] = [
    "author",
    "date",
    "deprecated",
    "desc",
    "description",
    "example",
    "name",
    "no-response-view",
    "param",
    "prompt",
    "return",
    "returns",
    "see",
    "since",
    "summary",
    "title",
    "todo",
    "version",
];

/// What they ask for, beyond the settings that they change.
#[derive(Default)]
pub struct Wishes {
    /// The text of a `@note`, which asks before each sending.
    pub note: Option<String>,
    pub is_unlogged: bool,
    pub is_unencoded: bool,
}

pub fn apply(directives: &[Directive], settings: &mut Settings) -> Result<Wishes, Error> {
    let mut wishes = Wishes::default();
    let has_timeout = directives.iter().any(|it| it.word == "timeout");
    for &Directive { word, argument } in directives {
        match word {
            "no-redirect" => settings.follow_redirects = false,
            "no-cookie-jar" => settings.remember_cookies = false,
            "no-log" => wishes.is_unlogged = true,
            "no-auto-encoding" => wishes.is_unencoded = true,
            "note" => wishes.note = Some(argument.to_owned()),
            "timeout" => settings.timeout = seconds(word, argument)?,
            // One limit serves for both.
            "connection-timeout" if has_timeout => _ = seconds(word, argument)?,
            "connection-timeout" => settings.timeout = settings.timeout.max(seconds(word, argument)?),
            _ if REMARKS.contains(&word) => {}
            _ => {
                return Err(Error::Malformed(format!(
                    "the directive @{word} is not known; without its @ it is a comment"
                )));
            }
        }
    }
    Ok(wishes)
}

fn seconds(word: &str, argument: &str) -> Result<f64, Error> {
    let (number, unit) =
        argument.split_at(argument.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(argument.len()));
    let factor = match unit.trim() {
        "ms" => Some(0.001),
        "" | "s" => Some(1.0),
        "m" => Some(60.0),
        _ => None,
    };
    let seconds = number.parse::<f64>().ok().zip(factor).map(|(number, factor)| number * factor);
    seconds.ok_or_else(|| Error::Malformed(format!("@{word} needs a time, such as 5, 500 ms or 2 m")))
}
