//! Changes to the current buffer that mend a problem on the caret's line.

use std::ops::Range;

use ferrite_language::Error;
use ferrite_text::{Edit, Points};

use super::diagnose::{Fault, Finding};
use super::horizon::Horizon;
use super::session::Session;
use crate::data::{Data, ImportKind};
use crate::library::{STANDARD, Wanted};
use crate::syntax::document::{Control, Kind, Statement};
use crate::syntax::names::{Key, most_alike};
use crate::syntax::occurrences::occurrences;
use crate::syntax::rows::Section;
use crate::syntax::validate::Remedy;
use crate::syntax::variables::{has_variable, inside, is_whole, split_named};
use crate::syntax::vocabulary::Word;

const SEPARATOR: &str = "    ";
const MOST_IMPORTS: usize = 10;

/// One way to mend a problem.
#[derive(Debug)]
pub struct Fix {
    /// For a list.
    pub title: String,
    /// The caret goes to its end if it `wants_more`.
    pub edit: Edit,
    /// It leaves something for the user to fill in.
    pub wants_more: bool,
}

impl Session<'_> {
    /// At least one.
    pub fn fixes(&self) -> Result<Vec<Fix>, Error> {
        let horizon = Horizon::of(self, self.current)?;
        let line = self.line();
        let mut findings = self.findings(&horizon, &self.document)?;
        findings.retain(|finding| (line.start..=line.end).contains(&finding.range.start));
        findings.sort_by_key(|finding| !finding.range.contains(&self.offset));
        let mut fixes = Vec::new();
        for finding in &findings {
            fixes.extend(self.fixes_for(&horizon, finding)?);
        }
        match findings.first() {
            None => Err(Error::nothing("this line has no problem")),
            Some(first) if fixes.is_empty() => {
                Err(Error::nothing(format!("there is no fix for this: {}", first.message)))
            }
            Some(_) => Ok(fixes),
        }
    }

    fn fixes_for(&self, horizon: &Horizon, finding: &Finding) -> Result<Vec<Fix>, Error> {
        let range = finding.range.clone();
        let written = &self.text[range.clone()];
        Ok(match &finding.fault {
            Fault::Syntax(Some(Remedy::Replace(right))) => vec![self.change(range, right)],
            Fault::Syntax(Some(Remedy::End)) => Vec::from_iter(self.add_end(range.start)),
            Fault::Ambiguous { names, lead } => {
                let bare = &written[*lead..];
                let qualified =
                    |full: &String| format!("{}.{bare}", full.rsplit_once('.').map_or("", |(owner, _)| owner));
                names.iter().map(|full| self.change(range.start + lead..range.end, &qualified(full))).collect()
            }
            Fault::Import => {
                let files = self.project.guesses(written).unwrap_or_default();
                let paths = files.into_iter().map(|file| self.import_text(ImportKind::Resource, &self.path_of(file)));
                let names = most_alike(written, STANDARD).into_iter().filter(|&name| name != written).map(String::from);
                paths.chain(names).map(|right| self.change(range.clone(), &right)).collect()
            }
            Fault::UnknownKeyword { arguments } => {
                let lead = horizon.own.leads(written).next().unwrap_or(0);
                let (name, range) = (&written[lead..], range.start + lead..range.end);
                let known =
                    horizon.own.owners().flat_map(|owner| &owner.data.keywords).filter(|it| it.embedded().is_none());
                let alike = most_alike(name, known.map(|keyword| &*keyword.name));
                let mut fixes: Vec<_> = alike.into_iter().map(|right| self.change(range.clone(), right)).collect();
                fixes.splice(0..0, self.imports_for(name)?);
                fixes.push(self.create_keyword(name, arguments));
                fixes
            }
            Fault::UnknownVariable(range) => {
                let name = &self.text[range.clone()];
                let own = self.block().map(occurrences).unwrap_or_default();
                let locals = own.iter().filter(|it| it.role.defines_local()).map(|it| it.name.text);
                let outer = horizon.own.owners().flat_map(|owner| &owner.data.variables).map(|it| &*it.name);
                let alike = most_alike(name, locals.chain(outer));
                let mut fixes: Vec<_> = alike.into_iter().map(|right| self.change(range.clone(), right)).collect();
                let entry = format!("${{{name}}}{SEPARATOR}");
                fixes.push(Fix {
                    wants_more: true,
                    ..self.add_to(Section::Variables, format!("Create the variable ${{{name}}}"), &entry)
                });
                fixes.extend(self.add_argument(name));
                fixes
            }
            Fault::Syntax(None) | Fault::Arguments | Fault::Environment => Vec::new(),
        })
    }

    fn fix(&self, title: String, range: Range<usize>, text: String) -> Fix {
        let mut points = Points::new(self.text);
        Fix { title, edit: Edit { begin: points.at(range.start), end: points.at(range.end), text }, wants_more: false }
    }

    fn change(&self, range: Range<usize>, right: &str) -> Fix {
        self.fix(format!("Change to {right}"), range, right.into())
    }

    fn end_of_line(&self, offset: usize) -> usize {
        self.text[offset..].find('\n').map_or(self.text.len(), |at| offset + at)
    }

    fn indent_at(&self, offset: usize) -> &str {
        let line = &self.text[self.text[..offset].rfind('\n').map_or(0, |at| at + 1)..offset];
        &line[..line.len() - line.trim_start().len()]
    }

    /// After the last step that is indented further, or is a branch.
    fn add_end(&self, opener: usize) -> Option<Fix> {
        let indent = self.indent_at(opener);
        let later = self.block()?.statements.iter().filter(|statement| statement.span().start >= opener);
        let belongs = |statement: &&Statement| {
            use Control::*;
            let is_branch = matches!(
                statement.head.and_then(|head| Control::of(head.text)),
                Some(ElseIf | Else | Except | Finally)
            );
            let start = statement.span().start;
            start == opener || self.indent_at(start).len() + usize::from(is_branch) > indent.len()
        };
        let end = self.end_of_line(later.take_while(belongs).last()?.span().end);
        Some(self.fix(
            "Add END".into(),
            end..end,
            format!("\n{}END", if indent.is_empty() { SEPARATOR } else { indent }),
        ))
    }

    /// At the end of the last such section, which is made if there is none.
    fn add_to(&self, section: Section, title: String, lines: &str) -> Fix {
        let headers = &self.document.headers;
        let gap = if section == Section::Keywords { "\n\n" } else { "\n" };
        if let Some(header) = headers.iter().rfind(|header| header.section == section) {
            let last = self
                .document
                .blocks
                .iter()
                .rfind(|block| block.section == section && block.span.start > header.cell.at);
            let end = self.end_of_line(last.map_or(header.cell.at, |block| block.span.end));
            return self.fix(title, end..end, [if last.is_some() { gap } else { "\n" }, lines].concat());
        }
        let (word, comes_before): (_, &[Section]) = match section {
            Section::Settings => (Word::Settings, &[Section::Variables, Section::Tests, Section::Keywords]),
            Section::Variables => (Word::Variables, &[Section::Tests, Section::Keywords]),
            _ => (Word::Keywords, &[]),
        };
        let new = format!("*** {} ***\n{lines}", word.english());
        match headers.iter().find(|header| comes_before.contains(&header.section)) {
            Some(next) => {
                let start = self.text[..next.cell.at].rfind('\n').map_or(0, |at| at + 1);
                self.fix(title, start..start, new + "\n\n")
            }
            None => {
                let end = self.end_of_line(self.text.trim_end().len());
                self.fix(title, end..end, format!("\n\n{new}"))
            }
        }
    }

    fn create_keyword(&self, name: &str, arguments: &[String]) -> Fix {
        let mut declared: Vec<String> = Vec::new();
        for (text, number) in arguments.iter().zip(1..) {
            let is_word =
                |name: &&str| !name.is_empty() && name.chars().all(|c| c.is_alphabetic() || c == '_' || c == ' ');
            let whole = ['$', '@', '&'].into_iter().find(|&sigil| is_whole(text, sigil) && text.ends_with('}'));
            let may_be_named = arguments[number..].iter().all(|later| split_named(later).is_some());
            let label = split_named(text).filter(|_| may_be_named).map(|(name, _)| name.into());
            let own = whole.map(|_| inside(text).to_lowercase()).or(label);
            let sigil = whole.filter(|_| number == arguments.len()).unwrap_or('$');
            let named = own.filter(|name| is_word(&&**name)).map(|name| format!("{sigil}{{{name}}}"));
            declared.push(
                named.filter(|it| !declared.contains(it)).unwrap_or_else(|| format!("{sigil}{{argument {number}}}")),
            );
        }
        let setting = if declared.is_empty() {
            String::new()
        } else {
            format!("\n{SEPARATOR}[Arguments]{SEPARATOR}{}", declared.join(SEPARATOR))
        };
        let lines = format!("{name}{setting}\n{SEPARATOR}Fail{SEPARATOR}Not written yet");
        Fix { wants_more: true, ..self.add_to(Section::Keywords, format!("Create the keyword {name}"), &lines) }
    }

    fn add_argument(&self, name: &str) -> Option<Fix> {
        let block = self.block().filter(|block| block.section == Section::Keywords)?;
        let title = format!("Add the argument ${{{name}}}");
        let is_arguments = |it: &&Statement| it.kind == Kind::Setting(Some(Word::Arguments));
        let Some(setting) = block.statements.iter().find(is_arguments) else {
            let end = self.end_of_line(block.name?.end());
            return Some(self.fix(title, end..end, format!("\n{SEPARATOR}[Arguments]{SEPARATOR}${{{name}}}")));
        };
        // Before those that must come last.
        let is_required = |text: &str| is_whole(text, '$');
        let last = setting.values.iter().take_while(|cell| is_required(cell.text)).last().or(setting.head.as_ref())?;
        Some(self.fix(title, last.end()..last.end(), format!("{SEPARATOR}${{{name}}}")))
    }

    /// Of the standard libraries and the resources that have a keyword.
    fn imports_for(&self, name: &str) -> Result<Vec<Fix>, Error> {
        let has_it = |data: &Data| !has_variable(name) && data.keywords_fitting(name, Key::of(name)).next().is_some();
        let import = |setting: &str, what: &str| {
            self.add_to(Section::Settings, format!("Import {what}"), &[setting, SEPARATOR, what].concat())
        };
        // These two need a screen.
        let plain = STANDARD.iter().filter(|name| !["Dialogs", "Screenshot"].contains(name));
        let wanted: Vec<_> = plain.map(|&name| Wanted { name: name.into(), ..Wanted::default() }).collect();
        let described = self.project.describe(&wanted.iter().collect::<Vec<_>>())?;
        let libraries = described.iter().filter_map(|it| it.library.as_ref()).filter(|library| has_it(&library.data));
        let mut fixes: Vec<_> = libraries.map(|library| import("Library", &library.name)).collect();
        let owners = self.project.indexed_files().into_iter().map(|file| self.project.owner(file));
        for path in owners
            .filter(|owner| !owner.is_suite() && has_it(&owner.data))
            .filter_map(|it| it.path.clone())
            .take(MOST_IMPORTS)
        {
            fixes.push(import("Resource", &self.import_text(ImportKind::Resource, &path)));
        }
        Ok(fixes)
    }
}
