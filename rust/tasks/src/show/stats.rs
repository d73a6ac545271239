//! The statistics in the status bar.

use ferrite_text::UserRegex;

use crate::List;
use crate::line::{Kind, Line};
use crate::style::State;

impl List<'_> {
    /// `stats_format`, filled in.
    pub fn stats(&self) -> String {
        let (style, archive) =
            (self.style, self.archive().filter(|_| self.style.stats_ignore_archive).unwrap_or_default());
        let counted = || self.lines[..archive.start].iter().chain(&self.lines[archive.end..]);
        let [open, done, cancelled] = count(counted());
        let (finished, all) = (done + cancelled, open + done + cancelled);
        let percent = 100.0 * finished as f64 / all.max(1) as f64;
        let filled = match percent {
            ..10.0 => 0,
            90.0.. => (percent / 10.0) as usize,
            _ => (percent / 10.0).round_ties_even() as usize,
        };
        let value = |name: &str| match name {
            "percent" => (100 * finished / all.max(1)).to_string(),
            "progress" if filled == 0 => String::new(),
            "progress" => style.bar_full.repeat(filled) + &style.bar_empty.repeat(10 - filled),
            "last" => self.last_done().unwrap_or("(UNKNOWN)").to_owned(),
            "o" => open.to_string(),
            "d" => done.to_string(),
            "c" => cancelled.to_string(),
            "n" => finished.to_string(),
            _ => all.to_string(),
        };
        let (mut text, mut rest) = (String::new(), style.stats_format.as_str());
        while let Some(c) = rest.chars().next() {
            let named = |name: &&str| rest.strip_prefix('$').is_some_and(|after| after.starts_with(name));
            let length =
                if let Some(name) = ["percent", "progress", "last", "o", "d", "c", "n", "a"].into_iter().find(named) {
                    text += &value(name);
                    name.len() + 1
                } else if let Some(pattern) = pattern_at(rest) {
                    text += &match UserRegex::new(pattern) {
                        Ok(regex) => count(counted().filter(|line| regex.find(line.text).is_some()))
                            .map(|n| n.to_string())
                            .join("/"),
                        Err(error) => format!("[stats_format: {error}]"),
                    };
                    pattern.len() + 4
                } else {
                    text.push(c);
                    c.len_utf8()
                };
            rest = &rest[length..];
        }
        text
    }

    /// The latest date of a done task, as it is written.
    fn last_done(&self) -> Option<&str> {
        let done = self.lines.iter().filter(|line| line.kind == Kind::Task(State::Done));
        let dated =
            done.filter_map(|line| self.stamp(line).and_then(|stamp| Some((stamp.date?, &line.text[stamp.written?]))));
        dated.max().map(|(_, text)| text)
    }
}

/// The inside of `{{…}}`, which may itself end in a brace.
fn pattern_at(text: &str) -> Option<&str> {
    let inner = text.strip_prefix("{{")?;
    let first = inner.find("}}")?;
    Some(&inner[..inner.len() - inner[first..].trim_start_matches('}').len() - 2])
}

/// Open, done and cancelled.
fn count<'a>(lines: impl Iterator<Item = &'a Line<'a>>) -> [usize; 3] {
    let mut counts = [0; 3];
    for line in lines {
        if let Kind::Task(state) = line.kind {
            counts[state as usize] += 1;
        }
    }
    counts
}
