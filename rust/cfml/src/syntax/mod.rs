//! Reads CFML, finished or not.

mod attributes;
mod lexer;
mod outline;
mod script;
pub mod strings;
mod tokens;

pub use attributes::Attributes;
pub use outline::{Function, Outline, Parameter, Property, capitalized};
pub use tokens::{Kind, Token, Tokens};
