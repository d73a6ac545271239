//! Formats and lints the buffer with the project's Robocop. It gets a copy, so that no setting can change the file.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use ferrite_language::{Error, Place, Problem, Problems};
use ferrite_text::{Edit, Lines, Points, pattern};
use ferrite_workspace::{program, read_text};
use similar::{DiffTag, TextDiff};

use crate::answers::Session;

const TIME_LIMIT: Duration = Duration::from_secs(60);
/// After this a diff is only coarser.
const DIFF_TIME: Duration = Duration::from_secs(1);
/// The script's status when the program is not installed.
const NOT_INSTALLED: i32 = 3;

struct Outcome {
    printed: String,
    /// The copy, afterwards.
    text: String,
}

impl Session<'_> {
    /// The changed lines, so that marks and folds elsewhere stay put.
    pub fn format(&self) -> Result<Vec<Edit>, Error> {
        let new = self.robocop("format")?.text.replace("\r\n", "\n");
        let lines = |text| -> Vec<&str> { str::split_inclusive(text, '\n').collect() };
        let (old_lines, new_lines) = (lines(self.text), lines(&new));
        let starts: Vec<_> = old_lines
            .iter()
            .scan(0, |at, line| Some(std::mem::replace(at, *at + line.len())))
            .chain([self.text.len()])
            .collect();
        let mut points = Points::new(self.text);
        let diff = TextDiff::configure().timeout(DIFF_TIME).diff_slices(&old_lines, &new_lines);
        let edit = |change: &similar::DiffOp| Edit {
            begin: points.at(starts[change.old_range().start]),
            end: points.at(starts[change.old_range().end]),
            text: new_lines[change.new_range()].concat(),
        };
        Ok(diff.ops().iter().filter(|change| change.tag() != DiffTag::Equal).map(edit).collect())
    }

    /// What its rules say of the buffer.
    pub fn lint(&self) -> Result<Problems, Error> {
        let printed = self.robocop("check")?.printed;
        let lines = Lines::new(self.text);
        let mut locator = self.locator(&self.path_of(self.current), self.text);
        let offset = |line: &str, column: &str| {
            let span = lines.span(line.parse::<usize>().ok()?.clamp(1, lines.count()) - 1);
            let skipped = self.text[span.clone()].char_indices().nth(column.parse::<usize>().ok()?.saturating_sub(1));
            Some(skipped.map_or(span.end, |(at, _)| span.start + at))
        };
        let mut all = Vec::new();
        for found in pattern!(r"(?m)^@(\d+):(\d+):(\d+):(\d+):([^\r\n]*)").captures_iter(&printed) {
            let Some((start, end)) = offset(&found[1], &found[2]).zip(offset(&found[3], &found[4])) else { continue };
            // Some rules mark a whole test, and some only a point.
            let line_end = lines.span(lines.row(start)).end;
            let range = start..if end > start { end.min(line_end) } else { line_end };
            all.push(Problem {
                place: Place { doubt: Some("Robocop"), ..locator.place(range) },
                message: found[5].into(),
            });
        }
        all.sort_by_key(|problem| problem.place.span);
        Ok(Problems { all, caveat: None })
    }

    fn robocop(&self, action: &str) -> Result<Outcome, Error> {
        let project = &self.project;
        let failed = |error: std::io::Error| format!("Robocop could not be given the text: {error}");
        let scratch = tempfile::tempdir().map_err(failed)?;
        // Its settings may go by the file's name and folders.
        let path = self.path_of(self.current);
        let name = path.strip_prefix(project.root()).ok().or(path.file_name().map(AsRef::as_ref));
        let copy = scratch.path().join(name.unwrap_or("untitled.robot".as_ref()));
        copy.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&copy, self.text)).map_err(failed)?;

        let mut command = self.environment_for_tools().command(include_str!("robocop.py"));
        command.arg(action).arg(&copy).args(self.robocop_settings()).env("PYTHONDONTWRITEBYTECODE", "1");
        command.current_dir(if project.root().is_dir() { project.root() } else { scratch.path() });
        let done = program::run_within(&mut command, project.task, TIME_LIMIT);
        project.task.check()?;
        let done = done.map_err(|error| format!("could not run {}: {error}", project.request.python))?;
        if !done.status.success() {
            let errors = String::from_utf8_lossy(&done.stderr);
            let reason = errors
                .lines()
                .map(|line| line.trim_matches([' ', '│']))
                .rfind(|line| line.contains(char::is_alphabetic))
                .unwrap_or("it gave no reason");
            return Err(if done.status.code() == Some(NOT_INSTALLED) {
                reason.into()
            } else {
                format!("Robocop failed: {reason}").into()
            });
        }
        let read = |path: PathBuf| read_text(&path).ok_or("Robocop left no result");
        Ok(Outcome { printed: read(copy.with_added_extension("printed"))?, text: read(copy)? })
    }

    /// The file that Robocop would find for the real one.
    fn robocop_settings(&self) -> Option<PathBuf> {
        let owner = self.project.owner(self.current);
        let folders = owner
            .folder()
            .ancestors()
            .take_while(|folder| folder.starts_with(&self.project.top) || folder.starts_with(self.project.root()));
        let mut files =
            folders.flat_map(|folder| ["robocop.toml", "robot.toml", "pyproject.toml"].map(|name| folder.join(name)));
        files.find(|path| {
            read_text(path).is_some_and(|text| path.ends_with("robocop.toml") || text.contains("tool.robocop"))
        })
    }
}
