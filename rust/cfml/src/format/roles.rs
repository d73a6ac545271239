//! What each token of a script is there for.

use std::borrow::Cow;

use super::gap::Gap;
use crate::syntax::{Kind, Token};

const MOST_NESTING: usize = 10_000;
const WITH_GROUP: [&str; 6] = ["if", "for", "while", "switch", "catch", "elseif"];
const STATEMENTS: [&str; 9] = ["else", "do", "try", "finally", "return", "break", "continue", "case", "default"];
/// No operand ends in one of these.
const OPERATORS: [&str; 24] = [
    "and", "or", "not", "xor", "eqv", "imp", "mod", "eq", "neq", "is", "gt", "lt", "gte", "lte", "ge", "le",
    "contains", "contain", "equal", "than", "to", "in", "new", "var",
];
pub const PARAM_ATTRIBUTES: [&str; 3] = ["name", "type", "default"];
const MODIFIERS: [&str; 8] = ["public", "private", "package", "remote", "static", "final", "abstract", "function"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// With its name in the settings: a keyword, `function` or `anonymous`. A component's body has none.
    Block(&'static str),
    /// After this keyword.
    Condition(&'static str),
    /// With commas, and its name in the settings.
    List(&'static str),
    Parentheses,
    Index,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Open(Group),
    Close(Group),
    Keyword(&'static str),
    Binary,
    /// The first `=` of a statement, or any other.
    Assignment {
        is_first: bool,
    },
    /// After a struct's key or an argument's name.
    Separator,
    Dot,
    Comma,
    Semicolon,
    Operand,
    Comment,
    Other,
}

pub struct Piece<'a> {
    pub token: Token<'a>,
    pub text: Cow<'a, str>,
    /// The blanks before it in the source.
    pub blanks: &'a str,
    pub gap: Gap,
    pub role: Role,
    /// The other bracket of its pair.
    pub partner: usize,
    /// The bracket that it stands in.
    pub parent: Option<usize>,
    /// The last piece before it that is no comment.
    pub previous: Option<usize>,
    /// The first piece of the tag in script, the `import` or the function whose attributes it is among.
    pub head: Option<usize>,
    /// It, and the gap before it, must stay as they are.
    pub is_frozen: bool,
}

#[derive(Default)]
struct Level {
    open: Option<usize>,
    head: Option<usize>,
    questions: usize,
    /// In this statement or item.
    has_separator: bool,
    is_in_hashes: bool,
}

/// An error is an offset, and what is wrong there.
pub fn of<'a>(tokens: &[Token<'a>], source: &'a str) -> Result<Vec<Piece<'a>>, (usize, &'static str)> {
    if let Some(cut) = tokens.iter().find(|it| it.is_cut) {
        return Err((cut.at, "does not parse"));
    }
    let mut reader =
        Reader { tokens, pieces: Vec::with_capacity(tokens.len()), level: Level::default(), outer: Vec::new() };
    let (mut previous, mut end) = (None, tokens.first().map_or(0, |it| it.at));
    for (index, &token) in tokens.iter().enumerate() {
        let (blanks, parent) = (&source[end..token.at], reader.level.open);
        let (text, gap, role) = (token.text.into(), Gap::Kept, Role::Comment);
        reader.pieces.push(Piece {
            token,
            text,
            blanks,
            gap,
            role,
            partner: index,
            parent,
            previous,
            head: None,
            is_frozen: false,
        });
        if token.kind != Kind::Comment {
            reader.read(index).ok_or((token.at, "does not parse"))?;
            previous = Some(index);
        }
        if reader.outer.len() > MOST_NESTING {
            return Err((token.at, "is nested over 10,000 levels deep"));
        }
        end = token.end();
    }
    reader.level.open.map_or(Ok(reader.pieces), |open| Err((tokens[open].at, "does not parse")))
}

struct Reader<'t, 'a> {
    tokens: &'t [Token<'a>],
    pieces: Vec<Piece<'a>>,
    level: Level,
    outer: Vec<Level>,
}

impl<'a> Reader<'_, 'a> {
    fn read(&mut self, index: usize) -> Option<()> {
        let (token, before) = (self.tokens[index], self.before(index).map(|it| it.role));
        self.follow_attributes(index);
        let lacks_operand = matches!(before, Some(Role::Binary | Role::Assignment { .. } | Role::Dot));
        let role = match token.text {
            ")" | "]" | "}" | ";" | "," if lacks_operand => return None,
            "(" | "[" | "{" => Role::Open(self.group(index)),
            ")" | "]" | "}" => return self.close(index),
            ";" => Role::Semicolon,
            "," => Role::Comma,
            _ if self.level.head.is_some() => Role::Other,
            _ if token.is_dot() => Role::Dot,
            _ if token.kind == Kind::Sign => self.sign(index),
            _ if token.is_word() && before != Some(Role::Dot) => self.word(index),
            _ => Role::Operand,
        };
        (self.pieces[index].role, self.pieces[index].head) = (role, self.level.head);
        if matches!(role, Role::Semicolon | Role::Comma | Role::Open(Group::Block(_))) {
            self.level = Level { open: self.level.open, ..Level::default() };
        }
        if let Role::Open(_) = role {
            self.outer.push(std::mem::replace(&mut self.level, Level { open: Some(index), ..Level::default() }));
        }
        Some(())
    }

    fn close(&mut self, index: usize) -> Option<()> {
        let open = self.level.open?;
        let Role::Open(mut group) = self.pieces[open].role else { return None };
        ["()", "[]", "{}"].contains(&&*[self.tokens[open].text, self.tokens[index].text].concat()).then_some(())?;
        if self.next(index, 1).is_some_and(|it| it.is_any(&["=>", "->"])) && group == Group::Parentheses {
            group = Group::List("function_anonymous");
        }
        self.level = self.outer.pop()?;
        (self.pieces[open].role, self.pieces[open].partner) = (Role::Open(group), index);
        let piece = &mut self.pieces[index];
        (piece.role, piece.partner, piece.parent) = (Role::Close(group), open, self.level.open);
        let has_attributes = self.before(open).is_some_and(|it| it.token.is("function"))
            && self.next(index, 1).is_some_and(Token::is_word);
        if group == Group::List("function_declaration") || has_attributes {
            self.level.head = Some(open);
        }
        Some(())
    }

    /// Attributes are not expressions: `type=a-b` has no operator.
    fn follow_attributes(&mut self, index: usize) {
        let (token, starts_line) = (self.tokens[index], self.pieces[index].blanks.contains('\n'));
        let next_is = |count: usize, texts: &[&str]| self.next(index, count).is_some_and(|it| it.is_any(texts));
        let is_value = self.before(index).is_some_and(|it| it.token.is("="));
        let is_over = starts_line && token.is_word() && !is_value && !next_is(1, &["=", ";", "{", ":"]);
        let starts = matches!(self.around(), None | Some(Group::Block(_)))
            && self.before(index).is_none_or(|it| {
                matches!(it.role, Role::Semicolon | Role::Open(_) | Role::Close(Group::Block(_) | Group::Condition(_)))
                    || it.token.is_any(&["else", "abstract", "final", ":"])
                    || (starts_line && it.role != Role::Dot)
            });
        let next = self.next(index, 1).filter(|it| it.is_word());
        let is_special = token.is_any(&MODIFIERS) || token.is_any(&STATEMENTS) || token.is_any(&OPERATORS);
        let is_tag = (token.is_any(&["component", "interface", "property", "import"])
            && (next.is_some() || next_is(1, &["{"])))
            || (token.is_word() && !is_special && next.is_some_and(|it| !it.is_any(&OPERATORS)) && next_is(2, &["="]));
        // `param count = 1` has an expression, and `param name="count"` has attributes.
        let is_tag = is_tag && (!token.is("param") || next_is(1, &PARAM_ATTRIBUTES));
        let head = if is_over || token.is("}") { None } else { self.level.head };
        self.level.head = head.or((starts && is_tag).then_some(index));
    }

    fn group(&self, index: usize) -> Group {
        let (before, after_operand) = (self.before(index), self.follows_operand(index));
        let two_before = self.pieces[index].previous.and_then(|it| self.before(it));
        let head = self.level.head.map(|head| &self.tokens[head]);
        match (self.tokens[index].text, before.map(|it| it.role)) {
            ("(", Some(Role::Keyword(word))) if WITH_GROUP.contains(&word) => Group::Condition(word),
            ("(", _) if before.is_some_and(|it| it.token.is("function")) => Group::List("function_anonymous"),
            ("(", Some(Role::Operand)) if two_before.is_some_and(|it| it.token.is("function")) => {
                Group::List("function_declaration")
            }
            ("(", _) if after_operand => Group::List("function_call"),
            ("(", _) => Group::Parentheses,
            ("[", _) if after_operand || head.is_some_and(|_| before.is_some_and(|it| it.token.is_word())) => {
                Group::Index
            }
            ("[", _) => Group::List("array"),
            _ if before.is_some_and(|it| it.token.is_any(&["=>", "->"])) => Group::Block("function"),
            _ if before.is_some_and(|it| it.token.is_any(&["=", "return", "in", "#"])) => Group::List("struct"),
            _ if head.is_some_and(|it| it.is_any(&["component", "interface"])) => Group::Block(""),
            _ if head.is_some_and(|it| it.is("(")) => Group::Block("function"),
            (_, Some(Role::Close(Group::List("function_anonymous")))) => Group::Block("function"),
            (_, Some(Role::Keyword(word) | Role::Close(Group::Condition(word)))) => Group::Block(word),
            (_, Some(Role::Open(Group::Block(_)))) => Group::Block("anonymous"),
            (_, Some(Role::Binary | Role::Assignment { .. } | Role::Separator | Role::Comma | Role::Open(_))) => {
                Group::List("struct")
            }
            _ => Group::Block("anonymous"),
        }
    }

    fn sign(&mut self, index: usize) -> Role {
        let (text, after_operand, around) = (self.tokens[index].text, self.follows_operand(index), self.around());
        let is_keyed = matches!(around, Some(Group::List("struct" | "array")));
        let is_name =
            self.pieces[index].previous.and_then(|it| self.before(it)).is_some_and(|it| it.token.is_any(&["(", ","]));
        let is_in_tag_call = self.level.open.and_then(|it| self.before(it)).is_some_and(|it| is_tag_call(&it.token));
        match text {
            "++" | "--" if after_operand && !self.pieces[index].blanks.contains('\n') => Role::Operand,
            "#" => {
                self.level.is_in_hashes ^= true;
                if self.level.is_in_hashes { Role::Other } else { Role::Operand }
            }
            "=" if is_in_tag_call => Role::Other,
            ":" if self.level.questions > 0 => {
                self.level.questions -= 1;
                Role::Binary
            }
            _ if !after_operand => Role::Other,
            "?" => {
                self.level.questions += 1;
                Role::Binary
            }
            ":" | "=" => match (text, !std::mem::replace(&mut self.level.has_separator, true)) {
                (_, true) if is_keyed => Role::Separator,
                (":", _) if is_name && around == Some(Group::List("function_call")) => Role::Separator,
                (":", _) => Role::Other,
                (_, is_first) => {
                    Role::Assignment { is_first: is_first && matches!(around, None | Some(Group::Block(_))) }
                }
            },
            "+=" | "-=" | "*=" | "/=" | "%=" | "&=" => Role::Assignment { is_first: false },
            "!" | "@" | "..." | "++" | "--" | "`" | "~" => Role::Other,
            _ => Role::Binary,
        }
    }

    fn word(&self, index: usize) -> Role {
        let (token, next) = (self.tokens[index], self.next(index, 1));
        let is_key = next.is_some_and(|it| it.is_dot() || it.is("=") || (it.is(":") && !token.is("default")));
        let is_name = self.before(index).is_some_and(|it| it.token.is("function"));
        let is_statement = matches!(self.around(), None | Some(Group::Block(_))) && !is_key && !is_name;
        match WITH_GROUP.iter().chain(&STATEMENTS).find(|it| token.is(it)).filter(|_| is_statement) {
            Some(&"if") if self.before(index).is_some_and(|it| it.token.is("else")) => Role::Keyword("elseif"),
            Some(word) => Role::Keyword(word),
            None if is_key || is_name || !token.is_any(&OPERATORS) => Role::Operand,
            // `contains(a)` is a call, and `to` may be a variable.
            None if self.follows_operand(index) || token.is_any(&["not", "new", "var", "than"]) => Role::Other,
            None => Role::Operand,
        }
    }

    fn follows_operand(&self, index: usize) -> bool {
        let role = self.before(index).map(|it| it.role);
        matches!(role, Some(Role::Operand | Role::Close(Group::List(_) | Group::Parentheses | Group::Index)))
    }

    fn around(&self) -> Option<Group> {
        self.level.open.and_then(|open| self.pieces[open].group())
    }

    fn before(&self, index: usize) -> Option<&Piece<'a>> {
        self.pieces[index].previous.map(|it| &self.pieces[it])
    }

    fn next(&self, index: usize, count: usize) -> Option<&Token<'a>> {
        self.tokens[index + 1..].iter().filter(|it| it.kind != Kind::Comment).nth(count - 1)
    }
}

impl Piece<'_> {
    pub fn group(&self) -> Option<Group> {
        if let Role::Open(group) | Role::Close(group) = self.role { Some(group) } else { None }
    }
}

/// As in `cfhttp(url="…")`.
pub fn is_tag_call(name: &Token) -> bool {
    name.is_word() && name.text.len() > 2 && name.text.starts_with("cf") && name.text.as_bytes()[2].is_ascii_lowercase()
}
