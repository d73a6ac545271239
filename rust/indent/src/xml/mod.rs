//! XML and HTML. One pass learns which elements hold text, and a second lays out the others.

mod lexer;
mod shape;

use lexer::{Kind, Lexer, Token};
use shape::Shape;

use crate::output::Output;
use crate::{Error, MAX_DEPTH};

pub fn lay_out(text: &str, start: usize, is_compact: bool, out: &mut Output) -> Result<(), Error> {
    let (shapes, problem) = shape::survey(text, start);
    let mut writer = Writer { text, is_compact, out, problem, written_to: start, has_begun: false };
    let mut tokens = Lexer::new(text, start).zip(shapes).peekable();
    let mut level = 0;
    while let Some((token, shape)) = tokens.next() {
        match shape {
            Shape::Blank => {}
            Shape::Ends(closed) => {
                level -= usize::from(closed);
                writer.on_own_line(&token, level)?;
            }
            Shape::Single => writer.on_own_line(&token, level)?,
            Shape::Opens => {
                writer.on_own_line(&token, level)?;
                level += 1;
                if level > MAX_DEPTH {
                    return Err(Error::TooDeep);
                }
            }
            Shape::Kept | Shape::Hugs => {
                let is_last = !matches!(tokens.peek(), Some((_, Shape::Kept | Shape::Hugs)));
                writer.in_line(&token, shape == Shape::Kept, is_last);
            }
        }
    }
    // A comment at the end of a cut-off text may have left blanks behind.
    writer.out.text.truncate(writer.out.text.trim_ascii_end().len());
    if let Some((_, what)) = writer.problem {
        writer.out.report(what);
    }
    Ok(())
}

struct Writer<'a, 'o> {
    text: &'a str,
    is_compact: bool,
    out: &'a mut Output<'o>,
    problem: Option<(usize, &'static str)>,
    /// The end of the last token written, in the input.
    written_to: usize,
    has_begun: bool,
}

impl Writer<'_, '_> {
    #[inline]
    fn on_own_line(&mut self, token: &Token, level: usize) -> Result<(), Error> {
        let source = &self.text[token.span.clone()];
        if self.is_compact && token.kind == Kind::Comment {
            return Ok(());
        }
        if std::mem::replace(&mut self.has_begun, true) && !self.is_compact {
            self.out.new_line(level)?;
        }
        match token.kind {
            Kind::Text if !self.is_compact => self.write(token, source.trim_ascii()),
            _ if token.is_untidy => self.write(token, &lexer::tidied(source)),
            _ => self.write(token, source),
        }
        Ok(())
    }

    #[inline]
    fn in_line(&mut self, token: &Token, is_exact: bool, is_last: bool) {
        let source = &self.text[token.span.clone()];
        match token.kind {
            Kind::Comment if self.is_compact => {}
            // The blanks at the end of an element that is never closed are the layout of what follows.
            Kind::Text if is_last && !self.is_compact => self.write(token, source.trim_ascii_end()),
            Kind::Text if !is_exact && self.is_compact => {}
            _ if !is_exact && token.is_untidy => self.write(token, &lexer::tidied(source)),
            _ => self.write(token, source),
        }
    }

    #[inline]
    fn write(&mut self, token: &Token, text: &str) {
        if let Some((_, what)) = self.problem.take_if(|(offset, _)| *offset <= token.span.start) {
            self.out.report(what);
        }
        self.out.token(self.written_to, &token.span, text);
        self.written_to = token.span.end;
    }
}
