//! What a file declares.

use std::ops::Range;

use super::links::Links;
use super::{Attributes, Function, Kind, Parameter, Tokens, script};

/// Of a component or a template. Offsets are bytes, and a text that is missing is empty.
#[derive(Debug, Default)]
pub struct Outline {
    /// Where its body starts, if it is a component or an interface.
    pub body: Option<usize>,
    /// It is not written in tags.
    pub is_script: bool,
    /// A dot path.
    pub extends: String,
    /// Its own description.
    pub hint: String,
    /// For a persistent component; empty where that is the file's name.
    pub entity: Option<String>,
    /// In order, followed by the implicit accessors.
    pub functions: Vec<Function>,
    /// In order.
    pub properties: Vec<Property>,
    pub(crate) links: Links,
    /// It has methods that its text does not declare, or puts some into its own scopes.
    pub(crate) may_gain_methods: bool,
    /// Its `init` returns something other than `this`.
    pub(crate) init_gives_other: bool,
    has_accessors: bool,
}

/// A component's.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Property {
    pub name: String,
    pub kind: String,
    /// What a framework is to put there.
    pub inject: String,
    pub span: Range<usize>,
    hint: String,
    accessors: [bool; 2],
}

impl Outline {
    /// Any text has one.
    pub fn parse(name: &str, text: &str) -> Self {
        Self::of(&Tokens::of_file(name, text))
    }

    pub(crate) fn of(tokens: &Tokens) -> Self {
        let mut outline = Self { links: Links::of(tokens), ..Self::default() };
        // Functions are found by their own words and not by their depth, so a lone bracket hides none.
        let starts: Vec<_> =
            (0..tokens.all.len()).filter(|&it| tokens[it].is("<cffunction") || script::declares(tokens, it)).collect();
        let mut at = 0;
        for (place, &start) in starts.iter().enumerate() {
            outline.read_between(tokens, at..start);
            let limit = starts.get(place + 1).copied().unwrap_or(tokens.all.len());
            let function = if tokens[start].is_word() {
                script::function(tokens, start, limit)
            } else {
                tag_function(tokens, start, limit)
            };
            at = tokens.count_before(function.span.end);
            outline.functions.extend(Some(function).filter(|it| !it.name.is_empty()));
        }
        outline.read_between(tokens, at..tokens.all.len());
        outline.may_gain_methods = outline.entity.is_some() || (0..tokens.all.len()).any(|it| adds_methods(tokens, it));
        let init =
            outline.functions.iter().find(|it| it.name.eq_ignore_ascii_case("init")).map_or(0..0, |it| it.span.clone());
        outline.init_gives_other = (tokens.count_before(init.start)..tokens.count_before(init.end)).any(|it| {
            tokens[it].is_any(&["return", "<cfreturn"])
                && !(tokens[it + 1].is_any(&["this", "super"]) || tokens[it + 1].is(";"))
        });
        outline.add_accessors();
        outline
    }

    /// The one whose text holds an offset.
    pub(crate) fn function_at(&self, offset: usize) -> Option<&Function> {
        let written =
            &self.functions[..self.functions.partition_point(|it| !it.is_implicit && it.span.start <= offset)];
        written.last().filter(|it| offset <= it.span.end)
    }

    fn read_between(&mut self, tokens: &Tokens, range: Range<usize>) {
        let mut index = range.start;
        while index < range.end {
            let token = &tokens[index];
            let is_statement = || {
                (tokens.starts_line(index) || tokens.before(index).is_any(&[";", "{", "}", ">", "abstract", "final"]))
                    && !token.is_in_tag
                    && (tokens[index + 1].is_word() || tokens[index + 1].is("{"))
            };
            let is = |tags: &[&str], words: &[&str]| token.is_any(tags) || (token.is_any(words) && is_statement());
            if self.body.is_none() && is(&["<cfcomponent", "<cfinterface"], &["component", "interface"]) {
                let first = index - usize::from(tokens.before(index).is_any(&["abstract", "final"]));
                let attributes = Attributes::read(tokens, index + 1).with_comment(tokens, first);
                (self.body, self.is_script) = (Some(statement_end(tokens, &attributes, "{")), token.is_word());
                (self.extends, self.hint) = (attributes.text("extends"), attributes.text("hint"));
                self.entity = (attributes.flag("persistent") == Some(true)).then(|| attributes.text("entityname"));
                self.has_accessors = attributes.flag("accessors").unwrap_or(self.entity.is_some());
            } else if is(&["<cfproperty"], &["property"]) {
                let (property, end) = property(tokens, index);
                self.properties.extend(Some(property).filter(|it| !it.name.is_empty()));
                index = end - 1;
            }
            index += 1;
        }
    }

    fn add_accessors(&mut self) {
        for property in self.properties.iter().filter(|_| self.has_accessors) {
            let name = |verb: &str| verb.to_owned() + &capitalized(&property.name);
            let (kind, hint, span) = (property.kind.clone(), property.hint.clone(), property.span.clone());
            let value = Parameter {
                name: property.name.clone(),
                kind: kind.clone(),
                is_required: true,
                ..Parameter::default()
            };
            let shared = Function { hint, is_implicit: true, at: span.start, span, ..Function::default() };
            let both = [
                Function { name: name("get"), returns: kind, ..shared.clone() },
                Function { name: name("set"), parameters: vec![value], ..shared },
            ];
            self.functions.extend(both.into_iter().zip(property.accessors).filter(|(_, is_on)| *is_on).map(|it| it.0));
        }
    }
}

/// `this[name] = …`, `this.name = other`, handing `this` to something, or delegating.
fn adds_methods(tokens: &Tokens, at: usize) -> bool {
    if !tokens[at].is("this") {
        return tokens[at].is_any(&["delegate", "delegates"]);
    }
    let may_be_function =
        || tokens[at + 4].is("(") || (tokens[at + 4].is_word() && !tokens[at + 4].is_any(&["true", "false", "new"]));
    tokens[at + 1].is_any(&["[", ",", ")"]) || (tokens[at + 1].is(".") && tokens[at + 3].is("=") && may_be_function())
}

/// The offset after the attributes, and after the sign that ends them if it is there.
fn statement_end(tokens: &Tokens, attributes: &Attributes, sign: &str) -> usize {
    let is_ended = tokens[attributes.end].is(sign) || tokens[attributes.end].kind == Kind::TagEnd;
    tokens[attributes.end - usize::from(!is_ended)].end()
}

/// With the token after it.
fn property(tokens: &Tokens, index: usize) -> (Property, usize) {
    let mut attributes = Attributes::read(tokens, index + 1);
    let count = attributes.all.iter().take(2).take_while(|(_, value)| value.is_none()).count();
    let mut words: Vec<_> = attributes.all.drain(..count).map(|(word, _)| word).collect();
    // `property string name = "x"` has a default, and no attribute called name.
    if attributes.get("name").is_none() && words.is_empty() {
        words.extend(attributes.all.first().map(|(word, _)| word));
    }
    let name = attributes.get("name").map(String::from).or_else(|| words.pop().map(String::from));
    let attributes = attributes.with_comment(tokens, index);
    let property = Property {
        name: name.unwrap_or_default(),
        kind: attributes.get("type").or(words.pop()).unwrap_or_default().to_owned(),
        inject: attributes.text("inject"),
        span: tokens[index].at..statement_end(tokens, &attributes, ";"),
        hint: attributes.text("hint"),
        accessors: ["getter", "setter"].map(|it| attributes.flag(it) != Some(false)),
    };
    (property, attributes.end)
}

fn tag_function(tokens: &Tokens, start: usize, limit: usize) -> Function {
    let attributes = Attributes::read(tokens, start + 1);
    let last = (start..limit)
        .find(|&it| tokens[it].kind == Kind::TagClose && tokens[it].tag_name().eq_ignore_ascii_case("cffunction"));
    let parameters = (start..last.unwrap_or(limit)).filter(|&it| tokens[it].is("<cfargument")).map(|index| {
        let it = Attributes::read(tokens, index + 1);
        let (name, kind, hint) = (it.text("name"), it.text("type"), it.text("hint"));
        let default = it.get("default").map_or("", |it| if it.is_empty() { "\"\"" } else { it }).to_owned();
        Parameter { name, kind, default, hint, is_required: it.flag("required") == Some(true), values: Vec::new() }
    });
    let named = (start + 1..attributes.end).find(|&it| tokens[it].is("name") && tokens[it + 2].string().is_some());
    Function {
        name: attributes.text("name"),
        returns: attributes.text("returntype"),
        hint: attributes.text("hint"),
        parameters: parameters.filter(|it| !it.name.is_empty()).collect(),
        is_private: attributes.text("access").eq_ignore_ascii_case("private"),
        is_implicit: false,
        at: named.map_or(tokens[start].at, |it| tokens[it + 2].at + 1),
        span: tokens[start].at..tokens[last.unwrap_or(limit - 1)].end(),
    }
}

pub fn capitalized(word: &str) -> String {
    let (first, rest) = word.split_at(word.ceil_char_boundary(1));
    first.to_uppercase() + rest
}
