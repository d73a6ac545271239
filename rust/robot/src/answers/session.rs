//! One request, and the places and edits that its answers are made of.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use ferrite_language::{Error, Extent, FileEdit, Locator, Place, Replacement};
use ferrite_text::Points;
use ferrite_workspace::index::Workspace;
use ferrite_workspace::{Cancelled, Task};
use foldhash::HashMap;

use crate::config::Profile;
use crate::library::Python;
use crate::log::Log;
use crate::request::Request;
use crate::sight::{FileId, Graph, Project};
use crate::syntax::calls::Spread;
use crate::syntax::document::Document;
use crate::syntax::names::Key;

/// Answers questions about the current buffer.
pub struct Session<'a> {
    pub(crate) project: Project<'a>,
    pub(crate) log: &'a Log,
    pub(crate) current: FileId,
    pub(crate) text: &'a str,
    pub(crate) document: Document<'a>,
    /// The caret, in bytes.
    pub(crate) offset: usize,
    graph: OnceLock<Graph>,
    globals: OnceLock<HashMap<Key, FileId>>,
    pub(super) resources_by_variable: OnceLock<HashMap<Key, Vec<FileId>>>,
}

/// Some bytes of a file, and a text that goes with them: a reason, or what should stand there.
#[derive(Clone, Debug)]
pub struct Spot {
    pub path: PathBuf,
    pub range: Range<usize>,
    pub text: String,
}

impl<'a> Session<'a> {
    /// Brings the index up to date.
    pub fn new(
        workspace: &'a Workspace,
        python: &'a Python,
        log: &'a Log,
        request: &'a Request,
        task: &'a Task,
    ) -> Result<Self, Error> {
        let project = Project::new(workspace, python, request, task)?;
        let buffer = request.buffers.iter().find(|buffer| buffer.is_current).ok_or_else(Error::too_large)?;
        Ok(Self {
            current: project.snapshot.find(&buffer.path).map(FileId).ok_or_else(Error::too_large)?,
            project,
            log,
            text: &buffer.text,
            document: Document::parse(&buffer.text),
            offset: Points::new(&buffer.text).offset_of(request.point),
            graph: OnceLock::new(),
            globals: OnceLock::new(),
            resources_by_variable: OnceLock::new(),
        })
    }

    /// Drops what has been read, so that the next session starts from the disk.
    pub fn forget(workspace: &Workspace, python: &Python) {
        Project::forget(workspace);
        python.forget();
    }

    /// Those of the `robot.toml` that counts for the current file.
    pub fn profiles(&self) -> &[Profile] {
        &self.project.config.profiles
    }

    pub(super) fn files_in(&self, extent: Extent) -> Vec<FileId> {
        match extent {
            Extent::Buffer => vec![self.current],
            Extent::Project => self.project.indexed_files(),
        }
    }

    pub(super) fn graph(&self) -> Result<&Graph, Cancelled> {
        if let Some(graph) = self.graph.get() {
            return Ok(graph);
        }
        let graph = Graph::of(&self.project)?;
        Ok(self.graph.get_or_init(|| graph))
    }

    /// A file with a step that sets a variable for other suites too.
    pub(super) fn file_with_global(&self, key: Key) -> Option<FileId> {
        let collect = || {
            let mut globals = HashMap::default();
            for (number, file) in self.project.snapshot.files().iter().enumerate() {
                for variable in file.facts.variables.iter().filter(|it| it.spread == Some(Spread::Global)) {
                    globals.entry(Key::of(&variable.name)).or_insert(FileId(number));
                }
            }
            globals
        };
        self.globals.get_or_init(collect).get(&key).copied()
    }

    pub(crate) fn path_of(&self, file: FileId) -> PathBuf {
        self.project.owner(file).path.clone().unwrap_or_default()
    }

    pub(super) fn spot(&self, file: FileId, range: Range<usize>, text: impl Into<String>) -> Spot {
        Spot { path: self.path_of(file), range, text: text.into() }
    }

    pub(crate) fn locator<'t>(&self, path: &Path, text: &'t str) -> Locator<'t> {
        if let Some(number) = self.project.snapshot.find(path) {
            return Locator::of(&self.project.snapshot.files()[number], FileId(number) == self.current, text);
        }
        let label = path.strip_prefix(&self.project.top).unwrap_or(path).to_string_lossy().replace('\\', "/");
        Locator::new(Some(path), label, text)
    }

    /// `find` is given the file's text.
    pub(super) fn place_in(&self, path: &Path, find: impl FnOnce(&str) -> Range<usize>) -> Place {
        let text = self.project.text_at(path);
        self.locator(path, &text).place(find(&text))
    }

    /// By file, each once. A spot's text, if it has one, is the place's title.
    pub(super) fn places(&self, spots: Vec<Spot>) -> Vec<Place> {
        let mut places = Vec::new();
        for (path, spots) in by_file(spots) {
            let text = self.project.text_at(&path);
            let mut locator = self.locator(&path, &text);
            let place =
                |spot: Spot| Place { title: Some(spot.text).filter(|it| !it.is_empty()), ..locator.place(spot.range) };
            places.extend(spots.into_iter().map(place));
        }
        places
    }

    /// Each spot's text goes in place of its bytes.
    pub(super) fn edits(&self, spots: Vec<Spot>) -> Vec<FileEdit> {
        let edit = |(path, spots): (PathBuf, Vec<Spot>)| {
            let text = self.project.text_at(&path);
            let mut locator = self.locator(&path, &text);
            let change = |spot: Spot| Replacement {
                old: text.get(spot.range.clone()).unwrap_or_default().into(),
                span: locator.place(spot.range).span,
                new: spot.text,
            };
            FileEdit { changes: spots.into_iter().map(change).collect(), path: locator.place(0..0).path }
        };
        by_file(spots).into_iter().map(edit).collect()
    }

    /// An error, unless there are no obstacles.
    pub(super) fn refuse_for(&self, obstacles: Vec<Spot>) -> Result<(), Error> {
        let places = self.places(obstacles);
        let Some(first) = places.first() else { return Ok(()) };
        let more = if places.len() > 1 { format!(", and {} more", places.len() - 1) } else { String::new() };
        let reason = first.title.as_deref().unwrap_or_default();
        Err(Error::obstructed(format!("nothing was renamed: at {}, {reason}{more}", first.label()), places))
    }
}

fn by_file(spots: Vec<Spot>) -> BTreeMap<PathBuf, Vec<Spot>> {
    let mut by_file = BTreeMap::<_, Vec<_>>::new();
    spots.into_iter().for_each(|spot| by_file.entry(spot.path.clone()).or_default().push(spot));
    for spots in by_file.values_mut() {
        spots.sort_by_key(|spot| spot.range.start);
        spots.dedup_by_key(|spot| spot.range.start);
    }
    by_file
}
