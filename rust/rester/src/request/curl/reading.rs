//! What curl would send for a command.

use ferrite_http::{Address, AwsKey, Headers, Login};

use super::form::Field;
use super::options::{self, Data, Found, Meaning, Switch, Valued};
use super::target::{Target, unglobbed};
use crate::files::{self, Files};
use crate::request::body::{Body, FORM, Part};
use crate::request::{Draft, authorization};
use crate::shell::{Command, Input};
use crate::template::Use;
use crate::variables::Variables;
use crate::{ClientCertificate, Error, Settings};

/// A command's options, sorted but not yet given their effect, since that hangs on others.
#[derive(Default)]
struct Arguments {
    switches: Vec<Switch>,
    values: Vec<Argument>,
    notes: Vec<String>,
}

struct Argument {
    option: Valued,
    /// With its variables.
    written: Vec<u8>,
}

pub(in crate::request) fn read(
    command: &Command,
    settings: &mut Settings,
    variables: &Variables,
    files: &mut Files,
) -> Result<Draft, Error> {
    let mut arguments = Arguments::of(command.words.get(1..).unwrap_or_default(), settings)?;
    let draft = Draft { notes: std::mem::take(&mut arguments.notes), ..Draft::default() };
    let mut reader = Reader { arguments: &arguments, input: command.input.as_ref(), variables, files, draft };
    let mut target = reader.target()?;
    reader.headers(&target)?;
    reader.body(&mut target)?;
    reader.draft.url = target.url();
    reader.login()?;
    reader.connection(settings)?;
    Ok(reader.draft)
}

impl Arguments {
    fn of(words: &[Vec<u8>], settings: &mut Settings) -> Result<Self, Error> {
        let mut arguments = Self::default();
        let mut words = words.iter();
        while let Some(word) = words.next() {
            let text = String::from_utf8_lossy(word);
            let mut next_word = |option: &str| {
                words.next().cloned().ok_or_else(|| Error::Malformed(format!("curl's {option} needs a value")))
            };
            if text == "--" {
                continue;
            } else if let Some(name) = text.strip_prefix("--") {
                match options::by_name(name)? {
                    Found { meaning: Meaning::Valued(option), .. } => arguments.add(option, next_word(&text)?, &text),
                    Found { meaning: Meaning::Switch(switch), is_negated: false } => arguments.switch_on(switch, &text),
                    Found { meaning: Meaning::Switch(switch), is_negated: true } => {
                        arguments.switches.retain(|&other| other != switch);
                        settings.follow_redirects &= switch != Switch::Location;
                    }
                }
            } else if let Some(letters) = text.strip_prefix('-') {
                // `-sXPOST` is `-s -X POST`.
                for (at, letter) in letters.char_indices() {
                    let name = format!("-{letter}");
                    match options::by_letter(letter)? {
                        Meaning::Switch(switch) => arguments.switch_on(switch, &name),
                        Meaning::Valued(option) => {
                            let attached = &word[at + "-x".len()..];
                            arguments.add(
                                option,
                                if attached.is_empty() { next_word(&name)? } else { attached.into() },
                                &name,
                            );
                            break;
                        }
                    }
                }
            } else {
                arguments.add(Valued::Url, word.clone(), "");
            }
        }
        Ok(arguments)
    }

    fn switch_on(&mut self, switch: Switch, name: &str) {
        self.notes.extend((switch == Switch::Ignored).then(|| format!("ignored curl's {name}")));
        self.switches.push(switch);
    }

    fn add(&mut self, option: Valued, written: Vec<u8>, name: &str) {
        self.notes.extend((option == Valued::Ignored).then(|| format!("ignored curl's {name}")));
        self.values.push(Argument { option, written });
    }

    fn has(&self, switch: Switch) -> bool {
        self.switches.contains(&switch)
    }

    fn all(&self, option: Valued) -> impl DoubleEndedIterator<Item = &Argument> {
        self.values.iter().filter(move |it| it.option == option)
    }
}

struct Reader<'a, 'f> {
    arguments: &'a Arguments,
    input: Option<&'a Input>,
    variables: &'a Variables<'a>,
    files: &'a mut Files<'f>,
    draft: Draft,
}

impl Reader<'_, '_> {
    fn bytes(&self, written: &[u8]) -> Result<Vec<u8>, Error> {
        str::from_utf8(written)
            .map_or_else(|_| Ok(written.to_vec()), |text| self.variables.fill(text).map(String::into_bytes))
    }

    fn text(&self, written: &[u8]) -> Result<String, Error> {
        self.variables.fill(&ferrite_text::decode_fragment(written))
    }

    /// Of an option that is repeated, the last counts.
    fn last(&self, option: Valued) -> Result<Option<String>, Error> {
        self.arguments.all(option).next_back().map(|it| self.text(&it.written)).transpose()
    }

    /// `-` is what the command redirects to curl.
    fn file(&mut self, name: &str) -> Result<Part, Error> {
        match (name, self.input) {
            ("-", None) => Err(Error::malformed("the curl command reads its standard input, and there is none")),
            ("-", Some(Input::Text(text))) => self.bytes(text).map(Part::Bytes),
            ("-", Some(Input::File(path))) => self.files.find(&self.text(path)?).map(Part::File),
            _ => self.files.find(name).map(Part::File),
        }
    }

    fn target(&mut self) -> Result<Target, Error> {
        let written = match self.arguments.all(Valued::Url).collect::<Vec<_>>()[..] {
            [only] => ferrite_text::decode_fragment(&only.written),
            [] => return Err(Error::malformed("the curl command names no URL")),
            _ => return Err(Error::malformed("the curl command names several URLs, or an argument lacks its quotes")),
        };
        let own_text = |text: &str| if self.arguments.has(Switch::Globoff) { Ok(text.into()) } else { unglobbed(text) };
        let mut url = String::new();
        let mut rest = &*written;
        while let Some(Use { before, written, after, .. }) = Use::first(rest) {
            url += &(own_text(before)? + &self.variables.fill(written)?);
            rest = after;
        }
        let mut target = Target::of(&(url + &own_text(rest)?));
        if !self.arguments.has(Switch::PathAsIs) {
            target.remove_dot_segments();
        }
        for Argument { written, .. } in self.arguments.all(Valued::UrlQuery) {
            let pair = written.strip_prefix(b"+").map(|ready| self.text(ready));
            target.add_query(&pair.unwrap_or_else(|| self.urlencoded(written))?);
        }
        Ok(target)
    }

    fn headers(&mut self, target: &Target) -> Result<(), Error> {
        for Argument { written, .. } in self.arguments.all(Valued::Header) {
            let lines = match written.strip_prefix(b"@") {
                Some(name) => {
                    let file = self.file(&self.text(name)?)?;
                    ferrite_text::decode(&file.bytes()?)
                        .lines()
                        .filter(|it| !it.is_empty())
                        .map(str::to_owned)
                        .collect()
                }
                None => vec![self.text(written)?],
            };
            for line in lines {
                match (line.split_once(':'), line.trim_end().strip_suffix(';')) {
                    (Some((name, value)), _) if value.trim().is_empty() => self.draft.omitted.push(name.trim().into()),
                    (Some((name, value)), _) => self.draft.headers.add(name.trim(), value.trim_matches([' ', '\t'])),
                    (None, Some(name)) => self.draft.headers.add(name, ""),
                    (None, None) => self.draft.notes.push("ignored a header with no colon, as curl does".into()),
                }
            }
        }
        match self.last(Valued::UserAgent)? {
            Some(agent) if agent.is_empty() => self.draft.omitted.push("User-Agent".into()),
            agent => self.imply("User-Agent", agent),
        }
        let referer = self.last(Valued::Referer)?.map(|it| it.trim_end_matches(";auto").to_owned());
        self.imply("Referer", referer.filter(|it| !it.is_empty()));
        let range = self.last(Valued::Range)?;
        self.imply("Range", range.map(|it| format!("bytes={it}{}", if it.contains('-') { "" } else { "-" })));
        let cookies = self.cookies(target)?;
        self.imply("Cookie", Some(cookies.join("; ")).filter(|it| !it.is_empty()));
        Ok(())
    }

    /// A header that an option stands for gives way to a `-H` of its name.
    fn imply(&mut self, name: &str, value: Option<impl Into<String>>) {
        if let Some(value) = value.filter(|_| !self.draft.omitted.iter().any(|it| it.eq_ignore_ascii_case(name))) {
            self.draft.headers.add_if_missing(name, value);
        }
    }

    fn cookies(&mut self, target: &Target) -> Result<Vec<String>, Error> {
        let mut cookies = Vec::new();
        for Argument { written, .. } in self.arguments.all(Valued::Cookie) {
            let text = self.text(written)?;
            if text.contains('=') {
                cookies.push(text);
            } else if let Ok(path) = self.files.find(&text) {
                cookies.extend(target.cookies_in(&files::read_text(&path)?));
            } else if !text.is_empty() {
                self.draft.notes.push("the file of cookies that -b names is not there".into());
            }
        }
        Ok(cookies)
    }

    fn body(&mut self, target: &mut Target) -> Result<(), Error> {
        let data = self.data()?;
        let fields = self.fields()?;
        let upload = self.last(Valued::Upload)?;
        let is_head = self.arguments.has(Switch::Head);
        let is_query = self.arguments.has(Switch::Get);
        let ways = [data.is_some() && !is_query, !fields.is_empty(), upload.is_some(), is_head];
        if ways.into_iter().filter(|&is_used| is_used).count() > 1 {
            return Err(Error::malformed("curl takes only one of -d, -F, -T and -I"));
        }
        let mut method = if is_head { "HEAD" } else { "GET" };
        if self.arguments.all(Valued::Data(Data::Json)).next().is_some() {
            self.imply("Content-Type", Some("application/json"));
            self.imply("Accept", Some("application/json"));
        }
        match data {
            Some(data) if is_query => target.add_query(&ferrite_text::decode_fragment(&data.bytes()?)),
            Some(data) => {
                self.imply("Content-Type", Some(FORM));
                self.draft.body = data;
                method = "POST";
            }
            None => {}
        }
        if !fields.is_empty() {
            self.multipart(&fields)?;
            method = "POST";
        } else if let Some(name) = upload {
            let file = self.file(&name)?;
            self.draft.body.push(file);
            if target.path.ends_with('/') && name != "-" {
                target.path += &ferrite_http::encoded(name.rsplit(['/', '\\']).next().unwrap_or(&name));
            }
            method = "PUT";
        }
        self.draft.method = self.last(Valued::Request)?.unwrap_or_else(|| method.into());
        Ok(())
    }

    /// Whether a file is meant is told before variables are filled in, so that no value can name one.
    fn data(&mut self) -> Result<Option<Body>, Error> {
        let mut data: Option<Body> = None;
        for Argument { option, written } in &self.arguments.values {
            let Valued::Data(kind) = *option else { continue };
            let part = match (kind, written.strip_prefix(b"@")) {
                (Data::Urlencode, _) => Part::Bytes(self.urlencoded(written)?.into()),
                (Data::Raw, _) | (_, None) => Part::Bytes(self.bytes(written)?),
                (Data::Binary | Data::Json, Some(name)) => self.file(&self.text(name)?)?,
                (Data::Ascii, Some(name)) => {
                    let mut bytes = self.file(&self.text(name)?)?.bytes()?.into_owned();
                    bytes.retain(|byte| !b"\r\n".contains(byte));
                    Part::Bytes(bytes)
                }
            };
            let body = data.get_or_insert_default();
            body.add(if body.parts.is_empty() || kind == Data::Json { "" } else { "&" });
            body.push(part);
        }
        Ok(data)
    }

    /// `text`, `name=text` or `name@path`; the name may be empty.
    fn urlencoded(&mut self, written: &[u8]) -> Result<String, Error> {
        let position = |mark: u8| written.iter().position(|&byte| byte == mark);
        let (name, content) = match (position(b'='), position(b'@')) {
            (Some(at), _) => (self.text(&written[..at])?, self.bytes(&written[at + 1..])?),
            (None, Some(at)) => {
                (self.text(&written[..at])?, self.file(&self.text(&written[at + 1..])?)?.bytes()?.into())
            }
            (None, None) => (String::new(), self.bytes(written)?),
        };
        let encoded = ferrite_http::encoded(&content).replace("%20", "+");
        Ok(if name.is_empty() { encoded } else { format!("{name}={encoded}") })
    }

    fn fields(&self) -> Result<Vec<Field>, Error> {
        let field = |Argument { option, written }: &Argument| match option {
            Valued::Form => Some(Field::parse(&ferrite_text::decode_fragment(written))),
            Valued::FormString => Some(Field::literal(&ferrite_text::decode_fragment(written))),
            _ => None,
        };
        self.arguments
            .values
            .iter()
            .filter_map(field)
            .map(|field| field?.filled(|it| self.variables.fill(it)))
            .collect()
    }

    fn multipart(&mut self, fields: &[Field]) -> Result<(), Error> {
        let headers = &mut self.draft.headers;
        let mut media = headers.get("Content-Type").unwrap_or("multipart/form-data").to_owned();
        let stated = ferrite_text::pattern!(r#"(?i)boundary="?([^";]+)"#).captures(&media).map(|it| it[1].to_owned());
        let boundary = stated.unwrap_or_else(|| {
            let boundary = format!("----{}", uuid::Uuid::new_v4().simple());
            media += &format!("; boundary={boundary}");
            boundary
        });
        headers.remove("Content-Type");
        headers.add("Content-Type", media);
        let disposition = if headers.media_type() == "multipart/form-data" { "form-data" } else { "attachment" };
        for field in fields {
            let content =
                if field.is_from_file { self.file(&field.content)? } else { Part::Bytes(field.content.clone().into()) };
            self.draft.body.add(format!("--{boundary}\r\n{}", field.head(disposition)));
            self.draft.body.push(content);
            self.draft.body.add("\r\n");
            self.draft.notes.extend(field.is_cut.then(|| "a -F value ends at its semicolon, as in curl".to_owned()));
        }
        self.draft.body.add(format!("--{boundary}--\r\n"));
        Ok(())
    }

    fn login(&mut self) -> Result<(), Error> {
        if self.draft.headers.get("Authorization").is_some() {
            return Ok(());
        }
        let in_url = || Address::resolve(&self.draft.url, &mut Headers::default(), Default::default()).ok()?.user;
        let user = self.last(Valued::User)?.or_else(in_url);
        let pair = user.as_deref().map(|it| it.split_once(':').unwrap_or((it, "")));
        match (pair, self.last(Valued::AwsSignature)?, self.last(Valued::Bearer)?) {
            (Some((id, secret)), Some(provider), _) => {
                let mut parts = provider.split(':').map(str::to_owned);
                if parts.by_ref().take(2).any(|it| !["aws", "amz"].contains(&&*it.to_lowercase())) {
                    return Err(Error::malformed("of curl's --aws-sigv4, only aws:amz is supported"));
                }
                let key = AwsKey {
                    id: id.into(),
                    secret: secret.into(),
                    region: parts.next(),
                    service: parts.next(),
                    token: None,
                };
                self.draft.login = Some(Login::Aws(key));
            }
            (Some((user, password)), ..) if self.arguments.has(Switch::Digest) => {
                self.draft.login = Some(Login::Digest { user: user.into(), password: password.into() });
            }
            (.., Some(token)) => self.imply("Authorization", Some(format!("Bearer {token}"))),
            _ => self.imply("Authorization", pair.map(|(user, it)| authorization::basic(&format!("{user}:{it}")))),
        }
        Ok(())
    }

    fn connection(&mut self, settings: &mut Settings) -> Result<(), Error> {
        if let Some(seconds) = self.last(Valued::MaxTime)? {
            settings.timeout = seconds.parse().map_err(|_| Error::malformed("curl's --max-time needs a number"))?;
        }
        settings.follow_redirects &= self.last(Valued::MaxRedirects)?.is_none_or(|count| count != "0");
        if let Some(proxy) = self.last(Valued::Proxy)?.filter(|it| !it.is_empty()) {
            let (scheme, place) = proxy.split_once("://").unwrap_or(("http", &proxy));
            let login = self
                .last(Valued::ProxyUser)?
                .map(|it| it.splitn(2, ':').map(ferrite_http::encoded).collect::<Vec<_>>());
            let login = login.map(|parts| parts.join(":") + "@").unwrap_or_default();
            self.draft.proxy = Some(format!("{scheme}://{login}{place}"));
        }
        let is_secure = self.draft.url.to_lowercase().starts_with("https:");
        if let Some(certificate) = self.last(Valued::Certificate)?.filter(|_| is_secure) {
            // What follows a colon is a passphrase, which no message may show.
            if certificate.get(2..).is_some_and(|it| it.contains(':')) {
                return Err(Error::malformed("a passphrase in curl's --cert is not supported"));
            }
            let key = self.last(Valued::Key)?.map(|key| self.files.find(&key)).transpose()?;
            self.draft.certificate = Some(ClientCertificate { cert: self.files.find(&certificate)?, key });
        }
        Ok(())
    }
}
