//! Orders definitions by how well they fit the place that asked for them.

mod call;
mod code;
mod score;
mod surroundings;
mod syntax_setting;
mod types;

use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use call::Call;
use ferrite_workspace::{Cancelled, Task, parallel};
use score::{Clues, Facts, Receiver};
use surroundings::{Enclosing, Imports};
use syntax_setting::SyntaxSetting;
use types::Resolver;

use super::Warnings;
use super::caret::Caret;
use super::hits::Hit;
use super::readings::Reading;
use crate::file_key::FileKeys;
use crate::kind::Kind;
use crate::language::{Kinship, Language};
use crate::words::{whole_words, words};

/// The best few are looked at more closely: their parameters, and whether their files exist.
const FINALISTS: usize = 48;
/// Fewer hits are scored in less time than threads take to start.
const WORTH_THREADS: usize = 2000;
/// A minified file is one long line, of which the `language_syntax` setting needs only the surroundings of the name.
const LINE_REACH: usize = 2000;

/// Where a name stands.
pub struct Place<'a> {
    pub file: Option<&'a Path>,
    pub caret: Option<&'a Caret>,
    pub reading: &'a Reading,
}

pub struct Settings<'a> {
    pub language_syntax: &'a serde_json::Value,
    pub current_first: bool,
    pub keeps_imports: bool,
}

pub struct Ranker<'a> {
    place: Place<'a>,
    language: &'static Language,
    settings: Settings<'a>,
    /// The tags of any name.
    named: &'a dyn Fn(&str) -> Vec<Hit>,
    warnings: &'a Warnings,
}

/// Greater is better, and an earlier field outweighs all later ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Standing {
    is_put_first: bool,
    exists: bool,
    kinship: Kinship,
    /// By `reference_types`.
    has_expected_kind: bool,
    is_definition: bool,
    /// In thousandths of a point.
    score: i32,
}

impl<'a> Ranker<'a> {
    pub fn new(
        place: Place<'a>,
        language: &'static Language,
        settings: Settings<'a>,
        named: &'a dyn Fn(&str) -> Vec<Hit>,
        warnings: &'a Warnings,
    ) -> Self {
        Self { place, language, settings, named, warnings }
    }

    /// Best first. Ties keep their order.
    pub fn rank(&self, hits: Vec<Hit>, task: &Task) -> Result<Vec<Hit>, Cancelled> {
        let Place { file, caret, reading } = self.place;
        let text = caret.map_or("", |caret| &caret.text);
        let span = Some(reading.span.clone()).filter(|span| text.get(span.clone()).is_some()).unwrap_or(0..0);
        let code = code::blanked(text, self.language.style.comments, span.start);
        let (before, after) = (&code[..span.start], &code[span.end..]);
        let enclosing = Enclosing::at(&code, span.start);
        let is_here = |hit: &Hit| hit.is_in(file);
        let (language, named) = (self.language, self.named);
        let resolver = Resolver {
            code: &code,
            language,
            enclosing: &enclosing.types,
            named,
            is_here: &is_here,
            known: Default::default(),
        };

        let syntax =
            SyntaxSetting::new(self.settings.language_syntax, caret.map_or("", Caret::base_scope), self.warnings);
        let (line_before, line) = line_around(text, span.start);
        let expected_kinds = syntax.expected_kinds(&reading.name, line);
        let is_key = language.family == "go" && after.starts_with(": ");
        let links = if is_key { code::literal_around(before) } else { code::receiver(before) };
        let parts = syntax.receiver(line_before);
        let receiver = (!links.is_empty() || !parts.is_empty()).then(|| Receiver::new(&parts, &links, &syntax));
        let owners = match &receiver {
            Some(receiver) if receiver.is_this => resolver.lineage(&enclosing.types[..enclosing.types.len().min(1)]),
            Some(_) => resolver.members_after(&links),
            None if language.style.has_implicit_this => resolver.lineage(&enclosing.types),
            None => Vec::new(),
        };
        let bracket = span.end + code::type_arguments_length(after);
        let imports = Imports::read(text, &code);
        let imported = match links.first() {
            Some(first) => owners.first().map_or(first.name, String::as_str),
            None => &reading.name,
        };
        let mut origin = imports.origin_of(imported);
        let is_in_module = !links.is_empty() && origin.is_some() && owners.is_empty() && resolver.is_module(&links);
        if let Some(origin) = origin.as_mut().filter(|_| is_in_module) {
            origin.extend(links.iter().map(|link| link.name));
        }
        let clues = Clues {
            language,
            has_caret: caret.is_some(),
            row: caret.map_or(0, |caret| caret.row),
            is_call: code[bracket..].trim_start_matches(' ').starts_with('('),
            follows_new: code::follows_new(before),
            is_variable: before.ends_with('$') && language.family == "php",
            origin,
            is_in_module,
            words: words(&code).collect(),
            receiver,
            owners,
            functions: &enclosing.functions,
            imports: &imports,
        };

        let current_first = self.settings.current_first;
        // The asking file's key, by the tags file of the hit before.
        let judge = |current: &mut Option<(Arc<FileKeys>, String)>, hit: &Hit| {
            if !current.as_ref().is_some_and(|(keys, _)| Arc::ptr_eq(keys, &hit.keys)) {
                *current = file.map(|file| (hit.keys.clone(), hit.keys.key_of_path(file)));
            }
            let facts = Facts::of(hit, current.as_ref().map(|(_, key)| key.as_str()));
            Standing {
                is_put_first: current_first && facts.is_here,
                exists: true,
                kinship: language.kinship(facts.language),
                has_expected_kind: !expected_kinds.is_empty()
                    && hit.tag().details().kind().is_some_and(|kind| expected_kinds.contains(&&*kind)),
                is_definition: facts.kind != Kind::Import || (facts.is_here && renames(hit)),
                score: clues.score(&facts),
            }
        };
        let standings = if hits.len() > WORTH_THREADS {
            parallel::map_with(&hits, task, || None, judge)?
        } else {
            let mut current = None;
            hits.iter().map(|hit| judge(&mut current, hit)).collect()
        };
        let mut standings: Vec<_> = standings.into_iter().zip(0..).collect();
        standings.sort_by_key(|&(standing, number)| (Reverse(standing), number));

        let call = clues.is_call.then(|| Call::at(bracket + code[bracket..].find('(')?, &resolver)).flatten();
        let finalists = FINALISTS.min(standings.len());
        for (standing, number) in &mut standings[..finalists] {
            let (hit, tag) = (&hits[*number], hits[*number].tag());
            standing.exists = hit.path().exists();
            if let Some(call) = call.as_ref().filter(|_| tag.details().kind_in(tag.language()) == Kind::Function) {
                standing.score += call.score(&tag) * score::POINT;
            }
        }
        favour_rebindings(&mut standings[..finalists], &hits);
        standings[..finalists].sort_by_key(|&(standing, number)| (Reverse(standing), number));

        let is_defined =
            |standing: &Standing| standing.is_definition && standing.exists && standing.kinship == Kinship::Own;
        if !self.settings.keeps_imports && standings.iter().any(|(standing, _)| is_defined(standing)) {
            standings.retain(|(standing, _)| standing.is_definition || standing.has_expected_kind);
        }
        let mut hits: Vec<_> = hits.into_iter().map(Some).collect();
        Ok(standings.into_iter().filter_map(|(_, number)| hits[number].take()).collect())
    }
}

/// In Python, a function's last definition is the one that runs; those before it are `@overload`s. A property's is only
/// its setter.
fn favour_rebindings(finalists: &mut [(Standing, usize)], hits: &[Hit]) {
    let mut scopes = HashMap::<_, Vec<_>>::new();
    for (standing, number) in finalists {
        let tag = hits[*number].tag();
        let details = tag.details();
        if tag.language().family == "python" && details.kind_in(tag.language()) == Kind::Function {
            let is_getter = details.field("signature").is_some_and(|signature| signature == "(self)");
            let order = details.line_number().map(|line| (is_getter, line));
            scopes.entry((tag.file, details.owner())).or_default().extend(order.map(|order| (order, standing)));
        }
    }
    for mut namesakes in scopes.into_values().filter(|namesakes| namesakes.len() > 1) {
        let best = namesakes.iter().map(|(_, standing)| standing.score).max().unwrap_or_default();
        namesakes.sort_by_key(|(order, _)| *order);
        namesakes.pop().into_iter().for_each(|(_, standing)| standing.score = best + 1);
    }
}

/// Whether a name is a member of something.
pub fn has_receiver(caret: &Caret, reading: &Reading, setting: &serde_json::Value, warnings: &Warnings) -> bool {
    let (before, _) = line_around(&caret.text, reading.span.start);
    !SyntaxSetting::new(setting, caret.base_scope(), warnings).receiver(before).is_empty()
}

/// Whether an import gives its name to something that has another, so that it is that name's definition.
fn renames(hit: &Hit) -> bool {
    let tag = hit.tag();
    let (line, name) = (tag.details().address_text(), tag.name_text());
    tag.language().family == "go" || (line.contains(&format!(" as {name}")) && whole_words(&line, &name).count() == 1)
}

/// The part of its line that is before an offset, and the line.
fn line_around(text: &str, at: usize) -> (&str, &str) {
    let earliest = text.floor_char_boundary(at.saturating_sub(LINE_REACH));
    let start = text[earliest..at].rfind('\n').map_or(earliest, |found| earliest + found + 1);
    let rest = &text[at..text.floor_char_boundary(at + LINE_REACH)];
    (&text[start..at], &text[start..at + rest.find('\n').unwrap_or(rest.len())])
}
