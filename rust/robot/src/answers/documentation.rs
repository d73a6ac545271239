//! A keyword's documentation.

use ferrite_language::{Block, Description, Error, Reach, Run};
use ferrite_text::{Points, pattern};

use crate::namespace::{Match, Namespace};
use crate::{Session, steps};

impl Session<'_> {
    /// Of the keyword at the caret, as it is written, under its signature.
    pub fn documentation_text(&self) -> Result<String, Error> {
        let namespace = Namespace::of(self, &[self.current])?;
        let found = self.keyword_at(&namespace)?;
        let text = &*found.keyword.documentation;
        Ok(format!("{}\n\n{}", signature(found), if text.is_empty() { "It has no documentation." } else { text }))
    }

    pub(crate) fn description(&self, reach: Reach) -> Result<Description, Error> {
        let namespace = Namespace::of(self, &[self.current])?;
        let around = || {
            let steps = steps::blocks(self.text);
            let name = self.call_around(self.block_in(&steps)?, self.offset)?.name;
            Some((*namespace.resolve(name.text).first()?, Some(name)))
        };
        let (found, cell) = match self.keyword_at(&namespace) {
            Ok(found) => (found, self.cell()),
            Err(error) => (reach == Reach::Surroundings).then(around).flatten().ok_or(error)?,
        };
        let mut points = Points::new(self.text);
        Ok(Description {
            signature: signature(found),
            text: blocks(&found.keyword.documentation),
            place: self.place_of(found).ok(),
            span: cell.map(|cell| (points.at(cell.at), points.at(cell.end()))).unwrap_or_default(),
            ..Description::default()
        })
    }
}

fn signature(found: Match) -> String {
    format!("{}.{}({})", found.owner.name, found.keyword.name, found.keyword.signature())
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
