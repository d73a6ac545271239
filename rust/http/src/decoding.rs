//! From a body's bytes to its text.

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8};
use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};

use crate::{Error, Headers, MAX_BODY};

/// How much of its start tells what a body is.
const SAMPLE_BYTES: usize = 1024;
const BROTLI_BUFFER_BYTES: usize = 64 << 10;

pub struct Decompressed {
    /// `None` where the body stays as it came.
    pub bytes: Option<Vec<u8>>,
    pub problem: Option<String>,
}

/// Of a body that is cut off or damaged, it gives the start.
pub fn decompress(body: &[u8], headers: &Headers) -> Result<Decompressed, Error> {
    let codings: Vec<_> =
        headers.all("Content-Encoding").flat_map(|it| it.split(',')).map(|it| it.trim().to_lowercase()).collect();
    let mut result = Decompressed { bytes: None, problem: None };
    for coding in codings.iter().rev().filter(|it| !["", "identity"].contains(&it.as_str())) {
        let packed = result.bytes.as_deref().unwrap_or(body);
        if packed.is_empty() {
            break;
        }
        let mut plain = Vec::new();
        let outcome = unpacker(coding, packed).and_then(|it| it.take(MAX_BODY as u64 + 1).read_to_end(&mut plain));
        match outcome {
            _ if plain.len() > MAX_BODY => return Err(Error::TooLarge),
            Ok(_) => {}
            Err(error) if plain.is_empty() => {
                let problem = format!("the body is shown as it came, since its {coding} could not be undone ({error})");
                return Ok(Decompressed { problem: Some(problem), ..result });
            }
            Err(error) => result.problem = Some(format!("only the start of its {coding} could be undone ({error})")),
        }
        result.bytes = Some(plain);
    }
    Ok(result)
}

fn unpacker<'a>(coding: &str, packed: &'a [u8]) -> io::Result<Box<dyn Read + 'a>> {
    let has_zlib_header = matches!(*packed, [a, b, ..] if a & 0xf == 8 && u16::from_be_bytes([a, b]) % 31 == 0);
    Ok(match coding {
        "gzip" | "x-gzip" => Box::new(MultiGzDecoder::new(packed)),
        "deflate" if has_zlib_header => Box::new(ZlibDecoder::new(packed)),
        // Some servers leave out the wrapper that the standard asks for.
        "deflate" => Box::new(DeflateDecoder::new(packed)),
        "br" => Box::new(brotli_decompressor::Decompressor::new(packed, BROTLI_BUFFER_BYTES)),
        "zstd" => Box::new(ruzstd::decoding::StreamingDecoder::new(packed).map_err(io::Error::other)?),
        _ => return Err(io::ErrorKind::Unsupported.into()),
    })
}

fn named(label: &str) -> Option<&'static Encoding> {
    Encoding::for_label(label.as_bytes()).or_else(|| Encoding::for_label(label.replace(['-', '_'], "").as_bytes()))
}

/// By its byte order mark, its `Content-Type`, then its own declaration.
pub fn stated_encoding(body: &[u8], headers: &Headers) -> Option<&'static Encoding> {
    let declared = || {
        let start = String::from_utf8_lossy(&body[..body.len().min(SAMPLE_BYTES)]).to_lowercase();
        let after = |key: &str| {
            let value = start.split_once(key)?.1.trim_start_matches(['"', '\'']);
            named(value.split(['"', '\'', ' ', '>', ';', '/']).next()?)
        };
        let is_markup = start.trim_start().starts_with(['<', '@']);
        ["charset=", "encoding=", "@charset "].into_iter().filter(|_| is_markup).find_map(after)
    };
    let marked = Encoding::for_bom(body).map(|(encoding, _)| encoding);
    marked.or_else(|| headers.charset().and_then(named)).or_else(|| declared().map(Encoding::output_encoding))
}

pub fn is_binary(body: &[u8], headers: &Headers) -> bool {
    const MEDIA: [&str; 6] = ["image/", "audio/", "video/", "font/", "application/pdf", "application/zip"];
    let media = headers.media_type();
    let is_media = MEDIA.iter().any(|it| media.starts_with(it)) && !media.ends_with("xml");
    let has_controls = body.iter().take(SAMPLE_BYTES).any(|&byte| byte < 8)
        && stated_encoding(body, headers).is_none_or(Encoding::is_ascii_compatible);
    !body.is_empty() && (has_controls || is_media)
}

/// In its stated encoding, else the first of `encodings` that fits.
pub fn decode<'a>(body: &'a [u8], headers: &Headers, encodings: &[String]) -> Cow<'a, str> {
    let stated = stated_encoding(body, headers);
    let body = &body[Encoding::for_bom(body).map_or(0, |(_, mark)| mark)..];
    let attempt = |encoding: &'static Encoding| {
        let exact = encoding.decode_without_bom_handling_and_without_replacement(body);
        exact.or_else(|| (encoding == UTF_8 && is_mostly_utf8(body)).then(|| String::from_utf8_lossy(body)))
    };
    let mut candidates = stated.into_iter().chain(encodings.iter().filter_map(|it| named(it)));
    candidates.find_map(attempt).unwrap_or_else(|| String::from_utf8_lossy(body))
}

/// Text in another encoding seldom holds valid sequences by chance.
fn is_mostly_utf8(body: &[u8]) -> bool {
    let mut good = 0;
    let mut bad = 0;
    for chunk in body.utf8_chunks() {
        good += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    good >= bad
}
