//! The forms in which JavaScript imports and exports, as they look in oxc's tree.

use oxc_ast::ast::*;

use crate::language::is_capitalised;
use crate::module::{DEFAULT, WHOLE};

pub fn literal<'a>(value: &Expression<'a>) -> Option<&'a str> {
    match value {
        Expression::StringLiteral(it) => Some(it.value.as_str()),
        Expression::TemplateLiteral(it) => it.single_quasi().map(|text| text.as_str()),
        _ => None,
    }
}

/// That of `require('a')` or `await import('a')`.
pub fn required_path<'a>(value: &Expression<'a>) -> Option<&'a str> {
    match value {
        Expression::AwaitExpression(it) => promised_path(&it.argument),
        Expression::CallExpression(it)
            if it.callee.is_specific_id("require") || it.callee.is_specific_id("include") =>
        {
            literal(it.arguments.first()?.as_expression()?)
        }
        _ => None,
    }
}

/// That of `import('a')`.
pub fn promised_path<'a>(value: &Expression<'a>) -> Option<&'a str> {
    if let Expression::ImportExpression(it) = value { literal(&it.source) } else { None }
}

/// Whether the value is what an import statement would give, and nothing more.
pub fn is_plain_import(value: &Expression) -> bool {
    match value {
        Expression::StaticMemberExpression(it) => required_path(&it.object).is_some(),
        other => required_path(other).is_some(),
    }
}

pub fn is_exports(value: &Expression) -> bool {
    value.is_specific_id("exports") || value.is_specific_member_access("module", "exports")
}

/// Whether the target is `module.exports`.
pub fn is_whole_export(target: &StaticMemberExpression) -> bool {
    target.object.is_specific_id("module") && target.property.name == "exports"
}

pub fn is_function(value: &Expression) -> bool {
    matches!(value.get_inner_expression(), Expression::FunctionExpression(_) | Expression::ArrowFunctionExpression(_))
}

pub fn parameters<'b, 'a>(callback: &'b Argument<'a>) -> &'b [FormalParameter<'a>] {
    match callback {
        Argument::FunctionExpression(function) => &function.params.items,
        Argument::ArrowFunctionExpression(function) => &function.params.items,
        _ => &[],
    }
}

/// The paths and the parameters of `define(['a'], function (a) {})`.
pub fn amd_imports<'b, 'a>(call: &'b CallExpression<'a>) -> Vec<(&'a str, Option<&'b BindingIdentifier<'a>>)> {
    let [.., Argument::ArrayExpression(paths), callback] = &call.arguments[..] else { return Vec::new() };
    if !call.callee.is_specific_id("define") && !call.callee.is_specific_id("require") {
        return Vec::new();
    }
    let local = |place: usize| parameters(callback).get(place)?.pattern.get_binding_identifier();
    let paths = paths.elements.iter().enumerate();
    paths.filter_map(|(place, path)| Some((literal(path.as_expression()?)?, local(place)))).collect()
}

/// The component inside `memo(Row)`, `connect(a)(Row)` and the like.
pub fn wrapped<'b, 'a>(value: &'b Expression<'a>) -> Option<&'b Expression<'a>> {
    let Expression::CallExpression(call) = value.get_inner_expression() else { return None };
    let inner = call.arguments.first()?.as_expression()?.get_inner_expression();
    let name = match inner {
        Expression::Identifier(it) => it.name,
        Expression::FunctionExpression(it) => it.id.as_ref()?.name,
        Expression::ClassExpression(it) => it.id.as_ref()?.name,
        other => return wrapped(other),
    };
    // Capitals throughout are a constant's.
    (is_capitalised(&name) && name.contains(char::is_lowercase)).then_some(inner)
}

/// The fixed beginning of a path that is put together.
pub fn path_pattern<'a>(value: &Expression<'a>) -> Option<&'a str> {
    match value {
        Expression::TemplateLiteral(it) => it.quasis.first().map(|it| it.value.raw.as_str()),
        Expression::BinaryExpression(it) => path_pattern(&it.left),
        Expression::ArrayExpression(it) => path_pattern(it.elements.first()?.as_expression()?),
        other => literal(other)?.split(['*', '{']).next(),
    }
}

/// Where the word `default` stands in the statement.
pub fn default_keyword(text: &str, statement: &ExportDefaultDeclaration) -> u32 {
    statement.span.start + text[statement.span.start as usize..].find("default").unwrap_or(0) as u32
}

/// The name of a key that is not computed, and where that starts.
pub fn key<'a>(key: &PropertyKey<'a>) -> Option<(&'a str, u32)> {
    match key {
        PropertyKey::StaticIdentifier(it) => Some((it.name.as_str(), it.span.start)),
        PropertyKey::PrivateIdentifier(it) => Some((it.name.as_str(), it.span.start + 1)),
        PropertyKey::StringLiteral(it) => Some((it.value.as_str(), it.span.start + 1)),
        _ => None,
    }
}

/// Whether a call takes a path that is put together, or a pattern of paths.
pub fn is_loader(callee: &Expression) -> bool {
    let is_glob = |it: &MemberExpression| {
        matches!(it.object(), Expression::ImportMeta(_)) && it.static_property_name() == Some("glob")
    };
    callee.is_specific_id("require")
        || callee.is_specific_member_access("require", "context")
        || callee.as_member_expression().is_some_and(is_glob)
}

/// The module's name for what a specifier takes.
pub fn imported_name<'a>(specifier: &ImportDeclarationSpecifier<'a>) -> &'a str {
    match specifier {
        ImportDeclarationSpecifier::ImportSpecifier(it) => it.imported.name().as_str(),
        ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => DEFAULT,
        ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => WHOLE,
    }
}
