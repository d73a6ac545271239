//! The calls of a keyword. Each is resolved in every suite in which it can run.

use std::ops::Range;
use std::sync::Mutex;

use ferrite_language::{Error, Place, Places};
use ferrite_workspace::{Cancelled, lock, parallel, read_text};
use foldhash::{HashMap, HashSet};

use super::horizon::Horizon;
use super::loose::{Fate, loose_cells, values_of};
use super::session::{Session, Spot};
use crate::data::Keyword;
use crate::library::sketch;
use crate::sight::{FileId, Match, Meanings, Namespace, Presence, Site};
use crate::syntax::calls::Role;
use crate::syntax::document::{Document, Kind};
use crate::syntax::rows::Cell;
use crate::syntax::variables::{has_variable, may_spell};
use crate::syntax::vocabulary::Word;

/// A cell whose text could be a call of one of the names that are looked for.
pub struct Candidate {
    pub site: Site,
    pub name: Piece,
    pub arguments: Vec<Piece>,
    pub role: Role,
    /// It is in a folder's `Test Setup` or `Test Teardown`.
    is_inherited: bool,
    /// Its text fits the present name, and not only another.
    fits: bool,
    /// With variables, it may spell one of the names.
    is_computed: bool,
    pub verdict: Verdict,
}

pub struct Piece {
    pub text: String,
    pub at: usize,
}

/// What a candidate means, over all its suites.
#[derive(Clone, Default)]
pub struct Verdict {
    /// Somewhere it means the keyword, after so many bytes of prefix and owner.
    pub lead: Option<usize>,
    /// Somewhere it means another.
    pub rival: Option<String>,
    /// Somewhere it may mean the keyword, through an import that could not be followed.
    pub is_unplaced: bool,
    /// Somewhere the keyword is in sight.
    pub is_near: bool,
}

pub struct Survey {
    pub candidates: Vec<Candidate>,
    /// What may be calls, each with the reason why that is not known.
    pub doubts: Vec<Spot>,
    contexts: Vec<FileId>,
}

#[derive(Default)]
struct Findings {
    candidates: Vec<Candidate>,
    /// Values that run only if some step runs a variable.
    kept: Vec<Range<usize>>,
    suspect: Vec<Range<usize>>,
    runs_a_variable: bool,
}

impl Piece {
    fn of(cell: Cell) -> Self {
        Self { text: cell.text.into(), at: cell.at }
    }

    pub fn range(&self) -> Range<usize> {
        self.at..self.at + self.text.len()
    }
}

impl Session<'_> {
    pub(super) fn keyword_references(&self) -> Result<Places, Error> {
        let horizon = Horizon::of(self, self.current)?;
        let target = self.keywords_at_caret(&horizon)?[0];
        let survey = self.survey(&target, None)?;
        let (mut sure, mut unsure) = (Vec::new(), survey.doubts);
        for Candidate { site, name, verdict, .. } in &survey.candidates {
            let Some(lead) = verdict.lead else { continue };
            let list = if verdict.rival.is_some() { &mut unsure } else { &mut sure };
            list.push(self.spot(site.file, name.at + lead..name.range().end, ""));
        }
        let doubted = |place| Place { title: None, doubt: Some("may be another"), ..place };
        let mut all = self.places(sure);
        all.extend(self.places(unsure).into_iter().map(doubted));
        all.sort_by(|a, b| (&a.file, a.span).cmp(&(&b.file, b.span)));
        all.dedup_by(|a, b| a.file == b.file && a.span.1 == b.span.1);
        Ok(Places { name: target.keyword().name.to_string(), all, caveat: self.project.snapshot.warning() })
    }

    /// It also gathers what fits `other`, a name that the keyword may get.
    pub(super) fn survey(&self, target: &Match, other: Option<&Keyword>) -> Result<Survey, Cancelled> {
        let (project, graph) = (&self.project, self.graph()?);
        let home = Vec::from_iter(target.owner().file());
        let files = graph.files();
        let findings = parallel::map(&files, project.task, |&file| self.search(file, target.keyword(), other))?;
        let findings: Vec<_> = findings.into_iter().collect::<Result<_, _>>()?;

        let mut doubts = Vec::new();
        let companions = if home.is_empty() { files.clone() } else { graph.below(&graph.above(&home)) };
        let runs_a_variable = companions.iter().any(|file| findings.get(file.0).is_some_and(|it| it.runs_a_variable));
        for (&file, found) in companions.iter().filter_map(|file| Some((file, findings.get(file.0)?))) {
            let kept = found.kept.iter().filter(|_| runs_a_variable);
            doubts.extend(kept.map(|range| self.spot(file, range.clone(), "a step may run this value as a keyword")));
            doubts.extend(found.suspect.iter().map(|range| self.spot(file, range.clone(), "this argument may be run")));
        }
        let is_imported_by_python = !home.is_empty() && self.search_python(target, &mut doubts)?;

        let candidates: Vec<_> = findings.into_iter().flat_map(|found| found.candidates).collect();
        let mut starts: Vec<_> = candidates.iter().filter(|it| it.fits).map(|it| it.site.file).chain(home).collect();
        for inherited in candidates.iter().filter(|it| it.is_inherited) {
            starts.extend(project.suites_under(&project.owner(inherited.site.file)));
        }
        let mut survey = Survey { candidates, doubts, contexts: graph.contexts(project, &starts) };
        project.prepare(&survey.contexts)?;
        self.judge(&mut survey, target, is_imported_by_python)?;
        Ok(survey)
    }

    fn search(&self, file: FileId, keyword: &Keyword, other: Option<&Keyword>) -> Result<Findings, Cancelled> {
        let text = self.project.text(file);
        let document = Document::parse(&text);
        let is_init = self.project.owner(file).sets_up_a_folder();
        let (mut found, mut horizon) = (Findings::default(), None);
        for block in &document.blocks {
            for statement in &block.statements {
                let candidate = |name: Cell, arguments: &[Cell], role| {
                    let fits = may_fit(name.text, keyword);
                    let spells = |it: &Keyword| role != Role::Step && may_spell(name.text, &it.name);
                    let is_computed = has_variable(name.text) && spells(keyword);
                    (fits || is_computed || other.is_some_and(|it| may_fit(name.text, it))).then(|| Candidate {
                        site: Site { file, before: block.span.start..name.at },
                        name: Piece::of(name),
                        arguments: arguments.iter().copied().map(Piece::of).collect(),
                        role,
                        is_inherited: is_init
                            && matches!(statement.kind, Kind::Setting(Some(Word::TestSetup | Word::TestTeardown))),
                        fits: fits || is_computed,
                        is_computed,
                        verdict: Verdict::default(),
                    })
                };
                for call in &statement.calls {
                    found.runs_a_variable |= call.role != Role::Step && has_variable(call.name.text);
                    found.candidates.extend(candidate(call.name, &call.arguments, call.role));
                }
                let is_named = |cell: &Cell| may_fit(cell.text, keyword) || other.is_some_and(|it| it.fits(cell.text));
                for value in loose_cells(statement).flat_map(values_of).filter(is_named) {
                    if horizon.is_none() {
                        horizon = Some(Horizon::of(self, file)?);
                    }
                    let Some(horizon) = &horizon else { continue };
                    let means_it = || {
                        horizon.own.leads(value.text).any(|lead| {
                            let name = &value.text[lead..];
                            keyword.fits(name) || name.split_once('.').is_some_and(|(_, rest)| keyword.fits(rest))
                        })
                    };
                    let later = statement.values.iter().copied().filter(|cell| cell.at > value.at).collect::<Vec<_>>();
                    match self.fate(horizon, block, statement, value, 0) {
                        Fate::Runs => found.candidates.extend(candidate(value, &later, Role::Mention)),
                        Fate::Kept if means_it() => found.kept.push(value.range()),
                        Fate::Suspect if means_it() => found.suspect.push(value.range()),
                        _ => {}
                    }
                }
            }
        }
        Ok(found)
    }

    /// Adds the strings in the project's Python that name the keyword. It returns whether one names its file.
    fn search_python(&self, target: &Match, doubts: &mut Vec<Spot>) -> Result<bool, Cancelled> {
        let mut names_the_file = false;
        for spot in self.python_strings(|string| {
            let first = string.split("  ").next().unwrap_or(string);
            let is_call =
                |name: &str| target.keyword().fits(name) && name.contains(|c: char| c.is_uppercase() || c == ' ');
            is_call(first)
                || first.split_once('.').is_some_and(|(_, rest)| is_call(rest))
                || string.ends_with(target.owner().file_name())
        })? {
            if spot.text.ends_with(target.owner().file_name()) {
                names_the_file = true;
            } else {
                doubts.push(Spot { text: "Python may run this as a keyword".into(), ..spot });
            }
        }
        Ok(names_the_file)
    }

    /// In those of the project's modules that can reach into Robot.
    pub(super) fn python_strings(&self, is_wanted: impl Fn(&str) -> bool + Sync) -> Result<Vec<Spot>, Cancelled> {
        let sources: Vec<_> =
            self.project.modules().iter().filter(|path| path.extension().is_some_and(|it| it == "py")).collect();
        let found = parallel::map(&sources, self.project.task, |path| {
            let text =
                read_text(path).filter(|text| text.contains("BuiltIn") || text.contains("run_key")).unwrap_or_default();
            let wanted = sketch::strings(&text).filter(|range| is_wanted(&text[range.clone()]));
            wanted
                .map(|range| Spot { path: path.to_path_buf(), text: text[range.clone()].into(), range })
                .collect::<Vec<_>>()
        })?;
        Ok(found.concat())
    }

    fn judge(&self, survey: &mut Survey, target: &Match, is_imported_by_python: bool) -> Result<(), Cancelled> {
        let verdicts = Mutex::new(vec![Verdict::default(); survey.candidates.len()]);
        self.in_each_context(survey, |root, namespace, numbers| {
            let sees_it = target.owner().file().is_none_or(|home| namespace.files().any(|file| file == home));
            let may_be_imported = !sees_it && namespace.gaps.iter().any(|gap| gap.is_any_resource());
            // Something that is not in the project may import a resource that nothing here does.
            let is_open = is_imported_by_python
                || (!self.project.owner(root).is_suite() && self.graph().is_ok_and(|it| it.above(&[root]).len() == 1));
            let mut resolver = Resolver::new(namespace);
            let all: Vec<_> = numbers
                .iter()
                .map(|&it| resolver.resolve(&survey.candidates[it].name.text, &survey.candidates[it].site))
                .collect();
            let mut verdicts = lock(&verdicts);
            for (&number, meanings) in numbers.iter().zip(all) {
                let (verdict, candidate) = (&mut verdicts[number], &survey.candidates[number]);
                verdict.is_near |= sees_it;
                let is_by_name = || {
                    namespace
                        .leads(&candidate.name.text)
                        .any(|lead| target.keyword().fits(&candidate.name.text[lead..]))
                        || candidate.name.text.contains('.')
                };
                verdict.is_unplaced |= !sees_it
                    && candidate.fits
                    && is_by_name()
                    && match meanings.all.first() {
                        None => is_open || may_be_imported,
                        Some(found) => may_be_imported && found.owner().is_library(),
                    };
                for found in &meanings.all {
                    match found.is(target) {
                        true if found.member.presence == Presence::Guessed => verdict.is_unplaced = true,
                        true => verdict.lead = Some(found.lead),
                        false => drop(verdict.rival.get_or_insert_with(|| found.full_name())),
                    }
                }
            }
        })?;
        for (candidate, verdict) in survey.candidates.iter_mut().zip(lock(&verdicts).drain(..)) {
            let reason = match verdict.lead {
                None if verdict.is_unplaced => Some("this may be a call, through an import that cannot be followed"),
                None if candidate.is_computed && verdict.is_near && verdict.rival.is_none() => {
                    Some("this name is made while running, and may be a call")
                }
                _ => None,
            };
            survey.doubts.extend(reason.map(|reason| self.spot(candidate.site.file, candidate.name.range(), reason)));
            candidate.verdict = verdict;
        }
        Ok(())
    }

    /// Gives `work` each suite's namespace, and the numbers of the candidates that run in it.
    pub(super) fn in_each_context(
        &self,
        survey: &Survey,
        work: impl Fn(FileId, &Namespace, &[usize]) + Sync,
    ) -> Result<(), Cancelled> {
        let mut by_file = HashMap::<_, Vec<_>>::default();
        let mut inherited = Vec::new();
        for (number, candidate) in survey.candidates.iter().enumerate() {
            if candidate.is_inherited {
                let suites = self.project.suites_under(&self.project.owner(candidate.site.file));
                if !suites.is_empty() {
                    inherited.push((number, HashSet::from_iter(suites)));
                    continue;
                }
            }
            by_file.entry(candidate.site.file).or_default().push(number);
        }
        let in_context = |&root: &FileId| {
            let namespace = self.project.namespace(&[root])?;
            let mut numbers: Vec<_> =
                namespace.files().filter_map(|file| by_file.get(&file)).flatten().copied().collect();
            numbers.extend(inherited.iter().filter(|(_, suites)| suites.contains(&root)).map(|(number, _)| number));
            work(root, &namespace, &numbers);
            Ok(())
        };
        parallel::map(&survey.contexts, self.project.task, in_context)?.into_iter().collect()
    }
}

/// Resolves a text once, unless its meaning depends on where it stands.
pub struct Resolver<'n, 't> {
    namespace: &'n Namespace,
    known: HashMap<&'t str, Meanings<'n>>,
}

impl<'n, 't> Resolver<'n, 't> {
    pub fn new(namespace: &'n Namespace) -> Self {
        Self { namespace, known: HashMap::default() }
    }

    pub fn resolve(&mut self, call: &'t str, site: &Site) -> Meanings<'n> {
        if let Some(known) = self.known.get(call) {
            return known.clone();
        }
        let meanings = self.namespace.resolve(call, site);
        if !meanings.has_rivals {
            self.known.insert(call, meanings.clone());
        }
        meanings
    }
}

/// After any prefix or owner. Resolving it tells.
fn may_fit(call: &str, keyword: &Keyword) -> bool {
    let starts = call.match_indices([' ', '.']).take(12).map(|(at, _)| at + 1);
    [0].into_iter().chain(starts).any(|start| keyword.fits(&call[start..]))
}
