//! Calls that a component is certain to refuse.

use super::finding::Finding;
use crate::bindings::Source;
use crate::caret::is_script_tag;
use crate::components::Component;
use crate::file_names::stem;
use crate::infer::{unscoped, value_end};
use crate::{Function, Session};

impl Session<'_> {
    pub(super) fn wrong_calls(&self, checks_methods: bool, checks_arguments: bool) -> Vec<Finding> {
        let (tokens, mut all) = (&self.tokens, Vec::new());
        let is_call = |&it: &usize| tokens[it + 1].is("(") && tokens[it].is_word() && !tokens.before(it).is("function");
        for name in (0..tokens.all.len()).filter(|_| checks_methods || checks_arguments).filter(is_call) {
            if self.task.check().is_err() {
                break;
            }
            let (token, is_new) = (&tokens[name], tokens.before(tokens.path_start(name)).is("new"));
            let (receiver, is_exact) = match tokens.before(name).is_dot() {
                _ if is_new => (self.value(tokens, name), false),
                true if tokens.before(name - 1).is("super") => (self.value(tokens, name - 2), true),
                true => (self.certain(name.wrapping_sub(2)), true),
                false => (self.own_receiver(name), false),
            };
            let Some(receiver) = receiver else { continue };
            match self.method(&receiver, if is_new { "init" } else { token.text }) {
                Some(method) if checks_arguments => {
                    let missing = self.missing_argument(method.function(), name + 1);
                    all.extend(
                        missing.map(|it| Finding::new(token.span(), format!("{} needs the argument {it}", token.text))),
                    );
                }
                // Mocking adds methods that start with a dollar.
                None if checks_methods
                    && is_exact
                    && !token.text.starts_with('$')
                    && !token.is("init")
                    && self.is_complete(&receiver) =>
                {
                    all.push(Finding::new(
                        token.span(),
                        format!("{} has no method {}", stem(&receiver.path), token.text),
                    ));
                }
                _ => {}
            }
        }
        all
    }

    /// For a call without a receiver, of a function that this file declares once.
    fn own_receiver(&self, name: usize) -> Option<Component> {
        let token = &self.tokens[name];
        let is_named = |it: &str| it.eq_ignore_ascii_case(token.text);
        let is_sure = self.outline.functions.iter().filter(|it| is_named(&it.name)).count() == 1
            && self.catalogue().function(token.text).is_none()
            && !self.outline.function_at(token.at).is_some_and(|it| it.parameters.iter().any(|it| is_named(&it.name)))
            && self.bindings_of(&token.text.to_lowercase(), token.at).is_empty();
        is_sure.then(|| self.own())
    }

    /// The component of the expression that ends in a token, if it can be no other and has gained no methods.
    fn certain(&self, last: usize) -> Option<Component> {
        let tokens = &self.tokens;
        if !tokens[last].is_word() {
            return self.constructed(last);
        }
        let first = tokens.path_start(last);
        let written = tokens.text(first, last).to_lowercase();
        let (name, function) = (unscoped(&written), self.outline.function_at(tokens[last].at));
        let is_parameter = function.is_some_and(|it| it.parameters.iter().any(|it| it.name.eq_ignore_ascii_case(name)));
        if name.contains('.') || is_parameter || tokens.before(first).is_dot() {
            return None;
        }
        let [binding] = self.bindings_of(&written, tokens[last].at)[..] else { return None };
        let Source::Value(value) = binding.source else { return None };
        let end = value_end(tokens, value);
        let component = self.constructed(end).filter(|_| tokens.expression_end(value) == end + 1)?;
        // Whatever is given the object may add to it, and a setter may replace it.
        let span = function.filter(|_| binding.is_local).map_or(0..self.text.len(), |it| it.span.clone());
        let mut uses =
            (tokens.count_before(span.start)..tokens.count_before(span.end)).filter(|&it| tokens[it].is(name));
        let is_only_called = |it: usize| {
            tokens[it + 1].is("=")
                || tokens.before(it).is("return")
                || (tokens[it + 1].is_dot() && tokens[it + 3].is("("))
        };
        let is_property =
            !binding.is_local && self.outline.properties.iter().any(|it| it.name.eq_ignore_ascii_case(name));
        (!is_property && uses.all(is_only_called)).then_some(component)
    }

    /// Of `new A()`, `createObject("A")` or `createObject("A").init()`, where `init` gives the object itself.
    fn constructed(&self, close: usize) -> Option<Component> {
        let tokens = &self.tokens;
        let called = |close: usize| tokens.partner(close).filter(|_| tokens[close].is(")"))?.checked_sub(1);
        let name = called(close)?;
        let has_init = tokens[name].is("init") && tokens.before(name).is_dot();
        let maker = if has_init { called(name.checked_sub(2)?)? } else { name };
        let is_new = tokens.before(tokens.path_start(maker)).is("new");
        // The engines have components of these names, which one beside the file need not hide.
        if is_new && tokens.before(maker).is("new") && is_script_tag(tokens[maker].text) {
            return None;
        }
        let is_literal =
            || (maker + 2..tokens.after(maker + 1) - 1).all(|it| tokens[it].is(",") || tokens[it].string().is_some());
        let component =
            (is_new || (tokens[maker].is("createObject") && is_literal())).then(|| self.value(tokens, close))??;
        let init = self.method(&component, "init").filter(|_| is_new || has_init);
        init.is_none_or(|it| !it.owner.outline.init_gives_other).then_some(component)
    }

    /// Whether all its methods are known.
    fn is_complete(&self, component: &Component) -> bool {
        let is_known = |it: &Component| {
            !it.outline.may_gain_methods
                && (it.outline.extends.is_empty() || self.resolve(&it.outline.extends, &it.path).is_some())
                && it.outline.links.includes.iter().all(|path| self.resolve_template(path, &it.path).is_some())
        };
        self.family(component).all(|it| is_known(&it)) && self.method(component, "onMissingMethod").is_none()
    }

    fn missing_argument<'f>(&self, function: &'f Function, open: usize) -> Option<&'f str> {
        let tokens = &self.tokens;
        let items: Vec<_> = tokens.items(open, tokens.partner(open)?).into_iter().filter(|it| !it.is_empty()).collect();
        // `[:]` and `[=]` are empty structs.
        let is_key = |at: &usize| !tokens[*at].is("[") && tokens[at + 1].is_any(&["=", ":"]);
        let keys = items.iter().map(|it| it.start).filter(is_key).map(|at| &tokens[at]);
        let keys: Vec<_> = keys.map(|it| it.string().unwrap_or(it.text)).collect();
        let is_open = keys.iter().any(|it| it.eq_ignore_ascii_case("argumentCollection") || it.contains('#'))
            || items.iter().any(|it| tokens[it.start].is("..."));
        let unfilled = function.parameters.iter().skip(items.len() - keys.len());
        let mut missing = unfilled.filter(|it| it.is_required && it.default.is_empty() && !is_open).map(|it| &*it.name);
        missing.find(|name| !keys.iter().any(|it| it.eq_ignore_ascii_case(name)))
    }
}
