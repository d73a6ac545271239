//! What a bare name means: a variable in scope, else something that any file has made global.

use std::cmp::Reverse;
use std::rc::Rc;

use super::{Inference, Inferred, Type};
use crate::library::Described;
use crate::outline::{Binding, BindingKind, Holder, Node, ScopeId, Span, is_capitalised};
use crate::project::shared_folders;
use crate::source::{Expression, Source};

/// Of one variable, for its type.
const MOST_BINDINGS: usize = 12;

/// Where a name gets a value.
#[derive(Clone, Copy, PartialEq)]
pub struct Definition<'a> {
    pub name: Span,
    pub value: Expression<'a>,
}

impl<'a> Definition<'a> {
    pub fn source(self) -> &'a Source {
        self.value.source
    }

    pub fn of_binding(source: &'a Source, binding: &Binding) -> Self {
        Self { name: binding.name, value: source.expression(binding.value) }
    }

    /// Of a class or a function, by its first name.
    pub fn of_value(value: Expression<'a>) -> Self {
        let outline = value.outline();
        let start = outline.function(value.id).map_or(0, |function| function.span.start);
        let name = match (value.node(), outline.labels_of(value.id).first()) {
            (Node::Class { name, .. }, _) => name,
            (_, Some(label)) => label.name,
            _ => Span { start, end: start },
        };
        Self { name, value }
    }
}

/// Something that a file without the variable may mean by a name.
#[derive(Clone, Copy)]
pub struct Global<'a> {
    definition: Definition<'a>,
    standing: Standing,
}

/// The likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    /// On the global object, or a variable of a script that may be joined with others.
    Global,
    /// A class that is a module's own, or in a namespace.
    Class,
    /// A member, with a capital, of something that may have been spread over the global object.
    Member,
}

/// The binding that is in force at an offset, else the first.
fn nearest(bindings: &[Binding], at: u32) -> Option<&Binding> {
    let mut defining = bindings.iter().filter(|binding| binding.kind != BindingKind::Tested);
    let is_in_force = |binding: &&Binding| binding.name.start == at || binding.reach.touches(at);
    defining.clone().rfind(is_in_force).or_else(|| defining.next())
}

impl<'a> Inference<'a> {
    pub fn is_alias(&self, name: &str) -> bool {
        self.project.request.this_aliases.iter().any(|alias| alias == name)
    }

    /// The assignment, parameter or import that a variable has its value from at an offset.
    pub fn binding_at(&self, source: &'a Source, name: &str, scope: ScopeId, at: u32) -> Option<Definition<'a>> {
        nearest(source.outline.variable(name, scope), at).map(|binding| Definition::of_binding(source, binding))
    }

    pub(super) fn type_of_name(&self, mention: Expression<'a>, span: Span, scope: ScopeId) -> Inferred<'a> {
        let (source, name) = (mention.source, mention.outline().at(span));
        let bindings = source.outline.variable(name, scope);
        let mut found = self.type_of_variable(source, bindings, scope, span.start);
        if found.is_empty() && self.is_alias(name) {
            found = self.this_of_method(source, scope);
        }
        if !found.is_opaque() {
            return found;
        }
        // `($) ->` and `Promise = require 'bluebird'` are what their names say.
        let as_library = Inferred::of(self.library_class(name).map(Type::Static));
        match bindings {
            [] => found
                .or_else(|| self.global(source, name))
                .or_else(|| self.guess(mention))
                .or_else(|| Inferred::of([Type::Outside(name)])),
            _ if !as_library.is_empty() && (name.len() == 1 || self.types.configured(name).is_some()) => as_library,
            _ => found.or_else(|| self.guess(mention)),
        }
    }

    fn library_class(&self, name: &str) -> Option<&'a Described> {
        self.types.named(if name == "jQuery" { "$" } else { name }).filter(|described| described.is_global())
    }

    fn type_of_variable(&self, source: &'a Source, bindings: &[Binding], scope: ScopeId, at: u32) -> Inferred<'a> {
        let type_of = |binding: &Binding| {
            let value = source.expression(binding.value);
            if binding.kind == BindingKind::Received {
                self.type_of(value)
            } else {
                self.type_of_assigned(binding.name, value)
            }
        };
        let replaces = |binding: &Binding| matches!(binding.kind, BindingKind::Assigned | BindingKind::Received);
        let in_force = bindings.iter().rposition(|binding| replaces(binding) && binding.reach.touches(at));
        // Those after the one in force stand in branches, which may have run.
        let may_have_run = |binding: &&Binding| match binding.kind {
            BindingKind::Tested => binding.reach.touches(at),
            _ => binding.reach.start <= at && source.outline.outwards(scope).any(|outer| outer == binding.scope),
        };
        let since = in_force.map_or(&[][..], |first| &bindings[first..]);
        let near: Inferred = since.iter().filter(may_have_run).take(MOST_BINDINGS).map(type_of).collect();
        if !near.is_empty() && !near.is_guess {
            return near;
        }
        // The nearest in the text first.
        let (earlier, later) = bindings.split_at(bindings.partition_point(|binding| binding.name.start < at));
        let others = earlier.iter().rev().chain(later).take(MOST_BINDINGS).map(type_of);
        [near].into_iter().chain(others).collect()
    }

    /// A hint beats the value.
    pub(super) fn type_of_assigned(&self, name: Span, value: Expression<'a>) -> Inferred<'a> {
        let is_plain = matches!(value.node(), Node::Function(_) | Node::Class { .. } | Node::Parameter { .. });
        let hint = if is_plain { None } else { value.outline().assignment_hint(name) };
        self.hinted(value.source, hint).or_else(|| self.type_of(value))
    }

    /// What a name is where no variable has it.
    pub(super) fn global(&self, from: &'a Source, name: &'a str) -> Inferred<'a> {
        if name == "exports" {
            return Inferred::of([Type::Module(from)]);
        }
        if let Some(configured) = self.types.configured(name) {
            return Inferred::of([Type::Static(configured)]);
        }
        let of_the_host =
            self.types.named("Global").and_then(|host| host.entries().instance.iter().find(|it| it.name == name));
        if let Some(entry) = of_the_host {
            return self.type_of_entry(entry);
        }
        let table = self.library_class(name);
        let globals = self.best_globals(from, name);
        let definitions = globals.iter().filter(|it| table.is_none() || it.standing == Standing::Global);
        let found: Inferred = definitions
            .take(MOST_BINDINGS)
            .map(|it| self.type_of_assigned(it.definition.name, it.definition.value))
            .collect();
        if found.is_opaque() && table.is_some() { Inferred::of(table.map(Type::Static)) } else { found }
    }

    /// An instance of the type that a hint or a setting names.
    pub(super) fn instance_named(&self, from: &'a Source, path: &'a str) -> Inferred<'a> {
        let imported = self.binding_at(from, path, ScopeId::FILE, u32::MAX).map(|it| self.type_of(it.value));
        let class = imported.filter(|found| !found.is_opaque()).unwrap_or_else(|| {
            let configured = Inferred::of(self.types.configured(path).map(Type::Static));
            let written =
                configured.or_else(|| Inferred::of(self.classes_named(from, path).first().map(|&it| Type::Value(it))));
            written.or_else(|| Inferred::of(self.types.named(path).map(Type::Static)))
        });
        self.instances(&class)
    }

    /// The best that go by a full or a last name, the nearest first.
    pub fn classes_named(&self, from: &'a Source, path: &str) -> Vec<Expression<'a>> {
        let name = path.rsplit('.').next().unwrap_or(path);
        let mut all: Vec<_> =
            self.globals_named(name).iter().copied().filter(|it| it.definition.value.is_class()).collect();
        all.iter_mut().for_each(|global| global.standing = Standing::Class);
        best(all, from, path).into_iter().map(|global| global.definition.value).collect()
    }

    /// The likeliest of what other files define under a name.
    pub fn global_definitions(&self, from: &'a Source, name: &str) -> Vec<Definition<'a>> {
        self.best_globals(from, name).into_iter().map(|global| global.definition).collect()
    }

    fn best_globals(&self, from: &'a Source, name: &str) -> Vec<Global<'a>> {
        best(self.globals_named(name).to_vec(), from, name)
    }

    fn globals_named(&self, name: &str) -> Rc<[Global<'a>]> {
        let known = self.globals.borrow().get(name).cloned();
        known.unwrap_or_else(|| {
            let all: Rc<[_]> = self.declaring(name).iter().flat_map(|source| globals_in(source, name)).collect();
            self.globals.borrow_mut().insert(name.to_owned(), all.clone());
            all
        })
    }
}

fn globals_in<'a>(source: &'a Source, name: &str) -> Vec<Global<'a>> {
    let outline = &source.outline;
    let mut found = Vec::new();
    let mut add = |span: Span, value, standing| {
        let value = source.expression(value);
        // `window.Name = Name` is known by the class.
        if !found.iter().any(|other: &Global| other.definition.value == value) {
            found.push(Global { definition: Definition { name: span, value }, standing });
        }
    };
    let is_named = |span: &Span| outline.at(*span) == name;
    for write in outline.writes_to(Holder::Global) {
        write.key.name().filter(is_named).into_iter().for_each(|span| add(span, write.value, Standing::Global));
    }
    // `{Name} = App` only borrows it.
    let is_own = |binding: &&Binding| binding.kind != BindingKind::Received && binding.kind != BindingKind::Tested;
    for binding in outline.variable(name, ScopeId::FILE).iter().filter(is_own).take(1).filter(|_| !outline.is_module) {
        add(binding.name, binding.value, Standing::Global);
    }
    let is_class = |node| {
        source.expression(node).is_class()
            && outline.function(node).is_none_or(|function| function.parent == ScopeId::FILE)
    };
    for label in outline.labels.iter().filter(|label| is_named(&label.name) && is_class(label.node)) {
        add(label.name, label.node, Standing::Class);
    }
    let is_on_namespace = |holder| matches!(holder, Holder::Named(_) | Holder::Exports) && is_capitalised(name);
    for write in outline.writes.iter().filter(|write| is_on_namespace(write.holder)) {
        write.key.name().filter(is_named).into_iter().for_each(|span| add(span, write.value, Standing::Member));
    }
    found
}

/// Of classes, one in the same file wins, then one in a file of its name. Parts of a namespace all count.
fn best<'a>(mut all: Vec<Global<'a>>, from: &Source, path: &str) -> Vec<Global<'a>> {
    let letters = |text: &str| text.replace(['-', '_'], "").to_lowercase();
    let rank = |global: &Global| {
        let Definition { name, value } = global.definition;
        if !value.is_class() {
            return (global.standing, Reverse(0), true, true);
        }
        let written = value.outline().dotted(name);
        let shared = written.rsplit('.').zip(path.rsplit('.')).take_while(|(left, right)| left == right).count();
        let stem = value.source.path.file_name().and_then(|file| file.to_str()?.split('.').next()).unwrap_or_default();
        (global.standing, Reverse(shared), value.source != from, letters(stem) != letters(value.outline().at(name)))
    };
    if all.len() > 1 {
        let first = all.iter().map(rank).min();
        all.retain(|global| Some(rank(global)) == first);
        all.sort_by_key(|global| Reverse(shared_folders(global.definition.source().folder(), from.folder())));
    }
    all
}
