//! A keyword, and how a call's arguments fill its own.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use crate::syntax::embedded::Embedded;
use crate::syntax::names::are_same;
use crate::syntax::variables::{has_variable, is_whole, split_named};

/// A user keyword, or a library's.
#[derive(Debug, Default)]
pub struct Keyword {
    /// As it is defined.
    pub name: Box<str>,
    /// In Robot data, the offset of its name.
    pub(crate) at: u32,
    /// In a library, if it is known.
    pub(crate) source: Option<Source>,
    pub(crate) arguments: Box<[Argument]>,
    pub(crate) documentation: Box<str>,
    /// Or else in Robot's own format.
    pub(crate) is_markdown: bool,
    /// It gives way to another of its name.
    pub(crate) is_private: bool,
    pub(crate) embedded: OnceLock<Option<Box<Embedded>>>,
}

#[derive(Clone, Debug)]
pub struct Source {
    pub path: Arc<Path>,
    /// From 1.
    pub line: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Argument {
    /// Without decoration.
    pub name: Box<str>,
    pub kind: ArgumentKind,
    pub default: Option<Box<str>>,
    pub details: Option<Box<Details>>,
}

/// What a library says of an argument.
#[derive(Clone, Debug, Default)]
pub struct Details {
    /// Several for a union.
    pub types: Vec<String>,
    pub documentation: String,
    /// An enumeration's members.
    pub choices: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ArgumentKind {
    PositionalOnly,
    #[default]
    Either,
    /// `*rest`.
    Rest,
    /// A bare `*`.
    Marker,
    NamedOnly,
    /// `**options`.
    Options,
}

use ArgumentKind::*;

impl fmt::Display for Argument {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let stars = match self.kind {
            Rest | Marker => "*",
            Options => "**",
            _ => "",
        };
        write!(formatter, "{stars}{}", self.name)?;
        self.default.iter().try_for_each(|default| write!(formatter, "={default}"))
    }
}

impl Argument {
    pub fn can_be_named(&self) -> bool {
        matches!(self.kind, Either | NamedOnly)
    }

    fn is_positional(&self) -> bool {
        matches!(self.kind, PositionalOnly | Either)
    }

    /// Those after a `*` can only be named.
    pub fn settled(mut all: Vec<Self>) -> Box<[Self]> {
        let after = all.iter_mut().skip_while(|argument| !matches!(argument.kind, Rest | Marker));
        after.filter(|argument| argument.kind == Either).for_each(|argument| argument.kind = NamedOnly);
        all.into()
    }
}

/// Where one of a call's arguments goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    /// Among the keyword's arguments, if any takes it.
    pub place: Option<usize>,
    /// The length of the name before its `=`, if it is given by name.
    pub name_length: Option<usize>,
}

impl Keyword {
    /// Its arguments, with commas.
    pub fn signature(&self) -> String {
        self.arguments.iter().map(Argument::to_string).collect::<Vec<_>>().join(", ")
    }

    pub(crate) fn embedded(&self) -> Option<&Embedded> {
        self.embedded.get_or_init(|| Embedded::parse(&self.name).map(Box::new)).as_deref()
    }

    /// Whether a call without prefix or owner is of this name.
    pub(crate) fn fits(&self, call: &str) -> bool {
        self.embedded().map_or_else(|| are_same(&self.name, call), |embedded| embedded.values(call).is_some())
    }

    pub(crate) fn is_deprecated(&self) -> bool {
        self.documentation.starts_with("*DEPRECATED")
    }

    pub(crate) fn named(&self, name: &str) -> Self {
        Self {
            name: name.into(),
            source: self.source.clone(),
            arguments: self.arguments.clone(),
            documentation: self.documentation.clone(),
            embedded: OnceLock::new(),
            ..*self
        }
    }

    fn place_of(&self, kind: ArgumentKind) -> Option<usize> {
        self.arguments.iter().position(|argument| argument.kind == kind)
    }

    /// One for each of the given, as Robot decides before any variable has a value.
    pub(crate) fn bind(&self, given: &[&str], takes_names: bool) -> Vec<Binding> {
        let positional = self.arguments.iter().take_while(|argument| argument.is_positional()).count();
        let unnamed = self.arguments.iter().take_while(|argument| argument.kind == PositionalOnly).count();
        let (options, mut has_named) = (self.place_of(Options), false);
        let mut bind = |(count, text): (usize, &&str)| {
            has_named |= takes_names && is_whole(text, '&');
            let name = split_named(text).map(|(name, _)| name).filter(|_| takes_names && count >= unnamed);
            let own =
                self.arguments.iter().position(|argument| argument.can_be_named() && name == Some(&argument.name));
            if name.is_some() && (own.is_some() || options.is_some() || has_named) {
                has_named = true;
                return Binding { place: own.or(options), name_length: name.map(str::len) };
            }
            Binding { place: (count < positional).then_some(count).or(self.place_of(Rest)), name_length: None }
        };
        given.iter().enumerate().map(&mut bind).collect()
    }

    /// Why Robot would refuse a call with these arguments.
    pub(crate) fn misuse(&self, given: &[&str], takes_names: bool) -> Option<String> {
        let keyword = &self.name;
        let bound = self.bind(given, takes_names);
        let is_named = |&at: &usize| bound[at].name_length.is_some() || (takes_names && is_whole(given[at], '&'));
        let count = (0..given.len()).find(is_named).unwrap_or(given.len());
        if !(count..given.len()).all(|at| is_named(&at)) {
            return Some(format!("{keyword} gets a positional argument after a named one"));
        }
        // How many a list holds, or what a variable names, is not known.
        let is_open = |text: &&str| {
            is_whole(text, '@') || is_whole(text, '&') || split_named(text).is_some_and(|(name, _)| has_variable(name))
        };
        let is_surely_over = given[..count].iter().filter(|text| !is_open(text)).count();
        let positional = self.arguments.iter().take_while(|argument| argument.is_positional()).count();
        if is_surely_over > positional && self.place_of(Rest).is_none() {
            let noun = if positional == 1 { "argument" } else { "arguments" };
            return Some(format!("{keyword} takes at most {positional} {noun}, not {count}"));
        }
        if given.iter().any(|text| is_open(text) && (takes_names || is_whole(text, '@'))) {
            // One with a variable before its `=` is still one argument.
            let is_countable = !given.iter().any(|text| is_whole(text, '@') || is_whole(text, '&'));
            let needed = self.arguments.iter().filter(|it| it.is_positional() && it.default.is_none()).count();
            return (is_countable && given.len() < needed).then(|| format!("{keyword} needs {needed} arguments"));
        }
        for (binding, text) in bound.iter().zip(given).skip(count) {
            let name = &text[..binding.name_length.unwrap_or(0)];
            match binding.place {
                None => return Some(format!("{keyword} has no argument called {name}")),
                Some(place) if place < count.min(positional) => return Some(format!("{keyword} gets {name} twice")),
                Some(_) => {}
            }
        }
        let is_missing = |&(place, argument): &(usize, &Argument)| {
            (argument.is_positional() || argument.kind == NamedOnly)
                && argument.default.is_none()
                && bound.iter().all(|binding| binding.place != Some(place))
        };
        let (_, missing) = self.arguments.iter().enumerate().find(is_missing)?;
        Some(format!("{keyword} needs the argument {}", missing.name))
    }
}
