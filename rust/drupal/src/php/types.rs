//! The classes that a value may have. Other types have no members, so they are not kept.

use super::names::Names;

/// Deeper generics, and longer unions, are cut.
const MOST_LEVELS: u8 = 8;
const MOST_ALTERNATIVES: usize = 16;
const NOT_CLASSES: [&str; 24] = [
    "array", "bool", "boolean", "callable", "double", "false", "float", "int", "integer", "iterable", "list", "mixed",
    "never", "null", "number", "numeric", "object", "parent", "resource", "scalar", "string", "true", "void", "",
];

/// A union or an intersection: both offer the members of all their parts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Type(Box<[Alternative]>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Alternative {
    base: Base,
    /// How many arrays are around it.
    depth: u8,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Base {
    /// By its full name.
    Class(Box<str>),
    /// `static` or `$this`.
    Receiver,
    /// A template: the class that this argument names or has.
    Argument(usize),
    /// It marks the storage of the entities of this class.
    StorageOf(Box<str>),
}

/// Where a type is written.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub names: &'a Names,
    pub is_documentation: bool,
    pub templates: &'a [Template<'a>],
}

pub struct Template<'a> {
    pub name: &'a str,
    pub argument: usize,
}

impl Type {
    pub fn of(base: Base) -> Self {
        Self([Alternative { base, depth: 0 }].into())
    }

    pub fn class(full_name: &str) -> Self {
        Self::of(Base::Class(full_name.into()))
    }

    /// As code writes it.
    pub fn declared(written: &str, names: &Names) -> Self {
        Self::read(written, Setting { names, is_documentation: false, templates: &[] })
    }

    /// As a docblock writes it.
    pub fn documented(written: &str, names: &Names) -> Self {
        Self::read(written, Setting { names, is_documentation: true, templates: &[] })
    }

    pub(super) fn read(written: &str, setting: Setting) -> Self {
        read(written, setting, MOST_LEVELS)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn or(self, other: Self) -> Self {
        if self.is_empty() {
            return other;
        }
        let mut all = self.0.into_vec();
        for alternative in other.0 {
            if all.len() < MOST_ALTERNATIVES && !all.contains(&alternative) {
                all.push(alternative);
            }
        }
        Self(all.into())
    }

    pub fn in_array(mut self) -> Self {
        self.0.iter_mut().for_each(|alternative| alternative.depth = alternative.depth.saturating_add(1));
        self
    }

    /// What its arrays hold.
    pub fn elements(&self) -> Self {
        let inner = |it: &Alternative| Some(Alternative { base: it.base.clone(), depth: it.depth.checked_sub(1)? });
        Self(self.0.iter().filter_map(inner).collect())
    }

    /// Those that are not in an array.
    pub fn bases(&self) -> impl Iterator<Item = &Base> {
        self.0.iter().filter(|alternative| alternative.depth == 0).map(|alternative| &alternative.base)
    }

    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.bases().filter_map(|base| if let Base::Class(name) = base { Some(&**name) } else { None })
    }

    /// Puts a type in the place of each base, inside the same arrays.
    pub fn replace(&self, mut with: impl FnMut(&Base) -> Self) -> Self {
        let replaced = self.0.iter().map(|it| (0..it.depth).fold(with(&it.base), |inner, _| inner.in_array()));
        replaced.fold(Self::default(), Self::or)
    }
}

/// Whether a name in a type is one of PHP's own words.
pub fn is_reserved(name: &str) -> bool {
    NOT_CLASSES.iter().chain(&["self", "static"]).any(|word| word.eq_ignore_ascii_case(name))
}

fn read(written: &str, setting: Setting, levels: u8) -> Type {
    let Some(levels) = levels.checked_sub(1) else { return Type::default() };
    // Of `T is A ? B : C`, only the branches.
    let written = if split(written, b" ").any(|word| word == "is") { after_condition(written) } else { written };
    let parts = split(written, b"|&:").take(MOST_ALTERNATIVES);
    parts.map(|part| read_one(part.trim().trim_start_matches('?'), setting, levels)).fold(Type::default(), Type::or)
}

fn after_condition(written: &str) -> &str {
    written.split_once('?').map_or("", |(_, branches)| branches)
}

fn read_one(part: &str, setting: Setting, levels: u8) -> Type {
    if let Some(element) = part.strip_suffix("[]") {
        return read(element, setting, levels).in_array();
    }
    if let Some(group) = part.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        return read(group, setting, levels);
    }
    let (name, arguments) = part.strip_suffix('>').and_then(|rest| rest.split_once('<')).unwrap_or((part, ""));
    let element = || read(split(arguments, b",").last().unwrap_or_default().trim(), setting, levels).in_array();
    let is_name = name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '\\'));
    if let Some(template) = setting.templates.iter().find(|template| template.name == name) {
        return Type::of(Base::Argument(template.argument));
    }
    match name.trim_start_matches("non-empty-").trim_start_matches('\\') {
        "static" | "$this" | "self" => Type::of(Base::Receiver),
        "array" | "list" | "iterable" => element(),
        "Generator" | "Traversable" | "Iterator" if !arguments.is_empty() => element(),
        _ if !is_name || is_reserved(name) || name.starts_with(|c: char| c.is_ascii_digit()) => Type::default(),
        _ if setting.is_documentation => Type::class(&setting.names.documented_class(name)),
        _ => Type::class(&setting.names.class(name)),
    }
}

/// At the signs that are outside all brackets.
fn split<'a>(text: &'a str, signs: &'a [u8]) -> impl Iterator<Item = &'a str> {
    let mut depth = 0_usize;
    text.split(move |c: char| {
        match c {
            '<' | '(' | '{' => depth += 1,
            '>' | ')' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && c.is_ascii() && signs.contains(&(c as u8))
    })
}
