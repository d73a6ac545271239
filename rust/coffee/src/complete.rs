//! The rows of the completion list.

use std::collections::HashSet;

use ferrite_language::{Completion, Completions, Details, Kind as Icon};
use ferrite_lexer::Kind;
use ferrite_text::{UserRegex, escape};

use crate::infer::{Found, Inference, Type};
use crate::outline::{Class, Head, Step, last_name};
use crate::parse::Text;

const KEYWORDS: [&str; 40] = [
    "and",
    "await",
    "break",
    "catch",
    "class",
    "constructor",
    "continue",
    "debugger",
    "default",
    "delete",
    "else",
    "export",
    "extends",
    "false",
    "finally",
    "for",
    "from",
    "import",
    "instanceof",
    "isnt",
    "loop",
    "new",
    "not",
    "null",
    "own",
    "return",
    "super",
    "switch",
    "then",
    "this",
    "throw",
    "true",
    "try",
    "typeof",
    "undefined",
    "unless",
    "until",
    "when",
    "while",
    "yield",
];
const GLOBAL_VALUES: [&str; 7] = ["Infinity", "NaN", "arguments", "console", "document", "globalThis", "window"];
const GLOBAL_FUNCTIONS: [(&str, &[&str]); 14] = [
    ("clearInterval", &["id"]),
    ("clearTimeout", &["id"]),
    ("decodeURI", &["text"]),
    ("decodeURIComponent", &["text"]),
    ("encodeURI", &["text"]),
    ("encodeURIComponent", &["text"]),
    ("eval", &["code"]),
    ("isFinite", &["value"]),
    ("isNaN", &["value"]),
    ("parseFloat", &["text"]),
    ("parseInt", &["text", "radix"]),
    ("require", &["path"]),
    ("setInterval", &["callback", "milliseconds"]),
    ("setTimeout", &["callback", "milliseconds"]),
];

fn plain(name: &str, kind: Icon) -> Completion {
    Completion {
        trigger: name.into(),
        annotation: String::new(),
        snippet: escape::snippet(name),
        kind,
        details: Details::default(),
    }
}

fn call(name: &str, parameters: &[impl AsRef<str>], kind: Icon) -> Completion {
    let names: Vec<_> = parameters.iter().map(AsRef::as_ref).collect();
    let snippet = format!("{}({})", escape::snippet(name), escape::snippet_fields(names.iter().copied()));
    Completion { annotation: format!("({})", names.join(", ")), snippet, ..plain(name, kind) }
}

pub fn at(inference: &Inference, text: &Text, offset: usize) -> Completions {
    let (tokens, last) = (&text.tokens, text.token_before(offset));
    let is_in_literal =
        matches!(tokens[last].kind, Kind::Text | Kind::Regex | Kind::Number) && offset <= tokens[last].end();
    if text.is_in_comment(offset) || is_in_literal {
        return Completions::default();
    }
    let is_typing = tokens[last].name().is_some() && offset <= tokens[last].end();
    let (sign, word_start) = if is_typing { (last.wrapping_sub(1), tokens[last].start) } else { (last, offset) };
    let prefix = &text.code[word_start..offset];
    let mut found = Completions { warnings: Vec::from_iter(inference.snapshot.warning()), ..Completions::default() };
    let receiver = match tokens[sign].text {
        "." | "?." | "::" | "?::" | "@" if tokens[sign].end() == word_start => text.receiver(sign),
        "new" => return Completions { rows: constructors(inference, "", prefix), ..found },
        _ => return Completions { rows: globals(inference), ..found },
    };
    let start = text.chain_start(sign);
    let namespace = (tokens[sign].text == ".").then(|| &text.code[tokens[start].start..word_start]);
    let is_new = tokens.before(start, 1).text == "new" && namespace.is_some_and(|it| !it.contains('('));
    let is_inside = receiver.steps.is_empty()
        && match &receiver.head {
            Head::Name(name, _) => inference.is_alias(name),
            head => matches!(head, Head::This(_) | Head::Super(_)),
        };
    let mut hidden = Vec::new();
    for pattern in inference.request.member_exclusions.iter().filter(|_| !is_inside) {
        UserRegex::new(pattern).map_or_else(|error| found.warnings.push(error.to_string()), |regex| hidden.push(regex));
    }
    found.rows = namespace.filter(|_| !receiver.steps.contains(&Step::Call)).map_or_else(Vec::new, |namespace| {
        let classes = constructors(inference, namespace, prefix).into_iter();
        classes.map(|class| if is_new { class } else { plain(&class.trigger, Icon::Type) }).collect()
    });
    let classes: HashSet<_> = found.rows.iter().map(|row| row.trigger.clone()).collect();
    let members =
        inference.ask(inference.current, &receiver).map_or_else(Vec::new, |of| members(inference, of, is_new));
    found.rows.extend(members.into_iter().filter(|row| !classes.contains(&row.trigger)));
    found.rows.retain(|row| !hidden.iter().any(|regex| regex.find(&row.trigger).is_some()));
    Completions { is_ordered: true, ..found }
}

/// Own properties, own methods, inherited properties, inherited methods.
fn members<'a>(inference: &Inference<'a>, of: Type<'a>, is_new: bool) -> Vec<Completion> {
    let (mut rows, mut overridden) = (Vec::new(), HashSet::from(["constructor"]));
    for (depth, owner) in inference.lineage(of).into_iter().enumerate() {
        let mut own = inference.members(owner);
        own.retain(|it| !overridden.contains(it.name()));
        // A method that is bound anew in the constructor is still a method.
        own.sort_by_key(
            |it| !matches!(it, Found::Written(file, it) if inference.outline(*file).function(&it.value).is_some()),
        );
        for member in own {
            if overridden.insert(member.name()) || matches!(member, Found::Configured(_)) {
                let mut row = row(inference, member, matches!(owner, Type::Module(_)) || is_object(owner), is_new);
                row.annotation.insert_str(0, if depth > 0 { "Ⱶ " } else { "" });
                row.details = Details::text(match owner {
                    Type::Written(_, class, _) => &*class.path,
                    Type::Configured(it, _) => &it.name,
                    _ => "",
                });
                rows.push((depth > 0, row));
            }
        }
    }
    rows.sort_by_cached_key(|(is_inherited, row)| {
        (*is_inherited, row.kind == Icon::Function, row.trigger.to_lowercase())
    });
    rows.into_iter().map(|(_, row)| row).collect()
}

fn is_object(of: Type) -> bool {
    matches!(of, Type::Written(_, class, _) if class.is_object)
}

/// Exports are mostly names of things that are defined further up, so those are followed.
fn row<'a>(inference: &Inference<'a>, member: Found<'a>, is_export: bool, is_new: bool) -> Completion {
    let (file, value) = match member {
        Found::Written(file, it) => (file, &it.value),
        Found::Exported(file, it) => (file, &it.value),
        Found::Configured(entry) => {
            let annotation = entry.arguments.as_ref().map(|names| format!("({names})")).unwrap_or_default();
            let kind = if entry.arguments.is_some() { Icon::Function } else { Icon::Variable };
            return Completion { annotation, snippet: entry.snippet.clone(), ..plain(&entry.name, kind) };
        }
    };
    let is_plain = matches!(value.head, Head::Function(_) | Head::Class(_)) && value.steps.is_empty();
    match (is_export || is_plain).then(|| inference.ask(file, value)).flatten() {
        Some(Type::Function(_, function)) => call(member.name(), &function.parameters, Icon::Function),
        Some(Type::Written(file, class, true)) if is_new => constructor(inference, member.name(), file, class),
        Some(Type::Written(_, _, true)) => plain(member.name(), Icon::Type),
        _ => plain(member.name(), Icon::Variable),
    }
}

fn constructor<'a>(inference: &Inference<'a>, name: &str, file: usize, class: &'a Class) -> Completion {
    let parameters = inference.constructor_of(file, class).map_or(&[][..], |function| &function.parameters);
    Completion {
        details: Details::text(inference.snapshot.files()[file].label()),
        ..call(name, parameters, Icon::Type)
    }
}

/// The classes under a namespace that ends with its dot, or all of them. The editor narrows by more than one letter.
fn constructors(inference: &Inference, namespace: &str, prefix: &str) -> Vec<Completion> {
    let first = |text: &str| text.chars().next().map(|c| c.to_ascii_lowercase());
    let fits = |name: &str| !name.is_empty() && (prefix.is_empty() || first(name) == first(prefix));
    let rest = |path: &'_ str| {
        path.strip_prefix(namespace).filter(|rest| fits(rest) || fits(last_name(rest))).map(str::to_owned)
    };
    let mut rows = Vec::new();
    for (file, outline) in inference.outlines(|facts| facts.class_paths.iter().any(|path| rest(path).is_some())) {
        rows.extend(
            outline.classes.iter().filter_map(|class| Some(constructor(inference, &rest(&class.path)?, file, class))),
        );
    }
    for entry in inference.types.enabled().filter(|_| namespace.is_empty()).flat_map(|it| &it.constructors) {
        rows.push(Completion { kind: Icon::Type, ..row(inference, Found::Configured(entry), false, true) });
    }
    rows.sort_by(|a, b| (&a.trigger, &a.snippet).cmp(&(&b.trigger, &b.snippet)));
    rows.dedup_by(|a, b| a.snippet == b.snippet);
    rows
}

fn globals(inference: &Inference) -> Vec<Completion> {
    let keywords = KEYWORDS.iter().map(|name| plain(name, Icon::Keyword));
    let values = GLOBAL_VALUES.iter().map(|name| plain(name, Icon::Variable));
    let functions = GLOBAL_FUNCTIONS.iter().map(|(name, parameters)| call(name, parameters, Icon::Function));
    keywords
        .chain(values)
        .chain(functions)
        .chain(inference.types.enabled().map(|it| plain(&it.name, Icon::Type)))
        .collect()
}
