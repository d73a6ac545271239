//! What the index takes from a docblock.

const MOST_SUMMARY_CHARS: usize = 200;

/// A tag whose text begins with a type.
pub struct Tag<'a> {
    pub written_type: &'a str,
    /// The rest of its line.
    pub rest: &'a str,
}

impl<'a> Tag<'a> {
    /// `$name`, if that comes next.
    pub fn variable(&self) -> Option<&'a str> {
        let rest = self.rest.trim_start_matches(['&', '.']);
        let length = rest.strip_prefix('$')?.find(|c: char| !c.is_alphanumeric() && c != '_');
        Some(length.map_or(rest, |length| &rest[..=length]))
    }
}

/// Each `@name`, and its forms for PHPStan and Psalm. A `-read` after it is allowed too.
pub fn tags<'a>(docblock: &'a str, name: &'a str) -> impl Iterator<Item = Tag<'a>> {
    docblock.trim_end_matches("*/").split('@').skip(1).filter_map(move |text| {
        let text = text.strip_prefix("phpstan-").or(text.strip_prefix("psalm-")).unwrap_or(text).strip_prefix(name)?;
        let line = text.strip_prefix("-read").unwrap_or(text).strip_prefix([' ', '\t'])?.lines().next()?.trim();
        let (written_type, rest) = line.split_at(end_of_type(line));
        // `@var $name Type` is common in older code.
        let is_reversed = written_type.starts_with('$') && !written_type.starts_with("$this");
        let rest = rest.trim_start();
        Some(match is_reversed {
            true => Tag { written_type: if name == "var" { &rest[..end_of_type(rest)] } else { "" }, rest: line },
            false => Tag { written_type, rest },
        })
    })
}

fn end_of_type(line: &str) -> usize {
    let mut depth = 0_usize;
    let ends = |(at, byte): (usize, u8)| {
        match byte {
            b'<' | b'(' | b'{' => depth += 1,
            b'>' | b')' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && byte.is_ascii_whitespace() && !line[..at].ends_with('|') && !line[at + 1..].starts_with('|')
    };
    line.bytes().enumerate().position(ends).unwrap_or(line.len())
}

/// The first sentence. There is none in one that only inherits.
pub fn summary(docblock: &str) -> Box<str> {
    let lines =
        docblock.trim_end_matches("*/").lines().map(|line| line.trim_start_matches([' ', '\t', '/', '*']).trim_end());
    let is_prose = |line: &&str| !line.is_empty() && !line.starts_with('@') && !line.starts_with("{@inherit");
    let mut text = String::new();
    for line in lines.skip_while(|line| line.is_empty()).take_while(is_prose) {
        text.extend([if text.is_empty() { "" } else { " " }, line]);
    }
    // Not at `e.g. this`.
    let ends =
        text.match_indices(". ").map(|(at, _)| at + 1).find(|&at| text[at + 1..].starts_with(char::is_uppercase));
    text[..text.floor_char_boundary(ends.unwrap_or(text.len()).min(MOST_SUMMARY_CHARS))].into()
}
