//! What must reach neither the console nor another origin.

use ferrite_http::Headers;
use ferrite_text::pattern;

const MASK: &str = "***";
const WORDS: [&str; 10] =
    ["auth", "cookie", "credential", "jwt", "key", "passw", "secret", "session", "signature", "token"];
/// Masking something shorter wherever it stands would hide ordinary text.
const LEAST_BYTES: usize = 4;

/// Whether a header or a field is named like one that holds a credential.
pub fn is_sensitive(name: &str) -> bool {
    let name = name.to_lowercase();
    let has_word = WORDS.iter().any(|word| name.contains(word)) || ["pass", "pwd"].contains(&&*name);
    has_word && !name.ends_with("-authenticate")
}

/// Values that are known to be secret, whatever they are called.
#[derive(Clone, Debug, Default)]
pub struct Secrets(Vec<String>);

impl Secrets {
    pub fn add(&mut self, value: &str) {
        if value.len() >= LEAST_BYTES {
            self.0.extend([value.to_owned(), ferrite_http::encoded(value)]);
            self.0.sort_by_key(|it| std::cmp::Reverse(it.len()));
            self.0.dedup();
        }
    }

    /// A server may echo a token without the `Bearer` before it.
    pub fn add_headers(&mut self, headers: &Headers) {
        for (_, value) in headers.0.iter().filter(|(name, _)| is_sensitive(name)) {
            self.add(value.rsplit(' ').next().unwrap_or(value));
        }
    }

    pub fn are_in(&self, text: &str) -> bool {
        self.0.iter().any(|secret| text.contains(secret))
    }

    /// For a URL or a body.
    pub fn mask(&self, text: &str) -> String {
        let text = self.0.iter().fold(text.to_owned(), |text, secret| text.replace(secret, MASK));
        if !is_sensitive(&text) && !text.contains('@') {
            return text;
        }
        let field = pattern!(
            r#"(?-u:([\w.-]+)("\s*:\s*|=|>|"\r?\n\r?\n))("(?:[^"\\]|\\.)*"?|[^ \t\r\n&"<,{\[}]+)|(//)[^/ \n@]+@"#
        );
        let replace = |found: &regex::Captures| match found.get(1) {
            Some(name) if is_sensitive(name.as_str()) => format!("{}{}{MASK}", &found[1], &found[2]),
            // Its value may be an address with a query.
            Some(_) if found[3].contains('=') && is_sensitive(&found[3]) => format!("{}{}{MASK}", &found[1], &found[2]),
            Some(_) => found[0].to_owned(),
            None => format!("//{MASK}@"),
        };
        field.replace_all(&text, replace).into_owned()
    }

    pub fn mask_headers(&self, headers: &Headers) -> String {
        let line = |(name, value): &(String, String)| {
            format!("\n{name}: {}", if is_sensitive(name) { MASK.into() } else { self.mask(value) })
        };
        headers.0.iter().map(line).collect()
    }

    /// The console is slow, so it gets only the start.
    pub fn mask_body(&self, text: &str) -> String {
        const MOST_BYTES: usize = 16 << 10;
        let shown = self.mask(&text[..text.floor_char_boundary(2 * MOST_BYTES)]);
        let end = shown.floor_char_boundary(MOST_BYTES);
        format!("{}{}", &shown[..end], if end < shown.len() || text.len() > 2 * MOST_BYTES { "…" } else { "" })
    }
}
