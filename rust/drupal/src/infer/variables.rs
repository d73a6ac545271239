//! A variable's type, from what comes before it in its function.

use std::ops::Range;

use foldhash::HashMap;

use super::Inference;
use crate::php::{Base, Kind, MemberKind, Routine, Type, header_start, tags};

/// How many earlier uses of a name are looked at.
const MOST_USES: usize = 500;

/// Of one file, by the variable's name and in order.
#[derive(Default)]
pub struct Uses {
    tokens: HashMap<Box<str>, Vec<usize>>,
    notes: HashMap<Box<str>, Vec<Note>>,
}

/// A `@var` comment.
struct Note {
    /// The token after it.
    next: usize,
    written_type: Box<str>,
}

/// What one use of a variable says about a later one.
enum Evidence {
    /// It has this type, whatever came before.
    Settles(Type),
    /// It may have this type too.
    Adds(Type),
}

impl Inference<'_, '_> {
    fn uses(&self) -> &Uses {
        self.uses.get_or_init(|| {
            let (tokens, mut uses) = (self.tokens, Uses::default());
            for at in tokens.indices().filter(|&at| tokens.kind(at) == Kind::Variable && tokens.behind(at, 1) != "::") {
                uses.tokens.entry(tokens.text(at).into()).or_default().push(at);
            }
            for comment in &tokens.comments {
                let next = tokens.before(comment.start) + 1;
                for tag in tags(&tokens.source[comment.clone()], "var") {
                    let name = tag.variable().unwrap_or(tokens.text(next));
                    uses.notes
                        .entry(name.into())
                        .or_default()
                        .push(Note { next, written_type: tag.written_type.into() });
                }
            }
            uses
        })
    }

    /// From the nearest.
    fn uses_before(&self, at: usize) -> impl Iterator<Item = usize> {
        let all = self.uses().tokens.get(self.tokens.text(at)).map_or(&[][..], Vec::as_slice);
        all[..all.partition_point(|&other| other < at)].iter().rev().take(MOST_USES).copied()
    }

    pub(super) fn variable(&self, at: usize) -> Type {
        if let Some(known) = self.known.borrow().get(&at) {
            return known.clone();
        }
        let found = self.trace(at);
        self.known.borrow_mut().insert(at, found.clone());
        found
    }

    fn trace(&self, at: usize) -> Type {
        let mut routine = self.document.routine_around(at);
        let mut all = Type::default();
        let mut uses = self.uses_before(at).peekable();
        while let Some(earlier) = uses.next_if(|&earlier| routine.is_none_or(|it| it.keyword < earlier)) {
            let bracket = self.tokens.parent(earlier);
            if routine.is_some_and(|it| self.tokens.after(it.parameters) + 1 == bracket && Some(bracket) != it.body) {
                // A closure's `use` list.
                routine = self.document.routine_around(bracket);
            }
            if self.document.routine_around(earlier) != routine {
                continue;
            }
            match self.evidence(earlier, at) {
                Some(Evidence::Adds(more)) => all = all.or(more),
                Some(Evidence::Settles(value)) => {
                    // A note counts unless the variable was used, and then given another value, since.
                    let since = if value.is_empty() { 0 } else { uses.peek().copied().unwrap_or(0) };
                    return self.noted(at, since, routine).unwrap_or(value).or(all);
                }
                None => {}
            }
        }
        self.noted(at, 0, routine).unwrap_or_default().or(all)
    }

    fn noted(&self, at: usize, since: usize, routine: Option<Routine>) -> Option<Type> {
        let notes = self.uses().notes.get(self.tokens.text(at))?;
        let note = notes[..notes.partition_point(|note| note.next <= at)].last()?;
        let is_inside = routine.map_or(self.document.routine_around(note.next).is_none(), |it| it.keyword < note.next);
        let value = self.written(Type::documented(&note.written_type, self.document.names_at(at)), at);
        (is_inside && note.next > since && !value.is_empty()).then_some(value)
    }

    /// With the class around a token for `self` and `static`.
    fn written(&self, written: Type, at: usize) -> Type {
        written.replace(|base| match (base, self.document.class_after(at)) {
            (Base::Receiver, Some(class)) => Type::class(class.name()),
            _ => Type::of(base.clone()),
        })
    }

    fn evidence(&self, earlier: usize, at: usize) -> Option<Evidence> {
        let tokens = self.tokens;
        let bracket = tokens.parent(earlier);
        let owner = bracket.saturating_sub(1);
        let declared = || {
            let written = tokens.join(tokens.type_before(earlier));
            self.written(Type::declared(&written, self.document.names_at(earlier)), earlier)
        };
        if let Some(routine) = self.document.routine_of(bracket).filter(|routine| routine.parameters == bracket) {
            return Some(Evidence::Settles(self.documented_parameter(routine, earlier).or(declared())));
        }
        if tokens.is(owner, "fn") {
            return (at < tokens.end_of_expression(owner)).then(|| Evidence::Settles(declared()));
        }
        if tokens.is(owner, "catch") {
            return Some(Evidence::Settles(declared()));
        }
        if tokens.is(owner, "foreach") && tokens.is_any(earlier - 1, &["as", "=>", "&"]) {
            let is_value = tokens.text(earlier + 1) == ")";
            let value = is_value.then(|| self.elements(&self.expression_from(bracket + 1), "current"));
            return Some(Evidence::Settles(value.unwrap_or_default()));
        }
        if let Some(checked) = self.checked_class(earlier..earlier + 1) {
            return Some(Evidence::Adds(checked));
        }

        let is_element = tokens.text(earlier + 1) == "[";
        let sign = if is_element { tokens.after(earlier + 1) } else { earlier + 1 };
        if !matches!(tokens.text(sign), "=" | "??=") {
            return None;
        }
        let whole = tokens.end_of_expression(sign + 1);
        if at < whole {
            return None;
        }
        let value = self.expression(sign + 1..whole);
        let is_certain = tokens.text(sign) == "=" && self.always_runs_before(earlier, at);
        Some(match is_element {
            true => Evidence::Adds(value.in_array()),
            false if is_certain => Evidence::Settles(value),
            false => Evidence::Adds(value),
        })
    }

    /// Not if it is in a block that has ended since.
    fn always_runs_before(&self, earlier: usize, at: usize) -> bool {
        let block = self.tokens.ancestors(earlier).find(|&bracket| self.tokens.text(bracket) == "{");
        block.is_none_or(|block| at < self.tokens.after(block))
    }

    /// By the routine's docblock or, failing that, by those of the methods that it overrides.
    fn documented_parameter(&self, routine: Routine, variable: usize) -> Type {
        let tokens = self.tokens;
        let in_docblock = |docblock: &str, names| {
            let tags = tags(docblock, "param").filter(|tag| tag.variable() == Some(tokens.text(variable)));
            tags.fold(Type::default(), |all, tag| all.or(Type::documented(tag.written_type, names)))
        };
        let start = tokens.bytes(header_start(tokens, routine.keyword) - 1).end;
        let docblock = &tokens.source[tokens.docblock_in(start..tokens.bytes(routine.keyword).start)];
        let own = in_docblock(docblock, self.document.names_at(variable));
        let class = self.document.class_of_body(tokens.parent(routine.keyword));
        let Some(class) = class.filter(|_| own.is_empty() && tokens.type_before(variable).is_empty()) else {
            return self.written(own, variable);
        };
        let name = tokens.behind(routine.parameters, 1);
        let overridden = self.project.members(&Type::class(class.name()), MemberKind::Method, name);
        let inherited = overridden.iter().skip(1).map(|owned| {
            let (document, declared) = (self.project.document(owned.class.home), &owned.member.declared);
            let docblock = document.tokens.source.get(declared.docblock.start as usize..declared.docblock.end as usize);
            let names = document.names_at(document.tokens.before(declared.at as usize));
            let tag = tags(docblock?, "param").find(|tag| tag.variable() == Some(tokens.text(variable)))?;
            Some(Type::documented(tag.written_type, names))
        });
        inherited.flatten().next().unwrap_or_default()
    }

    /// The class that `instanceof`, or a test's assertion, asks of some tokens.
    fn checked_class(&self, indices: Range<usize>) -> Option<Type> {
        let tokens = self.tokens;
        let bracket = tokens.parent(indices.start);
        let is_asserted = tokens.behind(bracket, 1) == "assertInstanceOf"
            && tokens.behind(indices.start, 1) == ","
            && matches!(tokens.text(indices.end), ")" | ",");
        match tokens.is(indices.end, "instanceof") {
            true => self.class_named(indices.end + 1).as_deref().map(Type::class),
            false => is_asserted.then(|| self.argument(bracket, 0)),
        }
    }

    /// What earlier checks in the same function say of `$this` or of `$a->b`.
    pub(super) fn narrowed(&self, indices: Range<usize>) -> Type {
        let tokens = self.tokens;
        if tokens.kind(indices.start) != Kind::Variable || indices.len() > 3 {
            return Type::default();
        }
        let start = self.document.routine_around(indices.start).map_or(0, |routine| routine.keyword);
        let is_same = |&first: &usize| indices.clone().zip(first..).all(|(a, b)| tokens.text(a) == tokens.text(b));
        let earlier = self.uses_before(indices.start).take_while(|&first| first > start).filter(is_same);
        earlier.filter_map(|first| self.checked_class(first..first + indices.len())).fold(Type::default(), Type::or)
    }
}
