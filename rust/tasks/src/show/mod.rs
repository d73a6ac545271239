//! What is shown of a list, beside its text.

mod calendar;
mod display;
mod html;
pub(crate) mod inline;
mod stats;
mod tags;

pub use calendar::calendar;
pub use display::Display;
pub use html::Palette;
