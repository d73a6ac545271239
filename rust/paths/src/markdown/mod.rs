//! Markdown's links and headings, as GitHub reads them.

mod anchors;
mod links;

pub use anchors::anchor;
pub use links::{Link, link_at, link_in_line, links};
use pulldown_cmark::Options;

const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS);
