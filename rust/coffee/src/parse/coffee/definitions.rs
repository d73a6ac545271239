//! Functions, classes, objects and patterns.

use ferrite_lexer::Kind;

use super::{Parser, Place};
use crate::outline::{BindingKind, Gap, Key, Node, NodeId, Parameter, ScopeKind, Span};

impl Parser<'_, '_> {
    pub fn function(&mut self) -> NodeId {
        let start = self.next;
        let arrow = self.tokens.partner(start).map_or(start, |closer| closer + 1);
        let kind = if self.tokens[arrow].text == "=>" { ScopeKind::BoundFunction } else { ScopeKind::Function };
        let function = self.out.open_function(kind, self.offset(start));
        let opened = self.out.open_block();
        if arrow > start {
            self.bracketed(Self::parameter);
        }
        self.next = self.next.max(arrow + 1);
        let result = self.body(start);
        self.out.gives(result);
        self.out.close_block(opened, self.offset(self.next));
        self.close_scope(start);
        function
    }

    fn close_scope(&mut self, start: usize) {
        let (next, indent) = (self.offset(self.next), self.indent(start));
        let scope = self.out.close_scope(self.end());
        scope.next = next;
        scope.indent = indent;
    }

    fn parameter(&mut self) {
        let start = self.offset(self.next);
        let mut is_rest = self.peek().text == "...";
        self.next += usize::from(is_rest);
        let value = self.out.next_parameter();
        let name = self.target(value, start, true);
        is_rest |= self.eat("...");
        let default = if self.eat("=") { self.expression() } else { NodeId::UNKNOWN };
        if self.end() > start {
            self.out.add_parameter(Parameter { name, written: Span { start, end: self.end() }, default, is_rest });
        }
    }

    /// Gives a value to a name, an `@field` or a pattern, from an offset on. The result is the name, if it is one.
    pub fn target(&mut self, value: NodeId, from: u32, is_parameter: bool) -> Span {
        let token = self.peek();
        if matches!(token.text, "{" | "[") {
            self.deeper(|parser| {
                let read = if token.text == "{" { Self::key_of_pattern } else { Self::item_of_pattern };
                let start = parser.offset(parser.next) + 1;
                if parser.bracketed(|parser| read(parser, value, from, is_parameter)) && token.text == "{" {
                    parser.out.outline.gaps.push(Gap { at: Span { start, end: parser.end() - 1 }, receiver: value });
                }
                value
            });
            return Span::default();
        }
        if token.kind != Kind::Name && token.text != "@" {
            return Span::default();
        }
        let is_chain = matches!(self.tokens[self.next + 1].text, "." | "[" | "::") && self.is_attached(self.next + 1);
        let target = if token.text == "@" || is_chain {
            self.target_chain()
        } else {
            let name = self.take();
            if is_parameter {
                self.out.declare(name);
            }
            self.out.name(name)
        };
        self.out.assign(target, value, BindingKind::Received, from);
        self.out.outline.name_span(target).unwrap_or_default()
    }

    fn target_chain(&mut self) -> NodeId {
        let mut target = self.primary();
        while self.is_attached(self.next) {
            target = match self.peek().text {
                "." => {
                    self.next += 1;
                    self.member_of(target)
                }
                "[" => {
                    self.items();
                    self.out.add(Node::Item(target))
                }
                _ => break,
            };
        }
        target
    }

    fn item_of_pattern(&mut self, list: NodeId, from: u32, is_parameter: bool) {
        let is_rest = self.peek().text == "..." || self.tokens[self.next + 1].text == "...";
        self.next += usize::from(self.peek().text == "...");
        let value = if is_rest { list } else { self.out.add(Node::Item(list)) };
        self.part_of_pattern(value, from, is_parameter);
    }

    fn key_of_pattern(&mut self, object: NodeId, from: u32, is_parameter: bool) {
        let key = &self.tokens[self.next + usize::from(matches!(self.peek().text, "@" | "..."))];
        if key.kind != Kind::Name && key.quoted().is_none() {
            return;
        }
        let value = self.out.member(object, key_span(key));
        if self.is_key(self.next) {
            self.next += 2;
        }
        self.next += usize::from(self.peek().text == "...");
        self.part_of_pattern(value, from, is_parameter);
    }

    fn part_of_pattern(&mut self, value: NodeId, from: u32, is_parameter: bool) {
        let name = self.target(value, from, is_parameter);
        self.eat("...");
        if self.eat("=") {
            let default = self.expression();
            if !name.is_empty() && !self.out.code[..name.start as usize].ends_with(['@', '.']) {
                self.out.bind(name, default, BindingKind::Tested, from);
            }
        }
    }

    pub fn class(&mut self) -> NodeId {
        let start = self.next;
        let keyword = self.take();
        let is_named = !self.peek().starts_line
            && (self.peek().text == "@" || self.peek().kind == Kind::Name)
            && !matches!(self.peek().text, "extends" | "then");
        let target = if is_named { self.target_chain() } else { NodeId::UNKNOWN };
        let parent = if self.eat("extends") { self.header() } else { NodeId::UNKNOWN };
        let class = self.out.add(Node::Class { name: Span { start: keyword.start, end: keyword.start }, parent });
        self.out.assign(target, class, BindingKind::Assigned, keyword.start);
        // In its body, a class of a namespace goes by its last name too.
        self.out.open_class_body(class, keyword.start);
        if let Node::Member { name, .. } = self.out.outline.node(target) {
            self.out.declare(name);
            self.out.bind(name, class, BindingKind::Received, keyword.start);
        }
        if self.peek().starts_line || self.eat("then") {
            self.within(Place::default(), |parser| parser.class_body(start));
        }
        self.close_scope(start);
        class
    }

    /// It ends at a closing bracket, though its keys are members and no literal in those brackets.
    fn class_body(&mut self, keyword: usize) {
        let opened = self.out.open_block();
        while !self.is_done() && !self.peek().closes() && (!self.peek().starts_line || self.is_indented_under(keyword))
        {
            let before = self.next;
            self.statement();
            self.next = self.next.max(before + 1);
            // A stray bracket is stepped over.
            self.next +=
                usize::from(self.peek().closes() && self.tokens.partner(self.next).is_none_or(|it| it > keyword));
        }
        self.out.close_block(opened, self.offset(self.next));
    }

    pub fn bare_object(&mut self) -> NodeId {
        let object = self.out.object();
        self.entries(object);
        object
    }

    pub fn braced_object(&mut self) -> NodeId {
        let object = self.out.object();
        self.bracketed(|parser| {
            if parser.is_key(parser.next) {
                return parser.entry(object);
            }
            let is_spread = parser.peek().text == "...";
            parser.next += usize::from(is_spread);
            let value = parser.expression();
            if is_spread || parser.eat("...") {
                parser.out.write(object, Key::Mixin, value);
            } else if let Some(name) = parser.out.outline.name_span(value) {
                parser.out.write(object, Key::Declared(name), value);
            }
        });
        object
    }

    /// `key: value`, for as long as more follow: after commas, or on lines of their own.
    pub fn entries(&mut self, owner: NodeId) {
        let first = self.next;
        let is_on_own_lines = self.tokens[first].starts_line;
        let place = Place { is_in_header: self.place.is_in_header && !is_on_own_lines, ..self.place };
        loop {
            self.within(place, |parser| parser.entry(owner));
            let key = self.next + usize::from(self.sees(","));
            let is_level = is_on_own_lines && self.indent(key) == self.indent(first);
            let is_under = self.indent(key) > self.indent(first) && !place.is_in_header;
            let continues = if self.tokens[key].starts_line { is_level || is_under } else { key > self.next };
            if !continues || !self.is_key(key) {
                return;
            }
            self.next = key;
        }
    }

    fn entry(&mut self, owner: NodeId) {
        let start = self.next;
        let is_static = self.peek().text == "@";
        self.next += usize::from(is_static);
        let key = if self.peek().text == "[" {
            self.items();
            Key::Item
        } else {
            self.next += 1;
            Key::Declared(key_span(&self.tokens[self.next - 1]))
        };
        self.next += 1;
        let value = if !self.peek().starts_line {
            self.expression()
        } else if self.is_indented_under(start) {
            self.within(Place { is_in_bare_call: false, ..self.place }, Self::expression)
        } else {
            NodeId::UNKNOWN
        };
        let is_for_instances = !is_static && matches!(self.out.outline.node(owner), Node::Class { .. });
        let target = if is_for_instances { self.out.add(Node::Prototype(owner)) } else { owner };
        self.out.write(target, key, value);
    }
}

/// Without its quotes.
fn key_span(key: &ferrite_lexer::Token) -> Span {
    let quote = usize::from(key.quoted().is_some());
    Span::new(key.start + quote, key.end() - quote)
}
