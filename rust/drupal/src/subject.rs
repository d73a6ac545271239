//! What a name or a string means.

use std::ops::Range;

use ferrite_language::Error;

use crate::calls::{is_constructed, register_of};
use crate::infer::Inference;
use crate::php::{Class, Declaration, Kind, Type, is_word};
use crate::project::{Found, Home, Owned};
use crate::registry::{Register, Registered};

pub struct Subject<'a> {
    pub bytes: Range<usize>,
    /// At least one. There are several where nothing tells them apart.
    pub targets: Vec<Target<'a>>,
}

pub enum Target<'a> {
    Function(Found<'a, Declaration>),
    Class(Found<'a, Class>),
    /// The one that counts, and then those that it overrides.
    Member(Vec<Owned<'a>>),
    Id(Register, Registered),
}

impl Target<'_> {
    pub fn name(&self) -> &str {
        match self {
            Self::Function(function) => function.short_name(),
            Self::Class(class) => class.declared.short_name(),
            Self::Member(all) => all[0].member.declared.name(),
            Self::Id(_, entry) => &entry.id,
        }
    }

    pub fn home(&self) -> Home {
        match self {
            Self::Function(function) => function.home,
            Self::Class(class) => class.home,
            Self::Member(all) => all[0].class.home,
            Self::Id(_, entry) => entry.home,
        }
    }

    pub fn name_bytes(&self) -> Range<usize> {
        match self {
            Self::Function(function) => function.name_bytes(),
            Self::Class(class) => class.declared.name_bytes(),
            Self::Member(all) => all[0].member.declared.name_bytes(),
            Self::Id(_, entry) => entry.name_bytes.clone(),
        }
    }
}

fn unnamed() -> Error {
    Error::nothing("no function, class, member or id is named here")
}

/// In the current buffer.
pub fn at<'a>(inference: &Inference<'_, 'a>, offset: usize) -> Result<Subject<'a>, Error> {
    let tokens = inference.tokens;
    if !tokens.is_code(offset) {
        return in_comment(inference, offset);
    }
    let is_word = |&at: &usize| {
        matches!(tokens.kind(at), Kind::Name | Kind::Variable | Kind::Text) && offset <= tokens.bytes(at).end
    };
    of_token(
        inference,
        [tokens.before(offset + 1), tokens.before(offset)].into_iter().find(is_word).ok_or_else(unnamed)?,
    )
}

/// In the current buffer.
pub fn of_token<'a>(inference: &Inference<'_, 'a>, at: usize) -> Result<Subject<'a>, Error> {
    let bytes = inference.tokens.bytes(at);
    match declared_at(inference, bytes.end) {
        Some(target) => Ok(Subject { bytes, targets: vec![target] }),
        None => used_at(inference, at),
    }
}

fn declared_at<'a>(inference: &Inference<'_, 'a>, end: usize) -> Option<Target<'a>> {
    let project = inference.project;
    let is_it = |declaration: &Declaration| declaration.name_bytes().end == end;
    let classes = || project.classes_in(Home::Current);
    let member = classes().flat_map(Found::members).find(|owned| is_it(&owned.member.declared)).map(|owned| {
        let all = project.members(&Type::class(owned.class.name()), owned.member.kind, owned.member.declared.name());
        Target::Member([owned].into_iter().chain(all.into_iter().skip(1)).collect())
    });
    let function = || project.functions_in(Home::Current).find(|function| is_it(function)).map(Target::Function);
    member.or_else(function).or_else(|| classes().find(|class| is_it(&class.declared)).map(Target::Class))
}

/// Of a token that declares nothing, in any file.
pub fn used_at<'a>(inference: &Inference<'_, 'a>, at: usize) -> Result<Subject<'a>, Error> {
    let Inference { tokens, project, .. } = inference;
    let (text, mut bytes) = (tokens.text(at), tokens.bytes(at));
    let functions = |all: Vec<_>| all.into_iter().map(Target::Function).collect::<Vec<_>>();
    let (targets, what) = if let Some(inside) = tokens.quoted(at) {
        bytes = bytes.start + 1..bytes.start + 1 + inside.len();
        match register_of(inference, at) {
            Some(register) => (ids(inference, register, inside)?, register.noun()),
            None => (functions(project.functions(inside.trim_start_matches('\\'))), "function"),
        }
    } else if tokens.is_accessor(at - 1) && (tokens.kind(at) == Kind::Name || tokens.behind(at, 1) == "::") {
        (members(inference, at)?, "member")
    } else if tokens.kind(at) != Kind::Name || tokens.is(at - 1, "function") {
        return Err(unnamed());
    } else if tokens.text(at + 1) == "(" && !is_constructed(tokens, at) {
        (functions(inference.functions_named(text, at)), "function")
    } else {
        let is_import = tokens.is(at - 1, "use") && inference.document.class_after(at).is_none();
        let name = if is_import { Some(text.trim_start_matches('\\').into()) } else { inference.class_named(at) };
        (name.iter().flat_map(|name| project.classes(name)).map(Target::Class).collect(), "class")
    };
    if targets.is_empty() {
        return Err(Error::nothing(format!("the site has no {what} {}", &tokens.source[bytes])));
    }
    Ok(Subject { bytes, targets })
}

fn ids<'a>(inference: &Inference<'_, 'a>, register: Register, id: &str) -> Result<Vec<Target<'a>>, Error> {
    let project = inference.project;
    if register == Register::Hook {
        return Ok(Vec::from_iter(project.hook(id)?.map(Target::Function)));
    }
    let mut all = project.registered(register)?;
    all.retain(|entry| entry.id == id);
    if all.is_empty() && register != Register::Element {
        return Err(Error::unsure(format!("no file lists the {} {id}; code may make it", register.noun())));
    }
    let reach = project.reach();
    if all.iter().any(|entry| reach(entry.home)) {
        all.retain(|entry| reach(entry.home));
    }
    Ok(all.into_iter().map(|entry| Target::Id(register, entry)).collect())
}

fn members<'a>(inference: &Inference<'_, 'a>, at: usize) -> Result<Vec<Target<'a>>, Error> {
    let (project, receiver) = (inference.project, inference.receiver(at - 1));
    let name = inference.tokens.text(at).trim_start_matches('$');
    if project.lineage(&receiver).is_empty() {
        return Err(Error::unsure(format!("the class before {name} is not known")));
    }
    let of_class = |class| project.members(&Type::class(class), inference.member_kind(at), name);
    let mut all: Vec<Vec<Owned>> = Vec::new();
    for overrides in receiver.classes().map(of_class).filter(|overrides| !overrides.is_empty()) {
        // Of a class and its interface, the class says more.
        let holds = |chain: &[Owned], other: &[Owned]| chain.iter().any(|it| std::ptr::eq(it.member, other[0].member));
        if !all.iter().any(|known| holds(known, &overrides)) {
            all.retain(|known| !holds(&overrides, known));
            all.push(overrides);
        }
    }
    Ok(all.into_iter().map(Target::Member).collect())
}

/// A class in a docblock, or the hook in `Implements hook_cron().`
fn in_comment<'a>(inference: &Inference<'_, 'a>, offset: usize) -> Result<Subject<'a>, Error> {
    let Inference { tokens, project, document, .. } = inference;
    let is_in_name = |c: char| !c.is_ascii() || c == '\\' || is_word(c as u8);
    let start = tokens.source[..offset].trim_end_matches(is_in_name).len();
    let end = tokens.source.len() - tokens.source[offset..].trim_start_matches(is_in_name).len();
    let name = &tokens.source[start..end];
    let targets: Vec<_> = match name {
        _ if !tokens.docblock_in(0..offset).contains(&offset) => Vec::new(),
        _ if tokens.source[end..].starts_with("()") => {
            project.functions(name).into_iter().map(Target::Function).collect()
        }
        _ if name.contains('\\') || name.starts_with(char::is_uppercase) => {
            let full = document.names_at(tokens.before(offset)).documented_class(name);
            project.classes(&full).into_iter().map(Target::Class).collect()
        }
        _ => Vec::new(),
    };
    if targets.is_empty() { Err(unnamed()) } else { Ok(Subject { bytes: start..end, targets }) }
}
