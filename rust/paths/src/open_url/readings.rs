//! What a caret may be on, the most specific first. Each reading is a range of the line, and the text that it stands for.

use std::ops::Range;

use super::Settings;
use crate::caret::Caret;
use crate::{pattern, unique, url};

pub type Reading = (Range<usize>, String);

pub fn of(caret: &Caret, document: &str, settings: &Settings) -> Vec<Reading> {
    let is_delimiter = |c| settings.delimiters.contains(c);
    let plain = |range: Range<usize>| (range.clone(), caret.text(range).to_owned());
    let mut all = Vec::from_iter(caret.deep_link().filter(|_| !settings.deep_link_line_number_only).map(plain));
    if let Some((range, target)) = markdown(caret, document) {
        all.extend([(range.clone(), target.to_owned()), (range, url::decode(target))]);
    }
    if caret.line.contains("\", line ") {
        let found = caret.matching(pattern!(r#"(?:File )?"([^"]+)", line ([0-9]+)"#));
        all.extend(found.map(|it| (it.get_match().range(), format!("{}:{}", &it[1], &it[2]))));
    }
    all.extend(caret.address(is_delimiter).map(plain));
    for range in caret.quoted() {
        let after = &caret.line[range.end + 1..];
        let numbers =
            after.len() - after.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':' || c == '-').len();
        if after.starts_with(':') && numbers > 1 {
            all.push(plain(range.start - 1..range.end + 1 + numbers));
        }
        // Prose between two apostrophes may start with an address.
        let text = caret.text(range.clone());
        all.extend((url::scheme(text).is_none() || !text.contains(' ')).then(|| plain(range)));
    }
    if caret.line.contains('(') {
        let found = caret.matching(pattern!(r#"[^\s"'`<>()\[\],]+\([0-9]+(?:, ?[0-9]+)*\)"#));
        all.extend(found.map(|it| plain(it.get_match().range())));
    }
    all.push(plain(caret.run(is_delimiter)));
    unique(all.into_iter().filter(|(_, text)| !text.trim().is_empty()))
}

/// The line's words, without the quotes and brackets around them.
pub fn words(caret: &Caret) -> Vec<Reading> {
    let bare = caret.line.split_whitespace().map(|word| word.trim_matches(|c| "\"'`<>()[],".contains(c)));
    let range = |word: &str| word.as_ptr().addr() - caret.line.as_ptr().addr();
    bare.filter(|word| word.contains(char::is_alphanumeric))
        .map(|it| (range(it)..range(it) + it.len(), it.to_owned()))
        .collect()
}

/// Where `[label](target)`, `[label][name]`, `[name]` or `[name]: target` leads.
fn markdown<'a>(caret: &Caret<'a>, document: &'a str) -> Option<(Range<usize>, &'a str)> {
    let regex = || {
        pattern!(
            r#"\[(?<label>(?:[^\[\]]|\[[^\[\]]*\])*)\](?:\(\s*(?:<(?<wrapped>[^>]*)>|(?<target>(?:[^\s()]|\([^\s()]*\))+))(?:\s+["'][^)]*)?\s*\)|\[(?<name>[^\[\]]*)\])?"#
        )
    };
    let found = caret.line.contains(']').then(|| caret.matching(regex()))??;
    if let Some(target) = found.name("wrapped").or(found.name("target")) {
        return Some((target.range(), target.as_str()));
    }
    let name = found.name("name").filter(|it| !it.is_empty()).or(found.name("label"))?.as_str().to_lowercase();
    let defined = document.lines().find_map(|line| {
        let (key, rest) = line.trim_start().strip_prefix('[')?.split_once("]:")?;
        let rest = Some(rest.trim()).filter(|_| key.to_lowercase() == name)?;
        rest.strip_prefix('<').map_or(rest.split_whitespace().next(), |rest| rest.split('>').next())
    });
    Some((found.get_match().range(), defined?))
}
