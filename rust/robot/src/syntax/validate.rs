//! What Robot rejects in a file by itself.

use std::ops::Range;

use foldhash::HashSet;

use super::calls::Special;
use super::document::{Block, Control, Document, FOR_SEPARATORS, Kind, Statement};
use super::embedded::Embedded;
use super::names::{Key, most_alike};
use super::rows::{Cell, Section};
use super::variables::{has_variable, inside, is_target, is_whole, leading_variable, split_named, unclosed};
use super::vocabulary::{self, KEYWORD_SETTINGS, RESOURCE_SETTINGS, SUITE_SETTINGS, TEST_SETTINGS, Word, bracketed};

pub const HEADERS: [&str; 6] = ["Settings", "Variables", "Test Cases", "Tasks", "Keywords", "Comments"];
/// For each marker, its options that take only some values.
pub const OPTIONS: [(Control, &str, &[&str]); 4] = [
    (Control::Var, "scope=", &["LOCAL", "TEST", "TASK", "SUITE", "SUITES", "GLOBAL"]),
    (Control::Except, "type=", &["GLOB", "REGEXP", "START", "LITERAL"]),
    (Control::While, "on_limit=", &["PASS", "FAIL"]),
    (Control::For, "mode=", &["STRICT", "SHORTEST", "LONGEST"]),
];

/// What a file's name says that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Resource,
    /// `__init__.robot`.
    Folder,
    /// A suite, or a resource with a suite's extension.
    Any,
}

impl FileKind {
    pub fn of(name: &str) -> Self {
        match name.to_lowercase() {
            name if name.starts_with("__init__.") => Self::Folder,
            name if name.ends_with(".resource") => Self::Resource,
            _ => Self::Any,
        }
    }

    pub fn settings(self) -> impl Iterator<Item = Word> {
        SUITE_SETTINGS.iter().copied().filter(move |word| match self {
            Self::Resource => RESOURCE_SETTINGS.contains(word),
            Self::Folder => !matches!(word, Word::TestTemplate | Word::DefaultTags),
            Self::Any => true,
        })
    }
}

pub struct Mistake {
    pub range: Range<usize>,
    pub message: String,
    pub remedy: Option<Remedy>,
}

pub enum Remedy {
    /// What the range should say.
    Replace(String),
    /// The block lacks an `END`.
    End,
}

pub fn mistakes(document: &Document, kind: FileKind) -> Vec<Mistake> {
    let mut checker = Checker { kind, found: Vec::new() };
    for header in &document.headers {
        match header.section {
            Section::Unknown => {
                let name = header.cell.text.trim_matches(['*', ' ']);
                checker.misspelt(
                    header.cell,
                    "section",
                    most_alike(name, HEADERS).first().map(|it| format!("*** {it} ***")),
                );
            }
            Section::Tests if kind != FileKind::Any => checker.add(header.cell, "this kind of file cannot have tests"),
            _ => {}
        }
    }
    let (mut file_settings, mut keywords) = (Vec::new(), HashSet::default());
    for block in &document.blocks {
        let mut own_settings = Vec::new();
        let seen = if block.section == Section::Settings { &mut file_settings } else { &mut own_settings };
        block.statements.iter().for_each(|statement| checker.statement(block, statement, seen));
        if matches!(block.section, Section::Tests | Section::Keywords) {
            checker.body(block);
        }
        let plain_name = block.name.filter(|name| block.section == Section::Keywords && !has_variable(name.text));
        if let Some(name) = plain_name.filter(|name| !keywords.insert(Key::of(name.text))) {
            checker.add(name, format!("this file has a keyword called {} already", name.text));
        }
    }
    checker.found
}

struct Checker {
    kind: FileKind,
    found: Vec<Mistake>,
}

/// A structure that has not met its `END`.
struct Open<'a> {
    control: Control,
    opener: Cell<'a>,
    /// The marker of the current branch.
    branch: Control,
    branch_cell: Cell<'a>,
    is_empty: bool,
    catches_all: bool,
}

impl Checker {
    fn add(&mut self, cell: Cell, message: impl Into<String>) {
        self.found.push(Mistake { range: cell.range(), message: message.into(), remedy: None });
    }

    fn misspelt(&mut self, cell: Cell, what: &str, right: Option<String>) {
        let hint = right.as_ref().map(|right| format!("; is it {right}?")).unwrap_or_default();
        let message = format!("there is no {what} {}{hint}", cell.text);
        self.found.push(Mistake { range: cell.range(), message, remedy: right.map(Remedy::Replace) });
    }

    fn statement(&mut self, block: &Block, statement: &Statement, seen: &mut Vec<Word>) {
        let is_comment = statement.calls.iter().any(|call| call.special() == Some(Special::Comment));
        if !statement.is_prose() && !is_comment {
            // A mistake in a name is reported as that.
            let head = statement.head.iter().filter(|_| statement.kind == Kind::Call);
            for cell in head.chain(&statement.values) {
                if let Some(start) = unclosed(cell.text) {
                    self.add(cell.part(start..cell.text.len()), "this variable is not closed");
                }
            }
        }
        self.targets(statement);
        let Some(head) = statement.head else { return };
        match statement.kind {
            Kind::Setting(None) => self.unknown_setting(block.section, head),
            Kind::Setting(Some(word)) => self.setting(block.section, word, head, &statement.values, seen),
            Kind::Variable => self.variable(head, &statement.values),
            Kind::Control(control) => self.control(control, head, &statement.values),
            Kind::Call | Kind::Row => {}
        }
    }

    fn targets(&mut self, statement: &Statement) {
        let Some((&last, others)) = statement.targets.split_last() else { return };
        let with_sigil = |sigil| statement.targets.iter().filter(|cell| cell.text.starts_with(sigil)).count();
        if statement.head.is_none() {
            self.add(last, "a keyword must follow the assignment");
        } else if let Some(&early) = others.iter().find(|cell| cell.text.ends_with('=')) {
            self.add(early, "only the last variable may have =");
        } else if with_sigil('@') > 1 || (with_sigil('&') > 0 && !others.is_empty()) {
            self.add(last, "an assignment takes one list at most, and a dictionary only alone");
        }
    }

    fn unknown_setting(&mut self, section: Section, head: Cell) {
        let name = bracketed(head.text).unwrap_or(head.text);
        let allowed = match section {
            Section::Tests => TEST_SETTINGS,
            Section::Keywords => KEYWORD_SETTINGS,
            _ => SUITE_SETTINGS,
        };
        if name.is_empty() {
            self.add(head, "a setting starts in the first column");
        } else if vocabulary::meaning(name, &[SUITE_SETTINGS, TEST_SETTINGS, KEYWORD_SETTINGS].concat()).is_some() {
            self.add(head, format!("{} is not allowed here", head.text));
        } else {
            let right = most_alike(name, allowed.iter().map(|word| word.english())).first().copied();
            let written = |right: &str| if section == Section::Settings { right.into() } else { format!("[{right}]") };
            self.misspelt(head, "setting", right.map(written));
        }
    }

    fn setting(&mut self, section: Section, word: Word, head: Cell, values: &[Cell], seen: &mut Vec<Word>) {
        use Word::*;
        let imports = matches!(word, Library | Resource | VariableFile);
        if section == Section::Settings && !self.kind.settings().any(|allowed| allowed == word) {
            self.add(head, format!("{} is not allowed in this kind of file", head.text));
        } else if seen.contains(&word) && !imports && word != Metadata {
            self.add(head, format!("{} is allowed only once", head.text));
        } else if values.len() > 1 && matches!(word, Resource | TestTimeout | TestTemplate | Timeout | Template | Name)
        {
            self.add(values[1], format!("{} takes only one value", head.text));
        } else if imports && values.is_empty() {
            self.add(head, format!("{} needs a name", head.text));
        } else if word == Arguments {
            self.arguments(values);
        }
        if !seen.contains(&word) {
            seen.push(word);
        }
    }

    fn arguments(&mut self, values: &[Cell]) {
        let (mut has_default, mut has_rest, mut has_options) = (false, false, false);
        for &cell in values {
            let parts = leading_variable(cell.text).filter(|(variable, rest)| {
                (rest.is_empty() || (rest.starts_with('=') && variable.starts_with('$')))
                    && (!inside(variable).is_empty() || *variable == "@{}")
            });
            match parts {
                None => self.add(cell, format!("{} is not an argument such as ${{name}}=default", cell.text)),
                Some(_) if has_options => self.add(cell, "no argument may follow a dictionary"),
                Some((variable, _)) if variable.starts_with('&') => has_options = true,
                Some((variable, _)) if variable.starts_with('@') => {
                    if std::mem::replace(&mut has_rest, true) {
                        self.add(cell, "only one argument may be a list");
                    }
                }
                Some((_, "")) if has_default && !has_rest => {
                    self.add(cell, "an argument without a default follows one that has a default");
                }
                Some((_, default)) => has_default |= !default.is_empty(),
            }
        }
    }

    fn variable(&mut self, name: Cell, values: &[Cell]) {
        let is_name = is_target(name.text)
            && leading_variable(name.text).is_some_and(|(variable, rest)| variable.len() > 3 && !rest.starts_with('['));
        if name.text.is_empty() {
            self.add(values.first().copied().unwrap_or(name), "a variable starts in the first column");
        } else if !is_name {
            self.add(name, format!("{} is not a variable such as ${{NAME}}", name.text));
        } else if name.text.starts_with('&') {
            for &item in values.iter().filter(|cell| split_named(cell.text).is_none() && !is_whole(cell.text, '&')) {
                self.add(item, "a dictionary's item must be name=value");
            }
        }
    }

    fn control(&mut self, control: Control, head: Cell, values: &[Cell]) {
        use Control::*;
        let marker = head.text;
        let takes_option = control != For || values.iter().any(|cell| cell.text == "IN ZIP");
        for (_, label, choices) in OPTIONS.iter().filter(|(owner, ..)| *owner == control && takes_option) {
            if let Some(&cell) = values.iter().rev().take(3).find(|cell| cell.text.starts_with(label)) {
                let value = cell.text.strip_prefix(label).filter(|value| !has_variable(value));
                if value.is_some_and(|value| !choices.contains(&&*value.to_uppercase())) {
                    self.add(cell, format!("{label} takes {}", choices.join(", ")));
                }
            }
        }
        let is_while_option =
            |cell: &&Cell| ["limit=", "on_limit=", "on_limit_message="].iter().any(|it| cell.text.starts_with(it));
        let has_option = |label| values.iter().any(|cell| cell.text.starts_with(label));
        match (control, values) {
            (If | ElseIf, []) => self.add(head, format!("{marker} needs a condition")),
            (If | ElseIf, [_, extra, ..]) => self.add(*extra, format!("{marker} takes only one condition")),
            (While, _) if values.iter().filter(|cell| !is_while_option(cell)).count() > 1 => {
                self.add(head, "WHILE takes only one condition");
            }
            (While, _) if has_option("on_limit=") && !has_option("limit=") => self.add(head, "on_limit= needs limit="),
            (Else | Try | Finally | End | Break | Continue, [extra, ..]) => {
                self.add(*extra, format!("{marker} takes no arguments"));
            }
            (Group, [_, extra, ..]) => self.add(*extra, "GROUP takes only a name"),
            (Var, []) => self.add(head, "VAR needs a variable"),
            (Var, [name, rest @ ..]) => self.variable(*name, rest),
            (For, _) => self.for_header(head, values),
            (Except, _) => match values.iter().position(|cell| cell.text == "AS").map(|at| &values[at + 1..]) {
                Some([name]) if is_whole(name.text, '$') => {}
                Some(_) => self.add(head, "one variable must follow AS"),
                None => {}
            },
            _ => {}
        }
    }

    fn for_header(&mut self, head: Cell, values: &[Cell]) {
        match values.iter().position(|cell| FOR_SEPARATORS.contains(&cell.text)) {
            None => self.add(head, format!("FOR needs one of {}", FOR_SEPARATORS.join(", "))),
            Some(0) => self.add(head, "FOR needs a variable"),
            Some(at) if at + 1 == values.len() => self.add(head, "FOR needs values"),
            Some(at) => {
                for &name in values[..at].iter().filter(|cell| !is_whole(cell.text, '$')) {
                    self.add(name, "a loop's variable must be a scalar such as ${item}");
                }
            }
        }
    }

    fn body(&mut self, block: &Block) {
        let counts =
            |statement: &&Statement| !matches!(statement.kind, Kind::Setting(word) if word != Some(Word::Return));
        match (block.name, block.statements.first().and_then(|first| first.cells().next())) {
            (None, Some(&first)) => self.add(first, "a name must stand above this, in the first column"),
            (Some(name), _) if !block.statements.iter().any(|it| counts(&it)) => {
                self.add(name, format!("{} has no steps", name.text));
            }
            (Some(name), _) if block.section == Section::Keywords && Embedded::parse(name.text).is_none() => {
                if let Some(start) = unclosed(name.text) {
                    self.add(name.part(start..name.text.len()), "this variable is not closed");
                }
            }
            _ => {}
        }
        let steps: Vec<_> = block.statements.iter().filter(counts).collect();
        let mut open = Vec::new();
        let has_old_loop = steps.iter().any(|step| step.kind == Kind::Control(Control::OldFor));
        for (place, step) in steps.iter().enumerate() {
            match (step.kind, step.head) {
                (Kind::Control(control), _) if step.is_inline && is_branch_of_if(control) => {
                    if control == Control::If {
                        let is_part = |next: &&&Statement| next.is_inline && next.kind != Kind::Control(Control::If);
                        let length = 1 + steps[place + 1..].iter().take_while(is_part).count();
                        self.inline_if(&steps[place..place + length]);
                    }
                    mark_used(&mut open);
                }
                (Kind::Control(Control::End), _) if open.is_empty() && has_old_loop => {}
                (Kind::Control(control), Some(head)) => self.marker(block, control, head, step, &mut open),
                _ => mark_used(&mut open),
            }
        }
        for Open { opener, .. } in open {
            let message = format!("{} has no END", opener.text);
            self.found.push(Mistake { range: opener.range(), message, remedy: Some(Remedy::End) });
        }
    }

    /// Its markers and its branches' steps, in turn.
    fn inline_if(&mut self, parts: &[&Statement]) {
        let is_marker = |part: &Statement| matches!(part.kind, Kind::Control(control) if is_branch_of_if(control));
        let assigns = !parts[0].targets.is_empty();
        let mut is_after_else = false;
        for (place, part) in parts.iter().enumerate() {
            let Some(&first) = part.head.as_ref().or(part.cells().next()) else { continue };
            if is_marker(part) {
                if is_after_else {
                    self.add(first, format!("{} cannot follow ELSE", first.text));
                } else if parts.get(place + 1).is_none_or(|next| is_marker(next)) {
                    self.add(first, format!("nothing follows {}", first.text));
                }
                is_after_else = part.kind == Kind::Control(Control::Else);
            } else if let Some(&target) = part.targets.first() {
                self.add(target, "an assignment goes before an inline IF");
            } else if assigns && part.kind != Kind::Call {
                self.add(first, "an inline IF that assigns may only call keywords");
            }
        }
    }

    fn marker<'a>(
        &mut self,
        block: &Block,
        control: Control,
        head: Cell<'a>,
        step: &Statement,
        open: &mut Vec<Open<'a>>,
    ) {
        use Control::*;
        let marker = head.text;
        if matches!(control, ElseIf | Else | Except | Finally | End) {
            return self.next_branch(control, head, step, open);
        }
        mark_used(open);
        match control {
            Return if block.section == Section::Tests => self.add(head, "RETURN is allowed only in a keyword"),
            Break | Continue if !open.iter().rev().any(|it| it.control.loops()) => {
                self.add(head, format!("{marker} is allowed only in a loop"));
            }
            Return | Break | Continue if open.last().is_some_and(|it| it.branch == Finally) => {
                self.add(head, format!("{marker} is not allowed in FINALLY"));
            }
            _ if control.opens() && step.is_inline => {
                self.add(head, format!("{marker} is not allowed in an inline IF"))
            }
            _ if control.opens() => open.push(Open {
                control,
                opener: head,
                branch: control,
                branch_cell: head,
                is_empty: true,
                catches_all: false,
            }),
            _ => {}
        }
    }

    fn next_branch<'a>(&mut self, control: Control, head: Cell<'a>, step: &Statement, open: &mut Vec<Open<'a>>) {
        use Control::*;
        let belongs = |it: &&mut Open| {
            matches!((it.control, control), (_, End) | (If, ElseIf | Else) | (Try, Except | Else | Finally))
        };
        let Some(current) = open.last_mut().filter(belongs) else {
            let needed = match control {
                End => "anything",
                Except | Finally => "a TRY",
                _ => "an IF",
            };
            return self.add(head, format!("{} does not belong to {needed}", head.text));
        };
        if current.is_empty {
            self.add(current.branch_cell, format!("{} has no steps", current.branch_cell.text));
        }
        match (current.branch, control) {
            (Try, End) => self.add(current.opener, "TRY needs EXCEPT or FINALLY"),
            (Try, Else) | (Else, ElseIf | Else | Except) | (Finally, Except | Else | Finally) => {
                self.add(head, format!("{} cannot follow {}", head.text, current.branch_cell.text));
            }
            (Except, Except) if current.catches_all => self.add(head, "an EXCEPT without a pattern must be the last"),
            _ => {}
        }
        current.branch = control;
        current.branch_cell = head;
        current.is_empty = true;
        current.catches_all = step.values.first().is_none_or(|cell| cell.text == "AS");
        if control == End {
            open.pop();
        }
    }
}

fn is_branch_of_if(control: Control) -> bool {
    matches!(control, Control::If | Control::ElseIf | Control::Else)
}

fn mark_used(open: &mut [Open]) {
    if let Some(innermost) = open.last_mut() {
        innermost.is_empty = false;
    }
}
