//! From a Markdown link to its place.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ferrite_paths::markdown::Link;
use ferrite_paths::{Place, Spot, Wanted, resolve, unique, url};
use ferrite_workspace::Cancelled;

use crate::{Found, Offers, Opener};

const PAGE_ENDINGS: [&str; 3] = [".md", ".markdown", ".mdx"];
const FOLDER_PAGES: [&str; 2] = ["README.md", "index.md"];

/// A destination with no scheme, as a browser parts it.
struct Destination<'a> {
    written: &'a str,
    /// Percent-decoded.
    path: String,
    spot: Spot,
}

impl<'a> Destination<'a> {
    fn new(text: &'a str) -> Self {
        let (rest, fragment) = text.split_at(text.find('#').unwrap_or(text.len()));
        let written = rest.split('?').next().unwrap_or(rest);
        let lines = Spot::split(fragment, true).map(|(_, spot)| spot).filter(|spot| spot.line.is_some());
        let anchor = fragment.get(1..).filter(|name| !name.is_empty()).map(|name| Wanted::Anchor(url::decode(name)));
        Self { written, path: url::decode(written), spot: lines.unwrap_or(Spot { wanted: anchor, ..Spot::default() }) }
    }

    /// As written, then the sources that a site would make that page from.
    fn paths(&self) -> Vec<String> {
        let page = self.path.trim_end_matches('/').trim_end_matches(".html");
        let sources = PAGE_ENDINGS
            .iter()
            .filter(|_| page.contains(char::is_alphanumeric))
            .map(|ending| format!("{page}{ending}"));
        unique([self.path.clone(), self.written.to_owned()].into_iter().chain(sources))
    }
}

impl Opener<'_> {
    /// `None` if it leads nowhere, and may be no link at all.
    pub(crate) fn follow(&self, link: &Link, range: Range<usize>) -> Result<Option<Found>, Cancelled> {
        let text = self.aliased(&link.destination);
        let found = |place| Found::new(text.clone(), place, range.clone());
        if let Some(place) = self.destination(&link.destination) {
            return Ok(Some(found(Some(place))));
        } else if !link.is_rendered {
            let readings = self.whole(&link.destination, 0..0);
            return Ok(self.first_anywhere(&readings)?.map(|(_, place)| found(Some(place))));
        }
        let destination = Destination::new(&text);
        let paths = if self.is_passive { Vec::new() } else { destination.paths() };
        let offers = Offers {
            namesakes: self.lookup.files(&paths, self.document.folder())?,
            creatable: self.creatable(&destination.path).filter(|_| !link.is_image),
            spot: destination.spot,
        };
        Ok(Some(Found { offers, ..found(None) }))
    }

    fn destination(&self, written: &str) -> Option<Place> {
        let text = self.aliased(written);
        if url::scheme(&text).is_some() && !url::is_file(&text) {
            return Some(Place::Address(text));
        } else if text.starts_with("//") {
            return Some(Place::Address(format!("https:{text}")));
        }
        let destination = Destination::new(&text);
        if destination.path.is_empty() {
            return Some(Place::Files(vec![self.document.path.clone()?], destination.spot));
        }
        let page = destination.paths().iter().find_map(|path| self.linked(path));
        let place = page.map(|found| {
            // A place in a folder is in the page that the folder shows.
            let mut pages =
                FOLDER_PAGES.iter().map(|name| found.join(name)).filter(|_| destination.spot != Spot::default());
            match if found.is_dir() { pages.find(|page| page.is_file()) } else { Some(found.clone()) } {
                Some(file) => Place::Files(vec![file], destination.spot.clone()),
                None => Place::Folder(found),
            }
        });
        place.or_else(|| Some(self.first_near(&self.whole(written, 0..0))?.1)).or_else(|| self.whole_address(written))
    }

    /// A leading slash means the repository's root, or that of a site inside it.
    fn linked(&self, path: &str) -> Option<PathBuf> {
        let Some(inside) = path.strip_prefix('/') else { return self.existing(self.document.folder(), path) };
        let is_in_project = |folder: &&Path| self.document.roots().any(|root| folder.starts_with(root));
        let mut above: Vec<_> =
            self.document.folder().into_iter().flat_map(Path::ancestors).take_while(is_in_project).collect();
        above.reverse();
        above.into_iter().chain(self.document.roots()).find_map(|root| self.existing(Some(root), inside))
    }

    fn creatable(&self, path: &str) -> Option<PathBuf> {
        let own = self.document.path.as_deref()?;
        let name = path.rsplit('/').next().filter(|name| name.contains(char::is_alphanumeric))?;
        // A template's placeholder, or a scheme such as `tel:`.
        if path.contains(['{', '<', '$', ':', '*', '\0']) {
            return None;
        }
        let root = self.document.roots().find(|root| own.starts_with(root));
        let folder = if path.starts_with('/') { root } else { own.parent() };
        let ending = if name.contains('.') { String::new() } else { format!(".{}", own.extension()?.to_str()?) };
        resolve(Some(folder?), &format!("{}{ending}", path.trim_start_matches('/')))
    }
}
