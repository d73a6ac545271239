//! `robot.toml`, its local `.robot.toml`, and `[tool.robot]` in `pyproject.toml`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ferrite_workspace::{join, read_text};
use serde_json::{Map, Value};

use crate::syntax::variables::fits_pieces;

type Table = Map<String, Value>;

/// A later one overrides an earlier.
/// The names of the files, the weakest first.
pub const FILES: [&str; 3] = ["pyproject.toml", "robot.toml", ".robot.toml"];

/// With the chosen profiles applied.
#[derive(Debug, Default)]
pub struct Config {
    /// The folder of its files.
    pub root: Option<PathBuf>,
    pub files: Vec<PathBuf>,
    pub settings: Table,
    pub profiles: Vec<Profile>,
    /// Why it is not all that the files say.
    pub problems: Vec<String>,
}

/// One of `robot.toml`'s.
#[derive(Clone, Debug)]
pub struct Profile {
    /// After `profiles.`.
    pub name: String,
    /// It may be empty.
    pub description: String,
}

impl Config {
    /// Of the nearest folder that has one, from `folder` up to `top`.
    pub fn find(folder: &Path, top: &Path, chosen: &[String]) -> Self {
        let mut config = Self::default();
        for folder in folder.ancestors().take_while(|folder| folder.starts_with(top) && folder.is_absolute()) {
            FILES.iter().for_each(|name| config.read(folder.join(name)));
            if !config.files.is_empty() {
                config.root = Some(folder.into());
                config.apply_profiles(chosen);
                break;
            }
        }
        config
    }

    fn read(&mut self, path: PathBuf) {
        let is_shared = path.ends_with(FILES[0]);
        let is_ours = |text: &String| !is_shared || text.contains("[tool.robot]") || text.contains("[tool.robot.");
        let Some(text) = read_text(&path).filter(is_ours) else { return };
        match toml::from_str::<Value>(&text) {
            Ok(whole) => {
                let own = if is_shared { &whole["tool"]["robot"] } else { &whole };
                own.as_object().into_iter().for_each(|table| merge(&mut self.settings, table));
            }
            Err(error) => {
                let line =
                    error.span().map_or(1, |span| text[..text.floor_char_boundary(span.start)].split('\n').count());
                let name = path.file_name().unwrap_or_default().display();
                self.problems.push(format!("{name} cannot be read, at line {line}: {}", error.message()));
            }
        }
        self.files.push(path);
    }

    fn apply_profiles(&mut self, chosen: &[String]) {
        let Value::Object(all) = self.settings.remove("profiles").unwrap_or(Value::Object(Table::new())) else {
            return;
        };
        let listed = |(name, profile): (&String, &Value)| {
            let description = profile["description"].as_str().unwrap_or_default().into();
            (profile["hidden"] != true).then(|| Profile { name: name.clone(), description })
        };
        self.profiles = all.iter().filter_map(listed).collect();
        let chosen = if chosen.is_empty() { texts(self.settings.get("default-profiles")) } else { chosen.to_vec() };
        let (mut visited, mut used) = (Vec::new(), Vec::new());
        chosen.iter().for_each(|pattern| self.select(&all, pattern, &mut visited, &mut used));
        used.sort_by_key(|profile| profile["precedence"].as_i64().unwrap_or(0));
        for profile in used {
            if profile["detached"] == true {
                self.settings.clear();
            }
            profile.as_object().into_iter().for_each(|table| merge(&mut self.settings, table));
        }
    }

    /// What a profile inherits comes before it.
    fn select<'t>(&mut self, all: &'t Table, pattern: &str, visited: &mut Vec<&'t str>, used: &mut Vec<&'t Value>) {
        const MOST_PROFILES: usize = 100;
        let pieces: Vec<_> = pattern.split('*').collect();
        let named: Vec<_> = all.iter().filter(|(name, _)| fits_pieces(name, &pieces)).collect();
        if named.is_empty() {
            self.problems.push(format!("robot.toml has no profile called {pattern}"));
        }
        for (name, profile) in named {
            if visited.contains(&&**name) || visited.len() >= MOST_PROFILES || profile["enabled"] == false {
                continue;
            }
            visited.push(name);
            if profile["enabled"].is_object() {
                self.problems.push(format!("the profile {name} is left out, since a Python expression enables it"));
                continue;
            }
            texts(profile.get("inherits")).iter().for_each(|parent| self.select(all, parent, visited, used));
            used.push(profile);
        }
    }

    /// Values that are Python expressions are left out.
    pub fn list(&self, key: &str) -> Vec<String> {
        texts(self.settings.get(key))
    }

    pub fn table(&self, key: &str) -> Option<&Table> {
        self.settings.get(key)?.as_object()
    }

    pub fn environment(&self) -> BTreeMap<String, String> {
        let all = self.table("env").into_iter().flatten();
        all.filter_map(|(name, value)| Some((name.clone(), value.as_str()?.into()))).collect()
    }

    /// An entry's last part may have a `*`.
    pub fn python_path(&self) -> Vec<PathBuf> {
        let mut all = Vec::new();
        for path in self.list("python-path").iter().filter_map(|entry| Some(join(self.root.as_ref()?, entry))) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let Some(folder) = path.parent().filter(|_| name.contains('*')) else {
                all.push(path);
                continue;
            };
            let pieces: Vec<_> = name.split('*').collect();
            let entries = folder.read_dir().into_iter().flatten().flatten();
            let mut found: Vec<_> = entries
                .filter(|it| fits_pieces(&it.file_name().to_string_lossy(), &pieces))
                .map(|it| it.path())
                .collect();
            found.sort();
            all.extend(found);
        }
        all
    }
}

/// Of one text or a list.
fn texts(value: Option<&Value>) -> Vec<String> {
    let all = value.map_or(&[][..], |value| value.as_array().map_or(std::slice::from_ref(value), |all| all));
    all.iter().filter_map(Value::as_str).map(String::from).collect()
}

/// A setting replaces the earlier one, and its `extend-` form adds to it.
fn merge(settings: &mut Table, later: &Table) {
    let mut entries: Vec<_> = later.iter().map(|(key, value)| (key.replace('_', "-"), value.clone())).collect();
    entries.sort_by_key(|(key, _)| key.starts_with("extend-"));
    for (key, value) in entries {
        let plain = key.trim_start_matches("extend-");
        let adds = plain != key || key == "profiles";
        match (settings.get_mut(plain).filter(|_| adds), value) {
            (Some(Value::Array(old)), Value::Array(new)) => old.extend(new),
            (Some(Value::Object(old)), Value::Object(new)) => old.extend(new),
            (_, value) => drop(settings.insert(plain.into(), value)),
        }
    }
}
