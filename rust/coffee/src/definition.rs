//! Where a name is defined.

use ferrite_language::{Error, Locator, Place, Places};
use ferrite_lexer::is_name_char;
use ferrite_workspace::index::Words;

use crate::infer::{Found, Inference, Type};
use crate::outline::{Head, Outline, Step, Value, last_name};
use crate::parse::Text;

/// A list longer than this helps no one.
const MOST_PLACES: usize = 500;

/// One definition.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub file: usize,
    pub at: u32,
    pub what: Option<Type<'a>>,
}

impl<'a> Site<'a> {
    fn new(file: usize, at: u32, what: Option<Type<'a>>) -> Self {
        Self { file, at, what }
    }

    pub fn is(&self, other: &Self) -> bool {
        self.file == other.file && self.at == other.at
    }

    pub fn place(&self, inference: &Inference) -> Place {
        let file = &inference.snapshot.files()[self.file];
        Locator::of(file, self.file == inference.current, &file.text()).place(self.at as usize..self.at as usize)
    }
}

/// The nearest first.
pub fn places(inference: &Inference, text: &Text, offset: usize) -> Result<Places, Error> {
    let finder = Finder::at(inference, text, offset)?;
    let sites = finder.find()?;
    let all = sites.iter().take(MOST_PLACES).map(|site| site.place(inference)).collect();
    let caveat = (sites.len() > MOST_PLACES).then(|| format!("only the first {MOST_PLACES} are listed"));
    Ok(Places { name: finder.word.into(), all, caveat })
}

/// One mention of a name.
pub struct Finder<'f, 'a> {
    inference: &'f Inference<'a>,
    text: &'f Text<'f>,
    pub word: &'f str,
    pub at: u32,
    /// What it is a member of.
    pub receiver: Option<Value>,
    /// With the names and dots before it.
    path: &'f str,
}

impl<'f, 'a> Finder<'f, 'a> {
    pub fn at(inference: &'f Inference<'a>, text: &'f Text<'f>, offset: usize) -> Result<Self, Error> {
        let start = text.code[..offset].trim_end_matches(is_name_char).len();
        let start = start + usize::from(start == offset && text.code[start..].starts_with('@'));
        let word = text.code[start..].split(|c| !is_name_char(c)).next().unwrap_or_default();
        if word.is_empty() {
            return Err(Error::nothing("no name is here"));
        }
        let (tokens, index) = (&text.tokens, text.token_before(start + 1));
        let sign = index.checked_sub(1).filter(|&sign| {
            matches!(tokens[sign].text, "." | "?." | "::" | "?::" | "@") && tokens[sign].end() == start
        });
        let path = match sign.filter(|&sign| tokens[sign].text == ".") {
            Some(dot) => &text.code[tokens[text.chain_start(dot)].start..tokens[index].end()],
            None => word,
        };
        Ok(Self { inference, text, word, at: start as u32, receiver: sign.map(|sign| text.receiver(sign)), path })
    }

    /// What its receiver's type, or an import, says that it is.
    pub fn certain(&self) -> Option<Site<'a>> {
        self.receiver.as_ref().map_or_else(|| self.by_name(), |receiver| self.by_receiver(receiver))
    }

    /// The classes that have its name.
    pub fn classes(&self) -> Vec<Site<'a>> {
        let named = self.inference.classes_named(self.inference.current, self.path).into_iter();
        named.map(|(file, class)| Site::new(file, class.at, Some(Type::Written(file, class, true)))).collect()
    }

    /// At least one. Several mean that nothing tells them apart.
    pub fn find(&self) -> Result<Vec<Site<'a>>, Error> {
        let (current, path, is_member) = (self.inference.current, self.path, self.receiver.is_some());
        let module = || {
            let quoted = self.text.tokens[self.text.token_before(self.at as usize + 1)].quoted();
            quoted
                .filter(|_| !self.text.is_in_comment(self.at as usize))
                .and_then(|it| self.inference.resolve(current, it))
        };
        let attempts: [&dyn Fn() -> Vec<Site<'a>>; 8] = [
            &|| Vec::from_iter(module().map(|file| Site::new(file, 0, None))),
            &|| Vec::from_iter(self.certain()),
            &|| self.classes(),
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
        let found = attempts.iter().map(|attempt| attempt()).find(|found| !found.is_empty());
        found.ok_or_else(|| Error::nothing(format!("no definition of \"{}\" was found", self.word)))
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
            (Some(Type::Written(file, class, true)), _) => Some(Site::new(file, class.at, what)),
            (_, [Step::Member(name)]) => self.member(inference.ask(current, &value.head.clone().into())?, name),
            (_, []) => Some(Site::new(
                module,
                inference.outline(module).bindings_for("exports", 0).first().map_or(0, |it| it.at),
                what,
            )),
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
            (what @ Some(Type::Written(file, class, true)), ..) => Site::new(file, class.at, what),
            // `exports.a = a` only passes it on.
            (what, Head::Name(name, from), []) if what.is_some_and(|it| matches!(it, Type::Function(..))) => Site::new(
                file,
                self.inference.outline(file).bindings_for(name, *from).first().map_or(at, |it| it.at),
                what,
            ),
            (what, ..) => Site::new(file, at, what),
        })
    }

    /// Those of the enclosing class, if it has one.
    fn methods(&self, file: usize, outline: &'a Outline) -> Vec<Site<'a>> {
        let is_nested = |at| outline.classes.iter().any(|it| !it.is_object && it.span.contains(&at));
        let in_class = |class: usize| {
            let class = &outline.classes[class];
            let mut named =
                class.members.iter().filter(|it| *it.name == *self.word && !(class.is_object && is_nested(class.at)));
            named.find_map(|it| Some(Site::new(file, it.at, Some(Type::Function(file, outline.function(&it.value)?)))))
        };
        let own = outline.class_around(self.at).filter(|_| file == self.inference.current).and_then(in_class);
        own.map_or_else(|| (0..outline.classes.len()).filter_map(in_class).collect(), |own| vec![own])
    }

    fn binding(&self, target: &str) -> Option<Site<'a>> {
        let (current, outline) = (self.inference.current, self.inference.outline(self.inference.current));
        let binding = *outline.bindings_for(target, self.at).first()?;
        Some(Site::new(
            current,
            binding.at,
            outline.function(&binding.value).map(|function| Type::Function(current, function)),
        ))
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
        Vec::from_iter(found.map(|it| {
            Site::new(file, it.at, outline.function(&it.value).map(|function| Type::Function(file, function)))
        }))
    }

    fn anywhere(&self, places: impl Fn(usize, &'a Outline) -> Vec<Site<'a>>) -> Vec<Site<'a>> {
        let has_word = Words::test_for(self.word);
        let outlines = self.inference.outlines(|facts| has_word(&facts.words));
        let mut found: Vec<_> = outlines.into_iter().flat_map(|(file, outline)| places(file, outline)).collect();
        found.dedup_by(|site, other| site.is(other));
        found
    }
}
