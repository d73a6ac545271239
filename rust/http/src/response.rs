//! A response as it is shown.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Duration;

use encoding_rs::Encoding;
use ferrite_indent::{Action, Options};
use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};

use crate::secrets::Secrets;
use crate::wire::{Incoming, read_limited};
use crate::{Error, Headers, Settings};

/// How much of its start tells what a body is.
const SAMPLE_BYTES: usize = 1024;

/// What the user gets.
#[derive(Debug)]
pub struct Reply {
    /// The status, and the time that it took.
    pub title: String,
    /// The status line, the headers and a blank line, unless only the body is wanted.
    pub head: String,
    /// Decoded and formatted; for a binary body, a line about it.
    pub text: String,
    /// `json`, `xml`, `html`, `css`, `javascript`, `binary` or nothing.
    pub kind: &'static str,
    /// The head and the body for the console, without credentials.
    pub masked: (String, String),
    /// What the user should know.
    pub notes: Vec<String>,
    /// The body's bytes, decompressed.
    pub body: Arc<Vec<u8>>,
}

impl Reply {
    pub(crate) fn new(
        response: &mut Incoming,
        settings: &Settings,
        secrets: &Secrets,
        elapsed: Duration,
    ) -> Result<Self, Error> {
        let mut notes = Vec::new();
        let body = Arc::new(decompressed(std::mem::take(&mut response.body), &response.headers, &mut notes)?);
        let (headers, media) = (&response.headers, response.headers.media_type());
        let mut kind =
            ["json", "html", "xml", "css", "javascript"].into_iter().find(|it| media.ends_with(it)).unwrap_or("");
        let text = match decoded(&body, headers, settings) {
            Some(text) => {
                let options = Options { spaces: Some(2), expand_arrays: true, ..Options::default() };
                let is_data = settings.format_response && matches!(kind, "json" | "xml");
                let laid_out =
                    is_data.then(|| ferrite_indent::transform(&text, Action::Indent, &options, &[]).ok()).flatten();
                let text = laid_out.filter(|it| it.problem.is_none()).map_or_else(|| text.into_owned(), |it| it.text);
                if text.contains('\r') { text.replace("\r\n", "\n") } else { text }
            }
            None => {
                kind = "binary";
                format!(
                    "[{} bytes of {}. \"RESTer: Save Response Body\" keeps them.]",
                    body.len(),
                    if media.is_empty() { "data" } else { &media }
                )
            }
        };
        let lines: String = headers.0.iter().map(|(name, value)| format!("{name}: {value}\n")).collect();
        let is_bare = settings.body_only && (200..300).contains(&response.status);
        Ok(Self {
            title: format!("{} ({:.3} s)", response.status_line, elapsed.as_secs_f64()),
            head: if is_bare { String::new() } else { format!("{}\n{lines}\n", response.status_line) },
            masked: (response.status_line.clone() + &secrets.mask_headers(headers), secrets.mask_body(&text)),
            text,
            kind,
            notes,
            body,
        })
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

/// By its byte order mark, its `Content-Type`, its own declaration, then the settings. `None` if it is no text.
fn decoded<'a>(body: &'a [u8], headers: &Headers, settings: &Settings) -> Option<Cow<'a, str>> {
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
    let mut tried = stated.into_iter().chain(settings.default_response_encodings.iter().filter_map(|it| named(it)));
    Some(
        tried
            .find_map(|it| it.decode_without_bom_handling_and_without_replacement(body))
            .unwrap_or_else(|| String::from_utf8_lossy(body)),
    )
}
