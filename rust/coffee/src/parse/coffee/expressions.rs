//! Operators, assignments and literals.

use ferrite_lexer::Kind;

use super::Parser;
use crate::outline::{BindingKind, Gap, Node, NodeId, Primitive, Span};
use crate::parse::MOST_DEPTH;

/// The loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Operator {
    Or,
    And,
    Comparison,
    Sum,
    Arithmetic,
}

/// They follow a value, and never start one.
pub fn is_infix_word(word: &str) -> bool {
    matches!(
        word,
        "and"
            | "by"
            | "catch"
            | "else"
            | "extends"
            | "finally"
            | "in"
            | "instanceof"
            | "is"
            | "isnt"
            | "of"
            | "or"
            | "then"
            | "when"
    )
}

impl Parser<'_, '_> {
    pub fn expression(&mut self) -> NodeId {
        self.deeper(|parser| if parser.is_key(parser.next) { parser.bare_object() } else { parser.operation(None) })
    }

    pub fn deeper(&mut self, read: impl FnOnce(&mut Self) -> NodeId) -> NodeId {
        if self.depth >= MOST_DEPTH || self.is_done() {
            return NodeId::UNKNOWN;
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    /// The next operator, and how many tokens it has.
    fn operator(&self) -> Option<(Operator, usize)> {
        let (token, after) = (self.peek(), &self.tokens[self.next + 1]);
        if token.starts_line || token.kind == Kind::Text || self.is_key(self.next) {
            return None;
        }
        let is_doubled = after.text == token.text && self.is_attached(self.next + 1);
        let operator = match token.text {
            "or" | "?" => Operator::Or,
            "|" if is_doubled => Operator::Or,
            "and" => Operator::And,
            "&" if is_doubled => Operator::And,
            "not" if matches!(after.text, "in" | "of" | "instanceof") => return Some((Operator::Comparison, 2)),
            "<" | ">" if is_doubled => Operator::Arithmetic,
            "==" | "!=" | "<" | ">" | "<=" | ">=" | "is" | "isnt" | "in" | "of" | "instanceof" => Operator::Comparison,
            "+" => Operator::Sum,
            "-" | "*" | "/" | "%" | "|" | "&" | "^" => Operator::Arithmetic,
            _ => return None,
        };
        Some((operator, 1 + usize::from(is_doubled)))
    }

    /// With the operators that bind tighter than `outer`.
    fn operation(&mut self, outer: Option<Operator>) -> NodeId {
        let start = self.next;
        let mut left = self.operand();
        while self.next > start
            && let Some((operator, length)) = self.operator().filter(|(operator, _)| Some(*operator) > outer)
        {
            let is_type_test = self.tokens[self.next + length - 1].text == "instanceof";
            self.next += length;
            let is_level_key = self.indent(self.next) == self.indent(start) && self.is_key(self.next);
            let is_missing = self.peek().starts_line && (self.indent(self.next) < self.indent(start) || is_level_key);
            let right = if is_missing {
                NodeId::UNKNOWN
            } else if self.is_key(self.next) && !self.peek().starts_line {
                self.expression()
            } else {
                self.deeper(|parser| parser.operation(Some(operator)))
            };
            if is_type_test && let Node::Name { name, .. } = self.out.outline.node(left) {
                let instance = self.out.add(Node::Prototype(right));
                self.out.bind(name, instance, BindingKind::Tested, self.end());
            }
            left = match operator {
                Operator::Or => self.out.any(&[left, right]),
                Operator::And => right,
                Operator::Comparison => self.literal(Primitive::Boolean),
                Operator::Sum => self.out.add(Node::Sum(left, right)),
                Operator::Arithmetic => self.literal(Primitive::Number),
            };
        }
        left
    }

    pub fn literal(&mut self, kind: Primitive) -> NodeId {
        self.out.add(Node::Literal(kind))
    }

    fn operand(&mut self) -> NodeId {
        let prefix = self.peek().text;
        let kind = match prefix {
            "not" | "!" | "delete" => Some(Primitive::Boolean),
            "-" | "+" | "~" | "++" | "--" => Some(Primitive::Number),
            "typeof" => Some(Primitive::String),
            "await" | "do" | "..." | "\\" => None,
            _ => return self.assignment(),
        };
        self.next += 1;
        let is_missing = self.peek().starts_line && prefix != "\\";
        let inner = if is_missing { NodeId::UNKNOWN } else { self.deeper(Self::operand) };
        match (kind, prefix) {
            (Some(kind), _) => self.literal(kind),
            (_, "await") => {
                self.out.scope_mut(self.out.scope).is_async = true;
                self.out.add(Node::Await(inner))
            }
            (_, "do") => self.run_at_once(inner),
            (_, "...") => self.out.add(Node::Item(inner)),
            _ => inner,
        }
    }

    /// A chain, and what is assigned to it, if anything is.
    fn assignment(&mut self) -> NodeId {
        let start = self.next;
        if matches!(self.peek().text, "{" | "[") && self.after_brackets(start).is_some_and(|after| after.text == "=") {
            return self.destructuring();
        }
        let target = self.chain();
        let is_worded = (self.sees("or") || self.sees("and")) && self.tokens[self.next + 1].text == "=";
        let kind = match self.peek().text {
            _ if self.next == start || self.peek().starts_line => return target,
            "=" => Some(BindingKind::Assigned),
            "?=" | "||=" | "&&=" => Some(BindingKind::Defaulted),
            _ if is_worded => Some(BindingKind::Defaulted),
            "+=" | "-=" | "*=" | "/=" | "%=" | "|=" | "&=" | "^=" | "**=" => None,
            _ => return target,
        };
        self.next += 1 + usize::from(is_worded);
        if let (Node::Name { name, .. }, Some(BindingKind::Assigned)) = (self.out.outline.node(target), kind) {
            self.out.declare_unless_seen(name);
        }
        let value = self.assigned_value(start);
        let Some(kind) = kind else { return target };
        self.out.assign(target, value, kind, self.end());
        if kind == BindingKind::Defaulted { self.out.any(&[target, value]) } else { value }
    }

    /// It may stand on the next line, even at the same margin, as a class does after `module.exports =`.
    pub fn assigned_value(&mut self, target: usize) -> NodeId {
        if !self.peek().starts_line {
            return self.expression();
        }
        if self.is_indented_under(target) {
            let place = super::Place { is_in_bare_call: false, is_in_header: false, ..self.place };
            return self.within(place, Self::expression);
        }
        let is_level = self.indent(self.next) == self.indent(target);
        // Anything else there is more likely the next statement, under a half-typed line.
        let is_value =
            matches!(self.peek().text, "class" | "{" | "[" | "(" | "->" | "=>") || self.peek().kind == Kind::Text;
        let is_export = self.tokens.before(self.next, 2).text == "exports";
        if is_level && (is_value || is_export) { self.expression() } else { NodeId::UNKNOWN }
    }

    fn destructuring(&mut self) -> NodeId {
        let start = self.next;
        // The pattern takes its parts from the value, so that is read first.
        self.next = self.tokens.partner(start).unwrap_or(start) + 2;
        let value = self.assigned_value(start);
        let (from, after) = (self.end(), self.next);
        self.next = start;
        self.target(value, from, false);
        self.next = after;
        value
    }

    /// What a chain starts with. It takes no token if none fits.
    pub fn primary(&mut self) -> NodeId {
        let token = self.peek();
        match (token.kind, token.text) {
            (Kind::Text | Kind::Regex, _) => self.quoted(),
            (Kind::Number, _) => {
                self.next += 1;
                self.literal(Primitive::Number)
            }
            (Kind::Name, _) => self.word(),
            (_, "->" | "=>") => self.function(),
            (_, "(")
                if self
                    .after_brackets(self.next)
                    .is_some_and(|after| matches!(after.text, "->" | "=>") && !after.starts_line) =>
            {
                self.function()
            }
            (_, "(") => {
                let mut value = NodeId::UNKNOWN;
                self.bracketed(|parser| value = parser.statement());
                value
            }
            (_, "[") => {
                let items = self.items();
                self.out.array(&items.values)
            }
            (_, "{") => self.braced_object(),
            (_, "@") => {
                let this = self.out.this();
                self.next += 1;
                self.member_of(this)
            }
            _ => NodeId::UNKNOWN,
        }
    }

    fn word(&mut self) -> NodeId {
        let word = self.peek().text;
        if is_infix_word(word) {
            return NodeId::UNKNOWN;
        }
        let name = self.take();
        match word {
            "true" | "false" | "yes" | "no" | "on" | "off" => self.literal(Primitive::Boolean),
            "null" | "undefined" | "break" | "continue" | "debugger" => NodeId::UNKNOWN,
            "this" => self.out.this(),
            "super" => self.out.add(Node::Super(self.out.scope)),
            _ => self.out.name(name),
        }
    }

    /// After a `.`, a `::` or an `@`. With no name there, the result is the receiver.
    pub fn member_of(&mut self, of: NodeId) -> NodeId {
        if self.peek().kind == Kind::Name && self.is_attached(self.next) {
            let name = self.take();
            return self.out.member(of, name);
        }
        self.out.outline.gaps.push(Gap { at: Span { start: self.end(), end: self.end() }, receiver: of });
        of
    }

    /// A string or a regular expression, with all its pieces and interpolations.
    fn quoted(&mut self) -> NodeId {
        let first = self.peek();
        let whole = self.take();
        let mut is_plain = first.quoted().is_some();
        while self.peek().text == "#{" && self.is_attached(self.next) {
            is_plain = false;
            self.bracketed(|parser| {
                parser.statement();
            });
            self.next += usize::from(self.peek().kind == first.kind && self.is_attached(self.next));
        }
        match first.kind {
            Kind::Regex => self.literal(Primitive::RegExp),
            _ if first.text.starts_with('`') => NodeId::UNKNOWN,
            _ if is_plain => self.out.add(Node::Text(Span { start: whole.start + 1, end: whole.end - 1 })),
            _ => self.literal(Primitive::String),
        }
    }

    /// What stands between square brackets.
    pub fn items(&mut self) -> Items {
        let mut items = Items::default();
        self.bracketed(|parser| {
            if matches!(parser.peek().text, ".." | "...") && !parser.tokens[parser.next - 1].text.ends_with(',') {
                items.is_range = true;
                parser.next += 1;
                return;
            }
            let value = parser.statement();
            let is_splat = parser.sees("...")
                && (matches!(parser.tokens[parser.next + 1].text, "," | "]")
                    || parser.tokens[parser.next + 1].starts_line);
            items.is_range |= parser.sees("...") && parser.tokens[parser.next + 1].text == "]";
            parser.next += usize::from(is_splat);
            items.values.push(if is_splat { parser.out.add(Node::Item(value)) } else { value });
        });
        items
    }
}

#[derive(Default)]
pub struct Items {
    pub values: Vec<NodeId>,
    /// As an index, it takes a slice.
    pub is_range: bool,
}
