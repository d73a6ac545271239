//! Formats CFScript by changing only the gaps between tokens, the quotes of strings and the case of built-ins.
//!
//! `roles` says what each token is, `spacing` chooses each gap, and `layout` breaks lists and chains and writes the text.
//! A gap is either kept as it is or chosen without regard to what it was, which is why a second run changes nothing.

mod gap;
mod layout;
mod roles;
mod settings;
mod spacing;

use std::ops::Range;

use ferrite_text::{Edit, Lines, Points};
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::syntax::{Kind, Token, Tokens, strings};
use crate::{Error, Session, properties};
use settings::Settings;

/// What to format, and how.
#[derive(Debug, Default, Deserialize)]
pub struct Format {
    /// In points. Those that are not empty are all that is formatted.
    pub selections: Vec<(usize, usize)>,
    /// In a component with nothing selected, only the method at the caret is.
    pub current_method: bool,
    /// The command's and the project's, which beat a `.cfformat.json`.
    pub overrides: Map<String, Value>,
    /// The settings file's.
    pub defaults: Map<String, Value>,
    /// The view's.
    pub tab_size: usize,
    /// The view's.
    pub uses_tabs: bool,
}

/// The outcome.
#[derive(Debug)]
pub struct Formatted {
    /// `None` if nothing changes.
    pub edit: Option<Edit>,
    /// The selections in the new text.
    pub selections: Vec<(usize, usize)>,
    /// What was left as it is, and why; or empty.
    pub note: String,
}

impl Session<'_> {
    /// The result is read again, and refused unless it has the same tokens.
    pub fn format(&self, format: &Format) -> Result<Formatted, Error> {
        let (settings, mut points) = (Settings::new(format, self.folder())?, Points::new(self.text));
        let spans: Vec<_> =
            format.selections.iter().map(|&(a, b)| (points.offset_of(a), points.offset_of(b))).collect();
        let mut chosen: Vec<_> = spans.iter().filter(|(a, b)| a != b).map(|&(a, b)| a.min(b)..a.max(b)).collect();
        if chosen.is_empty() && format.current_method && self.outline.body.is_some() {
            let method = self.outline.function_at(self.offset).ok_or("the caret is in no method")?;
            chosen.push(method.span.clone());
        }
        let sorts = chosen.is_empty() && settings.sorts_properties();
        let sorted = sorts.then(|| properties::sorted(&self.tokens, &self.outline));
        let resorted = sorted.as_ref().map(|text| Tokens::of_file(self.name(), text));
        let tokens = resorted.as_ref().unwrap_or(&self.tokens);

        let casing = |name: &str| self.catalogue().function(name).map(|entry| &*entry.function.name);
        let (mut out, mut end, mut note) = (String::new(), 0, String::new());
        for range in self.ranges_to_format(tokens, &chosen) {
            self.task.check()?;
            let (unit, line) = (unit(tokens, range), |at| Lines::new(tokens.source).row(at) + 1);
            let (Some(first), Some(last)) = (unit.first(), unit.last()) else { continue };
            let cut = unit.iter().find(|it| it.is_cut).map(|it| (it.at, "does not parse"));
            match cut.map_or_else(|| roles::of(&unit, tokens.source), Err) {
                Ok(pieces) => {
                    let pieces = spacing::choose(pieces, &settings, &chosen, &casing);
                    out += &tokens.source[end..first.at];
                    layout::write(pieces, &settings, &mut out)?;
                    end = last.end();
                }
                Err((at, why)) if note.is_empty() => {
                    note = format!("the code at line {} {why}, and was left as it is", line(at))
                }
                Err(_) => {}
            }
        }
        out += &tokens.source[end..];
        if !meaning(&Tokens::of_file(self.name(), &out)).eq(meaning(tokens)) {
            return Err("formatting would change what this code means, so it was left as it is".into());
        }
        let mut new_points = Points::new(&out);
        let mut moved = |at| new_points.at(same_place(self.text, &out, at));
        let selections = spans.iter().map(|&(a, b)| (moved(a), moved(b))).collect();
        Ok(Formatted { edit: Edit::between(self.text, &out), selections, note })
    }

    /// Each script, or only the method that holds all that was chosen, so that a fault elsewhere is no matter.
    fn ranges_to_format(&self, tokens: &Tokens, chosen: &[Range<usize>]) -> Vec<Range<usize>> {
        let (start, end) = (chosen.iter().map(|it| it.start).min(), chosen.iter().map(|it| it.end).max());
        let method = start.and_then(|at| self.outline.function_at(at)).filter(|it| Some(it.span.end) >= end);
        let within = method.map_or(0..usize::MAX, |it| it.span.clone());
        let touched =
            |it: &Range<usize>| chosen.is_empty() || chosen.iter().any(|c| c.start < it.end && it.start < c.end);
        tokens.scripts.iter().map(|it| it.start.max(within.start)..it.end.min(within.end)).filter(touched).collect()
    }
}

/// The tokens and comments in a range of bytes, in order.
fn unit<'a>(tokens: &Tokens<'a>, range: Range<usize>) -> Vec<Token<'a>> {
    let inside = |all: &[Token<'a>]| {
        all[all.partition_point(|it| it.at < range.start)..]
            .iter()
            .take_while(|it| it.at < range.end)
            .copied()
            .collect::<Vec<_>>()
    };
    let mut all = [inside(&tokens.all), inside(&tokens.comments)].concat();
    all.sort_by_key(|token| token.at);
    all
}

fn meaning<'a>(tokens: &'a Tokens) -> impl Iterator<Item = String> + 'a {
    tokens.all.iter().chain(&tokens.comments).map(|token| match token.kind {
        Kind::String if !token.is_cut => strings::requoted(token.text, "'"),
        Kind::Word => token.text.to_ascii_lowercase(),
        Kind::Comment => token.text.split_whitespace().collect(),
        _ => token.text.to_owned(),
    })
}

/// After as many characters that formatting leaves alone, and as many of the others as fit.
fn same_place(old: &str, new: &str, offset: usize) -> usize {
    let is_loose = |c: char| c.is_whitespace() || matches!(c, '"' | '\'');
    let count = old[..offset].chars().filter(|&c| !is_loose(c)).count();
    let mut places = new.char_indices().filter(|(_, c)| !is_loose(*c));
    let after = count.checked_sub(1).and_then(|last| places.nth(last)).map_or(0, |(at, c)| at + c.len_utf8());
    let next = places.next().map_or(new.len(), |(at, _)| at);
    let loose = offset - old[..offset].trim_end_matches(is_loose).len();
    if loose > 0 && old[offset..].starts_with(|c| !is_loose(c)) {
        next
    } else {
        new.floor_char_boundary((after + loose).min(next))
    }
}
