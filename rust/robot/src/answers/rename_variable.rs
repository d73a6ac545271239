//! Renames a variable, unless another would be caught by the new name or something out of reach uses the old.

use std::ops::Range;

use ferrite_language::{Error, FileEdit};
use ferrite_workspace::{Cancelled, parallel};
use foldhash::HashSet;

use super::horizon::Horizon;
use super::session::{Session, Spot};
use super::variable_uses::{Use, Uses};
use crate::sight::{FileId, Gap, Match, Namespace};
use crate::syntax::calls::{Call, Special};
use crate::syntax::document::{Document, Statement};
use crate::syntax::names::{Key, are_same};
use crate::syntax::occurrences::{Occurrence, Role, occurrences};
use crate::syntax::rows::{Cell, is_one_cell};
use crate::syntax::variables::{
    expression_names, inside, is_whole, leading_variable, may_spell, split_named, variables,
};

impl Session<'_> {
    pub(super) fn renamable_variable(&self, occurrence: &Occurrence) -> Result<String, Error> {
        Ok(self.variable_to_rename(&Horizon::of(self, self.current)?, occurrence)?.name)
    }

    fn variable_to_rename(&self, horizon: &Horizon, occurrence: &Occurrence) -> Result<Uses, Error> {
        let uses = self.uses_of(horizon, occurrence)?;
        let name = format!("${{{}}}", uses.name);
        if uses.files.is_empty() {
            return Ok(uses);
        }
        if horizon.is_built_in(&uses.name) {
            return Err(format!("{name} is built in").into());
        }
        if let Some(owner) =
            self.namespace_around(&uses)?.variables_named(&uses.name).map(|it| it.owner).find(|it| it.file().is_none())
        {
            return Err(format!("{name} is defined in {}, which is not Robot data", owner.file_name()).into());
        }
        let mut definitions = uses.all.iter().filter(|it| it.role.defines()).peekable();
        definitions.peek().ok_or_else(|| horizon.no_variable(occurrence))?;
        definitions.try_for_each(|definition| self.check_is_the_projects(definition.file, &name))?;
        Ok(uses)
    }

    fn namespace_around(&self, uses: &Uses) -> Result<Namespace, Cancelled> {
        let mut files: Vec<_> = uses.all.iter().map(|it| it.file).collect();
        files.dedup();
        self.project.namespace(&self.graph()?.contexts(&self.project, &files))
    }

    pub(super) fn rename_variable(&self, occurrence: &Occurrence, new: &str) -> Result<Vec<FileEdit>, Error> {
        let horizon = Horizon::of(self, self.current)?;
        let uses = self.variable_to_rename(&horizon, occurrence)?;
        let new =
            leading_variable(new).filter(|(_, rest)| rest.is_empty()).map_or(new, |(variable, _)| inside(variable));
        // Anything else would break `$name` and `${name.attribute}`.
        let is_plain =
            new.chars().all(|c| c.is_alphanumeric() || c == '_' || c == ' ') && new.contains(char::is_alphabetic);
        if !is_plain || !is_one_cell(new) || new.starts_with(char::is_numeric) {
            return Err(format!("{new:?} is not a name of letters, digits, spaces and underscores").into());
        }
        let mut obstacles = Vec::new();
        if !are_same(new, &uses.name) {
            if horizon.is_built_in(new) {
                return Err(format!("${{{new}}} is built in").into());
            }
            obstacles.extend(self.clashes_in_data(&uses, new)?);
            obstacles.extend(self.clashes_elsewhere(&uses, new)?);
        }
        let spelt = |it: &Use| if it.is_bare { new.replace(' ', "_") } else { new.into() };
        let mut replacements: Vec<_> =
            uses.all.iter().map(|it| self.spot(it.file, it.range.clone(), spelt(it))).collect();
        for argument in uses.all.iter().filter(|it| it.role == Role::Argument) {
            self.rename_named_arguments(argument, new, &mut replacements, &mut obstacles)?;
        }
        self.refuse_for(obstacles)?;
        Ok(self.edits(replacements))
    }

    fn clashes_in_data(&self, uses: &Uses, new: &str) -> Result<Vec<Spot>, Cancelled> {
        let is_local = uses.files.is_empty();
        let key = Key::of(new);
        let in_file = |&file: &FileId| {
            let text = self.project.text(file);
            let own = || uses.all.iter().filter(|it| it.file == file);
            let changed: HashSet<_> = own().map(|it| it.block).collect();
            let renamed: HashSet<_> = own().map(|it| it.range.start).collect();
            let mut obstacles = Vec::new();
            for block in &Document::parse(&text).blocks {
                let is_changed = changed.contains(&block.span.start);
                if is_local && !is_changed {
                    continue;
                }
                for other in occurrences(block).iter().filter(|it| it.role != Role::Mention) {
                    let reason = match other.name.text {
                        _ if other.reading(key).is_some()
                            && (is_changed || other.local.is_none() || other.role == Role::Shared) =>
                        {
                            format!("${{{new}}} is another variable")
                        }
                        name if may_spell(name, &uses.name) && other.readings().next().is_none() => {
                            "this name is made while running".into()
                        }
                        _ => continue,
                    };
                    obstacles.push(self.spot(file, other.whole.range(), reason));
                }
                let is_renamed = |at: usize| renamed.contains(&at);
                for statement in block.statements.iter().filter(|statement| !statement.is_prose()) {
                    let hints =
                        statement.values.iter().filter(|cell| hints_at(statement, cell, &uses.name, &is_renamed));
                    obstacles.extend(
                        hints.map(|cell| self.spot(file, cell.range(), "this may name the variable for a keyword")),
                    );
                }
            }
            obstacles
        };
        let files = if is_local { &[self.current][..] } else { &uses.files };
        Ok(parallel::map(files, self.project.task, in_file)?.concat())
    }

    /// In variable files and in libraries.
    fn clashes_elsewhere(&self, uses: &Uses, new: &str) -> Result<Vec<Spot>, Error> {
        if uses.files.is_empty() {
            return Ok(Vec::new());
        }
        let namespace = self.namespace_around(uses)?;
        if let Some(taken) = namespace.variables_named(new).find(|it| it.owner.file().is_none()) {
            return Err(format!("{} has a variable called {new} already", taken.owner.file_name()).into());
        }
        let may_have = |gap: &&Gap| [&*uses.name, new].iter().any(|name| gap.may_have_variable(name, &self.project));
        if let Some(gap) = namespace.gaps.iter().find(may_have) {
            return Err(format!("nothing was renamed, since an import may have one of the names: {gap}").into());
        }
        let found = self.python_strings(|string| names(string, &uses.name))?;
        Ok(found.into_iter().map(|spot| Spot { text: "Python uses the variable here".into(), ..spot }).collect())
    }

    /// A caller's `name=value` goes with the argument.
    fn rename_named_arguments(
        &self,
        argument: &Use,
        new: &str,
        replacements: &mut Vec<Spot>,
        obstacles: &mut Vec<Spot>,
    ) -> Result<(), Cancelled> {
        let namespace = self.project.namespace(&[argument.file])?;
        let Some(member) = namespace.members.iter().find(|member| member.is_root) else { return Ok(()) };
        let Some(place) = member.owner.data.keywords.iter().position(|it| it.at as usize == argument.block) else {
            return Ok(());
        };
        let target = Match { member, place, lead: 0 };
        let text = self.project.text(argument.file);
        let old = text.get(argument.range.clone()).unwrap_or_default();
        let Some(own) = target.keyword().arguments.iter().position(|it| it.can_be_named() && *it.name == *old) else {
            return Ok(());
        };
        for call in self.survey(&target, None)?.candidates {
            let is_sure = call.verdict.lead.is_some() && call.verdict.rival.is_none();
            if call.verdict.lead.is_none() && !call.verdict.is_unplaced {
                continue;
            }
            let given: Vec<_> = call.arguments.iter().map(|it| &*it.text).collect();
            let bound = target.keyword().bind(&given, true);
            let is_filled = bound.iter().zip(&given).any(|(it, text)| it.place == Some(own) && !is_whole(text, '&'));
            for (binding, cell) in bound.iter().zip(&call.arguments) {
                let name = split_named(&cell.text).map(|(name, _)| name);
                let reason = match name {
                    _ if name == Some(old) && binding.name_length.is_some() && is_sure => {
                        replacements.push(self.spot(call.site.file, cell.at..cell.at + old.len(), new));
                        continue;
                    }
                    _ if name == Some(old) && binding.name_length.is_some() => "this call may be of another keyword",
                    _ if name == Some(new) && new != old => "this would become the argument",
                    _ if is_whole(&cell.text, '&') && !is_filled => "this dictionary may name the argument",
                    _ => continue,
                };
                obstacles.push(self.spot(call.site.file, cell.range(), reason));
            }
        }
        Ok(())
    }
}

/// Whether a text holds `${name}`.
fn names(text: &str, name: &str) -> bool {
    variables(text).any(|variable| !text[variable.start..].starts_with('%') && are_same(inside(&text[variable]), name))
}

/// Whether a cell has the name in a form that a keyword may take for the variable: `\${name}`, `$name`, or bare.
fn hints_at(statement: &Statement, cell: &Cell, name: &str, is_renamed: &dyn Fn(usize) -> bool) -> bool {
    let is_escaped =
        cell.text.strip_prefix('\\').is_some_and(|rest| names(rest, name)) && !cell.range().any(is_renamed);
    let is_evaluated =
        statement.calls.iter().any(|call| call.conditions().contains(cell)) || statement.calls.is_empty();
    let is_left = |range: &Range<usize>| cell.text[range.clone()] == *name && !is_renamed(cell.at + range.start);
    let is_in_expression = !is_evaluated
        && statement.calls.iter().all(|call| call.special().is_none_or(Special::runs))
        && expression_names(cell.text).iter().any(is_left);
    // A plain word is too common for that.
    let is_constant = name.contains('_') && !name.contains(char::is_lowercase);
    let takes_names = |call: &Call| call.special().is_none() && call.name.text.to_lowercase().contains("var");
    is_escaped
        || is_in_expression
        || (cell.text == name
            && !statement.calls.is_empty()
            && (is_constant || statement.calls.iter().any(takes_names)))
}
