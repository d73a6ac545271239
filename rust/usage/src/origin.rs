//! Follows an import back to the file that defines it.

use ferrite_workspace::index::Words;
use ferrite_workspace::lock;
use foldhash::HashSet;

use crate::graph::Graph;
use crate::index;
use crate::module::{DEFAULT, Detail, Import, Module, Origin, Owner, Question, Value, WHOLE, is_nameless};

/// What one file says to a question.
enum Step {
    Found(Origin),
    AskInstead(Vec<Question>),
}

impl Graph<'_> {
    /// Follows an import, or a member of it, through the files that pass it on.
    pub fn origin(&self, file: usize, module: &Module, import: &Import, member: Option<&str>) -> Option<Origin> {
        self.answer(self.question(file, module, import, member.map(Box::from))?)
    }

    /// The same for what a file exports under a name.
    pub fn export(&self, file: usize, name: &str) -> Option<Origin> {
        self.answer(Question { file, name: name.into(), member: None })
    }

    fn question(&self, file: usize, module: &Module, import: &Import, member: Option<Box<str>>) -> Option<Question> {
        let file = self.resolve(file, module.path_of(import)).exact?;
        Some(match member {
            Some(name) if &*import.name == WHOLE => Question { file, name, member: None },
            member => Question { file, name: import.name.clone(), member },
        })
    }

    /// Every question on the way is remembered, so a barrel is searched once for all of its importers.
    fn answer(&self, first: Question) -> Option<Origin> {
        // Each question, and the place of the one that led to it.
        let mut asked: Vec<(Question, Option<usize>)> = Vec::new();
        let mut waiting = vec![(first, None)];
        let mut seen = HashSet::default();
        while let Some((question, parent)) = waiting.pop() {
            let known = lock(&self.origins).get(&question).cloned();
            let step = match known {
                Some(Some(origin)) => Step::Found(origin),
                None if seen.insert(question.clone()) => self.step(&question),
                _ => continue,
            };
            asked.push((question, parent));
            match step {
                Step::AskInstead(others) => waiting.extend(others.into_iter().map(|it| (it, Some(asked.len() - 1)))),
                Step::Found(origin) => {
                    let trail = std::iter::successors(asked.last(), |(_, parent)| asked.get((*parent)?));
                    lock(&self.origins).extend(trail.map(|(question, _)| (question.clone(), Some(origin.clone()))));
                    return Some(origin);
                }
            }
        }
        lock(&self.origins).extend(asked.into_iter().map(|(question, _)| (question, None)));
        None
    }

    fn step(&self, Question { file, name, member }: &Question) -> Step {
        let (file, facts) = (*file, &self.snapshot.files()[*file]);
        let may_export = is_nameless(name) || Words::test_for(name)(&facts.facts.words);
        let module = may_export.then(|| index::module(facts, Detail::Foreign));
        let found =
            |name: &str, declaration, owner| Step::Found(Origin { file, name: name.into(), declaration, owner });
        match (module.as_ref().and_then(|module| Some((module, module.export(name)?))), member) {
            (Some((module, Value::Import(import))), _) => Step::AskInstead(Vec::from_iter(self.question(
                file,
                module,
                &module.imports[*import as usize],
                member.clone(),
            ))),
            (Some((_, Value::Local(name, declaration))), None) => found(name, *declaration, Owner::Variable),
            (Some((_, Value::Anonymous(at))), None) => found(name, Some(*at), Owner::Expression),
            (None, None) if &**name == WHOLE => found(name, None, Owner::Module),
            // The default of a CommonJS module is the module.
            (_, Some(member)) if &**name == DEFAULT && module.as_ref().is_some_and(|it| !it.is_standard) => {
                Step::AskInstead(vec![Question { file, name: member.clone(), member: None }])
            }
            (None, _) if &**name != DEFAULT => {
                let ask = |&file: &usize| Question { file, name: name.clone(), member: member.clone() };
                Step::AskInstead(self.passed_on(file).iter().map(ask).collect())
            }
            _ => Step::AskInstead(Vec::new()),
        }
    }
}
