//! What an element's name says about the blanks in and around it.

use foldhash::HashSet;
use memchr::memmem;

use super::lexer::{self, Dialect, Kind, Lexer};

const XHTML: &str = "http://www.w3.org/1999/xhtml";
const SVG: &str = "http://www.w3.org/2000/svg";
const XSLT: &str = "http://www.w3.org/1999/XSL/Transform";

const VOID: [&str; 14] =
    ["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source", "track", "wbr"];

/// The language of an element's content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    Xml,
    Html,
    Svg,
    /// XSLT ignores blanks between elements, even between those of the HTML that it writes.
    Stylesheet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Other,
    /// An HTML block whose name data seldom has.
    HtmlBlock,
    /// Part of a sentence, in any vocabulary.
    Phrase,
    /// Like `Phrase`, but data has such one-letter names too.
    Font,
    /// Part of a sentence in HTML alone.
    HtmlInline,
    /// It sits in a line of HTML, but is never part of a word.
    Control,
    /// Every blank in it is content, in any vocabulary.
    Prose,
    Pre,
    /// `script`, `style` or `textarea`.
    Raw,
    Svg,
    SvgText,
}

impl Class {
    pub fn is_inline(self) -> bool {
        matches!(self, Self::Phrase | Self::Font | Self::HtmlInline)
    }
}

/// How an element stands to the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    /// Blanks between them mean nothing.
    Free,
    /// A blank between them shows, and one more does no harm.
    Loose,
    /// They are parts of a sentence, and of one word if no blank is between them.
    Tight,
}

/// An element, as far as its neighbours care.
#[derive(Clone, Copy, Debug)]
pub struct Neighbour<'a> {
    pub name: &'a str,
    pub class: Class,
    pub holds_text: bool,
}

pub struct Vocabulary<'a> {
    /// That of the top level.
    pub context: Context,
    /// The likelier reading.
    pub dialect: Dialect,
    /// The names that stand inside a sentence somewhere in this text.
    pub phrases: HashSet<&'a str>,
    /// The prefixes of XHTML and SVG.
    web_prefixes: Vec<&'a str>,
    /// The names that the doctype gives mixed content or `xml:space`.
    declared_prose: HashSet<&'a str>,
}

impl<'a> Vocabulary<'a> {
    /// Reads as far as the first tag.
    pub fn of(text: &'a str, start: usize, is_html: bool) -> Self {
        let mut vocabulary = Self {
            context: if is_html { Context::Html } else { Context::Xml },
            dialect: if is_html { Dialect::Html } else { Dialect::Xml },
            phrases: HashSet::default(),
            web_prefixes: web_prefixes(&text[start..]),
            declared_prose: HashSet::default(),
        };
        let mut tokens = Lexer::new(text, start, Dialect::Xml)
            .map(|token| (token.kind, &text[token.span]))
            .filter(|(kind, source)| *kind != Kind::Comment && !source.trim_ascii().is_empty());
        let mut starts_as_html = false;
        while let Some((kind, source)) = tokens.next() {
            if kind == Kind::Instruction {
                starts_as_html |= source.get(..14).is_some_and(|head| head.eq_ignore_ascii_case("<!doctype html"));
                vocabulary.read_declarations(source);
                continue;
            }
            if matches!(kind, Kind::Open | Kind::Single) {
                let name = lexer::name(source);
                if is_stylesheet(name, source) {
                    vocabulary.context = Context::Stylesheet;
                    return vocabulary;
                }
                starts_as_html |= match vocabulary.class(name) {
                    Class::HtmlBlock | Class::Pre => true,
                    Class::Raw => !matches!(tokens.next(), Some((Kind::Open | Kind::Single, _))),
                    _ => matches!(name, "head" | "body" | "form" | "template") && !text[start..].starts_with("<?xml"),
                };
            }
            break;
        }
        if starts_as_html {
            vocabulary.context = Context::Html;
            vocabulary.dialect = Dialect::Html;
        }
        vocabulary
    }

    fn read_declarations(&mut self, doctype: &'a str) {
        for declaration in doctype.split("<!").skip(2) {
            let mut words = declaration.split_ascii_whitespace();
            let is_prose = match words.next() {
                Some("ELEMENT") => declaration.contains("#PCDATA"),
                Some("ATTLIST") => declaration.contains("xml:space") && declaration.contains("preserve"),
                _ => false,
            };
            self.declared_prose.extend(words.next().filter(|_| is_prose));
        }
    }

    #[inline]
    pub fn class(&self, name: &str) -> Class {
        if !self.declared_prose.is_empty() && self.declared_prose.contains(name) {
            return Class::Prose;
        }
        let local = self.web_prefixes.iter().find_map(|prefix| name.strip_prefix(prefix)?.strip_prefix(':'));
        let name = local.unwrap_or(name);
        // Old HTML is all capitals, while `Label` and `Button` belong to other vocabularies.
        if name.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit()) {
            return class_of(&name.to_ascii_lowercase());
        }
        class_of(name)
    }

    pub fn joint(&self, context: Context, before: Neighbour, after: Neighbour) -> Joint {
        let both = |test: &dyn Fn(Neighbour) -> bool| test(before) && test(after);
        match context {
            Context::Stylesheet => Joint::Free,
            Context::Html if both(&is_html_inline) => Joint::Tight,
            // A name with a hyphen is a custom element, which is inline until a style says otherwise.
            Context::Html if both(&|it| is_html_inline(it) || it.class == Class::Control || it.name.contains('-')) => {
                Joint::Loose
            }
            Context::Html => Joint::Free,
            Context::Xml | Context::Svg => {
                let is_phrase = |it: Neighbour| it.class == Class::Phrase || self.phrases.contains(it.name);
                let is_sentence = if is_phrase(before) || is_phrase(after) {
                    both(&|it| is_phrase(it) || is_html_inline(it)) && (before.holds_text || after.holds_text)
                } else {
                    both(&|it| it.class == Class::Font && it.holds_text) && before.name != after.name
                };
                if is_sentence { Joint::Tight } else { Joint::Free }
            }
        }
    }
}

impl Context {
    /// The context inside an element that stands in this one.
    #[inline]
    pub fn inside(self, class: Class, tag: &str) -> Self {
        match class {
            _ if self == Self::Stylesheet => self,
            Class::HtmlBlock => Self::Html,
            Class::Svg => Self::Svg,
            _ if tag.len() > XHTML.len() && has_attribute(tag, "xmlns", XHTML) => Self::Html,
            _ => self,
        }
    }

    /// Whether every blank is content, in an element that has this context inside.
    #[inline]
    pub fn preserves(self, class: Class, tag: &str) -> bool {
        match (self, class) {
            (_, Class::Prose) | (Self::Html, Class::Pre | Class::Raw) | (Self::Svg, Class::SvgText) => true,
            (Self::Stylesheet, Class::Pre) => true,
            _ => tag.len() > "xml:space='preserve'".len() && has_attribute(tag, "xml:space", "preserve"),
        }
    }
}

fn has_attribute(tag: &str, name: &str, value: &str) -> bool {
    tag.contains(name) && lexer::attributes(tag).any(|attribute| attribute.name == name && attribute.value == value)
}

fn is_html_inline(element: Neighbour) -> bool {
    element.class.is_inline()
}

/// Whether HTML has an element of this name inside sentences.
pub fn is_inline(name: &str) -> bool {
    class_of(name).is_inline()
}

/// Tells HTML's void elements from XML's of the same names, which have closing tags.
pub struct Voids<'a> {
    text: &'a str,
    start: usize,
    /// The offset of the last closing tag of each name, once one has been asked about.
    closers: Option<[usize; VOID.len()]>,
}

impl<'a> Voids<'a> {
    pub fn new(text: &'a str, start: usize) -> Self {
        Self { text, start, closers: None }
    }

    /// For an opening tag that ends at `offset`.
    #[inline]
    pub fn is_void(&mut self, name: &str, offset: usize) -> bool {
        let Some(index) = void_index(name) else { return false };
        let closers = self.closers.get_or_insert_with(|| {
            let mut closers = [0; VOID.len()];
            for at in memmem::find_iter(&self.text.as_bytes()[self.start..], "</").map(|at| self.start + at) {
                if let Some(index) = void_index(lexer::name(&self.text[at..])) {
                    closers[index] = at;
                }
            }
            closers
        });
        closers[index] < offset
    }
}

#[inline]
pub fn void_index(name: &str) -> Option<usize> {
    VOID.iter().position(|void| void.eq_ignore_ascii_case(name))
}

fn is_stylesheet(name: &str, tag: &str) -> bool {
    let declaration = name.split_once(':').map_or_else(|| "xmlns".to_owned(), |(prefix, _)| format!("xmlns:{prefix}"));
    name.starts_with("xsl:") || has_attribute(tag, &declaration, XSLT)
}

fn web_prefixes(text: &str) -> Vec<&str> {
    // Each name is compared with all of them.
    const MOST: usize = 4;
    let mut prefixes = Vec::new();
    for at in memmem::find_iter(text.as_bytes(), "xmlns:") {
        let rest = &text[at + "xmlns:".len()..];
        let Some(length) = rest.bytes().take(32).position(|byte| byte == b'=') else { continue };
        let address = rest[length + 1..].trim_start_matches(['"', '\'']);
        if (address.starts_with(XHTML) || address.starts_with(SVG))
            && prefixes.len() < MOST
            && !prefixes.contains(&&rest[..length])
        {
            prefixes.push(&rest[..length]);
        }
    }
    prefixes
}

#[inline]
fn class_of(name: &str) -> Class {
    match name {
        "html" | "div" | "p" | "ul" | "ol" | "li" | "dl" | "dt" | "dd" | "tr" | "td" | "th" | "nav" | "h1" | "h2"
        | "h3" | "h4" | "h5" | "h6" | "blockquote" | "figcaption" => Class::HtmlBlock,
        "span" | "em" | "strong" | "sub" | "sup" | "kbd" | "samp" | "tt" | "tspan" => Class::Phrase,
        // DocBook's, JATS's and OpenDocument's.
        "emphasis" | "subscript" | "superscript" | "italic" | "text:span" => Class::Phrase,
        "b" | "i" | "u" => Class::Font,
        "a" | "abbr" | "acronym" | "bdi" | "bdo" | "big" | "cite" | "code" | "del" | "dfn" | "font" | "img" | "ins"
        | "label" | "mark" | "q" | "ruby" | "s" | "small" | "strike" | "time" | "var" | "wbr" => Class::HtmlInline,
        "button" | "input" | "select" | "output" | "meter" | "progress" => Class::Control,
        "para" | "simpara" | "programlisting" | "literallayout" | "textPath" | "text:p" | "text:h" | "xsl:text" => {
            Class::Prose
        }
        "pre" => Class::Pre,
        "script" | "style" | "textarea" => Class::Raw,
        "svg" => Class::Svg,
        "text" => Class::SvgText,
        _ => Class::Other,
    }
}
