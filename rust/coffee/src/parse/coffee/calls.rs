//! Chains of members, indexes and calls. A call needs no brackets, so it is told by what stands side by side.

use ferrite_lexer::Kind;

use super::expressions::is_infix_word;
use super::{Parser, Place};
use crate::outline::{Argument, Node, NodeId, Primitive, Span};

impl Parser<'_, '_> {
    pub fn chain(&mut self) -> NodeId {
        if self.peek().kind == Kind::Name
            && let Some(value) = self.keyword_expression()
        {
            return value;
        }
        let start = self.next;
        let mut is_new = self.peek().text == "new";
        self.next += usize::from(is_new);
        if is_new && self.peek().starts_line {
            return NodeId::UNKNOWN;
        }
        let head = self.next;
        let mut value = if is_new && self.peek().text == "class" { self.deeper(Self::class) } else { self.primary() };
        let is_function = self.tokens[head].text != "(" || self.tokens.partner(head) != Some(self.next - 1);
        if self.next == head || (is_function && self.out.outline.function(value).is_some()) {
            return value;
        }
        loop {
            let token = self.peek();
            let is_attached = self.is_attached(self.next);
            if token.starts_line && matches!(token.text, "." | "?.") {
                if !self.continues_chain(start) {
                    break;
                }
                if std::mem::take(&mut is_new) {
                    value = self.out.call(value, Vec::new(), true, Span::default());
                }
            }
            value = match token.text {
                "." | "?." => {
                    self.next += 1;
                    let member = self.member_of(value);
                    // Some end a line with the dot, and name the member on the next.
                    let is_below = self.is_indented_under(start) && self.peek().kind == Kind::Name;
                    if member != value {
                        member
                    } else if is_below && !self.place.is_in_header && !self.is_key(self.next) {
                        let name = self.take();
                        self.out.member(value, name)
                    } else {
                        NodeId::UNKNOWN
                    }
                }
                "::" | "?::" if !token.starts_line => {
                    self.next += 1;
                    let instance = self.out.add(Node::Prototype(value));
                    self.member_of(instance)
                }
                "(" if is_attached => self.bracketed_call(value, std::mem::take(&mut is_new)),
                "[" if is_attached => self.index(value),
                "?" if is_attached => {
                    self.next += 1;
                    let is_soak = self.is_attached(self.next) && matches!(self.peek().text, "(" | "[");
                    if is_soak || self.starts_argument() { value } else { self.literal(Primitive::Boolean) }
                }
                "++" | "--" if is_attached => {
                    self.next += 1;
                    self.literal(Primitive::Number)
                }
                "\\" if self.tokens[self.next + 1].text == "." => {
                    self.next += 1;
                    value
                }
                _ if self.is_callable(value) && (self.starts_argument() || self.starts_object_argument(start)) => {
                    let first = self.next;
                    let call = self.bare_call(value, std::mem::take(&mut is_new));
                    if self.next == first {
                        return call;
                    }
                    call
                }
                _ => break,
            };
        }
        if is_new { self.out.call(value, Vec::new(), true, Span::default()) } else { value }
    }

    /// Whether a line that starts with a dot belongs to the chain that starts at a token.
    fn continues_chain(&self, start: usize) -> bool {
        if self.place.is_in_bare_call {
            return self.tokens[start].starts_line && self.is_indented_under(start);
        }
        self.indent(self.next) >= self.indent(start)
    }

    fn is_callable(&self, value: NodeId) -> bool {
        let last = &self.tokens[self.next - 1];
        match self.out.outline.node(value) {
            Node::Literal(_) | Node::Text(_) | Node::Array(_) | Node::Object { .. } => false,
            Node::Unknown => matches!(last.text, "." | "?." | ")"),
            _ => last.kind == Kind::Name || matches!(last.text, ")" | "]" | "?" | "@"),
        }
    }

    fn starts_argument(&self) -> bool {
        let token = self.peek();
        if token.starts_line || self.is_attached(self.next) {
            return false;
        }
        let after = &self.tokens[self.next + 1];
        match (token.kind, token.text) {
            _ if self.is_key(self.next) => true,
            (Kind::Name, "if" | "unless") => !self.place.is_in_header && self.has_own_body(self.next),
            (Kind::Name, "for" | "while" | "until") => false,
            (Kind::Name, "not") => !matches!(after.text, "in" | "of" | "instanceof"),
            (Kind::Name, word) => !is_infix_word(word),
            (Kind::Sign, "-" | "+" | "++" | "--" | "...") => self.is_attached(self.next + 1),
            (Kind::Sign, sign) => token.opens() || matches!(sign, "@" | "->" | "=>" | "!" | "~"),
            _ => true,
        }
    }

    fn starts_object_argument(&self, start: usize) -> bool {
        let is_under = self.is_indented_under(start) && self.is_indented_under(self.next - 1);
        is_under && !self.place.is_in_header && self.is_key(self.next)
    }

    fn index(&mut self, of: NodeId) -> NodeId {
        let items = self.items();
        match items.values[..] {
            _ if items.is_range => of,
            [only] if let Node::Text(name) = self.out.outline.node(only) => self.out.member(of, name),
            _ => self.out.add(Node::Item(of)),
        }
    }

    fn argument(&mut self, read: fn(&mut Self) -> NodeId) -> Argument {
        let mut value = read(self);
        if self.eat("...") {
            value = self.out.add(Node::Item(value));
        }
        let until = match self.peek() {
            next if next.text == "," => self.offset(self.next),
            next if next.starts_line => self.end_of_line(),
            _ => u32::MAX,
        };
        Argument { value, until }
    }

    /// Of the last token that was taken.
    fn end_of_line(&self) -> u32 {
        let rest = &self.out.code.as_bytes()[self.end() as usize..];
        self.end() + rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count() as u32
    }

    /// How far a caret may be from the last token of a call that is not closed, and still be in it.
    fn end_of_open_call(&self) -> u32 {
        let awaits_more = matches!(self.tokens[self.next - 1].text, "," | "(");
        if awaits_more && self.peek().starts_line { self.offset(self.next) - 1 } else { self.end_of_line() }
    }

    fn bracketed_call(&mut self, callee: NodeId, is_new: bool) -> NodeId {
        let start = self.offset(self.next) + 1;
        let mut arguments = Vec::new();
        let is_closed = self.bracketed(|parser| arguments.push(parser.argument(Self::statement)));
        let end = if is_closed { self.end() - 1 } else { self.end_of_open_call() };
        self.out.call(callee, arguments, is_new, Span { start, end })
    }

    fn bare_call(&mut self, callee: NodeId, is_new: bool) -> NodeId {
        let (last_of_callee, start) = (self.next - 1, self.end() + 1);
        let mut arguments = Vec::new();
        self.within(Place { is_in_bare_call: true, ..self.place }, |parser| {
            loop {
                let before = parser.next;
                arguments.push(parser.argument(Self::expression));
                if parser.next == before || !parser.goes_on_to_argument(last_of_callee, before) {
                    break;
                }
            }
        });
        self.out.call(callee, arguments, is_new, Span { start, end: self.end_of_open_call() })
    }

    fn goes_on_to_argument(&mut self, callee: usize, previous: usize) -> bool {
        let token = self.peek();
        if token.text != "," {
            // Arguments on lines of their own need no commas.
            let is_level = token.starts_line
                && self.tokens[previous].starts_line
                && self.indent(self.next) == self.indent(previous);
            return is_level && self.is_indented_under(callee) && !token.closes() && !matches!(token.text, "." | "?.");
        }
        if token.starts_line && self.indent(self.next) < self.indent(callee) {
            return false;
        }
        let is_level = self.tokens[self.next + 1].starts_line && self.indent(self.next + 1) <= self.indent(callee);
        // At the end of an entry or an item, the comma is theirs.
        if is_level && (self.place.is_in_brackets || self.is_key(self.next + 1)) {
            return false;
        }
        self.next += 1;
        !is_level
    }

    /// `do (name) ->` passes on the variables that its parameters are named after.
    pub fn run_at_once(&mut self, function: NodeId) -> NodeId {
        let parameters = self.out.outline.function(function).map_or(&[][..], |function| &function.parameters);
        let names: Vec<_> = parameters
            .iter()
            .map(|it| (it.default == NodeId::UNKNOWN && !it.name.is_empty()).then_some(it.name))
            .collect();
        let arguments = names.into_iter().map(|name| {
            let value = name.map_or(NodeId::UNKNOWN, |name| self.out.name(name));
            Argument { value, until: u32::MAX }
        });
        let arguments = arguments.collect();
        self.out.call(function, arguments, false, Span::default())
    }
}
