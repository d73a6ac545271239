//! The last step of an outline: telling what each write is to, and sorting the lists.

use crate::outline::{Holder, Key, Node, NodeId, Outline, ScopeId, hash, is_capitalised, is_global_object};

/// Of other names for a target.
const MOST_STEPS: usize = 6;

impl Outline {
    pub(super) fn finished(mut self) -> Self {
        let mut bindings = std::mem::take(&mut self.bindings);
        bindings.sort_by_key(|binding| (binding.home, self.at(binding.name), binding.name.start));
        self.bindings = bindings;
        self.labels.sort_by_key(|label| label.node);

        let mut writes = std::mem::take(&mut self.writes);
        for write in writes.iter_mut().filter(|write| write.holder == Holder::Unknown) {
            write.holder = match write.key {
                Key::Whole(_) => Holder::Exports,
                _ => self.holder(write.target, MOST_STEPS),
            };
        }
        writes.sort_by_key(|write| (write.holder, write.key.name().map(|name| name.start)));
        self.writes = writes;
        self.is_module |= !self.writes_to(Holder::Exports).is_empty();
        self.nodes.shrink_to_fit();
        self
    }

    fn holder(&self, target: NodeId, steps: usize) -> Holder {
        let Some(steps) = steps.checked_sub(1) else { return Holder::Unknown };
        match self.node(target) {
            Node::Class { .. } | Node::Function(_) | Node::Object { .. } | Node::Array(_) => Holder::Itself(target),
            Node::Prototype(of) => match self.holder(of, steps) {
                Holder::Itself(class) => Holder::InstanceOf(class),
                Holder::Exports => Holder::Named(hash("exports")),
                other => other,
            },
            Node::This(scope) => self.holder_of_this(scope, steps),
            Node::Member { name, .. } | Node::Name { name, .. } if self.at(name) == "exports" => Holder::Exports,
            Node::Member { name, .. } => Holder::Named(hash(self.at(name))),
            Node::Name { name, scope } => self.holder_of_name(self.at(name), scope, steps),
            // `(exports ? this).Name =`.
            Node::Any { .. } => {
                let all = self.choices_of(target).iter().take(4).map(|&choice| self.holder(choice, steps));
                all.filter(|holder| matches!(holder, Holder::Exports | Holder::Global)).max().unwrap_or(Holder::Unknown)
            }
            _ => Holder::Unknown,
        }
    }

    fn holder_of_this(&self, from: ScopeId, steps: usize) -> Holder {
        let owner = self.owner_of_this(from);
        let scope = self.scope(owner);
        let is_run_at_once = scope.passed.is_some_and(|passed| passed.position.is_none());
        if owner == ScopeId::FILE || (is_run_at_once && scope.parent == ScopeId::FILE) {
            Holder::Global
        } else if scope.this == NodeId::UNKNOWN || self.is_constructor_function(scope.node) {
            Holder::InstanceOf(scope.node)
        } else {
            self.holder(scope.this, steps)
        }
    }

    fn holder_of_name(&self, name: &str, scope: ScopeId, steps: usize) -> Holder {
        let named = Holder::Named(hash(name));
        match self.variable(name, scope) {
            _ if is_global_object(name) => Holder::Global,
            // Another name for something, as in `self = this` or `root = exports ? this`.
            [only] if matches!(self.node(only.value), Node::This(_) | Node::Prototype(_) | Node::Any { .. }) => {
                Some(self.holder(only.value, steps)).filter(|&holder| holder != Holder::Unknown).unwrap_or(named)
            }
            [only] => match self.last_name(only.value) {
                Some(other) if is_global_object(other) => Holder::Global,
                Some(other) if is_capitalised(other) => Holder::Named(hash(other)),
                _ => named,
            },
            _ => named,
        }
    }

    /// A function with a capital is meant for `new`, even where it is a member of something.
    pub fn is_constructor_function(&self, node: NodeId) -> bool {
        let has_capital = self.labels_of(node).iter().any(|label| is_capitalised(self.at(label.name)));
        has_capital && self.function(node).is_some()
    }
}
