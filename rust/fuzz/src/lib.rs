//! Each target gives a text to one feature, and panics if the answer breaks a promise. `x.py fuzz` drives them.

mod data;
mod languages;
mod lines;

use std::path::{Path, PathBuf};

use ferrite_workspace::index::Buffer;

/// Runs a target on bytes. The first `‸` in them is the caret; without one, it is at the end.
pub fn run(target: &str, bytes: &[u8]) {
    let marked = ferrite_text::decode(bytes);
    let (before, after) = marked.split_once('‸').unwrap_or((&marked, ""));
    let text = [before, after].concat();
    let input = &Input { text: &text, point: before.chars().count(), before, after };
    match target {
        "cfml-script" => languages::cfml(input, "tests/a.cfc"),
        "cfml-tags" => languages::cfml(input, "a.cfm"),
        "coffee" => languages::coffee(input),
        "coverage" => data::coverage(bytes),
        "dates" => lines::dates(input),
        "http" => lines::http(input),
        "http-response" => lines::http_response(bytes),
        "indent" => data::indent(input),
        "merge" => data::merge(input),
        "paths" => lines::paths(input),
        "php" => languages::php(input),
        "robot" => languages::robot(input),
        "tags" => data::tags(bytes, input),
        "tasks" => lines::tasks(input),
        "usage" => languages::usage(input),
        _ => panic!("there is no target {target}"),
    }
}

struct Input<'a> {
    text: &'a str,
    point: usize,
    before: &'a str,
    after: &'a str,
}

impl Input<'_> {
    fn buffers(&self, name: &str) -> Vec<Buffer> {
        vec![Buffer { path: nowhere().join(name), text: self.text.into(), is_current: true }]
    }

    #[track_caller]
    fn check_spans(&self, spans: impl IntoIterator<Item = (usize, usize)>) {
        let length = self.text.chars().count();
        spans.into_iter().for_each(|(begin, end)| assert!(begin <= end && end <= length, "{begin}..{end} of {length}"));
    }
}

/// A folder that does not exist.
fn nowhere() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("nowhere")
}

fn without(text: &str, marks: &str) -> String {
    text.replace(|c: char| c.is_whitespace() || c == '\u{feff}' || marks.contains(c), "")
}
