use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use ferrite_http::{Observer, Outgoing, Piece, Reply};
use ferrite_workspace::{Task, lock};

use crate::memory::{Exchange, Memory, Message};
use crate::script::Subject;
use crate::secrets::{Secrets, is_sensitive};
use crate::source::Owner;
use crate::variables::Variables;
use crate::{Error, Outcome, Request, Response, Settings, Source, Suggestion, completions};

/// What lasts from one request to the next, apart for each project. None of it is written to disk.
#[derive(Default)]
pub struct Client {
    projects: Mutex<HashMap<Owner, Arc<Project>>>,
}

#[derive(Default)]
struct Project {
    http: ferrite_http::Client,
    memory: Mutex<Memory>,
}

struct Watcher<'a> {
    secrets: &'a Secrets,
    on_piece: &'a dyn Fn(Piece),
}

impl Observer for Watcher<'_> {
    fn is_private(&self, name: &str, value: &str) -> bool {
        is_sensitive(name) || self.secrets.are_in(value)
    }

    fn on_piece(&self, piece: Piece) {
        (self.on_piece)(piece);
    }
}

impl Client {
    /// Runs the scripts before a request, fills in its variables, and checks it. Nothing is sent.
    pub fn prepare(&self, source: Source, settings: Settings, task: &Task) -> Result<Request, Error> {
        let project = self.project(&source);
        Request::new(source, settings, &project.memory, task)
    }

    /// Sends it, whatever its concerns, and runs its scripts. A stream's text goes to `on_piece` as it comes.
    pub fn send(&self, request: &Request, on_piece: &dyn Fn(Piece), task: &Task) -> Result<Response, Error> {
        let mut outcome = request.outcome.clone();
        let reply = self.exchange(request, &mut outcome, on_piece, task)?;
        let mut secrets = request.variables.secrets.clone();
        secrets.add_headers(&reply.head.headers);
        Ok(Response::new(reply, &request.settings, &secrets, outcome))
    }

    /// What may be typed at a point of the source's document.
    pub fn complete(&self, source: &Source, point: usize) -> Vec<Suggestion> {
        completions::at(point, &Variables::new(source, &self.project(source).memory))
    }

    /// Empties every cookie jar.
    pub fn clear_cookies(&self) {
        lock(&self.projects).values().for_each(|project| project.http.clear_cookies());
    }

    pub(crate) fn exchange(
        &self,
        request: &Request,
        outcome: &mut Outcome,
        on_piece: &dyn Fn(Piece),
        task: &Task,
    ) -> Result<Reply, Error> {
        let project = self.project(&request.source);
        let body = Arc::new(request.body.bytes()?);
        let outgoing = Outgoing {
            method: request.method.clone(),
            address: request.address.clone(),
            headers: request.headers.clone(),
            body: body.clone(),
            omitted: request.omitted.clone(),
        };
        let watcher = Watcher { secrets: &request.variables.secrets, on_piece };
        let reply = project.http.send(outgoing, request.login.as_ref(), &request.settings.options(), &watcher, task)?;
        outcome.status = Some(reply.head.status);
        outcome.status_text = reply.head.status_line.split_once(' ').map_or("", |(_version, text)| text).to_owned();
        outcome.elapsed = reply.elapsed;
        outcome.error = reply.fault.as_ref().map(ToString::to_string);
        outcome.notes.extend(reply.notes.iter().cloned());
        // Later requests would take half a response for a whole one.
        if reply.fault.is_some() {
            outcome.notes.extend(request.scripts_after.first().map(|_| "its script was not run".to_owned()));
            return Ok(reply);
        }
        run_scripts(request, &body, &reply, &project.memory, outcome, task);
        if let Some(name) = &outcome.name {
            let exchange = Exchange {
                request: Message { headers: request.headers.clone(), body },
                response: Message { headers: reply.head.headers.clone(), body: reply.body.clone() },
            };
            lock(&project.memory)
                .named
                .entry(request.source.path.clone())
                .or_default()
                .insert(name.clone(), exchange.into());
        }
        Ok(reply)
    }

    fn project(&self, source: &Source) -> Arc<Project> {
        lock(&self.projects).entry(source.owner()).or_default().clone()
    }
}

fn run_scripts(
    request: &Request,
    body: &[u8],
    reply: &Reply,
    memory: &Mutex<Memory>,
    outcome: &mut Outcome,
    task: &Task,
) {
    if request.scripts_after.is_empty() {
        return;
    }
    let variables = Variables::new(&request.source, memory);
    variables.state.replace(request.variables.clone());
    let subject = Subject {
        method: &request.method,
        url: &request.address.to_string(),
        headers: &request.headers,
        body: &ferrite_text::decode_fragment(body),
        reply: Some(reply),
    };
    for script in &request.scripts_after {
        script.run(&subject, &variables, outcome, task);
    }
    outcome.notes.append(&mut variables.state.take().notes);
}
