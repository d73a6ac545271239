//! What a file imports, exports and uses. Offsets are bytes.

use std::hash::BuildHasher;

pub use ferrite_modules::imports::{DEFAULT, WHOLE};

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
    pub sources: Vec<Source>,
    pub imports: Vec<Import>,
    pub exports: Vec<Export>,
    /// In the order of the text.
    pub uses: Vec<Use>,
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
    /// Any other expression.
    Unknown,
}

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
    /// No usage. It tells which variable a definition belongs to.
    Declares(u32),
    Import(u32),
    /// `cart` in `models.cart`, where `models` is imported.
    MemberOfImport(u32),
    /// The same, where it is free.
    MemberOfGlobal,
    /// A member of anything else, or a variable taken from one under the same name.
    Member,
}

/// Their members are the language's or the browser's.
const BUILT_IN: [&str; 15] = [
    "Array",
    "Date",
    "Intl",
    "JSON",
    "Math",
    "Number",
    "Object",
    "Promise",
    "Reflect",
    "String",
    "Symbol",
    "console",
    "document",
    "navigator",
    "process",
];

pub fn word(name: &str) -> u32 {
    foldhash::fast::FixedState::default().hash_one(name) as u32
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
        if self.detail == Detail::Full || !matches!(role, Role::Local(_) | Role::Declares(_)) {
            self.uses.push(Use { word: word(name), at, role });
        }
    }

    pub fn finish(mut self) -> Self {
        self.uses.sort_by_key(|it| it.at);
        self.uses.shrink_to_fit();
        self.imports.shrink_to_fit();
        self.sources.shrink_to_fit();
        self
    }

    /// CommonJS makes no difference between a module and its default.
    pub fn export(&self, name: &str) -> Option<&Value> {
        let named = |name: &str| self.exports.iter().rfind(|export| &*export.name == name).map(|export| &export.value);
        named(name).or_else(|| if name == DEFAULT { named(WHOLE) } else { None })
    }
}

/// The role of a member of an undeclared name.
pub fn member_of_global(name: &str) -> Role {
    if BUILT_IN.contains(&name) { Role::Member } else { Role::MemberOfGlobal }
}
