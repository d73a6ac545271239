//! A file's coverage in the buffer as it is now: the marks, and what hovering over one says.

use ferrite_text::{Lines, Points, escape};

use crate::carry::Carry;
use crate::lookup::Lookup;
use crate::measured::{Line, Mark};
use crate::tested::Tested;

/// The text of a view.
#[derive(Clone, Copy)]
pub struct Buffer<'a> {
    /// All of it.
    pub text: &'a str,
    /// Whether it has unsaved changes.
    pub is_dirty: bool,
}

/// Lines by their [`Mark`], each as two points.
#[derive(Debug, Default)]
#[allow(missing_docs)]
pub struct Spans {
    pub uncovered: Vec<(usize, usize)>,
    pub partial: Vec<(usize, usize)>,
    pub covered: Vec<(usize, usize)>,
}

struct Placed<'a> {
    tested: &'a Tested,
    lines: Vec<Line>,
    carry: Carry,
}

impl Lookup {
    /// The points of the lines that were measured and have not changed since.
    pub fn spans(&self, buffer: Buffer) -> Spans {
        let mut spans = Spans::default();
        let Some(placed) = self.place(buffer) else { return spans };
        let rows = Lines::new(buffer.text);
        let mut points = Points::new(buffer.text);
        for line in &placed.lines {
            let Some(number) = placed.carry.forward(line.number) else { continue };
            let span = rows.span(number as usize - 1);
            let alike = match line.mark() {
                Mark::Uncovered => &mut spans.uncovered,
                Mark::Partial => &mut spans.partial,
                Mark::Covered => &mut spans.covered,
            };
            alike.push((points.at(span.start), points.at(span.end)));
        }
        spans
    }

    /// What is known of the buffer's line with this number, as minihtml.
    pub fn describe(&self, buffer: Buffer, number: u32) -> Option<String> {
        let Placed { tested, lines, carry } = self.place(buffer)?;
        let number = carry.back(number)?;
        let mut facts = Vec::new();
        if let Some(line) = lines.iter().find(|line| line.number == number) {
            facts.push(match line.hits {
                0 => "Not covered".to_owned(),
                _ if !tested.has_counts => "Covered".to_owned(),
                1 => "1 hit".to_owned(),
                hits => format!("{hits} hits"),
            });
            if line.branches.all > 0 {
                facts.push(format!("Branches taken: {} of {}", line.branches.taken, line.branches.all));
            }
            if line.is_partly_run {
                facts.push("Part of the line has not run".to_owned());
            }
        }
        // Each report's score leaves out what the others ran.
        let bound = if tested.reports > 1 { "at most " } else { "" };
        for method in tested.measured.methods.iter().filter(|method| method.line == number) {
            let name = escape::html(&method.name);
            let crap = (f64::from(method.crap) * 100.0).round() / 100.0;
            facts.push(format!("<b>{name}</b>: complexity {}, CRAP {bound}{crap}", method.complexity));
        }
        (!facts.is_empty()).then(|| format!("<body id=\"ferrite-coverage\">{}</body>", facts.join("<br>")))
    }

    fn place(&self, buffer: Buffer) -> Option<Placed<'_>> {
        let tested = self.tested()?;
        let text = tested.text.as_ref().ok()?;
        let is_recoded = !buffer.is_dirty && is_recoding(text, buffer.text);
        let carry = if is_recoded { Carry::unchanged(buffer.text) } else { Carry::new(text, buffer.text) };
        Some(Placed { tested, lines: tested.measured.lines_in(text), carry })
    }
}

/// Whether two texts may be one file, read in two encodings.
fn is_recoding(one: &str, other: &str) -> bool {
    let are_alike = |(one, other): (&str, &str)| one == other || (!one.is_ascii() && !other.is_ascii());
    one.lines().count() == other.lines().count() && one.lines().zip(other.lines()).all(are_alike)
}
