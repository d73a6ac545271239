//! The crate through its public interface.
#![allow(clippy::unwrap_used)]

mod dates;
mod editing;
mod links;
mod properties;
mod showing;

use ferrite_dates::Clock;
use ferrite_tasks::{Action, Finished, List, Span, Style};

/// 24-03-10 12:00, a Sunday.
fn clock() -> Clock {
    Clock::fixed(1_710_072_000_000_000, "UTC").unwrap()
}

/// A list being edited. Texts mark each caret with `‸`, and `NOW` stands for the present date.
struct Editor {
    text: String,
    selection: Vec<Span>,
    style: Style,
    history: Vec<Finished>,
    message: Option<String>,
}

impl Editor {
    fn new(marked: &str, style: Style) -> Self {
        let carets = marked.chars().enumerate().filter(|(_, c)| *c == '‸').enumerate().map(|(seen, (at, _))| at - seen);
        let selection = carets.map(|at| (at, at)).collect();
        Self { text: marked.replace('‸', ""), selection, style, history: Vec::new(), message: None }
    }

    fn list(&self) -> List<'_> {
        List::new(&self.text, &self.style, clock())
    }

    fn run(&mut self, action: &Action) -> String {
        let change = self.list().edit(action, &self.selection, &self.history);
        self.text = change.apply(&self.text);
        (self.selection, self.message) = (change.selection, change.message);
        self.history.extend(change.finished);
        let mut chars: Vec<_> = self.text.chars().collect();
        self.selection.iter().rev().for_each(|&(_, caret)| chars.insert(caret, '‸'));
        String::from_iter(chars).replace("(24-03-10 12:00)", "NOW")
    }
}
