//! The three-way merge, by the rules of `git merge-file`.
//!
//! Whether two changes collide depends on where each is placed among equal lines, so the lines are matched by
//! gitoxide's port of git's own algorithm. Its merge crate is not used: that brings some eighty others, and returns
//! only a text, where a buffer needs edits.

use std::ops::Range;

use ferrite_text::{Edit, Points};
use gix_imara_diff::{Algorithm, Diff, Interner, NoSliderHeuristic, Token};
use serde::Deserialize;

use crate::conflicts;

/// Two conflicts with no more lines than this between them read better as one.
const NEAR: usize = 3;

/// What a conflict shows. The names are those of git's `merge.conflictStyle`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ConflictStyle {
    /// Only the lines in which the two sides differ.
    #[default]
    Merge,
    /// Both sides whole, and the base between them.
    Diff3,
    /// The base too, but the lines that both sides begin or end with stay outside.
    Zdiff3,
}

/// The result of a three-way merge.
#[derive(Debug, PartialEq, Eq)]
pub struct Merged {
    /// With markers around each conflict.
    pub text: String,
    /// They turn the override into `text`, and are in order.
    pub edits: Vec<Edit>,
    /// How many of them write a conflict.
    pub conflicts: usize,
}

/// Brings what changed from `old_base` to `new_base` into `own`.
pub fn merge(old_base: &str, own: &str, new_base: &str, style: ConflictStyle) -> Merged {
    let texts = Texts::new(old_base, own, new_base);
    let regions = texts.regions().into_iter();
    let regions = match style {
        ConflictStyle::Merge => texts.join_near(regions.flat_map(|region| texts.split(region))),
        ConflictStyle::Diff3 => regions.collect(),
        ConflictStyle::Zdiff3 => regions.map(|region| texts.trim(region)).collect(),
    };
    texts.write(own, &regions, style)
}

/// Lines of the three texts that stand for each other.
#[derive(Clone)]
struct Region {
    base: Range<usize>,
    own: Range<usize>,
    upstream: Range<usize>,
    verdict: Verdict,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    KeepOwn,
    TakeUpstream,
    Conflict,
}

/// Lines of one text, and those that take their place in another.
struct Hunk {
    old: Range<usize>,
    new: Range<usize>,
}

/// One side's hunks against the base, consumed from the top.
struct Side {
    hunks: Vec<Hunk>,
    taken: usize,
}

impl Side {
    fn next(&self) -> Option<&Hunk> {
        self.hunks.get(self.taken)
    }

    /// Takes the next hunk if it begins by `end`, and says where it ends. Changes that only touch collide too.
    fn take_reaching(&mut self, end: usize) -> Option<usize> {
        let reach = self.next().filter(|hunk| hunk.old.start <= end)?.old.end;
        self.taken += 1;
        Some(reach)
    }

    /// Where a line of the base is on this side. It must lie between the taken hunks and the next.
    fn line_for(&self, base_line: usize) -> usize {
        self.hunks[..self.taken].last().map_or(base_line, |last| last.new.end + (base_line - last.old.end))
    }
}

/// Each line is a token, which equal lines share.
struct Texts<'a> {
    lines: Interner<&'a str>,
    base: Vec<Token>,
    own: Vec<Token>,
    upstream: Vec<Token>,
}

impl<'a> Texts<'a> {
    fn new(base: &'a str, own: &'a str, upstream: &'a str) -> Self {
        let mut lines = Interner::new(0);
        let [base, own, upstream] =
            [base, own, upstream].map(|text| text.split_inclusive('\n').map(|line| lines.intern(line)).collect());
        Self { lines, base, own, upstream }
    }

    fn hunks(&self, old: &[Token], new: &[Token]) -> Vec<Hunk> {
        let mut diff = Diff::default();
        diff.compute_with(Algorithm::Myers, old, new, self.lines.num_tokens());
        diff.postprocess_with(old, new, NoSliderHeuristic);
        let widen = |lines: Range<u32>| lines.start as usize..lines.end as usize;
        diff.hunks().map(|hunk| Hunk { old: widen(hunk.before), new: widen(hunk.after) }).collect()
    }

    /// Every stretch that either side has changed.
    fn regions(&self) -> Vec<Region> {
        let mut own = Side { hunks: self.hunks(&self.base, &self.own), taken: 0 };
        let mut upstream = Side { hunks: self.hunks(&self.base, &self.upstream), taken: 0 };
        let mut regions = Vec::new();
        while let Some(start) = own.next().into_iter().chain(upstream.next()).map(|hunk| hunk.old.start).min() {
            let (own_start, upstream_start) = (own.line_for(start), upstream.line_for(start));
            let (own_taken, upstream_taken) = (own.taken, upstream.taken);
            let mut end = start;
            while let Some(reach) = own.take_reaching(end).or_else(|| upstream.take_reaching(end)) {
                end = end.max(reach);
            }
            let own_lines = own_start..own.line_for(end);
            let upstream_lines = upstream_start..upstream.line_for(end);
            let sides_agree = self.own[own_lines.clone()] == self.upstream[upstream_lines.clone()];
            let verdict = if upstream.taken == upstream_taken || sides_agree {
                Verdict::KeepOwn
            } else if own.taken == own_taken {
                Verdict::TakeUpstream
            } else {
                Verdict::Conflict
            };
            regions.push(Region { base: start..end, own: own_lines, upstream: upstream_lines, verdict });
        }
        regions
    }

    /// Narrows a conflict to the places where its sides differ. The parts have no base of their own.
    fn split(&self, region: Region) -> Vec<Region> {
        if region.verdict != Verdict::Conflict {
            return vec![region];
        }
        let within = |whole: &Range<usize>, part: Range<usize>| whole.start + part.start..whole.start + part.end;
        let part = |hunk: Hunk| Region {
            own: within(&region.own, hunk.old),
            upstream: within(&region.upstream, hunk.new),
            ..region.clone()
        };
        let hunks = self.hunks(&self.own[region.own.clone()], &self.upstream[region.upstream.clone()]);
        hunks.into_iter().map(part).collect()
    }

    /// Makes one conflict of those that only a few lines, or only punctuation, keep apart.
    fn join_near(&self, regions: impl Iterator<Item = Region>) -> Vec<Region> {
        let is_slight = |gap: &[Token]| {
            gap.len() <= NEAR || !self.lines_of(gap).any(|line| line.chars().any(char::is_alphanumeric))
        };
        let mut joined: Vec<Region> = Vec::new();
        for region in regions {
            match joined.last_mut() {
                Some(last)
                    if last.verdict == Verdict::Conflict
                        && region.verdict == Verdict::Conflict
                        && is_slight(&self.own[last.own.end..region.own.start]) =>
                {
                    last.own.end = region.own.end;
                    last.upstream.end = region.upstream.end;
                }
                _ => joined.push(region),
            }
        }
        joined
    }

    /// Leaves out the lines that both sides of a conflict begin or end with.
    fn trim(&self, mut region: Region) -> Region {
        if region.verdict == Verdict::Conflict {
            let (own, upstream) = (&self.own[region.own.clone()], &self.upstream[region.upstream.clone()]);
            let head = own.iter().zip(upstream).take_while(|(a, b)| a == b).count();
            let tail = own[head..].iter().rev().zip(upstream[head..].iter().rev()).take_while(|(a, b)| a == b).count();
            region.own = region.own.start + head..region.own.end - tail;
            region.upstream = region.upstream.start + head..region.upstream.end - tail;
        }
        region
    }

    fn write(&self, own: &str, regions: &[Region], style: ConflictStyle) -> Merged {
        let mut offsets = vec![0];
        offsets.extend(self.lines_of(&self.own).scan(0, |offset, line| {
            *offset += line.len();
            Some(*offset)
        }));
        let mut merged = Merged { text: String::new(), edits: Vec::new(), conflicts: 0 };
        let mut points = Points::new(own);
        let mut copied = 0;
        for region in regions.iter().filter(|region| region.verdict != Verdict::KeepOwn) {
            let (begin, end) = (offsets[region.own.start], offsets[region.own.end]);
            let mut text: String = self.lines_of(&self.upstream[region.upstream.clone()]).collect();
            if region.verdict == Verdict::Conflict {
                let shows_base = style != ConflictStyle::Merge;
                let base = shows_base.then(|| String::from_iter(self.lines_of(&self.base[region.base.clone()])));
                text = conflicts::enclose(&own[begin..end], base.as_deref(), &text);
                merged.conflicts += 1;
            }
            merged.text.extend([&own[copied..begin], &text]);
            merged.edits.push(Edit { begin: points.at(begin), end: points.at(end), text });
            copied = end;
        }
        merged.text += &own[copied..];
        merged
    }

    fn lines_of(&self, tokens: &[Token]) -> impl Iterator<Item = &'a str> {
        tokens.iter().map(|&token| self.lines[token])
    }
}
