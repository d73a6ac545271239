//! Breaks lists and chains, indents, and writes.

use foldhash::HashMap;

use super::gap::Gap;
use super::roles::{Group, Piece, Role};
use super::settings::Settings;
use super::spacing::allowed;
use crate::Error;

const MOST_BYTES: usize = 256 << 20;
const MOST_ARGUMENTS_BESIDE_CLOSURE: usize = 3;

/// A list, or a chain of calls. It is known by its first bracket or dot.
#[derive(Default)]
struct Breakable {
    /// Its commas, or its dots.
    joints: Vec<usize>,
    last: usize,
    must_break: bool,
    /// The braces of the closures that are its own items.
    closures: Vec<usize>,
    has_lists: bool,
}

struct Layout<'a, 's> {
    pieces: Vec<Piece<'a>>,
    settings: &'s Settings,
    breakables: HashMap<usize, Breakable>,
    /// For each piece, the columns up to its end if all were on one line.
    ends: Vec<usize>,
    /// For each piece that has been written, the indentation of its line in columns.
    indents: Vec<usize>,
    /// The first items of lists with leading commas, and how far they move to line up.
    offsets: HashMap<usize, usize>,
}

/// An `=` that may be aligned.
struct Assignment {
    offset: usize,
    line: usize,
    indent: usize,
    column: usize,
}

/// It goes on from where `out` ends.
pub fn write(pieces: Vec<Piece>, settings: &Settings, out: &mut String) -> Result<(), Error> {
    let mut layout = Layout {
        pieces,
        settings,
        breakables: HashMap::default(),
        ends: Vec::new(),
        indents: Vec::new(),
        offsets: HashMap::default(),
    };
    layout.measure();
    let (mut assignments, start) = (Vec::new(), line_start(out));
    let (mut column, mut indent, mut line) = (layout.advance(0, &out[start..]), layout.indent_of(&out[start..]), 0);
    for index in 0..layout.pieces.len() {
        let start = out.len();
        layout.break_chain(index, column);
        layout.write_gap(index, out);
        let piece = &layout.pieces[index];
        let text_start = out.len();
        match out[start..].rsplit_once('\n') {
            Some((_, lead)) if piece.role == Role::Comment && !piece.is_frozen => {
                let comment = realigned(&piece.text, lead);
                out.push_str(&comment);
            }
            _ => out.push_str(&piece.text),
        }
        if let Some((_, lead)) = out[start..text_start].rsplit_once('\n') {
            indent = layout.indent_of(lead) - layout.offsets.get(&index).unwrap_or(&0);
        }
        (column, line) = (layout.advance(column, &out[start..]), line + out[start..].matches('\n').count());
        if piece.role == (Role::Assignment { is_first: true }) && !piece.is_frozen {
            assignments.push(Assignment { offset: text_start, line, indent, column });
        }
        layout.indents.push(indent);
        layout.break_list(index, column);
        if out.len() > MOST_BYTES {
            return Err("the result would be over the limit of 256 MB".into());
        }
    }
    if settings.flag("binary_operators", "", "align_sequential_assignments") {
        align(&assignments, out);
    }
    Ok(())
}

impl Layout<'_, '_> {
    /// Finds what must break wherever it stands, from the inside out.
    fn measure(&mut self) {
        let (mut total, mut last_break, mut chain_ends) = (0, 0, HashMap::default());
        for index in 0..self.pieces.len() {
            if self.is_link(index) {
                let first = self.pieces[index].previous.and_then(|it| chain_ends.remove(&it)).unwrap_or(index);
                let (chain, last) = (self.breakables.entry(first).or_default(), self.pieces[index + 2].partner);
                chain.joints.push(index);
                chain.last = last;
                chain_ends.insert(last, first);
                self.set_gap(index, Gap::None);
            }
            let piece = &self.pieces[index];
            let has_break =
                matches!(piece.gap, Gap::Lines(_)) || (piece.gap == Gap::Kept && piece.blanks.contains('\n'));
            last_break = if has_break || piece.text.contains('\n') { index } else { last_break };
            total += piece.text.lines().next().map_or(0, |it| it.chars().count());
            total += if piece.gap == Gap::Kept && !has_break {
                piece.blanks.len()
            } else {
                usize::from(piece.gap == Gap::Space)
            };
            self.ends.push(total);
            if let Some(open) = piece.parent.filter(|&it| matches!(self.pieces[it].group(), Some(Group::List(_)))) {
                let list = self.breakables.entry(open).or_default();
                list.joints.extend((piece.role == Role::Comma).then_some(index));
                list.closures.extend((piece.role == Role::Open(Group::Block("function"))).then_some(index));
                list.has_lists |= matches!(piece.role, Role::Open(Group::List(_)));
            }
            if let (Role::Close(Group::List(name)), Some(list)) = (piece.role, self.breakables.get_mut(&piece.partner))
            {
                let count = list.joints.len() + usize::from(self.pieces[index - 1].role != Role::Comma);
                let is_long = self.settings.number(name, "multiline.element_count").is_some_and(|most| count >= most)
                    && total - self.ends[piece.partner]
                        >= self.settings.number(name, "multiline.min_length").unwrap_or(0);
                (list.last, list.must_break) = (index, is_long || last_break > piece.partner);
                last_break = if is_long { index } else { last_break };
            }
            if let Some((&first, chain)) =
                chain_ends.get(&index).and_then(|it| Some((it, self.breakables.get_mut(it)?)))
            {
                let is_long =
                    self.settings.number("method_chains", "break_after").is_some_and(|most| chain.joints.len() > most);
                chain.must_break = is_long || last_break >= first;
                let inline = self.settings.number("method_chains", "inline").unwrap_or(0);
                last_break = if chain.must_break && chain.joints.len() > inline { index } else { last_break };
            }
        }
    }

    /// The dot of `.name(…)`.
    fn is_link(&self, index: usize) -> bool {
        let is_call = self.pieces.get(index + 2).is_some_and(|it| it.role == Role::Open(Group::List("function_call")));
        is_call
            && index > 0
            && self.pieces[index].role == Role::Dot
            && self.pieces[index].text != "::"
            && !self.is_after_new(index)
    }

    fn is_after_new(&self, mut index: usize) -> bool {
        while index >= 2 && self.pieces[index].role == Role::Dot && self.pieces[index - 1].role == Role::Operand {
            index -= 2;
        }
        self.pieces[index].token.is("new")
    }

    fn overflows(&self, column: usize, from: usize, to: usize) -> bool {
        let most = self.settings.number("", "singleline_max_col").filter(|&it| it > 0);
        most.is_some_and(|most| column + self.ends[to] - self.ends[from] > most)
    }

    fn break_chain(&mut self, index: usize, column: usize) {
        let Some(chain) = (self.pieces[index].role == Role::Dot).then(|| self.breakables.remove(&index)).flatten()
        else {
            return;
        };
        if chain.must_break || self.overflows(column, index - 1, chain.last) {
            let inline = self.settings.number("method_chains", "inline").unwrap_or(0);
            chain.joints.iter().skip(inline).for_each(|&dot| self.set_gap(dot, Gap::Lines(1)));
        }
    }

    /// `column` is after its bracket.
    fn break_list(&mut self, open: usize, column: usize) {
        let Role::Open(Group::List(name)) = self.pieces[open].role else { return };
        let Some(list) = self.breakables.remove(&open) else { return };
        let has_comment = [open + 1, list.last - 1].iter().any(|&it| self.pieces[it].role == Role::Comment);
        let hugs = match list.closures[..] {
            [brace] if name == "function_call" && list.joints.len() < MOST_ARGUMENTS_BESIDE_CLOSURE => {
                !self.overflows(column, open, brace)
            }
            _ => list.joints.is_empty() && (!list.has_lists || self.pieces[open + 1].partner == list.last - 1),
        };
        if (hugs && !has_comment) || !(list.must_break || self.overflows(column, open, list.last)) {
            return;
        }
        let leads = self.settings.flag(name, "", "multiline.leading_comma");
        if leads && !list.joints.is_empty() {
            self.offsets
                .insert(open + 1, 1 + usize::from(self.settings.padding(name, "after_comma_spacing") == Gap::Space));
        }
        for joint in list.joints.iter().map(|it| it + usize::from(!leads)).chain([open + 1, list.last]) {
            // A comment after a comma stays there, and the next item goes below it.
            let is_trailing =
                |it: &usize| self.pieces[*it].role == Role::Comment && !self.pieces[*it].blanks.contains('\n');
            self.set_gap((joint..list.last).find(|it| !is_trailing(it)).unwrap_or(list.last), Gap::Lines(1));
        }
    }

    fn set_gap(&mut self, index: usize, gap: Gap) {
        self.pieces[index].gap = allowed(&self.pieces[index - 1], &self.pieces[index], gap);
    }

    fn write_gap(&mut self, index: usize, out: &mut String) {
        let piece = &self.pieces[index];
        let count = match piece.gap {
            Gap::Lines(count) => count,
            Gap::Kept if !piece.is_frozen && piece.blanks.contains('\n') => piece.blanks.matches('\n').count(),
            gap => {
                self.offsets.remove(&index);
                return out.push_str(if gap == Gap::Kept {
                    piece.blanks
                } else if gap == Gap::Space {
                    " "
                } else {
                    ""
                });
            }
        };
        let (columns, tab) = (self.indent_for(index), self.settings.tab_size);
        let (tabs, spaces) = if self.settings.uses_tabs { (columns / tab, columns % tab) } else { (0, columns) };
        let runs = [('\n', count), ('\t', tabs), (' ', spaces + self.offsets.get(&index).unwrap_or(&0))];
        out.extend(runs.into_iter().flat_map(|(c, count)| std::iter::repeat_n(c, count)));
    }

    fn indent_for(&self, index: usize) -> usize {
        let (piece, tab) = (&self.pieces[index], self.settings.tab_size);
        let (previous, around) =
            (piece.previous.map(|it| (it, self.pieces[it].role)), piece.parent.and_then(|it| self.pieces[it].group()));
        let level = piece.parent.map_or(self.indents[0], |open| self.anchor(open) + tab);
        let labels = |it: &Piece| matches!(it.role, Role::Keyword("case" | "default"));
        let is_under_case = around == Some(Group::Block("switch")) && piece.previous != piece.parent && !labels(piece);
        let level = level + if is_under_case { tab } else { 0 };
        match (previous, piece.role) {
            (_, Role::Close(_)) => self.anchor(piece.partner),
            (_, Role::Open(Group::Block(_))) if previous.is_some_and(|it| it.1 != Role::Semicolon) => {
                self.anchor(index)
            }
            (Some((end, Role::Close(Group::Condition(_)))), _) if !self.ends_do(end) => {
                self.indents[self.pieces[end].partner] + tab
            }
            (Some((word, Role::Keyword("else"))), _) => self.indents[word] + tab,
            _ if matches!(around, Some(Group::Condition(_) | Group::Parentheses | Group::Index)) => level,
            (Some((_, Role::Binary | Role::Assignment { .. } | Role::Separator | Role::Dot)), _)
            | (_, Role::Binary | Role::Dot) => level + tab,
            _ if piece.head.is_some_and(|head| head != index) => level + tab,
            _ => level,
        }
    }

    fn ends_do(&self, close: usize) -> bool {
        let before = |it: usize| self.pieces[it].previous;
        let block = before(self.pieces[close].partner).and_then(before);
        block.is_some_and(|it| self.pieces[it].role == Role::Close(Group::Block("do")))
    }

    /// The indentation of the line on which a bracket's statement starts.
    fn anchor(&self, open: usize) -> usize {
        let piece = &self.pieces[open];
        let before = piece.previous.filter(|_| matches!(piece.role, Role::Open(Group::Block(_))));
        self.indents[piece
            .head
            .filter(|_| before.is_some())
            .or(before.map(|it| self.pieces[it].partner.min(it)))
            .unwrap_or(open)]
    }

    fn advance(&self, column: usize, text: &str) -> usize {
        let (column, text) = text.rsplit_once('\n').map_or((column, text), |(_, rest)| (0, rest));
        let tab = self.settings.tab_size;
        text.chars().fold(column, |column, c| if c == '\t' { (column / tab + 1) * tab } else { column + 1 })
    }

    fn indent_of(&self, line: &str) -> usize {
        self.advance(0, &line[..line.len() - line.trim_start().len()])
    }
}

/// Of the last line. One that is very long has passed every limit, and need not be read to its start.
fn line_start(text: &str) -> usize {
    let from = text.floor_char_boundary(text.len().saturating_sub(1024));
    text[from..].rfind('\n').map_or(from, |at| from + at + 1)
}

/// The stars of a comment go under its first.
fn realigned(comment: &str, indent: &str) -> String {
    let has_stars = comment.starts_with("/*") && comment.lines().skip(1).all(|line| line.trim_start().starts_with('*'));
    if has_stars {
        comment.lines().map(str::trim_start).collect::<Vec<_>>().join(&format!("\n{indent} "))
    } else {
        comment.to_owned()
    }
}

fn align(assignments: &[Assignment], out: &mut String) {
    let Some(start) = assignments.first().map(|it| it.offset) else { return };
    let (text, mut at) = (out.split_off(start), 0);
    for run in assignments.chunk_by(|a, b| a.line + 1 == b.line && a.indent == b.indent) {
        let widest = run.iter().map(|it| it.column).max().unwrap_or(0);
        for it in run {
            out.extend([&text[at..it.offset - start], &" ".repeat(widest - it.column)]);
            at = it.offset - start;
        }
    }
    out.push_str(&text[at..]);
}
