//! Indent, Format and Unindent: the same tokens, with different blanks between them.

use super::parser::{Bracket, Event, Role};
use super::strings;
use crate::output::Output;
use crate::{Action, Error, Fault, MAX_DEPTH, Options};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Blank {
    None,
    Space,
    Line,
}

struct Layout<'a> {
    text: &'a str,
    action: Action,
    expand_arrays: bool,
    drops_comments: bool,
    /// Members, and commas between values, are expected at the top level.
    is_selection: bool,
    /// For each open bracket, whether its items get lines.
    open: Vec<bool>,
    level: usize,
    /// The last token that is not a comment, and where it ends in the output.
    last: Option<Role>,
    last_end: usize,
    comment_since: bool,
    must_end_line: bool,
    /// The blanks before tokens that were dropped.
    dropped: Blank,
}

pub fn write(
    text: &str,
    events: impl Iterator<Item = Event>,
    action: Action,
    options: &Options,
    out: &mut Output,
) -> Result<(), Error> {
    let mut layout = Layout {
        text,
        action,
        expand_arrays: options.expand_arrays,
        drops_comments: action == Action::Unindent || (action == Action::Format && options.drop_comments),
        is_selection: options.margin.is_some(),
        open: Vec::new(),
        level: 0,
        last: None,
        last_end: 0,
        comment_since: false,
        must_end_line: false,
        dropped: Blank::None,
    };
    for event in events {
        layout.write(&event, out)?;
    }
    Ok(())
}

impl Layout<'_> {
    #[inline(always)]
    fn write(&mut self, event: &Event, out: &mut Output) -> Result<(), Error> {
        let repairs = self.action == Action::Format;
        if (event.role == Role::Comment && self.drops_comments && event.problem.is_none())
            || (event.role == Role::TrailingComma && repairs)
        {
            let own = if event.role == Role::Comment { Blank::Space } else { Blank::None };
            self.dropped = self.dropped.max(self.as_written(event)).max(own);
            out.token(event.gap, &event.span, "");
            return Ok(());
        }
        // After a comment that may be data, the comma would land inside it.
        let is_after_doubt = self.last == Some(Role::Comment);
        let is_repaired = repairs && event.lacks_comma && !is_after_doubt && !self.must_end_line_for_string();
        if is_repaired {
            out.insert(self.last_end, ',');
            self.last = Some(Role::Comma);
        }
        let mut had_lines = false;
        if let Role::Close(_) = event.role {
            had_lines = self.open.pop().unwrap_or_default();
            self.level -= usize::from(had_lines);
        }
        // What the text lacks is not added.
        if event.span.is_empty() && event.role != Role::Comma {
            event.problem.into_iter().for_each(|fault| out.report(fault));
            return Ok(());
        }
        match self.blank_before(event, had_lines) {
            Blank::None => {}
            Blank::Space => out.text.push(' '),
            Blank::Line => out.new_line(if self.action == Action::Unindent { 0 } else { self.level })?,
        }
        let token = if event.role == Role::Comma { "," } else { &self.text[event.span.clone()] };
        if repairs {
            self.write_repaired(event, token, is_repaired, out);
        } else {
            if let Some(fault) = event.problem {
                let hidden = event.lacks_comma.then_some(Fault::MissingComma);
                Some(fault).filter(|fault| !fault.is_dialect()).or(hidden).into_iter().for_each(|it| out.report(it));
            }
            out.token(event.gap, &event.span, token);
        }
        if let Role::Open(bracket) = event.role {
            let has_lines = bracket == Bracket::Object || self.expand_arrays;
            self.open.push(has_lines);
            self.level += usize::from(has_lines);
            if self.open.len() > MAX_DEPTH {
                return Err(Error::TooDeep);
            }
        }
        // One that may be data counts as a token, so that nothing is put between it and the word before.
        self.comment_since = event.role == Role::Comment && event.problem.is_none();
        self.must_end_line = event.ends_line;
        self.dropped = Blank::None;
        if !self.comment_since {
            (self.last, self.last_end) = (Some(event.role), out.text.len());
        }
        Ok(())
    }

    /// Writes a token as JSON does, or says why it cannot.
    #[inline(always)]
    fn write_repaired(&self, event: &Event, token: &str, has_new_comma: bool, out: &mut Output) {
        match event.problem {
            None | Some(Fault::LineBreakInString | Fault::Wrapper) => {}
            Some(Fault::MissingComma) if has_new_comma => {}
            Some(Fault::BareString) => out.note(Fault::QuotesAdded, 0),
            Some(Fault::QuoteInString) => out.note(Fault::QuoteEscaped, 0),
            Some(Fault::ForeignEscape) => out.note(Fault::EscapeRewritten, 0),
            Some(fault) => out.report(fault),
        }
        if self.open.is_empty() {
            let follows_value = matches!(self.last, Some(Role::Value | Role::Close(_)));
            match event.role {
                Role::Key if !self.is_selection => out.note(Fault::LooseMembers, 0),
                Role::Comma if !self.is_selection => out.note(Fault::LooseComma, 0),
                Role::Value | Role::Open(_) if follows_value => out.note(Fault::SecondValue, 0),
                _ => {}
            }
        }
        let spelled = match event.role {
            Role::Key | Role::Value => strings::as_json(token, event.form, event.role).unwrap_or_else(|fault| {
                out.report(fault);
                token.into()
            }),
            Role::Comment => {
                out.note(Fault::Comment, 0);
                let is_hash = event.problem.is_none() && token.starts_with('#');
                if is_hash { format!("//{}", &token[1..]).into() } else { token.into() }
            }
            _ => token.into(),
        };
        out.token(event.gap, &event.span, &spelled);
    }

    /// A comma put after an unclosed string would be inside it.
    fn must_end_line_for_string(&self) -> bool {
        self.must_end_line && !self.comment_since
    }

    #[inline(always)]
    fn blank_before(&self, event: &Event, closes_lines: bool) -> Blank {
        if self.must_end_line {
            return Blank::Line;
        }
        let Some(last) = self.last else {
            return if self.comment_since { self.after_comment(event) } else { Blank::None };
        };
        let is_top = self.open.is_empty();
        let is_compact = self.action == Action::Unindent;
        let (space, line) = if is_compact { (Blank::None, Blank::None) } else { (Blank::Space, Blank::Line) };
        let between_items = if is_top || self.open.last() == Some(&true) { line } else { space };
        let wanted = match (last, event.role) {
            (_, Role::Comment) if event.problem.is_some() => self.as_written(event),
            (_, Role::Comment) => self.as_written(event).max(Blank::Space),
            (Role::Open(_), Role::Close(_)) if !self.comment_since => Blank::None,
            (_, Role::Close(_)) if closes_lines => line,
            (_, Role::Close(_) | Role::Comma | Role::TrailingComma | Role::Colon) => Blank::None,
            (Role::Colon, _) => space,
            (Role::Open(_), _) if between_items == Blank::Space => Blank::None,
            (Role::Open(_) | Role::Comma | Role::TrailingComma, _) => between_items,
            // From here on nothing separates the two tokens but blanks, so some must stay.
            (Role::Key, Role::Stray) if self.dropped > Blank::None => Blank::Line,
            (_, Role::Stray) => self.as_written(event),
            (_, Role::Open(_)) if event.problem.is_some() && !event.lacks_comma => self.as_written(event),
            (Role::Key, _) => Blank::Line,
            _ if is_top => Blank::Line,
            _ => between_items.max(Blank::Space).max(self.as_written(event)),
        };
        if self.comment_since && event.role != Role::Comment { wanted.max(self.as_written(event)) } else { wanted }
    }

    #[inline(always)]
    fn after_comment(&self, event: &Event) -> Blank {
        if event.role == Role::Comment { self.as_written(event).max(Blank::Space) } else { Blank::Line }
    }

    #[inline(always)]
    fn as_written(&self, event: &Event) -> Blank {
        let own = match event.gap == event.span.start {
            true => Blank::None,
            false if event.starts_line(self.text) => Blank::Line,
            false => Blank::Space,
        };
        own.max(self.dropped)
    }
}
