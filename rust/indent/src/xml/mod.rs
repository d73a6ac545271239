//! XML and HTML. One pass learns which blanks are content, and a second lays out the rest.

mod lexer;
mod pieces;
mod shape;
mod tree;
mod vocabulary;

use lexer::{Kind, Lexer, Token};
pub use pieces::pieces;
use shape::{Gap, Shape};
pub use tree::read;

use crate::output::Output;
use crate::{Error, MAX_DEPTH, Options, Problem};

pub fn lay_out(text: &str, start: usize, is_compact: bool, options: &Options, out: &mut Output) -> Result<(), Error> {
    let plan = shape::plan(text, start, options.is_html);
    let mut writer = Writer {
        text,
        is_compact,
        keeps_attribute_lines: !is_compact && !options.join_attributes,
        out,
        problem: plan.problem,
        note: plan.note,
        level: 0,
        written_to: start,
        has_begun: false,
    };
    let mut shapes = plan.shapes.iter().copied().peekable();
    for token in Lexer::new(text, start, plan.dialect) {
        let Some(shape) = shapes.next() else { break };
        match shape {
            Shape::Separator(_) if is_compact => writer.out.text.push(' '),
            Shape::Blank(gap) | Shape::Separator(gap) => {
                if gap == Gap::EmptyLine && !is_compact && !options.drop_blank_lines {
                    writer.out.text.push('\n');
                }
            }
            Shape::Ends(closed) => {
                writer.level -= usize::from(closed);
                writer.on_own_line(&token)?;
            }
            Shape::Single => writer.on_own_line(&token)?,
            Shape::Opens => {
                writer.on_own_line(&token)?;
                writer.level += 1;
                if writer.level > MAX_DEPTH {
                    return Err(Error::TooDeep);
                }
            }
            Shape::Kept => writer.in_line(&token, !matches!(shapes.peek(), Some(Shape::Kept | Shape::Hugs))),
            Shape::Hugs => writer.tidily(&token)?,
        }
    }
    // A comment at the end of a cut-off text may have left blanks behind.
    writer.out.text.truncate(writer.out.text.trim_ascii_end().len());
    if let Some(problem) = writer.problem {
        writer.out.report(problem.kind);
    }
    Ok(())
}

struct Writer<'a, 'o> {
    text: &'a str,
    is_compact: bool,
    keeps_attribute_lines: bool,
    out: &'a mut Output<'o>,
    /// These two wait for their tokens.
    problem: Option<Problem>,
    note: Option<Problem>,
    level: usize,
    /// The end of the last token written, in the input.
    written_to: usize,
    has_begun: bool,
}

impl Writer<'_, '_> {
    #[inline]
    fn on_own_line(&mut self, token: &Token) -> Result<(), Error> {
        if self.is_compact && token.kind == Kind::Comment {
            return Ok(());
        }
        if std::mem::replace(&mut self.has_begun, true) && !self.is_compact {
            self.out.new_line(self.level)?;
        }
        if token.kind == Kind::Text && !self.is_compact {
            self.write(token, self.text[token.span.clone()].trim_ascii());
            return Ok(());
        }
        self.tidily(token)
    }

    #[inline]
    fn in_line(&mut self, token: &Token, is_last: bool) {
        let source = &self.text[token.span.clone()];
        match token.kind {
            Kind::Comment if self.is_compact && !self.parts_cdata_end(token) => {}
            // The blanks at the end of an element that is never closed are the layout of what follows.
            Kind::Text if is_last && !self.is_compact => self.write(token, source.trim_ascii_end()),
            _ => self.write(token, source),
        }
    }

    /// Text may not hold `]]>`, which dropping this comment could make.
    fn parts_cdata_end(&self, comment: &Token) -> bool {
        self.out.text.ends_with(']') && self.text[comment.span.end..].starts_with([']', '>'])
    }

    #[inline]
    fn tidily(&mut self, token: &Token) -> Result<(), Error> {
        if token.is_untidy {
            return self.tidy_tag(token);
        }
        self.write(token, &self.text[token.span.clone()]);
        Ok(())
    }

    /// Writes one space, or the line break that was there, between the parts of a tag.
    fn tidy_tag(&mut self, token: &Token) -> Result<(), Error> {
        let mut at = token.span.start;
        for part in lexer::parts(&self.text[token.span.clone()]) {
            let is_beside_equals = part.text.starts_with('=') || self.out.text.ends_with('=');
            if self.keeps_attribute_lines && part.blanks_before.contains('\n') && !is_beside_equals {
                self.out.new_line(self.level + usize::from(!matches!(part.text, ">" | "/>")))?;
            } else if !part.blanks_before.is_empty() {
                self.out.text.push(' ');
            }
            let start = at + part.blanks_before.len();
            at = start + part.text.len();
            self.write(&Token { span: start..at, ..token.clone() }, part.text);
        }
        Ok(())
    }

    #[inline]
    fn write(&mut self, token: &Token, text: &str) {
        if let Some(problem) = self.problem.take_if(|problem| problem.offset <= token.span.start) {
            self.out.report(problem.kind);
        }
        if let Some(note) = self.note.take_if(|note| note.offset < token.span.end) {
            self.out.note(note.kind, note.offset.saturating_sub(token.span.start));
        }
        self.out.token(self.written_to, &token.span, text);
        self.written_to = token.span.end;
    }
}
