//! What is shown of a list, beside its text.

mod calendar;
mod display;
mod filter;
mod html;
pub(crate) mod inline;
mod stats;
mod tags;

pub use calendar::calendar;
pub use display::{Display, DuePreview, Label};
pub use filter::{Filter, FilterError};
pub use html::Palette;
pub use tags::OpenTag;
