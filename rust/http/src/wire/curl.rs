//! The user's own curl.

use std::io::{self, Read, Seek, Write};
use std::process::{Command, Stdio};

use ferrite_workspace::{Task, program};

use super::{Incoming, Outgoing, head_length, interruptibly};
use crate::limit::read_limited;
use crate::{Error, MAX_BODY, Options};

pub fn exchange(request: &Outgoing, words: &[String], options: &Options, task: &Task) -> Result<Incoming, Error> {
    let (host, program) = (request.address.authority(), words.first().map_or("curl", |it| it));
    let failed = |error: io::Error| Error::Failed(host.clone(), format!("could not run {program}: {error}"));
    // Not as arguments, which every user of the machine can read.
    let mut config_file = tempfile::NamedTempFile::new().map_err(failed)?;
    config_file.write_all(configuration(request, options).as_bytes()).map_err(failed)?;
    let (mut body, mut errors) = (tempfile::tempfile().map_err(failed)?, tempfile::tempfile().map_err(failed)?);
    body.write_all(&request.body).and_then(|()| body.rewind()).map_err(failed)?;

    let mut command = Command::new(program);
    program::isolate(&mut command);
    command.arg("--config").arg(config_file.path()).args(words.iter().skip(1));
    let mut child = command
        .stdin(body)
        .stdout(Stdio::piped())
        .stderr(errors.try_clone().map_err(failed)?)
        .spawn()
        .map_err(failed)?;
    let output = child.stdout.take().expect("it is piped");
    let printed = interruptibly(task, move || read_limited(output, 0), || ());
    if !matches!(printed, Ok(Ok(Some(_)))) {
        let _ = child.kill();
    }
    let status = child.wait().map_err(failed)?;
    let printed = printed?.map_err(failed)?.ok_or(Error::TooLarge)?;

    let mut said = String::new();
    let _ = errors.rewind().and_then(|()| errors.read_to_string(&mut said));
    let reason = said
        .lines()
        .rfind(|line| line.starts_with("curl: ("))
        .or(said.lines().next())
        .unwrap_or("curl printed no response");
    match status.code() {
        Some(0) => parse(printed).ok_or_else(|| Error::Failed(host, reason.into())),
        Some(6) => Err(Error::UnknownHost(host)),
        Some(7) => Err(Error::Refused(host)),
        Some(18 | 52) => Err(Error::CutOff(host)),
        Some(28) => Err(Error::Timeout(host)),
        Some(63) => Err(Error::TooLarge),
        _ => Err(Error::Failed(host, reason.into())),
    }
}

fn configuration(request: &Outgoing, options: &Options) -> String {
    let mut lines = String::from("silent\nshow-error\ninclude\ngloboff\npath-as-is\nsuppress-connect-headers\n");
    let mut set =
        |key: &str, value: &str| lines += &format!("{key} = \"{}\"\n", value.replace('\\', r"\\").replace('"', "\\\""));
    set("url", &request.address.to_string());
    set("max-filesize", &MAX_BODY.to_string());
    for (name, value) in &request.headers.0 {
        set("header", &if value.is_empty() { format!("{name};") } else { format!("{name}: {value}") });
    }
    // curl would add these of its own.
    for name in ["Content-Type", "Expect"].iter().filter(|name| request.headers.get(name).is_none()) {
        set("header", &format!("{name}:"));
    }
    options.patience().iter().for_each(|it| set("max-time", &it.as_secs_f64().to_string()));
    match &*options.proxy {
        "" if !request.address.is_loopback() => {}
        "" | "none" => set("noproxy", "*"),
        proxy => set("proxy", proxy),
    }
    Some(&options.ca_file).filter(|it| !it.is_empty()).iter().for_each(|it| set("cacert", it));
    if request.method == "HEAD" {
        return lines + "head\n";
    }
    set("request", &request.method);
    lines + if request.has_body() { "data-binary = \"@-\"\n" } else { "" }
}

/// There are several heads after `100 Continue`, or where the user's options have curl follow redirects or log in.
fn parse(mut printed: Vec<u8>) -> Option<Incoming> {
    loop {
        let length = head_length(&printed)?;
        let head = Incoming::from_head(&printed[..length])?;
        printed.drain(..length);
        if !(matches!(head.status, 100..=199 | 300..=399 | 401 | 407) && printed.starts_with(b"HTTP/")) {
            return Some(Incoming { body: printed, ..head });
        }
    }
}
