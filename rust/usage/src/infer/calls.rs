//! What calls take and give.

use super::Inference;
use super::library;
use super::ty::{Scope, Ty};
use crate::terms::{Call, Id, Signature, Term};

impl<'a> Inference<'a> {
    pub(super) fn signature(&self, scope: &Scope, signature: u32) -> Option<&'a Signature> {
        self.typing(scope.file)?.signatures.get(signature as usize)
    }

    /// The function that runs when a value is called. For a class, its constructor.
    fn callable(&self, ty: &Ty) -> Ty {
        let found = match ty {
            Ty::Module(file) => Some(self.whole_value(*file)),
            Ty::Object(scope, shape) => self.shape(scope, *shape).and_then(|it| Some(self.of(scope, it.call?))),
            Ty::Statics(scope, shape) => {
                self.shape(scope, *shape).and_then(|it| Some(self.of(scope, it.constructor.or(it.superclass)?)))
            }
            other => return other.clone(),
        };
        found.and_then(|found| self.deeper(|| found.map(|it| self.callable(it)))).unwrap_or(Ty::Unknown)
    }

    pub(super) fn instance(&self, class: &Ty) -> Ty {
        class.map(|class| match class {
            Ty::Statics(scope, shape) => Ty::Object(scope.clone(), *shape),
            Ty::Function(scope, signature) => match self.signature(scope, *signature) {
                Some(Signature { shape: Some(shape), .. }) => Ty::Object(scope.clone(), *shape),
                _ => self.result(class),
            },
            Ty::Module(file) => self.deeper(|| self.instance(&self.whole_value(*file))).unwrap_or(Ty::Unknown),
            Ty::Outside(outside) if class.is_foreign() => Ty::library(&outside.name, Vec::new()),
            _ => Ty::Unknown,
        })
    }

    pub(super) fn result(&self, function: &Ty) -> Ty {
        function.map(|it| self.callable(it)).map(|function| match function {
            Ty::Function(scope, signature) => {
                self.signature(scope, *signature).map_or(Ty::Unknown, |it| self.of(scope, it.returns))
            }
            Ty::Library(callback) if &*callback.name == library::CALLBACK => callback.argument(0),
            _ => Ty::Unknown,
        })
    }

    pub(super) fn parameter(&self, function: &Ty, place: usize) -> Ty {
        function.map(|it| self.callable(it)).map(|function| match function {
            Ty::Function(scope, signature) => {
                let parameter = self.signature(scope, *signature).and_then(|it| it.parameters.get(place));
                parameter.map_or(Ty::Unknown, |&id| self.of(scope, id))
            }
            Ty::Library(callback) => library::parameter(callback, place),
            _ => Ty::Unknown,
        })
    }

    pub(super) fn call(&self, scope: &Scope, call: &Call) -> Ty {
        self.of(scope, call.callee).map(|callee| match callee {
            Ty::Outside(function) => self.library_call(scope, function, call),
            _ if call.is_new => self.instance(&self.specialise(scope, callee, call, true)),
            _ => self.result(&self.callable(callee).map(|it| self.specialise(scope, it, call, true))),
        })
    }

    /// What a call expects of an argument.
    pub(super) fn expected(&self, scope: &Scope, call: &Call, place: usize) -> Ty {
        self.of(scope, call.callee).map(|callee| match callee {
            Ty::Outside(function) => self.library_argument(scope, function, call, place),
            _ => self.parameter(&self.specialise(scope, callee, call, false), place),
        })
    }

    /// Binds a function's or a class's type parameters: to what is written, or else to what is passed.
    ///
    /// Callbacks count only `with_callbacks`, since their own parameters come from the others.
    fn specialise(&self, scope: &Scope, callee: &Ty, call: &Call, with_callbacks: bool) -> Ty {
        let (inner, open, signature) = match callee {
            Ty::Function(inner, signature) => {
                let Some(signature) = self.signature(inner, *signature) else { return Ty::Unknown };
                (inner, &signature.type_parameters, Some(signature))
            }
            Ty::Statics(inner, shape) => {
                let Some(shape) = self.shape(inner, *shape) else { return Ty::Unknown };
                let signature = match shape.constructor.map(|id| self.term(inner.file, id)) {
                    Some(Term::Function(signature)) => self.signature(inner, *signature),
                    _ => None,
                };
                (inner, &shape.type_parameters, signature)
            }
            other => return other.clone(),
        };
        let mut inner = inner.clone();
        open.iter().zip(&call.types).for_each(|(&parameter, &id)| inner.bind(parameter, self.of(scope, id)));
        if let Some(signature) = signature.filter(|_| call.types.is_empty() && !open.is_empty()) {
            for (&parameter, &argument) in signature.parameters.iter().zip(&call.arguments) {
                if with_callbacks || !matches!(self.term(scope.file, argument), Term::Function(_) | Term::Object(_)) {
                    self.unify(&mut inner, open, parameter, &|| self.of(scope, argument));
                }
            }
        }
        match callee {
            Ty::Statics(_, shape) => Ty::Statics(inner, *shape),
            Ty::Function(_, signature) => Ty::Function(inner, *signature),
            _ => Ty::Unknown,
        }
    }

    /// Binds those of `open` that a parameter's type holds in plain view.
    fn unify(&self, inner: &mut Scope, open: &[u32], wanted: Id, given: &dyn Fn() -> Ty) {
        self.deeper(|| match self.term(inner.file, wanted) {
            Term::Named(name, arguments) => match self.term(inner.file, *name) {
                Term::Symbol(at) if open.contains(at) && inner.get(*at).is_none() => inner.bind(*at, given()),
                Term::Global(name) if library::is_list(name) && arguments.len() == 1 => {
                    self.unify(inner, open, arguments[0], &|| self.element(&given()));
                }
                Term::Global(name) if &**name == "Promise" && arguments.len() == 1 => {
                    self.unify(inner, open, arguments[0], &|| library::awaited(&given()));
                }
                _ => {}
            },
            Term::Library("Array", element) => self.unify(inner, open, element[0], &|| self.element(&given())),
            Term::Union(parts) => parts.iter().for_each(|&part| self.unify(inner, open, part, given)),
            Term::Function(signature) => {
                if let Some(signature) = self.signature(inner, *signature) {
                    let made =
                        || given().map(|it| if let Ty::Statics(..) = it { self.instance(it) } else { self.result(it) });
                    self.unify(inner, open, signature.returns, &made);
                }
            }
            _ => {}
        });
    }
}
