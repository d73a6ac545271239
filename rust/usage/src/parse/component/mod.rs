//! Turns a Vue or Svelte component into a script of the same length, in which each name keeps its offset.
//!
//! Scripts stay as they are. Each expression of the template, and each tag of a component, becomes a statement, and the
//! rest becomes blanks.

mod script;
mod svelte;
mod tag;
mod vue;

/// `None` for a file that is no component.
pub fn script_of(name: &str, text: &str) -> Option<String> {
    match name.rsplit_once('.')?.1 {
        "vue" => Some(vue::read(text)),
        "svelte" => Some(svelte::read(text)),
        _ => None,
    }
}
