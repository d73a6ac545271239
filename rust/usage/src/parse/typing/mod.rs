//! Reduces oxc's tree to a [`Typing`].
//!
//! One walk fills in symbols, shapes and signatures. Turning an expression into a term never enters a function, a class
//! or an object: it only reserves their places, by their spans, for the walk to fill.

mod annotations;
mod documented;
mod shapes;
mod values;
mod walk;

use foldhash::HashMap;
use oxc_ast::ast::*;
use oxc_ast_visit::Visit;
use oxc_semantic::{Scoping, SymbolId};
use oxc_span::Span;

use crate::module::word;
use crate::terms::{Access, Id, NOTHING, Shape, Signature, Symbol, Term, Typing, UNKNOWN};

/// Of the parts of a union or the elements of a list, so many tell its type.
const MOST_PARTS: usize = 64;

pub fn read<'a>(program: &Program<'a>, scoping: &Scoping) -> Typing {
    let terms = vec![Term::Unknown, Term::Plain, Term::Union([].into())];
    let typing = Typing { terms, ..Typing::default() };
    let mut reader = Reader { text: program.source_text, scoping, typing, state: State::default() };
    reader.read_comments(program);
    reader.visit_program(program);
    let is_module = program.body.iter().any(Statement::is_module_declaration)
        || ["require", "module", "exports"].iter().any(|it| scoping.root_unresolved_references().contains_key(*it));
    if !is_module {
        reader.publish(scoping.root_scope_id());
    }
    reader.typing.accesses.sort_by_key(|it| it.at);
    reader.typing
}

struct Reader<'s, 'a> {
    text: &'a str,
    scoping: &'s Scoping,
    typing: Typing,
    state: State<'a>,
}

#[derive(Default)]
struct State<'a> {
    values: HashMap<Span, Id>,
    /// The type that its surroundings ask of an expression.
    expected: HashMap<Span, Id>,
    shapes: HashMap<Owner, u32>,
    signatures: HashMap<Span, u32>,
    frame: Frame,
    /// What `this` is in the next function.
    method_of: Option<Id>,
    comments: documented::Comments<'a>,
}

/// What a shape belongs to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Symbol(u32),
    Node(Span),
}

/// The function that the walk is in.
#[derive(Default)]
struct Frame {
    this: Id,
    expected_result: Id,
    results: Vec<Id>,
}

impl<'a> Reader<'_, 'a> {
    fn add(&mut self, term: Term) -> Id {
        self.typing.terms.push(term);
        self.typing.terms.len() as Id - 1
    }

    /// Nothing follows from what is not known.
    fn derive(&mut self, from: Id, term: impl FnOnce(Id) -> Term) -> Id {
        if from == UNKNOWN { UNKNOWN } else { self.add(term(from)) }
    }

    fn member(&mut self, owner: Id, name: &str) -> Id {
        self.derive(owner, |owner| Term::Member(owner, name.into()))
    }

    fn union(&mut self, mut parts: Vec<Id>) -> Id {
        parts.retain(|&part| part != NOTHING);
        parts.dedup();
        if parts.len() > MOST_PARTS {
            parts.truncate(MOST_PARTS);
            parts.push(UNKNOWN);
        }
        match parts[..] {
            [] => NOTHING,
            [only] => only,
            _ => self.add(Term::Union(parts.into())),
        }
    }

    fn import(&mut self, path: &str, name: &str) -> Id {
        self.add(Term::Import { path: path.into(), name: name.into() })
    }

    fn offset(&self, id: SymbolId) -> u32 {
        self.scoping.symbol_span(id).start
    }

    fn declared(&self, name: &BindingIdentifier) -> u32 {
        name.symbol_id.get().map_or(name.span.start, |id| self.offset(id))
    }

    fn referenced(&self, name: &IdentifierReference) -> Option<u32> {
        Some(self.offset(self.scoping.get_reference(name.reference_id.get()?).symbol_id()?))
    }

    fn reference(&mut self, name: &IdentifierReference) -> Id {
        match self.referenced(name) {
            Some(at) => self.add(Term::Symbol(at)),
            None if name.name == "undefined" => NOTHING,
            None => self.add(Term::Global(name.name.as_str().into())),
        }
    }

    fn symbol(&mut self, at: u32) -> &mut Symbol {
        self.typing.symbols.entry(at).or_default()
    }

    fn publish(&mut self, scope: oxc_semantic::ScopeId) {
        for (name, &id) in self.scoping.get_bindings(scope) {
            self.typing.globals.insert(name.as_str().into(), self.offset(id));
        }
    }

    fn shape_of(&mut self, owner: Owner) -> u32 {
        *self.state.shapes.entry(owner).or_insert_with(|| {
            self.typing.shapes.push(Shape::default());
            self.typing.shapes.len() as u32 - 1
        })
    }

    fn shape(&mut self, shape: u32) -> &mut Shape {
        &mut self.typing.shapes[shape as usize]
    }

    fn signature_of(&mut self, function: Span) -> u32 {
        *self.state.signatures.entry(function).or_insert_with(|| {
            self.typing.signatures.push(Signature::default());
            self.typing.signatures.len() as u32 - 1
        })
    }

    fn function(&mut self, span: Span) -> Id {
        let signature = self.signature_of(span);
        self.add(Term::Function(signature))
    }

    fn access(&mut self, owner: Id, name: &str, at: u32, is_written: bool) {
        self.typing.accesses.push(Access { word: word(name), at, owner, is_written });
    }

    fn expected(&self, span: Span) -> Id {
        self.state.expected.get(&span).copied().unwrap_or(UNKNOWN)
    }
}
