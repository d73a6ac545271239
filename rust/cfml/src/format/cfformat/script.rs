//! A run of script: the gap between each two constructs, operators, groups and blocks.

use std::ops::Range;
use std::rc::Rc;

use super::job::{After, Code, Step};
use super::page::Page;
use super::style::Casing;
use crate::format::roles::{Group, Role};
use crate::syntax::{Kind, capitalized};

/// A shorter run is laid out again sooner than it is looked up.
const WORTH_KEEPING: usize = 12;
/// cfformat spells these otherwise than cfdocs does.
const SPELLINGS: [&str; 6] =
    ["getTimezone", "imageGetExifMetaData", "imageGetIPTCMetaData", "isInThread", "javacast", "setTimezone"];
const JOINED: After = After::Joined { is_padded: false };
const SPACED: After = After::Joined { is_padded: true };

impl Code<'_> {
    /// As it would be on a line of its own.
    pub fn alone(&self, range: Range<usize>, level: usize) -> Rc<str> {
        let key = (range.len() >= WORTH_KEEPING).then(|| (range.clone(), level));
        if let Some(known) = key.as_ref().and_then(|key| self.known.borrow().get(key).cloned()) {
            return known;
        }
        let mut page = Page::new(self.style, level);
        self.run(range, &mut page);
        let text: Rc<str> = page.text.into();
        self.known.borrow_mut().extend(key.map(|key| (key, text.clone())));
        text
    }

    /// With no blanks at either end. The result is what the last construct wants after it.
    pub fn run(&self, range: Range<usize>, page: &mut Page) -> After {
        let Some(first) = self.pieces[range.clone()].first() else { return After::Written };
        let laid_out = self.job.nested(first.token.at, || {
            let (mut at, mut after) = self.construct(range.start, range.end, page);
            while at < range.end {
                (at, after) = if self.pieces[at].is_frozen {
                    page.push(self.pieces[at].blanks);
                    self.construct(at, range.end, page)
                } else if self.continues_chain(at, range.end) && !self.is_line_comment(at - 1) {
                    self.chain(at, range.end, page)
                } else {
                    self.gap(at, after, page);
                    self.construct(at, range.end, page)
                };
            }
            after
        });
        laid_out.unwrap_or_else(|| self.as_written(range, page).1)
    }

    pub fn as_written(&self, range: Range<usize>, page: &mut Page) -> Step {
        page.push(self.written(range.clone()));
        (range.end, if self.is_line_comment(range.end - 1) { After::Line } else { After::Written })
    }

    fn gap(&self, at: usize, after: After, page: &mut Page) {
        let (piece, style) = (&self.pieces[at], self.style);
        let lines = piece.blanks.bytes().filter(|&it| it == b'\n').count();
        let is_comment = piece.role == Role::Comment;
        let lines = match after {
            After::Joined { .. } if !is_comment => 0,
            After::Statement if piece.token.is_line_comment() => lines,
            After::Block if piece.role == Role::Semicolon && lines < 2 => 0,
            After::Block if piece.role == Role::Comma => lines,
            After::Statement | After::Block | After::Line => lines.max(1),
            _ => lines,
        };
        if lines > 0 {
            let hangs = style.indents_after_operators && matches!(after, After::Operator { .. });
            let leads = style.indents_after_operators && self.is_binary(at) && !self.is_ternary(at);
            page.lines(if hangs { 1 } else { lines }, page.level + usize::from(hangs || leads));
            return page.pad(self.is_ternary(at) && style.pads_operators);
        }
        let is_padded = match after {
            After::BlockComment if page.level > 0 && !self.is_binary(at) => return page.indent(page.level),
            _ if is_comment => true,
            After::Joined { is_padded } | After::Operator { is_padded } => is_padded,
            _ if self.is_binary(at) => self.is_padded(at),
            After::BlockComment => false,
            _ => match piece.role {
                Role::Open(Group::Block(_)) => true,
                Role::Open(Group::Parentheses | Group::List("array" | "struct")) => !piece.blanks.is_empty(),
                Role::Open(_) | Role::Semicolon | Role::Separator => false,
                Role::Operand if piece.token.kind == Kind::Sign => false,
                _ if piece.token.kind == Kind::String || self.is(at, "function") => !piece.blanks.is_empty(),
                _ => return page.push(piece.blanks),
            },
        };
        // Two signs may not become one.
        let is_sign = |it: char| "+-*/%&|<>=!?:.".contains(it);
        let is_safe = page.text.ends_with(['=', ':', '?']) && piece.token.text.starts_with(['+', '-', '!'])
            || page.text.ends_with('!') && piece.token.is("!");
        let would_join = page.text.ends_with(is_sign) && piece.token.text.starts_with(is_sign) && !is_safe;
        page.pad(is_padded || (would_join && (!piece.blanks.is_empty() || self.role(at - 1) == Some(Role::Separator))));
    }

    fn construct(&self, at: usize, end: usize, page: &mut Page) -> Step {
        let (piece, style) = (&self.pieces[at], self.style);
        let after = match piece.role {
            _ if piece.is_frozen => return self.as_written(at..self.after(at), page),
            Role::Comment => return (at + 1, self.job.comment(&piece.token, page)),
            Role::Open(group) => return (self.after(at), self.group(at, group, page)),
            Role::Keyword(word) => return self.keyword(at, end, word, page),
            Role::Semicolon if self.around(at) == Some(Group::Condition("for")) => {
                After::Joined { is_padded: style.pads_for_semicolons }
            }
            Role::Semicolon => After::Statement,
            Role::Separator if self.around(at) == Some(Group::List("struct")) => {
                page.push(style.separator.trim_end());
                return (at + 1, After::Joined { is_padded: style.separator.ends_with(' ') });
            }
            _ if self.is_ternary(at) || self.is_arrow(at) => After::Joined { is_padded: self.is_padded(at) },
            _ if self.is_binary(at) => After::Operator { is_padded: self.is_padded(at) },
            Role::Separator => SPACED,
            _ => match piece.token.kind {
                Kind::Word => return self.word(at, end, page),
                Kind::String => {
                    let quote = if self.is_attribute_value(at) { style.attribute_quote } else { style.quote };
                    self.job.string(&piece.token, quote, page);
                    return (at + 1, After::Written);
                }
                Kind::Island => {
                    self.job.island(&piece.token, page);
                    return (at + 1, After::Line);
                }
                _ if piece.role == Role::Other
                    && piece.head.is_none()
                    && piece.token.is_any(&["!", "+", "-", "++", "--", "#"]) =>
                {
                    JOINED
                }
                _ => After::Written,
            },
        };
        page.push(piece.token.text);
        (at + 1, after)
    }

    fn word(&self, at: usize, end: usize, page: &mut Page) -> Step {
        if let Some(step) = self.declaration(at, end, page) {
            return step;
        }
        let (piece, style) = (&self.pieces[at], self.style);
        let (text, next) = (piece.token.text, self.role(at + 1));
        if piece.role == Role::Other && piece.token.is("new") && self.is_word(at + 1) {
            let mut last = at + 1;
            while last + 2 < end
                && self.pieces[last + 1].token.is_any(&[".", ":"])
                && self.pieces[last + 1].blanks.is_empty()
                && self.is_word(last + 2)
            {
                last += 2;
            }
            page.push(text);
            page.push(" ");
            return self.as_written(at + 1..last + 1, page);
        }
        let is_key = next == Some(Role::Separator) && self.around(at) == Some(Group::List("struct"));
        if is_key && style.quotes_keys {
            let quote = style.quote.unwrap_or("'");
            page.push(&[quote, text, quote].concat());
        } else if next == Some(Role::Open(Group::List("function_call"))) && !self.is_tag_call(at + 1) {
            page.push(&self.recased(text));
        } else {
            page.push(text);
        }
        (at + 1, if piece.role == Role::Other && piece.token.is_any(&["not", "new"]) { SPACED } else { After::Written })
    }

    fn recased(&self, name: &str) -> String {
        let own = SPELLINGS.iter().find(|it| it.eq_ignore_ascii_case(name)).map(|it| (*it).to_owned());
        let built_in = own.or_else(|| (self.job.casing)(name)).filter(|it| it.eq_ignore_ascii_case(name));
        let starts_with_acronym = name.bytes().take(2).filter(u8::is_ascii_uppercase).count() == 2;
        match (built_in.as_deref(), self.style.built_in_casing, self.style.own_casing) {
            (Some(known), Casing::Cfdocs, _) => known.to_owned(),
            (Some(known), Casing::Pascal, _) => capitalized(known),
            _ if built_in.is_some() || starts_with_acronym || !name.is_ascii() => name.to_owned(),
            (_, _, Casing::Camel) => name[..1].to_ascii_lowercase() + &name[1..],
            (_, _, Casing::Pascal) => capitalized(name),
            _ => name.to_owned(),
        }
    }

    fn group(&self, open: usize, group: Group, page: &mut Page) -> After {
        let style = self.style;
        match group {
            Group::Block(_) => return self.block(open, 1, page),
            Group::List("array") => self.list(open, &style.array, page),
            Group::List("struct") => self.list(open, &style.structure, page),
            // After `new "#name#"`.
            Group::List("function_call")
                if self.is(open + 1, ")") && self.pieces[open - 1].token.kind == Kind::String =>
            {
                self.enclosed(open, false, true, page);
            }
            Group::List("function_call") => self.arguments(open, page),
            Group::List(_) => self.list(open, &style.anonymous.parameters, page),
            Group::Index => self.enclosed(open, style.pads_brackets, false, page),
            Group::Parentheses | Group::Condition(_) => self.enclosed(open, style.pads_parentheses, true, page),
        }
        After::Written
    }

    /// One expression in brackets.
    pub fn enclosed(&self, open: usize, is_padded: bool, is_padded_when_empty: bool, page: &mut Page) {
        let close = self.pieces[open].partner;
        let inside = self.alone(open + 1..close, page.level + 1);
        let fits = page.fits(&inside) && !self.is_line_comment(close - 1);
        page.push(self.pieces[open].token.text);
        if inside.is_empty() {
            page.pad(is_padded_when_empty);
        } else if fits {
            page.pad(is_padded);
            page.push(&inside);
            page.pad(is_padded);
        } else {
            page.inner_line();
            page.push(&inside);
            page.line();
        }
        page.push(self.pieces[close].token.text);
    }

    /// `lines` is how many line breaks follow its first brace and precede its last.
    pub fn block(&self, open: usize, lines: usize, page: &mut Page) -> After {
        let close = self.pieces[open].partner;
        if self.pieces[open + 1].token.kind == Kind::Java {
            self.as_written(open..close + 1, page);
            return After::Block;
        }
        page.push("{");
        if open + 1 < close {
            page.lines(lines, page.level + 1);
            page.push(&self.alone(open + 1..close, page.level + 1));
        } else {
            page.lines(lines - 1, 0);
        }
        if self.pieces[close].is_frozen && open + 1 < close {
            page.push(self.pieces[close].blanks);
        } else {
            page.lines(lines, page.level);
        }
        page.push("}");
        After::Block
    }

    pub fn is_block(&self, at: usize) -> bool {
        matches!(self.role(at), Some(Role::Open(Group::Block(_))))
    }

    pub fn around(&self, at: usize) -> Option<Group> {
        self.pieces[at].parent.and_then(|it| self.pieces[it].group())
    }

    pub fn is_binary(&self, at: usize) -> bool {
        let piece = &self.pieces[at];
        match piece.role {
            Role::Binary | Role::Assignment { .. } => true,
            Role::Separator => piece.token.is("=") && self.around(at) != Some(Group::List("struct")),
            Role::Other if piece.head.is_some() => false,
            Role::Other => {
                piece.token.is("=") || (piece.token.is_word() && !piece.token.is_any(&["not", "new", "var"]))
            }
            _ => false,
        }
    }

    fn is_ternary(&self, at: usize) -> bool {
        self.pieces[at].role == Role::Binary && matches!(self.pieces[at].token.text, "?" | ":" | "?:")
    }

    pub fn is_arrow(&self, at: usize) -> bool {
        self.is(at, "=>") || self.is(at, "->")
    }

    fn is_padded(&self, operator: usize) -> bool {
        self.style.pads_operators || self.is_word(operator) || self.is_arrow(operator)
    }
}
