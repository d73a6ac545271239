//! A keyword's documentation, as text and as minihtml.

use ferrite_text::{escape, pattern};

use crate::namespace::Namespace;
use crate::{Error, Session};

const MOST_POPUP_LINES: usize = 60;

impl Session<'_> {
    /// Of the keyword at the caret.
    pub fn documentation(&self) -> Result<(String, String), Error> {
        let namespace = Namespace::of(self, &[self.current])?;
        let found = self.keyword_at(&namespace)?;
        let (name, signature, text) = (
            format!("{}.{}", found.owner.name, found.keyword.name),
            found.keyword.signature(),
            &found.keyword.documentation,
        );
        let plain =
            format!("{name}({signature})\n\n{}", if text.is_empty() { "It has no documentation." } else { text });
        Ok((plain, format!("<b>{}</b>(<code>{}</code>){}", escape::html(name), escape::html(signature), html(text))))
    }
}

/// Robot's format: paragraphs, lists, rows that start with a pipe, and bold, italic and code.
fn html(text: &str) -> String {
    let mut out = String::from("<p>");
    for line in text.lines().take(MOST_POPUP_LINES).map(str::trim) {
        let safe = escape::html(line);
        if line.is_empty() {
            out += "</p><p>";
        } else if line.starts_with('|') {
            out += &format!("<code>{}</code><br>", safe.replace(' ', "&nbsp;"));
        } else {
            let style = |found: &regex::Captures| match (found.get(1), found.get(3), found.get(5)) {
                (Some(code), ..) => format!("<code>{}</code>", code.as_str()),
                (_, Some(bold), _) => format!("{}<b>{}</b>", &found[2], bold.as_str()),
                _ => format!("{}<i>{}</i>", &found[4], &found[5]),
            };
            let styled =
                pattern!(r"``([^`]+)``|(^| )\*([^ *][^*]*)\*|(^| )_([^ _][^_]*)_(?-u:\b)").replace_all(&safe, style);
            out +=
                &line.strip_prefix("- ").map_or_else(|| format!("{styled} "), |_| format!("<br>• {} ", &styled[2..]));
        }
    }
    out + if text.lines().nth(MOST_POPUP_LINES).is_some() { "…</p>" } else { "</p>" }
}
