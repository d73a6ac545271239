//! Looks up functions, classes and members in a site, with the current buffer in the place of its file.

use std::ops::{Deref, Range};
use std::path::Path;
use std::sync::{Arc, Mutex};

use ferrite_language::{Locator, Place};
use ferrite_workspace::index::Snapshot;
use ferrite_workspace::{Cancelled, Task, lock, parallel};
use foldhash::{HashMap, HashSet};

use crate::php::{
    self, BUILTIN, Class, ClassKind, Declaration, Document, Member, MemberKind, Outline, Skim, Type, short_name,
};
use crate::sources::{self, Source, Sources, Table};

/// Fewer files are parsed sooner than threads are started.
const FEW_FILES: usize = 8;

pub struct Project<'a> {
    pub snapshot: &'a Snapshot<Sources>,
    pub current: &'a Arc<Document>,
    pub path: &'a Path,
    pub root: &'a Path,
    pub task: &'a Task,
    /// The number of the current buffer's file.
    shadowed: Option<usize>,
    documents: Mutex<HashMap<usize, Arc<Document>>>,
}

/// Where something is declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    Current,
    File(usize),
    /// PHP itself.
    Builtin,
}

pub struct Found<'a, T> {
    pub home: Home,
    pub item: &'a T,
}

/// A member, and the class that declares it.
#[derive(Clone, Copy)]
pub struct Owned<'a> {
    pub class: Found<'a, Class>,
    pub member: &'a Member,
}

impl<T> Clone for Found<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Found<'_, T> {}

impl<T> Deref for Found<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.item
    }
}

impl<'a> Found<'a, Class> {
    pub fn declaration(self) -> Found<'a, Declaration> {
        Found { home: self.home, item: &self.item.declared }
    }

    pub fn members(self) -> impl Iterator<Item = Owned<'a>> {
        self.item.members.iter().map(move |member| Owned { class: self, member })
    }
}

impl<'a> Owned<'a> {
    pub fn declaration(self) -> Found<'a, Declaration> {
        Found { home: self.class.home, item: &self.member.declared }
    }
}

impl<'a> Project<'a> {
    pub fn new(
        snapshot: &'a Snapshot<Sources>,
        current: &'a Arc<Document>,
        path: &'a Path,
        root: &'a Path,
        task: &'a Task,
    ) -> Self {
        Self { snapshot, current, path, root, task, shadowed: snapshot.find(path), documents: Mutex::default() }
    }

    pub fn file(&self, number: usize) -> &'a Source {
        &self.snapshot.files()[number]
    }

    /// All but the current buffer's.
    pub fn files(&self) -> impl Iterator<Item = (usize, &'a Source)> + use<'a> {
        let shadowed = self.shadowed;
        self.all_files().filter(move |(number, _)| Some(*number) != shadowed)
    }

    /// For tables, which outlive the request.
    pub fn all_files(&self) -> impl Iterator<Item = (usize, &'a Source)> + use<'a> {
        self.snapshot.files().iter().map(|file| &**file).enumerate()
    }

    pub fn outline(&self, home: Home) -> &'a Outline {
        match home {
            Home::Current => &self.current.outline,
            Home::Builtin => &BUILTIN.outline,
            Home::File(number) => sources::outline(self.file(number)),
        }
    }

    /// With the bodies, which the index does not keep.
    pub fn document(&self, home: Home) -> Arc<Document> {
        let number = match home {
            Home::Current => return self.current.clone(),
            Home::Builtin => return BUILTIN.clone(),
            Home::File(number) => number,
        };
        let known = lock(&self.documents).get(&number).cloned();
        known.unwrap_or_else(|| {
            let document = Arc::new(php::read(self.file(number).text()));
            lock(&self.documents).insert(number, document.clone());
            document
        })
    }

    pub fn text(&self, home: Home) -> String {
        match home {
            Home::Current | Home::Builtin => self.document(home).tokens.source.clone(),
            Home::File(number) => self.file(number).text(),
        }
    }

    /// The path from the root, with `/`.
    pub fn label(&self, home: Home) -> String {
        match home {
            Home::File(number) => self.file(number).label(),
            Home::Builtin => "PHP".into(),
            Home::Current => {
                let parts = self.path.strip_prefix(self.root).unwrap_or(self.path).iter();
                parts.map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
            }
        }
    }

    pub fn locator<'t>(&self, home: Home, text: &'t str) -> Locator<'t> {
        match home {
            Home::Current | Home::Builtin => Locator::new(None, self.label(home), text),
            Home::File(number) => Locator::of(self.file(number), false, text),
        }
    }

    /// PHP's own have none.
    pub fn place(&self, home: Home, bytes: Range<usize>) -> Option<Place> {
        (home != Home::Builtin).then(|| self.locator(home, &self.text(home)).place(bytes))
    }

    pub fn is_test(&self, home: Home) -> bool {
        let label = self.label(home);
        label.ends_with(".test") || label.split('/').any(|part| part.eq_ignore_ascii_case("tests"))
    }

    /// Drupal never loads these files.
    pub fn is_sample(&self, home: Home) -> bool {
        match home {
            Home::Current => self.path.to_string_lossy().ends_with(".api.php"),
            Home::File(number) => self.file(number).name().ends_with(".api.php"),
            Home::Builtin => false,
        }
    }

    /// A test for the files that the current one can use when it runs: only tests can use tests.
    pub fn reach(&self) -> impl Fn(Home) -> bool {
        let is_in_test = self.is_test(Home::Current);
        move |home| is_in_test || !self.is_test(home)
    }

    /// The current buffer, and the files whose skim passes a test. They are parsed in parallel.
    pub fn homes(&self, is_wanted: impl Fn(Home, &Skim) -> bool) -> Result<Vec<Home>, Cancelled> {
        let files = self.files().filter(|(number, file)| is_wanted(Home::File(*number), &file.facts.skim));
        self.parsed(files.map(|(number, _)| number))
    }

    pub fn parsed(&self, numbers: impl Iterator<Item = usize>) -> Result<Vec<Home>, Cancelled> {
        let numbers: Vec<_> = numbers.filter(|&number| Some(number) != self.shadowed).collect();
        let unread: Vec<_> = numbers.iter().map(|&it| self.file(it)).filter(|it| !sources::is_parsed(it)).collect();
        if unread.len() > FEW_FILES {
            parallel::map(&unread, self.task, |file| sources::outline(file))?;
        }
        Ok([Home::Current].into_iter().chain(numbers.into_iter().map(Home::File)).collect())
    }

    pub fn functions_in(&self, home: Home) -> impl Iterator<Item = Found<'a, Declaration>> + use<'a> {
        self.outline(home).functions.iter().map(move |item| Found { home, item })
    }

    pub fn classes_in(&self, home: Home) -> impl Iterator<Item = Found<'a, Class>> + use<'a> {
        self.outline(home).classes.iter().map(move |item| Found { home, item })
    }

    fn candidates(&self, table: &'a Table, name: &str) -> impl Iterator<Item = Home> + use<'a> {
        let shadowed = self.shadowed;
        let files = table.files(short_name(name)).filter(move |&number| Some(number) != shadowed);
        [Home::Current].into_iter().chain(files.map(Home::File))
    }

    /// By its full name. The current buffer's come first, and those of tests and samples last.
    pub fn functions(&self, name: &str) -> Vec<Found<'a, Declaration>> {
        let table = || Table::new(self.all_files().map(|(number, file)| (number, file.facts.skim.functions())));
        let homes = self.candidates(self.snapshot.derived.functions.get_or_init(table), name);
        let all = homes.flat_map(|home| self.functions_in(home));
        self.ranked(all.filter(|function| function.name().eq_ignore_ascii_case(name)).collect())
    }

    /// Those of any namespace that have the last part of a name.
    pub fn namesakes(&self, name: &str) -> Vec<Found<'a, Class>> {
        let table = || Table::new(self.all_files().map(|(number, file)| (number, file.facts.skim.classes())));
        let homes = self.candidates(self.snapshot.derived.classes.get_or_init(table), name).chain([Home::Builtin]);
        let all = homes.flat_map(|home| self.classes_in(home));
        all.filter(|class| class.declared.short_name().eq_ignore_ascii_case(short_name(name))).collect()
    }

    /// By its full name, in the order of [`functions`](Self::functions).
    pub fn classes(&self, name: &str) -> Vec<Found<'a, Class>> {
        self.ranked(self.namesakes(name).into_iter().filter(|class| class.name().eq_ignore_ascii_case(name)).collect())
    }

    pub fn class(&self, name: &str) -> Option<Found<'a, Class>> {
        self.classes(name).first().copied()
    }

    fn ranked<T>(&self, mut all: Vec<Found<'a, T>>) -> Vec<Found<'a, T>> {
        all.sort_by_cached_key(|it| (matches!(it.home, Home::File(_)), self.is_sample(it.home), self.is_test(it.home)));
        all
    }

    /// The classes of a type and all that they inherit from, in the order in which PHP looks for a member.
    pub fn lineage(&self, of: &Type) -> Vec<Found<'a, Class>> {
        let mut lineage: Vec<Found<Class>> = Vec::new();
        let mut seen = HashSet::default();
        let mut waiting: Vec<&str> = of.classes().collect();
        waiting.reverse();
        while let Some(name) = waiting.pop() {
            let Some(class) = seen.insert(name).then(|| self.class(name)).flatten() else { continue };
            let Class { traits, parent, interfaces, .. } = class.item;
            waiting.extend(traits.iter().chain(parent).chain(interfaces).rev().map(|name| &**name));
            lineage.push(class);
        }
        lineage.sort_by_key(|class| class.kind == ClassKind::Interface);
        lineage
    }

    /// The one that counts, and then those that it overrides.
    pub fn members(&self, of: &Type, kind: MemberKind, name: &str) -> Vec<Owned<'a>> {
        self.lineage(of).into_iter().flat_map(Found::members).filter(|owned| owned.member.is(kind, name)).collect()
    }

    pub fn constructor(&self, class: &str) -> Option<Owned<'a>> {
        self.members(&Type::class(class), MemberKind::Method, "__construct").first().copied()
    }
}
