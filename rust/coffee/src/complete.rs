//! The rows of the completion list.

use std::collections::HashSet;

use ferrite_language::{Completion, Completions, Details, Kind};
use ferrite_lexer::{is_name, is_name_char};
use ferrite_text::{UserRegex, escape};

use crate::infer::{Definition, Inference, Inferred, Member, Type};
use crate::library::Entry;
use crate::outline::{BindingKind, Node, NodeId, Outline, Primitive, ScopeKind, is_capitalised};
use crate::source::Expression;

const KEYWORDS: &str = "and await break catch class constructor continue debugger default delete else export extends \
    false finally for from import instanceof isnt loop new not null own return super switch then this throw true try \
    typeof undefined unless until when while yield";
/// In which the uses of a global that nothing defines are looked for.
const MOST_FILES: usize = 20;

const INHERITED: &str = "Ⱶ ";
const GUESSED: &str = "? ";
const USED: &str = "used";

pub fn at(inference: &Inference, offset: usize) -> Completions {
    let source = inference.project.current;
    let outline = &source.outline;
    let before = outline.text[..offset].trim_end_matches(is_name_char);
    let (start, prefix) = (before.len() as u32, &outline.text[before.len()..offset]);
    if outline.is_in_comment(offset as u32) || outline.is_in_literal(offset as u32) {
        return Completions::default();
    }
    // The dot of `1.5` opens the list too.
    if before.ends_with('.')
        && matches!(receiver_at(outline, start).map(|it| outline.node(it)), Some(Node::Literal(Primitive::Number)))
    {
        return Completions::default();
    }
    inference.typed_at.set(Some(start));
    let head = before.trim_end_matches(|c| is_name_char(c) || c == '.').strip_suffix(' ');
    let is_new = head.and_then(|it| it.trim_end().strip_suffix("new")).is_some_and(|it| !it.ends_with(is_name_char));
    let mut warnings = Vec::from_iter(inference.project.snapshot.warning());
    let Some(receiver) = receiver_at(outline, start).map(|receiver| source.expression(receiver)) else {
        let rows = if is_new { constructors(inference, prefix) } else { names(inference, offset as u32, prefix) };
        return Completions { rows, warnings, ..Completions::default() };
    };

    let mut rows = members(inference, receiver, is_new);
    // A pattern takes a method by its bare name.
    if !before.trim_end().ends_with(['.', '@', ':']) {
        rows.iter_mut().for_each(|row| row.snippet = escape::snippet(&row.trigger));
    }
    let is_inside = match receiver.node() {
        Node::Name { name, .. } => inference.is_alias(outline.at(name)),
        other => matches!(other, Node::This(_) | Node::Super(_)),
    };
    for pattern in inference.project.request.member_exclusions.iter().filter(|_| !is_inside) {
        match UserRegex::new(pattern) {
            Ok(hidden) => rows.retain(|row| hidden.find(&row.trigger).is_none()),
            Err(error) => warnings.push(error.to_string()),
        }
    }
    Completions { rows, warnings, is_ordered: true, ..Completions::default() }
}

/// Whose member starts at an offset.
fn receiver_at(outline: &Outline, start: u32) -> Option<NodeId> {
    let before = &outline.text[..start as usize];
    let named = outline.nodes.iter().find_map(|node| match *node {
        Node::Member { of, name } if name.start == start => Some(of),
        _ => None,
    });
    let may_be_member = before.ends_with(['.', '@']) || before.ends_with("::");
    let may_be_key = before.trim_end_matches([' ', '\t']).ends_with(['{', ',', '\n']);
    let gap = || outline.gaps.iter().find(|gap| gap.at.touches(start)).map(|gap| gap.receiver);
    // A dot that no expression has taken still offers no keywords.
    let stray = || (before.ends_with('.') && !before.ends_with("..")).then_some(NodeId::UNKNOWN);
    if may_be_member || may_be_key { named.or_else(gap).or_else(stray) } else { None }
}

fn plain(name: &str, kind: Kind) -> Completion {
    Completion {
        trigger: name.into(),
        annotation: String::new(),
        snippet: escape::snippet(name),
        kind,
        details: Details::default(),
    }
}

fn call(name: &str, function: Option<Expression>, kind: Kind) -> Completion {
    let mut names = Vec::new();
    if let Some(function) = function {
        let outline = function.outline();
        names.extend(outline.function(function.id).iter().flat_map(|it| &it.parameters).map(|it| {
            match outline.at(it.name) {
                "" if outline.at(it.written).starts_with('[') => "list",
                "" => "options",
                name => name,
            }
        }));
    }
    let snippet = format!("{}({})", escape::snippet(name), escape::snippet_fields(names.iter().copied()));
    Completion { annotation: format!("({})", names.join(", ")), snippet, ..plain(name, kind) }
}

fn of_entry(entry: &Entry) -> Completion {
    let name = escape::snippet(entry.insertion.as_ref().unwrap_or(&entry.name));
    let Some(arguments) = &entry.arguments else {
        return Completion { snippet: name, ..plain(&entry.name, Kind::Variable) };
    };
    let fields = escape::snippet_fields(arguments.iter().map(|it| &**it.insertion.as_ref().unwrap_or(&it.name)));
    let is_function = |text: &String| text.contains("->") || text.contains("=>");
    let snippet = match &arguments[..] {
        [only] if only.insertion.as_ref().is_some_and(is_function) => format!("{name} {fields}"),
        _ => format!("{name}({fields})"),
    };
    let names: Vec<_> = arguments.iter().map(|argument| &*argument.name).collect();
    Completion { annotation: format!("({})", names.join(", ")), snippet, ..plain(&entry.name, Kind::Function) }
}

fn constructor<'a>(inference: &Inference<'a>, name: &str, class: Expression<'a>) -> Completion {
    let function = inference.constructor_of(class).map(|constructor| constructor.value);
    Completion { details: Details::text(&class.source.label), ..call(name, function, Kind::Type) }
}

/// With `follows`, a value that only names something else is taken for that.
fn of_value<'a>(
    inference: &Inference<'a>,
    name: &str,
    value: Expression<'a>,
    follows: bool,
    is_new: bool,
) -> Completion {
    let is_plain = matches!(value.node(), Node::Function(_) | Node::Class { .. });
    let is_named = matches!(value.node(), Node::Name { .. } | Node::Member { .. } | Node::Require(_));
    let found = if is_plain || (follows && is_named) { inference.type_of(value) } else { Inferred::default() };
    match found.types.first().filter(|_| !found.is_guess) {
        Some(&Type::Value(class)) if class.is_class() && is_new => constructor(inference, name, class),
        Some(&Type::Value(class)) if class.is_class() => plain(name, Kind::Type),
        Some(&Type::Value(function)) if function.is_function() => call(name, Some(function), Kind::Function),
        Some(&Type::Method(entry)) if entry.name == name => of_entry(entry),
        _ => plain(name, Kind::Variable),
    }
}

/// Own properties, own methods, inherited properties, inherited methods, and then what is only used.
fn members<'a>(inference: &Inference<'a>, receiver: Expression<'a>, is_new: bool) -> Vec<Completion> {
    let mut found = inference.ask(receiver);
    if found.is_opaque() && !found.types.iter().any(|it| matches!(it, Type::Package(_))) {
        let guess = inference.guess_by_members(receiver);
        found = if guess.is_empty() { found } else { guess };
    }
    let mut owners: Vec<_> = found.types.iter().flat_map(|&of| inference.lineage(of)).collect();
    owners.sort_by_key(|owner| owner.is_inherited);
    let (mut rows, mut seen) = (Vec::new(), HashSet::from(["constructor"]));
    for owner in owners {
        let mut own = inference.members(owner.of, None);
        own.retain(|member| !seen.contains(member.name()) && is_name(member.name()));
        let origin = name_of(owner.of);
        for member in own {
            let mut row = match member {
                // Those that share a name are overloads.
                Member::Described(entry) => of_entry(entry),
                Member::Written(_) if seen.contains(member.name()) => continue,
                Member::Written(written) => {
                    let is_field = matches!(owner.of, Type::Instance(_))
                        && matches!(written.source.outline.node(written.write.target), Node::This(_));
                    of_value(inference, member.name(), written.value(), !is_field, is_new)
                }
            };
            seen.insert(member.name());
            row.annotation.insert_str(0, if owner.is_inherited { INHERITED } else { "" });
            row.annotation.insert_str(0, if found.is_guess { GUESSED } else { "" });
            row.details = Details::text(if found.is_guess { format!("{origin}, as a guess") } else { origin.into() });
            rows.push((owner.is_inherited, row));
        }
    }
    rows.sort_by_cached_key(|(is_inherited, row)| {
        (*is_inherited, row.kind == Kind::Function, row.trigger.to_lowercase())
    });
    let mut rows: Vec<_> = rows.into_iter().map(|(_, row)| row).collect();
    let used = used(inference, receiver, &found).into_iter().filter(|name| is_name(name) && seen.insert(name));
    let used = used.map(|name| Completion { annotation: USED.into(), ..plain(name, Kind::Variable) });
    // What is seen in the code is surer than a guess.
    let place = if found.is_guess { 0 } else { rows.len() };
    rows.splice(place..place, used);
    rows
}

fn name_of(owner: Type<'_>) -> &str {
    match owner {
        Type::Value(value) | Type::Instance(value) => value.name(),
        Type::Static(it) | Type::Library(it) | Type::Container(it, _) => it.name.trim_start_matches("node:"),
        Type::Module(source) => &source.label,
        Type::Outside(name) | Type::Package(name) => name,
        Type::Method(_) => "",
    }
}

/// The members that the code uses on the same receiver, or, where its type is not known, on any of that name.
fn used<'a>(inference: &Inference<'a>, receiver: Expression<'a>, found: &Inferred<'a>) -> Vec<&'a str> {
    let mut used = inference.used_on(receiver);
    let last_name = |outline: &'a Outline, node| {
        let call = outline.call(node);
        Some((outline.last_name(call.map_or(node, |call| call.callee))?, call.is_some()))
    };
    let is_literal = |it: &Type| matches!(it, Type::Value(value) if matches!(value.node(), Node::Object { .. }) && !is_capitalised(value.name()));
    let is_open = found.is_guess || found.is_opaque() || found.types.iter().all(is_literal);
    let Some(wanted @ (name, _)) = last_name(receiver.outline(), receiver.id).filter(|_| is_open) else { return used };
    let mut sources = vec![receiver.source];
    if is_from_outside(inference, receiver) {
        sources.extend(inference.project.mentioning(&[name], receiver.source, MOST_FILES));
    }
    for source in sources {
        used.extend(inference.used_where(source, |of| last_name(&source.outline, of) == Some(wanted)));
    }
    used
}

/// Whether a chain starts at a global or a package that cannot be read, and so means the same in every file.
fn is_from_outside<'a>(inference: &Inference<'a>, mut chain: Expression<'a>) -> bool {
    loop {
        chain = match (chain.node(), chain.outline().call(chain.id)) {
            (Node::Member { of, .. }, _) => chain.beside(of),
            (_, Some(call)) => chain.beside(call.callee),
            _ => break,
        };
    }
    inference.type_of(chain).types.iter().any(|it| matches!(it, Type::Outside(_) | Type::Package(_)))
}

/// The editor narrows by more than one letter.
fn starts_alike(name: &str, prefix: &str) -> bool {
    let first = |text: &str| text.chars().next().map(|c| c.to_ascii_lowercase());
    !name.is_empty() && (prefix.is_empty() || first(name) == first(prefix))
}

/// The variables in sight of a caret, the innermost first, each with its first value.
fn variables<'a>(inference: &Inference<'a>, offset: u32) -> Vec<(&'a str, Definition<'a>)> {
    let source = inference.project.current;
    let outline = &source.outline;
    let mut seen = HashSet::new();
    let bindings = outline.outwards(outline.scope_at(offset)).flat_map(|scope| outline.bindings_in(scope));
    let bindings =
        bindings.filter(|it| it.kind != BindingKind::Tested && Some(it.name.start) != inference.typed_at.get());
    let named = bindings.map(|binding| (outline.at(binding.name), Definition::of_binding(source, binding)));
    named.filter(|(name, _)| seen.insert(*name)).collect()
}

fn constructors(inference: &Inference, prefix: &str) -> Vec<Completion> {
    let project = inference.project;
    let fits =
        |path: &str| starts_alike(path, prefix) || path.rsplit('.').next().is_some_and(|it| starts_alike(it, prefix));
    let offset = inference.typed_at.get().unwrap_or_default();
    let near = variables(inference, offset).into_iter().filter(|(name, _)| is_capitalised(name) && fits(name));
    let mut rows: Vec<_> = near.map(|(name, it)| of_value(inference, name, it.value, true, true)).collect();
    let taken: HashSet<_> = rows.iter().map(|row| row.trigger.clone()).collect();
    for source in project.outlined(project.files(|facts| facts.declared.classes.iter().any(|path| fits(path))), "class")
    {
        for (class, node) in source.outline.all_nodes() {
            let Node::Class { name, .. } = node else { continue };
            let path = if name.is_empty() { "" } else { source.outline.dotted(name) };
            if fits(path) && !taken.contains(path) {
                rows.push(constructor(inference, path, source.expression(class)));
            }
        }
    }
    let is_ours = |name: &str| rows.iter().any(|row| row.trigger == name);
    let described = inference.types.all().filter(|it| fits(&it.name) && it.is_global() && !is_ours(&it.name));
    let entries: Vec<_> = described.flat_map(|it| &it.entries().constructors).collect();
    rows.extend(entries.into_iter().map(|entry| Completion { kind: Kind::Type, ..of_entry(entry) }));
    rows.sort_by(|left, right| (&left.trigger, &left.snippet).cmp(&(&right.trigger, &right.snippet)));
    rows.dedup_by(|left, right| left.snippet == right.snippet);
    rows
}

/// At the start of a line of a class body: the inherited methods, each as the head of one that takes its place.
fn overrides(inference: &Inference, start: u32, offset: u32) -> Vec<Completion> {
    let source = inference.project.current;
    let scope = source.outline.scope(source.outline.scope_at(offset));
    let is_alone = source.outline.text[..start as usize].trim_end_matches([' ', '\t']).ends_with('\n')
        && source.outline.text[offset as usize..].lines().next().is_none_or(|rest| rest.trim().is_empty());
    if scope.kind != ScopeKind::ClassBody || !is_alone {
        return Vec::new();
    }
    let (mut rows, mut seen) = (Vec::new(), HashSet::new());
    for owner in inference.lineage(Type::Instance(source.expression(scope.node))) {
        for member in inference.members(owner.of, None) {
            let Member::Written(written) = member else { continue };
            if !seen.insert(member.name())
                || !owner.is_inherited
                || !written.value().is_function()
                || !is_name(member.name())
            {
                continue;
            }
            let row = call(member.name(), Some(written.value()), Kind::Function);
            let parameters = if row.annotation == "()" { String::new() } else { format!("{} ", row.annotation) };
            rows.push(Completion {
                snippet: escape::snippet(&format!("{}: {parameters}->", member.name())),
                annotation: format!("{INHERITED}{}", row.annotation),
                details: Details::text(name_of(owner.of)),
                ..row
            });
        }
    }
    rows
}

/// What may stand alone: variables, keywords, and the globals of the language, of its hosts and of the project.
fn names<'a>(inference: &Inference<'a>, offset: u32, prefix: &str) -> Vec<Completion> {
    // Following every import would read a file for each.
    let variable =
        |(name, it): (&str, Definition<'a>)| of_value(inference, name, it.value, starts_alike(name, prefix), false);
    let mut rows = overrides(inference, offset - prefix.len() as u32, offset);
    rows.extend(variables(inference, offset).into_iter().map(variable));
    rows.extend(KEYWORDS.split(' ').map(|keyword| plain(keyword, Kind::Keyword)));
    rows.extend(inference.types.named("Global").iter().flat_map(|host| &host.entries().instance).map(of_entry));
    let is_offered = |name: &str| {
        inference.types.configured(name).is_some() || (is_capitalised(prefix) && starts_alike(name, prefix))
    };
    rows.extend(
        inference.types.all().filter(|it| is_offered(&it.name) && it.is_global()).map(|it| plain(&it.name, Kind::Type)),
    );
    // A module sees no other file's classes without an import.
    if is_capitalised(prefix) && !inference.project.current.outline.is_module {
        let paths = inference.project.snapshot.files().iter().flat_map(|file| &file.facts.declared.classes);
        let heads = paths
            .filter_map(|path| path.split('.').next())
            .filter(|it| is_capitalised(it) && starts_alike(it, prefix) && is_name(it));
        rows.extend(heads.map(|name| plain(name, Kind::Type)));
    }
    let mut seen = HashSet::new();
    rows.retain(|row| seen.insert(row.trigger.clone()));
    rows
}
