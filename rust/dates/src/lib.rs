//! Dates as Python on Linux writes and reads them, on every platform, and the short dates that people type.
//!
//! ```
//! use ferrite_dates::{Clock, Request};
//!
//! let clock = Clock::fixed(1_407_869_700_000_000, "Europe/Berlin")?;
//! let request = Request { format: "%A %-d %Z".into(), locale: Some("de_DE".into()), ..Request::default() };
//! assert_eq!(request.render(&clock)?, "Dienstag 12 CEST");
//! # Ok::<(), ferrite_dates::Error>(())
//! ```

mod era;
mod locale;
mod phrase;
mod request;
mod rules;
mod shift;
mod short;
mod strftime;
mod strptime;
mod time_of_day;
mod when;
mod written;
mod zone;

pub use locale::{Locale, Region};
pub use request::{Request, ZoneTime, zone_times};
pub use rules::{Rules, Source};
pub use shift::Shift;
pub use short::DateFormat;
pub use written::{Change, Excerpt, Selection, Step, Unit, rewrite, step};
pub use zone::Clock;

/// Why no date could be given. The messages are written for the user.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("unknown time zone \"{0}\"")]
    Zone(String),
    #[error("unknown locale \"{0}\"")]
    Locale(String),
    #[error("\"shift\" has no key \"{0}\"")]
    ShiftKey(String),
    #[error("\"{0}\" in \"shift\" must be a whole number")]
    ShiftFraction(String),
    #[error("\"{0}\" in \"shift\" leads outside the years 1 to 9999")]
    ShiftRange(String),
    #[error("\"{0}\" is not a date")]
    NotADate(String),
    #[error("\"{0}\" stands for several zones; write its offset")]
    AmbiguousZone(String),
    #[error("the date would be outside the years 1 to 9999")]
    Range,
    #[error("there is no date or time at the caret")]
    NothingToStep,
    #[error("there is no Unix time or whole date in the selection or at the caret")]
    NothingToRewrite,
    #[error("\"{0}\" does not show so small a step")]
    StepTooSmall(String),
    #[error(transparent)]
    Cancelled(#[from] ferrite_workspace::Cancelled),
}
