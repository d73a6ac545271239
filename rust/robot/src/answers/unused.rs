//! The project's keywords that nothing calls. Whatever may be a call counts as one.

use ferrite_language::{Error, Places};
use ferrite_workspace::{Cancelled, parallel};
use foldhash::HashSet;

use super::loose::{loose_cells, values_of};
use super::session::Session;
use super::uses::Resolver;
use crate::data::Keyword;
use crate::sight::{FileId, Site};
use crate::syntax::calls::Role;
use crate::syntax::document::Document;
use crate::syntax::names::Key;
use crate::syntax::variables::{has_variable, may_spell};
use crate::syntax::vocabulary::{is_any_prefix, prefix_lengths};

#[derive(Default)]
struct Mentions {
    /// Each keyword's file and place. A suite's own calls have only one namespace, so they are known exactly.
    called: HashSet<(FileId, usize)>,
    /// Any keyword that one of these fits may be meant.
    names: HashSet<String>,
    computed: HashSet<String>,
}

impl Session<'_> {
    /// In the whole workspace.
    pub fn unused_keywords(&self) -> Result<Places, Error> {
        let files = self.graph()?.files();
        self.project.prepare(&files)?;
        let mut all = Mentions::default();
        for found in parallel::map(&files, self.project.task, |&file| self.mentions_in(file))? {
            let found = found?;
            all.called.extend(found.called);
            all.names.extend(found.names);
            all.computed.extend(found.computed);
        }
        let strings = self.python_strings(|string| string.contains(' ') || string.contains(char::is_uppercase))?;
        all.names.extend(strings.iter().filter_map(|spot| spot.text.split("  ").next()).map(String::from));
        let bare: Vec<_> = all.names.iter().flat_map(|name| self.without_leads(name)).collect();
        let keys: HashSet<_> = bare.iter().map(|name| Key::of(name)).collect();
        let is_named = |keyword: &Keyword| match keyword.embedded() {
            Some(_) => bare.iter().any(|name| keyword.fits(name)),
            None => {
                keys.contains(&Key::of(&keyword.name)) || all.computed.iter().any(|it| may_spell(it, &keyword.name))
            }
        };
        let unused_in = |&file: &FileId| {
            let owner = self.project.owner(file);
            let unused = owner
                .data
                .keywords
                .iter()
                .enumerate()
                .filter(|(place, it)| !all.called.contains(&(file, *place)) && !is_named(it));
            unused
                .map(|(_, it)| self.spot(file, it.at as usize..it.at as usize + it.name.len(), &*it.name))
                .collect::<Vec<_>>()
        };
        let spots = parallel::map(&self.project.indexed_files(), self.project.task, unused_in)?.concat();
        Ok(Places { all: self.places(spots), caveat: self.project.snapshot.warning(), ..Places::default() })
    }

    fn mentions_in(&self, file: FileId) -> Result<Mentions, Cancelled> {
        let text = self.project.text(file);
        let document = Document::parse(&text);
        let has_tests = !self.project.owner(file).data.tests.is_empty();
        let namespace = if has_tests { self.project.namespace(&[file])? } else { Default::default() };
        let (mut resolver, mut found) = (Resolver::new(&namespace), Mentions::default());
        for block in &document.blocks {
            for call in block.calls() {
                let name = call.name.text;
                let meanings = resolver.resolve(name, &Site { file, before: block.span.start..call.name.at });
                found.called.extend(meanings.all.iter().filter_map(|it| Some((it.owner().file()?, it.place))));
                found.names.extend(meanings.all.is_empty().then(|| name.into()));
                found.computed.extend((call.role != Role::Step && has_variable(name)).then(|| name.into()));
            }
            found
                .names
                .extend(block.statements.iter().flat_map(loose_cells).flat_map(values_of).map(|cell| cell.text.into()));
        }
        Ok(found)
    }

    fn without_leads<'n>(&self, name: &'n str) -> impl Iterator<Item = &'n str> + use<'n> {
        let is_prefix = |word: &str| {
            is_any_prefix(word) || self.project.request.prefixes.iter().any(|it| it.trim().eq_ignore_ascii_case(word))
        };
        let dots = name.match_indices('.').take(10).map(|(dot, _)| dot + 1);
        prefix_lengths(name, is_prefix).into_iter().chain([0]).chain(dots).map(|lead| &name[lead..])
    }
}
