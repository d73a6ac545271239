use std::ops::Range;

/// A problem, by the bytes to underline.
pub struct Finding {
    pub span: Range<usize>,
    pub message: String,
}

impl Finding {
    pub fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }
}
