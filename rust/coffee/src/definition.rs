//! Goto Definition, and what a hover shows.

use ferrite_lexer::is_name_char;
use ferrite_text::{Lines, Place, Points, excerpt};
use ferrite_workspace::index::Words;

use crate::infer::{Found, Inference, Type};
use crate::outline::{Head, Outline, Step, Value, last_name};
use crate::parse::{self, Text};

/// A list longer than this helps no one.
const MOST_PLACES: usize = 500;

/// The answer.
#[derive(Debug, Default)]
pub struct Definitions {
    /// At the caret. It is empty if there is none.
    pub word: String,
    /// The nearest first.
    pub places: Vec<Place>,
    /// For a single function or class: its signature, and the comment above it.
    pub description: Option<(String, String)>,
}

/// A file, an offset in it, and what is defined there.
type Site<'a> = (usize, u32, Option<Type<'a>>);

pub fn at(inference: &Inference, text: &Text, offset: usize) -> Definitions {
    let start = text.code[..offset].trim_end_matches(is_name_char).len();
    let start = start + usize::from(start == offset && text.code[start..].starts_with('@'));
    let word = text.code[start..].split(|c| !is_name_char(c)).next().unwrap_or_default();
    let found = if word.is_empty() { Vec::new() } else { Finder { inference, text, word, at: start as u32 }.find() };
    let description = if let [only] = found[..] { describe(inference, word, only) } else { None };
    let places = found.into_iter().take(MOST_PLACES).filter_map(|(file, at, _)| {
        let source = &inference.snapshot.files()[file];
        let text = source.text();
        let (lines, at) = (Lines::new(&text), Some(at as usize).filter(|&at| text.is_char_boundary(at))?);
        let (row, point) = (lines.position(at).row, Points::new(&text).at(at));
        Some(Place {
            path: (file != inference.current).then(|| source.path()),
            label: format!("{}:{}", source.label(), row + 1),
            source: excerpt(lines.line(row)),
            span: (point, point),
        })
    });
    Definitions { word: word.into(), places: places.collect(), description }
}

fn describe<'a>(inference: &Inference<'a>, word: &str, (file, at, what): Site<'a>) -> Option<(String, String)> {
    let (function, prefix) = match what? {
        Type::Function(_, function) => (Some(function), ""),
        Type::Written(file, class, true) => (inference.constructor_of(file, class), "new "),
        _ => return None,
    };
    let source = &inference.snapshot.files()[file];
    let whole = source.text();
    let code = parse::dialect(source.name()).code(&whole);
    let text = Text::new(&code);
    let lines = text.comment_above(text.token_before(at as usize + 1)).lines();
    let comment: Vec<_> =
        lines.map(|line| line.trim().trim_start_matches(['#', '*']).trim_end_matches("###").trim()).collect();
    let parameters = function.map(|it| it.parameters.join(", ")).unwrap_or_default();
    Some((format!("{prefix}{word}({parameters})"), comment.join("\n").trim().to_owned()))
}

struct Finder<'f, 'a> {
    inference: &'f Inference<'a>,
    text: &'f Text<'f>,
    word: &'f str,
    at: u32,
}

impl<'a> Finder<'_, 'a> {
    fn find(&self) -> Vec<Site<'a>> {
        let (tokens, current) = (&self.text.tokens, self.inference.current);
        let index = self.text.token_before(self.at as usize + 1);
        let sign = index.wrapping_sub(1);
        let is_name = tokens[index].start == self.at as usize;
        let is_member = is_name
            && matches!(tokens[sign].text, "." | "?." | "::" | "?::" | "@")
            && tokens[sign].end() == tokens[index].start;
        let receiver = is_member.then(|| self.text.receiver(sign));
        let path = match &receiver {
            Some(_) if tokens[sign].text == "." => {
                &self.text.code[tokens[self.text.chain_start(sign)].start..tokens[index].end()]
            }
            _ => self.word,
        };
        let module = || {
            tokens[index]
                .quoted()
                .filter(|_| !self.text.is_in_comment(self.at as usize))
                .and_then(|it| self.inference.resolve(current, it))
        };
        let classes = || {
            self.inference
                .classes_named(current, path)
                .into_iter()
                .map(|(file, it)| (file, it.at, Some(Type::Written(file, it, true))))
        };
        let attempts: [&dyn Fn() -> Vec<Site<'a>>; 8] = [
            &|| Vec::from_iter(module().map(|file| (file, 0, None))),
            &|| Vec::from_iter(receiver.as_ref().map_or_else(|| self.by_name(), |it| self.by_receiver(it))),
            &|| classes().collect(),
            &|| self.methods(current, self.inference.outline(current)),
            &|| Vec::from_iter(self.binding(&if is_member { format!("@{}", self.word) } else { self.word.into() })),
            &|| {
                self.anywhere(|file, outline| {
                    self.methods(file, outline).into_iter().chain(self.globals(file, outline, true)).collect()
                })
            },
            &|| {
                Vec::from_iter(
                    self.binding(path)
                        .or_else(|| self.binding(self.word))
                        .or_else(|| self.binding(&format!("@{}", self.word))),
                )
            },
            &|| self.anywhere(|file, outline| self.globals(file, outline, false)),
        ];
        attempts.iter().map(|attempt| attempt()).find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// `super`, and what is imported.
    fn by_name(&self) -> Option<Site<'a>> {
        let (inference, current) = (self.inference, self.inference.current);
        let outline = inference.outline(current);
        if self.word == "super" {
            let method = outline.method_around(outline.class_around(self.at)?, self.at)?;
            return self.member(inference.ask(current, &Head::Super(self.at).into())?, &method.name);
        }
        let value = &outline.bindings_for(self.word, self.at).first()?.value;
        let (Head::Require(path), steps) = (&value.head, &*value.steps) else { return None };
        let (module, what) = (inference.resolve(current, path)?, inference.ask(current, value));
        match (what, steps) {
            (Some(Type::Written(file, class, true)), _) => Some((file, class.at, what)),
            (_, [Step::Member(name)]) => self.member(inference.ask(current, &value.head.clone().into())?, name),
            (_, []) => {
                Some((module, inference.outline(module).bindings_for("exports", 0).first().map_or(0, |it| it.at), what))
            }
            _ => None,
        }
    }

    fn by_receiver(&self, receiver: &Value) -> Option<Site<'a>> {
        self.member(self.inference.ask(self.inference.current, receiver)?, self.word)
    }

    fn member(&self, of: Type<'a>, name: &str) -> Option<Site<'a>> {
        let is_method = |it: &&Found| matches!(it, Found::Written(file, it) if self.inference.outline(*file).function(&it.value).is_some());
        let all = self.inference.members_named(of, name);
        let member = *all.iter().find(is_method).or(all.first())?;
        let (file, at, value) = match member {
            Found::Written(file, it) => (file, it.at, &it.value),
            Found::Exported(file, it) => (file, it.at, &it.value),
            Found::Configured(_) => return None,
        };
        Some(match (self.inference.ask(file, value), &value.head, &*value.steps) {
            (what @ Some(Type::Written(file, class, true)), ..) => (file, class.at, what),
            // `exports.a = a` only passes it on.
            (what, Head::Name(name, from), []) if what.is_some_and(|it| matches!(it, Type::Function(..))) => {
                (file, self.inference.outline(file).bindings_for(name, *from).first().map_or(at, |it| it.at), what)
            }
            (what, ..) => (file, at, what),
        })
    }

    /// Those of the enclosing class, if it has one.
    fn methods(&self, file: usize, outline: &'a Outline) -> Vec<Site<'a>> {
        let is_nested = |at| outline.classes.iter().any(|it| !it.is_object && it.span.contains(&at));
        let in_class = |class: usize| {
            let class = &outline.classes[class];
            let mut named =
                class.members.iter().filter(|it| *it.name == *self.word && !(class.is_object && is_nested(class.at)));
            named.find_map(|it| Some((file, it.at, Some(Type::Function(file, outline.function(&it.value)?)))))
        };
        let own = outline.class_around(self.at).filter(|_| file == self.inference.current).and_then(in_class);
        own.map_or_else(|| (0..outline.classes.len()).filter_map(in_class).collect(), |own| vec![own])
    }

    fn binding(&self, target: &str) -> Option<Site<'a>> {
        let (current, outline) = (self.inference.current, self.inference.outline(self.inference.current));
        let binding = *outline.bindings_for(target, self.at).first()?;
        Some((current, binding.at, outline.function(&binding.value).map(|function| Type::Function(current, function))))
    }

    /// The first assignment that other files can see: outside all functions, or to a member of something.
    fn globals(&self, file: usize, outline: &'a Outline, is_function: bool) -> Vec<Site<'a>> {
        let is_outermost = |at| !outline.functions.iter().any(|it| it.span.contains(&at));
        let mut named = outline
            .bindings
            .iter()
            .filter(|it| last_name(&it.target) == self.word && !matches!(it.value.head, Head::Require(_)));
        let found = named.find(|it| {
            let is_shared = it.target.contains(['.', ':']) && !it.target.starts_with('@');
            outline.function(&it.value).is_some() == is_function && (is_outermost(it.at) || (is_shared && is_function))
        });
        Vec::from_iter(
            found.map(|it| (file, it.at, outline.function(&it.value).map(|function| Type::Function(file, function)))),
        )
    }

    fn anywhere(&self, places: impl Fn(usize, &'a Outline) -> Vec<Site<'a>>) -> Vec<Site<'a>> {
        let has_word = Words::test_for(self.word);
        let outlines = self.inference.outlines(|facts| has_word(&facts.words));
        let mut found: Vec<_> = outlines.into_iter().flat_map(|(file, outline)| places(file, outline)).collect();
        found.dedup_by_key(|(file, at, _)| (*file, *at));
        found
    }
}
