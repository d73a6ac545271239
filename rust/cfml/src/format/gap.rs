/// What stands between two pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// As in the source, but indented anew.
    Kept,
    None,
    Space,
    Lines(usize),
}
