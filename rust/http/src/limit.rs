use std::io::{self, Read};

/// The largest body that is taken, in bytes, before and after it is decompressed.
pub const MAX_BODY: usize = 256 << 20;

/// `None` as soon as there is more than the limit.
pub fn read_limited(reader: impl Read, expected: usize) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::with_capacity(expected.min(MAX_BODY));
    reader.take(MAX_BODY as u64 + 1).read_to_end(&mut bytes)?;
    Ok(Some(bytes).filter(|bytes| bytes.len() <= MAX_BODY))
}
