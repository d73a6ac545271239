//! A file's tokens, with their brackets paired.

use std::ops::Range;

use super::scanner::{Kind, Scanner};

#[derive(Clone, Copy, Default)]
struct Token {
    kind: Kind,
    start: u32,
    end: u32,
    parent: u32,
    partner: u32,
}

/// Tokens are numbered from 1. Any other number gives an empty token, so a neighbour can always be looked at.
pub struct Tokens {
    pub source: String,
    all: Vec<Token>,
    /// In order.
    pub comments: Vec<Range<usize>>,
    pages: Vec<Range<usize>>,
}

impl Tokens {
    pub fn new(source: String) -> Self {
        let (mut comments, mut pages) = (Vec::new(), Vec::new());
        let mut pairing = Pairing { source: source.as_bytes(), all: vec![Token::default()], open: Vec::new() };
        let mut scanner = Scanner::new(&source);
        while let Some((kind, start)) = scanner.next_piece() {
            match kind {
                Kind::Comment => comments.push(start..scanner.at),
                Kind::Page => pages.push(start..scanner.at),
                _ => pairing.add(Token { kind, start: start as u32, end: scanner.at as u32, ..Token::default() }),
            }
        }
        pairing.abandon_while(|_| true);
        Self { all: pairing.all, source, comments, pages }
    }

    fn get(&self, index: usize) -> Token {
        self.all.get(index).copied().unwrap_or_default()
    }

    pub fn indices(&self) -> Range<usize> {
        1..self.all.len()
    }

    pub fn kind(&self, index: usize) -> Kind {
        self.get(index).kind
    }

    pub fn bytes(&self, index: usize) -> Range<usize> {
        let token = self.get(index);
        token.start as usize..token.end as usize
    }

    pub fn text(&self, index: usize) -> &str {
        &self.source[self.bytes(index)]
    }

    /// The text of the token so many before.
    pub fn behind(&self, index: usize, count: usize) -> &str {
        self.text(index.saturating_sub(count))
    }

    /// Whether it is the keyword, and not a member of that name.
    pub fn is(&self, index: usize, keyword: &str) -> bool {
        self.text(index).eq_ignore_ascii_case(keyword) && !self.is_accessor(index.saturating_sub(1))
    }

    pub fn is_any(&self, index: usize, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| self.is(index, keyword))
    }

    pub fn is_accessor(&self, index: usize) -> bool {
        matches!(self.text(index), "->" | "?->" | "::")
    }

    pub fn is_opener(&self, index: usize) -> bool {
        matches!(self.text(index), "(" | "[" | "{" | "#[")
    }

    /// What stands between a string's quotes. The closing one may be missing.
    pub fn quoted(&self, index: usize) -> Option<&str> {
        let text = self.text(index);
        let quote = text.chars().next().filter(|quote| matches!(quote, '\'' | '"'))?;
        Some(text[1..].strip_suffix(quote).unwrap_or(&text[1..]))
    }

    /// If an offset is in a string's `{$…}`, the source with that code in the place of the string, at the same offsets.
    pub fn with_interpolation_as_code(&self, offset: usize) -> Option<String> {
        let string = self.bytes(self.before(offset));
        let text = &self.source[string.clone()];
        let interpolates =
            text.starts_with('"') || (text.starts_with("<<<") && !text[3..].trim_start().starts_with('\''));
        let typed = text.get(..offset - string.start).filter(|_| interpolates)?;
        let start = string.start + typed.rfind("{$").filter(|&at| !typed[at..].contains('}'))? + 1;
        let end = offset + self.source[offset..string.end].find(['}', '"']).unwrap_or(0);
        let blank = |bytes: Range<usize>| " ".repeat(bytes.len());
        let (before, after) = (&self.source[..string.start], &self.source[string.end..]);
        Some([before, &blank(string.start..start), &self.source[start..end], &blank(end..string.end), after].concat())
    }

    /// The opening bracket around it, or 0.
    pub fn parent(&self, index: usize) -> usize {
        self.get(index).parent as usize
    }

    /// From the innermost.
    pub fn ancestors(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(self.parent(index)), |&at| Some(self.parent(at))).take_while(|&at| at != 0)
    }

    /// Of a closing bracket, if it has one.
    pub fn opener(&self, index: usize) -> Option<usize> {
        let partner = self.get(index).partner as usize;
        (matches!(self.text(index), ")" | "]" | "}") && partner != 0).then_some(partner)
    }

    /// The next token, past all that an opening bracket holds.
    pub fn after(&self, index: usize) -> usize {
        index.max(self.get(index).partner as usize) + 1
    }

    /// From `first` on, those that are directly inside the same bracket. Closing brackets are left out.
    pub fn siblings(&self, first: usize) -> impl Iterator<Item = usize> {
        let parent = self.parent(first);
        std::iter::successors(Some(first), |&at| Some(self.after(at)))
            .take_while(move |&at| at < self.all.len() && self.parent(at) == parent && self.opener(at).is_none())
    }

    /// The tokens of each argument, parameter or element in a bracket.
    pub fn items(&self, opener: usize) -> Vec<Range<usize>> {
        let (mut items, mut item) = (Vec::new(), opener + 1..opener + 1);
        for at in self.siblings(opener + 1).take_while(|&at| self.parent(at) == opener) {
            item.end = self.after(at);
            if self.text(at) == "," {
                items.push(item.start..at);
                item.start = at + 1;
            }
        }
        items.extend((!item.is_empty()).then_some(item));
        items
    }

    /// The token after the expression that begins at `first`.
    pub fn end_of_expression(&self, first: usize) -> usize {
        let goes_on = |&at: &usize| !matches!(self.text(at), ";" | "," | "?>") && !self.is(at, "as");
        self.siblings(first).take_while(goes_on).last().map_or(first, |last| self.after(last))
    }

    /// The last one that starts before an offset, or 0.
    pub fn before(&self, offset: usize) -> usize {
        self.all[1..].partition_point(|token| (token.start as usize) < offset)
    }

    /// The bracket that is open just after a token, or 0.
    pub fn open_after(&self, index: usize) -> usize {
        if self.is_opener(index) { index } else { self.parent(index) }
    }

    /// Whether an offset is in neither a comment nor the page.
    pub fn is_code(&self, offset: usize) -> bool {
        let last = |ranges: &[Range<usize>]| ranges[..ranges.partition_point(|it| it.start <= offset)].last().cloned();
        let in_comment = last(&self.comments).is_some_and(|comment| {
            let is_closed = self.source[comment.clone()].ends_with("*/");
            comment.start < offset && (offset < comment.end || (offset == comment.end && !is_closed))
        });
        let in_page = last(&self.pages)
            .is_some_and(|page| offset < page.end || (offset == page.end && !self.source[page].ends_with("<?=")));
        !in_comment && !in_page
    }

    /// The last `/** */` that starts within some bytes.
    pub fn docblock_in(&self, bytes: Range<usize>) -> Range<usize> {
        let earlier = &self.comments[..self.comments.partition_point(|comment| comment.start < bytes.end)];
        let mut inside = earlier.iter().rev().take_while(|comment| comment.start >= bytes.start);
        inside.find(|comment| self.source[comment.start..].starts_with("/**")).cloned().unwrap_or_default()
    }
}

/// An opening bracket's partner is its closing one. If that has not been typed, it is the last token of the statement.
struct Pairing<'a> {
    source: &'a [u8],
    all: Vec<Token>,
    open: Vec<Open>,
}

#[derive(Clone, Copy)]
struct Open {
    index: u32,
    closer: u8,
    holds_statements: bool,
}

impl Pairing<'_> {
    fn add(&mut self, mut token: Token) {
        let index = self.all.len() as u32;
        let sign = if token.kind == Kind::Sign { self.source[token.end as usize - 1] } else { 0 };
        match sign {
            b';' => self.abandon_while(|open| !open.holds_statements),
            b')' | b']' | b'}' => {
                self.abandon_while(|open| open.closer != sign && open.closer != b'}');
                if let Some(open) = self.open.pop_if(|open| open.closer == sign) {
                    self.all[open.index as usize].partner = index;
                    token.partner = open.index;
                }
            }
            _ => {}
        }
        token.parent = self.open.last().map_or(0, |open| open.index);
        match sign {
            b'(' => {
                let last = self.all[self.all.len() - 1];
                let holds_statements = self.source[last.start as usize..last.end as usize].eq_ignore_ascii_case(b"for");
                self.open.push(Open { index, closer: b')', holds_statements });
            }
            b'[' => self.open.push(Open { index, closer: b']', holds_statements: false }),
            b'{' => self.open.push(Open { index, closer: b'}', holds_statements: true }),
            _ => {}
        }
        self.all.push(token);
    }

    fn abandon_while(&mut self, is_abandoned: impl Fn(Open) -> bool) {
        while let Some(open) = self.open.pop_if(|open| is_abandoned(*open)) {
            self.all[open.index as usize].partner = self.all.len() as u32 - 1;
        }
    }
}
