//! Which call, and which of its arguments, the caret is in.

use ferrite_language::{Error, Parameter, Signature};

use crate::namespace::Namespace;
use crate::rows::Cell;
use crate::steps::{self, Block, Call};
use crate::{Keyword, Session};

impl Session<'_> {
    pub(crate) fn current_signature(&self) -> Result<Signature, Error> {
        let blocks = steps::blocks(self.text);
        // One space after a name still belongs to the name.
        let before = &self.text[..self.offset];
        let cell_start = self.offset - usize::from(before.ends_with(' '));
        let call = self.block_in(&blocks).and_then(|block| self.call_around(block, cell_start));
        let call = call.ok_or_else(|| Error::nothing("the caret is in no keyword's arguments"))?;
        let namespace = Namespace::of(self, &[self.current])?;
        let found = namespace.resolve(call.name.text).first().copied();
        let keyword = found.ok_or_else(|| self.no_keyword(&namespace, call.name.text))?.keyword;

        let given = call.arguments.as_deref().unwrap_or_default();
        let holds_caret = |cell: &Cell| cell.end() >= self.offset || &self.text[cell.end()..self.offset] == " ";
        let place = given.iter().position(holds_caret).unwrap_or(given.len());
        Ok(Signature {
            name: keyword.name.to_string(),
            parameters: keyword.arguments.iter().map(|argument| Parameter::labelled(&**argument)).collect(),
            current: parameter_for(keyword, place, given.get(place).map_or("", |cell| cell.text)),
        })
    }

    /// The innermost call whose name ends before an offset, if the caret is still in its statement.
    pub(crate) fn call_around<'b, 't>(&self, block: &'b Block<'t>, offset: usize) -> Option<&'b Call<'t>> {
        let call = block.calls.iter().filter(|call| call.name.end() < offset).max_by_key(|call| call.name.at)?;
        let last = call.arguments.as_ref()?.iter().rfind(|cell| cell.at < self.offset).unwrap_or(&call.name);
        let gap = &self.text[last.end().min(self.offset)..self.offset];
        gap.rsplit_once('\n').is_none_or(|(_, line)| line.trim_start().starts_with("...")).then_some(call)
    }
}

/// The one that an argument names, or else the one in its place.
fn parameter_for(keyword: &Keyword, place: usize, argument: &str) -> Option<usize> {
    let all = &keyword.arguments;
    let named = argument.split_once('=').and_then(|(name, _)| {
        let own = all.iter().position(|parameter| parameter.split('=').next() == Some(name));
        own.or_else(|| all.iter().position(|parameter| parameter.starts_with("**")))
    });
    let positional = all.iter().take_while(|parameter| !parameter.starts_with('*')).count();
    let takes_more = all.get(positional).is_some_and(|rest| rest.len() > 1 && !rest.starts_with("**"));
    named.or((place < positional || takes_more).then(|| place.min(positional)))
}
