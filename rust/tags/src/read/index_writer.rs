//! Writes an [`Index`](super::Index). The text streams through; the heap holds five bytes a tag and each file's name.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use ferrite_workspace::Task;
use ferrite_workspace::atomic::Draft;
use foldhash::HashMap;

use super::UserFile;
use super::index::{BLOCK, Footer, Offset, map_own_file, pack, unpack};
use super::lines::{LineReader, Section};
use crate::cache;
use crate::error::Fault;
use crate::file_key::FileKeys;

const BUFFER: usize = 256 << 10;
/// Lines are sorted in runs of this many, then merged: a run fits the processor's cache, and cancelling is prompt.
const RUN: usize = 1 << 15;

/// A number for each spelling of a source file.
type PerFile = HashMap<Box<[u8]>, usize>;

/// Indexes `source` at `path`. Nothing is written, and the answer is false, if it changes meanwhile.
pub fn write_index(source: &UserFile, keys: &FileKeys, path: &Path, task: &Task) -> Result<bool, Fault> {
    let (mut draft, mut file) = Draft::new(path)?;
    let copy = copy_tags(source, &file, task)?;
    if source.has_changed() {
        return Ok(false);
    }
    if !copy.is_sorted {
        let (sorted_draft, sorted_file) = Draft::new(path)?;
        sort_lines(&map_own_file(&file)?, copy.counts.values().sum(), &sorted_file, task)?;
        (file, draft) = (sorted_file, sorted_draft);
    }
    // A handle of its own for reading back: on Windows a positioned read moves the place of the next write.
    let written = File::open(draft.path())?;
    let text_end = copy.size;
    let (postings, files) = group_by_file(Section(&written, 0..text_end), copy.counts, keys, task)?;
    file.write_all(postings.as_flattened())?;
    file.write_all(files.as_bytes())?;
    let postings_end = text_end + postings.as_flattened().len() as u64;
    let files_end = postings_end + files.len() as u64;
    drop(postings);

    file.write_all(&checksums(Section(&written, 0..files_end), task)?)?;
    let footer = Footer { version: cache::VERSION, source: source.stamp, text_end, postings_end, files_end };
    let json = serde_json::to_vec(&footer).map_err(io::Error::from)?;
    file.write_all(&[&json[..], &crc32fast::hash(&json).to_le_bytes(), &(json.len() as u32).to_le_bytes()].concat())?;
    drop((file, written));
    draft.commit()?;
    Ok(true)
}

struct Copy {
    size: u64,
    /// Found by looking; the header is not trusted.
    is_sorted: bool,
    counts: PerFile,
}

fn copy_tags(source: &UserFile, file: &File, task: &Task) -> Result<Copy, Fault> {
    let mut out = BufWriter::with_capacity(BUFFER, file);
    let mut copy = Copy { size: 0, is_sorted: true, counts: PerFile::default() };
    let mut previous = Vec::new();
    source.lines().for_each_tag(task, |offset, tag| {
        task.report(offset, source.stamp.size * 2);
        copy.is_sorted &= &previous[..] <= tag.name;
        tag.name.clone_into(&mut previous);
        match copy.counts.get_mut(tag.file) {
            Some(count) => *count += 1,
            None => drop(copy.counts.insert(tag.file.into(), 1)),
        }
        copy.size += tag.line.len() as u64 + 1;
        out.write_all(tag.line)?;
        out.write_all(b"\n")
    })?;
    out.flush()?;
    Ok(copy)
}

fn sort_lines(text: &[u8], count: usize, file: &File, task: &Task) -> Result<(), Fault> {
    let up_to = |byte, offset: Offset| {
        let rest = &text[unpack(offset) as usize..];
        &rest[..memchr::memchr(byte, rest).unwrap_or(rest.len())]
    };
    let key = |offset: Offset| (up_to(b'\t', offset), unpack(offset));
    let mut offsets = Vec::with_capacity(count);
    offsets
        .extend([0].into_iter().chain(memchr::memchr_iter(b'\n', text).map(|at| at as u64 + 1)).take(count).map(pack));
    for run in offsets.chunks_mut(RUN) {
        task.check()?;
        run.sort_by_cached_key(|&offset| key(offset));
    }
    let mut runs: BinaryHeap<_> = offsets.chunks(RUN).map(|run| Reverse((key(run[0]), run))).collect();
    let mut out = BufWriter::with_capacity(BUFFER, file);
    while let Some(Reverse((_, run))) = runs.pop() {
        task.check()?;
        out.write_all(up_to(b'\n', run[0]))?;
        out.write_all(b"\n")?;
        if let rest @ [next, ..] = &run[1..] {
            runs.push(Reverse((key(*next), rest)));
        }
    }
    Ok(out.flush()?)
}

/// The postings and files sections.
fn group_by_file(
    text: Section,
    mut slots: PerFile,
    keys: &FileKeys,
    task: &Task,
) -> Result<(Vec<Offset>, String), Fault> {
    let mut groups = BTreeMap::<_, Vec<&mut usize>>::new();
    for (spelling, count) in &mut slots {
        groups.entry(keys.key(spelling)).or_default().push(count);
    }
    let (mut files, mut total) = (String::new(), 0);
    for (key, counts) in groups {
        let first = total;
        for count in counts {
            // From here on the number is where that spelling's next offset goes.
            total += std::mem::replace(count, total);
        }
        files.push_str(&format!("{key}\t{}\n", total - first));
    }
    let (mut postings, size) = (vec![Offset::default(); total], text.1.end);
    LineReader::new(text).for_each_tag(task, |offset, tag| {
        task.report(size + offset, size * 2);
        let slot = slots.get_mut(tag.file).ok_or(io::ErrorKind::InvalidData)?;
        postings[*slot] = pack(offset);
        *slot += 1;
        Ok(())
    })?;
    Ok((postings, files))
}

fn checksums(mut sections: Section, task: &Task) -> Result<Vec<u8>, Fault> {
    let (mut checksums, mut buffer) = (Vec::new(), Vec::with_capacity(BUFFER));
    while (&mut sections).take(BUFFER as u64).read_to_end(&mut buffer)? > 0 {
        task.check()?;
        checksums.extend(buffer.chunks(BLOCK).flat_map(|block| crc32fast::hash(block).to_le_bytes()));
        buffer.clear();
    }
    Ok(checksums)
}
