//! HTTP/1.1's messages. Reading forgives whatever still has one meaning.

use std::io::{self, BufRead, BufReader, Read, Write};

use super::arrival::{Arrival, Fault};
use crate::limit::MAX_HEAD;
use crate::{Error, Head, Headers, MAX_BODY, Outgoing};

const BUFFER_BYTES: usize = 256 << 10;
const MOST_INTERIM_HEADS: usize = 100;
const USER_AGENT: &str = concat!("Ferrite/", env!("CARGO_PKG_VERSION"));

pub fn buffered<R: Read>(reader: R) -> BufReader<R> {
    BufReader::with_capacity(BUFFER_BYTES, reader)
}

/// `target` is what the request line names.
pub fn send(mut out: impl Write, request: &Outgoing, target: &str) -> io::Result<()> {
    let is_chunked = is_chunked(&request.headers);
    let mut head = format!("{} {target} HTTP/1.1\r\n", request.method);
    for (name, value) in [("Host", &*request.address.authority()), ("User-Agent", USER_AGENT), ("Accept", "*/*")] {
        if request.headers.get(name).is_none() && !request.omitted.iter().any(|it| it.eq_ignore_ascii_case(name)) {
            head += &format!("{name}: {value}\r\n");
        }
    }
    for (name, value) in &request.headers.0 {
        head += &format!("{name}: {value}\r\n");
    }
    if request.has_body() && !is_chunked {
        head += &format!("Content-Length: {}\r\n", request.body.len());
    }
    head += "\r\n";
    let is_one_chunk = is_chunked && !request.body.is_empty();
    if is_one_chunk {
        head += &format!("{:x}\r\n", request.body.len());
    }
    let mut writer = io::BufWriter::new(&mut out);
    let mut write_all = || {
        writer.write_all(head.as_bytes())?;
        writer.write_all(&request.body)?;
        writer.write_all(if is_one_chunk { b"\r\n" } else { b"" })?;
        writer.write_all(if is_chunked { b"0\r\n\r\n" } else { b"" })?;
        writer.flush()
    };
    let outcome = write_all();
    // Dropping it would try a failed write once more, and wait as long again.
    let _ = writer.into_parts();
    outcome
}

pub fn receive(mut input: impl BufRead, method: &str, arrival: &Arrival) -> Result<(), Fault> {
    let head = read_head(&mut input)?;
    let has_none = method == "HEAD" || matches!(head.status, 101 | 204 | 304);
    let is_chunked = is_chunked(&head.headers);
    let stated = head.headers.get("Content-Length").and_then(|it| it.split(',').next()?.trim().parse::<u64>().ok());
    let length = if has_none { Some(0) } else { stated.filter(|_| !is_chunked) };
    if length.is_some_and(|length| length > MAX_BODY as u64) {
        return Err(Fault::Known(Error::TooLarge));
    }
    let length = length.map(|length| length as usize);
    arrival.begin(head, length.unwrap_or(0));
    if is_chunked && !has_none { copy_chunks(&mut input, arrival) } else { copy(&mut input, length, arrival) }
}

/// The first that is not an interim one.
pub fn read_head(input: &mut impl BufRead) -> Result<Head, Fault> {
    let not_http = || Fault::Protocol("the answer is not HTTP; the port may be for https or another protocol".into());
    for _ in 0..MOST_INTERIM_HEADS {
        let start = input.fill_buf()?;
        if !b"HTTP/".starts_with(&start[..start.len().min(5)]) {
            return Err(not_http());
        }
        let mut bytes = Vec::new();
        while !read_line(input, &mut bytes)?.is_empty() {}
        let head = Head::parse(&bytes).ok_or_else(not_http)?;
        if !head.is_interim() {
            return Ok(head);
        }
    }
    Err(Fault::Protocol(format!("there were over {MOST_INTERIM_HEADS} interim responses")))
}

/// Adds a line to `bytes`, and returns it without its end.
fn read_line<'a>(input: &mut impl BufRead, bytes: &'a mut Vec<u8>) -> Result<&'a [u8], Fault> {
    let start = bytes.len();
    input.take((MAX_HEAD - start) as u64).read_until(b'\n', bytes)?;
    match bytes[start..].strip_suffix(b"\n") {
        Some(line) => Ok(line.strip_suffix(b"\r").unwrap_or(line)),
        None if bytes.len() < MAX_HEAD => Err(Fault::CutOff),
        None => Err(Fault::Protocol(format!("its headers are over the limit of {} MB", MAX_HEAD >> 20))),
    }
}

/// So many bytes, or all to the end.
pub fn copy(input: &mut impl BufRead, mut left: Option<usize>, arrival: &Arrival) -> Result<(), Fault> {
    while left != Some(0) {
        let bytes = match input.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            // Many servers close without ending TLS first.
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => &[],
            other => other?,
        };
        if bytes.is_empty() {
            return if left.is_none() { Ok(()) } else { Err(Fault::CutOff) };
        }
        let count = left.map_or(bytes.len(), |left| left.min(bytes.len()));
        arrival.extend(&bytes[..count])?;
        input.consume(count);
        left = left.map(|left| left - count);
    }
    Ok(())
}

fn copy_chunks(input: &mut impl BufRead, arrival: &Arrival) -> Result<(), Fault> {
    let malformed = || Fault::Protocol("a chunk of its body is malformed".into());
    loop {
        let mut line = Vec::new();
        let digits = read_line(input, &mut line)?.split(|&byte| byte == b';').next().unwrap_or_default();
        let size = str::from_utf8(digits).ok().and_then(|it| usize::from_str_radix(it.trim(), 16).ok());
        match size.ok_or_else(malformed)? {
            0 => return Ok(()),
            size => copy(input, Some(size), arrival)?,
        }
        if !read_line(input, &mut line)?.is_empty() {
            return Err(malformed());
        }
    }
}

fn is_chunked(headers: &Headers) -> bool {
    headers.all("Transfer-Encoding").flat_map(|it| it.split(',')).any(|it| it.trim().eq_ignore_ascii_case("chunked"))
}
