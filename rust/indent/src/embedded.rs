//! JSON and XML inside other text: a log, a script, a Markdown page.

use std::ops::Range;

use crate::{json, xml};

/// The pieces that a command is meant for, in order: those with a caret inside, or else all.
pub fn chosen(text: &str, takes_xml: bool, carets: &[usize]) -> Vec<Range<usize>> {
    let mut pieces = pieces(text, takes_xml);
    let has_caret = |piece: &Range<usize>| {
        carets.get(carets.partition_point(|&caret| caret <= piece.start)).is_some_and(|&caret| caret < piece.end)
    };
    if pieces.iter().any(has_caret) {
        pieces.retain(has_caret);
    } else if text.trim_ascii().contains('\n') {
        // A line break would end the string of a program that it is in.
        pieces.retain(|piece| !text[..piece.start].ends_with(['"', '\'']));
    }
    pieces
}

/// All of them, in order. None is inside another.
pub fn pieces(text: &str, takes_xml: bool) -> Vec<Range<usize>> {
    let mut pieces = fenced(text, takes_xml);
    pieces.extend(json::pieces(text));
    if takes_xml {
        pieces.extend(xml::pieces(text));
    }
    pieces.sort_by_key(|piece| piece.start);
    let mut end = 0;
    pieces.retain(|piece| {
        let is_outermost = piece.start >= end;
        if is_outermost {
            end = piece.end;
        }
        is_outermost
    });
    pieces
}

/// What Markdown's fences label as JSON or XML, which need not be sound to be known.
fn fenced(text: &str, takes_xml: bool) -> Vec<Range<usize>> {
    let mut bodies = Vec::new();
    let mut body_start = None;
    let mut at = 0;
    for line in text.split_inclusive('\n') {
        let fence = line.trim_ascii();
        if fence.starts_with("```") || fence.starts_with("~~~") {
            if let Some(start) = body_start.take() {
                let body: &str = &text[start..at];
                if body.trim_ascii_start().starts_with(['{', '[', '<']) {
                    bodies.push(at - body.trim_ascii_start().len()..start + body.trim_ascii_end().len());
                }
            }
            let label = fence.trim_start_matches(['`', '~', ' ']).to_ascii_lowercase();
            if label.starts_with("json") || (takes_xml && label == "xml") {
                body_start = Some(at + line.len());
            }
        }
        at += line.len();
    }
    bodies
}
