//! Gives each token its role. Every character that is not blank ends up in exactly one event.
//!
//! What takes an event by reference is always inlined, so that the event stays in registers.

use std::ops::Range;

use super::lexer::{self, Comment, Quoted};
use super::{foreign, literals, strings};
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

/// How a key or a value is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Nothing can be made of it, so it stays as it is.
    Opaque,
    /// A closed string, in any quotes.
    Quoted,
    Literal,
    /// A string without quotes.
    Bare,
    /// A call around a string or a number.
    Wrapped,
}

#[derive(Clone, Debug)]
pub struct Event {
    pub role: Role,
    pub form: Form,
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
    pub fn new(role: Role, gap: usize, span: Range<usize>) -> Self {
        Self { role, form: Form::Opaque, span, gap, lacks_comma: false, ends_line: false, problem: None }
    }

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
    /// The end of the last word that is no literal.
    odd_word_end: Option<usize>,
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
            odd_word_end: None,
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

    #[cold]
    fn comment_at(&self, start: usize) -> Option<Comment> {
        let bytes = self.text.as_bytes();
        lexer::comment(bytes, start).or_else(|| {
            let is_for_key =
                self.open.last() == Some(&Bracket::Object) && matches!(self.next, Next::Item | Next::Comma);
            let is_comment = bytes[start] == b'#'
                && is_for_key
                && !self.is_colon_after(lexer::word(self.text, start, false))
                && foreign::placeholder(bytes, start).is_none();
            is_comment.then(|| lexer::line_comment(bytes, start))
        })
    }

    #[cold]
    fn comment(&self, mut event: Event, comment: Comment) -> Event {
        event.role = Role::Comment;
        event.span.end = comment.end;
        let source = &self.text[event.span.clone()];
        event.ends_line = !source.starts_with("/*");
        let continues_word = self.odd_word_end == Some(event.gap)
            && (event.gap == event.span.start || (source.starts_with('#') && !event.starts_line(self.text)));
        let is_address = self.next == Next::Value
            && source
                .strip_prefix("//")
                .is_some_and(|rest| rest.starts_with(char::is_alphanumeric) && rest.contains('.'));
        let is_glob = self.next == Next::Value && source.starts_with("/*.");
        let takes_the_rest = comment.end == self.text.len() && !self.open.is_empty() && source.ends_with(['}', ']']);
        if !comment.is_closed {
            event.problem = Some(Fault::UnclosedComment);
        } else if continues_word || is_address || is_glob || takes_the_rest {
            event.problem = Some(Fault::DoubtfulComment);
        }
        event
    }

    #[inline(always)]
    fn string(&mut self, event: &mut Event, quoted: Quoted) {
        let bytes = self.text.as_bytes();
        event.span.end = quoted.end;
        if !quoted.is_closed {
            event.ends_line = true;
            event.problem = Some(Fault::UnclosedString);
        } else if !quoted.is_plain || bytes[event.span.start] == b'`' {
            event.problem = strings::fault(&self.text[event.span.clone()]);
        }
        let is_key = self.is_key(event, || quoted.end);
        if !is_key
            && quoted.is_closed
            && !matches!(bytes.get(quoted.end), Some(b',' | b'}' | b']' | b'\n'))
            && self.is_item_start()
            && let Some(end) = foreign::past_inner_quotes(self.text, &event.span.clone())
        {
            event.span.end = end;
            let is_template = foreign::holds_placeholder(&self.text[event.span.clone()]);
            event.problem = Some(if is_template { Fault::Placeholder } else { Fault::QuoteInString });
        }
        if !matches!(event.problem, Some(Fault::UnclosedString | Fault::Placeholder)) {
            event.form = Form::Quoted;
        }
        if is_key { self.key(event) } else { self.value(event, quoted.is_closed) }
    }

    /// Takes the common word: a literal in a value's place, with the end of the item right after it.
    #[inline(always)]
    fn literal(&mut self, event: &mut Event) -> bool {
        if self.next != Next::Value && self.open.last() != Some(&Bracket::Array) {
            return false;
        }
        let end = lexer::word(self.text, event.span.start, true);
        if self.text.as_bytes().get(end) == Some(&b' ') || !literals::is_literal(&self.text[event.span.start..end]) {
            return false;
        }
        event.span.end = end;
        event.form = Form::Literal;
        self.value(event, true);
        true
    }

    /// Any other token that is not in quotes.
    #[inline(never)]
    fn word(&mut self, mut event: Event) -> Event {
        let text = self.text;
        let start = event.span.start;
        if let Some(end) = foreign::placeholder(text.as_bytes(), start)
            && foreign::is_statement(&text[start..end])
            && (matches!(self.next, Next::Item | Next::Comma)
                || (self.next == Next::Anything && self.starts_line(&event)))
        {
            // What it writes is not known, so no comma is missed after it.
            event.span.end = end;
            event.problem = Some(Fault::Statement);
            self.next = Next::Item;
            return event;
        }
        if self.is_key(&event, || lexer::word(text, start, false)) {
            event.span.end = lexer::bare_key(text, start);
            if foreign::holds_placeholder(&text[event.span.clone()]) {
                event.problem = Some(Fault::Placeholder);
            } else if self.is_colon_after(event.span.end) {
                event.form = Form::Bare;
            } else {
                self.odd_word_end = Some(event.span.end);
            }
            self.key(&mut event);
            return event;
        }
        self.read_bare_value(&mut event);
        if event.form != Form::Literal {
            self.odd_word_end = Some(event.span.end);
        }
        let is_whole = event.form != Form::Opaque;
        self.value(&mut event, is_whole);
        event
    }

    fn read_bare_value(&mut self, event: &mut Event) {
        let text = self.text;
        let start = event.span.start;
        let first_end = lexer::word(text, start, true);
        let word = &text[start..first_end];
        let may_be_string = self.is_item_start();
        // The text may be cut off in the middle of `true`.
        let bare_string = || foreign::bare_string(text, start).filter(|&end| end < text.len() || self.open.is_empty());
        event.span.end = first_end;
        if literals::is_literal(word) {
            event.form = Form::Literal;
            // As in `3 apples`.
            let next = lexer::skip_blanks(text.as_bytes(), first_end);
            let goes_on = may_be_string
                && text[next..].starts_with(char::is_alphabetic)
                && !literals::is_literal(&text[next..lexer::word(text, next, true)]);
            if goes_on && let Some(end) = bare_string().filter(|&end| end > first_end) {
                (event.span.end, event.form, event.problem) = (end, Form::Bare, Some(Fault::BareString));
            }
        } else if may_be_string && let Some(wrapper) = foreign::wrapper(text, start) {
            (event.span.end, event.form, event.problem) = (wrapper.end, Form::Wrapped, Some(Fault::Wrapper));
        } else if may_be_string && let Some(end) = bare_string() {
            (event.span.end, event.form, event.problem) = (end, Form::Bare, Some(Fault::BareString));
        } else if foreign::regex(text.as_bytes(), start) == Some(first_end) {
            event.problem = Some(Fault::Regex);
        } else if foreign::holds_placeholder(word) {
            event.problem = Some(Fault::Placeholder);
        } else {
            event.problem = Some(Fault::NotAValue);
            let count = |bracket: char| word.matches(bracket).count() - word.matches(&format!("\\{bracket}")).count();
            self.parentheses = (self.parentheses + count('(')).saturating_sub(count(')'));
            // If this starts a comment after all, the next line must not join it.
            let after = &text[first_end..lexer::skip_blanks(text.as_bytes(), first_end)];
            event.ends_line = word.contains("//") && after.contains('\n');
        }
    }

    /// Whether an item may start here: not in an expression, and not in what may be prose.
    #[inline(always)]
    fn is_item_start(&self) -> bool {
        self.parentheses == 0 && self.next != Next::Anything && (self.next == Next::Value || !self.open.is_empty())
    }

    #[inline(always)]
    fn is_key(&self, event: &Event, end: impl FnOnce() -> usize) -> bool {
        match (self.open.last(), self.next) {
            (Some(Bracket::Object), Next::Item) => true,
            (Some(Bracket::Array), _) | (_, Next::Value) => false,
            // After a missing comma; or with no object around it, in a selection of members.
            _ => {
                let is_apart = self.next != Next::Anything || self.starts_line(event);
                is_apart && self.parentheses == 0 && self.is_colon_after(end())
            }
        }
    }

    fn is_colon_after(&self, end: usize) -> bool {
        let bytes = self.text.as_bytes();
        let is_address = self.open.is_empty() && bytes[end..].starts_with(b"://");
        !is_address && bytes.get(lexer::skip_blanks_and_comments(bytes, end)) == Some(&b':')
    }

    #[inline(always)]
    fn key(&mut self, event: &mut Event) {
        self.note_missing_comma(event);
        event.role = Role::Key;
        self.next = Next::Colon;
    }

    #[inline(always)]
    fn value(&mut self, event: &mut Event, is_whole: bool) {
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
        let mut event = Event::new(Role::Stray, gap, start..start + 1);
        match bytes.get(start) {
            None if self.open.is_empty() => return None,
            None => {
                self.open.clear();
                (event.span, event.problem) = (gap..gap, Some(Fault::UnclosedBrackets));
            }
            Some(b'{') if foreign::placeholder(bytes, start).is_none() => self.open(Bracket::Object, &mut event),
            Some(b'[') => self.open(Bracket::Array, &mut event),
            Some(b'}') => self.close(Bracket::Object, &mut event),
            Some(b']') => self.close(Bracket::Array, &mut event),
            Some(b',') => self.comma(&mut event),
            Some(b':') if self.next == Next::Colon => (event.role, self.next) = (Role::Colon, Next::Value),
            Some(b':') => (event.problem, self.next) = (Some(Fault::StrayColon), Next::Anything),
            Some(b'/' | b'#') => match self.comment_at(start) {
                Some(comment) => event = self.comment(event, comment),
                None => event = self.word(event),
            },
            Some(b'"' | b'\'' | b'`') => self.string(&mut event, lexer::string(bytes, start)),
            Some(_) => match foreign::string(self.text, start) {
                Some(quoted) => self.string(&mut event, quoted),
                None if self.literal(&mut event) => {}
                None => event = self.word(event),
            },
        }
        self.is_below_comment = event.role == Role::Comment && self.starts_line(&event);
        self.at = event.span.end;
        Some(event)
    }
}
