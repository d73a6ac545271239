//! The editor's formatters, on a whole text. Unlike the editor, they leave all of a broken one alone.

use std::path::{Path, PathBuf};

use ferrite_cfml::{Cfdocs, Format, Request, Session};
use ferrite_indent::{Action, Options, transform};
use ferrite_text::{LineEnding, Points};
use ferrite_workspace::Task;
use ferrite_workspace::index::{Buffer, Workspace};
use jsonc_parser::ParseOptions;
use serde::de::IgnoredAny;

use super::indentation::{self, Indentation};
use super::syntax::Syntax;
use crate::defaults;
use crate::inputs::{CFML_ENDINGS, has_ending};

pub struct Engines {
    options: Options,
    indentation: Option<Indentation>,
    cfdocs: Option<PathBuf>,
    workspace: Workspace,
}

pub struct LaidOut {
    pub text: String,
    /// What a `.cfformat.json` asks for.
    pub line_ending: Option<LineEnding>,
    pub note: Option<String>,
}

pub struct Refusal {
    /// In bytes of the old text.
    pub offset: usize,
    pub message: String,
}

impl Refusal {
    pub fn whole(reason: impl ToString) -> Self {
        Self { offset: 0, message: reason.to_string() }
    }
}

impl Engines {
    pub fn new(options: Options, indentation: Option<Indentation>, cfdocs: Option<&Path>) -> Self {
        let cfdocs = cfdocs.and_then(|folder| std::path::absolute(folder).ok());
        Self { options, indentation, cfdocs, workspace: Workspace::polling() }
    }

    pub fn lay_out(&self, syntax: Syntax, path: &Path, text: &str) -> Result<LaidOut, Refusal> {
        let with = |indentation| match syntax {
            Syntax::Json => self.data(text, indentation).and_then(|done| check_json(path, text).map(|()| done)),
            Syntax::Xml if !text.trim_start().starts_with('<') => Err(Refusal::whole("this does not start like XML")),
            Syntax::Xml => self.data(text, indentation),
            Syntax::Cfml => self.cfml(path, text, indentation),
        };
        if let Some(chosen) = self.indentation {
            return with(chosen);
        }
        let own = indentation::detect(text);
        let done = with(own.indentation)?;
        // A short file gets the editor's default, unless it is laid out already.
        if own.is_sure || own.indentation == Indentation::Tab || done.text == text {
            Ok(done)
        } else {
            with(Indentation::Tab)
        }
    }

    fn data(&self, text: &str, indentation: Indentation) -> Result<LaidOut, Refusal> {
        let spaces = if let Indentation::Spaces(count) = indentation { Some(count) } else { None };
        match transform(text, Action::Indent, &Options { spaces, ..self.options.clone() }, &[]) {
            Ok(done) => match done.problem {
                None => Ok(LaidOut { text: done.text, line_ending: None, note: None }),
                Some(it) => {
                    Err(Refusal { offset: same_place(&done.text, it.offset, text), message: it.kind.to_string() })
                }
            },
            Err(ferrite_indent::Error::Broken(it)) => Err(Refusal { offset: it.offset, message: it.kind.to_string() }),
            Err(error) => Err(Refusal::whole(error)),
        }
    }

    fn cfml(&self, path: &Path, text: &str, indentation: Indentation) -> Result<LaidOut, Refusal> {
        // The ending says whether a text with no tags is script or a page.
        let ending = if text.trim_start().starts_with('<') { "cfm" } else { "cfs" };
        let path = if has_ending(path, &CFML_ENDINGS) { path.to_owned() } else { path.with_extension(ending) };
        let settings = ferrite_cfml::Settings { cfdocs_path: self.cfdocs.clone(), ..defaults::cfml(Path::new("")) };
        let buffers = vec![Buffer { path, text: text.to_owned(), is_current: true }];
        let request = Request { buffers, settings, ..Request::default() };
        let (cfdocs, task) = (Cfdocs::default(), Task::default());
        let session = Session::new(&self.workspace, &cfdocs, &request, &task).map_err(Refusal::whole)?;
        if let Some(fault) = session.first_syntax_error() {
            return Err(Refusal { offset: Points::new(text).offset_of(fault.place.span.0), message: fault.message });
        }
        let format = Format {
            defaults: defaults::cfml_format(),
            tab_size: if let Indentation::Spaces(count) = indentation { count.into() } else { 4 },
            uses_tabs: indentation == Indentation::Tab,
            ..Format::default()
        };
        let done = session.format(&format).map_err(Refusal::whole)?;
        let mut new = text.to_owned();
        if let Some(edit) = done.edit {
            let mut points = Points::new(text);
            new.replace_range(points.offset_of(edit.begin)..points.offset_of(edit.end), &edit.text);
        }
        Ok(LaidOut { text: new, line_ending: done.line_ending, note: Some(done.note).filter(|note| !note.is_empty()) })
    }
}

/// The editor lays out JavaScript's literals without a word. Here they are errors, but for what settings files have:
/// comments, and in a file with comments or a name that allows them, trailing commas.
fn check_json(path: &Path, text: &str) -> Result<(), Refusal> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    let is_json = has_ending(path, &["json"]);
    // A stream may have several values, as `jq` takes them.
    let is_strict = values.next().is_some_and(|first| first.is_ok())
        && if is_json { values.next().is_none() } else { values.all(|value| value.is_ok()) };
    if is_strict || has_ending(path, &["json5"]) {
        return Ok(());
    }
    let has_comments = || {
        let collect =
            jsonc_parser::CollectOptions { comments: jsonc_parser::CommentCollectionStrategy::Separate, tokens: false };
        let parsed = jsonc_parser::parse_to_ast(text, &collect, &ParseOptions::default());
        parsed.is_ok_and(|parsed| parsed.comments.is_some_and(|comments| !comments.is_empty()))
    };
    let options = ParseOptions {
        allow_comments: true,
        allow_trailing_commas: (path.extension().is_some() && !is_json) || has_comments(),
        allow_loose_object_property_names: false,
        allow_missing_commas: false,
        allow_single_quoted_strings: false,
        allow_hexadecimal_numbers: false,
        allow_unary_plus_numbers: false,
        allow_bare_decimal_point_numbers: false,
        allow_non_finite_numbers: false,
        allow_extended_string_escapes: false,
    };
    match jsonc_parser::parse_to_ast(text, &Default::default(), &options) {
        Ok(_) => Ok(()),
        Err(error) => Err(Refusal {
            offset: text.floor_char_boundary(error.range().start),
            message: format!("this is not JSON: {}", error.kind().to_string().to_lowercase()),
        }),
    }
}

/// Where an offset of one text is in another that differs only in its blanks.
fn same_place(from: &str, offset: usize, to: &str) -> usize {
    let before = from[..offset].chars().filter(|it| !it.is_whitespace()).count();
    let place = to.char_indices().filter(|(_, it)| !it.is_whitespace()).nth(before);
    place.map_or(to.trim_end().len(), |(at, _)| at)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn any_text_is_refused_at_a_place_of_its_own_or_keeps_all_but_its_blanks(text in r#"[\[\]{}",:1é \n<>/a]{0,24}"#) {
            let engines = Engines::new(Options::default(), None, None);
            let firm = |text: &str| text.replace(char::is_whitespace, "");
            for syntax in [Syntax::Json, Syntax::Xml] {
                match engines.lay_out(syntax, Path::new("a.json"), &text) {
                    Ok(done) => prop_assert_eq!(firm(&done.text), firm(&text)),
                    Err(refusal) => prop_assert!(text.is_char_boundary(refusal.offset)),
                }
            }
        }
    }
}
