//! Members and calls that follow each other.

use std::ops::Range;

use super::job::{After, Code, Step};
use super::page::Page;
use crate::format::roles::Role;

/// `.name` or `.name(…)`, by its pieces.
struct Link {
    /// The comments above it. The dot is the next piece.
    comments: Range<usize>,
    arguments: Option<usize>,
    /// The comment that ends its line.
    remark: Option<usize>,
    end: usize,
}

impl Code<'_> {
    pub fn continues_chain(&self, at: usize, end: usize) -> bool {
        // The first comment of a run has answered for the others.
        self.role(at - 1) != Some(Role::Comment) && self.link(at, end).is_some()
    }

    fn link(&self, at: usize, end: usize) -> Option<Link> {
        let dot = self.code_from(at);
        if dot + 1 >= end || self.role(dot) != Some(Role::Dot) || !self.is_word(dot + 1) || self.pieces[dot].is_frozen {
            return None;
        }
        let arguments = Some(dot + 2).filter(|&it| it < end && self.is(it, "("));
        let next = arguments.map_or(dot + 2, |it| self.after(it));
        let remark = Some(next).filter(|&it| it < end && self.is_line_comment(it) && !self.starts_line(it));
        Some(Link { comments: at..dot, arguments, remark, end: next + usize::from(remark.is_some()) })
    }

    pub fn chain(&self, at: usize, end: usize, page: &mut Page) -> Step {
        let links: Vec<_> = std::iter::successors(self.link(at, end), |it| self.link(it.end, end)).collect();
        let Some((last, earlier)) = links.split_last() else { return self.as_written(at..at + 1, page) };
        let calls = links.iter().filter(|it| it.arguments.is_some()).count();
        let has_comments =
            links.iter().any(|it| !it.comments.is_empty()) || earlier.iter().any(|it| it.remark.is_some());
        if has_comments || !self.stays_on_line(&links, calls, page) {
            self.break_links(&links, page);
        }
        if let Some(remark) = last.remark {
            page.push(" ");
            return (last.end, self.job.comment(&self.pieces[remark].token, page));
        }
        (last.end, After::Written)
    }

    /// Writes them there if they may.
    fn stays_on_line(&self, links: &[Link], calls: usize, page: &mut Page) -> bool {
        if calls == 0 || (calls == 1 && (links.len() == 1 || self.style.chain_length > 1)) {
            links.iter().for_each(|it| self.write_link(it, page));
            return true;
        } else if calls >= self.style.chain_length {
            return false;
        }
        let mut trial = page.trial();
        links.iter().for_each(|it| self.write_link(it, &mut trial));
        let fits = page.fits(&trial.text);
        if fits {
            page.push(&trial.text);
        }
        fits
    }

    fn break_links(&self, links: &[Link], page: &mut Page) {
        page.level += 1;
        let mut must_break = false;
        let mut is_after_call = false;
        for (number, link) in links.iter().enumerate() {
            // A receiver no wider than the indentation would stand beside nothing.
            let is_first_call = link.arguments.is_some() && page.column > page.level * self.style.indent_size;
            if must_break || is_after_call || is_first_call || !link.comments.is_empty() {
                page.line();
            }
            for comment in link.comments.clone() {
                self.job.comment(&self.pieces[comment].token, page);
                page.line();
            }
            self.write_link(link, page);
            if let Some(remark) = link.remark.filter(|_| number + 1 < links.len()) {
                page.push(" ");
                self.job.comment(&self.pieces[remark].token, page);
            }
            (must_break, is_after_call) = (link.remark.is_some(), is_after_call || link.arguments.is_some());
        }
        page.level -= 1;
    }

    fn write_link(&self, link: &Link, page: &mut Page) {
        let dot = link.comments.end;
        page.push(self.pieces[dot].token.text);
        page.push(self.pieces[dot + 1].token.text);
        if let Some(open) = link.arguments {
            self.arguments(open, page);
        }
    }
}
