//! Tells code from comments, strings and regular expressions in JavaScript, CoffeeScript and Python.
//!
//! It takes any text, in linear time and without recursion. A quote that is never closed is only a sign, so a half-typed
//! line leaves the rest of the file as it was.
//!
//! ```
//! use ferrite_lexer::{Dialect, Kind, Tokens};
//!
//! let tokens = Tokens::new("f(`a ${b}`) // c", Dialect::JavaScript);
//! let names: Vec<_> = tokens.all().iter().filter(|token| token.kind == Kind::Name).map(|token| token.text).collect();
//! assert_eq!(names, ["f", "b"]);
//! ```

mod room;
mod scanner;
mod tokens;

use std::borrow::Cow;

pub use room::with_room_for_tree;
pub use tokens::{Kind, Token, Tokens};

/// Whose comments and strings to expect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// And TypeScript. It also suits other languages with C's comments.
    JavaScript,
    /// And IcedCoffeeScript.
    Coffee,
    /// CoffeeScript in the indented blocks of Markdown.
    LiterateCoffee,
    /// It also suits other languages whose comments start with `#`.
    Python,
}

impl Dialect {
    /// By a file's name.
    pub fn of(name: &str) -> Self {
        let ends = |endings: &[&str]| endings.iter().any(|ending| name.ends_with(ending));
        if ends(&[".litcoffee", ".coffee.md", ".liticed", ".iced.md"]) {
            Self::LiterateCoffee
        } else if ends(&[".coffee", ".iced", ".cjsx", "Cakefile"]) {
            Self::Coffee
        } else if ends(&[".py", ".pyi", ".rb", ".sh", ".pl"]) {
            Self::Python
        } else {
            Self::JavaScript
        }
    }

    /// Of either kind.
    pub fn is_coffee(self) -> bool {
        matches!(self, Self::Coffee | Self::LiterateCoffee)
    }

    /// The text to give to [`Tokens::new`]. Prose becomes blanks, so that every byte keeps its offset.
    pub fn code(self, text: &str) -> Cow<'_, str> {
        if self != Self::LiterateCoffee {
            return text.into();
        }
        // An indented line straight after prose continues the paragraph.
        let mut follows_prose = false;
        let lines = text.split_inclusive('\n').map(|line| {
            let is_indented = line.starts_with("    ") || line.starts_with('\t');
            follows_prose = !line.trim().is_empty() && (follows_prose || !is_indented);
            if follows_prose {
                line.bytes().map(|b| if b == b'\n' { '\n' } else { ' ' }).collect()
            } else {
                Cow::from(line)
            }
        });
        lines.collect::<String>().into()
    }
}

/// Whether a character may be part of a name.
pub fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '$') || (!c.is_ascii() && !c.is_whitespace() && c != '\u{feff}')
}

/// Whether a text is one whole name.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_name_char)
}
