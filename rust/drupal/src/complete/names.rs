//! Functions, classes and namespaces.

use std::collections::BTreeSet;

use ferrite_language::{Addition, Completion, Details, Kind};
use ferrite_text::escape;
use ferrite_workspace::Cancelled;

use super::caret::{Slot, Wanted};
use super::rows::Rows;
use crate::php::{Class, Declaration, Names, Skim, Visibility, namespace_of, short_name};
use crate::project::{Found, Home};

/// Where an expression begins.
pub fn add_values(rows: &mut Rows) -> Result<(), Cancelled> {
    let caret = rows.caret;
    if caret.rest.starts_with("::") {
        return add_classes(rows, Wanted::Any);
    }
    // A site has thousands of classes, and their names begin with a capital.
    if !caret.has_bracket() && !caret.prefix.starts_with(char::is_lowercase) {
        add_classes(rows, Wanted::Any)?;
    }
    add_functions(rows)
}

fn names<'r>(rows: &Rows<'r, '_>) -> &'r Names {
    rows.inference.document.names_at(rows.caret.previous)
}

/// The one that has been typed before the prefix.
fn typed_namespace(rows: &Rows) -> Option<String> {
    let written = rows.caret.head.strip_suffix('\\')?;
    let is_full = written.is_empty() || rows.caret.slot == Slot::Import;
    Some(if is_full { written.trim_start_matches('\\').into() } else { names(rows).class(written) })
}

/// The declarations in the files that the current one can use, and whose skim passes a test.
fn homes(rows: &Rows, is_wanted: impl Fn(&Skim) -> bool) -> Result<Vec<Home>, Cancelled> {
    let (project, reach) = (rows.project, rows.project.reach());
    project.homes(|home, skim| is_wanted(skim) && reach(home) && !project.is_sample(home))
}

fn add_functions(rows: &mut Rows) -> Result<(), Cancelled> {
    let (project, caret, names, typed) = (rows.project, rows.caret, names(rows), typed_namespace(rows));
    let add = |rows: &mut Rows, name: &str, function: Found<Declaration>| {
        let mut row = rows.plain(name, Kind::Function, function, [name, &function.signature()].concat(), "");
        row.snippet += &rows.arguments(&function);
        rows.add(row);
    };
    let homes = homes(rows, |skim| skim.functions().any(|name| caret.fits(name)))?;
    for function in homes.into_iter().flat_map(|home| project.functions_in(home)) {
        let namespace = namespace_of(function.name());
        let is_in_sight = match &typed {
            Some(typed) => namespace.eq_ignore_ascii_case(typed),
            None => namespace.is_empty() || namespace.eq_ignore_ascii_case(&names.namespace),
        };
        if is_in_sight && caret.fits(function.short_name()) {
            add(rows, function.item.short_name(), function);
        }
    }
    for import in names.functions.iter().filter(|import| typed.is_none() && caret.fits(&import.alias)) {
        project.functions(&import.full).into_iter().for_each(|function| add(rows, &import.alias, function));
    }
    for (_, file) in project.files() {
        for listed in file.facts.listed.iter().filter(|listed| caret.fits(&listed.trigger)) {
            rows.add(Completion {
                trigger: listed.trigger.to_string(),
                annotation: String::new(),
                snippet: if caret.has_bracket() {
                    escape::snippet(&listed.trigger)
                } else {
                    listed.snippet.to_string()
                },
                kind: Kind::Function,
                details: Details::text(file.name()),
            });
        }
    }
    Ok(())
}

/// Those that begin with the prefix, in the namespace that was typed or in any.
fn classes<'a>(rows: &Rows<'_, 'a>, typed: Option<&str>) -> Result<Vec<Found<'a, Class>>, Cancelled> {
    let is_there = |namespace: &str| typed.is_none_or(|typed| namespace.eq_ignore_ascii_case(typed));
    // The editor asks after a lone backslash, for which not every file should be parsed.
    let may_be_global =
        |skim: &Skim| typed.is_none() || !rows.caret.prefix.is_empty() || skim.namespaces().count() == 0;
    let homes = homes(rows, |skim| {
        skim.classes().any(|name| rows.caret.fits(name))
            && ((is_there("") && may_be_global(skim)) || skim.namespaces().any(is_there))
    })?;
    let all = homes.into_iter().chain([Home::Builtin]).flat_map(|home| rows.project.classes_in(home));
    Ok(all
        .filter(|class| rows.caret.fits(class.declared.short_name()) && is_there(namespace_of(class.name())))
        .collect())
}

fn class_row(rows: &Rows, trigger: &str, class: Found<Class>) -> Completion {
    let code = format!("{} {}", class.keyword(), class.name());
    rows.plain(trigger, Kind::Type, class.declaration(), code, namespace_of(class.name()))
}

pub fn add_classes(rows: &mut Rows, wanted: Wanted) -> Result<(), Cancelled> {
    let (project, typed) = (rows.project, typed_namespace(rows));
    let mut all: Vec<_> =
        classes(rows, typed.as_deref())?.into_iter().map(|it| (it.item.declared.short_name(), it)).collect();
    // What a file imports it can use, under any name and from a test's folder too.
    let imported = names(rows).classes.iter().filter(|import| typed.is_none() && rows.caret.fits(&import.alias));
    all.extend(imported.filter_map(|import| Some((&*import.alias, project.class(&import.full)?))));

    for (trigger, class) in all.into_iter().filter(|(_, class)| wanted.takes(class)) {
        let mut addition = Addition::default();
        let mut row = class_row(rows, trigger, class);
        if typed.is_none() {
            row.snippet = escape::snippet(&rows.spell(class.name(), &mut addition.imports));
        }
        if wanted == Wanted::Constructed {
            let constructor = project.constructor(class.name());
            if constructor.is_some_and(|it| it.member.visibility != Visibility::Public) && class.home != Home::Current {
                continue;
            }
            row.snippet += &match constructor {
                Some(constructor) => rows.arguments(&constructor.member.declared),
                None if rows.caret.has_bracket() => String::new(),
                // It may inherit one from a class of PHP's own.
                None if class.parent.is_some() => "($0)".into(),
                None => "()".into(),
            };
        }
        rows.add_with(row, addition);
    }
    typed.iter().for_each(|typed| add_namespaces(rows, typed));
    Ok(())
}

/// After `use`, a class is found by its own name and inserted with its namespace.
pub fn add_imports(rows: &mut Rows) -> Result<(), Cancelled> {
    let typed = typed_namespace(rows);
    for class in classes(rows, typed.as_deref())?.into_iter().filter(|class| matches!(class.home, Home::File(_))) {
        let mut row = class_row(rows, class.declared.short_name(), class);
        let name = if typed.is_some() { short_name(class.name()) } else { class.name() };
        row.snippet = escape::snippet(name) + if rows.caret.rest.is_empty() { ";" } else { "" };
        rows.add(row);
    }
    add_namespaces(rows, typed.as_deref().unwrap_or_default());
    Ok(())
}

/// Those directly inside one.
fn add_namespaces(rows: &mut Rows, outer: &str) {
    let lead = if outer.is_empty() { String::new() } else { format!("{outer}\\") };
    let (mut inner, reach) = (BTreeSet::new(), rows.project.reach());
    for (number, file) in rows.project.files() {
        for name in file.facts.skim.namespaces().filter_map(|it| it.strip_prefix(&lead)?.split('\\').next()) {
            if rows.caret.fits(name) && !inner.contains(name) && reach(Home::File(number)) {
                inner.insert(name);
            }
        }
    }
    for name in inner {
        let (trigger, details) = (format!("{name}\\"), Details::text([&lead, name].concat()));
        let snippet = escape::snippet(if rows.caret.rest.starts_with('\\') { name } else { &trigger });
        rows.add(Completion { trigger, annotation: "namespace".into(), snippet, kind: Kind::Namespace, details });
    }
}
