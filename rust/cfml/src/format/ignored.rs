//! What lies between `cfformat-ignore-start` and `cfformat-ignore-end`, in comments of any kind.

use std::ops::Range;

use crate::syntax::Tokens;

/// From each first marker's end to the second's, or to the end of the text.
pub struct Ignored(Vec<Range<usize>>);

impl Ignored {
    pub fn of(tokens: &Tokens) -> Self {
        let (mut all, mut start) = (Vec::new(), None);
        for comment in tokens.comments.iter().filter(|it| it.text.contains("cfformat-ignore-")) {
            if comment.text.contains("cfformat-ignore-end") {
                all.extend(start.take().map(|start| start..comment.end()));
            } else if comment.text.contains("cfformat-ignore-start") {
                start = start.or(Some(comment.end()));
            }
        }
        all.extend(start.map(|start| start..tokens.source.len()));
        Self(all)
    }

    pub fn holds(&self, offset: usize) -> bool {
        self.around(offset).is_some()
    }

    pub fn around(&self, offset: usize) -> Option<&Range<usize>> {
        self.0.get(self.0.partition_point(|it| it.end <= offset)).filter(|it| it.start <= offset)
    }
}
