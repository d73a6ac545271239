//! Keywords, their arguments' names, owners and variables.

use ferrite_language::{Completion, Details, Kind};
use ferrite_text::escape;
use foldhash::HashSet;

use crate::names::{are_same, has_in_order, inner, letters};
use crate::namespace::Namespace;
use crate::rows::{self, Cell};
use crate::steps::{self, Block};
use crate::{Error, Keyword, Session};

const SEPARATOR: &str = "    ";

fn row(trigger: impl Into<String>, annotation: &str, snippet: String, kind: Kind) -> Completion {
    Completion { trigger: trigger.into(), annotation: annotation.into(), snippet, kind, details: Details::default() }
}

impl Session<'_> {
    /// What may be typed at the caret.
    pub(crate) fn completions(&self) -> Result<Vec<Completion>, Error> {
        let start = self.text[..self.offset].rfind('\n').map_or(0, |at| at + 1);
        let (before, mut cells) = (&self.text[start..self.offset], Vec::new());
        if rows::split(before, start, &mut cells).is_some() || before.starts_with('*') {
            return Ok(Vec::new());
        }
        // After one space the cell goes on.
        let last = cells.last().filter(|it| matches!(&self.text[it.end()..self.offset], "" | " "));
        let typed = last.map_or("", |it| &self.text[it.at..self.offset]);
        let (blocks, namespace) = (steps::blocks(self.text), Namespace::of(self, &[self.current])?);
        let block = self.block_in(&blocks);
        let unclosed = typed.rfind(['$', '@', '&']).map(|at| &typed[at..]).filter(|it| !it.contains('}'));
        if let Some(begun) = unclosed.filter(|it| it[1..].starts_with('{') || !it.contains([' ', '.'])) {
            return Ok(self.variables(begun, block, &namespace));
        }
        let is_first_cell =
            cells.len() <= 1 && !before.starts_with([' ', '\t', '|']) && last.is_some_and(|it| it.text != "...");
        let is_name = block.and_then(|it| it.name).is_some_and(|name| name.touches(self.offset));
        if is_first_cell || is_name || before.is_empty() {
            return Ok(Vec::new());
        }
        let mut found = block.map_or_else(Vec::new, |block| self.argument_names(typed, block, &namespace));
        found.extend(self.keywords(typed, &namespace));
        Ok(found)
    }

    /// The last that starts before the caret, since the caret's own line may still be blank.
    pub(crate) fn block_in<'b, 't>(&self, blocks: &'b [Block<'t>]) -> Option<&'b Block<'t>> {
        let starts_before = |it: &&Block| {
            it.name.map_or(it.end <= self.offset || it.calls.iter().any(|call| call.name.at <= self.offset), |name| {
                name.at <= self.offset
            })
        };
        blocks.iter().rfind(starts_before)
    }

    /// `begun` starts at the sigil.
    fn variables(&self, begun: &str, block: Option<&Block>, namespace: &Namespace) -> Vec<Completion> {
        let (sigil, typed) = begun.split_at(1);
        let (open, close) = (
            if typed.starts_with('{') { "" } else { "{" },
            if self.text[self.offset..].starts_with('}') { "" } else { "}" },
        );
        let locals = block
            .iter()
            .flat_map(|it| &it.locals)
            .filter(|it| !it.touches(self.offset))
            .map(|it: &Cell| (it.text, "local"));
        let imported =
            namespace.owners.iter().flat_map(|owner| owner.data.variables.iter().map(|it| (&*it.name, &*owner.name)));
        let all = locals.chain(imported).chain(self.request.builtin_variables.iter().map(|it| (&**it, "built-in")));
        let mut seen = HashSet::default();
        let fits = |(name, _): &(&str, &str)| {
            name.ends_with('}')
                && (sigil == "$" || name.starts_with(sigil))
                && has_in_order(inner(name), typed.trim_start_matches('{'))
                && seen.insert(letters(inner(name)).collect::<String>())
        };
        let offer = |(name, owner): (&str, &str)| {
            let name = if name == "${:}" { ":" } else { inner(name) };
            row(format!("{sigil}{{{name}}}"), owner, [open, &escape::snippet(name), close].concat(), Kind::Variable)
        };
        all.filter(fits).map(offer).collect()
    }

    fn argument_names(&self, typed: &str, block: &Block, namespace: &Namespace) -> Vec<Completion> {
        let Some(call) = self.call_around(block, self.offset - typed.len()) else { return Vec::new() };
        let given = call.arguments.as_deref().unwrap_or_default();
        let found = namespace.resolve(call.name.text);
        let arguments = found.first().into_iter().flat_map(|it| &it.keyword.arguments);
        let names = arguments
            .filter(|it| !it.starts_with('*'))
            .filter_map(|it| it.split('=').next())
            .map(|name| format!("{name}="));
        let unused =
            names.filter(|name| has_in_order(name, typed) && !given.iter().any(|it| it.text.starts_with(name)));
        unused.map(|name| row(&name, "argument", escape::snippet(&name), Kind::Variable)).collect()
    }

    fn keywords(&self, typed: &str, namespace: &Namespace) -> Vec<Completion> {
        let owners = || namespace.owners.iter().filter(|it| !it.data.keywords.is_empty());
        let bare = &typed[namespace.prefix_length(typed, false).unwrap_or(0)..];
        let qualified = bare.rsplit_once('.').filter(|(name, _)| owners().any(|it| are_same(&it.name, name)));
        let mut found = Vec::new();
        for owner in owners().filter(|it| qualified.is_none_or(|(name, _)| are_same(&it.name, name))) {
            for keyword in
                owner.data.keywords.iter().filter(|it| has_in_order(&it.name, qualified.map_or(bare, |(_, rest)| rest)))
            {
                let details = Details::text(keyword.documentation.lines().next().unwrap_or_default());
                found.push(Completion {
                    details,
                    ..row(&*keyword.name, &owner.name, self.call_snippet(keyword), Kind::Function)
                });
            }
        }
        let named = owners()
            .skip_while(|it| it.tier == crate::namespace::Tier::Own)
            .filter(|it| qualified.is_none() && has_in_order(&it.name, bare));
        found.extend(named.map(|owner| row(&owner.name, "owner", escape::snippet(&owner.name), Kind::Namespace)));
        found
    }

    fn call_snippet(&self, keyword: &Keyword) -> String {
        let mut snippet = keyword.name.replace('\\', r"\\").replace('$', r"\$");
        for (place, argument) in keyword.arguments.iter().filter(|it| &***it != "*").enumerate() {
            let (name, field) = argument.split_at(argument.find('=').map_or(0, |at| at + 1));
            let lead = if self.request.arguments_inline { "" } else { "\n..." };
            snippet +=
                &format!("{lead}{SEPARATOR}{}${{{}:{}}}", escape::snippet(name), place + 1, escape::snippet(field));
        }
        snippet
    }
}
