//! Which component an expression stands for.

use foldhash::HashSet;

use crate::Session;
use crate::components::Component;
use crate::file_names::stem;
use crate::syntax::{Kind, Tokens};

const MOST_STEPS: usize = 40;
const SCOPES: [&str; 4] = ["variables.", "local.", "arguments.", "this."];

impl Session<'_> {
    /// Of the expression that ends in the token `last`.
    pub(crate) fn value(&self, tokens: &Tokens, last: usize) -> Option<Component> {
        self.value_within(tokens, last, MOST_STEPS)
    }

    fn value_within(&self, tokens: &Tokens, last: usize, steps: usize) -> Option<Component> {
        let steps = steps.checked_sub(1)?;
        if tokens[last].is_word() {
            let first = tokens.path_start(last);
            let name: String =
                (first..=last).map(|it| if tokens[it].is_dot() { "." } else { tokens[it].text }).collect();
            return if tokens.before(first).is("new") || tokens[last + 1].is("::") {
                Some(self.component(&self.resolve(&name, self.path)?))
            } else {
                self.variable(&name.to_lowercase(), tokens[first].at, steps)
            };
        }
        let open = tokens.partner(last).filter(|_| tokens[last].is(")"))?;
        let name = open.wrapping_sub(1);
        if !tokens[name].is_word() {
            return self.value_within(tokens, last - 1, steps);
        } else if tokens.before(tokens.path_start(name)).is("new") {
            return self.value_within(tokens, name, steps);
        }
        let strings: Vec<_> = (open..last).filter_map(|it| tokens[it].string()).collect();
        let is_member = tokens.before(name).is_dot();
        let path = match (&*tokens[name].text.to_lowercase(), &strings[..]) {
            ("createobject", [kind, path, ..]) if !is_member => {
                self.resolve(path, self.path).filter(|_| kind.eq_ignore_ascii_case("component"))
            }
            ("createobject", [path]) if !is_member => self.resolve(path, self.path),
            ("entitynew" | "entityloadbypk", [entity, ..]) if !is_member => self.entity(entity),
            (called, _) => {
                let receiver =
                    if is_member { self.value_within(tokens, name.wrapping_sub(2), steps)? } else { self.own() };
                if called == "init" {
                    return Some(receiver);
                }
                let method = self.method(&receiver, called)?;
                self.resolve_type(&method.function().returns, &method.owner.path)
            }
        };
        Some(self.component(&path?))
    }

    /// `written` is in lower case, and stands at `offset`.
    fn variable(&self, written: &str, offset: usize, steps: usize) -> Option<Component> {
        match written {
            "this" | "variables" => return Some(self.own()),
            "super" => return self.lineage(&self.own()).nth(1),
            _ => {}
        }
        let name = unscoped(written);
        let assigned = || self.value_within(&self.tokens, self.assignment(written, offset)?, steps);
        let declared = || {
            let parameters = self.outline.function_at(offset).into_iter().flat_map(|it| &it.parameters);
            let parameter =
                parameters.filter(|_| !written.starts_with("variables.")).find(|it| it.name.eq_ignore_ascii_case(name));
            Some(self.component(&self.resolve_type(&parameter?.kind, self.path)?))
        };
        let instantiated = self.settings.instantiated_component_completions.then(assigned).flatten();
        instantiated
            .or_else(|| self.named(written))
            .or_else(|| self.named(name))
            .or_else(declared)
            .or_else(|| self.injected(name))
    }

    /// By a property's type, or by the one component that its `inject` names.
    fn injected(&self, name: &str) -> Option<Component> {
        let path = self.lineage(&self.own()).find_map(|owner| {
            let property = owner.outline.properties.iter().find(|it| it.name.eq_ignore_ascii_case(name))?;
            let id = property.inject.rsplit(':').next()?.split('@').next()?;
            self.resolve_type(&property.kind, &owner.path).or_else(|| self.resolve(id, &owner.path)).or_else(|| {
                let mut named = self.files().iter().filter(|it| stem(it.name().as_ref()).eq_ignore_ascii_case(id));
                named.next().filter(|_| named.next().is_none()).map(|it| it.path())
            })
        })?;
        Some(self.component(&path))
    }

    /// The last token of the value: the nearest earlier one's, or else a later one's in another function.
    fn assignment(&self, written: &str, offset: usize) -> Option<usize> {
        let (tokens, name) = (&self.tokens, unscoped(written));
        let (last_word, function) = (name.rsplit('.').next()?, |at| self.outline.function_at(at).map(|it| it.at));
        let (mut found, mut with_locals) = (Vec::new(), HashSet::default());
        for last in (0..tokens.all.len()).filter(|&it| tokens[it].is(last_word) && tokens[it + 1].is("=")) {
            let (first, home) = (tokens.path_start(last), function(tokens[last].at));
            let (target, before) = (tokens.text(first, last).to_lowercase(), tokens.before(first));
            let is_statement =
                before.is_any(&["var", "<cfset"]) || !(before.is_any(&["(", ","]) || tokens[first].is_in_tag);
            if unscoped(&target) == name && is_statement {
                with_locals.extend(home.filter(|_| before.is("var") || target.starts_with("local.")));
                let is_local = home.is_some_and(|it| with_locals.contains(&it)) && !target.starts_with("variables.");
                if !is_local || (home == function(offset) && !written.starts_with("variables.")) {
                    found.push((value_end(tokens, last + 2), home));
                }
            }
        }
        let earlier = found.iter().rfind(|(end, _)| tokens[*end].at < offset);
        earlier.or(found.iter().find(|(_, home)| *home != function(offset))).map(|(end, _)| *end)
    }
}

/// Of a name, and the calls and members that follow it.
fn value_end(tokens: &Tokens, first: usize) -> usize {
    let mut last = tokens.after(first + usize::from(tokens[first].is("new"))) - 1;
    loop {
        last = match tokens.partner(last + 1) {
            Some(close) if close > last + 1 && !tokens[close].is("}") && !tokens.starts_line(last + 1) => close,
            _ if tokens[last + 1].is_dot() && tokens[last + 2].kind == Kind::Word => last + 2,
            _ => return last,
        };
    }
}

pub fn unscoped(name: &str) -> &str {
    SCOPES
        .iter()
        .find_map(|scope| {
            name.get(..scope.len()).filter(|it| it.eq_ignore_ascii_case(scope)).map(|it| &name[it.len()..])
        })
        .unwrap_or(name)
}
