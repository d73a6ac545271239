//! The cfdocs data set: its files, the compact form that is bundled or cached, and its download.

use std::fs;
use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use ferrite_workspace::{Stamp, Task, atomic, lock, read_text};
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::file_names::has_extension;
use crate::{Error, Function, Parameter};

/// The number is the version of its format.
const FILE_NAME: &str = "cfdocs-1.json.gz";
const RETRY_AFTER: Duration = Duration::from_secs(24 * 3600);
const MOST_BYTES: u64 = 256 << 20;

/// A built-in function or tag.
#[derive(Debug, Default, Deserialize, Serialize)]
pub struct Entry {
    pub function: Function,
    pub is_tag: bool,
    pub syntax: String,
    /// Like `someArray.append(value)`.
    pub member: String,
    /// Each with its first version.
    pub engines: String,
}

impl Entry {
    /// One cfdocs file. What it lacks is left empty.
    pub fn parse(json: &str) -> Option<Self> {
        let data: Value = serde_json::from_str(json).ok()?;
        let kind = data["type"].as_str().filter(|it| ["function", "tag"].contains(it))?;
        let parameter = |it: &Value| Parameter {
            name: plain(&it["name"]),
            kind: plain(&it["type"]),
            is_required: plain(&it["required"]) == "true",
            default: plain(&it["default"]),
            hint: plain(&it["description"]),
            values: it["values"].as_array().into_iter().flatten().map(plain).collect(),
        };
        let parameters =
            data["params"].as_array().into_iter().flatten().map(parameter).filter(|it| !it.name.is_empty());
        let engines = data["engines"].as_object().into_iter().flatten();
        let engines = engines.map(|(name, it)| format!("{name} {}", plain(&it["minimum_version"])).trim().to_owned());
        let (name, returns, hint) =
            (data["name"].as_str()?.to_owned(), plain(&data["returns"]), plain(&data["description"]));
        Some(Self {
            function: Function { name, returns, hint, parameters: parameters.collect(), ..Function::default() },
            is_tag: kind == "tag",
            syntax: plain(&data["syntax"]),
            member: plain(&data["member"]),
            engines: engines.collect::<Vec<_>>().join(", "),
        })
    }
}

/// A JSON value as text. Null is empty.
pub fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

/// The bundled catalogue, or else the downloaded one. The default has neither.
#[derive(Default)]
pub struct Cfdocs {
    bundled: PathBuf,
    cache: PathBuf,
    /// Sorted by name without case.
    loaded: Mutex<Arc<[Entry]>>,
}

impl Cfdocs {
    /// Each is a folder.
    pub fn new(bundled: PathBuf, cache: PathBuf) -> Self {
        Self { bundled, cache, loaded: Mutex::default() }
    }

    pub(crate) fn entries(&self) -> Arc<[Entry]> {
        let read = |folder: &&PathBuf| {
            let mut json = Vec::new();
            GzDecoder::new(fs::File::open(folder.join(FILE_NAME)).ok()?)
                .take(MOST_BYTES)
                .read_to_end(&mut json)
                .ok()?;
            serde_json::from_slice::<Vec<Entry>>(&json).ok()
        };
        let mut loaded = lock(&self.loaded);
        if loaded.is_empty() {
            *loaded = [&self.bundled, &self.cache]
                .iter()
                .filter(|folder| folder.is_absolute())
                .find_map(read)
                .unwrap_or_default()
                .into();
        }
        loaded.clone()
    }

    /// Downloads a zip file of the set, unless there is a catalogue or no address. A failure is believed for a day.
    pub fn provide(&self, url: &str, retries: bool, task: &Task) -> Result<(), Error> {
        let failure = self.cache.join("cfdocs-failure.txt");
        let has_failed = Stamp::of(&failure).is_ok_and(|it| it.is_newer_than(RETRY_AFTER))
            && read_text(&failure).is_some_and(|it| it == url);
        if !self.entries().is_empty() {
            return Ok(());
        } else if url.is_empty() {
            return Err("downloading it is switched off".into());
        } else if has_failed && !retries {
            return Err("its last download failed".into());
        }
        let result = download(url, task).and_then(|entries| write(entries, &self.cache));
        if result.is_err() && task.check().is_ok() {
            // Without the note it is only tried again sooner.
            let _ = fs::create_dir_all(&self.cache).and_then(|()| atomic::write(&failure, url.as_bytes()));
        }
        result.map(drop).map_err(|error| format!("{url}: {error}").into())
    }
}

/// Writes the catalogue of a folder of cfdocs files into another, and returns how many functions and tags it has.
pub fn compact_cfdocs(source: &Path, target: &Path) -> Result<(usize, usize), Error> {
    let files = source.read_dir().map_err(|error| format!("{}: {error}", source.display()))?.flatten();
    write(files.filter_map(|file| Entry::parse(&read_text(&file.path())?)).collect(), target)
}

fn download(url: &str, task: &Task) -> Result<Vec<Entry>, Error> {
    let reply = ferrite_http::fetch(url, task).map_err(|error| error.to_string())?;
    let mut zip = zip::ZipArchive::new(Cursor::new(&**reply.body)).map_err(|error| error.to_string())?;
    let (mut entries, mut room) = (Vec::new(), MOST_BYTES);
    for index in 0..zip.len() {
        task.check()?;
        let Ok(file) = zip.by_index(index) else { continue };
        let (name, mut bytes) = (String::from_utf8_lossy(file.name_raw()).into_owned(), Vec::new());
        if has_extension(&name, "json") && name.contains("data/en/") && file.take(room).read_to_end(&mut bytes).is_ok()
        {
            entries.extend(Entry::parse(&ferrite_text::decode(&bytes)));
        }
        room = room.checked_sub(bytes.len() as u64 + 1).ok_or("it unpacks to more than the limit of 256 MB")?;
    }
    Ok(entries)
}

fn write(mut entries: Vec<Entry>, folder: &Path) -> Result<(usize, usize), Error> {
    if entries.is_empty() {
        return Err("it holds no cfdocs files".into());
    }
    entries.sort_by_cached_key(|entry| entry.function.name.to_ascii_lowercase());
    let save = || {
        let mut packer = GzEncoder::new(Vec::new(), Compression::best());
        packer.write_all(&serde_json::to_vec(&entries)?)?;
        fs::create_dir_all(folder)?;
        atomic::write(&folder.join(FILE_NAME), &packer.finish()?)
    };
    save().map_err(|error| format!("{}: {error}", folder.display()))?;
    let tags = entries.iter().filter(|entry| entry.is_tag).count();
    Ok((entries.len() - tags, tags))
}
