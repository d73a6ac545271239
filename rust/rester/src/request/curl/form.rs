//! curl's `-F`.

use crate::Error;

/// The endings by which curl knows a file's type.
const TYPES: [(&str, &str); 10] = [
    (".gif", "image/gif"),
    (".htm", "text/html"),
    (".html", "text/html"),
    (".jpeg", "image/jpeg"),
    (".jpg", "image/jpeg"),
    (".pdf", "application/pdf"),
    (".png", "image/png"),
    (".svg", "image/svg+xml"),
    (".txt", "text/plain"),
    (".xml", "application/xml"),
];

#[derive(Default)]
pub struct Field {
    name: String,
    /// The text, or a file's path.
    pub content: String,
    pub is_from_file: bool,
    file_name: Option<String>,
    is_named_by_path: bool,
    media_type: Option<String>,
    headers: Vec<String>,
    /// Whether text after a `;` was dropped, as curl drops it.
    pub is_cut: bool,
}

impl Field {
    /// `name=text`, with nothing special in the text.
    pub fn literal(argument: &str) -> Result<Self, Error> {
        let (name, content) = argument.split_once('=').ok_or_else(|| Error::malformed("curl's -F needs name=value"))?;
        Ok(Self { name: name.into(), content: content.into(), ..Self::default() })
    }

    /// `name=text`, `name=<path` or `name=@path`, then any of `;type=`, `;filename=` and `;headers=`.
    pub fn parse(argument: &str) -> Result<Self, Error> {
        let mut field = Self::literal(argument)?;
        let whole = std::mem::take(&mut field.content);
        let unsupported = |what: &str| Err(Error::Malformed(format!("{what} in curl's -F is not supported")));
        let is_upload = whole.starts_with('@');
        field.is_from_file = is_upload || whole.starts_with('<');
        let mut rest = &whole[usize::from(field.is_from_file)..];
        if whole == "(" || whole.starts_with("(;") {
            return unsupported("a nested multipart");
        }
        field.content = word(&mut rest);
        let mut follows_type = false;
        while let Some(next) = rest.strip_prefix(';') {
            let (key, value) = next.trim_start().split_once('=').unwrap_or_default();
            let key = key.to_lowercase();
            let is_known = ["type", "filename", "headers", "encoder"].contains(&&*key);
            rest = if is_known { value } else { next };
            let blanks = &rest[..rest.len() - rest.trim_start().len()];
            let value = word(&mut rest);
            match (&*key, &mut field.media_type) {
                ("type", media_type) => *media_type = Some(value),
                ("filename", _) => field.file_name = Some(value),
                ("headers", _) if !value.starts_with(['@', '<']) => field.headers.push(value),
                _ if is_known => return unsupported(&format!("this {key}=")),
                (_, Some(media_type)) if follows_type => *media_type += &format!(";{blanks}{value}"),
                _ => field.is_cut |= !value.is_empty(),
            }
            follows_type = key == "type" || (follows_type && !is_known);
        }
        field.is_named_by_path = is_upload && field.file_name.is_none();
        Ok(field)
    }

    /// Variables are filled in last, so that no value can name a file or a type.
    pub fn filled(mut self, fill: impl Fn(&str) -> Result<String, Error>) -> Result<Self, Error> {
        let texts =
            [&mut self.name, &mut self.content].into_iter().chain(&mut self.file_name).chain(&mut self.media_type);
        for text in texts.chain(&mut self.headers) {
            *text = fill(text)?;
        }
        if self.is_named_by_path {
            self.file_name = self.content.rsplit(['/', '\\']).next().map(str::to_owned);
        }
        Ok(self)
    }

    /// With the blank line that ends it.
    pub fn head(&self, disposition: &str) -> String {
        let escaped = |text: &str| text.replace('\r', "%0D").replace('\n', "%0A");
        let parameter = |key: &str, text: &str| format!("; {key}=\"{}\"", escaped(text).replace('"', "%22"));
        let mut head = format!("Content-Disposition: {disposition}");
        head.extend((!self.name.is_empty()).then(|| parameter("name", &self.name)));
        head.extend(self.file_name.as_ref().map(|name| parameter("filename", name)));
        let has_own_type = self.headers.iter().any(|it| it.to_lowercase().starts_with("content-type:"));
        let media_type = self.media_type.as_deref().or_else(|| self.guessed_type()).filter(|_| !has_own_type);
        head.extend(media_type.map(|it| format!("\r\nContent-Type: {}", escaped(it))));
        head.extend(self.headers.iter().map(|it| format!("\r\n{}", escaped(it))));
        head + "\r\n\r\n"
    }

    fn guessed_type(&self) -> Option<&'static str> {
        let by_ending =
            |name: &str| TYPES.iter().find(|(ending, _)| name.to_lowercase().ends_with(ending)).map(|(_, it)| *it);
        let of_path = || by_ending(&self.content).filter(|_| self.is_from_file);
        match &self.file_name {
            Some(name) => by_ending(name).or_else(of_path).or(self.is_from_file.then_some("application/octet-stream")),
            None => of_path().filter(|it| *it != "text/plain"),
        }
    }
}

/// Takes what stands between double quotes, or else all up to a `;`.
fn word(rest: &mut &str) -> String {
    let text = rest.trim_start();
    let quoted = ferrite_text::pattern!(r#"(?s)\A"((?:[^"\\]|\\.)*)""#).captures(text);
    let after_quotes = quoted.as_ref().map_or(0, |it| it[0].len());
    let end = text[after_quotes..].find(';').map_or(text.len(), |at| after_quotes + at);
    *rest = &text[end..];
    match quoted {
        Some(inside) => ferrite_text::pattern!(r#"\\([\\"])"#).replace_all(&inside[1], "$1").into_owned(),
        None => text[..end].trim_end().to_owned(),
    }
}
