/// A `{{name}}`, and the text around it.
pub struct Use<'a> {
    pub before: &'a str,
    /// With its braces.
    pub written: &'a str,
    pub name: &'a str,
    pub after: &'a str,
}

impl<'a> Use<'a> {
    pub fn first(text: &'a str) -> Option<Self> {
        let mut from = 0;
        loop {
            let start = from + text[from..].find("{{")?;
            let inside = &text[start + 2..];
            let end = inside.find(['{', '}', '\n']).filter(|&end| inside[end..].starts_with("}}"));
            if let Some(end) = end.filter(|&end| is_name(inside[..end].trim())) {
                let (written, after) = text[start..].split_at(end + "{{}}".len());
                return Some(Self { before: &text[..start], written, name: inside[..end].trim(), after });
            }
            from = start + 1;
        }
    }
}

/// Not `{{"a": 1}}`, nor a template's `{{#each}}`.
fn is_name(text: &str) -> bool {
    let is_reference = text.contains(".response.") || text.contains(".request.");
    text.starts_with('$')
        || (text.starts_with(|c: char| c.is_alphabetic() || "_%".contains(c))
            && (!text.contains([' ', ':']) || is_reference))
}
