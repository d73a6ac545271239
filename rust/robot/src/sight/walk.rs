//! Follows imports as Robot does: depth first, each path with the variables that have been read by then.

use std::collections::VecDeque;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrite_workspace::{Cancelled, parallel};
use foldhash::HashSet;

use super::expand::{Expander, Found, is_constant, is_known};
use super::find::module_in;
use super::gap::{Cause, Gap, Hidden};
use super::namespace::{Member, Namespace, Presence, Target};
use super::owner::{FileId, Link, Origin, Owner};
use super::project::Project;
use crate::data::{Data, Import, ImportKind, Value};
use crate::library::values::is_data_file;
use crate::library::{BUILT_IN_NAMES, Described, Failure, STANDARD, Wanted, stem};
use crate::syntax::names::{Key, is_slip_of};
use crate::syntax::variables::{has_variable, split_named};

/// A library's named argument with one of these in its name is taken to leave its keywords alone.
const HARMLESS: [&str; 10] =
    ["time", "wait", "fail", "screenshot", "log", "strict", "delay", "retry", "closing", "mode"];

const OTHER_FORMATS: [&str; 7] = [".rst", ".rest", ".md", ".markdown", ".json", ".rsrc", ".html"];

impl Project<'_> {
    /// Of one file, or of several together.
    pub fn namespace(&self, roots: &[FileId]) -> Result<Namespace, Cancelled> {
        Walk::from(self, roots).finish()
    }

    /// The files alone, for which no library is imported.
    pub fn files_seen_by(&self, root: FileId) -> HashSet<FileId> {
        Walk::from(self, &[root]).seen
    }

    /// Has one run of Python describe all that the files import.
    pub fn prepare(&self, roots: &[FileId]) -> Result<(), Cancelled> {
        let wanted_by = |&root: &FileId| {
            let entries = Walk::from(self, &[root]).entries.into_iter();
            entries.filter_map(|entry| if let Entry::Pending(it) = entry { Some(it.wanted) } else { None }).collect()
        };
        let all: Vec<Vec<Wanted>> = parallel::map(roots, self.task, wanted_by)?;
        self.describe(&all.iter().flatten().collect::<Vec<_>>()).map(drop)
    }
}

enum Entry {
    Ready(Member),
    Pending(Box<Pending>),
}

/// A library or a variable file that Python has yet to describe.
struct Pending {
    wanted: Wanted,
    alias: Option<String>,
    presence: Presence,
    /// It was not given an argument that may change what it defines.
    lacks_arguments: bool,
    /// For if it fails.
    gap: Gap,
}

/// Imports of one file that are still to be followed.
struct Frame {
    owner: Arc<Owner>,
    imports: Range<usize>,
    presence: Presence,
}

struct Walk<'w> {
    project: &'w Project<'w>,
    namespace: Namespace,
    entries: Vec<Entry>,
    seen: HashSet<FileId>,
    asked: HashSet<(Wanted, Option<String>)>,
    /// The one whose imports are being followed.
    root: Option<Arc<Owner>>,
    /// If only one was asked about.
    only_root: Option<FileId>,
    stack: Vec<Frame>,
    /// Imports by steps, which come after all others.
    late: VecDeque<Frame>,
    guessed: VecDeque<FileId>,
}

impl<'w> Walk<'w> {
    fn from(project: &'w Project, roots: &[FileId]) -> Self {
        let mut walk = Self {
            project,
            namespace: Namespace { prefixes: project.request.prefixes.clone(), ..Namespace::default() },
            entries: Vec::new(),
            seen: HashSet::default(),
            asked: HashSet::default(),
            root: None,
            only_root: if let [only] = roots { Some(*only) } else { None },
            stack: Vec::new(),
            late: VecDeque::new(),
            guessed: VecDeque::new(),
        };
        walk.start();
        for &root in roots {
            walk.root = Some(project.owner(root));
            walk.enter(root, Presence::Always, true);
            walk.run();
        }
        loop {
            if let Some(frame) = walk.late.pop_front() {
                walk.stack.push(frame);
            } else if let Some(file) = walk.guessed.pop_front() {
                walk.enter(file, Presence::Guessed, false);
            } else {
                return walk;
            }
            walk.run();
        }
    }

    /// With what Robot has before it reads a file.
    fn start(&mut self) {
        let project = self.project;
        self.add(project.configured().clone(), Presence::Always);
        let mut implicit = |kind, name: &str, arguments: &[&str]| {
            let arguments = arguments.iter().map(|&it| it.into()).collect();
            let import = Import { kind, name: name.into(), at: 0, arguments, alias: None, is_late: false };
            let importer =
                Owner::new(String::new(), Origin::Variables, Some(project.root().join("robot.toml")), Arc::default());
            self.import(&importer, &import, None, Presence::Always);
        };
        for entry in project.config.list("variable-files") {
            // `path:argument`, where the path may have a drive.
            let mut parts: Vec<_> = entry.split(if entry.contains(';') { ';' } else { ':' }).collect();
            let length =
                if parts.len() > 1 && parts[0].len() == 1 { parts.remove(0).len() + 1 } else { 0 } + parts[0].len();
            implicit(ImportKind::Variables, &entry[..length], &parts[1..]);
        }
        implicit(ImportKind::Library, "BuiltIn", &[]);
    }

    fn add(&mut self, owner: Arc<Owner>, presence: Presence) {
        self.entries.push(Entry::Ready(Member { owner, is_root: false, presence }));
    }

    fn enter(&mut self, file: FileId, presence: Presence, is_root: bool) {
        if self.seen.insert(file) {
            let owner = self.project.owner(file);
            self.stack.push(Frame { imports: 0..owner.data.imports.len(), owner: owner.clone(), presence });
            self.entries.push(Entry::Ready(Member { owner, is_root, presence }));
        }
    }

    fn run(&mut self) {
        while let Some(frame) = self.stack.last_mut() {
            let Some(place) = frame.imports.next() else {
                self.stack.pop();
                continue;
            };
            let (owner, presence) = (frame.owner.clone(), frame.presence);
            let import = &owner.data.imports[place];
            if import.is_late && presence == Presence::Always {
                self.late.push_back(Frame {
                    owner: owner.clone(),
                    imports: place..place + 1,
                    presence: Presence::Late,
                });
            } else {
                self.import(&owner, import, self.project.links(&owner)[place].as_ref(), presence);
            }
        }
    }

    fn import(&mut self, importer: &Owner, import: &Import, known: Option<&Link>, presence: Presence) {
        let is_direct = self.only_root.is_some() && importer.file() == self.only_root;
        let worked_out;
        let link = match known {
            Some(Link::Resource(file)) if !is_direct && self.seen.contains(file) => return,
            Some(link) => link,
            None => {
                worked_out = self.project.link(import.kind, &self.expand(&import.name, importer), importer.folder());
                &worked_out
            }
        };
        let gap = |cause, hidden| Gap {
            name: import.name.to_string(),
            owner: import.alias.as_deref().map_or_else(|| owner_name(&import.name), String::from),
            has_alias: import.alias.is_some(),
            kind: import.kind,
            cause,
            range: is_direct.then(|| import.range()),
            importer: importer.file().and(importer.path.clone()),
            is_late: presence != Presence::Always,
            hidden,
        };
        let (name, file) = match link {
            Link::Resource(file) => {
                let owner = self.project.owner(*file);
                self.aim(is_direct.then_some(import.at as usize), owner.path.as_deref());
                if owner.is_suite() && Some(*file) != self.only_root {
                    self.namespace.gaps.push(gap(Cause::HasTests, Hidden::Nothing));
                }
                if OTHER_FORMATS.iter().any(|ending| owner.file_name().to_lowercase().ends_with(ending)) {
                    let cause = Cause::Failed("only Robot's plain text is understood".into());
                    return self.namespace.gaps.push(gap(cause, Hidden::Anything));
                }
                return self.enter(*file, presence, false);
            }
            Link::Missing(path) => {
                let may_be_in_a_package = !path.starts_with('.') && path.contains('/') && Path::new(path).is_relative();
                let cause = if has_variable(path) {
                    Cause::UnknownValue
                } else if self.project.request.awaits_own_python && may_be_in_a_package {
                    Cause::NeedsConsent
                } else {
                    Cause::NotFound
                };
                let mut hidden = self.guess(import.kind, path);
                if matches!(hidden, Hidden::Anything) && !is_constant(&import.name) {
                    // A run may give its variables other values.
                    hidden = self.guess(import.kind, &self.project.path_with_holes(import, importer));
                }
                return self.namespace.gaps.push(gap(cause, hidden));
            }
            Link::Path(path) => (path.to_string_lossy().into_owned(), Some(source_of(path))),
            Link::Module { name, file } => (name.clone(), file.clone()),
        };
        self.aim(is_direct.then_some(import.at as usize), file.as_deref());
        let hidden = file.clone().map_or(Hidden::Anything, |file| Hidden::InSources(vec![file]));
        let arguments = import.arguments.iter().map(|argument| self.expand(argument, importer)).collect();
        let wanted = Wanted { is_variables: import.kind == ImportKind::Variables, name, arguments, file };
        let alias = import.alias.as_deref().map(|alias| self.expand(alias, importer));
        if self.asked.insert((wanted.clone(), alias.clone())) || is_direct {
            self.ask(Pending {
                wanted,
                alias,
                presence,
                lacks_arguments: false,
                gap: gap(Cause::NeedsConsent, hidden),
            });
        }
    }

    fn aim(&mut self, at: Option<usize>, path: Option<&Path>) {
        self.namespace.targets.extend(at.zip(path).map(|(at, path)| Target { at, path: path.into() }));
    }

    /// What a path that leads nowhere may still stand for.
    fn guess(&mut self, kind: ImportKind, path: &str) -> Hidden {
        if kind != ImportKind::Resource {
            let namesakes = self.project.namesakes(path);
            return if namesakes.is_empty() { Hidden::Anything } else { Hidden::InSources(namesakes) };
        }
        let guesses = self.project.guesses(path).unwrap_or_default();
        self.guessed.extend(&guesses);
        if guesses.is_empty() { Hidden::Anything } else { Hidden::Nothing }
    }

    /// Python is asked only for what no file describes, and only for what it may import.
    fn ask(&mut self, mut pending: Pending) {
        let (project, wanted) = (self.project, &mut pending.wanted);
        let is_trusted = project.request.is_trusted;
        if let Some(file) = wanted.file.as_deref().filter(|file| wanted.is_variables && is_data_file(file)) {
            return match project.data_file(file) {
                Ok(owner) => self.add(owner, pending.presence),
                Err(reason) => self.namespace.gaps.push(Gap { cause: Cause::Failed(reason), ..pending.gap }),
            };
        }
        let names = [Some(wanted.name.clone()), pending.alias.clone(), wanted.file.as_deref().map(stem)];
        let is_described = |name: &String| !wanted.is_variables && names.iter().flatten().any(|it| it == name);
        if let Some(library) = project.specs().find(|library| is_described(&library.name)) {
            self.aim(pending.gap.range.map(|range| range.start), library.source.as_deref());
            return self.add(Arc::new(Owner::of_library(library, pending.alias.as_deref())), pending.presence);
        }
        if wanted.name == "Remote" {
            return self.namespace.gaps.push(Gap { cause: Cause::Remote, ..pending.gap });
        }
        // Importing `a.__main__` runs a program, and a class's arguments can make it do anything.
        if !is_trusted && (wanted.file.is_some() || wanted.is_variables || wanted.name.contains("__")) {
            return self.namespace.gaps.push(pending.gap);
        }
        let mut has_lost_a_place = false;
        wanted.arguments.retain(|argument| {
            let name = split_named(argument).map(|(name, _)| name).filter(|name| !name.contains(['/', ':']));
            let is_kept = is_trusted && is_known(argument) && (name.is_some() || !has_lost_a_place);
            has_lost_a_place |= !is_kept && name.is_none();
            pending.lacks_arguments |=
                !is_kept && !name.is_some_and(|name| HARMLESS.iter().any(|it| name.contains(it)));
            is_kept
        });
        self.entries.push(Entry::Pending(Box::new(pending)));
    }

    fn expand(&self, text: &str, importer: &Owner) -> String {
        Expander::new(self.project, &|name| self.value_of(name)).expand(text, importer.folder())
    }

    fn value_of(&self, name: &str) -> Option<Found> {
        let key = Key::of(name);
        let declared =
            |data: &Data| data.variables_named(name, key).find(|it| it.spread.is_none()).map(|it| it.value.clone());
        let of_owner = |owner: &Owner| Some(Found { value: declared(&owner.data)?, folder: owner.folder().into() });
        let of_entry = |entry: &Entry| match entry {
            // Where several suites are walked together, each has its own values.
            Entry::Ready(member) if member.is_root => of_owner(self.root.as_ref()?).or_else(|| of_owner(&member.owner)),
            Entry::Ready(member) => of_owner(&member.owner),
            Entry::Pending(pending) if pending.wanted.is_variables => {
                let of = |described: Arc<Described>| declared(&described.library.as_ref()?.data);
                let value = match of(self.project.describe(&[&pending.wanted]).ok()?.pop()?)? {
                    Value::Withheld => of(self.project.describe_with_values(&pending.wanted)?)?,
                    value => value,
                };
                Some(Found { value, folder: PathBuf::new() })
            }
            Entry::Pending(_) => None,
        };
        self.entries.iter().find_map(of_entry)
    }

    fn finish(mut self) -> Result<Namespace, Cancelled> {
        let entries = std::mem::take(&mut self.entries);
        let pending =
            entries.iter().filter_map(|entry| if let Entry::Pending(it) = entry { Some(&it.wanted) } else { None });
        let mut described = self.project.describe(&pending.collect::<Vec<_>>())?.into_iter();
        let specs = self.project.specs().map(|library| Member {
            owner: Arc::new(Owner::of_library(library, None)),
            is_root: false,
            presence: Presence::Always,
        });
        let mut libraries = HashSet::default();
        for entry in entries.into_iter().chain(specs.map(Entry::Ready)) {
            let member = match entry {
                Entry::Ready(member) => Some(member),
                Entry::Pending(pending) => self.settle(*pending, &described.next().unwrap_or_default()),
            };
            // Robot ignores a second library of the same name.
            let is_new = |member: &Member| !member.owner.is_library() || libraries.insert(member.owner.name.clone());
            self.namespace.members.extend(member.filter(is_new));
        }
        self.project.task.check()?;
        Ok(self.namespace)
    }

    fn settle(&mut self, pending: Pending, described: &Described) -> Option<Member> {
        let Pending { wanted, alias, presence, lacks_arguments, mut gap } = pending;
        let request = self.project.request;
        let left_out = if request.is_trusted { Cause::ArgumentsLeftOut } else { Cause::NeedsConsent };
        let Some(library) = &described.library else {
            gap.cause = match described.failure.clone() {
                _ if request.awaits_own_python => Cause::NeedsConsent,
                Some(Failure::NoRobot(reason)) => Cause::NoRobot(reason),
                Some(Failure::NotInstalled)
                    if !request.is_trusted && module_in(self.project.root(), &wanted.name).is_some() =>
                {
                    Cause::NeedsConsent
                }
                Some(Failure::NotInstalled) => Cause::NotInstalled,
                Some(Failure::Other(_)) if lacks_arguments && !request.is_trusted => left_out,
                Some(Failure::Other(reason)) => Cause::Failed(reason),
                None => Cause::NotFound,
            };
            if wanted.file.is_none() {
                gap.hidden = self.hidden_by_module(&wanted.name, gap.cause == Cause::NotInstalled);
            }
            self.namespace.gaps.push(gap);
            return None;
        };
        if wanted.file.is_none() {
            self.aim(gap.range.as_ref().map(|range| range.start), library.source.as_deref());
        }
        let may_differ = wanted.is_variables || (described.is_dynamic && !STANDARD.contains(&&*library.name));
        let hidden = if may_differ { Hidden::Anything } else { Hidden::Nothing };
        if let Some(Failure::Other(reason)) = &described.failure {
            self.namespace.gaps.push(Gap {
                cause: Cause::Failed(format!("with these arguments, {reason}")),
                hidden,
                ..gap
            });
        } else if lacks_arguments && may_differ {
            self.namespace.gaps.push(Gap { cause: left_out, hidden, ..gap });
        }
        let owner = if wanted.is_variables {
            let path = wanted.file.or_else(|| described.module_path.iter().find_map(|it| module_in(it, &wanted.name)));
            Owner::new(owner_name(&wanted.name), Origin::Variables, path, library.data.clone())
        } else {
            Owner::of_library(library, alias.as_deref())
        };
        Some(Member { owner: Arc::new(owner), is_root: false, presence })
    }

    fn hidden_by_module(&mut self, name: &str, is_absent: bool) -> Hidden {
        if name == "BuiltIn" {
            return Hidden::Of(BUILT_IN_NAMES.clone());
        }
        let meant = STANDARD.iter().find(|it| {
            is_absent
                && (is_slip_of(name, it)
                    || it.eq_ignore_ascii_case(name)
                    || it.strip_suffix('s') == Some(name)
                    || name.strip_suffix('s') == Some(it))
        });
        let meant = meant
            .and_then(|&name| self.project.describe(&[&Wanted { name: name.into(), ..Wanted::default() }]).ok()?.pop());
        match meant.as_ref().and_then(|described| described.library.as_ref()) {
            Some(library) => Hidden::Of(library.data.clone()),
            None => self.guess(ImportKind::Library, name),
        }
    }
}

fn source_of(path: &Path) -> PathBuf {
    if path.is_dir() { path.join("__init__.py") } else { path.into() }
}

fn owner_name(import: &str) -> String {
    let is_path = import.contains(['/', '}']) || [".py", ".resource", ".robot"].iter().any(|it| import.ends_with(it));
    if is_path { stem(Path::new(import.rsplit('}').next().unwrap_or(import))) } else { import.into() }
}
