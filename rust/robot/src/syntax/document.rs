//! One file as blocks of statements, each with its calls.

use std::ops::Range;

use super::calls::{Call, Role, branches, mention, split_branch};
use super::names::are_same;
use super::rows::{self, Cell, Section};
use super::variables::is_target;
use super::vocabulary::{self, KEYWORD_SETTINGS, TEST_SETTINGS, Word, bracketed};

#[derive(Default)]
pub struct Document<'a> {
    pub headers: Vec<Header<'a>>,
    pub blocks: Vec<Block<'a>>,
}

pub struct Header<'a> {
    pub cell: Cell<'a>,
    pub section: Section,
}

/// A test, a task or a keyword; or all of a Settings or a Variables section.
pub struct Block<'a> {
    pub section: Section,
    /// Steps that stand before the first name have none.
    pub name: Option<Cell<'a>>,
    /// From its first cell to the end of its last.
    pub span: Range<usize>,
    pub statements: Vec<Statement<'a>>,
}

/// An inline `IF` is several: each marker with its condition, and each branch's step.
pub struct Statement<'a> {
    pub kind: Kind,
    pub is_inline: bool,
    /// What it assigns to, as written.
    pub targets: Vec<Cell<'a>>,
    /// The setting, the variable, the marker or the keyword. A template's row has none, nor has a bare assignment.
    pub head: Option<Cell<'a>>,
    pub values: Vec<Cell<'a>>,
    pub calls: Vec<Call<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `None` if there is no such setting in this place.
    Setting(Option<Word>),
    /// In the Variables.
    Variable,
    Control(Control),
    Call,
    /// Of a template.
    Row,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    If,
    ElseIf,
    Else,
    For,
    /// `:FOR`, which has no `END`.
    OldFor,
    While,
    Try,
    Except,
    Finally,
    Group,
    End,
    Break,
    Continue,
    Return,
    Var,
}

pub const MARKERS: [(&str, Control); 14] = [
    ("IF", Control::If),
    ("ELSE IF", Control::ElseIf),
    ("ELSE", Control::Else),
    ("FOR", Control::For),
    ("WHILE", Control::While),
    ("TRY", Control::Try),
    ("EXCEPT", Control::Except),
    ("FINALLY", Control::Finally),
    ("GROUP", Control::Group),
    ("END", Control::End),
    ("BREAK", Control::Break),
    ("CONTINUE", Control::Continue),
    ("RETURN", Control::Return),
    ("VAR", Control::Var),
];
pub const FOR_SEPARATORS: [&str; 4] = ["IN", "IN RANGE", "IN ENUMERATE", "IN ZIP"];

impl Control {
    pub fn of(cell: &str) -> Option<Self> {
        let is_old_for = cell.strip_prefix(':').is_some_and(|rest| are_same(rest, "for"));
        let marker = MARKERS.iter().find(|(marker, _)| *marker == cell);
        marker.map(|&(_, control)| control).or(is_old_for.then_some(Self::OldFor))
    }

    pub fn opens(self) -> bool {
        matches!(self, Self::If | Self::For | Self::While | Self::Try | Self::Group)
    }

    pub fn loops(self) -> bool {
        matches!(self, Self::For | Self::While)
    }
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str) -> Self {
        let mut document = Self::default();
        // A template changes what a row is, and may be set below it. So rows are first only sorted into blocks.
        let mut rows_of: Vec<Vec<Vec<Cell>>> = Vec::new();
        let mut is_after_header = false;
        rows::statements(text, |section, cells| {
            let first = cells[0];
            if rows::is_header(&first) {
                document.headers.push(Header { cell: first, section });
                is_after_header = true;
                return;
            }
            let is_body = matches!(section, Section::Tests | Section::Keywords);
            if !is_body && !matches!(section, Section::Settings | Section::Variables) {
                return;
            }
            let name = Some(first).filter(|cell| is_body && !cell.text.is_empty());
            if std::mem::take(&mut is_after_header) || name.is_some() {
                document.blocks.push(Block { section, name, span: first.range(), statements: Vec::new() });
                rows_of.push(Vec::new());
            }
            let (Some(block), Some(rows)) = (document.blocks.last_mut(), rows_of.last_mut()) else { return };
            block.span.end = cells[cells.len() - 1].end();
            let row = if is_body { without_indent(&cells[1..]) } else { cells };
            rows.extend((!row.is_empty()).then(|| row.to_vec()));
        });

        let in_settings = document.blocks.iter().zip(&rows_of).filter(|(block, _)| block.section == Section::Settings);
        let mut settings = in_settings.flat_map(|(_, rows)| rows);
        let suite_template = settings.find(|row| vocabulary::file_setting(row[0].text) == Some(Word::TestTemplate));
        for (block, rows) in document.blocks.iter_mut().zip(&rows_of) {
            let own = rows.iter().find(|row| own_setting(block.section, row[0].text) == Some(Word::Template));
            let setting = own.or(suite_template).filter(|_| block.section == Section::Tests);
            let template = setting.and_then(|row| named(&row[1..]));
            rows.iter().for_each(|row| block.add(row, template));
        }
        document
    }

    /// The last that starts before an offset in the same section, since the caret's own line may still be blank.
    pub fn block_at(&self, offset: usize) -> Option<&Block<'a>> {
        let header = self.header_at(offset)?;
        self.blocks.iter().rfind(|block| (header.cell.at..=offset).contains(&block.span.start))
    }

    pub fn header_at(&self, offset: usize) -> Option<&Header<'a>> {
        self.headers.iter().rfind(|header| header.cell.at <= offset)
    }
}

impl<'a> Block<'a> {
    pub fn calls(&self) -> impl Iterator<Item = &Call<'a>> {
        self.statements.iter().flat_map(|statement| &statement.calls)
    }

    fn add(&mut self, row: &[Cell<'a>], template: Option<Cell<'a>>) {
        let first = row[0].text;
        match self.section {
            Section::Settings => self.statements.push(Statement::setting(vocabulary::file_setting(first), row)),
            Section::Variables => self.statements.push(Statement::new(Kind::Variable, row)),
            section if bracketed(first).is_some() => {
                self.statements.push(Statement::setting(own_setting(section, first), row));
            }
            _ => self.add_step(row, template),
        }
    }

    fn add_step(&mut self, row: &[Cell<'a>], template: Option<Cell<'a>>) {
        let (targets, rest) = split_targets(row);
        if rest.first().is_none_or(|cell| cell.text != "IF") || (targets.is_empty() && rest.len() <= 2) {
            self.statements.push(Statement::step(row, template));
            return;
        }
        let mut targets = targets.to_vec();
        for (marker, step) in branches(rest).map(split_branch) {
            let kind = Control::of(marker[0].text).map_or(Kind::Call, Kind::Control);
            let targets = std::mem::take(&mut targets);
            self.statements.push(Statement { targets, is_inline: true, ..Statement::new(kind, marker) });
            if !step.is_empty() {
                self.statements.push(Statement { is_inline: true, ..Statement::step(step, template) });
            }
        }
    }
}

impl<'a> Statement<'a> {
    fn new(kind: Kind, cells: &[Cell<'a>]) -> Self {
        let values = cells.get(1..).unwrap_or_default().to_vec();
        Self { kind, is_inline: false, targets: Vec::new(), head: cells.first().copied(), values, calls: Vec::new() }
    }

    fn setting(word: Option<Word>, row: &[Cell<'a>]) -> Self {
        use Word::*;
        let values = &row[1..];
        let calls = match (word, named(values)) {
            (Some(Template | TestTemplate), Some(name)) => vec![Call { name, arguments: vec![], role: Role::Template }],
            (Some(word), Some(_)) if word.names_a_keyword() => Call::all_in(values, Role::Indirect),
            (Some(Library), _) => {
                let label = "run_on_failure=";
                values.iter().filter(|cell| cell.text.starts_with(label)).map(|&cell| mention(cell, label)).collect()
            }
            _ => Vec::new(),
        };
        Self { calls, ..Self::new(Kind::Setting(word), row) }
    }

    fn step(row: &[Cell<'a>], template: Option<Cell<'a>>) -> Self {
        if let Some(control) = Control::of(row[0].text) {
            return Self::new(Kind::Control(control), row);
        }
        if let Some(template) = template {
            let cells = [&[template], row].concat();
            return Self { head: None, calls: Call::all_in(&cells, Role::Row), ..Self::new(Kind::Row, &cells) };
        }
        let (targets, rest) = split_targets(row);
        Self { targets: targets.to_vec(), calls: Call::all_in(rest, Role::Step), ..Self::new(Kind::Call, rest) }
    }

    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &Cell<'a>> {
        self.targets.iter().chain(&self.head).chain(&self.values)
    }

    pub fn span(&self) -> Range<usize> {
        self.cells().next().map_or(0, |cell| cell.at)..self.cells().next_back().map_or(0, Cell::end)
    }

    /// Robot shows these as they are if a variable in them does not exist.
    pub fn is_prose(&self) -> bool {
        use Word::*;
        let Kind::Setting(word) = self.kind else { return false };
        matches!(word, None | Some(Documentation | Metadata | Name | Tags | TestTags | DefaultTags | KeywordTags))
    }
}

pub fn without_indent<'c, 'a>(cells: &'c [Cell<'a>]) -> &'c [Cell<'a>] {
    &cells[cells.iter().take_while(|cell| matches!(cell.text, "" | "\\")).count()..]
}

fn split_targets<'c, 'a>(row: &'c [Cell<'a>]) -> (&'c [Cell<'a>], &'c [Cell<'a>]) {
    row.split_at(row.iter().take_while(|cell| is_target(cell.text)).count())
}

fn own_setting(section: Section, cell: &str) -> Option<Word> {
    vocabulary::meaning(bracketed(cell)?, if section == Section::Tests { TEST_SETTINGS } else { KEYWORD_SETTINGS })
}

/// The keyword that a setting names, unless it switches the setting off.
fn named<'a>(values: &[Cell<'a>]) -> Option<Cell<'a>> {
    values.first().copied().filter(|cell| !cell.text.is_empty() && !cell.text.eq_ignore_ascii_case("none"))
}

/// The value of an option such as `scope=`, among a statement's last cells.
pub fn option<'a>(values: &[Cell<'a>], label: &str) -> Option<&'a str> {
    values.iter().rev().take(2).find_map(|cell| cell.text.strip_prefix(label))
}
