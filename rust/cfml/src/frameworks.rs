//! `Application.cfc`, TestBox, Framework One and the `cgi` scope: their tables, and where each applies.
//!
//! `tables.txt` has a `[name]` line for each table, then a `signature | description` line for each entry. A parameter
//! that ends in `?` is optional.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::file_names::has_extension;
use crate::infer::unscoped;
use crate::syntax::{Tokens, capitalized};
use crate::{Function, Parameter, Session};

/// Where Framework One's methods are called.
const FW1_RECEIVERS: [&str; 2] = ["fw", "framework"];

/// An entry whose `returns` is this is a name, and no function.
pub const VALUE: &str = "value";

static TABLES: LazyLock<HashMap<&str, Vec<Function>>> = LazyLock::new(|| {
    let sections =
        include_str!("tables.txt").split("\n[").filter_map(|section| section.trim_start_matches('[').split_once("]\n"));
    let mut tables: HashMap<_, Vec<_>> =
        sections.map(|(name, lines)| (name, lines.lines().filter_map(entry).collect())).collect();
    let matchers = tables.entry("expectation").or_default();
    let negated = |it: &Function| Function {
        name: format!("not{}", capitalized(&it.name)),
        hint: format!("The opposite of: {}", it.hint),
        ..it.clone()
    };
    matchers.extend(matchers.iter().map(negated).collect::<Vec<_>>());
    tables
});

fn entry(line: &str) -> Option<Function> {
    let (signature, hint) = line.split_once(" | ")?;
    let (name, parameters) = signature.split_once('(').unwrap_or((signature, ""));
    let parameter = |text: &str| {
        let (kind, name) = text.trim_end_matches('?').rsplit_once(' ').unwrap_or(("", text.trim_end_matches('?')));
        Parameter { name: name.into(), kind: kind.into(), is_required: !text.ends_with('?'), ..Parameter::default() }
    };
    let parameters = parameters.trim_end_matches(')').split(", ").filter(|it| !it.is_empty()).map(parameter).collect();
    let returns = if signature.contains('(') { "" } else { VALUE }.into();
    Some(Function { name: name.into(), returns, hint: hint.into(), parameters, ..Function::default() })
}

pub fn table(name: &str) -> &'static [Function] {
    TABLES.get(name).map_or(&[], Vec::as_slice)
}

impl Session<'_> {
    /// What may be called here without a receiver, by the framework's name.
    pub(crate) fn bare_tables(&self) -> Vec<(&'static str, &'static [Function])> {
        let is_page = !has_extension(self.name(), "cfc")
            && (self.is_under(&self.settings.fw1_view_folders) || self.is_under(&self.settings.fw1_layout_folders));
        let has_fw1 =
            self.settings.fw1_enabled && (is_page || self.is_application() || self.descends_from("framework.one"));
        let all = [("TestBox", "spec", self.is_spec()), ("FW/1", "fw1", has_fw1)];
        all.into_iter().filter(|it| it.2).map(|(label, name, _)| (label, table(name))).collect()
    }

    /// What the framework calls, and a component may declare.
    pub(crate) fn hooks(&self) -> Vec<&'static Function> {
        let has_fw1 = self.settings.fw1_enabled && self.is_application();
        let all =
            [("application hooks", self.is_application()), ("fw1 hooks", has_fw1), ("spec hooks", self.is_spec())];
        all.into_iter().filter(|it| it.1).flat_map(|(name, _)| table(name)).collect()
    }

    /// The members of the expression that ends in the token `last`.
    pub(crate) fn member_table(&self, tokens: &Tokens, last: usize) -> Option<(&'static str, &'static [Function])> {
        if tokens[last].is_word() {
            return self.named_table(tokens.text(tokens.path_start(last), last));
        }
        // Matchers chain.
        let mut name = tokens.partner(last)?.checked_sub(1)?;
        while tokens.before(name).is_dot() && !tokens[name].is_any(&["expect", "expectAll"]) {
            name = tokens.partner(name.checked_sub(2)?).filter(|&open| open < name - 2)?.checked_sub(1)?;
        }
        (tokens[name].is_any(&["expect", "expectAll"]) && self.is_spec()).then(|| ("TestBox", table("expectation")))
    }

    pub(crate) fn named_table(&self, written: &str) -> Option<(&'static str, &'static [Function])> {
        let (written, fw1) = (written.to_lowercase(), self.settings.fw1_enabled);
        let (label, name) = match unscoped(&written) {
            "cgi" => ("CGI", "cgi"),
            "assert" | "$assert" if self.is_spec() => ("TestBox", "assertion"),
            "framework" if fw1 && self.is_application() => ("FW/1", "fw1 settings"),
            name if fw1 && FW1_RECEIVERS.contains(&name) && self.is_under(&self.settings.fw1_controller_folders) => {
                ("FW/1", "fw1")
            }
            "defaultdatasource" if self.is_application() => ("Application", "this.datasource"),
            _ if written.starts_with("this") && self.is_application() => ("Application", &*written),
            _ => return None,
        };
        Some((label, table(name))).filter(|(_, entries)| !entries.is_empty())
    }

    fn is_application(&self) -> bool {
        self.name().eq_ignore_ascii_case("Application.cfc")
    }

    pub(crate) fn is_spec(&self) -> bool {
        let is_in_tests = has_extension(self.name(), "cfc") && self.is_under(&self.settings.testbox_folders);
        self.settings.testbox_enabled && (is_in_tests || self.descends_from("testbox.system.BaseSpec"))
    }

    fn descends_from(&self, dot_path: &str) -> bool {
        self.lineage(&self.own()).any(|it| it.outline.extends.eq_ignore_ascii_case(dot_path))
    }

    /// By whole names. Folders above the project's own do not count.
    fn is_under(&self, names: &[String]) -> bool {
        let inside = self.request.folders.iter().find_map(|it| {
            self.folder().strip_prefix(it.root.parent()?).ok().filter(|_| self.path.starts_with(&it.root))
        });
        inside.unwrap_or(self.folder()).iter().any(|part| names.iter().any(|name| part.eq_ignore_ascii_case(name)))
    }
}
