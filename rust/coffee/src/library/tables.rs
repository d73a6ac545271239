//! Reads the tables. A type starts at the margin, and its members follow, indented, with `;` between them.
//!
//! ```text
//! NodeList < Parent of Item for word word
//!   length: Number; item(index): Node; forEach(callback{node: Node, index})
//!   new(text); static parse(text): Node[]
//! ```
//!
//! Braces hold the parameters of a function that is passed. In place of a type, `this` is the receiver, `first` is the
//! first argument, and `item` is an item of that. Node's modules are called `node:name`.

use std::sync::LazyLock;

use super::{Argument, Described, Entries, Entry};

const GLOBALS: [&str; 2] = [include_str!("browser.txt"), include_str!("underscore.txt")];
const NODE: &str = include_str!("node.txt");

/// By name.
static ALL: LazyLock<Vec<Described>> = LazyLock::new(|| {
    let mut all: Vec<_> = GLOBALS.iter().flat_map(|text| text.split("\n\n")).filter_map(described).collect();
    let of_node = NODE.split("\n\n").filter_map(described);
    all.extend(of_node.map(|table| Described { is_required: table.name != "Buffer", ..table }));
    all.sort_by(|left, right| left.name.cmp(&right.name));
    all
});

pub fn all() -> &'static [Described] {
    &ALL
}

pub fn named(name: &str) -> Option<&'static Described> {
    ALL.binary_search_by(|table| table.name.as_str().cmp(name)).ok().map(|number| &ALL[number])
}

fn described(paragraph: &'static str) -> Option<Described> {
    let (header, lines) = paragraph.split_once('\n')?;
    let (header, words) = header.split_once(" for ").unwrap_or((header, ""));
    let (header, item) = split_off(header, " of ");
    let (name, parent) = split_off(header, " < ");
    Some(Described {
        name: name.into(),
        parent,
        chosen_by: words.split_whitespace().collect(),
        item,
        lines,
        ..Described::default()
    })
}

fn split_off<'a>(text: &'a str, mark: &str) -> (&'a str, Option<&'a str>) {
    text.split_once(mark).map_or((text, None), |(before, after)| (before, Some(after)))
}

pub fn entries(owner: &str, lines: &'static str) -> Entries {
    let mut entries = Entries::default();
    for written in lines.split([';', '\n']).map(str::trim).filter(|written| !written.is_empty()) {
        match written.strip_prefix("static ") {
            Some(written) => entries.statics.push(entry(written)),
            None if written.starts_with("new(") => {
                entries.constructors.push(Entry { name: owner.into(), ..entry(written) })
            }
            None => entries.instance.push(entry(written)),
        }
    }
    entries
}

fn entry(written: &'static str) -> Entry {
    let (name, arguments, type_name) =
        match written.split_once('(').and_then(|(name, rest)| Some((name, rest.split_once(')')?))) {
            Some((name, (inside, after))) => (name, Some(arguments(inside)), after.strip_prefix(": ")),
            None => {
                let (name, type_name) = split_off(written, ": ");
                (name, None, type_name)
            }
        };
    Entry { name: name.into(), insertion: None, arguments, type_name: type_name.map(str::to_owned) }
}

fn arguments(inside: &'static str) -> Vec<Argument> {
    let mut is_in_braces = false;
    let is_separator = |c: char| {
        is_in_braces = (is_in_braces || c == '{') && c != '}';
        c == ',' && !is_in_braces
    };
    inside.split(is_separator).map(str::trim).filter(|written| !written.is_empty()).map(argument).collect()
}

fn argument(written: &'static str) -> Argument {
    let (name, Some(parameters)) = split_off(written.trim_end_matches('}'), "{") else {
        let insertion = written.strip_suffix("...").map(str::to_owned);
        return Argument { name: written.into(), insertion, receives: Vec::new() };
    };
    let (names, types): (Vec<_>, Vec<_>) = parameters.split(", ").map(|parameter| split_off(parameter, ": ")).unzip();
    let insertion = if parameters.is_empty() { "->".into() } else { format!("({}) ->", names.join(", ")) };
    Argument {
        name: name.into(),
        insertion: Some(insertion),
        receives: types.into_iter().map(Option::unwrap_or_default).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hints::TypeName;

    /// The settings have these.
    const OF_THE_LANGUAGE: &str = "Array Boolean Date Error Function Number Object Promise String this first item";

    #[test]
    fn every_name_is_a_name_and_every_type_exists() {
        let exists = |written: &str| {
            let name = TypeName::read(written).map_or(written, |name| name.path);
            named(name).is_some() || OF_THE_LANGUAGE.split(' ').any(|known| known == name)
        };
        assert!(all().windows(2).all(|pair| pair[0].name != pair[1].name));
        for table in all() {
            assert!(table.parent.into_iter().chain(table.item).all(exists), "{}", table.name);
            for entry in table.entries().instance.iter().chain(&table.entries().statics) {
                let passed = entry.arguments.iter().flatten().flat_map(|argument| argument.receives.iter().copied());
                let mut types = passed.filter(|name| !name.is_empty()).chain(entry.type_name.as_deref());
                assert!(ferrite_lexer::is_name(&entry.name) && types.all(exists), "{} in {}", entry.name, table.name);
            }
        }
    }
}
