//! What the caret is on.

use std::ops::Range;

use ferrite_language::Error;

use super::horizon::Horizon;
use super::session::Session;
use crate::sight::{Match, Site};
use crate::syntax::calls::{Call, Role as CallRole};
use crate::syntax::document::{Block, Statement};
use crate::syntax::occurrences::{Occurrence, Role, occurrences};
use crate::syntax::rows::{self, Cell};
use crate::syntax::variables::is_whole;

impl<'a> Session<'a> {
    pub(super) fn line(&self) -> Range<usize> {
        let end = self.text[self.offset..].find('\n').map_or(self.text.len(), |at| self.offset + at);
        self.text[..self.offset].rfind('\n').map_or(0, |at| at + 1)..end
    }

    pub(super) fn cell(&self) -> Option<Cell<'a>> {
        let mut cells = Vec::new();
        rows::split(&self.text[self.line()], self.line().start, &mut cells);
        cells.into_iter().find(|cell| cell.touches(self.offset) && !cell.text.is_empty())
    }

    pub(crate) fn block(&self) -> Option<&Block<'a>> {
        self.document.block_at(self.offset)
    }

    pub(super) fn site(&self) -> Site {
        Site { file: self.current, before: self.block().map_or(0, |block| block.span.start)..self.offset }
    }

    /// The innermost.
    pub(super) fn variable_at_caret(&self) -> Option<Occurrence<'a>> {
        let (block, cell) = (self.block()?, self.cell()?);
        let is_at_caret = |occurrence: &Occurrence| {
            let whole = occurrence.whole;
            whole.range().contains(&self.offset)
                || (whole.end() == self.offset && is_whole(cell.text, char::from(whole.text.as_bytes()[0])))
        };
        let all = occurrences(block).into_iter().filter(|it| it.role != Role::Environment).filter(is_at_caret);
        all.min_by_key(|occurrence| occurrence.whole.text.len())
    }

    /// At least one: the definition under the caret, or what the call there may mean.
    pub(super) fn keywords_at_caret<'h>(&self, horizon: &'h Horizon) -> Result<Vec<Match<'h>>, Error> {
        let cell = self.cell().ok_or_else(|| Error::nothing("there is no keyword here"))?;
        let defined = horizon.owner.data.keywords.iter().position(|keyword| keyword.at as usize == cell.at);
        if let (Some(place), Some(member)) = (defined, horizon.own.members.iter().find(|member| member.is_root)) {
            return Ok(vec![Match { member, place, lead: 0 }]);
        }
        // A name may be only a part of its cell: `run_on_failure=Name`.
        let mut calls = self.block().into_iter().flat_map(Block::calls);
        let name = calls.find(|call| call.name.end() == cell.end()).map_or(cell.text, |call| call.name.text);
        let found = horizon.resolve(name, &self.site()).all;
        if found.is_empty() { Err(horizon.no_keyword(name)) } else { Ok(found) }
    }

    /// The statement that the caret is in, or that a cell typed there would join.
    pub(super) fn statement_around(&self) -> Option<&Statement<'a>> {
        let statement = self.block()?.statements.iter().rfind(|statement| statement.span().start <= self.offset)?;
        let last = statement.cells().rfind(|cell| cell.at <= self.offset)?;
        let gap = &self.text[last.end().min(self.offset)..self.offset];
        let continues = |line: &str| line.trim_start_matches([' ', '\t', '|']).starts_with("...");
        gap.rsplit_once('\n').is_none_or(|(_, line)| continues(line)).then_some(statement)
    }

    /// The innermost call whose arguments hold the caret, given where the caret's cell starts.
    pub(super) fn call_around(&self, cell_start: usize) -> Option<&Call<'a>> {
        let takes_it = |call: &&Call| match call.role {
            CallRole::Row => true,
            CallRole::Template | CallRole::Mention => false,
            CallRole::Step | CallRole::Indirect => call.name.end() < cell_start,
        };
        self.statement_around()?.calls.iter().rfind(takes_it)
    }
}
