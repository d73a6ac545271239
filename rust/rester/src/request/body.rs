use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8};
use ferrite_http::{Headers, MAX_BODY};

use crate::variables::Variables;
use crate::{Error, Settings, Source, pairs};

pub const FORM: &str = "application/x-www-form-urlencoded";

/// Files are read when it is sent.
#[derive(Clone, Debug, Default)]
pub struct Body {
    pub parts: Vec<Part>,
    /// Those whose text is in the parts already.
    templates: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub enum Part {
    Bytes(Vec<u8>),
    File(PathBuf),
}

impl Body {
    /// A line `< path` stands for a file's bytes, and `<@ path` for its text with variables filled in.
    pub(crate) fn of(
        text: &str,
        headers: &Headers,
        source: &Source,
        settings: &Settings,
        variables: &Variables,
    ) -> Result<Self, Error> {
        let (mut body, kind) = (Self::default(), headers.media_type());
        let is_one_file = !text.trim().contains('\n') && included(text.trim()).is_some();
        if let Some(marks) = settings.form_marks.as_ref().filter(|_| kind == FORM && !is_one_file) {
            body.add(pairs::form(text, marks, &|text| variables.fill(text))?);
            return Ok(body);
        }
        let encoding = encoding(headers.charset().unwrap_or(&source.encoding));
        let encoded = |text: &str| match encoding.encode(text) {
            (_, _, true) => text.as_bytes().to_vec(),
            (bytes, ..) => bytes.into_owned(),
        };
        for line in if is_one_file { text.trim() } else { text }.split_inclusive('\n') {
            let content = line.trim_end_matches('\n');
            match included(content) {
                Some((path, is_template)) => {
                    let path = beside(source, &variables.fill(path)?)?;
                    if is_template {
                        body.add(encoded(&variables.fill(&ferrite_text::decode(&read(&path)?))?));
                        body.templates.push(path);
                    } else {
                        body.parts.push(Part::File(path));
                    }
                }
                None => body.add(encoded(&variables.fill(content)?)),
            }
            body.add(if content == line {
                ""
            } else if kind.starts_with("multipart/") {
                "\r\n"
            } else {
                "\n"
            });
        }
        Ok(body)
    }

    pub fn add(&mut self, bytes: impl AsRef<[u8]>) {
        match self.parts.last_mut() {
            Some(Part::Bytes(last)) => last.extend_from_slice(bytes.as_ref()),
            _ if bytes.as_ref().is_empty() => {}
            _ => self.parts.push(Part::Bytes(bytes.as_ref().to_vec())),
        }
    }

    /// Reads a file now, for a part that is made from it.
    pub(crate) fn take_in(&mut self, path: PathBuf) -> Result<Vec<u8>, Error> {
        read(&path).inspect(|_| self.templates.push(path))
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Error> {
        let mut all = Vec::new();
        for part in &self.parts {
            match part {
                Part::Bytes(bytes) => all.extend_from_slice(bytes),
                Part::File(path) => all.append(&mut read(path)?),
            }
            if all.len() > MAX_BODY {
                return Err(Error::TOO_LARGE);
            }
        }
        Ok(all)
    }

    pub fn describe(&self) -> String {
        let text = |part: &Part| match part {
            Part::Bytes(bytes) => ferrite_text::decode_fragment(bytes).into_owned(),
            Part::File(path) => format!("< {}", path.display()),
        };
        self.parts.iter().map(text).collect()
    }

    /// Its project is the open folders, or for a file that is in none of them, its own folder.
    pub(crate) fn outside(&self, source: &Source) -> Vec<PathBuf> {
        let own = source.folder().filter(|own| !source.folders.iter().any(|open| own.starts_with(open)));
        let roots = own.map_or_else(|| source.folders.clone(), |own| vec![own.to_owned()]);
        let named = self.parts.iter().filter_map(|part| if let Part::File(path) = part { Some(path) } else { None });
        let is_inside = |path: &Path| {
            roots.iter().filter_map(|root| dunce::canonicalize(root).ok()).any(|root| path.starts_with(root))
        };
        named.chain(&self.templates).filter(|path| !is_inside(path)).cloned().collect()
    }
}

/// The real path of a file that a request names, so that a link cannot hide where it is.
pub(crate) fn beside(source: &Source, path: &str) -> Result<PathBuf, Error> {
    let path = source.folder().unwrap_or(Path::new("")).join(path);
    let real = dunce::canonicalize(&path).map_err(Error::file(&path))?;
    if real.is_file() { Ok(real) } else { Err(Error::File(path, "it is not a file".into())) }
}

fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let (mut file, mut bytes) = (std::fs::File::open(path).map_err(Error::file(path))?, Vec::new());
    if file.metadata().is_ok_and(|it| it.len() > MAX_BODY as u64) {
        return Err(Error::TOO_LARGE);
    }
    file.read_to_end(&mut bytes).map(|_| bytes).map_err(Error::file(path))
}

/// The path of an including line, and whether it has the `@`.
fn included(line: &str) -> Option<(&str, bool)> {
    let (mark, path) =
        line.strip_prefix('<')?.split_once(' ').filter(|(mark, _)| mark.is_empty() || mark.starts_with('@'))?;
    Some((path.trim(), !mark.is_empty()))
        .filter(|(path, _)| !path.contains('>') && path.contains(['.', '/', '\\', '{']))
}

/// By a charset, or by the editor's name, such as `Western (Windows 1252)`. Nothing is sent as UTF-16.
fn encoding(name: &str) -> &'static Encoding {
    let label = name.rsplit_once('(').map_or(name, |(_, label)| label.trim_end_matches(')')).replace(' ', "-");
    Encoding::for_label(label.as_bytes()).map_or(UTF_8, Encoding::output_encoding)
}
