//! What is certainly wrong. Whatever could be right at run time is passed over.

use std::fmt;

use ferrite_language::{Error, Extent, Locator, Problem, Problems};
use ferrite_workspace::parallel;

use crate::namespace::{Match, Namespace, Tier};
use crate::rows::Cell;
use crate::steps::{self, Call};
use crate::{Keyword, Session};

const CONSENT_HINT: &str = "Robot: Create Database imports the project's libraries";

enum Fault {
    MissingFile,
    UnknownKeyword,
    /// With the full names of the keywords that fit.
    Ambiguous(String),
    /// With the message.
    WrongArguments(String),
}

struct Finding<'a> {
    cell: Cell<'a>,
    fault: Fault,
}

impl fmt::Display for Finding<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let name = self.cell.text;
        match &self.fault {
            Fault::MissingFile => write!(formatter, "{name} was not found"),
            Fault::UnknownKeyword => write!(formatter, "no keyword is called {name}"),
            Fault::Ambiguous(names) => write!(formatter, "{name} may be any of {names}"),
            Fault::WrongArguments(message) => formatter.write_str(message),
        }
    }
}

impl Session<'_> {
    pub(crate) fn diagnose(&self, extent: Extent) -> Result<Problems, Error> {
        let files = self.files_in(extent);
        if extent == Extent::Project {
            // One run of Python describes every library, which each file then finds remembered.
            Namespace::of(self, &files)?;
        }
        let mut all = Vec::new();
        for problems in parallel::map(&files, self.task, |&file| self.problems_in(file))? {
            all.extend(problems?);
        }
        Ok(Problems { all, caveat: self.wants_consent().then(|| CONSENT_HINT.into()) })
    }

    fn problems_in(&self, number: usize) -> Result<Vec<Problem>, Error> {
        let namespace = Namespace::of(self, &[number])?;
        let file = &self.snapshot.files()[number];
        let text = file.text();
        let mut found = Vec::new();
        for import in file.facts.imports.iter().filter(|it| namespace.targets.contains(&(it.at, None))) {
            found
                .push(Finding { cell: Cell { text: &import.name, at: import.at as usize }, fault: Fault::MissingFile });
        }
        for call in steps::blocks(&text).iter().flat_map(|block| &block.calls) {
            self.task.check()?;
            found.extend(fault_of(call, &namespace).map(|fault| Finding { cell: call.name, fault }));
        }
        let is_unknown = |finding: &Finding| matches!(finding.fault, Fault::UnknownKeyword);
        if file.facts.tests.is_empty() && found.iter().any(is_unknown) {
            // A resource's keywords run with all that the suite has imported.
            let wider = Namespace::of(self, &self.files_that_see(&file.path())?)?;
            found.retain(|it| !is_unknown(it) || (!wider.has_gaps && wider.resolve(it.cell.text).is_empty()));
        }
        found.sort_by_key(|finding| finding.cell.at);
        self.log.add(&namespace.problems);
        let mut locator = Locator::of(file, number == self.current, &text);
        let problem =
            |it: &Finding| Problem { place: locator.place(it.cell.at..it.cell.end()), message: it.to_string() };
        Ok(found.iter().map(problem).collect())
    }
}

fn fault_of(call: &Call, namespace: &Namespace) -> Option<Fault> {
    let matches = namespace.resolve(call.name.text);
    match (&matches[..], &call.arguments) {
        // One that could not be read may have a keyword that comes first.
        _ if namespace.has_gaps && matches.first().is_none_or(|it| it.owner.tier != Tier::Own) => None,
        ([], _) => (!call.name.text.contains('{')).then_some(Fault::UnknownKeyword),
        ([only], Some(given)) => wrong_count(only.keyword, given).map(Fault::WrongArguments),
        ([_], None) => None,
        (several, _) => Some(Fault::Ambiguous(full_names(several))),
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
