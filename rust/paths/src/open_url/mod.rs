//! Open URL: what the text at a caret names.

mod links;
mod readings;

use std::collections::BTreeMap;
use std::ops::Range;

use ferrite_text::Points;
use ferrite_workspace::Cancelled;
pub use links::{deep_link, paste};
use serde::Deserialize;

use crate::caret::Caret;
use crate::spot::unquoted;
use crate::{Document, Lookup, Place, Spot, System, Target, resolve, unique, url};

/// The keys of `open_url.sublime-settings` that decide what a text names.
#[derive(Debug, Default, Deserialize)]
#[allow(missing_docs)]
pub struct Settings {
    pub delimiters: String,
    pub trailing_delimiters: String,
    pub aliases: BTreeMap<String, String>,
    pub search_paths: Vec<String>,
    pub file_prefixes: Vec<String>,
    pub file_suffixes: Vec<String>,
    pub deep_link_line_number_only: bool,
}

/// One request.
pub struct Opener<'a> {
    /// Where the carets are.
    pub document: &'a Document,
    /// The project's, or the user's.
    pub settings: &'a Settings,
    /// For `~` and variables.
    pub system: &'a System,
    /// The last resort.
    pub lookup: Lookup<'a>,
}

impl Opener<'_> {
    /// One for each caret or selection that has any text, or for each line of a selection.
    pub fn targets(&self) -> Result<Vec<Target>, Cancelled> {
        let mut targets = Vec::new();
        for caret in self.document.carets() {
            if caret.selected.is_empty() {
                targets.extend(self.at(&caret)?.map(|(_, target)| target));
            }
            for line in caret.selected.lines().filter(|line| !line.trim().is_empty()) {
                targets.push(self.target(line)?);
            }
        }
        Ok(targets)
    }

    /// What a given text names.
    pub fn target(&self, text: &str) -> Result<Target, Cancelled> {
        self.lookup.task().check()?;
        let text = unquoted(text.trim());
        let place = self.near(text).or_else(|| self.address(text));
        Ok(Target { place: if place.is_some() { place } else { self.anywhere(text)? }, text: self.cleaned(text) })
    }

    /// The points of the text that each caret means.
    pub fn spans(&self) -> Result<Vec<(usize, usize)>, Cancelled> {
        let (mut spans, mut points) = (Vec::new(), Points::new(&self.document.text));
        for (caret, &own) in self.document.carets().iter().zip(&self.document.selections) {
            let found = if own.0 == own.1 { self.at(caret)? } else { None };
            spans.push(
                found.map_or(own, |(it, _)| (points.at(caret.start + it.start), points.at(caret.start + it.end))),
            );
        }
        Ok(spans)
    }

    fn at(&self, caret: &Caret) -> Result<Option<(Range<usize>, Target)>, Cancelled> {
        let is_delimiter = |c| self.settings.delimiters.contains(c);
        let readings = readings::of(caret, &self.document.text, self.settings);
        let with = |find: &dyn Fn(&str) -> Option<Place>, (range, text): &(Range<usize>, String)| {
            Some((range.clone(), Target { place: Some(find(text)?), text: self.cleaned(text) }))
        };
        let certain =
            |text: &str| self.near(text).or_else(|| self.address(text).filter(|_| url::scheme(text).is_some()));
        let (run, words) = (caret.run(is_delimiter), readings::words(caret));
        let widened = caret.widened(&run, is_delimiter).into_iter().map(|it| (it.clone(), caret.text(it).to_owned()));
        let found = (readings.iter().find_map(|it| with(&certain, it)))
            .or_else(|| widened.into_iter().find_map(|it| with(&|text| self.near(text), &it)))
            .or_else(|| readings.iter().find_map(|it| with(&|text| self.address(text), it)))
            .or_else(|| {
                words.iter().filter(|_| caret.at == 0).find_map(|it| with(&|it| certain(it).or(self.address(it)), it))
            });
        if found.is_some() {
            return Ok(found);
        }
        for (range, text) in &readings {
            if let Some(place) = self.anywhere(text)? {
                return Ok(Some((range.clone(), Target { place: Some(place), text: self.cleaned(text) })));
            }
        }
        let range = caret.deep_link().unwrap_or(run);
        Ok((!range.is_empty()).then(|| (range.clone(), Target { text: self.cleaned(caret.text(range)), place: None })))
    }

    fn aliased(&self, text: &str) -> String {
        // Of two keys that start alike, the longer sorts later.
        let aliases = self.settings.aliases.iter().rev().filter(|(key, _)| !key.is_empty());
        aliases.fold(text.replace("\\ ", " "), |text, (key, value)| text.replace(key, value))
    }

    fn trimmed<'t>(&self, text: &'t str) -> &'t str {
        text.trim_end_matches(|c| self.settings.trailing_delimiters.contains(c))
    }

    fn cleaned(&self, text: &str) -> String {
        let text = self.aliased(text);
        Some(self.trimmed(&text)).filter(|it| !it.is_empty()).unwrap_or(&text).to_owned()
    }

    /// The paths that a text may hold, each with its location.
    fn paths(&self, text: &str) -> Vec<(String, Spot)> {
        let text = self.aliased(text);
        let text = url::to_path(&text, self.system.platform).unwrap_or(text);
        if url::scheme(&text).is_some() {
            return Vec::new();
        }
        let split = |text| Spot::split(text, self.settings.deep_link_line_number_only);
        let forms = unique([&*text, self.trimmed(&text)]).into_iter().filter(|it| !it.is_empty());
        let paths = forms.flat_map(|form| [Some((form, Spot::default())), split(form)]).flatten();
        paths
            .flat_map(|(path, spot)| {
                unique([path.to_owned(), self.system.expand(path)]).into_iter().map(move |it| (it, spot.clone()))
            })
            .collect()
    }

    fn variants(&self, path: &str) -> Vec<String> {
        let with_none =
            |list: &'_ [String]| [String::new()].into_iter().chain(list.iter().cloned()).collect::<Vec<_>>();
        let (folder, name) = path.split_at(self.system.platform.with_slashes(path).rfind('/').map_or(0, |at| at + 1));
        let suffixes = with_none(&self.settings.file_suffixes);
        let names = with_none(&self.settings.file_prefixes)
            .into_iter()
            .flat_map(|prefix| suffixes.iter().map(move |it| [folder, &prefix, name, it].concat()));
        names.take(if name.is_empty() { 1 } else { usize::MAX }).collect()
    }

    fn near(&self, text: &str) -> Option<Place> {
        let bases: Vec<_> = [self.document.folder()].into_iter().chain(self.document.roots().map(Some)).collect();
        self.paths(text).into_iter().find_map(|(path, spot)| {
            if path.is_empty() {
                // `#heading` is in this file.
                return spot
                    .locate(&self.document.text)
                    .and(self.document.path.clone())
                    .map(|own| Place::Files(vec![own], spot));
            }
            let searched =
                self.settings.search_paths.iter().map(|it| self.system.platform.join(&self.system.expand(it), &path));
            let candidates = [path.clone()].into_iter().chain(searched).flat_map(|path| self.variants(&path));
            candidates.into_iter().find_map(|candidate| {
                let found = bases.iter().filter_map(|base| resolve(*base, &candidate)).find(|it| it.exists())?;
                Some(if found.is_dir() { Place::Folder(found) } else { Place::Files(vec![found], spot.clone()) })
            })
        })
    }

    fn address(&self, text: &str) -> Option<Place> {
        let text = self.cleaned(text);
        match url::scheme(&text) {
            Some(scheme) => {
                (!scheme.eq_ignore_ascii_case("file") && !text.contains('\n')).then_some(Place::Address(text))
            }
            None => url::is_bare_address(&text).then(|| Place::Address(format!("http://{text}"))),
        }
    }

    /// A plain word is more likely meant for a search.
    fn anywhere(&self, text: &str) -> Result<Option<Place>, Cancelled> {
        for (path, spot) in self.paths(text).into_iter().filter(|(path, _)| path.contains(['.', '/', '\\'])) {
            let found = self.lookup.files(&self.variants(&path), self.document.folder())?;
            if !found.is_empty() {
                return Ok(Some(Place::Files(found, spot)));
            }
        }
        Ok(None)
    }
}
