/// A replacement in a buffer. `begin` is inclusive and `end` exclusive, both in points of the text before any edit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// The first point replaced.
    pub begin: usize,
    /// The point after the last one replaced.
    pub end: usize,
    /// What goes there.
    pub text: String,
}

impl Edit {
    /// The narrowest single edit that turns `old` into `new`, so that marks and folds around it stay put.
    /// `None` when they are equal.
    pub fn between(old: &str, new: &str) -> Option<Self> {
        if old == new {
            return None;
        }
        let head = shared_bytes(old.chars(), new.chars());
        let tail = shared_bytes(old[head..].chars().rev(), new[head..].chars().rev());
        let mut points = crate::Points::new(old);
        Some(Self {
            begin: points.at(head),
            end: points.at(old.len() - tail),
            text: new[head..new.len() - tail].to_owned(),
        })
    }
}

fn shared_bytes(left: impl Iterator<Item = char>, right: impl Iterator<Item = char>) -> usize {
    left.zip(right).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}
