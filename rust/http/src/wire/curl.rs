//! The user's own curl.

use std::io::{self, BufRead, Read, Seek, Write};
use std::process::{Command, Stdio};

use ferrite_workspace::{Task, program};

use super::arrival::{Arrival, Fault, Watch};
use super::framing;
use crate::message::Incoming;
use crate::{Error, MAX_BODY, Options, Outgoing};

pub fn exchange(
    request: &Outgoing,
    words: &[String],
    options: &Options,
    watch: Watch,
    task: &Task,
) -> Result<Incoming, Error> {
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
    let arrival = Arrival::default();
    // curl's own limit is on the whole time, which would end a stream that is alive.
    let read = arrival.wait_for(move |arrival| receive(output, arrival), options.patience(), watch, task);
    let has_ended = matches!(read, Ok(()) | Err(Fault::CutOff));
    if !has_ended {
        let _ = child.kill();
    }
    let status = child.wait().map_err(failed)?;

    let mut said = String::new();
    let _ = errors.rewind().and_then(|()| errors.read_to_string(&mut said));
    let reason = said
        .lines()
        .rfind(|line| line.starts_with("curl: ("))
        .or(said.lines().next())
        .unwrap_or("curl printed no response");
    arrival.finish(match (read, status.code()) {
        (Err(fault), _) if !has_ended => Err(fault.at(host)),
        (Ok(()), Some(0)) => Ok(()),
        (_, Some(6)) => Err(Error::UnknownHost(host)),
        (_, Some(7)) => Err(Error::Refused(host)),
        (_, Some(18 | 52)) => Err(Error::CutOff(host)),
        (_, Some(28)) => Err(Error::Timeout(host)),
        (_, Some(63)) => Err(Error::TooLarge),
        _ => Err(Error::Failed(host, reason.into())),
    })
}

fn configuration(request: &Outgoing, options: &Options) -> String {
    let mut lines =
        String::from("silent\nshow-error\ninclude\nno-buffer\ngloboff\npath-as-is\nsuppress-connect-headers\n");
    let mut set = |key: &str, value: &str| {
        let escaped = value.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n").replace('\r', r"\r");
        lines += &format!("{key} = \"{escaped}\"\n");
    };
    set("url", &request.address.to_string());
    set("max-filesize", &MAX_BODY.to_string());
    for (name, value) in &request.headers.0 {
        set("header", &if value.is_empty() { format!("{name};") } else { format!("{name}: {value}") });
    }
    // curl would add these of its own.
    for name in ["Content-Type", "Expect"].iter().filter(|name| request.headers.get(name).is_none()) {
        set("header", &format!("{name}:"));
    }
    for name in &request.omitted {
        set("header", &format!("{name}:"));
    }
    if let Some(identity) = options.identity(&request.address) {
        // A colon would start the password.
        set("cert", &identity.certificate.to_string_lossy().replace('\\', r"\\").replace(':', r"\:"));
        identity.key.iter().for_each(|key| set("key", &key.to_string_lossy()));
    }
    match &*options.proxy {
        "" if !request.address.is_loopback() => {}
        "" | "none" => set("noproxy", "*"),
        proxy => set("proxy", proxy),
    }
    Some(&options.ca_file).filter(|it| !it.is_empty()).iter().for_each(|it| set("cacert", it));
    if request.method == "HEAD" {
        lines += "head\n";
    } else {
        set("request", &request.method);
        lines += if request.has_body() { "data-binary = \"@-\"\n" } else { "" };
    }
    lines + if options.is_insecure(&request.address) { "insecure\n" } else { "" }
}

/// There are several heads where the user's options have curl follow redirects or log in.
fn receive(output: impl Read, arrival: &Arrival) -> Result<(), Fault> {
    let mut printed = framing::buffered(output);
    loop {
        let head = framing::read_head(&mut printed)?;
        let may_go_on = matches!(head.status, 101 | 300..=399 | 401 | 407);
        arrival.begin(head, 0);
        if !(may_go_on && printed.fill_buf()?.starts_with(b"HTTP/")) {
            return framing::copy(&mut printed, None, arrival);
        }
    }
}
