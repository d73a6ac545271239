//! Comments, and the type hints in them.

use ferrite_lexer::{is_name, is_name_char};

use super::Text;

/// A type in brackets, with the words on either side.
struct Hint<'a> {
    before: &'a str,
    name: &'a str,
    after: &'a str,
}

impl<'a> Text<'a> {
    pub fn is_in_comment(&self, offset: usize) -> bool {
        let comments = &self.tokens.comments;
        comments.get(comments.partition_point(|it| it.end < offset)).is_some_and(|it| it.start < offset)
    }

    /// The comments that stand on lines of their own, straight above a token's line.
    pub fn comment_above(&self, index: usize) -> &'a str {
        let (first, comments) = (self.first_of(self.line(index)), &self.tokens.comments);
        let end = self.tokens[first].start.min(self.code.len());
        let mut start = end;
        for comment in comments[..comments.partition_point(|it| it.end <= end)].iter().rev() {
            let (gap, margin) =
                (&self.code[comment.end..start], self.code[..comment.start].trim_end_matches([' ', '\t']));
            if !gap.trim_start().is_empty()
                || gap.matches('\n').count() > 1
                || !(margin.is_empty() || margin.ends_with('\n'))
            {
                break;
            }
            start = comment.start;
        }
        self.code[start..end].trim_end()
    }

    /// The hint at the end of a token's line, else on the line above.
    pub(super) fn assignment_hint(&self, index: usize) -> Option<&'a str> {
        let last = self.tokens[self.first_of(self.line(index) + 1) - 1].end();
        let trailing =
            self.code[last..].trim_start_matches([' ', '\t']).strip_prefix('#').and_then(|it| it.lines().next());
        let lines = trailing.into_iter().chain(self.comment_above(index).lines().next_back());
        lines.flat_map(hints).next().map(|hint| hint.name)
    }
}

/// `[Type] name`, or `name [Type]`.
pub fn parameter_hint<'a>(comment: &'a str, name: &str, all: &[Box<str>]) -> Option<&'a str> {
    let is_for = |hint: &Hint| {
        let is_taken =
            hint.before == "@return" || all.iter().any(|other| **other == *hint.before.trim_start_matches('@'));
        (if is_taken { hint.before } else { hint.after }).trim_start_matches('@') == name
    };
    let in_line = |line| {
        // In `[A] a, [B] b`, the word before `[B]` is a parameter too.
        let leads = hints(line).next().is_some_and(|first| {
            all.iter().any(|it| **it == *first.after) && !all.iter().any(|it| **it == *first.before)
        });
        hints(line).find(|hint| if leads { hint.after == name } else { is_for(hint) })
    };
    comment.lines().find_map(in_line).map(|hint| hint.name)
}

pub fn return_hint(comment: &str) -> Option<&str> {
    comment.lines().flat_map(hints).find(|hint| matches!(hint.before, "@return" | "@returns")).map(|hint| hint.name)
}

fn hints(line: &str) -> impl Iterator<Item = Hint<'_>> {
    let is_word = |c: char| is_name_char(c) || c == '@';
    line.match_indices(['[', '{']).filter_map(move |(at, bracket)| {
        let (head, tail) = (&line[..at], &line[at + 1..]);
        let length = tail.find(['[', ']', '{', '}'])?;
        // `Array<String>` is an Array.
        let name = tail[..length].split('<').next()?.trim();
        let (before, after) = (head.trim_end(), tail[length + 1..].trim_start());
        let before = &before[before.trim_end_matches(is_word).len()..];
        let after = &after[..after.len() - after.trim_start_matches(is_word).len()];
        // Not `list[i]`, nor a Markdown link. Braces are JSDoc's, and follow its tags.
        let is_apart = !head.ends_with(is_name_char) && !tail[length + 1..].starts_with('(');
        (is_apart && name.split('.').all(is_name) && (bracket == "[" || before.starts_with('@'))).then_some(Hint {
            before,
            name,
            after,
        })
    })
}
