//! Where a name is defined.

use ferrite_language::{Error, Place, Places};

use crate::infer::{Definition, Inference, Inferred, Member, Type, Written};
use crate::mention::{Mention, Role};
use crate::outline::{Holder, Key, Node, NodeId, ScopeId, Span, Write, is_capitalised};
use crate::source::{Expression, Source};

/// A list longer than this helps no one.
const MOST_PLACES: usize = 500;
/// Of imports that lead to imports.
const MOST_STEPS: usize = 8;

/// At least one definition. Several mean that nothing tells them apart.
pub struct Found<'a> {
    pub all: Vec<Definition<'a>>,
    /// They only have the name.
    pub is_by_name: bool,
}

/// The likeliest first.
pub fn places<'a>(inference: &Inference<'a>, mention: Mention<'a>) -> Result<Places, Error> {
    let Found { all, is_by_name } = find(inference, mention)?;
    let doubt = is_by_name.then_some("by its name alone");
    let place = |it: &Definition| Place { doubt, ..inference.project.place(it.source(), it.name) };
    let caveat = if all.len() > MOST_PLACES {
        Some(format!("only the first {MOST_PLACES} are listed"))
    } else {
        is_by_name.then(|| "a guess by its name alone".into())
    };
    Ok(Places { name: mention.word().into(), all: all.iter().take(MOST_PLACES).map(place).collect(), caveat })
}

pub fn find<'a>(inference: &Inference<'a>, mention: Mention<'a>) -> Result<Found<'a>, Error> {
    let known = known(inference, mention)?;
    if !known.is_empty() {
        return Ok(Found { all: known, is_by_name: false });
    }
    let all = match mention.role {
        Role::Member { node, receiver } => by_name(inference, mention, node, receiver)?,
        Role::Word => of_word(inference, mention),
        _ => Vec::new(),
    };
    if all.is_empty() {
        let unsearched = inference.project.request.unsearched().map(|it| format!(" ({it})")).unwrap_or_default();
        return Err(Error::nothing(format!("no definition of \"{}\" was found{unsearched}", mention.word())));
    }
    Ok(Found { all, is_by_name: true })
}

/// What scopes, imports and types say that it is. An error means that it is certainly not the project's.
pub fn known<'a>(inference: &Inference<'a>, mention: Mention<'a>) -> Result<Vec<Definition<'a>>, Error> {
    let (source, word) = (mention.source, mention.word());
    let mut all = match mention.role {
        Role::Variable { node, scope } => match inference.binding_at(source, word, scope, mention.name.start) {
            // From a pattern, the way leads on to what it takes.
            Some(binding)
                if binding.name == mention.name && source.outline.name_span(binding.value.id) == Some(mention.name) =>
            {
                let taken = Mention::of(binding.value).and_then(|member| known(inference, member).ok());
                taken.filter(|all| !all.is_empty()).unwrap_or_else(|| vec![binding])
            }
            Some(binding) => vec![binding],
            None => of_global(inference, source.expression(node), word)?,
        },
        Role::Member { receiver, .. } => of_member(inference, mention, receiver)?,
        Role::Key(written) => return Ok(vec![written.definition()]),
        Role::Super { node, scope } => inference.overridden(source.expression(node), scope),
        Role::Path(path) => {
            let module = inference.project.resolve(source, path);
            Vec::from_iter(module.map(|it| Definition { name: Span::default(), value: it.expression(NodeId::UNKNOWN) }))
        }
        Role::Word => Vec::new(),
    };
    all = all.into_iter().map(|definition| followed(inference, definition)).collect();
    Ok(without_repeats(all))
}

fn without_repeats(all: Vec<Definition>) -> Vec<Definition> {
    let mut seen = foldhash::HashSet::default();
    all.into_iter().filter(|it| seen.insert((it.source(), it.name.start))).collect()
}

fn of_global<'a>(inference: &Inference<'a>, mention: Expression<'a>, word: &str) -> Result<Vec<Definition<'a>>, Error> {
    let found = inference.ask(mention);
    let defined = inference.global_definitions(mention.source, word);
    let is_built_in = |it: &Type| matches!(it, Type::Static(_) | Type::Library(_) | Type::Method(_));
    let is_defined_so =
        defined.iter().any(|it| inference.type_of(it.value).types == found.types || it.value.is_class());
    if !found.is_guess && found.types.iter().any(is_built_in) && !is_defined_so {
        return Err(Error::nothing(format!("\"{word}\" is built in")));
    }
    Ok(defined)
}

fn of_member<'a>(
    inference: &Inference<'a>,
    mention: Mention<'a>,
    receiver: Expression<'a>,
) -> Result<Vec<Definition<'a>>, Error> {
    let word = mention.word();
    let owners = inference.ask(receiver);
    let sure = if owners.is_guess { &[][..] } else { &owners.types };
    let found = members_of(inference, sure, word);
    if !found.is_empty() {
        return Ok(found);
    }
    if let Some(&assigned) = inference.assignments_like(receiver, word).first() {
        return Ok(vec![assigned]);
    }
    let foreign = |&owner: &Type<'a>| match owner {
        Type::Library(window) if window.name == "Window" && inference.members_named(owner, word).is_empty() => None,
        Type::Library(it) | Type::Static(it) | Type::Container(it, _) => {
            let name = it.name.trim_start_matches("node:");
            let is_there = !inference.members_named(owner, word).is_empty();
            Some(if is_there {
                format!("is a built-in member of {name}")
            } else {
                format!("is no known member of {name}")
            })
        }
        Type::Package(path) => Some(format!("comes from \"{path}\", whose source was not found")),
        _ => inference.members_named(owner, word).first().map(|_| "is built in".to_owned()),
    };
    if let Some(reason) = sure.iter().map(foreign).collect::<Option<Vec<_>>>().and_then(|all| all.into_iter().next()) {
        return Err(Error::nothing(format!("\"{word}\" {reason}")));
    }
    let outline = &mention.source.outline;
    Ok(match sure {
        [Type::Library(_)] => inference.global_definitions(mention.source, word),
        _ if is_capitalised(word) => inference
            .classes_named(mention.source, outline.dotted(mention.name))
            .into_iter()
            .map(Definition::of_value)
            .collect(),
        _ => Vec::new(),
    })
}

fn members_of<'a>(inference: &Inference<'a>, owners: &[Type<'a>], name: &str) -> Vec<Definition<'a>> {
    let first = |&owner| match *inference.members_named(owner, name).first()? {
        Member::Written(written) => Some(written.definition()),
        Member::Described(_) => None,
    };
    owners.iter().filter_map(first).collect()
}

/// An import, an export and another name for a function only pass something on.
pub fn followed<'a>(inference: &Inference<'a>, mut definition: Definition<'a>) -> Definition<'a> {
    for _ in 0..MOST_STEPS {
        let value = definition.value;
        if !matches!(value.node(), Node::Name { .. } | Node::Member { .. } | Node::Require(_)) {
            break;
        }
        let Inferred { types, is_guess } = inference.type_of(value);
        let code: Vec<_> = types.iter().filter(|it| !matches!(it, Type::Module(_))).collect();
        if let ([Type::Value(only)], false) = (&code[..], is_guess)
            && (only.is_function() || only.is_class())
            && !is_from_parameter(value)
        {
            return Definition::of_value(*only);
        }
        let next = match value.node() {
            Node::Require(path) => inference.project.resolve(value.source, value.outline().at(path)).map(first_export),
            Node::Member { of, name } if matches!(value.beside(of).node(), Node::Require(_)) => {
                members_of(inference, &inference.type_of(value.beside(of)).types, value.outline().at(name))
                    .first()
                    .copied()
            }
            _ => None,
        };
        let Some(next) = next else { break };
        definition = next;
    }
    definition
}

/// What one caller happens to pass is not what a parameter is.
fn is_from_parameter(mut value: Expression) -> bool {
    while let Node::Member { of, .. } = value.node() {
        value = value.beside(of);
    }
    let outline = value.outline();
    let is_parameter = |node| matches!(outline.node(node), Node::Parameter { .. });
    match value.node() {
        Node::Name { name, scope } => outline.variable(outline.at(name), scope).iter().any(|it| is_parameter(it.value)),
        _ => is_parameter(value.id),
    }
}

/// Where a file exports all that it does, or else the first thing.
fn first_export(module: &Source) -> Definition<'_> {
    let name = |write: &Write| if let Key::Whole(name) = write.key { Some(name) } else { write.key.name() };
    let first = module.outline.writes_to(Holder::Exports).iter().find_map(name);
    Definition { name: first.unwrap_or_default(), value: module.expression(NodeId::UNKNOWN) }
}

/// Every member of that name, for a receiver whose type does not say which it is.
fn by_name<'a>(
    inference: &Inference<'a>,
    mention: Mention<'a>,
    node: NodeId,
    receiver: Expression<'a>,
) -> Result<Vec<Definition<'a>>, Error> {
    let (word, outline) = (mention.word(), &mention.source.outline);
    let mut all = members_named(inference, mention.source, word);
    let is_called = outline.calls.iter().any(|call| call.callee == node);
    if is_called && all.iter().any(|it| it.value.is_function()) {
        all.retain(|it| it.value.is_function());
    }
    let likeliest = members_of(inference, &inference.type_of(receiver).types, word);
    let all = without_repeats([likeliest, all].concat());
    let [only] = all[..] else { return Ok(all) };

    // One place would be gone to at once, so it must be the only thing that the name can mean.
    let is_around = only.source() == mention.source
        && outline.function(only.value.id).is_some_and(|method| method.span.touches(mention.name.start));
    let built_in = inference.types.all().find(|it| it.entries().instance.iter().any(|entry| entry.name == word));
    let place = inference.project.place(only.source(), only.name).label();
    match built_in {
        _ if is_around => Err(Error::unsure(format!(
            "the receiver's type is not known, and the only \"{word}\" is this method itself"
        ))),
        Some(_) => Err(Error::unsure(format!(
            "the receiver's type is not known, and \"{word}\" is built in as well as at {place}"
        ))),
        None => Ok(all),
    }
}

/// One for each thing in the project that has a member of that name.
fn members_named<'a>(inference: &Inference<'a>, near: &'a Source, word: &str) -> Vec<Definition<'a>> {
    let mut found = Vec::new();
    for source in inference.project.mentioning(&[word], near, usize::MAX) {
        let outline = &source.outline;
        let named = outline.writes.iter().filter(|write| write.key.name().is_some_and(|key| outline.at(key) == word));
        let named: Vec<_> = named.map(|write| Written { source, write }).collect();
        // Keys of passing literals, and fields set on a variable, are mostly uses of a member that is defined elsewhere.
        let is_lasting = |it: &Written| match it.write.holder {
            _ if it.value().is_function() => true,
            Holder::Itself(owner) => outline.labels_of(owner).iter().any(|label| label.is_shared),
            Holder::InstanceOf(owner) => source.expression(owner).is_class(),
            Holder::Named(_) => outline.last_name(it.write.target).is_none_or(is_capitalised),
            holder => holder != Holder::Unknown,
        };
        let owners = named.chunk_by(|one, other| one.write.holder == other.write.holder);
        let best = owners.filter_map(|writes| writes.iter().copied().filter(is_lasting).min_by_key(|it| it.rank()));
        let first = found.len();
        found.extend(best.map(Written::definition));
        found[first..].sort_by_key(|definition| definition.name.start);
    }
    found.sort_by_key(|definition| !definition.value.is_function());
    found.into_iter().map(|definition| followed(inference, definition)).collect()
}

/// A class in a hint, or a method that a string names, as in a table of events.
fn of_word<'a>(inference: &Inference<'a>, mention: Mention<'a>) -> Vec<Definition<'a>> {
    let (source, outline) = (mention.source, &mention.source.outline);
    let classes = inference.classes_named(source, outline.dotted(mention.name));
    if !classes.is_empty() {
        return classes.into_iter().map(Definition::of_value).collect();
    }
    let scope = outline.scope_at(mention.name.end);
    let class = outline.class_around(scope).map(|body| Type::Instance(source.expression(outline.scope(body).node)));
    let mut found = members_of(inference, class.as_slice(), mention.word());
    if found.is_empty() && scope != ScopeId::FILE {
        found.extend(inference.binding_at(source, mention.word(), scope, mention.name.start));
    }
    found
}
