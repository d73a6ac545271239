//! A response as it is shown.

use std::sync::Arc;

use ferrite_http::{BodyKind, Reply};
use ferrite_indent::{Action, Options};

use crate::secrets::Secrets;
use crate::{Outcome, Settings};

/// What the user gets.
#[derive(Debug)]
pub struct Response {
    /// The status, and the time that it took.
    pub title: String,
    /// The status line, the headers and a blank line, unless only the body is wanted.
    pub head: String,
    /// The head, then the body decoded and formatted, or a line about a binary one. Joining them is a copy of the whole,
    /// which the editor must not have to make.
    pub text: String,
    /// What the body is.
    pub kind: BodyKind,
    /// The head for the console, without credentials.
    pub masked_head: String,
    /// The start of the body, likewise.
    pub masked_body: String,
    /// Its tests, and what the user should know.
    pub outcome: Outcome,
    /// The body's bytes, decompressed.
    pub body: Arc<Vec<u8>>,
}

impl Response {
    pub(crate) fn new(reply: Reply, settings: &Settings, secrets: &Secrets, outcome: Outcome) -> Self {
        let mut text = match reply.kind {
            BodyKind::Binary => about_binary(&reply),
            BodyKind::Json | BodyKind::Xml if settings.format_response => {
                let text = reply.text();
                laid_out(&text).unwrap_or_else(|| text.into_owned())
            }
            _ => reply.text().into_owned(),
        };
        let is_bare = settings.body_only && reply.is_success();
        let head = if is_bare { String::new() } else { reply.head.to_string() };
        let masked_body = secrets.mask_body(&text);
        text.reserve_exact(head.len());
        text.insert_str(0, &head);
        Self {
            title: reply.title() + if reply.fault.is_some() { ", incomplete" } else { "" },
            head,
            masked_head: reply.head.status_line + &secrets.mask_headers(&reply.head.headers),
            masked_body,
            text,
            kind: reply.kind,
            outcome,
            body: reply.body,
        }
    }
}

fn about_binary(reply: &Reply) -> String {
    let media = reply.head.headers.media_type();
    let what = if media.is_empty() { "data" } else { &media };
    format!("[{} bytes of {what}. \"RESTer: Save Response Body\" keeps them.]", reply.body.len())
}

/// `None` if anything is wrong with the text.
fn laid_out(text: &str) -> Option<String> {
    let options = Options { spaces: Some(2), expand_arrays: true, ..Options::default() };
    let result = ferrite_indent::transform(text, Action::Indent, &options, &[]).ok()?;
    result.problem.is_none().then_some(result.text)
}
