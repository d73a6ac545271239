//! Judges each name by the tokens around it. This is for other languages, and for JavaScript that does not parse.

use ferrite_lexer::{Dialect, Tokens};
use ferrite_modules::imports::{self, Form};
use foldhash::HashMap;

use crate::declaration::{self, definition_at};
use crate::language::is_keyword;
use crate::module::{DEFAULT, Detail, Module, Role, Value, WHOLE, member_of_global};

pub fn parse(code: &str, dialect: Dialect) -> Module {
    let tokens = &Tokens::new(code, dialect);
    let (module, is_spent) = (Module { detail: Detail::Full, ..Module::default() }, vec![false; tokens.all().len()]);
    let (bound, calls) = Default::default();
    let mut reader = Reader { tokens, dialect, module, bound, calls, is_spent, conditions: vec![0], defining: None };
    imports::find(tokens).into_iter().for_each(|import| reader.import(import));
    (0..tokens.all().len()).for_each(|index| reader.step(index));
    Module { definitions: declaration::outline(code, tokens, dialect), ..reader.module }
}

struct Reader<'t, 'a> {
    tokens: &'t Tokens<'a>,
    dialect: Dialect,
    module: Module,
    /// Local names, and their places among the imports.
    bound: HashMap<&'a str, u32>,
    /// The first token of each import that binds nothing, and its place.
    calls: HashMap<usize, u32>,
    /// For each token, whether it is part of an import.
    is_spent: Vec<bool>,
    /// For each open bracket, how many `?` and `case` still wait for their colon.
    conditions: Vec<usize>,
    /// The token that the latest definition names.
    defining: Option<usize>,
}

impl<'a> Reader<'_, 'a> {
    fn import(&mut self, found: imports::Import<'a>) {
        let source = self.module.add_source(found.path, found.form == Form::ExportsAll);
        let mut value = None;
        for &(name, at) in &found.names {
            let (local, import) = (self.tokens[at], self.module.imports.len() as u32);
            self.module.add_import(source, name, if found.form == Form::Exports { "" } else { local.text });
            if found.form != Form::Value {
                self.module.add_use(local.text, local.start as u32, Role::Names(import));
            }
            match found.form {
                Form::Binds => drop(self.bound.insert(local.text, import)),
                Form::Exports | Form::ExportsAll => self.module.add_export(local.text, Value::Import(import)),
                Form::Value => {
                    self.module.add_use(name, local.start as u32, Role::Import(import));
                    value = Some(import);
                }
            }
        }
        if found.form == Form::Value {
            self.calls.insert(found.tokens.start, value.unwrap_or_else(|| self.module.add_import(source, WHOLE, "")));
        }
        self.is_spent[found.tokens].fill(true);
    }

    /// `from a import (b, c)` names no path, but is no usage either.
    fn python_import(&mut self, start: usize) {
        let (tokens, mut end) = (self.tokens, start + 1);
        while !tokens[end].starts_line && tokens[end].text != ";" {
            end = tokens.partner(end).map_or(end, |other| other.max(end)) + 1;
        }
        self.is_spent[start..end].fill(true);
    }

    fn step(&mut self, index: usize) {
        let token = self.tokens[index];
        if token.opens() {
            self.conditions.push(0);
        } else if token.closes() && self.conditions.len() > 1 {
            self.conditions.pop();
        } else if let Some(waiting) = self.conditions.last_mut() {
            match token.text {
                "?" | "case" if self.tokens[index + 1].text != ":" => *waiting += 1,
                ":" => *waiting = waiting.saturating_sub(1),
                ";" => *waiting = 0,
                _ => {}
            }
        }
        let Some(name) = token.name().filter(|_| !self.is_spent[index]) else { return };
        self.defining = definition_at(self.tokens, index, self.dialect).map(|(_, name)| name).or(self.defining);
        match name {
            "import" | "from" if self.dialect == Dialect::Python && token.starts_line => self.python_import(index),
            "export" => self.export_statement(index),
            "exports" => self.exports_assignment(index),
            _ if self.is_usage(index) => {
                let role = self.role(index);
                self.module.add_use(name, token.start as u32, role);
            }
            _ if self.defining != Some(index) && !is_keyword(name) => {
                let is_variable = self.tokens[index + 1].text == "=" && !self.role(index).is_member();
                if !is_variable {
                    self.module.add_use(name, token.start as u32, Role::Key);
                }
            }
            _ => {}
        }
    }

    fn is_usage(&self, index: usize) -> bool {
        let (tokens, before) = (self.tokens, self.tokens.before(index, 1));
        let is_defined = self.defining == Some(index);
        let is_key = || match self.dialect {
            Dialect::JavaScript => before.text != "." && self.conditions.last().is_none_or(|&waiting| waiting == 0),
            Dialect::Python => tokens[index].starts_line || matches!(before.text, "(" | ","),
            _ => true,
        };
        let is_method = || {
            let has_body = tokens.partner(index + 1).is_some_and(|close| tokens[close + 1].text == "{");
            has_body && matches!(before.text, "{" | "}" | ";" | "," | "*" | "static" | "async" | "get" | "set")
        };
        !is_defined
            && match tokens[index + 1].text {
                // `const a: Cart = b` assigns to `a`.
                "=" => before.text == ":" && !tokens[index].starts_line && !self.dialect.is_coffee(),
                ":" => !is_key(),
                "(" => !is_method(),
                _ => true,
            }
    }

    fn role(&self, index: usize) -> Role {
        let is_member = |at: usize| matches!(self.tokens.before(at, 1).text, "." | "?." | "::" | "?::" | "@");
        if !is_member(index) {
            return self.bound.get(self.tokens[index].text).map_or(Role::Free, |&import| Role::Import(import));
        }
        let owner =
            self.tokens.before(index, 2).name().filter(|&it| it != "this" && self.tokens.before(index, 1).text != "@");
        match owner.filter(|_| !is_member(index.wrapping_sub(2))) {
            Some(owner) => self.bound.get(owner).map_or(member_of_global(owner), |&it| Role::MemberOfImport(it)),
            None => Role::Member,
        }
    }

    fn export_statement(&mut self, index: usize) {
        let tokens = self.tokens;
        let at = index + 1 + usize::from(tokens[index + 1].text == "type" && tokens[index + 2].text == "{");
        if let Some(close) = tokens.partner(at).filter(|_| tokens[at].text == "{") {
            for (local, name) in imports::pairs(tokens, at + 1..close) {
                self.module.add_export(tokens[name].text, self.named(local));
            }
        } else if matches!(tokens[at].text, "default" | "=") {
            self.module.add_export(if tokens[at].text == "=" { WHOLE } else { DEFAULT }, self.value(at + 1, at));
        } else if let Some(name) = self.defined(at).or(tokens[at].name().filter(|_| tokens[at + 1].text == "=")) {
            self.module.add_export(name, self.named(name));
        }
    }

    /// `module.exports = a`, `exports.b = a` and `module.exports = { b: a }`.
    fn exports_assignment(&mut self, index: usize) {
        let tokens = self.tokens;
        if let (true, Some(name), "=") =
            (tokens[index + 1].text == ".", tokens[index + 2].name(), tokens[index + 3].text)
        {
            self.module.add_export(name, self.value(index + 4, index + 2));
        } else if let Some(close) = tokens.partner(index + 2).filter(|_| tokens.spell(index + 1, &["=", "{"])) {
            for piece in tokens.split(index + 3..close).into_iter().filter(|piece| piece.len() <= 3) {
                for (name, local) in imports::pairs(tokens, piece) {
                    self.module.add_export(name, self.named(tokens[local].text));
                }
            }
        } else if tokens[index + 1].text == "=" && tokens[index + 2].text != "module" && tokens[index + 3].text != "=" {
            self.module.add_export(WHOLE, self.value(index + 2, index));
        }
    }

    /// `word` is the token that exports it.
    fn value(&self, at: usize, word: usize) -> Value {
        let (next, call) = (self.tokens[at + 1], self.calls.get(&at));
        let plain = self.tokens[at].name().filter(|_| next.starts_line || next.text == ";");
        match (call, self.defined(at).or(plain)) {
            (Some(&import), _) => Value::Import(import),
            (None, Some(name)) => self.named(name),
            (None, None) => Value::Anonymous(self.tokens[word].start as u32),
        }
    }

    fn defined(&self, at: usize) -> Option<&'a str> {
        let at = at + usize::from(matches!(self.tokens[at].text, "async" | "abstract" | "declare"));
        definition_at(self.tokens, at, self.dialect).map(|(_, name)| self.tokens[name].text)
    }

    fn named(&self, name: &str) -> Value {
        self.bound.get(name).map_or_else(|| Value::Local(name.into(), None), |&import| Value::Import(import))
    }
}
