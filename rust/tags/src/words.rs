//! Words in source text, by a rule that suits most languages.

pub fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|c| !is_word(c)).filter(|word| !word.is_empty())
}

/// The offsets at which a name stands in a text, and not as a part of a longer word.
pub fn whole_words<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = usize> + 'a {
    text.match_indices(name).map(|(at, _)| at).filter(move |&at| {
        let joins_left = name.starts_with(is_word) && text[..at].ends_with(is_word);
        let joins_right = name.ends_with(is_word) && text[at + name.len()..].starts_with(is_word);
        !joins_left && !joins_right
    })
}

/// The word that a text ends with, which may be empty.
pub fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_word).len()..]
}

/// The word that a text starts with, which may be empty.
pub fn first_word(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches(is_word).len()]
}

/// `Cart` of `shop::Cart`.
pub fn last_part(qualified: &str) -> &str {
    qualified.rsplit(['.', ':', '\\', '/']).find(|part| !part.is_empty()).unwrap_or(qualified)
}

pub fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}
