//! What the caret stands in.

use std::ops::Range;

use crate::Session;
use crate::syntax::{Attributes, Kind, Tokens, strings};

/// How many tokens before the caret may belong to its call or tag.
const REACH: usize = 20_000;
const MOST_NESTING: usize = 100;
/// In these, `#…#` is an expression.
const WITH_HASHES: [&str; 3] = ["cfoutput", "cfquery", "cfmail"];
/// Their names alone are enough to make a statement a tag.
const SCRIPT_TAGS: &str = "abort admin application cache component content cookie dbinfo directory document dump execute \
    exit feed file flush ftp header htmlhead http httpparam image include interface invoke invokeargument ldap location \
    lock log loop mail mailparam mailpart module object param pdf procparam procresult property query queryparam \
    savecontent schedule setting silent spreadsheet storedproc thread timer trace transaction wddx zip zipparam";

/// Without its `cf`.
pub fn is_script_tag(name: &str) -> bool {
    SCRIPT_TAGS.split(' ').any(|it| it.eq_ignore_ascii_case(name))
}

pub struct Caret<'t, 'a> {
    /// The file's, or those of the `#…#` that it is in.
    pub tokens: &'t Tokens<'a>,
    pub offset: usize,
    /// The last token that starts before it.
    pub index: usize,
}

/// A call whose arguments hold the caret.
pub struct Call<'a> {
    /// The token before its parenthesis.
    pub name: usize,
    pub argument: usize,
    /// Of a named argument.
    pub key: Option<&'a str>,
    /// The caret is in a closure or a struct within it.
    pub is_in_braces: bool,
}

/// A tag, or its form in script, whose attributes hold the caret.
pub struct Tag<'a> {
    /// With `cf`, unless it is a custom tag.
    pub name: String,
    pub first: usize,
    /// The one whose name or value holds the caret.
    pub attribute: Option<&'a str>,
}

impl<'a> Session<'a> {
    /// `None` in a comment.
    pub(crate) fn with_caret<T>(&self, then: impl FnOnce(&Caret<'_, 'a>) -> Option<T>) -> Option<T> {
        let mut inner = None;
        for _ in 0..MOST_NESTING {
            let Some(hole) = Caret::new(inner.as_ref().unwrap_or(&self.tokens), self.offset).hole() else { break };
            inner = Some(Tokens::of_script(self.text, hole));
        }
        let caret = Caret::new(inner.as_ref().unwrap_or(&self.tokens), self.offset);
        let comment = caret.tokens.comments.iter().rfind(|it| it.at < self.offset);
        let is_in_comment =
            comment.is_some_and(|it| self.offset < it.end() + usize::from(it.is_cut || it.text.starts_with("//")));
        if is_in_comment { None } else { then(&caret) }
    }
}

impl<'t, 'a> Caret<'t, 'a> {
    fn new(tokens: &'t Tokens<'a>, offset: usize) -> Self {
        Self { tokens, offset, index: tokens.count_before(offset).wrapping_sub(1) }
    }

    fn hole(&self) -> Option<Range<usize>> {
        let token = &self.tokens[self.index];
        let holes = match token.kind {
            Kind::String if self.is_in_string() => strings::holes(token.text),
            Kind::Template if self.takes_hashes() => {
                // No expression spans lines here, so a lone hash on an earlier one is no matter.
                let start =
                    token.text[..(self.offset - token.at).min(token.text.len())].rfind('\n').map_or(0, |at| at + 1);
                let line = token.text[start..].lines().next().unwrap_or_default();
                strings::holes_in_text(line).into_iter().map(|it| it.start + start..it.end + start).collect()
            }
            _ => return None,
        };
        holes
            .into_iter()
            .map(|it| token.at + it.start..token.at + it.end)
            .find(|it| it.start <= self.offset && self.offset <= it.end)
    }

    fn takes_hashes(&self) -> bool {
        let tags = self.tokens.all[..self.index].iter().filter(|it| matches!(it.kind, Kind::TagOpen | Kind::TagClose));
        let tags = tags.filter(|it| {
            WITH_HASHES.iter().chain(&["cffunction"]).any(|name| it.tag_name().eq_ignore_ascii_case(name))
        });
        tags.map(|it| if it.kind == Kind::TagOpen { 1 } else { -1 }).sum::<i64>() > 0
    }

    pub fn is_in_string(&self) -> bool {
        let token = &self.tokens[self.index];
        token.kind == Kind::String && self.offset < token.end() + usize::from(token.is_cut)
    }

    pub fn is_in_tag(&self) -> bool {
        let token = &self.tokens[self.index];
        token.is_in_tag && !(token.kind == Kind::TagEnd && self.offset >= token.end())
    }

    pub fn is_in_template(&self) -> bool {
        !self.is_in_tag() && !self.tokens.scripts.iter().any(|it| it.start <= self.offset && self.offset <= it.end)
    }

    /// The token that holds the caret or ends at it, unless a word starts there.
    pub fn token(&self) -> usize {
        let next = self.index.wrapping_add(1);
        let starts_here = self.tokens[next].at == self.offset
            && matches!(self.tokens[next].kind, Kind::Word | Kind::TagOpen | Kind::TagClose | Kind::String);
        if starts_here && !(self.tokens[self.index].is_word() && self.tokens.is_attached(next)) {
            next
        } else {
            self.index
        }
    }

    /// The last token before the word that is being typed.
    pub fn lead(&self) -> usize {
        let token = &self.tokens[self.index];
        self.index.wrapping_sub(usize::from(token.is_word() && self.offset <= token.end()))
    }

    /// Whether the word that is being typed would be the first of a statement.
    pub fn starts_statement(&self) -> bool {
        let (tokens, lead) = (self.tokens, self.lead());
        let is_on_new_line = || tokens.source.get(tokens[lead].end()..self.offset).is_some_and(|it| it.contains('\n'));
        let is_in_block = self
            .openers()
            .next()
            .is_none_or(|it| tokens[it.0].is("{") && !tokens.before(it.0).is_any(&["=", "(", ","]));
        let is_first = match tokens[lead].kind {
            Kind::Nothing => tokens.scripts.first().is_some_and(|it| it.start == 0),
            Kind::TagEnd => true,
            Kind::Sign => tokens[lead].is_any(&[";", "{", "}"]) || (tokens[lead].is(")") && is_on_new_line()),
            _ => is_on_new_line(),
        };
        is_first && is_in_block && !self.is_in_tag()
    }

    /// The brackets that are open at the caret, from the inside out, each with the commas and the item in between.
    fn openers(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let (tokens, mut at) = (self.tokens, self.index.wrapping_add(1));
        let least = at.saturating_sub(REACH);
        std::iter::from_fn(move || {
            let (mut commas, mut item) = (0, None);
            while at > least {
                at -= 1;
                match (tokens[at].kind, tokens[at].text) {
                    (Kind::Sign, "(" | "[" | "{") => return Some((at, commas, item.unwrap_or(at + 1))),
                    (Kind::Sign, ",") => (commas, item) = (commas + 1, item.or(Some(at + 1))),
                    (Kind::Sign, ")" | "]" | "}") => at = tokens.partner(at).unwrap_or(at),
                    (Kind::TagOpen | Kind::TagEnd | Kind::TagClose, _) => at = least,
                    _ => {}
                }
            }
            None
        })
    }

    /// From the inside out.
    pub fn calls(&self) -> impl Iterator<Item = Call<'a>> {
        let (tokens, mut is_in_braces) = (self.tokens, false);
        self.openers().filter_map(move |(open, argument, item)| {
            is_in_braces |= tokens[open].is("{");
            let name = open.wrapping_sub(1);
            let key = (tokens[item].is_word() && tokens[item + 1].is_any(&["=", ":"])).then(|| tokens[item].text);
            let is_call = tokens[open].is("(") && tokens[name].is_word() && !tokens.before(name).is("function");
            is_call.then_some(Call { name, argument, key, is_in_braces })
        })
    }

    /// The key, with its parents, of the struct that the caret is directly in: `this.ormSettings`.
    pub fn struct_name(&self) -> Option<&'a str> {
        let (open, _, item) =
            self.openers().next().filter(|it| self.tokens[it.0].is("{") && self.tokens.before(it.0).is("="))?;
        let last = open.checked_sub(2).filter(|_| self.lead() + 1 == item)?;
        Some(self.tokens.text(self.tokens.path_start(last), last))
    }

    pub fn tag(&self) -> Option<Tag<'a>> {
        let tokens = self.tokens;
        let mut before = (0..self.index.wrapping_add(1)).rev().take(REACH);
        let (first, name) = if self.is_in_tag() {
            let first =
                before.find(|&it| tokens[it].kind == Kind::TagOpen).filter(|&it| !tokens[it].opens_expression_tag())?;
            (first, tokens[first].tag_name().to_owned())
        } else if let Some(call) = self.calls().next().filter(|it| !it.is_in_braces) {
            let name = tokens[call.name].text.to_lowercase();
            (name.starts_with("cf") && !tokens.before(call.name).is_dot()).then_some((call.name, name))?
        } else {
            let mut statement =
                before.take_while(|&it| tokens[it].kind != Kind::Sign || !tokens[it].is_any(&[";", "{", "}"]));
            let starts = |&it: &usize| {
                let is_first =
                    tokens.starts_line(it) || tokens.before(it).is_any(&[";", "{", "}", ">", "abstract", "final"]);
                is_first
                    && is_script_tag(tokens[it].text)
                    && tokens[it].end() < self.offset
                    && !tokens[it + 1].is_any(&["=", ".", "(", "["])
            };
            self.openers().next().is_none_or(|it| tokens[it.0].is("{")).then_some(())?;
            let first = statement.find(starts).filter(|&it| Attributes::read(tokens, it + 1).end >= self.index)?;
            (first, format!("cf{}", tokens[first].text.to_lowercase()))
        };
        let here = self.token();
        let key = if tokens.before(here).is("=") {
            here.wrapping_sub(2)
        } else if tokens[here].is("=") {
            here.wrapping_sub(1)
        } else {
            here
        };
        let is_on = key > first && tokens[key].is_word() && self.offset <= tokens[here].end();
        Some(Tag { name, first, attribute: is_on.then(|| tokens[key].text) })
    }
}
