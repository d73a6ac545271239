//! Finds a file's declarations in one pass over its tokens. What is half typed costs only itself.

use std::ops::Range;
use std::sync::LazyLock;

use foldhash::HashMap;
use regex::Regex;

use super::declarations::{Class, ClassKind, Declaration, Member, MemberKind, Outline, Plugin, Visibility, Words};
use super::docblock::{summary, tags};
use super::document::{Document, Routine};
use super::names::{Import, Names, short_name};
use super::scanner::Kind;
use super::signature::{header_start, variable_of};
use super::tokens::Tokens;
use super::types::{Base, Setting, Template, Type};

pub fn read(text: String) -> Document {
    let tokens = Tokens::new(text);
    let mut reader = Reader {
        tokens: &tokens,
        names: Names::default(),
        namespaces: Vec::new(),
        functions: Vec::new(),
        classes: Vec::new(),
        class_bodies: HashMap::default(),
        open_classes: Vec::new(),
        routines: HashMap::default(),
    };
    tokens.indices().for_each(|at| reader.visit(at));
    let Reader { names, mut namespaces, functions, mut classes, class_bodies, routines, .. } = reader;
    namespaces.push(names);
    for class in &mut classes {
        class.members.shrink_to_fit();
        class.traits.shrink_to_fit();
        class.interfaces.shrink_to_fit();
    }
    let outline = Outline { functions: functions.into(), classes: classes.into() };
    Document { tokens, outline, namespaces, class_bodies, routines }
}

struct Reader<'a> {
    tokens: &'a Tokens,
    names: Names,
    namespaces: Vec<Names>,
    functions: Vec<Declaration>,
    classes: Vec<Class>,
    class_bodies: HashMap<usize, usize>,
    /// The brackets of their bodies. Some may have closed since.
    open_classes: Vec<usize>,
    routines: HashMap<usize, Routine>,
}

/// The attributes and modifiers of a declaration, and its docblock.
struct Header {
    tokens: Range<usize>,
    docblock: Range<usize>,
}

impl<'a> Reader<'a> {
    fn visit(&mut self, at: usize) {
        let tokens = self.tokens;
        let class = || self.class_bodies.get(&tokens.parent(at)).copied();
        match tokens.kind(at) {
            Kind::Variable => class().into_iter().for_each(|class| self.property(class, at, "")),
            Kind::Name if tokens.is(at, "function") => self.function(at),
            Kind::Name if tokens.is_any(at, &["class", "interface", "trait", "enum"]) => self.class(at),
            Kind::Name if tokens.is(at, "namespace") && tokens.parent(at) == 0 => self.namespace(at),
            Kind::Name if tokens.is(at, "use") && tokens.text(at + 1) != "(" => match class() {
                Some(class) => {
                    let traits = self.class_list(at + 1);
                    self.classes[class].traits.extend(traits);
                }
                None => self.imports(at),
            },
            Kind::Name if tokens.is_any(at, &["const", "case"]) => {
                class().into_iter().for_each(|class| self.constants(class, at));
            }
            _ => {}
        }
    }

    fn namespace(&mut self, keyword: usize) {
        let name = if self.tokens.kind(keyword + 1) == Kind::Name { self.tokens.text(keyword + 1) } else { "" };
        let names = Names { keyword, namespace: name.into(), ..Names::default() };
        self.namespaces.push(std::mem::replace(&mut self.names, names));
    }

    fn imports(&mut self, statement: usize) {
        let tokens = self.tokens;
        let is_sort = |at| tokens.is_any(at, &["function", "const"]);
        let common_sort = is_sort(statement + 1).then_some(statement + 1);
        let (mut at, mut prefix) = (statement + 1, "");
        loop {
            let sort = is_sort(at).then_some(at);
            at += usize::from(sort.is_some());
            if tokens.kind(at) != Kind::Name {
                return;
            }
            if tokens.text(at + 1) == "{" {
                prefix = tokens.text(at);
                at += 2;
                continue;
            }
            let full = [prefix, tokens.text(at)].concat();
            at += if tokens.is(at + 1, "as") { 2 } else { 0 };
            let import =
                Import { alias: short_name(tokens.text(at)).into(), full: full.trim_matches('\\').into(), statement };
            let is_complete = matches!(tokens.text(at + 1), ";" | "," | "}");
            match sort.or(common_sort) {
                None if is_complete => self.names.classes.push(import),
                Some(sort) if is_complete && tokens.is(sort, "function") => self.names.functions.push(import),
                _ => {}
            }
            if tokens.text(at + 1) != "," {
                return;
            }
            at += 2;
        }
    }

    /// Names with commas between them.
    fn class_list(&self, first: usize) -> Vec<Box<str>> {
        let is_listed =
            |&at: &usize| self.tokens.kind(at) == Kind::Name && (at == first || self.tokens.behind(at, 1) == ",");
        (first..).step_by(2).take_while(is_listed).map(|at| self.names.class(self.tokens.text(at)).into()).collect()
    }

    fn header(&self, end: usize) -> Header {
        let start = header_start(self.tokens, end);
        let docblock = self.tokens.docblock_in(self.tokens.bytes(start - 1).end..self.tokens.bytes(end).start);
        Header { tokens: start..end, docblock }
    }

    fn has(&self, header: &Header, modifier: &str) -> bool {
        let mut own = self.tokens.siblings(header.tokens.start).take_while(|&at| at < header.tokens.end);
        own.any(|at| self.tokens.is(at, modifier) && self.tokens.text(at + 1) != "(")
    }

    fn docblock(&self, header: &Header) -> &'a str {
        &self.tokens.source[header.docblock.clone()]
    }

    fn declaration(&self, header: &Header, name_token: usize, words: Words, value: Type) -> Declaration {
        let is_attribute = |at| self.tokens.text(at).trim_start_matches('\\') == "Deprecated";
        let at = self.tokens.bytes(name_token).end - short_name(words.name).len();
        let mut declared = Declaration::new(Words { summary: &summary(self.docblock(header)), ..words }, at);
        declared.docblock = header.docblock.start as u32..header.docblock.end as u32;
        declared.is_deprecated =
            self.docblock(header).contains("@deprecated") || header.tokens.clone().any(is_attribute);
        declared.value = value;
        declared
    }

    fn add_member(&mut self, class: usize, kind: MemberKind, header: &Header, declared: Declaration) {
        let mut hidden = [Visibility::Private, Visibility::Protected].into_iter();
        let visibility = hidden.find(|it| self.has(header, it.keyword())).unwrap_or(Visibility::Public);
        let is_static = kind == MemberKind::Constant || self.has(header, "static");
        let is_final = self.has(header, "final");
        self.classes[class].members.push(Member { declared, kind, visibility, is_static, is_final });
    }

    fn class(&mut self, keyword: usize) {
        let tokens = self.tokens;
        let header = self.header(keyword);
        let is_anonymous = tokens.is(header.tokens.start - 1, "new");
        let mut at = match tokens.text(keyword + 1) {
            "(" if is_anonymous => tokens.after(keyword + 1),
            _ if is_anonymous => keyword + 1,
            name if tokens.kind(keyword + 1) == Kind::Name && !name.contains('\\') => keyword + 2,
            _ => return,
        };
        let kind = match &*tokens.text(keyword).to_ascii_lowercase() {
            _ if is_anonymous => ClassKind::Anonymous,
            "interface" => ClassKind::Interface,
            "trait" => ClassKind::Trait,
            "enum" => ClassKind::Enum,
            _ if self.has(&header, "abstract") => ClassKind::Abstract,
            _ => ClassKind::Concrete,
        };
        let mut class = Class { kind, ..Class::default() };
        let is_in_header = |at| tokens.kind(at) == Kind::Name || matches!(tokens.text(at), "," | ":");
        while is_in_header(at) && !tokens.is_any(at, &["class", "interface", "trait", "enum"]) {
            if tokens.is(at, "extends") && kind != ClassKind::Interface {
                class.parent = self.class_list(at + 1).into_iter().next();
            } else if tokens.is_any(at, &["extends", "implements"]) {
                class.interfaces.extend(self.class_list(at + 1));
            }
            at += 1;
        }
        if tokens.text(at) != "{" {
            return;
        }
        if kind == ClassKind::Enum {
            class.interfaces.push(if tokens.text(keyword + 2) == ":" { "BackedEnum" } else { "UnitEnum" }.into());
        }
        if is_anonymous {
            let start = tokens.bytes(keyword).start;
            class.declared = Declaration::new(Words { name: &format!("class@{start}"), ..Words::default() }, start);
        } else {
            let words = Words { name: &self.names.qualify(tokens.text(keyword + 1)), ..Words::default() };
            class.declared = self.declaration(&header, keyword + 1, words, Type::default());
            class.plugin = self.plugin(&header).map(Box::new);
            self.documented_members(&mut class, self.docblock(&header));
        }
        self.class_bodies.insert(at, self.classes.len());
        self.open_classes.push(at);
        self.classes.push(class);
    }

    fn plugin(&self, header: &Header) -> Option<Plugin> {
        static ID: LazyLock<Regex> = LazyLock::new(|| {
            let pattern = r#"(?-u)(Element|EntityType)\((?:\s*|(?su:.)*?\bid\s*[:=]\s*)['"]([\w.]+)['"]"#;
            Regex::new(pattern).expect("it is valid")
        });
        static STORAGE: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r#"(?-u)['"]storage['"]\s*=>?\s*['"]?([\w\\]+)"#).expect("it is valid"));
        let attributes = self.tokens.bytes(header.tokens.start).start..self.tokens.bytes(header.tokens.end).start;
        let docblock = self.docblock(header);
        // Not one that an example in the prose shows.
        let annotations = docblock.rfind("@endcode").map_or(docblock, |at| &docblock[at..]);
        let is_plugin = |text: &&str| text.contains("Element(") || text.contains("EntityType(");
        let text = [&self.tokens.source[attributes], annotations].into_iter().find(is_plugin)?;
        let found = ID.captures(text)?;
        let storage = || STORAGE.captures(text).map(|found| self.names.documented_class(&found[1]).into());
        Some(match &found[1] {
            "Element" => Plugin::Element { id: found[2].into() },
            _ => Plugin::EntityType { id: found[2].into(), storage: storage() },
        })
    }

    /// `@property`, `@method` and `@mixin`.
    fn documented_members(&self, class: &mut Class, docblock: &'a str) {
        let member = |kind, words: Words| {
            // The name is a part of the source.
            let mut declared = Declaration::new(words, words.name.as_ptr().addr() - self.tokens.source.as_ptr().addr());
            declared.value = Type::documented(words.written_type, &self.names);
            Member { declared, kind, visibility: Visibility::Public, is_static: false, is_final: false }
        };
        for tag in tags(docblock, "property") {
            let Some(variable) = tag.variable() else { continue };
            let words = Words { name: &variable[1..], written_type: tag.written_type, ..Words::default() };
            class.members.push(member(MemberKind::Property, words));
        }
        for tag in tags(docblock, "method") {
            let Some((head, rest)) = tag.rest.split_once('(') else { continue };
            let (before, name) = head.rsplit_once(' ').unwrap_or(("", head));
            let is_static = tag.written_type == "static" && !before.is_empty();
            let written_type = if is_static { before } else { tag.written_type };
            let parameters = rest.rsplit_once(')').map_or("", |(inside, _)| inside).split(',').map(str::trim);
            let parameters: Vec<_> = parameters.filter(|it| it.contains('$')).map(Box::from).collect();
            let method = member(MemberKind::Method, Words { name, written_type, summary: "", parameters: &parameters });
            class.members.push(Member { is_static, ..method });
        }
        class
            .interfaces
            .extend(tags(docblock, "mixin").map(|tag| self.names.documented_class(tag.written_type).into()));
    }

    fn constants(&mut self, class: usize, keyword: usize) {
        let tokens = self.tokens;
        let header = self.header(keyword);
        let is_case = tokens.is(keyword, "case");
        let statement = tokens.siblings(keyword + 1).take_while(|&at| !tokens.is_any(at, &[";", "const", "case"]));
        let is_name = |&at: &usize| if is_case { at == keyword + 1 } else { tokens.text(at + 1) == "=" };
        for at in statement.filter(|&at| tokens.kind(at) == Kind::Name).filter(is_name) {
            let value = if is_case { Type::of(Base::Receiver) } else { Type::default() };
            let declared = self.declaration(&header, at, Words { name: tokens.text(at), ..Words::default() }, value);
            self.add_member(class, MemberKind::Constant, &header, declared);
        }
    }

    /// `documented` is the type that the constructor's docblock gives to a promoted parameter.
    fn property(&mut self, class: usize, variable: usize, documented: &str) {
        let written = self.tokens.type_before(variable);
        let header = self.header(written.start);
        let previous = self.classes[class].members.last().filter(|last| last.kind == MemberKind::Property);
        let is_listed =
            self.tokens.behind(variable, 1) == "," && self.class_bodies.contains_key(&self.tokens.parent(variable));
        let name = &self.tokens.text(variable)[1..];
        if let Some(previous) = previous.filter(|_| is_listed) {
            let declared = previous.declared.renamed(name, self.tokens.bytes(variable).start + 1);
            let member = Member { declared, ..*previous };
            return self.classes[class].members.push(member);
        }
        if name.is_empty() || !header.tokens.clone().any(|at| self.tokens.is_modifier(at)) {
            return;
        }
        let written_type = self.tokens.join(written);
        let documented = tags(self.docblock(&header), "var").map(|tag| tag.written_type).chain([documented]);
        let value = documented.fold(Type::default(), |all, it| all.or(Type::documented(it, &self.names)));
        let value = value.or(Type::declared(&written_type, &self.names));
        let words = Words { name, written_type: &written_type, ..Words::default() };
        let declared = self.declaration(&header, variable, words, value);
        self.add_member(class, MemberKind::Property, &header, declared);
    }

    fn function(&mut self, keyword: usize) {
        let tokens = self.tokens;
        let name = keyword + 1 + usize::from(tokens.text(keyword + 1) == "&");
        let is_named = tokens.kind(name) == Kind::Name;
        let open = name + usize::from(is_named);
        let close = tokens.after(open) - 1;
        if tokens.text(open) != "(" || tokens.opener(close) != Some(open) {
            return;
        }
        let colon = if tokens.is(close + 1, "use") { tokens.after(close + 2) } else { close + 1 };
        let returns = tokens.type_after(colon);
        let next = if returns.is_empty() { colon } else { returns.end };
        let routine = Routine { keyword, parameters: open, body: (tokens.text(next) == "{").then_some(next) };
        self.routines.extend([open].into_iter().chain(routine.body).map(|bracket| (bracket, routine)));
        let declares = |at| tokens.is(at, "function") && tokens.kind(at + 1) == Kind::Name;
        if !is_named || tokens.text(name).contains('\\') || (open..close).any(declares) {
            return;
        }

        let header = self.header(keyword);
        let class = self.owner(keyword, &header);
        let full_name = if class.is_some() { tokens.text(name).into() } else { self.names.qualify(tokens.text(name)) };
        let parameters: Box<[_]> =
            tokens.items(open).into_iter().map(|it| self.parameter(it, class, &header)).collect();
        let written_type = tokens.join(returns);
        let value = self.documented_result(&header, &parameters).or(Type::declared(&written_type, &self.names));
        let words = Words { name: &full_name, written_type: &written_type, summary: "", parameters: &parameters };
        let declared = self.declaration(&header, name, words, value);
        match class {
            Some(class) => self.add_member(class, MemberKind::Method, &header, declared),
            None => self.functions.push(declared),
        }
    }

    /// With a modifier it is a method even where an earlier one lacks its closing brace.
    fn owner(&mut self, keyword: usize, header: &Header) -> Option<usize> {
        while self.open_classes.pop_if(|body| self.tokens.after(*body) <= keyword).is_some() {}
        let has_modifier = self.tokens.is_modifier(header.tokens.end - 1);
        let body = if has_modifier { *self.open_classes.last()? } else { self.tokens.parent(keyword) };
        self.class_bodies.get(&body).copied()
    }

    /// A promoted one is a property too, and is given without what makes it one.
    fn parameter(&mut self, mut indices: Range<usize>, class: Option<usize>, function: &Header) -> Box<str> {
        let tokens = self.tokens;
        let variable = indices.clone().find(|&at| tokens.kind(at) == Kind::Variable);
        if let (Some(class), Some(variable)) = (class, variable) {
            let start = tokens.type_before(variable).start;
            if (indices.start..start).any(|at| tokens.is_modifier(at)) {
                let tag =
                    tags(self.docblock(function), "param").find(|it| it.variable() == Some(tokens.text(variable)));
                self.property(class, variable, tag.map_or("", |tag| tag.written_type));
                indices.start = start;
            }
        }
        tokens.join(indices).into()
    }

    fn documented_result(&self, header: &Header, parameters: &[Box<str>]) -> Type {
        let docblock = self.docblock(header);
        let template = |name| {
            let is_bound = |written: &str| written.split(['<', '>', '|']).any(|part| part == name);
            let variable = tags(docblock, "param").find(|tag| is_bound(tag.written_type))?.variable()?;
            Some(Template { name, argument: parameters.iter().position(|it| variable_of(it) == variable)? })
        };
        let templates: Vec<_> = tags(docblock, "template").take(8).filter_map(|it| template(it.written_type)).collect();
        let setting = Setting { names: &self.names, is_documentation: true, templates: &templates };
        tags(docblock, "return").fold(Type::default(), |all, tag| all.or(Type::read(tag.written_type, setting)))
    }
}
