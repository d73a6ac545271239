//! A response as it is shown.

use std::sync::Arc;

use ferrite_http::{BodyKind, Reply};
use ferrite_indent::{Action, Options};

use crate::Settings;
use crate::secrets::Secrets;

/// What the user gets.
#[derive(Debug)]
pub struct Response {
    /// The status, and the time that it took.
    pub title: String,
    /// The status line, the headers and a blank line, unless only the body is wanted.
    pub head: String,
    /// Decoded and formatted; for a binary body, a line about it.
    pub text: String,
    /// What the body is.
    pub kind: BodyKind,
    /// The head for the console, without credentials.
    pub masked_head: String,
    /// The start of the body, likewise.
    pub masked_body: String,
    /// What the user should know.
    pub notes: Vec<String>,
    /// The body's bytes, decompressed.
    pub body: Arc<Vec<u8>>,
}

impl Response {
    pub(crate) fn new(reply: Reply, settings: &Settings, secrets: &Secrets) -> Self {
        let is_bare = settings.body_only && reply.is_success();
        let text = match reply.kind {
            BodyKind::Binary => about_binary(&reply),
            BodyKind::Json | BodyKind::Xml if settings.format_response => laid_out(&reply.text).unwrap_or(reply.text),
            _ => reply.text,
        };
        let lines: String = reply.headers.0.iter().map(|(name, value)| format!("{name}: {value}\n")).collect();
        Self {
            title: reply.title,
            head: if is_bare { String::new() } else { format!("{}\n{lines}\n", reply.status_line) },
            masked_head: reply.status_line + &secrets.mask_headers(&reply.headers),
            masked_body: secrets.mask_body(&text),
            text,
            kind: reply.kind,
            notes: reply.notes,
            body: reply.body,
        }
    }
}

fn about_binary(reply: &Reply) -> String {
    let media = reply.headers.media_type();
    let what = if media.is_empty() { "data" } else { &media };
    format!("[{} bytes of {what}. \"RESTer: Save Response Body\" keeps them.]", reply.body.len())
}

/// `None` if anything is wrong with the text.
fn laid_out(text: &str) -> Option<String> {
    let options = Options { spaces: Some(2), expand_arrays: true, ..Options::default() };
    let result = ferrite_indent::transform(text, Action::Indent, &options, &[]).ok()?;
    result.problem.is_none().then_some(result.text)
}
