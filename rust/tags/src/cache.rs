//! What is kept for each tags file in the editor's cache folder. All of it may vanish at any time.

use std::path::{Path, PathBuf};
use std::{fs, io};

use ferrite_workspace::atomic;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Raise this when any cached format changes.
pub const VERSION: u32 = 2;
/// Holds the tags file's path, so that the folder can go when the file has gone.
const SOURCE: &str = "source";

/// The folder for one tags file.
pub struct Cache {
    folder: PathBuf,
    tags: PathBuf,
}

impl Cache {
    pub fn new(root: &Path, tags: &Path) -> Self {
        Self { folder: root.join(digest(tags.as_os_str().as_encoded_bytes())), tags: tags.to_owned() }
    }

    pub fn index(&self) -> PathBuf {
        self.folder.join("index")
    }

    pub fn last_build(&self) -> PathBuf {
        self.folder.join("last-build")
    }

    pub fn ledger(&self, folder: &Path) -> PathBuf {
        self.folder.join(format!("ledger-{}", digest(folder.as_os_str().as_encoded_bytes())))
    }

    pub fn visited(&self) -> PathBuf {
        self.folder.join("visited")
    }

    /// Makes the folder ready for writing.
    pub fn create(&self) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        let source = self.folder.join(SOURCE);
        if source.exists() { Ok(()) } else { atomic::write(&source, self.tags.to_string_lossy().as_bytes()) }
    }

    /// Stores a value as a line of JSON, followed by `body` and a checksum.
    pub fn write(&self, path: &Path, head: &impl Serialize, body: &[u8]) -> io::Result<()> {
        let mut bytes = serde_json::to_vec(&(VERSION, head))?;
        bytes.push(b'\n');
        bytes.extend(body);
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        self.create()?;
        atomic::write(path, &bytes)
    }
}

/// What [`Cache::write`] stored, unless it is missing, damaged or of another version.
pub fn read<T: DeserializeOwned>(path: &Path) -> Option<(T, Vec<u8>)> {
    let bytes = fs::read(path).ok()?;
    let (content, checksum) = bytes.split_last_chunk()?;
    let newline = memchr::memchr(b'\n', content)?;
    let (version, head): (u32, T) = serde_json::from_slice(&content[..newline]).ok()?;
    let is_sound = version == VERSION && crc32fast::hash(content) == u32::from_le_bytes(*checksum);
    is_sound.then(|| (head, content[newline + 1..].to_vec()))
}

/// Removes the folders of tags files that no longer exist, and the drafts that a killed editor left.
pub fn prune(root: &Path) {
    for folder in entries(root) {
        if fs::read_to_string(folder.join(SOURCE)).is_ok_and(|tags| !Path::new(&tags).exists()) {
            let _ = fs::remove_dir_all(&folder);
        }
        atomic::remove_abandoned_drafts(&folder);
    }
}

/// The paths in a folder; none if it cannot be read.
pub fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

fn digest(bytes: &[u8]) -> String {
    format!("{:08x}{:04x}", crc32fast::hash(bytes), bytes.len())
}
