//! Splits a script into commands and their words, as far as is needed to follow a text through it.

use std::mem::take;

use crate::dialect::{Dialect, Quoting};

/// In a word, the result of an expansion that may hold the text: a variable of the script's, or a command's output.
pub const DERIVED: char = '\u{10fffd}';
/// In a word, a variable from the user's environment, such as `$HOME`.
pub const INHERITED: char = '\u{10fffc}';
/// The places of texts are numbered from here, one character for each.
pub const FIRST_PLACE: u32 = 0x10_0000;

/// The words that start a group of commands, or change the input of all that follow.
const BLOCKS: &str = "{ begin case exec for if until while";

pub fn is_place(character: char) -> bool {
    (FIRST_PLACE..INHERITED.into()).contains(&character.into())
}

/// Whether a text may be in a word.
pub fn holds_text(word: &str) -> bool {
    word.contains(|character| character == DERIVED || is_place(character))
}

/// A program and its arguments, without quotes or redirections.
#[derive(Debug, Default)]
pub struct Call {
    pub words: Vec<String>,
    /// Its input comes from the script.
    pub is_fed: bool,
    /// The shell splits that into more words.
    pub has_unquoted_expansion: bool,
}

#[derive(Debug, Default)]
pub struct Script {
    pub calls: Vec<Call>,
    pub places: Vec<(char, Quoting)>,
    /// The files that it redirects to or from.
    pub files: Vec<String>,
    /// It has something that evaluates variables, or that is not followed here.
    pub is_opaque: bool,
}

/// The script itself, or a command substitution in it.
#[derive(Default)]
struct Level {
    call: Call,
    word: Option<String>,
    quote: Option<char>,
    /// What ends the substitution.
    closer: Option<char>,
    parentheses: usize,
    is_redirection: bool,
    /// After `a | (b; c)` or `a | while`, any later command may read the pipe.
    stays_fed: bool,
    /// `\"` is a quote to `cmd.exe`, but not to the program.
    has_odd_escaped_quotes: bool,
}

struct Reader<'a> {
    dialect: Dialect,
    source: &'a str,
    rest: &'a str,
    level: Level,
    outer: Vec<Level>,
    script: Script,
}

impl Script {
    pub fn read(source: &str, dialect: Dialect) -> Self {
        let mut reader = Reader {
            dialect,
            source,
            rest: source,
            level: Level::default(),
            outer: Vec::new(),
            script: Self::default(),
        };
        while let Some(character) = reader.next() {
            if dialect == Dialect::Cmd { reader.in_cmd(character) } else { reader.in_shell(character) }
        }
        while !reader.outer.is_empty() {
            reader.script.is_opaque = true;
            reader.leave();
        }
        reader.end_call();
        reader.script
    }
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    fn skip(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    fn take_until(&mut self, is_end: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(is_end).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn push(&mut self, character: char) {
        let quoting = match self.level.quote {
            _ if self.level.has_odd_escaped_quotes => Quoting::Other,
            // PowerShell would read what follows as a member, or as another argument.
            None if self.dialect == Dialect::PowerShell
                && self.rest.starts_with(|c: char| !" \t\n;|),}".contains(c)) =>
            {
                Quoting::Other
            }
            None => Quoting::Bare,
            Some('"') => Quoting::Double,
            Some(_) => Quoting::Single,
        };
        self.push_as(character, quoting);
    }

    fn push_as(&mut self, character: char, quoting: Quoting) {
        self.level.call.has_unquoted_expansion |= character == DERIVED && self.level.quote.is_none();
        if is_place(character) {
            self.script.places.push((character, quoting));
        }
        self.level.word.get_or_insert_default().push(character);
    }

    fn pass_over(&mut self, text: &str) {
        self.script.places.extend(text.chars().filter(|&c| is_place(c)).map(|place| (place, Quoting::Other)));
    }

    fn end_word(&mut self) {
        let Some(word) = self.level.word.take() else { return };
        let list =
            if take(&mut self.level.is_redirection) { &mut self.script.files } else { &mut self.level.call.words };
        list.push(word);
    }

    fn end_call(&mut self) {
        self.end_word();
        self.level.is_redirection = false;
        let Call { words, is_fed, .. } = &self.level.call;
        self.level.stays_fed |= *is_fed && words.first().is_none_or(|word| BLOCKS.split(' ').any(|it| it == word));
        let next = Call { is_fed: self.level.stays_fed, ..Call::default() };
        self.script.calls.push(std::mem::replace(&mut self.level.call, next));
    }

    fn enter(&mut self, closer: char) {
        self.push(DERIVED);
        let call = Call { is_fed: self.level.call.is_fed, ..Call::default() };
        self.outer.push(std::mem::replace(
            &mut self.level,
            Level { stays_fed: call.is_fed, call, closer: Some(closer), ..Level::default() },
        ));
    }

    fn leave(&mut self) {
        self.end_call();
        self.level = self.outer.pop().unwrap_or_default();
    }

    fn toggle(&mut self, quote: char) {
        self.level.quote = self.level.quote.xor(Some(quote));
        self.level.word.get_or_insert_default();
    }

    fn in_shell(&mut self, character: char) {
        match (self.level.quote, character) {
            (Some('\''), '\\') if self.dialect == Dialect::Fish => self.escaped("'\\"),
            (Some('\''), '\'') | (None, '\'') | (Some('"') | None, '"') => self.toggle(character),
            (Some('\''), _) => self.push(character),
            (Some(_), '\\') if self.dialect == Dialect::Csh => self.push(character),
            (Some(_), _) if character == self.dialect.escape() => self.escaped("\"$`\\"),
            (None, _) if character == self.dialect.escape() => self.escaped(""),
            (_, '`') if self.level.closer == Some('`') => self.leave(),
            (_, '`') if self.dialect != Dialect::Fish => {
                // csh has already put variables into the command that it runs.
                self.script.is_opaque |= self.dialect == Dialect::Csh;
                self.enter('`');
            }
            (_, '$') => self.expansion(),
            (Some(_), _) => self.push(character),
            (None, '#') if self.level.word.is_none() => {
                let comment = self.take_until(|c| c == '\n');
                self.script.places.extend(comment.chars().filter(|&c| is_place(c)).map(|it| (it, Quoting::Bare)));
            }
            (None, '(') if matches!(self.dialect, Dialect::Fish | Dialect::PowerShell) => self.enter(')'),
            (None, '{' | '}') if self.dialect == Dialect::PowerShell => self.end_call(),
            (None, _) => self.unquoted(character),
        }
    }

    fn in_cmd(&mut self, character: char) {
        match (self.level.quote, character) {
            (_, '\\') if self.is_escaping_a_quote() => {
                self.skip("\"");
                self.level.has_odd_escaped_quotes ^= true;
                self.push('"');
            }
            (_, '"') => self.toggle('"'),
            (None, '^') => self.escaped(""),
            (None, ';') | (Some(_), _) => self.push(character),
            (None, _) => self.unquoted(character),
        }
    }

    /// And not ending a folder's name, as in `"C:\a\" b`.
    fn is_escaping_a_quote(&self) -> bool {
        let Some(after) = self.rest.strip_prefix('"') else { return false };
        self.level.has_odd_escaped_quotes || after.starts_with(|next: char| !next.is_whitespace())
    }

    fn unquoted(&mut self, character: char) {
        match character {
            ' ' | '\t' => self.end_word(),
            ';' | '&' | '\n' => self.end_call(),
            '|' => {
                self.end_call();
                self.level.call.is_fed |= !self.skip("|");
            }
            '(' => {
                self.script.is_opaque |= self.rest.starts_with('(') && self.dialect != Dialect::Cmd;
                self.level.parentheses += 1;
                self.end_call();
            }
            ')' if self.level.parentheses == 0 && self.level.closer == Some(')') => self.leave(),
            ')' => {
                self.level.parentheses = self.level.parentheses.saturating_sub(1);
                self.end_call();
            }
            '<' | '>' => self.redirection(character),
            _ => self.push(character),
        }
    }

    fn redirection(&mut self, arrow: char) {
        // The number of a file descriptor.
        self.level.word.take_if(|word| word.len() == 1 && word.starts_with(|c: char| c.is_ascii_digit()));
        self.end_word();
        if self.skip("(") {
            self.enter(')');
            self.level.call.is_fed |= arrow == '>';
            return;
        } else if arrow == '<' && !self.skip("<<") && self.skip("<") {
            self.script.is_opaque = true;
            let rest = take(&mut self.rest);
            self.pass_over(rest);
        }
        self.take_until(|c| !">&|".contains(c));
        self.level.call.is_fed |= arrow == '<';
        self.level.is_redirection = true;
    }

    /// `special` lists what the escape works on in this place, or is empty for everything.
    fn escaped(&mut self, special: &str) {
        let Some(next) = self.next() else { return };
        if !special.is_empty() && !special.contains(next) {
            self.push(self.dialect.escape());
        }
        if next != '\n' {
            self.push_as(next, Quoting::Other);
        }
    }

    fn expansion(&mut self) {
        if self.skip("(") {
            self.script.is_opaque |= self.rest.starts_with('(');
            self.enter(')');
        } else if self.skip("{") {
            let inside = self.take_until(|c| c == '}');
            self.skip("}");
            self.pass_over(inside);
            // Subscripts and offsets are arithmetic, and some flags evaluate.
            let has_offset = inside.split(':').skip(1).any(|it| !it.starts_with(['-', '=', '+', '?']));
            self.script.is_opaque |= inside.contains(['[', '(', '!', '`'])
                || inside.contains("@P")
                || (has_offset && self.dialect == Dialect::Posix);
            self.variable(
                inside.split_once(":-").filter(|(_, default)| !default.contains('$')).map_or(inside, |(name, _)| name),
            );
        } else if self.rest.starts_with(|c: char| c.is_ascii_alphanumeric() || "_@*".contains(c)) {
            let name = self.take_until(|c| !c.is_ascii_alphanumeric() && !"_@*".contains(c));
            self.variable(name);
        } else {
            let is_ansi_string = self.level.quote.is_none() && self.rest.starts_with('\'');
            let has_quote_or_text =
                || self.rest[1..].split('\'').next().is_some_and(|it| it.ends_with('\\') || holds_text(it));
            self.script.is_opaque |= self.rest.starts_with('[') || (is_ansi_string && has_quote_or_text());
            self.push('$');
            if let Some(place) = self.rest.chars().next().filter(|&next| is_place(next)) {
                self.next();
                self.push_as(place, Quoting::Other);
            }
        }
    }

    fn variable(&mut self, name: &str) {
        let is_set_here = self.source.match_indices(name).any(|(at, _)| !self.source[..at].ends_with(['$', '{']));
        let is_inherited = name.starts_with(|c: char| c.is_ascii_uppercase())
            && name.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_')
            && !["FERRITE", "PWD", "REPLY", "BASH"].iter().any(|part| name.contains(part));
        self.push(if is_inherited && !is_set_here { INHERITED } else { DERIVED });
    }
}
