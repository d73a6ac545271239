//! Outlines a text from its tokens and its indentation. Any text has an outline, and a bad line costs only itself.

mod calls;
mod comments;
mod definitions;
mod values;

use std::ops::Range;

use ferrite_lexer::{Dialect, Tokens};

/// Whatever a buffer is called, it holds CoffeeScript.
pub fn dialect(name: &str) -> Dialect {
    Some(Dialect::of(name)).filter(|it| it.is_coffee()).unwrap_or(Dialect::Coffee)
}

/// Numbers are tokens' indexes, unless they are called offsets.
pub struct Text<'a> {
    pub code: &'a str,
    pub tokens: Tokens<'a>,
    lines: Vec<Line>,
    /// For each token: its line, and the bracket that closes around it.
    places: Vec<(u32, u32)>,
}

struct Line {
    first: usize,
    indent: usize,
    /// The next line that is indented no further.
    next_outer: usize,
    /// The nearest earlier line that is indented less.
    parent: Option<usize>,
}

impl<'a> Text<'a> {
    pub fn new(code: &'a str) -> Self {
        let tokens = Tokens::new(code, Dialect::Coffee);
        let (mut lines, mut open_lines) = (Vec::<Line>::new(), Vec::<usize>::new());
        let (mut places, mut closers) = (Vec::with_capacity(tokens.all().len()), Vec::new());
        for (index, token) in tokens.all().iter().enumerate() {
            if token.starts_line {
                let indent = code[..token.start].bytes().rev().take_while(|&byte| byte != b'\n').count();
                // A closing bracket ends no block that its opener was in, wherever it stands.
                let opener = tokens.partner(index).and_then(|other| places.get(other));
                let indent = opener.map_or(indent, |&(line, _): &(u32, u32)| indent.max(lines[line as usize].indent));
                while let Some(ended) = open_lines.pop_if(|line| lines[*line].indent >= indent) {
                    lines[ended].next_outer = lines.len();
                }
                lines.push(Line { first: index, indent, next_outer: usize::MAX, parent: open_lines.last().copied() });
                open_lines.push(lines.len() - 1);
            }
            while closers.pop_if(|closer| *closer <= index).is_some() {}
            places.push((lines.len() as u32 - 1, closers.last().map_or(tokens.all().len(), |&it| it) as u32));
            closers.extend(tokens.partner(index).filter(|&other| other > index));
        }
        Self { code, tokens, lines, places }
    }

    fn line(&self, index: usize) -> usize {
        self.places.get(index).map_or(self.lines.len(), |place| place.0 as usize)
    }

    fn first_of(&self, line: usize) -> usize {
        self.lines.get(line).map_or(self.places.len(), |line| line.first)
    }

    fn indent(&self, index: usize) -> usize {
        self.lines.get(self.line(index)).map_or(0, |line| line.indent)
    }

    /// Where the lines end that follow `last` and are indented further than the line of `first`.
    fn block_end(&self, first: usize, last: usize) -> usize {
        let mut line = self.line(last) + 1;
        while let Some(inner) = self.lines.get(line).filter(|it| it.indent > self.indent(first)) {
            line = inner.next_outer;
        }
        self.first_of(line).min(self.places[first].1 as usize).max(last + 1)
    }

    /// Where the block ends in which a token stands.
    fn surrounding_end(&self, index: usize) -> usize {
        let parent = self.lines[self.line(index)].parent;
        parent.map_or(self.places.len(), |parent| self.first_of(self.lines[parent].next_outer))
    }

    /// The first token of each of the outermost lines in a range.
    fn statements(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let next = |&index: &usize| Some(self.first_of(self.lines.get(self.line(index))?.next_outer));
        std::iter::successors(Some(range.start), next).take_while(move |&index| index < range.end)
    }

    /// Past the last token, it is past the end of the text, so that a span that runs there holds a caret at the end.
    fn offset(&self, index: usize) -> u32 {
        self.tokens[index].start.min(self.code.len() + 1) as u32
    }

    /// Nothing lies between a token and the one before it.
    fn is_attached(&self, index: usize) -> bool {
        index > 0 && index < self.places.len() && self.tokens[index - 1].end() == self.tokens[index].start
    }

    /// The last token that starts before an offset.
    pub fn token_before(&self, offset: usize) -> usize {
        self.tokens.all().partition_point(|token| token.start < offset).wrapping_sub(1)
    }
}
