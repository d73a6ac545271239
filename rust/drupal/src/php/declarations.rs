//! What a file declares.

use std::ops::Range;

use ferrite_text::escape;
use serde::Deserialize;

use super::names::short_name;
use super::types::Type;

/// All that other files may need to know of one.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// At any depth, without methods and closures.
    pub functions: Box<[Declaration]>,
    pub classes: Box<[Class]>,
}

/// Of a function, a class or a member.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declaration {
    /// Its [`Words`], each ended by a NUL. A site has a hundred thousand, so they share one allocation.
    words: Box<str>,
    name_length: u32,
    /// The offset of its name.
    pub at: u32,
    /// The bytes of its docblock, which may be none.
    pub docblock: Range<u32>,
    /// What it returns or holds, by its code and its docblock together.
    pub(crate) value: Type,
    /// The docblock or an attribute says so.
    pub is_deprecated: bool,
}

/// The texts of a [`Declaration`].
#[derive(Clone, Copy, Default)]
pub struct Words<'a> {
    pub name: &'a str,
    pub written_type: &'a str,
    pub summary: &'a str,
    pub parameters: &'a [Box<str>],
}

#[derive(Clone, Debug, Default)]
pub struct Class {
    pub declared: Declaration,
    pub kind: ClassKind,
    pub parent: Option<Box<str>>,
    pub traits: Vec<Box<str>>,
    /// Those that it implements or, as an interface, extends, and its `@mixin`s.
    pub interfaces: Vec<Box<str>>,
    pub members: Vec<Member>,
    pub plugin: Option<Box<Plugin>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ClassKind {
    #[default]
    Concrete,
    Abstract,
    Anonymous,
    Interface,
    Trait,
    Enum,
}

/// What an attribute or an annotation makes of a class.
#[derive(Clone, Debug)]
pub enum Plugin {
    Element { id: Box<str> },
    EntityType { id: Box<str>, storage: Option<Box<str>> },
}

#[derive(Clone, Debug)]
pub struct Member {
    pub declared: Declaration,
    pub kind: MemberKind,
    pub visibility: Visibility,
    pub is_static: bool,
    pub is_final: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MemberKind {
    Method,
    Property,
    /// Or an enum's case.
    Constant,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Public,
    Protected,
    Private,
}

/// Which parameters a completion inserts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Parameters {
    /// A field for each.
    All,
    /// Up to the last one that has no default.
    Required,
    /// Only the brackets, with the caret between them if there are parameters.
    None,
}

impl Declaration {
    pub(super) fn new(Words { name, written_type, summary, parameters }: Words, at: usize) -> Self {
        let mut words = String::new();
        for word in [name, written_type, summary].into_iter().chain(parameters.iter().map(|it| &**it)) {
            words.extend(word.split('\0').chain(["\0"]));
        }
        Self { words: words.as_str().into(), name_length: name.len() as u32, at: at as u32, ..Self::default() }
    }

    /// Of another property in the same statement.
    pub(super) fn renamed(&self, name: &str, at: usize) -> Self {
        let words = Words { name, written_type: self.written_type(), summary: self.summary(), parameters: &[] };
        let Self { docblock, value, is_deprecated, .. } = self.clone();
        Self { docblock, value, is_deprecated, ..Self::new(words, at) }
    }

    fn words(&self) -> impl Iterator<Item = &str> {
        self.words.split_terminator('\0')
    }

    /// With its namespace, and without `&` or `$`.
    pub fn name(&self) -> &str {
        &self.words[..self.name_length as usize]
    }

    /// What it returns or holds, as its code says. It may be nothing.
    pub fn written_type(&self) -> &str {
        self.words().nth(1).unwrap_or_default()
    }

    /// The docblock's first sentence.
    pub fn summary(&self) -> &str {
        self.words().nth(2).unwrap_or_default()
    }

    /// Each as declared, on one line and without comments.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        self.words().skip(3)
    }

    /// Without its namespace.
    pub fn short_name(&self) -> &str {
        short_name(self.name())
    }

    pub(crate) fn name_bytes(&self) -> Range<usize> {
        self.at as usize..self.at as usize + self.short_name().len()
    }

    /// A snippet that calls it.
    pub fn call(&self, which: Parameters) -> String {
        [self.short_name(), &self.arguments(which)].concat()
    }

    /// The brackets of such a snippet.
    pub(crate) fn arguments(&self, which: Parameters) -> String {
        // No type holds these signs, and a default comes after the name.
        let is_required = |parameter: &str| !parameter.contains('=') && !parameter.contains("...");
        let all: Vec<_> = self.parameters().collect();
        let count = match which {
            Parameters::All => all.len(),
            Parameters::Required => all.iter().rposition(|it| is_required(it)).map_or(0, |last| last + 1),
            Parameters::None => 0,
        };
        let fields = escape::snippet_fields(all[..count].iter().copied());
        ["(", if count == 0 && !all.is_empty() { "$0" } else { &fields }, ")"].concat()
    }

    /// What follows a function's name.
    pub fn signature(&self) -> String {
        let end = if self.written_type().is_empty() { ")" } else { "): " };
        ["(", &self.parameters().collect::<Vec<_>>().join(", "), end, self.written_type()].concat()
    }
}

impl Class {
    pub fn name(&self) -> &str {
        self.declared.name()
    }

    pub fn keyword(&self) -> &'static str {
        match self.kind {
            ClassKind::Concrete | ClassKind::Anonymous => "class",
            ClassKind::Abstract => "abstract class",
            ClassKind::Interface => "interface",
            ClassKind::Trait => "trait",
            ClassKind::Enum => "enum",
        }
    }
}

impl Member {
    /// Only methods ignore letter case.
    pub fn is(&self, kind: MemberKind, name: &str) -> bool {
        let own = self.declared.name();
        self.kind == kind && if kind == MemberKind::Method { own.eq_ignore_ascii_case(name) } else { own == name }
    }

    /// Its declaration without modifiers.
    pub fn code(&self) -> String {
        let name = self.declared.name();
        match self.kind {
            MemberKind::Method => [name, &self.declared.signature()].concat(),
            MemberKind::Property => format!("{} ${name}", self.declared.written_type()).trim_start().into(),
            MemberKind::Constant => format!("const {name}"),
        }
    }
}

impl Visibility {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Public => "public",
            Self::Protected => "protected",
            Self::Private => "private",
        }
    }
}
