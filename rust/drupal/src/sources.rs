//! What the index keeps of each file. All are skimmed, and one is parsed when an answer first needs it.

use std::hash::{BuildHasher, Hasher};
use std::sync::OnceLock;

use ferrite_workspace::index::{File, Reader, Scope};

use crate::php::{self, Outline, Parameters, Skim};
use crate::root::LIST_ENDING;
use crate::yaml::{self, Entry};

pub const OWN_LIST: &str = "Drupal.sublime-projectcompletions";
pub const SERVICES: &str = ".services.yml";
pub const ROUTES: &str = ".routing.yml";
pub const PERMISSIONS: &str = ".permissions.yml";
const PHP_ENDINGS: [&str; 8] = [".php", ".inc", ".module", ".install", ".theme", ".profile", ".engine", ".test"];
const SKIPPED_FOLDERS: [&str; 6] = ["node_modules", ".git", ".hg", ".svn", ".bzr", "CVS"];

pub type Source = File<Facts>;

#[derive(Clone, PartialEq)]
pub struct Sources;

#[derive(Default)]
pub struct Facts {
    pub skim: Skim,
    /// The rows of a completions file that is not Ferrite's.
    pub listed: Box<[Listed]>,
    outline: OnceLock<Outline>,
    entries: OnceLock<Box<[Entry]>>,
    lines: OnceLock<Box<str>>,
}

pub struct Listed {
    pub trigger: Box<str>,
    pub snippet: Box<str>,
}

/// Tables of all files, each made at its first use.
#[derive(Default)]
pub struct Tables {
    pub functions: OnceLock<Table>,
    pub classes: OnceLock<Table>,
    pub services: OnceLock<Table>,
    /// The files in folders called `Entity`, and `Element`.
    pub entity_files: OnceLock<Vec<usize>>,
    pub element_files: OnceLock<Vec<usize>>,
}

/// From a name, in any letter case, to the numbers of the files that may have it.
pub struct Table(Vec<Slot>);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Slot {
    hash: u32,
    file: u32,
}

impl Table {
    pub fn new<'a, N: Iterator<Item = &'a str>>(files: impl Iterator<Item = (usize, N)>) -> Self {
        let slots = |(file, names): (usize, N)| names.map(move |name| Slot { hash: hash(name), file: file as u32 });
        let mut all: Vec<_> = files.flat_map(slots).collect();
        all.sort_unstable();
        all.dedup();
        Self(all)
    }

    pub fn files(&self, name: &str) -> impl Iterator<Item = usize> + use<'_> {
        let hash = hash(name);
        let from = &self.0[self.0.partition_point(|slot| slot.hash < hash)..];
        from.iter().take_while(move |slot| slot.hash == hash).map(|slot| slot.file as usize)
    }
}

fn hash(name: &str) -> u32 {
    let mut hasher = foldhash::fast::FixedState::default().build_hasher();
    name.bytes().for_each(|byte| hasher.write_u8(byte.to_ascii_lowercase()));
    hasher.finish() as u32
}

pub fn is_php(name: &str) -> bool {
    PHP_ENDINGS.iter().any(|ending| name.ends_with(ending))
}

pub fn is_parsed(file: &Source) -> bool {
    file.facts.outline.get().is_some()
}

pub fn outline(file: &Source) -> &Outline {
    file.facts.outline.get_or_init(|| php::read(file.text()).outline)
}

pub fn entries(file: &Source) -> &[Entry] {
    let section = file.name().ends_with(SERVICES).then_some("services");
    file.facts.entries.get_or_init(|| yaml::entries(&file.text(), section).into())
}

/// A file's part of the completions file, if it is known without reading.
pub fn known_lines(file: &Source) -> Option<&str> {
    if file.facts.skim.functions().next().is_none() { Some("") } else { file.facts.lines.get().map(|lines| &**lines) }
}

pub fn lines(file: &Source) -> &str {
    known_lines(file).unwrap_or_else(|| {
        file.facts.lines.get_or_init(|| {
            // The outline is not kept for this alone.
            let fresh = (!is_parsed(file)).then(|| php::read(file.text()).outline);
            let functions = fresh.as_ref().unwrap_or_else(|| outline(file)).functions.iter();
            let mut lines = String::new();
            for function in functions.filter(|function| !function.name().contains('\\')) {
                lines.extend([function.name(), "\t", &function.call(Parameters::All).replace(['\t', '\n'], " "), "\n"]);
            }
            lines.into()
        })
    })
}

impl Scope for Sources {
    fn enters(&self, folder: &str) -> bool {
        !SKIPPED_FOLDERS.contains(&folder.rsplit('/').next().unwrap_or(folder))
    }

    fn takes(&self, folder: &str, name: &str) -> bool {
        is_php(name)
            || [SERVICES, ROUTES, PERMISSIONS].iter().any(|ending| name.ends_with(ending))
            || (folder.is_empty() && name.ends_with(LIST_ENDING) && name != OWN_LIST)
    }
}

impl Reader for Sources {
    type Facts = Facts;
    type Derived = Tables;

    fn read(name: &str, text: &str) -> Facts {
        if is_php(name) {
            return Facts { skim: Skim::of(text), ..Facts::default() };
        }
        let lines = text.lines().take_while(|_| name.ends_with(LIST_ENDING));
        let pairs = lines.filter_map(|line| line.trim_end().split_once('\t'));
        let good = pairs.filter(|(trigger, snippet)| !trigger.is_empty() && !snippet.contains('\t'));
        let listed = good.map(|(trigger, snippet)| Listed { trigger: trigger.into(), snippet: snippet.into() });
        Facts { listed: listed.collect(), ..Facts::default() }
    }
}
