//! What has attributes: components, functions, parameters, and tags in script.

use std::ops::Range;
use std::rc::Rc;

use super::job::{After, Code, Step};
use super::page::Page;
use super::style::{AttributeStyle, Spacing, Threshold};
use crate::format::roles::{Group, Role};
use crate::syntax::Kind;

/// Of the tags that have no keys of their own.
pub const PLAIN: AttributeStyle =
    AttributeStyle { is_padded: false, threshold: Threshold { count: usize::MAX, length: 0 } };

impl Code<'_> {
    /// `None` if the word starts none.
    pub fn declaration(&self, at: usize, end: usize, page: &mut Page) -> Option<Step> {
        let piece = &self.pieces[at];
        if piece.token.is("function") {
            self.function(at, end, page)
        } else if piece.head != Some(at) {
            (piece.token.is("param")
                && piece.head.is_none()
                && at + 1 < end
                && self.role(at + 1) == Some(Role::Operand)
                && self.is_word(at + 1)
                && !self.starts_line(at + 1))
            .then(|| self.param(at, end, page))
        } else if piece.token.is_any(&["component", "interface"]) {
            self.component(at, end, page)
        } else {
            Some(self.script_tag(at, end, page))
        }
    }

    fn component(&self, at: usize, end: usize, page: &mut Page) -> Option<Step> {
        let open =
            self.top(at..end).find(|&it| self.is(it, "{") || self.is(it, ";")).filter(|&it| self.is_block(it))?;
        page.push(self.pieces[at].token.text);
        if self.attributes(at + 1..open, &self.style.metadata, page) {
            page.line()
        } else {
            page.push(" ")
        }
        Some((self.after(open), self.block(open, 2, page)))
    }

    fn function(&self, at: usize, end: usize, page: &mut Page) -> Option<Step> {
        let open = Some(at + 1 + usize::from(self.is_word(at + 1))).filter(|&it| it < end)?;
        let style = match self.role(open)? {
            Role::Open(Group::List("function_declaration")) => &self.style.declaration,
            Role::Open(Group::List("function_anonymous")) => &self.style.anonymous,
            _ => return None,
        };
        for word in at..open {
            page.pad(word > at);
            page.push(self.pieces[word].token.text);
        }
        page.pad(style.has_space_to_group);
        self.list(open, &style.parameters, page);
        let first = self.after(open);
        let is_past = |&it: &usize| self.is_block(it) || self.pieces[it].token.is_any(&[";", "function"]);
        let stop = self.top(first..end).find(is_past).filter(|&it| !self.is(it, "function"));
        let Some(stop) = stop else { return Some((first, After::Written)) };
        let is_broken = self.attributes(first..stop, &self.style.metadata, page);
        if is_broken {
            page.line();
        }
        if !self.is_block(stop) {
            return Some((stop, After::Joined { is_padded: false }));
        }
        page.space(if is_broken { Spacing::Compact } else { style.to_block });
        Some((self.after(stop), self.block(stop, 1, page)))
    }

    /// `required string name = "default" hint="…"`.
    pub fn parameter(&self, range: Range<usize>, level: usize) -> Rc<str> {
        let first = self.code_from(range.start);
        let first = first + usize::from(self.is(first, "required"));
        let start = self.first_attribute(first..range.end);
        if start >= range.end || self.pieces[range.clone()].iter().any(|it| it.token.is_line_comment()) {
            return self.alone(range, level);
        }
        let mut page = Page::new(self.style, level);
        self.run(range.start..start, &mut page);
        for attribute in self.split_attributes(start..range.end) {
            page.push(" ");
            page.push(&self.attribute(attribute, false, level));
        }
        page.text.into()
    }

    /// `param string name = "default" max="…"`.
    fn param(&self, at: usize, end: usize, page: &mut Page) -> Step {
        let is_over = |&it: &usize| {
            let is_joined = self.is_binary(it) || self.is_binary(it - 1) || self.role(it) == Some(Role::Dot);
            self.is(it, ";") || self.role(it) == Some(Role::Comment) || (self.starts_line(it) && !is_joined)
        };
        let stop = self.top(at + 1..end).find(is_over).unwrap_or(end);
        let start = self.first_attribute(at + 1..stop);
        page.push(self.pieces[at].token.text);
        page.push(" ");
        page.push(&self.alone(at + 1..start, page.level));
        self.attributes(start..stop, &self.style.param, page);
        (stop, After::Written)
    }

    /// After a name, which may have a type before it and a default after it.
    fn first_attribute(&self, range: Range<usize>) -> usize {
        let is_key = |&it: &usize| it > range.start && self.is(it + 1, "=") && self.starts_attribute(it);
        let is_name = |it: usize| {
            let is_after_type = self.top(range.start + 1..it).all(|it| !self.is(it, "=") && !self.starts_attribute(it));
            is_after_type && (it == range.start + 1 || !self.is(range.start.wrapping_sub(1), "param"))
        };
        self.top(range.clone()).filter(is_key).find(|&it| !is_name(it)).unwrap_or(range.end)
    }

    fn script_tag(&self, at: usize, end: usize, page: &mut Page) -> Step {
        let is_past = |&it: &usize| {
            let next = self.code_from(it);
            next >= end
                || self.pieces[next].head != Some(at)
                || self.is_block(next)
                || self.pieces[next].token.is_any(&[";", ","])
        };
        let (stop, name) = (self.top(at + 1..end).find(is_past).unwrap_or(end), self.pieces[at].token);
        if name.is("import") {
            return self.as_written(at..stop, page);
        }
        page.push(name.text);
        let (mut start, style) = match () {
            () if name.is("property") => (at + 1, &self.style.property),
            () if name.is("param") => (at + 1, &self.style.param),
            () => (at + 1, &PLAIN),
        };
        if name.is("property") && self.top(start..stop).all(|it| self.role(it) != Some(Role::Comment)) {
            // Its type and its name need no keys.
            for word in self
                .split_attributes(start..stop)
                .into_iter()
                .take(2)
                .take_while(|it| !it.clone().any(|it| self.is(it, "=")))
            {
                page.push(" ");
                (start, _) = self.as_written(word, page);
            }
        }
        self.attributes(start..stop, style, page);
        let is_ended = self.is(stop, ";") || self.is_block(stop);
        (stop, if is_ended { After::Joined { is_padded: self.is_block(stop) } } else { After::Written })
    }

    /// The result is whether they have lines of their own.
    pub fn attributes(&self, range: Range<usize>, style: &AttributeStyle, page: &mut Page) -> bool {
        let parts = self.split_attributes(range);
        let texts: Vec<_> =
            parts.iter().map(|it| self.attribute(it.clone(), style.is_padded, page.level + 1)).collect();
        let line = texts.join(" ");
        let stays = page.fits(&line)
            && !style.threshold.is_passed(texts.len(), line.chars().count())
            && !parts.iter().any(|it| self.is_line_comment(it.start));
        page.push_attributes(&texts, stays);
        !stays && !texts.is_empty()
    }

    /// A comment counts as one.
    fn split_attributes(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let is_comment = |it: usize| self.role(it) == Some(Role::Comment);
        let is_start =
            |&it: &usize| it == range.start || is_comment(it) || is_comment(it - 1) || self.starts_attribute(it);
        let starts: Vec<_> = self.top(range.clone()).filter(is_start).chain([range.end]).collect();
        starts.windows(2).map(|it| it[0]..it[1]).collect()
    }

    /// A word that cannot go on with the value before it.
    pub fn starts_attribute(&self, at: usize) -> bool {
        let Some(before) = self.pieces[at].previous.filter(|_| self.is_word(at)) else { return false };
        let (token, is_apart) = (self.pieces[before].token, !self.pieces[at].blanks.is_empty());
        let is_operator =
            |it: usize| self.is_word(it) && self.role(it) == Some(Role::Other) && self.pieces[it].head.is_none();
        match token.kind {
            _ if is_operator(before) || (is_operator(at) && !self.is(at + 1, "=")) => false,
            Kind::String => true,
            Kind::Sign => is_apart && token.is_any(&[")", "]", "}", "#"]),
            _ => is_apart,
        }
    }

    fn attribute(&self, range: Range<usize>, is_padded: bool, level: usize) -> String {
        let mut page = Page::new(self.style, level);
        let Some(sign) = self.top(range.clone()).find(|&it| self.is(it, "=")) else {
            if self.role(range.start) == Some(Role::Comment) {
                self.job.comment(&self.pieces[range.start].token, &mut page);
                return page.text;
            }
            return self.written(range).to_owned();
        };
        let value = sign + 1..range.end;
        let text = match &self.pieces[value.clone()] {
            [only] if only.token.kind == Kind::String => {
                self.job.string(&only.token, self.style.attribute_quote, &mut page);
                page.text
            }
            [first, .., last]
                if first.token.is("#")
                    && last.token.is("#")
                    && !(value.start + 1..value.end - 1).any(|it| self.is(it, "#")) =>
            {
                format!("#{}#", self.alone(value.start + 1..value.end - 1, level))
            }
            [first, ..] if first.token.kind == Kind::String => self.alone(value, level).to_string(),
            // Without quotes it may be plain text, in which blanks would count.
            _ => self.written(value).to_owned(),
        };
        [self.written(range.start..sign), if is_padded { " = " } else { "=" }, &text].concat()
    }

    /// Of a string that starts the value of a tag's attribute.
    pub fn is_attribute_value(&self, at: usize) -> bool {
        let piece = &self.pieces[at];
        at > 0 && self.is(at - 1, "=") && (piece.head.is_some() || piece.parent.is_some_and(|it| self.is_tag_call(it)))
    }
}
