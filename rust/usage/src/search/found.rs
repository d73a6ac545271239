//! What a search gives.

/// Why a row is only possible.
pub const UNKNOWN_OWNER: &str = "possible: its owner is not known";
pub const OTHER_OWNER: &str = "possible: through another object or type";
pub const UNDECLARED: &str = "possible: not imported";
pub const UNFOLLOWED: &str = "possible: by its name";

#[derive(Clone, Debug)]
pub struct Usage {
    pub file: usize,
    pub at: usize,
    pub spelling: Box<str>,
    pub doubt: Option<&'static str>,
}

#[derive(Debug, Default)]
pub struct Found {
    pub usages: Vec<Usage>,
    /// The files that import the name by a path which leads nowhere, each with that path.
    pub unresolved: Vec<(usize, Box<str>)>,
    /// Those that have the name undeclared, and no way to its file.
    pub strangers: Vec<usize>,
    /// Those that export it, under any name.
    pub exporters: Vec<usize>,
}
