//! What may be typed, by the place of the caret.

use ferrite_language::{Completion, Details, Error, Kind};
use ferrite_text::escape;
use foldhash::HashSet;

use super::horizon::Horizon;
use super::importing::Importable;
use super::loose::is_about_keywords;
use super::session::Session;
use crate::data::{ArgumentKind, ImportKind, Keyword};
use crate::syntax::calls::{Role as CallRole, Special};
use crate::syntax::document::{Control, FOR_SEPARATORS, Kind as Form, MARKERS, Statement};
use crate::syntax::names::{Key, are_same, has_in_order};
use crate::syntax::occurrences::occurrences;
use crate::syntax::rows::{self, Section};
use crate::syntax::validate::{FileKind, HEADERS, OPTIONS};
use crate::syntax::variables::{has_variable, inside, split_named};
use crate::syntax::vocabulary::{KEYWORD_SETTINGS, TEST_SETTINGS, Word};

const SEPARATOR: &str = "    ";

fn row(trigger: impl Into<String>, annotation: &str, snippet: String, kind: Kind) -> Completion {
    Completion { trigger: trigger.into(), annotation: annotation.into(), snippet, kind, details: Details::default() }
}

/// Those that have the typed letters, inserted as they are.
fn words<T: AsRef<str>>(all: impl IntoIterator<Item = T>, typed: &str, annotation: &str) -> Vec<Completion> {
    let fitting = all.into_iter().filter(|word| has_in_order(word.as_ref(), typed));
    fitting.map(|word| row(word.as_ref(), annotation, escape::snippet(word.as_ref()), Kind::Keyword)).collect()
}

impl Session<'_> {
    pub(super) fn completions(&self) -> Result<Vec<Completion>, Error> {
        let (before, mut cells) = (&self.text[self.line().start..self.offset], Vec::new());
        if rows::split(before, self.line().start, &mut cells).is_some() {
            return Ok(Vec::new());
        }
        // After one space the cell goes on.
        let last = cells.last().filter(|it| matches!(&self.text[it.end()..self.offset], "" | " "));
        let typed = last.map_or("", |it| &self.text[it.at..self.offset]);
        if before.starts_with('*') {
            return Ok(self.headers(before));
        }
        let unclosed = typed.rfind(['$', '@', '&', '%']).map(|at| &typed[at..]).filter(|it| !it.contains('}'));
        match unclosed {
            Some(begun) if begun.starts_with("%{") => return Ok(self.environment_variables(begun)),
            Some(begun) if !begun.starts_with('%') && (begun[1..].starts_with('{') || !begun.contains([' ', '.'])) => {
                return self.variables(begun);
            }
            _ => {}
        }
        let is_first_column = before.is_empty() || (cells.len() == 1 && last.is_some_and(|it| it.text != "..."));
        let section = self.document.header_at(self.offset).map_or(Section::Comments, |header| header.section);
        match section {
            Section::Settings if is_first_column => {
                let kind = FileKind::of(self.project.owner(self.current).file_name());
                Ok(words(kind.settings().map(Word::english), typed, "setting"))
            }
            Section::Settings | Section::Tests | Section::Keywords if !is_first_column => {
                self.in_statement(section, typed)
            }
            _ => Ok(Vec::new()),
        }
    }

    fn in_statement(&self, section: Section, typed: &str) -> Result<Vec<Completion>, Error> {
        let start = self.offset - typed.len();
        let statement = self.statement_around();
        let head = statement.and_then(|it| it.head).filter(|head| head.end() < start);
        let Some(statement) = statement.filter(|it| head.is_some() || it.kind == Form::Row) else {
            if typed.starts_with('[') {
                return Ok(self.own_settings(section, typed));
            }
            let is_assigned = statement.is_some_and(|it| !it.targets.is_empty());
            let markers = MARKERS.iter().filter(|(marker, control)| {
                marker.starts_with(&typed.to_uppercase()) && (!is_assigned || *control == Control::If)
            });
            let mut found = self.keywords(typed, &Horizon::of(self, self.current)?);
            found.extend(markers.map(|&(marker, control)| {
                row(marker, "control", structure(marker, control, is_assigned), Kind::Keyword)
            }));
            return Ok(found);
        };
        let place = statement.values.iter().take_while(|cell| cell.end() < start).count();
        match statement.kind {
            Form::Setting(Some(word)) if ImportKind::of(word).is_some() => Ok(ImportKind::of(word)
                .filter(|_| place == 0)
                .map(|kind| self.imports(kind, typed))
                .unwrap_or_default()),
            Form::Control(Control::If | Control::ElseIf) if place == 1 => {
                Ok(self.keywords(typed, &Horizon::of(self, self.current)?))
            }
            Form::Control(Control::Else) if statement.is_inline => {
                Ok(self.keywords(typed, &Horizon::of(self, self.current)?))
            }
            Form::Control(control) => Ok(options(control, statement, typed)),
            Form::Setting(Some(word)) if place == 0 && word.names_a_keyword() => {
                Ok(self.keywords(typed, &Horizon::of(self, self.current)?))
            }
            _ => self.arguments(statement, typed),
        }
    }

    fn headers(&self, before: &str) -> Vec<Completion> {
        let typed = before.trim_start_matches(['*', ' ']);
        let lead =
            if before.len() > typed.len() && !before[..before.len() - typed.len()].ends_with(' ') { " " } else { "" };
        let end = if self.text[self.offset..self.line().end].contains('*') { "" } else { " ***" };
        // One star and a letter is a snippet's.
        let all = HEADERS.iter().filter(|name| before.starts_with("***") && has_in_order(name, typed));
        all.map(|&name| row(name, "section", [lead, name, end].concat(), Kind::Markup)).collect()
    }

    fn own_settings(&self, section: Section, typed: &str) -> Vec<Completion> {
        let all = if section == Section::Tests { TEST_SETTINGS } else { KEYWORD_SETTINGS };
        let close = if self.text[self.offset..].starts_with(']') { "" } else { "]" };
        let names = all.iter().map(|word| word.english()).filter(|name| has_in_order(name, &typed[1..]));
        names.map(|name| row(name, "setting", [name, close].concat(), Kind::Keyword)).collect()
    }

    /// The editor replaces only the word at the caret, so what is typed before that is left out.
    fn imports(&self, kind: ImportKind, typed: &str) -> Vec<Completion> {
        let typed = typed.strip_prefix("${CURDIR}/").or(typed.strip_prefix("./")).unwrap_or(typed);
        let (fixed, word) = typed.split_at(typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len());
        let offer = |choice: Importable| {
            let rest = choice.text.strip_prefix(fixed).filter(|rest| has_in_order(rest, word))?;
            Some(row(
                rest,
                if choice.name == choice.text && !rest.contains('.') { "library" } else { "file" },
                escape::snippet(rest),
                Kind::Namespace,
            ))
        };
        self.choices(kind).into_iter().filter_map(offer).collect()
    }

    fn closing_brace(&self) -> &'static str {
        if self.text[self.offset..].starts_with('}') { "" } else { "}" }
    }

    fn environment_variables(&self, begun: &str) -> Vec<Completion> {
        let mut names: Vec<_> = std::env::vars_os().filter_map(|(name, _)| name.into_string().ok()).collect();
        names.extend(self.project.config.environment().into_keys());
        names.sort();
        names.dedup();
        let offer = |name: &String| {
            row(format!("%{{{name}}}"), "environment", escape::snippet(name) + self.closing_brace(), Kind::Variable)
        };
        names.iter().filter(|name| has_in_order(name, &begun[2..])).map(offer).collect()
    }

    /// `begun` starts at the sigil. Any variable may hold a list or a dictionary, whatever sigil it was given.
    fn variables(&self, begun: &str) -> Result<Vec<Completion>, Error> {
        let (sigil, typed) = begun.split_at(1);
        let open = if typed.starts_with('{') { "" } else { "{" };
        let namespace = self.project.namespace(&[self.current])?;
        let own = self.block().map(occurrences).unwrap_or_default();
        let locals = own.iter().filter(|it| it.role.defines_local() && !it.whole.touches(self.offset));
        let locals = locals.map(|it| (it.name.text, "local"));
        let imported = namespace.owners().flat_map(|owner| {
            let is_being_typed = |at: u32| {
                owner.file() == Some(self.current)
                    && self.line().contains(&(at as usize))
                    && self.offset - typed.len() <= at as usize
            };
            owner.data.variables.iter().filter(move |it| !is_being_typed(it.at)).map(|it| (&*it.name, &*owner.name))
        });
        let listed = self.project.request.builtin_variables.iter().filter(|it| sigil == "$" || it.starts_with(sigil));
        let all = locals.chain(imported).chain(listed.map(|variable| (inside(variable), "built-in")));
        let mut seen = HashSet::default();
        let fits = |(name, _): &(&str, &str)| {
            has_in_order(name, typed.trim_start_matches('{')) && !has_variable(name) && seen.insert(Key::of(name))
        };
        let offer = |(name, owner): (&str, &str)| {
            row(
                format!("{sigil}{{{name}}}"),
                owner,
                [open, &escape::snippet(name), self.closing_brace()].concat(),
                Kind::Variable,
            )
        };
        Ok(all.filter(fits).map(offer).collect())
    }

    fn arguments(&self, statement: &Statement, typed: &str) -> Result<Vec<Completion>, Error> {
        let start = self.offset - typed.len();
        let Some(call) = self.call_around(start) else { return Ok(Vec::new()) };
        let horizon = Horizon::of(self, self.current)?;
        let is_name = statement.calls.iter().any(|inner| inner.name.at == start && inner.role != CallRole::Row);
        let awaits_name = |special: Special| special.runs() || special == Special::Names;
        if is_name || (typed.is_empty() && call.special().is_some_and(awaits_name)) {
            return Ok(self.keywords(typed, &horizon));
        }
        let found = horizon.resolve(call.name.text, &self.site()).all;
        let Some(keyword) = found.first().map(|found| found.keyword()) else { return Ok(Vec::new()) };
        let current = self.argument_at_caret(call, keyword).map(|place| &keyword.arguments[place]);
        let value = split_named(typed).map_or(typed, |(_, value)| value);
        let choices =
            current.and_then(|argument| argument.details.as_ref()).map_or(&[][..], |details| &details.choices);
        let mut rows = words(choices, value, "value");
        if value == typed {
            let names = keyword.arguments.iter().filter(|it| it.can_be_named()).map(|it| format!("{}=", it.name));
            let is_unused = |name: &String| !call.arguments.iter().any(|cell| cell.text.starts_with(name));
            let unused = names.filter(|name| has_in_order(name, typed) && is_unused(name));
            rows.extend(unused.map(|name| row(&name, "argument", escape::snippet(&name), Kind::Variable)));
        }
        if current.is_some_and(|argument| is_about_keywords(&argument.name)) {
            rows.extend(self.keywords(value, &horizon));
        }
        Ok(rows)
    }

    fn keywords(&self, typed: &str, horizon: &Horizon) -> Vec<Completion> {
        let members = || horizon.own.members.iter().filter(|member| !member.owner.data.keywords.is_empty());
        let bare = &typed[horizon.own.leads(typed).next().unwrap_or(0)..];
        let qualified = bare.rsplit_once('.').filter(|(name, _)| members().any(|it| are_same(&it.owner.name, name)));
        let wanted = qualified.map_or(bare, |(_, rest)| rest);
        let mut found = Vec::new();
        for member in members().filter(|it| qualified.is_none_or(|(name, _)| are_same(&it.owner.name, name))) {
            let callable = member.owner.data.keywords.iter().filter(|keyword| member.is_root || !keyword.is_private);
            for keyword in callable.filter(|keyword| has_in_order(&keyword.name, wanted)) {
                let mut details = Details::text(keyword.documentation.lines().next().unwrap_or_default());
                if keyword.is_deprecated() {
                    details = Details { code: keyword.name.to_string(), is_deprecated: true, ..details };
                }
                found.push(Completion {
                    details,
                    ..row(&*keyword.name, &member.owner.name, self.call_snippet(keyword), Kind::Function)
                });
            }
        }
        let owners = members().filter(|it| !it.is_root && qualified.is_none()).map(|it| &it.owner.name);
        let named = owners.filter(|name| has_in_order(name, bare));
        found.extend(named.map(|name| row(name, "owner", escape::snippet(name), Kind::Namespace)));
        found
    }

    fn call_snippet(&self, keyword: &Keyword) -> String {
        let mut snippet = keyword.name.replace('\\', r"\\").replace('$', r"\$");
        let lead = if self.project.request.arguments_inline { "" } else { "\n..." };
        for (argument, place) in keyword.arguments.iter().filter(|it| it.kind != ArgumentKind::Marker).zip(1..) {
            let is_named =
                argument.can_be_named() && (argument.default.is_some() || argument.kind == ArgumentKind::NamedOnly);
            let label = if is_named { format!("{}=", argument.name) } else { String::new() };
            let field = argument.default.as_deref().map_or_else(|| argument.to_string(), String::from);
            snippet += &format!("{lead}{SEPARATOR}{}${{{place}:{}}}", escape::snippet(&label), escape::snippet(&field));
        }
        snippet
    }
}

/// A marker, with its `END` if it needs one.
fn structure(marker: &str, control: Control, is_inline: bool) -> String {
    let text = match control {
        Control::If if is_inline => "IF··${1:condition}··$0",
        Control::If => "IF··${1:condition}\n··$0\nEND",
        Control::While => "WHILE··${1:condition}\n··$0\nEND",
        Control::For => "FOR··\\${${1:item}}··IN··@{${2:items}}\n··$0\nEND",
        Control::Try => "TRY\n··$1\nEXCEPT\n··$0\nEND",
        Control::Group => "GROUP··${1:name}\n··$0\nEND",
        Control::Var => "VAR··\\${${1:name}}··${2:value}",
        _ => marker,
    };
    text.replace("··", SEPARATOR)
}

/// What may follow a marker.
fn options(control: Control, statement: &Statement, typed: &str) -> Vec<Completion> {
    let is_separated =
        statement.values.iter().any(|cell| FOR_SEPARATORS.contains(&cell.text) && cell.text != typed.trim_end());
    if control == Control::For && !is_separated {
        return words(FOR_SEPARATORS, typed, "control");
    }
    let mut labels = match control {
        Control::While => vec!["limit=", "on_limit_message="],
        Control::Except => vec!["AS"],
        Control::Var => vec!["separator="],
        _ => Vec::new(),
    };
    for (_, label, choices) in OPTIONS.iter().filter(|(owner, ..)| *owner == control) {
        match typed.strip_prefix(label) {
            Some(value) => return words(*choices, value, "value"),
            None => labels.push(label),
        }
    }
    words(labels, typed, "option")
}
