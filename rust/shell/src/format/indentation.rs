//! What one level is in a file.

use std::str::FromStr;

/// The editor looks at this many bytes, and takes fewer indented lines than that for no evidence.
const SAMPLE: usize = 1 << 14;
const EVIDENCE: usize = 10;
const WIDEST: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indentation {
    Tab,
    Spaces(u8),
}

impl FromStr for Indentation {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.parse() {
            Ok(count @ 1..=16) => Ok(Self::Spaces(count)),
            _ if text == "tab" => Ok(Self::Tab),
            _ => Err("it must be a number from 1 to 16, or \"tab\""),
        }
    }
}

/// What a file's first lines call for.
pub struct Detected {
    pub indentation: Indentation,
    pub is_sure: bool,
}

pub fn detect(text: &str) -> Detected {
    let lines = text[..text.floor_char_boundary(SAMPLE)].lines().filter(|line| !line.trim().is_empty());
    let tabbed = lines.clone().filter(|line| line.starts_with('\t')).count();
    let widths: Vec<_> =
        lines.map(|line| line.len() - line.trim_start_matches(' ').len()).filter(|&it| it > 1).collect();
    let fits = |size: &usize| {
        *size <= WIDEST && widths.iter().filter(|width| *width % size == 0).count() * 5 >= widths.len() * 4
    };
    // By the widest that fits alone, a file whose lines are mostly two levels deep would double at each run.
    let size = widths.first().copied().filter(fits).or_else(|| (2..=WIDEST).rev().find(fits));
    let indentation = match size {
        Some(size) if widths.len() > tabbed => Indentation::Spaces(size as u8),
        _ => Indentation::Tab,
    };
    Detected { indentation, is_sure: tabbed + widths.len() >= EVIDENCE }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn the_level_of_a_laid_out_text_is_found(size in 2..=8u8, depths in prop::collection::vec(1..5usize, 0..30)) {
            let line = |depth: &usize| format!("{}x\n", " ".repeat(depth * usize::from(size)));
            let found = detect(&[0, 1].iter().chain(&depths).map(line).collect::<String>());
            prop_assert_eq!((found.indentation, found.is_sure), (Indentation::Spaces(size), depths.len() + 1 >= EVIDENCE));
        }
    }
}
