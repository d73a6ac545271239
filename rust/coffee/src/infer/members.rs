//! The members of a type: what its literal or class has, what any file adds to it, and what it inherits.

use super::{Contents, Definition, Inference, Inferred, Type};
use crate::library::{Described, Entry};
use crate::outline::{Holder, Key, Node, NodeId, ScopeId, Write, hash, is_capitalised};
use crate::source::{Expression, Source};

/// Ancestors and mixins together.
const MOST_OWNERS: usize = 200;
/// Of one member, for its type.
const MOST_WRITES: usize = 8;

#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub source: &'a Source,
    pub write: &'a Write,
}

impl<'a> Written<'a> {
    pub fn value(self) -> Expression<'a> {
        self.source.expression(self.write.value)
    }

    pub fn definition(self) -> Definition<'a> {
        Definition { name: self.write.key.name().unwrap_or_default(), value: self.value() }
    }

    /// The lowest is what stands for a member: its method, else its declaration, else its first assignment.
    pub fn rank(self) -> impl Ord {
        (!self.value().is_function(), !matches!(self.write.key, Key::Declared(_)))
    }
}

#[derive(Clone, Copy)]
pub enum Member<'a> {
    Written(Written<'a>),
    Described(&'a Entry),
}

impl<'a> Member<'a> {
    pub fn name(self) -> &'a str {
        match self {
            Self::Written(written) => written.source.outline.at(written.definition().name),
            Self::Described(entry) => &entry.name,
        }
    }
}

/// A type that lends its members to another, or that one itself.
#[derive(Clone, Copy)]
pub struct Owner<'a> {
    pub of: Type<'a>,
    pub is_inherited: bool,
}

impl<'a> Inference<'a> {
    /// The writes to a type that pass a test, from every file.
    pub(super) fn writes_to(&self, of: Type<'a>, keep: impl Fn(&Source, &Write) -> bool) -> Vec<Written<'a>> {
        let kept = |source: &'a Source, holder| {
            let writes = source.outline.writes_to(holder).iter().filter(|write| keep(source, write));
            writes.map(|write| Written { source, write }).collect::<Vec<_>>()
        };
        let by_name = |source: &'a Source, name: &str| {
            let mut found = kept(source, Holder::Named(hash(name)));
            found.retain(|written| {
                let target = self.type_of(source.expression(written.write.target));
                !target.is_guess && target.types.iter().any(|&target| is_same_holder(target, of))
            });
            found
        };
        let anywhere =
            |name: &str| self.declaring(name).iter().flat_map(|source| by_name(source, name)).collect::<Vec<_>>();
        match of {
            Type::Value(origin) | Type::Instance(origin) | Type::Container(_, Contents::Own(origin)) => {
                let is_instance = matches!(of, Type::Instance(_));
                let mut found = kept(
                    origin.source,
                    if is_instance { Holder::InstanceOf(origin.id) } else { Holder::Itself(origin.id) },
                );
                let mut seen = Vec::new();
                for label in origin.outline().labels_of(origin.id) {
                    let name = origin.outline().at(label.name);
                    if seen.contains(&name) {
                        continue;
                    }
                    seen.push(name);
                    found.extend(by_name(origin.source, name));
                    // What a module keeps to itself under a plain name, no other file can mean.
                    if label.is_shared && (is_capitalised(name) || !origin.outline().is_module) {
                        let others = self.declaring(name);
                        found.extend(
                            others
                                .iter()
                                .filter(|&&other| other != origin.source)
                                .flat_map(|other| by_name(other, name)),
                        );
                    }
                }
                found
            }
            // In a required file, `@` at the margin is what it exports.
            Type::Module(source) => {
                let outline = &source.outline;
                // A wrapper may hand the exports to its factory, under the library's name.
                let factories = outline.scopes.iter().filter(|it| it.parent == ScopeId::FILE && it.passed.is_some());
                let names =
                    factories.flat_map(|factory| &factory.parameters).map(|parameter| outline.at(parameter.name));
                let handed = names.filter(|name| is_capitalised(name)).flat_map(|name| by_name(source, name));
                [kept(source, Holder::Exports), kept(source, Holder::Global), handed.collect()].concat()
            }
            Type::Outside(name) => anywhere(name),
            Type::Library(described) if described.name == "Window" => {
                let others = self.declaring("window");
                let others = others.iter().copied().filter(|&other| other != self.project.current);
                others.chain([self.project.current]).flat_map(|source| kept(source, Holder::Global)).collect()
            }
            // jQuery's plugins.
            Type::Library(described) if described.name == "$" => anywhere("fn"),
            Type::Library(described) | Type::Static(described) if self.may_be_extended(described) => {
                anywhere(&described.name)
            }
            _ => Vec::new(),
        }
    }

    fn may_be_extended(&self, described: &Described) -> bool {
        !matches!(&*described.name, "Object" | "Function") && described.is_global() && !described.is_disabled
    }

    /// The type, its mixins, its ancestors, and the built-in types that everything inherits from.
    pub fn lineage(&self, of: Type<'a>) -> Vec<Owner<'a>> {
        if matches!(of, Type::Static(it) | Type::Library(it) | Type::Container(it, _) if it.is_disabled) {
            return Vec::new();
        }
        let mut all = vec![Owner { of, is_inherited: false }];
        let mut next = 0;
        while let Some(&Owner { of, is_inherited }) = all.get(next).filter(|_| all.len() < MOST_OWNERS) {
            next += 1;
            let mut add = |of, is_inherited| {
                if all.iter().all(|known| known.of != of) {
                    all.push(Owner { of, is_inherited });
                }
            };
            for mixin in self.writes_to(of, |_, write| write.key == Key::Mixin).into_iter().rev() {
                let mixed = self.type_of(mixin.value());
                for &lender in mixed.types.iter().filter(|_| !mixed.is_guess) {
                    add(lender, is_inherited || matches!(lender, Type::Instance(_) | Type::Library(_)));
                }
            }
            match of {
                Type::Container(kind, _) => add(Type::Library(kind), is_inherited),
                Type::Library(kind) => {
                    kind.parent
                        .and_then(|it| self.types.named(it))
                        .into_iter()
                        .for_each(|it| add(Type::Library(it), true));
                }
                _ => self.parent(of).types.into_iter().for_each(|parent| add(parent, true)),
            }
        }
        let is_callable = match of {
            Type::Static(described) => !described.entries().constructors.is_empty(),
            Type::Value(value) => !matches!(value.node(), Node::Object { .. }),
            Type::Outside(_) | Type::Package(_) => return all,
            other => matches!(other, Type::Method(_)),
        };
        let roots =
            is_callable.then_some("Function").into_iter().chain(["Object"]).filter_map(|name| self.types.named(name));
        all.extend(roots.map(Type::Library).filter(|&root| root != of).map(|of| Owner { of, is_inherited: true }));
        all
    }

    /// Its own, without those that it inherits: all of them, or those of one name.
    pub fn members(&self, of: Type<'a>, wanted: Option<&str>) -> Vec<Member<'a>> {
        let is_wanted = |name: &str| wanted.is_none_or(|wanted| wanted == name);
        let mut writes = self.writes_to(of, |source, write| {
            let is_being_typed = |start| source == self.project.current && self.typed_at.get() == Some(start);
            write.key.name().is_some_and(|name| is_wanted(source.outline.at(name)) && !is_being_typed(name.start))
        });
        writes.sort_by_key(|written| written.rank());
        let entries = match of {
            Type::Static(described) => &described.entries().statics[..],
            Type::Library(described) => &described.entries().instance,
            _ => &[],
        };
        let entries = entries.iter().filter(|entry| is_wanted(&entry.name)).map(Member::Described);
        entries.chain(writes.into_iter().map(Member::Written)).collect()
    }

    /// Those of the first owner that has the name. A method further up beats an assignment, which may only bind it.
    pub fn members_named(&self, of: Type<'a>, name: &str) -> Vec<Member<'a>> {
        let mut assigned = Vec::new();
        for owner in self.lineage(of) {
            let mut found = self.members(owner.of, Some(name));
            match found.first() {
                Some(Member::Written(first)) if first.value().is_function() => return found,
                Some(Member::Written(_)) => assigned.append(&mut found),
                Some(Member::Described(_)) if assigned.is_empty() => return found,
                _ => {}
            }
        }
        assigned
    }

    /// Its own, or the one that it inherits.
    pub fn constructor_of(&self, class: Expression<'a>) -> Option<Definition<'a>> {
        if class.is_function() {
            return Some(Definition::of_value(class));
        }
        // Backbone and its kin hand the arguments on to `initialize`.
        ["constructor", "initialize"].iter().find_map(|name| {
            match self.members_named(Type::Instance(class), name).first()? {
                Member::Written(written) => Some(written.definition()).filter(|it| it.value.is_function()),
                Member::Described(_) => None,
            }
        })
    }

    pub(super) fn type_of_entry(&self, entry: &'a Entry) -> Inferred<'a> {
        if entry.arguments.is_some() {
            return Inferred::of([Type::Method(entry)]);
        }
        let Some(name) = entry.type_name.as_deref() else { return Inferred::default() };
        // A module's member with a capital is a class.
        let class =
            self.types.named(name).filter(|it| is_capitalised(&entry.name) && !it.entries().constructors.is_empty());
        match class.filter(|class| self.types.configured(&class.name).is_none()) {
            Some(class) => Inferred::of([Type::Static(class)]),
            None => self.described_as(name),
        }
    }

    /// What a table or a setting means by a type's name.
    pub(super) fn described_as(&self, name: &'a str) -> Inferred<'a> {
        match name.strip_suffix("[]").and_then(|item| self.types.named(item)) {
            Some(item) => self.container("Array", Contents::Described(item)),
            None => self.built_in(name).or_else(|| self.instance_named(self.project.current, name)),
        }
    }

    pub(super) fn type_of_member(&self, mention: Expression<'a>, of: Expression<'a>, name: &'a str) -> Inferred<'a> {
        let receiver = self.type_of(of);
        let found = receiver.then(|owner| self.type_of_member_of(mention.source, owner, name));
        if !found.is_opaque() && !found.is_guess {
            return found;
        }
        let assigned = self.assignments_like(of, name).into_iter().take(MOST_WRITES);
        let assigned = assigned.map(|it| self.type_of_assigned(it.name, it.value));
        let found: Inferred = assigned.chain([found]).collect();
        if !found.is_empty() {
            return found;
        }
        let is_namespace = receiver.types.iter().any(|it| matches!(it, Type::Outside(_) | Type::Value(_)));
        let by_name = || {
            let classes = self.classes_named(
                mention.source,
                mention.outline().dotted(mention.outline().name_span(mention.id).unwrap_or_default()),
            );
            Inferred::of(classes.first().map(|&class| Type::Value(class)))
        };
        let class = if is_capitalised(name) { by_name() } else { Inferred::default() };
        class.or_else(|| self.guess(mention)).or_else(|| Inferred::of(is_namespace.then_some(Type::Outside(name))))
    }

    fn type_of_member_of(&self, from: &'a Source, owner: Type<'a>, name: &'a str) -> Inferred<'a> {
        match (owner, name) {
            (Type::Package(_), _) => return Inferred::of([owner]),
            (Type::Instance(class), "constructor") => return Inferred::of([Type::Value(class)]),
            (Type::Static(jquery), "fn") if jquery.name == "$" => return Inferred::of([Type::Library(jquery)]),
            (Type::Library(it), "exports") if it.name == "Module" => return self.exports(from),
            _ => {}
        }
        let members = self.members_named(owner, name).into_iter().take(MOST_WRITES);
        let found: Inferred = members
            .map(|member| match member {
                Member::Written(written) => self.type_of_assigned(written.definition().name, written.value()),
                Member::Described(entry) => self.type_of_entry(entry),
            })
            .collect();
        found.or_else(|| match owner {
            Type::Library(window) if window.name == "Window" => self.global(from, name),
            // The default of a CommonJS module is the module.
            _ => Inferred::of((name == "default").then_some(owner)),
        })
    }

    /// The file's assignments to a member of what is spelt like a receiver.
    pub fn assignments_like(&self, receiver: Expression<'a>, name: &str) -> Vec<Definition<'a>> {
        let (source, outline) = (receiver.source, receiver.outline());
        let is_alike = |write: &&Write| {
            write.target != NodeId::UNKNOWN
                && matches!(write.key, Key::Assigned(key) if outline.at(key) == name)
                && outline.is_same_path(write.target, receiver.id)
        };
        let mut found: Vec<_> =
            outline.writes.iter().filter(is_alike).map(|write| Written { source, write }.definition()).collect();
        found.sort_by_key(|definition| definition.name.start);
        found
    }
}

/// Each script that says `App = window.App ? {}` has a literal of its own, but at run time there is one object.
fn is_same_holder(target: Type, holder: Type) -> bool {
    let is_namespace = |value: Expression| matches!(value.node(), Node::Object { .. }) && !value.outline().is_module;
    match (target, holder) {
        (Type::Value(one), Type::Value(other)) if one.source != other.source => {
            is_namespace(one) && is_namespace(other) && one.name() == other.name() && is_capitalised(one.name())
        }
        _ => target == holder,
    }
}
