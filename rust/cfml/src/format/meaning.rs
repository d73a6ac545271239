//! Whether two texts are the same program.

use crate::syntax::{Kind, Token, Tokens, strings};

/// Of strings in expressions in strings, and of tags in script in tags. Below it, texts must be equal.
const MOST_NESTING: usize = 70;

/// With `is_loose`, what only cfformat's rules change is no difference: spare commas, the sign after a key and its
/// quotes, the blanks of a template, and the order of a doc comment's lines.
pub fn is_same(old: &Tokens, new: &Tokens, is_loose: bool) -> bool {
    Comparison { is_loose, depth: 0 }.tokens(old, new)
}

/// The tokens that no formatting adds or takes away.
pub fn solid<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = &'t Token<'a>> {
    tokens.iter().filter(|it| !it.is(",") && !it.text.trim_start().is_empty())
}

#[derive(Clone, Copy)]
struct Comparison {
    is_loose: bool,
    depth: usize,
}

impl Comparison {
    fn tokens(self, old: &Tokens, new: &Tokens) -> bool {
        let (mut olds, mut news) = (self.counted(old), self.counted(new));
        let is_code_same = olds.all(|at| news.next().is_some_and(|it| self.token(old, at, new, it)));
        is_code_same
            && news.next().is_none()
            && old.comments.len() == new.comments.len()
            && old.comments.iter().zip(&new.comments).all(|(old, new)| self.comment(old.text, new.text))
    }

    fn counted(self, tokens: &Tokens) -> impl Iterator<Item = usize> {
        let is_spare = move |it: usize| match tokens[it].kind {
            Kind::Template => tokens[it].text.trim_start().is_empty(),
            Kind::Sign if tokens[it].text == "," => {
                tokens[it + 1].is_any(&[",", ")", "]", "}"]) || tokens[it + 2].is_any(&["=", ":"])
            }
            _ => false,
        };
        (0..tokens.all.len()).filter(move |&it| !(self.is_loose && is_spare(it)))
    }

    fn token(self, olds: &Tokens, old_at: usize, news: &Tokens, new_at: usize) -> bool {
        let (old, new, inner) = (&olds[old_at], &news[new_at], Self { depth: self.depth + 1, ..self });
        match (old.kind, new.kind) {
            (left, right) if left == right && old.text == new.text => true,
            _ if old.is_cut || new.is_cut || self.depth > MOST_NESTING => false,
            (Kind::Word, Kind::Word) => old.is(new.text),
            (Kind::String, Kind::String) => inner.string(old.text, new.text),
            _ if !self.is_loose => false,
            (Kind::TagOpen, Kind::TagOpen) | (Kind::TagClose, Kind::TagClose) => {
                old.tag_name().eq_ignore_ascii_case(new.tag_name())
            }
            (Kind::Sign, Kind::Sign) => old.is_any(&[":", "="]) && new.is_any(&[":", "="]),
            (Kind::Word, Kind::String) => new.string() == Some(old.text) && olds[old_at + 1].is_any(&[":", "="]),
            (Kind::Template, Kind::Template) => firm(old.text).eq(firm(new.text)),
            (Kind::Island, Kind::Island) => inner
                .tokens(&Tokens::of_template(olds.source, old.span()), &Tokens::of_template(news.source, new.span())),
            _ => false,
        }
    }

    fn string(self, old: &str, new: &str) -> bool {
        let new = strings::requoted(new, &old[..1]);
        if old == new {
            return true;
        }
        let (old_holes, new_holes, mut starts) = (strings::holes(old), strings::holes(&new), (0, 0));
        self.is_loose
            && old_holes.len() == new_holes.len()
            && old_holes.into_iter().zip(new_holes).all(|(left, right)| {
                let (left_start, right_start) = std::mem::replace(&mut starts, (left.end, right.end));
                old[left_start..left.start] == new[right_start..right.start]
                    && self.tokens(&Tokens::of_script(old, left), &Tokens::of_script(&new, right))
            })
            && old[starts.0..] == new[starts.1..]
    }

    fn comment(self, old: &str, new: &str) -> bool {
        let sorted = |text: &str| {
            let mut bytes: Vec<_> = firm(&text.replace("@returns", "@return")).filter(|&it| it != b'*').collect();
            bytes.sort_unstable();
            bytes
        };
        old == new || firm(old).eq(firm(new)) || (self.is_loose && old.starts_with("/**") && sorted(old) == sorted(new))
    }
}

/// Without what formatting may change in a template's own tags and expressions.
fn firm(text: &str) -> impl Iterator<Item = u8> {
    let kept = text.bytes().filter(|it| !it.is_ascii_whitespace() && !b"\"',:=".contains(it));
    kept.map(|it| it.to_ascii_lowercase())
}
