//! Adding and sorting a component's properties.

use std::ops::Range;

use ferrite_text::Edit;

use crate::file_names::stem;
use crate::infer::unscoped;
use crate::markup::indent_at;
use crate::syntax::Tokens;
use crate::{Error, Outline, Property, Session};

const MOST_NAME_TOKENS: usize = 32;

impl Session<'_> {
    /// The variable name of `cfc_folders` that is at the caret, or whose method is called there.
    pub fn name_to_inject(&self) -> Option<String> {
        let names = self.variable_names();
        self.with_caret(|caret| {
            let tokens = caret.tokens;
            let here = Some(caret.token()).filter(|&it| tokens[it].is_word() && caret.offset <= tokens[it].end());
            let words = here.into_iter().chain(caret.calls().filter(|it| !it.is_in_braces).map(|it| it.name));
            let paths = words.flat_map(|word| {
                (tokens.path_start(word)..=tokens.path_end(word))
                    .take(MOST_NAME_TOKENS)
                    .map(move |last| tokens.text(tokens.path_start(word), last))
            });
            paths
                .filter_map(|path| names.iter().find(|it| it.0.eq_ignore_ascii_case(unscoped(path))))
                .map(|it| it.0.clone())
                .next()
        })
    }

    /// The variable names of `cfc_folders`, or with none of those, every component's name.
    pub fn names_to_inject(&self) -> Vec<String> {
        let mut names: Vec<_> = self.variable_names().into_iter().map(|it| it.0).collect();
        if names.is_empty() {
            names.extend(
                self.files().iter().filter(|it| it.path() != self.path).map(|it| stem(it.name().as_ref()).to_owned()),
            );
        }
        names.sort_by_key(|name| name.to_lowercase());
        names.dedup_by(|a, b| a.eq_ignore_ascii_case(b));
        names
    }

    /// The templates are for script and for tags. `unit` is one level of indentation.
    pub fn inject(&self, name: &str, templates: (&str, &str), sorts: bool, unit: &str) -> Result<Option<Edit>, Error> {
        let body = self.outline.body.ok_or("this is not a component")?;
        let template = if self.outline.is_script { templates.0 } else { templates.1 };
        if self.outline.properties.iter().any(|it| it.name.eq_ignore_ascii_case(name)) {
            return Err(format!("the property {name} is there already").into());
        } else if !template.contains("{name}") {
            return Err("the template in di_property lacks {name}".into());
        }
        let (at, lead) = match self.outline.properties.last() {
            Some(last) => {
                (with_comments(&self.tokens, last).end, format!("\n{}", indent_at(self.text, last.span.start)))
            }
            None => (body, format!("\n\n{unit}")),
        };
        let text = [&self.text[..at], &lead, &template.replace("{name}", name), &self.text[at..]].concat();
        let tokens = Tokens::of_file(self.name(), &text);
        Ok(Edit::between(self.text, &if sorts { sorted(&tokens, &Outline::of(&tokens)) } else { text.clone() }))
    }
}

/// By name, without case. Each takes its comments along, and what stands between them stays.
pub fn sorted(tokens: &Tokens, outline: &Outline) -> String {
    let spans: Vec<_> = outline.properties.iter().map(|it| with_comments(tokens, it)).collect();
    let mut order: Vec<_> = (0..spans.len()).collect();
    order.sort_by_cached_key(|&it| outline.properties[it].name.to_lowercase());
    let (text, mut out, mut end) = (tokens.source, String::new(), 0);
    for (place, &moved) in spans.iter().zip(&order) {
        let (new, rest) = (&text[spans[moved].clone()], text[place.end..].trim_start_matches([' ', '\t']));
        // One that ends in a line comment, or lacks its semicolon, must end its line too.
        let needs_line = new != &text[place.clone()]
            && !rest.starts_with(['\n', '\r'])
            && (spans[moved].end > outline.properties[moved].span.end || !new.ends_with([';', '>']));
        out.extend([&text[end..place.start], new, if needs_line { "\n" } else { "" }]);
        end = place.end;
    }
    out + &text[end..]
}

/// Those on the lines directly above it, and one after it on its line.
fn with_comments(tokens: &Tokens, property: &Property) -> Range<usize> {
    let (text, mut span) = (tokens.source, property.span.clone());
    let (above, below) = tokens.comments.split_at(tokens.comments.partition_point(|it| it.at < span.start));
    for comment in above.iter().rev() {
        let (gap, before) = (&text[comment.end()..span.start], text[..comment.at].trim_end_matches([' ', '\t']));
        if !gap.trim().is_empty() || gap.matches('\n').count() > 1 || !before.ends_with('\n') {
            break;
        }
        span.start = comment.at;
    }
    let after = below[below.partition_point(|it| it.at < span.end)..].first();
    span.end =
        after.filter(|it| text[span.end..it.at].trim_matches([' ', '\t']).is_empty()).map_or(span.end, |it| it.end());
    span
}
