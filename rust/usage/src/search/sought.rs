//! From a name in the current buffer to the thing that it stands for.

use crate::graph::Graph;
use crate::index;
use crate::infer::{Inference, Scope, Site};
use crate::language::{camel_case, is_component};
use crate::module::{COMPONENT_AT, DEFAULT, Detail, Import, Module, Origin, Owner, Reach, Role, Value, is_nameless};
use crate::subject::Subject;

const MODIFIERS: [&str; 4] = ["private", "protected", "public", "readonly"];

/// One of the two, but for a constructor's parameter that declares a member as well.
#[derive(Debug)]
pub struct Sought {
    pub variable: Option<Variable>,
    pub member: Option<Member>,
}

#[derive(Debug)]
pub struct Variable {
    /// The file that defines it.
    pub home: usize,
    /// For a default export that has none, its file's.
    pub name: String,
    /// Where it is first declared, if that is known.
    pub declaration: Option<u32>,
    pub owner: Owner,
    pub reach: Reach,
    /// The path that it is imported from, if that leads to no file.
    pub library: Option<Box<str>>,
}

#[derive(Debug)]
pub struct Member {
    /// The file in which it was named.
    pub file: usize,
    pub name: String,
    /// Its declaration, and those that it overrides or implements. None if its owner is not known.
    pub sites: Vec<Site>,
    /// Its class has a base that was not read.
    pub has_hidden_base: bool,
}

impl Sought {
    pub fn new(graph: &Graph, file: usize, text: &str, Subject { name, at }: Subject) -> Self {
        let module = index::module(&graph.snapshot.files()[file], Detail::Full);
        let finder = Finder { graph, file, module: &module, name: &name };
        let import = |import: u32| &module.imports[import as usize];
        let is_defined = module.definitions.iter().any(|it| it.name.start == at);
        let anonymous = finder.anonymous_export(at);
        let variable = match module.role_at(at) {
            _ if anonymous.is_some() => anonymous,
            Some(Role::Local(at) | Role::Echo(at) | Role::Declares(at)) => Some(finder.own(Some(at))),
            Some(Role::Import(it) | Role::Names(it) | Role::Loads(it)) => Some(finder.imported(import(it))),
            Some(Role::Exports) => graph.export(file, &name).map(|origin| finder.at_origin(origin)),
            Some(Role::Free | Role::Global) if module.has_scopes => Some(finder.global()),
            Some(Role::MemberOfImport(it)) => {
                let origin = graph.origin(file, &module, import(it), Some(&name));
                origin.filter(|it| it.owner != Owner::Module).map(|origin| finder.at_origin(origin))
            }
            Some(role) if role.is_member() && (module.has_scopes || !is_defined) => None,
            _ => Some(finder.by_spelling(text, is_defined)),
        };
        let Some(variable) = variable else { return finder.member(at as u32) };
        let declaration = variable.declaration.filter(|_| variable.home == file && variable.reach == Reach::Local);
        let is_property = |&at: &u32| {
            text.get(..at as usize).is_some_and(|it| MODIFIERS.iter().any(|word| it.trim_end().ends_with(word)))
        };
        let member = declaration.filter(is_property).and_then(|at| finder.member(at).member);
        Self { variable: Some(variable), member }
    }

    /// Whether no other file can name it.
    pub fn is_local(&self) -> bool {
        self.member.is_none() && self.variable.as_ref().is_some_and(|it| it.reach == Reach::Local)
    }

    pub fn is_declared(&self) -> bool {
        self.variable.as_ref().is_some_and(|it| it.declaration.is_some())
            || self.member.as_ref().is_some_and(|it| !it.sites.is_empty())
    }

    pub fn name(&self) -> &str {
        let name = self.variable.as_ref().map(|it| &it.name).or(self.member.as_ref().map(|it| &it.name));
        name.map_or("", String::as_str)
    }
}

impl Variable {
    pub fn origin(&self) -> Origin {
        Origin { file: self.home, name: self.name.as_str().into(), declaration: self.declaration, owner: self.owner }
    }
}

struct Finder<'a> {
    graph: &'a Graph<'a>,
    file: usize,
    module: &'a Module,
    name: &'a str,
}

impl Finder<'_> {
    fn anonymous_export(&self, at: usize) -> Option<Variable> {
        let export =
            self.module.exports.iter().find(|it| matches!(it.value, Value::Anonymous(word) if word as usize == at))?;
        let is_whole = is_component(self.graph.snapshot.files()[self.file].name()) && &*export.name == DEFAULT;
        let declaration = Some(if is_whole { COMPONENT_AT } else { at as u32 });
        Some(self.at_origin(Origin {
            file: self.file,
            name: export.name.clone(),
            declaration,
            owner: Owner::Expression,
        }))
    }

    fn own(&self, declaration: Option<u32>) -> Variable {
        self.at_origin(Origin { file: self.file, name: self.name.into(), declaration, owner: Owner::Variable })
    }

    /// For a name in a comment, or in a file whose scopes are not known.
    fn by_spelling(&self, text: &str, is_defined: bool) -> Variable {
        if let Some(import) = self.module.imports.iter().find(|import| *import.local == *self.name && !is_defined) {
            return self.imported(import);
        }
        let mut namesakes = self.module.definitions.iter().filter(|it| text.get(it.name.clone()) == Some(self.name));
        self.own(namesakes.next().filter(|_| self.module.has_scopes).map(|it| it.name.start as u32))
    }

    fn imported(&self, import: &Import) -> Variable {
        let path = self.module.path_of(import);
        match self.graph.origin(self.file, self.module, import, None) {
            Some(origin) if origin.owner != Owner::Module => self.at_origin(origin),
            _ if self.graph.resolve(self.file, path).is_empty() && self.graph.is_library(path) => {
                let name = if is_nameless(&import.name) { self.name } else { &import.name };
                Variable { name: name.into(), library: Some(path.into()), ..self.own(None) }
            }
            _ => self.own(None),
        }
    }

    fn global(&self) -> Variable {
        let site = Inference::new(self.graph).globals(self.name).first().copied();
        let declared = site.map(|site| self.at_site(site));
        Variable { reach: Reach::Global, ..declared.unwrap_or_else(|| self.own(None)) }
    }

    fn at_site(&self, Site { file, at }: Site) -> Variable {
        self.at_origin(Origin { file, name: self.name.into(), declaration: Some(at), owner: Owner::Variable })
    }

    fn at_origin(&self, Origin { file, name, declaration, owner }: Origin) -> Variable {
        let home = &self.graph.snapshot.files()[file];
        let module = index::module(home, Detail::Full);
        let definition = module.definitions.iter().find(|it| Some(it.name.start as u32) == declaration);
        let is_exported =
            |at| module.exports.iter().any(|it| matches!(it.value, Value::Local(_, Some(own)) if own == at));
        let reach = match (definition.map(|it| it.reach), declaration) {
            (Some(Reach::File), _) if module.is_script() => Reach::Global,
            (Some(Reach::Local) | None, Some(at)) if owner == Owner::Variable && !is_exported(at) => Reach::Local,
            (Some(Reach::Local) | None, _) => Reach::File,
            (Some(reach), _) => reach,
        };
        let name = match is_nameless(&name) {
            true => {
                let stem = home.name().split('.').next().filter(|&stem| stem != "index");
                let folder = home.folder().file_name().and_then(|name| name.to_str());
                camel_case(stem.or(folder).filter(|it| !it.is_empty()).unwrap_or(DEFAULT), is_component(home.name()))
            }
            false => name.into(),
        };
        Variable { home: file, name, declaration, owner, reach, library: None }
    }

    fn member(&self, at: u32) -> Sought {
        let inference = Inference::new(self.graph);
        let accesses = inference.typing(self.file).map_or(&[][..], |typing| &typing.accesses);
        let accessed = accesses.iter().find(|it| it.at == at).map(|it| inference.of(&Scope::of(self.file), it.owner));
        let owner = inference.declarer(Site { file: self.file, at }, self.name).or(accessed);
        let found = owner.map(|owner| inference.declarations(&owner, self.name)).unwrap_or_default();
        // A module's or a namespace's member is a variable.
        if let Some(&site) = found.sites.first() {
            let module = index::module(&self.graph.snapshot.files()[site.file], Detail::Full);
            let finder = Finder { file: site.file, module: &module, ..*self };
            let declared = module.definitions.iter().find(|it| it.name.start == site.at as usize);
            let is_variable = declared.is_some() && matches!(module.role_at(site.at as usize), Some(Role::Declares(_)));
            if let Some(variable) =
                finder.anonymous_export(site.at as usize).or_else(|| is_variable.then(|| self.at_site(site)))
            {
                return Sought { variable: Some(variable), member: None };
            }
        }
        let has_hidden_base = found.is_open || found.has_foreign_part;
        Sought {
            variable: None,
            member: Some(Member { file: self.file, name: self.name.into(), sites: found.sites, has_hidden_base }),
        }
    }
}
