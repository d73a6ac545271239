//! Which keyword a call means, by Robot's own order.

use std::ops::Range;

use super::gap::Gap;
use super::namespace::{Member, Namespace, Presence};
use super::owner::{FileId, Origin, Owner};
use super::project::Project;
use crate::data::{Keyword, SearchOrder};
use crate::syntax::names::{Key, are_same, is_slip_of};
use crate::syntax::variables::has_variable;
use crate::syntax::vocabulary::{is_any_prefix, is_english_prefix, prefix_lengths};

/// Each is compared with each other, and all are named in a message.
const MOST_RIVALS: usize = 20;

/// Where a call stands.
#[derive(Clone, Debug)]
pub struct Site {
    pub file: FileId,
    /// From the start of its test or keyword up to the call.
    pub before: Range<usize>,
}

/// A definition that a call fits.
#[derive(Clone, Copy)]
pub struct Match<'n> {
    pub member: &'n Member,
    /// Among its owner's keywords.
    pub place: usize,
    /// How many bytes of the call are a prefix such as `Given `, or an owner's name.
    pub lead: usize,
}

/// What a call can mean.
#[derive(Clone, Default)]
pub struct Meanings<'n> {
    /// Unless it is ambiguous, several mean that it depends on which steps have run.
    pub all: Vec<Match<'n>>,
    /// Robot would refuse to choose.
    pub is_ambiguous: bool,
    /// The same call may mean something else at another site.
    pub has_rivals: bool,
}

/// What steps may have done to the namespace.
#[derive(Clone, Copy)]
struct Situation<'n> {
    latest: Presence,
    order: &'n [Box<str>],
}

impl<'n> Match<'n> {
    pub fn owner(&self) -> &'n Owner {
        &self.member.owner
    }

    pub fn keyword(&self) -> &'n Keyword {
        &self.member.owner.data.keywords[self.place]
    }

    pub fn full_name(&self) -> String {
        format!("{}.{}", self.owner().name, self.keyword().name)
    }

    /// The two may be from different namespaces.
    pub fn is(&self, other: &Match) -> bool {
        match self.owner().file() {
            Some(file) => other.owner().file() == Some(file) && self.place == other.place,
            None => self.owner().path == other.owner().path && self.keyword().name == other.keyword().name,
        }
    }
}

impl Namespace {
    pub fn resolve(&self, call: &str, site: &Site) -> Meanings<'_> {
        let plain = self.resolve_in(call, site, Situation { latest: Presence::Guessed, order: &[] });
        if !plain.has_rivals && plain.all.iter().all(|found| found.member.presence == Presence::Always) {
            return plain;
        }
        let mut meanings = Meanings { has_rivals: true, ..Meanings::default() };
        let orders = self.search_orders(site);
        for &order in &orders {
            for latest in [Presence::Always, Presence::Late, Presence::Guessed] {
                let found = self.resolve_in(call, site, Situation { latest, order });
                let is_open = found.all.iter().filter(|it| it.member.presence == Presence::Always).count() < 2
                    || order.iter().any(|name| has_variable(name));
                for found in found.all.iter().filter(|_| is_open) {
                    if !meanings.all.iter().any(|known| std::ptr::eq(known.keyword(), found.keyword())) {
                        meanings.all.push(*found);
                    }
                }
            }
        }
        if meanings.all.is_empty() { plain } else { meanings }
    }

    /// Those that may be in force, the nearest first. The empty one stands for none.
    fn search_orders(&self, site: &Site) -> Vec<&[Box<str>]> {
        let (own, others): (Vec<_>, Vec<_>) = self.owners().partition(|owner| owner.file() == Some(site.file));
        let is_just_before = |order: &&SearchOrder| site.before.contains(&(order.at as usize));
        if let Some(order) = own.iter().flat_map(|owner| &owner.data.search_orders).rfind(is_just_before) {
            return vec![&order.names];
        }
        let mut all: Vec<&[Box<str>]> = Vec::new();
        let written = own.into_iter().chain(others).flat_map(|owner| &owner.data.search_orders);
        for names in written.map(|order| &order.names[..]).chain([&[][..]]) {
            if !all.contains(&names) && all.len() < MOST_RIVALS {
                all.push(names);
            }
        }
        all
    }

    /// Where the name may start: after a known prefix, at the start, or after a prefix of another language.
    pub fn leads(&self, call: &str) -> impl Iterator<Item = usize> {
        let known = prefix_lengths(call, |word| self.is_known_prefix(word));
        let translated = std::iter::once_with(move || prefix_lengths(call, is_any_prefix)).flatten();
        known.into_iter().chain([0]).chain(translated)
    }

    fn is_known_prefix(&self, word: &str) -> bool {
        is_english_prefix(word) || self.prefixes.iter().any(|it| it.trim().to_lowercase() == word.to_lowercase())
    }

    fn resolve_in(&self, call: &str, site: &Site, situation: Situation) -> Meanings<'_> {
        let mut attempts = self.leads(call).map(|lead| self.resolve_from(call, lead, site, situation));
        attempts.find(|found| !found.all.is_empty()).unwrap_or_default()
    }

    fn resolve_from(&self, call: &str, lead: usize, site: &Site, situation: Situation) -> Meanings<'_> {
        let members = || self.members.iter().filter(|member| member.presence <= situation.latest);
        let mut all = fitting(members(), call, lead);
        let has_rivals = all.len() > 1;
        let done = |all: Vec<_>| Meanings { is_ambiguous: all.len() > 1, has_rivals: has_rivals || all.len() > 1, all };
        if prefer(&mut all, |it| it.member.is_root) {
            return done(best(all));
        }
        let mut explicit = Vec::new();
        for (dot, _) in call[lead..].match_indices('.').take(MOST_RIVALS) {
            let key = Key::of(&call[lead..lead + dot]);
            explicit.extend(fitting(members().filter(|member| member.owner.key == key), call, lead + dot + 1));
        }
        if !explicit.is_empty() {
            return done(best(explicit));
        }
        prefer(&mut all, |it| !it.owner().is_library());
        situation.order.iter().any(|name| prefer(&mut all, |it| are_same(&it.owner().name, name)));
        if !prefer(&mut all, |it| it.owner().file() == Some(site.file)) {
            prefer(&mut all, |it| !it.keyword().is_private);
        }
        let mut all = best(all);
        if let (2, Some(standard)) = (all.len(), all.iter().position(|it| it.owner().origin == Origin::StandardLibrary))
        {
            all.remove(standard);
        }
        done(all)
    }

    /// The imports that could not be read, and may have what a call names.
    pub fn gaps_hiding(&self, call: &str, project: &Project) -> Vec<&Gap> {
        let mut hiding = Vec::new();
        for name in self.leads(call).map(|lead| &call[lead..]) {
            let splits = || name.match_indices('.').map(|(dot, _)| (&name[..dot], &name[dot + 1..]));
            let names_a_member = splits().any(|(owner, _)| self.owners().any(|it| are_same(&it.name, owner)));
            let may_have_it = |gap: &&Gap| match splits()
                .find(|(owner, _)| are_same(owner, &gap.owner) || is_slip_of(&gap.owner, owner))
            {
                Some((_, rest)) => gap.may_have_keyword(rest, project),
                None => !names_a_member && gap.may_have_keyword(name, project),
            };
            hiding.extend(self.gaps.iter().filter(may_have_it));
        }
        hiding
    }
}

fn fitting<'n>(members: impl Iterator<Item = &'n Member>, call: &str, lead: usize) -> Vec<Match<'n>> {
    let (name, mut found) = (&call[lead..], Vec::new());
    let key = Key::of(name);
    for member in members.filter(|member| !member.owner.data.keywords.is_empty()) {
        let places = member.owner.data.keywords_fitting(name, key).take(MOST_RIVALS);
        found.extend(places.map(|place| Match { member, place, lead }));
    }
    found
}

/// Keeps only the preferred, if there are any.
fn prefer(all: &mut Vec<Match>, is_preferred: impl Fn(&Match) -> bool) -> bool {
    let has_any = all.iter().any(&is_preferred);
    all.retain(|it| !has_any || is_preferred(it));
    has_any
}

/// An exact name beats an embedded match, and a specific match beats a looser one.
fn best(mut all: Vec<Match>) -> Vec<Match> {
    let is_exact = prefer(&mut all, |it| it.keyword().embedded().is_none());
    all.truncate(MOST_RIVALS);
    if !is_exact && all.len() > 1 {
        let rivals = all.clone();
        let covers = |a: &Match, b: &Match| a.keyword().fits(&b.keyword().name);
        prefer(&mut all, |it| !rivals.iter().any(|other| covers(it, other) && !covers(other, it)));
    }
    all
}
