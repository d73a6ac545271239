//! Reads JavaScript and TypeScript with oxc, whose scopes tell a name from others that are spelt like it.

use foldhash::HashMap;
use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{Scoping, SymbolId};
use oxc_span::{GetSpan, Span};

use super::forms::{self, is_exports, is_plain_import, is_whole_export, literal, promised_path, required_path};
use super::{comments, outline};
use crate::module::{DEFAULT, Detail, Module, Role, Value, WHOLE, is_nameless, member_of_global};

pub fn read<'a>(program: &Program<'a>, scoping: &Scoping, detail: Detail) -> Module {
    let is_standard = program.body.iter().any(Statement::is_module_declaration);
    let module = Module { detail, has_scopes: true, is_standard, ..Module::default() };
    let mut reader = Reader { text: program.source_text, scoping, module, bound: HashMap::default(), uses: Vec::new() };
    reader.visit_program(program);
    reader.settle_roles();
    let Reader { mut module, bound, .. } = reader;
    let role_of = |name: &str| {
        let id = scoping.get_root_binding(name.into())?;
        Some(bound.get(&id).copied().unwrap_or(Role::Local(scoping.symbol_span(id).start)))
    };
    comments::read(program, &mut module, &role_of);
    if detail == Detail::Full {
        module.definitions = outline::of(program, is_standard);
    }
    module
}

struct Reader<'s, 'a> {
    text: &'a str,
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
    Declares(SymbolId),
    MemberOf(SymbolId),
}

impl<'a> Reader<'_, 'a> {
    fn settle_roles(&mut self) {
        for (name, at, pending) in std::mem::take(&mut self.uses) {
            let role = match pending {
                Pending::Known(role) => role,
                Pending::Variable(id) => self.bound.get(&id).copied().unwrap_or(Role::Local(self.declared_at(id))),
                Pending::Declares(id) => self.import_of(id).map_or(Role::Declares(self.declared_at(id)), Role::Names),
                Pending::MemberOf(id) => self.import_of(id).map_or(Role::Member, Role::MemberOfImport),
            };
            self.module.add_use(name, at, role);
        }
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

    fn import(&mut self, source: u32, name: &str, local: &BindingIdentifier) -> u32 {
        let import = self.module.add_import(source, name, "");
        self.bind(local.symbol_id.get(), &local.name, import);
        import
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
            let (Some((key, at)), Some(local)) = (forms::key(&property.key), property.value.get_binding_identifier())
            else {
                continue;
            };
            match whole.and_then(|whole| self.module.add_member_import(whole, key)) {
                Some(import) => {
                    self.bind(local.symbol_id.get(), &local.name, import);
                    self.note(key, at, Role::Names(import));
                }
                None => {
                    self.note_echo(local, key);
                    self.note(key, at, whole.map_or(Role::Member, Role::MemberOfImport));
                }
            }
        }
    }

    /// Binds a pattern to a whole module.
    fn receive(&mut self, pattern: &BindingPattern<'a>, path: &str) {
        let source = self.module.add_source(path, false);
        match pattern {
            BindingPattern::ObjectPattern(pattern) => {
                let whole = self.module.add_import(source, WHOLE, "");
                self.destructure(pattern, Some(whole));
            }
            other => {
                if let Some(local) = other.get_binding_identifier() {
                    self.import(source, WHOLE, local);
                }
            }
        }
    }

    /// `const [a, b] = await Promise.all([import('a'), import('b')])`. False for anything else.
    fn receive_all(&mut self, pattern: &ArrayPattern<'a>, value: &Expression<'a>) -> bool {
        let Expression::AwaitExpression(awaited) = value else { return false };
        let Expression::CallExpression(call) = &awaited.argument else { return false };
        let Some(Argument::ArrayExpression(list)) = call.arguments.first() else { return false };
        if !call.callee.is_specific_member_access("Promise", "all") {
            return false;
        }
        for (place, item) in list.elements.iter().enumerate() {
            match (item.as_expression().and_then(promised_path), pattern.elements.get(place)) {
                (Some(path), Some(Some(target))) => self.receive(target, path),
                _ => self.visit_array_expression_element(item),
            }
        }
        true
    }

    /// For a call whose module is handed on.
    fn load(&mut self, path: &'a str, call: Span) {
        let source = self.module.add_source(path, false);
        let import = self.module.add_import(source, DEFAULT, "");
        let quote = call.source_text(self.text).find(['"', '\'', '`']).unwrap_or(0);
        self.note(path, call.start + quote as u32 + 1, Role::Loads(import));
    }

    fn note_echo(&mut self, local: &BindingIdentifier, member: &str) {
        if let Some(id) = local.symbol_id.get().filter(|_| local.name == member) {
            self.bound.insert(id, Role::Echo(self.declared_at(id)));
        }
    }

    fn variable(&self, name: &str, id: Option<SymbolId>) -> Value {
        match id.and_then(|id| self.import_of(id)) {
            Some(import) => Value::Import(import),
            None => Value::Local(name.into(), id.map(|id| self.declared_at(id))),
        }
    }

    fn declared(&self, name: Option<&BindingIdentifier>) -> Option<Value> {
        name.map(|name| self.variable(&name.name, name.symbol_id.get()))
    }

    /// `None` if it has no name.
    fn value(&mut self, value: &Expression<'a>) -> Option<Value> {
        match value.get_inner_expression() {
            Expression::Identifier(name) => Some(self.variable(&name.name, self.symbol(name))),
            Expression::ClassExpression(it) => self.declared(it.id.as_ref()),
            Expression::FunctionExpression(it) => self.declared(it.id.as_ref()),
            other => self.imported(other).map(Value::Import),
        }
    }

    fn export(&mut self, name: &'a str, at: u32, expression: &Expression<'a>) {
        let inner = forms::wrapped(expression).filter(|_| is_nameless(name)).unwrap_or(expression);
        let value = self.value(inner).unwrap_or(Value::Anonymous(at));
        self.module.add_export(name, value);
        if !is_nameless(name) {
            self.note(name, at, Role::Exports);
        }
        let (WHOLE, Expression::ObjectExpression(object)) = (name, expression) else { return };
        for property in &object.properties {
            match property {
                ObjectPropertyKind::ObjectProperty(it) => {
                    if let Some((name, at)) = forms::key(&it.key).filter(|(name, _)| *name != WHOLE) {
                        self.export(name, at, &it.value);
                    }
                }
                ObjectPropertyKind::SpreadProperty(it) => {
                    if let Some(path) = required_path(&it.argument) {
                        self.module.add_source(path, true);
                    }
                }
            }
        }
    }

    fn note(&mut self, name: &'a str, at: u32, role: Role) {
        self.uses.push((name, at, Pending::Known(role)));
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
        self.note(name.name.as_str(), name.span.start, Role::Import(import));
    }
}

impl<'a> Visit<'a> for Reader<'_, 'a> {
    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        let pending = self.symbol(it).map_or(Pending::Known(Role::Free), Pending::Variable);
        self.uses.push((it.name.as_str(), it.span.start, pending));
    }

    fn visit_binding_identifier(&mut self, it: &BindingIdentifier<'a>) {
        self.uses.extend(it.symbol_id.get().map(|id| (it.name.as_str(), it.span.start, Pending::Declares(id))));
    }

    fn visit_property_key(&mut self, it: &PropertyKey<'a>) {
        match forms::key(it) {
            Some((name, at)) => self.note(name, at, Role::Key),
            None => walk::walk_property_key(self, it),
        }
    }

    fn visit_ts_enum_member_name(&mut self, it: &TSEnumMemberName<'a>) {
        if let TSEnumMemberName::Identifier(name) = it {
            self.note(name.name.as_str(), name.span.start, Role::Key);
        }
    }

    fn visit_computed_member_expression(&mut self, it: &ComputedMemberExpression<'a>) {
        if let Some(name) = literal(&it.expression) {
            self.member(it.object.get_identifier_reference(), name, it.expression.span().start + 1);
        }
        walk::walk_computed_member_expression(self, it);
    }

    /// `(typeof import('a'))['b']`
    fn visit_ts_indexed_access_type(&mut self, it: &TSIndexedAccessType<'a>) {
        if let TSType::TSLiteralType(index) = &it.index_type
            && let TSLiteral::StringLiteral(name) = &index.literal
        {
            self.member(None, name.value.as_str(), name.span.start + 1);
        }
        walk::walk_ts_indexed_access_type(self, it);
    }

    fn visit_expression(&mut self, it: &Expression<'a>) {
        match required_path(it) {
            Some(path) => self.load(path, it.span()),
            None => walk::walk_expression(self, it),
        }
    }

    /// A module that is loaded for its effects is not used.
    fn visit_expression_statement(&mut self, it: &ExpressionStatement<'a>) {
        match required_path(&it.expression).or(promised_path(&it.expression)) {
            Some(path) => drop(self.module.add_source(path, false)),
            None => walk::walk_expression_statement(self, it),
        }
    }

    fn visit_assignment_target_property_identifier(&mut self, it: &AssignmentTargetPropertyIdentifier<'a>) {
        self.member(None, it.binding.name.as_str(), it.binding.span.start);
        it.init.iter().for_each(|default| self.visit_expression(default));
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
        let mut first = it.qualifier.as_ref();
        while let Some(TSImportTypeQualifier::QualifiedName(name)) = first {
            self.member(None, name.right.name.as_str(), name.right.span.start);
            first = Some(&name.left);
        }
        match first {
            Some(TSImportTypeQualifier::Identifier(name)) => self.inline_import(&it.source.value, name),
            _ => {
                let source = self.module.add_source(&it.source.value, false);
                self.module.add_import(source, WHOLE, "");
            }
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
            (BindingPattern::ArrayPattern(pattern), inner) if self.receive_all(pattern, inner) => {
                return self.visit_binding_pattern(&it.id);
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
                let pending = self.symbol(name).map_or(Pending::Known(Role::Global), Pending::Declares);
                self.uses.push((name.name.as_str(), name.span.start, pending));
            }
            AssignmentTarget::StaticMemberExpression(target) => {
                if is_exports(&target.object) {
                    self.export(target.property.name.as_str(), target.property.span.start, &it.right);
                } else if is_whole_export(target) {
                    self.export(WHOLE, target.property.span.start, &it.right);
                }
                let is_global = target.object.is_specific_id("window") || target.object.is_specific_id("globalThis");
                let role = if is_global { Role::Global } else { Role::Key };
                self.note(target.property.name.as_str(), target.property.span.start, role);
                self.visit_expression(&target.object);
                // Passing a module on is no use of it.
                if required_path(&it.right).is_some() && (is_exports(&target.object) || is_whole_export(target)) {
                    return;
                }
            }
            other => self.visit_assignment_target(other),
        }
        self.visit_expression(&it.right);
    }

    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        for (path, local) in forms::amd_imports(it) {
            let source = self.module.add_source(path, false);
            if let Some(local) = local {
                self.import(source, WHOLE, local);
            }
        }
        let first = it.arguments.first();
        if forms::is_loader(&it.callee) {
            self.module
                .patterns
                .extend(first.and_then(Argument::as_expression).and_then(forms::path_pattern).map(Box::from));
        }
        // `import('a').then(({ b }) => {})`
        if let Expression::StaticMemberExpression(callee) = &it.callee
            && let Some(path) = promised_path(&callee.object).filter(|_| callee.property.name == "then")
            && let Some(parameter) = first.and_then(|callback| forms::parameters(callback).first())
        {
            self.receive(&parameter.pattern, path);
            return self.visit_arguments(&it.arguments);
        }
        walk::walk_call_expression(self, it);
    }

    fn visit_import_expression(&mut self, it: &ImportExpression<'a>) {
        let Some(path) = literal(&it.source) else {
            self.module.patterns.extend(forms::path_pattern(&it.source).map(Box::from));
            return walk::walk_import_expression(self, it);
        };
        self.load(path, it.span);
    }

    fn visit_import_declaration(&mut self, it: &ImportDeclaration<'a>) {
        let source = self.module.add_source(&it.source.value, false);
        for specifier in it.specifiers.iter().flatten() {
            let name = forms::imported_name(specifier);
            let import = self.import(source, name, specifier.local());
            self.note(name, specifier.span().start, Role::Names(import));
            self.visit_binding_identifier(specifier.local());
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
            for name in [&specifier.local, &specifier.exported] {
                self.note(name.name().as_str(), name.span().start, Role::Names(import));
            }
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
            self.module.add_export(&name.name, self.variable(&name.name, name.symbol_id.get()));
        }
    }

    fn visit_export_default_declaration(&mut self, it: &ExportDefaultDeclaration<'a>) {
        let value = match &it.declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(it) => self.declared(it.id.as_ref()),
            ExportDefaultDeclarationKind::ClassDeclaration(it) => self.declared(it.id.as_ref()),
            ExportDefaultDeclarationKind::TSInterfaceDeclaration(it) => self.declared(Some(&it.id)),
            _ => None,
        };
        let keyword = forms::default_keyword(self.text, it);
        match it.declaration.as_expression() {
            Some(expression) => self.export(DEFAULT, keyword, expression),
            None => self.module.add_export(DEFAULT, value.unwrap_or(Value::Anonymous(keyword))),
        }
        walk::walk_export_default_declaration(self, it);
    }

    fn visit_ts_export_assignment(&mut self, it: &TSExportAssignment<'a>) {
        self.export(WHOLE, it.span.start, &it.expression);
        self.visit_expression(&it.expression);
    }
}
