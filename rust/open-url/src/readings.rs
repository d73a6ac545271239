//! What a caret or a text may mean, and in what order that is tried.

use std::ops::Range;

use ferrite_paths::address::{self, Address, Spelling};
use ferrite_paths::caret::Caret;
use ferrite_paths::mention::{self, Mention};
use ferrite_paths::spot::unquoted;
use ferrite_paths::{Place, Spot, Wanted, markdown, unique, url};
use ferrite_workspace::Cancelled;

use crate::{Found, Offers, Opener};

/// The shipped `delimiters` and `trailing_delimiters`. In an address, its own rules decide about these.
const USUAL_DELIMITERS: &str = " \t\n\r\"'`,*<>[](){};.:";
/// How far from the caret a Markdown link's bracket may be.
const LABEL_REACH: usize = 2000;
const MOST_WORDS: usize = 100;
/// Of a selected line, only this much is searched for a path.
const LONGEST_LINE: usize = 8192;

impl Opener<'_> {
    /// What a given text names: all of it, or else a path in it that has a line number.
    pub fn target(&self, text: &str) -> Result<Found, Cancelled> {
        self.lookup.task().check()?;
        let written = text.trim();
        let text = unquoted(written);
        let found = |place| Ok(Found::new(self.cleaned(text), place, 0..0));
        let whole = self.whole(text, 0..0);
        if let Some(place) = self.first_near(&whole).map(|(_, place)| place).or_else(|| self.whole_address(text)) {
            return found(Some(place));
        }
        let link = markdown::link_in_line(text, 0, &self.document.text).filter(|link| link.range == (0..text.len()));
        if let Some(found) = link
            .map(|link| {
                self.follow(&markdown::Link { is_rendered: self.spelling() == Spelling::Markdown, ..link }, 0..0)
            })
            .transpose()?
            .flatten()
        {
            return Ok(found);
        }
        let located = self.reader().located(&written[..written.floor_char_boundary(LONGEST_LINE)]);
        let near = self.first_near(&located);
        let all = [whole, located.clone()].concat();
        let place = if near.is_some() { near } else { self.first_anywhere(&all)? };
        let offers = if place.is_none() { self.moved(&all) } else { Offers::default() };
        Ok(Found { offers, ..found(place.map(|(_, place)| place))? })
    }

    /// `None` if there is no text at the caret.
    pub(crate) fn at(&self, caret: &Caret) -> Result<Option<Found>, Cancelled> {
        self.lookup.task().check()?;
        let mentions = self.mentions(caret);
        let mentioned = |(mention, place): (&Mention, Place)| self.found(caret, mention.range.clone(), Some(place));
        // What a deep link searches for may look like anything.
        let searches = |it: &&Mention| matches!(it.spot.wanted, Some(Wanted::Text(_) | Wanted::Pattern(_)));
        if let Some(deep_link) = self.first_near(mentions.iter().filter(searches)) {
            return Ok(Some(mentioned(deep_link)));
        }
        if let Some(found) = self.linked_at(caret)? {
            return Ok(Some(found));
        }
        let located: Vec<_> =
            mentions.iter().filter(|it| it.spot.line.is_some() && it.path.contains('.')).cloned().collect();
        let near = self.address_at(caret, address::at).or_else(|| self.first_near(&mentions).map(mentioned));
        // `notes.org:12` would pass for a host and its port.
        let file = if near.is_some() { near } else { self.first_anywhere(&located)?.map(mentioned) };
        let found = file.or_else(|| self.loose_address(caret));
        let found =
            if found.is_none() && caret.at == 0 && !self.is_passive { self.first_in_line(caret)? } else { found };
        let found = if found.is_some() { found } else { self.first_anywhere(&mentions)?.map(mentioned) };
        Ok(found.or_else(|| {
            let range = caret.deep_link().unwrap_or_else(|| self.run(caret));
            let is_text = !range.is_empty();
            is_text.then(|| Found { offers: self.moved(&mentions), ..self.found(caret, range, None) })
        }))
    }

    fn found(&self, caret: &Caret, range: Range<usize>, place: Option<Place>) -> Found {
        Found::new(self.cleaned(caret.text(range.clone())), place, caret.start + range.start..caret.start + range.end)
    }

    fn run(&self, caret: &Caret) -> Range<usize> {
        caret.run(|c| self.settings.delimiters.contains(c))
    }

    /// What the caret's quotes and the user's delimiters enclose.
    fn enclosed(&self, caret: &Caret) -> Vec<Range<usize>> {
        unique(caret.quoted().into_iter().chain([self.run(caret)]).filter(|range| !range.is_empty()))
    }

    /// The shared readings, then those that only the settings give.
    fn mentions(&self, caret: &Caret) -> Vec<Mention> {
        let mut all = self.reader().at(caret.line, caret.at);
        for range in self.enclosed(caret) {
            all.extend(self.whole(caret.text(range.clone()), range));
        }
        all
    }

    /// The paths that all of a text may be, each with its place.
    pub(crate) fn whole(&self, text: &str, range: Range<usize>) -> Vec<Mention> {
        let split = |text| Spot::split(text, self.settings.deep_link_line_number_only);
        let forms = unique([text, self.trimmed(text)]).into_iter().filter(|form| !form.is_empty());
        let paths = forms.flat_map(|form| [Some((form, Spot::default())), split(form)]).flatten();
        let spelt = |(path, spot): (&str, Spot)| {
            let range = range.clone();
            // A selected header of a diff.
            let (before, path) =
                path.split_at(if path.starts_with("+++ ") || path.starts_with("--- ") { 4 } else { 0 });
            let spellings = mention::spellings(path, before, self.system.platform).into_iter();
            spellings.map(move |path| Mention { range: range.clone(), path, spot: spot.clone() })
        };
        paths.flat_map(spelt).collect()
    }

    /// With its range in the document.
    pub(crate) fn markdown_link(&self, caret: &Caret) -> Option<markdown::Link> {
        let (text, at) = (&*self.document.text, caret.start + caret.at);
        let around =
            &text[text.floor_char_boundary(at.saturating_sub(LABEL_REACH))..text.ceil_char_boundary(at + LABEL_REACH)];
        let is_markdown = self.spelling() == Spelling::Markdown && around.contains([']', '>']);
        is_markdown
            .then(|| markdown::link_at(self.markdown_links.get_or_init(|| markdown::links(text)), text, at))
            .flatten()
            .or_else(|| {
                let link = caret.line.contains(']').then(|| markdown::link_in_line(caret.line, caret.at, text))??;
                let is_autolink = caret.line[link.range.start..].starts_with('<');
                let range = caret.start + link.range.start..caret.start + link.range.end;
                (!is_autolink).then_some(markdown::Link { range, ..link })
            })
    }

    /// Delimiters that the user has added end an address too.
    fn address_at(&self, caret: &Caret, read: fn(&str, usize, Spelling) -> Option<Address>) -> Option<Found> {
        let is_added = |list: &str, c: char| list.contains(c) && !USUAL_DELIMITERS.contains(c);
        let piece = caret.run(|c| is_added(&self.settings.delimiters, c));
        let Address { range, url } = read(caret.text(piece.clone()), caret.at - piece.start, self.spelling())?;
        let url = self.aliased(url.trim_end_matches(|c| is_added(&self.settings.trailing_delimiters, c)));
        let start = caret.start + piece.start;
        let range = start + range.start..start + range.end;
        // An alias may lead from a site to its checkout.
        let place = match url::scheme(&url) {
            Some(_) if !url::is_file(&url) => Place::Address(url.clone()),
            _ => self.first_near(&self.whole(&url, 0..0))?.1,
        };
        Some(Found::new(url, Some(place), range))
    }

    /// A bare domain, `mailto:`, or an alias for an address.
    fn loose_address(&self, caret: &Caret) -> Option<Found> {
        let enclosed = |range: Range<usize>| {
            let text = Some(caret.text(range.clone())).filter(|text| !text.contains(' '))?;
            Some(self.found(caret, range, Some(self.whole_address(text)?)))
        };
        self.address_at(caret, address::bare_at).or_else(|| self.enclosed(caret).into_iter().find_map(enclosed))
    }

    /// All of a text as an address, less only its file's escapes.
    pub(crate) fn whole_address(&self, text: &str) -> Option<Place> {
        let text = self.cleaned(text);
        let enclosed = format!("<{text}>");
        let unescaped = address::at(&enclosed, 1, self.spelling()).filter(|it| it.range == (1..1 + text.len()));
        let text = unescaped.map_or(text, |address| address.url);
        match url::scheme(&text) {
            Some(_) => (!url::is_file(&text) && !text.contains('\n')).then_some(Place::Address(text)),
            None => url::is_bare_address(&text).then(|| Place::Address(format!("http://{text}"))),
        }
    }

    /// For a caret at the start of a line: a path with a line number, or else the first word that names something.
    fn first_in_line(&self, caret: &Caret) -> Result<Option<Found>, Cancelled> {
        let located = self.reader().located(caret.line);
        let near = self.first_near(&located);
        if let Some((mention, place)) = if near.is_some() { near } else { self.first_anywhere(&located)? } {
            return Ok(Some(self.found(caret, mention.range.clone(), Some(place))));
        }
        for word in ferrite_text::pattern!(r"\w\S*").find_iter(caret.line).take(MOST_WORDS) {
            let caret = Caret { at: word.start(), ..*caret };
            let link = self.linked_at(&caret)?;
            let mentions = self.mentions(&caret);
            let path =
                || self.first_near(&mentions).map(|(it, place)| self.found(&caret, it.range.clone(), Some(place)));
            let found = link
                .or_else(|| self.address_at(&caret, address::at))
                .or_else(path)
                .or_else(|| self.loose_address(&caret));
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn linked_at(&self, caret: &Caret) -> Result<Option<Found>, Cancelled> {
        self.markdown_link(caret).map_or(Ok(None), |link| self.follow(&link, link.written(&self.document.text)))
    }
}
