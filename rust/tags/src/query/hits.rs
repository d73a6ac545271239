use std::ops::Range;
use std::path::PathBuf;

use ferrite_workspace::Task;

use crate::build::pinpoint;
use crate::file_key::FileKeys;
use crate::locate::locate;
use crate::tag::{Details, Tag};
use crate::{Kind, Recipe};

/// Source lines are cut to this many characters for display.
const SOURCE_WIDTH: usize = 200;

/// The tags that a request found, best first.
#[derive(Debug, Default)]
pub struct Hits {
    lines: Vec<Box<[u8]>>,
    keys: Option<FileKeys>,
    /// Whether there were more than it holds.
    pub is_cut: bool,
    /// The tags files that exist, in order. Empty means that nothing has been built.
    pub searched: Vec<PathBuf>,
    /// Settings and files that had to be left out, and why.
    pub warnings: Vec<String>,
}

/// A hit as a panel shows it, in plain text.
#[derive(Debug, PartialEq, Eq)]
pub struct Row {
    /// The name, after its class if it has one.
    pub label: String,
    /// The source file, from the tags file's folder.
    pub file: String,
    /// The definition's line.
    pub source: String,
    /// What it defines.
    pub kind: Kind,
}

/// One definition to go to.
#[derive(Clone, Copy, Debug)]
pub struct Target<'a> {
    tag: Tag<'a>,
    keys: &'a FileKeys,
}

impl Hits {
    pub(super) fn new((lines, is_cut): (Vec<Box<[u8]>>, bool), keys: &FileKeys) -> Self {
        Self { lines, keys: Some(keys.clone()), is_cut, ..Self::default() }
    }

    /// How many are held.
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// Whether nothing was found.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The hit at an index.
    pub fn target(&self, index: usize) -> Option<Target<'_>> {
        Some(Target { tag: Tag::parse(self.lines.get(index)?)?, keys: self.keys.as_ref()? })
    }

    /// A row for each hit.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        (0..self.len()).filter_map(|index| self.target(index)).map(|Target { tag, keys }| {
            let details = tag.details();
            let source = source_line(&details).unwrap_or_else(|| format!("line {}", details.address_text()));
            Row {
                label: label(&tag, &details),
                file: keys.key(tag.file).into_owned(),
                kind: Kind::of(&details, &source),
                source,
            }
        })
    }
}

impl Target<'_> {
    /// The name that it defines.
    pub fn name(&self) -> String {
        self.tag.name_text().into_owned()
    }

    /// The source file.
    pub fn path(&self) -> PathBuf {
        self.keys.path(self.tag.file)
    }

    /// The name's place in the source file's present text, in points. The range is empty when the line is found but
    /// the name is not written on it, and `None` when no trace of the definition is left.
    pub fn locate(&self, text: &str) -> Option<Range<usize>> {
        locate(&self.tag, text, &|| None)
    }

    /// Like [`locate`](Self::locate), but where identical lines leave it to a guess, it has `ctags` read the text.
    /// `recipe` must hold nothing that comes from a project.
    pub fn locate_exactly(&self, text: &str, recipe: &Recipe, task: &Task) -> Option<Range<usize>> {
        locate(&self.tag, text, &|| pinpoint(&self.tag, &self.path(), text, recipe, task))
    }
}

pub(super) fn label(tag: &Tag, details: &Details) -> String {
    let name = tag.name_text();
    match details.owner() {
        // Qualified tags already carry their class.
        Some((_, owner)) if name.strip_prefix(&*owner).is_some_and(|rest| rest.starts_with(['.', ':'])) => {
            name.into_owned()
        }
        Some(("struct" | "union" | "enum" | "namespace" | "implementation", owner)) => [&owner, "::", &name].concat(),
        Some((_, owner)) => [&owner, ".", &name].concat(),
        None => name.into_owned(),
    }
}

pub(super) fn source_line(details: &Details) -> Option<String> {
    let pattern = details.pattern()?;
    let text = pattern.text.trim();
    let end = if text.len() > SOURCE_WIDTH { text.char_indices().nth(SOURCE_WIDTH) } else { None };
    Some(text[..end.map_or(text.len(), |(at, _)| at)].replace('\t', " "))
}
