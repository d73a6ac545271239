//! Calls that stand for a declaration: modules, mixins, subclasses and properties.

use super::Builder;
use crate::outline::{Key, Node, NodeId, ScopeKind, Span, is_capitalised};

/// What classes call the helper that declares a property in their body, as in `@property 'name', get: ->`.
const PROPERTY_HELPERS: [&str; 8] =
    ["accessor", "define", "defineProperty", "get", "getter", "property", "set", "setter"];

impl Builder<'_> {
    /// Records what a call declares. The result is its value, where that is plain.
    pub fn idiom(&mut self, callee: NodeId, arguments: &[NodeId]) -> Option<NodeId> {
        let name = self.last_name(callee);
        let receiver = if let Node::Member { of, .. } = self.outline.node(callee) { Some(of) } else { None };
        let owner = receiver.map_or("", |of| self.last_name(of));
        let is_utility =
            receiver.is_none() || matches!(owner, "Object" | "_" | "$" | "jQuery" | "util" | "utils" | "Utils");
        let (&first, &last) = (arguments.first()?, arguments.last()?);
        match (name, receiver) {
            ("require", None) if arguments.len() == 1 => return self.text_of(first).map(|path| self.require(path)),
            ("define" | "require" | "requirejs", None) => self.amd(callee, arguments),
            ("inherits" | "_inherits" | "__extends", _) if arguments.len() == 2 => self.inherit(first, last),
            // As the CoffeeScript compiler writes a subclass.
            ("extend", None) if self.last_name(last) == "superClass" => self.inherit(first, last),
            ("assign" | "assignIn" | "defaults" | "extend" | "merge" | "mixin", _) if is_utility && first != last => {
                // jQuery's first argument may only ask for a deep copy.
                let skipped = usize::from(matches!(self.outline.node(first), Node::Literal(_)));
                let (&target, sources) = arguments[skipped..].split_first()?;
                sources.iter().for_each(|&source| self.mix(target, source));
                return Some(if self.outline.name_span(target).is_some() {
                    self.copy_of(&arguments[skipped..])
                } else {
                    target
                });
            }
            // As Babel writes a class.
            ("_createClass", None) => {
                let instance = self.add(Node::Prototype(first));
                for (target, &list) in [instance, first].into_iter().zip(&arguments[1..]) {
                    self.listed_properties(target, list);
                }
                return Some(first);
            }
            ("create", _) if owner == "Object" => return Some(self.copy_of(&[first])),
            ("freeze" | "seal", _) if owner == "Object" => return Some(first),
            ("defineProperty", _) if owner == "Object" && arguments.len() == 3 => {
                self.property(first, arguments[1], last);
            }
            ("defineProperties", _) if owner == "Object" => self.properties(first, last),
            ("push" | "unshift" | "add" | "set", Some(of)) if !matches!(self.outline.node(of), Node::This(_)) => {
                self.write(of, Key::Item, last);
            }
            ("includeInto", Some(mixin)) => self.inherit(first, mixin),
            ("call", Some(function)) => {
                if let Node::Function(scope) = self.outline.node(function) {
                    self.scope_mut(scope).this = first;
                }
            }
            ("extend", Some(of)) if first == last && matches!(self.outline.node(first), Node::Object { .. }) => {
                self.mix(of, first)
            }
            (_, Some(of)) if is_capitalised(owner) || self.is_class_being_defined(of) => {
                self.class_helper(of, name, arguments);
            }
            _ => {}
        }
        None
    }

    fn text_of(&self, node: NodeId) -> Option<Span> {
        if let Node::Text(span) = self.outline.node(node) { Some(span) } else { None }
    }

    fn is_class_being_defined(&self, node: NodeId) -> bool {
        matches!(self.outline.node(node), Node::This(scope) if self.outline.scope(scope).kind == ScopeKind::ClassBody)
    }

    fn copy_of(&mut self, sources: &[NodeId]) -> NodeId {
        let copy = self.object();
        sources.iter().for_each(|&source| self.write(copy, Key::Mixin, source));
        copy
    }

    fn inherit(&mut self, class: NodeId, parent: NodeId) {
        let instance = self.add(Node::Prototype(class));
        let inherited = self.add(Node::Prototype(parent));
        self.write(instance, Key::Mixin, inherited);
    }

    fn class_helper(&mut self, class: NodeId, helper: &str, arguments: &[NodeId]) {
        let (first, last) = (arguments[0], arguments[arguments.len() - 1]);
        let is_in_body = self.is_class_being_defined(class);
        let instance = self.add(Node::Prototype(class));
        match helper {
            "extend" => self.mix(class, first),
            "include" | "mixin" | "implements" => arguments.iter().for_each(|&mixin| self.mix(instance, mixin)),
            "delegatesMethod" | "delegatesMethods" | "delegatesProperty" | "delegatesProperties" => {
                arguments.iter().for_each(|&name| self.property(instance, name, NodeId::UNKNOWN));
            }
            _ if is_in_body && PROPERTY_HELPERS.contains(&helper) => self.property(instance, first, last),
            _ => {}
        }
        // The functions that a class body hands to a helper are nearly always run on an instance.
        for &argument in arguments.iter().filter(|_| is_in_body && helper != "extend") {
            self.set_host(argument, instance);
            if let Node::Function(function) = self.outline.node(argument)
                && self.outline.scope(function).kind == ScopeKind::Function
            {
                self.scope_mut(function).this = instance;
            }
        }
    }

    fn property(&mut self, target: NodeId, name: NodeId, descriptor: NodeId) {
        if let Some(name) = self.text_of(name) {
            let value = self.described_value(target, descriptor);
            self.write(target, Key::Declared(name), value);
        }
    }

    fn properties(&mut self, target: NodeId, descriptors: NodeId) {
        for (name, descriptor) in self.keys_of(descriptors) {
            let value = self.described_value(target, descriptor);
            self.write(target, Key::Declared(name), value);
        }
    }

    /// `[{key: 'name', value: …}]`.
    fn listed_properties(&mut self, target: NodeId, list: NodeId) {
        let Node::Array(item) = self.outline.node(list) else { return };
        for descriptor in self.outline.choices_of(item).to_vec().into_iter().chain([item]) {
            let Some(&(_, name)) = self.keys_of(descriptor).iter().find(|(key, _)| self.at(*key) == "key") else {
                continue;
            };
            self.property(target, name, descriptor);
        }
    }

    fn described_value(&mut self, target: NodeId, descriptor: NodeId) -> NodeId {
        self.set_host(descriptor, target);
        if self.outline.function(descriptor).is_some() {
            return self.add(Node::Result(descriptor));
        }
        let keys = self.keys_of(descriptor);
        match keys.iter().find(|(name, _)| matches!(self.at(*name), "get" | "value")) {
            Some(&(name, getter)) if self.at(name) == "get" => self.add(Node::Result(getter)),
            Some(&(_, value)) => value,
            None => NodeId::UNKNOWN,
        }
    }

    /// Of a literal that has only just been read.
    fn keys_of(&self, object: NodeId) -> Vec<(Span, NodeId)> {
        if !matches!(self.outline.node(object), Node::Object { .. }) {
            return Vec::new();
        }
        let recent = self.outline.writes.iter().rev().take(5000);
        recent
            .filter(|write| write.target == object)
            .filter_map(|write| Some((write.key.name()?, write.value)))
            .collect()
    }

    /// `define ['path'], (name) ->`.
    fn amd(&mut self, callee: NodeId, arguments: &[NodeId]) {
        let factory = arguments[arguments.len() - 1];
        let function = if let Node::Function(scope) = self.outline.node(factory) { Some(scope) } else { None };
        let list = arguments.iter().find(|&&argument| matches!(self.outline.node(argument), Node::Array(_)));
        if let (Some(function), Some(list)) = (function, list) {
            // The strings of a list are the nodes just before it.
            let earlier =
                (callee.0..list.0).map(NodeId).skip_while(|&node| arguments.contains(&node) || node == callee);
            let paths: Vec<_> = earlier.filter_map(|node| self.text_of(node)).collect();
            for (position, path) in paths.into_iter().enumerate() {
                let module = self.require(path);
                if let Some(parameter) = self.scope_mut(function).parameters.get_mut(position) {
                    parameter.default = module;
                }
            }
        }
        let is_literal = matches!(self.outline.node(factory), Node::Object { .. });
        if self.last_name(callee) == "define" && (function.is_some() || is_literal) {
            let value = if is_literal { factory } else { self.add(Node::Result(factory)) };
            self.export(Key::Whole(self.outline.name_span(callee).unwrap_or_default()), value);
        }
    }

    /// `Base.extend {...}` makes a class where its value is kept. As a statement it adds to `Base`.
    pub fn notice_subclass(&mut self, value: NodeId) {
        let Some(call) = self.outline.call(value).filter(|call| !call.is_new) else { return };
        let Node::Member { of: base, name } = self.outline.node(call.callee) else { return };
        let parent = match self.at(name) {
            "extend" if is_capitalised(self.last_name(base)) => base,
            "createClass" => NodeId::UNKNOWN,
            _ => return,
        };
        let parts: Vec<_> = call.arguments.iter().map(|argument| argument.value).collect();
        let Some(body) = parts.iter().position(|&part| matches!(self.outline.node(part), Node::Object { .. })) else {
            return;
        };
        self.outline.writes.pop_if(|write| write.key == Key::Mixin && write.target == base);
        self.replace(value, Node::Class { name: Span { start: name.start, end: name.start }, parent });
        let instance = self.add(Node::Prototype(value));
        for (position, &part) in parts.iter().enumerate() {
            self.mix(if position > body { value } else { instance }, part);
        }
    }
}
