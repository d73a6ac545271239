use std::collections::BTreeMap;

use ferrite_text::{UserRegex, decode_fragment};

use super::Warnings;
use super::hits::label;
use crate::file_key::FileKeys;
use crate::tag::Tag;

/// A field's name to a pattern. A tag is dropped when a pattern matches at the start of its field.
pub type Filter = BTreeMap<String, String>;

/// Decides which tags a request shows.
pub struct Sieve<'a> {
    rules: Vec<(&'a str, UserRegex)>,
    words: Vec<String>,
}

impl<'a> Sieve<'a> {
    /// `filters` holds the filters of each setting after its name. Every word of `narrow` must occur in a tag's name,
    /// class or file, in any letter case.
    pub fn new(filters: &[(&str, &'a [Filter])], narrow: &str, warnings: &Warnings) -> Self {
        let mut rules = Vec::new();
        for (setting, filters) in filters {
            for (field, pattern) in filters.iter().flatten() {
                rules.extend(warnings.regex(setting, pattern).map(|regex| (field.as_str(), regex)));
            }
        }
        Self { rules, words: narrow.split_whitespace().map(str::to_lowercase).collect() }
    }

    pub fn keeps(&self, tag: &Tag, keys: &FileKeys) -> bool {
        self.has_words(tag, keys) && !self.is_filtered(tag)
    }

    fn has_words(&self, tag: &Tag, keys: &FileKeys) -> bool {
        if self.words.is_empty() {
            return true;
        }
        let text = format!("{} {}", label(tag, &tag.details()), keys.key(tag.file)).to_lowercase();
        self.words.iter().all(|word| text.contains(word))
    }

    fn is_filtered(&self, tag: &Tag) -> bool {
        if self.rules.is_empty() {
            return false;
        }
        let details = tag.details();
        self.rules.iter().any(|(field, regex)| {
            let value = match *field {
                "type" | "kind" => details.kind(),
                "symbol" => Some(tag.name_text()),
                "filename" => Some(decode_fragment(tag.file)),
                "ex_command" => Some(details.address_text().into()),
                other => details.field(other),
            };
            value.is_some_and(|value| regex.matches_start(&value))
        })
    }
}
