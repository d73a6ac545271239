//! Descriptions, signatures, a method's source, and a new doc comment.

use ferrite_language::{self as language, Block, Description, Reach, Signature, Span};
use ferrite_text::Edit;

use crate::caret::Caret;
use crate::cfdocs::Entry;
use crate::components::Method;
use crate::file_names::stem;
use crate::frameworks::VALUE;
use crate::members::Member;
use crate::subject::{CurrentCall, Subject};
use crate::{Error, Function, Parameter, Session, snippets};

/// A method's source, to show under a call.
#[derive(Debug)]
pub struct Preview {
    /// Without its own indentation.
    pub source: String,
    /// The points of the name in the call.
    pub span: Span,
}

/// A new comment.
#[derive(Debug)]
pub struct DocComment {
    /// What inserts it.
    pub edit: Edit,
    /// The point at which its description goes.
    pub caret: usize,
}

impl Session<'_> {
    pub(crate) fn description(&self, reach: Reach) -> Result<Description, Error> {
        let find = |caret: &Caret| {
            let span = |index: usize| caret.tokens[index].span();
            let call = || caret.calls().find_map(|it| Some((self.word_subject(caret.tokens, it.name)?, span(it.name))));
            let tag = || caret.tag().and_then(|it| Some((self.tag_subject(&it.name, it.attribute)?, span(it.first))));
            let expression_tag = || {
                let first = (0..=caret.index)
                    .rev()
                    .take_while(|_| caret.is_in_tag())
                    .find(|&it| caret.tokens[it].kind == crate::syntax::Kind::TagOpen)?;
                Some((self.tag_subject(caret.tokens[first].tag_name(), None)?, span(first)))
            };
            self.subject(caret)
                .or_else(|| (reach == Reach::Surroundings).then(|| tag().or_else(call).or_else(expression_tag))?)
        };
        let (subject, span) =
            self.with_caret(find).ok_or_else(|| Error::nothing("there is no documentation for this"))?;
        Ok(Description { span: self.points(span), place: self.place_of(&subject), ..self.about(&subject) })
    }

    pub(crate) fn current_signature(&self) -> Option<Signature> {
        let CurrentCall { function, parameter: current } = self.with_caret(|caret| self.current_call(caret))?;
        Some(Signature {
            parameters: function.parameters.iter().map(parameter).collect(),
            name: function.name,
            current,
        })
    }

    /// Of the method that is called at the caret.
    pub fn method_preview(&self) -> Result<Preview, Error> {
        let around = |caret: &Caret| {
            caret.calls().find_map(|it| Some((self.word_subject(caret.tokens, it.name)?, caret.tokens[it.name].span())))
        };
        match self.with_caret(|caret| {
            self.subject(caret).filter(|it| matches!(it.0, Subject::Method(_))).or_else(|| around(caret))
        }) {
            Some((Subject::Method(method), span)) => {
                Ok(Preview { source: self.source(&method), span: self.points(span) })
            }
            _ => Err(Error::nothing("no known method is called here")),
        }
    }

    /// A comment above the function at or below the caret.
    pub fn doc_comment(&self) -> Result<DocComment, Error> {
        let mut written = self.outline.functions.iter().filter(|it| !it.is_implicit);
        let function = written.find(|it| it.span.end >= self.offset).ok_or("there is no function here or below")?;
        let (start, is_tag) = (function.span.start, self.text[function.span.start..].starts_with('<'));
        if self.tokens.comment_before(self.tokens.count_before(start)).is_some_and(|it| it.text.starts_with("/**")) {
            return Err(format!("{} has a doc comment already", function.name).into());
        }
        let indent = crate::markup::indent_at(self.text, start);
        let (open, star, close) = if is_tag { ("<!---", "\t", "--->") } else { ("/**", " * ", " */") };
        let mut lines: Vec<_> = function.parameters.iter().map(|it| format!("{star}@{}", it.name)).collect();
        lines.extend(
            (!["", "void"].contains(&&*function.returns.to_lowercase()))
                .then(|| format!("{star}@return {}", function.returns)),
        );
        let (head, gap) = (format!("{open}\n{indent}{star}"), (!lines.is_empty()).then(|| star.trim_end().to_owned()));
        let text = gap
            .into_iter()
            .chain(lines)
            .chain([close.to_owned(), String::new()])
            .fold(head.clone(), |out, line| format!("{out}\n{indent}{line}"));
        let (begin, end) = self.points(start..start);
        Ok(DocComment { edit: Edit { begin, end, text }, caret: begin + head.chars().count() })
    }

    fn about(&self, subject: &Subject) -> Description {
        match subject {
            Subject::Component(component) => {
                let (name, outline) = (stem(&component.path), &component.outline);
                let methods = self.methods(component);
                let public = methods.iter().map(Method::function).filter(|it| !it.is_private);
                Description {
                    signature: match &*outline.extends {
                        "" => name.into(),
                        parent => format!("{name} extends {parent}"),
                    },
                    text: Vec::from_iter(Block::plain(&outline.hint)),
                    members: public.map(snippets::signature).collect(),
                    ..Description::default()
                }
            }
            Subject::Method(method) => {
                let source = if self.settings.cfml_doc_method_preview { self.source(method) } else { String::new() };
                Description { source, ..callable(snippets::signature(method.function()), method.function()) }
            }
            Subject::BuiltIn(entry, attribute) => {
                let mut parameters = entry.function.parameters.iter();
                match attribute.as_ref().and_then(|name| parameters.find(|it| it.name.eq_ignore_ascii_case(name))) {
                    Some(attribute) => Description {
                        signature: entry.function.name.clone(),
                        parameters: vec![parameter(attribute)],
                        link: Some(cfdocs_address(entry)),
                        ..Description::default()
                    },
                    None => self.built_in(entry, &entry.syntax),
                }
            }
            Subject::Member(members) => {
                let syntax = |it: &Member| format!("{}.{}", it.receiver(), snippets::signature(&it.function()));
                match &members[..] {
                    [only] if only.entry.member.is_empty() => self.built_in(only.entry, &syntax(only)),
                    [only] => self.built_in(only.entry, &only.entry.member),
                    all => Description {
                        signature: all.iter().take(1).map(|it| format!(".{}()", it.name)).collect(),
                        origin: "what it is called on is not known".into(),
                        text: all
                            .iter()
                            .filter_map(|it| Block::plain(&format!("{}: {}", syntax(it), it.entry.function.hint)))
                            .collect(),
                        ..Description::default()
                    },
                }
            }
            Subject::Template(path) => Description {
                signature: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
                members: self.component(path).outline.functions.iter().map(snippets::signature).collect(),
                ..Description::default()
            },
            Subject::Framework(label, value) if value.returns == VALUE => Description {
                signature: value.name.clone(),
                origin: (*label).into(),
                text: Vec::from_iter(Block::plain(&value.hint)),
                ..Description::default()
            },
            Subject::Framework(label, function) => {
                Description { origin: (*label).into(), ..callable(snippets::signature(function), function) }
            }
            Subject::CustomTag(tag) => callable(format!("<{}>", tag.name), &tag.as_function()),
        }
    }

    fn built_in(&self, entry: &Entry, syntax: &str) -> Description {
        let is_bare = !entry.is_tag && !syntax.contains('(');
        let signature =
            if is_bare || syntax.is_empty() { snippets::signature(&entry.function) } else { syntax.to_owned() };
        let lack = if self.engine_has(entry) {
            String::new()
        } else {
            format!("not in {}; only in ", self.settings.cfml_engine)
        };
        Description {
            origin: lack + &entry.engines,
            link: Some(cfdocs_address(entry)),
            ..callable(signature, &entry.function)
        }
    }

    fn source(&self, method: &Method) -> String {
        let (text, span) = (self.text_of(&method.owner.path), &method.function().span);
        let indent = crate::markup::indent_at(&text, span.start);
        let lines = text.get(span.clone()).unwrap_or_default().split_inclusive('\n');
        lines.map(|line| line.strip_prefix(indent).unwrap_or(line)).collect()
    }
}

fn cfdocs_address(entry: &Entry) -> String {
    format!("https://cfdocs.org/{}", entry.function.name.to_lowercase())
}

fn callable(signature: String, function: &Function) -> Description {
    Description {
        signature: if function.returns.is_empty() { signature } else { format!("{signature}: {}", function.returns) },
        text: Vec::from_iter(Block::plain(&function.hint)),
        parameters: function.parameters.iter().map(parameter).collect(),
        ..Description::default()
    }
}

fn parameter(parameter: &Parameter) -> language::Parameter {
    let labelled = |label: &str, text: &str| if text.is_empty() { String::new() } else { format!("{label}{text}") };
    let facts = [
        if parameter.is_required { "required" } else { "" }.to_owned(),
        parameter.kind.clone(),
        labelled("default ", &parameter.default),
        labelled("one of ", &parameter.values.join(" | ")),
    ];
    let facts: Vec<_> = facts.into_iter().filter(|fact| !fact.is_empty()).collect();
    language::Parameter { label: parameter.name.clone(), facts: facts.join(", "), text: parameter.hint.clone() }
}
