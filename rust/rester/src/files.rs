//! The files that a request names.

use std::io::Read;
use std::path::{Path, PathBuf};

use ferrite_http::MAX_BODY;

use crate::{Error, Source};

/// It remembers each, so that none from outside the project is used without a question.
pub struct Files<'a> {
    source: &'a Source,
    named: Vec<PathBuf>,
}

impl<'a> Files<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { source, named: Vec::new() }
    }

    /// Beside the request file, else at the project's root. It is the real path, so that a link cannot hide where it is.
    pub fn find(&mut self, name: &str) -> Result<PathBuf, Error> {
        let beside = self.source.folder().unwrap_or(Path::new("")).join(name);
        let at_root = || self.source.roots().into_iter().map(|root| root.join(name)).find(|path| path.is_file());
        let path = if beside.exists() { beside } else { at_root().unwrap_or(beside) };
        let real = dunce::canonicalize(&path).map_err(Error::file(&path))?;
        if !real.is_file() {
            return Err(Error::File(path, "it is not a file".into()));
        }
        self.named.push(real.clone());
        Ok(real)
    }

    pub fn outside(self) -> Vec<PathBuf> {
        let roots = if self.named.is_empty() { Vec::new() } else { self.source.roots() };
        let roots: Vec<_> = roots.iter().filter_map(|root| dunce::canonicalize(root).ok()).collect();
        self.named.into_iter().filter(|path| !roots.iter().any(|root| path.starts_with(root))).collect()
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let mut file = std::fs::File::open(path).map_err(Error::file(path))?;
    if file.metadata().is_ok_and(|it| it.len() > MAX_BODY as u64) {
        return Err(Error::TOO_LARGE);
    }
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes).map_err(Error::file(path))?;
    Ok(bytes)
}

/// With `\n` for line ends.
pub fn read_text(path: &Path) -> Result<String, Error> {
    Ok(ferrite_text::decode(&read(path)?).replace("\r\n", "\n"))
}
