//! Keeps text from being read as markup.

/// Escapes text for a snippet, inside or outside a field.
pub fn snippet(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if matches!(c, '\\' | '$' | '}') {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// A numbered snippet field for each text, with commas between them.
pub fn snippet_fields<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let mut fields = String::new();
    for (index, text) in texts.into_iter().enumerate() {
        fields.extend([if index == 0 { "${" } else { ", ${" }, &(index + 1).to_string(), ":", &snippet(text), "}"]);
    }
    fields
}

/// Escapes text for minihtml or HTML: an element's content, or an attribute in double quotes.
pub fn html(text: impl Into<String>) -> String {
    let text = text.into();
    if !text.bytes().any(|byte| matches!(byte, b'&' | b'<' | b'>' | b'"')) {
        return text;
    }
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            _ => escaped.push(c),
        }
    }
    escaped
}
