//! Puts the members of every object in order of their keys. Comments travel with their members.

use std::collections::LinkedList;

use super::parser::{Bracket, Event, Role};
use super::strings;
use crate::Fault;

/// Lists join in constant time, so an event is not copied once for each level around it.
type Events = LinkedList<Vec<Event>>;

#[derive(Default)]
struct Member {
    key: Vec<u32>,
    /// From the comments above it to its value.
    events: Events,
    /// The comments that end its last line.
    remarks: Vec<Event>,
}

/// An open object.
#[derive(Default)]
struct Object {
    members: Vec<Member>,
    /// Comments whose member is still to come.
    waiting: Vec<Event>,
    open_arrays: usize,
    is_in_member: bool,
    trailing_comma: Option<Event>,
}

/// The events must have no problem worse than a missing comma, which this supplies.
pub fn sorted(text: &str, events: impl Iterator<Item = Event>) -> impl Iterator<Item = Event> {
    let (mut top, mut open) = (Events::new(), Vec::<Object>::new());
    for mut event in events {
        if let Some(object) = open.last_mut().filter(|object| object.open_arrays == 0) {
            match event.role {
                Role::Key => {
                    event.lacks_comma = false;
                    event.problem = event.problem.filter(|&fault| fault != Fault::MissingComma);
                    let key = strings::decode(&text[event.span.clone()], &event);
                    object.members.push(Member {
                        key,
                        events: [std::mem::take(&mut object.waiting)].into(),
                        remarks: Vec::new(),
                    });
                    object.is_in_member = true;
                }
                Role::Comment if !object.is_in_member => {
                    let is_remark = object.waiting.is_empty() && !event.starts_line(text);
                    match object.members.last_mut().filter(|_| is_remark) {
                        Some(member) => member.remarks.push(event),
                        None if is_remark => push(around(&mut top, &mut open, 1), event),
                        None => object.waiting.push(event),
                    }
                    continue;
                }
                Role::Comma => continue,
                Role::TrailingComma => {
                    object.trailing_comma = Some(event);
                    continue;
                }
                Role::Value | Role::Open(_) => object.is_in_member = false,
                Role::Close(_) => {
                    let mut members = open.pop().unwrap_or_default().finish(event.span.start);
                    around(&mut top, &mut open, 0).append(&mut members);
                }
                _ => {}
            }
        }
        let role = event.role;
        push(around(&mut top, &mut open, 0), event);
        match (role, open.last_mut()) {
            (Role::Open(Bracket::Object), _) => open.push(Object::default()),
            (Role::Open(Bracket::Array), Some(object)) => object.open_arrays += 1,
            (Role::Close(Bracket::Array), Some(object)) => object.open_arrays -= 1,
            _ => {}
        }
    }
    top.into_iter().flatten()
}

impl Object {
    /// `end` is the offset of the closing brace.
    fn finish(mut self, end: usize) -> Events {
        self.members.sort_by(|a, b| a.key.cmp(&b.key));
        let (mut events, count) = (Events::new(), self.members.len());
        let comma = Event::new(Role::Comma, end, end..end);
        for (index, mut member) in self.members.into_iter().enumerate() {
            events.append(&mut member.events);
            let comma = if index + 1 < count { Some(comma.clone()) } else { self.trailing_comma.take() };
            comma.into_iter().chain(member.remarks).for_each(|event| push(&mut events, event));
        }
        events.push_back(self.waiting);
        events
    }
}

/// The events of the member being read, `outward` objects out.
fn around<'a>(top: &'a mut Events, open: &'a mut [Object], outward: usize) -> &'a mut Events {
    open.iter_mut()
        .rev()
        .nth(outward)
        .and_then(|object| object.members.last_mut())
        .map_or(top, |member| &mut member.events)
}

fn push(events: &mut Events, event: Event) {
    match events.back_mut() {
        Some(last) => last.push(event),
        None => events.push_back(vec![event]),
    }
}
