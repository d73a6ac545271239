//! What the name at the caret means, and where that is defined.

use std::ops::Range;
use std::path::PathBuf;

use ferrite_language::{Place, Places};

use crate::caret::{Caret, Tag};
use crate::cfdocs::Entry;
use crate::components::{Component, Method};
use crate::custom_tags::CustomTag;
use crate::infer::LOCATORS;
use crate::members::Member;
use crate::syntax::{Attributes, Kind, Tokens};
use crate::{Error, Function, Session};

pub enum Subject<'s> {
    Component(Component),
    Method(Method),
    /// With the attribute at the caret, if it is a tag.
    BuiltIn(&'s Entry, Option<String>),
    /// Each member function that it may be. There is at least one.
    Member(Vec<Member<'s>>),
    /// Of an include or a module.
    Template(PathBuf),
    /// From one of the frameworks' tables, with that one's name.
    Framework(&'static str, &'static Function),
    CustomTag(CustomTag),
}

/// The innermost call around the caret.
pub struct CurrentCall {
    pub function: Function,
    /// The place of the parameter that the caret's argument fills, if there is one.
    pub parameter: Option<usize>,
}

impl Session<'_> {
    /// One place, or for a method of an unknown receiver every method of its name.
    pub(crate) fn definitions(&self) -> Result<Places, Error> {
        let find = |caret: &Caret| {
            let name = called_name(caret).unwrap_or(caret.tokens[caret.token()].text).to_owned();
            if let Some(place) = self.subject(caret).and_then(|(subject, _)| self.place_of(&subject)) {
                return Some(Places { name, all: vec![place], caveat: None });
            }
            if let Some(path) = dot_path(caret) {
                let all: Vec<_> = self.namesakes(path).iter().map(|it| self.place(it, 0)).collect();
                let caveat = Some(format!("found by name: no mapping that is known leads to {path}"));
                return (!all.is_empty()).then_some(Places { name, all, caveat });
            }
            let namesakes = self.methods_called(called_name(caret)?);
            let all: Vec<_> = namesakes.iter().map(|it| self.place(&it.owner.path, it.function().at)).collect();
            let caveat = Some("found by name: its component is not known".into());
            (!all.is_empty()).then_some(Places { name, all, caveat })
        };
        self.with_caret(find).ok_or_else(|| Error::nothing("no component, method or custom tag was found here"))
    }

    /// With the bytes that name it.
    pub(crate) fn subject(&self, caret: &Caret) -> Option<(Subject<'_>, Range<usize>)> {
        let (tokens, index) = (caret.tokens, caret.token());
        let (token, tag) = (&tokens[index], caret.tag());
        let subject = match token.kind {
            _ if caret.offset > token.end() => None,
            Kind::TagOpen | Kind::TagClose => self.tag_subject(token.tag_name(), None),
            Kind::String => self.string_subject(caret, index, tag.as_ref()),
            Kind::Word => match tag {
                Some(Tag { name, attribute, .. }) if tokens[index + 1].is("=") => self.tag_subject(&name, attribute),
                _ => self.word_subject(tokens, index),
            },
            _ => None,
        };
        Some((subject?, token.span()))
    }

    pub(crate) fn tag_subject(&self, name: &str, attribute: Option<&str>) -> Option<Subject<'_>> {
        let built_in = || Some(Subject::BuiltIn(self.catalogue().tag(name)?, attribute.map(String::from)));
        self.custom_tag(name).map(Subject::CustomTag).or_else(built_in)
    }

    fn string_subject(&self, caret: &Caret, index: usize, tag: Option<&Tag>) -> Option<Subject<'_>> {
        let (whole, start) = (caret.tokens[index].string()?, caret.tokens[index].at + 1);
        let commas = whole.bytes().take(caret.offset.saturating_sub(start)).filter(|&it| it == b',').count();
        let (text, own) = (whole.split(',').nth(commas)?, |path: PathBuf| Subject::Component(self.component(&path)));
        let by_variable = |text: &str| {
            let at = text.as_ptr() as usize - self.text.as_ptr() as usize;
            let inner = Tokens::of_script(self.text, at..at + text.len());
            self.value(&inner, inner.all.len().checked_sub(1)?)
        };
        let is_template = tag.and_then(|it| it.attribute).is_some_and(|it| it.eq_ignore_ascii_case("template"));
        if is_template || caret.tokens.before(index).is("include") {
            return self.resolve_template(whole, self.path).filter(|it| it.is_file()).map(Subject::Template);
        } else if caret.tokens.before(index).is_any(&["import", "new"]) {
            return self.resolve(text, self.path).map(own);
        }
        let Some(tag) = tag else {
            let call = caret.calls().next()?;
            if caret.tokens[call.name].is_any(&LOCATORS) {
                return self.by_id(text, self.path).map(own);
            }
            let is_entity = caret.tokens[call.name].text.to_lowercase().starts_with("entity");
            return if is_entity { self.entity(text) } else { self.resolve(text, self.path) }.map(own);
        };
        match &*tag.attribute?.to_lowercase() {
            "extends" | "implements" | "component" | "type" | "returntype" | "cfc" | "path" => {
                self.resolve_type(text, self.path).map(own)
            }
            "name" if tag.name.eq_ignore_ascii_case("cffunction") => {
                self.method(&self.own(), text).map(Subject::Method)
            }
            "name" | "inject" if tag.name.eq_ignore_ascii_case("cfproperty") => {
                by_variable(text).map(Subject::Component)
            }
            "name" if tag.name.eq_ignore_ascii_case("cfmodule") => {
                let path = format!("{}.cfm", text.replace('.', "/"));
                let listed = || self.custom_tags().into_iter().map(|it| it.path).find(|it| it.ends_with(&path));
                listed().or_else(|| self.resolve_template(&format!("/{path}"), self.path)).map(Subject::Template)
            }
            "method" => {
                let end = Attributes::read(caret.tokens, tag.first + 1).end;
                let value = (tag.first..end)
                    .find(|&it| caret.tokens[it].is("component"))
                    .and_then(|it| caret.tokens[it + 2].string());
                let receiver = match value {
                    Some(text) if text.starts_with('#') => by_variable(text.trim_matches('#'))?,
                    Some(text) => self.component(&self.resolve(text, self.path)?),
                    None => self.own(),
                };
                self.method(&receiver, text).map(Subject::Method)
            }
            _ => None,
        }
    }

    pub(crate) fn word_subject(&self, tokens: &Tokens, index: usize) -> Option<Subject<'_>> {
        let (name, first, last) = (tokens[index].text, tokens.path_start(index), tokens.path_end(index));
        let (is_member, is_call) = (tokens.before(index).is_dot(), tokens[index + 1].is("("));
        let after = if tokens[last + 1].is("[") && tokens[last + 2].is("]") { last + 3 } else { last + 1 };
        let is_type =
            tokens[after].is_word() && !tokens.starts_line(after) || tokens.before(first).is_any(&["new", "import"]);
        let typed = is_type.then(|| self.resolve_type(tokens.text(first, last), self.path)).flatten();
        if let Some(path) = typed {
            return Some(Subject::Component(self.component(&path)));
        }
        let in_table = |(label, entries): (&'static str, &'static [Function])| {
            entries.iter().find(|it| it.name.eq_ignore_ascii_case(name)).map(|it| Subject::Framework(label, it))
        };
        if is_member {
            let receiver = index.wrapping_sub(2);
            let method = || self.method(&self.value(tokens, receiver)?, name).map(Subject::Method);
            let of_sort = |sort| {
                let all: Vec<_> =
                    self.members_of(sort).into_iter().filter(|it| it.name.eq_ignore_ascii_case(name)).collect();
                (!all.is_empty()).then_some(Subject::Member(all))
            };
            let member = || of_sort(self.sort(tokens, receiver)).or_else(|| of_sort(None));
            let known = self.member_table(tokens, receiver).and_then(in_table).or_else(method);
            return known
                .or_else(|| if is_call { member() } else { self.value(tokens, index).map(Subject::Component) });
        } else if !is_call {
            let in_script = || self.tag_subject(&format!("cf{name}"), None).filter(|_| is_type);
            return self
                .value(tokens, index)
                .or_else(|| self.value(tokens, last.saturating_sub(2).max(index)))
                .map(Subject::Component)
                .or_else(in_script);
        }
        let hook = self
            .hooks()
            .into_iter()
            .find(|it| it.name.eq_ignore_ascii_case(name))
            .map(|it| Subject::Framework("called for you", it));
        let built_in =
            || self.catalogue().function(name).or(self.catalogue().tag(name)).map(|it| Subject::BuiltIn(it, None));
        let method = || self.method(&self.own(), name).map(Subject::Method);
        let hook = hook.filter(|_| tokens.before(index).is("function"));
        hook.or_else(method).or_else(|| self.bare_tables().into_iter().find_map(in_table)).or_else(built_in)
    }

    pub(crate) fn current_call(&self, caret: &Caret) -> Option<CurrentCall> {
        let call = caret.calls().next().filter(|it| !it.is_in_braces)?;
        let function = match self.word_subject(caret.tokens, call.name)? {
            Subject::Component(component) => self.method(&component, "init")?.function().clone(),
            Subject::Method(method) => method.function().clone(),
            Subject::BuiltIn(entry, _) => entry.function.clone(),
            Subject::Member(members) => members.first()?.function(),
            Subject::Framework(_, function) => function.clone(),
            Subject::CustomTag(_) | Subject::Template(_) => return None,
        };
        let named = |key: &str| function.parameters.iter().position(|it| it.name.eq_ignore_ascii_case(key));
        let parameter = call.key.map_or(Some(call.argument), named).filter(|&it| it < function.parameters.len());
        Some(CurrentCall { function, parameter })
    }

    pub(crate) fn place_of(&self, subject: &Subject) -> Option<Place> {
        Some(match subject {
            Subject::Component(Component { path, .. })
            | Subject::CustomTag(CustomTag { path, .. })
            | Subject::Template(path) => self.place(path, 0),
            Subject::Method(method) => self.place(&method.owner.path, method.function().at),
            _ => return None,
        })
    }
}

/// The one at the caret, where nothing but a component can stand.
fn dot_path<'a>(caret: &Caret<'_, 'a>) -> Option<&'a str> {
    let (tokens, at) = (caret.tokens, caret.token());
    if tokens[at].is_word() {
        let first = tokens.path_start(at);
        return tokens.before(first).is_any(&["new", "import"]).then(|| tokens.text(first, tokens.path_end(at)));
    }
    let is_attribute = || tokens.before(at.wrapping_sub(1)).is_any(&["extends", "implements", "component"]);
    let is_created = || {
        caret.calls().next().is_some_and(|it| {
            tokens[it.name].is("createObject")
                && (tokens[it.name + 3].is(")")
                    || tokens[it.name + 2].string().is_some_and(|it| it.eq_ignore_ascii_case("component")))
        })
    };
    tokens[at].string().filter(|_| is_attribute() || is_created())
}

/// The name at the caret, if it is called there, or given to `<cfinvoke>`.
pub fn called_name<'a>(caret: &Caret<'_, 'a>) -> Option<&'a str> {
    let (token, next) = (&caret.tokens[caret.token()], &caret.tokens[caret.token().wrapping_add(1)]);
    let is_invoked = caret.tag().and_then(|it| it.attribute).is_some_and(|it| it.eq_ignore_ascii_case("method"));
    token.string().filter(|_| is_invoked).or((token.is_word() && next.is("(")).then_some(token.text))
}
