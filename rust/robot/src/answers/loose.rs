//! A keyword's name that stands as a plain value: will something run it?

use super::horizon::Horizon;
use super::session::Session;
use crate::data::ArgumentKind;
use crate::sight::{Match, Site};
use crate::syntax::calls::{Call, Role, Special};
use crate::syntax::document::{Block, Control, Document, Kind, Statement};
use crate::syntax::names::are_same;
use crate::syntax::rows::Cell;
use crate::syntax::variables::{inside, leading_variable, split_named};
use crate::syntax::vocabulary::Word;

/// How many keywords deep an argument is followed.
const MOST_LEVELS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// It is only text.
    Inert,
    /// It goes into a variable, which a step such as `Run Keyword    ${name}` may run.
    Kept,
    /// A library takes it, and may run it.
    Suspect,
    /// It is a call.
    Runs,
}

/// A cell's values: all of it, and what follows `name=`.
pub fn values_of(cell: Cell) -> impl Iterator<Item = Cell> {
    let named = split_named(cell.text).map(|(name, _)| cell.part(name.len() + 1..cell.text.len()));
    named.into_iter().chain([cell])
}

/// The cells of a statement that are neither calls nor words of the syntax.
pub fn loose_cells<'s, 'a>(statement: &'s Statement<'a>) -> impl Iterator<Item = Cell<'a>> + 's {
    let is_call = |cell: &Cell| statement.calls.iter().any(|call| call.name.end() == cell.end());
    statement.values.iter().copied().filter(move |cell| !statement.is_prose() && !is_call(cell))
}

impl Session<'_> {
    pub(super) fn fate(
        &self,
        horizon: &Horizon,
        block: &Block,
        statement: &Statement,
        value: Cell,
        level: usize,
    ) -> Fate {
        match statement.kind {
            Kind::Control(Control::Var | Control::For | Control::OldFor | Control::Return) => return Fate::Kept,
            Kind::Variable | Kind::Setting(Some(Word::Arguments | Word::Return)) => return Fate::Kept,
            _ => {}
        }
        let holds = |call: &&Call| call.arguments.iter().any(|cell| cell.end() == value.end());
        let Some(call) = statement.calls.iter().rfind(holds) else { return Fate::Inert };
        match call.special() {
            Some(Special::Keeps | Special::Sets(_) | Special::Probes | Special::Evaluates) => return Fate::Kept,
            // A list before it may hide where the name is.
            Some(special) if special.runs() && call.arguments[0].text.starts_with("@{") => return Fate::Suspect,
            Some(_) => return Fate::Inert,
            None => {}
        }
        let site = Site { file: horizon.file, before: block.span.start..value.at };
        let found = horizon.resolve(call.name.text, &site).all;
        let unknown = if is_about_keywords(call.name.text) { Fate::Suspect } else { Fate::Kept };
        found.iter().map(|found| self.fate_within(found, call, value, level)).max().unwrap_or(unknown)
    }

    fn fate_within(&self, found: &Match, call: &Call, value: Cell, level: usize) -> Fate {
        let keyword = found.keyword();
        let given: Vec<_> = call.arguments.iter().map(|cell| cell.text).collect();
        let bound = keyword.bind(&given, true).into_iter().zip(&call.arguments);
        let mut own = bound.filter(|(binding, cell)| cell.at + binding.name_length.map_or(0, |it| it + 1) == value.at);
        let Some(argument) = own.next().and_then(|(binding, _)| keyword.arguments.get(binding.place?)) else {
            return Fate::Inert;
        };
        let Some(file) = found.owner().file() else {
            let is_typed = argument.details.iter().flat_map(|it| &it.types).any(|name| name == "KeywordName");
            let is_suspect = is_about_keywords(&keyword.name) || is_about_keywords(&argument.name);
            return match (is_typed, is_suspect) {
                (true, _) => Fate::Runs,
                (false, true) => Fate::Suspect,
                (false, false) => Fate::Inert,
            };
        };
        let horizon = Horizon::of(self, file).ok().filter(|_| level < MOST_LEVELS);
        let Some(horizon) = horizon else { return Fate::Kept };
        let text = self.project.text(file);
        let document = Document::parse(&text);
        let Some(body) = document.block_at(keyword.at as usize) else { return Fate::Kept };
        let is_it = |cell: &Cell| {
            leading_variable(cell.text).is_some_and(|(variable, _)| are_same(inside(variable), &argument.name))
        };
        let is_all_of =
            |cell: &Cell| is_it(cell) && leading_variable(cell.text).is_some_and(|(_, rest)| rest.is_empty());
        let mut fate = Fate::Inert;
        for statement in body.statements.iter().filter(|it| it.kind != Kind::Setting(Some(Word::Arguments))) {
            if statement.calls.iter().any(|call| call.role != Role::Step && is_all_of(&call.name)) {
                fate = Fate::Runs;
            }
            for passed in loose_cells(statement).flat_map(values_of).filter(is_it) {
                fate = fate.max(self.fate(&horizon, body, statement, passed, level + 1));
            }
        }
        // Which of a list's values is the name is not known.
        let is_one_of_many = matches!(argument.kind, ArgumentKind::Rest | ArgumentKind::Options);
        if is_one_of_many { fate.min(Fate::Suspect) } else { fate }
    }
}

pub fn is_about_keywords(name: &str) -> bool {
    let name = name.to_lowercase();
    name.contains("keyword") || name.split([' ', '_']).any(|word| word == "kw") || name.starts_with("run key")
}
