//! What is wrong in a file. A check that cannot be sure says nothing.

mod calls;
mod finding;
mod queries;
mod scoping;
mod syntax;

use std::path::PathBuf;

use ferrite_language::{Error, Extent, Problem, Problems};
use ferrite_workspace::parallel;

use crate::Session;

impl Session<'_> {
    pub(crate) fn check(&self, extent: Extent) -> Result<Problems, Error> {
        if extent == Extent::Buffer {
            return Ok(Problems { all: self.own_problems(), caveat: None });
        }
        self.problems_of(&self.sources()?)
    }

    /// Of some of the project's files.
    pub fn problems_of(&self, paths: &[PathBuf]) -> Result<Problems, Error> {
        let project = self.project();
        let by_file =
            parallel::map(paths, self.task, |path| project.open(path, &project.request.text_of(path)).own_problems())?;
        Ok(Problems { all: by_file.into_iter().flatten().collect(), caveat: project.warning() })
    }

    /// Of the current buffer.
    pub fn first_syntax_error(&self) -> Option<Problem> {
        let first = syntax::faults(&self.tokens).into_iter().min_by_key(|it| it.span.start)?;
        Some(Problem { place: self.request.locator(self.path, self.text).place(first.span), message: first.message })
    }

    fn own_problems(&self) -> Vec<Problem> {
        // Archives are sometimes named `.cfm`, to keep a web server from handing them out.
        if self.text.contains('\0') {
            return Vec::new();
        }
        let is_on = |name: &str| !self.settings.cfml_disabled_problems.iter().any(|it| it == name);
        let mut all = syntax::faults(&self.tokens);
        // The other checks would only guess at what a broken file means.
        let is_sound = all.is_empty();
        all.retain(|_| is_on("syntax"));
        if is_sound && is_on("missing_var") {
            all.extend(self.missing_vars());
        }
        if is_sound && is_on("query_param") {
            all.extend(queries::bare_values(&self.tokens));
        }
        if is_sound {
            all.extend(self.wrong_calls(is_on("unknown_method"), is_on("missing_argument")));
        }
        all.sort_by_key(|it| it.span.start);
        let mut locator = self.request.locator(self.path, self.text);
        all.into_iter().map(|it| Problem { place: locator.place(it.span), message: it.message }).collect()
    }
}
