//! What Drupal's code names with strings: services, routes, permissions, element types, entity types and hooks.

use std::ops::Range;

use ferrite_workspace::{Cancelled, parallel};

use crate::php::{Base, Class, Declaration, Plugin, Skim, Type, namespace_of};
use crate::project::{Found, Home, Project};
use crate::sources::{self, PERMISSIONS, ROUTES, SERVICES, Table};
use crate::yaml::Entry;

/// Of aliases and parents. They may go in a circle.
const MOST_STEPS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    Service,
    Route,
    Permission,
    Element,
    EntityType,
    Hook,
}

pub struct Registered {
    pub id: String,
    pub home: Home,
    /// Where to go.
    pub name_bytes: Range<usize>,
    /// What defines it in YAML, or its docblock.
    pub bytes: Range<usize>,
    /// Its class, path or signature.
    pub detail: String,
    pub summary: String,
    pub is_deprecated: bool,
}

impl Register {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Service => "service",
            Self::Route => "route",
            Self::Permission => "permission",
            Self::Element => "element type",
            Self::EntityType => "entity type",
            Self::Hook => "hook",
        }
    }
}

impl Registered {
    fn declared(id: &str, declaration: Found<Declaration>, detail: String) -> Self {
        Self {
            id: id.into(),
            home: declaration.home,
            name_bytes: declaration.name_bytes(),
            bytes: declaration.docblock.start as usize..declaration.docblock.end as usize,
            detail,
            summary: declaration.summary().to_string(),
            is_deprecated: declaration.is_deprecated,
        }
    }

    fn listed(entry: Found<Entry>, detail: &str) -> Self {
        Self {
            id: entry.name.to_string(),
            home: entry.home,
            name_bytes: entry.bytes.start..entry.bytes.start + entry.name.len(),
            bytes: entry.bytes.clone(),
            detail: detail.into(),
            summary: entry.field("description").unwrap_or_default().into(),
            is_deprecated: entry.field("deprecated").is_some(),
        }
    }
}

impl<'a> Project<'a> {
    /// Those of tests too.
    pub fn registered(&self, register: Register) -> Result<Vec<Registered>, Cancelled> {
        let listed = |ending, key| -> Result<Vec<_>, Cancelled> {
            let all = self.entries(ending)?.into_iter();
            Ok(all.map(|entry| Registered::listed(entry, entry.field(key).unwrap_or_default())).collect())
        };
        let plugin = |class: Found<Class>| match (class.plugin.as_deref()?, register) {
            (Plugin::Element { id }, Register::Element) | (Plugin::EntityType { id, .. }, Register::EntityType) => {
                Some(Registered::declared(id, class.declaration(), class.name().into()))
            }
            _ => None,
        };
        Ok(match register {
            Register::Route => listed(ROUTES, "path")?,
            Register::Permission => {
                listed(PERMISSIONS, "title")?.into_iter().chain(self.returned_keys("_permission")?).collect()
            }
            Register::Service => {
                let all = self.entries(SERVICES)?.into_iter().filter(|entry| entry.field("abstract") != Some("true"));
                all.map(|entry| Registered::listed(entry, self.service_class(entry.item).unwrap_or_default())).collect()
            }
            Register::Element => {
                let classes = self.plugins(register)?.into_iter().filter_map(plugin);
                classes.chain(self.returned_keys("_element_info")?).collect()
            }
            Register::EntityType => self.plugins(register)?.into_iter().filter_map(plugin).collect(),
            Register::Hook => {
                let hooks = self.hooks()?.into_iter();
                hooks.map(|hook| Registered::declared(hook_name(hook.item), hook, hook.signature())).collect()
            }
        })
    }

    fn entries(&self, ending: &str) -> Result<Vec<Found<'a, Entry>>, Cancelled> {
        let files: Vec<_> = self.files().filter(|(_, file)| file.name().ends_with(ending)).collect();
        let by_file = parallel::map(&files, self.task, |&(number, file)| {
            sources::entries(file).iter().map(move |item| Found { home: Home::File(number), item })
        })?;
        Ok(by_file.into_iter().flatten().collect())
    }

    /// Drupal finds them by their folder.
    fn plugins(&self, register: Register) -> Result<Vec<Found<'a, Class>>, Cancelled> {
        let tables = &self.snapshot.derived;
        let (files, folder) = match register {
            Register::Element => (&tables.element_files, "Element"),
            _ => (&tables.entity_files, "Entity"),
        };
        let files = files.get_or_init(|| {
            let inside = self.all_files().filter(|(_, file)| file.folder().ends_with(folder));
            inside.map(|(number, _)| number).collect()
        });
        let classes = self.parsed(files.iter().copied())?.into_iter().flat_map(|home| self.classes_in(home));
        Ok(classes.filter(|class| class.plugin.is_some()).collect())
    }

    /// Drupal 7 has no YAML: the outer keys of the arrays in a hook's implementations.
    fn returned_keys(&self, hook: &str) -> Result<Vec<Registered>, Cancelled> {
        let mut found = Vec::new();
        let implements = |file: &str, name: &str| {
            name.strip_suffix(hook).is_some_and(|module| file.strip_suffix(".module") == Some(module))
        };
        let is_wanted = |home, skim: &Skim| matches!(home, Home::File(number) if skim.functions().any(|it| implements(self.file(number).name(), it)));
        for home in self.homes(is_wanted)? {
            let (document, label) = (self.document(home), self.label(home));
            let tokens = &document.tokens;
            let file = label.rsplit('/').next().unwrap_or_default();
            for function in document.outline.functions.iter().filter(|it| implements(file, it.name())) {
                let routine = document.routine_of(tokens.before(function.name_bytes().end) + 1);
                let Some(body) = routine.and_then(|routine| routine.body) else { continue };
                for at in body..tokens.after(body) {
                    let bracket = tokens.parent(at);
                    let is_key = tokens.text(at + 1) == "=>" && matches!(tokens.behind(at, 1), "(" | "[" | ",");
                    let is_index = [tokens.behind(at, 1), tokens.text(at + 1), tokens.text(at + 2)] == ["[", "]", "="];
                    // What is assigned to an index is already an entry's own array.
                    let assigned_to = tokens.behind(bracket, if tokens.text(bracket) == "(" { 3 } else { 2 });
                    let is_outer = tokens.text(tokens.parent(bracket)) == "{"
                        && if is_index { tokens.behind(bracket, 1) != "]" } else { is_key && assigned_to != "]" };
                    let Some(id) = tokens.quoted(at).filter(|id| is_outer && !id.contains('$')) else { continue };
                    let start = tokens.bytes(at).start + 1;
                    let whole = Registered::declared(id, Found { home, item: function }, String::new());
                    found.push(Registered { name_bytes: start..start + id.len(), summary: String::new(), ..whole });
                }
            }
        }
        Ok(found)
    }

    /// The samples in `*.api.php`.
    pub fn hooks(&self) -> Result<Vec<Found<'a, Declaration>>, Cancelled> {
        let homes = self.homes(|home, _| self.is_sample(home))?.into_iter().filter(|&home| self.is_sample(home));
        Ok(homes.flat_map(|home| self.functions_in(home)).filter(|it| it.short_name().starts_with("hook_")).collect())
    }

    /// The hook that a name implements. Of patterns such as `form_FORM_ID_alter`, the closest.
    pub fn hook(&self, name: &str) -> Result<Option<Found<'a, Declaration>>, Cancelled> {
        let fitting = self.hooks()?.into_iter().filter_map(|hook| Some((fit(hook_name(hook.item), name)?, hook)));
        Ok(fitting.max_by_key(|(fixed_letters, _)| *fixed_letters).map(|(_, hook)| hook))
    }

    /// A module's own counts before a test's.
    fn service(&self, id: &str) -> Option<&'a Entry> {
        let table = self.snapshot.derived.services.get_or_init(|| {
            let files = self.all_files().filter(|(_, file)| file.name().ends_with(SERVICES));
            Table::new(files.map(|(number, file)| (number, sources::entries(file).iter().map(|entry| &*entry.name))))
        });
        let mut files: Vec<_> = table.files(id).collect();
        files.sort_by_cached_key(|&number| self.is_test(Home::File(number)));
        files.into_iter().flat_map(|number| sources::entries(self.file(number))).find(|entry| *entry.name == *id)
    }

    fn service_class(&self, mut entry: &'a Entry) -> Option<&'a str> {
        for _ in 0..MOST_STEPS {
            let own_name = Some(&*entry.name).filter(|name| !namespace_of(name).is_empty());
            let alias = entry.field("alias").or(entry.value.strip_prefix('@'));
            if let Some(class) = entry.field("class").or(own_name.filter(|_| alias.is_none())) {
                return Some(class.trim_start_matches('\\'));
            }
            entry = self.service(alias.or(entry.field("parent"))?)?;
        }
        None
    }

    pub fn service_type(&self, id: &str) -> Type {
        self.service(id).and_then(|entry| self.service_class(entry)).map(Type::class).unwrap_or_default()
    }

    /// What is known of an entity type's storage beyond its interface.
    pub fn storage_type(&self, entity_type: &str) -> Type {
        let storage = |class: Found<Class>| match class.plugin.as_deref()? {
            Plugin::EntityType { id, storage } if **id == *entity_type => {
                let handler = storage.as_deref().map(Type::class).unwrap_or_default();
                Some(handler.or(Type::of(Base::StorageOf(class.name().into()))))
            }
            _ => None,
        };
        self.plugins(Register::EntityType).into_iter().flatten().find_map(storage).unwrap_or_default()
    }
}

/// `cron` for `hook_cron`.
pub fn hook_name(hook: &Declaration) -> &str {
    hook.short_name().strip_prefix("hook_").unwrap_or_default()
}

/// A part of a hook's name. Those in capitals are for the user to fill in.
pub struct Part {
    pub text: String,
    pub is_open: bool,
}

pub fn parts(hook_name: &str) -> Vec<Part> {
    let is_open = |word: &str| word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase);
    let words: Vec<_> = hook_name.split('_').collect();
    let runs = words.chunk_by(|a, b| is_open(a) == is_open(b));
    runs.map(|run| Part { text: run.join("_"), is_open: is_open(run[0]) }).collect()
}

/// If a name fits a pattern, how many letters the pattern fixes.
fn fit(pattern: &str, name: &str) -> Option<usize> {
    if pattern == name {
        return Some(usize::MAX);
    }
    let (parts, padded) = (parts(pattern), format!("_{name}_"));
    let (mut rest, mut is_open) = (&*padded, false);
    for (number, part) in parts.iter().enumerate() {
        if !part.is_open {
            let word = format!("_{}_", part.text);
            let start = match is_open {
                true if number + 1 == parts.len() => rest.rfind(&word).filter(|&start| start > 0)?,
                true => rest.get(1..)?.find(&word)? + 1,
                false => rest.starts_with(&word).then_some(0)?,
            };
            rest = &rest[start + word.len() - 1..];
        }
        is_open = part.is_open;
    }
    (is_open == (rest.len() > 1)).then(|| parts.iter().filter(|it| !it.is_open).map(|it| it.text.len()).sum())
}
