use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrite_workspace::{Platform, Task};
use foldhash::HashSet;

use crate::build::pinpoint;
use crate::file_key::FileKeys;
use crate::locate::locate;
use crate::search::Found;
use crate::tag::{Details, Tag};
use crate::{Kind, Recipe};

/// Source lines are cut to this many characters for display.
const SOURCE_WIDTH: usize = 200;

/// The tags that a request found, best first.
#[derive(Debug, Default)]
pub struct Hits {
    hits: Vec<Hit>,
    /// The folder that files are shown from, when the hits come from tags files with different roots.
    shown_from: Option<PathBuf>,
    /// The name that was found, or else the one to report as missing. Empty if there is no name at the caret.
    pub name: String,
    /// Whether the name was not found, and these only start with it.
    pub are_suggestions: bool,
    /// With no hit: a file that had the name, and no longer exists.
    pub gone: Option<PathBuf>,
    /// Whether there were more than it holds.
    pub is_cut: bool,
    /// The tags files that exist, in order. Empty means that nothing has been built.
    pub searched: Vec<PathBuf>,
    /// Settings and files that had to be left out, and why.
    pub warnings: Vec<String>,
}

/// A line of a tags file.
#[derive(Clone, Debug)]
pub(super) struct Hit {
    pub line: Box<[u8]>,
    pub keys: Arc<FileKeys>,
}

impl Hit {
    pub fn new(line: &[u8], keys: &Arc<FileKeys>) -> Self {
        Self { line: line.into(), keys: keys.clone() }
    }

    pub fn tag(&self) -> Tag<'_> {
        Tag::parse(&self.line).expect("a hit is made from a tag")
    }

    pub fn path(&self) -> PathBuf {
        self.keys.path(self.tag().file)
    }

    pub fn is_in(&self, file: Option<&Path>) -> bool {
        file.is_some_and(|file| self.keys.same(&self.keys.key_of_path(file), &self.keys.key(self.tag().file)))
    }
}

/// A hit as a panel shows it, in plain text.
#[derive(Debug, PartialEq, Eq)]
pub struct Row {
    /// The name, after its class if it has one.
    pub label: String,
    /// The source file, from the root of the sources.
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
    shown_from: Option<&'a Path>,
}

impl Hits {
    pub(super) fn new(hits: Vec<Hit>, searched: &[Found], warnings: Vec<String>) -> Self {
        let mut roots: Vec<&Arc<FileKeys>> = Vec::new();
        for hit in &hits {
            if !roots.iter().any(|keys| Arc::ptr_eq(keys, &hit.keys)) {
                roots.push(&hit.keys);
            }
        }
        let roots: Vec<_> = roots.iter().map(|keys| keys.root()).collect();
        let holds_all = |folder: &&Path| roots.iter().all(|root| root.starts_with(folder));
        let shown_from = roots.get(1).map(|root| root.ancestors().find(holds_all).unwrap_or(Path::new("")).to_owned());
        let searched = searched.iter().map(|tags| tags.path.clone()).collect();
        Self { hits, shown_from, searched, warnings, ..Self::default() }
    }

    /// How many are held.
    pub fn len(&self) -> usize {
        self.hits.len()
    }

    /// Whether nothing was found.
    pub fn is_empty(&self) -> bool {
        self.hits.is_empty()
    }

    /// The hit at an index.
    pub fn target(&self, index: usize) -> Option<Target<'_>> {
        let hit = self.hits.get(index)?;
        Some(Target { tag: hit.tag(), keys: &hit.keys, shown_from: self.shown_from.as_deref() })
    }

    /// A row for each hit.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        (0..self.len()).filter_map(|index| self.target(index)).map(|target| target.row())
    }
}

/// Gathers the hits of the first tags file that has any. If that is one of the project's, its others add theirs, and
/// with `wants_all`, every file does. A definition that several of them know comes once.
pub(super) fn gather<E>(
    files: &[Found],
    wants_all: bool,
    mut hits_in: impl FnMut(&Path) -> Result<Vec<Hit>, E>,
) -> Result<Vec<Hit>, E> {
    let identity = |hit: &Hit| (hit.path(), hit.tag().name.to_vec(), hit.tag().details().address_text());
    let (mut all, mut is_projects) = (Vec::new(), false);
    for file in files {
        if all.is_empty() {
            (all, is_projects) = (hits_in(&file.path)?, file.is_projects);
        } else if wants_all || (is_projects && file.is_projects) {
            let more = hits_in(&file.path)?;
            let known: HashSet<_> =
                if more.is_empty() { HashSet::default() } else { all.iter().map(identity).collect() };
            all.extend(more.into_iter().filter(|hit| !known.contains(&identity(hit))));
        }
    }
    Ok(all)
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

    /// How a panel shows it.
    pub fn row(&self) -> Row {
        let details = self.tag.details();
        let from_folder = |folder: &Path| {
            let path = self.path();
            Platform::HOST.with_slashes(&path.strip_prefix(folder).unwrap_or(&path).to_string_lossy()).into_owned()
        };
        Row {
            label: label(&self.tag, &details),
            file: self.shown_from.map_or_else(|| self.keys.key(self.tag.file).into_owned(), from_folder),
            kind: details.kind_in(self.tag.language()),
            source: source_line(&details).unwrap_or_else(|| format!("line {}", details.address_text())),
        }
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
