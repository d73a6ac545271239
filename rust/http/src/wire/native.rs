//! The built-in client's connection: to the server or a proxy, with TLS where it is wanted.

use std::io::{self, BufReader, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpStream, ToSocketAddrs};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use ferrite_workspace::{Task, lock};

use super::arrival::{Arrival, Fault, Watch};
use super::{framing, socks, tls};
use crate::message::Incoming;
use crate::proxy::{Protocol, Proxy};
use crate::{Address, Error, Options, Outgoing};

/// An address that others follow gets no longer, so that a broken IPv6 route costs little.
const FIRST_TRY: Duration = Duration::from_secs(2);
/// After a failed upload, an answer that explains it has come already.
const LAST_WORDS: Duration = Duration::from_millis(200);

trait Stream: Read + Write {}

impl<T: Read + Write> Stream for T {}

pub fn exchange(request: Outgoing, options: &Options, watch: Watch, task: &Task) -> Result<Incoming, Error> {
    let host = request.address.authority();
    let proxy = Proxy::choose(&options.proxy, &request.address, |name| std::env::var(name).ok())?;
    let socket = Arc::default();
    let connection = Connection { options: options.clone(), task: task.clone(), socket: Arc::clone(&socket) };
    let arrival = Arrival::default();
    let outcome = arrival.wait_for(move |arrival| connection.talk(request, proxy, arrival), None, watch, task);
    let incoming = arrival.finish(outcome.map_err(|fault| fault.at(host)));
    if let Some(socket) = lock(&socket).take() {
        let _ = socket.shutdown(Shutdown::Both);
    }
    incoming
}

struct Connection {
    options: Options,
    task: Task,
    /// A second handle, to unblock the thread with.
    socket: Arc<Mutex<Option<TcpStream>>>,
}

impl Connection {
    fn talk(&self, mut request: Outgoing, proxy: Option<Proxy>, arrival: &Arrival) -> Result<(), Fault> {
        let mut target = request.address.target.clone();
        let stream = match &proxy {
            None => Box::new(self.connect(&request.address)?),
            Some(proxy) => self
                .through(proxy, &request.address)
                .map_err(|fault| Fault::Known(fault.at(format!("the proxy {}", proxy.address.host_and_port()))))?,
        };
        if let Some(proxy) = proxy.filter(|proxy| proxy.protocol == Protocol::Http && !request.address.is_secure) {
            target = request.address.to_string();
            if let Some(login) = authorization(&proxy) {
                request.headers.add_if_missing("Proxy-Authorization", login);
            }
        }
        let mut stream = self.secured(stream, &request.address)?;
        let sent = framing::send(&mut stream, &request, &target);
        if let Some(socket) = lock(&self.socket).as_ref().filter(|_| sent.is_err()) {
            let _ = socket.set_read_timeout(Some(LAST_WORDS));
        }
        let received = framing::receive(framing::buffered(stream), &request.method, arrival);
        match (sent, received) {
            // A refusal by TLS says more than the broken pipe that came of it.
            (_, Err(Fault::Io(error))) if error.kind() == io::ErrorKind::InvalidData => Err(error.into()),
            (Err(error), Err(_)) => Err(error.into()),
            (_, received) => received,
        }
    }

    fn through(&self, proxy: &Proxy, target: &Address) -> Result<Box<dyn Stream>, Fault> {
        let mut stream = self.secured(Box::new(self.connect(&proxy.address)?), &proxy.address)?;
        let user = proxy.user.as_deref().and_then(|it| it.split_once(':'));
        let destination = |resolves_names: bool| match target.bare_host().parse() {
            Ok(address) => Ok(socks::Destination::Address(address)),
            Err(_) if resolves_names => Ok(socks::Destination::Name(&target.host)),
            Err(_) => look_up(target).map(|found| {
                socks::Destination::Address(found.iter().find(|it| it.is_ipv4()).unwrap_or(&found[0]).ip())
            }),
        };
        match proxy.protocol {
            Protocol::Http if target.is_secure => tunnel(&mut stream, proxy, target)?,
            Protocol::Http => {}
            Protocol::Socks4 { resolves_names } => {
                socks::version4(&mut stream, destination(resolves_names)?, target.port_number(), user)?
            }
            Protocol::Socks5 { resolves_names } => {
                socks::version5(&mut stream, destination(resolves_names)?, target.port_number(), user)?
            }
        }
        Ok(stream)
    }

    fn connect(&self, address: &Address) -> Result<TcpStream, Fault> {
        let patience = self.options.patience();
        let open = |place: &SocketAddr, limit: Option<Duration>| {
            self.task.check().map_err(io::Error::other)?;
            limit.map_or_else(|| TcpStream::connect(place), |limit| TcpStream::connect_timeout(place, limit))
        };
        let places = look_up(address)?;
        let (last, others) = places.split_last().expect("a look-up finds something or fails");
        let brief = Some(patience.map_or(FIRST_TRY, |it| it.min(FIRST_TRY)));
        let socket =
            others.iter().find_map(|place| open(place, brief).ok()).map_or_else(|| open(last, patience), Ok)?;
        socket.set_nodelay(true)?;
        socket.set_read_timeout(patience)?;
        socket.set_write_timeout(patience)?;
        *lock(&self.socket) = Some(socket.try_clone()?);
        // A request that was cancelled while it connected must not go out after all.
        self.task.check().map_err(io::Error::other)?;
        Ok(socket)
    }

    fn secured(&self, stream: Box<dyn Stream>, address: &Address) -> Result<Box<dyn Stream>, Fault> {
        if !address.is_secure {
            return Ok(stream);
        }
        let connection = tls::connection(address, &self.options).map_err(Fault::Known)?;
        let mut secure = rustls::StreamOwned::new(connection, stream);
        secure.conn.complete_io(&mut secure.sock)?;
        Ok(Box::new(Secure(secure)))
    }
}

/// rustls would not read while it has something left to write, which hides the answer to a refused upload.
struct Secure(rustls::StreamOwned<rustls::ClientConnection, Box<dyn Stream>>);

impl Read for Secure {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let rustls::StreamOwned { conn, sock } = &mut self.0;
        while conn.wants_read() && conn.read_tls(sock)? > 0 {
            conn.process_new_packets().map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))?;
        }
        conn.reader().read(bytes)
    }
}

impl Write for Secure {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn look_up(address: &Address) -> Result<Vec<SocketAddr>, Fault> {
    let found = (address.bare_host(), address.port_number()).to_socket_addrs();
    let found: Vec<_> = found.into_iter().flatten().collect();
    if found.is_empty() { Err(Fault::Known(Error::UnknownHost(address.authority()))) } else { Ok(found) }
}

fn authorization(proxy: &Proxy) -> Option<String> {
    proxy.user.as_ref().map(|user| format!("Basic {}", BASE64_STANDARD.encode(user)))
}

fn tunnel(stream: &mut impl Stream, proxy: &Proxy, target: &Address) -> Result<(), Fault> {
    let place = target.host_and_port();
    let login = authorization(proxy).map(|it| format!("Proxy-Authorization: {it}\r\n")).unwrap_or_default();
    stream.write_all(format!("CONNECT {place} HTTP/1.1\r\nHost: {place}\r\n{login}\r\n").as_bytes())?;
    stream.flush()?;
    // Nothing past the head is lost with the buffer: in TLS the client speaks first.
    let head = framing::read_head(&mut BufReader::new(stream))?;
    match head.status {
        200..300 => Ok(()),
        _ => Err(Fault::Protocol(format!("it refused a tunnel with {}", head.status_line))),
    }
}
