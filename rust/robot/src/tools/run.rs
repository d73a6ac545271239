//! Runs a test or a file.

use std::hash::BuildHasher;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use ferrite_language::Error;
use ferrite_workspace::{join, program};
use serde_json::json;

use crate::answers::Session;
use crate::library::Environment;
use crate::syntax::rows::Section;

impl Session<'_> {
    /// Runs the test at the caret, or with none there the whole file. `show` gets the output as it comes.
    pub fn run_test(&self, mut show: impl FnMut(&str)) -> Result<(), Error> {
        let project = &self.project;
        if let Some(problem) = project.config.problems.first() {
            return Err(format!("nothing was run: {problem}").into());
        }
        let file = self.path_of(self.current);
        let test = self.block().filter(|block| block.section == Section::Tests).and_then(|block| block.name);
        let order = json!({
            "file": file.to_string_lossy(),
            "top": self.top_suite(&file).to_string_lossy(),
            "test": test.map(|name| name.text),
            "results": self.results_folder().to_string_lossy(),
            "settings": project.config.settings,
        });
        let scratch = tempfile::tempdir().map_err(|error| error.to_string())?;
        let order_file = scratch.path().join("order.json");
        std::fs::write(&order_file, order.to_string()).map_err(|error| error.to_string())?;
        let mut command = self.environment_for_tools().command(include_str!("run_test.py"));
        command.arg(order_file).current_dir(project.root()).env("PYTHONUNBUFFERED", "1");

        let mut waiting = Vec::new();
        let mut flush = |bytes: &[u8]| show(&String::from_utf8_lossy(bytes).replace("\r\n", "\n"));
        let outcome = program::watch(&mut command, project.task, |new| {
            waiting.extend_from_slice(new);
            // A line's start, such as a test's name, is worth showing. Half a character or half a line end is not.
            let whole = std::str::from_utf8(&waiting)
                .err()
                .filter(|it| it.error_len().is_none())
                .map_or(waiting.len(), |it| it.valid_up_to());
            let ready = whole - usize::from(waiting[..whole].ends_with(b"\r"));
            if ready > 0 {
                flush(waiting.drain(..ready).as_slice());
            }
            ControlFlow::Continue(())
        });
        project.task.check()?;
        outcome.map(drop).map_err(|error| format!("could not run {}: {error}", project.request.python).into())
    }

    /// The `log.html` of the last run.
    pub fn last_log(&self) -> Result<PathBuf, Error> {
        let name = self.project.config.list("log").pop().unwrap_or_else(|| "log.html".into());
        let path = join(&self.results_folder(), name);
        if path.is_file() { Ok(path) } else { Err(Error::nothing("no run has left a log yet")) }
    }

    pub(super) fn environment_for_tools(&self) -> Environment {
        Environment {
            program: self.project.request.python.clone(),
            search_path: self.project.search_path.clone(),
            roots: Vec::new(),
            variables: self.project.config.environment(),
        }
    }

    fn results_folder(&self) -> PathBuf {
        match self.project.config.list("output-dir").pop() {
            Some(folder) => join(self.project.root(), folder),
            None => {
                let hash = foldhash::quality::FixedState::default().hash_one(self.project.root());
                self.project.python.folder().join(format!("results-{hash:016x}"))
            }
        }
    }

    /// The outermost folder whose `__init__.robot` applies to a file, or else the file.
    fn top_suite<'p>(&self, file: &'p Path) -> &'p Path {
        let project = &self.project;
        let sets_up = |folder: &&Path| !project.snapshot.beginning_with(folder, "__init__.").is_empty();
        let folders = file.ancestors().skip(1).take_while(|folder| folder.starts_with(&project.top));
        // Robot does not go into these by itself.
        let is_skipped =
            |path: &Path| path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(['_', '.']));
        let mut top = file;
        let mut below = file;
        for folder in folders {
            if is_skipped(below)
                && !below.file_name().is_some_and(|name| name.to_string_lossy().starts_with("__init__."))
            {
                break;
            }
            top = Some(folder).filter(sets_up).unwrap_or(top);
            below = folder;
        }
        top
    }
}
