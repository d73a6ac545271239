//! Variables from the files beside a request file, or above it in its project.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use dotenv_ng_core::{EnvLoader, EnvSequence};
use serde_json::Value;

use crate::{Error, Source, files, query};

const SHARED: &str = "$shared";
const VS_CODES_KEY: &str = "rest-client.environmentVariables";
/// Each bad line has the file read again.
const MOST_BAD_LINES: usize = 20;

struct File {
    name: &'static str,
    /// What holds the environments, if the file does not itself.
    key: Option<&'static str>,
    is_secret: bool,
}

const FILES: [File; 3] = [
    File { name: ".vscode/settings.json", key: Some(VS_CODES_KEY), is_secret: false },
    File { name: "http-client.env.json", key: None, is_secret: false },
    File { name: "http-client.private.env.json", key: None, is_secret: true },
];

/// A variable's.
#[derive(Clone, Debug)]
pub struct Definition {
    pub text: String,
    pub is_secret: bool,
}

type Values = BTreeMap<String, Definition>;

/// The environments of a request file.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Choice {
    /// All that it can choose from.
    pub names: Vec<String>,
    /// The chosen one, or the only one if nothing was chosen.
    pub in_use: Option<String>,
}

/// Reads the files for them.
pub fn environment_choice(source: &Source) -> Result<Choice, Error> {
    Environment::read(source).map(|environment| environment.choice)
}

#[derive(Default)]
pub struct Environment {
    pub choice: Choice,
    pub chosen: Values,
    pub shared: Values,
    /// The only one, where none was chosen. It may be `production`, so it replaces nothing.
    pub fallback: Values,
}

impl Environment {
    pub fn read(source: &Source) -> Result<Self, Error> {
        let mut all = all(source)?;
        let shared = all.remove(SHARED).unwrap_or_default();
        let sole = all.keys().next().filter(|_| all.len() == 1).cloned();
        let names: BTreeSet<_> = all.keys().cloned().chain(dotenv_names(source)).collect();
        let in_use = source.environment.clone().or(sole).filter(|name| names.contains(name));
        let names = names.into_iter().collect();
        let own = in_use.as_ref().and_then(|name| all.remove(name)).unwrap_or_default();
        let rest = Self { choice: Choice { names, in_use }, shared, ..Self::default() };
        Ok(if source.environment.is_some() { Self { chosen: own, ..rest } } else { Self { fallback: own, ..rest } })
    }

    /// Without the fallback.
    pub fn stated(&self, name: &str) -> Option<&Definition> {
        self.chosen.get(name).or_else(|| self.shared.get(name))
    }
}

#[derive(Default)]
pub struct Dotenv {
    pub values: HashMap<String, String>,
    /// The first line that could not be read.
    pub problem: Option<String>,
}

impl Dotenv {
    /// `.env.NAME` of the chosen environment, over `.env`.
    pub fn read(source: &Source) -> Result<Self, Error> {
        let mut dotenv = Self::default();
        let plain = source.environment.as_ref().filter(|name| !name.contains(['/', '\\']));
        for name in [".env".to_owned()].into_iter().chain(plain.map(|name| format!(".env.{name}"))) {
            if let Some(path) = nearest(source, &name) {
                dotenv.add(&files::read_text(&path)?, &name);
            }
        }
        Ok(dotenv)
    }

    /// A bad line costs only itself. The library's own message would show the line, which may hold a secret.
    fn add(&mut self, text: &str, name: &str) {
        let mut lines: Vec<_> = text.lines().collect();
        for _ in 0..MOST_BAD_LINES {
            match EnvLoader::with_reader(lines.join("\n").as_bytes()).sequence(EnvSequence::InputOnly).load() {
                Ok(values) => return self.values.extend(values),
                Err(dotenv_ng_core::Error::Parse(error, _)) => {
                    self.problem.get_or_insert(format!(
                        "line {} of {name} was left out: {}",
                        error.line(),
                        error.kind()
                    ));
                    lines.get_mut(error.line().saturating_sub(1)).into_iter().for_each(|line| *line = "");
                }
                Err(_) => break,
            }
        }
        self.problem = Some(format!("{name} was left out: too many of its lines are malformed"));
    }
}

fn all(source: &Source) -> Result<BTreeMap<String, Values>, Error> {
    let mut all = BTreeMap::<_, Values>::new();
    for File { name, key, is_secret } in FILES {
        let Some(path) = nearest(source, name) else { continue };
        let text = files::read_text(&path)?;
        // Another editor's other settings are not for Ferrite to complain of.
        if key.is_some_and(|key| !text.contains(key)) {
            continue;
        }
        let parsed: Value = jsonc_parser::parse_to_serde_value(&text, &Default::default())
            .map_err(|error| Error::File(path, error.to_string()))?;
        for (environment, values) in key.map_or(&parsed, |key| &parsed[key]).as_object().into_iter().flatten() {
            let Some(values) = values.as_object() else { continue };
            let defined =
                values.iter().map(|(key, it)| (key.clone(), Definition { text: query::plain(it), is_secret }));
            all.entry(environment.clone()).or_default().extend(defined);
        }
    }
    Ok(all)
}

/// The `NAME` of each `.env.NAME` that is more than a pattern to copy.
fn dotenv_names(source: &Source) -> impl Iterator<Item = String> {
    const PATTERNS: [&str; 4] = ["dist", "example", "sample", "template"];
    let entries = folders(source).filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
    let names = entries.filter_map(|entry| Some(entry.file_name().to_str()?.strip_prefix(".env.")?.to_owned()));
    names.filter(|name| !name.split('.').any(|part| PATTERNS.contains(&part)))
}

fn nearest(source: &Source, name: &str) -> Option<PathBuf> {
    folders(source).map(|folder| folder.join(name)).find(|path| path.is_file())
}

/// The request file's own, and those above it in its project.
fn folders(source: &Source) -> impl Iterator<Item = &Path> {
    let own = source.folder();
    let is_in_project =
        move |folder: &&Path| own == Some(folder) || source.folders.iter().any(|it| folder.starts_with(it));
    own.into_iter().flat_map(Path::ancestors).filter(is_in_project)
}
