//! The keyword calls and the local variables of one file.

use crate::data::setting_name;
use crate::names::{are_same, leading_variable, variables};
use crate::rows::{Cell, Section, statements};
use crate::vocabulary::meaning;

const MOST_NESTING: usize = 50;
/// BuiltIn's keywords that run another, and how many arguments come before its name. `Run Keyword …` otherwise has none.
const RUNNERS: [(&str, usize); 5] = [
    ("Run Keyword And Expect Error", 1),
    ("Run Keyword And Return If", 1),
    ("Run Keyword Unless", 1),
    ("Repeat Keyword", 1),
    ("Wait Until Keyword Succeeds", 2),
];
const PLAIN_RUNNERS: [&str; 12] = [
    "",
    "And Continue On Failure",
    "And Ignore Error",
    "And Return",
    "And Return Status",
    "And Warn On Failure",
    "If All Tests Passed",
    "If Any Tests Failed",
    "If Test Failed",
    "If Test Passed",
    "If Timeout Occurred",
    "If All Critical Tests Passed",
];
const SETTERS: [&str; 5] =
    ["Set Local Variable", "Set Test Variable", "Set Task Variable", "Set Suite Variable", "Set Global Variable"];

pub struct Call<'a> {
    pub name: Cell<'a>,
    /// `None` for a template, whose arguments come from elsewhere.
    pub arguments: Option<Vec<Cell<'a>>>,
}

/// A test, a task or a keyword; or, with an empty name, a line of the Settings.
#[derive(Default)]
pub struct Block<'a> {
    pub name: Option<Cell<'a>>,
    pub is_test: bool,
    /// The end of its last cell.
    pub end: usize,
    pub calls: Vec<Call<'a>>,
    /// With their sigils and braces.
    pub locals: Vec<Cell<'a>>,
    /// Its rows, which are calls unless it has a template.
    rows: Vec<Call<'a>>,
    has_template: Option<bool>,
}

pub fn blocks(text: &str) -> Vec<Block<'_>> {
    let (mut blocks, mut has_template, mut last_section) = (Vec::<Block>::new(), false, Section::Other);
    statements(text, |section, cells| {
        let (first, rest) = (cells[0], &cells[1..]);
        let is_body = matches!(section, Section::Tests | Section::Keywords);
        if std::mem::replace(&mut last_section, section) != section || !is_body || !first.text.is_empty() {
            let name = Some(first).filter(|it| is_body && !it.text.is_empty());
            let mut block = Block { name, is_test: section == Section::Tests, ..Block::default() };
            let holes = variables(first.text).filter(|_| section == Section::Keywords);
            block.locals.extend(holes.map(|it| Cell { text: &first.text[it.clone()], at: first.at + it.start }));
            blocks.push(block);
        }
        let Some(block) = blocks.last_mut() else { return };
        block.end = cells[cells.len() - 1].end();
        if is_body {
            block.statement(&rest[rest.iter().take_while(|cell| matches!(cell.text, "" | "\\")).count()..]);
        } else if section == Section::Settings {
            block.setting(first.text.trim_end_matches(':'), rest);
            has_template = block.has_template.unwrap_or(has_template);
        }
    });
    for block in blocks.iter_mut().filter(|it| !(it.is_test && it.has_template.unwrap_or(has_template))) {
        block.calls.append(&mut block.rows);
    }
    blocks
}

impl<'a> Block<'a> {
    fn setting(&mut self, name: &str, values: &[Cell<'a>]) {
        let is_none = values.first().is_none_or(|it| it.text.is_empty() || it.text.eq_ignore_ascii_case("none"));
        match meaning(name, &["arguments", "fixture", "template"]) {
            Some("arguments") => values.iter().for_each(|cell| self.define(*cell)),
            Some("fixture") if !is_none => add_call(&mut self.calls, values, 0),
            Some("template") => {
                self.has_template = Some(!is_none);
                self.calls.extend(values.first().filter(|_| !is_none).map(|&name| Call { name, arguments: None }));
            }
            _ => {}
        }
    }

    fn define(&mut self, cell: Cell<'a>) {
        let text = cell.text.trim_start_matches('\\');
        self.locals.extend(leading_variable(text).map(|(name, _)| Cell { text: name, at: cell.end() - text.len() }));
    }

    fn statement(&mut self, cells: &[Cell<'a>]) {
        let is_target = |cell: &&Cell| {
            leading_variable(cell.text)
                .is_some_and(|(_, rest)| rest.starts_with('[') || matches!(rest.trim(), "" | "="))
        };
        let (targets, cells) = cells.split_at(cells.iter().take_while(is_target).count());
        targets.iter().for_each(|cell| self.define(*cell));
        let Some((first, rest)) = cells.split_first() else { return };
        match first.text {
            "IF" => {
                for branch in branches(cells) {
                    self.statement(if branch.first().is_some_and(|it| it.text == "IF") { &[] } else { branch });
                }
            }
            "VAR" => rest.iter().take(1).for_each(|cell| self.define(*cell)),
            "EXCEPT" => rest.iter().skip_while(|cell| cell.text != "AS").for_each(|cell| self.define(*cell)),
            "ELSE" | "ELSE IF" | "END" | "WHILE" | "TRY" | "FINALLY" | "BREAK" | "CONTINUE" | "RETURN" | "GROUP"
            | "" => {}
            word if word == "FOR" || word.strip_prefix(':').is_some_and(|it| are_same(it, "for")) => {
                rest.iter().take_while(|cell| !cell.text.starts_with("IN")).for_each(|cell| self.define(*cell));
            }
            word => match setting_name(word).filter(|_| targets.is_empty()) {
                Some(name) => self.setting(name, rest),
                None => {
                    rest.iter()
                        .take(1)
                        .filter(|_| SETTERS.iter().any(|it| are_same(it, word)))
                        .for_each(|cell| self.define(*cell));
                    add_call(&mut self.rows, cells, 0);
                }
            },
        }
    }
}

/// What follows each condition of an inline `IF` or of `Run Keyword If`, and the `ELSE`.
fn branches<'c, 'a>(cells: &'c [Cell<'a>]) -> impl Iterator<Item = &'c [Cell<'a>]> {
    let parts = cells.chunk_by(|_, next| !matches!(next.text, "ELSE" | "ELSE IF"));
    parts.filter_map(|part| part.get(if part[0].text == "ELSE" { 1 } else { 2 }..))
}

fn add_call<'a>(calls: &mut Vec<Call<'a>>, cells: &[Cell<'a>], depth: usize) {
    let Some((&name, arguments)) =
        cells.split_first().filter(|(name, _)| depth < MOST_NESTING && !name.text.is_empty())
    else {
        return;
    };
    calls.push(Call { name, arguments: Some(arguments.to_vec()) });
    let plain = name.text.strip_prefix("BuiltIn.").unwrap_or(name.text);
    // A list may stand for any number of the arguments before the name.
    if !plain.starts_with(['R', 'r', 'W', 'w']) || arguments.first().is_some_and(|it| it.text.starts_with("@{")) {
        return;
    }
    let is_plain = PLAIN_RUNNERS.iter().any(|it| are_same(plain, &format!("Run Keyword {it}")));
    let skipped = RUNNERS.iter().find(|(it, _)| are_same(it, plain)).map(|(_, count)| *count).or(is_plain.then_some(0));
    let mut inner: Vec<_> = skipped.and_then(|count| arguments.get(count..)).into_iter().collect();
    if are_same(plain, "Run Keyword If") {
        inner.extend(branches(cells));
    } else if are_same(plain, "Run Keywords") && arguments.iter().any(|it| it.text == "AND") {
        inner.extend(arguments.split(|it| it.text == "AND"));
    } else if are_same(plain, "Run Keywords") {
        inner.extend(arguments.chunks(1));
    }
    inner.into_iter().for_each(|cells| add_call(calls, cells, depth + 1));
}
