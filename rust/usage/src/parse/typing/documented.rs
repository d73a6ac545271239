//! JSDoc's types as terms.

use std::ops::Range;

use foldhash::HashMap;
use oxc_ast::ast::Program;
use oxc_span::Span;

use super::Reader;
use crate::parse::jsdoc::{self, Mention, Owner, Tag};
use crate::terms::{Id, NOTHING, PLAIN, Term, UNKNOWN};

#[derive(Default)]
pub(super) struct Comments<'a> {
    /// By the offset of the token that they stand before.
    before: HashMap<u32, Vec<Tag<'a>>>,
    /// The start of the statement or the member that the walk has come to, until a function takes its comment.
    current: Option<u32>,
    /// What `@import` and `@typedef` declare.
    names: HashMap<&'a str, u32>,
}

impl<'a> Reader<'_, 'a> {
    pub(super) fn read_comments(&mut self, program: &Program<'a>) {
        let mut aliases = Vec::new();
        for comment in &program.comments {
            let tags = jsdoc::tags(self.text, comment.span.start as usize..comment.span.end as usize);
            for tag in &tags {
                let imported = jsdoc::imported(self.text, tag);
                for it in &imported {
                    let import = self.import(&it.path, &it.name);
                    self.symbol(it.local.start as u32).value.add(import, true);
                    self.state.comments.names.insert(&self.text[it.local.clone()], it.local.start as u32);
                }
                if tag.name == "typedef" && imported.is_empty() {
                    self.state.comments.names.insert(&self.text[tag.subject.clone()], tag.subject.start as u32);
                    aliases.push((tag.subject.start as u32, tag.code.clone()));
                }
            }
            if !tags.is_empty() {
                self.state.comments.before.insert(comment.attached_to, tags);
            }
        }
        for (at, code) in aliases {
            self.symbol(at).meaning = Some(self.documented(code));
        }
    }

    pub(super) fn come_to(&mut self, start: u32) {
        self.state.comments.current = Some(start);
    }

    pub(super) fn leave_comment(&mut self) {
        self.state.comments.current = None;
    }

    /// The type that the current comment gives under a tag, to a name if that is not empty.
    pub(super) fn tagged(&mut self, tags: &[&str], name: &str) -> Option<Id> {
        let fits =
            |tag: &&Tag| tags.contains(&tag.name) && (name.is_empty() || self.text[tag.subject.clone()] == *name);
        let code = self.state.comments.before.get(&self.state.comments.current?)?.iter().find(fits)?.code.clone();
        (!code.is_empty()).then(|| self.documented(code))
    }

    /// `/** @type {A} */ (value)`
    pub(super) fn documented_cast(&mut self, value: Span) -> Option<Id> {
        let open = value.start.checked_sub(1).filter(|_| self.text[value.end as usize..].starts_with(')'))?;
        let code = self.state.comments.before.get(&open)?.iter().find(|tag| tag.name == "type")?.code.clone();
        Some(self.documented(code))
    }

    /// A name, a union of names, or one name with others as its arguments. Anything else is not known.
    fn documented(&mut self, code: Range<usize>) -> Id {
        let written = self.text[code.clone()].trim();
        if written.contains(['{', '*']) || written.contains("=>") || written.contains("function") {
            return UNKNOWN;
        }
        let mentions = jsdoc::mentions(self.text, code);
        let is_owner = |mention: &Mention| {
            self.text[mention.at + mention.name.len()..].starts_with('.') && !written.contains(".<")
        };
        let mentions: Vec<_> = mentions.into_iter().filter(|it| !is_owner(it)).collect();
        let mut names: Vec<_> = mentions.iter().map(|it| self.mentioned(it)).collect();
        if written.starts_with("typeof") {
            return names.first().copied().unwrap_or(UNKNOWN);
        }
        let generic = (written.contains('<') && !names.is_empty()).then(|| names.remove(0));
        let as_type = |name| if name <= NOTHING { name } else { self.add(Term::Named(name, [].into())) };
        let types: Vec<_> = names.into_iter().map(as_type).collect();
        let whole = match generic {
            Some(name) => self.add(Term::Named(name, types.into())),
            None => self.union(types),
        };
        if written.contains("[]") && generic.is_none() {
            self.add(Term::Library("Array", [whole].into()))
        } else {
            whole
        }
    }

    fn mentioned(&mut self, mention: &Mention) -> Id {
        match (mention.owner, mention.name) {
            (Owner::None, "null" | "undefined" | "void") => NOTHING,
            (Owner::None, "string" | "number" | "boolean") => PLAIN,
            (Owner::None, "any" | "unknown" | "object" | "Object") => UNKNOWN,
            (Owner::None, "this") => self.state.frame.this,
            (Owner::None, name) => self.outermost(name),
            (Owner::Module(path), name) => self.import(path, name),
            (Owner::Name(owner), name) => {
                let owner = self.outermost(owner);
                self.member(owner, name)
            }
        }
    }

    fn outermost(&mut self, name: &str) -> Id {
        let in_code = self.scoping.get_root_binding(name.into()).map(|id| self.offset(id));
        let at = in_code.or(self.state.comments.names.get(name).copied());
        self.add(at.map_or_else(|| Term::Global(name.into()), Term::Symbol))
    }
}
