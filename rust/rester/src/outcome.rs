//! What became of a request, as a record and as text.

use std::fmt::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

/// One request of a run.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// From `# @name` or the `###` title.
    pub name: Option<String>,
    /// The method and the URL, without credentials. It is empty if the request could not be read.
    pub request: String,
    /// Of its request line.
    pub place: Place,
    /// `None` if no response came.
    pub status: Option<u16>,
    /// The code and the reason, as the server wrote them.
    pub status_text: String,
    /// Without the time of its scripts.
    pub elapsed: Duration,
    /// Why it was not sent, or its response is missing or not whole.
    pub error: Option<String>,
    /// In the order in which they ran. A script that throws counts as a failed one.
    pub tests: Vec<Test>,
    /// What its scripts logged.
    pub log: Vec<String>,
    /// What was written but had no effect, and the like.
    pub notes: Vec<String>,
}

/// One call of `client.test`.
#[derive(Clone, Debug)]
pub struct Test {
    /// As the script gave it.
    pub name: String,
    /// `None` if it passed.
    pub failure: Option<String>,
    /// Of the failure, as far as it is known.
    pub place: Place,
}

/// A line of a request file or of a script.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// `None` for a buffer that was never saved.
    pub path: Option<PathBuf>,
    /// From 1.
    pub line: usize,
}

impl Outcome {
    /// A whole response came, and no test failed. Only a test can hold a status against it.
    pub fn passed(&self) -> bool {
        self.error.is_none() && self.failures().next().is_none()
    }

    /// Such as `2 of 3 tests passed`; `None` if there are none.
    pub fn tally(&self) -> Option<String> {
        tally(&self.tests.iter().map(|test| test.failure.is_none()).collect::<Vec<_>>(), "test")
    }

    fn failures(&self) -> impl Iterator<Item = (&Test, &str)> {
        self.tests.iter().filter_map(|test| Some((test, test.failure.as_deref()?)))
    }
}

/// A line for the request, then its failures as `  path:line: why`, its notes and its log.
impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let unnamed =
            || if self.request.is_empty() { format!("line {}", self.place.line) } else { self.request.clone() };
        write!(out, "{}  {}", if self.passed() { "ok  " } else { "FAIL" }, self.name.clone().unwrap_or_else(unnamed))?;
        if self.status.is_some() {
            write!(out, ": {}, {} ms", self.status_text, self.elapsed.as_millis())?;
        }
        self.tally().iter().try_for_each(|tally| write!(out, ", {tally}"))?;
        out.write_char('\n')?;
        let one_line = |text: &str| text.replace(char::is_control, " ");
        if let Some(error) = &self.error {
            writeln!(out, "  {}: {}", self.place, one_line(error))?;
        }
        for (test, why) in self.failures() {
            writeln!(out, "  {}: {}: {}", test.place, one_line(&test.name), one_line(why))?;
        }
        self.notes.iter().try_for_each(|note| writeln!(out, "      note: {}", one_line(note)))?;
        self.log.iter().flat_map(|entry| entry.lines()).try_for_each(|line| writeln!(out, "      | {}", one_line(line)))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", self.path.as_ref().map_or("untitled".into(), |path| path.to_string_lossy()), self.line)
    }
}

/// The last line of a run.
pub fn summary(outcomes: &[Outcome]) -> String {
    let requests: Vec<_> = outcomes.iter().map(Outcome::passed).collect();
    let tests: Vec<_> = outcomes.iter().flat_map(|it| &it.tests).map(|test| test.failure.is_none()).collect();
    let time = outcomes.iter().map(|it| it.elapsed).sum::<Duration>();
    let parts = [tally(&requests, "request"), tally(&tests, "test"), Some(format!("{:.3} s", time.as_secs_f64()))];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn tally(results: &[bool], noun: &str) -> Option<String> {
    let passed = results.iter().filter(|&&passed| passed).count();
    let ending = if results.len() == 1 { "" } else { "s" };
    (!results.is_empty()).then(|| format!("{passed} of {} {noun}{ending} passed", results.len()))
}
