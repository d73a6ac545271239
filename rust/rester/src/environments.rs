//! Variables from the files beside a request file, or above it in its project.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use serde_json::Value;

use crate::{Error, Source};

const SHARED: &str = "$shared";
/// Each file, the key that holds its environments if the file is not one itself, and whether its values are secrets.
const FILES: [(&str, &str, bool); 3] = [
    (".vscode/settings.json", "rest-client.environmentVariables", false),
    ("http-client.env.json", "", false),
    ("http-client.private.env.json", "", true),
];

/// Each value, and whether it is a secret.
pub type Values = HashMap<String, (String, bool)>;

/// Those that a request file can choose from.
pub fn environment_names(source: &Source) -> Result<Vec<String>, Error> {
    Ok(all(source)?.into_keys().filter(|name| name != SHARED).collect())
}

/// The chosen environment's over the shared ones. If there is only one, it needs no choosing.
pub fn values(source: &Source) -> Result<Values, Error> {
    let mut all = all(source)?;
    let mut values = all.remove(SHARED).unwrap_or_default();
    let only = all.keys().next().filter(|_| all.len() == 1).cloned();
    values.extend(source.environment.clone().or(only).and_then(|name| all.remove(&name)).unwrap_or_default());
    Ok(values)
}

pub fn dotenv(source: &Source) -> Result<HashMap<String, String>, Error> {
    let (_, text) = nearest(source, ".env")?.unwrap_or_default();
    let pair = |line: &str| {
        let (key, value) =
            line.trim().trim_start_matches("export ").split_once('=').filter(|(key, _)| !key.starts_with('#'))?;
        let value = value.trim();
        let quoted =
            ['"', '\''].iter().find_map(|&quote| value.strip_prefix(quote)?.rsplit_once(quote)).map(|(it, _)| it);
        Some((
            key.trim().to_owned(),
            quoted.or(value.split(" #").next()).unwrap_or(value).trim_end_matches('\r').to_owned(),
        ))
    };
    Ok(text.lines().filter_map(pair).collect())
}

fn all(source: &Source) -> Result<BTreeMap<String, Values>, Error> {
    let mut all = BTreeMap::<_, Values>::new();
    for (name, key, is_secret) in FILES {
        let Some((path, text)) = nearest(source, name)? else { continue };
        let parsed = match serde_json::from_str::<Value>(&text) {
            Ok(mut parsed) if !key.is_empty() => parsed.get_mut(key).map(Value::take).unwrap_or_default(),
            Ok(parsed) => parsed,
            // Another editor's settings are not for Ferrite to complain of.
            Err(_) if !key.is_empty() => continue,
            Err(error) => return Err(Error::File(path, error.to_string())),
        };
        for (environment, values) in parsed.as_object().into_iter().flatten() {
            let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            let pairs = values.as_object().into_iter().flatten().map(|(key, it)| (key.clone(), (text(it), is_secret)));
            all.entry(environment.clone()).or_default().extend(pairs);
        }
    }
    Ok(all)
}

fn nearest(source: &Source, name: &str) -> Result<Option<(PathBuf, String)>, Error> {
    let Some(own) = source.folder() else { return Ok(None) };
    let folders = own.ancestors().filter(|&it| it == own || source.folders.iter().any(|open| it.starts_with(open)));
    let Some(path) = folders.map(|folder| folder.join(name)).find(|path| path.is_file()) else { return Ok(None) };
    let bytes = std::fs::read(&path).map_err(Error::file(&path))?;
    Ok(Some((path, ferrite_text::decode(&bytes).into_owned())))
}
