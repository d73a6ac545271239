//! The crate at its boundary. `‸` marks the caret.
#![allow(clippy::unwrap_used)]

mod classes;
mod declarations;
mod functions;
mod ids;
mod members;
mod navigation;
mod php;
mod roots;
mod support;
