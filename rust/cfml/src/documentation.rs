//! Pop-ups, a method's source, and a new doc comment.

use ferrite_text::{Edit, Place, escape};

use crate::caret::Caret;
use crate::cfdocs::Entry;
use crate::components::Method;
use crate::frameworks::VALUE;
use crate::session::stem;
use crate::subject::Subject;
use crate::{Error, Function, Parameter, Session, snippets};

const MOST_SOURCE_LINES: usize = 200;

/// A pop-up.
#[derive(Debug)]
pub struct Documentation {
    /// Its link `definition` leads to `place`.
    pub html: String,
    /// The points that it is about.
    pub span: (usize, usize),
    /// Where that is defined.
    pub place: Option<Place>,
}

impl Session<'_> {
    /// Of the name at the caret; unless `is_exact`, also of the call or the tag around it.
    pub fn documentation(&self, is_exact: bool) -> Result<Documentation, Error> {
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
            self.subject(caret).or_else(|| (!is_exact).then(|| tag().or_else(call).or_else(expression_tag))?)
        };
        let (subject, span) = self.with_caret(find).ok_or("there is no documentation for this")?;
        let place = self.place_of(&subject);
        let link = place.as_ref().map(|it| format!("<p><a href=\"definition\">{}</a></p>", escape::html(&it.label)));
        Ok(Documentation { html: self.describe(&subject, &link.unwrap_or_default()), span: self.points(span), place })
    }

    /// The pop-up for the argument at the caret.
    pub fn parameter_help(&self) -> Option<String> {
        let (function, current) = self.with_caret(|caret| self.current_parameter(caret))?;
        let name =
            |(place, it): (usize, &Parameter)| if place == current { bold(&it.name) } else { escape::html(&it.name) };
        let names: Vec<_> = function.parameters.iter().enumerate().map(name).collect();
        Some(format!(
            "<code>{}({})</code>{}",
            escape::html(&function.name),
            names.join(", "),
            parameter(&function.parameters[current])
        ))
    }

    /// The source of the method that is called at the caret, in minihtml, and the points of its name.
    pub fn method_preview(&self) -> Result<(String, (usize, usize)), Error> {
        let around = |caret: &Caret| {
            caret.calls().find_map(|it| Some((self.word_subject(caret.tokens, it.name)?, caret.tokens[it.name].span())))
        };
        match self.with_caret(|caret| {
            self.subject(caret).filter(|it| matches!(it.0, Subject::Method(_))).or_else(|| around(caret))
        }) {
            Some((Subject::Method(method), span)) => Ok((self.source(&method), self.points(span))),
            _ => Err("no known method is called here".into()),
        }
    }

    /// A comment above the function at or below the caret, and the point at which its description goes.
    pub fn doc_comment(&self) -> Result<(Edit, usize), Error> {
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
        Ok((Edit { begin, end, text }, begin + head.chars().count()))
    }

    fn describe(&self, subject: &Subject, link: &str) -> String {
        match subject {
            Subject::Component(component) => {
                let (outline, methods) = (&component.outline, self.methods(component));
                let parent = if outline.extends.is_empty() {
                    String::new()
                } else {
                    format!(" extends {}", escape::html(&outline.extends))
                };
                let public = methods.iter().map(Method::function).filter(|it| !it.is_private);
                let list: String = public
                    .map(|it| format!("<div><code>{}</code></div>", escape::html(snippets::signature(it))))
                    .collect();
                format!("{}{parent}{link}{}{list}", bold(stem(&component.path)), paragraph(&outline.hint))
            }
            Subject::Method(method) => {
                let source = if self.settings.cfml_doc_method_preview { self.source(method) } else { String::new() };
                callable(&snippets::signature(method.function()), method.function(), link) + &source
            }
            Subject::BuiltIn(entry, attribute) => {
                let mut parameters = entry.function.parameters.iter();
                let one = attribute.as_ref().and_then(|name| parameters.find(|it| it.name.eq_ignore_ascii_case(name)));
                one.map_or_else(
                    || built_in(entry, &entry.syntax),
                    |it| bold(&entry.function.name) + &parameter(it) + &cfdocs_link(entry),
                )
            }
            Subject::Member(entry) => built_in(entry, &entry.member),
            Subject::Framework(label, it) if it.returns == VALUE => {
                format!("{} <i>{label}</i>{}", bold(&it.name), paragraph(&it.hint))
            }
            Subject::Framework(label, it) => callable(&snippets::signature(it), it, &format!(" <i>{label}</i>")),
            Subject::CustomTag(tag) => callable(&format!("<{}>", tag.name), &tag.as_function(), link),
        }
    }

    fn source(&self, method: &Method) -> String {
        let (text, span) = (self.text_of(&method.owner.path), &method.function().span);
        let (source, indent) =
            (text.get(span.clone()).unwrap_or_default(), crate::markup::indent_at(&text, span.start));
        let lines = source.lines().take(MOST_SOURCE_LINES).map(|line| line.strip_prefix(indent).unwrap_or(line));
        let lines: Vec<_> = lines.map(|line| escape::html(line.replace('\t', "    ")).replace(' ', "&nbsp;")).collect();
        format!("<div><code>{}</code></div>", lines.join("<br>"))
    }
}

fn built_in(entry: &Entry, syntax: &str) -> String {
    let is_bare = !entry.is_tag && !syntax.contains('(');
    let signature = if is_bare || syntax.is_empty() { snippets::signature(&entry.function) } else { syntax.to_owned() };
    callable(&signature, &entry.function, &cfdocs_link(entry)) + &paragraph(&entry.engines)
}

fn cfdocs_link(entry: &Entry) -> String {
    format!(
        "<p><a href=\"https://cfdocs.org/{0}\">cfdocs.org/{0}</a></p>",
        escape::html(entry.function.name.to_lowercase())
    )
}

fn callable(signature: &str, function: &Function, link: &str) -> String {
    let returns =
        if function.returns.is_empty() { String::new() } else { format!(": {}", escape::html(&function.returns)) };
    let parameters: String = function.parameters.iter().map(parameter).collect();
    format!("<code>{}{returns}</code>{link}{}{parameters}", bold(signature), paragraph(&function.hint))
}

fn parameter(it: &Parameter) -> String {
    let labelled = |label: &str, text: &str| if text.is_empty() { String::new() } else { format!("{label}{text}") };
    let required = if it.is_required { "required" } else { "" };
    let facts = [
        required.to_owned(),
        it.kind.clone(),
        labelled("default ", &it.default),
        labelled("one of ", &it.values.join(" | ")),
    ];
    let facts = facts.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(", ");
    format!("<p>{} <i>{}</i>{}</p>", bold(&it.name), escape::html(facts), labelled("<br>", &lines(&it.hint)))
}

fn bold(text: &str) -> String {
    format!("<b>{}</b>", escape::html(text))
}

fn paragraph(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("<p>{}</p>", lines(text)) }
}

fn lines(text: &str) -> String {
    escape::html(text.trim()).replace('\n', "<br>")
}
