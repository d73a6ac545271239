//! Reads CFML, finished or not.

mod attributes;
mod function;
mod java;
mod lexer;
pub mod links;
mod outline;
mod script;
pub mod strings;
mod token;
mod tokens;

pub use attributes::Attributes;
pub use function::{Function, Parameter};
pub use outline::{Outline, Property, capitalized};
pub use token::{Kind, Token};
pub use tokens::Tokens;
