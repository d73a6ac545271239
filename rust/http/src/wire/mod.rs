//! One exchange with a server: no redirects, cookies or decoding.

mod curl;
mod native;

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use ferrite_workspace::Task;

use crate::{Address, Error, Headers, Options};

const CANCEL_CHECK: Duration = Duration::from_millis(20);
const USER_AGENT: &str = concat!("Ferrite/", env!("CARGO_PKG_VERSION"));

/// A request, ready for the wire.
#[derive(Clone)]
#[allow(missing_docs)]
pub struct Outgoing {
    pub method: String,
    pub address: Address,
    pub headers: Headers,
    pub body: std::sync::Arc<Vec<u8>>,
}

#[derive(Debug)]
pub struct Incoming {
    /// As the server wrote it.
    pub status_line: String,
    pub status: u16,
    pub headers: Headers,
    pub body: Vec<u8>,
}

pub fn exchange(mut request: Outgoing, options: &Options, task: &Task) -> Result<Incoming, Error> {
    // The length is counted, whatever was written.
    request.headers.remove("Content-Length");
    match &options.curl {
        Some(program) => curl::exchange(&request, program, options, task),
        None => native::exchange(request, options, task),
    }
}

impl Outgoing {
    /// Servers want a length for these even where there is no body.
    fn has_body(&self) -> bool {
        !self.body.is_empty() || matches!(&*self.method, "POST" | "PUT" | "PATCH")
    }
}

impl Incoming {
    /// From the bytes of a status line and headers.
    fn from_head(head: &[u8]) -> Option<Self> {
        let text = ferrite_text::decode_fragment(head);
        let mut lines = text.lines();
        let status_line = lines.next().filter(|line| line.starts_with("HTTP/"))?.trim().to_owned();
        let status = status_line.split(' ').nth(1)?.parse().ok()?;
        let headers =
            lines.filter_map(|line| line.split_once(':')).map(|(name, value)| (name.into(), value.trim().into()));
        Some(Self { status_line, status, headers: Headers(headers.collect()), body: Vec::new() })
    }

    fn is_interim(&self) -> bool {
        (100..200).contains(&self.status) && self.status != 101
    }
}

/// How many bytes the head at the start has, with its blank line.
fn head_length(bytes: &[u8]) -> Option<usize> {
    let blank =
        |at: usize| [&b"\n\r\n"[..], b"\n\n"].iter().find(|it| bytes[at..].starts_with(it)).map(|it| at + it.len());
    (0..bytes.len()).find_map(blank)
}

/// Blocking work runs on a thread of its own. On cancellation `stop` is called, and that thread is left to notice.
fn interruptibly<T: Send + 'static>(
    task: &Task,
    work: impl FnOnce() -> T + Send + 'static,
    stop: impl FnOnce(),
) -> Result<T, Error> {
    let (sender, receiver) = mpsc::channel();
    let worker = thread::spawn(move || sender.send(work()).is_ok());
    loop {
        match receiver.recv_timeout(CANCEL_CHECK) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Disconnected) => {
                std::panic::resume_unwind(worker.join().expect_err("it sent nothing"))
            }
            Err(RecvTimeoutError::Timeout) => {
                if let Err(cancelled) = task.check() {
                    stop();
                    return Err(cancelled.into());
                }
            }
        }
    }
}
