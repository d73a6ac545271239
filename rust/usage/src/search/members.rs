//! Decides which members, in which files, mean a method or a property.

use ferrite_workspace::{Cancelled, Task, parallel};

use super::candidates;
use super::found::{Found, OTHER_OWNER, UNKNOWN_OWNER, Usage};
use super::sought::Member;
use crate::graph::Graph;
use crate::index;
use crate::infer::{Inference, Scope, Ty};
use crate::language::is_component;
use crate::module::{Detail, Role, word};

/// Files that are judged together share what is worked out for them.
const FILES_IN_A_RUN: usize = 16;

enum Verdict {
    Sure,
    Possible(&'static str),
    No,
}

pub fn search(graph: &Graph, sought: &Member, task: &Task, found: &mut Found) -> Result<(), Cancelled> {
    let mut files = candidates::having(graph, std::slice::from_ref(&sought.name));
    files.extend(Some(sought.file).filter(|file| !files.contains(file)));
    parallel::map(&files, task, |&file| index::typing(&graph.snapshot.files()[file]).is_some())?;
    let runs: Vec<_> = files.chunks(FILES_IN_A_RUN).collect();
    let usages = parallel::map(&runs, task, |run| {
        let inference = Inference::new(graph);
        let declarer = sought.sites.first().and_then(|&site| inference.declarer(site, &sought.name));
        let judge = Judge { graph, sought, declarer, inference };
        run.iter().flat_map(|&file| judge.usages_in(file)).collect::<Vec<_>>()
    })?;
    found.usages.extend(usages.into_iter().flatten());
    Ok(())
}

struct Judge<'a> {
    graph: &'a Graph<'a>,
    sought: &'a Member,
    /// The type that declares it.
    declarer: Option<Ty>,
    inference: Inference<'a>,
}

impl Judge<'_> {
    fn usages_in(&self, file: usize) -> Vec<Usage> {
        let (name, facts) = (&*self.sought.name, &self.graph.snapshot.files()[file]);
        let usage = |at: u32, doubt| Usage { file, at: at as usize, spelling: name.into(), doubt };
        let by_role = |fits: fn(Role) -> bool| {
            let module = index::module(facts, Detail::Foreign);
            let named = module.uses.iter().filter(|it| it.word == word(name) && fits(it.role));
            named.map(|it| usage(it.at, Some(UNKNOWN_OWNER))).collect::<Vec<_>>()
        };
        let Some(typing) = self.inference.typing(file) else {
            return by_role(|role| role.is_member() && role.is_usage());
        };
        // A template names its component's members as if they were variables.
        let is_template = is_component(facts.name()) && file == self.sought.file;
        let mut usages = if is_template { by_role(|role| role == Role::Free) } else { Vec::new() };
        let word = word(name);
        for access in typing.accesses.iter().filter(|it| it.word == word && !it.is_written) {
            match self.judge(&self.inference.of(&Scope::of(file), access.owner)) {
                Verdict::Sure => usages.push(usage(access.at, None)),
                Verdict::Possible(doubt) => usages.push(usage(access.at, Some(doubt))),
                Verdict::No if self.graph.settings.disable_dep_graph => {
                    usages.push(usage(access.at, Some(OTHER_OWNER)))
                }
                Verdict::No => {}
            }
        }
        usages
    }

    fn judge(&self, owner: &Ty) -> Verdict {
        let declared = self.inference.declarations(owner, &self.sought.name);
        let fits = |declarer| self.inference.may_stand_for(declarer, &declared);
        match declared.sites[..] {
            _ if self.sought.sites.is_empty() => Verdict::Possible(UNKNOWN_OWNER),
            _ if declared.sites.iter().any(|site| self.sought.sites.contains(site)) => Verdict::Sure,
            // A type without the member may have been narrowed, or added to.
            [] if declared.is_open || !declared.has_foreign_part => Verdict::Possible(UNKNOWN_OWNER),
            _ if owner.parts().iter().any(|part| matches!(part, Ty::Unknown)) => Verdict::Possible(UNKNOWN_OWNER),
            _ if self.declarer.as_ref().is_some_and(fits) => Verdict::Possible(OTHER_OWNER),
            _ => Verdict::No,
        }
    }
}
