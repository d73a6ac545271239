//! Where the files that a report names are on this computer.

mod go_modules;
mod layout;
mod listing;
mod namesakes;
mod prefix;
mod roots;
mod site;
mod twins;

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use ferrite_workspace::{Cancelled, Platform, Stamp, Task, join, lock, read_text};
use foldhash::{HashMap, HashSet};

use self::layout::Layout;
pub use self::listing::Listings;
use self::namesakes::Namesakes;
use self::site::Given;
pub use self::site::{Site, Swap, real_path};
use crate::names;
use crate::report::Report;

/// One version of a report, ready to be searched.
pub struct Places {
    pub report: Report,
    pub stamp: Stamp,
    platform: Platform,
    namesakes: Namesakes,
    /// The entries that are symbolic links, whose targets may have any name.
    links: OnceLock<Vec<usize>>,
    layouts: Mutex<HashMap<Site, Arc<Layout>>>,
    /// Which file an entry turned out to be, of several. That outlasts edits to them.
    paired: Mutex<HashMap<usize, PathBuf>>,
}

/// How a name became a path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    AsWritten,
    Mapped(Swap),
    GoModule(Swap),
    Inferred(Swap),
    Searched,
}

impl Rule {
    /// An entry from another computer gives way to any other for the same file.
    pub fn gives_way(&self) -> bool {
        matches!(self, Self::Inferred(swap) if names::is_absolute(&swap.prefix))
    }
}

/// Where one entry's file is.
pub enum Place {
    Nowhere,
    At(PathBuf, Rule),
    /// It cannot be known which of these it is, or that no other entry is theirs.
    Among(Vec<PathBuf>),
}

/// What a report has on one file.
#[derive(Debug)]
pub enum Finding {
    Nothing,
    Entries(Vec<usize>, Rule),
    /// The entry may be this file's or a namesake's.
    Unsure(usize),
}

/// The files that exist under the first rule that leads to any.
struct Leads {
    paths: Vec<PathBuf>,
    rule: Rule,
    is_tied: bool,
}

impl Places {
    pub fn new(report: Report, stamp: Stamp, platform: Platform) -> Self {
        let namesakes = Namesakes::new(&report, platform);
        Self {
            report,
            stamp,
            platform,
            namesakes,
            links: OnceLock::new(),
            layouts: Mutex::default(),
            paired: Mutex::default(),
        }
    }

    /// The entries that have a file's name, in whatever folder.
    pub fn namesakes(&self, file: &Path) -> &[usize] {
        self.namesakes.of(&file.to_string_lossy())
    }

    /// The entries of one file, in all their spellings.
    pub fn find(&self, file: &Path, site: &Site, listings: &Listings, task: &Task) -> Result<Finding, Cancelled> {
        let real = real_path(file);
        let mut entries = [self.namesakes(file), self.namesakes(&real)].concat();
        entries.sort_unstable();
        entries.dedup();
        let locator = Locator::new(self, site, Some(file), listings, task);
        match locator.find_among(&entries, file, &real)? {
            Finding::Nothing => {
                let is_link = |entry: &usize| {
                    let name = Path::new(&self.report.files[*entry].name);
                    name.is_absolute() && name.is_symlink()
                };
                let links = self.links.get_or_init(|| (0..self.report.files.len()).filter(is_link).collect());
                locator.find_among(links, file, &real)
            }
            finding => Ok(finding),
        }
    }

    /// Each entry's file.
    pub fn all(&self, site: &Site, listings: &Listings, task: &Task) -> Result<Vec<Place>, Cancelled> {
        let locator = Locator::new(self, site, None, listings, task);
        (0..self.report.files.len()).map(|entry| locator.place(entry)).collect()
    }

    fn is_same(&self, a: &Path, b: &Path) -> bool {
        let spelling =
            |path: &Path| self.platform.fold_case(&self.platform.with_slashes(&path.to_string_lossy())).into_owned();
        spelling(a) == spelling(b)
    }
}

/// One search of a report at one site.
struct Locator<'a> {
    places: &'a Places,
    site: &'a Site,
    given: Given,
    /// Inferred only when a name needs it, since that looks at the disk for every entry.
    layout: OnceCell<Arc<Layout>>,
    /// A file that counts as existing, in any letter case that the system ignores.
    open_file: Option<&'a Path>,
    listings: &'a Listings,
    task: &'a Task,
}

impl<'a> Locator<'a> {
    fn new(
        places: &'a Places,
        site: &'a Site,
        open_file: Option<&'a Path>,
        listings: &'a Listings,
        task: &'a Task,
    ) -> Self {
        Self {
            places,
            site,
            given: Given::new(site, places.platform),
            layout: OnceCell::new(),
            open_file,
            listings,
            task,
        }
    }

    fn find_among(&self, entries: &[usize], file: &Path, real: &Path) -> Result<Finding, Cancelled> {
        let is_file = |path: &PathBuf| self.places.is_same(path, file) || self.places.is_same(&real_path(path), real);
        let mut found = Vec::new();
        let mut unsure = None;
        for &entry in entries {
            match self.place(entry)? {
                Place::At(path, rule) if is_file(&path) => found.push((entry, rule)),
                Place::Among(paths) if paths.iter().any(is_file) => unsure = Some(entry),
                _ => {}
            }
        }
        if found.iter().any(|(_, rule)| !rule.gives_way()) {
            found.retain(|(_, rule)| !rule.gives_way());
        }
        Ok(match found.first() {
            Some((_, rule)) => Finding::Entries(found.iter().map(|(entry, _)| *entry).collect(), rule.clone()),
            None => unsure.map_or(Finding::Nothing, Finding::Unsure),
        })
    }

    fn place(&self, entry: usize) -> Result<Place, Cancelled> {
        self.task.check()?;
        let Some(Leads { mut paths, rule, is_tied }) = self.leads(entry)? else { return Ok(Place::Nowhere) };
        if is_tied {
            return Ok(Place::Among(paths));
        }
        let mut rivals = Vec::new();
        for twin in self.places.report.twins(entry) {
            if twin == entry || self.leads(twin)?.is_some_and(|leads| leads.paths == paths) {
                rivals.push(twin);
            }
        }
        if rivals.len() == 1 && paths.len() == 1 {
            return Ok(Place::At(paths.remove(0), rule));
        }
        Ok(self.tell_apart(entry, &rivals, &paths).map_or(Place::Among(paths), |path| Place::At(path, rule)))
    }

    fn tell_apart(&self, entry: usize, rivals: &[usize], paths: &[PathBuf]) -> Option<PathBuf> {
        let mut paired = lock(&self.places.paired);
        if let Some(path) = paired.get(&entry).filter(|path| paths.contains(path)) {
            return Some(path.clone());
        }
        let tested_text = |path: &PathBuf| {
            Stamp::of(path).ok().filter(|stamp| stamp.later_by(&self.places.stamp) <= crate::CHECKOUT_TIME)?;
            read_text(path)
        };
        let texts: Vec<_> = paths.iter().map(tested_text).collect::<Option<_>>()?;
        let measured: Vec<_> = rivals.iter().map(|rival| self.places.report.files[*rival].measured()).collect();
        for (rival, text) in rivals.iter().zip(twins::pair(&measured, &texts)) {
            paired.extend(text.map(|text| (*rival, paths[text].clone())));
        }
        paired.get(&entry).filter(|path| paths.contains(path)).cloned()
    }

    fn leads(&self, entry: usize) -> Result<Option<Leads>, Cancelled> {
        let report = &self.places.report;
        let mut leads: Option<Leads> = None;
        for name in report.full_names(&report.files[entry]) {
            match (self.follow(&name)?, &mut leads) {
                (Some(more), Some(leads)) => leads.paths.extend(more.paths),
                (first, leads @ None) => *leads = first,
                (None, Some(_)) => {}
            }
        }
        if let Some(leads) = leads.as_mut().filter(|leads| leads.paths.len() > 1) {
            let mut seen = HashSet::default();
            leads.paths.retain(|path| seen.insert(real_path(path)));
        }
        let searched =
            self.layout.get().and_then(|layout| layout.searched.get(entry)).filter(|paths| !paths.is_empty());
        Ok(leads.or_else(|| searched.map(|paths| Leads { paths: paths.clone(), rule: Rule::Searched, is_tied: false })))
    }

    fn follow(&self, name: &str) -> Result<Option<Leads>, Cancelled> {
        let platform = self.places.platform;
        let lead = |path: PathBuf, rule: Rule| {
            let exists = self.open_file.is_some_and(|file| self.places.is_same(&path, file)) || path.is_file();
            exists.then(|| Leads { paths: vec![path], rule, is_tied: false })
        };
        let is_absolute = names::is_absolute(name);
        let as_written = || {
            let path = if is_absolute { Path::new(name).components().collect() } else { join(&self.site.base, name) };
            lead(Some(path).filter(|path: &PathBuf| path.has_root())?, Rule::AsWritten)
        };
        let mapped = || {
            self.given.mappings.iter().find_map(|swap| lead(swap.apply(name, platform)?, Rule::Mapped(swap.clone())))
        };
        if self.given.is_at_home(name) {
            return Ok(as_written().or_else(mapped));
        }
        if self.given.is_mapped(name) {
            return Ok(mapped().or_else(as_written));
        }
        let layout = self.layout()?;
        if !layout.searched.is_empty() && !is_absolute {
            return Ok(None);
        }
        if let Some((module, path)) = first_that_applies(&layout.go_modules, name, platform) {
            return Ok(lead(path, Rule::GoModule(module.clone())));
        }
        let swaps = if is_absolute { &layout.absolute } else { &layout.relative };
        Ok(match first_that_applies(swaps, name, platform) {
            Some((swap, _)) if swap.prefix.is_empty() && swap.folder == self.site.base => as_written(),
            Some((swap, path)) => {
                lead(path, Rule::Inferred(swap.clone())).map(|leads| Leads { is_tied: swaps.len() > 1, ..leads })
            }
            None => as_written(),
        })
    }

    fn layout(&self) -> Result<&Layout, Cancelled> {
        if let Some(layout) = self.layout.get() {
            return Ok(layout);
        }
        let mut layouts = lock(&self.places.layouts);
        let layout = match layouts.get(self.site) {
            Some(layout) => Arc::clone(layout),
            None => Arc::new(Layout::infer(&self.places.report, self.site, &self.given, self.listings, self.task)?),
        };
        // The files may be yet to come.
        if !layout.is_empty() {
            layouts.insert(self.site.clone(), Arc::clone(&layout));
        }
        Ok(self.layout.get_or_init(|| layout))
    }
}

fn first_that_applies<'s>(swaps: &'s [Swap], name: &str, platform: Platform) -> Option<(&'s Swap, PathBuf)> {
    swaps.iter().find_map(|swap| Some((swap, swap.apply(name, platform)?)))
}
