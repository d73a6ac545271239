//! Arrays, structs, arguments and parameters.

use std::ops::Range;
use std::rc::Rc;

use super::job::Code;
use super::page::Page;
use super::style::{ListStyle, Threshold};
use crate::format::roles::{self, Group, Role};
use crate::syntax::Kind;

/// Each range is of pieces.
struct Item {
    code: Range<usize>,
    /// The line comments that follow it before its comma.
    comments: Range<usize>,
    /// The one on the line of its comma.
    remark: Option<usize>,
}

impl Item {
    fn has_comments(&self) -> bool {
        !self.comments.is_empty() || self.remark.is_some()
    }
}

impl Threshold {
    pub fn is_passed(self, count: usize, width: usize) -> bool {
        count >= self.count && width > self.length
    }
}

impl Code<'_> {
    /// A closure, a struct, an array or a string stays beside the parentheses if it has little else with it.
    pub fn arguments(&self, open: usize, page: &mut Page) {
        let (items, level) = (self.items(open), page.level);
        let is_closure = |item: &Item| {
            let at = item.code.start;
            self.role(at + usize::from(self.is(at, "function"))) == Some(Role::Open(Group::List("function_anonymous")))
        };
        let is_literal = |at: usize| {
            matches!(self.role(at), Some(Role::Open(Group::List("struct" | "array"))))
                || (self.pieces[at].token.kind == Kind::String && !self.starts_line(at))
        };
        let hugged = match &items[..] {
            _ if items.iter().any(Item::has_comments) || self.is_frozen(open) => None,
            [only] if is_closure(only) || is_literal(only.code.start) => {
                Some(vec![self.alone(only.code.clone(), level)])
            }
            [first, second] if is_closure(first) != is_closure(second) => {
                let other = self.alone(if is_closure(first) { second } else { first }.code.clone(), level + 1);
                let text = |it: &Item| if is_closure(it) { self.alone(it.code.clone(), level) } else { other.clone() };
                (!other.contains('\n')).then(|| vec![text(first), text(second)])
            }
            _ => None,
        };
        match hugged {
            Some(texts) => self.on_one_line(open, &texts, self.style.call.is_padded, page),
            None => self.lay_out_items(open, &items, &self.style.call, page),
        }
    }

    pub fn list(&self, open: usize, style: &ListStyle, page: &mut Page) {
        self.lay_out_items(open, &self.items(open), style, page);
    }

    /// `cfhttp(url="…")`, as against a function whose name starts so.
    pub fn is_tag_call(&self, open: usize) -> bool {
        let first = self.code_from(open + 1);
        open > 0
            && self.is(open, "(")
            && roles::is_tag_call(&self.pieces[open - 1].token)
            && self.role(open.wrapping_sub(2)) != Some(Role::Dot)
            && (self.is(first, ")") || self.is(first + 1, "="))
    }

    fn is_frozen(&self, open: usize) -> bool {
        // In `[a, , b] = c`, an empty place counts.
        let is_pattern = self.is(open, "[") && self.is(self.after(open), "=");
        let has_gap = |it: usize| self.is(it, ",") && (it == open + 1 || (is_pattern && self.is(it + 1, ",")));
        self.top(open + 1..self.after(open)).any(|it| self.pieces[it].is_frozen || has_gap(it))
    }

    fn items(&self, open: usize) -> Vec<Item> {
        let (close, mut items) = (self.pieces[open].partner, Vec::<Item>::new());
        let (may_lack_commas, mut start) = (self.is_tag_call(open), open + 1);
        for at in self.top(open + 1..close + 1) {
            let is_comma = self.is(at, ",");
            let is_next_key =
                may_lack_commas && self.is(at + 1, "=") && self.code_from(start) < at && self.starts_attribute(at);
            if !is_comma && !is_next_key && at != close {
                continue;
            }
            let is_remark = start < at && self.is_line_comment(start) && !self.starts_line(start);
            if let Some(last) = items.last_mut().filter(|it| is_remark && !it.has_comments()) {
                (last.remark, start) = (Some(start), start + 1);
            }
            let end = at - (start..at).rev().take_while(|&it| self.is_line_comment(it)).count();
            items.extend((start < at).then_some(Item { code: start..end, comments: end..at, remark: None }));
            start = at + usize::from(is_comma);
        }
        items
    }

    fn lay_out_items(&self, open: usize, items: &[Item], style: &ListStyle, page: &mut Page) {
        if self.is_frozen(open) {
            self.as_written(open..self.after(open), page);
            return;
        } else if items.is_empty() {
            return self.on_one_line(open, &[], style.is_padded_when_empty, page);
        }
        let has_parameters =
            matches!(self.role(open), Some(Role::Open(Group::List("function_declaration" | "function_anonymous"))));
        let text = |item: &Item| match has_parameters {
            true => self.parameter(item.code.clone(), page.level + 1),
            false => self.alone(item.code.clone(), page.level + 1),
        };
        let texts: Vec<_> = items.iter().map(text).collect();
        if !items.iter().any(Item::has_comments) && !texts.iter().any(|it| it.contains('\n')) {
            let width = texts.iter().map(|it| it.chars().count() + 2).sum::<usize>() + 2 * usize::from(style.is_padded);
            if page.has_room(width) && !style.threshold.is_passed(items.len(), width) {
                return self.on_one_line(open, &texts, style.is_padded, page);
            }
        }
        page.push(self.pieces[open].token.text);
        for (number, (item, text)) in items.iter().zip(&texts).enumerate() {
            page.inner_line();
            if let Some(comma) = style.leading_comma {
                page.push(if number == 0 { &"  "[..comma.len()] } else { comma });
            }
            page.push(text);
            let wants_comma = number + 1 < items.len() || (style.has_dangling_comma && !self.is_only_comments(item));
            if wants_comma && style.leading_comma.is_none() {
                page.push(",");
            }
            self.comments_after(item, page);
        }
        page.line();
        page.push(self.pieces[self.pieces[open].partner].token.text);
    }

    fn is_only_comments(&self, item: &Item) -> bool {
        self.code_from(item.code.start) >= item.code.end
    }

    fn comments_after(&self, item: &Item, page: &mut Page) {
        for range in
            item.remark.map(|it| it..it + 1).into_iter().chain([item.comments.clone()]).filter(|it| !it.is_empty())
        {
            match self.pieces[range.start].blanks.matches('\n').count() {
                _ if item.code.is_empty() => {}
                0 => page.push(" "),
                count => page.lines(count, page.level + 1),
            }
            page.push(&self.alone(range, page.level + 1));
        }
    }

    fn on_one_line(&self, open: usize, texts: &[Rc<str>], is_padded: bool, page: &mut Page) {
        page.push(self.pieces[open].token.text);
        for (number, text) in texts.iter().enumerate() {
            if number == 0 {
                page.pad(is_padded)
            } else {
                page.push(", ")
            }
            page.push(text);
        }
        page.pad(is_padded);
        page.push(self.pieces[self.pieces[open].partner].token.text);
    }
}
