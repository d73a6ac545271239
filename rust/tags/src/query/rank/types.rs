//! Works out the type of an expression from the declarations in its file, and from the tags of its parts.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;

use super::code::{self, Link};
use crate::kind::Kind;
use crate::language::{Kinship, Language, Types};
use crate::query::hits::Hit;
use crate::words::{first_word, is_word, last_part, last_word, whole_words, words};

/// How many assignments are followed back.
const MOST_STEPS: usize = 3;
/// For one lookup. It ends circles such as `self.next = self.next.next`.
const MOST_EXPRESSIONS: usize = 60;
const MOST_ANCESTORS: usize = 24;
const MOST_MENTIONS: usize = 300;
const THIS: [&str; 5] = ["this", "self", "cls", "static", "Self"];
const SUPER: [&str; 3] = ["super", "parent", "base"];
/// They stand before a variable's name, and are no types.
const NO_TYPES: [&str; 26] = [
    "return",
    "new",
    "else",
    "case",
    "throw",
    "delete",
    "in",
    "of",
    "is",
    "as",
    "and",
    "or",
    "not",
    "await",
    "yield",
    "typeof",
    "sizeof",
    "instanceof",
    "goto",
    "do",
    "assert",
    "echo",
    "print",
    "global",
    "clone",
    "use",
];
/// The type is that of the value.
const INFERRED: [&str; 6] = ["auto", "var", "let", "val", "const", "my"];
/// They do not say which type it is, or they pass members through.
const DECORATION: [&str; 30] = [
    "const",
    "volatile",
    "static",
    "final",
    "mut",
    "dyn",
    "impl",
    "struct",
    "class",
    "typename",
    "unknown",
    "public",
    "protected",
    "private",
    "virtual",
    "inline",
    "abstract",
    "synchronized",
    "readonly",
    "unique_ptr",
    "shared_ptr",
    "Optional",
    "Box",
    "Rc",
    "Arc",
    "extends",
    "implements",
    "None",
    "null",
    "transient",
];

/// A type, by its plain name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Type {
    pub name: String,
    /// What it holds, if it is a container.
    element: Option<String>,
}

impl Type {
    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), element: None }
    }

    /// Of a text such as `const std::vector<shop::Cart*>&`.
    pub fn parse(text: &str) -> Option<Self> {
        let mut names = plain_names(text);
        let name = names.next()?.to_owned();
        let is_array = text.contains("[]") || text.contains("...");
        let element = names.last().map(str::to_owned).or_else(|| is_array.then(|| name.clone()));
        Some(Self { name, element })
    }

    fn element(self) -> Self {
        self.element.as_deref().map_or(self.clone(), Self::named)
    }
}

/// The words of a type that are neither qualifiers nor decoration.
fn plain_names(text: &str) -> impl Iterator<Item = &str> {
    let is_qualifier = |rest: &str| {
        rest.starts_with(['\\']) || rest.starts_with("::") || (rest.starts_with('.') && !rest.starts_with(".."))
    };
    words(text).filter(move |word| {
        let start = word.as_ptr() as usize - text.as_ptr() as usize;
        !DECORATION.contains(word) && !is_qualifier(&text[start + word.len()..]) && !text[..start].ends_with('@')
    })
}

/// A tag that ranking has looked up.
struct Known {
    kind: Kind,
    owner: Option<String>,
    is_local: bool,
    is_here: bool,
    /// Of its value or its result.
    value: Option<Type>,
    bases: Vec<String>,
}

pub struct Resolver<'a> {
    pub code: &'a str,
    pub language: &'static Language,
    /// Innermost first.
    pub enclosing: &'a [&'a str],
    pub named: &'a dyn Fn(&str) -> Vec<Hit>,
    pub is_here: &'a dyn Fn(&Hit) -> bool,
    pub known: Memory,
}

#[derive(Default)]
pub struct Memory {
    tags: RefCell<HashMap<String, Rc<[Known]>>>,
    expressions_read: Cell<usize>,
}

impl Resolver<'_> {
    /// The types and all that they inherit from, nearest first.
    pub fn lineage(&self, types: &[&str]) -> Vec<String> {
        let mut all: Vec<String> = Vec::new();
        for &name in types {
            let mut next = all.len();
            all.extend((!all.iter().any(|known| known == name)).then(|| name.to_owned()));
            while let Some(name) = all.get(next).filter(|_| all.len() < MOST_ANCESTORS) {
                next += 1;
                let tags = self.tags(name);
                let declared = || tags.iter().filter(|tag| tag.kind == Kind::Type);
                let is_declared_here = declared().any(|tag| tag.is_here);
                for base in declared().filter(|tag| tag.is_here || !is_declared_here).flat_map(|tag| &tag.bases) {
                    all.extend((!all.contains(base)).then(|| base.clone()));
                }
            }
        }
        all
    }

    /// The types whose members can follow an expression, nearest first. Empty if that is not known.
    pub fn members_after(&self, links: &[Link]) -> Vec<String> {
        match links {
            [only] if SUPER.contains(&only.name) && self.declared(only, 0).is_none() => {
                self.lineage(&self.enclosing[..self.enclosing.len().min(1)]).into_iter().skip(1).collect()
            }
            _ => self.type_of(links, 0).map(|found| self.lineage(&[&found.name])).unwrap_or_default(),
        }
    }

    /// Whether an expression that starts with an imported name ends in a module, and not in a value or a type.
    pub fn is_module(&self, links: &[Link]) -> bool {
        let is_defined = |tag: &Known| tag.owner.is_none() && !tag.is_local && tag.kind != Kind::Import;
        links.iter().all(|link| !link.is_call && !link.is_indexed && !self.tags(link.name).iter().any(is_defined))
    }

    pub fn type_of(&self, links: &[Link], steps: usize) -> Option<Type> {
        self.known.expressions_read.update(|count| count + 1);
        if self.known.expressions_read.get() > MOST_EXPRESSIONS {
            return None;
        }
        let mut found = None;
        for (number, link) in links.iter().enumerate() {
            let own = if link.is_type {
                Some(Type::named(link.name))
            } else if number == 0 {
                self.type_of_first(link, steps)
            } else {
                self.type_of_member(found, link)
            };
            found = if link.is_indexed { own.map(Type::element) } else { own };
        }
        found
    }

    fn type_of_first(&self, link: &Link, steps: usize) -> Option<Type> {
        if THIS.contains(&link.name) {
            return self.enclosing.first().map(|name| Type::named(name));
        }
        if let Some(declared) = Some(link).filter(|link| !link.is_call).and_then(|link| self.declared(link, steps)) {
            return declared;
        }
        let tags = self.tags(link.name);
        let inherited = if self.language.style.has_implicit_this { self.lineage(self.enclosing) } else { Vec::new() };
        if let Some(member) = nearest_member(&tags, &inherited, link).filter(|member| member.kind != Kind::Type) {
            return member.value.clone().or_else(|| self.as_type(&tags, link));
        }
        let mut free = tags.iter().filter(|tag| tag.owner.is_none() && !tag.is_local && fits(tag, link));
        self.as_type(&tags, link).or_else(|| free.find_map(|tag| tag.value.clone()))
    }

    fn type_of_member(&self, owner: Option<Type>, link: &Link) -> Option<Type> {
        let tags = self.tags(link.name);
        let Some(owner) = owner else {
            let mut values = tags.iter().filter(|tag| fits(tag, link)).map(|tag| tag.value.as_ref());
            let agreed = values.next().flatten().filter(|first| values.all(|other| other == Some(first)));
            return self.as_type(&tags, link).or(agreed.cloned());
        };
        match nearest_member(&tags, &self.lineage(&[&owner.name]), link) {
            Some(member) if member.kind == Kind::Type => Some(Type::named(link.name)),
            Some(Known { value: Some(value), .. }) if THIS.contains(&&*value.name) => Some(owner),
            // A type of one letter is a parameter.
            Some(Known { value: Some(value), .. }) if value.name.len() == 1 => {
                owner.element.as_deref().map(Type::named)
            }
            Some(member) => member.value.clone(),
            None if owner.element.is_some() => Some(owner.element()),
            None if link.is_call && matches!(link.name, "new" | "get" | "clone" | "unwrap") => Some(owner),
            None => self.as_type(&tags, link).or_else(|| self.assigned_member(link)),
        }
    }

    /// An attribute that has no tag, from `self.cart = Cart()`.
    fn assigned_member(&self, link: &Link) -> Option<Type> {
        let is_own = |at: &usize| matches!(code::receiver(&self.code[..*at])[..], [only] if THIS.contains(&only.name));
        let mut mentions = whole_words(self.code, link.name).take(MOST_MENTIONS).filter(is_own);
        mentions.find_map(|at| self.declared_after(at + link.name.len(), MOST_STEPS - 1)?)
    }

    fn as_type(&self, tags: &[Known], link: &Link) -> Option<Type> {
        tags.iter().any(|tag| matches!(tag.kind, Kind::Type | Kind::Namespace)).then(|| Type::named(link.name))
    }

    /// What the nearest declaration of a variable says. The inner `None` is one that does not show its type.
    fn declared(&self, link: &Link, steps: usize) -> Option<Option<Type>> {
        if link.name.is_empty() || steps > MOST_STEPS {
            return None;
        }
        let (above, mut below): (Vec<_>, Vec<_>) = whole_words(self.code, link.name).partition(|&at| at < link.at);
        // A field may be declared after the method that uses it.
        below.retain(|&at| at > link.at && self.language.style.has_implicit_this);
        let mentions = above.into_iter().rev().chain(below).take(MOST_MENTIONS);
        mentions
            .filter(|&at| code::receiver(&self.code[..at]).is_empty())
            .find_map(|at| self.declared_at(at, link.name, steps))
    }

    fn declared_at(&self, at: usize, name: &str, steps: usize) -> Option<Option<Type>> {
        let (before, end) = (self.code[..at].trim_end_matches('$'), at + name.len());
        let after = self.code[end..].trim_start_matches(' ');
        match self.language.style.types {
            Types::Before => {
                let ends_here =
                    after.starts_with(['=', ';', ',', ')', '(', '{', '[', ':', '\n']) || after.starts_with("in ");
                let written =
                    type_ending(before).filter(|_| ends_here && !after.starts_with("==") && !after.starts_with("::"));
                match written {
                    Some(written) if !INFERRED.contains(&first_word(written)) => Some(Type::parse(written)),
                    // PHP declares nothing.
                    None if !self.code[..at].ends_with('$') => None,
                    _ => self.declared_after(end, steps),
                }
            }
            Types::After => {
                let starts_here =
                    before.trim_end_matches([' ', '\t']).ends_with(['(', ',', '\n']) || before.ends_with("var ");
                let is_typed = self.code[end..].starts_with(' ')
                    && after.starts_with(|c| is_word(c) || c == '*' || c == '[' || c == '.');
                let written = after
                    .split([',', ')', '\n', '='])
                    .next()
                    .filter(|_| starts_here && is_typed && !after.starts_with("* "));
                written.map(Type::parse).or_else(|| self.declared_after(end, steps))
            }
            Types::AfterColon | Types::Unwritten => self.declared_after(end, steps).or_else(|| {
                let is_parameter = before.trim_end().ends_with(['(', ',']) && self.is_in_header(at);
                (is_parameter || before.ends_with("for ") || before.ends_with(" as ")).then_some(None)
            }),
        }
    }

    /// From the `: Type` or `= value` that follows a name.
    fn declared_after(&self, end: usize, steps: usize) -> Option<Option<Type>> {
        let after = self.code[end..].trim_start_matches(' ');
        // Go's `cart, err := open()`.
        let after = after.strip_prefix(", err ").or_else(|| after.strip_prefix(", _ ")).unwrap_or(after);
        let is_assigned = |rest: &&str| {
            !rest.starts_with(['=', '>']) && (self.code[end..].starts_with([' ', ',']) || rest.starts_with(' '))
        };
        if let Some(value) = after.strip_prefix(":=").or_else(|| after.strip_prefix('=')).filter(is_assigned) {
            let value_end = self.code.len() - value.len() + code::chain_length(value);
            return Some(self.type_of(&code::chain(&self.code[..value_end]), steps + 1));
        }
        let written = after.strip_prefix(": ").filter(|_| self.language.style.types == Types::AfterColon)?;
        Some(Type::parse(written.split(['=', ',', ')', ';', '\n', '{']).next()?))
    }

    fn is_in_header(&self, at: usize) -> bool {
        let line = &self.code[self.code[..at].rfind('\n').map_or(0, |start| start + 1)..at];
        words(line).any(|word| matches!(word, "def" | "function" | "fn" | "fun" | "func" | "lambda"))
    }

    fn tags(&self, name: &str) -> Rc<[Known]> {
        if let Some(known) = self.known.tags.borrow().get(name) {
            return known.clone();
        }
        let hits = if name.is_empty() { Vec::new() } else { (self.named)(name) };
        let own = hits.iter().filter(|hit| self.language.kinship(hit.tag().language()) == Kinship::Own);
        let known: Rc<[Known]> = own.map(|hit| Known::of(hit, (self.is_here)(hit))).collect();
        self.known.tags.borrow_mut().insert(name.to_owned(), known.clone());
        known
    }
}

fn fits(tag: &Known, link: &Link) -> bool {
    tag.kind != Kind::Import && (tag.kind == Kind::Function) == link.is_call
}

fn nearest_member<'k>(tags: &'k [Known], lineage: &[String], link: &Link) -> Option<&'k Known> {
    let distance = |tag: &Known| lineage.iter().position(|name| tag.owner.as_ref() == Some(name));
    let members = tags.iter().filter_map(|tag| Some((tag, distance(tag)?)));
    members.min_by_key(|(tag, distance)| (!fits(tag, link), *distance, !tag.is_here)).map(|(tag, _)| tag)
}

/// The type that is written at the end of a text, before a variable's name.
fn type_ending(before: &str) -> Option<&str> {
    let bare = before.trim_end_matches([' ', '*', '&']);
    let signs = &before[bare.len()..];
    // `a * b` and `a && b` declare nothing.
    if signs.is_empty() || signs.contains("&& ") || signs.contains(" * ") || signs.contains(" & ") {
        return None;
    }
    let bare = bare.strip_suffix(" const").map_or(bare, |bare| bare.trim_end_matches(['*', '&']));
    let head = code::without_type_arguments(bare.trim_end_matches("...").trim_end_matches("[]").trim_end_matches('?'));
    let name = last_word(head);
    let is_type = name.starts_with(|c: char| !c.is_ascii_digit()) && !NO_TYPES.contains(&name);
    is_type.then(|| &before[head.len() - name.len()..])
}

impl Known {
    fn of(hit: &Hit, is_here: bool) -> Self {
        let tag = hit.tag();
        let (details, language, name) = (tag.details(), tag.language(), tag.name_text());
        let (kind, line) = (details.kind_in(language), details.address_text());
        let (before, after) =
            whole_words(&line, &name).next().map_or(("", ""), |at| (&line[..at], &line[at + name.len()..]));
        let typeref = details.field("typeref");
        let written =
            typeref.as_deref().and_then(|it| Some(it.split_once(':')?.1)).or_else(|| match language.style.types {
                Types::Before if language.family != "php" || kind != Kind::Function => {
                    type_ending(before.trim_end_matches('$'))
                }
                _ => result_after(after, kind),
            });
        let value = written
            .and_then(|it| if THIS.contains(&it.trim()) { Some(Type::named(it.trim())) } else { Type::parse(it) });
        let inherits = details.field("inherits");
        let bases = inherits.as_deref().unwrap_or_else(|| after.split('{').next().unwrap_or_default());
        let owner = details.owner();
        Self {
            kind,
            is_local: owner.as_ref().is_some_and(|(key, _)| is_function_key(key)),
            owner: owner.filter(|(key, _)| !is_namespace_key(key)).map(|(_, owner)| last_part(&owner).to_owned()),
            is_here,
            bases: if kind == Kind::Type {
                base_names(bases).chain(value.iter().map(|it| it.name.clone())).collect()
            } else {
                Vec::new()
            },
            value: value.filter(|_| kind != Kind::Type),
        }
    }
}

/// From the rest of a definition's line: `(a) -> Cart`, `(a): Cart`, `: Cart`, or `= Cart(…)`.
fn result_after(after: &str, kind: Kind) -> Option<&str> {
    let rest = if kind == Kind::Function { after.rsplit_once(')')?.1 } else { after }.trim_start();
    let value =
        || rest.strip_prefix("= ").filter(|_| kind == Kind::Variable).and_then(|value| Some(value.split_once('(')?.0));
    let written =
        rest.strip_prefix("->").or_else(|| rest.strip_prefix(':')).and_then(|it| it.split(['=', '{', ';']).next());
    written.or_else(|| {
        value()
            .map(|called| called.trim_start_matches("new "))
            .filter(|called| last_word(called).starts_with(char::is_uppercase))
    })
}

/// Those outside any type arguments.
fn base_names(text: &str) -> impl Iterator<Item = String> + use<> {
    let mut depth = 0;
    let outer = text.trim_start().strip_prefix("< ").unwrap_or(text).chars().filter(|c| {
        depth += i32::from(matches!(c, '<' | '['));
        let is_outside = depth == 0;
        depth -= i32::from(matches!(c, '>' | ']'));
        is_outside
    });
    let outer: String = outer.collect();
    plain_names(&outer).map(str::to_owned).collect::<Vec<_>>().into_iter()
}

/// Whether an owner field's key says that the tag is local to a function.
pub fn is_function_key(key: &str) -> bool {
    matches!(key, "function" | "func" | "method" | "member")
}

/// Whether it says that the tag is a member of no type.
pub fn is_namespace_key(key: &str) -> bool {
    matches!(key, "namespace" | "package")
}
