//! Which call, and which of its arguments, the caret is in.

use ferrite_language::{Error, Parameter, Signature};

use super::horizon::Horizon;
use super::session::Session;
use crate::data::{Argument, Keyword};
use crate::syntax::calls::Call;
use crate::syntax::rows::Cell;

impl Session<'_> {
    pub(super) fn current_signature(&self) -> Result<Signature, Error> {
        // One space after a name still belongs to the name.
        let cell_start = self.offset - usize::from(self.text[..self.offset].ends_with(' '));
        let call =
            self.call_around(cell_start).ok_or_else(|| Error::nothing("the caret is in no keyword's arguments"))?;
        let horizon = Horizon::of(self, self.current)?;
        let found = horizon.resolve(call.name.text, &self.site()).all.first().copied();
        let keyword = found.ok_or_else(|| horizon.no_keyword(call.name.text))?.keyword();
        Ok(Signature {
            name: keyword.name.to_string(),
            parameters: keyword.arguments.iter().map(parameter).collect(),
            current: self.argument_at_caret(call, keyword),
        })
    }

    /// Its place among the keyword's.
    pub(super) fn argument_at_caret(&self, call: &Call, keyword: &Keyword) -> Option<usize> {
        let holds_caret = |cell: &Cell| match self.text.get(cell.end()..self.offset) {
            None | Some("" | " ") => true,
            // A bare `...` counts as an empty cell.
            Some(gap) => cell.text.is_empty() && !gap.contains('\n'),
        };
        let place = call.arguments.iter().position(holds_caret).unwrap_or(call.arguments.len());
        let given: Vec<_> = call.arguments.iter().map(|cell| cell.text).chain([""]).collect();
        keyword.bind(&given, !call.special().is_some_and(|special| special.takes_no_names()))[place].place
    }
}

pub fn parameter(argument: &Argument) -> Parameter {
    let details = argument.details.as_deref();
    Parameter {
        label: argument.to_string(),
        facts: details.map(|it| it.types.join(" | ")).unwrap_or_default(),
        text: details.map(|it| it.documentation.replace('\n', " ")).unwrap_or_default(),
    }
}
