//! Robot's own words, in every language that it has. `vocabulary.txt` has a meaning and its spellings on each line.

use std::sync::LazyLock;

use foldhash::HashMap;

/// A header, a setting, or a prefix such as `Given`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Settings,
    Variables,
    Tests,
    Keywords,
    Comments,
    Library,
    Resource,
    VariableFile,
    Name,
    Documentation,
    Metadata,
    SuiteSetup,
    SuiteTeardown,
    TestSetup,
    TestTeardown,
    TestTemplate,
    TestTimeout,
    TestTags,
    DefaultTags,
    KeywordTags,
    Setup,
    Teardown,
    Template,
    Tags,
    Timeout,
    Arguments,
    Return,
    Prefix,
}

use Word::*;

pub const RESOURCE_SETTINGS: &[Word] = &[Library, Resource, VariableFile, Documentation, KeywordTags];
pub const SUITE_SETTINGS: &[Word] = &[
    Library,
    Resource,
    VariableFile,
    Documentation,
    KeywordTags,
    Name,
    Metadata,
    SuiteSetup,
    SuiteTeardown,
    TestSetup,
    TestTeardown,
    TestTimeout,
    TestTags,
    TestTemplate,
    DefaultTags,
];
pub const TEST_SETTINGS: &[Word] = &[Documentation, Tags, Setup, Teardown, Timeout, Template, Metadata];
pub const KEYWORD_SETTINGS: &[Word] = &[Arguments, Documentation, Tags, Setup, Teardown, Timeout, Return];

impl Word {
    /// A setup, a teardown or a template.
    pub fn names_a_keyword(self) -> bool {
        matches!(
            self,
            Setup | Teardown | SuiteSetup | SuiteTeardown | TestSetup | TestTeardown | Template | TestTemplate
        )
    }

    /// As English data spells it.
    pub fn english(self) -> &'static str {
        ALL.iter().find(|entry| entry.word == self).map_or("", |entry| entry.english)
    }
}

struct Entry {
    word: Word,
    /// In `vocabulary.txt`.
    label: &'static str,
    english: &'static str,
}

const fn entry(word: Word, label: &'static str, english: &'static str) -> Entry {
    Entry { word, label, english }
}

const ALL: [Entry; 28] = [
    entry(Settings, "settings", "Settings"),
    entry(Variables, "variables", "Variables"),
    entry(Tests, "tests", "Test Cases"),
    entry(Keywords, "keywords", "Keywords"),
    entry(Comments, "comments", "Comments"),
    entry(Library, "library", "Library"),
    entry(Resource, "resource", "Resource"),
    entry(VariableFile, "variable-file", "Variables"),
    entry(Name, "name", "Name"),
    entry(Documentation, "documentation", "Documentation"),
    entry(Metadata, "metadata", "Metadata"),
    entry(SuiteSetup, "suite-setup", "Suite Setup"),
    entry(SuiteTeardown, "suite-teardown", "Suite Teardown"),
    entry(TestSetup, "test-setup", "Test Setup"),
    entry(TestTeardown, "test-teardown", "Test Teardown"),
    entry(TestTemplate, "test-template", "Test Template"),
    entry(TestTimeout, "test-timeout", "Test Timeout"),
    entry(TestTags, "test-tags", "Test Tags"),
    entry(DefaultTags, "default-tags", "Default Tags"),
    entry(KeywordTags, "keyword-tags", "Keyword Tags"),
    entry(Setup, "setup", "Setup"),
    entry(Teardown, "teardown", "Teardown"),
    entry(Template, "template", "Template"),
    entry(Tags, "tags", "Tags"),
    entry(Timeout, "timeout", "Timeout"),
    entry(Arguments, "arguments", "Arguments"),
    entry(Return, "return", "Return"),
    entry(Prefix, "prefix", "Given"),
];

static MEANINGS: LazyLock<HashMap<&str, Vec<Word>>> = LazyLock::new(|| {
    let mut meanings = HashMap::<_, Vec<_>>::default();
    for (label, spellings) in include_str!("vocabulary.txt").lines().filter_map(|line| line.split_once('|')) {
        let word = ALL.iter().find(|entry| entry.label == label).expect("each label has an entry").word;
        spellings.split('|').for_each(|spelling| meanings.entry(spelling).or_default().push(word));
    }
    meanings
});

/// The first of the meanings that a word has, whatever its case.
pub fn meaning(word: &str, among: &[Word]) -> Option<Word> {
    let word = word.trim().to_lowercase();
    let meanings = MEANINGS.get(&*word).or_else(|| MEANINGS.get(&*word.replace(char::is_whitespace, " ")))?;
    among.iter().copied().find(|meaning| meanings.contains(meaning))
}

/// Of the first cell of a line in the Settings. Old data has a colon after it.
pub fn file_setting(cell: &str) -> Option<Word> {
    meaning(cell.trim_end_matches(':'), SUITE_SETTINGS)
}

/// What stands between the brackets of a test's or a keyword's setting.
pub fn bracketed(cell: &str) -> Option<&str> {
    cell.strip_prefix('[')?.strip_suffix(']')
}

/// The lengths that a prefix such as `Given ` may have at the start of a call, the longest first.
pub fn prefix_lengths(call: &str, is_prefix: impl Fn(&str) -> bool) -> Vec<usize> {
    let ends = call.match_indices(' ').take(4).map(|(at, _)| at);
    let mut lengths: Vec<_> = ends.filter(|&end| is_prefix(&call[..end])).map(|end| end + 1).collect();
    lengths.reverse();
    lengths
}

pub fn is_english_prefix(word: &str) -> bool {
    ["given", "when", "then", "and", "but"].iter().any(|prefix| prefix.eq_ignore_ascii_case(word))
}

pub fn is_any_prefix(word: &str) -> bool {
    meaning(word, &[Prefix]).is_some()
}
