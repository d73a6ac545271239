//! Works out the types of values, across files.

use std::cell::{Cell, RefCell};
use std::cmp::Reverse;
use std::path::Path;
use std::ptr;

use ferrite_lexer::Dialect;
use ferrite_modules::is_relative;
use ferrite_workspace::{Task, join, parallel};

use crate::index::{self, Snapshot};
use crate::outline::{Binding, Class, Function, Head, Member, Outline, Step, Value, last_name};
use crate::types::{self, Entry};
use crate::{Request, Types};

/// A request ends quietly, with what it has, when it has looked at this many values or is this deep in them.
const MOST_VALUES: usize = 2000;
const MOST_DEPTH: usize = 40;

#[derive(Clone, Copy)]
pub enum Type<'a> {
    /// A class in a file: itself if the flag is set, else an instance.
    Written(usize, &'a Class, bool),
    Configured(&'a types::Type, bool),
    /// A file's named exports.
    Module(usize),
    Function(usize, &'a Function),
}

/// One member of one type.
#[derive(Clone, Copy)]
pub enum Found<'a> {
    Written(usize, &'a Member),
    Exported(usize, &'a Binding),
    Configured(&'a Entry),
}

impl<'a> Found<'a> {
    pub fn name(self) -> &'a str {
        match self {
            Self::Written(_, it) => &it.name,
            Self::Exported(_, it) => last_name(&it.target),
            Self::Configured(it) => &it.name,
        }
    }
}

pub struct Inference<'a> {
    pub snapshot: &'a Snapshot,
    pub current: usize,
    pub types: &'a Types,
    pub request: &'a Request,
    pub task: &'a Task,
    /// The values being worked out, which are no answer to themselves.
    open: RefCell<Vec<*const Value>>,
    spent: Cell<usize>,
}

impl<'a> Inference<'a> {
    pub fn new(snapshot: &'a Snapshot, current: usize, types: &'a Types, request: &'a Request, task: &'a Task) -> Self {
        Self { snapshot, current, types, request, task, open: RefCell::default(), spent: Cell::new(0) }
    }

    pub fn outline(&self, file: usize) -> &'a Outline {
        index::outline(&self.snapshot.files()[file])
    }

    /// The outlines of the files that pass a test, made on all cores.
    pub fn outlines(&self, test: impl Fn(&index::Facts) -> bool) -> Vec<(usize, &'a Outline)> {
        let files = self.snapshot.files();
        let chosen: Vec<_> = (0..files.len()).filter(|&file| test(&files[file].facts)).collect();
        let missing: Vec<_> = chosen.iter().filter(|&&file| files[file].facts.outline.get().is_none()).collect();
        let made = parallel::map(&missing, self.task, |&&file| index::outline(&files[file]).classes.len());
        chosen.into_iter().filter(|_| made.is_ok()).map(|file| (file, self.outline(file))).collect()
    }

    fn type_of(&self, file: usize, value: &Value) -> Option<Type<'a>> {
        let is_stuck = |open: &[_]| open.len() > MOST_DEPTH || open.contains(&ptr::from_ref(value));
        if self.spent.replace(self.spent.get() + 1) > MOST_VALUES || is_stuck(&self.open.borrow()) {
            return None;
        }
        self.open.borrow_mut().push(value);
        let found = self.follow(file, value);
        self.open.borrow_mut().pop();
        found
    }

    /// Each question gets the whole allowance.
    pub fn ask(&self, file: usize, value: &Value) -> Option<Type<'a>> {
        self.spent.set(0);
        self.type_of(file, value)
    }

    fn follow(&self, file: usize, value: &Value) -> Option<Type<'a>> {
        let mut found = self.head(file, &value.head);
        // While the value is only names and dots: those, which may be a class's full name or an assignment's target.
        let (mut path, at) = match &value.head {
            Head::Name(name, at) => (Some(if self.is_alias(name) { "@".to_owned() } else { name.to_string() }), *at),
            Head::This(at) => (Some("@".to_owned()), *at),
            _ => (None, 0),
        };
        let (mut called, mut owner) = (if let Head::Name(name, _) = &value.head { &**name } else { "" }, None);
        for step in &value.steps {
            found = match step {
                Step::Member(name) => {
                    path = path.map(|path| [&*path, if path == "@" { "" } else { "." }, name].concat());
                    (called, owner) = (name, found);
                    let assigned = |is_near| self.variable(file, path.as_ref()?, at, is_near);
                    let class =
                        || self.type_named(file, path.as_deref().unwrap_or(name)).filter(|_| is_capitalised(name));
                    assigned(true).or_else(|| self.member_type(owner?, name)).or_else(class).or_else(|| assigned(false))
                }
                Step::Call => match (self.request.return_types.get(called), found) {
                    (Some(name), _) => self.instance_named(file, name),
                    (_, Some(Type::Function(file, function))) => self.instance_named(file, function.returns.as_ref()?),
                    _ => owner.and_then(|owner| self.configured_member_type(owner, called, true)),
                },
                Step::Instance => {
                    found.and_then(instance).or_else(|| self.instance_named(file, path.as_deref().unwrap_or(called)))
                }
            };
            if !matches!(step, Step::Member(_)) {
                (path, called, owner) = (None, "", None);
            }
        }
        found
    }

    fn head(&self, file: usize, head: &Head) -> Option<Type<'a>> {
        let outline = self.outline(file);
        match head {
            Head::Unknown => None,
            Head::Typed(name) => self.instance_named(file, name),
            Head::This(at) => self.this(file, *at),
            Head::Super(at) => self.parent(self.this(file, *at)?),
            Head::Name(name, at) if self.is_alias(name) => {
                self.this(file, *at).or_else(|| self.variable(file, name, *at, false))
            }
            Head::Name(name, at) => {
                let as_type = || self.type_named(file, name);
                let as_variable = || self.variable(file, name, *at, false);
                match self.imported(file, name, *at) {
                    Some(imported) => Some(imported),
                    None if is_capitalised(name) => as_type().or_else(as_variable),
                    None => as_variable().or_else(as_type),
                }
            }
            Head::Require(path) => {
                let module = self.resolve(file, path)?;
                let whole = self.outline(module).bindings.iter().rev().filter(|it| &*it.target == "exports");
                whole.into_iter().find_map(|it| self.type_of(module, &it.value)).or(Some(Type::Module(module)))
            }
            Head::Function(_) => outline.function(&head.clone().into()).map(|function| Type::Function(file, function)),
            Head::Class(start) => match outline.class_at(*start).map(|class| &outline.classes[class]) {
                Some(class) => Some(Type::Written(file, class, !class.is_object)),
                None => self.instance_named(file, "Object"),
            },
        }
    }

    pub fn is_alias(&self, name: &str) -> bool {
        self.request.this_aliases.iter().any(|alias| alias == name)
    }

    fn this(&self, file: usize, at: u32) -> Option<Type<'a>> {
        let outline = self.outline(file);
        let class = outline.class_around(at)?;
        Some(Type::Written(
            file,
            &outline.classes[class],
            outline.method_around(class, at).is_some_and(|it| it.is_static),
        ))
    }

    /// With `is_near`, only assignments in the blocks around the place count.
    fn variable(&self, file: usize, target: &str, at: u32, is_near: bool) -> Option<Type<'a>> {
        let bindings = self.outline(file).bindings_for(target, at);
        bindings.iter().filter(|it| !is_near || it.reach.contains(&at)).find_map(|it| self.type_of(file, &it.value))
    }

    /// What a name is, if it comes from another file of the project.
    fn imported(&self, file: usize, name: &str, at: u32) -> Option<Type<'a>> {
        let binding = *self.outline(file).bindings_for(name, at).first()?;
        matches!(binding.value.head, Head::Require(_)).then(|| self.type_of(file, &binding.value))?
    }

    fn instance_named(&self, file: usize, path: &str) -> Option<Type<'a>> {
        self.imported(file, path, 0).or_else(|| self.type_named(file, path)).and_then(instance)
    }

    fn type_named(&self, file: usize, path: &str) -> Option<Type<'a>> {
        let written = || self.classes_named(file, path).first().map(|&(file, class)| Type::Written(file, class, true));
        self.types.named(path).map(|it| Type::Configured(it, true)).or_else(written)
    }

    /// The best that go by a full or a last name, the nearest first: in the file, in a file of that name, or anywhere.
    pub fn classes_named(&self, from: usize, path: &str) -> Vec<(usize, &'a Class)> {
        let (name, files) = (last_name(path), self.snapshot.files());
        let inside = |(file, outline): (usize, &'a Outline)| {
            outline.classes.iter().filter(move |it| last_name(&it.path) == name).map(move |class| (file, class))
        };
        let letters = |text: &str| text.replace(['-', '_'], "").to_lowercase();
        let rank = |&(file, class): &(usize, &Class)| {
            let shared = class.path.rsplit('.').zip(path.rsplit('.')).take_while(|(a, b)| a == b).count();
            let has_its_name = files[file].name().split('.').next().is_some_and(|stem| letters(stem) == letters(name));
            (Reverse(shared), file != from, !has_its_name)
        };
        let mut found: Vec<_> = inside((from, self.outline(from))).collect();
        if found.is_empty() || path.contains('.') {
            let others =
                self.outlines(|facts| facts.class_paths.iter().any(|it| it.ends_with(name) && last_name(it) == name));
            found = others.into_iter().flat_map(inside).collect();
        }
        let best = found.iter().map(rank).min();
        found.retain(|it| Some(rank(it)) == best);
        found.sort_by_key(|(file, _)| Reverse(shared_folders(files[*file].folder(), files[from].folder())));
        found
    }

    /// The file that a `require` names. One that is not relative may start at any folder, as loaders are told to.
    pub fn resolve(&self, from: usize, path: &str) -> Option<usize> {
        let files = self.snapshot.files();
        let (here, path) = (files[from].folder(), path.trim_start_matches("cs!"));
        let path = Path::new(path.strip_suffix(".js").unwrap_or(path));
        let has_stem = |file: usize, stem: &str| {
            let rest = files[file].name().strip_prefix(stem);
            rest.is_some_and(|rest| {
                rest.is_empty()
                    || (rest.starts_with('.')
                        && Dialect::of(rest).is_coffee()
                        && rest.trim_end_matches(".md").rfind('.') == Some(0))
            })
        };
        let named =
            |folder: &Path, stem: &str| self.snapshot.beginning_with(folder, stem).find(|&file| has_stem(file, stem));
        if is_relative(path.to_str()?) {
            let target = join(here, path);
            return named(target.parent()?, target.file_name()?.to_str()?).or_else(|| named(&target, "index"));
        }
        let (folder, stem) = (path.parent()?, path.file_name()?.to_str()?);
        let fits = |&file: &usize| {
            (has_stem(file, stem) && files[file].folder().ends_with(folder))
                || (has_stem(file, "index") && files[file].folder().ends_with(path))
        };
        (0..files.len())
            .filter(|&file| file != from)
            .filter(fits)
            .max_by_key(|&file| shared_folders(files[file].folder(), here))
    }

    fn parent(&self, of: Type<'a>) -> Option<Type<'a>> {
        let Type::Written(file, class, is_static) = of else { return None };
        let parent = self.type_of(file, &class.parent)?;
        if is_static { Some(parent) } else { instance(parent) }
    }

    /// The type, its ancestors, and the built-in types that everything inherits from.
    pub fn lineage(&self, of: Type<'a>) -> Vec<Type<'a>> {
        let mut all = vec![of];
        let is_same =
            |a: &Type, b: &Type| matches!((a, b), (Type::Written(_, a, _), Type::Written(_, b, _)) if ptr::eq(*a, *b));
        while let Some(parent) = self.parent(all[all.len() - 1]).filter(|new| !all.iter().any(|old| is_same(old, new)))
        {
            all.push(parent);
        }
        let is_callable = match of {
            Type::Configured(it, _) if !it.is_enabled => return Vec::new(),
            Type::Configured(it, is_static) => is_static && !it.constructors.is_empty(),
            Type::Written(_, _, is_static) => is_static,
            other => matches!(other, Type::Function(..)),
        };
        let roots =
            is_callable.then_some("Function").into_iter().chain(["Object"]).filter_map(|name| self.types.named(name));
        all.extend(roots.map(|root| Type::Configured(root, false)));
        all
    }

    /// Its own, without those that it inherits.
    pub fn members(&self, of: Type<'a>) -> Vec<Found<'a>> {
        match of {
            Type::Written(file, class, is_static) => {
                let side = class.members.iter().filter(|it| it.is_static == is_static);
                side.map(|member| Found::Written(file, member)).collect()
            }
            Type::Configured(it, is_static) => it.side(is_static).iter().map(Found::Configured).collect(),
            Type::Module(file) => {
                let is_export =
                    |it: &&Binding| it.target.strip_prefix("exports.").is_some_and(|name| !name.contains('.'));
                self.outline(file).bindings.iter().filter(is_export).map(|it| Found::Exported(file, it)).collect()
            }
            Type::Function(..) => Vec::new(),
        }
    }

    /// Every definition of a member, the type's own first.
    pub fn members_named(&self, of: Type<'a>, name: &str) -> Vec<Found<'a>> {
        // An export may be added to an exported class or function.
        let exports =
            if let Type::Written(file, ..) | Type::Function(file, _) = of { Some(Type::Module(file)) } else { None };
        let owners = self.lineage(of).into_iter().chain(exports.filter(|_| is_capitalised(name)));
        owners.flat_map(|owner| self.members(owner)).filter(|it| it.name() == name).collect()
    }

    /// Its own, or the one that it inherits.
    pub fn constructor_of(&self, file: usize, class: &'a Class) -> Option<&'a Function> {
        self.spent.set(0);
        let Found::Written(file, it) = *self.members_named(Type::Written(file, class, false), "constructor").first()?
        else {
            return None;
        };
        self.outline(file).function(&it.value)
    }

    fn type_of_member(&self, found: Found<'a>) -> Option<Type<'a>> {
        match found {
            Found::Written(file, it) => self.type_of(file, &it.value),
            Found::Exported(file, it) => self.type_of(file, &it.value),
            Found::Configured(_) => None,
        }
    }

    fn member_type(&self, of: Type<'a>, name: &str) -> Option<Type<'a>> {
        if let ("constructor", Type::Written(file, class, false)) = (name, of) {
            return Some(Type::Written(file, class, true));
        }
        let written = self.members_named(of, name).into_iter().find_map(|found| self.type_of_member(found));
        written.or_else(|| match name {
            "prototype" => instance(of),
            // The default of a CommonJS module is the module.
            "default" => Some(of),
            _ => self.configured_member_type(of, name, false),
        })
    }

    fn configured_member_type(&self, of: Type<'a>, name: &str, is_called: bool) -> Option<Type<'a>> {
        let Found::Configured(entry) = *self.members_named(of, name).first()? else { return None };
        let name = entry.type_name.as_ref().filter(|_| entry.arguments.is_some() == is_called)?;
        self.instance_named(self.current, name)
    }
}

fn instance(of: Type) -> Option<Type> {
    match of {
        Type::Written(file, class, true) => Some(Type::Written(file, class, false)),
        Type::Configured(it, true) => Some(Type::Configured(it, false)),
        _ => None,
    }
}

fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase) || name == "$"
}

fn shared_folders(a: &Path, b: &Path) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}
