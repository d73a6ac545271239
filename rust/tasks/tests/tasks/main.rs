//! The crate through its public interface.
#![allow(clippy::unwrap_used)]

mod archiving;
mod dates;
mod editing;
mod lines;
mod links;
mod properties;
mod reopening;
mod repeating;
mod searching;
mod showing;

use ferrite_dates::Clock;
use ferrite_tasks::{Action, Finished, List, Span, Style};

/// 24-03-10 12:00, a Sunday.
fn clock() -> Clock {
    Clock::fixed(1_710_072_000_000_000, "UTC").unwrap()
}

const RULE: &str = "＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿＿";

fn check_with(style: &Style, action: &Action, cases: &[(&str, &str)]) {
    for (before, after) in cases {
        assert_eq!(Editor::new(before, style.clone()).run(action), *after, "{before}");
    }
}

fn check(action: &Action, cases: &[(&str, &str)]) {
    check_with(&Style::default(), action, cases);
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
