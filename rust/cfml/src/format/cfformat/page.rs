//! Text that is being written.

use super::style::{Spacing, Style};

/// It knows its column, and the level that its new lines are indented to.
pub struct Page<'s> {
    pub text: String,
    pub column: usize,
    pub level: usize,
    style: &'s Style,
}

impl<'s> Page<'s> {
    /// As if at the start of a line of that level.
    pub fn new(style: &'s Style, level: usize) -> Self {
        Self { text: String::new(), column: level * style.indent_size, level, style }
    }

    /// An empty one that goes on from here, for a layout that may not fit.
    pub fn trial(&self) -> Self {
        Self { text: String::new(), ..*self }
    }

    pub fn push(&mut self, text: &str) {
        let last = match memchr::memrchr(b'\n', text.as_bytes()) {
            Some(at) => {
                self.column = 0;
                &text[at + 1..]
            }
            None => text,
        };
        self.column += last.chars().map(|it| if it == '\t' { self.style.indent_size } else { 1 }).sum::<usize>();
        self.text.push_str(text);
    }

    pub fn pad(&mut self, is_padded: bool) {
        if is_padded {
            self.push(" ");
        }
    }

    pub fn lines(&mut self, count: usize, level: usize) {
        self.text.extend(std::iter::repeat_n('\n', count));
        self.column = 0;
        self.indent(level);
    }

    pub fn indent(&mut self, level: usize) {
        let (blank, count) = if self.style.uses_tabs { ('\t', level) } else { (' ', level * self.style.indent_size) };
        self.text.extend(std::iter::repeat_n(blank, count));
        self.column += level * self.style.indent_size;
    }

    pub fn line(&mut self) {
        self.lines(1, self.level);
    }

    /// One level in.
    pub fn inner_line(&mut self) {
        self.lines(1, self.level + 1);
    }

    /// Each after a space if they stay on this line, and else on a line of its own.
    pub fn push_attributes(&mut self, texts: &[impl AsRef<str>], stays: bool) {
        for text in texts {
            if stays {
                self.push(" ")
            } else {
                self.inner_line()
            }
            self.push(text.as_ref());
        }
    }

    pub fn space(&mut self, spacing: Spacing) {
        match spacing {
            Spacing::Spaced => self.push(" "),
            Spacing::Compact => {}
            Spacing::Newline => self.line(),
        }
    }

    pub fn has_room(&self, width: usize) -> bool {
        self.column + width <= self.style.max_columns
    }

    /// On this line.
    pub fn fits(&self, text: &str) -> bool {
        !text.contains('\n') && self.has_room(text.chars().count())
    }
}
