//! Libdoc's XML, in its old layout and its new one.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrite_text::pattern;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::{Data, Keyword, Variable};

#[derive(Debug, Default)]
pub struct Library {
    pub name: String,
    pub source: Option<Arc<Path>>,
    pub data: Arc<Data>,
}

impl Library {
    /// `None` for other XML, and for broken XML.
    pub fn parse(xml: &str) -> Option<Self> {
        let (mut reader, mut library, mut data) = (Reader::from_str(xml), Self::default(), Data::default());
        reader.config_mut().expand_empty_elements = true;
        let (mut path, mut text, mut is_html) = (Vec::<String>::new(), String::new(), false);
        let (mut arguments, mut kind) = (Vec::<String>::new(), String::new());
        loop {
            let event = reader.read_event().ok()?;
            let inside: Vec<_> = path.iter().skip(1).map(String::as_str).filter(|&it| it != "keywords").collect();
            match event {
                Event::Start(tag) => {
                    let name = String::from_utf8_lossy(tag.name().as_ref().as_ref()).into_owned();
                    let source = attribute(&tag, "source").map(|it| Arc::from(PathBuf::from(it)));
                    match (&inside[..], &*name) {
                        _ if path.is_empty() && name != "keywordspec" => return None,
                        _ if path.is_empty() => {
                            (library.name, library.source) = (attribute(&tag, "name")?, source);
                            is_html = attribute(&tag, "format").is_some_and(|it| it == "HTML");
                        }
                        ([], "kw") => {
                            let line = attribute(&tag, "lineno").and_then(|it| it.parse().ok());
                            let source = source.or(library.source.clone()).zip(line.or(Some(1)));
                            data.keywords.push(Keyword {
                                name: attribute(&tag, "name")?.into(),
                                source,
                                ..Keyword::default()
                            });
                        }
                        ([], "variable") => data.variables.push(Variable {
                            name: attribute(&tag, "name")?.into(),
                            at: 0,
                            value: attribute(&tag, "value").map(Box::from),
                        }),
                        (["kw", "arguments"], "arg") => kind = attribute(&tag, "kind").unwrap_or_default(),
                        _ => {}
                    }
                    path.push(name);
                    text.clear();
                }
                Event::Text(piece) => text += &String::from_utf8_lossy(piece.as_ref().as_ref()),
                Event::CData(piece) => text += &String::from_utf8_lossy(piece.as_ref().as_ref()),
                Event::GeneralRef(name) => {
                    text +=
                        &quick_xml::escape::unescape(&format!("&{};", String::from_utf8_lossy(name.as_ref().as_ref())))
                            .ok()?
                }
                Event::End(_) => {
                    match (&inside[..], &*kind) {
                        (["kw", "arguments", "arg"], "") => arguments.push(without_type(text.trim())),
                        (["kw", "arguments", "arg"], "NAMED_ONLY_MARKER") => arguments.push("*".into()),
                        (["kw", "arguments", "arg", "name"], "VAR_POSITIONAL") => arguments.push(format!("*{text}")),
                        (["kw", "arguments", "arg", "name"], "VAR_NAMED") => arguments.push(format!("**{text}")),
                        (["kw", "arguments", "arg", "name"], _) if !text.is_empty() => arguments.push(text.clone()),
                        (["kw", "arguments", "arg", "default"], _) => *arguments.last_mut()? += &format!("={text}"),
                        (["kw", "doc"], _) => {
                            data.keywords.last_mut()?.documentation =
                                if is_html { without_tags(&text) } else { text.clone() }.into()
                        }
                        (["kw"], _) => {
                            data.keywords.last_mut()?.arguments = arguments.drain(..).map(Box::from).collect()
                        }
                        ([], _) if path.len() == 1 => return Some(Self { data: Arc::new(data), ..library }),
                        _ => {}
                    }
                    path.pop();
                }
                Event::Eof => return None,
                _ => {}
            }
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let value = tag.try_get_attribute(name).ok()??.value;
    quick_xml::escape::unescape(&String::from_utf8_lossy(value.as_ref().as_ref())).ok().map(String::from)
}

/// Robot 3.1 and 3.2 wrote `speed: int = 1`.
fn without_type(argument: &str) -> String {
    let (name, default) =
        argument.split_once('=').map_or((argument, None), |(name, default)| (name, Some(default.trim())));
    [name.split(':').next().unwrap_or(name).trim()].into_iter().chain(default).collect::<Vec<_>>().join("=")
}

fn without_tags(html: &str) -> String {
    let text = pattern!(r"<[^>]*>")
        .replace_all(&html.replace("</p>", "\n").replace("</td>\n", " | ").replace("<li>", "- "), "")
        .into_owned();
    quick_xml::escape::unescape(&text).map_or_else(|_| text.clone(), String::from).trim().to_owned()
}
