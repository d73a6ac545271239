//! What can stand at the caret.

use crate::calls::is_constructed;
use crate::php::{Class, ClassKind, Document, Kind, Tokens, header_start, is_word};

/// After these, the user makes up a name.
const BEFORE_NEW_NAMES: [&str; 8] = ["class", "interface", "trait", "enum", "const", "namespace", "as", "goto"];

pub struct Caret<'d> {
    pub slot: Slot,
    pub offset: usize,
    /// The token before what is being typed.
    pub previous: usize,
    /// Of a name, its namespace with the last backslash. Of a string, all before the last word.
    pub head: &'d str,
    /// The word that the editor will replace.
    pub prefix: &'d str,
    /// The rest of the line after that word.
    pub rest: &'d str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Expression,
    /// After `->` or `::`.
    Member,
    /// It is the token after `previous`.
    String,
    /// The name of a new function.
    Function,
    /// The name of a new method.
    Method,
    /// The start of a new member.
    ClassBody,
    Import,
    Class(Wanted),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Any,
    Type,
    Constructed,
    Parent,
    Interface,
    Trait,
}

impl Wanted {
    pub fn takes(self, class: &Class) -> bool {
        match (self, class.kind) {
            (_, ClassKind::Anonymous) => false,
            (Self::Any, _) => true,
            (Self::Type, kind) => kind != ClassKind::Trait,
            (Self::Constructed, kind) => kind == ClassKind::Concrete,
            (Self::Parent, kind) => matches!(kind, ClassKind::Concrete | ClassKind::Abstract),
            (Self::Interface, kind) => kind == ClassKind::Interface,
            (Self::Trait, kind) => kind == ClassKind::Trait,
        }
    }
}

impl<'d> Caret<'d> {
    /// `None` where Ferrite has nothing to offer.
    pub fn at(document: &'d Document, offset: usize) -> Option<Self> {
        let tokens = &document.tokens;
        let last = tokens.before(offset);
        let (kind, bytes) = (tokens.kind(last), tokens.bytes(last));
        let is_unclosed = tokens.quoted(last).is_some_and(|inside| inside.len() + 1 == bytes.len());
        let is_inside = match kind {
            Kind::Name | Kind::Variable | Kind::Number => offset <= bytes.end,
            _ => offset < bytes.end || is_unclosed,
        };
        let previous = if is_inside { last - 1 } else { last };
        let typed = if is_inside { &tokens.source[bytes.start..offset] } else { "" };
        let slot = match kind {
            _ if !tokens.is_code(offset) => return None,
            Kind::Text if is_inside => tokens.quoted(last).map(|_| Slot::String)?,
            Kind::Text if offset == bytes.end => return None,
            Kind::Variable if is_inside => (tokens.text(previous) == "::").then_some(Slot::Member)?,
            Kind::Number | Kind::Sign if is_inside => return None,
            // The editor asks after any `>` and `:`.
            Kind::Sign if offset == bytes.end && matches!(tokens.text(last), "=>" | ">" | ":") => return None,
            _ => slot_after(document, previous)?,
        };
        let is_in_word = |c: char| !c.is_ascii() || is_word(c as u8);
        let head = typed.trim_end_matches(is_in_word);
        let rest = tokens.source[offset..].split('\n').next()?.trim_start_matches(is_in_word).trim();
        let prefix = &typed[head.len()..];
        let head = if slot == Slot::String { &head[1..] } else { head };
        Some(Self { slot, offset, previous, head, prefix, rest })
    }

    pub fn has_bracket(&self) -> bool {
        self.rest.starts_with('(')
    }

    /// Whether a name begins with the prefix, in any letter case.
    pub fn fits(&self, name: &str) -> bool {
        name.get(..self.prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(self.prefix))
    }
}

fn slot_after(document: &Document, previous: usize) -> Option<Slot> {
    let tokens = &document.tokens;
    let bracket = tokens.open_after(previous);
    let is_in_class = document.class_of_body(bracket).is_some();
    let keyword = if tokens.text(previous) == "&" { previous - 1 } else { previous };
    if tokens.is_accessor(previous) {
        return Some(Slot::Member);
    }
    if tokens.is(keyword, "function") {
        let starts_statement = matches!(tokens.behind(header_start(tokens, keyword), 1), "" | ";" | "{" | "}" | "?>");
        // Only a method has a modifier, whatever the braces around it say.
        let is_method = is_in_class || tokens.is_any(keyword - 1, &["public", "protected", "private"]);
        return if is_method { Some(Slot::Method) } else { starts_statement.then_some(Slot::Function) };
    }
    if tokens.is_any(previous, &BEFORE_NEW_NAMES) || (is_in_class && tokens.is(previous, "case")) {
        return None;
    }
    if tokens.is(previous, "new") || (tokens.text(bracket) == "#[" && is_constructed(tokens, previous + 1)) {
        return Some(Slot::Class(Wanted::Constructed));
    }
    if let Some(slot) = in_list(tokens, previous, is_in_class) {
        return Some(slot);
    }
    let is_in_parameters = document.routine_of(bracket).is_some_and(|routine| routine.parameters == bracket)
        || tokens.is_any(bracket.saturating_sub(1), &["fn", "catch"]);
    let starts_type = matches!(tokens.text(previous), "(" | "," | "?" | "|" | "]") || tokens.is_modifier(previous);
    if tokens.is(previous, "instanceof")
        || ((is_in_parameters || is_in_class) && starts_type && !(is_in_class && tokens.text(previous) == "]"))
        || is_in_return_type(document, previous)
    {
        return Some(Slot::Class(Wanted::Type));
    }
    let starts_member = is_in_class && matches!(tokens.text(previous), "{" | "}" | ";" | "]");
    Some(if starts_member { Slot::ClassBody } else { Slot::Expression })
}

/// After `use`, `extends` or `implements`, or later in their lists.
fn in_list(tokens: &Tokens, previous: usize, is_in_class: bool) -> Option<Slot> {
    let mut keyword = previous;
    while tokens.text(keyword) == "," && tokens.kind(keyword - 1) == Kind::Name {
        keyword -= 2;
    }
    Some(match keyword {
        _ if tokens.is(keyword, "use") && is_in_class => Slot::Class(Wanted::Trait),
        _ if tokens.is(keyword, "use") && tokens.behind(keyword, 1) != ")" => Slot::Import,
        _ if tokens.is(keyword, "implements") => Slot::Class(Wanted::Interface),
        _ if !tokens.is(keyword, "extends") => return None,
        _ if tokens.is(keyword.saturating_sub(2), "interface") => Slot::Class(Wanted::Interface),
        _ => Slot::Class(Wanted::Parent),
    })
}

fn is_in_return_type(document: &Document, previous: usize) -> bool {
    let tokens = &document.tokens;
    let mut colon = previous;
    while colon > 2 && matches!(tokens.text(colon), "?" | "|") {
        colon -= if tokens.text(colon) == "?" { 1 } else { 2 };
    }
    tokens.text(colon) == ":" && tokens.opener(colon - 1).is_some_and(|it| document.routine_of(it).is_some())
}
