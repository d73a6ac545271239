//! What `#name` leads to.

use std::collections::HashMap;

use ferrite_text::UserRegex;
use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use super::OPTIONS;
use crate::pattern;

struct Heading {
    /// The offset of its first byte.
    start: usize,
    /// What a reader sees of it.
    text: String,
}

/// The offset that `#name` leads to: a heading, or an element with that `id` or `name`.
pub fn anchor(text: &str, name: &str) -> Option<usize> {
    let name = name.strip_prefix("user-content-").unwrap_or(name);
    let (headings, wanted) = (headings(text), slug(name));
    let mut counts = HashMap::new();
    let exact = headings.iter().find(|heading| {
        // A repeated title gets a number.
        let title = slug(&heading.text);
        let count = *counts.entry(title.clone()).and_modify(|count| *count += 1).or_insert(0);
        wanted == if count == 0 { title } else { format!("{title}-{count}") }
    });
    // Other renderers differ in the hyphens that they keep.
    let words = |slug: &str| slug.split('-').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    let similar = || headings.iter().find(|it| words(&slug(&it.text)) == words(&wanted) && !words(&wanted).is_empty());
    let is_top = ["top", "readme"].contains(&name);
    (exact.map(|heading| heading.start))
        .or_else(|| marked(text, name))
        .or_else(|| similar().map(|heading| heading.start))
        .or(is_top.then_some(0))
}

fn marked(text: &str, name: &str) -> Option<usize> {
    let name = UserRegex::escape(name);
    let forms = format!(r#"\b(?:id|name) *= *(?:"{name}"|'{name}'|{name}[\s>])|\{{:? *#{name}[ }}]"#);
    Some(UserRegex::new(&forms).ok()?.find(text)?.start)
}

fn slug(title: &str) -> String {
    pattern!(r"[^\w -]").replace_all(&title.to_lowercase(), "").replace(' ', "-")
}

fn headings(text: &str) -> Vec<Heading> {
    let (mut all, mut open) = (Vec::new(), None::<Heading>);
    let mut images = 0;
    // Front matter would read as an underlined heading.
    let skipped = pattern!(r"(?s)\A---\r?\n.*?\n---\r?\n").find(text).map_or(0, |front| front.end());
    for (event, range) in Parser::new_ext(&text[skipped..], OPTIONS).into_offset_iter() {
        let range = skipped + range.start..skipped + range.end;
        match (event, &mut open) {
            (Event::Start(Tag::Heading { .. }), _) => open = Some(Heading { start: range.start, text: String::new() }),
            (Event::End(TagEnd::Heading(_)), _) => all.extend(open.take()),
            (Event::Start(Tag::Image { .. }), _) => images += 1,
            (Event::End(TagEnd::Image), _) => images -= 1,
            (Event::Text(part) | Event::Code(part), Some(heading)) if images == 0 => heading.text += &part,
            (Event::Start(Tag::HtmlBlock), _) => all.extend(html_headings(&text[range.clone()], range.start)),
            _ => {}
        }
    }
    all
}

fn html_headings(block: &str, start: usize) -> impl Iterator<Item = Heading> {
    pattern!(r"(?is)<h[1-6](?: [^>]*)?>(.*?)</h[1-6]>").captures_iter(block).map(move |found| Heading {
        start: start + found.get_match().start(),
        text: pattern!(r"<[^>]*>|&#?[0-9A-Za-z]+;").replace_all(&found[1], "").into_owned(),
    })
}
