//! A project in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use ferrite_coverage::{Buffer, Filter, Lookup, Request, Store, Versions};
use ferrite_workspace::{Platform, Task};

pub struct Project {
    pub root: PathBuf,
    pub store: Store,
    pub request: Request,
    pub versions: Versions,
    _folder: tempfile::TempDir,
}

impl Project {
    /// Each file has nine lines of code. See [`write_report`](Self::write_report) for the names.
    pub fn new(files: &[&str], names: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        // A real path on Windows starts with `\\?\`, after which `/` is no separator.
        let real = if cfg!(windows) { folder.path().to_owned() } else { folder.path().canonicalize().unwrap() };
        let root = real.join("tests").join("app");
        let request =
            Request { folders: vec![root.clone()], report_paths: Some(vec!["report".into()]), ..Request::default() };
        let project =
            Self { root, store: Store::new(Platform::Linux), request, versions: Versions::default(), _folder: folder };
        files.iter().for_each(|file| project.write_aged(file, &"code\n".repeat(9), 1000));
        project.write_report("report", names);
        project
    }

    pub fn use_reports(&mut self, paths: &[&str]) {
        self.request.report_paths = Some(paths.iter().map(|path| self.filled(path).into()).collect());
    }

    /// The first name has its line 1 marked, the second its line 2, and so on.
    pub fn write_report(&self, path: &str, names: &[&str]) {
        let record = |(index, name): (usize, &&str)| lcov(name, &format!("{}1", " ".repeat(index)));
        self.write(path, &names.iter().enumerate().map(record).collect::<String>());
    }

    pub fn write(&self, name: &str, text: &str) {
        self.write_aged(name, text, 0);
    }

    pub fn write_aged(&self, name: &str, text: &str, seconds: u64) {
        let path = self.root.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, self.filled(text)).unwrap();
        let file = fs::File::options().write(true).open(path).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(seconds)).unwrap();
    }

    /// `@` is the project's folder.
    fn filled(&self, text: &str) -> String {
        text.replace('@', self.root.to_str().unwrap())
    }

    fn request(&self, file: &str) -> Request {
        Request { file: ferrite_workspace::join(&self.root, file), ..self.request.clone() }
    }

    pub fn look_up(&self, file: &str) -> Lookup {
        let filter = Filter::new(Some(&[".".into()]), None);
        self.store.look_up(self.request(file), &filter, &self.versions, &Task::default()).unwrap()
    }

    /// See [`marks`].
    pub fn marks(&self, file: &str) -> String {
        marks(&self.look_up(file), &fs::read_to_string(self.root.join(file)).unwrap())
    }

    /// The numbers of the files' first marked lines, and 0 for none.
    pub fn entries<const N: usize>(&self, files: [&str; N]) -> [usize; N] {
        files.map(|file| self.marks(file).find('+').map_or(0, |row| row + 1))
    }

    /// The total, the files and the folders.
    pub fn overview(&self) -> Vec<String> {
        let overview = self.store.overview(&self.request("none"), &Task::default()).unwrap();
        let rows = overview.files.iter().chain(&overview.folders);
        let rows = rows.map(|row| format!("{} {}/{}", row.label, row.totals.covered, row.totals.all));
        [overview.totals.to_string()].into_iter().chain(rows).collect()
    }
}

/// A character for each line of an ASCII buffer, up to the last mark: `+`, `-`, `~` for partial, or a space.
pub fn marks(lookup: &Lookup, text: &str) -> String {
    let spans = lookup.spans(Buffer { text, is_dirty: true });
    let mut rows = vec![' '; text.lines().count()];
    for (mark, spans) in [('+', spans.covered), ('-', spans.uncovered), ('~', spans.partial)] {
        spans.iter().for_each(|(start, _)| rows[text[..*start].matches('\n').count()] = mark);
    }
    String::from_iter(rows).trim_end().to_owned()
}

/// A digit for each line's hits, or a space.
fn lines(hits: &str, line: impl Fn(u32, char) -> String) -> String {
    (1..).zip(hits.chars()).filter(|(_, hits)| *hits != ' ').map(|(number, hits)| line(number, hits)).collect()
}

pub fn lcov(name: &str, hits: &str) -> String {
    format!("SF:{name}\n{}end_of_record\n", lines(hits, |number, hits| format!("DA:{number},{hits}\n")))
}

pub fn cobertura(sources: &[&str], classes: &[(&str, &str)]) -> String {
    let class = |(name, hits): &(&str, &str)| {
        let lines = lines(hits, |number, hits| format!("<line number='{number}' hits='{hits}'/>"));
        format!("<class name='{name}' filename='{name}'><lines>{lines}</lines></class>")
    };
    let sources: String = sources.iter().map(|source| format!("<source>{source}</source>")).collect();
    let classes: String = classes.iter().map(class).collect();
    format!("<coverage><sources>{sources}</sources><packages>{classes}</packages></coverage>")
}
