//! What a file sees, and which definition a name means there.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use ferrite_workspace::{Cancelled, join, read_text};
use foldhash::HashSet;

use crate::names::{are_same, embedded, inner, variables};
use crate::python::Wanted;
use crate::vocabulary::meaning;
use crate::{Data, Import, ImportKind, Keyword, Session};

const MOST_LEVELS: usize = 10;
/// Each is compared with each other, and all are named in a message.
const MOST_RIVALS: usize = 20;
const MOST_PATH_BYTES: usize = 4096;
/// Their keywords give way to another library's.
pub const STANDARD: [&str; 10] = [
    "BuiltIn",
    "Collections",
    "DateTime",
    "Dialogs",
    "OperatingSystem",
    "Process",
    "Screenshot",
    "String",
    "Telnet",
    "XML",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tier {
    Own,
    Resource,
    Library,
}

pub struct Owner {
    /// A library's name or alias, or a file's name without its extension.
    pub name: String,
    pub tier: Tier,
    pub path: Option<PathBuf>,
    pub data: Arc<Data>,
}

#[derive(Default)]
pub struct Namespace {
    pub owners: Vec<Owner>,
    /// For the log.
    pub problems: Vec<String>,
    /// The first file's imports, by their offsets: where each leads, or `None` if no such file exists.
    pub targets: Vec<(u32, Option<PathBuf>)>,
    /// Something that it imports could not be read.
    pub has_gaps: bool,
    prefixes: Vec<String>,
}

/// A library or a variable file that Python has yet to describe.
pub struct Pending {
    wanted: Wanted,
    alias: Option<String>,
    /// Of its import, if that is in the first file.
    at: Option<u32>,
}

impl Pending {
    fn repeats(&self, other: &Self) -> bool {
        self.wanted == other.wanted && self.alias == other.alias
    }
}

/// A definition that a call fits.
#[derive(Clone, Copy)]
pub struct Match<'a> {
    pub owner: &'a Owner,
    pub keyword: &'a Keyword,
    /// How many bytes of the call are a prefix such as `Given `, or an owner's name.
    pub lead: usize,
}

impl Namespace {
    /// Of several files together.
    pub fn of(session: &Session, files: &[usize]) -> Result<Self, Cancelled> {
        let (mut namespace, libraries) = Self::without_libraries(session, files);
        let (names, wanted): (Vec<_>, Vec<_>) = libraries.into_iter().map(|it| ((it.alias, it.at), it.wanted)).unzip();
        for ((wanted, (alias, at)), described) in
            wanted.iter().zip(names).zip(session.python.describe(&wanted, session.task)?)
        {
            match described {
                Ok(library) => {
                    let path = library.source.as_deref().map(Path::to_owned);
                    namespace.targets.extend(at.zip(path.clone().map(Some)));
                    let name = alias.unwrap_or_else(|| library.name.clone());
                    namespace.add(Owner { name, tier: Tier::Library, path, data: library.data.clone() });
                }
                Err(reason) => {
                    namespace.lack(format!("{} could not be read: {reason}", wanted.name), !wanted.is_variables)
                }
            }
        }
        for library in session.specs.files().iter().filter_map(|file| file.facts.as_ref()) {
            let path = library.source.as_deref().map(Path::to_owned);
            namespace.add(Owner { name: library.name.clone(), tier: Tier::Library, path, data: library.data.clone() });
        }
        Ok(namespace)
    }

    /// Follows resources to any depth.
    pub fn without_libraries(session: &Session, files: &[usize]) -> (Self, Vec<Pending>) {
        let mut namespace = Self { prefixes: session.request.prefixes.clone(), ..Self::default() };
        let mut seen: HashSet<_> = files.iter().map(|&file| session.snapshot.files()[file].path()).collect();
        for file in files.iter().map(|&file| &session.snapshot.files()[file]) {
            namespace.owners.push(Owner {
                name: stem(&file.path()),
                tier: Tier::Own,
                path: Some(file.path()),
                data: file.facts.clone(),
            });
        }
        let built_in =
            Import { kind: ImportKind::Library, name: "BuiltIn".into(), at: 0, arguments: [].into(), alias: None };
        let mut libraries = Vec::from_iter(
            namespace.library(session, &built_in, "BuiltIn".into(), None, Path::new("")).map(|wanted| Pending {
                wanted,
                alias: None,
                at: None,
            }),
        );
        let mut next = 0;
        while let Some(Owner { path, data, tier, .. }) = namespace.owners.get(next) {
            let (path, data, is_first) = (path.clone().unwrap_or_default(), data.clone(), next == 0);
            let folder = path.parent().filter(|_| *tier != Tier::Library).unwrap_or(Path::new(""));
            (next, namespace.has_gaps) = (next + 1, namespace.has_gaps || data.is_dynamic);
            for import in &data.imports {
                let Some(name) = namespace.expand(session, &import.name, folder, 0) else {
                    namespace.lack(
                        format!("{}: {} has a variable whose value is not known", path.display(), import.name),
                        import.kind != ImportKind::Variables,
                    );
                    continue;
                };
                let is_path = import.kind == ImportKind::Resource
                    || name.contains(['/', '\\'])
                    || [".py", ".yaml", ".yml", ".json"].iter().any(|it| name.ends_with(it));
                let found = find(session, &name, folder, is_path);
                namespace
                    .targets
                    .extend((is_first && (is_path || found.is_some())).then(|| (import.at, found.clone())));
                match found {
                    None if is_path => namespace.lack(
                        format!("{}: {name} was not found", path.display()),
                        import.kind != ImportKind::Variables,
                    ),
                    Some(found) if import.kind == ImportKind::Resource => {
                        let data = seen.insert(found.clone()).then(|| resource(session, &found));
                        namespace.owners.extend(data.map(|data| Owner {
                            name: stem(&found),
                            tier: Tier::Resource,
                            path: Some(found),
                            data,
                        }));
                    }
                    found => {
                        let name =
                            found.as_ref().filter(|_| is_path).map_or(name, |it| it.to_string_lossy().into_owned());
                        let pending = namespace.library(session, import, name, found, folder).map(|wanted| Pending {
                            wanted,
                            alias: import.alias.as_deref().map(String::from),
                            at: is_first.then_some(import.at),
                        });
                        libraries.extend(pending.filter(|new| !libraries.iter().any(|old| new.repeats(old))));
                    }
                }
            }
        }
        (namespace, libraries)
    }

    /// What to ask Python for. Nothing if a libdoc file describes it, or if it may not be imported.
    fn library(
        &mut self,
        session: &Session,
        import: &Import,
        name: String,
        file: Option<PathBuf>,
        folder: &Path,
    ) -> Option<Wanted> {
        let (is_variables, is_trusted) = (import.kind == ImportKind::Variables, session.request.is_trusted);
        let names = [Some(&*name), import.alias.as_deref()];
        let mut specs = session.specs.files().iter().filter_map(|file| file.facts.as_ref()).filter(|_| !is_variables);
        if let Some(library) = specs
            .find(|it| names.contains(&Some(&it.name)) || file.as_deref().is_some_and(|file| stem(file) == it.name))
        {
            let name = import.alias.as_deref().unwrap_or(&library.name).to_owned();
            self.add(Owner {
                name,
                tier: Tier::Library,
                path: library.source.as_deref().map(Path::to_owned),
                data: library.data.clone(),
            });
            return None;
        }
        // Importing `a.__main__` runs a program, and a class's arguments can make it do anything.
        if name == "Remote" || (!is_trusted && (file.is_some() || is_variables || name.contains("__"))) {
            session.wants_consent.fetch_or(name != "Remote", Ordering::Relaxed);
            let reason = if name == "Remote" { "describe it in a libdoc file" } else { "that needs your consent" };
            self.lack(format!("{name} was not imported: {reason}"), !is_variables);
            return None;
        }
        let arguments: Option<Vec<_>> = import.arguments.iter().map(|it| self.expand(session, it, folder, 0)).collect();
        let search_path = if is_trusted { session.search_path.clone() } else { Vec::new() };
        Some(Wanted {
            program: session.request.python.clone(),
            search_path,
            is_variables,
            name,
            arguments: arguments.filter(|_| is_trusted).unwrap_or_default(),
            file,
        })
    }

    fn add(&mut self, library: Owner) {
        let is_known = |it: &Owner| {
            it.tier == Tier::Library
                && ((it.name == library.name && !it.name.is_empty())
                    || Arc::ptr_eq(&it.data, &library.data) && it.name.is_empty())
        };
        if !self.owners.iter().any(is_known) {
            self.owners.push(library);
        }
    }

    fn lack(&mut self, problem: String, hides_keywords: bool) {
        self.has_gaps |= hides_keywords;
        self.problems.push(problem);
    }

    /// `None` if one of its variables has no plain value.
    fn expand(&self, session: &Session, text: &str, folder: &Path, level: usize) -> Option<String> {
        let (mut out, mut end) = (String::new(), 0);
        for range in variables(text) {
            let (variable, name) = (&text[range.clone()], inner(&text[range.clone()]));
            out += &text[end..range.start];
            end = range.end;
            out += &match name {
                _ if variable.starts_with('%') => name.split_once('=').map_or_else(
                    || std::env::var(name).ok(),
                    |(name, it)| std::env::var(name).ok().or(Some(it.into())),
                )?,
                "CURDIR" => folder.to_string_lossy().into_owned(),
                "/" => "/".into(),
                _ if are_same(name, "EXECDIR") => session.folders.first()?.root.to_string_lossy().into_owned(),
                _ if are_same(name, "EMPTY") => String::new(),
                _ => {
                    let mut all =
                        self.owners.iter().flat_map(|owner| owner.data.variables.iter().map(move |it| (owner, it)));
                    let (owner, found) =
                        all.find(|(_, it)| are_same(inner(&it.name), name)).filter(|_| level < MOST_LEVELS)?;
                    self.expand(session, found.value.as_ref()?, owner.path.as_ref()?.parent()?, level + 1)?
                }
            };
            if out.len() > MOST_PATH_BYTES {
                return None;
            }
        }
        Some(out + &text[end..].replace("\\\\", "/"))
    }

    /// The best that a call fits. Several mean that it is ambiguous.
    pub fn resolve(&self, call: &str) -> Vec<Match<'_>> {
        let (known, translated) = (self.prefix_length(call, false), self.prefix_length(call, true));
        let mut leads = known.into_iter().chain([0]).chain(translated);
        leads.find_map(|lead| Some(self.resolve_from(call, lead)).filter(|found| !found.is_empty())).unwrap_or_default()
    }

    /// With the space after it.
    pub fn prefix_length(&self, call: &str, is_translated: bool) -> Option<usize> {
        let is_known = |word: &str| {
            ["given", "when", "then", "and", "but"]
                .iter()
                .copied()
                .chain(self.prefixes.iter().map(|it| it.trim()))
                .any(|it| it.to_lowercase() == word.to_lowercase())
        };
        let is_prefix = |word: &str| if is_translated { meaning(word, &["prefix"]).is_some() } else { is_known(word) };
        call.match_indices(' ').take(4).map(|(at, _)| at).filter(|&at| is_prefix(&call[..at])).last().map(|at| at + 1)
    }

    fn resolve_from(&self, call: &str, lead: usize) -> Vec<Match<'_>> {
        let in_tier =
            |tier| best(self.owners.iter().filter(move |it| it.tier == tier).map(|owner| (owner, lead)), call);
        let explicit = || {
            let dots = call[lead..].match_indices('.').map(|(at, _)| lead + at);
            best(
                dots.flat_map(|dot| {
                    self.owners
                        .iter()
                        .filter(move |it| are_same(&it.name, &call[lead..dot]))
                        .map(move |it| (it, dot + 1))
                }),
                call,
            )
        };
        let attempts: [&dyn Fn() -> Vec<_>; 4] =
            [&|| in_tier(Tier::Own), &explicit, &|| in_tier(Tier::Resource), &|| in_tier(Tier::Library)];
        attempts.iter().map(|attempt| attempt()).find(|found| !found.is_empty()).unwrap_or_default()
    }
}

fn best<'a>(owners: impl Iterator<Item = (&'a Owner, usize)>, call: &str) -> Vec<Match<'a>> {
    let fits = |it: &Match| {
        if it.keyword.name.contains("${") {
            embedded(&it.keyword.name, &call[it.lead..]).is_some()
        } else {
            are_same(&it.keyword.name, &call[it.lead..])
        }
    };
    let all =
        owners.flat_map(|(owner, lead)| owner.data.keywords.iter().map(move |keyword| Match { owner, keyword, lead }));
    let mut found: Vec<_> = all.filter(fits).collect();
    let rank = |it: &Match| {
        (
            it.keyword.name.contains("${"),
            it.keyword.is_private,
            it.owner.tier == Tier::Library && STANDARD.contains(&&*it.owner.name),
        )
    };
    let least = found.iter().map(rank).min();
    found.retain(|it| Some(rank(it)) == least);
    found.truncate(MOST_RIVALS);
    // A looser name fits the more specific one's own, and not the other way round.
    let covers = |a: &Match, b: &Match| embedded(&a.keyword.name, &b.keyword.name).is_some();
    let rivals = found.clone();
    found.retain(|it| !rivals.iter().any(|other| covers(it, other) && !covers(other, it)));
    if found.is_empty() { rivals } else { found }
}

/// Beside the importing file, along the module search path, or in the workspace. A module is only on that path.
fn find(session: &Session, name: &str, folder: &Path, is_path: bool) -> Option<PathBuf> {
    let search_path = session.search_path.iter().map(|it| &**it);
    if is_path {
        let bases = [folder].into_iter().chain(search_path).chain(session.folders.iter().map(|it| &*it.root));
        let exists = |path: &PathBuf| {
            session.snapshot.find(path).is_some() || path.is_file() || path.join("__init__.py").is_file()
        };
        return bases.map(|base| join(base, name.replace('\\', "/"))).find(exists);
    }
    let module = name.replace('.', "/");
    let forms = [
        format!("{module}.py"),
        format!("{module}/__init__.py"),
        format!("{}.py", module.rsplit_once('/').map_or(&*module, |it| it.0)),
    ];
    search_path.flat_map(|base| forms.iter().map(|form| base.join(form))).find(|path| path.is_file())
}

/// One with another extension, or from outside the workspace, is not in the index.
fn resource(session: &Session, path: &Path) -> Arc<Data> {
    session.snapshot.find(path).map_or_else(
        || Arc::new(Data::parse(&text_of(session, path))),
        |file| session.snapshot.files()[file].facts.clone(),
    )
}

pub fn text_of(session: &Session, path: &Path) -> String {
    if let Some(buffer) = session.request.buffers.iter().find(|buffer| buffer.path == path) {
        return buffer.text.clone();
    }
    read_text(path).unwrap_or_default()
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
