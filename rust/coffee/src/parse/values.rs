//! Expressions, read forwards from their start or backwards from their end.

use ferrite_lexer::Kind;

use super::Text;
use crate::outline::{Head, Step, Value};

/// Deeper brackets, and longer chains, have no type. This keeps the cost linear, and the stack small.
const MOST_DEPTH: usize = 16;
const MOST_STEPS: usize = 64;

/// These may follow a value, so they do not start its argument.
const INFIX_WORDS: [&str; 20] = [
    "if",
    "unless",
    "for",
    "while",
    "until",
    "then",
    "else",
    "when",
    "by",
    "and",
    "or",
    "is",
    "isnt",
    "in",
    "of",
    "instanceof",
    "extends",
    "not",
    "catch",
    "from",
];

fn typed(name: &str) -> Value {
    Head::Typed(name.into()).into()
}

impl Text<'_> {
    /// The arrow of the function that starts at a token.
    pub(super) fn arrow_of(&self, start: usize) -> Option<usize> {
        let arrow = if self.tokens[start].text == "(" { self.tokens.partner(start)? + 1 } else { start };
        matches!(self.tokens[arrow].text, "->" | "=>").then_some(arrow)
    }

    pub(super) fn starts_object(&self, start: usize) -> bool {
        let is_key = matches!(self.tokens[start].kind, Kind::Name | Kind::Text) && self.tokens[start + 1].text == ":";
        is_key || self.tokens[start].text == "{"
    }

    /// What follows a `=` or a `:`, on its line or indented on the next.
    pub(super) fn value_after(&self, sign: usize) -> Value {
        let is_there = !self.tokens[sign + 1].starts_line || self.indent(sign + 1) > self.indent(sign);
        if is_there { self.value(sign + 1, 0) } else { Value::default() }
    }

    pub(super) fn value(&self, start: usize, depth: usize) -> Value {
        if self.starts_object(start) {
            return Head::Class(self.offset(start)).into();
        }
        let (value, end) = self.chain(start, usize::MAX, depth);
        match Some(self.tokens[end]).filter(|next| !next.starts_line && depth < MOST_DEPTH).map(|next| next.text) {
            Some("=" | "?=" | "||=") => self.value(end + 1, depth + 1),
            Some("==" | "!=" | "<" | ">" | "<=" | ">=" | "is" | "isnt" | "in" | "of" | "instanceof") => {
                typed("Boolean")
            }
            Some("?") if !self.is_attached(end) => value,
            Some("?") => typed("Boolean"),
            Some("-" | "*" | "/" | "%") => typed("Number"),
            Some("+") if self.tokens[end + 1].kind == Kind::Text => typed("String"),
            _ => value,
        }
    }

    /// Whose member follows a `.`, a `::` or an `@`.
    pub fn receiver(&self, sign: usize) -> Value {
        match self.tokens[sign].text {
            "@" => Head::This(self.offset(sign)).into(),
            "::" | "?::" => self.value_before(sign).then(Step::Instance),
            _ => self.value_before(sign),
        }
    }

    fn value_before(&self, end: usize) -> Value {
        let start = self.chain_start(end);
        // In `new A.B.`, what is made has not been named yet.
        let is_made = self.tokens.before(start, 1).text == "new" && (start..end).any(|at| self.tokens[at].text == "(");
        let (value, reached) = self.chain(start - usize::from(is_made), end, 0);
        if reached == end { value } else { Value::default() }
    }

    /// The first token of the members, calls and indexes that end just before a token.
    pub fn chain_start(&self, end: usize) -> usize {
        let mut start = end;
        for _ in 0..MOST_STEPS {
            let Some(last) = start.checked_sub(1) else { break };
            let token = self.tokens[last];
            start = self.tokens.partner(last).filter(|_| token.closes()).unwrap_or(last);
            let is_piece =
                |at: usize| matches!(self.tokens[at].kind, Kind::Text | Kind::Regex) || self.tokens[at].text == "#{";
            let before = self.tokens.before(start, 1);
            if matches!(before.text, "." | "?." | "::" | "?::") && token.name().is_some() && !token.starts_line {
                start -= 1;
            } else if !self.is_attached(start) {
                break;
            } else if is_piece(start) {
                let continues = is_piece(start - 1) || self.tokens.partner(start - 1).is_some_and(is_piece);
                if !continues {
                    break;
                }
            } else if !(before.text == "@"
                || (token.closes() && (before.name().is_some() || before.closes()))
                || matches!(token.text, "::" | "?::"))
            {
                break;
            }
        }
        start
    }

    /// A head with its members and calls, and the token after them.
    fn chain(&self, start: usize, limit: usize, depth: usize) -> (Value, usize) {
        let mut is_new = self.tokens[start].text == "new";
        let (value, mut at) = self.head(start + usize::from(is_new), depth);
        let (mut head, mut steps) = (value.head, value.steps.into_vec());
        while at < limit && steps.len() < MOST_STEPS {
            let (token, next) = (self.tokens[at], self.tokens[at + 1]);
            let member = next.name().filter(|_| !next.starts_line && at + 1 < limit);
            let closer = self.tokens.partner(at).filter(|_| self.is_attached(at));
            match (token.text, member, closer) {
                ("." | "?.", Some(name), _) => {
                    steps.push(Step::Member(name.into()));
                    at += 2;
                }
                ("::" | "?::", ..) => {
                    steps.push(Step::Instance);
                    at += 1;
                }
                ("(", _, Some(closer)) => {
                    steps.push(if std::mem::take(&mut is_new) { Step::Instance } else { Step::Call });
                    at = closer + 1;
                }
                ("[", _, Some(closer)) => (head, steps, at) = (Head::Unknown, Vec::new(), closer + 1),
                (name, ..) if token.kind == Kind::Name && self.is_attached(at) => {
                    steps.push(Step::Member(name.into()));
                    at += 1;
                }
                _ => {
                    if !is_new && matches!(self.tokens.before(at, 1).kind, Kind::Name) && self.starts_argument(at) {
                        steps.push(Step::Call);
                    }
                    break;
                }
            }
        }
        steps.extend(is_new.then_some(Step::Instance));
        (Value { head, steps: steps.into() }, at)
    }

    /// A call needs no brackets.
    fn starts_argument(&self, at: usize) -> bool {
        let token = self.tokens[at];
        match token.kind {
            _ if token.starts_line => false,
            Kind::Name => !INFIX_WORDS.contains(&token.text),
            Kind::Sign => token.opens() || matches!(token.text, "@" | "->" | "=>" | "!"),
            _ => true,
        }
    }

    fn head(&self, at: usize, depth: usize) -> (Value, usize) {
        let (token, offset) = (self.tokens[at], self.offset(at));
        let after = self.tokens.partner(at).map_or(at, |other| other.max(at)) + 1;
        if let Some(arrow) = self.arrow_of(at) {
            return (Head::Function(offset).into(), arrow);
        }
        let head = match (token.kind, token.text) {
            (Kind::Text | Kind::Regex, text) if !text.starts_with('`') => {
                return (typed(if token.kind == Kind::Text { "String" } else { "RegExp" }), self.literal_end(at));
            }
            (Kind::Number, _) => Head::Typed("Number".into()),
            (_, "-") if self.tokens[after].kind == Kind::Number => return (typed("Number"), after + 1),
            (_, "true" | "false" | "yes" | "no" | "on" | "off") => Head::Typed("Boolean".into()),
            (_, "not" | "!") => return (typed("Boolean"), self.places.len()),
            (_, "[") => Head::Typed("Array".into()),
            (_, "{") => Head::Typed("Object".into()),
            (_, "(") if depth < MOST_DEPTH => return (self.value(at + 1, depth + 1), after),
            (_, "@" | "this") => Head::This(offset),
            (_, "super") => Head::Super(offset),
            (_, "class") => return (Head::Class(offset).into(), self.places.len()),
            (_, "require") => {
                let brackets = usize::from(self.tokens[after].text == "(");
                let path = self.tokens[after + brackets].quoted();
                return (
                    path.map(|path| Head::Require(path.into())).unwrap_or_default().into(),
                    after + 1 + 2 * brackets,
                );
            }
            (Kind::Name, name) => Head::Name(name.into(), offset),
            _ => Head::Unknown,
        };
        (head.into(), after)
    }

    /// Past the pieces and interpolations of a string.
    fn literal_end(&self, mut at: usize) -> usize {
        loop {
            at = self.tokens.partner(at).unwrap_or(at) + 1;
            let goes_on =
                self.tokens[at].text == "#{" || (self.tokens[at - 1].text == "}" && self.tokens[at].kind != Kind::Sign);
            if !goes_on || !self.is_attached(at) {
                return at;
            }
        }
    }
}
