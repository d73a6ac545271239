//! The call around a place, and what Drupal takes a string in it for.

use crate::infer::Inference;
use crate::php::{Declaration, Kind, MemberKind, Tokens, short_name, variable_of};
use crate::project::Found;
use crate::registry::Register;

pub struct Call<'t> {
    /// The token of what is called.
    pub name: usize,
    /// How many arguments come before the place.
    pub argument: usize,
    /// If that one is named.
    pub key: Option<&'t str>,
}

impl<'t> Call<'t> {
    /// The innermost that is open after a token, unless that is in the body of a closure among its arguments.
    pub fn after(tokens: &'t Tokens, token: usize) -> Option<Self> {
        let is_call =
            |name| tokens.kind(name) == Kind::Name && !tokens.is_any(name, &["array", "isset", "empty", "fn"]);
        let mut brackets = std::iter::once(tokens.open_after(token)).chain(tokens.ancestors(tokens.open_after(token)));
        let bracket =
            brackets.find(|&it| it == 0 || tokens.text(it) == "{" || (tokens.text(it) == "(" && is_call(it - 1)))?;
        if tokens.text(bracket) != "(" || tokens.is(bracket.saturating_sub(2), "function") {
            return None;
        }
        let inside = tokens.siblings(bracket + 1).take_while(|&at| at <= token && tokens.parent(at) == bracket);
        let commas: Vec<_> = inside.filter(|&at| tokens.text(at) == ",").collect();
        let first = commas.last().unwrap_or(&bracket) + 1;
        let key = (tokens.kind(first) == Kind::Name && tokens.text(first + 1) == ":").then(|| tokens.text(first));
        Some(Self { name: bracket - 1, argument: commas.len(), key })
    }

    /// Which of its parameters the argument fills.
    pub fn parameter(&self, callee: &Declaration) -> Option<usize> {
        let all: Vec<_> = callee.parameters().collect();
        match self.key {
            Some(key) => all.iter().position(|parameter| variable_of(parameter).strip_prefix('$') == Some(key)),
            None if self.argument < all.len() => Some(self.argument),
            None => all.iter().rposition(|parameter| parameter.contains("...$")),
        }
    }
}

/// After `new`, or as an attribute.
pub fn is_constructed(tokens: &Tokens, name: usize) -> bool {
    tokens.is(name - 1, "new")
        || (tokens.text(tokens.parent(name)) == "#[" && matches!(tokens.behind(name, 1), "#[" | ","))
}

/// The function, method or constructor that a name calls, and then those that it overrides.
pub fn callees<'a>(inference: &Inference<'_, 'a>, name: usize) -> Vec<Found<'a, Declaration>> {
    let Inference { tokens, project, .. } = inference;
    if tokens.is_accessor(name - 1) {
        let methods = project.members(&inference.receiver(name - 1), MemberKind::Method, tokens.text(name));
        methods.into_iter().map(|method| method.declaration()).collect()
    } else if is_constructed(tokens, name) {
        let constructor = inference.class_named(name).and_then(|class| project.constructor(&class));
        Vec::from_iter(constructor.map(|method| method.declaration()))
    } else {
        inference.functions_named(tokens.text(name), name).into_iter().take(1).collect()
    }
}

/// What the string at a token names.
pub fn register_of(inference: &Inference, string: usize) -> Option<Register> {
    by_key(inference.tokens, string).or_else(|| by_call(inference, string))
}

/// `'#type' => '…'` and `$form['#type'] = '…'`.
fn by_key(tokens: &Tokens, string: usize) -> Option<Register> {
    let key = match [tokens.behind(string, 2), tokens.behind(string, 1)] {
        [_, "=>"] => string - 2,
        ["]", "=" | "==" | "===" | "!=" | "!=="] => string - 3,
        _ => return None,
    };
    match tokens.quoted(key)? {
        "#type" => Some(Register::Element),
        "route_name" | "#route_name" | "base_route" => Some(Register::Route),
        "_permission" | "permission" | "admin_permission" => Some(Register::Permission),
        "target_type" | "#target_type" | "entity_type" => Some(Register::EntityType),
        _ => None,
    }
}

fn by_call(inference: &Inference, string: usize) -> Option<Register> {
    let tokens = inference.tokens;
    let call = Call::after(tokens, string)?;
    let starts_item = matches!(tokens.behind(string, 1), "(" | "," | "[") || call.key == Some(tokens.behind(string, 2));
    if !starts_item {
        return None;
    }
    let name = short_name(tokens.text(call.name));
    let is_direct = tokens.parent(string) == call.name + 1;
    let is_container = || {
        tokens.is_accessor(call.name - 1) && inference.is_container(&inference.receiver(call.name - 1), call.name - 1)
    };
    // These hold where the receiver's type is not written.
    let well_known = match (name, call.key, call.argument) {
        _ if !is_direct => None,
        ("Hook" | "LegacyHook" | "RemoveHook" | "ReorderHook", None, 0) => Some(Register::Hook),
        ("Autowire", Some("service"), _) | ("Reference", None, 0) => Some(Register::Service),
        ("service" | "hasService", None, 0) if tokens.behind(call.name, 2).ends_with("Drupal") => {
            Some(Register::Service)
        }
        ("get" | "has" | "set" | "getDefinition" | "hasDefinition", None, 0) if is_container() => {
            Some(Register::Service)
        }
        ("fromRoute" | "setRedirect", None, 0) | ("createFromRoute", None, 1) => Some(Register::Route),
        ("redirect", None, 0) if tokens.behind(call.name, 2) == "$this" => Some(Register::Route),
        ("hasPermission" | "user_access", None, 0) | ("allowedIfHasPermission", None, 1) => Some(Register::Permission),
        _ => None,
    };
    well_known.or_else(|| {
        let callee = *callees(inference, call.name).first()?;
        let parameter = callee.parameters().nth(call.parameter(&callee)?)?;
        match (variable_of(parameter), is_direct) {
            ("$route_name" | "$routeName", true) => Some(Register::Route),
            ("$permission", true) | ("$permissions", false) => Some(Register::Permission),
            ("$service_id", true) => Some(Register::Service),
            ("$entity_type_id" | "$entityTypeId", true) => Some(Register::EntityType),
            ("$entity_type", true) if !parameter.contains("Interface") => Some(Register::EntityType),
            ("$hook", true) if !name.contains("theme") => Some(Register::Hook),
            _ => None,
        }
    })
}
