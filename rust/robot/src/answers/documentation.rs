//! What is said of a keyword or a variable.

use ferrite_language::{Block, Description, Error, Reach, Run, Span};
use ferrite_text::{Points, pattern};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::horizon::{Horizon, Outer};
use super::session::Session;
use super::signature::parameter;
use crate::sight::Match;
use crate::syntax::document::{Block as Steps, Document};
use crate::syntax::occurrences::{Occurrence, Role, occurrences};
use crate::syntax::rows::Cell;

impl Session<'_> {
    /// Of the keyword at the caret, as it is written, under its signature.
    pub fn documentation_text(&self) -> Result<String, Error> {
        let horizon = Horizon::of(self, self.current)?;
        let found = self.keywords_at_caret(&horizon)?[0];
        let mut parts = vec![signature(&found), found.keyword().documentation.to_string()];
        let described = found.keyword().arguments.iter().map(parameter).filter(|it| !it.text.is_empty());
        parts.push(described.map(|it| format!("{}: {}", it.label, it.text)).collect::<Vec<_>>().join("\n"));
        parts.retain(|part| !part.is_empty());
        parts.extend((parts.len() == 1).then(|| "It has no documentation.".into()));
        Ok(parts.join("\n\n"))
    }

    pub(super) fn describe_keyword(&self, reach: Reach) -> Result<Description, Error> {
        let horizon = Horizon::of(self, self.current)?;
        let around = || {
            let name = self.call_around(self.offset)?.name;
            Some((*horizon.resolve(name.text, &self.site()).all.first()?, Some(name)))
        };
        let (found, cell) = match self.keywords_at_caret(&horizon) {
            Ok(found) => (found[0], self.cell()),
            Err(error) => (reach == Reach::Surroundings).then(around).flatten().ok_or(error)?,
        };
        let keyword = found.keyword();
        Ok(Description {
            signature: signature(&found),
            text: if keyword.is_markdown { markdown(&keyword.documentation) } else { blocks(&keyword.documentation) },
            parameters: keyword.arguments.iter().map(parameter).filter(|it| !it.text.is_empty()).collect(),
            place: self.keyword_place(&found).ok(),
            span: cell.map(|cell| self.span_of(cell)).unwrap_or_default(),
            ..Description::default()
        })
    }

    /// A variable file's values are not shown: they are often secrets.
    pub(super) fn describe_variable(&self, occurrence: &Occurrence) -> Result<Description, Error> {
        let horizon = Horizon::of(self, self.current)?;
        let mut description = Description {
            place: self.variable_place(&horizon, occurrence).ok(),
            span: self.span_of(occurrence.whole),
            ..Description::default()
        };
        let (name, origin) = match (&occurrence.local, self.block()) {
            (Some(definition), Some(block)) => {
                description.source = statement_at(self.text, block, definition.start);
                let first = occurrences(block).into_iter().find(|it| it.name.range() == *definition);
                let origin = if first.is_some_and(|it| it.role == Role::Argument) { "argument" } else { "local" };
                (self.text[definition.clone()].to_owned(), origin.to_owned())
            }
            _ => match horizon.outer(occurrence).ok_or_else(|| horizon.no_variable(occurrence))? {
                (name, Outer::BuiltIn) => (name.text.to_owned(), "built in".to_owned()),
                (_, Outer::Defined { owner, variable }) => {
                    let text = owner.file().map(|file| self.project.text(file)).unwrap_or_default();
                    let at = variable.at as usize;
                    description.source = Document::parse(&text)
                        .block_at(at)
                        .map(|block| statement_at(&text, block, at))
                        .unwrap_or_default();
                    let how = if variable.spread.is_some() { "set by a step in " } else { "" };
                    (variable.name.into(), format!("{how}{}", owner.file_name()))
                }
            },
        };
        Ok(Description { signature: format!("${{{name}}}"), origin, ..description })
    }

    fn span_of(&self, cell: Cell) -> Span {
        let mut points = Points::new(self.text);
        (points.at(cell.at), points.at(cell.end()))
    }
}

fn statement_at(text: &str, block: &Steps, offset: usize) -> String {
    let span = block.statements.iter().map(|statement| statement.span()).find(|span| span.contains(&offset));
    span.map(|span| text[span].lines().map(str::trim).collect::<Vec<_>>().join("\n")).unwrap_or_default()
}

fn signature(found: &Match) -> String {
    format!("{}({})", found.full_name(), found.keyword().signature())
}

fn markdown(text: &str) -> Vec<Block> {
    let (mut blocks, mut runs) = (Vec::new(), Vec::new());
    let (mut style, mut items): (fn(String) -> Run, usize) = (Run::Plain, 0);
    // A code block or a table, while it is read.
    let mut code: Option<String> = None;
    for event in Parser::new_ext(text, Options::ENABLE_TABLES) {
        let is_boundary = matches!(
            event,
            Event::Start(Tag::Item | Tag::CodeBlock(_) | Tag::Table(_))
                | Event::End(TagEnd::Paragraph | TagEnd::Item | TagEnd::Heading(_))
        );
        if is_boundary && !runs.is_empty() {
            let runs = std::mem::take(&mut runs);
            blocks.push(if items > 0 { Block::Item(runs) } else { Block::Paragraph(runs) });
        }
        match (event, &mut code) {
            (Event::Start(Tag::CodeBlock(_) | Tag::Table(_)), _) => code = Some(String::new()),
            (Event::End(TagEnd::CodeBlock | TagEnd::Table), _) => {
                blocks.extend(code.take().map(|lines| Block::Code(lines.trim_end().into())));
            }
            (Event::Start(Tag::TableCell), Some(code)) => *code += "| ",
            (Event::End(TagEnd::TableCell), Some(code)) => *code += " ",
            (Event::End(TagEnd::TableHead | TagEnd::TableRow), Some(code)) => *code += "|\n",
            (Event::Text(text) | Event::Code(text), Some(code)) => *code += &text,
            (Event::Start(Tag::Item), _) => items += 1,
            (Event::End(TagEnd::Item), _) => items -= 1,
            (Event::Start(Tag::Strong | Tag::Heading { .. }), _) => style = Run::Bold,
            (Event::Start(Tag::Emphasis), _) => style = Run::Italic,
            (Event::End(TagEnd::Strong | TagEnd::Emphasis | TagEnd::Heading(_)), _) => style = Run::Plain,
            (Event::Text(text) | Event::InlineHtml(text) | Event::Html(text), None) => {
                runs.push(style(text.to_string()))
            }
            (Event::Code(text), None) => runs.push(Run::Code(text.to_string())),
            (Event::SoftBreak, None) => runs.push(Run::Plain(" ".into())),
            (Event::HardBreak, None) => runs.push(Run::Plain("\n".into())),
            _ => {}
        }
    }
    blocks.extend((!runs.is_empty()).then_some(Block::Paragraph(runs)));
    blocks
}

/// Robot's format: paragraphs, lists, and rows that start with a pipe.
fn blocks(text: &str) -> Vec<Block> {
    let lines: Vec<_> = text.lines().map(str::trim).collect();
    let continues = |line: &&str, next: &&str| {
        !line.is_empty()
            && !next.is_empty()
            && !next.starts_with("- ")
            && line.starts_with('|') == next.starts_with('|')
    };
    let block = |lines: &[&str]| match lines[0] {
        "" => None,
        first if first.starts_with('|') => Some(Block::Code(lines.join("\n"))),
        first if first.starts_with("- ") => Some(Block::Item(runs(&lines.join(" ")[2..]))),
        _ => Some(Block::Paragraph(runs(&lines.join(" ")))),
    };
    lines.chunk_by(continues).filter_map(block).collect()
}

/// ` ``code`` `, `*bold*` and `_italic_`.
fn runs(text: &str) -> Vec<Run> {
    let (mut runs, mut end) = (Vec::new(), 0);
    for found in pattern!(r"(``[^`]+``)|(?:^| )(\*[^ *][^*]*\*)|(?:^| )(_[^ _][^_]*_)(?-u:\b)").captures_iter(text) {
        let Some(marked) = found.iter().skip(1).flatten().next() else { continue };
        runs.push(Run::Plain(text[end..marked.start()].into()));
        runs.push(match marked.as_str() {
            code if code.starts_with('`') => Run::Code(code.trim_matches('`').into()),
            bold if bold.starts_with('*') => Run::Bold(bold.trim_matches('*').into()),
            italic => Run::Italic(italic.trim_matches('_').into()),
        });
        end = marked.end();
    }
    runs.push(Run::Plain(text[end..].into()));
    runs
}
