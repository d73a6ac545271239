//! What the language's and the common frameworks' generic types do with their arguments. Their own declarations are
//! never read, so they are known by name.

use std::rc::Rc;

use super::Inference;
use super::ty::{Library, Outside, Scope, Ty};
use crate::terms::Call;

/// The type of a function that a library calls: its result, then its parameters.
pub const CALLBACK: &str = "=>";

pub fn is_list(name: &str) -> bool {
    matches!(
        name,
        "Array"
            | "ReadonlyArray"
            | "Tuple"
            | "Set"
            | "ReadonlySet"
            | "WeakSet"
            | "Iterable"
            | "IterableIterator"
            | "ArrayLike"
    ) || matches!(name, "Generator" | "AsyncGenerator" | "AsyncIterable")
}

fn is_map(name: &str) -> bool {
    matches!(name, "Map" | "ReadonlyMap" | "WeakMap")
}

fn list_of(element: Ty) -> Ty {
    Ty::library("Array", vec![element])
}

fn callback(parameters: &[Ty]) -> Ty {
    Ty::library(CALLBACK, [&[Ty::Unknown], parameters].concat())
}

pub fn awaited(promise: &Ty) -> Ty {
    promise.map(|it| match it {
        Ty::Library(promise) if matches!(&*promise.name, "Promise" | "PromiseLike") => awaited(&promise.argument(0)),
        other => other.clone(),
    })
}

pub fn element(list: &Library) -> Ty {
    match &*list.name {
        "Tuple" if !list.arguments.is_empty() => Ty::any_of(list.arguments.iter().cloned()),
        "Record" => list.argument(1),
        name if is_map(name) => Ty::library("Tuple", list.arguments.clone()),
        name if is_list(name) => list.argument(0),
        _ => Ty::Unknown,
    }
}

pub fn parameter(function: &Library, place: usize) -> Ty {
    match &*function.name {
        CALLBACK => function.argument(place + 1),
        "FC" | "FunctionComponent" | "ComponentType" if place == 0 => function.argument(0),
        _ => Ty::Unknown,
    }
}

impl Inference<'_> {
    pub(super) fn library_type(&self, name: &str, arguments: Vec<Ty>) -> Ty {
        let first = arguments.first().cloned().unwrap_or(Ty::Unknown);
        match name {
            "Partial" | "Required" | "Readonly" | "Pick" | "Omit" | "NonNullable" | "Exclude" | "Extract"
            | "NoInfer" => first,
            "PropsWithChildren" | "Mocked" | "MockedObject" | "UnwrapRef" | "Reactive" | "Raw" | "DeepReadonly" => {
                first
            }
            "ReturnType" => self.result(&first),
            "InstanceType" => self.instance(&first),
            "Awaited" => awaited(&first),
            "Parameters" => Ty::library("Tuple", (0..4).map(|place| self.parameter(&first, place)).collect()),
            "Object" | "Function" => Ty::Unknown,
            "Window" => Ty::library(name, vec![Ty::Unknown]),
            _ => Ty::library(name, arguments),
        }
    }

    /// The type whose members a library's type may have too.
    pub(super) fn seen_through(&self, owner: &Library, member: &str) -> Option<Ty> {
        match &*owner.name {
            // A project adds to `Window`, and its globals are members too.
            "Window" => {
                let added =
                    self.globals("Window").into_iter().map(|it| self.meaning(&Scope::of(it.file), it, Vec::new()));
                Some(Ty::any_of(added.chain([Ty::Unknown])))
            }
            "Record" => Some(Ty::Unknown),
            // Vue's templates unwrap them.
            "Ref" | "ComputedRef" | "ShallowRef" if member != "value" => Some(owner.argument(0)),
            name if is_list(name) || is_map(name) || name.ends_with("Component") || name.contains("Ref") => None,
            "Promise" | "Context" => None,
            _ => owner.arguments.iter().any(|it| !it.is_foreign()).then_some(Ty::Unknown),
        }
    }

    pub(super) fn library_member(&self, owner: &Rc<Library>, name: &str) -> Ty {
        match (&*owner.name, name) {
            ("Record", _) => owner.argument(1),
            ("Component" | "PureComponent", "props") => owner.argument(0),
            ("Component" | "PureComponent", "state") => owner.argument(1),
            (holder, "current" | "value") if holder.contains("Ref") => owner.argument(0),
            ("Window", _) => {
                match self.seen_through(owner, name).filter(|it| !self.declarations(it, name).sites.is_empty()) {
                    Some(added) => self.member(&added, name),
                    None => self.global_value(name),
                }
            }
            (_, "length" | "size") => Ty::Plain,
            _ => Ty::outside(name, Ty::Library(owner.clone())),
        }
    }

    pub(super) fn library_call(&self, scope: &Scope, function: &Outside, call: &Call) -> Ty {
        let argument = |place: usize| call.arguments.get(place).map_or(Ty::Unknown, |&id| self.of(scope, id));
        let written = call.types.first().map(|&id| self.of(scope, id));
        let held = |otherwise: &dyn Fn() -> Ty| written.clone().unwrap_or_else(otherwise);
        if call.is_new {
            return match &*function.name {
                "Proxy" => argument(0),
                "Set" if written.is_none() => Ty::library("Set", vec![self.element(&argument(0))]),
                _ if !function.owner.is_foreign() => Ty::Unknown,
                name => Ty::library(name, self.all(scope, &call.types)),
            };
        }
        let owner = match &function.owner {
            Ty::Library(owner) => return self.method_result(owner, &function.name, &argument),
            Ty::Outside(owner) => &*owner.name,
            Ty::Plain => "",
            own if &*function.name == "bind" => return own.clone(),
            own => return self.result(own),
        };
        let made = || argument(0).map(|it| if let Ty::Function(..) = it { self.result(it) } else { it.clone() });
        match (owner, &*function.name) {
            ("Object", "values") => list_of(self.element(&argument(0))),
            ("Object", "entries") => list_of(Ty::library("Tuple", vec![Ty::Plain, self.element(&argument(0))])),
            ("Object", "keys") => list_of(Ty::Plain),
            ("Object", "assign") => Ty::any_of(self.all(scope, &call.arguments)),
            ("Object", "freeze" | "seal" | "create") | (_, "structuredClone" | "useCallback" | "memo") => argument(0),
            ("Array", "from") if call.arguments.len() == 1 => list_of(self.element(&argument(0))),
            ("Promise", "resolve") => Ty::library("Promise", vec![argument(0)]),
            ("Promise", "all") => argument(0).map(|all| match all {
                Ty::Library(all) => Ty::library(&all.name, all.arguments.iter().map(awaited).collect()),
                _ => Ty::Unknown,
            }),
            ("document" | "Math" | "Date" | "console", _) => Ty::Plain,
            (_, "useRef" | "createRef") => Ty::library("RefObject", vec![held(&|| argument(0))]),
            (_, "ref" | "shallowRef" | "computed") => Ty::library("Ref", vec![held(&made)]),
            (_, "useState") => Ty::library("Tuple", vec![held(&made), Ty::Plain]),
            (_, "useMemo") => held(&made),
            (_, "reactive" | "readonly" | "markRaw" | "toRaw" | "mocked" | "$state" | "$derived") => {
                held(&|| argument(0))
            }
            (_, "createContext") => Ty::library("Context", vec![held(&|| argument(0))]),
            (_, "useContext" | "use" | "inject") => held(&|| {
                argument(0).map(|key| match key {
                    Ty::Library(context) => context.argument(0),
                    class => self.instance(class),
                })
            }),
            // With one type argument, these give that type.
            (_, "importActual" | "requireActual" | "getContext" | "defineProps") => held(&|| Ty::Unknown),
            _ => Ty::Unknown,
        }
    }

    fn method_result(&self, owner: &Rc<Library>, method: &str, argument: &dyn Fn(usize) -> Ty) -> Ty {
        let itself = Ty::Library(owner.clone());
        let given = || self.result(&argument(0));
        match (&*owner.name, method) {
            ("Promise", "then") => Ty::library("Promise", vec![given()]),
            ("Promise", "catch" | "finally") => itself,
            ("WeakRef", "deref") => owner.argument(0),
            (name, "get") if is_map(name) => owner.argument(1),
            (name, "values") if is_map(name) => list_of(owner.argument(1)),
            (name, "keys") if is_map(name) => list_of(owner.argument(0)),
            (name, "entries" | "set") if is_map(name) => itself,
            (name, _) if !is_list(name) => Ty::Unknown,
            (_, "at" | "find" | "findLast" | "pop" | "shift") => element(owner),
            (
                _,
                "filter" | "slice" | "splice" | "concat" | "sort" | "reverse" | "toSorted" | "toReversed" | "values",
            ) => list_of(element(owner)),
            (_, "entries") => list_of(Ty::library("Tuple", vec![Ty::Plain, element(owner)])),
            (_, "map") => list_of(given()),
            (_, "flatMap") => list_of(self.element(&given())),
            (_, "join" | "indexOf" | "includes" | "has" | "some" | "every") => Ty::Plain,
            _ => Ty::Unknown,
        }
    }

    pub(super) fn library_argument(&self, scope: &Scope, function: &Outside, call: &Call, place: usize) -> Ty {
        let written = |place: usize| call.types.get(place).map_or(Ty::Unknown, |&id| self.of(scope, id));
        match (&function.owner, &*function.name) {
            _ if place > 0 => Ty::Unknown,
            (Ty::Library(owner), "then") if &*owner.name == "Promise" => callback(&[awaited(&function.owner)]),
            (Ty::Library(owner), "forEach") if is_map(&owner.name) => callback(&[owner.argument(1), owner.argument(0)]),
            (Ty::Library(owner), method) if is_list(&owner.name) => match method {
                "push" | "unshift" | "add" => element(owner),
                "reduce" | "reduceRight" => callback(&[Ty::Unknown, element(owner)]),
                "sort" | "toSorted" => callback(&[element(owner), element(owner)]),
                _ => callback(&[element(owner), Ty::Plain]),
            },
            (_, "forwardRef") => callback(&[written(1)]),
            (_, "memo") => callback(&[written(0)]),
            (_, "useCallback") => written(0),
            _ => Ty::Unknown,
        }
    }
}
