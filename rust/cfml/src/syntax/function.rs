use std::ops::Range;

use serde::{Deserialize, Serialize};

/// A method, a built-in function or a tag.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[allow(missing_docs)]
pub struct Function {
    pub name: String,
    pub returns: String,
    pub hint: String,
    pub parameters: Vec<Parameter>,
    #[serde(skip)]
    pub is_private: bool,
    /// An accessor, whose place is its property's.
    #[serde(skip)]
    pub is_implicit: bool,
    /// Of its name.
    #[serde(skip)]
    pub at: usize,
    #[serde(skip)]
    pub span: Range<usize>,
}

/// An argument or an attribute.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[allow(missing_docs)]
pub struct Parameter {
    pub name: String,
    pub kind: String,
    pub is_required: bool,
    pub default: String,
    pub hint: String,
    pub values: Vec<String>,
}
