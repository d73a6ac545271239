//! Decides which names, in which files, mean a variable.

use std::ops::Range;

use ferrite_modules::without_compiled_ending;
use ferrite_workspace::{Cancelled, Task, parallel};
use foldhash::{HashMap, HashSet};

use super::candidates::{self, Parsed};
use super::found::{Found, OTHER_OWNER, UNDECLARED, UNFOLLOWED, UNKNOWN_OWNER, Usage};
use super::sought::Variable;
use crate::graph::Graph;
use crate::index;
use crate::infer::{Inference, Scope, Site};
use crate::language::{is_built_in, is_capitalised, is_component, is_typescript};
use crate::module::{
    DEFAULT, Detail, Import, Module, Origin, Owner, Reach, Role, Use, Value, WHOLE, is_nameless, word,
};

struct Search<'a> {
    graph: &'a Graph<'a>,
    sought: &'a Variable,
    /// Whether any member of that name may be it, as for a class that is handed around.
    may_be_any_member: bool,
    /// The names under which it is exported, after its own.
    names: Vec<String>,
    /// The files that export it as their default, or are it.
    nameless: Vec<usize>,
}

#[derive(Clone)]
enum Verdict {
    No,
    Yes(Option<&'static str>),
    /// It has the name. It counts if one of these files leads to the subject's.
    IfLeading([Range<usize>; 2], Option<&'static str>),
    /// It is not declared, and counts if its own file leads there.
    Undeclared,
    /// It is not declared, where that can mean no other module's export.
    Stranger,
    /// It is imported by a path that leads nowhere.
    Unresolved(Box<str>),
}

pub fn search(graph: &Graph, sought: &Variable, task: &Task, found: &mut Found) -> Result<(), Cancelled> {
    let home = index::module(&graph.snapshot.files()[sought.home], Detail::Full);
    let may_be_any_member = sought.reach != Reach::Local && (is_capitalised(&sought.name) || home.exports.is_empty());
    let mut search =
        Search { graph, sought, may_be_any_member, names: vec![sought.name.clone()], nameless: Vec::new() };
    let mut parsed = Parsed::from([(sought.home, home)]);
    if sought.reach != Reach::Local || graph.settings.disable_dep_graph {
        found.exporters = search.gather(&mut parsed, task)?;
    }
    let parsed: Vec<_> = parsed.into_iter().collect();
    let judged = parallel::map_if_slow(&parsed, task, |(file, module)| search.judge(*file, module))?;

    let ways = |usage: &Usage, verdict: &Verdict| match verdict {
        Verdict::IfLeading(files, _) => files.clone(),
        Verdict::Undeclared => only(usage.file),
        _ => [0..0, 0..0],
    };
    let starts = judged.iter().flatten().flat_map(|(usage, verdict)| ways(usage, verdict));
    let starts: Vec<_> = starts.filter(|it| !it.is_empty()).collect::<HashSet<_>>().into_iter().collect();
    let leading = graph.leading_to(sought.home, &starts, task)?;
    for (usage, verdict) in judged.into_iter().flatten() {
        let leads = ways(&usage, &verdict).iter().any(|group| leading.contains(group));
        match verdict {
            Verdict::Yes(doubt) => found.usages.push(Usage { doubt, ..usage }),
            Verdict::IfLeading(_, doubt) if leads => found.usages.push(Usage { doubt, ..usage }),
            Verdict::Undeclared if leads => found.usages.push(usage),
            Verdict::Undeclared | Verdict::Stranger => found.strangers.push(usage.file),
            Verdict::Unresolved(path) => found.unresolved.push((usage.file, path)),
            Verdict::No | Verdict::IfLeading(..) => {}
        }
    }
    Ok(())
}

fn only(file: usize) -> [Range<usize>; 2] {
    [file..file + 1, 0..0]
}

impl Search<'_> {
    /// Parses the files that may use the subject. Each name under which one passes it on brings in more.
    ///
    /// It returns the files that export it.
    fn gather(&mut self, parsed: &mut Parsed, task: &Task) -> Result<Vec<usize>, Cancelled> {
        let detail = if self.graph.settings.disable_dep_graph { Detail::Full } else { Detail::Foreign };
        let (mut names_done, mut files_done) = (0, 0);
        loop {
            let mut exporters = Vec::new();
            for (&file, module) in parsed.iter() {
                task.check()?;
                for name in self.exported_names(file, module) {
                    exporters.push(file);
                    if is_nameless(name) && !self.nameless.contains(&file) {
                        self.nameless.push(file);
                    } else if !is_nameless(name) && !self.names.iter().any(|known| known == name) {
                        self.names.push(name.to_owned());
                    }
                }
            }
            if (names_done, files_done) == (self.names.len(), self.nameless.len()) {
                exporters.dedup();
                return Ok(exporters);
            }
            candidates::parse_mentioning(self.graph, &self.names[names_done..], detail, parsed, task)?;
            candidates::parse_importers(self.graph, &self.nameless[files_done..], detail, parsed, task)?;
            (names_done, files_done) = (self.names.len(), self.nameless.len());
        }
    }

    fn exported_names<'m>(&self, file: usize, module: &'m Module) -> Vec<&'m str> {
        let is_subject = |value: &Value| match value {
            Value::Local(name, declaration) => {
                self.is_subject(&Origin { file, name: name.clone(), declaration: *declaration, owner: Owner::Variable })
            }
            Value::Anonymous(at) => file == self.sought.home && self.sought.declaration == Some(*at),
            Value::Import(import) => {
                let import = &module.imports[*import as usize];
                let origin = || self.graph.origin(file, module, import, None);
                self.is_alias(file, module, import) && origin().is_some_and(|origin| self.is_subject(&origin))
            }
        };
        let exports =
            module.exports.iter().filter(|it| file == self.sought.home || matches!(it.value, Value::Import(_)));
        exports.filter(|export| is_subject(&export.value)).map(|export| &*export.name).collect()
    }

    /// Whether an import is worth following, which takes a parse of each file on the way.
    fn is_alias(&self, file: usize, module: &Module, import: &Import) -> bool {
        if !is_nameless(&import.name) {
            return self.names.iter().any(|name| **name == *import.name);
        }
        let target = || self.graph.resolve(file, module.path_of(import)).exact;
        !self.nameless.is_empty() && target().is_some_and(|target| self.nameless.contains(&target))
    }

    fn is_subject(&self, origin: &Origin) -> bool {
        match origin.declaration.zip(self.sought.declaration) {
            _ if origin.file != self.sought.home => *origin.name == self.sought.name && self.is_twin(origin.file),
            Some((theirs, ours)) => theirs == ours,
            None => *origin.name == self.sought.name,
        }
    }

    /// `cart.d.ts` declares what `cart.js` defines.
    fn is_twin(&self, file: usize) -> bool {
        let [one, other] = [file, self.sought.home].map(|it| &self.graph.snapshot.files()[it]);
        let declares = |types: &str, code: &str| {
            types.rsplit_once(".d.").is_some_and(|(stem, _)| without_compiled_ending(code) == Some(stem))
        };
        one.folder() == other.folder() && (declares(one.name(), other.name()) || declares(other.name(), one.name()))
    }

    fn judge(&self, file: usize, module: &Module) -> Vec<(Usage, Verdict)> {
        let names = self.names.iter().map(String::as_str).chain(self.nameless.first().map(|_| DEFAULT));
        let words: Vec<_> = names.map(|name| (word(name), name)).collect();
        let inference = Inference::new(self.graph);
        let mut verdicts: HashMap<(u32, Option<&str>), Option<Verdict>> = HashMap::default();
        let mut by_import = |import: u32, member| {
            let judge = || self.judge_import(file, module, &module.imports[import as usize], member);
            verdicts.entry((import, member)).or_insert_with(judge).clone()
        };
        let mut found = Vec::new();
        // That of the last member of the name, which a variable may have been taken from.
        let mut echoed = Verdict::No;
        for it in module.uses.iter().filter(|it| it.role.is_usage()) {
            let known = words.iter().find(|(word, _)| *word == it.word).map(|(_, name)| *name);
            let is_own_name = known == Some(&self.sought.name);
            let is_declared_at = |at: u32| file == self.sought.home && self.sought.declaration == Some(at);
            let import = |import: u32| &module.imports[import as usize];
            let (spelling, verdict) = match (it.role, known) {
                (_, Some(name)) if is_own_name && self.graph.settings.disable_dep_graph => (name, Verdict::Yes(None)),
                (Role::Import(at), _) => (&*import(at).local, by_import(at, None).unwrap_or(Verdict::No)),
                (Role::Loads(at), _) => (module.path_of(import(at)), by_import(at, None).unwrap_or(Verdict::No)),
                (Role::Local(at) | Role::Echo(at), Some(name)) if is_declared_at(at) => (name, Verdict::Yes(None)),
                (_, None) | (Role::Local(_), _) => continue,
                _ if self.sought.reach == Reach::Local => continue,
                (Role::Echo(_), Some(name)) => (name, echoed.clone()),
                (Role::Free, Some(name)) if is_own_name => (name, self.judge_undeclared(file, module)),
                (role, Some(name)) if role.is_member() => {
                    let followed = if let Role::MemberOfImport(at) = role { by_import(at, Some(name)) } else { None };
                    echoed = followed.unwrap_or_else(|| self.judge_member(file, module, it, name, &inference));
                    (name, echoed.clone())
                }
                _ => continue,
            };
            if !matches!(verdict, Verdict::No) {
                found.push((Usage { file, at: it.at as usize, spelling: spelling.into(), doubt: None }, verdict));
            }
        }
        found
    }

    fn judge_undeclared(&self, file: usize, module: &Module) -> Verdict {
        let name = |file: usize| self.graph.snapshot.files()[file].name();
        let Variable { home, reach, owner, .. } = *self.sought;
        match reach {
            Reach::Global => Verdict::Yes((!module.has_scopes).then_some(UNFOLLOWED)),
            _ if file == home && !module.has_scopes && owner == Owner::Variable => Verdict::Yes(None),
            // Frameworks register components, and import for them.
            _ if is_component(name(home)) && owner == Owner::Expression && is_component(name(file)) => {
                Verdict::Yes(Some(UNDECLARED))
            }
            _ if is_built_in(&self.sought.name) || self.sought.library.is_some() => Verdict::No,
            _ if module.has_scopes && (is_typescript(name(file)) || is_component(name(file))) => Verdict::Stranger,
            _ => Verdict::Undeclared,
        }
    }

    /// By its owner's type, where exports do not tell.
    fn judge_member(&self, file: usize, module: &Module, it: &Use, name: &str, inference: &Inference) -> Verdict {
        let Variable { home, declaration, .. } = *self.sought;
        let files = self.graph.snapshot.files();
        let is_loose = name == self.sought.name && !(module.has_scopes && is_typescript(files[file].name()));
        let otherwise = match it.role {
            _ if !is_loose => Verdict::No,
            Role::MemberOfGlobal if file == home => Verdict::Yes(None),
            Role::MemberOfGlobal => Verdict::IfLeading(only(file), Some(UNKNOWN_OWNER)),
            Role::MemberOfImport(import) if is_nameless(&module.imports[import as usize].name) => {
                let path = module.path_of(&module.imports[import as usize]);
                Verdict::IfLeading(self.graph.resolve(file, path).all, Some(UNKNOWN_OWNER))
            }
            _ if self.may_be_any_member => Verdict::IfLeading(only(file), Some(UNKNOWN_OWNER)),
            _ => Verdict::No,
        };
        // Types take a second parse, so they are asked for only where they can say yes.
        let is_whole = |it: &Import| {
            let is_loaded = &*it.name == DEFAULT && it.local.is_empty();
            (&*it.name == WHOLE || is_loaded) && self.graph.resolve(file, module.path_of(it)).exact.is_some()
        };
        let has_whole = || module.imports.iter().any(is_whole);
        let is_reachable =
            self.sought.reach == Reach::Namespace || file == home || matches!(it.role, Role::MemberOfImport(_));
        let is_worth = !matches!(otherwise, Verdict::No) || is_reachable || has_whole();
        let accesses = is_worth.then(|| inference.typing(file)).flatten().map_or(&[][..], |typing| &typing.accesses);
        let (Ok(place), Some(at)) = (accesses.binary_search_by_key(&it.at, |access| access.at), declaration) else {
            return otherwise;
        };
        let (owner, site) = (inference.of(&Scope::of(file), accesses[place].owner), Site { file: home, at });
        let declared = inference.declarations(&owner, name);
        match declared.sites[..] {
            _ if declared.sites.contains(&site) => Verdict::Yes(None),
            [] if declared.is_open || !declared.has_foreign_part => otherwise,
            [_, ..] if inference.holds(&owner, name, site) => Verdict::Yes(Some(OTHER_OWNER)),
            _ => Verdict::No,
        }
    }

    /// `None` for a member that exports do not account for.
    fn judge_import(&self, file: usize, module: &Module, import: &Import, member: Option<&str>) -> Option<Verdict> {
        let (name, path) = (&*self.sought.name, module.path_of(import));
        let is_nameless = is_nameless(&import.name);
        let has_name = member.map_or(*import.name == *name || (is_nameless && *import.local == *name), |it| it == name);
        if let Some(library) = &self.sought.library {
            return Some(if has_name && **library == *path { Verdict::Yes(None) } else { Verdict::No });
        } else if self.sought.declaration.is_none()
            && file == self.sought.home
            && member.is_none()
            && *import.local == *name
        {
            // An import that could not be followed is itself the definition.
            return Some(Verdict::Yes(None));
        } else if self.sought.reach == Reach::Local
            || (!has_name && member.is_none() && !self.is_alias(file, module, import))
        {
            return Some(Verdict::No);
        }
        let target = self.graph.resolve(file, path);
        Some(match self.graph.origin(file, module, import, member) {
            Some(origin) if self.is_subject(&origin) => Verdict::Yes(None),
            None if target.is_empty() && self.graph.is_known_library(file, path) => Verdict::No,
            // The member of what may be a library's object is not enough to go on.
            None if target.is_empty() && (member.is_none() || !self.graph.is_library(path)) => {
                Verdict::Unresolved(path.into())
            }
            None if member.is_some() => return None,
            _ if !has_name => Verdict::No,
            None | Some(Origin { owner: Owner::Module, .. }) => Verdict::IfLeading(target.all, None),
            // A file's default is often its class in a wrapper.
            Some(origin)
                if is_nameless
                    && member.is_none()
                    && (origin.file == self.sought.home || origin.owner == Owner::Expression) =>
            {
                Verdict::IfLeading(target.all, Some(UNFOLLOWED))
            }
            Some(_) => Verdict::No,
        })
    }
}
