//! The ids that a string may hold.

use ferrite_language::{Addition, Completion, Details, Kind};
use ferrite_text::escape;
use ferrite_workspace::Cancelled;

use super::declarations::{may_be_method, method_name, with_fields};
use super::rows::Rows;
use crate::calls::register_of;
use crate::php::{MemberKind, Tokens, short_name};
use crate::registry::{Register, hook_name};

pub fn add(rows: &mut Rows) -> Result<(), Cancelled> {
    let (project, tokens, string) = (rows.project, rows.inference.tokens, rows.caret.previous + 1);
    let Some(register) = register_of(rows.inference, string) else { return Ok(()) };
    let attribute = tokens.parent(tokens.parent(string));
    let is_attribute = register == Register::Hook && tokens.text(attribute) == "#[";
    let needs_method = is_attribute
        && short_name(tokens.text(attribute + 1)) == "Hook"
        && rows.inference.document.class_of_body(tokens.parent(attribute)).is_some()
        && !has_method(tokens, attribute);
    let hooks = if needs_method { project.hooks()? } else { Vec::new() };
    let reach = project.reach();

    for entry in project.registered(register)? {
        // The editor replaces only the last word, so a row is what is still to come.
        let Some(rest) = entry.id.strip_prefix(rows.caret.head).filter(|rest| !rest.is_empty()) else { continue };
        // A service that is named after a class is written with `::class`.
        if !reach(entry.home) || entry.id.contains('\\') || (is_attribute && !may_be_method(&entry.id)) {
            continue;
        }
        let mut addition = Addition::default();
        if let Some(&hook) = hooks.iter().find(|hook| hook_name(hook) == entry.id) {
            let mut name = method_name(&entry.id);
            let class = rows.inference.document.class_after(string);
            while class.is_some_and(|class| class.members.iter().any(|it| it.is(MemberKind::Method, &name))) {
                name += "Again";
            }
            addition.below =
                format!("public function {name}{} {{\n}}", rows.signature(hook, None, &mut addition.imports));
        }
        let quote = &tokens.text(string)[..1];
        let text = rest.replace(quote, &format!("\\{quote}"));
        let row = Completion {
            trigger: rest.into(),
            annotation: if entry.is_deprecated { "deprecated" } else { register.noun() }.into(),
            snippet: if register == Register::Hook { with_fields(&text) } else { escape::snippet(&text) },
            kind: Kind::Markup,
            details: Details {
                code: entry.id.clone(),
                text: [entry.detail, entry.summary].join(" ").trim().into(),
                origin: project.label(entry.home),
                is_deprecated: entry.is_deprecated,
            },
        };
        rows.add_with(row, addition);
    }
    Ok(())
}

/// One that has its own docblock, or follows an empty line, is another's.
fn has_method(tokens: &Tokens, attribute: usize) -> bool {
    let next = tokens.after(attribute);
    let is_closed = tokens.opener(next - 1) == Some(attribute);
    let gap = tokens.source.get(tokens.bytes(next - 1).end..tokens.bytes(next).start).unwrap_or_default();
    let is_declaration = tokens.is_modifier(next) || tokens.is_any(next, &["function", "#["]);
    !is_closed || (is_declaration && gap.matches('\n').count() < 2)
}
