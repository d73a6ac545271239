use std::collections::BTreeMap;
use std::sync::Arc;
use std::{fs, io};

use ferrite_workspace::Stamp;
use serde::{Deserialize, Serialize};

use crate::cache::{self, Cache};
use crate::file_key::FileKeys;
use crate::tag::Tag;

/// The tags of the files saved since one version of a tags file was written. They hide that file's own.
#[derive(Clone, Debug)]
pub struct Overlay {
    pub base: Stamp,
    /// Tag lines by folded file key.
    files: BTreeMap<String, Arc<[u8]>>,
}

#[derive(Serialize, Deserialize)]
struct Head {
    base: Stamp,
    file: String,
}

impl Overlay {
    /// Reads what was stored for this version of the tags file.
    pub fn load(cache: &Cache, base: Stamp) -> Self {
        let files = cache::entries(&cache.saved_folder())
            .filter_map(|path| cache::read::<Head>(&path))
            .filter(|(head, _)| head.base == base)
            .map(|(head, lines)| (head.file, lines.into()))
            .collect();
        Self { base, files }
    }

    /// Replaces one file's tags. They apply even if storing them for later sessions fails.
    pub fn set(&mut self, cache: &Cache, file: String, lines: &[u8]) -> io::Result<()> {
        if self.files.is_empty() {
            // Whatever is there belongs to an older tags file.
            let _ = fs::remove_dir_all(cache.saved_folder());
        }
        self.files.insert(file.clone(), lines.into());
        cache.write(&cache.saved(&file), &Head { base: self.base, file }, lines)
    }

    /// The same tags, over another stamp of the tags file.
    pub fn moved_to(&self, cache: &Cache, base: Stamp) -> Self {
        let mut moved = Self { base, files: BTreeMap::new() };
        for (file, lines) in &self.files {
            let _ = moved.set(cache, file.clone(), lines);
        }
        moved
    }

    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }

    /// The saved file whose tags replace this tag of the tags file.
    pub fn replacing(&self, tag: &Tag, keys: &FileKeys) -> Option<&str> {
        if self.files.is_empty() {
            return None;
        }
        self.files.get_key_value(&*keys.fold(&keys.key(tag.file))).map(|(file, _)| file.as_str())
    }

    /// Each tag, after its file's folded key.
    pub fn tags(&self) -> impl Iterator<Item = (&str, Tag<'_>)> {
        self.files.iter().flat_map(|(file, lines)| {
            let mut start = 0;
            memchr::memchr_iter(b'\n', lines).filter_map(move |end| {
                let line = &lines[std::mem::replace(&mut start, end + 1)..end];
                Some((file.as_str(), Tag::parse(line)?))
            })
        })
    }
}
