use std::borrow::Cow;
use std::path::PathBuf;

use encoding_rs::{Encoding, UTF_8};
use ferrite_http::{Headers, MAX_BODY};
use ferrite_text::pattern;
use serde_json::Value;

use crate::blocks::{after_block_comment, assignment, comment, split_line};
use crate::files::{self, Files};
use crate::variables::Variables;
use crate::{Error, FormMarks, pairs};

pub const FORM: &str = "application/x-www-form-urlencoded";

/// Files are read when it is sent.
#[derive(Clone, Debug, Default)]
pub struct Body {
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug)]
pub enum Part {
    Bytes(Vec<u8>),
    File(PathBuf),
}

/// `< path` stands for a file's bytes, and `<@ path` for its text with variables filled in.
struct Inclusion<'a> {
    path: &'a str,
    is_template: bool,
    /// As in `<@latin1 path`.
    encoding: Option<&'static Encoding>,
}

impl Body {
    /// `marks` are there if forms are to be encoded.
    pub fn of(
        written: &str,
        headers: &Headers,
        marks: Option<&FormMarks>,
        variables: &Variables,
        files: &mut Files,
    ) -> Result<Self, Error> {
        let mut body = Self::default();
        let kind = headers.media_type();
        let bare = without_comments(written);
        let is_one_file = !bare.trim().contains('\n') && Inclusion::of(bare.trim()).is_some();
        let looks_like_json = pattern!(r#"\A\s*(?:\{\s*["}]|\[\s*[\[\]{"0-9])"#).is_match(&bare);
        let text = if is_one_file || bare.trim().is_empty() {
            bare.trim()
        } else if let Some(marks) = marks.filter(|_| kind == FORM && !looks_like_json) {
            body.add(pairs::form(written, marks, &|text| variables.fill(text))?);
            return Ok(body);
        } else if kind == FORM || kind.contains("json") || (kind.is_empty() && looks_like_json) {
            &bare
        } else {
            written
        };

        let encoding = encoding(headers.charset().unwrap_or(&variables.source.encoding));
        let encoded = |text: &str| match encoding.encode(text) {
            (_, _, true) => text.as_bytes().to_vec(),
            (bytes, ..) => bytes.into_owned(),
        };
        let line_end = if kind.starts_with("multipart/") { "\r\n" } else { "\n" };
        for line in text.split_inclusive('\n') {
            let content = line.trim_end_matches('\n');
            let inclusion = Inclusion::of(content);
            let path = inclusion.as_ref().map(|it| variables.fill(it.path).and_then(|path| files.find(&path)));
            match inclusion.zip(path) {
                Some((Inclusion { is_template: true, encoding, .. }, Ok(path))) => {
                    let bytes = files::read(&path)?;
                    let text = encoding.map_or_else(|| ferrite_text::decode(&bytes), |it| it.decode(&bytes).0);
                    body.add(encoded(&variables.fill(&text)?));
                }
                Some((_, Ok(path))) => body.parts.push(Part::File(path)),
                // Among other lines, `< 5` may well be text.
                Some((inclusion, Err(error))) if is_one_file || inclusion.path.contains(['.', '/', '\\', '{']) => {
                    return Err(error);
                }
                _ => body.add(encoded(&variables.fill(content)?)),
            }
            body.add(if content == line { "" } else { line_end });
        }
        let lacks_last_break = matches!(body.parts.last(), Some(Part::Bytes(last)) if !last.ends_with(b"\n"));
        if lacks_last_break && (kind.ends_with("ndjson") || kind.ends_with("jsonl")) {
            body.add("\n");
        }
        Ok(body)
    }

    /// From a GraphQL query, which its variables may follow as a JSON object.
    pub fn of_graphql(written: &str, variables: &Variables, files: &mut Files) -> Result<Self, Error> {
        let headers = Headers(vec![("Content-Type".into(), "application/json; charset=utf-8".into())]);
        let bytes = Self::of(written, &headers, None, variables, files)?.bytes()?;
        let text = ferrite_text::decode(&bytes);
        // No selection starts with a quote, or is empty.
        let start = pattern!(r#"\n\s*\n\s*\{\s*["}]|\n\{\s*["}]"#).find(&text).map_or(text.len(), |it| it.start());
        let (query, values) = text.split_at(start);
        let values = Some(values.trim()).filter(|it| !it.is_empty()).unwrap_or("{}");
        let values: &serde_json::value::RawValue = serde_json::from_str(values)
            .map_err(|error| Error::Malformed(format!("the GraphQL variables are not JSON: {error}")))?;
        let named = pattern!(r"(?m)^\s*(?:query|mutation|subscription)\s+(\w+)").captures(query);
        let name = named.map(|it| format!(r#""operationName":"{}","#, &it[1])).unwrap_or_default();
        let mut body = Self::default();
        body.add(format!(r#"{{"query":{},{name}"variables":{values}}}"#, Value::from(query.trim())));
        Ok(body)
    }

    pub fn add(&mut self, bytes: impl AsRef<[u8]>) {
        match self.parts.last_mut() {
            Some(Part::Bytes(last)) => last.extend_from_slice(bytes.as_ref()),
            _ if bytes.as_ref().is_empty() => {}
            _ => self.parts.push(Part::Bytes(bytes.as_ref().to_vec())),
        }
    }

    pub fn push(&mut self, part: Part) {
        match part {
            Part::Bytes(bytes) => self.add(bytes),
            file => self.parts.push(file),
        }
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Error> {
        let mut all = Vec::new();
        for part in &self.parts {
            all.extend_from_slice(&part.bytes()?);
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
}

impl Part {
    pub fn bytes(&self) -> Result<Cow<'_, [u8]>, Error> {
        match self {
            Self::Bytes(bytes) => Ok(bytes.into()),
            Self::File(path) => files::read(path).map(Cow::from),
        }
    }
}

impl<'a> Inclusion<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let (mark, path) = line.strip_prefix('<')?.split_once([' ', '\t'])?;
        let label = if mark.is_empty() { None } else { Some(mark.strip_prefix('@')?) };
        let encoding = label.and_then(|label| Encoding::for_label(label.as_bytes()));
        Some(Self { path: path.trim(), is_template: label.is_some(), encoding })
            .filter(|it| !it.path.is_empty() && !it.path.contains('>'))
    }
}

/// Without the lines that are comments or definitions. No string of JSON can start a line so.
pub fn without_comments(text: &str) -> Cow<'_, str> {
    let mut kept = String::new();
    let mut rest = text;
    let mut ends_in_comment = false;
    let mut has_block_end = true;
    while !rest.is_empty() {
        let (line, after) = split_line(rest);
        let is_block = has_block_end && line.trim_start().starts_with("/*");
        let after_block = is_block.then(|| after_block_comment(rest)).flatten();
        has_block_end &= is_block == after_block.is_some();
        if let Some(beyond) = after_block {
            let (same_line, next) = split_line(beyond);
            rest = if same_line.trim().is_empty() { next } else { beyond };
            ends_in_comment = true;
            continue;
        } else if comment(line.trim()).is_some() || assignment(line, '=').is_some() {
            ends_in_comment = true;
        } else {
            kept += &rest[..rest.len() - after.len()];
            ends_in_comment &= line.trim().is_empty();
        }
        rest = after;
    }
    if ends_in_comment {
        kept.truncate(kept.trim_end().len());
    }
    if kept.len() == text.len() { text.into() } else { kept.into() }
}

/// By a charset, or by the editor's name, such as `Western (Windows 1252)`. Nothing is sent as UTF-16.
fn encoding(name: &str) -> &'static Encoding {
    let label = name.rsplit_once('(').map_or(name, |(_, label)| label.trim_end_matches(')')).replace(' ', "-");
    Encoding::for_label(label.as_bytes()).map_or(UTF_8, Encoding::output_encoding)
}
