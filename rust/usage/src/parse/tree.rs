//! Reads JavaScript and TypeScript with oxc, whose scopes tell a name from others that are spelt like it.

use foldhash::HashMap;
use oxc_allocator::Allocator;
use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_parser::{ParseOptions, Parser};
use oxc_semantic::{Scoping, SemanticBuilder, SymbolId};
use oxc_span::SourceType;

use crate::module::{DEFAULT, Detail, Module, Role, Value, WHOLE, member_of_global};

/// `None` if the text does not parse.
pub fn parse(text: &str, kind: SourceType, detail: Detail) -> Option<Module> {
    let allocator = Allocator::default();
    let options = ParseOptions { allow_return_outside_function: true, preserve_parens: false, ..Default::default() };
    let kind = if kind.is_javascript() { kind.with_jsx(true) } else { kind };
    let parsed = Some(Parser::new(&allocator, text, kind).with_options(options).parse()).filter(|it| !it.panicked)?;
    let semantic = SemanticBuilder::new().build(&parsed.program).semantic;
    let module = Module { detail, ..Module::default() };
    let mut reader = Reader { scoping: semantic.scoping(), module, bound: HashMap::default(), uses: Vec::new() };
    reader.visit_program(&parsed.program);
    Some(reader.finish())
}

struct Reader<'s, 'a> {
    scoping: &'s Scoping,
    module: Module,
    /// The variables that are more than the file's own.
    bound: HashMap<SymbolId, Role>,
    /// Roles wait for the end, since a function may use what is imported below it.
    uses: Vec<(&'a str, u32, Pending)>,
}

enum Pending {
    Known(Role),
    Variable(SymbolId),
    MemberOf(SymbolId),
}

impl<'a> Reader<'_, 'a> {
    fn finish(mut self) -> Module {
        for (name, at, pending) in std::mem::take(&mut self.uses) {
            let role = match pending {
                Pending::Known(role) => role,
                Pending::Variable(id) => self.bound.get(&id).copied().unwrap_or(Role::Local(self.declared_at(id))),
                Pending::MemberOf(id) => self.import_of(id).map_or(Role::Member, Role::MemberOfImport),
            };
            self.module.add_use(name, at, role);
        }
        self.module
    }

    fn declared_at(&self, id: SymbolId) -> u32 {
        self.scoping.symbol_span(id).start
    }

    fn symbol(&self, name: &IdentifierReference) -> Option<SymbolId> {
        self.scoping.get_reference(name.reference_id.get()?).symbol_id()
    }

    fn import_of(&self, id: SymbolId) -> Option<u32> {
        if let Some(&Role::Import(import)) = self.bound.get(&id) { Some(import) } else { None }
    }

    fn bind(&mut self, id: Option<SymbolId>, name: &str, import: u32) {
        self.module.imports[import as usize].local = name.into();
        self.bound.extend(id.map(|id| (id, Role::Import(import))));
    }

    fn import(&mut self, source: u32, name: &str, local: &BindingIdentifier) {
        let import = self.module.add_import(source, name, "");
        self.bind(local.symbol_id.get(), &local.name, import);
    }

    /// What `require('a')`, `await import('a')`, an imported name, or a member of one of these, stands for.
    fn imported(&mut self, value: &Expression<'a>) -> Option<u32> {
        match value.get_inner_expression() {
            Expression::StaticMemberExpression(it) if !it.object.is_member_expression() => {
                let whole = self.imported(&it.object)?;
                self.module.add_member_import(whole, &it.property.name)
            }
            Expression::Identifier(name) => self.import_of(self.symbol(name)?),
            other => {
                let source = self.module.add_source(required_path(other)?, false);
                Some(self.module.add_import(source, WHOLE, ""))
            }
        }
    }

    /// Binds the names of `const { a, b: c } = value`.
    fn destructure(&mut self, pattern: &ObjectPattern<'a>, whole: Option<u32>) {
        for property in &pattern.properties {
            let (Some(key), Some(local)) = (property.key.static_name(), property.value.get_binding_identifier()) else {
                continue;
            };
            match whole.and_then(|whole| self.module.add_member_import(whole, &key)) {
                Some(import) => self.bind(local.symbol_id.get(), &local.name, import),
                None => self.note_echo(local, &key),
            }
        }
    }

    fn note_echo(&mut self, local: &BindingIdentifier, member: &str) {
        if local.name == member {
            self.bound.extend(local.symbol_id.get().map(|id| (id, Role::Member)));
        }
    }

    fn variable(&self, name: &str, id: Option<SymbolId>) -> Value {
        match id.and_then(|id| self.bound.get(&id)) {
            Some(&Role::Import(import)) => Value::Import(import),
            Some(_) => Value::Unknown,
            None => Value::Local(name.into(), id.map(|id| self.declared_at(id))),
        }
    }

    fn declared(&self, name: Option<&BindingIdentifier>) -> Value {
        name.map_or(Value::Unknown, |name| self.variable(&name.name, name.symbol_id.get()))
    }

    fn value(&mut self, value: &Expression<'a>) -> Value {
        match value.get_inner_expression() {
            Expression::Identifier(name) => self.variable(&name.name, self.symbol(name)),
            Expression::ClassExpression(it) => self.declared(it.id.as_ref()),
            Expression::FunctionExpression(it) => self.declared(it.id.as_ref()),
            other => self.imported(other).map_or(Value::Unknown, Value::Import),
        }
    }

    fn export(&mut self, name: &str, expression: &Expression<'a>) {
        let value = self.value(expression);
        self.module.add_export(name, value);
        let (WHOLE, Expression::ObjectExpression(object)) = (name, expression) else { return };
        for property in &object.properties {
            match property {
                ObjectPropertyKind::ObjectProperty(it) => {
                    let value = self.value(&it.value);
                    self.module.add_export(&it.key.static_name().unwrap_or_default(), value);
                }
                ObjectPropertyKind::SpreadProperty(it) => {
                    if let Some(path) = required_path(&it.argument) {
                        self.module.add_source(path, true);
                    }
                }
            }
        }
    }

    fn member(&mut self, owner: Option<&IdentifierReference>, name: &'a str, at: u32) {
        let pending = owner.map_or(Pending::Known(Role::Member), |owner| {
            self.symbol(owner).map_or_else(|| Pending::Known(member_of_global(&owner.name)), Pending::MemberOf)
        });
        self.uses.push((name, at, pending));
    }

    fn inline_import(&mut self, path: &str, name: &IdentifierName<'a>) {
        let source = self.module.add_source(path, false);
        let import = self.module.add_import(source, &name.name, &name.name);
        self.uses.push((name.name.as_str(), name.span.start, Pending::Known(Role::Import(import))));
    }
}

fn literal<'a>(value: &Expression<'a>) -> Option<&'a str> {
    match value {
        Expression::StringLiteral(it) => Some(it.value.as_str()),
        Expression::TemplateLiteral(it) => it.single_quasi().map(|text| text.as_str()),
        _ => None,
    }
}

fn required_path<'a>(value: &Expression<'a>) -> Option<&'a str> {
    match value {
        Expression::ImportExpression(it) => literal(&it.source),
        Expression::AwaitExpression(it) if matches!(it.argument, Expression::ImportExpression(_)) => {
            required_path(&it.argument)
        }
        Expression::CallExpression(it)
            if it.callee.is_specific_id("require") || it.callee.is_specific_id("include") =>
        {
            literal(it.arguments.first()?.as_expression()?)
        }
        _ => None,
    }
}

/// Whether the value is what an import statement would give, and nothing more.
fn is_plain_import(value: &Expression) -> bool {
    match value {
        Expression::StaticMemberExpression(it) => required_path(&it.object).is_some(),
        other => required_path(other).is_some(),
    }
}

fn is_exports(value: &Expression) -> bool {
    value.is_specific_id("exports") || value.is_specific_member_access("module", "exports")
}

impl<'a> Visit<'a> for Reader<'_, 'a> {
    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        let pending = self.symbol(it).map_or(Pending::Known(Role::Free), Pending::Variable);
        self.uses.push((it.name.as_str(), it.span.start, pending));
    }

    fn visit_binding_identifier(&mut self, it: &BindingIdentifier<'a>) {
        let role = it.symbol_id.get().map(|id| Role::Declares(self.declared_at(id)));
        self.uses.extend(role.map(|role| (it.name.as_str(), it.span.start, Pending::Known(role))));
    }

    fn visit_expression(&mut self, it: &Expression<'a>) {
        match required_path(it) {
            Some(path) => drop(self.module.add_source(path, false)),
            None => walk::walk_expression(self, it),
        }
    }

    fn visit_static_member_expression(&mut self, it: &StaticMemberExpression<'a>) {
        if let Some(path) = required_path(&it.object) {
            return self.inline_import(path, &it.property);
        }
        self.member(it.object.get_identifier_reference(), it.property.name.as_str(), it.property.span.start);
        self.visit_expression(&it.object);
    }

    fn visit_private_field_expression(&mut self, it: &PrivateFieldExpression<'a>) {
        self.member(None, it.field.name.as_str(), it.field.span.start + 1);
        self.visit_expression(&it.object);
    }

    fn visit_jsx_member_expression(&mut self, it: &JSXMemberExpression<'a>) {
        let owner =
            if let JSXMemberExpressionObject::IdentifierReference(name) = &it.object { Some(&**name) } else { None };
        self.member(owner, it.property.name.as_str(), it.property.span.start);
        self.visit_jsx_member_expression_object(&it.object);
    }

    fn visit_ts_qualified_name(&mut self, it: &TSQualifiedName<'a>) {
        let owner = if let TSTypeName::IdentifierReference(name) = &it.left { Some(&**name) } else { None };
        self.member(owner, it.right.name.as_str(), it.right.span.start);
        self.visit_ts_type_name(&it.left);
    }

    fn visit_ts_import_type(&mut self, it: &TSImportType<'a>) {
        match &it.qualifier {
            Some(TSImportTypeQualifier::Identifier(name)) => self.inline_import(&it.source.value, name),
            _ => drop(self.module.add_source(&it.source.value, false)),
        }
        walk::walk_ts_import_type(self, it);
    }

    fn visit_variable_declarator(&mut self, it: &VariableDeclarator<'a>) {
        let Some(value) = &it.init else { return walk::walk_variable_declarator(self, it) };
        match (&it.id, value.get_inner_expression()) {
            (BindingPattern::ObjectPattern(pattern), _) => {
                let whole = self.imported(value);
                self.destructure(pattern, whole);
            }
            // `const b = a` makes a variable of its own, which uses `a` once.
            (BindingPattern::BindingIdentifier(local), inner) if !inner.is_identifier_reference() => {
                let member = inner.as_member_expression().and_then(MemberExpression::static_property_name);
                match (is_plain_import(inner) || member == Some(&local.name)).then(|| self.imported(inner)).flatten() {
                    Some(import) => self.bind(local.symbol_id.get(), &local.name, import),
                    None => self.note_echo(local, member.unwrap_or_default()),
                }
            }
            _ => {}
        }
        if !is_plain_import(value) || matches!(it.id, BindingPattern::ArrayPattern(_)) {
            walk::walk_variable_declarator(self, it);
        } else {
            self.visit_binding_pattern(&it.id);
        }
    }

    /// The target of a plain assignment is no usage.
    fn visit_assignment_expression(&mut self, it: &AssignmentExpression<'a>) {
        match &it.left {
            _ if !it.operator.is_assign() => self.visit_assignment_target(&it.left),
            AssignmentTarget::AssignmentTargetIdentifier(name) => {
                if let Some(import) = is_plain_import(&it.right).then(|| self.imported(&it.right)).flatten() {
                    return self.bind(self.symbol(name), &name.name, import);
                }
            }
            AssignmentTarget::StaticMemberExpression(target) => {
                if is_exports(&target.object) {
                    self.export(&target.property.name, &it.right);
                } else if target.object.is_specific_id("module") && target.property.name == "exports" {
                    self.export(WHOLE, &it.right);
                }
                self.visit_expression(&target.object);
            }
            other => self.visit_assignment_target(other),
        }
        self.visit_expression(&it.right);
    }

    /// `define(['a'], function (a) {})`.
    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        if let [.., Argument::ArrayExpression(paths), callback] = &it.arguments[..]
            && (it.callee.is_specific_id("define") || it.callee.is_specific_id("require"))
        {
            let parameters = match callback {
                Argument::FunctionExpression(function) => &function.params.items[..],
                Argument::ArrowFunctionExpression(function) => &function.params.items[..],
                _ => &[],
            };
            for (place, path) in paths.elements.iter().enumerate() {
                let Some(path) = path.as_expression().and_then(literal) else { continue };
                let source = self.module.add_source(path, false);
                if let Some(local) = parameters.get(place).and_then(|it| it.pattern.get_binding_identifier()) {
                    self.import(source, WHOLE, local);
                }
            }
        }
        walk::walk_call_expression(self, it);
    }

    fn visit_import_declaration(&mut self, it: &ImportDeclaration<'a>) {
        let source = self.module.add_source(&it.source.value, false);
        for specifier in it.specifiers.iter().flatten() {
            let name = match specifier {
                ImportDeclarationSpecifier::ImportSpecifier(it) => it.imported.name().as_str(),
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => DEFAULT,
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => WHOLE,
            };
            self.import(source, name, specifier.local());
        }
    }

    fn visit_ts_import_equals_declaration(&mut self, it: &TSImportEqualsDeclaration<'a>) {
        let TSModuleReference::ExternalModuleReference(path) = &it.module_reference else {
            return walk::walk_ts_import_equals_declaration(self, it);
        };
        let source = self.module.add_source(&path.expression.value, false);
        self.import(source, WHOLE, &it.id);
    }

    fn visit_export_from_declaration(&mut self, it: &ExportFromDeclaration<'a>) {
        let source = self.module.add_source(&it.source.value, false);
        for specifier in &it.specifiers {
            let import = self.module.add_import(source, &specifier.local.name(), "");
            self.module.add_export(&specifier.exported.name(), Value::Import(import));
        }
    }

    fn visit_export_all_declaration(&mut self, it: &ExportAllDeclaration<'a>) {
        let source = self.module.add_source(&it.source.value, it.exported.is_none());
        if let Some(name) = &it.exported {
            let import = self.module.add_import(source, WHOLE, "");
            self.module.add_export(&name.name(), Value::Import(import));
        }
    }

    fn visit_export_specifier(&mut self, it: &ExportSpecifier<'a>) {
        if let ModuleExportName::IdentifierReference(local) = &it.local {
            self.module.add_export(&it.exported.name(), self.variable(&local.name, self.symbol(local)));
            self.visit_identifier_reference(local);
        }
    }

    fn visit_export_declaration(&mut self, it: &ExportDeclaration<'a>) {
        walk::walk_export_declaration(self, it);
        let names = match &it.declaration {
            Declaration::VariableDeclaration(list) => {
                list.declarations.iter().flat_map(|it| it.id.get_binding_identifiers()).collect()
            }
            other => Vec::from_iter(other.id()),
        };
        for name in names {
            self.module.add_export(&name.name, self.declared(Some(name)));
        }
    }

    fn visit_export_default_declaration(&mut self, it: &ExportDefaultDeclaration<'a>) {
        let value = match &it.declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(it) => self.declared(it.id.as_ref()),
            ExportDefaultDeclarationKind::ClassDeclaration(it) => self.declared(it.id.as_ref()),
            ExportDefaultDeclarationKind::TSInterfaceDeclaration(it) => self.declared(Some(&it.id)),
            other => other.as_expression().map_or(Value::Unknown, |value| self.value(value)),
        };
        self.module.add_export(DEFAULT, value);
        walk::walk_export_default_declaration(self, it);
    }

    fn visit_ts_export_assignment(&mut self, it: &TSExportAssignment<'a>) {
        self.export(WHOLE, &it.expression);
        self.visit_expression(&it.expression);
    }
}
