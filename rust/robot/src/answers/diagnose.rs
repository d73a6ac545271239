//! What is wrong. Whatever could be right at run time is passed over, or marked as a doubt.

use std::ops::Range;
use std::path::PathBuf;

use ferrite_language::{Error, Extent, Place, Problem, Problems};
use ferrite_workspace::{Cancelled, parallel};
use foldhash::{HashMap, HashSet};

use super::horizon::Horizon;
use super::session::Session;
use super::uses::Resolver;
use crate::data::ImportKind;
use crate::sight::{Cause, FileId, Gap, Match, Meanings, Origin, Site};
use crate::syntax::calls::{Call, Role as CallRole};
use crate::syntax::document::{Block, Control, Document, Kind, Statement};
use crate::syntax::embedded::Embedded;
use crate::syntax::names::{Key, is_slip_of};
use crate::syntax::occurrences::{Occurrence, Role, occurrences};
use crate::syntax::rows::Cell;
use crate::syntax::validate::{self, FileKind, Remedy};
use crate::syntax::variables::{has_variable, inside, is_whole, may_spell};
use crate::syntax::vocabulary::Word;

const CONSENT_HINT: &str = "Create Database imports the project's libraries";
const NOT_READ: &str = "an import was not read";
const UNLESS_HIDDEN: &str = ", unless an import that was not read has it";
/// In the status bar.
const MOST_NAMED: usize = 3;

pub struct Finding {
    pub range: Range<usize>,
    pub message: String,
    pub doubt: Option<&'static str>,
    pub fault: Fault,
}

/// With what a fix needs to know.
pub enum Fault {
    Syntax(Option<Remedy>),
    Import,
    UnknownKeyword {
        arguments: Vec<String>,
    },
    /// With the full names of the keywords that fit.
    Ambiguous {
        names: Vec<String>,
        lead: usize,
    },
    Arguments,
    /// With the bytes of its name.
    UnknownVariable(Range<usize>),
    Environment,
}

impl Session<'_> {
    pub(super) fn diagnose(&self, extent: Extent) -> Result<Problems, Error> {
        self.diagnose_all(&self.files_in(extent), CONSENT_HINT)
    }

    /// Of some of the project's files. The hint says how to give consent, if that would help.
    pub fn problems_of(&self, paths: &[PathBuf], consent_hint: &str) -> Result<Problems, Error> {
        let file_at = |path: &PathBuf| self.project.file_at(path).ok_or(format!("{} cannot be read", path.display()));
        self.diagnose_all(&paths.iter().map(file_at).collect::<Result<Vec<_>, _>>()?, consent_hint)
    }

    fn diagnose_all(&self, files: &[FileId], consent_hint: &str) -> Result<Problems, Error> {
        if files.len() > 1 {
            self.project.prepare(files)?;
            self.graph()?;
        }
        let (mut all, mut gaps) = (Vec::new(), Vec::new());
        for checked in parallel::map(files, self.project.task, |&file| self.problems_in(file))? {
            let (problems, hiding) = checked?;
            all.extend(problems);
            gaps.extend(hiding);
        }
        Ok(Problems { all, caveat: self.caveat(&gaps, consent_hint) })
    }

    /// With the imports that kept something from being checked.
    fn problems_in(&self, file: FileId) -> Result<(Vec<Problem>, Vec<Gap>), Cancelled> {
        let horizon = Horizon::of(self, file)?;
        let text = self.project.text(file);
        let findings = match file == self.current {
            true => self.findings(&horizon, &self.document)?,
            false => self.findings(&horizon, &Document::parse(&text))?,
        };
        self.log_gaps(&horizon.own);
        let mut locator = self.locator(&self.path_of(file), &text);
        let problem =
            |it: Finding| Problem { place: Place { doubt: it.doubt, ..locator.place(it.range) }, message: it.message };
        Ok((
            findings.into_iter().map(problem).collect(),
            horizon.own.gaps.into_iter().filter(Gap::hides_something).collect(),
        ))
    }

    fn caveat(&self, gaps: &[Gap], consent_hint: &str) -> Option<String> {
        let mut parts = Vec::from_iter(self.project.config.problems.first().cloned());
        let mut names: Vec<&str> = Vec::new();
        for name in gaps.iter().map(|gap| gap.name.rsplit(['/', '\\']).next().unwrap_or(&gap.name)) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        if !names.is_empty() {
            let more = if names.len() > MOST_NAMED {
                format!(" and {} more", names.len() - MOST_NAMED)
            } else {
                String::new()
            };
            names.truncate(MOST_NAMED);
            parts.push(format!("not checked: what comes from {}{more}", names.join(", ")));
        }
        parts.extend(gaps.iter().find_map(|gap| match &gap.cause {
            Cause::NeedsConsent => Some(consent_hint.into()),
            Cause::NoRobot(reason) => Some(reason.clone()),
            _ => None,
        }));
        parts.extend(self.project.snapshot.warning());
        (!parts.is_empty()).then(|| format!("Robot: {}", parts.join("; ")))
    }

    /// In the order of the text.
    pub(super) fn findings(&self, horizon: &Horizon, document: &Document) -> Result<Vec<Finding>, Cancelled> {
        let mut checker = Checker { session: self, horizon, found: Vec::new(), existence: HashMap::default() };
        for mistake in validate::mistakes(document, FileKind::of(horizon.owner.file_name())) {
            checker.add(mistake.range, mistake.message, Fault::Syntax(mistake.remedy));
        }
        checker.imports();
        // `\${name}` hands the name to a keyword, which may set it.
        let cells = document.blocks.iter().flat_map(|block| &block.statements).flat_map(|statement| &statement.values);
        let handed = cells.filter_map(|cell| cell.text.strip_prefix('\\')).filter(|rest| is_whole(rest, '$'));
        checker.existence.extend(handed.map(|variable| (Key::of(inside(variable)), Existence::Possible)));
        let mut resolver = Resolver::new(&horizon.own);
        for block in &document.blocks {
            self.project.task.check()?;
            for statement in &block.statements {
                checker.old_loop(statement);
                for call in statement.calls.iter().filter(|call| call.role != CallRole::Mention) {
                    let site = Site { file: horizon.file, before: block.span.start..call.name.at };
                    checker.call(statement, call, &site, resolver.resolve(call.name.text, &site));
                }
            }
            checker.variables(block);
        }
        self.project.task.check()?;
        checker.found.sort_by_key(|finding| finding.range.start);
        Ok(checker.found)
    }
}

struct Checker<'c> {
    session: &'c Session<'c>,
    horizon: &'c Horizon<'c>,
    found: Vec<Finding>,
    /// Of the variables that are not local.
    existence: HashMap<Key, Existence>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Existence {
    Possible,
    FarFetched,
    Impossible,
}

impl<'c> Checker<'c> {
    fn add(&mut self, range: Range<usize>, message: String, fault: Fault) {
        self.found.push(Finding { range, message, doubt: None, fault });
    }

    fn doubt(&mut self, range: Range<usize>, message: String, fault: Fault, doubt: &'static str) {
        self.found.push(Finding { range, message, doubt: Some(doubt), fault });
    }

    fn imports(&mut self) {
        for gap in &self.horizon.own.gaps {
            let Some(range) = gap.range.clone() else { continue };
            let doubt = (!gap.is_certain()).then_some("not checked");
            self.found.push(Finding { range, message: gap.to_string(), doubt, fault: Fault::Import });
        }
    }

    fn old_loop(&mut self, statement: &Statement) {
        let is_gone = || {
            let described = self.session.project.built_in()?;
            Some(described.library.as_ref()?.version.split('.').next()?.parse::<u32>().ok()? >= 4)
        };
        if let (Kind::Control(Control::OldFor), Some(head)) = (statement.kind, statement.head)
            && is_gone() == Some(true)
        {
            self.add(head.range(), "this Robot has only FOR … END".into(), Fault::Syntax(None));
        }
    }

    fn call(&mut self, statement: &Statement, call: &Call, site: &Site, mut meanings: Meanings<'c>) {
        let horizon = self.horizon;
        let is_computed =
            call.role != CallRole::Step && (has_variable(call.name.text) || call.name.text.contains('\\'));
        if call.role == CallRole::Row && is_computed {
            return self.embedded_row(statement, call, site);
        }
        // Of a folder's steps, only these run in the suites below it.
        let is_inherited = matches!(statement.kind, Kind::Setting(Some(Word::TestSetup | Word::TestTeardown)));
        let looks_further = is_inherited || !horizon.owner.sets_up_a_folder();
        if meanings.all.is_empty() && looks_further && !is_computed {
            meanings = horizon.resolve(call.name.text, site);
            // Each suite may have its own.
            meanings.is_ambiguous = false;
        }
        match &meanings.all[..] {
            _ if is_computed => {}
            [] if call.role == CallRole::Row => {}
            [] => self.unknown_keyword(call),
            _ if meanings.is_ambiguous && call.role != CallRole::Row => self.ambiguous(call, site, &meanings.all),
            _ if meanings.is_ambiguous || call.role == CallRole::Template => {}
            all => self.arguments(statement, call, site, all),
        }
    }

    /// A row fills the template's embedded arguments if it has a value for each.
    fn embedded_row(&mut self, statement: &Statement, call: &Call, site: &Site) {
        let embedded = Embedded::parse(call.name.text).filter(|it| it.holes.len() == call.arguments.len());
        let Some(name) = embedded.map(|it| it.fill(call.arguments.iter().map(|cell| cell.text))) else { return };
        if !has_variable(&name)
            && self.horizon.resolve(&name, site).all.is_empty()
            && !self.horizon.may_hide_keyword(&name)
        {
            self.add(statement.span(), format!("no keyword is called {name}"), Fault::Arguments);
        }
    }

    fn unknown_keyword(&mut self, call: &Call) {
        let (name, own) = (call.name.text, &self.horizon.own);
        let message = format!("no keyword is called {name}");
        let fault = Fault::UnknownKeyword { arguments: call.arguments.iter().map(|cell| cell.text.into()).collect() };
        if !self.horizon.may_hide_keyword(name) {
            // Then only the names of today's BuiltIn are known.
            let doubt = own.gaps.iter().any(|gap| gap.name == "BuiltIn").then_some("BuiltIn was not read");
            return self.found.push(Finding { range: call.name.range(), message, doubt, fault });
        }
        let bare = own.leads(name).next().map_or(name, |lead| &name[lead..]);
        let bare = bare.rsplit('.').next().unwrap_or(bare);
        if self.horizon.both().flat_map(|it| &it.gaps).any(|gap| gap.spells_keyword(bare, &self.session.project)) {
            return;
        }
        // One keyword of a shared resource should not switch off the checks of all that use any other.
        // And a library gets an alias so that it can be called by that.
        let is_far_fetched = |gap: &Gap| gap.has_alias || (gap.is_late && gap.importer != self.horizon.owner.path);
        let mut known = own.owners().flat_map(|owner| &owner.data.keywords);
        if let Some(meant) = known.find(|keyword| is_slip_of(bare, &keyword.name)) {
            self.doubt(call.name.range(), format!("{message}; is it {}?", meant.name), fault, NOT_READ);
        } else if !name.contains('.') && self.horizon.gaps_hiding(name).all(is_far_fetched) {
            self.doubt(call.name.range(), message + UNLESS_HIDDEN, fault, NOT_READ);
        }
    }

    fn ambiguous(&mut self, call: &Call, site: &Site, all: &[Match]) {
        // A suite may settle it, with a search order or a keyword of its own.
        let is_settled = self.horizon.wider().is_some_and(|wider| {
            let meanings = wider.resolve(call.name.text, site);
            !meanings.is_ambiguous || meanings.all.iter().any(|found| all.iter().all(|rival| !rival.is(found)))
        });
        let is_own = all[0].member.is_root;
        if is_own || !(is_settled || self.horizon.own.gaps.iter().any(Gap::is_any_resource)) {
            let names: Vec<_> = all.iter().map(Match::full_name).collect();
            let message = format!("{} may be any of {}", call.name.text, names.join(", "));
            self.add(call.name.range(), message, Fault::Ambiguous { names, lead: all[0].lead });
        }
    }

    fn arguments(&mut self, statement: &Statement, call: &Call, site: &Site, all: &[Match]) {
        let given: Vec<_> = call.arguments.iter().map(|cell| cell.text).collect();
        let misuse = |found: &Match| {
            let is_raw = found.owner().is_library() && call.special().is_some_and(|it| it.takes_no_names());
            found.keyword().misuse(&given, !is_raw)
        };
        let Some(message) = all.iter().map(misuse).reduce(|first, other| other.and(first)).flatten() else { return };
        // What could not be read, or what a suite adds, may come first.
        let (found, project) = (all[0], &self.session.project);
        let comes_first = |gap: &Gap| match gap.kind {
            ImportKind::Resource => gap.is_any_resource(),
            _ => gap.spells_keyword(&found.keyword().name, project) && found.owner().origin == Origin::StandardLibrary,
        };
        let is_shadowed =
            found.owner().is_library() && found.lead == 0 && self.horizon.own.gaps.iter().any(comes_first);
        let fits_another = || {
            self.horizon
                .wider()
                .is_some_and(|it| it.resolve(call.name.text, site).all.iter().any(|it| misuse(it).is_none()))
        };
        if !is_shadowed && !fits_another() {
            let range = if call.role == CallRole::Row { statement.span() } else { call.name.range() };
            self.add(range, message, Fault::Arguments);
        }
    }

    fn variables(&mut self, block: &Block) {
        let all = occurrences(block);
        let excuses = Excuses::of(&all);
        for occurrence in &all {
            let name = occurrence.name.text;
            match occurrence.role {
                Role::Use if occurrence.local.is_none() => {
                    let existence = self.existence_of(occurrence);
                    if existence != Existence::Possible && !excuses.cover(occurrence) {
                        self.unknown_variable(occurrence, existence);
                    }
                }
                Role::Environment
                    if !name.contains('=')
                        && !has_variable(name)
                        && self.session.project.environment_variable(name).is_none() =>
                {
                    let message = format!("{name} is set neither in the editor's environment nor in robot.toml");
                    self.doubt(occurrence.whole.range(), message, Fault::Environment, "a run may set it");
                }
                _ => {}
            }
        }
    }

    fn unknown_variable(&mut self, occurrence: &Occurrence, existence: Existence) {
        let Some(name) = occurrence.readings().last() else { return };
        let (range, fault) = (occurrence.whole.range(), Fault::UnknownVariable(name.range()));
        let message = format!("no variable is called ${{{}}}", name.text);
        match existence {
            Existence::FarFetched => self.doubt(range, message + UNLESS_HIDDEN, fault, NOT_READ),
            _ => self.add(range, message, fault),
        }
    }

    fn existence_of(&mut self, occurrence: &Occurrence) -> Existence {
        let (session, horizon) = (self.session, self.horizon);
        let look = || {
            // `${part-${n}}` may be a name of its own.
            if has_variable(occurrence.name.text) || horizon.outer(occurrence).is_some() {
                Existence::Possible
            } else if !horizon.may_hide_variable(occurrence) {
                Existence::Impossible
            } else if session.is_far_fetched(horizon, occurrence) {
                Existence::FarFetched
            } else {
                Existence::Possible
            }
        };
        *self.existence.entry(Key::of(occurrence.name.text)).or_insert_with(look)
    }
}

/// Why a variable that a block uses before any definition may still exist.
#[derive(Default)]
struct Excuses<'a> {
    /// The block asks whether they exist.
    probed: HashSet<Key>,
    /// An earlier round of a loop may have assigned them.
    in_loops: HashSet<Key>,
    /// Names that the block makes of variables, and assigns to.
    computed: Vec<Cell<'a>>,
}

impl<'a> Excuses<'a> {
    fn of(all: &[Occurrence<'a>]) -> Self {
        let mut excuses = Self::default();
        for occurrence in all {
            let keys = occurrence.readings().map(|name| Key::of(name.text));
            match occurrence.role {
                Role::Probe => excuses.probed.extend(keys),
                Role::Assigned | Role::Shared if has_variable(occurrence.name.text) => {
                    excuses.computed.push(occurrence.name)
                }
                Role::Assigned if occurrence.is_in_loop => excuses.in_loops.extend(keys),
                _ => {}
            }
        }
        excuses
    }

    fn cover(&self, occurrence: &Occurrence) -> bool {
        occurrence.readings().any(|name| {
            let key = Key::of(name.text);
            let may_be_it =
                |made: &Cell| made.end() < name.at && (is_whole(made.text, '$') || may_spell(made.text, name.text));
            self.probed.contains(&key)
                || (occurrence.is_in_loop && self.in_loops.contains(&key))
                || self.computed.iter().any(may_be_it)
        })
    }
}
