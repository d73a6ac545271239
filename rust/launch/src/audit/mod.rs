//! Follows each text through a command, noting what to write in its place and what is in doubt.

mod calls;

use ferrite_workspace::Platform;

use crate::Text;
use crate::dialect::Dialect;
use crate::doubt::{Harmless, Reason, Refusal};
use crate::programs::{self, Kind};
use crate::script::{Call, DERIVED, FIRST_PLACE, Script, is_place};

/// Shells inside shells.
const DEEPEST: usize = 8;
const SHOWN: usize = 200;

/// One place of a text in the command.
struct Place<'a> {
    text: &'a Text,
    /// What the innermost shell so far must be given here. Without a shell, it is the text itself.
    reference: Option<String>,
    /// No reference works, so every shell gets the text, which must be plain.
    is_literal: bool,
}

struct Doubt {
    /// `None` for something derived from any of the texts.
    place: Option<usize>,
    reason: Reason,
    harmless: Harmless,
}

pub struct Audit<'a> {
    texts: &'a [Text],
    platform: Platform,
    places: Vec<Place<'a>>,
    doubts: Vec<Doubt>,
    /// The shells that are being read, the outermost first.
    shells: Vec<Dialect>,
}

impl<'a> Audit<'a> {
    pub fn new(texts: &'a [Text], platform: Platform) -> Self {
        Self { texts, platform, places: Vec::new(), doubts: Vec::new(), shells: Vec::new() }
    }

    /// Gives each marker a character of its own. PowerShell expands nothing in single quotes, so those can be dropped.
    pub fn number(&mut self, source: &str, drops_quotes: bool) -> String {
        let mut source = source.replace(|c| u32::from(c) >= FIRST_PLACE, "\u{fffd}");
        for text in self.texts.iter().filter(|_| drops_quotes) {
            source = source.replace(&format!("'{}'", text.marker), &text.marker.to_string());
        }
        let numbered = |character| {
            let Some(text) = self.texts.iter().find(|text| text.marker == character) else { return character };
            let place = char::from_u32(FIRST_PLACE + self.places.len() as u32).filter(|&it| is_place(it));
            self.places.push(Place { text, reference: None, is_literal: false });
            place.unwrap_or('\u{fffd}')
        };
        source.chars().map(numbered).collect()
    }

    /// Reads a program's arguments.
    pub fn program(&mut self, words: &[String]) {
        self.call(&Call { words: words.to_vec(), ..Call::default() });
    }

    /// Reads a script, and the scripts in it.
    pub fn script(&mut self, source: &str, dialect: Dialect) {
        let script = Script::read(source, dialect);
        if script.is_opaque || self.shells.len() >= DEEPEST {
            self.doubt_all(Reason::Unquotable, Harmless::PlainPath);
        }
        // Each side of a pipe gets a `cmd.exe` of its own.
        let runs_again =
            |call: &Call| call.words.first().is_some_and(|it| ["call", "for"].contains(&&*programs::name(it)));
        if dialect == Dialect::Cmd && (source.contains('|') || script.calls.iter().any(runs_again)) {
            self.doubt(source, Reason::ExpandedTwice, Harmless::NoVariables);
        }
        if script.files.iter().any(|file| script.calls.iter().any(|call| runs(call, file))) {
            self.doubt_all(Reason::Written, Harmless::PlainPath);
        }
        if self.shells.len() < DEEPEST {
            self.shells.push(dialect);
            script.calls.iter().for_each(|call| self.call(call));
            self.shells.pop();
        }
        for (character, quoting) in script.places {
            let place = &mut self.places[index(character)];
            place.reference = match &place.reference {
                None => dialect.reference(&place.text.variable, quoting),
                Some(inner) => dialect.literal(inner, quoting),
            };
            if place.reference.is_none() {
                place.is_literal = true;
                self.doubt(&character.to_string(), Reason::Unquotable, Harmless::PlainPath);
            }
        }
    }

    pub fn verdict(&self) -> Result<(), Refusal> {
        for doubt in &self.doubts {
            let places = doubt.place.map_or(&self.places[..], |at| &self.places[at..=at]);
            if let Some(place) = places.iter().find(|it| !doubt.harmless.admits(&it.text.value, self.platform)) {
                let text = place.text.value.chars().take(SHOWN).collect();
                return Err(Refusal { text, reason: doubt.reason.clone() });
            }
        }
        Ok(())
    }

    /// For what [`Self::number`] returned.
    pub fn filled(&self, source: &str) -> String {
        let mut filled = String::new();
        for character in source.chars() {
            match is_place(character).then(|| &self.places[index(character)]) {
                Some(Place { reference: Some(reference), is_literal: false, .. }) => filled += reference,
                Some(place) => filled += &place.text.value,
                None => filled.push(character),
            }
        }
        filled
    }

    /// Doubts each text in a word.
    fn doubt(&mut self, word: &str, reason: Reason, harmless: Harmless) {
        for (at, character) in word.char_indices().filter(|&(_, it)| it == DERIVED || is_place(it)) {
            let after = word[at + character.len_utf8()..].trim_start_matches('\\');
            let is_quoted = ['"', '\''].iter().any(|&quote| word[..at].ends_with(quote) && after.starts_with(quote));
            let place = is_place(character).then(|| index(character));
            let harmless = match harmless {
                Harmless::PlainPath if is_quoted => Harmless::SpacedPath,
                Harmless::Plain if is_quoted && place.is_some_and(|at| self.places[at].text.value.contains(' ')) => {
                    Harmless::SpacedPath
                }
                other => other,
            };
            self.doubts.push(Doubt { place, reason: reason.clone(), harmless });
        }
    }

    fn doubt_all(&mut self, reason: Reason, harmless: Harmless) {
        self.doubts.push(Doubt { place: None, reason, harmless });
    }
}

/// Whether a call may run a file that its script has written.
fn runs(call: &Call, file: &str) -> bool {
    let is_runner =
        |word: &String| matches!(programs::kind(word), Kind::Shell(_) | Kind::Interpreter(_) | Kind::Wrapper);
    let at = call.words.iter().position(|word| word.trim_start_matches("./") == file.trim_start_matches("./"));
    let is_a_file = file != "/dev/null" && file.parse::<u8>().is_err();
    is_a_file && at.is_some_and(|at| at == 0 || call.words[..at].iter().any(is_runner))
}

fn index(place: char) -> usize {
    (u32::from(place) - FIRST_PLACE) as usize
}
