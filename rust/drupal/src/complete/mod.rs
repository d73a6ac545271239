//! What may be typed at the caret.

mod caret;
mod declarations;
mod members;
mod names;
mod rows;
mod strings;

use ferrite_language::Completions;
use ferrite_workspace::Cancelled;

pub use self::caret::Caret;
use self::caret::Slot;
use self::rows::Rows;
use crate::infer::Inference;
use crate::php::Parameters;

pub fn at(inference: &Inference, caret: &Caret, parameters: Parameters) -> Result<Completions, Cancelled> {
    let mut rows = Rows::new(inference, caret, parameters);
    match caret.slot {
        Slot::Member => members::add(&mut rows),
        Slot::String => strings::add(&mut rows)?,
        Slot::Function => declarations::add_functions(&mut rows)?,
        Slot::Method | Slot::ClassBody => declarations::add_methods(&mut rows)?,
        Slot::Import => names::add_imports(&mut rows)?,
        Slot::Class(wanted) => names::add_classes(&mut rows, wanted)?,
        Slot::Expression => names::add_values(&mut rows)?,
    }
    Ok(rows.finish())
}
