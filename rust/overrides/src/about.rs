//! What a hover says of a package.

use ferrite_text::decode;
use serde::Serialize;
use serde_json::Value;

use crate::audit::{Audit, Loose};
use crate::disk;
use crate::packages::{PACKAGE_METADATA, Package, entries};
use crate::{Auditor, Error};

const DEPENDENCY_METADATA: &str = "dependency-metadata.json";

/// Plain text throughout.
#[derive(Debug, Default, PartialEq, Eq, Serialize)]
#[allow(missing_docs)]
pub struct About {
    pub version: Option<String>,
    pub description: Option<String>,
    pub url: Option<String>,
    /// The content of `.python-version`, empty without one; `None` if the package has no plugins.
    pub python: Option<String>,
    pub dependencies: Vec<String>,
    pub is_shipped: bool,
    pub overrides: usize,
    pub expired: usize,
    pub unknown: usize,
}

impl Auditor {
    /// `selectors` are the editor's names for its platform, the most exact first, such as `linux-x64` and `linux`.
    pub fn about(&self, name: &str, selectors: &[String], build: u32) -> Result<About, Error> {
        let package = self.package(name)?;
        let mut audit = package.base().map(|_| Audit::open(self, &package)).transpose()?;
        let files = audit.as_ref().map(|audit| self.shown_files(audit)).unwrap_or_default();
        let is_expired = |loose: &&Loose| {
            audit.as_mut().is_some_and(|audit| loose.entry.is_some() && audit.standing(loose).is_expired)
        };
        let expired = files.iter().filter(is_expired).count();
        let is_plugin = |name: &str| name.ends_with(".py") && !name.contains('/');
        let has_plugins = audit.iter().any(|audit| audit.archive.names().any(is_plugin))
            || package
                .unpacked
                .iter()
                .flat_map(|it| entries(it, 1))
                .any(|it| is_plugin(&it.file_name().to_string_lossy()));
        let mut text = |name: &str| {
            let loose = package.unpacked.as_ref().and_then(|folder| disk::read(&folder.join(name)).ok());
            let bytes = loose.or_else(|| {
                let archive = &mut audit.as_mut()?.archive;
                archive.read(&archive.get(name)?.clone()).ok()
            });
            bytes.map(|bytes| decode(&bytes).into_owned())
        };
        let python = has_plugins.then(|| text(".python-version").unwrap_or_default().trim().to_owned());
        let mut json = |name: &str| serde_json::from_str::<Value>(&text(name)?).ok();
        let metadata = json(PACKAGE_METADATA).or_else(|| json(DEPENDENCY_METADATA)).unwrap_or_default();
        let declared = json("dependencies.json");
        let dependencies = declared.as_ref().and_then(|declared| chosen(declared, selectors, build));
        let dependencies = dependencies.or(metadata.get("libraries")).or(metadata.get("dependencies"));
        let field = |key: &str| metadata[key].as_str().map(str::to_owned);
        let names = dependencies.and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str);
        Ok(About {
            version: field("version"),
            description: field("description"),
            url: field("url"),
            python,
            dependencies: names.map(str::to_owned).collect(),
            is_shipped: package.shipped.is_some() && package.installed.is_none(),
            overrides: files.iter().filter(|loose| loose.entry.is_some()).count(),
            expired,
            unknown: files.iter().filter(|loose| loose.entry.is_none()).count(),
        })
    }
}

/// Package Control's old kind of library.
pub fn is_dependency(package: &Package, audit: Option<&Audit>) -> bool {
    [DEPENDENCY_METADATA, ".sublime-dependency"].iter().any(|name| {
        audit.is_some_and(|audit| audit.archive.get(name).is_some())
            || package.unpacked.as_ref().is_some_and(|folder| folder.join(name).exists())
    })
}

/// The list in `dependencies.json` for this editor. As in Package Control, `*` is tried last.
fn chosen<'v>(declared: &'v Value, selectors: &[String], build: u32) -> Option<&'v Value> {
    let by_build = selectors.iter().map(String::as_str).chain(["*"]).find_map(|key| declared.get(key))?.as_object()?;
    by_build.iter().filter(|(range, _)| includes(range, build) == Some(true)).max_by_key(|it| it.0).map(|it| it.1)
}

/// `*`, `>4000`, `<=4200` or `4000 - 4200`.
fn includes(range: &str, build: u32) -> Option<bool> {
    let number = |text: &str| text.trim().parse::<u32>().ok();
    if let Some((low, high)) = range.split_once('-') {
        return Some((number(low)?..=number(high)?).contains(&build));
    }
    let digits = range.trim_start_matches(['<', '>', '=']);
    Some(match &range[..range.len() - digits.len()] {
        ">" => build > number(digits)?,
        ">=" => build >= number(digits)?,
        "<" => build < number(digits)?,
        "<=" => build <= number(digits)?,
        _ => range == "*",
    })
}
