use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;

/// Where to look for tags files.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Search {
    /// The file that the request comes from, if it has been saved.
    pub file: Option<PathBuf>,
    /// The window's open folders.
    pub folders: Vec<PathBuf>,
    /// The `tag_file` setting.
    pub tag_file: String,
    /// The `extra_tag_paths` that apply: tags files, or folders that hold `tag_file`.
    pub extra_tag_paths: Vec<String>,
    /// The `extra_tag_files` setting.
    pub extra_tag_files: Vec<String>,
}

impl Search {
    /// The tags files that exist, in the order to try them.
    pub fn tags_files(&self) -> Vec<PathBuf> {
        let nearest = self.nearest(&self.tag_file);
        let mut candidates = Vec::from_iter(nearest.clone());
        candidates.extend(nearest.iter().flat_map(|tags| self.listed_beside(tags)));
        candidates.extend(self.extra_tag_paths.iter().map(|path| self.file_or_folder(Path::new(""), path)));
        candidates.extend(self.extra_tag_files.iter().filter_map(|name| match &nearest {
            Some(tags) => Some(tags.with_file_name(name)),
            None => self.nearest(name),
        }));
        for folder in &self.folders {
            candidates.extend([&self.tag_file].into_iter().chain(&self.extra_tag_files).map(|name| folder.join(name)));
        }
        let mut found = Vec::new();
        for path in candidates {
            if path.is_absolute() && !found.contains(&path) && path.is_file() {
                found.push(path);
            }
        }
        found
    }

    fn nearest(&self, name: &str) -> Option<PathBuf> {
        self.file.as_ref()?.ancestors().skip(1).map(|folder| folder.join(name)).find(|path| path.is_file())
    }

    fn listed_beside(&self, tags: &Path) -> Vec<PathBuf> {
        let mut own_list = tags.as_os_str().to_owned();
        own_list.push("_search_paths");
        let folder = tags.parent().unwrap_or(tags);
        let mut listed = Vec::new();
        for list in [own_list.into(), folder.join("tags_search_paths")] {
            let bytes = fs::read(list).unwrap_or_default();
            let text = ferrite_text::decode(&bytes);
            // Explorer's "Copy as path" adds the quotes.
            let entries = text.lines().map(|line| line.trim().trim_matches('"')).filter(|line| !line.is_empty());
            listed.extend(entries.map(|entry| self.file_or_folder(folder, entry)));
        }
        listed
    }

    fn file_or_folder(&self, base: &Path, entry: &str) -> PathBuf {
        let path = base.join(&*shellexpand::tilde(entry));
        if path.is_dir() { path.join(&self.tag_file) } else { path }
    }
}
