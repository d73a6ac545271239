//! A text's tokens, and ways to move among them.

use std::ops::{Index, Range};

use super::lexer::Lexer;
use super::token::{Kind, Token};

const UNPAIRED: u32 = u32::MAX;

pub struct Tokens<'a> {
    pub source: &'a str,
    pub all: Vec<Token<'a>>,
    pub comments: Vec<Token<'a>>,
    /// The bytes of each `<cfscript>`'s content, or all of a script file's.
    pub scripts: Vec<Range<usize>>,
    partners: Vec<u32>,
}

impl<'a> Index<usize> for Tokens<'a> {
    type Output = Token<'a>;

    fn index(&self, index: usize) -> &Token<'a> {
        const NOTHING: Token = Token { kind: Kind::Nothing, text: "", at: usize::MAX, is_in_tag: false, is_cut: false };
        self.all.get(index).unwrap_or(&NOTHING)
    }
}

impl<'a> Tokens<'a> {
    /// The file's name helps to tell script from tags.
    pub fn of_file(name: &str, source: &'a str) -> Self {
        let is_script = super::lexer::is_script(name, source);
        let (forgiving, has_doubts) = Self::read(source, 0..source.len(), is_script, true);
        // A string that seems to swallow a function may well be meant to, if all else is then in order.
        let strict = has_doubts.then(|| Self::read(source, 0..source.len(), is_script, false).0);
        strict.filter(|it| it.first_fault(0..it.all.len()).is_none()).unwrap_or(forgiving)
    }

    /// Of an expression within a text.
    pub fn of_script(source: &'a str, range: Range<usize>) -> Self {
        Self::read(source, range, true, true).0
    }

    /// Of tags within a text.
    pub fn of_template(source: &'a str, range: Range<usize>) -> Self {
        Self::read(source, range, false, false).0
    }

    /// The tokens and comments that start in a range of bytes, in order.
    pub fn with_comments(&self, range: Range<usize>) -> Vec<Token<'a>> {
        let inside = |all: &[Token]| {
            all.partition_point(|it| it.at < range.start)..all.partition_point(|it| it.at < range.end.max(range.start))
        };
        let mut all = [&self.all[inside(&self.all)], &self.comments[inside(&self.comments)]].concat();
        all.sort_by_key(|token| token.at);
        all
    }

    /// The token that ends the tag which this one opens, or else the first that is not in it.
    pub fn tag_end(&self, open: usize) -> usize {
        let is_inside = |it: &Token| it.is_in_tag && !matches!(it.kind, Kind::TagOpen | Kind::TagEnd);
        open + 1 + self.all[open + 1..].iter().take_while(|it| is_inside(it)).count()
    }

    fn read(source: &'a str, range: Range<usize>, is_script: bool, forgives: bool) -> (Self, bool) {
        let mut lexer = Lexer::new(&source[..range.end], range.start, forgives);
        if is_script {
            lexer.script(false)
        } else {
            lexer.template()
        }
        let partners = pair(&lexer.tokens);
        (
            Self { source, all: lexer.tokens, comments: lexer.comments, scripts: lexer.scripts, partners },
            lexer.has_doubts,
        )
    }

    /// The other bracket of a pair.
    pub fn partner(&self, index: usize) -> Option<usize> {
        self.partners.get(index).filter(|&&other| other != UNPAIRED).map(|&other| other as usize)
    }

    /// The next token, past the group that this one opens.
    pub fn after(&self, index: usize) -> usize {
        self.partner(index).unwrap_or(0).max(index) + 1
    }

    /// The offset of the first unfinished string or lone bracket.
    pub fn first_fault(&self, range: Range<usize>) -> Option<usize> {
        let is_lone =
            |it: usize| self[it].kind == Kind::Sign && "()[]{}".contains(self[it].text) && self.partner(it).is_none();
        range.into_iter().find(|&it| self[it].is_cut || is_lone(it)).map(|it| self[it].at)
    }

    /// How many tokens start before an offset.
    pub fn count_before(&self, offset: usize) -> usize {
        self.all.partition_point(|token| token.at < offset)
    }

    pub fn starts_line(&self, index: usize) -> bool {
        index == 0 || index >= self.all.len() || self.source[self[index - 1].end()..self[index].at].contains('\n')
    }

    pub fn is_attached(&self, index: usize) -> bool {
        index > 0 && self[index - 1].end() == self[index].at
    }

    /// The text from one token to another, both included.
    pub fn text(&self, first: usize, last: usize) -> &'a str {
        &self.source[self[first].at..self[last].end()]
    }

    /// The first word of the `a.b.c` that has this one.
    pub fn path_start(&self, mut index: usize) -> usize {
        while index >= 2 && self[index - 1].is_dot() && self[index - 2].is_word() {
            index -= 2;
        }
        index
    }

    /// Its last.
    pub fn path_end(&self, mut index: usize) -> usize {
        while self[index + 1].is_dot() && self[index + 2].is_word() && self.is_attached(index + 2) {
            index += 2;
        }
        index
    }

    pub fn before(&self, index: usize) -> &Token<'a> {
        &self[index.wrapping_sub(1)]
    }

    /// The token after the expression that starts at this one.
    pub fn expression_end(&self, first: usize) -> usize {
        let is_operator =
            |it: &Token| it.kind == Kind::Sign && !it.is_any(&["(", ")", "[", "]", "{", "}", ";", "++", "--", "!"]);
        let is_over = |&it: &usize| {
            let (token, is_joined) = (&self[it], is_operator(&self[it]) || is_operator(self.before(it)));
            token.is_any(&[";", ",", ")", "]", "}"])
                || matches!(token.kind, Kind::TagOpen | Kind::TagEnd | Kind::TagClose | Kind::Nothing)
                || (it > first && !token.is_in_tag && self.starts_line(it) && !is_joined)
        };
        std::iter::successors(Some(first), |&it| Some(self.after(it))).find(is_over).unwrap_or(first)
    }

    /// The comment that ends just above or before a token.
    pub fn comment_before(&self, index: usize) -> Option<&Token<'a>> {
        let comment = self.comments[..self.comments.partition_point(|it| it.at < self[index].at)].last()?;
        self.source[comment.end()..self[index].at].trim_start().is_empty().then_some(comment)
    }

    /// The items between an opening bracket and `end`, without their commas.
    pub fn items(&self, open: usize, end: usize) -> Vec<Range<usize>> {
        let (mut items, mut start, mut at) = (Vec::new(), open + 1, open + 1);
        while at < end {
            if self[at].is(",") {
                items.push(std::mem::replace(&mut start, at + 1)..at);
            }
            at = self.after(at);
        }
        items.push(start..end);
        items
    }
}

/// A brace closes whatever is open within it, and a tag's edge closes all, so a lone bracket costs little.
fn pair(tokens: &[Token]) -> Vec<u32> {
    let (mut partners, mut open, mut braces) = (vec![UNPAIRED; tokens.len()], Vec::<usize>::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let opener = match (token.kind, token.text.as_bytes()[0]) {
            (Kind::Sign, byte @ (b'(' | b'[' | b'{')) => {
                braces += usize::from(byte == b'{');
                open.push(index);
                None
            }
            (Kind::Sign, b')') => open.pop_if(|it| tokens[*it].text == "("),
            (Kind::Sign, b']') => open.pop_if(|it| tokens[*it].text == "["),
            (Kind::Sign, b'}') if braces > 0 => {
                braces -= 1;
                std::iter::from_fn(|| open.pop()).find(|&it| tokens[it].text == "{")
            }
            (Kind::TagOpen | Kind::TagEnd | Kind::TagClose, _) => {
                (open, braces) = (Vec::new(), 0);
                None
            }
            _ => None,
        };
        if let Some(opener) = opener {
            (partners[opener], partners[index]) = (index as u32, opener as u32);
        }
    }
    partners
}
