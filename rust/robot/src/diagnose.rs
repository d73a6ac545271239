//! What is certainly wrong in the current file. Whatever could be right at run time is passed over.

use ferrite_text::Points;

use crate::namespace::{Match, Namespace, Tier};
use crate::rows::Cell;
use crate::{Error, Keyword, Log, Session, steps};

type Problem = ((usize, usize), String);

impl Session<'_> {
    /// Each problem's points and message, in order.
    pub fn diagnose(&self, log: &Log) -> Result<Vec<Problem>, Error> {
        let (namespace, data) = (Namespace::of(self, &[self.current])?, &self.snapshot.files()[self.current].facts);
        let mut found = Vec::new();
        for import in data.imports.iter().filter(|it| namespace.targets.contains(&(it.at, None))) {
            found.push((Cell { text: &import.name, at: import.at as usize }, format!("{} was not found", import.name)));
        }
        let blocks = steps::blocks(self.text);
        for call in blocks.iter().flat_map(|block| &block.calls) {
            self.task.check()?;
            let (name, matches) = (call.name.text, namespace.resolve(call.name.text));
            let problem = match (&matches[..], &call.arguments) {
                // One that could not be read may have a keyword that comes first.
                (_, _) if namespace.has_gaps && matches.first().is_none_or(|it| it.owner.tier != Tier::Own) => None,
                ([], _) => (!name.contains('{')).then(|| format!("no keyword is called {name}")),
                ([only], Some(given)) => wrong_count(only.keyword, given),
                ([_], None) => None,
                (several, _) => Some(format!("{name} may be any of {}", full_names(several))),
            };
            found.extend(problem.map(|problem| (call.name, problem)));
        }
        let is_unknown = |(_, problem): &(Cell, String)| problem.starts_with("no keyword");
        if data.tests.is_empty() && found.iter().any(is_unknown) {
            // A resource's keywords run with all that the suite has imported.
            let wider = Namespace::of(self, &self.files_that_see(&self.snapshot.files()[self.current].path())?)?;
            found.retain(|it| !is_unknown(it) || (!wider.has_gaps && wider.resolve(it.0.text).is_empty()));
        }
        found.sort_by_key(|(cell, _)| cell.at);
        let mut points = Points::new(self.text);
        log.add(&namespace.problems);
        Ok(found.into_iter().map(|(it, problem)| ((points.at(it.at), points.at(it.end())), problem)).collect())
    }
}

fn full_names(matches: &[Match]) -> String {
    matches.iter().map(|it| format!("{}.{}", it.owner.name, it.keyword.name)).collect::<Vec<_>>().join(", ")
}

fn wrong_count(keyword: &Keyword, given: &[Cell]) -> Option<String> {
    let (all, name_of) = (&keyword.arguments, |it: &'_ str| it.split('=').next().unwrap_or_default().to_owned());
    let positional = all.iter().take_while(|it| !it.starts_with('*')).count();
    let (takes_more, takes_any_name) = (
        all.get(positional).is_some_and(|it| it.len() > 1 && !it.starts_with("**")),
        all.last().is_some_and(|it| it.starts_with("**")),
    );
    // How many a list holds, or what a variable names, is not known.
    if given.iter().any(|it| {
        it.text.starts_with("@{")
            || it.text.starts_with("&{")
            || it.text.split_once('=').is_some_and(|(name, _)| name.contains('{'))
    }) {
        return None;
    }
    let named = |cell: &Cell| {
        let (name, _) = cell.text.split_once('=').filter(|(name, _)| !name.ends_with('\\'))?;
        (takes_any_name || all.iter().any(|it| name_of(it) == name)).then(|| name.to_owned())
    };
    // Robot reads from the end, so a value with `=` before a plain one is plain too.
    let count = given.iter().rposition(|cell| named(cell).is_none()).map_or(0, |last| last + 1);
    let names: Vec<_> = given[count..].iter().filter_map(named).collect();
    let is_missing = |(place, it): &(usize, &str)| {
        *place >= count.min(positional) && !it.contains(['=', '*']) && !names.contains(&name_of(it))
    };
    if count > positional && !takes_more {
        return Some(format!("{} takes at most {positional} arguments, not {count}", keyword.name));
    }
    // With `**options`, what looks named may fill a positional-only argument.
    let missing =
        all.iter().map(|it| &**it).enumerate().find(is_missing).filter(|_| !takes_any_name || names.is_empty());
    missing.map(|(_, name)| format!("{} needs the argument {name}", keyword.name))
}
