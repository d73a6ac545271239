//! Open-Include: the file that an include, an import or any other text at a caret means.

mod environments;
mod places;
mod texts;

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

pub use environments::{Environments, Twin};
use ferrite_modules::Modules;
use ferrite_workspace::{Cancelled, FolderPatterns};
use serde::Deserialize;

use crate::caret::Caret;
use crate::{Document, Lookup, Place, Spot, System, Target, resolve, unique, url};

const BINARY: &str = "7z aac apk avi bin bz2 class db deb dll dmg doc docx dylib eot epub exe flac flv gz iso jar key m4a \
    mdb mkv mov mp3 mp4 mpeg mpg msi odp ods odt ogg otf pdf ppt pptx psd rar rpm so sqlite sqlite3 swf tar tgz ttf wav webm \
    wma wmv woff woff2 xls xlsx xz zip";
const IMAGES: &str = "apng avif bmp gif ico jpeg jpg png tif tiff webp";

/// The keys of `Open-Include.sublime-settings` that decide what a text names.
#[derive(Debug, Default, Deserialize)]
#[allow(missing_docs)]
pub struct Settings {
    pub use_strict: bool,
    pub create_if_not_exists: bool,
    pub maximum_folder_up: usize,
    pub expand_tilde: bool,
    pub expand_env_var: bool,
    /// Each prefix, and each extension.
    pub auto_extension: Vec<(String, String)>,
}

/// The outcome for one caret.
#[derive(Debug)]
pub struct Outcome {
    /// On a miss, the likeliest text.
    pub target: Target,
    /// On a miss, the file that the text would be.
    pub creatable: Option<PathBuf>,
    /// That path was quoted, so it surely is one.
    pub is_quoted: bool,
}

/// One request.
pub struct Search<'a> {
    document: &'a Document,
    settings: &'a Settings,
    system: &'a System,
    lookup: Lookup<'a>,
    /// Of the other open views.
    open_folders: &'a [PathBuf],
    modules: OnceCell<Modules>,
    /// The files under a current folder that is in no open one.
    below: OnceCell<Vec<PathBuf>>,
}

impl<'a> Search<'a> {
    /// Nothing is read yet.
    pub fn new(
        document: &'a Document,
        settings: &'a Settings,
        system: &'a System,
        lookup: Lookup<'a>,
        open_folders: &'a [PathBuf],
    ) -> Self {
        Self { document, settings, system, lookup, open_folders, modules: OnceCell::new(), below: OnceCell::new() }
    }

    /// One for each caret, or for each file that a selection of several lines names.
    pub fn run(&self) -> Result<Vec<Outcome>, Cancelled> {
        let mut outcomes = Vec::new();
        for caret in self.document.carets() {
            if caret.selected.contains('\n') {
                outcomes.extend(self.all_in(caret.selected)?.into_iter().map(found));
            } else {
                outcomes.push(self.at(&caret)?);
            }
        }
        Ok(outcomes)
    }

    fn at(&self, caret: &Caret) -> Result<Outcome, Cancelled> {
        if let Some(target) = texts::find_result(caret, &self.document.text) {
            return Ok(found(target));
        }
        let (first, rest) = texts::of(caret, self.document.path.as_deref());
        let quoted = caret
            .string()
            .map(|range| caret.text(range))
            .filter(|it| caret.selected.is_empty() || caret.selected == *it);
        let text = quoted.or(first.last().map(String::as_str)).unwrap_or_default();
        let creatable = self.creatable(text, quoted.is_some());
        // A quoted path that is to be created must not open whatever else its line names.
        let is_settled = self.settings.create_if_not_exists && quoted.is_some() && creatable.is_some();
        let first = if is_settled { vec![text.to_owned()] } else { first.clone() };
        for text in &first {
            if let Some(place) = self.file(text)? {
                return Ok(found(Target { text: text.clone(), place: Some(place) }));
            }
        }
        if let Some((text, folder)) = first.iter().find_map(|text| Some((text, self.folder(text)?))) {
            return Ok(found(Target { text: text.clone(), place: Some(Place::Folder(folder)) }));
        }
        for text in rest.iter().filter(|_| !is_settled) {
            if let Some(place) = self.file(text)? {
                return Ok(found(Target { text: text.clone(), place: Some(place) }));
            }
        }
        Ok(Outcome { target: Target { text: text.into(), place: None }, creatable, is_quoted: quoted.is_some() })
    }

    fn all_in(&self, selected: &str) -> Result<Vec<Target>, Cancelled> {
        let mut targets: Vec<Target> = Vec::new();
        for line in unique(selected.lines().map(str::trim)) {
            let mut taken: Vec<String> = Vec::new();
            for text in texts::names_in(line) {
                let is_part = taken.iter().any(|whole| whole.contains(&text));
                if let Some(place) = if is_part { None } else { self.file(&text)? } {
                    taken.push(text.clone());
                    let target = Target { text, place: Some(place) };
                    targets.extend((!targets.iter().any(|known| known.place == target.place)).then_some(target));
                }
            }
        }
        Ok(targets)
    }

    fn file(&self, text: &str) -> Result<Option<Place>, Cancelled> {
        self.lookup.task().check()?;
        if url::is_web(text) {
            return Ok(Some(Place::Address(text.to_owned())));
        }
        let (spellings, spot) = self.spellings(text);
        let found = if spellings.is_empty() { Vec::new() } else { self.find(&spellings)? };
        // A name may end like a location.
        let is_literal = |path: &PathBuf| path.file_name().is_some_and(|name| text.ends_with(&*name.to_string_lossy()));
        let spot = if found.iter().any(is_literal) { Spot::default() } else { spot };
        Ok((!found.is_empty()).then_some(Place::Files(found, spot)))
    }

    /// As written first. Only those that end with a name are of use.
    fn spellings(&self, text: &str) -> (Vec<String>, Spot) {
        let written = url::to_path(text, self.system.platform).unwrap_or_else(|| text.replace('\\', "/"));
        let bare =
            url::decode(&written).trim_matches(|c: char| c.is_whitespace() || "\"'`()[]{}<>;,".contains(c)).to_owned();
        let split = Spot::split(&written, true).or_else(|| Spot::split(&bare, true));
        let (located, spot) = split.unwrap_or_else(|| (bare.trim_end_matches([':', '.']), Spot::default()));
        let mut all = vec![written.clone()];
        if self.settings.use_strict {
            all.extend(spot.line.map(|_| located.to_owned()));
        } else {
            let path = located.split('?').next().unwrap_or(located);
            let dotted = (!path.contains('/')).then(|| path.replace('.', "/")).filter(|it| !it.starts_with('/'));
            let home = self.settings.expand_tilde.then(|| self.system.expand_home(path));
            let variables =
                self.settings.expand_env_var.then(|| self.system.expand_variables(home.as_deref().unwrap_or(path)));
            all.extend([url::decode(&written), bare.clone(), located.into(), path.into()]);
            all.extend(
                [dotted, Some(path.replace("::", "/")), home, variables]
                    .into_iter()
                    .flatten()
                    .map(|it| it.replace('\\', "/")),
            );
        }
        let is_path = |it: &String| !it.trim_matches('/').is_empty() && url::scheme(it).is_none() && !it.contains('\0');
        (unique(all.into_iter().filter(is_path)), spot)
    }

    fn creatable(&self, text: &str, is_quoted: bool) -> Option<PathBuf> {
        let path = Spot::split(text, true).map_or(text, |(path, _)| path).replace('\\', "/");
        let name = path.rsplit('/').next().filter(|name| name.contains(char::is_alphanumeric))?;
        if url::scheme(&path).is_some() || path.starts_with("//") || !(is_quoted || path.contains(['.', '/'])) {
            return None;
        }
        let ending = self.own_ending().filter(|_| !name.contains('.')).unwrap_or_default();
        resolve(self.document.folder(), &format!("{}{ending}", path.trim_start_matches('/')))
    }

    fn own_ending(&self) -> Option<String> {
        Some(format!(".{}", self.document.path.as_ref()?.extension()?.to_str()?))
    }
}

/// The existing files that an import's text means in a file, by the rule of the file's language. It never guesses.
///
/// `roots` are the project's folders. No index is read.
pub fn files_meant(text: &str, file: &Path, roots: &[PathBuf], system: &System) -> Vec<PathBuf> {
    let folders = roots.iter().map(|root| FolderPatterns { root: root.clone(), folders: vec![], files: vec![] });
    let document = Document { path: Some(file.to_owned()), folders: folders.collect(), ..Document::default() };
    let (settings, workspace, task) = (Settings::default(), Default::default(), Default::default());
    let search = Search::new(&document, &settings, system, Lookup::new(&workspace, &[], &task), &[]);
    Vec::from_iter(search.beside(&search.spellings(text).0))
}

fn found(target: Target) -> Outcome {
    Outcome { target, creatable: None, is_quoted: false }
}

fn ends_with_one_of(name: &str, endings: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, ending)| endings.split(' ').any(|it| it.eq_ignore_ascii_case(ending)))
}

/// Whether the editor cannot show a file.
pub fn is_binary(path: &Path) -> bool {
    ends_with_one_of(&path.to_string_lossy(), BINARY)
}

/// Whether an address names something other than text.
pub fn is_for_browser(address: &str) -> bool {
    let path = address.split(['?', '#']).next().and_then(|it| it.splitn(4, '/').nth(3)).unwrap_or_default();
    ends_with_one_of(path, BINARY) || ends_with_one_of(path, IMAGES)
}
