//! PlainTasks lists. A [`List`] parses the text once; its methods describe edits, or what to show.
//!
//! ```
//! use ferrite_tasks::{Action, List, Style};
//!
//! let style = Style { done_date: false, ..Style::default() };
//! let list = List::new("☐ sweep\n", &style, ferrite_dates::Clock::read());
//! let change = list.edit(&Action::Complete, &[(0, 0)], &[]);
//! assert_eq!(change.apply("☐ sweep\n"), "✔ sweep @done\n");
//! ```

mod agenda;
mod duration;
mod edit;
mod line;
mod links;
mod list;
mod org;
mod show;
mod style;

pub use agenda::{AgendaItem, AgendaRequest, agenda};
pub use edit::{Action, Change, Finished};
pub use line::{Place, place};
pub use links::{Link, find_link, find_url};
pub use list::List;
pub use org::OrgError;
pub use show::{Display, Palette, calendar};
pub use style::Style;

/// Two points. In a selection, the caret is at the second.
pub type Span = (usize, usize);
