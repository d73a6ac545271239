//! Every variable that a block defines or uses, and which of them are its own.

use std::ops::Range;

use foldhash::HashMap;

use super::calls::{Role as CallRole, Special, Spread};
use super::document::{Block, Control, FOR_SEPARATORS, Kind, Statement, option};
use super::embedded::Embedded;
use super::names::Key;
use super::rows::{Cell, Section};
use super::variables::{
    base_of, defined_name, expression_names, has_variable, inside, is_whole, leading_variable, variables,
};
use super::vocabulary::Word;

const MOST_NESTING: usize = 20;

#[derive(Clone, Debug)]
pub struct Occurrence<'a> {
    /// With its sigil and braces.
    pub whole: Cell<'a>,
    /// Without them, and without a type or a pattern.
    pub name: Cell<'a>,
    pub role: Role,
    /// The bytes of the name in the block's first definition, if that has run by now.
    pub local: Option<Range<usize>>,
    /// It is in a branch or a loop, so it may not run.
    pub is_conditional: bool,
    pub is_in_loop: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Use,
    /// In documentation and the like, where it need not exist.
    Mention,
    /// The first argument of `Get Variable Value` and its kin.
    Probe,
    /// `%{NAME}`.
    Environment,
    /// In `[Arguments]`, or in the keyword's name.
    Argument,
    /// Of a `FOR` or an `EXCEPT`.
    Bound,
    Assigned,
    /// By `Set Suite Variable` and its kin, or by `VAR` with a scope.
    Shared,
    /// In the Variables.
    Declared,
}

impl Role {
    pub fn defines_local(self) -> bool {
        matches!(self, Self::Argument | Self::Bound | Self::Assigned)
    }

    pub fn defines(self) -> bool {
        self.defines_local() || matches!(self, Self::Shared | Self::Declared)
    }
}

impl<'a> Occurrence<'a> {
    /// What it may refer to, in the order in which Robot tries them: `a.b`, then `a`.
    pub fn readings(&self) -> impl Iterator<Item = Cell<'a>> + use<'a> {
        let base = base_of(self.name.text).filter(|_| !self.role.defines()).map(|base| self.name.part(0..base.len()));
        Some(self.name).filter(|name| !has_variable(name.text)).into_iter().chain(base)
    }

    /// The reading that has a key.
    pub fn reading(&self, key: Key) -> Option<Cell<'a>> {
        self.readings().find(|name| self.role != Role::Environment && Key::of(name.text) == key)
    }
}

/// In the order in which Robot meets them.
pub fn occurrences<'a>(block: &Block<'a>) -> Vec<Occurrence<'a>> {
    let mut collector = Collector::default();
    if let Some(name) = block.name {
        match Embedded::parse(name.text).filter(|_| block.section == Section::Keywords) {
            Some(embedded) => embedded.holes.iter().for_each(|hole| {
                let start = hole.range.start + 2;
                collector.push(
                    name.part(hole.range.clone()),
                    name.part(start..start + hole.name.len()),
                    Role::Argument,
                );
            }),
            None => collector.read(name, Role::Mention, 0),
        }
    }
    let phase = |statement: &&Statement| match statement.kind {
        Kind::Setting(Some(Word::Arguments)) => 0,
        Kind::Setting(Some(Word::Teardown | Word::Return)) => 2,
        _ => 1,
    };
    let mut statements: Vec<_> = block.statements.iter().collect();
    statements.sort_by_key(phase);
    for statement in statements {
        collector.statement(statement);
    }
    collector.assign_waiting();
    collector.all
}

/// The variable that the first argument of `Set Suite Variable` names: `${a}`, `\${a}` or `$a`. It gives both forms.
pub fn named_variable(cell: Cell<'_>) -> Option<(Cell<'_>, Cell<'_>)> {
    let cell = cell.part(usize::from(cell.text.starts_with('\\'))..cell.text.len());
    match leading_variable(cell.text) {
        Some((variable, _)) => Some((cell.part(0..variable.len()), cell.part(2..2 + defined_name(variable).len()))),
        None if cell.text.starts_with(['$', '@', '&']) && cell.text.len() > 1 && !cell.text[1..].starts_with('{') => {
            Some((cell, cell.part(1..cell.text.len())))
        }
        None => None,
    }
}

/// Of a `VAR`, given what follows its marker.
pub fn spread_of(values: &[Cell]) -> Spread {
    match option(values, "scope=").map(str::to_uppercase).as_deref() {
        None | Some("LOCAL") => Spread::Local,
        Some("GLOBAL" | "SUITES") => Spread::Global,
        Some(_) => Spread::Suite,
    }
}

#[derive(Default)]
struct Collector<'a> {
    all: Vec<Occurrence<'a>>,
    locals: HashMap<Key, Range<usize>>,
    open: Vec<Control>,
    loops: usize,
    is_inline: bool,
    /// The targets of an inline `IF`, which are assigned after its branches.
    waiting: Vec<Cell<'a>>,
}

impl<'a> Collector<'a> {
    fn statement(&mut self, statement: &Statement<'a>) {
        if !statement.is_inline || statement.kind == Kind::Control(Control::If) {
            self.assign_waiting();
        }
        self.is_inline = statement.is_inline;
        let values = &statement.values[..];
        match statement.kind {
            _ if statement.is_prose() => self.read_all(values, Role::Mention),
            Kind::Setting(Some(Word::Arguments)) => values.iter().for_each(|&cell| self.define(cell, Role::Argument)),
            Kind::Setting(Some(Word::Template | Word::TestTemplate)) => {
                // Any other variable there stands for a column.
                values.iter().filter(|cell| is_whole(cell.text, '$')).for_each(|&cell| self.read(cell, Role::Use, 0));
            }
            Kind::Variable => {
                self.read_all(values, Role::Use);
                statement.head.into_iter().for_each(|cell| self.define(cell, Role::Declared));
            }
            Kind::Control(control) => self.control(control, statement),
            Kind::Setting(_) | Kind::Call | Kind::Row => self.call(statement),
        }
        self.waiting.extend(&statement.targets);
    }

    fn assign_waiting(&mut self) {
        self.is_inline = false;
        for target in std::mem::take(&mut self.waiting) {
            let changes_a_part = leading_variable(target.text).is_some_and(|(_, rest)| rest.starts_with('['));
            if changes_a_part {
                self.read(target, Role::Use, 0);
                continue;
            }
            // `${a.b} =` sets an attribute if there is an `${a}`.
            if leading_variable(target.text).is_some_and(|(variable, _)| variable.contains('.')) {
                self.read(target, Role::Mention, 0);
            }
            self.define(target, Role::Assigned);
        }
    }

    fn control(&mut self, control: Control, statement: &Statement<'a>) {
        let values = &statement.values[..];
        let split_at = |is_marker: &dyn Fn(&str) -> bool| {
            values.split_at(values.iter().position(|cell| is_marker(cell.text)).unwrap_or(values.len()))
        };
        match control {
            Control::For | Control::OldFor => {
                let (names, rest) = split_at(&|cell| FOR_SEPARATORS.contains(&cell));
                self.read_all(rest, Role::Use);
                names.iter().for_each(|&cell| self.define(cell, Role::Bound));
            }
            Control::Except => {
                let (patterns, rest) = split_at(&|cell| cell == "AS");
                self.read_all(patterns, Role::Use);
                rest.iter().for_each(|&cell| self.define(cell, Role::Bound));
            }
            Control::Var => {
                let role = if spread_of(values) == Spread::Local { Role::Assigned } else { Role::Shared };
                self.read_all(values.get(1..).unwrap_or_default(), Role::Use);
                values.iter().take(1).for_each(|&cell| self.define(cell, role));
            }
            Control::If | Control::ElseIf | Control::While => {
                values.iter().take(1).for_each(|&cell| self.expression(cell, Role::Use));
                self.read_all(values, Role::Use);
            }
            Control::End => self.loops -= usize::from(self.open.pop().is_some_and(Control::loops)),
            _ => self.read_all(values, Role::Use),
        }
        if control.opens() && !statement.is_inline {
            self.open.push(control);
            self.loops += usize::from(control.loops());
        }
    }

    fn call(&mut self, statement: &Statement<'a>) {
        let (mut naming, mut commented) = (Vec::new(), 0..0);
        for call in &statement.calls {
            call.conditions().into_iter().for_each(|cell| self.expression(cell, Role::Use));
            let role = match call.special() {
                Some(Special::Sets(Spread::Local)) => Role::Assigned,
                Some(Special::Sets(_)) => Role::Shared,
                Some(Special::Probes) => Role::Probe,
                Some(Special::Comment) => {
                    commented = call.name.end()..statement.span().end;
                    continue;
                }
                _ => continue,
            };
            naming.extend(call.arguments.first().map(|&cell| (cell, role)));
        }
        let name = statement.head.filter(|_| statement.calls.first().is_some_and(|call| call.role == CallRole::Step));
        for &cell in name.iter().chain(&statement.values) {
            if naming.iter().all(|(named, _)| named.at != cell.at) {
                self.read(cell, if commented.contains(&cell.at) { Role::Mention } else { Role::Use }, 0);
            }
        }
        let was_inline = self.is_inline;
        self.is_inline |= statement.calls.len() > 1;
        for (cell, role) in naming {
            match named_variable(cell) {
                Some((whole, name)) => {
                    self.read(name, Role::Use, 1);
                    self.read(cell.part(whole.end() - cell.at..cell.text.len()), Role::Use, 1);
                    self.push(whole, name, role);
                }
                None => self.read(cell, Role::Use, 0),
            }
        }
        self.is_inline = was_inline;
    }

    /// What follows the variable in the cell, such as a default, is read before it exists.
    fn define(&mut self, cell: Cell<'a>, role: Role) {
        let Some((variable, _)) = leading_variable(cell.text) else { return };
        let name = cell.part(2..2 + defined_name(variable).len());
        self.read(cell.part(variable.len()..cell.text.len()), Role::Use, 0);
        self.read(name, Role::Use, 1);
        if !name.text.is_empty() {
            self.push(cell.part(0..variable.len()), name, role);
        }
    }

    fn read_all(&mut self, cells: &[Cell<'a>], role: Role) {
        cells.iter().for_each(|&cell| self.read(cell, role, 0));
    }

    fn read(&mut self, cell: Cell<'a>, role: Role, depth: usize) {
        for range in variables(cell.text).take_while(|_| depth < MOST_NESTING) {
            let whole = cell.part(range);
            let name = whole.part(2..2 + inside(whole.text).len());
            self.read(name, role, depth + 1);
            if whole.text.starts_with('%') {
                self.push(whole, name, if role == Role::Use { Role::Environment } else { continue });
            } else if name.text.starts_with('{') && name.text.ends_with('}') {
                self.expression(name, role);
            } else {
                self.push(whole, name, role);
            }
        }
    }

    fn expression(&mut self, cell: Cell<'a>, role: Role) {
        for name in expression_names(cell.text) {
            self.push(cell.part(name.start - 1..name.end), cell.part(name), role);
        }
    }

    fn push(&mut self, whole: Cell<'a>, name: Cell<'a>, role: Role) {
        if role.defines_local() {
            self.locals.entry(Key::of(name.text)).or_insert(name.range());
        }
        let is_conditional = self.is_inline || !self.open.is_empty();
        let mut new = Occurrence { whole, name, role, local: None, is_conditional, is_in_loop: self.loops > 0 };
        if role != Role::Environment {
            new.local = new.readings().find_map(|name| self.locals.get(&Key::of(name.text))).cloned();
        }
        self.all.push(new);
    }
}
