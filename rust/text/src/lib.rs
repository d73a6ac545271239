//! Text as the editor sees it: decoded, counted in code points, and escaped for where it is going.
//!
//! ```
//! let text = ferrite_text::decode(b"caf\xe9 au lait");
//! assert_eq!(text, "café au lait");
//! assert_eq!(ferrite_text::Points::new(&text).at(6), 5);
//! ```

mod decode;
mod edit;
pub mod escape;
mod excerpt;
mod position;
mod stored;
mod user_regex;

pub use decode::{decode, decode_fragment, encode_windows_1252};
pub use edit::Edit;
pub use excerpt::excerpt;
pub use position::{Lines, Points, Position};
pub use stored::{LineEnding, Stored};
pub use user_regex::{RegexError, UserRegex};

/// A constant regular expression, compiled at its first use. The caller needs the `regex` crate.
#[macro_export]
macro_rules! pattern {
    ($text:expr) => {{
        static COMPILED: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($text).expect("the pattern is constant"));
        &*COMPILED
    }};
}
