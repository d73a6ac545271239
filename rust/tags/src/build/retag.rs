use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use ferrite_workspace::{MAX_SOURCE_BYTES, Platform, Stamp, Task};

use super::ctags::{Ctags, as_input};
use super::{Recipe, Target};
use crate::error::{At, Error};
use crate::file_key::FileKeys;
use crate::read::UserFile;
use crate::{Search, Store, cache};

impl Store {
    /// Tags the file that `search` comes from, and lays the result over the tags file that covers it, if any.
    ///
    /// The options are those of that tags file's last build. `fallback` serves for one that was built elsewhere, and
    /// must hold nothing that comes from a project.
    pub fn retag(&self, search: &Search, fallback: &Recipe, task: &Task) -> Result<(), Error> {
        let Some(source) = &search.file else { return Ok(()) };
        let covers = |tags: &Path| tags != source && tags.parent().is_some_and(|folder| source.starts_with(folder));
        let Some(tags) = search.tags_files().into_iter().find(|tags| covers(tags)) else { return Ok(()) };

        if let Some((target, _)) = cache::read::<Target>(&self.cache(&tags).last_build())
            && let Some(ctags) = repeatable(&target.recipe)?
        {
            let is_tagged = match &target.files {
                Some(files) => files.iter().any(|file| target.folder.join(file) == *source),
                None => ctags.walk(&target, task).reaches(source),
            };
            return if is_tagged { self.retag_built(&tags, &target, source, task) } else { Ok(()) };
        }
        // Another generator's tags are likely better than ours for its language.
        let generator = self.open(&tags).and_then(|(file, _)| file.header("!_TAG_PROGRAM_NAME")).at(&tags)?;
        if generator.is_some_and(|name| !name.ends_with(" Ctags")) {
            return Ok(());
        }
        self.tag_and_lay_over(&tags, &Ctags::new(fallback)?, None, source, task)
    }

    /// Tags one file again the way that `target` was built.
    pub(super) fn retag_built(&self, tags: &Path, target: &Target, source: &Path, task: &Task) -> Result<(), Error> {
        match repeatable(&target.recipe)? {
            Some(ctags) => self.tag_and_lay_over(tags, &ctags, Some(&target.folder), source, task),
            None => Ok(()),
        }
    }

    /// `built_in` is the folder of a build that the user asked for. Without one, `ctags` runs in an empty folder, out
    /// of reach of the project's own option files.
    fn tag_and_lay_over(
        &self,
        tags: &Path,
        ctags: &Ctags,
        built_in: Option<&Path>,
        source: &Path,
        task: &Task,
    ) -> Result<(), Error> {
        if Stamp::of(source).at(source)?.size > MAX_SOURCE_BYTES {
            return Ok(());
        }
        let scratch = tempfile::tempdir().at(&std::env::temp_dir())?;
        let (folder, output) = (built_in.unwrap_or(scratch.path()), scratch.path().join("tags.out"));
        let mut input = as_input(source.strip_prefix(folder).unwrap_or(source));
        if needs_converting(source) {
            // The copy keeps the name, which tells `ctags` the language.
            input = scratch.path().join(source.file_name().unwrap_or_default());
            fs::write(&input, ferrite_text::decode(&fs::read(source).at(source)?).as_bytes()).at(&input)?;
        }
        ctags.run(folder, &["-f".as_ref(), output.as_os_str(), input.as_os_str()], task)?;

        let keys = FileKeys::new(tags, Platform::HOST);
        let (key, mut lines) = (keys.key_of_path(source), Vec::new());
        let found = UserFile::open(&output).at(&output)?;
        let add_line = |_, tag: crate::tag::Tag| {
            lines.extend([tag.name, b"\t", key.as_bytes(), b"\t", tag.rest, b"\n"].concat());
            Ok(())
        };
        found.lines().for_each_tag(task, add_line).at(&output)?;

        let (base, file) = (self.open(tags).at(tags)?.1, keys.fold(&key).into_owned());
        // With unknown options, finding nothing may only mean that this `ctags` does not know the language.
        if lines.is_empty() && built_in.is_none() && !self.overlay(tags, base).files().any(|known| known == file) {
            return Ok(());
        }
        self.lay_over(tags, base, file, &lines, task)
    }
}

/// The call that tags one file as `recipe` tags many. A shell line that is more than one call has none.
fn repeatable(recipe: &Recipe) -> Result<Option<Ctags>, Error> {
    if recipe.shell_line.is_some() { Ok(Ctags::from_shell_line(recipe)) } else { Ctags::new(recipe).map(Some) }
}

/// Whether `ctags` would misread a file: it is in UTF-16, or its lines end in a lone CR.
pub fn needs_converting(source: &Path) -> bool {
    let mut start = Vec::new();
    let is_read = File::open(source).and_then(|file| file.take(512).read_to_end(&mut start)).is_ok();
    let has_lone_returns = start.contains(&b'\r') && !start.contains(&b'\n') && !start.contains(&0);
    is_read && (has_lone_returns || matches!(start[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]))
}
