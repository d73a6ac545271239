//! Which texts of a line to try as paths, and in what order.

use std::ops::Range;
use std::path::PathBuf;

use ferrite_paths::caret::Caret;
use ferrite_paths::mention::{Mention, Reader};
use ferrite_paths::{Place, Spot, Target, unique, url};
use ferrite_text::pattern;

const BRACKETS: &str = "(){}[]<>'\"`";
/// A longer line is generated, and its far ends are not what is meant.
const MOST_TEXTS: usize = 200;

/// One way to read a piece of a line as a path.
#[derive(Clone, Debug)]
pub struct Reading {
    pub path: String,
    pub spot: Spot,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A word, a string or a selection.
    Whole,
    /// Several words. They are most often prose, so they get no endings.
    Words,
    /// What is left of `${ROOT}/a` without its start, which may lead anywhere.
    Tail,
}

impl Reading {
    /// As written, then without the marks around it and the place at its end.
    pub fn of(text: &str) -> Vec<Self> {
        let bare = text.trim_matches(|c: char| c.is_whitespace() || BRACKETS.contains(c) || c == ';' || c == ',');
        let located = Spot::split(text, true).or_else(|| Spot::split(bare, true));
        let plain =
            unique([text, bare, bare.trim_end_matches([':', '.'])]).into_iter().map(|path| (path, Spot::default()));
        let all = plain.chain(located).filter(|(path, _)| !path.is_empty());
        all.map(|(path, spot)| Self { path: path.to_owned(), spot, kind: Kind::Whole }).collect()
    }

    fn from_mention(mention: Mention) -> Self {
        let kind = if mention.has_spaces() { Kind::Words } else { Kind::Whole };
        Self { path: mention.path, spot: mention.spot, kind }
    }

    pub fn is_like_a_path(&self) -> bool {
        self.spot.line.is_some() || self.path.trim_end_matches('.').contains(['.', '/', '\\'])
    }
}

/// What the caret is on.
pub struct Focus<'a> {
    pub text: &'a str,
    pub shape: Shape,
    pub readings: Vec<Reading>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// In quotes or `url(…)`.
    Quoted,
    /// In `<…>`, or written with a slash.
    Path,
    /// As `a.txt` is, and `self.name`.
    Dotted,
    Word,
}

impl<'a> Focus<'a> {
    pub fn of(caret: &Caret<'a>, reader: Reader) -> Self {
        let bracketed = || Some(caret.matching(pattern!(r#"<([^\s<>"'=]+)>"#))?.get(1)?.range());
        let set_apart =
            caret.string().map(|range| (range, Shape::Quoted)).or_else(|| Some((bracketed()?, Shape::Path)));
        if let Some((range, shape)) = set_apart {
            let at = caret.at.clamp(range.start, range.end);
            let closer = caret.line[range.end..].chars().next().unwrap_or('\n');
            let is_inside = |mention: &Mention| range.contains(&mention.range.start) && !mention.path.contains(closer);
            let inner = reader.at(caret.line, at).into_iter().filter(is_inside);
            let mut readings = whole(caret.line, range.clone(), reader);
            readings.extend(inner.map(Reading::from_mention));
            readings.extend(tail(caret));
            return Self { text: caret.text(range), shape, readings };
        }
        let piece = caret.run(|c| c.is_whitespace() || BRACKETS.contains(c) || c == ',' || c == '=');
        // The `-` is of `->`.
        let text = caret.text(piece.clone()).trim_end_matches([';', '-']);
        let shape = if pattern!(r"[\w.~][/\\]|[/\\]\w").is_match(text) {
            Shape::Path
        } else if pattern!(r"\w(?:\.|::)\w").is_match(text) && !caret.line[piece.end..].starts_with('(') {
            Shape::Dotted
        } else {
            Shape::Word
        };
        let mentions = reader.at(caret.line, caret.at).into_iter();
        let mut readings: Vec<_> = mentions.map(Reading::from_mention).collect();
        for more in Reading::of(caret.text(caret.run(char::is_whitespace))).into_iter().chain(tail(caret)) {
            if !readings.iter().any(|known| known.path == more.path) {
                readings.push(more);
            }
        }
        Self { text, shape, readings }
    }

    /// Whether it is so plainly a path that nothing else on the line may stand in for it.
    pub fn counts_alone(&self) -> bool {
        matches!(self.shape, Shape::Quoted | Shape::Path)
    }
}

/// The rest of a path whose start is a variable or a template's expression.
fn tail(caret: &Caret) -> Option<Reading> {
    let found = caret.matching(pattern!(r"(?:[)}>%]|\$\w+)(/[\w./-]*\w)"))?;
    Some(Reading { path: found[1].to_owned(), spot: Spot::default(), kind: Kind::Tail })
}

pub fn selected(caret: &Caret, reader: Reader) -> Vec<Reading> {
    match caret.line[caret.at..].find(caret.selected) {
        Some(blanks) => whole(caret.line, caret.at + blanks..caret.at + blanks + caret.selected.len(), reader),
        None => Reading::of(caret.selected),
    }
}

/// A piece of a line, with the place that the line gives after it.
fn whole(line: &str, range: Range<usize>, reader: Reader) -> Vec<Reading> {
    let text = &line[range.clone()];
    let mut readings = Reading::of(text);
    let mention = reader.at(line, range.start).into_iter().find(|mention| mention.path == text);
    if let (Some(first), Some(mention)) = (readings.first_mut(), mention) {
        first.spot = mention.spot;
    }
    readings
}

/// The paths that a tool has printed with a line number.
pub fn located(line: &str, reader: Reader) -> Vec<Reading> {
    let mentions = reader.located(line).into_iter().take(MOST_TEXTS);
    mentions.map(Reading::from_mention).collect()
}

/// The offsets at which a line's import may be: its strings, the nearest to the caret first, then its first word.
pub fn import_offsets(caret: &Caret) -> Vec<usize> {
    let mut offsets: Vec<_> =
        pattern!(r#""[^"]*"|'[^']*'|=[\w./]"#).find_iter(caret.line).map(|string| string.start() + 1).collect();
    offsets.sort_by_key(|offset| offset.abs_diff(caret.at));
    offsets.truncate(4);
    offsets.push(caret.line.len() - caret.line.trim_start().len());
    offsets
}

/// The whole line, its pieces between brackets and quotes, and its words.
pub fn names(line: &str) -> Vec<&str> {
    let pieces = || line.split(|c| BRACKETS.contains(c)).map(str::trim);
    let all = [line.trim()].into_iter().chain(pieces()).chain(line.split_whitespace());
    let all = all.chain(pieces().flat_map(str::split_whitespace));
    unique(all.filter(|name| name.contains(char::is_alphanumeric) && !url::is_web(name)).take(MOST_TEXTS))
}

/// Whether it reads like `using System;`. In a language that has no rule, that may well name a library.
pub fn imports_a_name(line: &str) -> bool {
    pattern!(r"^\s*(?:import|using|use|open)(?:\s+(?:qualified|static))?\s+\w+(?:(?:\.|::)[A-Z]\w*)*\s*(?:$|[;(]|as\s)")
        .is_match(line)
}

pub fn is_quoted_in(line: &str, text: &str) -> bool {
    ['"', '\''].iter().any(|quote| line.contains(&format!("{quote}{text}{quote}")))
}

/// The file and the line of an entry in Find Results.
pub fn find_result(caret: &Caret, document: &str) -> Option<Target> {
    let digits = caret.line.trim_start().split([':', ' ']).next().filter(|_| caret.line.starts_with(' '));
    let line = digits.and_then(|it| it.parse().ok());
    let mut upwards = document[..caret.start + caret.line.len()].rsplit('\n');
    let heading = if line.is_some() { upwards.find(|it| !it.starts_with(' '))? } else { caret.line };
    let path = Some(PathBuf::from(heading.strip_suffix(':')?)).filter(|it| it.is_absolute() && it.is_file())?;
    Some(Target { text: heading.into(), place: Some(Place::Files(vec![path], Spot { line, ..Spot::default() })) })
}
