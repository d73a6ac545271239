//! Libdoc's XML, in its old layout and its new one.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrite_text::pattern;
use foldhash::HashMap;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::data::{Argument, ArgumentKind, Data, Details, Keyword, Source};

/// A library, or a variable file.
#[derive(Debug, Default)]
pub struct Library {
    pub name: String,
    pub version: String,
    pub source: Option<Arc<Path>>,
    pub data: Arc<Data>,
}

impl Library {
    /// `None` for other XML, and for broken XML.
    pub fn parse(xml: &str) -> Option<Self> {
        let mut reader = Reader::from_str(xml);
        reader.config_mut().expand_empty_elements = true;
        let mut builder = Builder::default();
        loop {
            match reader.read_event().ok()? {
                Event::Start(tag) => builder.open(&tag)?,
                Event::Text(piece) => builder.text += &lossy(piece.as_ref()),
                Event::CData(piece) => builder.text += &lossy(piece.as_ref()),
                Event::GeneralRef(name) => {
                    builder.text += &quick_xml::escape::unescape(&format!("&{};", lossy(name.as_ref()))).ok()?;
                }
                Event::End(_) if builder.path.len() == 1 => return Some(builder.finish()),
                Event::End(_) => builder.close()?,
                Event::Eof => return None,
                _ => {}
            }
        }
    }
}

/// An element, by what it holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Element {
    /// The root, or a wrapper of its keywords or its types.
    Top,
    Version,
    Keyword,
    Documentation,
    Arguments,
    /// It is only text in the old layout.
    OldArgument,
    Argument,
    ArgumentName,
    ArgumentDefault,
    ArgumentDocumentation,
    ArgumentType,
    /// A type's definition, or the wrapper of its members.
    Type,
    Other,
}

#[derive(Default)]
struct Builder {
    library: Library,
    format: String,
    keywords: Vec<Keyword>,
    arguments: Vec<Argument>,
    /// Each enumeration's members.
    members: HashMap<String, Vec<String>>,
    type_name: String,
    path: Vec<Element>,
    text: String,
}

impl Builder {
    fn open(&mut self, tag: &BytesStart) -> Option<()> {
        use Element::*;
        let name = tag.name();
        let source = || attribute(tag, "source").map(|path| Arc::from(PathBuf::from(path)));
        let element = match (self.path.last().copied(), &*lossy(name.as_ref())) {
            (None, "keywordspec") => {
                self.library.name = attribute(tag, "name")?;
                self.library.source = source();
                self.format = attribute(tag, "format").unwrap_or_default();
                Top
            }
            (None, _) => return None,
            (Some(Top), "keywords" | "typedocs" | "datatypes" | "enums") => Top,
            (Some(Top), "version") => Version,
            (Some(Top), "kw") => {
                let line = attribute(tag, "lineno").and_then(|line| line.parse().ok()).unwrap_or(1);
                self.keywords.push(crate::data::Keyword {
                    name: attribute(tag, "name")?.into(),
                    source: source().or(self.library.source.clone()).map(|path| Source { path, line }),
                    is_markdown: self.format == "MARKDOWN",
                    ..Default::default()
                });
                Keyword
            }
            (Some(Top), "type" | "enum") => {
                self.type_name = attribute(tag, "name").unwrap_or_default();
                Type
            }
            (Some(Type), "members") => Type,
            (Some(Type), "member") => {
                self.members.entry(self.type_name.clone()).or_default().extend(attribute(tag, "name"));
                Other
            }
            (Some(Keyword), "doc") => Documentation,
            (Some(Keyword), "arguments") => Arguments,
            (Some(Arguments), "arg") => attribute(tag, "kind").map_or(OldArgument, |kind| self.open_argument(&kind)),
            (Some(Argument), "name") => ArgumentName,
            (Some(Argument), "default") => ArgumentDefault,
            (Some(Argument), "doc") => ArgumentDocumentation,
            (Some(Argument | ArgumentType), "type") => {
                let is_union = attribute(tag, "union").is_some();
                let name = attribute(tag, "name").filter(|_| !is_union);
                self.details()?.types.extend(name.clone());
                if name.is_some_and(|name| name != "Literal") { Other } else { ArgumentType }
            }
            _ => Other,
        };
        self.path.push(element);
        self.text.clear();
        Some(())
    }

    fn open_argument(&mut self, kind: &str) -> Element {
        let kind = match kind {
            "POSITIONAL_ONLY_MARKER" => return Element::Other,
            "POSITIONAL_ONLY" => ArgumentKind::PositionalOnly,
            "VAR_POSITIONAL" => ArgumentKind::Rest,
            "NAMED_ONLY_MARKER" => ArgumentKind::Marker,
            "NAMED_ONLY" => ArgumentKind::NamedOnly,
            "VAR_NAMED" => ArgumentKind::Options,
            _ => ArgumentKind::Either,
        };
        self.arguments.push(Argument { kind, ..Argument::default() });
        Element::Argument
    }

    fn close(&mut self) -> Option<()> {
        let text = std::mem::take(&mut self.text);
        let is_html = self.format == "HTML";
        let prose = |text: String| if is_html { without_tags(&text) } else { text };
        match self.path.pop()? {
            Element::Version => self.library.version = text,
            Element::Documentation => self.keywords.last_mut()?.documentation = prose(text).into(),
            Element::OldArgument => self.arguments.push(old_argument(text.trim())),
            Element::ArgumentName => self.arguments.last_mut()?.name = text.into(),
            Element::ArgumentDefault => self.arguments.last_mut()?.default = Some(text.into()),
            Element::ArgumentDocumentation => self.details()?.documentation = prose(text),
            // Before Robot 6.1 the name was the text.
            Element::ArgumentType if !text.trim().is_empty() => self.details()?.types.push(text.trim().into()),
            Element::Keyword => {
                self.keywords.last_mut()?.arguments = Argument::settled(std::mem::take(&mut self.arguments));
            }
            _ => {}
        }
        Some(())
    }

    fn details(&mut self) -> Option<&mut Details> {
        Some(self.arguments.last_mut()?.details.get_or_insert_default())
    }

    fn finish(mut self) -> Library {
        let arguments = self.keywords.iter_mut().flat_map(|keyword| &mut keyword.arguments);
        for Details { types, choices, .. } in arguments.filter_map(|argument| argument.details.as_deref_mut()) {
            types.retain(|name| name != "Literal");
            for name in types.iter() {
                match name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
                    Some(literal) => choices.push(literal.into()),
                    None if name == "bool" => choices.extend(["True", "False"].map(String::from)),
                    None => choices.extend(self.members.get(name).into_iter().flatten().cloned()),
                }
            }
        }
        Library { data: Arc::new(Data::of(self.keywords, Vec::new())), ..self.library }
    }
}

fn lossy(text: &(impl AsRef<[u8]> + ?Sized)) -> std::borrow::Cow<'_, str> {
    String::from_utf8_lossy(text.as_ref())
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let value = tag.try_get_attribute(name).ok()??.value;
    quick_xml::escape::unescape(&lossy(value.as_ref())).ok().map(String::from)
}

/// `*rest`, `speed=1`, or as Robot 3.1 and 3.2 wrote it, `speed: int = 1`.
fn old_argument(text: &str) -> Argument {
    let (head, default) = text.split_once('=').map_or((text, None), |(head, default)| (head, Some(default.trim())));
    let starred = head.split(':').next().unwrap_or(head).trim();
    let kind = match starred {
        "*" => ArgumentKind::Marker,
        _ if starred.starts_with("**") => ArgumentKind::Options,
        _ if starred.starts_with('*') => ArgumentKind::Rest,
        _ => ArgumentKind::Either,
    };
    Argument { name: starred.trim_start_matches('*').into(), kind, default: default.map(Box::from), details: None }
}

fn without_tags(html: &str) -> String {
    let spaced = html.replace("</p>", "\n").replace("</td>\n", " | ").replace("<li>", "- ");
    let text = pattern!(r"<[^>]*>").replace_all(&spaced, "").into_owned();
    quick_xml::escape::unescape(&text).map_or_else(|_| text.clone(), String::from).trim().to_owned()
}
