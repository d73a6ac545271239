//! How well the arguments of a call suit a definition's parameters.

use super::code;
use super::types::{Resolver, Type};
use crate::language::Types;
use crate::tag::Tag;
use crate::words::{first_word, last_word, whole_words};

const COUNT_FITS: i32 = 6;
const COUNT_CLASHES: i32 = -18;
/// Each narrower than the next.
const NUMBERS: [&str; 7] = ["byte", "short", "char", "int", "long", "float", "double"];

/// The arguments of a call.
pub struct Call {
    /// For each, its type and all that it inherits from. Empty if that is not known.
    arguments: Vec<Vec<String>>,
}

impl Call {
    /// The call whose bracket is at an offset.
    pub fn at(offset: usize, resolver: &Resolver) -> Option<Self> {
        let argument = |(start, text): (usize, &str)| {
            let found = type_of_argument(offset + start, text, resolver);
            found.map(|found| resolver.lineage(&[&found.name])).unwrap_or_default()
        };
        let items = code::items(&resolver.code[offset..])?;
        let has_overloads = resolver.language.style.types == Types::Before;
        let arguments = items.into_iter().map(|item| if has_overloads { argument(item) } else { Vec::new() });
        Some(Self { arguments: arguments.collect() })
    }

    pub fn score(&self, tag: &Tag) -> i32 {
        let (details, name) = (tag.details(), tag.name_text());
        let signature = details.field("signature").map(Into::into).or_else(|| {
            let line = details.address_text();
            whole_words(&line, &name)
                .map(|at| &line[at + name.len()..])
                .find(|it| it.starts_with('('))
                .map(str::to_owned)
        });
        let Some(parameters) = signature.as_deref().and_then(code::items) else { return 0 };
        let is_receiver = |text: &&str| matches!(last_word(text), "self" | "cls") || *text == "void";
        let parameters: Vec<_> = parameters.iter().map(|(_, text)| text.trim()).filter(|it| !is_receiver(it)).collect();
        let takes_many =
            |text: &&str| text.contains("...") || text.starts_with(['*', '&']) || text.starts_with("params ");
        let needed = parameters.iter().filter(|it| !it.contains(['=', '?']) && !takes_many(it)).count();
        let count = self.arguments.len();
        // C++ has its defaults in the declaration, which has no tag.
        let may_be_short = tag.language().family == "c" && count < needed;
        if count > parameters.len() && !parameters.iter().any(takes_many) || count < needed {
            return if may_be_short { COUNT_CLASHES / 3 } else { COUNT_CLASHES };
        }
        let suits = |(argument, parameter): (&Vec<String>, &&str)| {
            let written = parameter.split('=').next().unwrap_or_default().trim_end();
            Type::parse(&written[..written.len() - last_word(written).len()])
                .map_or(0, |it| suitability(argument, &it.name))
        };
        COUNT_FITS + self.arguments.iter().zip(&parameters).map(suits).sum::<i32>().clamp(-12, 12)
    }
}

fn type_of_argument(start: usize, text: &str, resolver: &Resolver) -> Option<Type> {
    let value = text.trim().trim_start_matches(['-', '&', '*']);
    let literal = match value.as_bytes().first()? {
        b'"' => "String",
        b'\'' => "char",
        b'0'..=b'9' if value.ends_with(['l', 'L']) => "long",
        b'0'..=b'9' if value.starts_with("0x") => "int",
        b'0'..=b'9' if value.ends_with(['f', 'F']) => "float",
        b'0'..=b'9' if value.contains(['.', 'e', 'd', 'D']) => "double",
        b'0'..=b'9' => "int",
        b'!' => "boolean",
        b'(' => return Type::parse(value.split(')').next()?),
        _ if matches!(value, "true" | "false") => "boolean",
        _ if value.ends_with(".class") => "Class",
        _ if value.ends_with(".toString()") || value.contains("+ \"") => "String",
        _ if value.ends_with("getType()") => "Type",
        _ if first_word(value) == "new" && value.ends_with('}') => {
            return Type::parse(first_word(value[3..].trim_start()));
        }
        _ => return resolver.type_of(&code::chain(&resolver.code[..start + text.len()]), 0),
    };
    Some(Type::named(literal))
}

/// From -4 to 4.
fn suitability(argument: &[String], parameter: &str) -> i32 {
    let is_anything = parameter.len() == 1 || parameter.eq_ignore_ascii_case("object");
    let Some(own) = argument.first() else { return i32::from(is_anything) };
    let width = |name: &str| NUMBERS.iter().position(|number| *number == name);
    let is_simple =
        |name: &str| width(name).is_some() || matches!(&*name.to_lowercase(), "string" | "boolean" | "bool");
    match (width(own), width(parameter)) {
        _ if own == parameter => 4,
        (Some(own), Some(wanted)) if own < wanted => 3 - i32::from(wanted - own > 1),
        (Some(_), Some(_)) => -4,
        _ if argument.iter().any(|base| base == parameter) => 3,
        // Those of a library are known only by name, as `StringReader` is a `Reader`, and `Integer` an `int`.
        _ if own.ends_with(parameter)
            || own.to_lowercase().starts_with(&parameter.to_lowercase()) && width(parameter).is_some() =>
        {
            2
        }
        _ if own.eq_ignore_ascii_case(parameter) || (own == "boolean" && parameter == "bool") => 2,
        _ if is_anything || (parameter == "Number" && width(&own.to_lowercase()).is_some()) => 1,
        _ if is_simple(own) || is_simple(parameter) => -3,
        _ => -1,
    }
}
