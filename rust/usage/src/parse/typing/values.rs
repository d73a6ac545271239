//! Expressions and patterns as terms.

use oxc_ast::ast::*;
use oxc_span::GetSpan;

use super::{MOST_PARTS, Owner, Reader};
use crate::module::WHOLE;
use crate::parse::forms::{self, literal, promised_path, required_path};
use crate::terms::{Call, Id, NOTHING, PLAIN, Term, UNKNOWN};

impl<'a> Reader<'_, 'a> {
    /// Each link of a chain asks for the one before, so they are remembered.
    pub(super) fn value(&mut self, it: &Expression<'a>) -> Id {
        if let Some(&known) = self.state.values.get(&it.span()) {
            return known;
        }
        let term = self.documented_cast(it.span()).unwrap_or_else(|| self.new_value(it));
        self.state.values.insert(it.span(), term);
        term
    }

    fn new_value(&mut self, it: &Expression<'a>) -> Id {
        if let Some(path) = required_path(it) {
            return self.import(path, WHOLE);
        } else if let Some(path) = promised_path(it) {
            let module = self.import(path, WHOLE);
            return self.add(Term::Library("Promise", [module].into()));
        } else if let Some(member) = it.as_member_expression() {
            return self.member_value(member);
        }
        match it {
            Expression::Identifier(name) => self.reference(name),
            Expression::ThisExpression(_) => self.state.frame.this,
            Expression::Super(_) => self.superclass(),
            Expression::NullLiteral(_) => NOTHING,
            Expression::CallExpression(call) => self.call(call),
            Expression::NewExpression(new) => self.invoke(&new.callee, &new.arguments, &new.type_arguments, true),
            Expression::ChainExpression(chain) => match &chain.expression {
                ChainElement::CallExpression(call) => self.call(call),
                ChainElement::TSNonNullExpression(inner) => self.value(&inner.expression),
                other => other.as_member_expression().map_or(UNKNOWN, |member| self.member_value(member)),
            },
            Expression::AwaitExpression(awaited) => {
                let promise = self.value(&awaited.argument);
                self.derive(promise, Term::Awaited)
            }
            Expression::ConditionalExpression(choice) => self.either(&choice.consequent, &choice.alternate),
            Expression::LogicalExpression(both) if both.operator.is_and() => self.value(&both.right),
            Expression::LogicalExpression(choice) => self.either(&choice.left, &choice.right),
            Expression::AssignmentExpression(assignment) => self.value(&assignment.right),
            Expression::SequenceExpression(all) => all.expressions.last().map_or(UNKNOWN, |last| self.value(last)),
            Expression::TSAsExpression(cast) => self.cast(&cast.expression, &cast.type_annotation),
            Expression::TSTypeAssertion(cast) => self.cast(&cast.expression, &cast.type_annotation),
            Expression::TSSatisfiesExpression(inner) => self.value(&inner.expression),
            Expression::TSNonNullExpression(inner) => self.value(&inner.expression),
            Expression::TSInstantiationExpression(inner) => self.value(&inner.expression),
            Expression::FunctionExpression(_) | Expression::ArrowFunctionExpression(_) => self.function(it.span()),
            Expression::ClassExpression(class) => {
                let shape = self.class_shape(class);
                self.add(Term::Statics(shape))
            }
            Expression::ObjectExpression(object) => {
                let shape = self.shape_of(Owner::Node(object.span));
                self.add(Term::Object(shape))
            }
            Expression::ArrayExpression(list) => {
                let element = |element: &ArrayExpressionElement<'a>| match element {
                    ArrayExpressionElement::SpreadElement(spread) => {
                        let inner = self.value(&spread.argument);
                        self.derive(inner, Term::Element)
                    }
                    other => other.as_expression().map_or(NOTHING, |value| self.value(value)),
                };
                let elements = list.elements.iter().take(MOST_PARTS).map(element).collect();
                self.add(Term::Library("Tuple", elements))
            }
            Expression::TaggedTemplateExpression(_) | Expression::YieldExpression(_) | Expression::NewTarget(_) => {
                UNKNOWN
            }
            _ => PLAIN,
        }
    }

    fn member_value(&mut self, it: &MemberExpression<'a>) -> Id {
        let owner = self.value(it.object());
        match (name_of(it), it) {
            (Some((name, _)), _) => self.member(owner, name),
            (None, MemberExpression::ComputedMemberExpression(computed)) => match &computed.expression {
                Expression::NumericLiteral(place) => self.derive(owner, |list| Term::Item(list, place.value as u32)),
                _ => self.derive(owner, Term::Element),
            },
            (None, _) => UNKNOWN,
        }
    }

    fn superclass(&mut self) -> Id {
        match self.typing.terms[self.state.frame.this as usize] {
            Term::Object(shape) => self.shape(shape).bases.first().copied(),
            Term::Statics(shape) => self.shape(shape).superclass,
            _ => None,
        }
        .unwrap_or(UNKNOWN)
    }

    fn either(&mut self, first: &Expression<'a>, second: &Expression<'a>) -> Id {
        let parts = vec![self.value(first), self.value(second)];
        self.union(parts)
    }

    fn cast(&mut self, value: &Expression<'a>, to: &TSType<'a>) -> Id {
        if to.is_const_type_reference() { self.value(value) } else { self.written(to) }
    }

    pub(super) fn call(&mut self, it: &CallExpression<'a>) -> Id {
        self.invoke(&it.callee, &it.arguments, &it.type_arguments, it.callee.is_super())
    }

    pub(super) fn invoke(
        &mut self,
        callee: &Expression<'a>,
        arguments: &[Argument<'a>],
        types: &Option<oxc_allocator::Box<TSTypeParameterInstantiation<'a>>>,
        is_new: bool,
    ) -> Id {
        let callee = match self.typing.terms[self.state.frame.this as usize] {
            Term::Object(shape) if callee.is_super() => self.shape(shape).superclass.unwrap_or(UNKNOWN),
            _ => self.value(callee),
        };
        let arguments = arguments.iter().map(|it| it.as_expression().map_or(UNKNOWN, |it| self.value(it))).collect();
        let types = self.type_arguments(types.as_deref());
        self.derive(callee, |callee| Term::Call(Call { callee, arguments, types, is_new }.into()))
    }

    /// Passes what is asked of an expression on to the functions and objects in it.
    pub(super) fn expect(&mut self, it: &Expression<'a>, wanted: Id) {
        match it {
            _ if wanted == UNKNOWN => {}
            Expression::ConditionalExpression(choice) => {
                self.expect(&choice.consequent, wanted);
                self.expect(&choice.alternate, wanted);
            }
            Expression::LogicalExpression(choice) => self.expect(&choice.right, wanted),
            Expression::ArrayExpression(list) => {
                let element = self.add(Term::Element(wanted));
                list.elements.iter().filter_map(|it| it.as_expression()).for_each(|it| self.expect(it, element));
            }
            _ if takes_context(it) => drop(self.state.expected.insert(it.span(), wanted)),
            _ => {}
        }
    }

    /// Gives each name in a pattern its part of a value.
    pub(super) fn bind(&mut self, pattern: &BindingPattern<'a>, value: Id, is_annotated: bool) {
        match pattern {
            BindingPattern::BindingIdentifier(name) => self.symbol(self.declared(name)).value.add(value, is_annotated),
            BindingPattern::AssignmentPattern(with_default) => self.bind(&with_default.left, value, is_annotated),
            BindingPattern::ObjectPattern(object) => {
                for property in &object.properties {
                    let part = forms::key(&property.key).map_or(UNKNOWN, |(name, at)| {
                        self.access(value, name, at, false);
                        self.member(value, name)
                    });
                    self.bind(&property.value, part, is_annotated);
                }
                object.rest.iter().for_each(|rest| self.bind(&rest.argument, value, is_annotated));
            }
            BindingPattern::ArrayPattern(list) => {
                for (place, element) in list.elements.iter().enumerate() {
                    let item = self.derive(value, |list| Term::Item(list, place as u32));
                    element.iter().for_each(|element| self.bind(element, item, is_annotated));
                }
                list.rest.iter().for_each(|rest| self.bind(&rest.argument, value, is_annotated));
            }
        }
    }
}

/// Whether its type may depend on where it stands.
pub(super) fn takes_context(it: &Expression) -> bool {
    forms::is_function(it)
        || matches!(
            it,
            Expression::ObjectExpression(_) | Expression::ArrayExpression(_) | Expression::ConditionalExpression(_)
        )
}

/// The member's name, and where that starts.
pub(super) fn name_of<'a>(it: &MemberExpression<'a>) -> Option<(&'a str, u32)> {
    match it {
        MemberExpression::StaticMemberExpression(it) => Some((it.property.name.as_str(), it.property.span.start)),
        MemberExpression::PrivateFieldExpression(it) => Some((it.field.name.as_str(), it.field.span.start + 1)),
        MemberExpression::ComputedMemberExpression(it) => {
            Some((literal(&it.expression)?, it.expression.span().start + 1))
        }
    }
}
