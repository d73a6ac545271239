//! The list of a project's files and folders, the least covered first.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ferrite_workspace::{Cancelled, Task, parallel};

use crate::measured::Measured;
use crate::request::Request;
use crate::store::Store;
use crate::survey::{File, Survey};
use crate::tested::{Asking, Tested};
use crate::totals::Totals;

/// A project's coverage.
#[derive(Debug)]
pub struct Overview {
    /// With what the reports count for files that are not here.
    pub totals: Totals,
    /// Those with anything to run.
    pub files: Vec<Row>,
    /// Each folder above those.
    pub folders: Vec<Row>,
    /// How many reports count.
    pub reports: usize,
    /// How many cannot be read.
    pub unreadable: usize,
}

/// A file or a folder.
#[derive(Debug)]
pub struct Row {
    /// Where it is.
    pub path: PathBuf,
    /// The same with `/`, from the folder that holds all the reports' bases. A folder's ends in `/`.
    pub label: String,
    /// Its counts.
    pub totals: Totals,
    /// A file's first uncovered line, or 1.
    pub line: u32,
}

impl Store {
    /// Finds the reports of all the open folders, and adds them up as each file's own view does.
    pub fn overview(&self, request: &Request, task: &Task) -> Result<Overview, Cancelled> {
        let survey = Survey::new(self, request, task)?;
        let bases = survey.bases();
        let root = common_folder(&bases);
        let row = |file: &&File| {
            let measured = measured(&survey, file);
            let line = measured.first_uncovered_line().unwrap_or(1);
            Row { path: file.path.clone(), label: label(&file.path, root), totals: measured.totals(), line }
        };
        let mut files = parallel::map(&survey.files.values().collect::<Vec<_>>(), task, row)?;
        files.retain(|file| !file.totals.is_empty());

        let mut sums = BTreeMap::<&Path, Totals>::new();
        for file in &files {
            for folder in file.path.ancestors().skip(1).take_while(|folder| folder.starts_with(root) && *folder != root)
            {
                let sum = sums.entry(folder).or_default();
                *sum = [*sum, file.totals].into_iter().sum();
            }
        }
        let folder = |(path, totals): (&Path, Totals)| Row {
            path: path.to_owned(),
            label: label(path, root) + "/",
            totals,
            line: 1,
        };
        let mut folders: Vec<_> = sums.into_iter().map(folder).collect();
        for rows in [&mut files, &mut folders] {
            rows.sort_by(|a, b| {
                a.totals.percent().total_cmp(&b.totals.percent()).then(b.totals.all.cmp(&a.totals.all))
            });
        }
        let totals = files.iter().map(|file| file.totals).chain([survey.remainder()]).sum();
        Ok(Overview { totals, files, folders, reports: bases.len(), unreadable: survey.unreadable })
    }
}

/// Only a file with several reports needs reading, to leave out those of its other versions.
fn measured(survey: &Survey, file: &File) -> Measured {
    let mut shares = survey.shares(file);
    if shares.len() == 1 {
        return shares.remove(0).measured;
    }
    Tested::new(&file.path, shares, Asking::default()).map(|tested| tested.measured).unwrap_or_default()
}

fn common_folder<'a>(folders: &[&'a Path]) -> &'a Path {
    let mut above_first = folders.first().into_iter().flat_map(|first| first.ancestors());
    above_first.find(|above| folders.iter().all(|folder| folder.starts_with(above))).unwrap_or(Path::new(""))
}

fn label(path: &Path, root: &Path) -> String {
    ferrite_workspace::Platform::HOST
        .with_slashes(&path.strip_prefix(root).unwrap_or(path).to_string_lossy())
        .into_owned()
}
