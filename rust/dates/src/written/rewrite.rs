//! Writes the dates in a selection again, in another format or zone.

use chrono::Datelike;
use ferrite_text::Edit;
use ferrite_workspace::{Cancelled, Task};

use super::change::misses;
use super::{Change, Excerpt, Finder, Written};
use crate::{Clock, Error, Request};

/// Among other text, a bare number counts as a date only this near to today. Most are something else.
const PLAUSIBLE_YEARS: i32 = 20;

/// Rewrites the whole date at each caret, and all those in each selection. Excerpts are in order.
///
/// A date that names no zone is in `tz_in`, and without `tz_out` that is where the result is too.
pub fn rewrite(request: &Request, excerpts: &[Excerpt], clock: &Clock, task: &Task) -> Result<Change, Error> {
    let writer = request.writer(clock)?;
    // The writer has no use for `tz_in` when it writes Unix times, but reading does.
    let home = request.zone_in(clock)?;
    let finder = Finder::new(&[writer.reader.format], writer.reader.locale, clock);
    let mut edits: Vec<Edit> = Vec::new();
    let mut missed = 0;
    for excerpt in excerpts {
        let dates = chosen(&finder, excerpt, task)?;
        missed += usize::from(dates.is_empty());
        let mut editor = excerpt.editor();
        for date in dates {
            task.check()?;
            let moment = date.moment(home)?;
            let text = writer.write(|zone| Ok(moment.seen_from(zone)))?;
            let edit = editor(date.span, text);
            // Two carets may be in one date. A blank format would only delete it.
            if edits.last().is_none_or(|last| last.end <= edit.begin) && !edit.text.trim().is_empty() {
                edits.push(edit);
            }
        }
    }
    if missed == excerpts.len() {
        return Err(Error::NothingToRewrite);
    }
    let summary = format!("rewrote {} date{}{}", edits.len(), if edits.len() == 1 { "" } else { "s" }, misses(missed));
    Ok(Change::new(edits, excerpts, summary))
}

fn chosen<'t>(finder: &Finder, excerpt: &'t Excerpt, task: &Task) -> Result<Vec<Written<'t>>, Cancelled> {
    task.check()?;
    let (text, selected) = (excerpt.text.as_str(), excerpt.selected());
    if selected.is_empty() {
        return Ok(finder.around(text, selected.start).filter(Written::is_whole).into_iter().collect());
    }
    let only = text[selected.clone()].trim_matches(|c: char| !c.is_alphanumeric());
    let mut dates = finder.within(text, selected, task)?;
    dates.retain(|date| {
        let own = &text[date.span.clone()];
        let is_number = own.replacen('.', "", 1).bytes().all(|byte| byte.is_ascii_digit());
        !is_number || own == only || (date.wall.year() - finder.now.year()).abs() <= PLAUSIBLE_YEARS
    });
    Ok(dates)
}
