//! What names stand for, as values and as types.

use ferrite_workspace::index::Words;

use super::Inference;
use super::ty::{Scope, Site, Ty};
use crate::language::{is_built_in, is_global_object};
use crate::module::{DEFAULT, Origin, Owner, WHOLE, is_nameless};
use crate::terms::{Id, Symbol, Term};

/// What an import, or any other name, leads to.
pub(super) enum Entity {
    Declared(Site),
    Module(usize),
    Outside(Box<str>),
    Unknown,
}

impl<'a> Inference<'a> {
    fn symbol(&self, site: Site) -> Option<&'a Symbol> {
        self.typing(site.file)?.symbols.get(&site.at)
    }

    pub(super) fn import(&self, file: usize, path: &str, name: &str) -> Entity {
        match self.graph.resolve(file, path).exact {
            // The default of a CommonJS module is the module.
            Some(target) if name == DEFAULT => match self.export(target, name) {
                Entity::Unknown => Entity::Module(target),
                found => found,
            },
            Some(target) => self.export(target, name),
            None if self.graph.is_library(path) => Entity::Outside(if is_nameless(name) { path } else { name }.into()),
            None => Entity::Unknown,
        }
    }

    pub(super) fn export(&self, file: usize, name: &str) -> Entity {
        match self.graph.export(file, name) {
            Some(Origin { file, owner: Owner::Module, .. }) => Entity::Module(file),
            // What `module.exports` is given may have more added to it.
            Some(Origin { owner: Owner::Expression, .. }) if name == WHOLE => Entity::Module(file),
            Some(Origin { file, declaration: Some(at), .. }) => Entity::Declared(Site { file, at }),
            _ => Entity::Unknown,
        }
    }

    /// What a module has assigned to `module.exports`.
    pub(super) fn whole_value(&self, file: usize) -> Ty {
        match self.graph.export(file, WHOLE) {
            Some(Origin { file, declaration: Some(at), .. }) => self.value_at(&Scope::of(file), Site { file, at }),
            _ => Ty::Unknown,
        }
    }

    pub(super) fn value_of(&self, scope: &Scope, entity: &Entity) -> Ty {
        match entity {
            Entity::Declared(site) => self.value_at(scope, *site),
            Entity::Module(file) => Ty::Module(*file),
            Entity::Outside(name) => Ty::outside(name, Ty::Plain),
            Entity::Unknown => Ty::Unknown,
        }
    }

    pub(super) fn value_at(&self, scope: &Scope, site: Site) -> Ty {
        self.symbol(site).map_or(Ty::Unknown, |symbol| self.assigned(&scope_at(scope, site), &symbol.value.terms))
    }

    pub(super) fn global_value(&self, name: &str) -> Ty {
        match &self.globals(name)[..] {
            _ if is_global_object(name) => Ty::library("Window", vec![Ty::Unknown]),
            [] if is_built_in(name) => Ty::outside(name, Ty::Plain),
            [] => Ty::Unknown,
            sites => Ty::any_of(sites.iter().map(|&site| self.value_at(&Scope::of(site.file), site))),
        }
    }

    /// Where scripts and `declare global` declare a name.
    pub fn globals(&self, name: &str) -> Vec<Site> {
        if let Some(known) = self.globals.borrow().get(name) {
            return known.clone();
        }
        let (files, has_name) = (self.graph.snapshot.files(), Words::test_for(name));
        let candidates = self.graph.global_files().iter().filter(|&&file| has_name(&files[file].facts.words));
        let site = |&file: &usize| Some(Site { file, at: *self.typing(file)?.globals.get(name)? });
        let sites: Vec<_> = candidates.filter_map(site).collect();
        self.globals.borrow_mut().insert(name.into(), sites.clone());
        sites
    }

    fn entity(&self, scope: &Scope, id: Id) -> Entity {
        let found = match self.term(scope.file, id) {
            Term::Symbol(at) => Entity::Declared(Site { file: scope.file, at: *at }),
            Term::Import { path, name } => self.import(scope.file, path, name),
            Term::Global(name) if is_built_in(name) => Entity::Outside(name.clone()),
            Term::Global(name) => {
                self.globals(name).first().map_or(Entity::Outside(name.clone()), |&it| Entity::Declared(it))
            }
            Term::Member(owner, name) => match self.of(scope, *owner) {
                Ty::Outside(_) => Entity::Outside(name.clone()),
                Ty::Unknown if matches!(self.term(scope.file, *owner), Term::Global(_)) => {
                    Entity::Outside(name.clone())
                }
                owner => {
                    let site = self.declarations(&owner, name).sites.into_iter().find(|&it| self.symbol(it).is_some());
                    site.map_or(Entity::Unknown, Entity::Declared)
                }
            },
            _ => Entity::Unknown,
        };
        // An import is a variable whose value is the import.
        if let Entity::Declared(site) = found
            && let Some(Symbol { meaning: None, value, .. }) = self.symbol(site)
            && let [only] = value.terms[..]
            && matches!(self.term(site.file, only), Term::Import { .. })
        {
            return self.deeper(|| self.entity(&Scope::of(site.file), only)).unwrap_or(Entity::Unknown);
        }
        found
    }

    pub(super) fn named(&self, scope: &Scope, name: Id, arguments: Vec<Ty>) -> Ty {
        match self.entity(scope, name) {
            Entity::Outside(name) => self.library_type(&name, arguments),
            Entity::Declared(site) if self.symbol(site).is_some_and(|it| it.meaning.is_some()) => {
                self.meaning(scope, site, arguments)
            }
            _ => self.instance(&self.of(scope, name)),
        }
    }

    pub(super) fn meaning(&self, scope: &Scope, site: Site, arguments: Vec<Ty>) -> Ty {
        let Some(Symbol { meaning: Some(meaning), type_parameters, .. }) = self.symbol(site) else {
            return Ty::Unknown;
        };
        if let Some(bound) = scope.get(site.at).filter(|_| scope.file == site.file) {
            return bound.clone();
        }
        let mut inner = Scope::of(site.file);
        type_parameters.iter().zip(arguments).for_each(|(&parameter, ty)| inner.bind(parameter, ty));
        self.of(&inner, *meaning)
    }
}

/// Type parameters reach no further than their file.
fn scope_at(scope: &Scope, site: Site) -> Scope {
    if scope.file == site.file { scope.clone() } else { Scope::of(site.file) }
}
