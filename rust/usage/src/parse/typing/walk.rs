//! The walk over the tree.

use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::ScopeFlags;
use oxc_span::{GetSpan, Span};

use super::annotations::index_name;
use super::shapes::{Declared, Heading};
use super::values::{name_of, takes_context};
use super::{Frame, Owner, Reader};
use crate::language::is_capitalised;
use crate::module::WHOLE;
use crate::parse::forms::{self, is_exports, is_whole_export};
use crate::terms::{Id, NOTHING, PLAIN, Term, UNKNOWN};

impl<'a> Reader<'_, 'a> {
    fn with_this(&mut self, this: Id, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.state.frame.this, this);
        visit(self);
        self.state.frame.this = outer;
    }

    /// Where no result is written, it is whatever the body returns.
    fn callable(&mut self, heading: Heading<'_, 'a>, this: Id, is_async: bool, body: impl FnOnce(&mut Self)) {
        let span = heading.span;
        let outer = std::mem::replace(&mut self.state.frame, Frame { this, ..Frame::default() });
        let written = self.heading(heading);
        let expected = written.unwrap_or_else(|| self.derive(self.expected(span), Term::Returned));
        self.state.frame.expected_result = if is_async { self.derive(expected, Term::Awaited) } else { expected };
        body(self);
        let results = std::mem::replace(&mut self.state.frame, outer).results;
        let mut returns = if results.is_empty() { UNKNOWN } else { self.union(results) };
        if is_async {
            returns = self.add(Term::Library("Promise", [returns].into()));
        }
        let (signature, shape) = (self.signature_of(span), self.state.shapes.get(&Owner::Node(span)).copied());
        let signature = &mut self.typing.signatures[signature as usize];
        (signature.returns, signature.shape) = (written.unwrap_or(returns), shape);
    }

    fn give(&mut self, result: &Expression<'a>) {
        self.expect(result, self.state.frame.expected_result);
        let result = self.value(result);
        self.state.frame.results.push(result);
    }

    fn pass(&mut self, arguments: &[Argument<'a>], call: impl FnOnce(&mut Self) -> Id) {
        let open = arguments.iter().enumerate().filter_map(|(place, it)| Some((place, it.as_expression()?)));
        let open: Vec<_> = open.filter(|(_, it)| takes_context(it)).collect();
        let call = if open.is_empty() { return } else { call(self) };
        for (place, argument) in open {
            let wanted = self.derive(call, |call| Term::Argument(call, place as u32));
            self.expect(argument, wanted);
        }
    }

    fn assign_member(&mut self, target: &MemberExpression<'a>, right: &Expression<'a>, documented: Option<Id>) {
        let owner = self.value(target.object());
        let Some((name, at)) = name_of(target) else { return };
        self.access(owner, name, at, true);
        if name == "prototype" {
            return self.give_prototype(target.object(), right);
        }
        let value = documented.unwrap_or_else(|| self.value(right));
        let is_whole = matches!(target, MemberExpression::StaticMemberExpression(it) if is_whole_export(it));
        if is_whole || is_exports(target.object()) {
            return self.symbol(at).value.add(value, false);
        }
        let extended = self.extensible(target.object());
        self.declare(extended, Declared::new((name, at), value, documented.is_some()));
        if matches!(right, Expression::FunctionExpression(_)) {
            self.state.method_of = Some(extended);
        } else if takes_context(right) && extended == UNKNOWN {
            let wanted = self.member(owner, name);
            self.expect(right, wanted);
        }
    }

    fn give_prototype(&mut self, constructor: &Expression<'a>, prototype: &Expression<'a>) {
        if let Some(at) = constructor.get_identifier_reference().and_then(|name| self.referenced(name)) {
            let (shape, base) = (self.shape_of(Owner::Symbol(at)), self.value(prototype));
            self.shape(shape).bases.push(base);
        }
    }

    /// Makes a name stand for a shape that only has members.
    fn container(&mut self, name: &BindingIdentifier) -> Id {
        let at = self.declared(name);
        let shape = self.shape_of(Owner::Symbol(at));
        let owner = self.add(Term::Statics(shape));
        self.symbol(at).value.add(owner, false);
        owner
    }

    fn class_member(&mut self, shape: u32, element: &ClassElement<'a>) {
        self.come_to(element.span().start);
        let is_static = element.r#static() || matches!(element, ClassElement::StaticBlock(_));
        let owner = self.add(if is_static { Term::Statics(shape) } else { Term::Object(shape) });
        self.state.frame.this = owner;
        let mut property = |written: Option<&TSTypeAnnotation<'a>>, value: Option<&Expression<'a>>| {
            let written = self.annotation(written).or_else(|| self.tagged(&["type"], ""));
            written.zip(value).into_iter().for_each(|(wanted, value)| self.expect(value, wanted));
            (written.or_else(|| value.map(|it| self.value(it))).unwrap_or(NOTHING), written.is_some())
        };
        let (value, is_annotated) = match element {
            ClassElement::PropertyDefinition(it) => property(it.type_annotation.as_deref(), it.value.as_ref()),
            ClassElement::AccessorProperty(it) => property(it.type_annotation.as_deref(), it.value.as_ref()),
            ClassElement::MethodDefinition(it) => {
                let (is_getter, is_setter) =
                    (it.kind == MethodDefinitionKind::Get, it.kind == MethodDefinitionKind::Set);
                let value = self.method_value(it.value.span, is_getter, is_setter);
                if it.kind == MethodDefinitionKind::Constructor {
                    self.shape(shape).constructor = Some(value);
                }
                // Not through the element, whose decorators may hold functions of their own.
                self.state.method_of = Some(owner);
                self.visit_function(&it.value, ScopeFlags::Function);
                self.visit_decorators(&it.decorators);
                self.visit_property_key(&it.key);
                (value, true)
            }
            _ => (UNKNOWN, false),
        };
        if let Some(key) = element.property_key().and_then(forms::key) {
            self.declare(owner, Declared::new(key, value, is_annotated));
        }
        if !matches!(element, ClassElement::MethodDefinition(_)) {
            self.visit_class_element(element);
        }
    }

    fn jsx_owner(&mut self, it: &JSXMemberExpressionObject<'a>) -> Id {
        match it {
            JSXMemberExpressionObject::IdentifierReference(name) => self.reference(name),
            JSXMemberExpressionObject::ThisExpression(_) => self.state.frame.this,
            JSXMemberExpressionObject::MemberExpression(inner) => self.jsx_member(inner),
        }
    }

    fn jsx_member(&mut self, it: &JSXMemberExpression<'a>) -> Id {
        let owner = self.jsx_owner(&it.object);
        self.access(owner, &it.property.name, it.property.span.start, false);
        self.member(owner, &it.property.name)
    }

    fn name_shape(&mut self, name: &BindingIdentifier, node: Span) -> u32 {
        let shape = self.shape_of(Owner::Symbol(self.declared(name)));
        *self.state.shapes.entry(Owner::Node(node)).or_insert(shape)
    }
}

impl<'a> Visit<'a> for Reader<'_, 'a> {
    fn visit_statement(&mut self, it: &Statement<'a>) {
        self.come_to(it.span().start);
        walk::walk_statement(self, it);
    }

    fn visit_member_expression(&mut self, it: &MemberExpression<'a>) {
        if let Some((name, at)) = name_of(it) {
            let owner = self.value(it.object());
            self.access(owner, name, at, false);
        }
        walk::walk_member_expression(self, it);
    }

    fn visit_jsx_member_expression(&mut self, it: &JSXMemberExpression<'a>) {
        self.jsx_member(it);
    }

    fn visit_ts_qualified_name(&mut self, it: &TSQualifiedName<'a>) {
        let owner = self.type_name(&it.left);
        self.access(owner, &it.right.name, it.right.span.start, false);
        self.visit_ts_type_name(&it.left);
    }

    fn visit_ts_indexed_access_type(&mut self, it: &TSIndexedAccessType<'a>) {
        if let Some(name) = index_name(it) {
            let owner = self.written(&it.object_type);
            self.access(owner, &name.value, name.span.start + 1, false);
        }
        walk::walk_ts_indexed_access_type(self, it);
    }

    fn visit_variable_declarator(&mut self, it: &VariableDeclarator<'a>) {
        let written = self.annotation(it.type_annotation.as_deref()).or_else(|| self.tagged(&["type"], ""));
        if let Some((name, value)) = it.id.get_binding_identifier().zip(it.init.as_ref()) {
            self.share_shape(self.declared(name), value);
            self.expect(value, written.unwrap_or(UNKNOWN));
            if is_capitalised(&name.name) && matches!(value, Expression::FunctionExpression(_)) {
                let shape = self.shape_of(Owner::Node(value.span()));
                self.state.method_of = Some(self.add(Term::Object(shape)));
            }
        }
        if let Some(value) = written.or_else(|| it.init.as_ref().map(|value| self.value(value))) {
            self.bind(&it.id, value, written.is_some());
        }
        walk::walk_variable_declarator(self, it);
    }

    fn visit_for_of_statement(&mut self, it: &ForOfStatement<'a>) {
        if let ForStatementLeft::VariableDeclaration(list) = &it.left {
            let all = self.value(&it.right);
            let element = self.derive(all, Term::Element);
            list.declarations.iter().for_each(|each| self.bind(&each.id, element, false));
        }
        walk::walk_for_of_statement(self, it);
    }

    fn visit_catch_parameter(&mut self, it: &CatchParameter<'a>) {
        self.bind(&it.pattern, UNKNOWN, false);
    }

    fn visit_assignment_expression(&mut self, it: &AssignmentExpression<'a>) {
        let documented = self.tagged(&["type"], "");
        match (&it.left, it.left.as_member_expression()) {
            (_, Some(target)) if it.operator.is_assign() => {
                walk::walk_member_expression(self, target);
                self.assign_member(target, &it.right, documented);
                return self.visit_expression(&it.right);
            }
            (AssignmentTarget::AssignmentTargetIdentifier(name), _) => {
                let value = self.value(&it.right);
                self.referenced(name).into_iter().for_each(|at| self.symbol(at).value.add(value, false));
            }
            (AssignmentTarget::ObjectAssignmentTarget(pattern), _) => {
                let owner = self.value(&it.right);
                for property in &pattern.properties {
                    if let AssignmentTargetProperty::AssignmentTargetPropertyIdentifier(short) = property {
                        self.access(owner, &short.binding.name, short.binding.span.start, false);
                        let value = self.member(owner, &short.binding.name);
                        self.referenced(&short.binding)
                            .into_iter()
                            .for_each(|at| self.symbol(at).value.add(value, false));
                    }
                }
            }
            _ => {}
        }
        walk::walk_assignment_expression(self, it);
    }

    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        for (path, local) in forms::amd_imports(it) {
            let module = self.import(path, WHOLE);
            local.into_iter().for_each(|local| self.symbol(self.declared(local)).value.add(module, true));
        }
        self.pass(&it.arguments, |this| this.call(it));
        walk::walk_call_expression(self, it);
    }

    fn visit_new_expression(&mut self, it: &NewExpression<'a>) {
        self.pass(&it.arguments, |this| this.invoke(&it.callee, &it.arguments, &it.type_arguments, true));
        walk::walk_new_expression(self, it);
    }

    fn visit_jsx_opening_element(&mut self, it: &JSXOpeningElement<'a>) {
        if let JSXElementName::IdentifierReference(name) = &it.name {
            let component = self.reference(name);
            let properties = self.add(Term::Parameter(component, 0));
            for attribute in it.attributes.iter().filter_map(JSXAttributeItem::as_attribute) {
                if let Some(JSXAttributeValue::ExpressionContainer(inner)) = &attribute.value
                    && let Some(value) = inner.expression.as_expression().filter(|it| takes_context(it))
                {
                    let wanted = self.member(properties, &attribute.name.get_identifier().name);
                    self.expect(value, wanted);
                }
            }
        }
        walk::walk_jsx_opening_element(self, it);
    }

    fn visit_ts_as_expression(&mut self, it: &TSAsExpression<'a>) {
        if takes_context(&it.expression) && !it.type_annotation.is_const_type_reference() {
            let wanted = self.written(&it.type_annotation);
            self.expect(&it.expression, wanted);
        }
        walk::walk_ts_as_expression(self, it);
    }

    fn visit_ts_satisfies_expression(&mut self, it: &TSSatisfiesExpression<'a>) {
        let wanted = self.written(&it.type_annotation);
        self.expect(&it.expression, wanted);
        walk::walk_ts_satisfies_expression(self, it);
    }

    fn visit_return_statement(&mut self, it: &ReturnStatement<'a>) {
        it.argument.iter().for_each(|result| self.give(result));
        walk::walk_return_statement(self, it);
    }

    fn visit_function(&mut self, it: &Function<'a>, flags: ScopeFlags) {
        let mut this = self.state.method_of.take().unwrap_or(UNKNOWN);
        if let Some(name) = &it.id {
            let (shape, value) = (self.name_shape(name, it.span), self.function(it.span));
            self.symbol(self.declared(name)).value.add(value, false);
            if this == UNKNOWN && is_capitalised(&name.name) {
                this = self.add(Term::Object(shape));
            }
        }
        this = self.annotation(it.this_param.as_ref().and_then(|it| it.type_annotation.as_deref())).unwrap_or(this);
        let (type_parameters, returns) = (it.type_parameters.as_deref(), it.return_type.as_deref());
        let heading = Heading { span: it.span, type_parameters, parameters: &it.params, returns };
        self.callable(heading, this, it.r#async, |this| walk::walk_function(this, it, flags));
    }

    fn visit_arrow_function_expression(&mut self, it: &ArrowFunctionExpression<'a>) {
        let (type_parameters, returns) = (it.type_parameters.as_deref(), it.return_type.as_deref());
        let heading = Heading { span: it.span, type_parameters, parameters: &it.params, returns };
        self.callable(heading, self.state.frame.this, it.r#async, |this| {
            it.body.as_expression().into_iter().for_each(|result| this.give(result));
            walk::walk_arrow_function_expression(this, it);
        });
    }

    fn visit_ts_function_type(&mut self, it: &TSFunctionType<'a>) {
        let (type_parameters, returns) = (it.type_parameters.as_deref(), Some(&*it.return_type));
        self.heading(Heading { span: it.span, type_parameters, parameters: &it.params, returns });
        walk::walk_ts_function_type(self, it);
    }

    fn visit_ts_constructor_type(&mut self, it: &TSConstructorType<'a>) {
        let (type_parameters, returns) = (it.type_parameters.as_deref(), Some(&*it.return_type));
        self.heading(Heading { span: it.span, type_parameters, parameters: &it.params, returns });
        walk::walk_ts_constructor_type(self, it);
    }

    fn visit_object_expression(&mut self, it: &ObjectExpression<'a>) {
        let (shape, expected) = (self.shape_of(Owner::Node(it.span)), self.expected(it.span));
        let owner = self.add(Term::Object(shape));
        self.shape(shape).is_literal = true;
        self.shape(shape).bases.extend(Some(expected).filter(|&it| it != UNKNOWN));
        for property in &it.properties {
            self.come_to(property.span().start);
            match property {
                ObjectPropertyKind::SpreadProperty(spread) => {
                    let base = self.value(&spread.argument);
                    self.shape(shape).bases.push(base);
                }
                ObjectPropertyKind::ObjectProperty(it) => {
                    if let Some((name, at)) = forms::key(&it.key) {
                        let value = match it.kind {
                            PropertyKind::Init => self.value(&it.value),
                            kind => self.method_value(it.value.span(), kind == PropertyKind::Get, true),
                        };
                        self.declare(owner, Declared::new((name, at), value, false));
                        if takes_context(&it.value) {
                            let wanted = self.member(expected, name);
                            self.expect(&it.value, wanted);
                        }
                        self.state.method_of = matches!(it.value, Expression::FunctionExpression(_)).then_some(owner);
                    }
                }
            }
            self.visit_object_property_kind(property);
        }
    }

    fn visit_class(&mut self, it: &Class<'a>) {
        let (shape, type_parameters) = (self.class_shape(it), self.type_parameters(it.type_parameters.as_deref()));
        if let Some(name) = &it.id {
            self.container(name);
            let (at, instance) = (self.declared(name), self.add(Term::Object(shape)));
            self.symbol(at).meaning = Some(instance);
            self.symbol(at).type_parameters = type_parameters.clone();
        }
        self.shape(shape).type_parameters = type_parameters;
        if let Some(heritage) = &it.heritage {
            let (base, arguments) =
                (self.value(&heritage.expression), self.type_arguments(heritage.type_arguments.as_deref()));
            let instance = self.add(Term::Named(base, arguments));
            self.shape(shape).superclass = Some(base);
            self.shape(shape).bases.insert(0, instance);
            self.visit_expression(&heritage.expression);
            heritage.type_arguments.iter().for_each(|it| self.visit_ts_type_parameter_instantiation(it));
        }
        for interface in &it.implements {
            let base = self.named(&interface.expression, interface.type_arguments.as_deref());
            self.shape(shape).bases.push(base);
            self.visit_ts_class_implements(interface);
        }
        self.visit_decorators(&it.decorators);
        it.type_parameters.iter().for_each(|it| self.visit_ts_type_parameter_declaration(it));
        self.with_this(UNKNOWN, |this| it.body.body.iter().for_each(|element| this.class_member(shape, element)));
    }

    fn visit_ts_interface_declaration(&mut self, it: &TSInterfaceDeclaration<'a>) {
        let at = self.declared(&it.id);
        let shape = self.shape_of(Owner::Symbol(at));
        let (instance, type_parameters) =
            (self.add(Term::Object(shape)), self.type_parameters(it.type_parameters.as_deref()));
        self.shape(shape).is_abstract = self.symbol(at).value.terms.is_empty();
        self.symbol(at).meaning = Some(instance);
        self.symbol(at).type_parameters = type_parameters;
        for heritage in &it.extends {
            let base = self.named(&heritage.type_name, heritage.type_arguments.as_deref());
            self.shape(shape).bases.push(base);
        }
        self.with_this(instance, |this| {
            this.signatures(shape, &it.body.body);
            walk::walk_ts_interface_declaration(this, it);
        });
    }

    fn visit_ts_type_literal(&mut self, it: &TSTypeLiteral<'a>) {
        let shape = self.shape_of(Owner::Node(it.span));
        self.shape(shape).is_abstract = true;
        self.signatures(shape, &it.members);
        walk::walk_ts_type_literal(self, it);
    }

    fn visit_ts_type_alias_declaration(&mut self, it: &TSTypeAliasDeclaration<'a>) {
        let at = self.declared(&it.id);
        self.symbol(at).type_parameters = self.type_parameters(it.type_parameters.as_deref());
        self.symbol(at).meaning = Some(self.written(&it.type_annotation));
        walk::walk_ts_type_alias_declaration(self, it);
    }

    fn visit_ts_enum_declaration(&mut self, it: &TSEnumDeclaration<'a>) {
        let owner = self.container(&it.id);
        self.symbol(self.declared(&it.id)).meaning = Some(PLAIN);
        for member in &it.body.members {
            let key = (member.id.static_name().as_str(), member.id.span().start);
            self.declare(owner, Declared::new(key, PLAIN, true));
        }
        walk::walk_ts_enum_declaration(self, it);
    }

    fn visit_ts_namespace_declaration(&mut self, it: &TSNamespaceDeclaration<'a>) {
        let owner = self.container(&it.id);
        for (name, &id) in it.scope_id.get().into_iter().flat_map(|scope| self.scoping.get_bindings(scope)) {
            let value = self.add(Term::Symbol(self.offset(id)));
            self.declare(owner, Declared::new((name.as_str(), self.offset(id)), value, true));
        }
        walk::walk_ts_namespace_declaration(self, it);
    }

    fn visit_ts_global_declaration(&mut self, it: &TSGlobalDeclaration<'a>) {
        it.scope_id.get().into_iter().for_each(|scope| self.publish(scope));
        walk::walk_ts_global_declaration(self, it);
    }

    fn visit_import_declaration(&mut self, it: &ImportDeclaration<'a>) {
        for specifier in it.specifiers.iter().flatten() {
            let import = self.import(&it.source.value, forms::imported_name(specifier));
            self.symbol(self.declared(specifier.local())).value.add(import, true);
        }
    }

    fn visit_ts_import_equals_declaration(&mut self, it: &TSImportEqualsDeclaration<'a>) {
        if let TSModuleReference::ExternalModuleReference(path) = &it.module_reference {
            let import = self.import(&path.expression.value, WHOLE);
            self.symbol(self.declared(&it.id)).value.add(import, true);
        }
        walk::walk_ts_import_equals_declaration(self, it);
    }

    fn visit_export_default_declaration(&mut self, it: &ExportDefaultDeclaration<'a>) {
        let value = match &it.declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(function) => self.function(function.span),
            ExportDefaultDeclarationKind::ClassDeclaration(class) => {
                let shape = self.class_shape(class);
                self.add(Term::Statics(shape))
            }
            other => other.as_expression().map_or(UNKNOWN, |value| self.value(value)),
        };
        self.symbol(forms::default_keyword(self.text, it)).value.add(value, false);
        walk::walk_export_default_declaration(self, it);
    }

    fn visit_ts_export_assignment(&mut self, it: &TSExportAssignment<'a>) {
        let value = self.value(&it.expression);
        self.symbol(it.span.start).value.add(value, false);
        self.visit_expression(&it.expression);
    }
}
