//! The list of overrides, and the same with their diffs.

use ferrite_workspace::{Task, parallel};

use super::Report;
use crate::audit::{Audit, Finding, Loose};
use crate::packages::Package;
use crate::{Auditor, Error};

const ONLY_EXPIRED: &str = "WARNING: Showing only expired overrides!\nWARNING: Non-expired overrides may exist!\n";
const ONLY_CHANGED: &str =
    "WARNING: Showing only modified overrides!\nWARNING: Overrides with unchanged content may exist!\n";
const NONE_SIMPLE: &str = "    <No simple overrides found>";

#[derive(Clone, Copy, Default)]
struct Options {
    with_diffs: bool,
    only_expired: bool,
    exclude_unchanged: bool,
    /// Shows a package even if it has nothing.
    is_asked_for: bool,
}

/// Of one package, or of all.
#[derive(Default)]
struct Sections {
    body: Report,
    notes: Report,
    packages: usize,
}

pub fn listing(auditor: &Auditor, only_expired: bool, exclude_unchanged: bool, task: &Task) -> Result<Report, Error> {
    let options = Options { only_expired, exclude_unchanged, ..Options::default() };
    let sections = sections(auditor, &audited(auditor), options, task)?;
    let mut report =
        Report::titled(format!("OverrideAudit: {}Override Report", if only_expired { "Expired " } else { "" }));
    for (_, warning) in [(only_expired, ONLY_EXPIRED), (exclude_unchanged, ONLY_CHANGED)].iter().filter(|it| it.0) {
        report.line(warning);
    }
    report.time();
    if sections.packages == 0 {
        report.line(&format!("No packages with {}overrides found", if only_expired { "expired " } else { "" }));
    }
    Ok(sections.after(report))
}

pub fn diffs(auditor: &Auditor, name: Option<&str>, exclude_unchanged: bool, task: &Task) -> Result<Report, Error> {
    let chosen = name.map(|name| auditor.package(name)).transpose()?;
    if let Some(package) = chosen.as_ref().filter(|package| package.base().is_none()) {
        return Err(Error::NotPacked(package.name.clone()));
    }
    let name = chosen.as_ref().map(|package| package.name.clone());
    let options = Options { with_diffs: true, exclude_unchanged, is_asked_for: name.is_some(), only_expired: false };
    let sections = sections(auditor, &chosen.map_or_else(|| audited(auditor), |it| vec![it]), options, task)?;
    let mut report = Report::titled(format!("Override Diff Report: {}", name.as_deref().unwrap_or("All Packages")));
    if exclude_unchanged {
        report.line(ONLY_CHANGED);
    }
    report.line(&match (name, sections.packages) {
        (Some(name), _) => format!("Bulk Diff Report for overrides in {name}\n"),
        (None, 0) if exclude_unchanged => "No packages with modified resources were found\n".into(),
        (None, 0) => "No packages with overrides found to diff\n".into(),
        (None, count) => format!("Bulk Diff Report for overrides in {count} packages\n"),
    });
    report.time();
    Ok(sections.after(report))
}

fn audited(auditor: &Auditor) -> Vec<Package> {
    auditor.packages().into_iter().filter(|package| auditor.is_audited(package)).collect()
}

fn sections(auditor: &Auditor, packages: &[Package], options: Options, task: &Task) -> Result<Sections, Error> {
    let mut all = Sections::default();
    for one in parallel::map(packages, task, |package| section(auditor, package, options, task))? {
        all.body.append(one.body);
        all.notes.append(one.notes);
        all.packages += one.packages;
    }
    Ok(all)
}

fn section(auditor: &Auditor, package: &Package, options: Options, task: &Task) -> Sections {
    let (mut files, mut notes, mut body) = (Report::default(), Report::default(), Report::default());
    let mut opened = Audit::open(auditor, package);
    let mut has_loose_files = false;
    match &mut opened {
        Ok(audit) => {
            for loose in auditor.shown_files(audit).iter().take_while(|_| task.check().is_ok()) {
                has_loose_files = true;
                body.bases_to_keep.extend(audit.needs_base_kept(loose).then(|| loose.target.clone()));
                if add_file(&mut files, audit, loose, options) {
                    add_note(&mut notes, audit, loose);
                }
            }
        }
        Err(error) => {
            files.line(&format!("    <Cannot be read: {error}>"));
            files.failures.push(error.to_string());
        }
    }
    let is_expired = package.is_expired();
    let shows_as_complete =
        package.is_complete_override() && !options.with_diffs && (is_expired || !options.only_expired);
    if files.lines == 0 && !shows_as_complete && !options.is_asked_for {
        return Sections { body, ..Sections::default() };
    }

    let letters = String::from_iter(package.letters());
    let name = auditor.decorated_name(package, opened.as_ref().ok());
    let complete = if package.is_complete_override() { " <Complete Override>" } else { "" };
    let heading = format!("[{letters}] {name}{complete}{}", if is_expired { " [EXPIRED]" } else { "" });
    body.row(&heading, &package.name, None, if files.has_expired { "X" } else { "" });
    body.has_expired = is_expired;
    if files.lines == 0 {
        body.line(match (has_loose_files, options.only_expired) {
            (false, _) => NONE_SIMPLE,
            (true, true) => "    <No expired simple overrides found>",
            (true, false) => "    <No modified simple overrides found>",
        });
    }
    body.append(files);
    body.line("");
    Sections { body, notes, packages: 1 }
}

/// False if the filters leave it out.
fn add_file(report: &mut Report, audit: &mut Audit, loose: &Loose, options: Options) -> bool {
    let (name, is_expired) = (&loose.target.file, loose.is_expired());
    if options.only_expired && !is_expired {
        return false;
    }
    let diff = (loose.entry.is_some() && (options.with_diffs || options.exclude_unchanged)).then(|| audit.diff(loose));
    let is_unchanged = matches!(&diff, Some(Ok(diff)) if diff.is_unchanged && !diff.is_binary);
    if options.exclude_unchanged && is_unchanged && !is_expired {
        return false;
    }
    let mark = mark_of(loose);
    let label = if mark.is_empty() { name.clone() } else { format!("[{mark}] {name}") };
    let text = if options.with_diffs {
        let content = match diff {
            Some(Ok(diff)) => diff.text,
            Some(Err(error)) => format!("<Cannot be read: {error}>\n"),
            None => "<File does not exist in the underlying package file; cannot diff>\n".into(),
        };
        content.split_inclusive('\n').fold(format!("    {label}\n"), |text, line| text + "        " + line)
    } else {
        format!("  `- {label}")
    };
    report.row(&text, &loose.target.package, Some(name), mark);
    report.has_expired |= is_expired;
    true
}

fn add_note(notes: &mut Report, audit: &mut Audit, loose: &Loose) {
    let note = match audit.finding(loose) {
        Some(Finding::EqualsBase) => "equals the packed file, so it can be deleted",
        Some(Finding::BaseUnchanged) => "the packed file has only a new time stamp",
        Some(Finding::BaseChanged) => "the packed file has changed, and can be merged in",
        None => return,
    };
    notes.row(&format!("  {}: {note}", loose.target), &loose.target.package, Some(&loose.target.file), mark_of(loose));
}

fn mark_of(loose: &Loose) -> &'static str {
    match loose.entry {
        None => "?",
        Some(_) if loose.is_expired() => "X",
        Some(_) => "",
    }
}

impl Sections {
    fn after(self, mut heading: Report) -> Report {
        heading.append(self.body);
        if self.notes.lines > 0 {
            heading.line("Notes:");
            heading.append(self.notes);
        }
        heading
    }
}
