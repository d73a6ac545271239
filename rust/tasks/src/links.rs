//! Links to files, and web addresses.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use ferrite_paths::{Lookup, Spot, Wanted};
use ferrite_text::Points;
use ferrite_workspace::{Cancelled, FolderPatterns};
use regex::{Captures, Regex};

use crate::grammar::is_blank;

/// `./path/`, `[words](path "spot")` and `[[path::spot][words]] "spot"`.
static LINKS: LazyLock<[Regex; 3]> = LazyLock::new(|| {
    [
        r#"(?:^|\s)\.[\\/](?<path>(?:[A-Za-z]:[\\/])?[^:">]+)(?<spot>>\w+|(?::\d+){1,2})?(?:"(?<text>[^"]*)")?"#,
        r#"(?:\[[^\[\]]*)?\]\(<?(?:file://)?(?<path>(?:\\[()]|[^()"])+?)>?(?:[ \t]*"(?<quoted>[^"]*)")?\)"#,
        r#"\[\[(?:file(?:\+(?:sys|emacs))?:)?(?<path>(?:\\[\[\]]|[^\[\]])+?)(?:::(?<org>(?:\\[\[\]]|[^\[\]])*))?\](?:\[[^\]]*\])?\](?:[ \t]*"(?<quoted>[^"]*)")?"#,
    ]
    .map(|pattern| Regex::new(pattern).expect("the patterns are constant"))
});
static URL: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r#"(?i)(?:^|\s)<(?<any>\w+[.:][^\s>][^>]*)>|\b(?<web>(?:https?://|www\d{0,3}\.|[a-z0-9.-]+\.[a-z]{2,4}/)(?:[^\s()<>"]|\([^\s()<>]*\))*)"#;
    Regex::new(pattern).expect("the pattern is constant")
});

/// A link to a file or a folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    /// The readings of its path, the longest first: nothing marks where `./a b/c d` ends.
    pub paths: Vec<String>,
    /// Where in the file.
    pub spot: Spot,
    /// Whether it is written `./path`, so that its spot may be other text, later on the line.
    is_plain: bool,
}

/// What a link leads to.
#[derive(Debug)]
pub struct Targets {
    /// Files or folders.
    pub paths: Vec<PathBuf>,
    /// Where in them.
    pub spot: Spot,
}

/// The link at a column of a line, else the line's first.
pub fn find_link(line: &str, column: usize) -> Option<Link> {
    let mut found = Vec::new();
    // A plain path runs on to the end of the line, so it must stop where the next link starts.
    let mut starts: Vec<_> =
        [" ./", " .\\", "\t./", " ["].iter().flat_map(|start| line.match_indices(start)).map(|(at, _)| at).collect();
    starts.extend([0, line.len()]);
    starts.sort_unstable();
    for piece in starts.windows(2) {
        found.extend(LINKS[0].captures_at(&line[..piece[1]], piece[0]).map(|link| (link, true)));
    }
    let bracketed = LINKS[1..].iter().flat_map(|regex| regex.captures_iter(line));
    found.extend(bracketed.filter(|link| !link["path"].contains("://")).map(|link| (link, false)));
    found.sort_by_key(|(link, _)| link.get_match().start());
    let (link, is_plain) = at_or_first(found, |(link, _)| link, line, column)?;
    Some(read_link(&link, is_plain))
}

/// The address at a column of a line, else the line's first. Only web addresses need no angle brackets.
pub fn find_url(line: &str, column: usize) -> Option<String> {
    let found = at_or_first(URL.captures_iter(line).collect(), |found| found, line, column)?;
    let url = found
        .name("any")
        .map_or_else(|| found["web"].trim_end_matches(|c| "`![]{};:'.,?«»“”‘’".contains(c)), |url| url.as_str());
    let has_scheme = url.split_once(':').is_some_and(|(scheme, _)| !scheme.contains(['.', '/']));
    Some(if has_scheme { url.to_owned() } else { format!("http://{url}") })
}

fn at_or_first<'t, T>(all: Vec<T>, captures: impl Fn(&T) -> &Captures<'t>, line: &str, column: usize) -> Option<T> {
    let at = Points::new(line).offset_of(column);
    let index = all
        .iter()
        .rposition(|item| (captures(item).get_match().start()..=captures(item).get_match().end()).contains(&at));
    all.into_iter().nth(index.unwrap_or_default())
}

fn read_link(link: &Captures, is_plain: bool) -> Link {
    let unescaped = |text: &str| {
        ["(", ")", "[", "]"].iter().fold(text.to_owned(), |text, mark| text.replace(&format!("\\{mark}"), mark))
    };
    let mut spot = Spot { text: link.name("text").map(|text| text.as_str().to_owned()), ..Spot::default() };
    for (key, number_start, symbol_start) in [("spot", ":", '>'), ("quoted", ":", '>'), ("org", "", '*')] {
        let Some(text) = link.name(key).map(|text| text.as_str()).filter(|text| !text.is_empty()) else { continue };
        let numbers: Option<Vec<usize>> =
            text.strip_prefix(number_start).and_then(|text| text.split(':').map(|part| part.parse().ok()).collect());
        match (numbers, text.strip_prefix(symbol_start)) {
            (Some(numbers), _) => (spot.line, spot.column) = (numbers.first().copied(), numbers.get(1).copied()),
            (_, Some(symbol)) => spot.wanted = Some(Wanted::Symbol(symbol.to_owned())),
            _ => spot.text = Some(unescaped(text)),
        }
    }
    let path = if is_plain { link["path"].replace('\\', "/") } else { unescaped(&link["path"]).replace('\\', "/") };
    let mut paths = vec![path.clone()];
    if is_plain {
        let ends = path
            .match_indices(is_blank)
            .map(|(at, _)| at)
            .take(20)
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
            .chain([path.len()]);
        paths.extend(
            ends.flat_map(|end| [&path[..end], path[..end].trim_end_matches([',', '.', ';', ')'])]).map(str::to_owned),
        );
    } else {
        // `file:///C:/notes` and `my%20notes.md`.
        paths.extend([
            path.replace("%20", " "),
            path.strip_prefix('/').filter(|rest| rest.contains(':')).unwrap_or_default().to_owned(),
        ]);
    }
    let mut readings: Vec<String> = Vec::new();
    for path in paths.iter().map(|path| path.trim().trim_end_matches('/')) {
        if !path.is_empty() && !readings.iter().any(|known| known == path) {
            readings.push(path.to_owned());
        }
    }
    Link { paths: readings, spot, is_plain }
}

impl Link {
    /// What it names: in the list's own folder, else in the open folders, else anywhere under them.
    pub fn resolve(
        &self,
        own_folder: Option<&Path>,
        folders: &[FolderPatterns],
        lookup: &Lookup,
    ) -> Result<Targets, Cancelled> {
        let paths = self.find(own_folder, folders, lookup)?;
        // A spot follows the file's name. After other words, `:30` is a time and `"a"` a quotation.
        let written = self.paths.first().and_then(|longest| longest.rsplit('/').next()).unwrap_or_default();
        let is_named = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            name.starts_with(&written.to_lowercase())
        };
        let spot = if !self.is_plain || paths.iter().any(is_named) { self.spot.clone() } else { Spot::default() };
        Ok(Targets { paths, spot })
    }

    fn find(
        &self,
        own_folder: Option<&Path>,
        folders: &[FolderPatterns],
        lookup: &Lookup,
    ) -> Result<Vec<PathBuf>, Cancelled> {
        let existing = |base: &Path| {
            self.paths
                .iter()
                .map(|path| base.join(path).components().collect::<PathBuf>())
                .find(|path| path.is_absolute() && path.exists())
        };
        let mut found = Vec::from_iter(existing(own_folder.unwrap_or(Path::new(""))));
        if found.is_empty() {
            found.extend(folders.iter().filter_map(|folder| existing(&folder.root)));
            found.dedup();
        }
        if !found.is_empty() {
            return Ok(found);
        }
        let files = lookup.files(&self.paths, own_folder)?;
        if files.is_empty() { lookup.folders(&self.paths, own_folder) } else { Ok(files) }
    }
}
