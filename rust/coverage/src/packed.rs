//! A file's coverage at rest: two bytes for a usual line. Numbers take seven bits to the byte.

use crate::measured::{Block, Branches, Line, Measured, Method, Spot};

/// The flag, beside a line's distance from the one before, that says that more than its count follows.
const HAS_DETAILS: u64 = 1;

#[derive(Debug, PartialEq, Eq)]
pub struct Packed(Box<[u8]>);

impl Packed {
    /// `measured` must be tidy. Its totals and length are not kept.
    pub fn new(measured: &Measured) -> Self {
        let mut out = Writer(Vec::with_capacity(2 * measured.lines.len() + 8));
        out.put(measured.lines.len() as u64);
        let mut previous = 0;
        for line in &measured.lines {
            let has_details = line.is_partly_run || line.branches.all > 0;
            out.put(u64::from(line.number - previous) << 1 | u64::from(has_details));
            out.put(line.hits);
            if has_details {
                let Branches { taken, all, known } = line.branches;
                out.put_all([line.is_partly_run.into(), taken, all]);
                out.put(known);
            }
            previous = line.number;
        }
        out.put(measured.blocks.len() as u64);
        for Block { start, end, statements, hits } in &measured.blocks {
            out.put_all([start.line, start.column, end.line, end.column, *statements]);
            out.put(*hits);
        }
        out.put(measured.methods.len() as u64);
        for method in &measured.methods {
            out.put_all([method.line, method.complexity, method.crap.to_bits()]);
            out.put(method.name.len() as u64);
            out.0.extend(method.name.bytes());
        }
        // A copy, since shrinking in place leaves gaps in the heap.
        Self(out.0.as_slice().into())
    }

    pub fn unpack(&self) -> Measured {
        let mut source = Reader(&self.0);
        let mut measured = Measured::default();
        let mut number = 0;
        for _ in 0..source.take() {
            let step = source.take();
            number += step >> 1;
            let mut line = Line::new(number, source.take());
            if step & HAS_DETAILS != 0 {
                let [is_partly_run, taken, all] = source.take_all();
                line.is_partly_run = is_partly_run != 0;
                line.branches = Branches { taken, all, known: source.take() };
            }
            measured.lines.push(line);
        }
        for _ in 0..source.take() {
            let [start, end] = [(); 2].map(|()| source.take_all()).map(|[line, column]| Spot { line, column });
            let [statements] = source.take_all();
            measured.blocks.push(Block { start, end, statements, hits: source.take() });
        }
        for _ in 0..source.take() {
            let [line, complexity, crap] = source.take_all();
            measured.methods.push(Method { name: source.take_text(), line, complexity, crap: f32::from_bits(crap) });
        }
        measured
    }
}

struct Writer(Vec<u8>);

impl Writer {
    fn put(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    fn put_all<const N: usize>(&mut self, numbers: [u32; N]) {
        for number in numbers {
            self.put(number.into());
        }
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn take(&mut self) -> u64 {
        let length = self.0.iter().take_while(|byte| **byte >= 0x80).count() + 1;
        self.advance(length).iter().rev().fold(0, |number, byte| number << 7 | u64::from(byte & 0x7f))
    }

    fn take_all<const N: usize>(&mut self) -> [u32; N] {
        [(); N].map(|()| self.take() as u32)
    }

    fn take_text(&mut self) -> String {
        let length = self.take() as usize;
        String::from_utf8_lossy(self.advance(length)).into_owned()
    }

    fn advance(&mut self, length: usize) -> &[u8] {
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }
}
