//! A response, decompressed and decoded.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Duration;

use encoding_rs::Encoding;
use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};

use crate::limit::read_limited;
use crate::wire::Incoming;
use crate::{Error, Headers};

/// How much of its start tells what a body is.
const SAMPLE_BYTES: usize = 1024;

/// What a server answered.
#[derive(Debug)]
pub struct Reply {
    /// As the server wrote it.
    pub status_line: String,
    /// Its code.
    pub status: u16,
    /// The status line, and the time that it took.
    pub title: String,
    /// As they came.
    pub headers: Headers,
    /// The body's bytes, decompressed.
    pub body: Arc<Vec<u8>>,
    /// The body decoded, with `\n` for line ends. Empty if it is binary.
    pub text: String,
    /// What the body is.
    pub kind: BodyKind,
    /// What the user should know.
    pub notes: Vec<String>,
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
        let Incoming { status_line, status, headers, body } = response;
        let mut notes = Vec::new();
        let body = Arc::new(decompressed(body, &headers, &mut notes)?);
        let text = decoded(&body, &headers, encodings);
        let kind = if text.is_some() { BodyKind::of_text(&headers.media_type()) } else { BodyKind::Binary };
        let text = text.unwrap_or_default();
        let text = if text.contains('\r') { text.replace("\r\n", "\n") } else { text.into_owned() };
        let title = format!("{status_line} ({:.3} s)", elapsed.as_secs_f64());
        Ok(Self { status_line, status, title, headers, body, text, kind, notes })
    }

    /// Whether its status is in the 200s.
    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }
}

fn decompressed(mut body: Vec<u8>, headers: &Headers, notes: &mut Vec<String>) -> Result<Vec<u8>, Error> {
    let codings: Vec<_> =
        headers.all("Content-Encoding").flat_map(|it| it.split(',')).map(|it| it.trim().to_lowercase()).collect();
    for coding in codings.iter().rev().filter(|it| !["", "identity"].contains(&it.as_str())) {
        let undone = match &**coding {
            _ if body.is_empty() => break,
            "gzip" | "x-gzip" => read_limited(MultiGzDecoder::new(&body[..]), 0),
            // Some servers leave out the wrapper that the standard asks for.
            "deflate" => read_limited(ZlibDecoder::new(&body[..]), 0)
                .or_else(|_| read_limited(DeflateDecoder::new(&body[..]), 0)),
            _ => Err(std::io::ErrorKind::Unsupported.into()),
        };
        match undone {
            Ok(undone) => body = undone.ok_or(Error::TooLarge)?,
            Err(error) => {
                notes.push(format!("the body is shown as it came, since its {coding} could not be undone ({error})"));
                break;
            }
        }
    }
    Ok(body)
}

/// By its byte order mark, its `Content-Type`, its own declaration, then `encodings`. `None` if it is no text.
fn decoded<'a>(body: &'a [u8], headers: &Headers, encodings: &[String]) -> Option<Cow<'a, str>> {
    let named = |label: &str| {
        Encoding::for_label(label.as_bytes()).or_else(|| Encoding::for_label(label.replace(['-', '_'], "").as_bytes()))
    };
    let (sample, media) = (&body[..body.len().min(SAMPLE_BYTES)], headers.media_type());
    let start = String::from_utf8_lossy(sample).to_lowercase();
    let declared = ["charset=", "encoding=", "@charset "]
        .iter()
        .filter(|_| start.trim_start().starts_with(['<', '@']))
        .find_map(|key| {
            named(
                start
                    .split_once(key)?
                    .1
                    .trim_start_matches(['"', '\''])
                    .split(['"', '\'', ' ', '>', ';', '/'])
                    .next()?,
            )
        });
    let stated = Encoding::for_bom(body)
        .map(|(it, _)| it)
        .or(headers.charset().and_then(named))
        .or(declared.map(Encoding::output_encoding));
    let is_media = ["image/", "audio/", "video/", "font/", "application/pdf", "application/zip"]
        .iter()
        .any(|it| media.starts_with(it));
    let has_controls = sample.iter().any(|&byte| byte < 8) && stated.is_none_or(Encoding::is_ascii_compatible);
    if !body.is_empty() && (has_controls || (is_media && !media.ends_with("xml"))) {
        return None;
    }
    let body = &body[Encoding::for_bom(body).map_or(0, |(_, mark)| mark)..];
    let mut tried = stated.into_iter().chain(encodings.iter().filter_map(|it| named(it)));
    Some(
        tried
            .find_map(|it| it.decode_without_bom_handling_and_without_replacement(body))
            .unwrap_or_else(|| String::from_utf8_lossy(body)),
    )
}
