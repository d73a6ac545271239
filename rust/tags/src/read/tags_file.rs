use std::path::PathBuf;
use std::sync::Arc;

use ferrite_workspace::Task;
use foldhash::{HashMap, HashSet};

use super::lines::{LineReader, Section};
use super::sorted::Sorted;
use super::{Index, UserFile};
use crate::error::Fault;
use crate::file_key::FileKeys;
use crate::overlay::{Overlay, Replacement};
use crate::tag::{self, Tag};

/// Where a request's tags are read from.
#[derive(Clone, Copy)]
pub enum Content<'a> {
    Indexed(&'a Index),
    /// Searched by halves if its header allows.
    Large(&'a UserFile),
    /// Read through, whatever its header says.
    Small(&'a UserFile),
}

/// How far to go for a name in a large file that has no index yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// No further than a search by halves.
    Least,
    /// Read it through, unless its header says that it is sorted.
    Fair,
    /// Read it through if a search by halves finds nothing.
    Full,
}

/// A tags file as requests see it: its content, under the tags of the files that have changed since.
pub struct TagsFile<'a> {
    pub content: Content<'a>,
    pub overlay: Arc<Overlay>,
    pub keys: &'a Arc<FileKeys>,
    pub task: &'a Task,
}

impl TagsFile<'_> {
    /// Visits the tags with exactly this name, in the file's order. Returns a file that had one, and has gone.
    pub fn named(&self, name: &str, effort: Effort, mut visit: impl FnMut(Tag)) -> Result<Option<PathBuf>, Fault> {
        let spellings = tag::spellings(name);
        let mut newer = spellings.iter().flat_map(|spelling| self.overlay.named(spelling)).peekable();
        let (mut found, mut gone) = (false, None);
        // Each newer tag goes where a rebuild would put it.
        let mut merge = |tag: Tag| {
            while let Some(earlier) = newer.next_if(|newer| newer.file <= tag.file) {
                visit(earlier);
            }
            match self.overlay.replacing(&tag, self.keys) {
                Some(Replacement::Gone) => gone = Some(self.keys.path(tag.file)),
                Some(Replacement::Tags(_)) => {}
                None => visit(tag),
            }
        };
        let sorted = self.sorted()?;
        for (sorted, spelling) in sorted.iter().flat_map(|sorted| spellings.iter().map(move |it| (sorted, it))) {
            sorted.named(spelling, self.task, &mut |tag| {
                found = true;
                merge(tag);
            })?;
        }
        let must_scan = match self.content {
            Content::Indexed(_) => false,
            Content::Small(_) => true,
            // Headers survive concatenation, and sorting by a locale's rules.
            Content::Large(_) => !found && (effort == Effort::Full || (effort == Effort::Fair && sorted.is_none())),
        };
        if must_scan {
            self.scan(|tag| {
                if spellings.iter().any(|spelling| spelling == tag.name) {
                    merge(tag);
                }
            })?;
        }
        newer.for_each(visit);
        Ok(gone)
    }

    /// The keys of the sources that the file itself has tags for.
    pub fn own_files(&self) -> Result<Vec<String>, Fault> {
        let mut keys = Vec::new();
        if let Content::Indexed(index) = self.content {
            let note = |key: &str| {
                keys.push(key.to_owned());
                false
            };
            index.by_file(note, self.task, |_| true)?;
            return Ok(keys);
        }
        let mut spellings = HashSet::<Box<[u8]>>::default();
        self.scan(|tag| {
            if !spellings.contains(tag.file) {
                spellings.insert(tag.file.into());
                keys.push(self.keys.key(tag.file).into_owned());
            }
        })?;
        Ok(keys)
    }

    /// The lines that the file itself has for each of some sources.
    pub fn own_tags_of(&self, keys: &[&str]) -> Result<Vec<Vec<Box<[u8]>>>, Fault> {
        let numbers: HashMap<_, _> = keys.iter().map(|key| self.keys.fold(key)).zip(0..).collect();
        let number_of = |key: &str| numbers.get(&*self.keys.fold(key)).copied();
        let mut lines = vec![Vec::new(); keys.len()];
        let mut add = |tag: Tag| {
            number_of(&self.keys.key(tag.file))
                .into_iter()
                .for_each(|number: usize| lines[number].push(tag.line.into()));
            true
        };
        match self.content {
            Content::Indexed(index) => index.by_file(|key| number_of(key).is_some(), self.task, add)?,
            _ => self.scan(|tag| _ = add(tag))?,
        }
        Ok(lines)
    }

    /// Visits the tags whose names start with `prefix` in any letter case. Once `visit` has returned false, later names
    /// with the same spelling of the prefix may be left out.
    pub fn starting_with(&self, prefix: &str, mut visit: impl FnMut(Tag) -> bool) -> Result<(), Fault> {
        let folded = prefix.to_lowercase();
        let matches = |tag: &Tag| match tag.name.get(..prefix.len()) {
            Some(start) if start.is_ascii() && !prefix.contains('\\') => start.eq_ignore_ascii_case(prefix.as_bytes()),
            _ => tag.name_text().to_lowercase().starts_with(&folded),
        };
        let Some(sorted) = self.sorted()? else {
            return self.all(|tag| {
                if matches(&tag) {
                    visit(tag);
                }
            });
        };
        for run in sorted.case_blind_runs(prefix, self.task)? {
            run.visit_while(self.task, |tag| self.is_replaced(&tag) || visit(tag))?;
        }
        for tag in self.overlay.tags().filter(matches) {
            visit(tag);
        }
        Ok(())
    }

    /// Visits the tags of the source files whose keys are `wanted`. Once `visit` has returned false, files whose keys
    /// sort after all those visited may be left out, changed ones aside.
    pub fn in_files(&self, wanted: impl Fn(&str) -> bool, mut visit: impl FnMut(Tag) -> bool) -> Result<(), Fault> {
        let is_wanted = |tag: &Tag| wanted(&self.keys.key(tag.file));
        let Content::Indexed(index) = self.content else {
            return self.all(|tag| {
                if is_wanted(&tag) {
                    visit(tag);
                }
            });
        };
        index.by_file(&wanted, self.task, |tag| self.is_replaced(&tag) || visit(tag))?;
        for tag in self.overlay.tags().filter(is_wanted) {
            visit(tag);
        }
        Ok(())
    }

    /// Visits every tag.
    pub fn all(&self, mut visit: impl FnMut(Tag)) -> Result<(), Fault> {
        self.scan(|tag| {
            if !self.is_replaced(&tag) {
                visit(tag);
            }
        })?;
        self.overlay.tags().for_each(visit);
        Ok(())
    }

    fn is_replaced(&self, tag: &Tag) -> bool {
        self.overlay.replacing(tag, self.keys).is_some()
    }

    fn sorted(&self) -> Result<Option<Sorted<'_>>, Fault> {
        Ok(match self.content {
            Content::Indexed(index) => Some(index.sorted()),
            Content::Large(file) => file.sorted()?,
            Content::Small(_) => None,
        })
    }

    fn scan(&self, mut visit: impl FnMut(Tag)) -> Result<(), Fault> {
        let visit = |_, tag: Tag| {
            visit(tag);
            Ok(())
        };
        match self.content {
            Content::Indexed(index) => {
                LineReader::new(Section(index, index.sorted().range)).for_each_tag(self.task, visit)
            }
            Content::Large(file) | Content::Small(file) => file.lines().for_each_tag(self.task, visit),
        }
    }
}
