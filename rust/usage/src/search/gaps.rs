//! "No usage" invites deleting the code. So before that is said, this looks for reasons to doubt it.

use std::path::Path;

use ferrite_workspace::index::{Reader, Scope, Words, Workspace};
use ferrite_workspace::{Cancelled, FolderPatterns, Task, join, parallel};

use super::candidates::{self, Parsed};
use super::found::Found;
use super::sought::{Sought, Variable};
use crate::graph::Graph;
use crate::index::{self, Settings};
use crate::language::{family, is_component};
use crate::module::{DEFAULT, Detail, Module, Reach, Role, WHOLE, is_nameless, word};
use crate::parse;

/// Pages and templates that may hold JavaScript.
const HOSTS: [&str; 12] =
    [".astro", ".mdx", ".md", ".html", ".htm", ".ejs", ".hbs", ".pug", ".marko", ".gjs", ".gts", ".coffee"];
/// Of the folders that start with a dot, these are written by people.
const WRITTEN_FOLDERS: [&str; 6] = [".storybook", ".vitepress", ".vuepress", ".github", ".config", ".well-known"];
const ROUTE_FILES: [&str; 6] = ["page", "layout", "route", "loading", "error", "not-found"];
const INSTALLED_FOLDERS: [&str; 2] = ["node_modules", "bower_components"];
/// A file that has one of these may work out a path as it runs.
const LOADERS: [&str; 4] = ["import(", "require(", "require.context", "import.meta.glob"];

/// The code that the settings leave out.
#[derive(Clone, PartialEq)]
struct Leftovers(Settings);

impl Scope for Leftovers {
    fn enters(&self, folder: &str) -> bool {
        let name = folder.rsplit('/').next().unwrap_or(folder);
        !INSTALLED_FOLDERS.contains(&name) && (!name.starts_with('.') || WRITTEN_FOLDERS.contains(&name))
    }

    fn takes(&self, folder: &str, name: &str) -> bool {
        let is_code = self.0.lists(name) || HOSTS.iter().any(|ending| name.ends_with(ending));
        is_code
            && !(self.0.lists(name) && self.0.takes(folder, name) && self.0.enters(folder))
            && !name.contains(".min.")
    }
}

impl Reader for Leftovers {
    type Facts = Words;
    type Derived = ();

    fn read(_: &str, text: &str) -> Words {
        Words::of(text)
    }
}

pub fn forget_leftovers(workspace: &Workspace) {
    workspace.forget::<Leftovers>();
}

/// The reasons why something that no usage was found for may have some.
pub fn explain_nothing(
    graph: &Graph,
    workspace: &Workspace,
    folders: &[FolderPatterns],
    sought: &Sought,
    found: &Found,
    task: &Task,
) -> Result<Vec<String>, Cancelled> {
    let mut reasons = Vec::new();
    let label = |file: usize| graph.snapshot.files()[file].label();
    if sought.member.as_ref().is_some_and(|it| it.has_hidden_base && !it.sites.is_empty()) {
        reasons.push("its owner has a base or a type that was not read, which may use it".into());
    }
    if sought.is_local() {
        return Ok(reasons);
    }
    reasons.extend(
        some_of(found.strangers.iter().map(|&file| label(file))).map(|it| format!("it stands undeclared in {it}")),
    );
    if let Some(variable) = sought.variable.as_ref().filter(|_| !found.exporters.is_empty()) {
        if is_conventional(&label(variable.home)) {
            reasons.push(format!("a framework may load {} by its name", label(variable.home)));
        }
        let whole = some_of(taking_whole(graph, variable, &found.exporters, task)?.into_iter().map(label));
        reasons.extend(whole.map(|it| format!("its module is handed on whole in {it}")));
        let loading = some_of(loading_by_pattern(graph, variable.home, task)?.into_iter().map(label));
        reasons.extend(loading.map(|it| format!("its file may be loaded by a pattern in {it}")));
    }
    let unsearched = some_of(unsearched(graph, workspace, folders, sought, task)?.into_iter());
    reasons.extend(unsearched.map(|it| format!("it is named in {it}, which the settings leave out")));
    Ok(reasons)
}

/// Whether a file is a route, a story or a configuration.
fn is_conventional(label: &str) -> bool {
    let (folders, name) = label.rsplit_once('/').unwrap_or(("", label));
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let is_in = |folder: &str| folders.split('/').any(|it| it == folder);
    name.starts_with('+')
        || stem.ends_with(".config")
        || stem.ends_with(".stories")
        || (is_in("app") && ROUTE_FILES.contains(&stem))
        || (is_in("pages") && (is_component(name) || name.ends_with('x')))
}

/// `a.js and 2 more`.
pub fn some_of(labels: impl Iterator<Item = String>) -> Option<String> {
    let mut labels: Vec<_> = labels.collect();
    labels.dedup();
    let first = labels.first()?;
    Some(if labels.len() > 1 { format!("{first} and {} more", labels.len() - 1) } else { first.clone() })
}

/// The files in which a module that exports it is a value like any other: `Object.values(all)`, `all[name]`.
fn taking_whole(graph: &Graph, variable: &Variable, exporters: &[usize], task: &Task) -> Result<Vec<usize>, Cancelled> {
    let mut parsed = Parsed::new();
    candidates::parse_importers(graph, exporters, Detail::Foreign, &mut parsed, task)?;
    // Barrels that pass it on without naming it.
    let passes_on = |&file: &usize| graph.passed_on(file).iter().any(|it| exporters.contains(it));
    let barrels: Vec<_> = parsed.keys().copied().filter(passes_on).collect();
    candidates::parse_importers(graph, &barrels, Detail::Foreign, &mut parsed, task)?;
    let takes_whole = |file: usize, module: &Module| {
        let leads = |import: u32| {
            let target = graph.resolve(file, module.path_of(&module.imports[import as usize])).exact;
            target.is_some_and(|it| exporters.contains(&it) || barrels.contains(&it))
        };
        let is_whole = |import: u32| &*module.imports[import as usize].name == WHOLE;
        let next_roles = module.uses.iter().skip(1).map(|it| Some(it.role)).chain([None]);
        module.uses.iter().zip(next_roles).any(|(it, next)| match it.role {
            Role::Import(import) => is_whole(import) && next != Some(Role::MemberOfImport(import)) && leads(import),
            Role::Loads(import) => leads(import),
            _ => false,
        })
    };
    Ok(parsed
        .iter()
        .filter(|(file, module)| **file != variable.home && takes_whole(**file, module))
        .map(|(file, _)| *file)
        .collect())
}

fn loading_by_pattern(graph: &Graph, home: usize, task: &Task) -> Result<Vec<usize>, Cancelled> {
    let (files, path) = (graph.snapshot.files(), graph.snapshot.files()[home].path());
    let folder = files[home].folder().file_name().map(|name| name.to_string_lossy().into_owned());
    let mut near = candidates::having(graph, &Vec::from_iter(folder.into_iter().chain(["meta glob".into()])));
    near.extend(graph.snapshot.inside(files[home].folder()));
    let loads = parallel::map_if_slow(&near, task, |&file| {
        let module = index::module_if(&files[file], Detail::Foreign, |text| LOADERS.iter().any(|it| text.contains(it)));
        let covers = |pattern: &str| {
            let start = join(files[file].folder(), pattern);
            pattern.starts_with('.')
                && path.as_os_str().as_encoded_bytes().starts_with(start.as_os_str().as_encoded_bytes())
        };
        (file != home && module.is_some_and(|module| module.patterns.iter().any(|it| covers(it)))).then_some(file)
    })?;
    Ok(loads.into_iter().flatten().collect())
}

/// The labels of the files that are not searched, and import the name or use it undeclared.
fn unsearched(
    graph: &Graph,
    workspace: &Workspace,
    folders: &[FolderPatterns],
    sought: &Sought,
    task: &Task,
) -> Result<Vec<String>, Cancelled> {
    let (name, variable) = (sought.name(), sought.variable.as_ref());
    let home = variable.map(|it| graph.snapshot.files()[it.home].name());
    let stem = home.and_then(|it| it.split('.').next()).unwrap_or(name);
    let is_default = variable
        .is_some_and(|it| graph.export(it.home, DEFAULT).is_some_and(|origin| origin.declaration == it.declaration));
    let snapshot = workspace.snapshot(folders, &Leftovers(graph.settings.clone()), &[], task)?;
    let (has_name, has_stem) = (Words::test_for(name), Words::test_for(stem));
    let is_searched = |path: &Path| graph.snapshot.find(path).is_some();
    let files = snapshot
        .files()
        .iter()
        .filter(|it| (has_name(&it.facts) || (is_default && has_stem(&it.facts))) && !is_searched(&it.path()));
    let naming = parallel::map_if_slow(&files.collect::<Vec<_>>(), task, |file| {
        let module = parse::module(file.name(), &file.text(), Detail::Foreign);
        let imports = module.imports.iter().any(|import| {
            *import.name == *name || (is_default && is_nameless(&import.name) && module.path_of(import).contains(stem))
        });
        let is_prose = file.name().ends_with(".md");
        let may_mean_it = |role: Role| match variable.map(|it| it.reach) {
            None => role.is_member() && family(file.name()).len() > 1,
            Some(Reach::Global) => !is_prose,
            Some(_) => matches!(role, Role::MemberOfImport(_)),
        };
        let uses = module.uses.iter().any(|it| it.word == word(name) && it.role.is_usage() && may_mean_it(it.role));
        (imports || uses).then(|| file.label())
    })?;
    Ok(naming.into_iter().flatten().collect())
}
