//! What may be typed at the caret.

use std::collections::HashSet;
use std::path::Path;

use ferrite_language::{Completion, Details, Kind};
use ferrite_text::escape;
use ferrite_workspace::index::{File, Snapshot};

use crate::site::{Facts, Sources};
use crate::{Function, Parameters};

/// The caret's line.
pub struct Typing<'a> {
    path: &'a Path,
    /// Up to the word that is being typed.
    before: &'a str,
    /// That word.
    prefix: &'a str,
    /// From the caret on.
    after: &'a str,
}

impl<'a> Typing<'a> {
    /// `None` in a variable or a member.
    pub fn at(path: &'a Path, text: &'a str, offset: usize) -> Option<Self> {
        let line = text[..offset].rsplit('\n').next()?;
        let before = line.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        let after = text[offset..].split('\n').next()?;
        let is_global = !["$", "->", "::"].iter().any(|sign| before.ends_with(sign));
        is_global.then(|| Self { path, before, prefix: &line[before.len()..], after })
    }
}

/// Hooks to implement, if a function is being declared, and then the functions in order.
pub fn rows(snapshot: &Snapshot<Sources>, typing: &Typing, parameters: Parameters) -> Vec<Completion> {
    let fits = |name: &str| name.get(..typing.prefix.len()).is_some_and(|it| it.eq_ignore_ascii_case(typing.prefix));
    let all = || snapshot.files().iter().flat_map(|file| file.facts.functions.iter().map(move |it| (&**file, it)));

    let mut rows = Vec::new();
    for (file, function) in all().filter(|(_, function)| fits(&function.name)) {
        rows.push(row(function.name.to_string(), function.call(parameters), function, file));
    }
    for file in snapshot.files() {
        rows.extend(file.facts.listed.iter().filter(|(trigger, _)| fits(trigger)).map(|(trigger, snippet)| {
            Completion {
                trigger: trigger.to_string(),
                annotation: String::new(),
                snippet: snippet.to_string(),
                kind: Kind::Function,
                details: Details::text(file.name()),
            }
        }));
    }
    let in_order = |a: &Completion, b: &Completion| (&a.trigger, &a.snippet).cmp(&(&b.trigger, &b.snippet));
    rows.sort_by(in_order);

    if typing.before.trim().eq_ignore_ascii_case("function") {
        let module = module_name(typing.path);
        let declared: HashSet<_> = rows.iter().map(|it| &*it.trigger).collect();
        let hooks = all().filter(|(file, _)| file.name().ends_with(".api.php")).filter_map(|(file, hook)| {
            let name = format!("{module}_{}", hook.name.strip_prefix("hook_")?);
            let is_new = fits(&name) && !declared.contains(&*name);
            is_new.then(|| row(name.clone(), implementation(&name, hook, typing.after), hook, file))
        });
        let mut hooks: Vec<_> = hooks.collect();
        hooks.sort_by(in_order);
        rows.splice(..0, hooks);
    }
    rows.dedup_by(|a, b| in_order(a, b).is_eq());
    rows
}

fn row(trigger: String, snippet: String, function: &Function, file: &File<Facts>) -> Completion {
    let details = Details {
        code: [&*function.name, &function.signature()].concat(),
        text: function.summary.to_string(),
        origin: file.label(),
        is_deprecated: function.is_deprecated,
    };
    let annotation = if function.is_deprecated { "deprecated".to_owned() } else { file.name().to_owned() };
    Completion { trigger, annotation, snippet, kind: Kind::Function, details }
}

/// `shop.module` and `shop.admin.inc` belong to `shop`. A Drupal 7 theme's `template.php` belongs to its folder.
fn module_name(file: &Path) -> String {
    let named = if file.ends_with("template.php") { file.parent().unwrap_or(file) } else { file };
    let name = named.file_name().unwrap_or_default().to_string_lossy();
    name.split('.').next().unwrap_or_default().replace('-', "_")
}

/// The capitals in `hook_form_FORM_ID_alter` are for the user to fill in.
fn implementation(name: &str, hook: &Function, after: &str) -> String {
    let (mut snippet, mut fields) = (String::new(), 0);
    let parts: Vec<_> = name.split('_').collect();
    let is_open = |part: &str| part.starts_with(char::is_uppercase) && !part.contains(char::is_lowercase);
    for run in parts.chunk_by(|a, b| is_open(a) && is_open(b)) {
        let text = escape::snippet(&run.join("_"));
        fields += usize::from(is_open(run[0]));
        snippet += &if is_open(run[0]) { format!("${{{fields}:{text}}}_") } else { text + "_" };
    }
    snippet.pop();
    if after.trim_start().starts_with('(') {
        return snippet;
    }
    snippet + &escape::snippet(&hook.signature()) + if after.trim().is_empty() { " {\n\t$0\n}" } else { "" }
}
