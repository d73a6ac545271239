use super::Warnings;
use super::caret::Caret;
use super::language::Language;
use crate::tag::Tag;

const EXPECTED_KIND: f32 = 30.0;
const CURRENT_FILE: f32 = 10.0;
const CURRENT_FILE_AFTER_THIS: f32 = 10.0;
const RECEIVER_IS_STEM: f32 = 20.0;
/// For each three-letter run that the receiver shares with the file's stem. A folder's runs count less at each level.
const SHARED_RUN: f32 = 3.0;
const DECAY: f32 = 1.5;

/// Scores definitions by how well they fit the place that asked for them.
#[derive(Default)]
pub struct Ranker<'a> {
    expected_kinds: Vec<&'a str>,
    /// The word directly before the name's splitter, in lower case.
    receiver: Option<String>,
    receiver_is_this: bool,
    runs: Vec<String>,
}

impl<'a> Ranker<'a> {
    pub fn new(name: &str, caret: Option<&'a Caret>, syntax: &'a serde_json::Value, warnings: &'a Warnings) -> Self {
        let Some(caret) = caret else { return Self::default() };
        let language = Language::new(syntax, &caret.base_scope, warnings);
        let parts: Vec<_> = language.receiver(&caret.before).iter().map(|part| part.to_lowercase()).collect();
        let receiver = parts.last().and_then(|part| part.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next());
        let mut runs: Vec<String> = Vec::new();
        for part in &parts {
            runs.extend(part.chars().collect::<Vec<_>>().windows(3).map(String::from_iter));
        }
        runs.sort();
        runs.dedup();
        Self {
            expected_kinds: language.expected_kinds(name, &caret.line),
            receiver_is_this: parts.len() == 1 && receiver.is_some_and(|word| language.is_this(word)),
            receiver: receiver.map(str::to_owned),
            runs,
        }
    }

    pub fn has_receiver(&self) -> bool {
        self.receiver.is_some()
    }

    /// In thousandths, so that scores can be ordered. `file` is the tag's file key.
    pub fn score(&self, tag: &Tag, file: &str, is_current_file: bool) -> u32 {
        let mut score = self.receiver.as_ref().map_or(0.0, |receiver| self.path_score(receiver, file));
        if !self.expected_kinds.is_empty()
            && tag.details().kind().is_some_and(|kind| self.expected_kinds.contains(&&*kind))
        {
            score += EXPECTED_KIND;
        }
        if is_current_file {
            score += CURRENT_FILE + if self.receiver_is_this { CURRENT_FILE_AFTER_THIS } else { 0.0 };
        }
        (score * 1000.0).round() as u32
    }

    fn path_score(&self, receiver: &str, file: &str) -> f32 {
        let file = file.to_lowercase();
        let (folders, name) = file.rsplit_once('/').unwrap_or(("", &file));
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let parts = [stem].into_iter().chain(folders.rsplit('/'));
        let levels = self.runs.iter().filter_map(|run| parts.clone().position(|part| part.contains(run)));
        let shared: f32 = levels.map(|level| SHARED_RUN / DECAY.powi(level as i32)).sum();
        shared + if stem == receiver { RECEIVER_IS_STEM } else { 0.0 }
    }
}
