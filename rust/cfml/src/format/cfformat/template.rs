//! Tags, and the text between them.

use std::ops::Range;

use super::declarations::PLAIN;
use super::job::Job;
use super::page::Page;
use super::parts::{self, FOREIGN, Part, What};
use crate::syntax::{Attributes, Token, Tokens};

/// Their content is a value, or is shown with its blanks.
const LITERAL: [&str; 6] = ["pre", "textarea", "cfjava", "cfmail", "cfsavecontent", "cfxml"];
/// A line ends after these.
const BLOCKS: &str = "address article aside blockquote dd details dialog div dl dt fieldset figcaption figure footer form \
    h1 h2 h3 h4 h5 h6 header hgroup hr li main nav ol p section table ul";
/// A blank beside these shows on the page.
const INLINE: &str = "a abbr b big cite code del em font i ins kbd label mark q s small span strong sub sup time tt u";
/// How many tags may stand between two texts that are taken for one word.
const REACH: usize = 32;

struct Template<'j, 't> {
    job: &'j Job<'j>,
    tokens: &'t Tokens<'j>,
    parts: Vec<Part>,
}

impl<'j> Job<'j> {
    /// With no blanks at either end. The result is whether a line should end after it.
    pub fn template(&'j self, tokens: &Tokens<'j>, range: Range<usize>, page: &mut Page) -> bool {
        let template = Template { job: self, tokens, parts: parts::of(tokens, range) };
        template.run(template.trimmed(0..template.parts.len()), page)
    }

    /// Tags in script.
    pub fn island(&'j self, token: &Token, page: &mut Page) {
        let inside = token.at + 3..token.end() - 3;
        page.push("```");
        if !self.source[inside.clone()].trim_ascii().is_empty() {
            page.line();
            self.template(&Tokens::of_template(self.source, inside.clone()), inside, page);
        }
        page.line();
        page.push("```");
    }
}

impl Template<'_, '_> {
    fn text(&self, range: Range<usize>) -> &str {
        if range.is_empty() {
            ""
        } else {
            &self.job.source[self.parts[range.start].span.start..self.parts[range.end - 1].span.end]
        }
    }

    fn is_blank(&self, at: usize) -> bool {
        self.parts.get(at).is_some_and(|it| it.what == What::Blank)
    }

    fn trimmed(&self, range: Range<usize>) -> Range<usize> {
        let start = range.start + usize::from(!range.is_empty() && self.is_blank(range.start));
        start..range.end - usize::from(start < range.end && self.is_blank(range.end - 1))
    }

    fn run(&self, range: Range<usize>, page: &mut Page) -> bool {
        let (mut at, mut ends_line) = (range.start, false);
        while at < range.end {
            let (part, text) = (&self.parts[at], self.text(at..at + 1));
            let next = &self.parts[(at + usize::from(self.is_blank(at))).min(range.end - 1)];
            let is_branch = matches!(&*next.name, "cfelse" | "cfelseif");
            let lines = if self.is_blank(at) { text.matches('\n').count() } else { 0 };
            if self.job.ignored.holds(part.span.start) {
                let end = part.end.filter(|&it| self.job.ignored.holds(self.parts[it].span.start)).unwrap_or(at);
                page.push(self.text(at..end + 1));
                (at, ends_line) = (end + 1, false);
                continue;
            } else if lines > 0 || (ends_line && !self.is_within_word(at)) {
                let count = if is_branch { 1 } else { lines.clamp(1, 2) };
                page.lines(count, page.level.saturating_sub(usize::from(is_branch)));
            } else if self.is_blank(at) {
                page.push(if next.what == What::Expression && self.parts[at - 1].what != What::Text {
                    " "
                } else {
                    text
                });
            }
            match part.end {
                Some(end) => self.element(at, end, page),
                None if self.is_blank(at) => {}
                None => self.part(part, page),
            }
            ends_line = part.end.is_some() && (part.is_cfml() || BLOCKS.split(' ').any(|it| it == part.name));
            at = part.end.unwrap_or(at) + 1;
        }
        ends_line
    }

    /// Whether a blank before a part would come between two texts that the page shows without one.
    fn is_within_word(&self, at: usize) -> bool {
        let is_unseen = |it: &&Part| {
            it.is_cfml()
                || matches!(it.what, What::Comment(_) | What::Script)
                || INLINE.split(' ').any(|name| name == it.name)
        };
        let is_text = |it: Option<&Part>| it.is_some_and(|it| matches!(it.what, What::Text | What::Expression));
        is_text(self.parts[..at].iter().rev().take(REACH).find(|it| !is_unseen(it)))
            && is_text(self.parts[at..].iter().take(REACH).find(|it| !is_unseen(it)))
    }

    fn element(&self, start: usize, end: usize, page: &mut Page) {
        let (open, body) = (&self.parts[start], start + 1..end);
        self.part(open, page);
        let is_java = matches!(open.what, What::Tag(first, _) if open.name == "cffunction"
            && Attributes::read(self.tokens, first + 1).text("type").eq_ignore_ascii_case("java"));
        let is_left = is_java || LITERAL.contains(&&*open.name) || self.job.ignored.holds(self.parts[end].span.start);
        let lay_out = || match &*open.name {
            "cfscript" => self.script(body.clone(), page),
            name if FOREIGN.contains(&name) => self.foreign(body.clone(), name == "cfquery", page),
            _ => self.body(body.clone(), page),
        };
        if is_left || self.job.nested(open.span.start, lay_out) != Some(true) {
            page.push(self.text(body));
        }
        self.part(&self.parts[end], page);
    }

    /// This and the next two write nothing, and give false, where the content must stay as it is.
    fn body(&self, range: Range<usize>, page: &mut Page) -> bool {
        let (inside, mut inner) = (self.trimmed(range.clone()), Page::new(self.job.style, page.level + 1));
        self.run(inside.clone(), &mut inner);
        if !inner.text.contains('\n')
            && !self.text(range.clone()).contains('\n')
            && !self.parts[range.clone()].iter().any(Part::is_tag)
        {
            page.push(self.text(range.start..inside.start));
            page.push(&inner.text);
            page.push(self.text(inside.end..range.end));
            return true;
        }
        if !self.is_within_word(range.start) && !inside.is_empty() {
            page.inner_line();
        }
        page.push(&inner.text);
        if !self.is_within_word(range.end) {
            page.line();
        }
        true
    }

    fn script(&self, range: Range<usize>, page: &mut Page) -> bool {
        let [Part { what: What::Script, span, .. }] = &self.parts[range] else { return false };
        let Some(code) = self.job.code(&self.tokens.with_comments(span.clone())) else { return false };
        if !code.pieces.is_empty() {
            page.line();
            code.run(0..code.pieces.len(), page);
        }
        page.line();
        true
    }

    /// SQL, JavaScript and CSS keep their lines, and are only moved in as far as their tag.
    fn foreign(&self, range: Range<usize>, is_sql: bool, page: &mut Page) -> bool {
        let (style, mut quotes) = (self.job.style, 0);
        let has_long_string = range.clone().any(|at| match (&self.parts[at].what, self.text(at..at + 1)) {
            (What::Text, text) if is_sql => {
                quotes += text.matches(['\'', '"']).count();
                text.contains("$$")
            }
            (What::Text, text) => text.contains('`') || text.ends_with('\\'),
            (what, text) => {
                (*what == What::Blank && quotes % 2 == 1 && text.contains('\n'))
                    || self.job.ignored.holds(self.parts[at].span.start)
            }
        });
        if has_long_string {
            return false;
        }
        let is_broken = self.text(range.clone()).contains('\n') || self.parts[range.clone()].iter().any(Part::is_tag);
        if is_broken && self.trimmed(range.clone()).is_empty() {
            page.line();
            return true;
        }
        let end = if is_broken { self.trimmed(range.clone()).end } else { range.end };
        for at in range.start..end {
            match self.text(at..at + 1).rsplit_once('\n').filter(|_| self.is_blank(at)) {
                Some((above, lead)) => {
                    let own: usize = lead.chars().map(|it| if it == '\t' { style.indent_size } else { 1 }).sum();
                    page.lines(above.matches('\n').count() + 1, 0);
                    page.push(&style.blanks(own.max(page.level * style.indent_size)));
                }
                None => self.part(&self.parts[at], page),
            }
        }
        if is_broken {
            page.line();
        }
        true
    }

    fn part(&self, part: &Part, page: &mut Page) {
        let (job, text) = (self.job, &self.job.source[part.span.clone()]);
        let name_end = 1 + usize::from(part.what == What::End) + part.name.len();
        if part.is_tag() {
            // The name of a custom tag is that of a file, and those of SVG and XML have their own case.
            let head = &text[..name_end];
            let is_mixed = head.contains(char::is_uppercase) && head.contains(char::is_lowercase);
            let is_own = head.contains([':', '_']) || (is_mixed && !part.is_cfml());
            page.push(&if job.style.lowers_tags && !is_own { head.to_ascii_lowercase() } else { head.to_owned() });
        }
        match &part.what {
            What::Expression => {
                page.push("#");
                job.expression(part.span.start + 1..part.span.end - 1, page);
                page.push("#");
            }
            What::Comment(at) => page.push(&job.tag_comment(&self.tokens.comments[*at], page)),
            What::End => page.push(">"),
            What::Tag(first, last) => self.tag(*first, *last, page),
            What::Html(attributes) => {
                let texts: Vec<_> = attributes.iter().map(|it| &job.source[it.clone()]).collect();
                let stays = texts.is_empty() || page.fits(&texts.join(" "));
                page.push_attributes(&texts, stays);
                let is_closed = text.ends_with("/>");
                // A slash would become part of a value that has no quotes.
                let is_bare = texts.last().is_some_and(|it| it.contains('=') && !it.ends_with(['"', '\'']));
                if stays {
                    page.pad(is_closed && is_bare)
                } else {
                    page.line()
                }
                page.push(if is_closed { "/>" } else { ">" });
            }
            What::Blank | What::Text | What::Script => page.push(text),
        }
    }

    /// What follows its name.
    fn tag(&self, first: usize, last: usize, page: &mut Page) {
        let (open, end) = (&self.tokens[first], &self.tokens[last]);
        match self.job.code(&self.tokens.with_comments(open.end()..end.at)) {
            None => page.push(&self.job.source[open.end()..end.at]),
            Some(code) if open.opens_expression_tag() => {
                page.pad(!code.pieces.is_empty());
                code.run(0..code.pieces.len(), page);
            }
            Some(code) => {
                if code.attributes(0..code.pieces.len(), &PLAIN, page) {
                    page.line();
                }
            }
        }
        page.pad(page.text.ends_with('/') && end.text == ">");
        page.push(end.text);
    }
}
