//! Fills in signatures, and the members of classes, interfaces and objects.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::{Owner, Reader};
use crate::parse::forms;
use crate::terms::{Id, Term, UNKNOWN};

/// What all kinds of function have before their bodies.
pub(super) struct Heading<'h, 'a> {
    pub span: Span,
    pub type_parameters: Option<&'h TSTypeParameterDeclaration<'a>>,
    pub parameters: &'h FormalParameters<'a>,
    pub returns: Option<&'h TSTypeAnnotation<'a>>,
}

/// One declaration of a member.
pub(super) struct Declared<'a> {
    pub name: &'a str,
    pub at: u32,
    pub value: Id,
    pub is_annotated: bool,
    pub is_optional: bool,
}

impl<'a> Declared<'a> {
    pub fn new((name, at): (&'a str, u32), value: Id, is_annotated: bool) -> Self {
        Self { name, at, value, is_annotated, is_optional: false }
    }
}

impl<'a> Reader<'_, 'a> {
    /// Declares a member of an [`Term::Object`] or a [`Term::Statics`].
    pub(super) fn declare(&mut self, owner: Id, it: Declared) {
        let members = match self.typing.terms[owner as usize] {
            Term::Object(shape) => &mut self.shape(shape).members,
            Term::Statics(shape) => &mut self.shape(shape).statics,
            _ => return,
        };
        let member = members.entry(it.name.into()).or_default();
        member.places.push(it.at);
        member.value.add(it.value, it.is_annotated);
        member.is_optional |= it.is_optional;
    }

    /// Binds the parameters, and returns the result's type if that is written.
    pub(super) fn heading(&mut self, it: Heading<'_, 'a>) -> Option<Id> {
        let (expected, type_parameters) = (self.expected(it.span), self.type_parameters(it.type_parameters));
        let mut parameters = Vec::new();
        for (place, parameter) in it.parameters.items.iter().enumerate() {
            let name = parameter.pattern.get_identifier_name();
            let written = self.annotation(parameter.type_annotation.as_deref());
            let written = written.or_else(|| self.tagged(&["param", "arg", "argument"], &name?));
            let value = written.unwrap_or_else(|| {
                let mut parts = vec![self.derive(expected, |function| Term::Parameter(function, place as u32))];
                parts.extend(parameter.initializer.as_ref().map(|default| self.value(default)));
                self.union(parts)
            });
            self.bind(&parameter.pattern, value, written.is_some());
            // `constructor(private cart: Cart)`
            if let Some(name) = name.filter(|_| parameter.accessibility.is_some() || parameter.readonly) {
                let key = (name.as_str(), parameter.pattern.span().start);
                self.declare(self.state.frame.this, Declared::new(key, value, true));
            }
            parameters.push(written.unwrap_or(UNKNOWN));
        }
        if let Some(rest) = &it.parameters.rest {
            let list = self.annotation(rest.type_annotation.as_deref()).unwrap_or(UNKNOWN);
            self.bind(&rest.rest.argument, list, true);
            parameters.push(self.derive(list, Term::Element));
        }
        let returns = self.annotation(it.returns).or_else(|| self.tagged(&["returns", "return"], ""));
        self.leave_comment();
        let signature = self.signature_of(it.span);
        let signature = &mut self.typing.signatures[signature as usize];
        signature.type_parameters = type_parameters;
        signature.parameters = parameters.into();
        signature.returns = returns.unwrap_or(UNKNOWN);
        returns
    }

    pub(super) fn class_shape(&mut self, it: &Class<'a>) -> u32 {
        self.shape_of(it.id.as_ref().map_or(Owner::Node(it.span), |name| Owner::Symbol(self.declared(name))))
    }

    /// The members of an interface or a type literal.
    pub(super) fn signatures(&mut self, shape: u32, all: &[TSSignature<'a>]) {
        let owner = self.add(Term::Object(shape));
        for signature in all {
            let (key, value, is_optional) = match signature {
                TSSignature::TSPropertySignature(it) => {
                    (&it.key, self.annotation(it.type_annotation.as_deref()).unwrap_or(UNKNOWN), it.optional)
                }
                TSSignature::TSMethodSignature(it) => {
                    let (type_parameters, returns) = (it.type_parameters.as_deref(), it.return_type.as_deref());
                    let returns =
                        self.heading(Heading { span: it.span, type_parameters, parameters: &it.params, returns });
                    let is_method = it.kind == TSMethodSignatureKind::Method;
                    (&it.key, if is_method { self.function(it.span) } else { returns.unwrap_or(UNKNOWN) }, it.optional)
                }
                TSSignature::TSCallSignatureDeclaration(it) => {
                    let (type_parameters, returns) = (it.type_parameters.as_deref(), it.return_type.as_deref());
                    self.heading(Heading { span: it.span, type_parameters, parameters: &it.params, returns });
                    self.shape(shape).call = Some(self.function(it.span));
                    continue;
                }
                TSSignature::TSIndexSignature(it) => {
                    self.shape(shape).index = self.annotation(Some(&it.type_annotation));
                    continue;
                }
                TSSignature::TSConstructSignatureDeclaration(_) => continue,
            };
            if let Some(key) = forms::key(key) {
                self.declare(owner, Declared { is_optional, ..Declared::new(key, value, true) });
            }
        }
    }

    /// What a method gives to those who name it. An accessor is a property.
    pub(super) fn method_value(&mut self, function: Span, is_getter: bool, is_setter: bool) -> Id {
        let function = self.function(function);
        match (is_getter, is_setter) {
            (true, _) => self.add(Term::Returned(function)),
            (_, true) => self.add(Term::Parameter(function, 0)),
            _ => function,
        }
    }

    /// Lets `Cart.prototype.total = …` and `cart.total = …` find the shape of what a variable is declared as.
    pub(super) fn share_shape(&mut self, symbol: u32, value: &Expression<'a>) {
        let value = value.get_inner_expression();
        let is_literal = matches!(value, Expression::ObjectExpression(_));
        if is_literal || forms::is_function(value) || matches!(value, Expression::ClassExpression(_)) {
            let shape = self.shape_of(Owner::Symbol(symbol));
            self.shape(shape).is_literal = is_literal;
            self.state.shapes.entry(Owner::Node(value.span())).or_insert(shape);
        }
    }

    /// What gains a member when one of an expression's is assigned to.
    pub(super) fn extensible(&mut self, it: &Expression<'a>) -> Id {
        let (name, is_prototype) = match it {
            Expression::ThisExpression(_) => return self.state.frame.this,
            Expression::Identifier(name) => (name, false),
            Expression::StaticMemberExpression(member) if member.property.name == "prototype" => match &member.object {
                Expression::Identifier(name) => (name, true),
                _ => return UNKNOWN,
            },
            _ => return UNKNOWN,
        };
        let Some(owner) = self.referenced(name).map(Owner::Symbol) else { return UNKNOWN };
        if !is_prototype && !self.state.shapes.contains_key(&owner) {
            return UNKNOWN;
        }
        let shape = self.shape_of(owner);
        let is_own = is_prototype || self.shape(shape).is_literal;
        self.add(if is_own { Term::Object(shape) } else { Term::Statics(shape) })
    }
}
