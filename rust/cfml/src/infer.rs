//! What an expression stands for: a component, an array of one, or a plain value.

use std::path::{Path, PathBuf};

use crate::Session;
use crate::bindings::{Binding, Source};
use crate::components::Component;
use crate::file_names::stem;
use crate::members::Sort;
use crate::syntax::{Kind, Tokens, links};

const MOST_STEPS: usize = 40;
const SCOPES: [&str; 4] = ["variables.", "local.", "arguments.", "this."];
/// They give what a container knows by a name.
pub const LOCATORS: [&str; 3] = ["getInstance", "getModel", "getBean"];

pub enum Type {
    Component(Component),
    ArrayOf(Component),
    Plain(Sort),
}

impl Type {
    fn component(self) -> Option<Component> {
        if let Self::Component(component) = self { Some(component) } else { None }
    }

    fn element(self) -> Option<Self> {
        if let Self::ArrayOf(component) = self { Some(Self::Component(component)) } else { None }
    }

    fn sort(&self) -> Option<Sort> {
        match self {
            Self::Component(_) => None,
            Self::ArrayOf(_) => Some(Sort::Array),
            Self::Plain(sort) => Some(*sort),
        }
    }
}

impl<'a> Session<'a> {
    /// Of the expression that ends in the token `last`.
    pub(crate) fn value(&self, tokens: &Tokens, last: usize) -> Option<Component> {
        self.type_of(tokens, last, MOST_STEPS)?.component()
    }

    /// The same, if that is no component.
    pub(crate) fn sort(&self, tokens: &Tokens, last: usize) -> Option<Sort> {
        self.type_of(tokens, last, MOST_STEPS)?.sort()
    }

    fn type_of(&self, tokens: &Tokens, last: usize, steps: usize) -> Option<Type> {
        let (steps, token) = (steps.checked_sub(1)?, &tokens[last]);
        let open = || tokens.partner(last).filter(|&it| it < last);
        match (token.kind, token.text) {
            (Kind::Word, _) => {
                let first = tokens.path_start(last);
                let name: String =
                    (first..=last).map(|it| if tokens[it].is_dot() { "." } else { tokens[it].text }).collect();
                if tokens.before(first).is("new") || tokens[last + 1].is("::") {
                    self.instance(self.resolve(&name, self.path))
                } else {
                    self.variable(&name.to_lowercase(), tokens[first].at, steps)
                }
            }
            // An empty string only reserves a name, and one with a lone expression is that expression.
            (Kind::String, text) => {
                (text.len() > 2 && !text[1..].starts_with('#')).then_some(Type::Plain(Sort::String))
            }
            (Kind::Number, _) => Some(Type::Plain(Sort::Numeric)),
            (Kind::Sign, "}") => (!tokens.before(open()?).is_any(&[")", "=>"])).then_some(Type::Plain(Sort::Struct)),
            (Kind::Sign, "]") => {
                let (open, before) = (open()?, tokens.before(open()?));
                if before.is_word() || before.is_any(&[")", "]"]) {
                    return self.type_of(tokens, open - 1, steps)?.element();
                }
                let has_keys = tokens[open + 1].is(":") || tokens[open + 2].is_any(&[":", "="]);
                Some(Type::Plain(if has_keys { Sort::Struct } else { Sort::Array }))
            }
            (Kind::Sign, ")") if tokens.before(open()?).is_word() => self.result(tokens, open()?, steps),
            (Kind::Sign, ")") if tokens.expression_end(open()? + 1) == last => self.type_of(tokens, last - 1, steps),
            _ => None,
        }
    }

    /// Of the call whose arguments a token opens.
    fn result(&self, tokens: &Tokens, open: usize, steps: usize) -> Option<Type> {
        let (name, close) = (open - 1, tokens.after(open) - 1);
        if tokens.before(tokens.path_start(name)).is("new") {
            return self.type_of(tokens, name, steps);
        }
        let strings: Vec<_> = (open..close).filter_map(|it| tokens[it].string()).collect();
        let (is_member, called) = (tokens.before(name).is_dot(), tokens[name].text.to_lowercase());
        let located = strings.first().filter(|_| tokens[name].is_any(&LOCATORS) && !tokens[open + 2].is("&"));
        if let Some(path) = located.and_then(|id| self.by_id(id, self.path)) {
            return self.instance(Some(path));
        }
        match (&*called, &strings[..]) {
            ("createobject", [kind, path, ..]) if !is_member => {
                self.instance(self.resolve(path, self.path).filter(|_| kind.eq_ignore_ascii_case("component")))
            }
            ("createobject", [path]) if !is_member => self.instance(self.resolve(path, self.path)),
            ("entitynew" | "entityloadbypk", [entity, ..]) if !is_member => self.instance(self.entity(entity)),
            ("entityload", [entity, ..]) if !is_member => {
                let component = self.component(&self.entity(entity)?);
                Some(if tokens[close - 1].is("true") { Type::Component(component) } else { Type::ArrayOf(component) })
            }
            _ if !is_member => self
                .returned(self.own(), &called)
                .or_else(|| Sort::named(&self.catalogue().function(&called)?.function.returns).map(Type::Plain)),
            _ => match self.type_of(tokens, name.wrapping_sub(2), steps)? {
                Type::Component(receiver) => self.returned(receiver, &called),
                array @ Type::ArrayOf(_) if ["first", "last"].contains(&&*called) => array.element(),
                other => {
                    let member =
                        self.members_of(other.sort()).into_iter().find(|it| it.name.eq_ignore_ascii_case(&called))?;
                    Sort::named(&member.entry.function.returns).map(Type::Plain)
                }
            },
        }
    }

    fn returned(&self, receiver: Component, method: &str) -> Option<Type> {
        if method == "init" {
            return Some(Type::Component(receiver));
        }
        let method = self.method(&receiver, method)?;
        self.declared(&method.function().returns, &method.owner.path)
    }

    fn instance(&self, path: Option<PathBuf>) -> Option<Type> {
        Some(Type::Component(self.component(&path?)))
    }

    /// By the name of a type.
    fn declared(&self, name: &str, from: &Path) -> Option<Type> {
        match (self.resolve_type(name, from), name.ends_with("[]")) {
            (Some(path), true) => Some(Type::ArrayOf(self.component(&path))),
            (None, true) => Some(Type::Plain(Sort::Array)),
            (path, false) => self.instance(path).or(Sort::named(name).map(Type::Plain)),
        }
    }

    /// `written` is in lower case, and stands at `offset`.
    fn variable(&self, written: &str, offset: usize, steps: usize) -> Option<Type> {
        match written {
            "this" | "variables" => return Some(Type::Component(self.own())),
            "super" => return self.lineage(&self.own()).nth(1).map(Type::Component),
            _ => {}
        }
        let name = unscoped(written);
        let assigned = || self.bound(self.binding(written, offset)?, steps);
        let declared = || {
            let parameters = self.outline.function_at(offset).into_iter().flat_map(|it| &it.parameters);
            let parameter =
                parameters.filter(|_| !written.starts_with("variables.")).find(|it| it.name.eq_ignore_ascii_case(name));
            self.declared(&parameter?.kind, self.path)
        };
        let named = || self.named(written).or_else(|| self.named(name)).map(Type::Component);
        match self.settings.instantiated_component_completions.then(assigned).flatten() {
            Some(plain @ Type::Plain(_)) => named().or(Some(plain)),
            assigned => assigned.or_else(named).or_else(declared).or_else(|| self.injected(name)),
        }
    }

    fn bound(&self, binding: &Binding, steps: usize) -> Option<Type> {
        let tokens = &self.tokens;
        let of = |first: usize| {
            let last = value_end(tokens, first);
            match &tokens[last + 1] {
                next if next.is("&") => Some(Type::Plain(Sort::String)),
                next if next.is("?:") || tokens.expression_end(first) == last + 1 => self.type_of(tokens, last, steps),
                _ => None,
            }
        };
        match binding.source {
            Source::Value(first) => of(first),
            Source::Element(first) => of(first)?.element(),
            Source::Tag(tag) if tokens[tag].is_any(&["<cfobject", "cfobject", "object"]) => {
                self.instance(self.resolve(links::argument(tokens, tag, "component")?, self.path))
            }
            Source::Tag(tag) if links::argument(tokens, tag, "name") == Some(binding.written) => {
                tokens[tag].is("<cfquery").then_some(Type::Plain(Sort::Query))
            }
            Source::Tag(_) | Source::Declaration => None,
        }
    }

    /// By a property's type, or by the one component that its `inject` names.
    fn injected(&self, name: &str) -> Option<Type> {
        self.lineage(&self.own()).find_map(|owner| {
            let property = owner.outline.properties.iter().find(|it| it.name.eq_ignore_ascii_case(name))?;
            self.declared(&property.kind, &owner.path)
                .or_else(|| self.instance(self.by_id(&property.inject, &owner.path)))
        })
    }

    /// What a container's `model:Name@module` means: a dot path, or the one component of that name.
    pub(crate) fn by_id(&self, written: &str, from: &Path) -> Option<PathBuf> {
        let id = written.rsplit(':').next()?.split('@').next().filter(|it| !it.is_empty())?;
        self.resolve(id, from).or_else(|| {
            let mut named = self.files().iter().filter(|it| stem(it.name().as_ref()).eq_ignore_ascii_case(id));
            named.next().filter(|_| named.next().is_none()).map(|it| it.path())
        })
    }

    /// Those that a name, in lower case, may stand for at an offset. A `var` counts only in its function.
    pub(crate) fn bindings_of(&self, written: &str, offset: usize) -> Vec<&Binding<'a>> {
        let (name, here) = (unscoped(written), self.outline.function_at(offset).map(|it| it.at));
        let mut with_local = None;
        let is_seen = |it: &&Binding| {
            with_local = it.home.filter(|_| it.is_local).or(with_local);
            let is_local = it.home.is_some() && it.home == with_local && !has_scope(it.written, "variables.");
            !is_local || (it.home == here && !written.starts_with("variables."))
        };
        self.bindings().iter().filter(|it| unscoped(it.written).eq_ignore_ascii_case(name)).filter(is_seen).collect()
    }

    /// The nearest earlier one, or else a later one in another function.
    pub(crate) fn binding(&self, written: &str, offset: usize) -> Option<&Binding<'a>> {
        let (all, here) = (self.bindings_of(written, offset), self.outline.function_at(offset).map(|it| it.at));
        let is_done = |it: &&&Binding| match it.source {
            Source::Value(first) | Source::Element(first) => self.tokens[value_end(&self.tokens, first)].at < offset,
            _ => it.at < offset,
        };
        all.iter().rfind(is_done).or(all.iter().find(|it| it.home != here)).copied()
    }
}

/// Of a name, and the calls and members that follow it.
pub fn value_end(tokens: &Tokens, first: usize) -> usize {
    let mut last = tokens.after(first + usize::from(tokens[first].is("new"))) - 1;
    loop {
        last = match tokens.partner(last + 1) {
            Some(close) if close > last + 1 && !tokens[close].is("}") && !tokens.starts_line(last + 1) => close,
            _ if tokens[last + 1].is_dot() && tokens[last + 2].kind == Kind::Word => last + 2,
            _ => return last,
        };
    }
}

/// `scope` ends in its dot.
pub fn has_scope(name: &str, scope: &str) -> bool {
    name.get(..scope.len()).is_some_and(|it| it.eq_ignore_ascii_case(scope))
}

pub fn unscoped(name: &str) -> &str {
    SCOPES.iter().find(|scope| has_scope(name, scope)).map_or(name, |scope| &name[scope.len()..])
}
