//! Robot's own words, in every language that it has. `vocabulary.txt` has a meaning and its spellings on each line.

use std::sync::LazyLock;

use foldhash::HashSet;

static WORDS: LazyLock<HashSet<(&str, &str)>> = LazyLock::new(|| {
    let lines = include_str!("vocabulary.txt").lines().filter_map(|line| line.split_once('|'));
    lines.flat_map(|(meaning, words)| words.split('|').map(move |word| (meaning, word))).collect()
});

/// The first of the meanings that a word has, whatever its case.
pub fn meaning(word: &str, among: &[&'static str]) -> Option<&'static str> {
    let word = word.trim().to_lowercase().replace('\u{a0}', " ");
    among.iter().copied().find(|&meaning| WORDS.contains(&(meaning, &*word)))
}
