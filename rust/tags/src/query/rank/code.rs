//! Source text without its comments and strings, and the few shapes that ranking reads from it. It is no parser: it
//! must serve half-typed text in any language, and a wrong reading costs only the order of some rows.

use crate::language::Comments;
use crate::words::{first_word, last_word};

const SPLITTERS: [&str; 7] = ["?->", "->", "::", "?.", "&.", "!.", "."];
/// A bracket whose partner is further off counts as having none.
const REACH: usize = 20_000;
const MOST_LINKS: usize = 12;

/// The text with blanks for its comments and for the insides of its strings, whose quotes stay. What holds the offset
/// `spared` is left as it is. All offsets stay the same.
pub fn blanked(text: &str, comments: Comments, spared: usize) -> String {
    let (source, mut bytes) = (text.as_bytes(), text.as_bytes().to_vec());
    let mut at = 0;
    while let Some(found) = source[at..].iter().position(|byte| b"/#\"'`".contains(byte)) {
        let (start, rest) = (at + found, &text[at + found..]);
        let line = || rest.find('\n').unwrap_or(rest.len());
        let up_to = |end: &str| rest[end.len()..].find(end).map(|found| found + 2 * end.len());
        let (length, quote) = match (comments, rest.as_bytes()) {
            (Comments::Slashes, [b'/', b'/', ..]) | (Comments::Hash, [b'#', ..]) => (Some(line()), 0),
            (Comments::Slashes, [b'/', b'*', ..]) => (up_to("*/"), 0),
            (Comments::Unknown, [b'\'' | b'`', ..]) | (_, [b'/' | b'#', ..]) => (None, 0),
            (_, [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..]) => (up_to(&rest[..3]), 1),
            (_, [b'`', ..]) => (up_to("`"), 1),
            _ => (string_length(rest.as_bytes()), 1),
        };
        at = start + length.unwrap_or(1);
        if length.is_some() && !(start..at).contains(&spared) {
            bytes[start + quote..at - quote].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
        }
    }
    String::from_utf8(bytes).expect("only whole characters are blanked")
}

/// Of a string that ends on its line.
fn string_length(rest: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *rest.get(at).filter(|_| at < REACH)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == rest[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// One step of an expression such as `shop.carts(1)[0]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link<'a> {
    /// Empty if the step is something else, such as a string.
    pub name: &'a str,
    pub at: usize,
    pub is_call: bool,
    pub is_indexed: bool,
    /// It follows `new`, or is a cast.
    pub is_type: bool,
}

/// The expression whose member comes after `before`. Empty if no splitter is there.
pub fn receiver(before: &str) -> Vec<Link<'_>> {
    without_splitter(before).map(chain).unwrap_or_default()
}

/// The type of the literal whose field comes after `before`, as in Go's `Cart{Size: 1, `.
pub fn literal_around(before: &str) -> Vec<Link<'_>> {
    let is_key = before.trim_end().ends_with([',', '{']);
    let open = unclosed(before, 1).filter(|&open| is_key && before[open..].starts_with('{'));
    let link = |open| Link { name: last_word(&before[..open]), at: open, is_type: true, ..Link::default() };
    open.map(link).into_iter().collect()
}

fn without_splitter(text: &str) -> Option<&str> {
    let trimmed = without_type_arguments(text.trim_end());
    // With a blank after it, an arrow leads to a return type or a lambda's body.
    let is_tight = |splitter: &&&str| !(splitter.ends_with('>') && text.ends_with(' ') && !text.ends_with("  "));
    let rest = SPLITTERS.iter().filter(is_tight).find_map(|splitter| trimmed.strip_suffix(splitter))?;
    (!rest.ends_with('.')).then_some(rest)
}

/// The expression that a text ends with.
pub fn chain(mut text: &str) -> Vec<Link<'_>> {
    let mut links = Vec::new();
    loop {
        let mut link = Link::default();
        let mut inside = "";
        text = text.trim_end();
        while let Some(open) = opening(text) {
            link.is_call |= text.ends_with(')');
            link.is_indexed |= text.ends_with(']');
            (inside, text) = (&text[..text.len() - 1], without_type_arguments(&text[..open]));
            link.at = open + 1;
        }
        let name = last_word(text);
        if name.is_empty() && link.is_call {
            links.extend(bracketed(inside, link.at).into_iter().rev());
            break;
        }
        (link.name, link.at) = (name, text.len() - name.len());
        text = text[..link.at].trim_end_matches(['$', '@']);
        link.is_type = link.is_call && follows_new(text);
        links.push(link);
        match without_splitter(text).filter(|_| !link.is_type && !name.is_empty() && links.len() < MOST_LINKS) {
            Some(rest) => text = rest,
            None => break,
        }
    }
    links.reverse();
    links
}

/// What stands in brackets, from `start` to the end of `text`: a cast, or an expression.
fn bracketed(text: &str, start: usize) -> Vec<Link<'_>> {
    let inner = &text[start..];
    match inner.strip_prefix('(').and_then(|cast| cast.split_once(')')) {
        Some((cast, _)) => {
            let name = last_word(without_type_arguments(cast.trim_end_matches(['*', ' '])));
            vec![Link { name, at: start, is_type: true, ..Link::default() }]
        }
        None if inner.matches(')').count() > MOST_LINKS => vec![Link::default()],
        None => chain(text),
    }
}

/// Whether a type's name would follow `new` here, with or without a qualifier.
pub fn follows_new(before: &str) -> bool {
    let start = before.trim_end_matches(|c: char| c.is_alphanumeric() || "_.:\\".contains(c));
    start.ends_with(' ') && last_word(start.trim_end()) == "new"
}

/// Where the bracket opens that a text ends with.
fn opening(text: &str) -> Option<usize> {
    text.ends_with([')', ']', '}']).then(|| unclosed(text, 0))?
}

/// Reads back from the end of a text, which is inside `depth` brackets, to the bracket where that comes to none.
fn unclosed(text: &str, mut depth: i32) -> Option<usize> {
    for (at, byte) in text.bytes().enumerate().rev().take(REACH) {
        depth += i32::from(b")]}".contains(&byte)) - i32::from(b"([{".contains(&byte));
        if depth == 0 {
            return Some(at);
        }
    }
    None
}

/// The length of the brackets that a text starts with.
pub fn brackets_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, byte) in text.bytes().enumerate().take(REACH) {
        depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
        if depth <= 0 {
            return (at > 0).then_some(at + 1);
        }
    }
    None
}

fn may_be_in_type(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_<>,.:?*&[] \n".contains(&byte)
}

/// `List` for `List<Cart>`.
pub fn without_type_arguments(text: &str) -> &str {
    if !text.ends_with('>') || text.ends_with("->") {
        return text;
    }
    let mut depth = 0;
    for (at, byte) in text.bytes().enumerate().rev().take_while(|(_, byte)| may_be_in_type(*byte)) {
        depth += i32::from(byte == b'>') - i32::from(byte == b'<');
        if depth == 0 {
            return &text[..at];
        }
    }
    text
}

/// The length of the `<…>` that a text starts with, or 0.
pub fn type_arguments_length(text: &str) -> usize {
    let mut depth = 0;
    for (at, byte) in text.bytes().enumerate().take_while(|(_, byte)| may_be_in_type(*byte)) {
        depth += i32::from(byte == b'<') - i32::from(byte == b'>');
        if depth <= 0 {
            return if at > 0 { at + 1 } else { 0 };
        }
    }
    0
}

/// The length of the expression that a text starts with, as far as [`chain`] would read it.
pub fn chain_length(text: &str) -> usize {
    let mut rest = text.trim_start_matches([' ', '\n', '&', '*', '$']);
    if matches!(first_word(rest), "new" | "await" | "range") {
        rest = rest[first_word(rest).len()..].trim_start();
    }
    loop {
        rest = &rest[first_word(rest).len()..];
        rest = &rest[type_arguments_length(rest)..];
        while let Some(length) = brackets_length(rest) {
            rest = &rest[length..];
        }
        match SPLITTERS.iter().find_map(|splitter| rest.trim_start().strip_prefix(splitter)) {
            Some(member) => rest = member.trim_start(),
            None => return text.len() - rest.len(),
        }
    }
}

/// The items in the round brackets that a text starts with, each with its offset.
pub fn items(text: &str) -> Option<Vec<(usize, &str)>> {
    let end = brackets_length(text).filter(|_| text.starts_with('('))? - 1;
    let (mut items, mut start, mut at) = (Vec::new(), 1, 1);
    while at < end {
        match text.as_bytes()[at] {
            b'(' | b'[' | b'{' => at += brackets_length(&text[at..end]).unwrap_or(1) - 1,
            b'<' if !text[..at].ends_with([' ', '<']) => at += type_arguments_length(&text[at..end]).saturating_sub(1),
            b',' => items.push((std::mem::replace(&mut start, at + 1), at)),
            _ => {}
        }
        at += 1;
    }
    items.push((start, end));
    Some(
        items
            .into_iter()
            .map(|(start, end)| (start, &text[start..end]))
            .filter(|(_, it)| !it.trim().is_empty())
            .collect(),
    )
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_receiver_is_read_back_to_its_start() {
        let cases = [
            ("n = shop.carts(a.b)[0]\n  .", "shop carts"),
            ("f($this->cart?->", "this cart"),
            ("new shop.Cart<A, B>(1).", "Cart"),
            ("((Cart) thing).", "Cart"),
            ("x + (*cart).", "cart"),
            ("def f() -> ", ""),
            ("return ", ""),
        ];
        for (before, expected) in cases {
            assert_eq!(
                receiver(before).iter().map(|link| link.name).collect::<Vec<_>>().join(" "),
                expected,
                "{before}"
            );
        }
    }

    #[test]
    fn commas_inside_an_item_do_not_end_it() {
        let found = items("(Map<A, B> m, f(1, 2), a < b, c > d,)").unwrap_or_default();
        assert_eq!(
            found.iter().map(|(_, item)| item.trim()).collect::<Vec<_>>(),
            ["Map<A, B> m", "f(1, 2)", "a < b", "c > d"]
        );
    }

    proptest! {
        #[test]
        fn any_text_can_be_read(text in r#"[aé.,:<>()\[\]{}"'`/*#\\ \n-]{0,40}"#) {
            for comments in [Comments::Slashes, Comments::Hash, Comments::Unknown] {
                let code = blanked(&text, comments, usize::MAX);
                prop_assert!(code.match_indices('\n').eq(text.match_indices('\n')) && code.len() == text.len());
            }
            prop_assert!(chain(&text).iter().all(|link| link.name.is_empty() || text.contains(link.name)));
            prop_assert!(text.is_char_boundary(chain_length(&text)));
            prop_assert!(items(&text).into_iter().flatten().all(|(at, item)| text[at..].starts_with(item)));
        }
    }
}
