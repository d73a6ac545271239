//! Where an address ends.

use linkify::{LinkFinder, LinkKind};

use super::{Address, Spelling, escapes};
use crate::{is_unspaced_script, is_wide_punctuation, pattern, url};

/// How much of the line before an address says what it stands in.
const CONTEXT: usize = 300;
/// No browser takes a longer one.
const LONGEST: usize = 32 * 1024;

/// What the line before an address tells about it.
struct Context<'a> {
    before: &'a str,
    spelling: Spelling,
    /// It is an attribute's value, or an element's text.
    is_in_tag: bool,
    is_in_single_quotes: bool,
}

/// An address and what follows it in one piece, with escapes undone.
struct Piece {
    text: String,
    /// For each byte of the text, where its character ends in the line.
    ends: Vec<usize>,
    /// The character that ended the piece.
    stop: Option<char>,
}

/// The address that starts at a byte of a line. `scheme` is put in front of it.
pub fn read(line: &str, start: usize, scheme: &str, spelling: Spelling) -> Option<Address> {
    let context = Context::new(&line[line.floor_char_boundary(start.saturating_sub(CONTEXT))..start], spelling);
    let piece = Piece::read(line, start, scheme, &context);
    let length = context.enclosed_length(&piece).or_else(|| context.length_in_prose(&piece))?;
    let url = &piece.text[..length];
    let has_body = url.split_once("://").is_some_and(|(_, body)| body.contains(char::is_alphanumeric));
    has_body.then(|| Address { range: start..piece.ends[length - 1], url: url.to_owned() })
}

impl Piece {
    fn read(line: &str, start: usize, scheme: &str, context: &Context) -> Self {
        let has_entities = context.is_in_tag || context.spelling == Spelling::Markup;
        let mut piece = Self { text: scheme.to_owned(), ends: vec![start; scheme.len()], stop: None };
        let mut at = start;
        while let Some(escapes::Written { character, length }) = escapes::first(&line[at..], has_entities) {
            at += length;
            let is_apostrophe = || piece.text.ends_with(is_latin) && line[at..].starts_with(is_latin);
            let is_stop = match character {
                '"' | '<' | '>' | '`' | '\u{200b}' | '\u{feff}' => true,
                '\'' => context.is_in_single_quotes && length == 1 && !is_apostrophe(),
                '’' => !is_apostrophe(),
                _ if is_wide_punctuation(character) => !context.is_exact(),
                _ => character.is_whitespace() || character.is_control(),
            };
            if is_stop || piece.text.len() > LONGEST {
                piece.stop = Some(character);
                break;
            }
            piece.text.push(character);
            piece.ends.resize(piece.text.len(), at);
        }
        piece
    }
}

impl<'a> Context<'a> {
    fn new(before: &'a str, spelling: Spelling) -> Self {
        let in_tag = pattern!(r#"(?i)(?:(?:<[a-z][^<>]*|href|src|srcset|action)=\\?["']?|<[a-z][^<>]*>)$"#);
        let mut is_in_single_quotes = false;
        for (at, _) in before.match_indices('\'') {
            let is_apostrophe = before[..at].ends_with(is_latin) && before[at + 1..].starts_with(is_latin);
            is_in_single_quotes ^= !is_apostrophe;
        }
        is_in_single_quotes |= before.ends_with('\'');
        Self { before, spelling, is_in_tag: in_tag.is_match(before), is_in_single_quotes }
    }

    /// Markup delimits the address, so nothing in it is punctuation.
    fn is_exact(&self) -> bool {
        self.before.ends_with('<') || (self.is_in_tag && self.before.ends_with(['"', '\'']))
    }

    /// An address that fills its quotes or angle brackets is taken whole.
    fn enclosed_length(&self, piece: &Piece) -> Option<usize> {
        let closer = match self.before.chars().next_back()? {
            '<' => '>',
            quote @ ('"' | '\'' | '`') => quote,
            _ => return None,
        };
        if piece.stop != Some(closer) {
            return None;
        }
        // Prose may put its comma inside the quotes.
        let text = if self.is_exact() { &piece.text } else { piece.text.trim_end_matches(['.', ',', ';', ':']) };
        (self.is_exact() || next_in_list(text).is_none()).then_some(text.len())
    }

    fn length_in_prose(&self, piece: &Piece) -> Option<usize> {
        let mut text = self.before_markup(&piece.text, piece.stop);
        loop {
            let linked = &text[..linkified_length(text)?];
            text = self.without_emphasis(&linked[..unclosed_bracket(linked).unwrap_or(linked.len())]);
            if text.len() == linked.len() {
                return Some(text.len());
            }
        }
    }

    /// Up to the next address of a list, the next cell of a table, or the end of a comment or of bold text.
    fn before_markup<'t>(&self, text: &'t str, stop: Option<char>) -> &'t str {
        // Outside a table, a bar may part the values of a query.
        let query = text.find('?').filter(|_| !self.before.contains('|')).unwrap_or(text.len());
        let ends = [
            next_in_list(text),
            text[..query].find('|'),
            text.find("**").filter(|_| self.before.contains("**")),
            text.find("~~").filter(|_| self.before.contains("~~")),
            text.strip_suffix("*/").filter(|_| self.before.contains("/*")).map(str::len),
            text.strip_suffix("--").filter(|_| stop == Some('>')).map(str::len),
            words_after_host(text),
        ];
        text[..ends.into_iter().flatten().min().unwrap_or(text.len())].trim_end_matches('|')
    }

    /// Outside Markdown, `#__init__` keeps its end unless something before it opens emphasis.
    fn without_emphasis<'t>(&self, text: &'t str) -> &'t str {
        let bare = text.trim_end_matches(['_', '~']);
        let is_emphasis = self.spelling == Spelling::Markdown
            || !bare.ends_with(char::is_alphanumeric)
            || pattern!(r"(?:^|[^0-9A-Za-z_])[_~]").is_match(self.before);
        if is_emphasis { bare } else { text }
    }
}

/// `linkify` reads a copy of the same length, without what browsers take and it does not.
fn linkified_length(text: &str) -> Option<usize> {
    let host = text.find("://")? + 3;
    let path = text[host..].find(['/', '?', '#']).map_or(text.len(), |at| host + at);
    let in_place = |(at, character): (usize, char)| match character {
        '|' => '-',
        '#' if at == path => '/',
        // Containers' names, and placeholders.
        '_' | '$' | '{' | '}' | '%' if at < path && text[at..path].contains(char::is_alphanumeric) => 'x',
        '_' | '~' if at < path => '.',
        _ => character,
    };
    let copy: String = text.char_indices().map(in_place).collect();
    let mut finder = LinkFinder::new();
    finder.kinds(&[LinkKind::Url]).links(&copy).next().filter(|link| link.start() == 0).map(|link| link.end())
}

fn next_in_list(text: &str) -> Option<usize> {
    text.match_indices([',', ';']).map(|(at, _)| at).find(|&at| text.get(at + 1..at + 9).is_some_and(url::is_web))
}

/// Chinese and Japanese go on with no space. In a path their letters may belong, but not after an ASCII host or port.
fn words_after_host(text: &str) -> Option<usize> {
    let host = text.find("://")? + 3;
    let authority = text[host..].split(['/', '?', '#']).next()?;
    let words = authority.find(is_unspaced_script)?;
    let is_whole =
        authority[..words].ends_with(|c: char| c.is_ascii_alphanumeric()) && !authority[words..].contains('.');
    is_whole.then_some(host + words)
}

fn unclosed_bracket(text: &str) -> Option<usize> {
    let mut open = Vec::new();
    for (at, bracket) in text.match_indices(['(', '[', '{', ')', ']', '}']) {
        if "([{".contains(bracket) {
            open.push(at);
        } else {
            open.pop();
        }
    }
    open.first().copied()
}

fn is_latin(character: char) -> bool {
    character.is_alphanumeric() && !is_unspaced_script(character)
}
