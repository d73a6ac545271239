//! Gives each token its role. Every character that is not blank ends up in exactly one event.
//!
//! What takes an event by reference is always inlined, so that the event stays in registers.

use std::ops::Range;

use super::lexer;
use crate::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Object,
    Array,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Open(Bracket),
    /// Its span is empty where the text lacks it.
    Close(Bracket),
    Key,
    Colon,
    Comma,
    /// One with no item after it.
    TrailingComma,
    Value,
    Comment,
    /// What has no place in the grammar, such as the rest of an expression. It stays beside the token before it.
    Stray,
}

#[derive(Clone, Debug)]
pub struct Event {
    pub role: Role,
    pub span: Range<usize>,
    /// Where the blanks before it start.
    pub gap: usize,
    /// It starts an item, but no comma came before it.
    pub lacks_comma: bool,
    /// Whatever follows would become part of it unless a line ends first.
    pub ends_line: bool,
    pub problem: Option<Fault>,
}

impl Event {
    #[inline(always)]
    pub fn starts_line(&self, text: &str) -> bool {
        text.as_bytes()[self.gap..self.span.start].contains(&b'\n')
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Next {
    Item,
    Colon,
    /// The value of a key.
    Value,
    /// After a whole value.
    Comma,
    /// After something that may be the start of an expression.
    Anything,
}

#[derive(Clone)]
pub struct Parser<'a> {
    text: &'a str,
    at: usize,
    next: Next,
    open: Vec<Bracket>,
    open_objects: usize,
    /// Round brackets open in the present value, inside which a comma separates nothing.
    parentheses: usize,
    /// Where the present run of commas ends, and whether a closing bracket is there.
    commas: (usize, bool),
    /// A comment since the last token had a line of its own.
    is_below_comment: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, start: usize) -> Self {
        Self {
            text,
            at: start,
            next: Next::Item,
            open: Vec::new(),
            open_objects: 0,
            parentheses: 0,
            commas: (0, false),
            is_below_comment: false,
        }
    }

    #[inline(always)]
    fn close(&mut self, bracket: Bracket, event: &mut Event) {
        let count = if bracket == Bracket::Object { self.open_objects } else { self.open.len() - self.open_objects };
        let Some(innermost) = self.open.pop_if(|_| count > 0) else {
            event.problem = Some(Fault::StrayClosingBracket);
            return;
        };
        self.open_objects -= usize::from(innermost == Bracket::Object);
        event.role = Role::Close(innermost);
        if innermost != bracket {
            // The bracket is read again for the next one out.
            (event.span, event.problem) = (event.gap..event.gap, Some(Fault::MissingBracket));
        } else {
            event.problem = self.unfinished_member();
        }
        (self.next, self.parentheses) = (Next::Comma, 0);
    }

    #[inline(always)]
    fn comma(&mut self, event: &mut Event) {
        if self.parentheses > 0 {
            return;
        }
        let bytes = self.text.as_bytes();
        if event.span.start >= self.commas.0 {
            let mut at = event.span.start;
            while bytes.get(at) == Some(&b',') {
                at = lexer::skip_blanks_and_comments(bytes, at + 1);
            }
            let closer = self.open.last().map(|open| if *open == Bracket::Object { &b'}' } else { &b']' });
            self.commas = (at, closer.is_some() && bytes.get(at) == closer);
        }
        event.role = if self.commas.1 { Role::TrailingComma } else { Role::Comma };
        event.problem = self.unfinished_member().or((self.next == Next::Item).then_some(Fault::StrayComma));
        self.next = Next::Item;
    }

    #[inline(always)]
    fn starts_line(&self, event: &Event) -> bool {
        self.is_below_comment || event.starts_line(self.text)
    }

    fn unfinished_member(&self) -> Option<Fault> {
        match self.next {
            Next::Colon => Some(Fault::MissingColon),
            Next::Value => Some(Fault::MissingValue),
            _ => None,
        }
    }

    /// A string or a bare word.
    #[inline(always)]
    fn scalar(&mut self, event: &mut Event) {
        let (bytes, start) = (self.text.as_bytes(), event.span.start);
        let (is_string, innermost) = (matches!(bytes[start], b'"' | b'\'' | b'`'), self.open.last().copied());
        let mut is_whole = true;
        if is_string {
            (event.span.end, is_whole) = lexer::string(bytes, start);
            (event.ends_line, event.problem) = (!is_whole, (!is_whole).then_some(Fault::UnclosedString));
        }
        let is_key = match (innermost, self.next) {
            (Some(Bracket::Object), Next::Item) => true,
            (Some(Bracket::Array), _) | (_, Next::Value) => false,
            // With no object around it, it is a selection of members.
            _ if innermost.is_none() && !is_string => false,
            _ => {
                let end = if is_string { event.span.end } else { lexer::word(bytes, start, false) };
                let is_apart = self.next != Next::Anything || self.starts_line(event);
                is_apart
                    && self.parentheses == 0
                    && bytes.get(lexer::skip_blanks_and_comments(bytes, end)) == Some(&b':')
            }
        };
        if is_key {
            if !is_string {
                event.span.end = lexer::bare_key(bytes, start);
            }
            self.note_missing_comma(event);
            (event.role, self.next) = (Role::Key, Next::Colon);
            return;
        }
        if !is_string {
            event.span.end = lexer::word(bytes, start, true);
            is_whole = lexer::is_literal(&self.text[event.span.clone()]);
            if !is_whole {
                event.problem = Some(Fault::NotAValue);
                for byte in &bytes[event.span.clone()] {
                    self.parentheses =
                        (self.parentheses + usize::from(*byte == b'(')).saturating_sub(usize::from(*byte == b')'));
                }
            }
        }
        if self.starts_value(event, is_whole) {
            event.role = Role::Value;
        } else {
            event.problem = self.unfinished_member().or(Some(Fault::Stray));
        }
        self.next = if is_whole && event.role == Role::Value { Next::Comma } else { Next::Anything };
    }

    /// Whether a value here is one in its own right, and not the rest of something.
    #[inline(always)]
    fn starts_value(&self, event: &mut Event, is_whole: bool) -> bool {
        if matches!(self.next, Next::Item | Next::Value) {
            return true;
        }
        let is_item = is_whole && self.parentheses == 0 && self.open.last() != Some(&Bracket::Object);
        let is_new = is_item && (self.next == Next::Comma || self.starts_line(event));
        if is_new {
            self.note_missing_comma(event);
        }
        is_new
    }

    #[inline(always)]
    fn note_missing_comma(&self, event: &mut Event) {
        if self.next != Next::Item && !self.open.is_empty() {
            event.lacks_comma = self.next != Next::Colon;
            event.problem = self.unfinished_member().or(event.problem).or(Some(Fault::MissingComma));
        }
    }

    #[inline(always)]
    fn open(&mut self, bracket: Bracket, event: &mut Event) {
        let needs_key = self.open.last() == Some(&Bracket::Object) && self.next == Next::Item;
        if !self.starts_value(event, true) || needs_key {
            event.problem = self.unfinished_member().or(Some(Fault::StrayOpeningBracket));
        }
        self.open.push(bracket);
        self.open_objects += usize::from(bracket == Bracket::Object);
        (event.role, self.next, self.parentheses) = (Role::Open(bracket), Next::Item, 0);
    }
}

impl Iterator for Parser<'_> {
    type Item = Event;

    #[inline(always)]
    fn next(&mut self) -> Option<Event> {
        let (bytes, gap) = (self.text.as_bytes(), self.at);
        let start = lexer::skip_blanks(bytes, gap);
        let mut event = Event {
            role: Role::Stray,
            span: start..start + 1,
            gap,
            lacks_comma: false,
            ends_line: false,
            problem: None,
        };
        match bytes.get(start) {
            None if self.open.is_empty() => return None,
            None => {
                self.open.clear();
                (event.span, event.problem) = (gap..gap, Some(Fault::UnclosedBrackets));
            }
            Some(b'{') => self.open(Bracket::Object, &mut event),
            Some(b'[') => self.open(Bracket::Array, &mut event),
            Some(b'}') => self.close(Bracket::Object, &mut event),
            Some(b']') => self.close(Bracket::Array, &mut event),
            Some(b',') => self.comma(&mut event),
            Some(b':') if self.next == Next::Colon => (event.role, self.next) = (Role::Colon, Next::Value),
            Some(b':') => (event.problem, self.next) = (Some(Fault::StrayColon), Next::Anything),
            Some(_) => match lexer::comment(bytes, start) {
                Some((end, is_closed)) => {
                    (event.role, event.span.end, event.ends_line) = (Role::Comment, end, bytes[start + 1] == b'/');
                    event.problem = (!is_closed).then_some(Fault::UnclosedComment);
                }
                None => self.scalar(&mut event),
            },
        }
        self.is_below_comment = event.role == Role::Comment && self.starts_line(&event);
        self.at = event.span.end;
        Some(event)
    }
}
