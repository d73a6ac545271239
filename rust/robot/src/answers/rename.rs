//! Renames a keyword, once every call has been resolved as it would be afterwards and found to mean the same.

use std::sync::{Arc, Mutex};

use ferrite_language::{Error, FileEdit};
use ferrite_workspace::{Cancelled, lock};

use super::horizon::Horizon;
use super::session::{Session, Spot};
use super::uses::{Candidate, Resolver, Survey};
use crate::data::{Data, Keyword};
use crate::sight::{FileId, Match, Meanings};
use crate::syntax::calls::{Role, Special};
use crate::syntax::document::Control;
use crate::syntax::names::are_same;
use crate::syntax::rows::is_one_cell;
use crate::syntax::variables::{has_variable, is_target, unclosed};

/// A keyword before and after.
struct Change<'c> {
    old: &'c Keyword,
    new: &'c Keyword,
    /// For each of the new name's embedded arguments, its place in the old.
    sources: Vec<usize>,
}

impl Session<'_> {
    pub(super) fn renamable_keyword(&self) -> Result<String, Error> {
        let horizon = Horizon::of(self, self.current)?;
        let (target, _) = self.keyword_to_rename(&horizon)?;
        Ok(target.keyword().name.to_string())
    }

    fn keyword_to_rename<'h>(&self, horizon: &'h Horizon) -> Result<(Match<'h>, FileId), Error> {
        let [target] = self.keywords_at_caret(horizon)?[..] else {
            return Err("this call may mean several keywords; rename one where it is defined".into());
        };
        let name = &target.keyword().name;
        let home = target.owner().file().ok_or_else(|| format!("{name} is a library's keyword"))?;
        self.check_is_the_projects(home, name)?;
        Ok((target, home))
    }

    /// Other projects may use what is installed, or lies outside the workspace.
    pub(super) fn check_is_the_projects(&self, file: FileId, name: &str) -> Result<(), Error> {
        let path = self.path_of(file);
        let is_inside =
            file == self.current || self.project.folders.iter().any(|folder| path.starts_with(&folder.root));
        if !is_inside || path.components().any(|part| part.as_os_str() == "site-packages") {
            return Err(format!("{name} is defined outside the project, in {}", path.display()).into());
        }
        self.project.snapshot.warning().map_or(Ok(()), |warning| Err(format!("nothing was renamed: {warning}").into()))
    }

    /// Its definition and its calls. A call keeps its prefix, its owner and its embedded values.
    pub(super) fn rename_keyword(&self, new: &str) -> Result<Vec<FileEdit>, Error> {
        let horizon = Horizon::of(self, self.current)?;
        let (target, home) = self.keyword_to_rename(&horizon)?;
        check_name(new)?;
        let after = Arc::new(target.owner().data.with_keyword_renamed(target.place, new));
        let change = Change::between(target.keyword(), &after.keywords[target.place])?;
        let name_of = |keyword: &Keyword| keyword.at as usize..keyword.at as usize + keyword.name.len();

        let mut survey = self.survey(&target, Some(change.new))?;
        let mut obstacles = std::mem::take(&mut survey.doubts);
        let twins = after.keywords.iter().filter(|other| other.at != change.old.at && are_same(&other.name, new));
        obstacles.extend(twins.map(|twin| self.spot(home, name_of(twin), format!("{new} is defined already"))));

        let mut replacements = vec![self.spot(home, name_of(change.old), new)];
        let mut texts = Vec::new();
        for candidate in &survey.candidates {
            let Candidate { site, name, verdict, .. } = candidate;
            let renamed = verdict.lead.map(|lead| change.apply(candidate, lead).map(|text| (lead, text)));
            texts.push(match renamed {
                Some(Ok((lead, text))) => {
                    replacements.push(self.spot(site.file, name.at + lead..name.range().end, &text));
                    [&name.text[..lead], &text].concat()
                }
                Some(Err(reason)) => {
                    obstacles.push(self.spot(site.file, name.range(), reason));
                    name.text.clone()
                }
                None => name.text.clone(),
            });
        }
        obstacles.extend(self.changed_meanings(&survey, &texts, home, &after)?);
        self.refuse_for(obstacles)?;
        Ok(self.edits(replacements))
    }

    /// The proof. `texts` has what each candidate will say.
    fn changed_meanings(
        &self,
        survey: &Survey,
        texts: &[String],
        home: FileId,
        data: &Arc<Data>,
    ) -> Result<Vec<Spot>, Cancelled> {
        let obstacles = Mutex::new(vec![None; texts.len()]);
        self.in_each_context(survey, |root, namespace, numbers| {
            let changed = namespace.with(home, data);
            let (mut before, mut after) = (Resolver::new(namespace), Resolver::new(&changed));
            for &number in numbers {
                let Candidate { site, name, .. } = &survey.candidates[number];
                let (was, would_be) = (before.resolve(&name.text, site), after.resolve(&texts[number], site));
                let is_same = was.is_ambiguous == would_be.is_ambiguous
                    && was.all.len() == would_be.all.len()
                    && was.all.iter().all(|old| would_be.all.iter().any(|new| old.is(new)));
                // A library that could not be read may have had it.
                let is_lost = was.all.is_empty()
                    && texts[number] != name.text
                    && namespace.gaps.iter().any(|gap| gap.spells_keyword(&name.text, &self.project));
                if !is_same || is_lost {
                    let suite = if root == site.file {
                        String::new()
                    } else {
                        format!("from {}, ", self.project.owner(root).file_name())
                    };
                    let reason = format!("{suite}this would mean {}, not {}", in_words(&would_be), in_words(&was));
                    lock(&obstacles)[number].get_or_insert_with(|| self.spot(site.file, name.range(), reason));
                }
            }
        })?;
        Ok(lock(&obstacles).drain(..).flatten().collect())
    }
}

fn in_words(meanings: &Meanings) -> String {
    let names: Vec<_> = meanings.all.iter().map(Match::full_name).collect();
    if names.is_empty() { "no known keyword".into() } else { names.join(" or ") }
}

fn check_name(new: &str) -> Result<(), String> {
    let is_syntax =
        Control::of(new).is_some() || ["...", "\\", "AND", "|"].contains(&new) || new.eq_ignore_ascii_case("none");
    if !is_one_cell(new) || is_syntax || is_target(new) || new.starts_with(['*', '[']) || unclosed(new).is_some() {
        return Err(format!("{new:?} is not one cell that can name a keyword"));
    }
    match Special::of(new) {
        Some(special) if special.runs() || matches!(special, Special::Sets(_)) => Err(format!("{new} is BuiltIn's")),
        _ => Ok(()),
    }
}

impl<'c> Change<'c> {
    fn between(old: &'c Keyword, new: &'c Keyword) -> Result<Self, String> {
        let holes = |keyword: &'c Keyword| keyword.embedded().map_or(&[][..], |embedded| &embedded.holes);
        let source = |name: &str| holes(old).iter().position(|hole| are_same(&hole.name, name));
        let sources: Vec<_> = holes(new).iter().filter_map(|hole| source(&hole.name)).collect();
        // The keyword's steps use them by name.
        if holes(new).len() != holes(old).len() || !(0..holes(old).len()).all(|place| sources.contains(&place)) {
            return Err(
                "the new name must have the same embedded arguments as the old; rename those as variables".into()
            );
        }
        Ok(Self { old, new, sources })
    }

    /// What a call must say after its lead, or why nothing will do.
    fn apply(&self, candidate: &Candidate, lead: usize) -> Result<String, String> {
        if let Some(rival) = &candidate.verdict.rival {
            return Err(format!("this call may also mean {rival}"));
        }
        let (Some(old), Some(new)) = (self.old.embedded(), self.new.embedded()) else {
            return Ok(self.new.name.to_string());
        };
        let call = &candidate.name.text[lead..];
        let before = old.values(call).ok_or("this call has another prefix in another suite")?;
        let values: Vec<_> = self.sources.iter().map(|&place| &call[before[place].clone()]).collect();
        let text = new.fill(values.iter().copied());
        let is_column = |value: &&&str| has_variable(value);
        if candidate.role == Role::Template && !self.sources.is_sorted() && values.iter().filter(is_column).count() > 1
        {
            return Err("this template's columns would change their order".into());
        }
        let after = new.values(&text).filter(|_| is_one_cell(&text) && !is_target(&text));
        if after.is_none_or(|ranges| !ranges.into_iter().map(|range| &text[range]).eq(values)) {
            return Err(format!("{text:?} would not give the arguments the same values"));
        }
        Ok(text)
    }
}
