//! The list of overrides, and the same with their diffs.

use ferrite_workspace::{Task, parallel};

use super::complete::ArchiveDiff;
use super::{Mark, Report, with_diff};
use crate::audit::{Audit, Loose};
use crate::packages::Package;
use crate::standing::{Finding, Standing};
use crate::{Auditor, Error, Move};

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

/// What one package's loose files add to a report.
#[derive(Default)]
struct Files {
    list: Report,
    notes: Report,
    /// Before the filters.
    are_any: bool,
    lacks_bases: bool,
}

impl Files {
    fn unreadable(error: &Error) -> Self {
        let mut files = Self::default();
        files.list.line(&format!("    <Cannot be read: {error}>"));
        files.list.failures.push(error.to_string());
        files
    }
}

pub fn listing(auditor: &Auditor, only_expired: bool, exclude_unchanged: bool, task: &Task) -> Result<Report, Error> {
    let options = Options { only_expired, exclude_unchanged, ..Options::default() };
    let sections = sections(auditor, &auditor.audited(), options, task)?;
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
    if let Some(package) =
        chosen.as_ref().filter(|package| package.base().is_none() && !auditor.has_lost_archive(package))
    {
        return Err(Error::NotPacked(package.name.clone()));
    }
    let name = chosen.as_ref().map(|package| package.name.clone());
    let options = Options { with_diffs: true, exclude_unchanged, is_asked_for: name.is_some(), only_expired: false };
    let sections = sections(auditor, &chosen.map_or_else(|| auditor.audited(), |it| vec![it]), options, task)?;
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
    let mut opened = Audit::open(auditor, package);
    let files = match &mut opened {
        Ok(audit) => list_files(audit, options, task),
        Err(error) => Files::unreadable(error),
    };
    let hidden_archive = package.shipped.as_deref().filter(|_| options.with_diffs && package.is_complete_override());
    let archive_diff = hidden_archive.zip(opened.as_mut().ok());
    let archive_diff = archive_diff.map(|(shipped, audit)| ArchiveDiff::between(shipped, audit, task));
    let is_expired = package.is_expired();
    let is_filtered_out = options.only_expired
        || (options.exclude_unchanged && matches!(&archive_diff, Some(Ok(diff)) if diff.is_empty()));
    let shows_as_complete = package.is_complete_override() && (is_expired || !is_filtered_out);
    let mut body = Report {
        lacking_bases: files.lacks_bases.then(|| package.name.clone()).into_iter().collect(),
        ..Report::default()
    };
    if files.list.lines == 0 && !shows_as_complete && !options.is_asked_for {
        return Sections { body, ..Sections::default() };
    }

    let letters = String::from_iter(package.letters());
    let name = auditor.decorated_name(package, opened.as_ref().ok());
    let complete = if package.is_complete_override() { " <Complete Override>" } else { "" };
    let mut heading = format!("[{letters}] {name}{complete}{}", if is_expired { " [EXPIRED]" } else { "" });
    match &archive_diff {
        Some(Ok(diff)) => heading += &format!("\n{}", diff.text()),
        Some(Err(error)) => heading += &format!("\n    <Cannot be read: {error}>"),
        None => {}
    }
    let mark = match (is_expired, files.list.has_expired) {
        (true, _) => Mark::ExpiredArchive,
        (false, true) => Mark::Expired,
        (false, false) => Mark::Plain,
    };
    body.row(&heading, &package.name, None, mark);
    body.has_expired = is_expired;
    if files.list.lines == 0 && archive_diff.is_none() {
        body.line(match (files.are_any, options.only_expired) {
            (false, _) => NONE_SIMPLE,
            (true, true) => "    <No expired simple overrides found>",
            (true, false) => "    <No modified simple overrides found>",
        });
    }
    body.append(files.list);
    body.line("");
    Sections { body, notes: files.notes, packages: 1 }
}

fn list_files(audit: &mut Audit, options: Options, task: &Task) -> Files {
    let mut files = Files::default();
    for loose in audit.auditor.shown_files(audit).iter().take_while(|_| task.check().is_ok()) {
        files.are_any = true;
        files.lacks_bases = files.lacks_bases || audit.lacks_base(loose);
        let standing = audit.standing(loose);
        let mark = mark_of(loose, &standing);
        if add_file(&mut files.list, audit, loose, mark, options)
            && let Some(finding) = &standing.finding
        {
            let note = format!("  {}: {}", loose.target, note_on(finding));
            files.notes.row(&note, &loose.target.package, Some(&loose.target.file), mark);
        }
    }
    files
}

/// False if the filters leave it out.
fn add_file(report: &mut Report, audit: &mut Audit, loose: &Loose, mark: Mark, options: Options) -> bool {
    let (name, is_expired) = (&loose.target.file, matches!(mark, Mark::Expired | Mark::Orphan));
    if options.only_expired && !is_expired {
        return false;
    }
    let diff = (loose.entry.is_some() && (options.with_diffs || options.exclude_unchanged)).then(|| audit.diff(loose));
    let is_unchanged = matches!(&diff, Some(Ok(diff)) if diff.is_unchanged && !diff.is_binary);
    if options.exclude_unchanged && is_unchanged && !is_expired {
        return false;
    }
    let label = match mark {
        Mark::Expired => format!("[X] {name}"),
        Mark::Unknown | Mark::Orphan => format!("[?] {name}"),
        _ => name.clone(),
    };
    let text = if options.with_diffs {
        let content = match diff {
            Some(Ok(diff)) => diff.text,
            Some(Err(error)) => format!("<Cannot be read: {error}>\n"),
            None => "<File does not exist in the underlying package file; cannot diff>\n".into(),
        };
        with_diff(&label, &content)
    } else {
        format!("  `- {label}")
    };
    report.row(&text, &loose.target.package, Some(name), mark);
    report.has_expired |= is_expired;
    true
}

fn note_on(finding: &Finding) -> String {
    match finding {
        Finding::OpenConflicts => "has conflict markers from a merge".into(),
        Finding::Needless => "equals the packed file, so it can be deleted".into(),
        Finding::SameText => "differs from the packed file only in line ends, encoding or mode".into(),
        Finding::OnlyRedated => "the packed file has only a new time stamp".into(),
        Finding::AlreadyMerged => "has the packed file's changes already, so it can be freshened".into(),
        Finding::Changed => "the packed file has changed, and can be merged in".into(),
        Finding::ChangedBinary => "the packed file has changed, and is binary".into(),
        Finding::BaseUnknown => "had expired when it was first seen; go by its diff, then freshen it".into(),
        Finding::Removed => "the packed file has been removed, but this one still loads".into(),
        Finding::Moved(Move { to, likeness }) => {
            format!("the packed file seems to have moved to {to} ({likeness}% alike), and a merge can follow it")
        }
        Finding::Unreadable(reason) => format!("cannot be compared, as {reason}"),
    }
}

fn mark_of(loose: &Loose, standing: &Standing) -> Mark {
    match loose.entry {
        None if loose.is_orphan => Mark::Orphan,
        None => Mark::Unknown,
        Some(_) if standing.is_expired => Mark::Expired,
        Some(_) => Mark::Plain,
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
