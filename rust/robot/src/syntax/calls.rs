//! Calls, and the well-known keywords whose arguments are more than values.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::names::{Key, are_same};
use super::rows::Cell;
use super::vocabulary::{is_any_prefix, prefix_lengths};

const MOST_NESTING: usize = 50;

#[derive(Clone, Debug)]
pub struct Call<'a> {
    pub name: Cell<'a>,
    pub arguments: Vec<Cell<'a>>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A step, whose name Robot takes as it is written.
    Step,
    /// A setup, a teardown, or what another keyword runs. Variables in its name are replaced first.
    Indirect,
    /// The setting. Its arguments come from the rows.
    Template,
    /// A row of a templated test. Its name is the setting's cell.
    Row,
    /// It is named, and may never run.
    Mention,
}

/// How far a variable that is set while running is seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spread {
    Local,
    /// A test's or a suite's.
    Suite,
    /// Other suites' too.
    Global,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Special {
    /// It runs the keyword that is named after so many arguments.
    Runs(usize),
    /// The same, after a condition.
    RunsAfterCondition,
    /// With `ELSE IF` and `ELSE`.
    RunsBranch,
    RunsSeveral,
    /// Its first argument names a keyword.
    Names,
    Sets(Spread),
    /// Its first argument names a variable that need not exist.
    Probes,
    /// Its first argument is a Python expression.
    Evaluates,
    /// Its result holds its arguments.
    Keeps,
    Comment,
    /// It takes `a=b` as it is, and is otherwise plain.
    Verbatim,
    ImportsLibrary,
    ImportsResource,
    ImportsVariables,
    Orders,
}

const SPECIAL: &[(Special, &str)] = &[
    (
        Special::Runs(0),
        "Run Keyword|Run Keyword And Continue On Failure|Run Keyword And Ignore Error|Run Keyword And Return|\
         Run Keyword And Return Status|Run Keyword And Warn On Failure|Run Keyword If All Tests Passed|\
         Run Keyword If Any Tests Failed|Run Keyword If Test Failed|Run Keyword If Test Passed|\
         Run Keyword If Timeout Occurred|Run Keyword If All Critical Tests Passed|\
         Run Keyword If Any Critical Tests Failed|\
         Promise To|Run Only Once|Run Setup Only Once|Run Teardown Only Once|Run On Last Process",
    ),
    (Special::Runs(1), "Run Keyword And Expect Error|Repeat Keyword"),
    (Special::Runs(2), "Wait Until Keyword Succeeds"),
    (Special::RunsAfterCondition, "Run Keyword And Return If|Run Keyword Unless"),
    (Special::RunsBranch, "Run Keyword If"),
    (Special::RunsSeveral, "Run Keywords"),
    (Special::Names, "Register Keyword To Run On Failure|Keyword Should Exist"),
    (Special::Sets(Spread::Local), "Set Local Variable"),
    (Special::Sets(Spread::Suite), "Set Test Variable|Set Task Variable|Set Suite Variable"),
    (Special::Sets(Spread::Global), "Set Global Variable"),
    (Special::Probes, "Get Variable Value|Variable Should Exist|Variable Should Not Exist"),
    (
        Special::Evaluates,
        "Evaluate|Should Be True|Should Not Be True|Skip If|Pass Execution If|Continue For Loop If|Exit For Loop If|\
         Return From Keyword If|Set Variable If",
    ),
    (
        Special::Keeps,
        "Set Variable|Create List|Create Dictionary|Catenate|Append To List|Insert Into List|Set List Value|\
         Set To Dictionary|Return From Keyword",
    ),
    (Special::Comment, "Comment"),
    (Special::Verbatim, "Log Many"),
    (Special::ImportsLibrary, "Import Library"),
    (Special::ImportsResource, "Import Resource"),
    (Special::ImportsVariables, "Import Variables"),
    (Special::Orders, "Set Library Search Order"),
];

static BY_NAME: LazyLock<HashMap<Key, Special>> = LazyLock::new(|| {
    SPECIAL.iter().flat_map(|&(special, names)| names.split('|').map(move |name| (Key::of(name), special))).collect()
});

impl Special {
    /// Of a call, which may have a prefix and an owner.
    pub fn of(call: &str) -> Option<Self> {
        let plain = |name: &str| BY_NAME.get(&Key::of(name)).copied();
        let qualified = |name: &str| {
            let (owner, name) = name.rsplit_once('.')?;
            let special = plain(name)?;
            // Other libraries have an `Evaluate` or a `Comment` of their own.
            (are_same(owner, "BuiltIn") || matches!(special, Self::Names | Self::Runs(0))).then_some(special)
        };
        let named = |name: &str| plain(name).or_else(|| qualified(name));
        named(call).or_else(|| {
            let mut leads = prefix_lengths(call, |word| named(&call[word.len()..]).is_some()).into_iter();
            leads.find(|&lead| is_any_prefix(&call[..lead])).and_then(|lead| named(&call[lead..]))
        })
    }

    /// Robot hands these their arguments as they are written, so `a=b` names nothing.
    pub fn takes_no_names(self) -> bool {
        self.runs()
            || matches!(
                self,
                Self::Sets(_) | Self::Probes | Self::Keeps | Self::Comment | Self::Verbatim | Self::ImportsLibrary
            )
    }

    pub fn runs(self) -> bool {
        matches!(self, Self::Runs(_) | Self::RunsAfterCondition | Self::RunsBranch | Self::RunsSeveral)
    }
}

impl<'a> Call<'a> {
    /// The call that the cells make, followed by those that it makes in turn.
    pub fn all_in(cells: &[Cell<'a>], role: Role) -> Vec<Self> {
        let mut calls = Vec::new();
        add(&mut calls, cells, role, 0);
        calls
    }

    pub fn special(&self) -> Option<Special> {
        Special::of(self.name.text).filter(|_| !matches!(self.role, Role::Template | Role::Mention))
    }

    /// Its arguments that are Python expressions.
    pub fn conditions(&self) -> Vec<Cell<'a>> {
        let mut conditions = Vec::new();
        if let Some(Special::Evaluates | Special::RunsAfterCondition | Special::RunsBranch) = self.special() {
            let step = if are_same(self.name.text.rsplit('.').next().unwrap_or_default(), "Set Variable If") {
                2
            } else {
                usize::MAX
            };
            // The last of those is a value.
            let count = self.arguments.len().saturating_sub(1).max(1);
            conditions.extend(self.arguments.iter().take(count).step_by(step));
            conditions.extend(self.arguments.windows(2).filter(|pair| pair[0].text == "ELSE IF").map(|pair| pair[1]));
        }
        conditions
    }
}

/// An inline `IF` or a `Run Keyword If`, cut before each `ELSE IF` and `ELSE`.
pub fn branches<'c, 'a>(cells: &'c [Cell<'a>]) -> impl Iterator<Item = &'c [Cell<'a>]> {
    cells.chunk_by(|_, next| !matches!(next.text, "ELSE" | "ELSE IF"))
}

/// A branch's marker and condition, and what it runs.
pub fn split_branch<'c, 'a>(branch: &'c [Cell<'a>]) -> (&'c [Cell<'a>], &'c [Cell<'a>]) {
    branch.split_at(branch.len().min(if branch[0].text == "ELSE" { 1 } else { 2 }))
}

fn add<'a>(calls: &mut Vec<Call<'a>>, cells: &[Cell<'a>], role: Role, depth: usize) {
    let Some((&name, arguments)) = cells.split_first() else { return };
    if name.text.is_empty() || depth > MOST_NESTING {
        return;
    }
    calls.push(Call { name, arguments: arguments.to_vec(), role });
    // A list may stand for any number of the arguments before the name.
    let after = |count: usize| {
        let (before, rest) = arguments.split_at_checked(count)?;
        before.iter().all(|cell| !cell.text.starts_with("@{")).then_some(rest)
    };
    let inner: Vec<&[Cell]> = match Special::of(name.text) {
        Some(Special::Runs(count)) => after(count).into_iter().collect(),
        Some(Special::RunsAfterCondition) => after(1).into_iter().collect(),
        Some(Special::RunsBranch) if after(1).is_some() => {
            let is_plain = |marker: &[Cell]| marker.iter().all(|cell| !cell.text.starts_with("@{"));
            branches(cells).map(split_branch).filter(|(marker, _)| is_plain(marker)).map(|(_, step)| step).collect()
        }
        Some(Special::RunsSeveral) if arguments.iter().any(|cell| cell.text == "AND") => {
            arguments.split(|cell| cell.text == "AND").collect()
        }
        Some(Special::RunsSeveral) => arguments.chunks(1).collect(),
        Some(Special::Names) => {
            calls.extend(arguments.first().map(|&cell| mention(cell, "keyword=")));
            Vec::new()
        }
        _ => Vec::new(),
    };
    inner.into_iter().for_each(|cells| add(calls, cells, Role::Indirect, depth + 1));
}

/// The keyword that a cell names, after `label` if it starts with that.
pub fn mention<'a>(cell: Cell<'a>, label: &str) -> Call<'a> {
    let start = if cell.text.starts_with(label) { label.len() } else { 0 };
    Call { name: cell.part(start..cell.text.len()), arguments: Vec::new(), role: Role::Mention }
}
