use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ferrite_workspace::{join, read_text};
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
    /// What `${name}` stands for in those three settings. Relative paths start at `project_path`.
    #[serde(default)]
    pub variables: BTreeMap<String, String>,
}

/// A tags file that exists.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    pub path: PathBuf,
    /// It is the project's own, and not a library's. All of those answer together.
    pub is_projects: bool,
}

impl Search {
    /// The tags files, in the order to try them.
    pub(crate) fn tags_files(&self) -> Vec<Found> {
        let mut list = List::default();
        let upwards: Vec<_> = self.upwards(&self.tag_file).collect();
        let nearest = upwards.first();
        if let Some((_, tags)) = nearest {
            list.add(tags.clone(), true);
            self.listed_beside(tags).into_iter().for_each(|listed| list.add(listed, false));
        }
        let project = self.variables.get("project_path").map(Path::new);
        for entry in &self.extra_tag_paths {
            for base in project.into_iter().chain(self.folders.iter().map(PathBuf::as_path)).chain([Path::new("")]) {
                list.add(self.file_or_folder(base, entry), false);
            }
        }
        for name in &self.extra_tag_files {
            match nearest {
                Some((folder, tags)) => {
                    list.add(self.place_in(tags.parent().unwrap_or(folder), name), false);
                    list.add(self.place_in(folder, name), false);
                }
                None => self.upwards(name).take(1).for_each(|(_, tags)| list.add(tags, true)),
            }
        }
        // Above the open folders are other projects, whose names only serve when this one has none.
        let is_open = |path: &Path| self.folders.iter().any(|folder| path.starts_with(folder));
        let is_loose = self.file.as_deref().is_some_and(|file| !is_open(file));
        let (inside, outside): (Vec<_>, Vec<_>) = upwards.iter().partition(|(folder, _)| is_loose || is_open(folder));
        inside.into_iter().for_each(|(_, tags)| list.add(tags.clone(), true));
        for folder in &self.folders {
            let own = self.tag_file_in(folder);
            let has_own = own.is_file();
            list.add(own, true);
            self.extra_tag_files.iter().for_each(|name| list.add(self.place_in(folder, name), !has_own));
        }
        outside.into_iter().for_each(|(_, tags)| list.add(tags.clone(), false));
        list.0
    }

    /// Where the tags of a folder belong.
    pub fn tag_file_in(&self, folder: &Path) -> PathBuf {
        self.place_in(folder, &self.tag_file)
    }

    /// A sentence for each setting that names a variable which has no value.
    pub(crate) fn complaints(&self) -> Vec<String> {
        let paths = self.extra_tag_paths.iter().map(|path| ("extra_tag_paths", path));
        let files = self.extra_tag_files.iter().map(|name| ("extra_tag_files", name));
        paths
            .chain(files)
            .chain([("tag_file", &self.tag_file)])
            .filter_map(|(key, it)| self.complaint(key, it))
            .collect()
    }

    pub(crate) fn complaint(&self, setting: &str, value: &str) -> Option<String> {
        let expanded = self.expand(value, Path::new(""));
        let variable = expanded[expanded.find("${")?..].split_inclusive('}').next()?;
        Some(format!("In the \"{setting}\" setting, {variable} has no value here."))
    }

    /// Each folder above the file for which a name leads to a file, with that file.
    fn upwards<'a>(&'a self, name: &'a str) -> impl Iterator<Item = (&'a Path, PathBuf)> {
        let folders = self.file.iter().flat_map(|file| file.ancestors().skip(1));
        folders.map(|folder| (folder, self.place_in(folder, name))).filter(|(_, path)| path.is_file())
    }

    fn listed_beside(&self, tags: &Path) -> Vec<PathBuf> {
        let mut own_list = tags.as_os_str().to_owned();
        own_list.push("_search_paths");
        let folder = tags.parent().unwrap_or(tags);
        let mut listed = Vec::new();
        for text in [own_list.into(), folder.join("tags_search_paths")].iter().filter_map(|list| read_text(list)) {
            // Explorer's "Copy as path" adds the quotes.
            let entries = text.lines().map(|line| line.trim().trim_matches('"')).filter(|line| !line.is_empty());
            listed.extend(entries.map(|entry| self.file_or_folder(folder, entry)));
        }
        listed
    }

    fn file_or_folder(&self, base: &Path, entry: &str) -> PathBuf {
        let path = self.place_in(base, entry);
        if path.is_dir() { self.tag_file_in(&path) } else { path }
    }

    fn place_in(&self, folder: &Path, name: &str) -> PathBuf {
        join(folder, self.expand(name, folder))
    }

    fn expand(&self, text: &str, folder: &Path) -> String {
        let home = || std::env::home_dir()?.into_os_string().into_string().ok();
        let value = |name: &str| match name {
            "folder_id" => Some(folder.to_string_lossy().replace(['/', '\\', ':'], "-").trim_matches('-').to_owned()),
            _ => self.variables.get(name).cloned().or_else(|| std::env::var(name).ok()),
        };
        shellexpand::full_with_context_no_errors(text, home, value).into_owned()
    }
}

#[derive(Default)]
struct List(Vec<Found>);

impl List {
    fn add(&mut self, path: PathBuf, is_projects: bool) {
        match self.0.iter_mut().find(|known| known.path == path) {
            Some(known) => known.is_projects |= is_projects,
            None if path.is_absolute() && path.is_file() => self.0.push(Found { path, is_projects }),
            None => {}
        }
    }
}
