//! Statements that start with a keyword.

use super::job::{After, Code, Step};
use super::page::Page;
use crate::format::roles::{Group, Role};

impl Code<'_> {
    pub fn keyword(&self, at: usize, end: usize, word: &str, page: &mut Page) -> Step {
        match word {
            "case" | "default" => self.case(at, end, page).unwrap_or_else(|| self.as_written(at..at + 1, page)),
            "return" | "break" | "continue" => {
                page.push(self.pieces[at].token.text);
                let next = self.role(at + 1);
                // Without semicolons, a line break may be all that ends it.
                let is_ended = at + 1 >= end
                    || self.starts_line(at + 1)
                        && (word != "return" || matches!(next, Some(Role::Keyword(_) | Role::Comment)));
                (
                    at + 1,
                    if is_ended { After::Written } else { After::Joined { is_padded: next != Some(Role::Semicolon) } },
                )
            }
            _ => self.clauses(at, end, page),
        }
    }

    /// An `if` with each `else`, a `try` with each `catch`, and so on.
    fn clauses(&self, mut at: usize, end: usize, page: &mut Page) -> Step {
        let (keywords, start_column, mut is_after_do) = (&self.style.keywords, page.column, false);
        loop {
            // cfformat measures each clause as if it stood where the first does.
            page.column = start_column;
            page.push(self.pieces[at].token.text);
            if at + 1 < end && self.is(at, "else") && self.is(at + 1, "if") {
                at += 1;
                page.push(" ");
                page.push(self.pieces[at].token.text);
            }
            let (keyword, mut next) = (self.pieces[at].token, at + 1);
            let has_group = next < end && matches!(self.role(next), Some(Role::Open(Group::Condition(_))));
            if has_group {
                page.pad(keywords.has_space_to_group);
                self.enclosed(next, keywords.is_group_padded, keywords.is_empty_group_padded, page);
                next = self.after(next);
            }
            if is_after_do || next >= end || !(has_group || keyword.is_any(&["else", "do", "try", "finally"])) {
                return (next, After::Written);
            } else if !self.is_block(next) {
                return self.lone_statement(next, end, page);
            }
            page.space(if has_group { keywords.group_to_block } else { keywords.to_block });
            let after = self.block(next, 1, page);
            at = self.after(next);
            is_after_do = keyword.is("do");
            let goes_on = match self.role(at).filter(|_| at < end && !self.pieces[at].is_frozen) {
                Some(Role::Keyword("else" | "elseif")) => keyword.is_any(&["if", "elseif"]),
                Some(Role::Keyword("catch" | "finally")) => keyword.is_any(&["try", "catch"]),
                Some(Role::Keyword("while")) => is_after_do,
                _ => false,
            };
            if !goes_on {
                return (at, after);
            }
            page.space(keywords.block_to_keyword);
        }
    }

    /// The body of a clause that has no braces.
    fn lone_statement(&self, start: usize, end: usize, page: &mut Page) -> Step {
        let first = self.code_from(start);
        if first >= end || self.is_block(first) || self.is(first, ";") {
            return (start, After::Written);
        }
        let is_over = |&it: &usize| {
            let (next, last) = (self.code_from(it), self.pieces[it].previous.unwrap_or(first));
            let goes_on = || {
                self.is_binary(last)
                    || matches!(
                        self.role(last),
                        Some(Role::Close(Group::Condition(_)) | Role::Keyword("else") | Role::Dot)
                    )
                    || next < end && (self.is_binary(next) || self.is_block(next) || self.role(next) == Some(Role::Dot))
            };
            self.is(it, ";") || (self.starts_line(it) && !goes_on())
        };
        let stop = self.top(self.after(first)..end).find(is_over).unwrap_or(end);
        let text = self.alone(start..stop, page.level + 1);
        if page.has_room(text.chars().count()) && first == start {
            page.push(" ");
        } else {
            page.inner_line();
        }
        page.push(&text);
        (stop, if self.is_line_comment(stop - 1) { After::Line } else { After::Written })
    }

    fn case(&self, at: usize, end: usize, page: &mut Page) -> Option<Step> {
        let is_colon = |&it: &usize| self.is(it, ":") && self.role(it) == Some(Role::Other);
        let colon =
            self.top(at + 1..end).take_while(|&it| !self.is(it, ";") && !self.is_line_comment(it)).find(is_colon);
        let colon = colon.filter(|_| self.around(at) == Some(Group::Block("switch")))?;
        page.push(self.pieces[at].token.text);
        page.pad(at + 1 < colon);
        self.run(at + 1..colon, page);
        page.push(":");
        if colon + 1 < end && self.is_block(colon + 1) {
            page.push(" ");
            return Some((self.after(colon + 1), self.block(colon + 1, 1, page)));
        }
        let is_label = |&it: &usize| matches!(self.role(it), Some(Role::Keyword("case" | "default")));
        let stop = self.top(colon + 1..end).find(is_label).unwrap_or(end);
        if colon + 1 < stop {
            page.inner_line();
            page.push(&self.alone(colon + 1..stop, page.level + 1));
        }
        if stop == end || self.pieces[stop].is_frozen {
            return Some((stop, After::Line));
        }
        page.line();
        Some((stop, After::Joined { is_padded: false }))
    }
}
