//! Adds what JSDoc declares, imports and uses to a module.

use foldhash::HashMap;
use oxc_ast::ast::Program;

use super::jsdoc::{self, Owner};
use crate::module::{Module, Role, Value};

/// `role_of` gives that of a name in the file's outermost scope.
pub fn read(program: &Program, module: &mut Module, role_of: &dyn Fn(&str) -> Option<Role>) {
    let text = program.source_text;
    let comments = program.comments.iter().map(|it| it.span.start as usize..it.span.end as usize);
    let tags: Vec<_> = comments.flat_map(|comment| jsdoc::tags(text, comment)).collect();
    let is_script = module.is_script();
    let mut declared: HashMap<&str, Role> = HashMap::default();
    let mut with_uses = Vec::new();
    for tag in &tags {
        let imported = jsdoc::imported(text, tag);
        for it in &imported {
            let (source, local) = (module.add_source(&it.path, false), &text[it.local.clone()]);
            let import = module.add_import(source, &it.name, local);
            module.add_use(local, it.local.start as u32, Role::Names(import));
            declared.insert(local, Role::Import(import));
            if tag.name == "typedef" && !is_script && role_of(local).is_none() {
                module.add_export(local, Value::Import(import));
            }
        }
        let (name, at) = (&text[tag.subject.clone()], tag.subject.start as u32);
        if matches!(tag.name, "typedef" | "callback") && imported.is_empty() && role_of(name).is_none() {
            module.add_use(name, at, Role::Declares(at));
            declared.insert(name, Role::Local(at));
            if !is_script {
                module.add_export(name, Value::Local(name.into(), Some(at)));
            }
        }
        // The type of a `typedef` is a use, even where it only imports.
        with_uses.extend((tag.name != "import").then_some(tag));
    }
    let role_of = |name: &str| declared.get(name).copied().or_else(|| role_of(name));
    for tag in with_uses {
        for mention in jsdoc::mentions(text, tag.code.clone()) {
            let role = match mention.owner {
                // A link may be prose.
                Owner::None if tag.name == "see" && role_of(mention.name).is_none() => continue,
                Owner::None => role_of(mention.name).unwrap_or(Role::Free),
                Owner::Module(path) => {
                    let source = module.add_source(path, false);
                    Role::Import(module.add_import(source, mention.name, mention.name))
                }
                Owner::Name(owner) => match role_of(owner) {
                    Some(Role::Import(import)) => Role::MemberOfImport(import),
                    _ => Role::Member,
                },
            };
            module.add_use(mention.name, mention.at as u32, role);
        }
    }
}
