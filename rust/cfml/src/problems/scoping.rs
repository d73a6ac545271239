//! Variables that leak out of a method for want of a `var`.

use foldhash::{HashMap, HashSet};

use super::finding::Finding;
use crate::Session;
use crate::bindings::{Binding, Source};
use crate::caret::is_script_tag;
use crate::components::Component;
use crate::infer::{has_scope, unscoped};
use crate::syntax::Attributes;
use crate::variables::SCOPES;

/// These are there to set a component's variables.
const PREPARERS: [&str; 9] = [
    "init",
    "configure",
    "config",
    "setup",
    "beforeAll",
    "beforeTests",
    "onDIComplete",
    "onApplicationStart",
    "onRequest",
];

/// In tokens.
const LONGEST_TAG: usize = 1000;

impl Session<'_> {
    pub(super) fn missing_vars(&self) -> Vec<Finding> {
        let has_local_mode = self.tokens.all.iter().any(|it| it.is("localmode"));
        // ColdBox reads its settings from what these leave unscoped.
        let is_configuration =
            ["Coldbox.cfc", "ModuleConfig.cfc"].iter().any(|it| it.eq_ignore_ascii_case(self.name()));
        // A controller of Wheels hands its view whatever it leaves unscoped.
        let feeds_views = |it: Component| ["Controller", "wheels.Controller"].contains(&&*it.outline.extends);
        if self.outline.body.is_none()
            || has_local_mode
            || is_configuration
            || self.is_spec()
            || self.lineage(&self.own()).any(feeds_views)
        {
            return Vec::new();
        }
        let key = |it: &Binding| (it.home, unscoped(it.written).split('.').next().unwrap_or_default().to_lowercase());
        let mut settled: HashSet<_> = self.bindings().iter().filter(|it| it.is_local).map(key).collect();
        for function in &self.outline.functions {
            settled.extend(function.parameters.iter().map(|it| (Some(function.at), it.name.to_lowercase())));
        }
        let is_leak = |it: &&Binding| {
            let function = self
                .outline
                .function_at(it.at)
                .filter(|it| !PREPARERS.iter().any(|name| name.eq_ignore_ascii_case(&it.name)));
            function.is_some() && !it.written.contains('.') && !settled.contains(&key(it)) && self.is_assignment(it)
        };
        let leaks: Vec<_> = self.bindings().iter().filter(is_leak).collect();
        if leaks.is_empty() {
            return Vec::new();
        }
        settled.extend(leaks.iter().map(|it| key(it)));
        let (mut shared, mut seen) = (self.shared_names(&settled), HashSet::default());
        let firsts = leaks.iter().filter(|it| seen.insert(key(it)));
        shared.extend(firsts.filter(|it| self.is_read_before(it)).map(|it| key(it).1));
        seen.clear();
        let own = leaks.into_iter().filter(|it| !shared.contains(&key(it).1) && seen.insert(key(it)));
        let message = |it: &Binding| format!("{} has no var, so every call shares it", it.written);
        own.map(|it| Finding::new(it.at..it.at + it.written.len(), message(it))).collect()
    }

    /// Its function reads what an earlier call left.
    fn is_read_before(&self, binding: &Binding) -> bool {
        let (all, start) = (&self.tokens.all, binding.home.unwrap_or(binding.at));
        let mut before = all.partition_point(|it| it.at < start)..all.partition_point(|it| it.at < binding.at);
        before.any(|at| all[at].is(binding.written) && self.is_read(at))
    }

    fn is_read(&self, at: usize) -> bool {
        let before = self.tokens.before(at);
        !before.is_dot() && !before.is_any(&["var", "function"]) && !self.tokens[at + 1].is_any(&["=", ":", "("])
    }

    /// As against an attribute on a line of its own, or a default.
    fn is_assignment(&self, binding: &Binding) -> bool {
        let tokens = &self.tokens;
        match binding.source {
            Source::Tag(tag) => !tokens[tag].text.to_lowercase().ends_with("param"),
            Source::Value(value) if !tokens[value].is_in_tag => {
                let name = value - 2;
                let starts =
                    (name.saturating_sub(60)..name).rev().take_while(|&it| !tokens[it].is_any(&[";", "{", "}"]));
                let mut heads = starts.filter(|&it| {
                    tokens[it].is(")") || (tokens[it].is_word() && !tokens.before(it).is_any(&["=", "."]))
                });
                let is_attribute = heads.any(|it| {
                    let is_tag = is_script_tag(tokens[it].text) && tokens[it + 1].is_word() && tokens[it + 2].is("=");
                    is_tag || (Attributes::read(tokens, it + 1).end > name && !self.ends_condition(it))
                });
                let is_item = tokens[tokens.expression_end(value)].is_any(&[",", ")"]);
                !is_attribute && !self.is_in_script_tag(name) && !is_item && !tokens.before(name).is("param")
            }
            _ => true,
        }
    }

    /// Its statement opens as `admin action = …` does, however many attributes stand between.
    fn is_in_script_tag(&self, at: usize) -> bool {
        let tokens = &self.tokens;
        let end_before = (at.saturating_sub(LONGEST_TAG)..at).rfind(|&it| tokens[it].is_any(&[";", "{", "}"]));
        end_before.is_some_and(|end| {
            let is_name = tokens[end + 1].is_word() && !tokens[end + 1].is_any(&["var", "else", "final", "static"]);
            is_name && tokens[end + 2].is_word() && tokens[end + 3].is("=")
        })
    }

    fn ends_condition(&self, at: usize) -> bool {
        let tokens = &self.tokens;
        tokens[at].is("else") || tokens.partner(at).is_some_and(|it| tokens.before(it).is_any(&["if", "for", "while"]))
    }

    /// Those that are meant to be the component's: it or an ancestor names them so, or reads them where they are not set.
    fn shared_names(&self, settled: &HashSet<(Option<usize>, String)>) -> HashSet<String> {
        let mut homes = HashMap::<&str, Vec<Option<usize>>>::default();
        settled.iter().for_each(|(home, name)| homes.entry(name).or_default().push(*home));
        let mut names: HashSet<_> = SCOPES.iter().map(|it| (*it).to_owned()).collect();
        for (at, token) in self.tokens.all.iter().enumerate().filter(|(_, it)| it.is_word()) {
            let (name, before) = (token.text.to_lowercase(), self.tokens.before(at));
            let Some(homes) = homes.get(&*name) else { continue };
            let is_read = self.is_read(at);
            let is_scoped = before.is_dot() && self.tokens.before(at - 1).is("variables");
            // `cache ?: {}` reads what an earlier call left.
            let is_probed = is_read && self.tokens[at + 1].is("?:");
            if is_scoped
                || is_probed
                || (is_read && !homes.contains(&self.outline.function_at(token.at).map(|it| it.at)))
            {
                names.insert(name);
            }
        }
        names.extend((0..self.tokens.all.len()).filter_map(|at| self.key_asked_of_variables(at)));
        let is_outer = |it: &&Binding| {
            let is_prepared = self
                .outline
                .function_at(it.at)
                .is_none_or(|it| PREPARERS.iter().any(|name| name.eq_ignore_ascii_case(&it.name)));
            !it.is_local && (is_prepared || has_scope(it.written, "variables."))
        };
        names.extend(self.bindings().iter().filter(is_outer).map(|it| unscoped(it.written).to_lowercase()));
        for owner in self.lineage(&self.own()) {
            names.extend(owner.outline.properties.iter().map(|it| it.name.to_lowercase()));
        }
        names
    }

    /// The `cache` of `structKeyExists(variables, "cache")` and of `variables.keyExists("cache")`.
    fn key_asked_of_variables(&self, at: usize) -> Option<String> {
        let tokens = &self.tokens;
        let key = match &tokens[at] {
            scope if !scope.is("variables") => return None,
            _ if tokens[at + 1].is_any(&[",", "["]) => at + 2,
            _ if tokens[at + 1].is_dot() && tokens[at + 2].is("keyExists") => at + 4,
            _ => return None,
        };
        tokens[key].string().map(str::to_lowercase)
    }
}
