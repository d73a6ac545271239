//! A template as one list of tags, text and blanks, in which the two tags of a pair know each other.

use std::ops::Range;

use ferrite_text::pattern;
use foldhash::HashMap;

use crate::syntax::{Kind, Tokens, strings};

/// In these, `#…#` is an expression.
const WITH_HASHES: [&str; 3] = ["cfoutput", "cfquery", "cfmail"];
/// In these, a `<` starts no tag of HTML's.
pub const FOREIGN: [&str; 3] = ["cfquery", "script", "style"];
/// How many bytes a tag of HTML's may have.
const MOST_TAG_BYTES: usize = 4_000;

#[derive(Clone, Debug, PartialEq)]
pub enum What {
    Blank,
    /// Within a line.
    Text,
    /// With its hashes.
    Expression,
    /// By its place among the comments.
    Comment(usize),
    Script,
    /// By the places of its first and last tokens.
    Tag(usize, usize),
    /// With the bytes of each attribute.
    Html(Vec<Range<usize>>),
    End,
}

pub struct Part {
    pub what: What,
    pub span: Range<usize>,
    /// A tag's, in lower case.
    pub name: String,
    /// The place of its end tag.
    pub end: Option<usize>,
}

impl Part {
    fn new(what: What, span: Range<usize>, name: &str) -> Self {
        Self { what, span, name: name.to_ascii_lowercase(), end: None }
    }

    pub fn is_tag(&self) -> bool {
        !self.name.is_empty()
    }

    pub fn is_cfml(&self) -> bool {
        self.name.starts_with("cf") || self.name.contains(':')
    }
}

pub fn of(tokens: &Tokens, range: Range<usize>) -> Vec<Part> {
    let mut reader = Reader { source: &tokens.source[..range.end], parts: Vec::new(), outputs: 0, foreign: None };
    let (own, mut at, mut next) = (own_parts(tokens), range.start, 0);
    while at < range.end {
        next += own[next..].iter().take_while(|it| it.span.start < at).count();
        let part = match own.get(next) {
            Some(part) if part.span.start == at => Part::new(part.what.clone(), part.span.clone(), &part.name),
            following => reader.read(at, following.map_or(range.end, |it| it.span.start), &own[next..]),
        };
        at = part.span.end;
        reader.add(part);
    }
    pair(&mut reader.parts, tokens.source);
    reader.parts
}

/// CFML's tags, comments and scripts.
fn own_parts(tokens: &Tokens) -> Vec<Part> {
    let comments = tokens.comments.iter().enumerate().map(|(at, it)| Part::new(What::Comment(at), it.span(), ""));
    let scripts = tokens.scripts.iter().filter(|it| !it.is_empty()).map(|it| Part::new(What::Script, it.clone(), ""));
    let tags = tokens.all.iter().enumerate().filter_map(|(first, token)| match token.kind {
        Kind::TagClose if token.text.ends_with('>') => Some(Part::new(What::End, token.span(), token.tag_name())),
        Kind::TagOpen => {
            let last = tokens.tag_end(first);
            Some(match tokens[last].kind {
                Kind::TagEnd => Part::new(What::Tag(first, last), token.at..tokens[last].end(), token.tag_name()),
                _ => Part::new(What::Text, token.at..tokens[last - 1].end(), ""),
            })
        }
        _ => None,
    });
    let mut all: Vec<_> = scripts.chain(comments).chain(tags).collect();
    all.sort_by_key(|it| it.span.start);
    all
}

struct Reader<'a> {
    source: &'a str,
    parts: Vec<Part>,
    /// How many of the tags that take hashes are open.
    outputs: usize,
    foreign: Option<String>,
}

impl Reader<'_> {
    fn add(&mut self, part: Part) {
        let (is_end, is_closed) = (part.what == What::End, self.source[part.span.clone()].ends_with("/>"));
        if WITH_HASHES.contains(&&*part.name) && !is_closed {
            self.outputs = if is_end { self.outputs.saturating_sub(1) } else { self.outputs + 1 };
        }
        if is_end {
            self.foreign.take_if(|it| *it == part.name);
        } else if FOREIGN.contains(&&*part.name) && !is_closed {
            self.foreign.get_or_insert(part.name.clone());
        }
        self.parts.push(part);
    }

    /// What starts at an offset. CFML's next part starts at `limit`.
    fn read(&self, at: usize, limit: usize, own: &[Part]) -> Part {
        let text = &self.source[at..limit];
        let part = |what, length: usize| Part::new(what, at..at + length, "");
        let found = match text.as_bytes() {
            [first, ..] if first.is_ascii_whitespace() => {
                Some(part(What::Blank, text.len() - text.trim_ascii_start().len()))
            }
            [b'#', b'#', ..] => Some(part(What::Text, 2)),
            [b'#', ..] if self.outputs > 0 => expression_length(text).map(|length| part(What::Expression, length)),
            [b'<', b'!', b'-', b'-', ..] if self.foreign.is_none() => {
                Some(part(What::Text, self.source[at..].find("-->").map_or(self.source.len() - at, |it| it + 3)))
                    .filter(|it| it.span.end <= limit)
            }
            [b'<', ..] => self.html(at, own),
            _ => None,
        };
        found.unwrap_or_else(|| {
            let length = text.bytes().skip(1).position(|it| b"<#\n".contains(&it)).map_or(text.len(), |it| it + 1);
            part(What::Text, text[..length].trim_ascii_end().len())
        })
    }

    fn html(&self, start: usize, own: &[Part]) -> Option<Part> {
        let found = pattern!(r"^<(/?)([A-Za-z][A-Za-z0-9-]*)(?:[ \t\n>]|/>)").captures(&self.source[start..])?;
        let (is_end, name) = (!found[1].is_empty(), &found[2]);
        if self.foreign.as_ref().is_some_and(|it| !(is_end && it.eq_ignore_ascii_case(name))) {
            return None;
        }
        let (bytes, mut at) = (self.source.as_bytes(), start + 1 + found[1].len() + name.len());
        let (mut attributes, mut quote, mut own) = (Vec::<Range<usize>>::new(), None, own.iter().peekable());
        while at - start < MOST_TAG_BYTES {
            while own.next_if(|it| it.span.start < at).is_some() {}
            let byte = *bytes.get(at)?;
            let length = match (own.next_if(|it| it.span.start == at), byte, quote) {
                (Some(part), ..) => part.span.len(),
                (_, b'#', _) if bytes.get(at + 1) == Some(&b'#') => 2,
                (_, b'#', _) if self.outputs > 0 => expression_length(&self.source[at..]).unwrap_or(1),
                (_, b'/' | b'>', None) if byte == b'>' || bytes.get(at + 1) == Some(&b'>') => {
                    let what =
                        if is_end { attributes.is_empty().then_some(What::End)? } else { What::Html(attributes) };
                    return Some(Part::new(what, start..at + 1 + usize::from(byte == b'/'), name));
                }
                (_, b'<', None) => return None,
                (_, _, None) if byte.is_ascii_whitespace() => {
                    at += 1;
                    continue;
                }
                (_, b'"' | b'\'', _) => {
                    quote = if quote == Some(byte) { None } else { quote.or(Some(byte)) };
                    1
                }
                _ => 1,
            };
            match attributes.last_mut() {
                Some(last) if last.end == at || byte == b'=' || bytes[last.end - 1] == b'=' => last.end = at + length,
                _ => attributes.push(at..at + length),
            }
            at += length;
        }
        None
    }
}

/// Of the `#…#` with which a text starts.
fn expression_length(text: &str) -> Option<usize> {
    let text = &text[..text.floor_char_boundary(MOST_TAG_BYTES)];
    let within = |text: &str| {
        strings::holes_in_text(text).first().filter(|it| it.start == 1 && it.end < text.len()).map(|it| it.end + 1)
    };
    within(text.split('\n').next()?).or_else(|| within(text))
}

/// CFML's first. HTML's pair only within one of those, since a `<cfif>` may hold half a pair.
fn pair(parts: &mut [Part], source: &str) {
    for is_cfml in [true, false] {
        let mut scopes = vec![(usize::MAX, Vec::<usize>::new(), HashMap::<String, usize>::default())];
        for at in 0..parts.len() {
            scopes.pop_if(|(end, ..)| *end == at);
            let Some((_, open, counts)) = scopes.last_mut().filter(|_| parts[at].is_tag()) else { continue };
            let name = parts[at].name.clone();
            if parts[at].is_cfml() != is_cfml {
                scopes.extend(parts[at].end.map(|end| (end, Vec::new(), HashMap::default())));
            } else if parts[at].what != What::End {
                if !source[parts[at].span.clone()].ends_with("/>") {
                    *counts.entry(name).or_default() += 1;
                    open.push(at);
                }
            } else if counts.get(&name).is_some_and(|&it| it > 0) {
                while let Some(start) = open.pop() {
                    counts.entry(parts[start].name.clone()).and_modify(|it| *it -= 1);
                    if parts[start].name == name {
                        parts[start].end = Some(at);
                        break;
                    }
                }
            }
        }
    }
}
