//! Questions about every file: the uses of a name, and the symbols.

use ferrite_language::{Error, Kind, Place, Places};
use ferrite_workspace::index::Words;
use ferrite_workspace::parallel;

use crate::definition;
use crate::index;
use crate::infer::{Definition, Inference};
use crate::mention::{Mention, Role};
use crate::outline::{Holder, Node, ScopeId, Span};
use crate::project::Project;
use crate::source::Source;

/// What is searched for. A required file is outlined anew for each search, so it goes by its path.
struct Target<'a> {
    source: &'a Source,
    name: Span,
    /// A receiver of no known type may have it.
    is_member: bool,
}

enum Verdict {
    Yes,
    /// It has the name, and nothing says what it is.
    Possibly,
    No,
}

pub fn at<'a>(inference: &Inference<'a>, mention: Mention<'a>) -> Result<Places, Error> {
    let (word, target) = (mention.word(), Target::of(inference, mention)?);
    let (shared, types) = (inference.project.shared(), inference.types);
    let has_word = Words::test_for(word);
    let files = inference.project.files(|facts| has_word(&facts.words));
    let by_file = parallel::map(&files, shared.task, |file| {
        let project = Project::new(shared);
        let inference = Inference::new(&project, types);
        let source = index::source(file, None);
        let named = source.outline.all_nodes().filter(|&(node, _)| source.outline.last_name(node) == Some(word));
        let mut mentions: Vec<_> = named.filter_map(|(node, _)| Mention::of(source.expression(node))).collect();
        mentions.sort_by_key(|mention| (mention.name.start, !matches!(mention.role, Role::Variable { .. })));
        mentions.dedup_by_key(|mention| mention.name);
        let mut locator = project.locator(source);
        let mut places = Vec::new();
        for mention in mentions.into_iter().filter(|mention| !target.is(source, mention.name)) {
            let doubt = match target.judge(&inference, mention) {
                Verdict::Yes => None,
                Verdict::Possibly => Some("possibly"),
                Verdict::No => continue,
            };
            places.push(Place { doubt, ..locator.place(mention.name.range()) });
        }
        places
    })?;
    Ok(Places { name: word.into(), all: by_file.into_iter().flatten().collect(), caveat: shared.snapshot.warning() })
}

/// A variable goes by its first binding, since a later assignment only changes it.
fn of_variable<'a>(inference: &Inference<'a>, mention: Mention<'a>) -> Option<Definition<'a>> {
    let Role::Variable { scope, .. } = mention.role else { return None };
    let first = mention.source.outline.variable(mention.word(), scope).first()?;
    let first = Definition::of_binding(mention.source, first);
    let origin = definition::followed(inference, first);
    // Under another name, it is a variable of its own.
    Some(if origin.source().outline.at(origin.name) == mention.word() { origin } else { first })
}

impl<'a> Target<'a> {
    fn of(inference: &Inference<'a>, mention: Mention<'a>) -> Result<Self, Error> {
        let all = match of_variable(inference, mention) {
            Some(variable) => vec![variable],
            None => definition::find(inference, mention)?.all,
        };
        let [only] = all[..] else {
            return Err(Error::unsure(format!("\"{}\" has {} definitions", mention.word(), all.len())));
        };
        let is_member = only.source().outline.writes.iter().any(|write| write.key.name() == Some(only.name));
        Ok(Self { source: only.source(), name: only.name, is_member })
    }

    fn is(&self, source: &Source, name: Span) -> bool {
        name.start == self.name.start && source.path == self.source.path
    }

    fn judge<'m>(&self, inference: &Inference<'m>, mention: Mention<'m>) -> Verdict {
        let known = match of_variable(inference, mention) {
            Some(variable) => Ok(vec![variable]),
            None => definition::known(inference, mention),
        };
        let is_it = |definition: &Definition| self.is(definition.source(), definition.name);
        match known.as_deref() {
            Ok([only]) if is_it(only) => Verdict::Yes,
            Ok([]) if self.is_member && matches!(mention.role, Role::Member { .. }) => Verdict::Possibly,
            Ok(several) if several.iter().any(is_it) => Verdict::Possibly,
            _ => Verdict::No,
        }
    }
}

/// Classes, their methods, and the functions that stand outside all others.
pub fn symbols(project: &Project) -> Result<Places, Error> {
    let shared = project.shared();
    let by_file = parallel::map(shared.snapshot.files(), shared.task, |file| {
        let source = index::source(file, None);
        let mut symbols = symbols_in(source);
        symbols.sort_by_key(|symbol| symbol.at.start);
        symbols.dedup_by_key(|symbol| symbol.at.start);
        let mut locator = Project::new(shared).locator(source);
        let place = |it: Symbol| locator.place(it.at.start as usize..it.at.start as usize).of_symbol(it.title, it.kind);
        symbols.into_iter().map(place).collect::<Vec<_>>()
    })?;
    Ok(Places { all: by_file.into_iter().flatten().collect(), caveat: shared.snapshot.warning(), ..Places::default() })
}

struct Symbol {
    at: Span,
    title: String,
    kind: Kind,
}

fn symbols_in(source: &Source) -> Vec<Symbol> {
    let outline = &source.outline;
    let mut found = Vec::new();
    for (_, node) in outline.all_nodes() {
        if let Node::Class { name, .. } = node
            && !name.is_empty()
        {
            found.push(Symbol { at: name, title: outline.dotted(name).into(), kind: Kind::Type });
        }
    }
    for write in &outline.writes {
        let (Some(at), Some(function)) = (write.key.name(), outline.function(write.value)) else { continue };
        let name = outline.at(at);
        let title = match (write.holder, outline.node(write.target)) {
            (Holder::InstanceOf(class), _) if source.expression(class).is_class() => {
                format!("{}::{name}", source.expression(class).name())
            }
            (Holder::Itself(owner), Node::Object { host }) if let Node::Prototype(class) = outline.node(host) => {
                let is_body = outline.writes.iter().any(|mixin| mixin.value == owner && mixin.target == host);
                if !is_body {
                    continue;
                }
                format!("{}::{name}", source.expression(class).name())
            }
            (Holder::Itself(owner), _) if !source.expression(owner).name().is_empty() => {
                format!("{}.{name}", source.expression(owner).name())
            }
            (Holder::Named(_), Node::Prototype(class)) => {
                format!("{}::{name}", outline.last_name(class).unwrap_or_default())
            }
            (Holder::Exports | Holder::Global, _) => name.into(),
            _ if function.parent == ScopeId::FILE => outline.dotted(at).into(),
            _ => continue,
        };
        found.push(Symbol { at, title, kind: Kind::Function });
    }
    for binding in outline.bindings_in(ScopeId::FILE).iter().filter(|it| outline.function(it.value).is_some()) {
        found.push(Symbol { at: binding.name, title: outline.at(binding.name).into(), kind: Kind::Function });
    }
    found
}
