//! Where a path is looked for.

use std::path::{Path, PathBuf};

use ferrite_paths::lookup::{best, tails};
use ferrite_paths::mention::Mention;
use ferrite_paths::{Place, Spot, resolve, unique, url};
use ferrite_workspace::{Cancelled, Platform};

use crate::{Offers, Opener};

impl Opener<'_> {
    /// The first that is absolute, beside the document or in an open folder.
    pub(crate) fn first_near<'m>(
        &self,
        mentions: impl IntoIterator<Item = &'m Mention>,
    ) -> Option<(&'m Mention, Place)> {
        mentions.into_iter().find_map(|mention| {
            let place = self.expanded(&mention.path).iter().find_map(|path| self.near(path, &mention.spot));
            Some((mention, place.or_else(|| self.in_own_project(mention))?))
        })
    }

    /// The first that ends the path of a file anywhere in the project. A plain word is more likely meant for a search.
    pub(crate) fn first_anywhere<'m>(
        &self,
        mentions: &'m [Mention],
    ) -> Result<Option<(&'m Mention, Place)>, Cancelled> {
        let variants = |mention: &Mention| {
            self.expanded(&mention.path).iter().flat_map(|it| self.variants(it)).collect::<Vec<_>>()
        };
        let sought: Vec<_> = mentions.iter().filter(|it| it.is_like_a_path() && !self.is_passive).collect();
        let paths: Vec<_> = sought.iter().flat_map(|mention| variants(mention)).collect();
        let files = self.lookup.files(&paths, self.document.folder())?;
        let fits = |mention: &&Mention| {
            !best(files.iter().take(1).cloned().collect(), &tails(&variants(mention)), None).is_empty()
        };
        let mention = sought.into_iter().find(fits);
        Ok(mention.map(|mention| (mention, Place::Files(files, mention.spot.clone()))))
    }

    /// A full path from another machine may end as one of the project's does, and still be a library's file.
    pub(crate) fn moved(&self, mentions: &[Mention]) -> Offers {
        let offers = mentions.iter().map(|mention| Offers {
            namesakes: unique(self.by_tail(&mention.path).into_iter().map(|moved| moved.file)),
            spot: mention.spot.clone(),
            creatable: None,
        });
        offers.into_iter().find(|offers| !offers.namesakes.is_empty()).unwrap_or_default()
    }

    /// It is certain where the path goes through a folder of the project's name, as in a log from a build server.
    fn in_own_project(&self, mention: &Mention) -> Option<Place> {
        let moved = self.by_tail(&mention.path).into_iter().find(|moved| moved.has_the_roots_name)?;
        Some(Place::Files(vec![moved.file], mention.spot.clone()))
    }

    /// The files that the end of a full path names in an open folder, the longest end first.
    fn by_tail(&self, path: &str) -> Vec<Moved> {
        let path = Platform::Windows.with_slashes(path);
        let slashes = path
            .match_indices('/')
            .map(|(at, _)| at)
            .filter(|_| Platform::Windows.is_absolute(&path) && !path.contains("://"));
        let in_root = |at: usize, root: &Path| {
            let tail = Some(&path[at + 1..]).filter(|tail| !tail.starts_with('/'))?;
            let file = resolve(Some(root), tail).filter(|file| file.starts_with(root) && file.is_file())?;
            let folder = path[..at].rsplit('/').next().unwrap_or_default();
            Some(Moved {
                file,
                has_the_roots_name: root.file_name().is_some_and(|name| name.eq_ignore_ascii_case(folder)),
            })
        };
        slashes.flat_map(|at| self.document.roots().filter_map(move |root| in_root(at, root))).collect()
    }

    /// With the aliases, then with `~` and variables too.
    fn expanded(&self, path: &str) -> Vec<String> {
        let path = self.aliased(path);
        let path = url::to_path(&path, self.system.platform).unwrap_or(path);
        if url::scheme(&path).is_some() {
            return Vec::new();
        }
        let expanded = self.system.expand(&path);
        unique([path, expanded])
    }

    /// With each prefix before its name, and each suffix after.
    pub(crate) fn variants(&self, path: &str) -> Vec<String> {
        let (folder, name) = path.split_at(self.system.platform.with_slashes(path).rfind('/').map_or(0, |at| at + 1));
        if name.is_empty() {
            return vec![path.to_owned()];
        }
        let mut all = Vec::new();
        for prefix in with_none(&self.settings.file_prefixes) {
            all.extend(with_none(&self.settings.file_suffixes).map(|suffix| [folder, prefix, name, suffix].concat()));
        }
        all
    }

    fn near(&self, path: &str, spot: &Spot) -> Option<Place> {
        if path.is_empty() {
            // `#heading` is in this file.
            spot.locate(&self.document.text)?;
            return Some(Place::Files(vec![self.document.path.clone()?], spot.clone()));
        }
        let platform = self.system.platform;
        let searched = self.settings.search_paths.iter().map(|folder| platform.join(&self.system.expand(folder), path));
        let bases = unique([self.document.folder()].into_iter().chain(self.document.roots().map(Some)));
        let mut candidates = [path.to_owned()].into_iter().chain(searched).flat_map(|path| self.variants(&path));
        let found = candidates.find_map(|candidate| bases.iter().find_map(|base| self.existing(*base, &candidate)))?;
        Some(if found.is_dir() { Place::Folder(found) } else { Place::Files(vec![found], spot.clone()) })
    }

    /// Looking at a network path makes Windows log on to that host, which no text may cause by being shown.
    pub(crate) fn existing(&self, folder: Option<&Path>, path: &str) -> Option<PathBuf> {
        let is_remote = Platform::Windows.with_slashes(path).starts_with("//");
        resolve(folder, path).filter(|found| !(self.is_passive && is_remote) && found.exists())
    }
}

struct Moved {
    file: PathBuf,
    has_the_roots_name: bool,
}

fn with_none(list: &[String]) -> impl Iterator<Item = &str> {
    [""].into_iter().chain(list.iter().map(String::as_str))
}
