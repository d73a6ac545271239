//! The uses of a function, a class, a member or an id, in all PHP files.

use ferrite_language::{ErrorKind, Place};
use ferrite_workspace::{Cancelled, parallel};
use regex::RegexBuilder;

use crate::calls::register_of;
use crate::infer::{Budget, Inference};
use crate::php::{self, Kind, short_name};
use crate::project::{Home, Owned, Project};
use crate::registry::{Register, hook_name};
use crate::sources::is_php;
use crate::subject::{self, Target};

enum Verdict {
    Other,
    Sure,
    Possible(&'static str),
}

pub fn of(project: &Project, target: &Target) -> Result<Vec<Place>, Cancelled> {
    let name = match target {
        Target::Function(hook) if project.is_sample(hook.home) && !hook_name(hook).is_empty() => hook_name(hook),
        _ => target.name(),
    };
    let pattern = RegexBuilder::new(&regex::escape(name)).case_insensitive(true).size_limit(usize::MAX).build();
    let pattern = pattern.expect("an escaped text of unlimited size always compiles");
    let files = project.files().filter(|(_, file)| is_php(file.name())).map(|(number, _)| Home::File(number));
    let homes: Vec<_> = [Home::Current].into_iter().chain(files).collect();
    let by_file = parallel::map(&homes, project.task, |&home| {
        let text = project.text(home);
        if !pattern.is_match(&text) {
            return Vec::new();
        }
        let (document, budget) = (php::read(text), Budget::default());
        let inference = Inference::new(project, &document, &budget);
        let tokens = &document.tokens;
        let mut locator = project.locator(home, &tokens.source);
        let mut places = Vec::new();
        for at in tokens.indices().filter(|&at| may_name(&inference, at, name)) {
            let doubt = match judge(&inference, at, target) {
                Verdict::Other => continue,
                Verdict::Sure => None,
                Verdict::Possible(reason) => Some(reason),
            };
            let start = tokens.bytes(at).start;
            let bytes = tokens.quoted(at).map_or(tokens.bytes(at), |inside| start + 1..start + 1 + inside.len());
            places.push(Place { doubt, ..locator.place(bytes) });
        }
        places
    })?;
    Ok(by_file.into_iter().flatten().collect())
}

fn may_name(inference: &Inference, at: usize, name: &str) -> bool {
    let tokens = inference.tokens;
    let is_it = |text: &str| short_name(text).eq_ignore_ascii_case(name);
    match tokens.kind(at) {
        Kind::Text => tokens.quoted(at).is_some_and(is_it),
        Kind::Variable => tokens.behind(at, 1) == "::" && is_it(&tokens.text(at)[1..]),
        Kind::Name if tokens.is_any(at - 1, &["class", "interface", "trait", "enum", "namespace", "as"]) => false,
        Kind::Name if tokens.text(at - 1) == "&" && tokens.is(at - 2, "function") => false,
        Kind::Name => {
            let names = inference.document.names_at(at);
            let mut imports = names.classes.iter().chain(&names.functions);
            is_it(tokens.text(at)) || imports.any(|import| *import.alias == *tokens.text(at) && is_it(&import.full))
        }
        _ => false,
    }
}

fn judge(inference: &Inference, at: usize, target: &Target) -> Verdict {
    let tokens = inference.tokens;
    let sure_if = |is_same| if is_same { Verdict::Sure } else { Verdict::Other };
    if let Some(inside) = tokens.quoted(at) {
        return match (target, register_of(inference, at)) {
            (Target::Id(wanted, entry), Some(register)) => sure_if(register == *wanted && entry.id == inside),
            (Target::Function(hook), Some(register)) => {
                sure_if(register == Register::Hook && hook_name(hook) == inside)
            }
            (Target::Function(function), None)
                if function.name().eq_ignore_ascii_case(inside.trim_start_matches('\\')) =>
            {
                Verdict::Possible("in a string")
            }
            (Target::Member(_), None) if is_callback(inference, at) => Verdict::Possible("in a string"),
            _ => Verdict::Other,
        };
    }
    if let Target::Member(all) = target
        && (!tokens.is_accessor(at - 1) || inference.member_kind(at) != all[0].member.kind)
    {
        return Verdict::Other;
    }
    let found = match subject::used_at(inference, at) {
        Ok(subject) => subject.targets,
        Err(error) if error.kind == ErrorKind::Unsure && matches!(target, Target::Member(_)) => {
            return Verdict::Possible("its class is not known");
        }
        Err(_) => return Verdict::Other,
    };
    let holds = |chain: &[Owned], other: &[Owned]| chain.iter().any(|it| std::ptr::eq(it.member, other[0].member));
    let verdicts = found.iter().map(|found| match (found, target) {
        (Target::Function(a), Target::Function(b)) => sure_if(a.name().eq_ignore_ascii_case(b.name())),
        (Target::Class(a), Target::Class(b)) => sure_if(a.name().eq_ignore_ascii_case(b.name())),
        (Target::Member(used), Target::Member(wanted)) if holds(used, wanted) => Verdict::Sure,
        (Target::Member(used), Target::Member(wanted)) if holds(wanted, used) => {
            Verdict::Possible("through a parent type")
        }
        _ => Verdict::Other,
    });
    verdicts.into_iter().find(|verdict| !matches!(verdict, Verdict::Other)).unwrap_or(Verdict::Other)
}

/// `[$this, 'method']` or `[static::class, 'method']`.
fn is_callback(inference: &Inference, string: usize) -> bool {
    let tokens = inference.tokens;
    tokens.behind(string, 1) == ","
        && tokens.text(string + 1) == "]"
        && matches!(tokens.behind(string, 2), "$this" | "class")
}
