//! Matches tags, and decides what becomes of each token.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::lexer::{self, Dialect, Kind, Lexer, Token};
use super::vocabulary::{Class, Context, Joint, Neighbour, Vocabulary, Voids, void_index};
use crate::{Fault, Problem};

/// What becomes of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Old layout, which is dropped.
    Blank(Gap),
    /// Old layout that also parts two words, so some blank must stay.
    Separator(Gap),
    /// It gets a line.
    Single,
    /// It gets a line, and what follows is a level deeper.
    Opens,
    /// It gets a line, this many levels out.
    Ends(u16),
    /// Content that stays exactly as it is.
    Kept,
    /// A closing tag that stays on the line of its content.
    Hugs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    Spaces,
    LineBreak,
    EmptyLine,
}

/// What a text's tokens become. Offsets are of the input.
pub struct Plan {
    pub dialect: Dialect,
    pub shapes: Vec<Shape>,
    pub problem: Option<Problem>,
    pub note: Option<Problem>,
}

pub fn plan(text: &str, start: usize, is_html: bool) -> Plan {
    let mut vocabulary = Vocabulary::of(text, start, is_html);
    let mut found = Survey::run(text, start, &vocabulary, vocabulary.dialect);
    if found.plan.problem.is_some() && found.has_raw_names {
        let other = if vocabulary.dialect == Dialect::Html { Dialect::Xml } else { Dialect::Html };
        let second = Survey::run(text, start, &vocabulary, other);
        if second.plan.problem.is_none() {
            found = second;
        }
    }
    if found.phrases.is_empty() {
        return found.plan;
    }
    vocabulary.phrases = found.phrases;
    Survey::run(text, start, &vocabulary, found.plan.dialect).plan
}

struct Findings<'a> {
    plan: Plan,
    /// The names of elements that stood inside a sentence.
    phrases: HashSet<&'a str>,
    has_raw_names: bool,
}

/// An open element, or the top level.
struct Element<'a> {
    name: &'a str,
    class: Class,
    context: Context,
    /// Its tag, by index and by offset.
    index: usize,
    offset: usize,
    keeps_content: bool,
    /// From its first text of its own to its last, without the blanks around.
    text: Option<Range<usize>>,
    children: usize,
    last_child: Option<Child<'a>>,
}

/// The last child so far. There is none after one that can be no part of a sentence.
#[derive(Clone, Copy)]
struct Child<'a> {
    element: Neighbour<'a>,
    /// The token that starts its line: its own tag, or that of a sibling to which it is joined.
    line_start: usize,
    /// The index after its last token.
    end: usize,
}

struct Survey<'a, 'v> {
    text: &'a str,
    vocabulary: &'v Vocabulary<'a>,
    found: Findings<'a>,
    top: Element<'a>,
    open: Vec<Element<'a>>,
    /// How many of each name are open. It is kept only from the first closing tag that is out of step.
    open_names: Option<HashMap<String, usize>>,
    voids: Voids<'a>,
    /// The content that is kept, as token indexes. One that is inside another is dropped, so none is marked twice.
    kept: Vec<Range<usize>>,
    /// The name in the last tag, if that ended an element and nothing has followed.
    just_ended: Option<&'a str>,
    /// The last token was text that ends in a word and a space.
    is_in_sentence: bool,
}

impl<'a> Element<'a> {
    #[inline]
    fn new(name: &'a str, class: Class, context: Context, index: usize, offset: usize) -> Self {
        Self { name, class, context, index, offset, keeps_content: false, text: None, children: 0, last_child: None }
    }

    fn add_broken_child(&mut self) {
        self.children += 1;
        self.last_child = None;
    }
}

impl<'a, 'v> Survey<'a, 'v> {
    fn run(text: &'a str, start: usize, vocabulary: &'v Vocabulary<'a>, dialect: Dialect) -> Findings<'a> {
        let plan = Plan { dialect, shapes: Vec::new(), problem: None, note: None };
        let mut survey = Self {
            text,
            vocabulary,
            found: Findings { plan, phrases: HashSet::default(), has_raw_names: false },
            top: Element::new("", Class::Other, vocabulary.context, 0, start),
            open: Vec::new(),
            open_names: None,
            voids: Voids::new(text, start),
            kept: Vec::new(),
            just_ended: None,
            is_in_sentence: false,
        };
        for token in Lexer::new(text, start, dialect) {
            if token.is_cut {
                survey.report(token.span.start, Fault::CutOff);
            }
            let ended = survey.just_ended.take();
            let is_in_sentence = std::mem::take(&mut survey.is_in_sentence);
            match token.kind {
                Kind::Text | Kind::CData => survey.content(&token, ended),
                Kind::Open | Kind::Single => survey.open(&token, is_in_sentence),
                Kind::Close => survey.close(&token),
                Kind::Instruction | Kind::Comment => survey.shapes().push(Shape::Single),
            }
        }
        while !survey.open.is_empty() {
            survey.abandon(0);
        }
        for range in survey.kept {
            survey.found.plan.shapes[range].fill(Shape::Kept);
        }
        survey.found
    }

    #[inline]
    fn shapes(&mut self) -> &mut Vec<Shape> {
        &mut self.found.plan.shapes
    }

    #[inline]
    fn parent(&mut self) -> &mut Element<'a> {
        self.open.last_mut().unwrap_or(&mut self.top)
    }

    /// `ended` is the name of the element right before it.
    #[inline]
    fn content(&mut self, token: &Token, ended: Option<&'a str>) {
        let source = &self.text[token.span.clone()];
        let start = token.span.end - source.trim_ascii_start().len();
        if start == token.span.end {
            let gap = match source.bytes().filter(|&byte| byte == b'\n').count() {
                0 => Gap::Spaces,
                1 => Gap::LineBreak,
                _ => Gap::EmptyLine,
            };
            return self.shapes().push(Shape::Blank(gap));
        }
        let parent = self.parent();
        let end = token.span.start + source.trim_ascii_end().len();
        parent.text = Some(parent.text.as_ref().map_or(start, |text| text.start)..end);
        parent.keeps_content = true;
        parent.last_child = None;
        if parent.context == Context::Xml {
            let is_word = |rest: &str| rest.starts_with(char::is_alphabetic);
            self.found.phrases.extend(ended.filter(|_| source.strip_prefix(' ').is_some_and(is_word)));
            self.is_in_sentence = source.strip_suffix(' ').is_some_and(|rest| rest.ends_with(char::is_alphabetic));
        }
        self.shapes().push(Shape::Single);
    }

    #[inline]
    fn open(&mut self, token: &Token, is_in_sentence: bool) {
        let tag = &self.text[token.span.clone()];
        let name = lexer::name(tag);
        let class = self.vocabulary.class(name);
        let index = self.shapes().len();
        if is_in_sentence {
            self.found.phrases.insert(name);
        }
        self.found.has_raw_names |= class == Class::Raw;
        if token.kind == Kind::Single || self.voids.is_void(name, token.span.end) {
            self.shapes().push(Shape::Single);
            return self.add_child(Neighbour { name, class, holds_text: false }, index);
        }
        let context = self.parent().context.inside(class, tag);
        let mut element = Element::new(name, class, context, index, token.span.start);
        element.keeps_content = context.preserves(class, tag);
        if let Some(names) = &mut self.open_names {
            *names.entry(name.to_ascii_lowercase()).or_default() += 1;
        }
        self.open.push(element);
        self.shapes().push(Shape::Opens);
    }

    #[inline]
    fn close(&mut self, token: &Token) {
        let name = lexer::name(&self.text[token.span.clone()]);
        let is_innermost = |survey: &Self| survey.open.last().is_some_and(|open| open.name.eq_ignore_ascii_case(name));
        let mut levels = 1usize;
        if !is_innermost(self) {
            if !self.is_open(name) {
                self.report(token.span.start, Fault::StrayClosingTag);
                self.parent().add_broken_child();
                return self.shapes().push(Shape::Single);
            }
            while !is_innermost(self) {
                levels = self.abandon(levels);
            }
        }
        let Some(element) = self.pop() else { return };
        let shape = if element.keeps_content || self.has_only_content(&element) {
            self.shapes()[element.index] = Shape::Single;
            self.keep_from(element.index + 1);
            if element.keeps_content && element.children > 0 {
                self.note_if_surprising(&element, token.span.end);
            }
            Shape::Hugs
        } else {
            Shape::Ends(levels.try_into().unwrap_or(u16::MAX))
        };
        self.shapes().push(shape);
        let Element { name, class, index, text, .. } = element;
        self.add_child(Neighbour { name, class, holds_text: text.is_some() }, index);
    }

    /// For an element with no text: whether it has no layout either.
    #[inline]
    fn has_only_content(&self, element: &Element) -> bool {
        let content = &self.found.plan.shapes[element.index + 1..];
        let breaks_line = |shape: &Shape| matches!(shape, Shape::Blank(Gap::LineBreak | Gap::EmptyLine));
        if element.children == 0 {
            // Its blanks are its value, unless they only give comments their lines.
            return !matches!(content, [first, .., last] if breaks_line(first) && breaks_line(last));
        }
        // One sentence and nothing else.
        element.children > 1
            && element
                .last_child
                .is_some_and(|child| child.line_start == element.index + 1 && child.end == self.found.plan.shapes.len())
    }

    /// Tells the parent of an element that has just ended, and whose tag is at `index`.
    #[inline]
    fn add_child(&mut self, element: Neighbour<'a>, index: usize) {
        let vocabulary = self.vocabulary;
        let end = self.shapes().len();
        self.just_ended = Some(element.name);
        let parent = self.parent();
        parent.children += 1;
        let before = parent.last_child.take();
        if element.class == Class::Other && parent.context != Context::Html && vocabulary.phrases.is_empty() {
            return;
        }
        parent.keeps_content |= element.class.is_inline() && parent.class == Class::Pre;
        let context = parent.context;
        let mut line_start = index;
        if let Some(before) = before {
            let joint = vocabulary.joint(context, before.element, element);
            if self.join(before.end..index, joint) {
                line_start = before.line_start;
                self.shapes()[line_start] = Shape::Single;
                self.keep_from(line_start + 1);
            }
        }
        self.parent().last_child = Some(Child { element, line_start, end });
    }

    /// Whether two siblings share a line. If not, a blank that shows `between` them is marked.
    fn join(&mut self, between: Range<usize>, joint: Joint) -> bool {
        let between = &mut self.shapes()[between];
        let is_one_line = !between.iter().any(|shape| matches!(shape, Shape::Blank(Gap::LineBreak | Gap::EmptyLine)));
        if joint == Joint::Tight && is_one_line {
            return true;
        }
        if joint != Joint::Free
            && let Some(shape) = between.iter_mut().find(|shape| matches!(shape, Shape::Blank(_)))
            && let Shape::Blank(gap) = *shape
        {
            *shape = Shape::Separator(gap);
        }
        false
    }

    /// A paragraph that stays on its line needs no word. Most of the text does, and so does a slip of the finger.
    fn note_if_surprising(&mut self, element: &Element, end: usize) {
        let is_most = (end - element.offset) * 2 > self.text.len() - self.top.offset;
        let is_slip = element.context == Context::Xml
            && element.children > 1
            && element.text.as_ref().is_some_and(|text| text.len() <= 3);
        let note = match &element.text {
            Some(text) => Problem { offset: text.start, kind: Fault::TextAmongElements },
            None => Problem { offset: element.offset, kind: Fault::PreservedElement },
        };
        if is_most || (is_slip && self.found.plan.note.is_none()) {
            self.found.plan.note = Some(note);
        }
    }

    /// Ends the innermost element, which has no closing tag. `levels` is how many the next closing tag must leave: one
    /// for its own element, and one for each abandoned so far that opened a level. Returns the new number.
    fn abandon(&mut self, mut levels: usize) -> usize {
        let Some(element) = self.pop() else { return levels };
        let parent = self.parent();
        parent.add_broken_child();
        if void_index(element.name).is_some() {
            // What seemed to be its text is its parent's.
            parent.keeps_content |= element.keeps_content;
        } else {
            self.report(element.offset, Fault::UnclosedTag);
            if !element.keeps_content {
                return levels + 1;
            }
            self.keep_from(element.index + 1);
            levels = 1;
        }
        self.shapes()[element.index] = Shape::Single;
        levels
    }

    #[inline]
    fn keep_from(&mut self, from: usize) {
        let end = self.shapes().len();
        if end - from <= 1 {
            return self.shapes()[from..].fill(Shape::Kept);
        }
        while self.kept.pop_if(|inner| inner.start >= from).is_some() {}
        self.kept.push(from..end);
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
    fn report(&mut self, offset: usize, kind: Fault) {
        self.found.plan.problem.get_or_insert(Problem { offset, kind });
    }
}
