//! Scopes, variables and assignments.

use super::Builder;
use crate::outline::{
    Argument, Binding, BindingKind, Call, Holder, Key, Label, Node, NodeId, Outline, Parameter, Passed, Scope, ScopeId,
    ScopeKind, Span, Write, is_capitalised,
};

impl<'a> Builder<'a> {
    pub fn new(code: &'a str) -> Self {
        let mut nodes = Vec::with_capacity(code.len() / 10);
        nodes.push(Node::Unknown);
        Self {
            code,
            outline: Outline { nodes, scopes: vec![Scope::default()], ..Outline::default() },
            scope: ScopeId::FILE,
            declared: Default::default(),
            open_bindings: Vec::new(),
            results: Vec::new(),
        }
    }

    pub fn at(&self, span: Span) -> &'a str {
        self.code.get(span.range()).unwrap_or_default()
    }

    pub fn last_name(&self, node: NodeId) -> &'a str {
        self.at(self.outline.name_span(node).unwrap_or_default())
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        self.outline.nodes.push(node);
        NodeId(self.outline.nodes.len() as u32 - 1)
    }

    pub fn replace(&mut self, id: NodeId, node: Node) {
        self.outline.nodes[id.0 as usize] = node;
    }

    pub fn name(&mut self, name: Span) -> NodeId {
        self.add(Node::Name { name, scope: self.scope })
    }

    pub fn this(&mut self) -> NodeId {
        self.add(Node::This(self.scope))
    }

    pub fn member(&mut self, of: NodeId, name: Span) -> NodeId {
        self.add(if self.at(name) == "prototype" { Node::Prototype(of) } else { Node::Member { of, name } })
    }

    pub fn object(&mut self) -> NodeId {
        self.add(Node::Object { host: NodeId::UNKNOWN })
    }

    pub fn any(&mut self, choices: &[NodeId]) -> NodeId {
        let first = self.outline.choices.len();
        self.outline.choices.extend(choices.iter().filter(|&&choice| choice != NodeId::UNKNOWN));
        match self.outline.choices.len() - first {
            0 => NodeId::UNKNOWN,
            1 => self.outline.choices.pop().unwrap_or_default(),
            count => self.add(Node::Any { first: first as u32, count: count as u32 }),
        }
    }

    pub fn array(&mut self, items: &[NodeId]) -> NodeId {
        let item = self.any(items);
        self.add(Node::Array(item))
    }

    pub fn scope_mut(&mut self, id: ScopeId) -> &mut Scope {
        &mut self.outline.scopes[id.0 as usize]
    }

    fn open_scope(&mut self, kind: ScopeKind, node: NodeId, start: u32) {
        let span = Span { start, end: start };
        let this = if kind == ScopeKind::ClassBody { node } else { NodeId::UNKNOWN };
        self.outline.scopes.push(Scope { kind, parent: self.scope, span, node, this, ..Scope::default() });
        self.scope = ScopeId(self.outline.scopes.len() as u32 - 1);
    }

    pub fn open_function(&mut self, kind: ScopeKind, start: u32) -> NodeId {
        let node = self.add(Node::Function(ScopeId(self.outline.scopes.len() as u32)));
        self.open_scope(kind, node, start);
        node
    }

    pub fn open_class_body(&mut self, class: NodeId, start: u32) {
        self.open_scope(ScopeKind::ClassBody, class, start);
    }

    pub fn close_scope(&mut self, end: u32) -> &mut Scope {
        let id = self.scope;
        let own = self.results.iter().rposition(|(scope, _)| *scope != id).map_or(0, |other| other + 1);
        let results: Vec<_> = self.results.drain(own..).map(|(_, result)| result).collect();
        let result = self.any(&results);
        self.scope = self.outline.scope(id).parent;
        let scope = self.scope_mut(id);
        scope.span.end = end;
        scope.result = result;
        scope
    }

    pub fn gives(&mut self, result: NodeId) {
        self.notice_subclass(result);
        self.results.push((self.scope, result));
    }

    /// The value of the open function's next parameter.
    pub fn next_parameter(&mut self) -> NodeId {
        let position = self.outline.scope(self.scope).parameters.len() as u32;
        self.add(Node::Parameter { scope: self.scope, position })
    }

    pub fn add_parameter(&mut self, parameter: Parameter) {
        self.scope_mut(self.scope).parameters.push(parameter);
    }

    /// Makes a variable of the open scope, whatever those around it have.
    pub fn declare(&mut self, name: Span) {
        self.declared.insert((self.scope, self.at(name)));
    }

    /// Whose variable a name is, by what has been declared so far.
    fn home_of(&self, name: Span) -> Option<ScopeId> {
        self.outline.outwards(self.scope).find(|&scope| self.declared.contains(&(scope, self.at(name))))
    }

    /// CoffeeScript's rule: an assignment makes a variable unless one is in sight.
    pub fn declare_unless_seen(&mut self, name: Span) -> ScopeId {
        self.home_of(name).unwrap_or_else(|| {
            self.declare(name);
            self.scope
        })
    }

    pub fn bind(&mut self, name: Span, value: NodeId, kind: BindingKind, from: u32) {
        let home = if kind == BindingKind::Tested { self.home_of(name) } else { Some(self.declare_unless_seen(name)) };
        let Some(home) = home else { return };
        self.label(value, name, home == ScopeId::FILE);
        self.open_bindings.push(self.outline.bindings.len());
        let reach = Span { start: from, end: u32::MAX };
        self.outline.bindings.push(Binding { name, home, scope: self.scope, value, reach, kind });
    }

    /// For [`close_block`](Self::close_block).
    pub fn open_block(&self) -> usize {
        self.open_bindings.len()
    }

    pub fn close_block(&mut self, opened: usize, end: u32) {
        for binding in self.open_bindings.drain(opened..) {
            self.outline.bindings[binding].reach.end = end;
        }
    }

    fn label(&mut self, value: NodeId, name: Span, is_outermost: bool) {
        let is_shared = is_outermost || is_capitalised(self.at(name));
        // In `App = window.App ? {}`, the literal gets the name.
        let choices = self.outline.choices_of(value).to_vec();
        for node in choices.into_iter().chain([value]) {
            match self.outline.node(node) {
                Node::Class { name: own, parent } if own.is_empty() && self.at(name) != "exports" => {
                    self.replace(node, Node::Class { name, parent });
                }
                Node::Class { .. } | Node::Function(_) | Node::Object { .. } | Node::Array(_) | Node::Call(_) => {}
                _ => continue,
            }
            self.outline.labels.push(Label { node, name, is_shared });
        }
    }

    /// `from` is where it takes effect.
    pub fn assign(&mut self, target: NodeId, value: NodeId, kind: BindingKind, from: u32) {
        self.notice_subclass(value);
        match self.outline.node(target) {
            Node::Name { name, .. } => self.bind(name, value, kind, from),
            Node::Member { of, name }
                if self.at(name) == "exports" && self.last_name(of).to_lowercase().ends_with("module") =>
            {
                self.write(of, Key::Whole(name), value);
            }
            Node::Member { of, name } => self.write(of, Key::Assigned(name), value),
            Node::Item(of) => self.write(of, Key::Item, value),
            Node::Prototype(_) => self.mix(target, value),
            _ => {}
        }
    }

    pub fn write(&mut self, target: NodeId, key: Key, value: NodeId) {
        self.write_to(Holder::Unknown, target, key, value);
    }

    pub fn export(&mut self, key: Key, value: NodeId) {
        self.write_to(Holder::Exports, NodeId::UNKNOWN, key, value);
    }

    fn write_to(&mut self, holder: Holder, target: NodeId, key: Key, value: NodeId) {
        self.notice_subclass(value);
        if let Some(name) = key.name() {
            self.label(value, name, self.scope == ScopeId::FILE);
            let is_in_class =
                matches!(key, Key::Declared(_)) && !matches!(self.outline.node(target), Node::Object { .. });
            if let Node::Function(function) = self.outline.node(value) {
                let function = self.scope_mut(function);
                if function.this == NodeId::UNKNOWN && (is_in_class || function.kind == ScopeKind::Function) {
                    function.this = target;
                }
            }
        }
        self.outline.writes.push(Write { target, holder, key, value });
    }

    pub fn mix(&mut self, target: NodeId, source: NodeId) {
        self.set_host(source, target);
        self.write(target, Key::Mixin, source);
    }

    pub fn set_host(&mut self, object: NodeId, host: NodeId) {
        if matches!(self.outline.node(object), Node::Object { .. }) {
            self.replace(object, Node::Object { host });
        }
    }

    pub fn call(&mut self, callee: NodeId, arguments: Vec<Argument>, is_new: bool, inside: Span) -> NodeId {
        let call = self.outline.calls.len() as u32;
        let values: Vec<_> = arguments.iter().map(|argument| argument.value).collect();
        let passed = values.iter().enumerate().map(|(position, &value)| (value, Some(position)));
        for (value, position) in passed.chain([(callee, None)]) {
            if let Node::Function(function) = self.outline.node(value) {
                self.scope_mut(function).passed = Some(Passed { call, position });
            }
        }
        self.outline.calls.push(Call { callee, arguments: arguments.into(), is_new, inside, scope: self.scope });
        let meant = if is_new { None } else { self.idiom(callee, &values) };
        meant.unwrap_or_else(|| self.add(Node::Call(call)))
    }

    pub fn require(&mut self, path: Span) -> NodeId {
        self.outline.is_module = true;
        self.add(Node::Require(path))
    }
}
