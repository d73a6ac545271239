//! The text that a completion inserts.

use ferrite_text::escape;

use crate::{Function, Parameter};

/// `style` is `basic`, `required` or `full`.
pub fn call(function: &Function, style: &str, is_method: bool) -> String {
    let (mut out, mut field) = (escape::snippet(&function.name) + "(", 0);
    if style == "basic" {
        return out + "$0)";
    }
    for (place, parameter) in function.parameters.iter().enumerate() {
        let text =
            escape::snippet(&if style == "full" { declared(parameter, is_method) } else { parameter.name.clone() });
        let comma = if field == 0 { "" } else { ", " };
        if parameter.is_required || (place == 0 && (is_method || style == "full")) {
            field += 1;
            out += &format!("{comma}${{{field}:{text}}}");
        } else if style == "full" {
            // The outer field takes the comma with it when it is deleted.
            field += 2;
            out += &format!("${{{}:{comma}${{{field}:{text}}}}}", field - 1);
        }
    }
    out + if field == 0 && !function.parameters.is_empty() { "$1)" } else { ")" }
}

/// With its type, and for a method as it is declared.
pub fn declared(parameter: &Parameter, is_method: bool) -> String {
    let words = [if is_method && parameter.is_required { "required" } else { "" }, &parameter.kind, &parameter.name];
    let text = words.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" ");
    if is_method && !parameter.default.is_empty() { format!("{text}={}", parameter.default) } else { text }
}

pub fn signature(function: &Function) -> String {
    let parameters: Vec<_> = function.parameters.iter().map(|it| declared(it, true)).collect();
    format!("{}({})", function.name, parameters.join(", "))
}

/// A tag's name, and its required attributes.
pub fn tag(name: &str, function: &Function) -> String {
    let required = function.parameters.iter().filter(|it| it.is_required).enumerate();
    required.fold(escape::snippet(name), |out, (place, it)| {
        format!("{out} {}=\"${}\"", escape::snippet(&it.name), place + 1)
    })
}

/// The same, as a call in script.
pub fn tag_call(function: &Function) -> String {
    let required = function.parameters.iter().filter(|it| it.is_required).enumerate();
    let attributes: Vec<_> =
        required.map(|(place, it)| format!("{}=\"${}\"", escape::snippet(&it.name), place + 1)).collect();
    format!(
        "{}({})",
        escape::snippet(&function.name),
        if attributes.is_empty() { "$1".into() } else { attributes.join(", ") }
    )
}

/// The declaration of a method that a framework calls.
pub fn hook(function: &Function, has_keyword: bool) -> String {
    let parameters: Vec<_> = function.parameters.iter().map(|it| declared(it, false)).collect();
    format!("{}{}({}) {{\n\t$0\n}}", if has_keyword { "" } else { "function " }, function.name, parameters.join(", "))
}
