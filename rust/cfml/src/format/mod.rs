//! Formats CFML, by the package's own settings or, under a `.cfformat.json`, as cfformat does.
//!
//! `roles` says what each token is. By the package's settings, `spacing` chooses each gap, and `layout` breaks lists and
//! chains and writes the text. A gap is either kept as it is or chosen without regard to what it was, which is why a
//! second run changes nothing. `cfformat` lays the same tokens out by other rules. `meaning` checks either result.

mod cfformat;
mod gap;
mod ignored;
mod layout;
mod meaning;
pub(crate) mod roles;
mod settings;
mod spacing;

use std::ops::Range;

use ferrite_text::{Edit, LineEnding, Lines, Points};
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::syntax::{Kind, Tokens};
use crate::{Error, Session, properties};
use cfformat::Style;
use ignored::Ignored;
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
    /// What a `.cfformat.json` asks the file to be saved with.
    pub line_ending: Option<LineEnding>,
}

/// A new text, and the first place that was left as it is: its offset in the old one, and why.
struct Draft {
    text: String,
    fault: Option<(usize, &'static str)>,
}

impl Session<'_> {
    /// The result is read again, and refused unless it has the same tokens.
    pub fn format(&self, format: &Format) -> Result<Formatted, Error> {
        if self.text.contains('\0') {
            return Err("this file is not text, so it was left as it is".into());
        }
        let (style, mut points) = (Style::nearest(self.folder(), &format.overrides)?, Points::new(self.text));
        let spans: Vec<_> =
            format.selections.iter().map(|&(a, b)| (points.offset_of(a), points.offset_of(b))).collect();
        let mut chosen: Vec<_> = spans.iter().filter(|(a, b)| a != b).map(|&(a, b)| a.min(b)..a.max(b)).collect();
        if chosen.is_empty() && format.current_method && self.outline.body.is_some() {
            let method = self.outline.function_at(self.offset).ok_or("the caret is in no method")?;
            chosen.push(method.span.clone());
        }
        let settings = Settings::new(format);
        let sorts = chosen.is_empty() && settings.sorts_properties();
        let sorted = sorts.then(|| properties::sorted(&self.tokens, &self.outline));
        let resorted = sorted.as_ref().map(|text| Tokens::of_file(self.name(), text));
        let tokens = resorted.as_ref().unwrap_or(&self.tokens);

        let Draft { text: out, fault } = match &style {
            Some(style) => self.as_cfformat(tokens, style, &chosen),
            None => self.by_settings(tokens, &settings, &chosen)?,
        };
        if !meaning::is_same(tokens, &Tokens::of_file(self.name(), &out), style.is_some()) {
            return Err("formatting would change what this code means, so it was left as it is".into());
        }
        let line = |at| Lines::new(tokens.source).row(at) + 1;
        let left = fault.map(|(at, why)| format!("the code at line {} {why}, and was left as it is", line(at)));
        let notes: Vec<_> = left.into_iter().chain(style.iter().flat_map(|it| it.notes.clone())).collect();
        let mut new_points = Points::new(&out);
        let mut moved = |at| new_points.at(same_place(self.text, &out, at));
        Ok(Formatted {
            edit: Edit::between(self.text, &out),
            selections: spans.iter().map(|&(a, b)| (moved(a), moved(b))).collect(),
            note: notes.join("; "),
            line_ending: style.and_then(|it| it.line_ending).filter(|_| chosen.is_empty()),
        })
    }

    fn by_settings(&self, tokens: &Tokens, settings: &Settings, chosen: &[Range<usize>]) -> Result<Draft, Error> {
        let (casing, ignored) = (|name: &str| self.built_in_name(name), Ignored::of(tokens));
        let (mut out, mut end, mut fault) = (String::new(), 0, None);
        for range in self.ranges_to_format(tokens, chosen) {
            self.task.check()?;
            let unit = tokens.with_comments(range);
            let (Some(first), Some(last)) = (unit.first(), unit.last()) else { continue };
            match roles::of(&unit, tokens.source) {
                Ok(pieces) => {
                    let pieces = spacing::choose(pieces, settings, chosen, &ignored, &casing);
                    out += &tokens.source[end..first.at];
                    layout::write(pieces, settings, &mut out)?;
                    end = last.end();
                }
                Err(found) => fault = fault.or(Some(found)),
            }
        }
        Ok(Draft { text: out + &tokens.source[end..], fault })
    }

    /// A part is laid out with all that surrounds it, and then taken alone.
    fn as_cfformat(&self, tokens: &Tokens, style: &Style, chosen: &[Range<usize>]) -> Draft {
        let casing = |name: &str| self.built_in_name(name).map(String::from);
        let method = self.method_around(chosen).filter(|_| self.outline.is_script);
        let (text, fault) = cfformat::lay_out(self.name(), tokens, method, style, &casing);
        if chosen.is_empty() {
            return Draft { text, fault };
        }
        Draft { text: cfformat::only(chosen, tokens, &Tokens::of_file(self.name(), &text)), fault }
    }

    fn built_in_name(&self, name: &str) -> Option<&str> {
        self.catalogue().function(name).map(|entry| &*entry.function.name)
    }

    /// The one that holds all that was chosen, so that a fault elsewhere is no matter.
    fn method_around(&self, chosen: &[Range<usize>]) -> Option<Range<usize>> {
        let (start, end) = (chosen.iter().map(|it| it.start).min()?, chosen.iter().map(|it| it.end).max()?);
        self.outline.function_at(start).filter(|it| it.span.end >= end).map(|it| it.span.clone())
    }

    /// Each script, and each expression of a tag.
    fn ranges_to_format(&self, tokens: &Tokens, chosen: &[Range<usize>]) -> Vec<Range<usize>> {
        let within = self.method_around(chosen).unwrap_or(0..usize::MAX);
        let touched =
            |it: &Range<usize>| chosen.is_empty() || chosen.iter().any(|c| c.start < it.end && it.start < c.end);
        let tags =
            (0..tokens.all.len()).filter(|&it| tokens[it].kind == Kind::TagOpen && tokens[it].opens_expression_tag());
        let ended = tags.map(|it| (it, tokens.tag_end(it))).filter(|(_, end)| tokens[*end].kind == Kind::TagEnd);
        let all = ended.map(|(open, end)| tokens[open].end()..tokens[end].at).chain(tokens.scripts.iter().cloned());
        let mut all: Vec<_> =
            all.map(|it| it.start.max(within.start)..it.end.min(within.end)).filter(touched).collect();
        all.sort_by_key(|it| it.start);
        all
    }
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
