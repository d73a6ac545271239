//! The coverage of the lines that have changed since a branch point.

use std::path::{Path, PathBuf};

use ferrite_workspace::{Task, join};
use foldhash::HashSet;

use crate::carry::Carry;
use crate::git::{self, ChangedFile, GitError};
use crate::measured::Line;
use crate::places::real_path;
use crate::request::Request;
use crate::store::Store;
use crate::survey::Survey;
use crate::tested::{Asking, Tested};
use crate::totals::Totals;

/// How well the changes are tested.
#[derive(Debug, Default)]
pub struct Changes {
    /// What they are counted from.
    pub branch: String,
    /// Of the changed lines that can run.
    pub totals: Totals,
    /// The stretches that have not run, then the files of which that is not known.
    pub gaps: Vec<Gap>,
    /// How many reports count.
    pub reports: usize,
}

/// Something changed that is not known to have run.
#[derive(Debug)]
pub struct Gap {
    /// The file.
    pub path: PathBuf,
    /// Where it starts, from 1.
    pub line: u32,
    /// The file's name in the repository, and the lines.
    pub label: String,
    /// The file's totals, or why it has none.
    pub detail: String,
}

impl Store {
    /// Compares the files on the disk with the point where the checked-out commit left `branch`.
    pub fn changes(&self, request: &Request, branch: Option<&str>, task: &Task) -> Result<Changes, GitError> {
        let changed = git::changed(request.file.parent().unwrap_or(&request.file), branch, task)?;
        let survey = Survey::new(self, request, task)?;
        let measured_kinds: HashSet<_> = survey.files.keys().filter_map(|path| path.extension()).collect();
        let mut changes = Changes { branch: changed.branch, reports: survey.bases().len(), ..Changes::default() };
        let mut unknown = Vec::new();
        for changed_file in &changed.files {
            task.check()?;
            let path = join(&changed.repository, &changed_file.name);
            let mut doubt = |path: &Path, detail: String| {
                let line = changed_file.lines[0].start;
                unknown.push(Gap { path: path.to_owned(), line, label: changed_file.name.clone(), detail });
            };
            let Some(file) = survey.files.get(&real_path(&path)) else {
                if path.extension().is_some_and(|extension| measured_kinds.contains(extension)) {
                    doubt(&path, "Not counted: no report is known to list this file".into());
                }
                continue;
            };
            let asking = Asking { versions: None, trusts_outdated: request.marks_outdated_files };
            let Some(tested) = Tested::new(&file.path, survey.shares(file), asking) else { continue };
            match &tested.text {
                Err(why) => doubt(&file.path, format!("Not counted: {why}")),
                Ok(text) => {
                    let saved = tested.saved.as_ref().unwrap_or(text);
                    if saved != text {
                        doubt(&file.path, "Not counted: what has changed in this file since its tests ran".into());
                    }
                    let carry = Carry::new(text, saved);
                    let carried = |line: Line| Some(Line { number: carry.forward(line.number)?, ..line });
                    let lines: Vec<_> = tested.measured.lines_in(text).into_iter().filter_map(carried).collect();
                    changes.add(&file.path, changed_file, &lines);
                }
            }
        }
        changes.gaps.extend(unknown);
        Ok(changes)
    }
}

impl Changes {
    fn add(&mut self, path: &Path, file: &ChangedFile, lines: &[Line]) {
        let is_changed = |line: &Line| {
            let hunk = file.lines.partition_point(|hunk| hunk.end <= line.number);
            file.lines.get(hunk).is_some_and(|hunk| hunk.contains(&line.number))
        };
        let changed = || lines.iter().filter(|line| is_changed(line));
        let totals = Totals::lines(changed().filter(|line| line.hits > 0).count() as u64, changed().count() as u64);
        self.totals = [self.totals, totals].into_iter().sum();
        let is_gap = |line: &Line| line.hits == 0 && is_changed(line);
        for stretch in lines.chunk_by(|a, b| is_gap(a) == is_gap(b)).filter(|stretch| is_gap(&stretch[0])) {
            let first = stretch[0].number;
            let last = stretch[stretch.len() - 1].number;
            let label =
                if first == last { format!("{}:{first}", file.name) } else { format!("{}:{first}-{last}", file.name) };
            let detail = format!("Not covered. This file's changes: {totals}");
            self.gaps.push(Gap { path: path.to_owned(), line: first, label, detail });
        }
    }
}
