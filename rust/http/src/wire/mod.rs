//! One exchange with a server: no redirects, cookies or decoding.

mod arrival;
mod curl;
mod framing;
mod native;
mod socks;
mod tls;

use arrival::{Arrival, Watch};
use ferrite_workspace::Task;

use crate::message::Incoming;
use crate::{Error, Options, Outgoing, Reply};

pub fn exchange(mut request: Outgoing, options: &Options, watch: Watch, task: &Task) -> Result<Incoming, Error> {
    // The length is counted, whatever was written.
    request.headers.remove("Content-Length");
    if let Some((name, _)) = request.headers.0.iter().find(|(name, value)| [name, value].into_iter().any(breaks_line)) {
        return Err(Error::Header(name.clone()));
    }
    match &options.curl {
        Some(program) => curl::exchange(&request, program, options, watch, task),
        None => native::exchange(request, options, watch, task),
    }
}

fn breaks_line(text: impl AsRef<str>) -> bool {
    text.as_ref().contains(['\r', '\n', '\0'])
}

/// The reply that the bytes of an answer to a GET make.
pub fn read_response(bytes: impl std::io::BufRead) -> Result<Reply, Error> {
    let arrival = Arrival::default();
    let outcome = framing::receive(bytes, "GET", &arrival).map_err(|fault| fault.at("the server".into()));
    Reply::new(arrival.finish(outcome)?, &[], Default::default())
}
