use std::sync::Arc;

use ferrite_workspace::Task;

use super::lines::{LineReader, Section};
use super::sorted::Sorted;
use super::{Index, UserFile};
use crate::error::Fault;
use crate::file_key::FileKeys;
use crate::overlay::Overlay;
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

/// A tags file as requests see it: its content, under the tags of the files saved since.
pub struct TagsFile<'a> {
    pub content: Content<'a>,
    pub overlay: Arc<Overlay>,
    pub keys: &'a FileKeys,
    pub task: &'a Task,
}

impl TagsFile<'_> {
    /// Visits the tags with exactly this name, in the file's order.
    pub fn named(&self, name: &str, mut visit: impl FnMut(Tag)) -> Result<(), Fault> {
        let spellings = tag::spellings(name);
        let is_named = |tag: &Tag| spellings.iter().any(|spelling| spelling == tag.name);
        let mut saved: Vec<_> = self.overlay.tags().filter(|(_, tag)| is_named(tag)).collect();
        let mut found = false;
        // A saved file's tags take the place of its old ones, so that saving does not reorder a panel.
        let mut merge = |tag: Tag| match self.overlay.replacing(&tag, self.keys) {
            Some(replaced) => saved.extract_if(.., |(file, _)| *file == replaced).for_each(|(_, tag)| visit(tag)),
            None => visit(tag),
        };
        if let Some(sorted) = self.sorted()? {
            for spelling in &spellings {
                sorted.named(spelling, self.task, &mut |tag| {
                    found = true;
                    merge(tag);
                })?;
            }
        }
        // Only the index is known to be sorted: headers survive concatenation, and sorting by a locale's rules.
        if !found && !matches!(self.content, Content::Indexed(_)) {
            self.scan(|tag| {
                if is_named(&tag) {
                    merge(tag);
                }
            })?;
        }
        saved.into_iter().for_each(|(_, tag)| visit(tag));
        Ok(())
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
        for (_, tag) in self.overlay.tags().filter(|(_, tag)| matches(tag)) {
            visit(tag);
        }
        Ok(())
    }

    /// Visits the tags of the source files whose keys are `wanted`. Once `visit` has returned false, files whose keys
    /// sort after all those visited may be left out, saved ones aside.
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
        for (_, tag) in self.overlay.tags().filter(|(_, tag)| is_wanted(tag)) {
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
        self.overlay.tags().for_each(|(_, tag)| visit(tag));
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
