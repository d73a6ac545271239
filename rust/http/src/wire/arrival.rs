//! A response on its way. One thread blocks on reading it, while the caller's looks at what has come.

use std::io;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use ferrite_workspace::{Cancelled, Task, lock};

use crate::message::Incoming;
use crate::{Error, Head, MAX_BODY};

const LOOK_EVERY: Duration = Duration::from_millis(20);

/// Gets all of the body so far.
pub type Watch<'a> = &'a mut dyn FnMut(&Head, &[u8]);

/// What went wrong, before it is said with whom.
#[derive(Debug)]
pub enum Fault {
    Io(io::Error),
    CutOff,
    Protocol(String),
    Known(Error),
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl Fault {
    pub fn at(self, host: String) -> Error {
        use io::ErrorKind::*;
        match self {
            Self::Known(error) => error,
            Self::CutOff => Error::CutOff(host),
            Self::Protocol(problem) => Error::Failed(host, problem),
            Self::Io(error) => match error.kind() {
                ConnectionRefused => Error::Refused(host),
                TimedOut | WouldBlock => Error::Timeout(host),
                UnexpectedEof | ConnectionReset | ConnectionAborted | BrokenPipe => Error::CutOff(host),
                _ => super::tls::explain(&error, &host).unwrap_or_else(|| Error::Failed(host, error.to_string())),
            },
        }
    }
}

#[derive(Clone, Default)]
pub struct Arrival(Arc<Mutex<SoFar>>);

#[derive(Default)]
struct SoFar {
    head: Option<Head>,
    body: Vec<u8>,
    expected_bytes: usize,
    /// How many times something came.
    deliveries: u64,
}

impl Arrival {
    pub fn begin(&self, head: Head, expected_bytes: usize) {
        let mut so_far = lock(&self.0);
        let body = Vec::with_capacity(expected_bytes);
        *so_far = SoFar { head: Some(head), body, expected_bytes, deliveries: so_far.deliveries + 1 };
    }

    pub fn extend(&self, bytes: &[u8]) -> Result<(), Fault> {
        let mut so_far = lock(&self.0);
        if so_far.body.len() + bytes.len() > MAX_BODY {
            return Err(Fault::Known(Error::TooLarge));
        }
        so_far.body.extend_from_slice(bytes);
        so_far.deliveries += 1;
        Ok(())
    }

    /// Runs `read` on a thread of its own. After a cancellation or too long a silence, the caller must unblock it.
    pub fn wait_for(
        &self,
        read: impl FnOnce(&Self) -> Result<(), Fault> + Send + 'static,
        patience: Option<Duration>,
        watch: Watch,
        task: &Task,
    ) -> Result<(), Fault> {
        let (sender, receiver) = mpsc::channel();
        let shared = self.clone();
        let reader = thread::spawn(move || sender.send(read(&shared)).is_ok());
        let mut deliveries = 0;
        let mut last_delivery = Instant::now();
        loop {
            match receiver.recv_timeout(LOOK_EVERY) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    std::panic::resume_unwind(reader.join().expect_err("it sent nothing"))
                }
            }
            task.check().map_err(|Cancelled| Fault::Known(Cancelled.into()))?;
            let so_far = lock(&self.0);
            if so_far.deliveries != deliveries {
                deliveries = so_far.deliveries;
                last_delivery = Instant::now();
            } else if patience.is_some_and(|patience| last_delivery.elapsed() > patience) {
                return Err(Fault::Io(io::ErrorKind::TimedOut.into()));
            }
            if so_far.expected_bytes > 0 {
                task.report(so_far.body.len() as u64, so_far.expected_bytes as u64);
            }
            so_far.head.iter().for_each(|head| watch(head, &so_far.body));
        }
    }

    /// Whatever has come is kept, with the reason why there is no more.
    pub fn finish(self, outcome: Result<(), Error>) -> Result<Incoming, Error> {
        let SoFar { head, body, .. } = std::mem::take(&mut *lock(&self.0));
        match (head, outcome) {
            (_, Err(error @ Error::TooLarge)) | (None, Err(error)) => Err(error),
            (Some(head), outcome) => Ok(Incoming { head, body, fault: outcome.err() }),
            (None, Ok(())) => unreachable!("a reader succeeds only after a head"),
        }
    }
}
