//! What each clue is worth. The manual has the same table.

use std::borrow::Cow;
use std::sync::LazyLock;

use foldhash::HashSet;
use memchr::memmem::Finder;

use super::code::Link;
use super::surroundings::Imports;
use super::syntax_setting::SyntaxSetting;
use super::types::{is_function_key, is_namespace_key};
use crate::kind::Kind;
use crate::language::{Language, Types};
use crate::query::hits::Hit;
use crate::words::{last_part, last_word, words};

/// Scores are kept in thousandths.
pub const POINT: i32 = 1000;

const OWNER: i32 = 80;
const EACH_ANCESTOR: i32 = -12;
const LOCAL: i32 = 90;
const OUT_OF_REACH: i32 = -45;
const KIND: i32 = 30;
const IMPORTED: i32 = 24;
const RECEIVER_IS_STEM: i32 = 20;
const RECEIVER_IS_LIKE_OWNER: i32 = 16;
const CURRENT_FILE: i32 = 10;
const SAME_PACKAGE: i32 = 7;
/// For a file or a class that the current file names, and for a member after a receiver.
const HINT: i32 = 5;
const SLIGHT: i32 = 2;
/// For each three-letter run that the receiver shares with the file's stem. A folder's runs count less at each level.
const SHARED_RUN: f32 = 3.0;
const DECAY: f32 = 1.5;

static TEST_WORDS: LazyLock<[Finder; 4]> = LazyLock::new(|| ["test", "Test", "spec", "example"].map(Finder::new));

/// What the place says.
pub struct Clues<'a> {
    pub language: &'static Language,
    pub has_caret: bool,
    pub row: usize,
    pub is_call: bool,
    pub follows_new: bool,
    /// It has PHP's `$`.
    pub is_variable: bool,
    pub receiver: Option<Receiver>,
    /// The receiver is an imported module.
    pub is_in_module: bool,
    /// The types whose member the name would be, nearest first.
    pub owners: Vec<String>,
    /// The functions around the place.
    pub functions: &'a [&'a str],
    pub imports: &'a Imports<'a>,
    /// The words of the path from which the name, or its receiver, is imported.
    pub origin: Option<Vec<&'a str>>,
    /// All that the file has.
    pub words: HashSet<&'a str>,
}

/// The `cart` of `cart.total()`.
pub struct Receiver {
    /// The word directly before the splitter, in lower case.
    word: String,
    pub is_this: bool,
    runs: Vec<String>,
}

impl Receiver {
    /// `parts` are read by the `language_syntax` setting, which sees one line, and `links` are read without it.
    pub fn new(parts: &[String], links: &[Link], syntax: &SyntaxSetting) -> Self {
        let parts: Vec<_> = match parts {
            [] => links.iter().map(|link| link.name.to_lowercase()).collect(),
            _ => parts.iter().map(|part| part.to_lowercase()).collect(),
        };
        let word = parts.last().map_or("", |part| last_word(part)).to_owned();
        let mut runs: Vec<String> = Vec::new();
        for part in &parts {
            runs.extend(part.chars().collect::<Vec<_>>().windows(3).map(String::from_iter));
        }
        runs.sort();
        runs.dedup();
        Self { is_this: parts.len() == 1 && links.len() < 2 && syntax.is_this(&word), word, runs }
    }

    /// In thousandths.
    fn path_score(&self, file: &str) -> i32 {
        let file = file.to_lowercase();
        let (folders, stem) = (folder_of(&file), stem_of(&file));
        let parts = [stem].into_iter().chain(folders.rsplit('/'));
        let levels = self.runs.iter().filter_map(|run| parts.clone().position(|part| part.contains(run)));
        let shared: f32 = levels.map(|level| SHARED_RUN / DECAY.powi(level as i32)).sum();
        // A long name must not outweigh a known type.
        let shared = (shared.min(RECEIVER_IS_LIKE_OWNER as f32) * POINT as f32).round() as i32;
        shared + if stem == self.word { RECEIVER_IS_STEM * POINT } else { 0 }
    }
}

/// What a tag says.
pub struct Facts<'a> {
    pub language: &'static Language,
    pub kind: Kind,
    pub is_here: bool,
    name: &'a [u8],
    file: Cow<'a, str>,
    is_beside: bool,
    /// Only in the current file.
    line: Option<usize>,
    /// The field's key, and the owner's full name.
    owner: Option<(&'static str, Cow<'a, str>)>,
    /// By the `file:` field.
    is_private: bool,
    is_prototype: bool,
}

impl<'a> Facts<'a> {
    /// `current` is the key of the file that asks.
    pub fn of(hit: &'a Hit, current: Option<&str>) -> Self {
        let tag = hit.tag();
        let (details, language, file) = (tag.details(), tag.language(), hit.keys.key(tag.file));
        let is_here = current.is_some_and(|current| hit.keys.same(current, &file));
        Self {
            language,
            kind: details.kind_in(language),
            is_here,
            line: is_here.then(|| details.line_number()).flatten(),
            is_beside: current.is_some_and(|current| folder_of(current) == folder_of(&file)),
            name: tag.name,
            owner: details.owner(),
            is_private: details.field("file").is_some(),
            is_prototype: language.family == "c" && details.kind().is_some_and(|it| it == "p" || it == "prototype"),
            file,
        }
    }

    /// The type that it is a member of.
    fn class(&self) -> Option<&str> {
        let (key, owner) = self.owner.as_ref()?;
        (!is_function_key(key) && !is_namespace_key(key)).then(|| last_part(owner))
    }

    fn is_constructor(&self) -> bool {
        self.kind == Kind::Function && self.class().is_some_and(|class| class.as_bytes() == self.name)
    }
}

impl Clues<'_> {
    /// In thousandths.
    pub fn score(&self, tag: &Facts) -> i32 {
        let by_path =
            self.receiver.as_ref().filter(|_| !self.knows_owner(tag)).map_or(0, |it| it.path_score(&tag.file));
        let by_use = if self.has_caret {
            self.for_kind(tag) + self.for_owner(tag)
        } else {
            -SLIGHT * i32::from(tag.is_constructor())
        };
        (by_use + self.for_file(tag)) * POINT + by_path + self.for_nearness(tag)
    }

    /// Under a point, to settle ties: a local name means its latest definition above.
    fn for_nearness(&self, tag: &Facts) -> i32 {
        let is_local = tag.is_here && tag.kind != Kind::Function;
        let above = tag.line.filter(|_| is_local).and_then(|line| (self.row + 1).checked_sub(line));
        above.map_or(0, |lines| POINT / 2 - lines.min(POINT as usize / 2 - 1) as i32)
    }

    fn distance(&self, tag: &Facts) -> Option<usize> {
        let (_, owner) = tag.owner.as_ref().filter(|(key, _)| !is_function_key(key))?;
        self.owners.iter().position(|name| name == last_part(owner))
    }

    fn knows_owner(&self, tag: &Facts) -> bool {
        self.distance(tag).is_some()
    }

    fn for_kind(&self, tag: &Facts) -> i32 {
        let must_call_methods = matches!(self.language.style.types, Types::Before) && self.language.family != "c";
        match tag.kind {
            Kind::Variable if self.is_variable => KIND,
            Kind::Import if tag.is_here && self.receiver.is_none() => KIND,
            _ if tag.is_constructor() => -KIND / 2,
            Kind::Type if self.follows_new => KIND * 2,
            Kind::Function | Kind::Macro | Kind::Type if self.is_call => KIND,
            _ if self.is_call => 0,
            Kind::Function if must_call_methods => -KIND,
            Kind::Function if matches!(self.language.style.types, Types::Before | Types::After) => -SLIGHT,
            _ => 0,
        }
    }

    fn for_owner(&self, tag: &Facts) -> i32 {
        if let Some((_, function)) = tag.owner.as_ref().filter(|(key, _)| is_function_key(key)) {
            let is_around = tag.is_here && self.functions.contains(&last_part(function));
            return if is_around && self.receiver.is_none() { LOCAL } else { OUT_OF_REACH };
        }
        // Inside a class, its name means the class.
        if let Some(distance) = self.distance(tag).filter(|_| !tag.is_constructor()) {
            return OWNER + EACH_ANCESTOR * distance.min(3) as i32;
        }
        match (&self.receiver, tag.class()) {
            (_, Some(_)) if self.is_in_module => OUT_OF_REACH / 2,
            (Some(receiver), Some(class)) => {
                let (lower, word) = (class.to_lowercase(), receiver.word.replace('_', ""));
                let is_like = word.len() > 1 && (lower.ends_with(&word) || word.ends_with(&lower));
                HINT + HINT * i32::from(self.words.contains(class)) + RECEIVER_IS_LIKE_OWNER * i32::from(is_like)
            }
            (None, Some(_)) if self.origin.is_some() && self.language.style.has_implicit_this => 0,
            // A constant of an enumeration, or a class inside another, may be known without its owner.
            (None, Some(_)) if tag.kind == Kind::Type || tag.owner.as_ref().is_some_and(|(key, _)| *key == "enum") => {
                -HINT
            }
            (None, Some(_)) => OUT_OF_REACH / 2,
            (_, None) => 0,
        }
    }

    fn for_file(&self, tag: &Facts) -> i32 {
        let slight = -SLIGHT * i32::from(tag.is_prototype);
        if tag.is_here {
            return slight + CURRENT_FILE * if self.receiver.as_ref().is_some_and(|it| it.is_this) { 2 } else { 1 };
        }
        let stem = stem_of(&tag.file);
        let inside = if tag.file.starts_with('/') { stem } else { &tag.file };
        let is_test = TEST_WORDS.iter().any(|word| word.find(inside.as_bytes()).is_some());
        slight
            + OUT_OF_REACH * i32::from(tag.is_private)
            + SAME_PACKAGE * i32::from(tag.is_beside && self.language.style.has_folder_packages)
            + HINT * i32::from(self.imports.mention(stem))
            + self.origin.as_ref().map_or(0, |origin| for_origin(tag, origin))
            - (SLIGHT + 1) * i32::from(is_test)
    }
}

/// For a tag whose file, folders and namespace an import names.
fn for_origin(tag: &Facts, origin: &[&str]) -> i32 {
    let is_named = |part: &&str| origin.contains(part);
    let folders = folder_of(&tag.file).rsplit('/');
    let is_index = matches!(stem_of(&tag.file), "__init__" | "index" | "mod" | "lib") || tag.language.family == "go";
    let module = if is_index { folders.clone().next() } else { Some(stem_of(&tag.file)) };
    let namespace = tag.owner.iter().filter(|(key, _)| is_namespace_key(key)).flat_map(|(_, name)| words(name));
    let by_namespace: i32 = namespace.map(|part| if is_named(&part) { SLIGHT } else { -HINT }).sum();
    // As in `from . import app`.
    let is_own_package = origin.is_empty() && tag.is_beside;
    IMPORTED * i32::from(is_own_package || module.as_ref().is_some_and(is_named))
        + HINT * folders.take_while(is_named).take(3).count() as i32
        + by_namespace
}

fn folder_of(file: &str) -> &str {
    file.rsplit_once('/').map_or("", |(folder, _)| folder)
}

fn stem_of(file: &str) -> &str {
    let name = file.rsplit('/').next().unwrap_or(file);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}
