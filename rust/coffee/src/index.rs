//! Which files are searched, and what is kept of each.

use std::sync::{LazyLock, OnceLock};

use ferrite_lexer::Dialect;
use ferrite_workspace::index::{self, Reader, Scope, Words};
use memchr::memmem::Finder;
use memchr::{memchr, memchr_iter};

use crate::outline::hash;
use crate::parse;
use crate::source::Source;

pub type Snapshot = index::Snapshot<Sources>;
pub type File = index::File<Facts>;

/// Holds the names of the excluded folders.
#[derive(Clone, PartialEq)]
pub struct Sources(pub Vec<String>);

pub struct Facts {
    pub words: Words,
    pub declared: Declared,
    pub source: OnceLock<Box<Source>>,
}

impl Scope for Sources {
    fn enters(&self, folder: &str) -> bool {
        !self.0.iter().any(|name| folder.rsplit('/').next() == Some(name))
    }

    fn takes(&self, _: &str, name: &str) -> bool {
        // Rails' templates.
        Dialect::of(name.trim_end_matches(".erb")).is_coffee()
    }
}

impl Reader for Sources {
    type Facts = Facts;
    type Derived = ();

    fn read(_: &str, text: &str) -> Facts {
        Facts { words: Words::of(text), declared: Declared::of(text), source: OnceLock::new() }
    }
}

/// A file's outline, which is made when it is first needed. `text` is the file's, if that has been read already.
pub fn source(file: &File, text: Option<String>) -> &Source {
    file.facts.source.get_or_init(|| {
        let outline = parse::coffee(file.name(), text.unwrap_or_else(|| file.text()));
        Box::new(Source { path: file.path(), label: file.label(), outline })
    })
}

/// The names that a file may define, or add to, for other files. They are found without reading it as code, so there
/// are too many rather than too few.
pub struct Declared {
    /// A bit for each hash, which turns most files away without a look at the list.
    summary: u128,
    hashes: Box<[u32]>,
    /// The dotted names beside each `class`.
    pub classes: Box<[Box<str>]>,
}

/// In bytes. It keeps the cost of a generated line linear.
const LONGEST_PATH: usize = 120;

static CLASS: LazyLock<Finder> = LazyLock::new(|| Finder::new("class"));
static MIXERS: LazyLock<[Finder; 3]> = LazyLock::new(|| [".extend", ".assign", ".include"].map(Finder::new));

fn is_path_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'.' | b':' | b'@' | 0x80..)
}

/// The names and dots that end at an offset, or just before it.
fn path_before(text: &str, end: usize) -> std::ops::Range<usize> {
    let bytes = text.as_bytes();
    let end = end - bytes[..end].iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t' | b'?' | b'|')).count();
    let length = bytes[..end].iter().rev().take(LONGEST_PATH).take_while(|&&byte| is_path_byte(byte)).count();
    text.ceil_char_boundary(end - length)..end
}

impl Declared {
    fn of(text: &str) -> Self {
        let bytes = text.as_bytes();
        let mut hashes = Vec::new();
        let mut note = |written: &str| {
            let names = written.split(|c| !ferrite_lexer::is_name_char(c));
            hashes.extend(names.filter(|name| !name.is_empty()).map(hash));
        };
        for sign in memchr_iter(b'=', bytes) {
            let path = path_before(text, if text[..sign].ends_with(" or") { sign - 2 } else { sign });
            let is_at_margin = path.start == 0 || bytes[path.start - 1] == b'\n';
            let path = &text[path];
            let has_capital = path.trim_start_matches('@').starts_with(|c: char| c.is_ascii_uppercase());
            if is_at_margin || has_capital || path.bytes().any(|byte| matches!(byte, b'.' | b':')) {
                note(path);
            }
            // What is added to `views` after `views = App.Views` is added to that.
            let value = if is_at_margin { text[sign + 1..].trim_start_matches(' ') } else { "" };
            if value.starts_with(|c: char| c.is_ascii_uppercase()) {
                note(&value[..value.bytes().take_while(|&byte| is_path_byte(byte)).count()]);
            }
        }
        for found in MIXERS.iter().flat_map(|mixer| mixer.find_iter(bytes)) {
            let limit = text.floor_char_boundary(found + LONGEST_PATH);
            let end = memchr(b'\n', &bytes[found..limit]).map_or(limit, |length| found + length);
            note(&text[path_before(text, found).start..end]);
        }
        let classes: Box<[Box<str>]> =
            CLASS.find_iter(bytes).flat_map(|at| class_paths(text, at)).flatten().map(Box::from).collect();
        classes.iter().for_each(|path| note(path));
        hashes.sort_unstable();
        hashes.dedup();
        let summary = hashes.iter().fold(0, |summary, &hash| summary | bit(hash));
        Self { summary, hashes: hashes.into(), classes }
    }

    /// For the [`hash`] of a name.
    pub fn may_have(&self, hash: u32) -> bool {
        self.summary & bit(hash) != 0 && self.hashes.binary_search(&hash).is_ok()
    }
}

fn bit(hash: u32) -> u128 {
    1 << (hash % 128)
}

/// What follows a `class`, and what it is assigned to.
fn class_paths(text: &str, keyword: usize) -> [Option<&str>; 2] {
    let (before, after) = (&text[..keyword], &text[keyword + "class".len()..]);
    if before.bytes().next_back().is_some_and(is_path_byte) || after.bytes().next().is_some_and(is_path_byte) {
        return [None; 2];
    }
    let after = after.trim_start_matches([' ', '\t']);
    let name = &after[..after.bytes().take_while(|&byte| is_path_byte(byte)).count()];
    let target = before.trim_end().strip_suffix(['=', ':']).map(|rest| &text[path_before(text, rest.len())]);
    [Some(name), target].map(|path| path.map(|path| path.trim_start_matches('@')).filter(|path| !path.is_empty()))
}
