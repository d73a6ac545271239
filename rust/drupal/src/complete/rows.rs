//! The list that is being made.

use std::cell::OnceCell;

use ferrite_language::{Addition, Completion, Completions, Details, Kind};
use ferrite_text::escape;

use super::caret::Caret;
use crate::imports::Speller;
use crate::infer::Inference;
use crate::php::{Declaration, Parameters, map_classes};
use crate::project::{Found, Project};

pub struct Rows<'r, 'a> {
    pub inference: &'r Inference<'r, 'a>,
    pub project: &'r Project<'a>,
    pub caret: &'r Caret<'r>,
    parameters: Parameters,
    speller: OnceCell<Speller<'r, 'a>>,
    all: Vec<Row>,
}

struct Row {
    completion: Completion,
    addition: Addition,
}

impl<'r, 'a> Rows<'r, 'a> {
    pub fn new(inference: &'r Inference<'r, 'a>, caret: &'r Caret<'r>, parameters: Parameters) -> Self {
        Self { inference, project: inference.project, caret, parameters, speller: OnceCell::new(), all: Vec::new() }
    }

    pub fn add(&mut self, completion: Completion) {
        self.add_with(completion, Addition::default());
    }

    pub fn add_with(&mut self, completion: Completion, addition: Addition) {
        self.all.push(Row { completion, addition });
    }

    /// A row that inserts its trigger. `code` and `annotation` describe it.
    pub fn plain(
        &self,
        trigger: &str,
        kind: Kind,
        of: Found<Declaration>,
        code: String,
        annotation: &str,
    ) -> Completion {
        let origin = self.project.label(of.home);
        let annotation = match annotation {
            _ if of.is_deprecated => "deprecated",
            "" => origin.rsplit('/').next().unwrap_or_default(),
            given => given,
        };
        Completion {
            trigger: trigger.into(),
            annotation: annotation.into(),
            snippet: escape::snippet(trigger),
            kind,
            details: Details { code, text: of.summary().into(), origin, is_deprecated: of.is_deprecated },
        }
    }

    /// Nothing, if the brackets are there already.
    pub fn arguments(&self, callee: &Declaration) -> String {
        if self.caret.has_bracket() { String::new() } else { callee.arguments(self.parameters) }
    }

    pub fn spell(&self, class: &str, imports: &mut Vec<String>) -> String {
        self.speller.get_or_init(|| Speller::new(self.project, self.caret.previous)).spell(class, imports)
    }

    /// Another file's signature, with its classes named as the current buffer must name them.
    pub fn signature(&self, of: Found<Declaration>, own_class: Option<&str>, imports: &mut Vec<String>) -> String {
        map_classes(&of.signature(), |written| {
            if written.eq_ignore_ascii_case("self") {
                return own_class.map_or(written.into(), |class| self.spell(class, imports));
            }
            let document = self.project.document(of.home);
            let full = document.names_at(document.tokens.before(of.at as usize)).class(written);
            let full = match self.project.class(&full) {
                Some(class) => class.item.name(),
                // A sample is never run, so it may lack an import.
                None if self.project.is_sample(of.home) => self.only_namesake(written).unwrap_or(&full),
                None => &full,
            };
            self.spell(full, imports)
        })
    }

    fn only_namesake(&self, written: &str) -> Option<&'a str> {
        let mut all = self.project.namesakes(written);
        all.retain(|class| class.name().starts_with("Drupal\\") && !self.project.is_test(class.home));
        let is_likely = all.len() == 1 && !written.starts_with('\\');
        is_likely.then(|| all[0].item.name())
    }

    pub fn finish(mut self) -> Completions {
        fn key(row: &Row) -> (&str, &str, &[String]) {
            (&row.completion.trigger, &row.completion.snippet, &row.addition.imports)
        }
        self.all.sort_by(|a, b| key(a).cmp(&key(b)));
        self.all.dedup_by(|a, b| key(a) == key(b));
        let mut found = Completions::default();
        for (number, Row { completion, addition }) in self.all.into_iter().enumerate() {
            found.rows.push(completion);
            found.additions.extend((addition != Addition::default()).then_some((number, addition)));
        }
        found
    }
}
