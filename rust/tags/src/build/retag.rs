//! Tags some files again, as nearly as possible the way that their tags file was built.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use ferrite_workspace::{Platform, Stamp, Task, join, read_text};
use tempfile::TempDir;

use super::arguments::Word;
use super::ctags::{Ctags, as_input, write_list};
use super::sources::Sources;
use super::wildcards;
use crate::error::{At, Error};
use crate::file_key::FileKeys;
use crate::read::UserFile;
use crate::recipe::{LastBuild, Recipe, Target};
use crate::tag::Tag;

pub struct Retagger {
    ctags: Ctags,
    /// The folder of a build that the user asked for. Without one, `ctags` runs in an empty folder, out of reach of the
    /// project's own option files.
    built_in: Option<PathBuf>,
    /// The build that wrote the present tags, if it can be repeated file by file.
    repeated: Option<Target>,
    /// It says which files to watch.
    recipe: Recipe,
}

impl Retagger {
    /// `tags` is the present version of the tags file. `fallback` must hold nothing that comes from a project.
    pub fn new(last: Option<&LastBuild>, tags: Stamp, fallback: &Recipe) -> Result<Self, Error> {
        if let Some(LastBuild { target, result, .. }) = last
            && let Some(ctags) = repeatable(&target.recipe)?
        {
            let repeated = (*result == tags).then(|| target.clone());
            let recipe = repeated.as_ref().map_or(fallback, |target| &target.recipe).clone();
            return Ok(Self { ctags, built_in: Some(target.folder.clone()), repeated, recipe });
        }
        let ctags = Ctags::from_shell_line(fallback).map_or_else(|| Ctags::new(fallback), Ok)?;
        Ok(Self { ctags, built_in: None, repeated: None, recipe: fallback.clone() })
    }

    /// Whether a file gets just the tags that a rebuild would give it. Otherwise its old tags may know better.
    pub fn is_exact(&self) -> bool {
        let is_whole = |target: &Target| !target.recipe.shell_line_is_projects && !self.ctags.arguments.append;
        self.repeated.as_ref().is_some_and(is_whole)
    }

    pub fn sources(&self, root: &Path, task: &Task) -> Result<Sources, Error> {
        let scratch = scratch()?;
        Ok(Sources::new(root, &self.recipe, &self.ctags, self.built_in.as_deref().unwrap_or(scratch.path()), task))
    }

    /// Whether a rebuild would take in one of the sources, where that is known.
    pub fn would_take(&self, file: &Path) -> Option<bool> {
        let Target { folder, files, .. } = self.repeated.as_ref()?;
        let inputs = self.ctags.arguments.tail();
        let covers = |word: &Word| matches!(word, Word::Input(input) if wildcards::covers(folder, input, file));
        Some(match files {
            _ if !inputs.is_empty() => inputs.iter().any(covers),
            Some(files) => files.iter().any(|named| folder.join(named) == file),
            None => true,
        })
    }

    /// The tag lines of each file, in which it is named by its key.
    pub fn tag(&self, files: &[PathBuf], keys: &FileKeys, task: &Task) -> Result<Vec<Vec<Box<[u8]>>>, Error> {
        let scratch = scratch()?;
        let folder = self.built_in.as_deref().unwrap_or(scratch.path());
        let mut inputs = Vec::new();
        for (number, file) in files.iter().enumerate() {
            let copy = needs_converting(file).then(|| converted(file, &scratch.path().join(number.to_string())));
            inputs.push(copy.transpose()?.unwrap_or_else(|| as_input(file.strip_prefix(folder).unwrap_or(file))));
        }
        let (output, list) = (scratch.path().join("tags.out"), write_list(inputs.iter().map(PathBuf::as_path)));
        let list = list.at(scratch.path())?;
        let mut more: Vec<&OsStr> = vec!["-f".as_ref(), output.as_os_str()];
        more.extend(self.ctags.more_fields(folder, task));
        match &inputs[..] {
            [only] => more.push(only.as_os_str()),
            _ => more.extend(["-L".as_ref(), list.as_os_str()]),
        }
        self.ctags.run(folder, &more, task)?;

        let numbers: HashMap<_, _> = inputs.iter().map(|input| join(folder, input)).zip(0..).collect();
        // With `--tag-relative`, names start at the output's folder.
        let readings = [folder, scratch.path()].map(|base| FileKeys::new(base, base, Platform::HOST));
        let file_keys: Vec<_> = files.iter().map(|file| keys.key_of_path(file)).collect();
        let mut lines = vec![Vec::new(); files.len()];
        let mut known = HashMap::<Vec<u8>, Option<usize>>::new();
        let add_line = |_, tag: Tag| {
            let number = || readings.iter().find_map(|reading| numbers.get(&reading.path(tag.file)).copied());
            if let Some(number) = *known.entry(tag.file.to_vec()).or_insert_with(number) {
                lines[number].push(tag.in_file(&keys.spelling(&file_keys[number])));
            }
            Ok(())
        };
        UserFile::open(&output).at(&output)?.lines().for_each_tag(task, add_line).at(&output)?;
        Ok(lines)
    }
}

fn scratch() -> Result<TempDir, Error> {
    tempfile::tempdir().at(&std::env::temp_dir())
}

/// The call that tags one file as `recipe` tags many. A shell line that is more than one call has none.
fn repeatable(recipe: &Recipe) -> Result<Option<Ctags>, Error> {
    if recipe.shell_line.is_some() { Ok(Ctags::from_shell_line(recipe)) } else { Ctags::new(recipe).map(Some) }
}

/// A copy in UTF-8. It keeps the name, which tells `ctags` the language.
fn converted(source: &Path, folder: &Path) -> Result<PathBuf, Error> {
    let copy = folder.join(source.file_name().unwrap_or_default());
    fs::create_dir(folder).and_then(|()| fs::write(&copy, read_text(source).unwrap_or_default())).at(&copy)?;
    Ok(copy)
}

/// Whether `ctags` would misread a file: it is in UTF-16, or its lines end in a lone CR.
pub fn needs_converting(source: &Path) -> bool {
    let mut start = Vec::new();
    let is_read = File::open(source).and_then(|file| file.take(512).read_to_end(&mut start)).is_ok();
    let has_lone_returns = start.contains(&b'\r') && !start.contains(&b'\n') && !start.contains(&0);
    is_read && (has_lone_returns || matches!(start[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]))
}
