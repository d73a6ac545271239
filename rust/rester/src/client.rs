use std::sync::{Arc, Mutex};

use ferrite_http::Outgoing;
use ferrite_workspace::{Task, lock};

use crate::secrets::is_sensitive;
use crate::variables::{Exchange, Memory};
use crate::{Error, Request, Response, Settings, Source};

/// What lasts from one request to the next. None of it is written to disk.
#[derive(Default)]
pub struct Client {
    http: ferrite_http::Client,
    memory: Mutex<Memory>,
}

impl Client {
    /// Fills in a request's variables, and checks it. Nothing is sent.
    pub fn prepare(&self, source: &Source, settings: Settings) -> Result<Request, Error> {
        let memory = lock(&self.memory).clone();
        Request::new(source, settings, &memory)
    }

    /// Sends it, and follows its redirects.
    pub fn send(&self, request: &Request, task: &Task) -> Result<Response, Error> {
        let body = Arc::new(request.body.bytes()?);
        let outgoing = Outgoing {
            method: request.method.clone(),
            address: request.address.clone(),
            headers: request.headers.clone(),
            body: body.clone(),
        };
        let is_private = |name: &str, value: &str| is_sensitive(name) || request.secrets.are_in(value);
        let reply = self.http.send(outgoing, &request.settings.options(), &is_private, task)?;

        let exchange = Exchange {
            request: (request.headers.clone(), body),
            response: (reply.headers.clone(), reply.body.clone()),
        };
        let mut secrets = request.secrets.clone();
        secrets.add_headers(&reply.headers);
        let mut response = Response::new(reply, &request.settings, &secrets);
        let (file, name) = &request.origin;
        if lock(&self.memory).remember(file.as_deref(), name.as_deref(), &request.script, exchange) {
            response.notes.push("of the response script, only plain client.global.set calls were run".into());
        }
        response.notes.extend(request.notes.iter().cloned());
        Ok(response)
    }

    /// Empties the cookie jar.
    pub fn clear_cookies(&self) {
        self.http.clear_cookies();
    }
}
