//! What a file or a library defines and imports.

use std::path::Path;
use std::sync::Arc;

use crate::names::{inner, leading_variable};
use crate::rows::{Cell, Section, statements};
use crate::vocabulary::meaning;

/// One file's, or one library's. Offsets are bytes.
#[derive(Debug, Default)]
pub struct Data {
    /// In order, as are the others.
    pub imports: Vec<Import>,
    /// Its own.
    pub keywords: Vec<Keyword>,
    /// From its Variables sections.
    pub variables: Vec<Variable>,
    /// Each test's or task's name and offset.
    pub tests: Vec<(Box<str>, u32)>,
    /// It imports, or orders its libraries, while it runs, so what it sees cannot be known.
    pub is_dynamic: bool,
}

/// The settings that import.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum ImportKind {
    Library,
    Resource,
    Variables,
}

/// One of them.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Import {
    pub kind: ImportKind,
    pub name: Box<str>,
    pub at: u32,
    pub arguments: Box<[Box<str>]>,
    pub alias: Option<Box<str>>,
}

/// A user keyword, or a library's.
#[derive(Debug, Default)]
pub struct Keyword {
    /// As it is defined.
    pub name: Box<str>,
    /// In Robot data, the offset of its name.
    pub at: u32,
    /// In a library, its file and its line from 1, if they are known.
    pub source: Option<(Arc<Path>, u32)>,
    /// Without decoration: `user`, `role=guest`, `*rest`, `*` and `**options`.
    pub arguments: Box<[Box<str>]>,
    /// In Robot's format.
    pub documentation: Box<str>,
    /// It gives way to another of its name.
    pub is_private: bool,
}

/// With its sigil and braces.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Variable {
    pub name: Box<str>,
    pub at: u32,
    /// If that is one cell.
    pub value: Option<Box<str>>,
}

impl ImportKind {
    pub(crate) fn of(setting: &str) -> Option<Self> {
        Some(match meaning(setting.trim_end_matches(':'), &["library", "resource", "variable-file"])? {
            "library" => Self::Library,
            "resource" => Self::Resource,
            _ => Self::Variables,
        })
    }
}

impl Keyword {
    /// Its arguments, with commas.
    pub fn signature(&self) -> String {
        self.arguments.join(", ")
    }
}

impl Data {
    /// Any text has some.
    pub fn parse(text: &str) -> Self {
        let (mut data, mut is_in_keyword) = (Self::default(), false);
        statements(text, |section, cells| {
            let (first, rest) = (cells[0], &cells[1..]);
            is_in_keyword &= section == Section::Keywords;
            match section {
                Section::Settings => data.imports.extend(import(first, rest)),
                Section::Variables if !first.text.is_empty() => data.variables.push(Variable {
                    name: first.text.strip_suffix('=').map_or(first.text, str::trim_end).into(),
                    at: first.at as u32,
                    value: if let [only] = rest { Some(only.text.into()) } else { None },
                }),
                Section::Tests if !first.text.is_empty() => data.tests.push((first.text.into(), first.at as u32)),
                Section::Keywords if !first.text.is_empty() => {
                    data.keywords.push(Keyword { name: first.text.into(), at: first.at as u32, ..Keyword::default() });
                    is_in_keyword = true;
                }
                _ => {}
            }
            data.is_dynamic |= rest.iter().any(|cell| is_dynamic(cell.text));
            if let (Some(keyword), true) = (data.keywords.last_mut(), is_in_keyword) {
                keyword.take_setting(text, &rest[rest.iter().take_while(|cell| cell.text.is_empty()).count()..]);
            }
        });
        data.keywords.shrink_to_fit();
        data.variables.shrink_to_fit();
        data.tests.shrink_to_fit();
        data
    }

    /// A kind, a name and its arguments for each thing, to compare with another parser's.
    pub fn outline(&self) -> Vec<(&'static str, String, Vec<String>)> {
        let row =
            |kind, name: &str, rest: &[Box<str>]| (kind, name.into(), rest.iter().map(|it| it.to_string()).collect());
        let imports = self.imports.iter().map(|it| row("import", &it.name, &it.arguments));
        let keywords = self.keywords.iter().map(|it| row("keyword", &it.name, &it.arguments));
        imports.chain(keywords).chain(self.variables.iter().map(|it| row("variable", &it.name, &[]))).collect()
    }
}

impl Keyword {
    fn take_setting(&mut self, text: &str, cells: &[Cell]) {
        let Some((name, values)) =
            cells.split_first().and_then(|(first, rest)| Some((setting_name(first.text)?, rest)))
        else {
            return;
        };
        match meaning(name, &["arguments", "documentation", "tags"]) {
            // A setting that is repeated is an error, and the first counts.
            Some("arguments") if self.arguments.is_empty() => {
                self.arguments = values.iter().map(|it| undecorated(it.text).into()).collect()
            }
            Some("documentation") => {
                let gap = |pair: &[Cell]| if text[pair[0].end()..pair[1].at].contains('\n') { "\n" } else { "  " };
                let rest = values.windows(2).flat_map(|pair| [gap(pair), pair[1].text]);
                self.documentation =
                    values.first().map(|it| it.text).into_iter().chain(rest).collect::<String>().trim().into();
            }
            Some("tags") => self.is_private |= values.iter().any(|it| it.text.eq_ignore_ascii_case("robot:private")),
            _ => {}
        }
    }
}

/// What stands between the brackets.
pub(crate) fn setting_name(cell: &str) -> Option<&str> {
    cell.strip_prefix('[')?.strip_suffix(']')
}

fn is_dynamic(cell: &str) -> bool {
    let ends = |name: &str| {
        cell.len() >= name.len() && cell.as_bytes()[cell.len() - name.len()..].eq_ignore_ascii_case(name.as_bytes())
    };
    matches!(cell.as_bytes().last(), Some(b'y' | b'e' | b'r'))
        && ["import library", "import resource", "library search order"].into_iter().any(ends)
}

fn import(setting: Cell, rest: &[Cell]) -> Option<Import> {
    let (kind, (name, mut arguments)) = (ImportKind::of(setting.text)?, rest.split_first()?);
    let mut alias = None;
    if let (ImportKind::Library, [before @ .., marker, last]) = (kind, arguments)
        && (marker.text == "AS" || marker.text.split_whitespace().eq(["WITH", "NAME"]))
    {
        (arguments, alias) = (before, Some(last.text.into()));
    } else if kind == ImportKind::Resource {
        arguments = &[];
    }
    Some(Import {
        kind,
        name: name.text.into(),
        at: name.at as u32,
        arguments: arguments.iter().map(|it| it.text.into()).collect(),
        alias,
    })
}

fn undecorated(argument: &str) -> String {
    let Some((variable, default)) = leading_variable(argument) else { return argument.to_owned() };
    [["", "*", "**"]["$@&".find(&variable[..1]).unwrap_or(0)], inner(variable), default].concat()
}
