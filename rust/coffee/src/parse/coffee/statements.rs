//! Blocks, control flow, imports and exports. Nearly all of them have a value.

use ferrite_lexer::Kind;

use super::{Parser, Place};
use crate::outline::{BindingKind, Key, Node, NodeId, Primitive, ScopeKind, Span};

impl Parser<'_, '_> {
    pub fn file(&mut self) {
        while !self.is_done() {
            let before = self.next;
            self.statement();
            self.next = self.next.max(before + 1);
        }
    }

    /// What follows `->`, `then` or a header: the rest of the line, or the lines under the token `owner`.
    pub fn body(&mut self, owner: usize) -> NodeId {
        let opened = self.out.open_block();
        let mut value = NodeId::UNKNOWN;
        if self.peek().starts_line {
            let place = Place { is_in_brackets: self.place.is_in_brackets, ..Place::default() };
            value = self.within(place, |parser| parser.block(owner));
        } else {
            while !self.peek().starts_line {
                value = self.statement();
                if !self.eat(";") {
                    break;
                }
            }
        }
        self.out.close_block(opened, self.offset(self.next).saturating_sub(1));
        value
    }

    fn block(&mut self, owner: usize) -> NodeId {
        let (first, mut value) = (self.next, NodeId::UNKNOWN);
        while !self.is_done() {
            let token = self.peek();
            let is_outdented = token.starts_line && self.indent(self.next) < self.indent(first);
            let continues_outside = is_outdented && matches!(token.text, "." | "?." | ",");
            let has_left = token.starts_line && !self.is_indented_under(owner);
            if has_left || continues_outside || (token.closes() && self.place.is_in_brackets) {
                break;
            }
            let before = self.next;
            let found = self.statement();
            if self.next == before {
                self.next += 1;
            } else {
                value = found;
            }
        }
        value
    }

    /// An expression, with the conditions and loops that follow it.
    pub fn statement(&mut self) -> NodeId {
        let (start, opened) = (self.next, self.out.open_block());
        let scope = self.out.outline.scope(self.out.scope);
        if scope.kind == ScopeKind::ClassBody && self.is_key(start) && !self.place.is_in_brackets {
            self.entries(scope.node);
            return NodeId::UNKNOWN;
        }
        let mut value = self.expression();
        while self.next > start && !self.peek().starts_line {
            match self.peek().text {
                "if" | "unless" => {
                    self.next += 1;
                    if !self.peek().starts_line {
                        self.expression();
                    }
                }
                "for" | "while" | "until" => {
                    self.loop_header(self.offset(start));
                    value = self.out.array(&[value]);
                }
                _ => break,
            }
            self.out.close_block(opened, self.end());
        }
        value
    }

    /// What starts with a keyword, if the next token is one.
    pub fn keyword_expression(&mut self) -> Option<NodeId> {
        let start = self.next;
        Some(match self.peek().text {
            "if" | "unless" => self.conditional(),
            "switch" => self.switch(),
            "try" => self.attempt(),
            "class" => self.class(),
            "for" | "while" | "until" | "loop" => {
                let opened = self.out.open_block();
                self.loop_header(self.offset(start));
                let item = self.clause_body(start);
                self.out.close_block(opened, self.end());
                self.out.array(&[item])
            }
            "return" => {
                self.next += 1;
                let value = self.value_after(start);
                self.out.gives(value);
                NodeId::UNKNOWN
            }
            "throw" | "yield" => {
                self.next += 1;
                self.eat("from");
                self.value_after(start);
                NodeId::UNKNOWN
            }
            "import" if self.peek().starts_line && self.tokens[start + 1].text != "(" => self.import(),
            "export" if self.peek().starts_line => self.export(),
            _ => return None,
        })
    }

    /// On the same line, or indented on the next.
    fn value_after(&mut self, keyword: usize) -> NodeId {
        let is_condition = matches!(self.peek().text, "if" | "unless") && !self.has_own_body(self.next);
        let is_there = if self.peek().starts_line { self.is_indented_under(keyword) } else { !is_condition };
        if is_there { self.expression() } else { NodeId::UNKNOWN }
    }

    /// Whether an `if` starts a value, and is no condition on what stands before it.
    pub fn has_own_body(&self, keyword: usize) -> bool {
        let mut index = keyword + 1;
        for _ in 0..100 {
            let token = &self.tokens[index];
            if token.starts_line {
                let is_continued = matches!(self.tokens[index - 1].text, "and" | "or" | "&" | "|" | "," | "->" | "=>");
                return self.indent(index) > self.indent(keyword) && !is_continued && token.text != ".";
            }
            if token.text == "then" || token.closes() {
                return token.text == "then";
            }
            index = self.tokens.partner(index).unwrap_or(index) + 1;
        }
        false
    }

    pub fn header(&mut self) -> NodeId {
        if self.peek().starts_line {
            return NodeId::UNKNOWN;
        }
        self.within(Place { is_in_header: true, is_in_bare_call: false, ..self.place }, Self::expression)
    }

    pub fn clause_body(&mut self, owner: usize) -> NodeId {
        // What is left of a half-typed header must not cost the block under it.
        while !self.peek().starts_line && !self.peek().closes() && !self.sees("then") && !self.sees(",") {
            let before = self.next;
            self.header();
            self.next = self.next.max(before + 1);
        }
        self.eat_clause("then", owner);
        self.body(owner)
    }

    fn conditional(&mut self) -> NodeId {
        let start = self.next;
        let mut values = Vec::new();
        loop {
            let keyword = self.next;
            self.next += 1;
            self.header();
            values.push(self.clause_body(keyword));
            if !self.eat_clause("else", start) {
                break;
            }
            if !self.sees("if") && !self.sees("unless") {
                values.push(self.body(self.next - 1));
                break;
            }
        }
        self.out.any(&values)
    }

    fn switch(&mut self) -> NodeId {
        let start = self.next;
        self.next += 1;
        self.header();
        let mut values = Vec::new();
        while self.is_indented_under(start) && matches!(self.peek().text, "when" | "else") {
            let clause = self.next;
            self.next += 1;
            if self.tokens[clause].text == "else" {
                values.push(self.body(clause));
                continue;
            }
            self.header();
            while self.eat(",") {
                self.within(Place { is_in_header: true, ..self.place }, Self::expression);
            }
            values.push(self.clause_body(clause));
        }
        self.out.any(&values)
    }

    fn attempt(&mut self) -> NodeId {
        let start = self.next;
        self.next += 1;
        let mut values = vec![self.body(start)];
        if self.eat_clause("catch", start) {
            let clause = self.next - 1;
            if !self.peek().starts_line && !self.sees("then") {
                self.target(NodeId::UNKNOWN, self.offset(clause), false);
            }
            values.push(self.clause_body(clause));
        }
        if self.eat_clause("finally", start) {
            self.body(self.next - 1);
        }
        self.out.any(&values)
    }

    /// Its variables count from the offset `from`, since they may be used before they are named.
    fn loop_header(&mut self, from: u32) {
        let keyword = self.peek().text;
        self.next += 1;
        let mut variables = Vec::new();
        if keyword == "for" {
            self.eat("await");
            self.eat("own");
            let is_range = self.sees("[")
                && !self
                    .after_brackets(self.next)
                    .is_some_and(|after| matches!(after.text, "in" | "of" | "from" | ","));
            while !is_range && !self.peek().starts_line && !matches!(self.peek().text, "in" | "of" | "from") {
                // What it holds is known only once the source has been read.
                let value = self.out.add(Node::Unknown);
                variables.push(value);
                self.target(value, from, false);
                if !self.eat(",") {
                    break;
                }
            }
        }
        let is_over_keys = self.eat("of");
        if !is_over_keys && !self.eat("in") {
            self.eat("from");
        }
        let item = Node::Item(if keyword == "loop" { NodeId::UNKNOWN } else { self.header() });
        let kinds = if is_over_keys {
            [Node::Literal(Primitive::String), item]
        } else {
            [item, Node::Literal(Primitive::Number)]
        };
        for (variable, kind) in variables.into_iter().zip(kinds) {
            self.out.replace(variable, kind);
        }
        while self.eat("when") || self.eat("by") {
            self.header();
        }
    }

    /// `{a, b as c}`: each first name, with its last.
    fn renamings(&mut self) -> Vec<(Span, Span)> {
        let mut found = Vec::new();
        self.bracketed(|parser| {
            if parser.peek().kind == Kind::Name {
                let first = parser.take();
                let is_renamed = parser.eat("as") && parser.peek().kind == Kind::Name;
                found.push((first, if is_renamed { parser.take() } else { first }));
            }
        });
        found
    }

    /// `from 'path'`.
    fn origin(&mut self) -> Option<NodeId> {
        self.eat("from").then_some(())?;
        self.peek().quoted()?;
        let quoted = self.take();
        Some(self.out.require(Span { start: quoted.start + 1, end: quoted.end - 1 }))
    }

    fn import(&mut self) -> NodeId {
        self.next += 1;
        let (mut wholes, mut parts) = (Vec::new(), Vec::new());
        while !self.peek().starts_line && !self.sees("from") {
            match (self.peek().kind, self.peek().text) {
                (_, "{") => parts = self.renamings(),
                (_, "*" | "as" | ",") => self.next += 1,
                (Kind::Name, _) => wholes.push(self.take()),
                _ => break,
            }
        }
        let module = self.origin().unwrap_or_default();
        for name in wholes {
            self.out.bind(name, module, BindingKind::Received, 0);
        }
        for (theirs, ours) in parts {
            let value = self.out.member(module, theirs);
            self.out.bind(ours, value, BindingKind::Received, 0);
        }
        NodeId::UNKNOWN
    }

    fn export(&mut self) -> NodeId {
        let start = self.next;
        self.next += 1;
        if self.sees("default") {
            let keyword = self.take();
            let value = self.value_after(start);
            self.out.export(Key::Whole(keyword), value);
        } else if self.eat("*") {
            let module = self.origin().unwrap_or_default();
            self.out.export(Key::Mixin, module);
        } else if self.sees("{") {
            let names = self.renamings();
            let module = self.origin();
            for (inner, outer) in names {
                let value =
                    if let Some(module) = module { self.out.member(module, inner) } else { self.out.name(inner) };
                self.out.export(
                    if self.out.at(outer) == "default" { Key::Whole(outer) } else { Key::Assigned(outer) },
                    value,
                );
            }
        } else {
            let name = self.tokens[self.next + usize::from(self.sees("class"))];
            let value = self.value_after(start);
            if name.kind == Kind::Name {
                self.out.export(Key::Assigned(super::span_of(&name)), value);
            }
        }
        NodeId::UNKNOWN
    }
}
