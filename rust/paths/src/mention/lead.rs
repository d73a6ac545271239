//! What some tools write before a path.

use crate::pattern;

/// The words that lead up to a path.
pub struct Lead {
    /// Their first byte.
    start: usize,
    pub path_start: usize,
    /// From `line 3 of`.
    pub line: Option<usize>,
    pub column: Option<usize>,
    /// A Java frame names only the file, but its class's package tells the folder.
    pub folder: Option<String>,
}

impl Lead {
    /// The one that a byte is in, or else the last before it.
    pub fn at(line: &str, at: usize) -> Option<Self> {
        Self::all(line).take_while(|lead| lead.start <= at).last()
    }

    pub fn all(line: &str) -> impl Iterator<Item = Self> {
        let may_have_one = ["File \"", "ine ", "at "].iter().any(|word| line.contains(word));
        let forms = may_have_one.then(|| {
            pattern!(
                r#"(?x)
                File\ "
                | [Ll]ine\ (?<line>[0-9]+)(?::(?<column>[0-9]+))?\ (?:of|in)\ (?:the\ )?(?:file:?\ )?["'`]?
                | at\ (?:[0-9A-Za-z_.@-]*/)* (?<package>(?:[0-9A-Za-z_]+\.)*) [0-9A-Za-z_$]+ \. [0-9A-Za-z_$<>-]+ \(
                "#
            )
        });
        forms.into_iter().flat_map(|forms| forms.captures_iter(line)).map(|found| Self {
            start: found.get_match().start(),
            path_start: found.get_match().end(),
            line: found.name("line").and_then(|it| it.as_str().parse().ok()),
            column: found.name("column").and_then(|it| it.as_str().parse().ok()),
            folder: (found.name("package").filter(|it| !it.is_empty()))
                .map(|it| it.as_str().trim_end_matches('.').replace('.', "/")),
        })
    }
}
