//! The tags in `custom_tag_folders`.

use std::path::PathBuf;
use std::sync::Arc;

use ferrite_text::pattern;
use ferrite_workspace::FolderPatterns;
use ferrite_workspace::index::{Reader, Scope};

use crate::file_names::{has_extension, stem};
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
        all
    }

    pub(crate) fn custom_tag(&self, name: &str) -> Option<CustomTag> {
        is_custom(name).then(|| self.custom_tags().into_iter().find(|it| it.name.eq_ignore_ascii_case(name)))?
    }
}

pub fn is_custom(name: &str) -> bool {
    name.contains(':') || name.get(..3).is_some_and(|it| it.eq_ignore_ascii_case("cf_"))
}
