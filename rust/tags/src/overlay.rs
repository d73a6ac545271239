use std::collections::BTreeMap;
use std::sync::Arc;

use crate::file_key::FileKeys;
use crate::tag::Tag;

/// The tags of the files that have changed since a tags file was written. They hide that file's own.
#[derive(Clone, Debug, Default)]
pub struct Overlay {
    /// By folded file key.
    files: BTreeMap<String, Arc<Replacement>>,
}

/// What became of one file's tags.
#[derive(Debug)]
pub enum Replacement {
    /// Tag lines, sorted.
    Tags(Vec<Box<[u8]>>),
    Gone,
}

impl Replacement {
    pub fn new(mut lines: Vec<Box<[u8]>>) -> Self {
        lines.sort_unstable();
        lines.dedup();
        Self::Tags(lines)
    }

    fn lines(&self) -> &[Box<[u8]>] {
        if let Self::Tags(lines) = self { lines } else { &[] }
    }
}

impl Overlay {
    pub fn set(&mut self, key: &str, keys: &FileKeys, replacement: Replacement) {
        self.files.insert(keys.fold(key).into_owned(), replacement.into());
    }

    /// What has taken the place of a tag of the tags file.
    pub fn replacing(&self, tag: &Tag, keys: &FileKeys) -> Option<&Replacement> {
        if self.files.is_empty() {
            return None;
        }
        self.files.get(&*keys.fold(&keys.key(tag.file))).map(Arc::as_ref)
    }

    /// The tags with exactly this name, file by file.
    pub fn named<'a>(&'a self, name: &[u8]) -> Vec<Tag<'a>> {
        let start = [name, b"\t"].concat();
        let mut found = Vec::new();
        for lines in self.files.values().map(|file| file.lines()) {
            let from_there = &lines[lines.partition_point(|line| **line < *start)..];
            found.extend(from_there.iter().take_while(|line| line.starts_with(&start)).filter_map(|it| Tag::parse(it)));
        }
        found
    }

    pub fn tags(&self) -> impl Iterator<Item = Tag<'_>> {
        self.files.values().flat_map(|file| file.lines()).filter_map(|line| Tag::parse(line))
    }
}
