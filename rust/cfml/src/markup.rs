//! Which tags are open, and which belong together: CFML's, custom ones and HTML's.

use std::ops::Range;

use ferrite_text::{Points, pattern};
use foldhash::HashMap;

use crate::custom_tags::is_custom;
use crate::syntax::Kind;
use crate::{Error, Session};

/// What they hold is not HTML.
const RAW_TEXT: [&str; 3] = ["script", "style", "cfquery"];

struct Mark<'a> {
    name: &'a str,
    span: Range<usize>,
    is_end: bool,
    /// It ends in `/>`.
    is_whole: bool,
}

impl<'a> Session<'a> {
    /// For each point just after `</`, the rest of the end tag of the innermost open tag that can close.
    pub fn closings(&self, points: &[usize]) -> Vec<String> {
        let (marks, can_close, mut offsets) = (self.marks(), self.closable(), Points::new(self.text));
        let closing = |offset: usize| {
            let before = &marks[..marks.partition_point(|it| it.span.end <= offset)];
            let open = pair(before).1;
            open.iter().rev().map(|&it| before[it].name).find(|name| can_close(name)).map(|name| format!("{name}>"))
        };
        points.iter().map(|&point| closing(offsets.offset_of(point)).unwrap_or_default()).collect()
    }

    /// For each point just after a tag's `>`, its end tag, unless it takes none or that follows already.
    pub fn end_tags(&self, points: &[usize]) -> Vec<String> {
        let (marks, can_close, mut offsets) = (self.marks(), self.closable(), Points::new(self.text));
        let end_tag = |offset: usize| {
            let mark = marks.iter().find(|it| it.span.end == offset && !it.is_end && !it.is_whole)?;
            let text = format!("</{}>", mark.name);
            let follows =
                self.text[offset..].trim_start().get(..text.len()).is_some_and(|it| it.eq_ignore_ascii_case(&text));
            (can_close(mark.name) && !follows).then_some(text)
        };
        points.iter().map(|&point| end_tag(offsets.offset_of(point)).unwrap_or_default()).collect()
    }

    /// Whether the caret has a start tag before it and that one's end tag after it.
    pub fn is_between_pair(&self) -> bool {
        let touch = |pair: &[Mark]| (pair[0].span.end, pair[1].span.start) == (self.offset, self.offset);
        self.marks()
            .windows(2)
            .any(|it| touch(it) && !it[0].is_end && it[1].is_end && it[0].name.eq_ignore_ascii_case(it[1].name))
    }

    /// The points of the name of the other tag of the pair at the caret, or of the start tag around it.
    pub fn matching_tag(&self) -> Result<(usize, usize), Error> {
        let marks = self.marks();
        let (partners, count) = (pair(&marks).0, marks.partition_point(|it| it.span.start <= self.offset));
        let on = (0..count).rfind(|&it| self.offset <= marks[it].span.end).and_then(|it| partners[it]);
        let around = || (0..count).rfind(|&it| partners[it].is_some_and(|end| end >= count));
        let found = &marks[on.or_else(around).ok_or("there is no pair of tags here")?];
        let start = found.span.start + 1 + usize::from(found.is_end);
        Ok(self.points(start..start + found.name.len()))
    }

    /// Whether a tag of a name takes an end tag. For an unknown custom tag, the buffer says.
    fn closable(&self) -> impl Fn(&str) -> bool {
        let ended = self.tokens.all.iter().filter(|it| it.kind == Kind::TagClose && is_custom(it.tag_name()));
        let custom = self.custom_tags().into_iter().map(|tag| (tag.name.to_lowercase(), tag.facts.closes));
        let listed = self.settings.cfml_non_closing_tags.iter().chain(&self.settings.html_non_closing_tags);
        let known: HashMap<_, _> = (ended.map(|it| (it.tag_name().to_lowercase(), true)).chain(custom))
            .chain(listed.map(|name| (name.to_lowercase(), false)))
            .collect();
        move |name| known.get(&name.to_lowercase()).copied().unwrap_or(!is_custom(name))
    }

    /// In order.
    fn marks(&self) -> Vec<Mark<'a>> {
        // HTML is read from a copy without the CFML, which may stand in the middle of an HTML tag.
        let (mut html, mut marks) = (String::with_capacity(self.text.len()), Vec::<Mark>::new());
        for token in &self.tokens.all {
            match (token.kind, marks.last_mut()) {
                (Kind::Template, _) => html.extend([&" ".repeat(token.at - html.len()), token.text]),
                (Kind::TagOpen | Kind::TagClose, _) => {
                    let is_end = token.kind == Kind::TagClose;
                    marks.push(Mark { name: token.tag_name(), span: token.span(), is_end, is_whole: false });
                }
                (Kind::TagEnd, Some(open)) => (open.span.end, open.is_whole) = (token.end(), token.text == "/>"),
                _ => {}
            }
        }
        let tags = pattern!(r#"(?s)<!--.*?-->|<(/?)([A-Za-z][A-Za-z0-9_-]*)(?:[\s/](?:"[^"<]*"|'[^'<]*'|[^<>])*)?>"#);
        for found in tags.captures_iter(&html) {
            marks.extend(found.get(0).zip(found.get(2)).map(|(whole, name)| Mark {
                name: &self.text[name.range()],
                span: whole.range(),
                is_end: !found[1].is_empty(),
                is_whole: whole.as_str().ends_with("/>"),
            }));
        }
        marks.sort_by_key(|mark| mark.span.start);
        let mut raw: Option<&str> = None;
        marks.retain(|mark| {
            let is_kept =
                raw.is_none_or(|name| is_cfml(mark.name) || (mark.is_end && mark.name.eq_ignore_ascii_case(name)));
            if is_kept && !mark.is_whole && RAW_TEXT.iter().any(|it| it.eq_ignore_ascii_case(mark.name)) {
                raw = (!mark.is_end).then_some(mark.name);
            }
            is_kept
        });
        marks
    }
}

/// Each mark's partner, and the start tags that stay open. CFML and HTML need not nest within each other.
fn pair(marks: &[Mark]) -> (Vec<Option<usize>>, Vec<usize>) {
    let (mut partners, mut stacks) = (vec![None; marks.len()], [Vec::<usize>::new(), Vec::new()]);
    let mut counts: HashMap<String, usize> = HashMap::default();
    for (index, mark) in marks.iter().enumerate().filter(|(_, mark)| !mark.is_whole) {
        let (open, count) =
            (&mut stacks[usize::from(is_cfml(mark.name))], counts.entry(mark.name.to_lowercase()).or_default());
        if !mark.is_end {
            *count += 1;
            open.push(index);
        } else if *count > 0 {
            while let Some(start) = open.pop() {
                counts.entry(marks[start].name.to_lowercase()).and_modify(|count| *count -= 1);
                if marks[start].name.eq_ignore_ascii_case(mark.name) {
                    (partners[start], partners[index]) = (Some(index), Some(start));
                    break;
                }
            }
        }
    }
    let mut open = stacks.concat();
    open.sort();
    (partners, open)
}

fn is_cfml(name: &str) -> bool {
    is_custom(name) || name.get(..2).is_some_and(|it| it.eq_ignore_ascii_case("cf"))
}

/// Of the line that holds an offset.
pub fn indent_at(text: &str, offset: usize) -> &str {
    let line = text[..text.floor_char_boundary(offset)].rsplit('\n').next().unwrap_or_default();
    &line[..line.len() - line.trim_start().len()]
}
