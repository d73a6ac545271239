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
mod grammar;
mod line;
mod links;
mod list;
mod org;
mod search;
mod show;
mod stamp;
mod style;

pub use agenda::{Agenda, AgendaItem, AgendaRequest, Standing, agenda};
pub use edit::{Action, Change, Finished};
pub use grammar::syntax_variables;
pub use line::{Kind, Place, place};
pub use links::{Link, Targets, find_link, find_url};
pub use list::List;
pub use org::OrgError;
pub use search::QueryError;
pub use show::{Display, DuePreview, Filter, FilterError, Label, OpenTag, Palette, calendar};
pub use style::{State, Style};

/// Two points. In a selection, the caret is at the second.
pub type Span = (usize, usize);
