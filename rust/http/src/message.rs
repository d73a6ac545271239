use std::fmt;
use std::sync::Arc;

use crate::{Address, Error, Headers};

/// A request, ready for the wire.
#[derive(Clone)]
#[allow(missing_docs)]
pub struct Outgoing {
    pub method: String,
    pub address: Address,
    pub headers: Headers,
    pub body: Arc<Vec<u8>>,
    /// Of the headers that the client adds by itself, those that it must not.
    pub omitted: Vec<String>,
}

/// The start of a response, as the server wrote it.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Head {
    pub status_line: String,
    pub status: u16,
    pub headers: Headers,
}

#[derive(Debug)]
pub struct Incoming {
    pub head: Head,
    pub body: Vec<u8>,
    /// Why the body is not whole.
    pub fault: Option<Error>,
}

impl Outgoing {
    /// Servers want a length for these even where there is no body.
    pub(crate) fn has_body(&self) -> bool {
        !self.body.is_empty() || matches!(&*self.method, "POST" | "PUT" | "PATCH")
    }
}

impl Head {
    /// From the bytes of a status line and headers. A folded header is joined.
    pub(crate) fn parse(bytes: &[u8]) -> Option<Self> {
        let text = ferrite_text::decode_fragment(bytes);
        let mut lines = text.lines();
        let status_line = lines.next().filter(|line| line.starts_with("HTTP/"))?.trim().to_owned();
        let status = status_line.split_whitespace().nth(1)?.parse().ok()?;
        let mut headers = Headers::default();
        for line in lines {
            if let Some((_, value)) = headers.0.last_mut().filter(|_| line.starts_with([' ', '\t'])) {
                value.push(' ');
                value.push_str(line.trim());
            } else if let Some((name, value)) = line.split_once(':') {
                headers.add(name.trim_end(), value.trim());
            }
        }
        Some(Self { status_line, status, headers })
    }

    pub(crate) fn is_interim(&self) -> bool {
        (100..200).contains(&self.status) && self.status != 101
    }
}

/// With the blank line that ends it.
impl fmt::Display for Head {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{}", self.status_line)?;
        for (name, value) in &self.headers.0 {
            writeln!(out, "{name}: {value}")?;
        }
        writeln!(out)
    }
}
