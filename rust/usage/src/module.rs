//! What a file imports, exports and uses. Offsets are bytes.

use std::hash::BuildHasher;
use std::ops::Range;

pub use ferrite_modules::imports::{DEFAULT, WHOLE};

use crate::language::is_built_in;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// Leaves out the file's own variables, which are most of its names, and which no other file can mean.
    #[default]
    Foreign,
    Full,
}

#[derive(Debug, Default)]
pub struct Module {
    pub detail: Detail,
    /// False if it was judged token by token.
    pub has_scopes: bool,
    /// It has an `import` or an `export` statement.
    pub is_standard: bool,
    pub sources: Vec<Source>,
    /// The fixed beginnings of the paths that it works out as it runs.
    pub patterns: Vec<Box<str>>,
    pub imports: Vec<Import>,
    pub exports: Vec<Export>,
    /// In the order of the text.
    pub uses: Vec<Use>,
    /// Only in full detail.
    pub definitions: Vec<Definition>,
}

#[derive(Clone, Debug)]
pub struct Source {
    pub path: Box<str>,
    /// `export * from`.
    pub is_passed_on: bool,
}

#[derive(Clone, Debug)]
pub struct Import {
    /// A place in [`Module::sources`].
    pub source: u32,
    pub name: Box<str>,
    /// Empty if it is never bound.
    pub local: Box<str>,
}

#[derive(Debug)]
pub struct Export {
    pub name: Box<str>,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub enum Value {
    /// A name of this file, and where it is first declared if scopes are known.
    Local(Box<str>, Option<u32>),
    /// A place in [`Module::imports`].
    Import(u32),
    /// Any other expression, and where the word that exports it stands: its key, `default` or `exports`.
    Anonymous(u32),
}

/// Where a component is declared.
pub const COMPONENT_AT: u32 = 0;

#[derive(Clone, Copy, Debug)]
pub struct Use {
    /// From [`word`].
    pub word: u32,
    pub at: u32,
    pub role: Role,
}

/// Numbers are as in [`Value`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Not declared in the file, or in a file whose scopes are not known.
    Free,
    Local(u32),
    /// A variable that was taken from a member of the same name.
    Echo(u32),
    /// No usage. It tells which variable a definition, or the target of `=`, belongs to.
    Declares(u32),
    Import(u32),
    /// No usage: a name in an import.
    Names(u32),
    /// The path of an `import()` or a `require()` whose module is handed on, as to `lazy`. The import is its default.
    Loads(u32),
    /// `cart` in `models.cart`, where `models` is imported.
    MemberOfImport(u32),
    /// The same, where it is free.
    MemberOfGlobal,
    /// A member of anything else.
    Member,
    /// No usage: a member that is declared or assigned to.
    Key,
    /// No usage: a key of a CommonJS module's exports.
    Exports,
    /// No usage: a global that is assigned to.
    Global,
}

impl Role {
    pub fn is_usage(self) -> bool {
        !matches!(self, Self::Declares(_) | Self::Names(_) | Self::Key | Self::Exports | Self::Global)
    }

    pub fn is_member(self) -> bool {
        matches!(self, Self::MemberOfImport(_) | Self::MemberOfGlobal | Self::Member | Self::Key)
    }
}

/// Something that a press of the key may be about.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Range<usize>,
    pub rank: Rank,
    /// With its body or its value.
    pub extent: Range<usize>,
    pub reach: Reach,
}

/// The first is tried first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Class,
    Function,
    Variable,
}

/// Who can name a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Its own function or block.
    Local,
    /// The file, or the one function that wraps it, and whoever it is handed to.
    File,
    /// Those who have its namespace.
    Namespace,
    /// Every file: it stands in `declare global`.
    Global,
}

pub fn word(name: &str) -> u32 {
    foldhash::fast::FixedState::default().hash_one(name) as u32
}

pub fn is_nameless(export: &str) -> bool {
    export == DEFAULT || export == WHOLE
}

impl Module {
    pub fn add_source(&mut self, path: &str, is_passed_on: bool) -> u32 {
        self.sources.push(Source { path: path.into(), is_passed_on });
        self.sources.len() as u32 - 1
    }

    pub fn add_import(&mut self, source: u32, name: &str, local: &str) -> u32 {
        self.imports.push(Import { source, name: name.into(), local: local.into() });
        self.imports.len() as u32 - 1
    }

    /// The member of an import, as an import of its own. Only a whole module's members are exports.
    pub fn add_member_import(&mut self, of: u32, name: &str) -> Option<u32> {
        let source = Some(&self.imports[of as usize]).filter(|import| &*import.name == WHOLE)?.source;
        Some(self.add_import(source, name, ""))
    }

    pub fn add_export(&mut self, name: &str, value: Value) {
        if let (WHOLE, Value::Import(import)) = (name, &value) {
            let import = &self.imports[*import as usize];
            self.sources[import.source as usize].is_passed_on |= &*import.name == WHOLE;
        }
        self.exports.push(Export { name: name.into(), value });
    }

    pub fn add_use(&mut self, name: &str, at: u32, role: Role) {
        if self.detail == Detail::Full || (role.is_usage() && !matches!(role, Role::Local(_))) {
            self.uses.push(Use { word: word(name), at, role });
        }
    }

    pub fn finish(mut self) -> Self {
        // Both sorts are stable.
        self.uses.sort_by_key(|it| it.at);
        self.exports.sort_by(|a, b| a.name.cmp(&b.name));
        self.uses.shrink_to_fit();
        self.imports.shrink_to_fit();
        self.sources.shrink_to_fit();
        self
    }

    /// The last of that name. CommonJS makes no difference between a module and its default.
    pub fn export(&self, name: &str) -> Option<&Value> {
        let named = |name: &str| {
            let last = self.exports[..self.exports.partition_point(|it| *it.name <= *name)].last();
            last.filter(|export| *export.name == *name).map(|export| &export.value)
        };
        named(name).or_else(|| if name == DEFAULT { named(WHOLE) } else { None })
    }

    pub fn path_of(&self, import: &Import) -> &str {
        &self.sources[import.source as usize].path
    }

    /// Where a name is a variable and a member at once, as in `{ a }`, the variable's.
    pub fn role_at(&self, at: usize) -> Option<Role> {
        let here = self.uses[self.uses.partition_point(|it| (it.at as usize) < at)..].iter();
        here.take_while(|it| it.at as usize == at).map(|it| it.role).min_by_key(|role| role.is_member())
    }

    /// Whether its outermost names are every file's.
    pub fn is_script(&self) -> bool {
        self.has_scopes && !self.is_standard && self.sources.is_empty() && self.exports.is_empty()
    }
}

/// The role of a member of an undeclared name.
pub fn member_of_global(name: &str) -> Role {
    match name {
        "window" | "globalThis" => Role::Free,
        _ if is_built_in(name) => Role::Member,
        _ => Role::MemberOfGlobal,
    }
}

/// What a file exports under a name, or a member of that.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Question {
    pub file: usize,
    pub name: Box<str>,
    pub member: Option<Box<str>>,
}

/// Where an import comes from, as far as exports tell.
#[derive(Clone, Debug)]
pub struct Origin {
    pub file: usize,
    /// The variable's, or else the export's.
    pub name: Box<str>,
    pub declaration: Option<u32>,
    pub owner: Owner,
}

/// What an export is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Variable,
    Expression,
    Module,
}
