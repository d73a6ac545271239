use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use base64::prelude::{BASE64_STANDARD, Engine};
use cookie_store::CookieStore;
use ferrite_workspace::{Task, lock};

use crate::wire::{self, Incoming, Outgoing};
use crate::{Address, AddressDefaults, Error, Headers, Options, Reply, Resolved, sendable};

const MOST_REDIRECTS: usize = 10;

/// Takes a header's name and value.
type IsPrivate<'a> = &'a dyn Fn(&str, &str) -> bool;

/// Keeps cookies from one request to the next, in memory alone.
#[derive(Default)]
pub struct Client {
    /// One jar for each port, so that two servers on one machine never get each other's.
    jars: Mutex<HashMap<Option<u16>, CookieStore>>,
}

impl Client {
    /// Sends a request, and follows its redirects. A header that `is_private` does not go on to another origin.
    pub fn send(
        &self,
        request: Outgoing,
        options: &Options,
        is_private: IsPrivate,
        task: &Task,
    ) -> Result<Reply, Error> {
        let started = Instant::now();
        let response = self.follow(request, options, is_private, task)?;
        Reply::new(response, &options.encodings, started.elapsed())
    }

    /// Empties the cookie jar.
    pub fn clear_cookies(&self) {
        lock(&self.jars).clear();
    }

    fn follow(
        &self,
        mut next: Outgoing,
        options: &Options,
        is_private: IsPrivate,
        task: &Task,
    ) -> Result<Incoming, Error> {
        for _ in 0..=MOST_REDIRECTS {
            let response = self.exchange(next.clone(), options, task)?;
            let is_followed = options.redirect_codes.contains(&response.status);
            let Some(location) = response.headers.get("Location").filter(|_| is_followed) else { return Ok(response) };
            let address = next.address.follow(location)?;
            if !address.has_origin_of(&next.address) {
                next.headers.0.retain(|(name, value)| !is_private(name, value));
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

    fn exchange(&self, mut request: Outgoing, options: &Options, task: &Task) -> Result<Incoming, Error> {
        let (url, port) = (request.address.url().filter(|_| options.remember_cookies), request.address.port);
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
        let response = wire::exchange(request, options, task)?;
        for (url, cookie) in url.iter().cycle().zip(response.headers.all("Set-Cookie")) {
            // One that a browser would refuse is refused.
            let _ = lock(&self.jars).entry(port).or_default().parse(cookie, url);
        }
        Ok(response)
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
    let request = Outgoing { method: "GET".into(), address, headers, body: Arc::default() };
    let options = Options { redirect_codes: vec![301, 302, 303, 307, 308], timeout: patience, ..Options::default() };
    Client::default().send(request, &options, &|name, _| name == "Authorization", task)
}

/// Like [`get`], where only a success will do.
pub fn fetch(url: &str, task: &Task) -> Result<Reply, Error> {
    let reply = get(url, 15.0, task)?;
    if reply.is_success() {
        return Ok(reply);
    }
    let status = reply.status_line.split_once(' ').map_or("", |(_version, status)| status);
    Err(Error::Status(status.to_owned()))
}
