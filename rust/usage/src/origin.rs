//! Follows an import back to the file that defines it.

use ferrite_workspace::index::Words;
use foldhash::HashSet;

use crate::graph::Graph;
use crate::index;
use crate::module::{DEFAULT, Detail, Import, Module, Value, WHOLE};

/// Where an import comes from, as far as exports tell.
pub struct Origin {
    pub file: usize,
    pub name: Box<str>,
    pub declaration: Option<u32>,
}

impl Graph<'_> {
    /// Follows an import, or a member of it, through the files that pass it on.
    pub fn origin(
        self,
        file: usize,
        module: &Module,
        import: &Import,
        member: Option<&str>,
        detail: Detail,
    ) -> Option<Origin> {
        let step = |file: usize, module: &Module, import: &Import, member: Option<Box<str>>| {
            let target = self.resolve(file, &module.sources[import.source as usize].path).exact?;
            Some(match member {
                Some(member) if &*import.name == WHOLE => (target, member, None),
                member => (target, import.name.clone(), member),
            })
        };
        let mut waiting = Vec::from_iter(step(file, module, import, member.map(Box::from)));
        let mut seen = HashSet::default();
        while let Some((file, name, member)) = waiting.pop() {
            if !seen.insert((file, name.clone(), member.clone())) {
                continue;
            }
            let facts = &self.snapshot.files()[file];
            let module = (is_nameless(&name) || Words::test_for(&name)(&facts.facts.words))
                .then(|| index::module(facts, detail));
            match module.as_ref().and_then(|module| Some((module, module.export(&name)?))) {
                Some((module, Value::Import(it))) => {
                    waiting.extend(step(file, module, &module.imports[*it as usize], member))
                }
                Some((_, Value::Local(name, declaration))) if member.is_none() => {
                    return Some(Origin { file, name: name.clone(), declaration: *declaration });
                }
                // The default of a CommonJS module is the module.
                _ if &*name == DEFAULT => waiting.extend(member.map(|member| (file, member, None))),
                Some(_) => {}
                None => {
                    let passed_on = index::sources(facts).iter().filter(|source| source.is_passed_on);
                    let targets = passed_on.filter_map(|source| self.resolve(file, &source.path).exact);
                    waiting.extend(targets.map(|target| (target, name.clone(), member.clone())));
                }
            }
        }
        None
    }
}

pub fn is_nameless(export: &str) -> bool {
    export == DEFAULT || export == WHOLE
}
