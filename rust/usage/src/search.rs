//! Decides which names, in which files, mean the subject.

use std::collections::BTreeMap;
use std::sync::Arc;

use ferrite_workspace::index::Words;
use ferrite_workspace::{Cancelled, Task, parallel};
use foldhash::{HashMap, HashSet};

use crate::graph::Graph;
use crate::index::{self, Settings, Snapshot};
use crate::module::{DEFAULT, Detail, Import, Module, Role, Value, word};
use crate::origin::{Origin, is_nameless};
use crate::subject::Subject;

/// For each file, the offset and the spelling of each usage, in order.
pub type Usages = Vec<(usize, Vec<(usize, Box<str>)>)>;

/// Files, by their numbers.
type Parsed = Vec<(usize, Arc<Module>)>;

pub struct Search<'a> {
    graph: Graph<'a>,
    task: &'a Task,
    /// The file that defines the subject.
    home: usize,
    name: String,
    /// Where it is first declared, if it is a variable whose scope is known.
    declaration: Option<u32>,
    /// Whether any member of that name may be it, as for a method, or a class that is handed around.
    may_be_any_member: bool,
    detail: Detail,
}

/// The ways in which the subject is exported.
#[derive(Default)]
struct Aliases {
    names: Vec<String>,
    /// Those that export it as their default, or are it.
    files: Vec<usize>,
}

#[derive(Clone)]
enum Verdict {
    Yes,
    No,
    /// It has the name. It counts if one of these files leads to the subject's.
    IfLeading(Arc<[usize]>),
}

impl<'a> Search<'a> {
    pub fn run(
        snapshot: &'a Snapshot,
        settings: &'a Settings,
        current: usize,
        subject: Subject,
        task: &'a Task,
    ) -> Result<Usages, Cancelled> {
        let search = Self::new(Graph { snapshot, settings }, current, subject, task);
        let (modules, aliases) = search.gather()?;
        let judged = parallel::map(&modules, task, |(file, module)| search.judge(*file, module, &aliases))?;

        let doubts = judged.iter().flatten().filter_map(|(_, _, verdict)| match verdict {
            Verdict::IfLeading(files) if !files.contains(&search.home) => Some(files.iter().copied()),
            _ => None,
        });
        let doubts: Vec<_> = doubts.flatten().collect::<HashSet<_>>().into_iter().collect();
        let leading = search.graph.leading_to(search.home, &doubts, task)?;
        let holds = |verdict: &Verdict| match verdict {
            Verdict::IfLeading(files) => files.iter().any(|file| leading.contains(file)),
            other => matches!(other, Verdict::Yes),
        };
        let kept =
            |all: Vec<(_, _, _)>| all.into_iter().filter(|it| holds(&it.2)).map(|(at, name, _)| (at, name)).collect();
        Ok(modules.iter().map(|(file, _)| *file).zip(judged.into_iter().map(kept)).collect())
    }

    fn new(graph: Graph<'a>, current: usize, subject: Subject, task: &'a Task) -> Self {
        let detail = if graph.settings.disable_dep_graph { Detail::Full } else { Detail::Foreign };
        let Subject { name, at, is_selected } = subject;
        let mut search = Self { graph, task, home: current, name, declaration: None, may_be_any_member: false, detail };
        let module = search.module(current, Detail::Full);
        let role = module.uses.iter().find(|it| it.at as usize == at).map(|it| it.role);
        let import = match role {
            Some(Role::MemberOfImport(import)) => Some((&module.imports[import as usize], Some(&*search.name))),
            Some(Role::Local(_) | Role::Member | Role::MemberOfGlobal) => None,
            _ => module.imports.iter().find(|import| *import.local == search.name).map(|import| (import, None)),
        };
        // A name that was selected where it is used stands for its definition.
        let origin =
            import.filter(|_| is_selected).and_then(|(it, member)| search.origin(current, &module, it, member));
        match (origin, role) {
            (Some(it), _) => (search.home, search.name, search.declaration) = (it.file, it.name.into(), it.declaration),
            (None, Some(Role::Local(at) | Role::Declares(at))) => search.declaration = Some(at),
            (None, _) => search.may_be_any_member = is_selected && !matches!(role, Some(Role::Free | Role::Import(_))),
        }
        search.may_be_any_member |=
            search.name.starts_with(char::is_uppercase) || search.module(search.home, detail).exports.is_empty();
        search
    }

    fn module(&self, file: usize, detail: Detail) -> Arc<Module> {
        index::module(&self.graph.snapshot.files()[file], detail)
    }

    /// Parses the files that may use the subject. Each name under which one passes it on brings in more.
    fn gather(&self) -> Result<(Parsed, Aliases), Cancelled> {
        let mut modules = BTreeMap::from([(self.home, self.module(self.home, Detail::Full))]);
        let (mut aliases, mut searched) = (Aliases { names: vec![self.name.clone()], files: Vec::new() }, (0, 0));
        loop {
            let known: Vec<_> = modules.iter().map(|(file, module)| (*file, module.clone())).collect();
            let exported = parallel::map(&known, self.task, |(file, it)| self.exported_names(*file, it, &aliases))?;
            for (file, name) in
                known.iter().zip(exported).flat_map(|(it, names)| names.into_iter().map(|name| (it.0, name)))
            {
                if is_nameless(name) && !aliases.files.contains(&file) {
                    aliases.files.push(file);
                } else if !is_nameless(name) && !aliases.names.iter().any(|known| known == name) {
                    aliases.names.push(name.to_owned());
                }
            }
            let (names, files) = (&aliases.names[searched.0..], &aliases.files[searched.1..]);
            if names.is_empty() && files.is_empty() {
                return Ok((known, aliases));
            }
            let more = self.parse_candidates(names, files, &modules)?;
            modules.extend(more);
            searched = (aliases.names.len(), aliases.files.len());
        }
    }

    /// Those that have one of the names, or import one of the files that export the subject without a name.
    fn parse_candidates(
        &self,
        names: &[String],
        nameless: &[usize],
        known: &BTreeMap<usize, Arc<Module>>,
    ) -> Result<Parsed, Cancelled> {
        let files = self.graph.snapshot.files();
        let tests = |texts: &[String]| texts.iter().map(|text| Words::test_for(text)).collect::<Vec<_>>();
        let spellings: Vec<_> = nameless.iter().flat_map(|&file| self.graph.spellings(file)).collect();
        let (has_name, has_spelling) = (tests(names), tests(&spellings));
        let indexes: Vec<_> =
            nameless.iter().map(|&it| &files[it]).filter(|it| it.name().starts_with("index.")).collect();
        let candidates = files.iter().enumerate().filter_map(|(number, file)| {
            let by_name = has_name.iter().any(|test| test(&file.facts.words));
            let by_path = has_spelling.iter().any(|test| test(&file.facts.words))
                || indexes.iter().any(|index| file.folder().starts_with(index.folder()));
            let is_new = || self.graph.settings.lists(file.name()) && !known.contains_key(&number);
            ((by_name || by_path) && is_new()).then_some((number, by_name, by_path))
        });
        let parsed = parallel::map(&candidates.collect::<Vec<_>>(), self.task, |&(file, by_name, by_path)| {
            let mentions = |text: &str| names.iter().any(|name| text.contains(name));
            let imports = || {
                let may_fit = |path: &str| path.ends_with(['.', '/']) || spellings.iter().any(|it| path.contains(it));
                let paths = index::sources(&files[file]).iter().map(|it| &it.path).filter(|path| may_fit(path));
                paths.filter_map(|path| self.graph.resolve(file, path).exact).any(|it| nameless.contains(&it))
            };
            let named = by_name.then(|| index::module_if(&files[file], self.detail, mentions)).flatten();
            Some((file, named.or_else(|| (by_path && imports()).then(|| self.module(file, self.detail)))?))
        })?;
        Ok(parsed.into_iter().flatten().collect())
    }

    fn exported_names<'m>(&self, file: usize, module: &'m Module, aliases: &Aliases) -> Vec<&'m str> {
        let origin = |value: &Value| match value {
            Value::Local(name, declaration) if file == self.home => {
                Some(Origin { file, name: name.clone(), declaration: *declaration })
            }
            Value::Import(import) => {
                let import =
                    Some(&module.imports[*import as usize]).filter(|it| self.is_alias(file, module, it, aliases))?;
                self.origin(file, module, import, None)
            }
            _ => None,
        };
        let exports =
            module.exports.iter().filter(|it| origin(&it.value).is_some_and(|origin| self.is_subject(&origin)));
        exports.map(|export| &*export.name).collect()
    }

    /// Whether an import is worth following, which takes a parse of each file on the way.
    fn is_alias(&self, file: usize, module: &Module, import: &Import, aliases: &Aliases) -> bool {
        if !is_nameless(&import.name) {
            return aliases.names.iter().any(|name| **name == *import.name);
        }
        let target = || self.graph.resolve(file, &module.sources[import.source as usize].path).exact;
        !aliases.files.is_empty() && target().is_some_and(|target| aliases.files.contains(&target))
    }

    fn is_subject(&self, origin: &Origin) -> bool {
        let is_same = origin.declaration.zip(self.declaration).is_none_or(|(a, b)| a == b);
        origin.file == self.home && *origin.name == self.name && is_same
    }

    fn origin(&self, file: usize, module: &Module, import: &Import, member: Option<&str>) -> Option<Origin> {
        self.graph.origin(file, module, import, member, self.detail)
    }

    fn judge(&self, file: usize, module: &Module, aliases: &Aliases) -> Vec<(usize, Box<str>, Verdict)> {
        let names = aliases.names.iter().map(String::as_str).chain(aliases.files.first().map(|_| DEFAULT));
        let words: Vec<_> = names.map(|name| (word(name), name)).collect();
        let here = Verdict::IfLeading([file].into());
        let as_member = if self.may_be_any_member { here.clone() } else { Verdict::No };
        let mut verdicts: HashMap<(u32, Option<&str>), Verdict> = HashMap::default();
        let mut by_import = |import: u32, member| {
            let judge = || self.judge_import(file, module, &module.imports[import as usize], member, aliases);
            verdicts.entry((import, member)).or_insert_with(judge).clone()
        };
        let mut found = Vec::new();
        for it in &module.uses {
            let known = words.iter().find(|(word, _)| *word == it.word).map(|(_, name)| *name);
            let (name, verdict) = match (it.role, known) {
                (Role::Declares(_), _) => continue,
                (_, Some(name)) if name == self.name && self.graph.settings.disable_dep_graph => (name, Verdict::Yes),
                (Role::Import(import), _) => (&*module.imports[import as usize].local, by_import(import, None)),
                (Role::MemberOfImport(import), Some(name)) => (name, by_import(import, Some(name))),
                (role, Some(name)) if name == self.name => match role {
                    Role::Local(at) if file == self.home && self.declaration == Some(at) => (name, Verdict::Yes),
                    Role::Free | Role::MemberOfGlobal => (name, here.clone()),
                    Role::Member => (name, as_member.clone()),
                    _ => continue,
                },
                _ => continue,
            };
            if !matches!(verdict, Verdict::No) {
                found.push((it.at as usize, name.into(), verdict));
            }
        }
        found
    }

    fn judge_import(
        &self,
        file: usize,
        module: &Module,
        import: &Import,
        member: Option<&str>,
        aliases: &Aliases,
    ) -> Verdict {
        let is_nameless = is_nameless(&import.name);
        let has_name = member
            .map_or(*import.name == self.name || (is_nameless && *import.local == self.name), |it| it == self.name);
        // `const Cart = require('cart')` is itself the definition that the caret was on.
        if file == self.home && member.is_none() && *import.local == self.name {
            return Verdict::Yes;
        } else if !has_name && member.is_none() && !self.is_alias(file, module, import, aliases) {
            return Verdict::No;
        }
        match self.origin(file, module, import, member) {
            Some(origin) if self.is_subject(&origin) => Verdict::Yes,
            // A file's default is often its class in a wrapper.
            Some(origin) if !(is_nameless && member.is_none() && origin.file == self.home) => Verdict::No,
            _ if !has_name => Verdict::No,
            _ if member.is_some() && self.may_be_any_member && self.declaration.is_none() => {
                Verdict::IfLeading([file].into())
            }
            _ if member.is_some() && !is_nameless && !self.may_be_any_member => Verdict::No,
            _ => Verdict::IfLeading(self.graph.resolve(file, &module.sources[import.source as usize].path).all.into()),
        }
    }
}
