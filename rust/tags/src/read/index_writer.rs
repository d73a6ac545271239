//! Writes an [`Index`](super::Index) in one pass over the text, or two if it must be sorted. The heap holds each file's
//! name, and up to eleven bytes a tag.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::hash::BuildHasher;
use std::io::{self, Write};
use std::path::Path;

use ferrite_workspace::Task;
use ferrite_workspace::atomic::Draft;
use foldhash::HashMap;

use super::UserFile;
use super::index::{BLOCK, Footer, Offset, map_own_file, pack, unpack};
use crate::cache;
use crate::error::Fault;
use crate::file_key::FileKeys;
use crate::tag::Tag;

const BUFFER: usize = 256 << 10;
/// Lines are sorted in runs of this many, then merged: a run fits the processor's cache, and cancelling is prompt.
const RUN: usize = 1 << 15;

/// Indexes `source` at `path`. Nothing is written, and the answer is false, if it changes meanwhile.
pub fn write_index(source: &UserFile, keys: &FileKeys, path: &Path, task: &Task) -> Result<bool, Fault> {
    let (mut draft, file) = Draft::new(path)?;
    let mut text = Text::new(file);
    let (mut previous, mut is_sorted) = (Vec::new(), true);
    source.lines().for_each_tag(task, |offset, tag| {
        if text.owners.lengths.len().is_multiple_of(RUN) {
            task.report(offset, source.stamp.size);
        }
        // Found by looking; the header is not trusted.
        is_sorted &= &previous[..] <= tag.name;
        tag.name.clone_into(&mut previous);
        text.add(&tag)
    })?;
    if source.has_changed() {
        return Ok(false);
    }
    if !is_sorted {
        let (sorted_draft, sorted_file) = Draft::new(path)?;
        let (count, unsorted) = (text.owners.lengths.len(), std::mem::replace(&mut text, Text::new(sorted_file)).out);
        sort_lines(&map_own_file(&unsorted.finish()?.0)?, count, &mut text, task)?;
        draft = sorted_draft;
    }

    let Text { mut out, owners } = text;
    let text_end = out.size;
    let (postings, files) = owners.group_by_file(keys);
    task.check()?;
    out.write(postings.as_flattened())?;
    let postings_end = out.size;
    out.write(files.as_bytes())?;
    let (version, files_end) = (cache::VERSION, out.size);
    let footer = Footer { version, source: source.stamp, keys: keys.clone(), text_end, postings_end, files_end };
    let json = serde_json::to_vec(&footer).map_err(io::Error::from)?;
    let (mut file, checksums) = out.finish()?;
    file.write_all(&checksums)?;
    file.write_all(&[&json[..], &crc32fast::hash(&json).to_le_bytes(), &(json.len() as u32).to_le_bytes()].concat())?;
    drop(file);
    draft.commit()?;
    Ok(true)
}

/// The text section, as it is being written.
struct Text {
    out: Checked,
    owners: Owners,
}

impl Text {
    fn new(file: File) -> Self {
        let out = Checked { file, pending: Vec::with_capacity(BUFFER), checksums: Vec::new(), size: 0 };
        Self { out, owners: Owners::default() }
    }

    fn add(&mut self, tag: &Tag) -> io::Result<()> {
        self.owners.add(tag);
        self.out.write(tag.line)?;
        self.out.write(b"\n")
    }
}

/// A buffered file, with the checksum of each block that has gone to it.
struct Checked {
    file: File,
    pending: Vec<u8>,
    checksums: Vec<u8>,
    size: u64,
}

impl Checked {
    fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        self.size += bytes.len() as u64;
        while let Some((filling, rest)) = bytes.split_at_checked(BUFFER - self.pending.len()) {
            self.pending.extend_from_slice(filling);
            self.flush()?;
            bytes = rest;
        }
        self.pending.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.checksums.extend(self.pending.chunks(BLOCK).flat_map(|block| crc32fast::hash(block).to_le_bytes()));
        self.file.write_all(&self.pending)?;
        self.pending.clear();
        Ok(())
    }

    fn finish(mut self) -> io::Result<(File, Vec<u8>)> {
        self.flush()?;
        Ok((self.file, self.checksums))
    }
}

/// Which file each line belongs to.
///
/// With many files, their table outgrows the processor's cache. So it holds hashes and not names, and is consulted for
/// a batch of lines at once, which lets the waits for memory overlap.
#[derive(Default)]
struct Owners {
    hasher: foldhash::quality::RandomState,
    numbers: HashMap<u64, u32>,
    spellings: Vec<Box<[u8]>>,
    /// For each line.
    files: Vec<u32>,
    /// For each line, with its end. Those that do not fit are in `long_lengths`.
    lengths: Vec<u16>,
    long_lengths: Vec<u64>,
    /// For each line of the batch, a hash and where its name ends in `batch_names`.
    batch: Vec<(u64, usize)>,
    batch_names: Vec<u8>,
}

impl Owners {
    const BATCH: usize = 1024;

    fn add(&mut self, tag: &Tag) {
        let length = tag.line.len() + 1;
        self.lengths.push(u16::try_from(length).unwrap_or(u16::MAX));
        if length >= usize::from(u16::MAX) {
            self.long_lengths.push(length as u64);
        }
        self.batch_names.extend_from_slice(tag.file);
        self.batch.push((self.hasher.hash_one(tag.file), self.batch_names.len()));
        if self.batch.len() == Self::BATCH {
            self.settle_batch();
        }
    }

    fn settle_batch(&mut self) {
        let mut start = 0;
        for (hash, end) in self.batch.drain(..) {
            self.files.push(*self.numbers.entry(hash).or_insert_with(|| {
                self.spellings.push(self.batch_names[start..end].into());
                self.spellings.len() as u32 - 1
            }));
            start = end;
        }
        self.batch_names.clear();
    }

    /// The postings and files sections.
    fn group_by_file(mut self, keys: &FileKeys) -> (Vec<Offset>, String) {
        self.settle_batch();
        let mut slots = vec![0_u32; self.spellings.len()];
        self.files.iter().for_each(|&file| slots[file as usize] += 1);
        let mut by_key: Vec<_> = self.spellings.iter().map(|spelling| keys.key(spelling)).zip(0..).collect();
        by_key.sort_unstable();
        let (mut files, mut total) = (String::new(), 0);
        for group in by_key.chunk_by(|(one, _), (other, _)| one == other) {
            let first = total;
            for &(_, file) in group {
                // From here on the number is where that spelling's next offset goes.
                total += std::mem::replace::<u32>(&mut slots[file], total);
            }
            files.push_str(&format!("{}\t{}\n", group[0].0, total - first));
        }
        let (mut postings, mut offset) = (vec![Offset::default(); total as usize], 0);
        let mut long_lengths = self.long_lengths.iter().copied();
        for (&file, &length) in self.files.iter().zip(&self.lengths) {
            let slot = &mut slots[file as usize];
            postings[*slot as usize] = pack(offset);
            *slot += 1;
            offset += if length == u16::MAX { long_lengths.next().unwrap_or_default() } else { length.into() };
        }
        (postings, files)
    }
}

fn sort_lines(unsorted: &[u8], count: usize, text: &mut Text, task: &Task) -> Result<(), Fault> {
    let up_to = |byte, offset: Offset| {
        let rest = &unsorted[unpack(offset) as usize..];
        &rest[..memchr::memchr(byte, rest).unwrap_or(rest.len())]
    };
    let key = |offset: Offset| (up_to(b'\t', offset), unpack(offset));
    let starts = [0].into_iter().chain(memchr::memchr_iter(b'\n', unsorted).map(|at| at as u64 + 1));
    let mut offsets = Vec::with_capacity(count);
    offsets.extend(starts.take(count).map(pack));
    for run in offsets.chunks_mut(RUN) {
        task.check()?;
        run.sort_by_cached_key(|&offset| key(offset));
    }
    let mut runs: BinaryHeap<_> = offsets.chunks(RUN).map(|run| Reverse((key(run[0]), run))).collect();
    while let Some(Reverse((_, run))) = runs.pop() {
        task.check()?;
        text.add(&Tag::parse(up_to(b'\n', run[0])).ok_or_else(|| io::Error::from(io::ErrorKind::InvalidData))?)?;
        if let rest @ [next, ..] = &run[1..] {
            runs.push(Reverse((key(*next), rest)));
        }
    }
    Ok(())
}
