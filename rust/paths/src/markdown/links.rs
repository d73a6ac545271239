//! Where a link leads.

use std::ops::Range;

use pulldown_cmark::{BrokenLink, BrokenLinkCallback, CowStr, Event, LinkType, Parser, Tag};

use super::OPTIONS;

/// A link, an image, or the definition of a reference.
#[derive(Clone, Debug)]
pub struct Link {
    /// The bytes of all of it.
    pub range: Range<usize>,
    /// With Markdown's escapes undone, and still percent-encoded.
    pub destination: String,
    /// It starts with `!`.
    pub is_image: bool,
    /// It is a link of a Markdown document, and not what looks like one in code, such as `a[i](x)`.
    pub is_rendered: bool,
}

impl Link {
    /// The bytes of the destination, if it stands in the link as it is; else of all of it.
    pub fn written(&self, text: &str) -> Range<usize> {
        let found = text[self.range.clone()].rfind(&self.destination).map(|at| self.range.start + at);
        found.map_or(self.range.clone(), |start| start..start + self.destination.len())
    }
}

/// Those of a document, each before any that are inside it.
pub fn links(text: &str) -> Vec<Link> {
    all(Parser::new_ext(text, OPTIONS))
}

/// The one at a byte of a line that is not Markdown as a whole, such as a comment. `document` may define references.
pub fn link_in_line(line: &str, at: usize, document: &str) -> Option<Link> {
    // With a word in front, neither indentation nor a tag makes the line a block of another kind.
    const LEAD: &str = "x ";
    let text = [LEAD, line].concat();
    // The document is searched only for the reference at the caret.
    let define = |link: BrokenLink| {
        let is_wanted = (link.span.start..=link.span.end).contains(&(at + LEAD.len()));
        Some((CowStr::from(is_wanted.then(|| definition(document, &link.reference))??), CowStr::from("")))
    };
    let link =
        link_at(&all(Parser::new_with_broken_link_callback(&text, OPTIONS, Some(define))), &text, at + LEAD.len())?;
    Some(Link { range: link.range.start - LEAD.len()..link.range.end - LEAD.len(), is_rendered: false, ..link })
}

fn definition(document: &str, name: &str) -> Option<String> {
    document.lines().filter(|line| line.contains("]:")).find_map(|line| {
        let parser = Parser::new(line.trim_start_matches([' ', '\t', '/', '!', '#', '*', ';', '-']));
        parser.reference_definitions().get(name).map(|found| found.dest.to_string())
    })
}

fn all<'a>(parser: Parser<'a, impl BrokenLinkCallback<'a>>) -> Vec<Link> {
    let definitions = parser.reference_definitions().iter();
    let mut all: Vec<_> = definitions
        .map(|(_, it)| Link {
            range: it.span.clone(),
            destination: it.dest.to_string(),
            is_image: false,
            is_rendered: true,
        })
        .collect();
    for (event, range) in parser.into_offset_iter() {
        let (destination, is_image) = match event {
            Event::Start(Tag::Link { link_type: LinkType::Email, dest_url, .. }) => {
                (format!("mailto:{dest_url}"), false)
            }
            Event::Start(Tag::Link { dest_url, .. }) => (dest_url.into_string(), false),
            Event::Start(Tag::Image { dest_url, .. }) => (dest_url.into_string(), true),
            _ => continue,
        };
        all.push(Link { range, destination, is_image, is_rendered: true });
    }
    all.retain(|link| !link.destination.is_empty());
    all
}

/// The one at a byte of their text. A badge leads where its link does, unless the caret is on the picture's address.
pub fn link_at(links: &[Link], text: &str, at: usize) -> Option<Link> {
    let touched = || links.iter().filter(|link| (link.range.start..=link.range.end).contains(&at));
    let around = || touched().filter(|link| at < link.range.end);
    let inner = around().rfind(|link| text[link.range.start..at].contains("]("));
    inner.or_else(|| around().next()).or_else(|| touched().next()).cloned()
}
