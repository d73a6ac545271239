//! Turns answers into minihtml and text. Everything that comes from a file is escaped here, and nowhere else.

use std::fmt::Write;

use ferrite_text::escape::html;

use crate::completion::Details;
use crate::description::{Block, Description, Parameter, Run, Signature};
use crate::place::Place;

/// The link of a description that leads to its `place`.
pub const DEFINITION_LINK: &str = "definition";

/// A pop-up that is longer is slow to lay out, and no one scrolls through it.
const MOST_BLOCKS: usize = 40;
const MOST_CODE_LINES: usize = 200;
const MOST_MEMBERS: usize = 100;

/// Every colour is the colour scheme's.
const STYLE: &str = "<style>\
    p, li { font-family: system; }\
    p { margin: 0.5rem 0 0 0; }\
    ul { margin: 0.3rem 0 0 0; padding-left: 1.2rem; }\
    .current { color: var(--accent); text-decoration: underline; }\
    .faint { color: color(var(--foreground) alpha(0.7)); }\
    .code { margin-top: 0.5rem; padding: 0.4rem; border-radius: 0.2rem; \
    background-color: color(var(--foreground) alpha(0.07)); }\
    </style>";

/// The pop-up of a hover.
pub fn description(description: &Description) -> String {
    let mut out = format!("<div><b>{}</b>", html(&description.signature));
    if !description.origin.is_empty() {
        out += &format!(" <i class=\"faint\">{}</i>", html(&description.origin));
    }
    out += "</div>";
    let definition = description.place.iter().map(|place| link(DEFINITION_LINK, &place.label()));
    let page = description.link.iter().map(|address| link(address, address.trim_start_matches("https://")));
    out.extend(definition.chain(page));
    out.extend(description.text.iter().take(MOST_BLOCKS).map(block));
    if description.text.len() > MOST_BLOCKS {
        out += "<p>…</p>";
    }
    out.extend(description.parameters.iter().map(parameter));
    out += &code_lines(description.members.iter().map(String::as_str), MOST_MEMBERS);
    out += &code_lines(description.source.lines(), MOST_CODE_LINES);
    page_of(&out)
}

/// The pop-up beside arguments that are being typed.
pub fn signature(signature: &Signature) -> String {
    let label = |(place, parameter): (usize, &Parameter)| {
        let label = html(&parameter.label);
        if signature.current == Some(place) { format!("<b class=\"current\">{label}</b>") } else { label }
    };
    let labels: Vec<_> = signature.parameters.iter().enumerate().map(label).collect();
    let current = signature.current.and_then(|place| signature.parameters.get(place));
    let about = current.filter(|it| !it.facts.is_empty() || !it.text.is_empty()).map(parameter).unwrap_or_default();
    page_of(&format!("<div>{}({})</div>{about}", html(&signature.name), labels.join(", ")))
}

/// Code alone, for a phantom.
pub fn source(text: &str) -> String {
    page_of(&code_lines(text.lines(), MOST_CODE_LINES))
}

/// The line under the completion list, where only inline tags work.
pub fn details(details: Details) -> String {
    let Details { mut code, text, origin, is_deprecated } = details;
    if code.is_empty() && origin.is_empty() {
        return html(text);
    }
    if is_deprecated {
        // minihtml has no strike-through, so each letter of the name gets a combining stroke.
        let (name, rest) = code.split_at(code.find('(').unwrap_or(code.len()));
        code = name.chars().flat_map(|c| [c, '\u{336}']).chain(rest.chars()).collect();
    }
    ["<code>", &html(code), "</code> ", &html(text), " <i>", &html(origin), "</i>"].concat()
}

/// The second line of a place's row in a quick panel. The first is its title, or else its label.
pub fn row_details(place: &Place) -> String {
    html(if place.title.is_some() { place.label() } else { place.source.clone() })
}

/// A list for a tab, grouped by file, in the form of the editor's Find Results. `current` names the current buffer.
pub fn listing<'a>(heading: &str, places: impl IntoIterator<Item = &'a Place>, current: &str) -> String {
    let mut out = format!("{}\n", heading.trim_end_matches(':'));
    let mut last_path = None;
    for place in places {
        if last_path.replace(&place.path) != Some(&place.path) {
            let path = place.path.as_ref().map_or(current.into(), |path| path.to_string_lossy());
            out.extend(["\n", &path, ":\n"]);
        }
        let text = place.title.as_ref().unwrap_or(&place.source).replace('\n', " ");
        let doubt = place.doubt.map(|doubt| format!("  ({doubt})")).unwrap_or_default();
        // Writing to a string cannot fail.
        let _ = writeln!(out, " {:>5}:{}: {text}{doubt}", place.line, place.column);
    }
    out
}

fn page_of(content: &str) -> String {
    format!("<body id=\"ferrite\">{STYLE}{content}</body>")
}

fn link(address: &str, text: &str) -> String {
    format!("<p><a href=\"{}\">{}</a></p>", html(address), html(text))
}

fn block(block: &Block) -> String {
    match block {
        Block::Paragraph(all) => format!("<p>{}</p>", runs(all)),
        Block::Item(all) => format!("<ul><li>{}</li></ul>", runs(all)),
        Block::Code(text) => code_lines(text.lines(), MOST_CODE_LINES),
    }
}

fn runs(runs: &[Run]) -> String {
    let styled = |run: &Run| match run {
        Run::Plain(text) => with_breaks(text),
        Run::Bold(text) => format!("<b>{}</b>", html(text)),
        Run::Italic(text) => format!("<i>{}</i>", html(text)),
        Run::Code(text) => format!("<code>{}</code>", html(text)),
    };
    runs.iter().map(styled).collect()
}

fn parameter(parameter: &Parameter) -> String {
    let mut out = format!("<p><b>{}</b>", html(&parameter.label));
    if !parameter.facts.is_empty() {
        out += &format!(" <i class=\"faint\">{}</i>", html(&parameter.facts));
    }
    if !parameter.text.is_empty() {
        out += &format!("<br>{}", with_breaks(parameter.text.trim()));
    }
    out + "</p>"
}

fn code_lines<'a>(mut lines: impl Iterator<Item = &'a str>, most: usize) -> String {
    // Only the indentation is kept as it is, so that a long line can still wrap.
    let line = |line: &str| html(line.replace('\t', "    ")).replace("  ", "&nbsp;&nbsp;");
    let mut shown: Vec<_> = lines.by_ref().take(most).map(line).collect();
    shown.extend(lines.next().map(|_| "…".to_owned()));
    if shown.is_empty() { String::new() } else { format!("<div class=\"code\">{}</div>", shown.join("<br>")) }
}

fn with_breaks(text: &str) -> String {
    html(text).replace('\n', "<br>")
}
