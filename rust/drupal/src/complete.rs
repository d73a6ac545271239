use std::collections::HashSet;
use std::path::{Path, PathBuf};

use ferrite_text::{Completion, escape};
use ferrite_workspace::index::{Buffer, File};
use ferrite_workspace::{Cancelled, Task};
use serde::Deserialize;

use crate::site::Facts;
use crate::{Function, Parameters, Site};

/// Where the caret is.
#[derive(Debug, Deserialize)]
pub struct Query {
    /// The file.
    pub path: PathBuf,
    /// The word being typed.
    pub prefix: String,
    /// The line up to that word.
    pub before: String,
    /// The line from the caret on.
    pub after: String,
    /// The user's setting.
    pub parameters: Parameters,
    /// Those with unsaved changes.
    pub buffers: Vec<Buffer>,
}

impl Site<'_> {
    /// Hooks to implement, if a function is being declared, and then the functions in order. Also any warning.
    pub fn complete(&self, query: &Query, task: &Task) -> Result<(Vec<Completion>, Option<String>), Cancelled> {
        if ["$", "->", "::"].iter().any(|sign| query.before.ends_with(sign)) {
            return Ok(Default::default());
        }
        let snapshot = self.snapshot(&query.buffers, task)?;
        let fits = |name: &str| name.get(..query.prefix.len()).is_some_and(|it| it.eq_ignore_ascii_case(&query.prefix));
        let all = || snapshot.files().iter().flat_map(|file| file.facts.functions.iter().map(move |it| (&**file, it)));

        let mut rows = Vec::new();
        for (file, function) in all().filter(|(_, function)| fits(&function.name)) {
            rows.push(row(function.name.to_string(), function.call(query.parameters), function, file));
        }
        for file in snapshot.files() {
            rows.extend(file.facts.listed.iter().filter(|(trigger, _)| fits(trigger)).map(|(trigger, snippet)| {
                Completion {
                    trigger: trigger.to_string(),
                    annotation: String::new(),
                    snippet: snippet.to_string(),
                    kind: "function",
                    details: escape::html(file.name()),
                }
            }));
        }
        let in_order = |a: &Completion, b: &Completion| (&a.trigger, &a.snippet).cmp(&(&b.trigger, &b.snippet));
        rows.sort_by(in_order);

        if query.before.trim().eq_ignore_ascii_case("function") {
            let (module, declared) =
                (module_name(&query.path), rows.iter().map(|it| &*it.trigger).collect::<HashSet<_>>());
            let hooks = all().filter(|(file, _)| file.name().ends_with(".api.php")).filter_map(|(file, hook)| {
                let name = format!("{module}_{}", hook.name.strip_prefix("hook_")?);
                let is_new = fits(&name) && !declared.contains(&*name);
                is_new.then(|| row(name.clone(), implementation(&name, hook, &query.after), hook, file))
            });
            let mut hooks: Vec<_> = hooks.collect();
            hooks.sort_by(in_order);
            rows.splice(..0, hooks);
        }
        rows.dedup_by(|a, b| in_order(a, b).is_eq());
        Ok((rows, snapshot.warning()))
    }
}

fn row(trigger: String, snippet: String, function: &Function, file: &File<Facts>) -> Completion {
    let (signature, mut name) = (function.signature(), function.name.to_string());
    if function.is_deprecated {
        // The editor's markup has no strike-through, so each letter gets a combining stroke.
        name = name.chars().flat_map(|c| [c, '\u{336}']).collect();
    }
    let parts = [escape::html(name + &signature), escape::html(&*function.summary), escape::html(file.label())];
    let details = ["<code>", &parts[0], "</code> ", &parts[1], " <i>", &parts[2], "</i>"].concat();
    let annotation = if function.is_deprecated { "deprecated".to_owned() } else { file.name().to_owned() };
    Completion { trigger, annotation, snippet, kind: "function", details }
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
