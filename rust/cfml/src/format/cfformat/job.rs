//! What all parts of one layout share.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use super::style::Style;
use crate::format::ignored::Ignored;
use crate::format::roles::{self, Piece, Role};
use crate::syntax::Token;

/// Each level is a call, and may be laid out at as many indentations.
const MOST_NESTING: usize = 64;

pub struct Job<'j> {
    pub source: &'j str,
    pub style: &'j Style,
    pub ignored: Ignored,
    /// A built-in function's own spelling.
    pub casing: &'j dyn Fn(&str) -> Option<String>,
    pub depth: Cell<usize>,
    /// The first place that was left as it is, and why.
    pub fault: Cell<Option<(usize, &'static str)>>,
}

/// By pieces and level.
type Layouts = HashMap<(Range<usize>, usize), Rc<str>>;

/// A script or an expression.
pub struct Code<'j> {
    pub job: &'j Job<'j>,
    pub style: &'j Style,
    pub pieces: Vec<Piece<'j>>,
    /// Trying two layouts at each depth would otherwise double the work each time.
    pub known: RefCell<Layouts>,
}

/// What a construct wants between itself and the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum After {
    /// What the source has.
    Written,
    /// The same line, with or without a space.
    Joined {
        is_padded: bool,
    },
    /// The same, but a line break stays.
    Operator {
        is_padded: bool,
    },
    /// A new line, unless a comment follows.
    Statement,
    /// A new line, unless a semicolon follows.
    Block,
    Line,
    BlockComment,
}

/// The piece after a construct, and what it wants there.
pub type Step = (usize, After);

impl<'j> Job<'j> {
    pub fn leave(&self, at: usize, why: &'static str) {
        self.fault.set(self.fault.get().or(Some((at, why))));
    }

    /// `None` where that is too deep.
    pub fn nested<T>(&self, at: usize, work: impl FnOnce() -> T) -> Option<T> {
        if self.depth.get() >= MOST_NESTING {
            self.leave(at, "is nested over 64 levels deep");
            return None;
        }
        self.depth.set(self.depth.get() + 1);
        let result = work();
        self.depth.set(self.depth.get() - 1);
        Some(result)
    }

    /// `None` if they do not parse.
    pub fn code(&'j self, tokens: &[Token<'j>]) -> Option<Code<'j>> {
        let mut pieces = roles::of(tokens, self.source).map_err(|(at, why)| self.leave(at, why)).ok()?;
        pieces.iter_mut().for_each(|it| it.is_frozen = self.ignored.holds(it.token.at));
        Some(Code { job: self, style: self.style, pieces, known: RefCell::default() })
    }
}

impl<'j> Code<'j> {
    pub fn role(&self, at: usize) -> Option<Role> {
        self.pieces.get(at).map(|it| it.role)
    }

    pub fn is(&self, at: usize, text: &str) -> bool {
        self.pieces.get(at).is_some_and(|it| it.token.is(text))
    }

    pub fn is_word(&self, at: usize) -> bool {
        self.pieces.get(at).is_some_and(|it| it.token.is_word())
    }

    pub fn is_line_comment(&self, at: usize) -> bool {
        self.pieces.get(at).is_some_and(|it| it.token.is_line_comment())
    }

    pub fn starts_line(&self, at: usize) -> bool {
        self.pieces[at].blanks.contains('\n')
    }

    /// The next piece, past the group that this one opens.
    pub fn after(&self, at: usize) -> usize {
        self.pieces[at].partner.max(at) + 1
    }

    /// The pieces of a range that are in no group within it.
    pub fn top(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let first = Some(range.start).filter(|&it| it < range.end);
        std::iter::successors(first, move |&it| Some(self.after(it)).filter(|&it| it < range.end))
    }

    /// The first piece from here on that is no comment.
    pub fn code_from(&self, at: usize) -> usize {
        at + self.pieces[at.min(self.pieces.len())..].iter().take_while(|it| it.role == Role::Comment).count()
    }

    pub fn written(&self, range: Range<usize>) -> &'j str {
        if range.is_empty() {
            return "";
        }
        &self.job.source[self.pieces[range.start].token.at..self.pieces[range.end - 1].token.end()]
    }
}
