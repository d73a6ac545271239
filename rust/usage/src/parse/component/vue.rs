//! In Vue, code stands in `{{ }}`, in the values of directives, and in a style's `v-bind()`.

use std::ops::Range;

use ferrite_lexer::is_name_char;

use super::script::Script;
use super::tag::{self, Attribute, Tag};

const VOID: [&str; 9] = ["area", "br", "col", "hr", "img", "input", "link", "meta", "source"];

pub fn read(text: &str) -> String {
    let mut script = Script::new(text);
    let mut at = 0;
    while let Some(start) = text.get(at..).and_then(|rest| rest.find(['<', '{'])).map(|found| at + found) {
        let rest = &text[start..];
        at = if rest.starts_with("<!--") {
            script.find(start, "-->")
        } else if rest.starts_with("</") {
            let end = script.find(start, ">");
            script.leave(text[start + 2..end].trim());
            end
        } else if rest.starts_with("{{") {
            let end = script.find(start, "}}");
            script.expression(start + 2..end);
            end
        } else {
            match tag::read(text, start, false).filter(|_| rest.starts_with('<')) {
                Some(tag) if script.is_inside_any() => element(&mut script, &tag),
                Some(tag) => block(&mut script, &tag),
                None => start + 1,
            }
        };
    }
    script.finish()
}

/// One of the file's outermost tags. It returns where to go on.
fn block(script: &mut Script, tag: &Tag) -> usize {
    let text = script.text;
    let name = &text[tag.name.clone()];
    let is_pug = tag.attributes.iter().any(|it| it.value.clone().is_some_and(|value| text[value] == *"pug"));
    if tag.is_self_closing || (name == "template" && !is_pug) {
        return element(script, tag);
    }
    let content = tag.end..script.find(tag.end, &format!("</{name}"));
    match name {
        "script" => script.statements(content.clone()),
        "style" => {
            let mut from = content.start;
            while let Some(open) = text[from..content.end].find("v-bind(").map(|at| from + at + "v-bind(".len()) {
                from = script.find(open, ")").min(content.end);
                let quotes = usize::from(from - open > 1 && text[open..].starts_with(['"', '\'']));
                script.expression(open + quotes..text.floor_char_boundary(from - quotes));
            }
        }
        // Pug is not read, so each of its words may be code.
        "template" => {
            for word in text[content.clone()].split(|c| !is_name_char(c)) {
                let start = word.as_ptr().addr() - text.as_ptr().addr();
                script.name(start..start + word.len(), false);
            }
        }
        _ => {}
    }
    content.end
}

fn element(script: &mut Script, tag: &Tag) -> usize {
    let text = script.text;
    let name = &text[tag.name.clone()];
    script.component(tag.name.clone());
    script.enter(name);
    // The loop's variables are seen by the other attributes, and the slot's only by what is inside.
    let mut attributes: Vec<_> = tag.attributes.iter().collect();
    attributes.sort_by_key(|it| (text[it.name.clone()] != *"v-for", is_slot(&text[it.name.clone()])));
    attributes.into_iter().for_each(|it| attribute(script, it));
    if tag.is_self_closing || VOID.contains(&name) {
        script.leave(name);
    }
    tag.end
}

fn is_slot(name: &str) -> bool {
    name.starts_with('#') || name.starts_with("v-slot")
}

fn attribute(script: &mut Script, Attribute { name: place, value }: &Attribute) {
    let text = script.text;
    let name = &text[place.clone()];
    let part = |range: Range<usize>| place.start + range.start..place.start + range.end;
    let is_directive = name.starts_with("v-") || name.starts_with([':', '@', '#']);
    if let Some((open, close)) = name.find('[').zip(name.rfind(']')).filter(|(open, close)| open < close) {
        script.expression(part(open + 1..close));
    }
    let directive = name.split([':', '.']).next().unwrap_or_default();
    if directive.starts_with("v-") {
        script.name(part(0..directive.len()), false);
    }
    match value.clone() {
        None if name.starts_with(':') => script.name(part(1..name.len()), false),
        None => {}
        Some(value) if name == "ref" => script.name(value, false),
        Some(value) if is_slot(name) => script.declare(&text[value]),
        Some(value) if name == "v-for" => {
            let written = &text[value.clone()];
            let Some(keyword) = [" in ", " of "].iter().filter_map(|it| written.find(it)).min() else { return };
            script.expression(value.start + keyword + " in ".len()..value.end);
            script.declare(&written[..keyword]);
        }
        Some(value) if is_directive => script.expression(value),
        Some(_) => {}
    }
}
