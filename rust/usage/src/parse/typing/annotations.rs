//! TypeScript's types as terms.

use oxc_ast::ast::*;
use oxc_span::GetSpan;

use super::{MOST_PARTS, Owner, Reader};
use crate::module::WHOLE;
use crate::terms::{Id, NOTHING, PLAIN, Term, UNKNOWN};

impl<'a> Reader<'_, 'a> {
    pub(super) fn annotation(&mut self, it: Option<&TSTypeAnnotation<'a>>) -> Option<Id> {
        it.map(|it| self.written(&it.type_annotation))
    }

    pub(super) fn written(&mut self, it: &TSType<'a>) -> Id {
        if let Some(&known) = self.state.values.get(&it.span()) {
            return known;
        }
        let term = self.new_type(it);
        self.state.values.insert(it.span(), term);
        term
    }

    fn new_type(&mut self, it: &TSType<'a>) -> Id {
        match it {
            TSType::TSAnyKeyword(_) | TSType::TSUnknownKeyword(_) | TSType::TSObjectKeyword(_) => UNKNOWN,
            TSType::TSInferType(_) | TSType::TSIntrinsicKeyword(_) => UNKNOWN,
            TSType::TSNullKeyword(_) | TSType::TSUndefinedKeyword(_) | TSType::TSVoidKeyword(_) => NOTHING,
            TSType::TSNeverKeyword(_) => NOTHING,
            TSType::TSThisType(_) => self.state.frame.this,
            TSType::TSTypeReference(named) => self.named(&named.type_name, named.type_arguments.as_deref()),
            TSType::TSUnionType(union) => self.any_of(union.types.iter()),
            TSType::TSIntersectionType(all) => self.any_of(all.types.iter()),
            TSType::TSConditionalType(choice) => self.any_of([&choice.true_type, &choice.false_type].into_iter()),
            TSType::TSParenthesizedType(inner) => self.written(&inner.type_annotation),
            TSType::TSTypeOperatorType(inner) if inner.operator == TSTypeOperatorOperator::Readonly => {
                self.written(&inner.type_annotation)
            }
            TSType::TSArrayType(list) => {
                let element = self.written(&list.element_type);
                self.add(Term::Library("Array", [element].into()))
            }
            TSType::TSTupleType(tuple) => {
                let items = tuple.element_types.iter().take(MOST_PARTS).map(|it| self.tuple_item(it)).collect();
                self.add(Term::Library("Tuple", items))
            }
            TSType::TSTypeLiteral(literal) => {
                let shape = self.shape_of(Owner::Node(literal.span));
                self.add(Term::Object(shape))
            }
            TSType::TSFunctionType(_) | TSType::TSConstructorType(_) => self.function(it.span()),
            TSType::TSIndexedAccessType(access) => {
                let owner = self.written(&access.object_type);
                match index_name(access) {
                    Some(name) => self.member(owner, &name.value),
                    None => self.derive(owner, Term::Element),
                }
            }
            // `{ [K in keyof T]: … }` has the members of `T`.
            TSType::TSMappedType(mapped) => match &mapped.constraint {
                TSType::TSTypeOperatorType(keys) => self.written(&keys.type_annotation),
                _ => {
                    let value = mapped.type_annotation.as_ref().map_or(UNKNOWN, |it| self.written(it));
                    self.add(Term::Library("Record", [PLAIN, value].into()))
                }
            },
            TSType::TSTypeQuery(query) => match &query.expr_name {
                TSTypeQueryExprName::TSImportType(import) => {
                    self.imported(&import.source.value, import.qualifier.as_ref())
                }
                other => other.as_ts_type_name().map_or(UNKNOWN, |name| self.type_name(name)),
            },
            TSType::TSImportType(import) => {
                let name = self.imported(&import.source.value, import.qualifier.as_ref());
                let arguments = self.type_arguments(import.type_arguments.as_deref());
                self.add(Term::Named(name, arguments))
            }
            _ => PLAIN,
        }
    }

    fn any_of<'t>(&mut self, types: impl Iterator<Item = &'t TSType<'a>>) -> Id
    where
        'a: 't,
    {
        let parts = types.map(|it| self.written(it)).collect();
        self.union(parts)
    }

    fn tuple_item(&mut self, it: &TSTupleElement<'a>) -> Id {
        match it {
            TSTupleElement::TSNamedTupleMember(named) => self.tuple_item(&named.element_type),
            TSTupleElement::TSOptionalType(inner) => self.written(&inner.type_annotation),
            other => other.as_ts_type().map_or(UNKNOWN, |it| self.written(it)),
        }
    }

    fn imported(&mut self, path: &str, qualifier: Option<&TSImportTypeQualifier<'a>>) -> Id {
        match qualifier {
            None => self.import(path, WHOLE),
            Some(TSImportTypeQualifier::Identifier(name)) => self.import(path, &name.name),
            Some(TSImportTypeQualifier::QualifiedName(name)) => {
                let owner = self.imported(path, Some(&name.left));
                self.access(owner, &name.right.name, name.right.span.start, false);
                self.member(owner, &name.right.name)
            }
        }
    }

    pub(super) fn named(&mut self, name: &TSTypeName<'a>, arguments: Option<&TSTypeParameterInstantiation<'a>>) -> Id {
        let (name, arguments) = (self.type_name(name), self.type_arguments(arguments));
        self.add(Term::Named(name, arguments))
    }

    pub(super) fn type_name(&mut self, it: &TSTypeName<'a>) -> Id {
        match it {
            TSTypeName::IdentifierReference(name) => self.reference(name),
            TSTypeName::ThisExpression(_) => self.state.frame.this,
            TSTypeName::QualifiedName(name) => {
                if let Some(&known) = self.state.values.get(&name.right.span) {
                    return known;
                }
                let owner = self.type_name(&name.left);
                let term = self.member(owner, &name.right.name);
                self.state.values.insert(name.right.span, term);
                term
            }
        }
    }

    pub(super) fn type_arguments(&mut self, it: Option<&TSTypeParameterInstantiation<'a>>) -> Box<[Id]> {
        it.iter().flat_map(|list| &list.params).map(|it| self.written(it)).collect()
    }

    pub(super) fn type_parameters(&mut self, it: Option<&TSTypeParameterDeclaration<'a>>) -> Box<[u32]> {
        let declare = |parameter: &TSTypeParameter<'a>| {
            let bound = parameter.constraint.as_ref().or(parameter.default.as_ref());
            let (at, bound) = (self.declared(&parameter.name), bound.map_or(UNKNOWN, |it| self.written(it)));
            self.symbol(at).meaning = Some(bound);
            at
        };
        it.iter().flat_map(|list| &list.params).map(declare).collect()
    }
}

/// The `'a'` of `T['a']`.
pub(super) fn index_name<'t, 'a>(it: &'t TSIndexedAccessType<'a>) -> Option<&'t StringLiteral<'a>> {
    let TSType::TSLiteralType(index) = &it.index_type else { return None };
    if let TSLiteral::StringLiteral(name) = &index.literal { Some(name) } else { None }
}
