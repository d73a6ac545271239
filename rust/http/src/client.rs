use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use base64::prelude::{BASE64_STANDARD, Engine};
use cookie_store::CookieStore;
use ferrite_workspace::{Task, lock};

use crate::live::Live;
use crate::message::Incoming;
use crate::{
    Address, AddressDefaults, Error, Head, Headers, Login, Options, Outgoing, Piece, Reply, Resolved, sendable, wire,
};

const MOST_REDIRECTS: usize = 10;

/// What the client asks and tells its caller on the way.
pub trait Observer {
    /// Whether a header must not go on to another origin.
    fn is_private(&self, name: &str, value: &str) -> bool;

    /// More of a response that is a stream. The reply will hold all of it again.
    fn on_piece(&self, _piece: Piece) {}
}

/// Keeps cookies from one request to the next, in memory alone.
#[derive(Default)]
pub struct Client {
    /// One jar for each port, so that two servers on one machine never get each other's.
    jars: Mutex<HashMap<Option<u16>, CookieStore>>,
}

impl Client {
    /// Sends a request, and follows its redirects. Once a head has come, a failure is the reply's `fault`.
    pub fn send(
        &self,
        request: Outgoing,
        login: Option<&Login>,
        options: &Options,
        observer: &dyn Observer,
        task: &Task,
    ) -> Result<Reply, Error> {
        let started = Instant::now();
        let mut journey = Journey { client: self, login, options, observer, task, notes: Vec::new() };
        let response = journey.follow(request)?;
        let mut reply = Reply::new(response, &options.encodings, started.elapsed())?;
        journey.notes.dedup();
        reply.notes.append(&mut journey.notes);
        Ok(reply)
    }

    /// Empties the cookie jar.
    pub fn clear_cookies(&self) {
        lock(&self.jars).clear();
    }
}

/// One request, with its redirects and its login.
struct Journey<'a> {
    client: &'a Client,
    login: Option<&'a Login>,
    options: &'a Options,
    observer: &'a dyn Observer,
    task: &'a Task,
    notes: Vec<String>,
}

impl Journey<'_> {
    fn follow(&mut self, mut next: Outgoing) -> Result<Incoming, Error> {
        for _ in 0..=MOST_REDIRECTS {
            if self.options.is_insecure(&next.address) {
                self.notes.push(format!("the certificate of {} was not checked", next.address.authority()));
            }
            let response = self.log_in(next.clone())?;
            let Some(location) = self.location(&response.head) else { return Ok(response) };
            let Some(address) = next.address.follow(location) else {
                self.notes.push("the redirect was not followed: it leads to no http or https address".into());
                return Ok(response);
            };
            if !address.has_origin_of(&next.address) {
                next.headers.0.retain(|(name, value)| !self.observer.is_private(name, value));
                next.headers.remove("Host");
                self.login = None;
            }
            if !matches!(response.head.status, 307 | 308) {
                next.method = if next.method == "HEAD" { "HEAD" } else { "GET" }.into();
                next.body = Arc::default();
                for name in ["Content-Type", "Content-Encoding", "Transfer-Encoding"] {
                    next.headers.remove(name);
                }
            }
            next.address = address;
        }
        Err(Error::Redirects(MOST_REDIRECTS))
    }

    fn location<'h>(&self, head: &'h Head) -> Option<&'h str> {
        head.headers.get("Location").filter(|_| self.options.redirect_codes.contains(&head.status))
    }

    fn log_in(&mut self, mut request: Outgoing) -> Result<Incoming, Error> {
        match self.login {
            None => self.exchange(request),
            Some(Login::Aws(key)) => {
                key.sign(&mut request, chrono::Utc::now())?;
                self.exchange(request)
            }
            Some(Login::Digest { user, password }) => {
                let challenge = self.exchange(request.clone())?;
                if challenge.head.status != 401 {
                    return Ok(challenge);
                }
                match crate::login::digest_answer(&challenge.head.headers, &request, user, password) {
                    Ok(answer) => {
                        request.headers.add("Authorization", answer);
                        self.exchange(request)
                    }
                    Err(problem) => {
                        self.notes.push(format!("did not log in: {problem}"));
                        Ok(challenge)
                    }
                }
            }
        }
    }

    fn exchange(&self, mut request: Outgoing) -> Result<Incoming, Error> {
        self.task.check()?;
        let url = request.address.url().filter(|_| self.options.remember_cookies);
        let port = request.address.port;
        if let (Some(url), Some(jar)) = (&url, lock(&self.client.jars).get(&port)) {
            let mut cookies: Vec<_> =
                request.headers.all("Cookie").flat_map(|it| it.split(';')).map(|it| it.trim().to_owned()).collect();
            let written = cookies.len();
            for (name, value) in jar.get_request_values(url) {
                if !cookies[..written].iter().any(|it| it.split('=').next() == Some(name)) {
                    cookies.push(format!("{name}={value}"));
                }
            }
            if cookies.len() > written {
                request.headers.remove("Cookie");
                request.headers.add("Cookie", cookies.join("; "));
            }
        }
        let mut live = Live::new();
        let mut watch = |head: &Head, body: &[u8]| {
            let is_last = self.location(head).is_none() && head.status != 401;
            if let Some(piece) = is_last.then(|| live.advance(head, body)).flatten() {
                self.observer.on_piece(piece);
            }
        };
        let response = wire::exchange(request, self.options, &mut watch, self.task)?;
        for (url, cookie) in url.iter().cycle().zip(response.head.headers.all("Set-Cookie")) {
            // One that a browser would refuse is refused.
            let _ = lock(&self.client.jars).entry(port).or_default().parse(cookie, url);
        }
        Ok(response)
    }
}

struct Plain;

impl Observer for Plain {
    fn is_private(&self, name: &str, _: &str) -> bool {
        name == "Authorization"
    }
}

/// Gets an address, for a feature that has no settings for this. The server may be silent for `patience` seconds.
pub fn get(url: &str, patience: f64, task: &Task) -> Result<Reply, Error> {
    let mut headers = Headers::default();
    headers.add("Accept-Encoding", "gzip");
    let url = sendable(url).replace('{', "%7B");
    let Resolved { address, user } = Address::resolve(&url, &mut headers, AddressDefaults::default())?;
    if let Some(user) = user {
        headers.add("Authorization", format!("Basic {}", BASE64_STANDARD.encode(user)));
    }
    let request = Outgoing { method: "GET".into(), address, headers, body: Arc::default(), omitted: Vec::new() };
    let options = Options { redirect_codes: vec![301, 302, 303, 307, 308], timeout: patience, ..Options::default() };
    let mut reply = Client::default().send(request, None, &options, &Plain, task)?;
    reply.fault.take().map_or(Ok(reply), Err)
}

/// Like [`get`], where only a success will do.
pub fn fetch(url: &str, task: &Task) -> Result<Reply, Error> {
    let reply = get(url, 15.0, task)?;
    if reply.is_success() {
        return Ok(reply);
    }
    let status = reply.head.status_line.split_once(' ').map_or("", |(_version, status)| status);
    Err(Error::Status(status.to_owned()))
}
