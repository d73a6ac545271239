//! The definitions of a file that parses, each with its extent.

use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::ScopeFlags;
use oxc_span::{GetSpan, Span};

use super::forms::{self, is_exports, is_function, is_plain_import, is_whole_export};
use crate::module::{DEFAULT, Definition, Rank, Reach};

pub fn of(program: &Program, is_standard: bool) -> Vec<Definition> {
    let mut outliner =
        Outliner { text: program.source_text, found: Vec::new(), reach: Reach::File, may_wrap: !is_standard };
    outliner.visit_program(program);
    outliner.found
}

struct Outliner<'a> {
    text: &'a str,
    found: Vec<Definition>,
    reach: Reach,
    /// Whether a function without a name may be all of the module, as AMD's are.
    may_wrap: bool,
}

impl Outliner<'_> {
    fn add(&mut self, name: Span, rank: Rank, extent: Span) {
        let range = |span: Span| span.start as usize..span.end as usize;
        self.found.push(Definition { name: range(name), rank, extent: range(extent), reach: self.reach });
    }

    fn inside(&mut self, reach: Reach, visit: impl FnOnce(&mut Self)) {
        let (outer, may_wrap) = (std::mem::replace(&mut self.reach, reach), std::mem::take(&mut self.may_wrap));
        visit(self);
        (self.reach, self.may_wrap) = (outer, may_wrap);
    }

    /// A value that has a name of its own is defined by that.
    fn add_export(&mut self, name: Span, value: &Expression, extent: Span) {
        match forms::wrapped(value).unwrap_or(value.get_inner_expression()) {
            Expression::Identifier(it) => self.add(it.span, Rank::Variable, extent),
            Expression::FunctionExpression(it) if it.id.is_some() => {}
            Expression::ClassExpression(it) if it.id.is_some() => {}
            other => self.add(name, rank_of(other), extent),
        }
    }
}

fn rank_of(value: &Expression) -> Rank {
    match value.get_inner_expression() {
        Expression::ClassExpression(_) => Rank::Class,
        // `memo(() => {})`, `useCallback(() => {})`; but `list.map(() => {})` makes no function.
        Expression::CallExpression(call) => {
            let is_wrapper = !call.callee.is_member_expression()
                || call.callee.as_member_expression().is_some_and(|it| it.object().is_specific_id("React"));
            let first = call.arguments.first().and_then(Argument::as_expression).filter(|_| is_wrapper);
            first.map_or(Rank::Variable, rank_of)
        }
        other if is_function(other) => Rank::Function,
        _ => Rank::Variable,
    }
}

impl<'a> Visit<'a> for Outliner<'a> {
    fn visit_function(&mut self, it: &Function<'a>, flags: ScopeFlags) {
        if let Some(name) = &it.id {
            self.add(name.span, Rank::Function, it.span);
        }
        let reach = if self.may_wrap && it.id.is_none() { Reach::File } else { Reach::Local };
        self.inside(reach, |this| walk::walk_function(this, it, flags));
    }

    fn visit_arrow_function_expression(&mut self, it: &ArrowFunctionExpression<'a>) {
        let reach = if self.may_wrap { Reach::File } else { Reach::Local };
        self.inside(reach, |this| walk::walk_arrow_function_expression(this, it));
    }

    fn visit_class(&mut self, it: &Class<'a>) {
        if let Some(name) = &it.id {
            self.add(name.span, Rank::Class, it.span);
        }
        self.inside(Reach::Local, |this| walk::walk_class(this, it));
    }

    fn visit_declaration(&mut self, it: &Declaration<'a>) {
        if let Declaration::TSTypeAliasDeclaration(_)
        | Declaration::TSInterfaceDeclaration(_)
        | Declaration::TSEnumDeclaration(_) = it
            && let Some(name) = it.id()
        {
            self.add(name.span, Rank::Class, it.span());
        }
        walk::walk_declaration(self, it);
    }

    fn visit_ts_namespace_declaration(&mut self, it: &TSNamespaceDeclaration<'a>) {
        self.add(it.id.span, Rank::Class, it.span);
        self.inside(Reach::Namespace, |this| walk::walk_ts_namespace_declaration(this, it));
    }

    fn visit_ts_global_declaration(&mut self, it: &TSGlobalDeclaration<'a>) {
        self.inside(Reach::Global, |this| walk::walk_ts_global_declaration(this, it));
    }

    fn visit_variable_declarator(&mut self, it: &VariableDeclarator<'a>) {
        let names = it.id.get_binding_identifiers();
        let rank = it.init.as_ref().filter(|_| names.len() == 1).map_or(Rank::Variable, rank_of);
        names.iter().for_each(|name| self.add(name.span, rank, it.span));
        match it.init.as_ref().is_some_and(is_function) {
            true => self.inside(Reach::Local, |this| walk::walk_variable_declarator(this, it)),
            false => walk::walk_variable_declarator(self, it),
        }
    }

    fn visit_assignment_expression(&mut self, it: &AssignmentExpression<'a>) {
        if let AssignmentTarget::StaticMemberExpression(target) = &it.left
            && !is_plain_import(&it.right)
        {
            match it.right.get_inner_expression() {
                Expression::ObjectExpression(object) if is_whole_export(target) => {
                    for property in object.properties.iter().filter_map(ObjectPropertyKind::as_property) {
                        self.add_export(property.key.span(), &property.value, property.span);
                    }
                }
                value if is_whole_export(target) || is_exports(&target.object) => {
                    self.add_export(target.property.span, value, it.span);
                }
                // `Cart.prototype.total = function () {}`
                value if is_function(value) && self.reach == Reach::File => {
                    self.add(target.property.span, Rank::Function, it.span);
                }
                _ => {}
            }
        }
        walk::walk_assignment_expression(self, it);
    }

    fn visit_export_default_declaration(&mut self, it: &ExportDefaultDeclaration<'a>) {
        let keyword = Span::sized(forms::default_keyword(self.text, it), DEFAULT.len() as u32);
        match &it.declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(function) if function.id.is_none() => {
                self.add(keyword, Rank::Function, it.span);
            }
            ExportDefaultDeclarationKind::ClassDeclaration(class) if class.id.is_none() => {
                self.add(keyword, Rank::Class, it.span);
            }
            ExportDefaultDeclarationKind::TSInterfaceDeclaration(named) => {
                self.add(named.id.span, Rank::Class, it.span)
            }
            other => other.as_expression().into_iter().for_each(|value| self.add_export(keyword, value, it.span)),
        }
        walk::walk_export_default_declaration(self, it);
    }
}
