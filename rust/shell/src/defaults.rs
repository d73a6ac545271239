//! The package's shipped settings. A user's own are not read, so that every machine gives the same result.

use std::path::{Path, PathBuf};

use ferrite_workspace::FolderPatterns;
use serde_json::{Map, Value, json};

const CFML: &str = include_str!("../../../sublime_package/cfml/cfml_package (Ferrite).sublime-settings");
const CFML_FORMAT: &str = include_str!("../../../sublime_package/cfml/cfml_format (Ferrite).sublime-settings");

/// Those of the editor's `folder_exclude_patterns` that may hold anything.
pub const VERSION_CONTROL: [&str; 4] = [".git", ".hg", ".svn", "CVS"];

pub fn cfml(base: &Path) -> ferrite_cfml::Settings {
    let mut values = read(CFML);
    values.extend(["mappings", "cfc_folders", "custom_tag_folders"].map(|key| (key.into(), json!([]))));
    values.insert("base".into(), json!(""));
    let settings = serde_json::from_value(values.into()).expect("the shipped settings have every key");
    ferrite_cfml::Settings { base: base.into(), ..settings }
}

pub fn cfml_format() -> Map<String, Value> {
    read(CFML_FORMAT)
}

pub fn folder(root: &Path) -> FolderPatterns {
    FolderPatterns { root: root.into(), folders: VERSION_CONTROL.map(Into::into).into(), files: Vec::new() }
}

pub fn cache() -> PathBuf {
    dirs::cache_dir().unwrap_or_else(std::env::temp_dir).join("ferrite")
}

fn read(text: &str) -> Map<String, Value> {
    jsonc_parser::parse_to_serde_value(text, &Default::default()).expect("the shipped settings are an object")
}
