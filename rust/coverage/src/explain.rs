//! Which reports were chosen for a file, and why it has marks or none.

use crate::lookup::{Consulted, Lookup, Outcome};
use crate::places::{Finding, Rule};
use crate::search::MAX_FOLDERS;

const MAX_NAMES: usize = 10;

impl Lookup {
    /// For an output panel.
    pub fn explanation(&self) -> String {
        let mut lines = vec![format!("File: {}", self.request.file.display())];
        lines.extend(self.verdict());
        if self.search.was_cut_short {
            lines.push(format!(
                "A wildcard in \"report_path\" was followed only to the limit of {MAX_FOLDERS} folders."
            ));
        }
        for consulted in &self.consulted {
            lines.push(String::new());
            lines.extend(self.account_of(consulted));
        }
        let was_consulted = |path| self.consulted.iter().any(|consulted| &consulted.found.path == path);
        let others: Vec<_> = self.search.found.iter().filter(|found| !was_consulted(&found.path)).collect();
        if !others.is_empty() {
            lines.push("\nNot used, being older or of the same run. A list in \"report_path\" adds reports up:".into());
            lines.extend(others.iter().map(|found| format!("  {}", found.path.display())));
        }
        lines.join("\n") + "\n"
    }

    fn verdict(&self) -> Vec<String> {
        let only = |line: &str| vec![line.to_owned()];
        match &self.outcome {
            Outcome::NotIncluded => only("No marks: \"include\" does not take in this file."),
            Outcome::NotPhp => {
                only("No marks: PHPUnit's report marks only .php files, unless \"include\" names others.")
            }
            Outcome::Excluded(pattern) => only(&format!("No marks: {pattern} in \"exclude\" matches this file.")),
            Outcome::NotListed if self.search.found.is_empty() => match self.request.report_paths {
                None => only("No marks: there is no report in any of the usual places. \"report_path\" can name one."),
                Some(_) => {
                    let places = self.search.tried.iter().map(|path| format!("  {}", path.display()));
                    ["No marks: there is no report. \"report_path\" leads to these places:".into()]
                        .into_iter()
                        .chain(places)
                        .collect()
                }
            },
            Outcome::NotListed => only("No marks: no report that can be read lists this file."),
            Outcome::Unsure(_) => vec![
                self.warning().unwrap_or_default() + ".",
                "A report with whole paths, such as the same tool's LCOV, leaves no doubt; so may \"path_mappings\"."
                    .into(),
            ],
            Outcome::Listed(tested) => {
                let advice = "Run the tests again. With \"mark_outdated_files\", the report's line numbers are used as they are.";
                let mut lines = vec![format!("Covered: {}", tested.measured.totals())];
                lines.extend(self.warning().map(|warning| warning + "."));
                lines.extend(tested.text.is_err().then(|| advice.to_owned()));
                lines
            }
        }
    }

    fn account_of(&self, Consulted { found, reading, finding }: &Consulted) -> Vec<String> {
        let mut lines =
            vec![format!("Report: {}", found.path.display()), format!("Base folder: {}", found.site.base.display())];
        if let Some(problem) = &reading.problem {
            let meanwhile = if reading.good.is_some() { " Its last good version is used." } else { "" };
            lines.push(format!("The report cannot be read: {problem}.{meanwhile}"));
        }
        let Some(places) = reading.good.as_ref().map(|edition| &edition.places) else { return lines };
        let report = &places.report;
        lines.push(format!("Format: {}; files listed: {}", report.format, report.files.len()));
        let (heading, entries) = match finding {
            Finding::Entries(entries, _) => ("It lists this file as:", &entries[..]),
            _ => ("If one of these is this file, \"path_mappings\" can say so:", places.namesakes(&self.request.file)),
        };
        lines.push(if entries.is_empty() { "It does not list this file." } else { heading }.to_owned());
        lines.extend(entries.iter().take(MAX_NAMES).map(|entry| format!("  {}", report.files[*entry].name)));
        if let Finding::Entries(_, rule) = finding {
            lines.extend(match rule {
                Rule::AsWritten => None,
                Rule::Mapped(swap) => {
                    Some(format!("\"path_mappings\" reads {} as {}.", swap.prefix, swap.folder.display()))
                }
                Rule::GoModule(swap) => Some(format!("The module {} is in {}.", swap.prefix, swap.folder.display())),
                Rule::Inferred(swap) if swap.prefix.is_empty() => {
                    Some(format!("Its names start at {}.", swap.folder.display()))
                }
                Rule::Inferred(swap) if swap.folder == found.site.base => {
                    Some(format!("The report's {} is taken to be the base folder.", swap.prefix))
                }
                Rule::Inferred(swap) => {
                    Some(format!("The report's {} is taken to be {}.", swap.prefix, swap.folder.display()))
                }
                Rule::Searched => Some("That name was searched for under the base folder.".to_owned()),
            });
        }
        lines
    }
}
