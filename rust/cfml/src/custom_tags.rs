//! The tags in `custom_tag_folders`, in the folders that a file imports, and beside it.

use std::path::PathBuf;
use std::sync::Arc;

use ferrite_text::pattern;
use ferrite_workspace::FolderPatterns;
use ferrite_workspace::index::{Reader, Scope};

use crate::file_names::{child, has_extension, stem};
use crate::{Function, Parameter, Session};

#[derive(Clone, PartialEq)]
struct Files;

pub struct Facts {
    /// In lower case.
    attributes: Vec<String>,
    /// It does something at its end tag.
    pub closes: bool,
}

impl Scope for Files {
    fn takes(&self, _: &str, name: &str) -> bool {
        has_extension(name, "cfm") || has_extension(name, "cfc")
    }
}

impl Reader for Files {
    type Facts = Arc<Facts>;
    type Derived = ();

    fn read(_: &str, text: &str) -> Arc<Facts> {
        let found = pattern!(r"(?i-u)\battributes\.(\w+)(\s*\()?").captures_iter(text).filter(|it| it.get(2).is_none());
        let mut attributes: Vec<_> = found.map(|it| it[1].to_lowercase()).collect();
        attributes.sort();
        attributes.dedup();
        let ends = pattern!(r#"(?i-u)(?:thistag\.executionmode\s*(?:is|eq|==)|<cfcase\s+value\s*=)\s*["']end["']"#);
        Arc::new(Facts { attributes, closes: ends.is_match(text) })
    }
}

pub struct CustomTag {
    /// `page:panel` or `cf_badge`.
    pub name: String,
    pub path: PathBuf,
    pub facts: Arc<Facts>,
}

impl CustomTag {
    pub fn as_function(&self) -> Function {
        let parameters =
            self.facts.attributes.iter().map(|name| Parameter { name: name.clone(), ..Parameter::default() });
        Function { name: self.name.clone(), parameters: parameters.collect(), ..Function::default() }
    }
}

impl Session<'_> {
    pub(crate) fn custom_tags(&self) -> Vec<CustomTag> {
        let mut all = Vec::new();
        for (root, entry) in self.with_paths(&self.settings.custom_tag_folders).filter(|(root, _)| root.is_dir()) {
            let lead = entry["prefix"].as_str().filter(|it| !it.is_empty()).map_or("cf_".into(), |it| format!("{it}:"));
            let buffers: Vec<_> =
                self.request.buffers.iter().filter(|it| it.path.starts_with(&root)).cloned().collect();
            let snapshot =
                self.workspace.snapshot(&[FolderPatterns { root, ..Default::default() }], &Files, &buffers, self.task);
            for file in snapshot.iter().flat_map(|it| it.files()) {
                all.push(CustomTag {
                    name: lead.clone() + stem(&file.path()),
                    path: file.path(),
                    facts: file.facts.clone(),
                });
            }
        }
        for library in self.outline.links.libraries.iter().filter(|it| !it.prefix.is_empty()) {
            let entries = self.resolve_template(&library.folder, self.path).and_then(|it| it.read_dir().ok());
            let paths = entries.into_iter().flatten().flatten().map(|it| it.path());
            let lead = format!("{}:", library.prefix);
            let templates = paths.filter(|it| has_extension(&it.to_string_lossy(), "cfm"));
            all.extend(templates.map(|path| self.tag_in(&lead, path)));
        }
        all
    }

    fn tag_in(&self, lead: &str, path: PathBuf) -> CustomTag {
        CustomTag { name: [lead, stem(&path)].concat(), facts: Files::read("", &self.text_of(&path)), path }
    }

    pub(crate) fn custom_tag(&self, name: &str) -> Option<CustomTag> {
        let beside = || {
            let stem = name.get(..3).filter(|it| it.eq_ignore_ascii_case("cf_")).map(|it| &name[it.len()..])?;
            Some(self.tag_in("cf_", child(self.folder(), &format!("{stem}.cfm"))?))
        };
        let listed = || self.custom_tags().into_iter().find(|it| it.name.eq_ignore_ascii_case(name));
        is_custom(name).then(|| beside().or_else(listed))?
    }
}

pub fn is_custom(name: &str) -> bool {
    name.contains(':') || name.get(..3).is_some_and(|it| it.eq_ignore_ascii_case("cf_"))
}
