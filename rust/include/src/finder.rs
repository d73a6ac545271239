//! The order in which a caret's address, import and texts are tried.

use std::path::PathBuf;

use ferrite_imports::addresses;
use ferrite_imports::languages::{self, Import, Language, Otherwise, Site};
use ferrite_paths::address::{self, Spelling};
use ferrite_paths::caret::Caret;
use ferrite_paths::mention::Reader;
use ferrite_paths::{Place, Spot, Target, url};
use ferrite_workspace::Cancelled;

use crate::places::Places;
use crate::texts::{self, Focus, Kind, Reading, Shape};
use crate::{Certainty, Miss, Outcome, Search};

type Found = Result<Option<Outcome>, Cancelled>;

pub struct Finder<'a> {
    search: &'a Search<'a>,
    site: &'a Site<'a>,
    places: Places<'a>,
    languages: Vec<&'static Language>,
    reader: Reader,
    spelling: Spelling,
}

impl<'a> Finder<'a> {
    pub fn new(search: &'a Search<'a>, site: &'a Site<'a>) -> Self {
        Self {
            search,
            site,
            places: Places::new(search, site),
            languages: if search.settings.use_strict { Vec::new() } else { languages::of(site, search.scope) },
            reader: Reader { platform: search.system.platform, lines_only: true },
            spelling: Spelling::of(search.document.path.as_deref()),
        }
    }

    pub fn at(&self, caret: &Caret) -> Result<Outcome, Cancelled> {
        if let Some(target) = texts::find_result(caret, self.site.text) {
            return Ok(Outcome { target, certainty: Certainty::Sure, miss: Miss::default() });
        }
        let focus = Focus::of(caret, self.reader);
        let is_quoted = focus.shape == Shape::Quoted && (caret.selected.is_empty() || caret.selected == focus.text);
        let mut outcome = match self.in_selection(caret)? {
            Some(outcome) => outcome,
            None => match self.around(caret, &focus)? {
                Some(outcome) => outcome,
                None => self.missed(if caret.selected.is_empty() { focus.text } else { caret.selected }, is_quoted),
            },
        };
        outcome.miss.is_quoted = is_quoted;
        if outcome.certainty == Certainty::Guessed && self.languages.is_empty() && texts::imports_a_name(caret.line) {
            outcome.certainty = Certainty::Doubtful;
        }
        Ok(outcome)
    }

    fn in_selection(&self, caret: &Caret) -> Found {
        let selected = caret.selected;
        if selected.is_empty() {
            return Ok(None);
        } else if let Some(address) = self.address_in(selected) {
            return Ok(Some(address));
        }
        let readings = texts::selected(caret, self.reader);
        let Some(import) = self.import_at(caret.start + caret.at) else { return self.path(selected, &readings) };
        // A part of an import may name something itself, as `shop` does in `shop.cart`.
        let part = if selected.contains(&import.text) { None } else { self.as_if_imported(selected) };
        part.map_or_else(|| self.imported(import), Ok).map(Some)
    }

    fn around(&self, caret: &Caret, focus: &Focus) -> Found {
        let address = address::at(caret.line, caret.at, self.spelling).filter(|address| url::is_web(&address.url));
        let address = address.map(|address| web(address.url, Certainty::Sure));
        if let Some(address) = address.or_else(|| self.address_in(focus.text)) {
            return Ok(Some(address));
        } else if let Some(import) = self.import_at(caret.start + caret.at) {
            return self.imported(import).map(Some);
        }
        // A plain word is less likely to be meant than its line's import, or than the path of a compiler's message.
        if focus.shape != Shape::Word {
            let own = self.path(focus.text, &focus.readings)?;
            if own.is_some() || focus.counts_alone() {
                return Ok(own);
            }
        }
        if let Some(import) = self.import_of_line(caret) {
            return self.imported(import).map(Some);
        }
        if focus.shape == Shape::Word {
            let located = texts::located(caret.line, self.reader);
            let spaced: Vec<_> = focus.readings.iter().filter(|reading| reading.is_like_a_path()).cloned().collect();
            if let Some(found) = self.near(&spaced)?.map_or_else(|| self.file(&located), |found| Ok(Some(found)))? {
                return Ok(Some(found));
            } else if let Some(own) = self.path(focus.text, &focus.readings)? {
                return Ok(Some(own));
            }
        }
        self.elsewhere_on_line(caret, focus)
    }

    /// Nothing here is what the caret is on, so nothing is sure.
    fn elsewhere_on_line(&self, caret: &Caret, focus: &Focus) -> Found {
        // `a.txt` is a path that is missing, but the caret may be on `self.path` in `self.path = "a.txt"`.
        let may_stand_in = |name: &&str| focus.shape == Shape::Word || texts::is_quoted_in(caret.line, name);
        let mut offer = None;
        for name in texts::names(caret.line).into_iter().filter(may_stand_in) {
            let (paths, words): (Vec<_>, Vec<_>) = Reading::of(name).into_iter().partition(Reading::is_like_a_path);
            if let Some(found) = self.file(&paths)? {
                return Ok(Some(found.at_best(Certainty::Guessed)));
            }
            let Some(found) = self.near(&words)? else { continue };
            if texts::is_quoted_in(caret.line, name) || found.is_named(&found.target.text) {
                return Ok(Some(found.at_best(Certainty::Guessed)));
            }
            offer.get_or_insert(found.at_best(Certainty::Doubtful));
        }
        let mut addresses = address::all(caret.line, self.spelling).filter(|address| url::is_web(&address.url));
        let address = addresses.find(|address| may_stand_in(&caret.text(address.range.clone())));
        Ok(address.map(|address| web(address.url, Certainty::Guessed)).or(offer))
    }

    /// Each file that a selection of several lines names.
    pub fn all_in(&self, caret: &Caret) -> Result<Vec<Outcome>, Cancelled> {
        let first = caret.start + caret.at;
        let mut start = first + self.site.text[first..].find(caret.selected).unwrap_or(0);
        let mut outcomes: Vec<Outcome> = Vec::new();
        for line in caret.selected.split('\n') {
            self.search.lookup.task().check()?;
            for outcome in self.all_on_line(&Caret { line, at: 0, start, selected: "" })? {
                let is_file = matches!(outcome.target.place, Some(Place::Files(..)));
                let is_new = !outcomes.iter().any(|known| known.target.place == outcome.target.place);
                if is_file && is_new && outcome.certainty != Certainty::Doubtful {
                    outcomes.push(outcome);
                }
            }
            start += line.len() + 1;
        }
        Ok(outcomes)
    }

    fn all_on_line(&self, caret: &Caret) -> Result<Vec<Outcome>, Cancelled> {
        let line = caret.line;
        if line.trim().is_empty() {
            return Ok(Vec::new());
        } else if let Some(import) = self.import_of_line(caret) {
            return Ok(vec![self.imported(import)?]);
        }
        let mut found = Vec::from_iter(self.file(&texts::located(line, self.reader))?);
        // Only what is written like a path counts, and what stands alone or in quotes.
        let counts =
            |name: &&str| name.contains(['.', '/', '\\']) || *name == line.trim() || texts::is_quoted_in(line, name);
        for name in texts::names(line).into_iter().filter(counts) {
            let overlaps = |known: &Outcome| known.target.text.contains(name) || name.contains(&known.target.text);
            if !found.iter().any(overlaps) {
                found.extend(self.file(&Reading::of(name))?);
            }
        }
        Ok(found)
    }

    fn address_in(&self, text: &str) -> Option<Outcome> {
        let is_address = url::is_web(text) || addresses::lacks_only_a_scheme(text);
        is_address.then(|| web(addresses::complete(text, self.spelling), Certainty::Sure))
    }

    fn import_at(&self, offset: usize) -> Option<Import> {
        self.site.take_tried();
        self.languages.iter().find_map(|language| (language.import_at)(self.site, offset))
    }

    fn import_of_line(&self, caret: &Caret) -> Option<Import> {
        texts::import_offsets(caret).into_iter().find_map(|offset| self.import_at(caret.start + offset))
    }

    /// What the rule has found, or else as much searching as it allows.
    fn imported(&self, import: Import) -> Result<Outcome, Cancelled> {
        let Import { text, place, is_guess, otherwise, creatable } = import;
        let certainty = if is_guess && place.is_some() { Certainty::Guessed } else { Certainty::Sure };
        let mut outcome = Outcome { target: Target { text, place }, certainty, miss: Miss::default() };
        if outcome.target.place.is_some() {
            return Ok(outcome);
        }
        outcome.miss = Miss { creatable, tried: self.site.take_tried(), ..Miss::default() };
        let (paths, certainty) = match otherwise {
            Otherwise::Nothing => return Ok(outcome),
            Otherwise::Foreign(reason) => {
                outcome.miss.reason = Some(reason);
                return Ok(outcome);
            }
            Otherwise::AsPath => {
                let text = &outcome.target.text;
                return Ok(self.path(text, &Reading::of(text))?.unwrap_or_else(|| self.missed(text, true)));
            }
            Otherwise::Offer(paths) => (paths, Certainty::Doubtful),
            Otherwise::Open(paths) => (paths, Certainty::Guessed),
        };
        outcome.miss.searched_project = true;
        let files = self.places.namesakes(&paths)?;
        if !files.is_empty() {
            outcome.target.place = Some(Place::Files(files, Spot::default()));
            outcome.certainty = certainty;
        }
        Ok(outcome)
    }

    /// For a text that is in no import statement.
    fn as_if_imported(&self, text: &str) -> Option<Outcome> {
        let mut files = languages::files_for(self.site, &self.languages, text);
        // Libraries have a module for many an everyday word.
        if !text.contains(['/', '.', ':', '\\']) {
            files.retain(|file| self.places.is_in_project(file) || file.starts_with(self.site.folder));
        }
        let certainty = if text.contains('/') { Certainty::Sure } else { Certainty::Guessed };
        let reading = Reading { path: text.to_owned(), spot: Spot::default(), kind: Kind::Whole };
        found(&reading, files, certainty)
    }

    /// The file, or else the folder, that a text at the caret names.
    fn path(&self, text: &str, readings: &[Reading]) -> Found {
        let near = self.near(readings)?;
        if near.as_ref().is_some_and(|near| near.is_named(&near.target.text) || near.has_spot()) {
            return Ok(near);
        }
        // The language knows better which ending was left out.
        let imported = self.as_if_imported(text);
        let agree =
            matches!((&near, &imported), (Some(near), Some(imported)) if near.target.place == imported.target.place);
        if let Some(found) = if agree { near } else { imported.or(near) } {
            return Ok(Some(found));
        } else if let Some(mut guess) = self.guess(readings)? {
            guess.miss.creatable = self.places.creatable(text, false);
            return Ok(Some(guess));
        }
        Ok(readings.iter().find_map(|reading| {
            let place = Some(Place::Folder(self.places.folder(&self.places.spellings(reading))?));
            let target = Target { text: reading.path.clone(), place };
            Some(Outcome { target, certainty: Certainty::Sure, miss: Miss::default() })
        }))
    }

    fn file(&self, readings: &[Reading]) -> Found {
        self.near(readings)?.map_or_else(|| self.guess(readings), |near| Ok(Some(near)))
    }

    fn near(&self, readings: &[Reading]) -> Found {
        self.search.lookup.task().check()?;
        Ok(readings.iter().filter(|reading| reading.kind != Kind::Tail).find_map(|reading| {
            found(reading, Vec::from_iter(self.places.near(&self.places.spellings(reading))), Certainty::Sure)
        }))
    }

    fn guess(&self, readings: &[Reading]) -> Found {
        for reading in readings.iter().filter(|reading| reading.kind != Kind::Words || reading.is_like_a_path()) {
            self.search.lookup.task().check()?;
            let spellings = self.places.spellings(reading);
            let files = match self.places.near(&spellings).filter(|_| reading.kind == Kind::Tail) {
                Some(file) => vec![file],
                None => self.places.guesses(&spellings)?,
            };
            if !files.is_empty() {
                return Ok(found(reading, files, Certainty::Guessed));
            }
        }
        Ok(None)
    }

    fn missed(&self, text: &str, is_quoted: bool) -> Outcome {
        let miss = Miss {
            creatable: self.places.creatable(text, is_quoted),
            tried: self.places.folders(),
            searched_project: !self.search.settings.use_strict,
            ..Miss::default()
        };
        Outcome { target: Target { text: text.to_owned(), place: None }, certainty: Certainty::Sure, miss }
    }
}

impl Outcome {
    fn at_best(self, certainty: Certainty) -> Self {
        Self { certainty: self.certainty.max(certainty), ..self }
    }

    /// Whether its file has the last name of a path, with no ending added.
    fn is_named(&self, path: &str) -> bool {
        let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
        matches!(&self.target.place, Some(Place::Files(files, _)) if files[0].ends_with(name))
    }

    fn has_spot(&self) -> bool {
        matches!(&self.target.place, Some(Place::Files(_, spot)) if *spot != Spot::default())
    }
}

fn found(reading: &Reading, files: Vec<PathBuf>, certainty: Certainty) -> Option<Outcome> {
    let place = (!files.is_empty()).then(|| Place::Files(files, reading.spot.clone()))?;
    Some(Outcome {
        target: Target { text: reading.path.clone(), place: Some(place) },
        certainty,
        miss: Miss::default(),
    })
}

fn web(address: String, certainty: Certainty) -> Outcome {
    let target = Target { text: address.clone(), place: Some(Place::Address(address)) };
    Outcome { target, certainty, miss: Miss::default() }
}
