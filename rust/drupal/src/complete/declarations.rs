//! New functions and methods: hooks to implement, and methods to override.

use ferrite_language::{Addition, Completion, Kind};
use ferrite_text::escape;
use ferrite_workspace::Cancelled;
use foldhash::HashSet;

use super::caret::Slot;
use super::rows::Rows;
use crate::php::{Class, ClassKind, Declaration, MemberKind, Tokens, Type, Visibility, header_start, short_name};
use crate::project::{Found, Home};
use crate::registry::{hook_name, parts};
use crate::root;

const ATTRIBUTE: &str = r"Drupal\Core\Hook\Attribute\Hook";
/// Drupal refuses these on a method.
const ONLY_FUNCTIONS: [&str; 13] = [
    "hook_info",
    "install",
    "install_tasks",
    "install_tasks_alter",
    "module_implements_alter",
    "post_update_NAME",
    "removed_post_updates",
    "requirements",
    "schema",
    "uninstall",
    "update_N",
    "update_dependencies",
    "update_last_removed",
];

/// The line that is being declared, up to the caret.
struct Header {
    tokens: std::ops::Range<usize>,
    has_docblock: bool,
}

impl Header {
    fn at(rows: &Rows) -> Self {
        let (tokens, previous) = (rows.inference.tokens, rows.caret.previous);
        let end = match rows.caret.slot {
            Slot::ClassBody => previous + 1,
            _ => previous - usize::from(tokens.text(previous) == "&"),
        };
        let start = header_start(tokens, end);
        let first_byte = tokens.bytes(start).start.min(rows.caret.offset);
        let docblock = tokens.docblock_in(tokens.bytes(start - 1).end..first_byte);
        // One that an empty line follows is about the file, or a group.
        let is_attached = tokens.source.get(docblock.end..first_byte).is_some_and(|gap| gap.matches('\n').count() < 2);
        Self { tokens: start..end, has_docblock: !docblock.is_empty() && is_attached }
    }

    fn has(&self, tokens: &Tokens, modifier: &str) -> bool {
        self.tokens.clone().any(|at| tokens.is(at, modifier))
    }

    /// The name in its `#[Hook]`.
    fn hook<'t>(&self, tokens: &'t Tokens) -> Option<&'t str> {
        let attribute = self.tokens.clone().find(|&at| short_name(tokens.text(at)) == "Hook")?;
        (attribute..self.tokens.end).find_map(|at| tokens.quoted(at))
    }

    fn docblock(&self, sentence: &str) -> String {
        if self.has_docblock { String::new() } else { format!("/**\n * {sentence}\n */") }
    }
}

/// Those that the current file can use.
fn hooks<'a>(rows: &Rows<'_, 'a>) -> Result<Vec<Found<'a, Declaration>>, Cancelled> {
    let reach = rows.project.reach();
    Ok(rows.project.hooks()?.into_iter().filter(|hook| reach(hook.home)).collect())
}

pub fn may_be_method(hook: &str) -> bool {
    !ONLY_FUNCTIONS.contains(&hook)
}

/// A hook's name as a snippet, with a field for each part in capitals.
pub fn with_fields(name: &str) -> String {
    let mut count = 0;
    let pieces = parts(name).into_iter().map(|part| {
        count += usize::from(part.is_open);
        if part.is_open { format!("${{{count}:{}}}", escape::snippet(&part.text)) } else { escape::snippet(&part.text) }
    });
    pieces.collect::<Vec<_>>().join("_")
}

/// `formAlter` for `form_alter`.
pub fn method_name(hook: &str) -> String {
    let words = hook.split('_').filter(|word| !word.is_empty()).enumerate();
    let letters =
        words.flat_map(|(number, word)| word.chars().enumerate().map(move |(at, c)| (number > 0 && at == 0, c)));
    letters.map(|(is_capital, c)| if is_capital { c.to_ascii_uppercase() } else { c.to_ascii_lowercase() }).collect()
}

fn sentence(hook: &Declaration) -> String {
    format!("Implements {}().", hook.short_name())
}

/// What follows a declaration's name, as far as it is not there yet.
fn rest_of(rows: &Rows, model: Found<Declaration>, class: Option<&str>, imports: &mut Vec<String>) -> String {
    if rows.caret.has_bracket() {
        return String::new();
    }
    escape::snippet(&rows.signature(model, class, imports))
        + if rows.caret.rest.is_empty() { " {\n\t$0\n}" } else { "" }
}

fn hook_row(rows: &Rows, trigger: &str, hook: Found<Declaration>) -> Completion {
    rows.plain(trigger, Kind::Function, hook, [hook.short_name(), &hook.signature()].concat(), "")
}

/// A hook is found by any part of `name`, and by its own `hook_` name.
fn triggers<'t>(rows: &Rows, name: &'t str, hook: &'t Declaration) -> impl Iterator<Item = &'t str> + use<'t> {
    let prefix = rows.caret.prefix;
    let by_name = name.to_ascii_lowercase().contains(&prefix.to_ascii_lowercase());
    let by_hook = !prefix.is_empty() && rows.caret.fits(hook.short_name());
    by_name.then_some(name).into_iter().chain(by_hook.then(|| hook.short_name()))
}

pub fn add_functions(rows: &mut Rows) -> Result<(), Cancelled> {
    let (project, header) = (rows.project, Header::at(rows));
    let is_global = rows.inference.document.names_at(rows.caret.previous).namespace.is_empty();
    let Some(extension) = root::extension_of(project.path, project.root).filter(|_| is_global) else { return Ok(()) };
    let is_being_typed = |it: &Found<Declaration>| it.home == Home::Current && it.name_bytes().end == rows.caret.offset;
    let mut new = Vec::new();
    for hook in hooks(rows)? {
        let name = format!("{extension}_{}", hook_name(&hook));
        if project.functions(&name).iter().all(is_being_typed) {
            new.push((name, hook));
        }
    }
    for (name, hook) in new {
        for trigger in triggers(rows, &name, hook.item) {
            let mut addition = Addition { above: header.docblock(&sentence(&hook)), ..Addition::default() };
            let rest = rest_of(rows, hook, None, &mut addition.imports);
            let snippet = format!("{extension}_{}{rest}", with_fields(hook_name(&hook)));
            rows.add_with(Completion { snippet, ..hook_row(rows, trigger, hook) }, addition);
        }
    }
    Ok(())
}

pub fn add_methods(rows: &mut Rows) -> Result<(), Cancelled> {
    let (document, header) = (rows.inference.document, Header::at(rows));
    let Some(class) = document.class_after(rows.caret.previous) else { return Ok(()) };
    let lead = if rows.caret.slot == Slot::ClassBody { "public function " } else { "" };
    if let Some(name) = header.hook(&document.tokens) {
        if let Some(hook) = rows.project.hook(name)? {
            let (method, mut addition) = (method_name(name), Addition::default());
            let snippet = [lead, &escape::snippet(&method), &rest_of(rows, hook, None, &mut addition.imports)].concat();
            rows.add_with(Completion { snippet, ..hook_row(rows, &method, hook) }, addition);
        }
        return Ok(());
    }
    if class.kind != ClassKind::Interface {
        add_overrides(rows, class, &header);
    }
    // Drupal looks for hooks in these namespaces alone.
    if class.name().contains("\\Hook\\") && rows.project.class(ATTRIBUTE).is_some() {
        for hook in hooks(rows)?.into_iter().filter(|hook| may_be_method(hook_name(hook))) {
            add_hook_method(rows, class, hook, &header);
        }
    }
    Ok(())
}

fn add_hook_method(rows: &mut Rows, class: &Class, hook: Found<Declaration>, header: &Header) {
    let (name, method) = (hook_name(hook.item), method_name(hook_name(hook.item)));
    if class.members.iter().any(|member| member.is(MemberKind::Method, &method)) {
        return;
    }
    for trigger in triggers(rows, name, hook.item) {
        let mut addition = Addition::default();
        let attribute = rows.spell(ATTRIBUTE, &mut addition.imports);
        let docblock = header.docblock(&sentence(&hook));
        let mut snippet = escape::snippet(&method) + &rest_of(rows, hook, None, &mut addition.imports);
        if rows.caret.slot == Slot::ClassBody {
            let attribute = format!("#[{}('{}')]", escape::snippet(&attribute), with_fields(name));
            snippet = format!("{docblock}\n{attribute}\npublic function {snippet}").trim_start().into();
        } else {
            addition.above = format!("{docblock}\n#[{attribute}('{name}')]").trim_start().into();
        }
        rows.add_with(Completion { snippet, ..hook_row(rows, trigger, hook) }, addition);
    }
}

fn add_overrides(rows: &mut Rows, class: &Class, header: &Header) {
    let tokens = rows.inference.tokens;
    let mut seen = HashSet::default();
    let inherited = rows.project.lineage(&Type::class(class.name())).into_iter().flat_map(Found::members);
    for owned in inherited.filter(|owned| owned.member.kind == MemberKind::Method) {
        let (method, name) = (owned.member, owned.member.declared.name());
        let is_own = owned.class.name() == class.name();
        if (is_own && method.declared.name_bytes().end == rows.caret.offset) || !seen.insert(name.to_ascii_lowercase())
        {
            continue;
        }
        // PHP refuses an override that is less visible, or static where the original is not.
        let is_hidden = header.has(tokens, "private")
            || (header.has(tokens, "protected") && method.visibility == Visibility::Public);
        let fits_header =
            rows.caret.slot == Slot::ClassBody || (header.has(tokens, "static") == method.is_static && !is_hidden);
        if is_own
            || method.is_final
            || method.visibility == Visibility::Private
            || !fits_header
            || !rows.caret.fits(name)
        {
            continue;
        }
        let mut addition = Addition::default();
        let origin = owned.class.declared.short_name();
        let mut row = rows.plain(name, Kind::Function, owned.declaration(), method.code(), origin);
        // In a trait, `self` is the class that uses it.
        let owner = (owned.class.kind != ClassKind::Trait).then(|| owned.class.name());
        row.snippet += &rest_of(rows, owned.declaration(), owner, &mut addition.imports);
        let docblock = header.docblock("{@inheritdoc}");
        if rows.caret.slot == Slot::ClassBody {
            let modifiers = [method.visibility.keyword(), if method.is_static { " static" } else { "" }].concat();
            row.snippet =
                format!("{}\n{modifiers} function {}", escape::snippet(&docblock), row.snippet).trim_start().into();
        } else {
            addition.above = docblock;
        }
        rows.add_with(row, addition);
    }
}
