//! The include folders in `compile_commands.json` and `compile_flags.txt`.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use ferrite_paths::resolve;
use ferrite_workspace::read_text;
use serde::Deserialize;

use crate::languages::site::{Site, matching};

const MOST_BYTES: u64 = 256 << 20;
/// From a folder above the source file.
const DATABASES: [&str; 5] = [".", "*build*", "out", "build/*", "out/build/*"];
/// In the order in which the compiler searches their folders.
const FLAGS: [(&str, Kind); 9] = [
    ("-iquote", Kind::Quoted),
    ("-I", Kind::Project),
    ("/I", Kind::Project),
    ("--include-directory", Kind::Project),
    ("-isystem", Kind::System),
    ("-imsvc", Kind::System),
    ("-external:I", Kind::System),
    ("/external:I", Kind::System),
    ("-idirafter", Kind::System),
];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Quoted,
    Project,
    System,
}

/// What the compiler is told.
pub struct Options {
    /// For names in quotes only.
    pub quoted: Vec<PathBuf>,
    pub folders: Vec<PathBuf>,
}

#[derive(Deserialize)]
struct Entry<'a> {
    #[serde(borrow)]
    directory: Cow<'a, str>,
    #[serde(borrow)]
    file: Cow<'a, str>,
    #[serde(borrow, default)]
    command: Cow<'a, str>,
    #[serde(borrow)]
    arguments: Option<&'a serde_json::value::RawValue>,
}

/// From the nearest database. `None` if there is none that knows this tree.
pub fn options(site: &Site) -> Option<Options> {
    site.above().into_iter().find_map(|folder| {
        let mut databases =
            DATABASES.iter().flat_map(|place| matching(folder, &format!("{place}/compile_commands.json")));
        databases.find_map(|database| from_database(site, &database, folder)).or_else(|| {
            let flags = read_text(&folder.join("compile_flags.txt"))?;
            Some(from_arguments(folder, flags.lines().map(|line| line.trim().to_owned())))
        })
    })
}

fn from_database(site: &Site, database: &Path, tree: &Path) -> Option<Options> {
    if database.metadata().ok().filter(|metadata| metadata.is_file())?.len() > MOST_BYTES {
        site.report(database, "it is over 256 MB");
        return None;
    }
    let bytes = std::fs::read(database).inspect_err(|error| site.report(database, error)).ok()?;
    let text = ferrite_text::decode(&bytes);
    let entries: Vec<Entry> = serde_json::from_str(&text).inspect_err(|error| site.report(database, error)).ok()?;

    // Build tools write real paths, and the project may be open through a link.
    let spellings = |path: &Path| [path.to_owned(), dunce::canonicalize(path).unwrap_or_else(|_| path.to_owned())];
    let (own, trees) = (spellings(&site.file()), spellings(tree));
    let placed = entries.iter().rev().filter_map(|entry| {
        let directory = resolve(database.parent(), &entry.directory)?;
        let file = resolve(Some(&directory), &entry.file)?;
        let is_in_tree = trees.iter().any(|tree| shared_names(tree, &file) == tree.iter().count());
        is_in_tree.then_some((entry, directory, file))
    });
    // A header has no entry, so it takes that of the source that is most like it.
    let likeness = |file: &Path| {
        let shared = own.iter().map(|own| shared_names(own, file)).max();
        (shared, file.file_stem() == own[0].file_stem())
    };
    let Some((entry, directory, _)) = placed.max_by_key(|(_, _, file)| likeness(file)) else {
        site.report(database, format!("it names no file in {}", tree.display()));
        return None;
    };

    let split = |line: &str| site.system.platform.split_words(line).unwrap_or_default();
    let arguments: Vec<String> = match entry.arguments {
        Some(list) => serde_json::from_str(list.get()).inspect_err(|error| site.report(database, error)).ok()?,
        None => split(&entry.command),
    };
    let in_response_file = |argument: &str| read_text(&resolve(Some(&directory), argument.strip_prefix('@')?)?);
    let arguments = arguments.into_iter().flat_map(|argument| match in_response_file(&argument) {
        Some(more) => split(&more),
        None => vec![argument],
    });
    Some(from_arguments(&directory, arguments))
}

fn shared_names(one: &Path, other: &Path) -> usize {
    let ignores_case = ferrite_workspace::Platform::HOST.ignores_case();
    one.iter()
        .zip(other)
        .take_while(|(one, other)| one == other || (ignores_case && one.eq_ignore_ascii_case(other)))
        .count()
}

fn from_arguments(directory: &Path, mut arguments: impl Iterator<Item = String>) -> Options {
    let mut given = Vec::new();
    let mut sysroot = None;
    while let Some(argument) = arguments.next() {
        let mut value_of = |flag: &str| match argument.strip_prefix(flag)?.trim_start_matches(['=', ' ']) {
            "" => resolve(Some(directory), &arguments.next()?),
            joined => resolve(Some(directory), joined),
        };
        sysroot = value_of("--sysroot").or_else(|| value_of("-isysroot")).or(sysroot);
        given.extend(FLAGS.iter().find_map(|&(flag, kind)| Some((kind, value_of(flag)?))));
    }
    let of = |wanted: Kind| given.iter().filter(move |(kind, _)| *kind == wanted).map(|(_, folder)| folder.clone());
    let in_sysroot = sysroot.and_then(|root| resolve(Some(&root), "usr/include"));
    Options {
        quoted: of(Kind::Quoted).collect(),
        folders: of(Kind::Project).chain(of(Kind::System)).chain(in_sysroot).collect(),
    }
}
