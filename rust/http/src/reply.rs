//! A response, decompressed and decoded.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Duration;

use crate::decoding::{self, Decompressed};
use crate::message::Incoming;
use crate::{Error, Head};

/// What a server answered.
#[derive(Debug)]
pub struct Reply {
    /// Its status and headers.
    pub head: Head,
    /// From the first connection to the last byte, with redirects.
    pub elapsed: Duration,
    /// The body's bytes, decompressed.
    pub body: Arc<Vec<u8>>,
    /// What the body is.
    pub kind: BodyKind,
    /// Why the body is not whole.
    pub fault: Option<Error>,
    /// What else the user should know.
    pub notes: Vec<String>,
    encodings: Vec<String>,
}

/// By the media type, unless the bytes are no text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum BodyKind {
    Json,
    Html,
    Xml,
    Css,
    JavaScript,
    Plain,
    Binary,
}

impl BodyKind {
    /// In lower case.
    pub fn word(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Html => "html",
            Self::Xml => "xml",
            Self::Css => "css",
            Self::JavaScript => "javascript",
            Self::Plain => "plain",
            Self::Binary => "binary",
        }
    }

    fn of_text(media_type: &str) -> Self {
        let named = [Self::Json, Self::Html, Self::Xml, Self::Css, Self::JavaScript];
        named.into_iter().find(|kind| media_type.ends_with(kind.word())).unwrap_or(Self::Plain)
    }
}

impl Reply {
    pub(crate) fn new(response: Incoming, encodings: &[String], elapsed: Duration) -> Result<Self, Error> {
        let Incoming { head, body, fault } = response;
        let Decompressed { bytes, problem } = decoding::decompress(&body, &head.headers)?;
        let body = Arc::new(bytes.unwrap_or(body));
        let is_binary = decoding::is_binary(&body, &head.headers);
        let kind = if is_binary { BodyKind::Binary } else { BodyKind::of_text(&head.headers.media_type()) };
        let notes = problem.into_iter().collect();
        Ok(Self { head, elapsed, body, kind, fault, notes, encodings: encodings.to_vec() })
    }

    /// The status line, and the time that it took.
    pub fn title(&self) -> String {
        format!("{} ({:.3} s)", self.head.status_line, self.elapsed.as_secs_f64())
    }

    /// The body decoded, with `\n` for line ends. Empty if it is binary. Plain UTF-8 is not copied.
    pub fn text(&self) -> Cow<'_, str> {
        if self.kind == BodyKind::Binary {
            return Cow::default();
        }
        let text = self.exact_text();
        if text.contains('\r') { text.replace("\r\n", "\n").into() } else { text }
    }

    /// The body decoded, with its own line ends.
    pub fn exact_text(&self) -> Cow<'_, str> {
        decoding::decode(&self.body, &self.head.headers, &self.encodings)
    }

    /// Whether its status is in the 200s.
    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.head.status)
    }
}
