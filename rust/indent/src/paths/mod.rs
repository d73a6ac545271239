//! The path of a place, the places of a path, and queries. Places are the editor's points.

mod json_path;
pub(crate) mod tree;
mod xml_path;

use std::ops::Range;

use ferrite_text::{Lines, Points};
use json_path::{MAX_DESCENTS, MAX_QUERY_DEPTH, MAX_QUERY_LENGTH, MAX_VALUE_DEPTH};
use tree::{Step, Tree};

use crate::{Action, Error, Language, MAX_INPUT, Options, Problem, embedded, json, transform, xml};

/// The most rows in a list of paths, and the most places that are selected.
pub const MAX_ROWS: usize = 10_000;
const EXCERPT_CHARS: usize = 80;

/// Why a path has no answer.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum PathError {
    #[error(transparent)]
    Text(#[from] Error),
    #[error("line {line}, column {column}: {}, so a query could mislead", .problem.kind)]
    Broken { problem: Problem, line: usize, column: usize },
    #[error("the caret is on no value")]
    NoValue,
    #[error("nothing matches that path")]
    NoMatch,
    #[error("the path cannot be read {}", if .rest.is_empty() { "at its end".to_owned() } else { format!("from “{}”", .rest) })]
    Syntax { rest: String },
    #[error(
        "the path is over the limit of {MAX_QUERY_LENGTH} bytes, {MAX_QUERY_DEPTH} levels of brackets or {MAX_DESCENTS} times “..”"
    )]
    TooComplex,
    #[error("the text is nested deeper than JSONPath's limit of {MAX_VALUE_DEPTH} levels")]
    TooDeep,
    #[error("the matches are over the limit of {} MB", MAX_INPUT >> 20)]
    TooManyMatches,
}

/// A value, an element or an attribute.
#[derive(Debug, PartialEq, Eq)]
pub struct Row {
    /// As JSONPath or XPath.
    pub path: String,
    /// The start of its text.
    pub excerpt: String,
    /// Its value, in points.
    pub span: Range<usize>,
}

/// The first [`MAX_ROWS`] of something.
#[derive(Debug)]
pub struct Rows {
    /// In the order of the text.
    pub rows: Vec<Row>,
    /// How many there are in all.
    pub total: usize,
}

/// What a query found, as a text of its own.
#[derive(Debug)]
pub struct Matches {
    /// A JSON array, or elements and attributes' values a line each. They are spelled as in the source.
    pub text: String,
    /// That of the source.
    pub language: Language,
    /// How many.
    pub count: usize,
}

/// A buffer's JSON or XML. Of pieces in other text, it has all JSON, or else the XML at the caret.
pub struct Document<'a> {
    text: &'a str,
    language: Language,
    tree: Tree<'a>,
    /// In bytes.
    caret: usize,
    problem: Option<Problem>,
}

impl<'a> Document<'a> {
    /// Reads a text as far as it goes.
    pub fn new(text: &'a str, caret: usize) -> Result<Self, PathError> {
        let caret = Points::new(text).offset_of(caret);
        let whole = crate::trimmed(text)?;
        let language_of = |span: &Range<usize>| Language::of(&text[..span.end], span.start, true, false);
        let mut spans = if language_of(&whole).is_some() { vec![whole] } else { embedded::pieces(text, true) };
        let nearest = spans.iter().find(|span| span.end >= caret).or(spans.last()).cloned();
        let language = nearest.as_ref().and_then(language_of).ok_or(Error::NotData("JSON or XML"))?;
        spans.retain(|span| match language {
            Language::Json => language_of(span) == Some(language),
            Language::Xml => Some(span) == nearest.as_ref(),
        });
        let read = if language == Language::Xml { xml::read } else { json::read };
        let mut tree = Tree::default();
        let mut problem = None;
        for span in spans {
            problem = problem.or(read(&text[..span.end], span.start, &mut tree)?);
        }
        Ok(Self { text, language, tree, caret, problem })
    }

    /// The path of the innermost value at the caret.
    pub fn path(&self) -> Result<String, PathError> {
        self.tree.at(self.caret).map(|node| self.tree.path(node)).ok_or(PathError::NoValue)
    }

    /// Everything that has a path.
    pub fn list(&self) -> Rows {
        self.rows(0..self.tree.nodes.len())
    }

    /// Where a path leads. Of several JSON values, it starts from the one at the caret, if there is one.
    pub fn find(&self, path: &str) -> Result<Rows, PathError> {
        let root = self.tree.at(self.caret).and_then(|node| self.tree.ancestry(node).last());
        let mut found = self.matching(path, root)?;
        found.sort_unstable();
        found.dedup();
        Ok(self.rows(found.into_iter()))
    }

    /// All that a path matches, in every top-level value.
    pub fn query(&self, path: &str, options: &Options) -> Result<Matches, PathError> {
        self.check_soundness()?;
        let found = self.matching(path, None)?;
        if found.iter().map(|&node| self.source(node).len()).sum::<usize>() > MAX_INPUT {
            return Err(PathError::TooManyMatches);
        }
        let options = Options { expand_arrays: true, margin: None, ..options.clone() };
        let laid_out = |text: &str| transform(text, Action::Indent, &options, &[]).map(|done| done.text);
        let mut items = Vec::new();
        for &node in &found {
            let source = self.source(node);
            let has_members = !self.tree.descendants(Some(node)).is_empty();
            items.push(match self.tree.nodes[node].step {
                Step::Attribute(_) => source[1..source.len() - 1].to_owned(),
                Step::Element { .. } => laid_out(source)?,
                Step::Root if has_members && !source.starts_with(['{', '[']) => format!("{{{source}\n}}"),
                _ => source.to_owned(),
            });
        }
        let text = match self.language {
            Language::Json => laid_out(&format!("[{}]", items.join(",")))?,
            Language::Xml => items.join("\n"),
        };
        Ok(Matches { text: text + "\n", language: self.language, count: found.len() })
    }

    /// The text of each match, as it stands.
    pub fn sources(&self, path: &str) -> Result<Vec<&'a str>, PathError> {
        self.check_soundness()?;
        Ok(self.matching(path, None)?.into_iter().map(|node| self.source(node)).collect())
    }

    fn check_soundness(&self) -> Result<(), PathError> {
        let Some(problem) = self.problem else { return Ok(()) };
        let position = Lines::new(self.text).position(problem.offset);
        Err(PathError::Broken { problem, line: position.row + 1, column: position.column + 1 })
    }

    fn matching(&self, path: &str, root: Option<usize>) -> Result<Vec<usize>, PathError> {
        let roots = root.map_or_else(|| self.tree.children(None).collect(), |root| vec![root]);
        let found = match self.language {
            Language::Json => json_path::find(self.text, &self.tree, &roots, path.trim())?,
            Language::Xml => xml_path::find(self.text, &self.tree, path.trim())?,
        };
        if found.is_empty() { Err(PathError::NoMatch) } else { Ok(found) }
    }

    fn source(&self, node: usize) -> &'a str {
        &self.text[self.tree.nodes[node].value.clone()]
    }

    fn rows(&self, nodes: impl ExactSizeIterator<Item = usize>) -> Rows {
        let total = nodes.len();
        let mut points = Points::new(self.text);
        let row = |node: usize| {
            let source = self.source(node);
            let begin = points.at(self.tree.nodes[node].value.start);
            let head: String = source.chars().take(EXCERPT_CHARS).collect();
            let excerpt = head.split_whitespace().collect::<Vec<_>>().join(" ");
            Row { path: self.tree.path(node), excerpt, span: begin..begin + source.chars().count() }
        };
        Rows { rows: nodes.take(MAX_ROWS).map(row).collect(), total }
    }
}
