//! Reads a file's facts in one pass. It looks into a step only where that may import, order or share something.

use std::ops::Range;

use ferrite_text::pattern;

use super::{Argument, ArgumentKind, Data, Import, ImportKind, Item, Keyword, SearchOrder, Test, Value, Variable};
use crate::syntax::calls::{Special, Spread};
use crate::syntax::document::without_indent;
use crate::syntax::occurrences::{named_variable, spread_of};
use crate::syntax::rows::{self, Cell, Section};
use crate::syntax::variables::{defined_name, leading_variable, split_named};
use crate::syntax::vocabulary::{self, Word, bracketed};

impl Data {
    /// Any text has some.
    pub fn parse(text: &str) -> Self {
        let mut data = Self::default();
        let (mut is_in_keyword, mut are_all_private) = (false, false);
        let mut exempt = Vec::new();
        // Most lines are steps, and few of those have a word that `may_have_effects` could take.
        let mut words =
            pattern!("(?i-u)var|library|resource|order").find_iter(text).map(|word| word.start()).peekable();
        let is_dull = |line: Range<usize>| {
            while words.next_if(|&at| at < line.start).is_some() {}
            words.peek().is_none_or(|&at| at >= line.end)
        };
        rows::statements_but(text, is_dull, |section, cells| {
            let (first, rest) = (cells[0], &cells[1..]);
            match section {
                _ if rows::is_header(&first) => is_in_keyword = false,
                Section::Settings => match vocabulary::file_setting(first.text) {
                    Some(Word::KeywordTags) => are_all_private |= has_tag(rest, "robot:private"),
                    Some(Word::Documentation) | None => {}
                    Some(word) => match ImportKind::of(word) {
                        Some(kind) => data.imports.extend(import(kind, rest, false)),
                        None => data.take_effects(rest),
                    },
                },
                Section::Variables => data.variables.extend(variable(first, rest, None)),
                Section::Tests | Section::Keywords => {
                    let (name, at) = (first.text, first.at as u32);
                    if section == Section::Tests && !name.is_empty() {
                        data.tests.push(Test { name: name.into(), at });
                    } else if !name.is_empty() {
                        data.keywords.push(Keyword { name: name.into(), at, ..Keyword::default() });
                        is_in_keyword = true;
                    }
                    if is_in_keyword && has_tag(rest, "-robot:private") {
                        exempt.push(data.keywords.len() - 1);
                    }
                    data.take_row(text, without_indent(rest), is_in_keyword);
                }
                Section::Comments | Section::Unknown => {}
            }
        });
        for (place, keyword) in data.keywords.iter_mut().enumerate().filter(|_| are_all_private) {
            keyword.is_private = exempt.binary_search(&place).is_err();
        }
        data.keywords.shrink_to_fit();
        data.variables.shrink_to_fit();
        data.tests.shrink_to_fit();
        data
    }

    fn take_row(&mut self, text: &str, row: &[Cell], is_in_keyword: bool) {
        let Some((first, values)) = row.split_first() else { return };
        let known = [Word::Arguments, Word::Documentation, Word::Tags];
        let Some(setting) = bracketed(first.text).and_then(|name| vocabulary::meaning(name, &known)) else {
            return self.take_effects(row);
        };
        let Some(keyword) = self.keywords.last_mut().filter(|_| is_in_keyword) else { return };
        match setting {
            // A setting that is repeated is an error, and the first counts.
            Word::Arguments if keyword.arguments.is_empty() => {
                keyword.arguments = Argument::settled(values.iter().map(|cell| argument(cell.text)).collect());
            }
            Word::Documentation => keyword.documentation = joined(text, values).trim().into(),
            Word::Tags => keyword.is_private |= has_tag(values, "robot:private"),
            _ => {}
        }
    }

    /// Such a keyword counts wherever it stands, since any other may be running it.
    fn take_effects(&mut self, row: &[Cell]) {
        for (place, cell) in row.iter().enumerate().filter(|(_, cell)| may_have_effects(cell.text)) {
            let rest = &row[place + 1..];
            let length = rest.iter().take_while(|cell| !matches!(cell.text, "AND" | "ELSE" | "ELSE IF")).count();
            let arguments = &rest[..length];
            let spread = match Special::of(cell.text) {
                Some(Special::Sets(_)) if arguments.iter().any(|cell| cell.text.starts_with("children=")) => {
                    Spread::Global
                }
                Some(Special::Sets(spread)) => spread,
                None if cell.text == "VAR" => spread_of(arguments),
                other => {
                    self.take_import_or_order(other, cell.at, arguments);
                    continue;
                }
            };
            if let Some((&name, values)) = arguments.split_first().filter(|_| spread != Spread::Local) {
                self.variables.extend(variable(name, values, Some(spread)));
            }
        }
    }

    fn take_import_or_order(&mut self, special: Option<Special>, at: usize, arguments: &[Cell]) {
        match special {
            Some(Special::ImportsLibrary) => self.imports.extend(import(ImportKind::Library, arguments, true)),
            Some(Special::ImportsResource) => self.imports.extend(import(ImportKind::Resource, arguments, true)),
            Some(Special::ImportsVariables) => self.imports.extend(import(ImportKind::Variables, arguments, true)),
            Some(Special::Orders) => self.search_orders.push(SearchOrder { at: at as u32, names: texts(arguments) }),
            _ => {}
        }
    }
}

fn may_have_effects(cell: &str) -> bool {
    let ends_with = |ending: &&str| {
        let start = cell.len().checked_sub(ending.len());
        start.is_some_and(|start| cell.as_bytes()[start..].eq_ignore_ascii_case(ending.as_bytes()))
    };
    cell == "VAR" || ["variable", "library", "resource", "variables", "order"].iter().any(ends_with)
}

fn has_tag(tags: &[Cell], wanted: &str) -> bool {
    tags.iter().any(|tag| tag.text.eq_ignore_ascii_case(wanted))
}

fn texts(cells: &[Cell]) -> Box<[Box<str>]> {
    cells.iter().map(|cell| cell.text.into()).collect()
}

fn joined(text: &str, cells: &[Cell]) -> String {
    let gap = |pair: &[Cell]| if text[pair[0].end()..pair[1].at].contains('\n') { "\n" } else { "  " };
    let rest = cells.windows(2).flat_map(|pair| [gap(pair), pair[1].text]);
    cells.first().map(|cell| cell.text).into_iter().chain(rest).collect()
}

fn import(kind: ImportKind, cells: &[Cell], is_late: bool) -> Option<Import> {
    let (name, mut arguments) = cells.split_first().filter(|(name, _)| !name.text.is_empty())?;
    let mut alias = None;
    if let (ImportKind::Library, [before @ .., marker, last]) = (kind, arguments)
        && (marker.text == "AS" || marker.text.split_whitespace().eq(["WITH", "NAME"]))
    {
        arguments = before;
        alias = Some(last.text.into());
    } else if kind == ImportKind::Resource {
        arguments = &[];
    }
    Some(Import { kind, name: name.text.into(), at: name.at as u32, arguments: texts(arguments), alias, is_late })
}

fn variable(cell: Cell, values: &[Cell], spread: Option<Spread>) -> Option<Variable> {
    let (whole, name) = named_variable(cell).filter(|(whole, _)| spread.is_some() || whole.text.ends_with('}'))?;
    let item = |cell: &Cell| {
        split_named(cell.text).map(|(key, value)| Item { key: key.into(), value: Value::Text(value.into()) })
    };
    let value = match (&whole.text[..1], values) {
        // Which step runs last is not known.
        _ if spread.is_some() => Value::Unknown,
        ("&", _) => Value::Items(values.iter().filter_map(item).collect()),
        ("@", _) if values.iter().any(|cell| cell.text.starts_with("@{")) => Value::Unknown,
        ("@", _) => Value::list(values.iter().map(|cell| Value::Text(cell.text.into()))),
        _ => Value::Text(scalar(values).into()),
    };
    Some(Variable { name: name.text.into(), at: name.at as u32, value, spread })
}

fn scalar(values: &[Cell]) -> String {
    let mut parts: Vec<_> = values.iter().map(|cell| cell.text).collect();
    let separator = if let Some(separator) = parts.first().and_then(|first| first.strip_prefix("SEPARATOR=")) {
        parts.remove(0);
        separator
    } else {
        parts.pop_if(|last| last.starts_with("separator=")).map_or(" ", |last| &last["separator=".len()..])
    };
    parts.join(separator)
}

fn argument(cell: &str) -> Argument {
    let Some((variable, rest)) = leading_variable(cell) else {
        return Argument { name: cell.into(), ..Argument::default() };
    };
    let kind = match variable {
        "@{}" => ArgumentKind::Marker,
        _ if variable.starts_with('@') => ArgumentKind::Rest,
        _ if variable.starts_with('&') => ArgumentKind::Options,
        _ => ArgumentKind::Either,
    };
    Argument {
        name: defined_name(variable).into(),
        kind,
        default: rest.strip_prefix('=').map(Box::from),
        details: None,
    }
}
