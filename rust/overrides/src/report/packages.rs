//! The table of all packages.

use ferrite_workspace::{Task, parallel};

use super::{Mark, Report};
use crate::about::is_dependency;
use crate::audit::Audit;
use crate::packages::Package;
use crate::{Auditor, Error};

const RULE: &str = "+------------------------------------------+-----+-----+-----+";

pub fn report(auditor: &Auditor, task: &Task) -> Result<Report, Error> {
    let packages = auditor.packages();
    let read = parallel::map(&packages, task, |package| {
        let opened = package.base().map(|_| Audit::open(auditor, package)).transpose();
        let audit = opened.as_ref().ok().and_then(Option::as_ref);
        (auditor.decorated_name(package, audit), is_dependency(package, audit), opened.err())
    })?;
    let count = |is_one: &dyn Fn(&Package) -> bool| packages.iter().filter(|package| is_one(package)).count();
    let counts = [
        (count(&|package| package.shipped.is_some()), "[S]hipped with Sublime"),
        (count(&|package| package.installed.is_some()), "[I]nstalled (user) sublime-package files"),
        (count(&|package| package.unpacked.is_some()), r"[U]npacked in Packages\ directory"),
        (count(&|package| auditor.is_disabled(package)), "Currently in ignored_packages"),
        (read.iter().filter(|(_, is_dependency, _)| *is_dependency).count(), "Installed Legacy-style Dependencies"),
    ];

    let mut report = Report::titled("OverrideAudit: Package Report");
    let heading = format!("{} Total Packages", packages.len());
    report.line(&format!("{heading}\n{}\n", "=".repeat(heading.len())));
    report.time();
    let width = counts.iter().map(|(count, _)| count.to_string().len()).max().unwrap_or_default();
    for (count, label) in counts {
        report.line(&format!("{count:>width$} {label}"));
    }
    report.line(&format!("\n{RULE}"));
    for (package, (name, ..)) in packages.iter().zip(&read) {
        let [shipped, installed, unpacked] = package.letters();
        let mark = if package.base().is_some() { Mark::Plain } else { Mark::NotPacked };
        report.row(&format!("| {name:<40} | [{shipped}] | [{installed}] | [{unpacked}] |"), &package.name, None, mark);
    }
    report.line(RULE);
    for error in read.into_iter().filter_map(|(.., error)| error) {
        report.line(&format!("\nWARNING: {error}"));
        report.failures.push(error.to_string());
    }
    Ok(report)
}
