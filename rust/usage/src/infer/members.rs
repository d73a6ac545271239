//! The members of types.

use foldhash::HashSet;

use super::Inference;
use super::names::Entity;
use super::ty::{Scope, Site, Ty};
use crate::terms::{Member, Shape};

/// Where a type and its bases declare a member.
#[derive(Debug, Default)]
pub struct Declarations {
    /// The nearest first.
    pub sites: Vec<Site>,
    /// Some part of the type is not known.
    pub is_open: bool,
    /// Some part of it is a library's.
    pub has_foreign_part: bool,
    /// The interfaces that declare it, each as a file and a shape.
    interfaces: Vec<(usize, u32)>,
    seen: HashSet<(usize, u32, bool)>,
}

impl<'a> Inference<'a> {
    pub(super) fn shape(&self, scope: &Scope, shape: u32) -> Option<&'a Shape> {
        self.typing(scope.file)?.shapes.get(shape as usize)
    }

    /// A function is taken for the class that it constructs.
    fn side(&self, ty: &Ty) -> Option<Side<'a>> {
        let (scope, number, is_static) = match ty {
            Ty::Object(scope, shape) => (scope, *shape, false),
            Ty::Statics(scope, shape) => (scope, *shape, true),
            Ty::Function(scope, signature) => (scope, self.signature(scope, *signature)?.shape?, true),
            _ => return None,
        };
        Some(Side { scope: scope.clone(), number, shape: self.shape(scope, number)?, is_static })
    }

    fn bases(&self, side: &Side) -> Vec<Ty> {
        self.all(&side.scope, if side.is_static { side.shape.superclass.as_slice() } else { &side.shape.bases })
    }

    pub(super) fn member(&self, owner: &Ty, name: &str) -> Ty {
        let found: Vec<_> = owner.parts().iter().filter_map(|part| self.own_member(part, name)).collect();
        if found.is_empty() { Ty::Unknown } else { Ty::any_of(found) }
    }

    /// `None` if it has none of that name.
    fn own_member(&self, owner: &Ty, name: &str) -> Option<Ty> {
        let Some(side) = self.side(owner) else {
            return match owner {
                Ty::Module(file) => Some(match self.export(*file, name) {
                    Entity::Declared(site) if self.typing(site.file)?.symbols.contains_key(&site.at) => {
                        self.value_at(&Scope::of(site.file), site)
                    }
                    Entity::Module(inner) => Ty::Module(inner),
                    _ => self.deeper(|| self.member(&self.whole_value(*file), name))?,
                }),
                Ty::Library(library) => Some(self.library_member(library, name)),
                Ty::Unknown => Some(Ty::Unknown),
                _ => Some(Ty::outside(name, owner.clone())),
            };
        };
        if let Some(member) = side.get(name) {
            let own = self.assigned(&side.scope, &member.value.terms);
            // `this.cart = anything` leaves it the type that a base gives it.
            let inherited = || self.inherited(&side, name).filter(|_| matches!(own, Ty::Unknown));
            return Some(inherited().unwrap_or(own));
        }
        match name {
            "prototype" if side.is_static => Some(self.instance(owner)),
            "constructor" if !side.is_static => Some(Ty::Statics(side.scope, side.number)),
            "bind" | "call" | "apply" if side.is_static => Some(Ty::outside(name, owner.clone())),
            _ => self.inherited(&side, name).or_else(|| Some(self.of(&side.scope, side.shape.index?))),
        }
    }

    fn inherited(&self, side: &Side, name: &str) -> Option<Ty> {
        let bases = Ty::any_of(self.bases(side));
        let found = self.deeper(|| bases.parts().iter().filter_map(|base| self.own_member(base, name)).collect());
        let (foreign, own): (Vec<_>, Vec<_>) =
            Vec::into_iter(found?).partition(|ty| matches!(ty, Ty::Outside(_) | Ty::Unknown));
        Some(if own.is_empty() { foreign } else { own }).filter(|all| !all.is_empty()).map(Ty::any_of)
    }

    pub fn declarations(&self, owner: &Ty, name: &str) -> Declarations {
        let mut found = Declarations::default();
        self.collect(owner, name, &mut found);
        found
    }

    fn collect(&self, owner: &Ty, name: &str, found: &mut Declarations) {
        let done = self.deeper(|| owner.parts().iter().for_each(|part| self.collect_in(part, name, found)));
        found.is_open |= done.is_none();
    }

    fn collect_in(&self, owner: &Ty, name: &str, found: &mut Declarations) {
        match (self.side(owner), owner) {
            (Some(side), _) => {
                let file = side.scope.file;
                if !found.seen.insert((file, side.number, side.is_static)) {
                    return;
                }
                if let Some(member) = side.get(name) {
                    found.sites.extend(member.places.first().map(|&at| Site { file, at }));
                    found.interfaces.extend(side.shape.is_abstract.then_some((file, side.number)));
                }
                self.bases(&side).iter().for_each(|base| self.collect(base, name, found));
            }
            (None, Ty::Module(file)) => match self.export(*file, name) {
                Entity::Declared(site) => found.sites.push(site),
                _ => self.collect(&self.whole_value(*file), name, found),
            },
            (None, Ty::Library(library)) => match self.seen_through(library, name) {
                Some(inner) => self.collect(&inner, name, found),
                None => found.has_foreign_part = true,
            },
            (None, _) if owner.is_foreign() => found.has_foreign_part = true,
            (None, _) => found.is_open = true,
        }
    }

    /// Whether a type has every member that one of the declaring interfaces requires, and so may stand for it.
    pub fn may_stand_for(&self, ty: &Ty, declarations: &Declarations) -> bool {
        let shapes = declarations.interfaces.iter().filter_map(|&(file, shape)| self.shape(&Scope::of(file), shape));
        shapes.into_iter().any(|shape| {
            let mut required = shape.members.iter().filter(|(_, member)| !member.is_optional);
            required.all(|(name, _)| !self.declarations(ty, name).sites.is_empty())
        })
    }

    /// Whether a member's value is the class or the function that is declared at a place.
    pub fn holds(&self, owner: &Ty, name: &str, site: Site) -> bool {
        match (self.member(owner, name), self.value_at(&Scope::of(site.file), site)) {
            (Ty::Statics(a, first), Ty::Statics(b, second)) | (Ty::Function(a, first), Ty::Function(b, second)) => {
                a.file == b.file && first == second
            }
            _ => false,
        }
    }

    /// The class, interface or object that declares a member at a place.
    pub fn declarer(&self, site: Site, name: &str) -> Option<Ty> {
        let declares = |member: Option<&Member>| member.is_some_and(|it| it.places.contains(&site.at));
        self.typing(site.file)?.shapes.iter().zip(0..).find_map(|(shape, number)| {
            let own = declares(shape.members.get(name)).then(|| Ty::Object(Scope::of(site.file), number));
            own.or_else(|| declares(shape.statics.get(name)).then(|| Ty::Statics(Scope::of(site.file), number)))
        })
    }

    pub(super) fn element(&self, list: &Ty) -> Ty {
        list.map(|list| match (list, self.side(list)) {
            (Ty::Library(library), _) => super::library::element(library),
            (Ty::Plain, _) => Ty::Plain,
            (_, Some(Side { scope, shape: Shape { index: Some(index), .. }, .. })) => self.of(&scope, *index),
            _ => Ty::Unknown,
        })
    }

    pub(super) fn item(&self, list: &Ty, place: usize) -> Ty {
        list.map(|list| match list {
            Ty::Library(tuple) if &*tuple.name == "Tuple" && place < tuple.arguments.len() => tuple.argument(place),
            other => self.element(other),
        })
    }
}

/// The members of a shape's instances, or its own.
struct Side<'a> {
    scope: Scope,
    number: u32,
    shape: &'a Shape,
    is_static: bool,
}

impl<'a> Side<'a> {
    fn get(&self, name: &str) -> Option<&'a Member> {
        if self.is_static { self.shape.statics.get(name) } else { self.shape.members.get(name) }
    }
}
