//! Matches tags, and decides what becomes of each token.

use foldhash::HashMap;

use super::lexer::{self, Kind, Lexer, Token};

const VOID: &[&str] =
    &["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source", "track", "wbr"];
const PREFORMATTED: &[&str] = &["pre", "script", "style", "textarea"];

/// What becomes of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Old layout, which is dropped.
    Blank,
    /// It gets a line.
    Single,
    /// It gets a line, and what follows is a level deeper.
    Opens,
    /// It gets a line, this many levels out.
    Ends(u16),
    /// Content that stays exactly as it is.
    Kept,
    /// It stays on the line of the tag before it.
    Hugs,
}

struct Element<'a> {
    name: &'a str,
    /// Its tag, by index and by offset.
    index: usize,
    offset: usize,
    keeps_content: bool,
}

#[derive(Default)]
struct Survey<'a> {
    shapes: Vec<Shape>,
    open: Vec<Element<'a>>,
    /// How many of each name are open. It is kept only from the first closing tag that is out of step.
    open_names: Option<HashMap<String, usize>>,
    /// The content that is kept, as token indexes. One that is inside another is dropped, so none is marked twice.
    kept: Vec<(usize, usize)>,
    problem: Option<(usize, &'static str)>,
}

/// The shape of each token, and the first problem with its offset.
pub fn survey(text: &str, start: usize) -> (Vec<Shape>, Option<(usize, &'static str)>) {
    let (mut survey, mut is_after_spaces) = (Survey::default(), false);
    for token in Lexer::new(text, start) {
        let source = &text[token.span.clone()];
        if token.is_cut {
            survey.report(token.span.start, "this is cut off");
        }
        let shape = match token.kind {
            Kind::Text if source.trim_ascii_start().is_empty() => Shape::Blank,
            Kind::Text | Kind::CData => {
                survey.open.last_mut().into_iter().for_each(|parent| parent.keeps_content = true);
                Shape::Single
            }
            Kind::Open => survey.open(&token, source),
            Kind::Close => survey.close(&token, lexer::name(source), is_after_spaces),
            Kind::Single | Kind::Comment => Shape::Single,
        };
        is_after_spaces = shape == Shape::Blank && !source.contains('\n');
        survey.shapes.push(shape);
    }
    while !survey.open.is_empty() {
        survey.abandon(0);
    }
    for (from, to) in survey.kept {
        survey.shapes[from..to].fill(Shape::Kept);
    }
    (survey.shapes, survey.problem)
}

impl<'a> Survey<'a> {
    #[inline]
    fn open(&mut self, token: &Token, source: &'a str) -> Shape {
        let name = lexer::name(source);
        let asks_to = |after: &str| after.trim_start_matches([' ', '=', '"', '\'']).starts_with("preserve");
        let keeps_content = is_one_of(name, PREFORMATTED)
            || (source.len() > name.len() + 20
                && source.split_once("xml:space").is_some_and(|(_, after)| asks_to(after)));
        if let Some(names) = &mut self.open_names {
            *names.entry(name.to_ascii_lowercase()).or_default() += 1;
        }
        self.open.push(Element { name, index: self.shapes.len(), offset: token.span.start, keeps_content });
        Shape::Opens
    }

    #[inline]
    fn close(&mut self, token: &Token, name: &str, is_after_spaces: bool) -> Shape {
        let is_innermost = |survey: &Self| survey.open.last().is_some_and(|open| open.name.eq_ignore_ascii_case(name));
        if !is_innermost(self) && !self.is_open(name) {
            self.report(token.span.start, "this tag closes nothing");
            return Shape::Single;
        }
        let mut levels = 1usize;
        while !is_innermost(self) {
            levels = self.abandon(levels);
        }
        let Some(element) = self.pop() else { return Shape::Single };
        let is_empty = matches!(self.shapes[element.index + 1..], [] | [Shape::Blank]);
        if !(element.keeps_content || is_empty) {
            return Shape::Ends(levels.try_into().unwrap_or(u16::MAX));
        }
        self.shapes[element.index] = Shape::Single;
        if element.keeps_content {
            self.keep_from(element.index + 1);
        } else if is_after_spaces {
            self.shapes[element.index + 1] = Shape::Hugs;
        }
        Shape::Hugs
    }

    /// Ends the innermost element, which has no closing tag. `levels` is how many the next closing tag must leave: one
    /// for its own element, and one for each abandoned so far that opened a level. Returns the new number.
    fn abandon(&mut self, mut levels: usize) -> usize {
        let Some(element) = self.pop() else { return levels };
        if is_one_of(element.name, VOID) {
            // What seemed to be its text is its parent's.
            self.open.last_mut().into_iter().for_each(|parent| parent.keeps_content |= element.keeps_content);
        } else {
            self.report(element.offset, "this tag is never closed");
            if !element.keeps_content {
                return levels + 1;
            }
            self.keep_from(element.index + 1);
            levels = 1;
        }
        self.shapes[element.index] = Shape::Single;
        levels
    }

    #[inline]
    fn keep_from(&mut self, from: usize) {
        if from + 1 == self.shapes.len() {
            self.shapes[from] = Shape::Kept;
            return;
        }
        while self.kept.pop_if(|(inner, _)| *inner >= from).is_some() {}
        self.kept.push((from, self.shapes.len()));
    }

    #[inline]
    fn pop(&mut self) -> Option<Element<'a>> {
        let element = self.open.pop()?;
        if let Some(count) =
            self.open_names.as_mut().and_then(|names| names.get_mut(&element.name.to_ascii_lowercase()))
        {
            *count -= 1;
        }
        Some(element)
    }

    fn is_open(&mut self, name: &str) -> bool {
        let names = self.open_names.get_or_insert_with(|| {
            let mut names = HashMap::<_, usize>::default();
            self.open.iter().for_each(|open| *names.entry(open.name.to_ascii_lowercase()).or_default() += 1);
            names
        });
        names.get(&name.to_ascii_lowercase()).is_some_and(|&count| count > 0)
    }

    /// Of several tags that are never closed, the innermost is the likeliest cause, and is reported first.
    fn report(&mut self, offset: usize, what: &'static str) {
        self.problem.get_or_insert((offset, what));
    }
}

#[inline]
fn is_one_of(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}
