//! After `->` and `::`.

use ferrite_language::Kind;
use foldhash::HashSet;

use super::rows::Rows;
use crate::php::{Class, ClassKind, MemberKind, Type, Visibility};
use crate::project::{Found, Owned};

pub fn add(rows: &mut Rows) {
    let (inference, accessor) = (rows.inference, rows.caret.previous);
    let lineage = rows.project.lineage(&inference.receiver(accessor));
    let access = Access::new(rows, &lineage);
    let all = || lineage.iter().flat_map(|class| class.members());
    let mut seen = HashSet::default();
    for owned in all().filter(|owned| access.allows(*owned)) {
        let (member, declared) = (owned.member, &owned.member.declared);
        let is_method = member.kind == MemberKind::Method;
        if !seen.insert((
            member.kind,
            if is_method { declared.name().to_ascii_lowercase() } else { declared.name().to_string() },
        )) {
            continue;
        }
        let needs_sign = access.is_static && member.kind == MemberKind::Property && rows.caret.head.is_empty();
        let trigger = [if needs_sign { "$" } else { "" }, declared.name()].concat();
        let kind = if is_method { Kind::Function } else { Kind::Variable };
        let mut row = rows.plain(&trigger, kind, owned.declaration(), member.code(), owned.class.declared.short_name());
        if is_method {
            row.snippet += &rows.arguments(declared);
        }
        if declared.summary().is_empty() {
            let same =
                all().filter(|other| other.member.is(member.kind, declared.name())).map(|it| &it.member.declared);
            if let Some(inherited) = same.into_iter().find(|other| !other.summary().is_empty()) {
                row.details.text = inherited.summary().to_string();
                row.details.is_deprecated |= inherited.is_deprecated;
            }
        }
        rows.add(row);
    }
}

/// What the code at the caret may reach.
struct Access<'a> {
    is_static: bool,
    has_dollar: bool,
    is_parent: bool,
    /// The class at the caret, and all that it inherits from.
    own: Vec<Found<'a, Class>>,
    /// The receiver is one of those.
    is_ancestor: bool,
}

impl<'a> Access<'a> {
    fn new(rows: &Rows<'_, 'a>, lineage: &[Found<Class>]) -> Self {
        let (document, accessor) = (rows.inference.document, rows.caret.previous);
        let own = document.class_after(accessor).map(|class| Type::class(class.name())).unwrap_or_default();
        let own = rows.project.lineage(&own);
        Self {
            is_static: document.tokens.text(accessor) == "::",
            has_dollar: rows.caret.head == "$",
            is_parent: document.tokens.is(accessor - 1, "parent"),
            is_ancestor: lineage.first().is_some_and(|class| own.iter().any(|it| it.name() == class.name())),
            own,
        }
    }

    fn allows(&self, Owned { class, member }: Owned) -> bool {
        let position = self.own.iter().position(|own| own.name() == class.name());
        let is_visible = match member.visibility {
            Visibility::Public => true,
            Visibility::Protected => position.is_some() || self.descends_from_own(class),
            // Its own traits come directly after a class.
            Visibility::Private => {
                position.is_some_and(|at| self.own[1..=at].iter().all(|it| it.kind == ClassKind::Trait))
            }
        };
        let fits = match member.kind {
            MemberKind::Property => member.is_static == self.is_static,
            _ if self.has_dollar => false,
            MemberKind::Constant => self.is_static,
            MemberKind::Method if is_magic(member.declared.name()) => self.is_parent,
            MemberKind::Method => member.is_static || !self.is_static || self.is_ancestor,
        };
        is_visible && fits
    }

    fn descends_from_own(&self, class: Found<Class>) -> bool {
        self.own.first().is_some_and(|own| class.parent.as_deref() == Some(own.name()))
    }
}

/// PHP calls these itself.
fn is_magic(method: &str) -> bool {
    method.starts_with("__") && !matches!(method, "__toString" | "__invoke")
}
