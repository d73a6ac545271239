//! What may be typed at the caret. The editor narrows the list.

use std::path::Path;

use ferrite_language::{Completion, Details, Kind as Icon};
use ferrite_text::escape;
use foldhash::HashSet;

use crate::caret::{Caret, Tag, is_script_tag};
use crate::cfdocs::Entry;
use crate::components::{Component, Method};
use crate::file_names::stem;
use crate::frameworks::{VALUE, table};
use crate::syntax::{Attributes, Kind};
use crate::{Function, Session, snippets};

const MOST_DETAIL_CHARS: usize = 120;
/// Attributes whose value is a dot path.
pub const PATH_ATTRIBUTES: [&str; 3] = ["extends", "implements", "component"];
/// The tags for which script has words of its own.
const STATEMENTS: &str = "cfargument cfbreak cfcase cfcatch cfcomponent cfcontinue cfdefaultcase cfelse cfelseif cffinally \
    cffunction cfif cfinterface cfproperty cfreturn cfscript cfset cfswitch cftry cfwhile";

fn word(text: &str, annotation: &str, kind: Icon) -> Completion {
    row(text, annotation, escape::snippet(text), kind, "")
}

fn row(trigger: &str, annotation: &str, snippet: String, kind: Icon, hint: &str) -> Completion {
    let details =
        Details::text(hint.lines().next().unwrap_or_default().chars().take(MOST_DETAIL_CHARS).collect::<String>());
    Completion { trigger: trigger.into(), annotation: annotation.into(), snippet, kind, details }
}

/// `cfhttp(url="…")`, and `http url="…"` for those that have that form.
fn script_tag_rows(tag: &Function) -> impl Iterator<Item = Completion> {
    let call = Some(&*tag.name).filter(|name| !STATEMENTS.split(' ').any(|it| it.eq_ignore_ascii_case(name)));
    let bare = tag.name.get(2..).filter(|it| is_script_tag(it));
    let forms = [call.map(|it| (it, snippets::tag_call(tag))), bare.map(|it| (it, snippets::tag(it, tag)))];
    forms.into_iter().flatten().map(|(name, snippet)| row(name, "tag", snippet, Icon::Markup, &tag.hint))
}

impl Session<'_> {
    /// Nothing in a comment, or in a string that has no known values.
    pub(crate) fn completions(&self) -> Vec<Completion> {
        let at = |caret: &Caret| {
            let (token, lead) = (&caret.tokens[caret.index], caret.lead());
            let path = caret.tokens.path_start(lead.wrapping_sub(1).min(caret.tokens.all.len()));
            Some(if caret.is_in_template() || (token.kind == Kind::TagOpen && caret.offset <= token.end()) {
                self.tag_names()
            } else if caret.is_in_string() {
                self.in_string(caret, &self.text[token.at + 1..caret.offset])
            } else if let Some(tag) =
                caret.tag().filter(|_| !caret.tokens[lead].is_dot() && !caret.tokens[lead].is("="))
            {
                self.attributes(caret, &tag)
            } else if caret.tokens[lead].is("new") {
                self.dot_path("", true)
            } else if !caret.tokens[lead].is_dot() {
                self.bare(caret)
            } else if caret.tokens.before(path).is("new") {
                self.dot_path(caret.tokens.text(path, lead), true)
            } else {
                self.members(caret, lead.wrapping_sub(1))
            })
        };
        self.with_caret(at).unwrap_or_default()
    }

    fn tag_names(&self) -> Vec<Completion> {
        let before = self.text[..self.offset].trim_end_matches(|c: char| c.is_alphanumeric() || "_:".contains(c));
        let (typed, has_bracket) = (&self.text[before.len()..self.offset], before.ends_with('<'));
        if !has_bracket && (before.ends_with("</") || !typed.to_lowercase().starts_with("cf")) {
            return Vec::new();
        }
        let (lead, custom) = (if has_bracket { "" } else { "<" }, self.custom_tags());
        let offer = |name: &str, label: &str, it: &Function| {
            row(name, label, lead.to_owned() + &snippets::tag(name, it), Icon::Markup, &it.hint)
        };
        if let Some((prefix, _)) = typed.split_once(':') {
            let own = custom
                .iter()
                .filter_map(|it| it.name.split_once(':'))
                .filter(|(it, _)| it.eq_ignore_ascii_case(prefix));
            return own.map(|(_, name)| word(name, "custom tag", Icon::Markup)).collect();
        }
        let mut rows: Vec<_> =
            self.built_ins().filter(|it| it.is_tag).map(|it| offer(&it.function.name, "tag", &it.function)).collect();
        let mut seen = HashSet::default();
        let names =
            custom.iter().filter_map(|it| it.name.split_inclusive(':').next()).filter(|name| seen.insert(*name));
        rows.extend(names.map(|name| offer(name, "custom tag", &Function::default())));
        // Elsewhere the editor offers these itself.
        if self.settings.html_completions_in_tag_components && self.outline.body.is_some() {
            rows.extend(
                table("html")
                    .iter()
                    .flat_map(|it| it.name.split(' '))
                    .map(|name| offer(name, "HTML", &Function::default())),
            );
        }
        rows
    }

    pub(crate) fn tag_function(&self, name: &str) -> Option<Function> {
        self.custom_tag(name).map(|it| it.as_function()).or_else(|| Some(self.catalogue().tag(name)?.function.clone()))
    }

    fn attributes(&self, caret: &Caret, tag: &Tag) -> Vec<Completion> {
        let given = Attributes::read(caret.tokens, tag.first + 1);
        let is_given =
            |name: &str| given.all.iter().any(|(it, value)| it.eq_ignore_ascii_case(name) && value.is_some());
        let parameters =
            self.tag_function(&tag.name).into_iter().flat_map(|it| it.parameters).filter(|it| !is_given(&it.name));
        parameters
            .map(|it| {
                row(&it.name, &tag.name, format!("{}=\"$1\"", escape::snippet(&it.name)), Icon::Variable, &it.hint)
            })
            .collect()
    }

    fn in_string(&self, caret: &Caret, typed: &str) -> Vec<Completion> {
        let values =
            |it: &crate::Parameter| it.values.iter().map(|value| word(value, &it.name, Icon::Keyword)).collect();
        if let Some(Tag { name, attribute: Some(attribute), .. }) = caret.tag() {
            if PATH_ATTRIBUTES.iter().any(|it| it.eq_ignore_ascii_case(attribute)) {
                return self.dot_path(typed.rsplit(',').next().unwrap_or_default(), false);
            }
            let mut parameters = self.tag_function(&name).into_iter().flat_map(|it| it.parameters);
            return parameters
                .find(|it| it.name.eq_ignore_ascii_case(attribute))
                .as_ref()
                .map(values)
                .unwrap_or_default();
        }
        let Some(call) = caret.calls().next().filter(|it| !it.is_in_braces) else { return Vec::new() };
        let (name, first) = (caret.tokens[call.name].text.to_lowercase(), caret.tokens[call.name + 2].string());
        let is_component = first.is_some_and(|it| it.eq_ignore_ascii_case("component"));
        if name == "createobject"
            && (call.key.is_some_and(|it| it.eq_ignore_ascii_case("component"))
                || (call.argument, is_component) == (1, true)
                || (call.argument == 0 && typed.contains('.')))
        {
            self.dot_path(typed, false)
        } else if name.starts_with("entity") && call.argument == 0 {
            self.files()
                .iter()
                .filter_map(|it| it.facts.entity.as_ref())
                .map(|name| word(name, "entity", Icon::Type))
                .collect()
        } else {
            self.current_call(caret)
                .and_then(|call| Some(values(&call.function.parameters[call.parameter?])))
                .unwrap_or_default()
        }
    }

    fn dot_path(&self, typed: &str, constructs: bool) -> Vec<Completion> {
        let constructor = |name: &str, path: &Path| {
            let init = self.method(&self.component(path), "init").map(|it| it.function().clone()).unwrap_or_default();
            let snippet =
                snippets::call(&Function { name: name.into(), ..init }, &self.settings.cfml_cfc_completions, true);
            row(name, "component", snippet, Icon::Type, "")
        };
        let offer = |(name, path): (String, Option<std::path::PathBuf>)| match path {
            Some(path) if constructs => constructor(&name, &path),
            Some(_) => word(&name, "component", Icon::Type),
            None => word(&name, "folder", Icon::Namespace),
        };
        self.next_segments(typed).into_iter().map(offer).collect()
    }

    /// `last` is the token before the dot.
    fn members(&self, caret: &Caret, last: usize) -> Vec<Completion> {
        let tokens = caret.tokens;
        let mut rows =
            self.member_table(tokens, last).map(|(label, entries)| self.table_rows(label, entries)).unwrap_or_default();
        if tokens[last].is_word() {
            let written = tokens.text(tokens.path_start(last), last);
            if written.eq_ignore_ascii_case("arguments") {
                let parameters = self.outline.function_at(self.offset).into_iter().flat_map(|it| &it.parameters);
                return parameters
                    .map(|it| row(&it.name, &it.kind, escape::snippet(&it.name), Icon::Variable, &it.hint))
                    .collect();
            }
            rows.extend(self.variable_segments(&format!("{written}.")));
        }
        let has_only_keys = rows.is_empty();
        if tokens[last].is_word() {
            let keys = self.variable_rows(tokens.text(tokens.path_start(last), last));
            let new: Vec<_> =
                keys.filter(|key| !rows.iter().any(|it| it.trigger.eq_ignore_ascii_case(&key.trigger))).collect();
            rows.extend(new);
        }
        if let Some(component) = self.value(tokens, last) {
            rows.extend(self.method_rows(&component, tokens[last].is_any(&["this", "variables", "super"])));
        } else if has_only_keys && !tokens[last].is("local") {
            let members = self.members_of(self.sort(tokens, last)).into_iter().filter(|it| self.engine_has(it.entry));
            rows.extend(members.map(|it| self.built_in_row(it.receiver(), &it.function())));
        }
        rows
    }

    fn bare(&self, caret: &Caret) -> Vec<Completion> {
        if let Some((label, entries)) = caret.struct_name().and_then(|name| self.named_table(name)) {
            return self.table_rows(label, entries);
        }
        let has_keyword = caret.tokens[caret.lead()].is("function");
        let may_declare = has_keyword || (self.outline.function_at(self.offset).is_none() && !caret.is_in_tag());
        let hooks = self.hooks().into_iter().filter(|_| may_declare);
        let mut rows: Vec<_> = hooks
            .map(|it| row(&it.name, "override", snippets::hook(it, has_keyword), Icon::Function, &it.hint))
            .collect();
        if !has_keyword {
            rows.extend(self.method_rows(&self.own(), true));
            rows.extend(self.bare_tables().into_iter().flat_map(|(label, entries)| self.table_rows(label, entries)));
            rows.extend(self.variable_segments(""));
            rows.extend(self.variable_rows(""));
            rows.extend(self.built_ins().filter(|it| !it.is_tag).map(|it| self.built_in_row("built-in", &it.function)));
            if caret.starts_statement() {
                rows.extend(self.built_ins().filter(|it| it.is_tag).flat_map(|it| script_tag_rows(&it.function)));
            }
        }
        rows
    }

    /// Those that the project's engine has.
    fn built_ins(&self) -> impl Iterator<Item = &Entry> {
        self.catalogue().all().filter(|it| self.engine_has(it))
    }

    fn variable_rows(&self, owner: &str) -> impl Iterator<Item = Completion> + use<'_> {
        self.variables_under(owner).into_iter().map(|(name, label)| word(name, label, Icon::Variable))
    }

    /// The next part of each variable name of `cfc_folders` that starts as typed.
    fn variable_segments(&self, typed: &str) -> Vec<Completion> {
        let (names, mut seen) = (self.variable_names(), HashSet::default());
        let fitting =
            names.iter().filter(|(name, ..)| name.get(..typed.len()).is_some_and(|it| it.eq_ignore_ascii_case(typed)));
        let parts =
            fitting.filter_map(|(name, ..)| name[typed.len()..].split('.').next()).filter(|part| seen.insert(*part));
        parts.map(|part| word(part, "component", Icon::Variable)).collect()
    }

    fn method_rows(&self, component: &Component, sees_private: bool) -> Vec<Completion> {
        let offer = |method: &Method| {
            let (it, style) = (method.function(), &self.settings.cfml_cfc_completions);
            let trigger = match (&*self.settings.cfc_completion_names, &*it.returns) {
                ("full", "") => format!("{}()", it.name),
                ("full", returns) => format!("{}():{returns}", it.name),
                _ => it.name.clone(),
            };
            row(&trigger, stem(&method.owner.path), snippets::call(it, style, true), Icon::Function, &it.hint)
        };
        self.methods(component).iter().filter(|it| sees_private || !it.function().is_private).map(offer).collect()
    }

    fn built_in_row(&self, label: &str, it: &Function) -> Completion {
        row(&it.name, label, snippets::call(it, &self.settings.cfml_bif_completions, false), Icon::Function, &it.hint)
    }

    fn table_rows(&self, label: &str, entries: &[Function]) -> Vec<Completion> {
        let offer = |it: &Function| match it.parameters.last() {
            _ if it.returns == VALUE => row(&it.name, label, escape::snippet(&it.name), Icon::Variable, &it.hint),
            Some(last) if last.name == "body" => {
                let title = if it.parameters.len() > 1 { "\"${1:title}\", " } else { "" };
                row(&it.name, label, format!("{}({title}function() {{\n\t$0\n}});", it.name), Icon::Function, &it.hint)
            }
            _ => self.built_in_row(label, it),
        };
        entries.iter().map(offer).collect()
    }
}
