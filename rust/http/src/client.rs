use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use cookie_store::CookieStore;
use ferrite_workspace::{Task, lock};

use crate::secrets::is_sensitive;
use crate::variables::{Exchange, Memory};
use crate::wire::{self, Incoming, Outgoing};
use crate::{Error, Reply, Request, Settings, Source};

const MOST_REDIRECTS: usize = 10;

/// What lasts from one request to the next. None of it is written to disk.
#[derive(Default)]
pub struct Client {
    /// One jar for each port, so that two servers on one machine never get each other's.
    jars: Mutex<HashMap<Option<u16>, CookieStore>>,
    memory: Mutex<Memory>,
}

impl Client {
    /// Fills in a request's variables, and checks it. Nothing is sent.
    pub fn prepare(&self, source: &Source, settings: Settings) -> Result<Request, Error> {
        let memory = lock(&self.memory).clone();
        Request::new(source, settings, &memory)
    }

    /// Sends it, and follows its redirects.
    pub fn send(&self, request: &Request, task: &Task) -> Result<Reply, Error> {
        let (method, address, body) =
            (request.method.clone(), request.address.clone(), Arc::new(request.body.bytes()?));
        let started = Instant::now();
        let mut response = self.follow(
            Outgoing { method, address, headers: request.headers.clone(), body: body.clone() },
            request,
            task,
        )?;
        let mut secrets = request.secrets.clone();
        secrets.add_headers(&response.headers);
        let mut reply = Reply::new(&mut response, &request.settings, &secrets, started.elapsed())?;

        let exchange =
            Exchange { request: (request.headers.clone(), body), response: (response.headers, reply.body.clone()) };
        let (file, name) = &request.origin;
        if lock(&self.memory).remember(file.as_deref(), name.as_deref(), &request.script, exchange) {
            reply.notes.push("of the response script, only plain client.global.set calls were run".into());
        }
        reply.notes.extend(request.notes.iter().cloned());
        Ok(reply)
    }

    /// Empties the cookie jar.
    pub fn clear_cookies(&self) {
        lock(&self.jars).clear();
    }

    fn follow(&self, mut next: Outgoing, request: &Request, task: &Task) -> Result<Incoming, Error> {
        for _ in 0..=MOST_REDIRECTS {
            let response = self.exchange(next.clone(), &request.settings, task)?;
            let is_followed = request.settings.redirect_codes.contains(&response.status);
            let Some(location) = response.headers.get("Location").filter(|_| is_followed) else { return Ok(response) };
            let address = next.address.follow(location)?;
            if !address.has_origin_of(&next.address) {
                next.headers.0.retain(|(name, value)| !is_sensitive(name) && !request.secrets.are_in(value));
                next.headers.remove("Host");
            }
            if !matches!(response.status, 307 | 308) {
                next.method = if next.method == "HEAD" { "HEAD" } else { "GET" }.into();
                next.body = Arc::default();
                ["Content-Type", "Content-Encoding", "Transfer-Encoding"]
                    .iter()
                    .for_each(|name| next.headers.remove(name));
            }
            next.address = address;
        }
        Err(Error::Redirects(MOST_REDIRECTS))
    }

    fn exchange(&self, mut request: Outgoing, settings: &Settings, task: &Task) -> Result<Incoming, Error> {
        let (url, port) = (request.address.url().filter(|_| settings.remember_cookies), request.address.port);
        if let (Some(url), Some(jar)) = (&url, lock(&self.jars).get(&port)) {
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
        let response = wire::exchange(request, settings, task)?;
        for (url, cookie) in url.iter().cycle().zip(response.headers.all("Set-Cookie")) {
            // One that a browser would refuse is refused.
            let _ = lock(&self.jars).entry(port).or_default().parse(cookie, url);
        }
        Ok(response)
    }
}

/// Gets an address, for a feature that has no settings for this. The server may be silent for `patience` seconds.
pub fn get(url: &str, patience: f64, task: &Task) -> Result<Reply, Error> {
    let settings = Settings {
        default_headers: vec![("Accept-Encoding".into(), "gzip".into())],
        redirect_codes: vec![301, 302, 303, 307, 308],
        timeout: patience,
        ..Settings::default()
    };
    Client::default().send(&Request::get(url, settings)?, task)
}

/// Like [`get`], where only a success will do.
pub fn fetch(url: &str, task: &Task) -> Result<Reply, Error> {
    let reply = get(url, 15.0, task)?;
    let status = reply.head.lines().next().and_then(|line| line.split_once(' ')).map_or("", |(_, status)| status);
    if status.starts_with('2') { Ok(reply) } else { Err(Error::Malformed(format!("the server answered {status}"))) }
}
