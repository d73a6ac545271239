//! Outlines the JavaScript that CoffeeScript requires, from oxc's syntax tree. Blocks are no scopes here.

use ferrite_lexer::with_room_for_tree;
use oxc_allocator::Allocator;
use oxc_ast::ast::{self, BindingPattern, ClassElement, Expression, MemberExpression, ObjectPropertyKind, PropertyKey};
use oxc_ast_visit::{Visit, walk};
use oxc_parser::{ParseOptions, Parser};
use oxc_span::{GetSpan, SourceType};

use super::{Builder, MOST_DEPTH};
use crate::outline::{Argument, BindingKind, Key, Node, NodeId, Outline, Parameter, Primitive, ScopeKind, Span};

/// A file that cannot be read defines nothing.
pub fn outline(name: &str, code: &str) -> Outline {
    let read = || {
        let allocator = Allocator::default();
        let options =
            ParseOptions { allow_return_outside_function: true, preserve_parens: false, ..Default::default() };
        let kind = SourceType::from_path(name).unwrap_or_default();
        let kind = if kind.is_javascript() { kind.with_jsx(true) } else { kind };
        let parser = Parser::new(&allocator, code, kind).with_options(options);
        let mut reader = Reader { out: Builder::new(code), depth: 0 };
        if name.ends_with(".json") {
            let value = reader.value(&parser.parse_expression().ok()?);
            reader.out.export(Key::Whole(Span::default()), value);
        } else {
            let program = parser.parse().program;
            reader.visit_program(&program);
            reader.out.outline.comments = program.comments.iter().map(|comment| span(comment.span)).collect();
        }
        Some(reader.out.outline)
    };
    with_room_for_tree(code, read).unwrap_or_else(|| Builder::new(code).outline)
}

struct Reader<'t> {
    out: Builder<'t>,
    depth: usize,
}

fn span(span: oxc_span::Span) -> Span {
    Span { start: span.start, end: span.end }
}

fn unquoted(span: oxc_span::Span) -> Span {
    Span { start: span.start + 1, end: span.end - 1 }
}

fn key_name(key: &PropertyKey) -> Option<Span> {
    match key {
        PropertyKey::StaticIdentifier(name) => Some(span(name.span)),
        PropertyKey::StringLiteral(text) => Some(unquoted(text.span)),
        _ => None,
    }
}

impl Reader<'_> {
    fn value(&mut self, expression: &Expression) -> NodeId {
        if self.depth >= MOST_DEPTH {
            return NodeId::UNKNOWN;
        }
        self.depth += 1;
        let value = self.read(expression.get_inner_expression());
        self.depth -= 1;
        value
    }

    fn read(&mut self, expression: &Expression) -> NodeId {
        let node = match expression {
            Expression::BooleanLiteral(_) => Node::Literal(Primitive::Boolean),
            Expression::NumericLiteral(_) => Node::Literal(Primitive::Number),
            Expression::RegExpLiteral(_) => Node::Literal(Primitive::RegExp),
            Expression::TemplateLiteral(_) => Node::Literal(Primitive::String),
            Expression::StringLiteral(text) => Node::Text(unquoted(text.span)),
            Expression::Identifier(name) => return self.out.name(span(name.span)),
            Expression::ThisExpression(_) => return self.out.this(),
            Expression::Super(_) => Node::Super(self.out.scope),
            Expression::AwaitExpression(awaited) => Node::Await(self.value(&awaited.argument)),
            Expression::ArrayExpression(array) => {
                let items: Vec<_> =
                    array.elements.iter().filter_map(|it| Some(self.value(it.as_expression()?))).collect();
                return self.out.array(&items);
            }
            Expression::ObjectExpression(object) => return self.object(object),
            Expression::FunctionExpression(function) => return self.function(function),
            Expression::ArrowFunctionExpression(arrow) => return self.arrow(arrow),
            Expression::ClassExpression(class) => return self.class(class),
            Expression::CallExpression(call) => return self.call(&call.callee, &call.arguments, false),
            Expression::NewExpression(call) => return self.call(&call.callee, &call.arguments, true),
            Expression::AssignmentExpression(assignment) => return self.assignment(assignment),
            Expression::ConditionalExpression(choice) => return self.either(&choice.consequent, &choice.alternate),
            Expression::LogicalExpression(logic) => return self.either(&logic.left, &logic.right),
            Expression::SequenceExpression(all) => {
                return all.expressions.iter().fold(NodeId::UNKNOWN, |_, expression| self.value(expression));
            }
            Expression::BinaryExpression(binary) => match binary.operator {
                ast::BinaryOperator::Addition => Node::Sum(self.value(&binary.left), self.value(&binary.right)),
                operator if operator.is_arithmetic() || operator.is_bitwise() => Node::Literal(Primitive::Number),
                _ => Node::Literal(Primitive::Boolean),
            },
            other => {
                if let Some(member) = other.as_member_expression() {
                    return self.member(member);
                }
                walk::walk_expression(self, other);
                return NodeId::UNKNOWN;
            }
        };
        self.out.add(node)
    }

    fn either(&mut self, one: &Expression, other: &Expression) -> NodeId {
        let choices = [self.value(one), self.value(other)];
        self.out.any(&choices)
    }

    fn member(&mut self, member: &MemberExpression) -> NodeId {
        let of = self.value(member.object());
        match member {
            MemberExpression::StaticMemberExpression(it) => self.out.member(of, span(it.property.span)),
            MemberExpression::ComputedMemberExpression(it) => match &it.expression {
                Expression::StringLiteral(text) => self.out.member(of, unquoted(text.span)),
                _ => self.out.add(Node::Item(of)),
            },
            MemberExpression::PrivateFieldExpression(_) => NodeId::UNKNOWN,
        }
    }

    fn call(&mut self, callee: &Expression, arguments: &[ast::Argument], is_new: bool) -> NodeId {
        let callee = self.value(callee);
        let arguments = arguments.iter().map(|argument| {
            let value = argument.as_expression().map_or(NodeId::UNKNOWN, |it| self.value(it));
            Argument { value, until: u32::MAX }
        });
        let arguments = arguments.collect();
        self.out.call(callee, arguments, is_new, Span::default())
    }

    fn assignment(&mut self, assignment: &ast::AssignmentExpression) -> NodeId {
        let target = match (&assignment.left, assignment.left.as_member_expression()) {
            (_, Some(member)) => self.member(member),
            (ast::AssignmentTarget::AssignmentTargetIdentifier(name), _) => self.out.name(span(name.span)),
            _ => NodeId::UNKNOWN,
        };
        let value = self.value(&assignment.right);
        if assignment.operator.is_assign() || assignment.operator.is_logical() {
            self.out.assign(target, value, BindingKind::Defaulted, assignment.span.end);
        }
        value
    }

    fn object(&mut self, literal: &ast::ObjectExpression) -> NodeId {
        let object = self.out.object();
        for property in &literal.properties {
            match property {
                ObjectPropertyKind::ObjectProperty(property) => {
                    let value = self.value(&property.value);
                    let value = self.accessed(value, property.kind != ast::PropertyKind::Init, object);
                    self.out.write(object, key_name(&property.key).map_or(Key::Item, Key::Declared), value);
                }
                ObjectPropertyKind::SpreadProperty(spread) => {
                    let value = self.value(&spread.argument);
                    self.out.write(object, Key::Mixin, value);
                }
            }
        }
        object
    }

    /// A getter or a setter stands for a value.
    fn accessed(&mut self, value: NodeId, is_accessor: bool, this: NodeId) -> NodeId {
        let (true, Node::Function(function)) = (is_accessor, self.out.outline.node(value)) else { return value };
        self.out.scope_mut(function).this = this;
        self.out.add(Node::Result(value))
    }

    fn function(&mut self, function: &ast::Function) -> NodeId {
        let node = self.out.open_function(ScopeKind::Function, function.span.start);
        self.parameters(&function.params);
        if let Some(body) = &function.body {
            self.visit_statements(&body.statements);
        }
        self.out.close_scope(function.span.end).is_async = function.r#async;
        node
    }

    fn arrow(&mut self, arrow: &ast::ArrowFunctionExpression) -> NodeId {
        let node = self.out.open_function(ScopeKind::BoundFunction, arrow.span.start);
        self.parameters(&arrow.params);
        match arrow.body.as_expression() {
            Some(expression) => {
                let result = self.value(expression);
                self.out.gives(result);
            }
            None => self.visit_arrow_function_body(&arrow.body),
        }
        self.out.close_scope(arrow.span.end).is_async = arrow.r#async;
        node
    }

    fn parameters(&mut self, parameters: &ast::FormalParameters) {
        let plain = parameters.items.iter().map(|it| (&it.pattern, it.span, it.initializer.as_deref()));
        let rest = parameters.rest.iter().map(|it| (&it.rest.argument, it.span, None));
        for (position, (pattern, written, default)) in plain.chain(rest).enumerate() {
            let value = self.out.next_parameter();
            self.pattern(pattern, value, BindingKind::Received);
            let name = pattern.get_binding_identifier().map(|name| span(name.span)).unwrap_or_default();
            let default = default.map_or(NodeId::UNKNOWN, |it| self.value(it));
            let is_rest = position == parameters.items.len();
            self.out.add_parameter(Parameter { name, written: span(written), default, is_rest });
        }
    }

    fn pattern(&mut self, pattern: &BindingPattern, value: NodeId, kind: BindingKind) {
        match pattern {
            BindingPattern::BindingIdentifier(name) => self.define(span(name.span), value, kind),
            BindingPattern::AssignmentPattern(defaulted) => self.pattern(&defaulted.left, value, kind),
            BindingPattern::ObjectPattern(object) => {
                for property in &object.properties {
                    let part = key_name(&property.key).map_or(NodeId::UNKNOWN, |name| self.out.member(value, name));
                    self.pattern(&property.value, part, BindingKind::Received);
                }
            }
            BindingPattern::ArrayPattern(array) => {
                let item = self.out.add(Node::Item(value));
                array.elements.iter().flatten().for_each(|element| self.pattern(element, item, BindingKind::Received));
            }
        }
    }

    fn define(&mut self, name: Span, value: NodeId, kind: BindingKind) {
        self.out.notice_subclass(value);
        self.out.declare(name);
        self.out.bind(name, value, kind, name.end);
    }

    fn class(&mut self, class: &ast::Class) -> NodeId {
        let parent = class.heritage.as_ref().map_or(NodeId::UNKNOWN, |it| self.value(&it.expression));
        let start = class.span.start;
        let node = self.out.add(Node::Class { name: Span { start, end: start }, parent });
        if let Some(name) = &class.id {
            self.define(span(name.span), node, BindingKind::Assigned);
        }
        let instance = self.out.add(Node::Prototype(node));
        self.out.open_class_body(node, start);
        for element in &class.body.body {
            let target = if element.r#static() { node } else { instance };
            let value = match element {
                ClassElement::MethodDefinition(method) => {
                    let function = self.function(&method.value);
                    self.accessed(function, method.kind.is_accessor(), target)
                }
                ClassElement::PropertyDefinition(field) => {
                    field.value.as_ref().map_or(NodeId::UNKNOWN, |it| self.value(it))
                }
                _ => continue,
            };
            if let Some(name) = element.property_key().and_then(key_name) {
                self.out.write(target, Key::Declared(name), value);
            }
        }
        self.out.close_scope(class.span.end);
        node
    }

    fn declared_function(&mut self, function: &ast::Function) -> NodeId {
        let value = self.function(function);
        if let Some(name) = &function.id {
            self.define(span(name.span), value, BindingKind::Assigned);
        }
        value
    }

    fn export_as(&mut self, name: Span, value: NodeId) {
        self.out.export(if self.out.at(name) == "default" { Key::Whole(name) } else { Key::Assigned(name) }, value);
    }

    fn export_variable(&mut self, inner: Span, outer: Span) {
        let value = self.out.name(inner);
        self.export_as(outer, value);
    }
}

impl<'a> Visit<'a> for Reader<'_> {
    fn visit_expression(&mut self, expression: &Expression<'a>) {
        self.value(expression);
    }

    fn visit_statement(&mut self, statement: &ast::Statement<'a>) {
        match statement {
            ast::Statement::FunctionDeclaration(function) if self.depth < MOST_DEPTH => {
                self.depth += 1;
                self.declared_function(function);
                self.depth -= 1;
            }
            ast::Statement::FunctionDeclaration(_) => {}
            other => walk::walk_statement(self, other),
        }
    }

    fn visit_class(&mut self, class: &ast::Class<'a>) {
        if self.depth < MOST_DEPTH {
            self.depth += 1;
            self.class(class);
            self.depth -= 1;
        }
    }

    fn visit_variable_declarator(&mut self, declarator: &ast::VariableDeclarator<'a>) {
        match (&declarator.init, declarator.id.get_binding_identifier()) {
            (None, Some(name)) => self.out.declare(span(name.span)),
            (init, _) => {
                let value = init.as_ref().map_or(NodeId::UNKNOWN, |it| self.value(it));
                self.pattern(&declarator.id, value, BindingKind::Assigned);
            }
        }
    }

    fn visit_return_statement(&mut self, statement: &ast::ReturnStatement<'a>) {
        let result = statement.argument.as_ref().map_or(NodeId::UNKNOWN, |it| self.value(it));
        self.out.gives(result);
    }

    fn visit_import_declaration(&mut self, import: &ast::ImportDeclaration<'a>) {
        let module = self.out.require(unquoted(import.source.span));
        for specifier in import.specifiers.iter().flatten() {
            let value = match specifier {
                ast::ImportDeclarationSpecifier::ImportSpecifier(it) => {
                    self.out.member(module, span(it.imported.span()))
                }
                _ => module,
            };
            self.define(span(specifier.local().span), value, BindingKind::Received);
        }
    }

    fn visit_export_declaration(&mut self, export: &ast::ExportDeclaration<'a>) {
        let mut names = Vec::from_iter(export.declaration.id());
        match &export.declaration {
            ast::Declaration::FunctionDeclaration(function) => drop(self.declared_function(function)),
            other => self.visit_declaration(other),
        }
        if let ast::Declaration::VariableDeclaration(variables) = &export.declaration {
            names.extend(variables.declarations.iter().flat_map(|it| it.id.get_binding_identifiers()));
        }
        names.into_iter().for_each(|name| self.export_variable(span(name.span), span(name.span)));
    }

    fn visit_export_named_declaration(&mut self, export: &ast::ExportNamedDeclaration<'a>) {
        for specifier in &export.specifiers {
            self.export_variable(span(specifier.local.span()), span(specifier.exported.span()));
        }
    }

    fn visit_export_from_declaration(&mut self, export: &ast::ExportFromDeclaration<'a>) {
        let module = self.out.require(unquoted(export.source.span));
        for specifier in &export.specifiers {
            let value = self.out.member(module, span(specifier.local.span()));
            self.export_as(span(specifier.exported.span()), value);
        }
    }

    fn visit_export_all_declaration(&mut self, export: &ast::ExportAllDeclaration<'a>) {
        let module = self.out.require(unquoted(export.source.span));
        self.out.export(export.exported.as_ref().map_or(Key::Mixin, |name| Key::Assigned(span(name.span()))), module);
    }

    fn visit_export_default_declaration(&mut self, export: &ast::ExportDefaultDeclaration<'a>) {
        let value = match &export.declaration {
            ast::ExportDefaultDeclarationKind::FunctionDeclaration(function) => self.declared_function(function),
            ast::ExportDefaultDeclarationKind::ClassDeclaration(class) => self.class(class),
            other => other.as_expression().map_or(NodeId::UNKNOWN, |it| self.value(it)),
        };
        let start = export.span.start;
        self.out.export(Key::Whole(Span { start, end: start }), value);
    }
}
