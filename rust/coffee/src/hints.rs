//! Comments, and the types that they name.

use ferrite_lexer::{is_name, is_name_char};

use crate::outline::{Outline, Span};

/// A type as a comment or a table writes it: `Name`, `Name[]` or `Array<Name>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TypeName<'a> {
    pub path: &'a str,
    pub is_list: bool,
}

impl<'a> TypeName<'a> {
    pub fn read(written: &'a str) -> Option<Self> {
        // Of `?A|B`, the first.
        let written = written.split('|').next()?.trim().trim_start_matches(['?', '!']).trim_end_matches('=');
        let inner = ["Array<", "Array.<"].iter().find_map(|start| written.strip_prefix(start)?.strip_suffix('>'));
        let item = inner.or(written.strip_suffix("[]"));
        let path = match item.unwrap_or(written).split('<').next()? {
            "string" => "String",
            "number" => "Number",
            "boolean" => "Boolean",
            other => other,
        };
        path.split('.').all(is_name).then_some(Self { path, is_list: item.is_some() })
    }
}

/// A type in brackets, with the words on either side.
struct Hint<'a> {
    before: &'a str,
    name: TypeName<'a>,
    after: &'a str,
}

impl Outline {
    /// The comments that stand on lines of their own, straight above the line of an offset.
    pub fn comment_above(&self, offset: u32) -> &str {
        let line_start = |offset: usize| self.text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
        let earlier = &self.comments[..self.comments.partition_point(|comment| comment.end <= offset)];
        if earlier.is_empty() {
            return "";
        }
        let mut end = line_start(offset as usize);
        // The comment on an exported class stands above both lines.
        if self.text[..end].trim_end().ends_with("exports =") {
            end = line_start(self.text[..end].trim_end().len());
        }
        let mut start = end;
        for comment in earlier.iter().rev().map(|comment| comment.range()).skip_while(|comment| comment.end > end) {
            let gap = &self.text[comment.end..start];
            let margin = self.text[..comment.start].trim_end_matches([' ', '\t']);
            let is_adjacent = gap.trim_start().is_empty() && gap.matches('\n').count() <= 1;
            if !is_adjacent || !(margin.is_empty() || margin.ends_with('\n')) {
                break;
            }
            start = comment.start;
        }
        self.text[start..end].trim_end()
    }

    /// The hint at the end of a name's line, else on the line above.
    pub fn assignment_hint(&self, name: Span) -> Option<TypeName<'_>> {
        let next = self.comments.get(self.comments.partition_point(|comment| comment.start < name.end));
        let trailing = next.filter(|next| !self.at(Span { start: name.end, end: next.start }).contains('\n'));
        let lines = trailing.and_then(|&comment| self.at(comment).lines().next());
        let lines = lines.into_iter().chain(self.comment_above(name.start).lines().next_back());
        lines.flat_map(hints).next().map(|hint| hint.name)
    }
}

/// `[Type] name`, `name [Type]`, or as Atom writes it, ``* `name` A {Type}``.
pub fn parameter_hint<'a>(comment: &'a str, name: &str, all: &[&str]) -> Option<TypeName<'a>> {
    let is_for = |hint: &Hint| {
        let is_taken = hint.before == "@return" || all.contains(&hint.before.trim_start_matches('@'));
        (if is_taken { hint.before } else { hint.after }).trim_start_matches('@') == name
    };
    let in_line = |line: &'a str| {
        let words = line.trim_start_matches([' ', '\t', '#', '/']).trim_start_matches("* ").trim_start_matches('`');
        if let Some(rest) = words.strip_prefix(name).filter(|rest| rest.starts_with("` ") || rest.starts_with(" - ")) {
            return in_prose(rest).or_else(|| hints(line).next().map(|hint| hint.name));
        }
        // In `[A] a, [B] b`, the word before `[B]` is a parameter too.
        let leads = hints(line).next().is_some_and(|first| all.contains(&first.after) && !all.contains(&first.before));
        hints(line).find(|hint| if leads { hint.after == name } else { is_for(hint) }).map(|hint| hint.name)
    };
    comment.lines().find_map(in_line)
}

/// `@return [Type]`, or `Returns a {Type}`.
pub fn return_hint(comment: &str) -> Option<TypeName<'_>> {
    let tagged = comment.lines().flat_map(hints).find(|hint| matches!(hint.before, "@return" | "@returns"));
    tagged.map(|hint| hint.name).or_else(|| comment.lines().find_map(|line| in_prose(line.split_once("Returns a")?.1)))
}

/// The `{Type}` that a phrase starts with, give or take a few words.
fn in_prose(phrase: &str) -> Option<TypeName<'_>> {
    let (lead, rest) = phrase.split_once('{')?;
    let (written, rest) = rest.split_once('}')?;
    if lead.split_whitespace().count() > 3 {
        return None;
    }
    let item = rest.strip_prefix(" of {").and_then(|rest| TypeName::read(rest.split_once('}')?.0));
    item.filter(|_| written == "Array").map(|item| TypeName { is_list: true, ..item }).or(TypeName::read(written))
}

fn hints(line: &str) -> impl Iterator<Item = Hint<'_>> {
    let is_word = |c: char| is_name_char(c) || c == '@';
    line.match_indices(['[', '{']).filter_map(move |(at, bracket)| {
        let (head, tail) = (&line[..at], &line[at + 1..]);
        let length = if bracket == "[" { tail.find(['[', ']'])? } else { tail.find(['{', '}'])? };
        let name = TypeName::read(&tail[..length])?;
        let (before, after) = (head.trim_end(), tail[length + 1..].trim_start());
        let before = &before[before.trim_end_matches(is_word).len()..];
        let after = &after[..after.len() - after.trim_start_matches(is_word).len()];
        // Not `list[i]`, nor a Markdown link. Braces are JSDoc's, and follow its tags.
        let is_apart = !head.ends_with(is_name_char) && !tail[length + 1..].starts_with('(');
        (is_apart && (bracket == "[" || before.starts_with('@'))).then_some(Hint { before, name, after })
    })
}
