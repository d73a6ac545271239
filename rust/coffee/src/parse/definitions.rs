//! One pass over the tokens that collects functions, classes and bindings.

use std::collections::HashMap;
use std::ops::Range;

use ferrite_lexer::Kind;
use ferrite_modules::imports::{self, Form, WHOLE};

use super::{Text, comments};
use crate::outline::{Binding, Class, Function, Head, Member, Outline, Step, Value};

impl Text<'_> {
    pub fn outline(&self) -> Outline {
        let (methods, classes) = Default::default();
        let mut reader = Reader { text: self, outline: Outline::default(), owners: Vec::new(), methods, classes };
        reader.imports();
        for index in 0..self.tokens.all().len() {
            reader.step(index);
        }
        let mut outline = reader.outline;
        outline.bindings.sort_by_key(|binding| binding.at);
        outline.classes.sort_by_key(|class| class.span.start);
        outline.classes.iter_mut().for_each(|class| class.members.shrink_to_fit());
        outline.bindings.shrink_to_fit();
        outline.functions.shrink_to_fit();
        outline
    }
}

/// What `this` is: a place among the classes, and whether it is the class itself.
type Owner = Option<(usize, bool)>;

struct Reader<'t, 'a> {
    text: &'t Text<'a>,
    outline: Outline,
    /// The open functions and class bodies, each with the token at which it ends.
    owners: Vec<(Owner, usize)>,
    /// The owners of the methods that are still to come, by their offsets.
    methods: HashMap<u32, Owner>,
    /// The latest class of each dotted name.
    classes: HashMap<Box<str>, usize>,
}

impl Reader<'_, '_> {
    fn step(&mut self, index: usize) {
        let tokens = &self.text.tokens;
        while self.owners.pop_if(|(_, end)| *end <= index).is_some() {}
        let (token, before) = (tokens[index], tokens.before(index, 1));
        let is_keyword = || {
            let is_member = matches!(before.text, "." | "?." | "::" | "@") && self.text.is_attached(index);
            !is_member && !matches!(tokens[index + 1].text, ":" | "=")
        };
        match (token.kind, token.text) {
            (Kind::Name, "class") if is_keyword() => self.class(index),
            (Kind::Name, "for") if is_keyword() => self.loop_variables(index),
            (Kind::Name, "catch") if is_keyword() => self.variables(index + 1..index + 2, index),
            (Kind::Name, "export") if token.starts_line => self.export(index),
            (Kind::Sign, "=" | "?=" | "||=" | "&&=") => self.assignment(index),
            (Kind::Sign, "(") => self.function(index),
            (Kind::Sign, "->" | "=>") if before.text != ")" || token.starts_line => self.function(index),
            _ => {}
        }
    }

    fn owner(&self) -> Owner {
        self.owners.last().and_then(|(owner, _)| *owner)
    }

    fn bind(&mut self, target: &str, name: usize, reach: Range<usize>, value: Value) {
        let (at, reach) = (self.text.offset(name), self.text.offset(reach.start)..self.text.offset(reach.end));
        if let (Some(field), Some(owner)) = (target.strip_prefix('@').filter(|it| !it.contains('.')), self.owner()) {
            self.add_member(owner, field, name, value.clone());
        }
        self.outline.bindings.push(Binding { target: target.into(), at, reach, value });
    }

    fn add_member(&mut self, (class, is_static): (usize, bool), name: &str, token: usize, value: Value) {
        if let Head::Function(start) = value.head {
            self.methods.insert(start, Some((class, is_static)));
        }
        self.outline.classes[class].members.push(Member {
            name: name.into(),
            at: self.text.offset(token),
            is_static,
            value,
        });
    }

    fn function(&mut self, start: usize) {
        let (text, tokens) = (self.text, &self.text.tokens);
        let Some(arrow) = text.arrow_of(start) else { return };
        let (end, comment) = (text.block_end(start, arrow), text.comment_above(start));
        let inherited = self.owner().filter(|_| tokens[arrow].text == "=>");
        let owner = self.methods.remove(&text.offset(start)).unwrap_or(inherited);
        self.owners.push((owner, end));

        // CoffeeScript may put parameters on lines of their own, with no commas.
        let pieces = if arrow > start { tokens.split(start + 1..arrow - 1) } else { Vec::new() };
        let firsts: Vec<_> = pieces.into_iter().flat_map(|piece| text.statements(piece)).collect();
        let name_of = |first: usize| first + usize::from(matches!(tokens[first].text, "@" | "..."));
        let parameters = firsts.iter().filter_map(|&first| {
            let pattern = tokens
                .partner(first)
                .filter(|&close| close > first)
                .map(|_| if tokens[first].text == "{" { "options" } else { "list" });
            pattern.or(tokens[name_of(first)].name()).map(Box::from)
        });
        let parameters: Box<[_]> = parameters.collect();
        for first in firsts {
            let name = name_of(first);
            if let Some(close) = tokens.partner(first).filter(|&close| close > first) {
                self.pattern(first..close, arrow..end, &Value::default());
            } else if let Some(plain) = tokens[name].name() {
                let hinted =
                    comments::parameter_hint(comment, plain, &parameters).map(|it| Head::Typed(it.into()).into());
                let default =
                    || if tokens[name + 1].text == "=" { text.value_after(name + 1) } else { Value::default() };
                self.bind(
                    &text.code[tokens[first].start..tokens[name].end()].replace("...", ""),
                    name,
                    arrow..end,
                    hinted.unwrap_or_else(default),
                );
            }
        }
        let (span, returns) = (text.offset(start)..text.offset(end), comments::return_hint(comment).map(Box::from));
        self.outline.functions.push(Function { span, parameters, returns });
    }

    /// `{ a, b: c, @d }` or `[a, b]`, without its closing bracket.
    fn pattern(&mut self, range: Range<usize>, reach: Range<usize>, source: &Value) {
        let tokens = &self.text.tokens;
        let is_object = tokens[range.start].text == "{";
        for first in tokens.split(range.start + 1..range.end).into_iter().flat_map(|piece| self.text.statements(piece))
        {
            let target = if tokens[first + 1].text == ":" { first + 2 } else { first };
            let name = target + usize::from(matches!(tokens[target].text, "@" | "..."));
            if tokens[name].name().is_some() {
                let key = tokens[first].name().unwrap_or(tokens[name].text);
                let value = if is_object { source.then(Step::Member(key.into())) } else { Value::default() };
                let field = if tokens[target].text == "@" { "@" } else { "" };
                self.bind(&[field, tokens[name].text].concat(), name, reach.clone(), value);
            }
        }
    }

    fn loop_variables(&mut self, keyword: usize) {
        let tokens = &self.text.tokens;
        let ends = |at: &usize| {
            tokens[*at].starts_line || matches!(tokens[*at].text, "in" | "of" | "from" | ".." | "..." | "for")
        };
        self.variables(keyword + 1..(keyword + 1..).find(ends).unwrap_or(keyword), keyword);
    }

    /// They reach the whole line, as in `f x for x in list`, and the block under it.
    fn variables(&mut self, range: Range<usize>, keyword: usize) {
        let (text, tokens) = (self.text, &self.text.tokens);
        for at in range.filter(|&at| !tokens[at].starts_line && !matches!(tokens[at].text, "own" | "await" | "then")) {
            if let Some(name) = tokens[at].name() {
                self.bind(
                    name,
                    at,
                    text.first_of(text.line(keyword))..text.block_end(keyword, keyword),
                    Value::default(),
                );
            }
        }
    }

    fn assignment(&mut self, sign: usize) {
        let (text, tokens) = (self.text, &self.text.tokens);
        let end = sign - usize::from(matches!(tokens.before(sign, 1).text, "or" | "and") && text.is_attached(sign));
        let (start, last) = (text.chain_start(end), end.wrapping_sub(1));
        // A parameter's default has been dealt with.
        let is_parameter = matches!(tokens[text.places[sign].1 as usize + 1].text, "->" | "=>")
            && tokens[text.places[sign].1 as usize].text == ")";
        if start == end || is_parameter || tokens[sign].starts_line {
            return;
        }
        let (mut value, reach) = (text.value_after(sign), sign + 2..text.surrounding_end(sign));
        if tokens[last].closes() {
            if tokens.partner(last) == Some(start) {
                self.pattern(start..last, reach, &value);
            }
            return;
        }
        let Some(name) = tokens[last].name().filter(|_| (start..end).all(|at| !tokens[at].opens())) else { return };
        if let Some(hint) = text.assignment_hint(sign).filter(|_| !matches!(value.head, Head::Function(_))) {
            value = Head::Typed(hint.into()).into();
        }
        if matches!(value.head, Head::Class(at) if at == text.offset(sign + 1)) && text.starts_object(sign + 1) {
            self.object(sign);
        }
        let target = self.target(start..end);
        let (holder, is_static) = match target.split_once("::") {
            Some((holder, _)) => (holder, false),
            None => (target.rsplit_once('.').map_or("", |(holder, _)| holder), true),
        };
        let class =
            if holder == "@" { self.owner().map(|(class, _)| class) } else { self.classes.get(holder).copied() };
        if let Some(class) = class {
            self.add_member((class, is_static), name, last, value.clone());
        }
        self.bind(&target, last, reach, value);
    }

    /// One spelling for each thing that can be assigned to.
    fn target(&self, range: Range<usize>) -> String {
        let written: String = range.map(|at| self.text.tokens[at].text).collect();
        let written = written.replace(".prototype.", "::");
        let field = ["this.", "@."].iter().find_map(|this| written.strip_prefix(this));
        let exported = written.strip_prefix("module.").filter(|rest| rest.split('.').next() == Some("exports"));
        field.map_or_else(|| exported.unwrap_or(&written).to_owned(), |field| format!("@{field}"))
    }

    fn class(&mut self, keyword: usize) {
        let (text, tokens) = (self.text, &self.text.tokens);
        let is_path = |at: &usize| *at == keyword + 1 || text.is_attached(*at);
        let is_part = |at: &usize| {
            (tokens[*at].name().is_some() || matches!(tokens[*at].text, "." | "@")) && !tokens[*at].starts_line
        };
        let after = (keyword + 1..)
            .find(|at| !is_path(at) || !is_part(at) || matches!(tokens[*at].text, "extends" | "then"))
            .unwrap_or(keyword);
        let is_assigned = matches!(tokens.before(keyword, 1).text, "=" | ":") && keyword > 1;
        let named = if after == keyword + 1 && is_assigned {
            text.chain_start(keyword - 1)..keyword - 1
        } else {
            keyword + 1..after
        };
        let (target, end) = (self.target(named.clone()), text.block_end(keyword, keyword));
        let parent = if tokens[after].text == "extends" { text.value_after(after) } else { Value::default() };
        let (at, span) =
            (if named.is_empty() { keyword } else { named.end - 1 }, text.offset(keyword)..text.offset(end));
        if after > keyword + 1 {
            self.bind(&target, at, keyword..text.surrounding_end(keyword), Head::Class(span.start).into());
        }
        let (path, class) =
            (if target == "exports" { "" } else { target.trim_start_matches('@') }, self.outline.classes.len());
        self.classes.extend((!path.is_empty()).then(|| (path.into(), class)));
        self.outline.classes.push(Class {
            path: path.into(),
            is_object: false,
            at: text.offset(at),
            span,
            parent,
            members: Vec::new(),
        });
        self.owners.push((Some((class, true)), end));

        let next_line = text.first_of(text.line(keyword) + 1);
        let inline = (after..next_line.min(after + 16)).find(|&at| tokens[at].text == "then");
        self.keys(class, inline.map_or(next_line, |then| then + 1)..end);
    }

    /// The object literal after a sign.
    fn object(&mut self, sign: usize) {
        let (text, start) = (self.text, sign + 1);
        let braces = text.tokens.partner(start).map(|close| start + 1..close);
        let body = braces.unwrap_or_else(|| start..text.block_end(sign, sign).max(start + 1));
        let (at, parent) = (text.offset(start), Value::default());
        let span = at..text.offset(body.end);
        self.outline.classes.push(Class { path: "".into(), is_object: true, at, span, parent, members: Vec::new() });
        self.keys(self.outline.classes.len() - 1, body);
    }

    /// The `name: value` entries of a body.
    fn keys(&mut self, class: usize, body: Range<usize>) {
        let (text, tokens) = (self.text, &self.text.tokens);
        let has_braces = tokens.before(body.start, 1).text == "{";
        for statement in text.statements(body.clone()) {
            let line_end = text.first_of(text.line(statement) + 1).min(body.end);
            for first in tokens.split(statement..line_end).into_iter().map(|piece| piece.start) {
                let is_static = tokens[first].text == "@";
                let key = first + usize::from(is_static);
                let Some(name) = tokens[key].name().or(tokens[key].quoted()) else { break };
                let value = match tokens[key + 1].text {
                    ":" => text.value_after(key + 1),
                    _ if has_braces => Head::Name(name.into(), text.offset(key)).into(),
                    _ => break,
                };
                let is_function = matches!(value.head, Head::Function(_));
                // The commas after these belong to the value.
                let is_open = is_function || value.steps.last() == Some(&Step::Call) || text.starts_object(key + 2);
                let hint =
                    text.assignment_hint(key).filter(|_| !is_function).map(|hint| Head::Typed(hint.into()).into());
                self.add_member((class, is_static), name, key, hint.unwrap_or(value));
                if is_open && !has_braces {
                    break;
                }
            }
        }
    }

    fn imports(&mut self) {
        let (text, end) = (self.text, self.text.tokens.all().len());
        // What `require` is assigned to is found with the other assignments.
        let is_statement = |it: &imports::Import| {
            it.tokens.len() == 1 || matches!(text.tokens[it.tokens.start].text, "import" | "export")
        };
        for import in imports::find(&text.tokens).into_iter().filter(is_statement) {
            let module = Value::from(Head::Require(import.path.into()));
            for (name, at) in import.names {
                let value = if name == WHOLE { module.clone() } else { module.then(Step::Member(name.into())) };
                let holder = if import.form == Form::Exports { "exports." } else { "" };
                self.bind(&[holder, text.tokens[at].text].concat(), at, at..end, value);
            }
        }
    }

    fn export(&mut self, keyword: usize) {
        let (text, tokens, first) = (self.text, &self.text.tokens, keyword + 1);
        let local = |name: &str| Value::from(Head::Name(name.into(), text.code.len() as u32));
        let exported = match (tokens[first].text, tokens.partner(first)) {
            ("default", _) => vec![(first, text.value_after(first))],
            ("{", Some(close)) if tokens[close + 1].text != "from" => {
                imports::pairs(tokens, first + 1..close).into_iter().map(|(name, at)| (at, local(name))).collect()
            }
            ("class", _) => vec![(first + 1, local(tokens[first + 1].text))],
            (name, _) => vec![(first, local(name))],
        };
        if tokens[first].text == "default" && text.starts_object(first + 1) {
            self.object(first);
        }
        for (at, value) in exported.into_iter().filter(|(at, _)| tokens[*at].name().is_some()) {
            self.bind(&format!("exports.{}", tokens[at].text), at, at..at, value);
        }
    }
}
