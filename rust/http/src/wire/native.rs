//! ureq, with rustls.

use std::io;
use std::sync::{Arc, Mutex};

use ferrite_workspace::{Task, lock};
use rustls::CertificateError;
use ureq::config::Config;
use ureq::http::{self, HeaderValue};
use ureq::tls::{PemItem, RootCerts, TlsConfig};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{Buffers, ConnectionDetails, Connector, DefaultConnector, NextTimeout, Transport};
use ureq::{Agent, Proxy};

use super::{Incoming, Outgoing, USER_AGENT, head_length, interruptibly};
use crate::limit::read_limited;
use crate::{Error, Headers, MAX_BODY, Options};

type Head = Arc<Mutex<Option<Incoming>>>;

pub fn exchange(request: Outgoing, options: &Options, task: &Task) -> Result<Incoming, Error> {
    let head = Head::default();
    let connector = DefaultConnector::new().chain(HeadRecorder(head.clone()));
    let agent = Agent::with_parts(configure(&request, options)?, connector, DefaultResolver::default());
    let sender = agent.clone();
    interruptibly(task, move || send(&sender, &request, &head), || agent.shutdown())?
}

fn configure(request: &Outgoing, options: &Options) -> Result<Config, Error> {
    let proxy = match &*options.proxy {
        "" => Proxy::try_from_env().filter(|_| !request.address.is_loopback()),
        "none" => None,
        proxy => {
            Some(Proxy::new(proxy).map_err(|_| Error::Malformed("the \"proxy\" setting is no valid address".into()))?)
        }
    };
    let mut roots = RootCerts::PlatformVerifier;
    if !options.ca_file.is_empty() {
        let pem = std::fs::read(&options.ca_file).map_err(|error| Error::CaFile(options.ca_file.clone(), error))?;
        let items = ureq::tls::parse_pem(&pem).flatten();
        roots = items.filter_map(|it| if let PemItem::Certificate(it) = it { Some(it) } else { None }).into();
    }
    #[allow(deprecated, reason = "the other provider adds post-quantum keys, but is a long C build for each platform")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let patience = options.patience();
    let builder = Config::builder()
        .http_status_as_error(false)
        .max_redirects(0)
        .max_redirects_will_error(false)
        .allow_non_standard_methods(true)
        .user_agent(USER_AGENT)
        .max_response_header_size(1 << 20)
        .input_buffer_size(1 << 20)
        .proxy(proxy)
        .tls_config(TlsConfig::builder().root_certs(roots).unversioned_rustls_crypto_provider(provider).build());
    Ok(builder
        .timeout_resolve(patience)
        .timeout_connect(patience)
        .timeout_per_read(patience)
        .timeout_per_write(patience)
        .build())
}

fn send(agent: &Agent, request: &Outgoing, head: &Head) -> Result<Incoming, Error> {
    let failed = |error| explain(error, request.address.authority());
    let mut builder = http::Request::builder().method(&*request.method).uri(request.address.to_string());
    for (name, value) in &request.headers.0 {
        builder =
            builder.header(name, HeaderValue::from_bytes(value.as_bytes()).map_err(|_| Error::Header(name.clone()))?);
    }
    let sent = match request.has_body() {
        true => builder.body(&request.body[..]).map(|it| agent.run(it)),
        false => builder.body(()).map(|it| agent.run(it)),
    };
    let (parts, body) = sent.map_err(|error| failed(error.into()))?.map_err(failed)?.into_parts();
    let expected = body.content_length().unwrap_or(0);
    if expected > MAX_BODY as u64 {
        return Err(Error::TooLarge);
    }
    let body = read_limited(body.into_reader(), expected as usize)
        .map_err(|error| failed(error.into()))?
        .ok_or(Error::TooLarge)?;
    let parsed = || {
        let headers =
            parts.headers.iter().map(|(name, it)| (name.to_string(), String::from_utf8_lossy(it.as_bytes()).into()));
        let status_line = format!("{:?} {}", parts.version, parts.status);
        Incoming { status_line, status: parts.status.as_u16(), headers: Headers(headers.collect()), body: Vec::new() }
    };
    Ok(Incoming { body, ..lock(head).take().filter(|it| it.status == parts.status.as_u16()).unwrap_or_else(parsed) })
}

fn explain(error: ureq::Error, host: String) -> Error {
    let tls = match &error {
        ureq::Error::Rustls(error) => Some(error),
        ureq::Error::Io(error) => error.get_ref().and_then(|inner| inner.downcast_ref()),
        _ => None,
    };
    if let Some(rustls::Error::InvalidCertificate(fault)) = tls {
        let what = match fault {
            CertificateError::Expired | CertificateError::ExpiredContext { .. } => "has expired".into(),
            CertificateError::NotValidYet | CertificateError::NotValidYetContext { .. } => "is not valid yet".into(),
            CertificateError::NotValidForName | CertificateError::NotValidForNameContext { .. } => {
                "does not match that name".into()
            }
            CertificateError::UnknownIssuer => "is not trusted: its issuer is unknown".into(),
            other => format!("is not trusted: {other}"),
        };
        return Error::Certificate(host, what);
    }
    match error {
        ureq::Error::Timeout(_) => Error::Timeout(host),
        ureq::Error::HostNotFound => Error::UnknownHost(host),
        ureq::Error::Io(error) => match error.kind() {
            io::ErrorKind::ConnectionRefused => Error::Refused(host),
            io::ErrorKind::TimedOut => Error::Timeout(host),
            io::ErrorKind::UnexpectedEof | io::ErrorKind::ConnectionReset => Error::CutOff(host),
            // The standard library gives a failed look-up no kind of its own.
            _ if error.to_string().contains("lookup address") || error.raw_os_error() == Some(11001) => {
                Error::UnknownHost(host)
            }
            _ => Error::Failed(host, error.to_string()),
        },
        other => Error::Failed(host, other.to_string()),
    }
}

/// ureq drops the reason phrase, and the case and order of headers. This copies the head as it goes by.
#[derive(Debug)]
struct HeadRecorder(Head);

#[derive(Debug)]
struct Recording {
    inner: Box<dyn Transport>,
    /// Until the head has been seen.
    head: Option<Head>,
}

impl Connector<Box<dyn Transport>> for HeadRecorder {
    type Out = Recording;

    fn connect(
        &self,
        _: &ConnectionDetails,
        chained: Option<Box<dyn Transport>>,
    ) -> Result<Option<Recording>, ureq::Error> {
        Ok(chained.map(|inner| Recording { inner, head: Some(self.0.clone()) }))
    }
}

impl Transport for Recording {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.inner.buffers()
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), ureq::Error> {
        self.inner.transmit_output(amount, timeout)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, ureq::Error> {
        let has_more = self.inner.await_input(timeout)?;
        let mut input = self.inner.buffers().input();
        while let Some(length) = self.head.as_ref().and_then(|_| head_length(input)) {
            let head = Incoming::from_head(&input[..length]);
            if let Some(slot) = self.head.take_if(|_| !head.as_ref().is_some_and(Incoming::is_interim)) {
                *lock(&slot) = head;
            }
            input = &input[length..];
        }
        Ok(has_more)
    }

    fn is_open(&mut self) -> bool {
        self.inner.is_open()
    }

    fn is_tls(&self) -> bool {
        self.inner.is_tls()
    }
}
