//! A list as a web page that needs nothing else.

use std::collections::BTreeMap;
use std::fmt::Write;

use ferrite_text::escape;

use super::inline::{self, Mark};
use crate::List;
use crate::line::{Kind, Line};
use crate::style::State;

/// For `page`, and for each class of [`List::html`] that has colours: its `color` and its `background`.
pub type Palette = BTreeMap<String, BTreeMap<String, String>>;

const STYLE: &str = "body{margin:2em auto;padding:0 1em;max-width:60em;font:15px/1.6 ui-monospace,Menlo,Consolas,monospace}\
div{white-space:pre-wrap;overflow-wrap:anywhere;min-height:1.6em}\
.project{font-weight:bold}.note{font-style:italic}.cancelled .words{text-decoration:line-through}\
.tag,.critical,.high,.low,.today{border-radius:3px}a{color:inherit}";

impl List<'_> {
    /// Lines have the classes `project`, `open`, `done`, `cancelled`, `note` and `separator`, and within them are
    /// `bullet`, `tag`, `critical`, `high`, `low` and `today`.
    pub fn html(&self, title: &str, palette: &Palette) -> String {
        let mut page = format!(
            "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n<title>{}</title>\n",
            escape::html(title)
        );
        page += "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<style>\n";
        page += STYLE;
        let is_safe = |text: &str| text.chars().all(|c| c.is_ascii_alphanumeric() || "#-. ".contains(c));
        for (class, colors) in palette {
            for (property, color) in
                colors.iter().filter(|(property, color)| is_safe(class) && is_safe(property) && is_safe(color))
            {
                let selector = if class == "page" { "html".to_owned() } else { format!(".{class}") };
                let _ = write!(page, "\n{selector}{{{property}:{color}}}");
            }
        }
        page += "\n</style>\n</head>\n<body>\n";
        let has_final_newline = self.text.ends_with('\n');
        self.lines[..self.lines.len() - usize::from(has_final_newline)]
            .iter()
            .for_each(|line| self.write_line(line, &mut page));
        page + "</body>\n</html>\n"
    }

    fn write_line(&self, line: &Line, page: &mut String) {
        let class = match line.kind {
            Kind::Task(State::Open) => "open",
            Kind::Task(State::Done) => "done",
            Kind::Task(State::Cancelled) => "cancelled",
            Kind::Project => "project",
            Kind::Separator => "separator",
            Kind::Note | Kind::Blank => "note",
        };
        // As padding, so that a line which wraps stays indented.
        let _ = write!(page, "<div class=\"{class}\" style=\"padding-left:{}ch\">", line.depth(self.style.tab_size));
        let mut from = line.text.len() - line.body().len();
        if line.bullet_end > line.indent {
            let _ = write!(
                page,
                "<span class=\"bullet\">{}</span> ",
                escape::html(&line.text[line.indent..line.bullet_end])
            );
        }
        page.push_str("<span class=\"words\">");
        for (mark, span) in inline::marks(line) {
            page.push_str(&escape::html(&line.text[from..span.start]));
            from = span.end;
            let text = &line.text[span];
            let inside = |marker: usize| escape::html(&text[marker..text.len() - marker]);
            let _ = match mark {
                Mark::Bold => write!(page, "<b>{}</b>", inside(2)),
                Mark::Italic => write!(page, "<i>{}</i>", inside(1)),
                Mark::Url => write_link(page, &inside(usize::from(text.starts_with('<')))),
                Mark::Tag => {
                    let special = ["critical", "high", "low", "today"]
                        .into_iter()
                        .find(|name| text[1..] == **name && line.is_open());
                    write!(page, "<span class=\"{}\">{}</span>", special.unwrap_or("tag"), inside(0))
                }
            };
        }
        let _ = writeln!(page, "{}</span></div>", escape::html(&line.text[from..]));
    }
}

/// Other schemes, `javascript:` among them, stay text.
fn write_link(page: &mut String, escaped: &str) -> std::fmt::Result {
    if ["http://", "https://", "mailto:"].iter().any(|scheme| escaped.starts_with(scheme)) {
        write!(page, "<a href=\"{escaped}\">{escaped}</a>")
    } else {
        write!(page, "&lt;{escaped}&gt;")
    }
}
