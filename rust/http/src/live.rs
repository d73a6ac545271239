//! The text of a response that is still arriving.

use std::time::{Duration, Instant};

use encoding_rs::{Decoder, UTF_8};

use crate::{Head, decoding};

const STREAMS: [&str; 5] = ["event-stream", "ndjson", "jsonl", "json-seq", "stream+json"];
/// Any other response of no stated length counts as a stream once it has taken this long.
const SLOW: Duration = Duration::from_secs(1);
/// Past this, a response is a download, and is shown at its end.
const MOST_BYTES: usize = 16 << 20;
/// A compressed stream is unpacked from its start each time, so the rests grow with that work.
const REST_PER_WORK: u32 = 10;

/// Text that follows what came before.
#[derive(Debug)]
pub struct Piece {
    /// With the first alone.
    pub head: Option<Head>,
    /// With `\n` for line ends.
    pub text: String,
}

pub struct Live {
    started: Instant,
    rests_until: Instant,
    decoder: Option<Decoder>,
    seen_bytes: usize,
    decoded_bytes: usize,
}

impl Live {
    pub fn new() -> Self {
        let now = Instant::now();
        Self { started: now, rests_until: now, decoder: None, seen_bytes: 0, decoded_bytes: 0 }
    }

    /// `body` is all that has come so far.
    pub fn advance(&mut self, head: &Head, body: &[u8]) -> Option<Piece> {
        let now = Instant::now();
        let is_first = self.decoder.is_none();
        let is_due = if is_first { self.is_stream(head) } else { body.len() > self.seen_bytes };
        if !is_due || now < self.rests_until || body.len() > MOST_BYTES {
            return None;
        }
        let unpacked = decoding::decompress(body, &head.headers).ok();
        self.rests_until = now + now.elapsed() * REST_PER_WORK;
        let unpacked = unpacked.filter(|it| it.bytes.is_some() || it.problem.is_none())?;
        let plain = unpacked.bytes.as_deref().unwrap_or(body);
        if plain.len() > MOST_BYTES || decoding::is_binary(plain, &head.headers) {
            return None;
        }
        let new = plain.get(self.decoded_bytes..)?;
        let encoding = decoding::stated_encoding(plain, &head.headers).unwrap_or(UTF_8);
        let decoder = self.decoder.get_or_insert_with(|| encoding.new_decoder());
        let mut text = String::with_capacity(decoder.max_utf8_buffer_length(new.len())?);
        let _ = decoder.decode_to_string(new, &mut text, false);
        text.retain(|c| c != '\r');
        self.seen_bytes = body.len();
        self.decoded_bytes = plain.len();
        Some(Piece { head: is_first.then(|| head.clone()), text })
    }

    fn is_stream(&self, head: &Head) -> bool {
        let media = head.headers.media_type();
        head.headers.get("Content-Length").is_none()
            && (STREAMS.iter().any(|it| media.ends_with(it)) || self.started.elapsed() > SLOW)
    }
}
