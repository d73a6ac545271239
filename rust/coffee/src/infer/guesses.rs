//! What an expression of no known type probably is, by its name and by the members that are used on it.

use super::{Contents, Inference, Inferred, Type, Written};
use crate::outline::{Holder, Node, NodeId, is_capitalised};
use crate::source::{Expression, Source};

const MOST_FILES: usize = 12;
/// More types that fit than this are no guess at all.
const MOST_FITTING: usize = 3;

const EVENTS: [&str; 3] = ["MouseEvent", "KeyboardEvent", "CustomEvent"];
/// What is tried against the members that are used, the likeliest first.
const COMMON_TYPES: [&str; 12] = [
    "Array",
    "String",
    "AnyNode",
    "$",
    "MouseEvent",
    "KeyboardEvent",
    "RegExp",
    "Date",
    "Promise",
    "Function",
    "Map",
    "Range",
];

/// What code usually means by a word at the end of a name.
fn usual_types(word: &str) -> &'static [&'static str] {
    match word {
        "e" | "ev" | "evt" | "event" => &EVENTS,
        "el" | "elem" | "element" | "div" | "container" => &["HTMLElement"],
        "node" => &["AnyNode"],
        "err" | "error" => &["Error"],
        "str" | "string" | "text" | "name" | "path" | "html" | "url" | "line" | "message" | "code" => &["String"],
        "arr" | "array" | "list" | "args" => &["Array"],
        "fn" | "func" | "callback" | "cb" | "handler" | "listener" => &["Function"],
        "re" | "regex" | "regexp" | "pattern" => &["RegExp"],
        "date" => &["Date"],
        "promise" => &["Promise"],
        "req" | "request" => &["IncomingMessage"],
        "res" | "response" => &["ServerResponse"],
        "ctx" => &["CanvasRenderingContext2D"],
        "canvas" => &["HTMLCanvasElement"],
        "xhr" => &["XMLHttpRequest"],
        "file" => &["File"],
        _ => &[],
    }
}

/// `oldBufferRange` gives `OldBufferRange`, `BufferRange` and `Range`.
fn class_names(name: &str) -> Vec<String> {
    let name = name.trim_start_matches('_').trim_end_matches(|c: char| c.is_ascii_digit());
    // `layerA`.
    let name = name.strip_suffix(char::is_uppercase).filter(|rest| rest.ends_with(char::is_lowercase)).unwrap_or(name);
    let starts = name.char_indices().filter(|&(at, letter)| at == 0 || letter.is_uppercase()).take(6);
    starts.map(|(at, first)| first.to_uppercase().chain(name[at + first.len_utf8()..].chars()).collect()).collect()
}

impl<'a> Inference<'a> {
    /// The members that the file uses on what is spelt like an expression, each once.
    pub fn used_on(&self, receiver: Expression<'a>) -> Vec<&'a str> {
        self.used_where(receiver.source, |of| receiver.outline().is_same_path(of, receiver.id))
    }

    /// The members that a file uses on the receivers that pass a test, each once.
    pub fn used_where(&self, source: &'a Source, test: impl Fn(NodeId) -> bool) -> Vec<&'a str> {
        let typed_at = self.typed_at.get().filter(|_| source == self.project.current);
        let used = source.outline.nodes.iter().filter_map(|node| match *node {
            Node::Member { of, name } if Some(name.start) != typed_at && test(of) => Some(source.outline.at(name)),
            _ => None,
        });
        let mut used: Vec<_> = used.collect();
        used.sort_unstable();
        used.dedup();
        used
    }

    /// For a name or a member.
    pub(super) fn guess(&self, mention: Expression<'a>) -> Inferred<'a> {
        // A guess about some caller's argument would be too far from anything that the user sees.
        if self.searches.get() > 0 {
            return Inferred::default();
        }
        let used = self.used_on(mention);
        let name = mention.outline().last_name(mention.id).unwrap_or_default();
        let named = self.by_name(mention, name, &used);
        named.or_else(|| self.by_definitions(mention, name)).or_else(|| self.by_common_members(&used)).guessed()
    }

    fn by_name(&self, mention: Expression<'a>, name: &str, used: &[&str]) -> Inferred<'a> {
        // Half of what is used on it must fit.
        let fitting = |all: Inferred<'a>| {
            let fits = |name: &&&str| all.types.iter().any(|&of| self.has_member(of, name));
            if used.iter().filter(fits).count() * 2 >= used.len() { all } else { Inferred::default() }
        };
        if name.starts_with('$') {
            return self.built_in("$");
        } else if is_capitalised(name) {
            return fitting(Inferred::of(
                self.classes_named(mention.source, name).first().map(|&class| Type::Value(class)),
            ));
        }
        let mut found = Inferred::default();
        for class in class_names(name) {
            let written = |class: &str| self.classes_named(mention.source, class).first().copied();
            let usual = || usual_types(&class.to_lowercase()).iter().map(|usual| self.built_in(usual)).collect();
            let many = || match class.strip_suffix('s').and_then(written) {
                Some(item) => self.container("Array", Contents::Instances(item)),
                None => Inferred::default(),
            };
            found = found.or_else(|| fitting(Inferred::of(written(&class).map(Type::Instance))));
            found = found.or_else(|| fitting(usual())).or_else(|| fitting(many()));
        }
        found
    }

    /// What the few classes that have a member of that name keep in it.
    fn by_definitions(&self, mention: Expression<'a>, name: &str) -> Inferred<'a> {
        if !matches!(mention.node(), Node::Member { .. }) {
            return Inferred::default();
        }
        let sources = self.project.mentioning(&[name], mention.source, MOST_FILES);
        let writes = sources
            .into_iter()
            .flat_map(|source| source.outline.writes.iter().map(move |write| Written { source, write }));
        let is_it = |it: &Written| {
            matches!(it.write.holder, Holder::InstanceOf(_))
                && it.write.key.name().is_some_and(|key| it.source.outline.at(key) == name)
        };
        let found: Inferred = writes.filter(is_it).take(8).map(|written| self.type_of(written.value())).collect();
        if found.types.len() <= MOST_FITTING { found } else { Inferred::default() }
    }

    fn by_common_members(&self, used: &[&str]) -> Inferred<'a> {
        let common = COMMON_TYPES.iter().filter_map(|name| self.types.named(name));
        let has = |kind, name: &str| {
            self.types.ancestry(kind).any(|it| it.entries().instance.iter().any(|entry| entry.name == name))
        };
        let fitting = common.filter(|&kind| !used.is_empty() && used.iter().all(|name| has(kind, name)));
        Inferred::of(fitting.take(2).map(Type::Library))
    }

    /// The project's few classes that have all the members that are used on an expression.
    pub fn guess_by_members(&self, receiver: Expression<'a>) -> Inferred<'a> {
        let used = self.used_on(receiver);
        let Some(&longest) = used.iter().max_by_key(|name| name.len()) else { return Inferred::default() };
        let mut fitting = Vec::new();
        for source in self.project.mentioning(&[longest], receiver.source, MOST_FILES) {
            let owners = source.outline.writes.iter().filter_map(|write| match (write.holder, write.key.name()) {
                (Holder::InstanceOf(class), Some(key)) if source.outline.at(key) == longest => {
                    Some(source.expression(class))
                }
                _ => None,
            });
            let owners = owners.filter(|class| class.is_class()).map(Type::Instance).take(40);
            fitting.extend(owners.filter(|&owner| used.iter().all(|name| self.has_member(owner, name))));
        }
        let found = Inferred::of(fitting);
        if found.types.len() <= MOST_FITTING { found.guessed() } else { Inferred::default() }
    }

    fn has_member(&self, of: Type<'a>, name: &str) -> bool {
        !self.members_named(of, name).is_empty()
    }
}
