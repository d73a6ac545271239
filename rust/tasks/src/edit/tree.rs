//! Archiving under the same projects: `archive_as_tree`.

use std::collections::HashMap;
use std::ops::Range;

use super::Draft;
use crate::line::{Kind, Line};

/// The archive's heading or a project under it, whether it is there yet or not.
#[derive(Default)]
struct Branch {
    name: String,
    /// From its heading to the end of all under it, if it is there.
    rows: Option<Range<usize>>,
    /// The projects under it, by their index; those that are there come first.
    branches: Vec<usize>,
    /// The blocks that come to it.
    arriving: Vec<Range<usize>>,
}

/// What is left to write. Projects may nest deeper than calls can.
enum Step {
    /// A branch, with the indent and the place that it gets if it is new.
    Visit { index: usize, indent: String, row: usize },
    /// Whole lines, before a row.
    Insert { row: usize, text: String },
}

impl Draft<'_, '_> {
    /// Puts blocks of rows into the archive, each under copies of the headings that it stood under.
    pub(super) fn graft(&mut self, moving: &[Range<usize>], section: Option<Range<usize>>, parents: &[Option<usize>]) {
        let branches = self.branches(moving, section, parents);
        let mut insertions = Vec::new();
        let mut steps = vec![Step::Visit { index: 0, indent: String::new(), row: self.list.lines.len() }];
        while let Some(step) = steps.pop() {
            match step {
                Step::Insert { row, text } => insertions.push((row, text)),
                Step::Visit { index, indent, row } => {
                    if index > 0 && branches[index].rows.is_none() {
                        insertions.push((row, format!("{indent}{}:\n", branches[index].name)));
                    }
                    steps.extend(self.steps_under(&branches, index, &indent, row).into_iter().rev());
                }
            }
        }
        insertions.sort_by_key(|(row, _)| *row);
        for (row, text) in insertions {
            self.insert_rows(row, &text);
        }
    }

    /// The first is the archive itself.
    fn branches(
        &self,
        moving: &[Range<usize>],
        section: Option<Range<usize>>,
        parents: &[Option<usize>],
    ) -> Vec<Branch> {
        let list = self.list;
        let filled = |rows: Range<usize>| {
            let last = rows.clone().rfind(|&row| list.lines[row].kind != Kind::Blank);
            rows.start..last.unwrap_or(rows.start) + 1
        };
        let mut branches = vec![Branch { rows: section.map(filled), ..Branch::default() }];
        let mut by_name = HashMap::new();
        let mut index = 0;
        while let Some(branch) = branches.get(index) {
            for block in branch.rows.clone().map(|rows| self.archived_blocks(rows.start, rows.end)).unwrap_or_default()
            {
                let line = &list.lines[block.start];
                if let Some(name) = line.project_name().filter(|_| line.kind == Kind::Project) {
                    let inner = *by_name.entry((index, name)).or_insert(branches.len());
                    if inner == branches.len() {
                        branches[index].branches.push(inner);
                        branches.push(Branch { rows: Some(block), ..Branch::default() });
                    }
                }
            }
            index += 1;
        }
        for rows in moving {
            let mut outer = 0;
            for name in self.path_of(rows.start, parents) {
                // A task's words, such as `- later:`, may make no heading.
                if Line::parse(&format!("{name}:"), list.style).kind != Kind::Project {
                    continue;
                }
                let inner = *by_name.entry((outer, name)).or_insert(branches.len());
                if inner == branches.len() {
                    branches[outer].branches.push(inner);
                    branches.push(Branch { name: name.to_owned(), ..Branch::default() });
                }
                outer = inner;
            }
            branches[outer].arriving.push(rows.clone());
        }
        branches
    }

    /// In the order of the text: the branch's tasks, each among the old ones by its date, and its projects.
    fn steps_under(&self, branches: &[Branch], index: usize, new_indent: &str, new_row: usize) -> Vec<Step> {
        let (list, branch) = (self.list, &branches[index]);
        let indent_of = |row: usize| &list.lines[row].text[..list.lines[row].indent];
        let mut old = branch.rows.as_ref().map(|rows| self.archived_blocks(rows.start, rows.end)).unwrap_or_default();
        old.retain(|block| !matches!(list.lines[block.start].kind, Kind::Blank | Kind::Note));
        let end = branch.rows.as_ref().map_or(new_row, |rows| rows.end);
        let own_indent = branch.rows.as_ref().map_or(new_indent, |rows| indent_of(rows.start));
        // A tree needs a margin, even where the list has none.
        let margin = Some(list.style.margin()).filter(|margin| !margin.is_empty()).unwrap_or_else(|| " ".to_owned());
        // Beside an old line, a new one takes its indent, so that neither comes to stand under the other.
        let indent_beside = |block: Option<&Range<usize>>| {
            let sibling = block.map(|block| indent_of(block.start)).filter(|indent| indent.len() > own_indent.len());
            sibling.map_or_else(|| [own_indent, &margin].concat(), str::to_owned)
        };

        let mut arriving: Vec<_> = branch.arriving.iter().map(|rows| (self.archived_date(rows.start), rows)).collect();
        arriving.sort_by(|(a, _), (b, _)| self.by_date(*a, *b));
        let mut rest = old.iter().peekable();
        let mut tasks = Vec::new();
        for (date, rows) in arriving {
            let comes_first = |block: &&Range<usize>| {
                let order = self.by_date(self.archived_date(block.start), date);
                list.lines[block.start].is_finished() && (order.is_lt() || (order.is_eq() && !list.style.new_on_top))
            };
            while rest.next_if(comes_first).is_some() {}
            let next = rest.peek().copied();
            let text = self.reindented(rows.clone(), &indent_beside(next.or(old.last())));
            tasks.push(Step::Insert { row: next.map_or(end, |block| block.start), text });
        }
        let visit = |&index: &usize| Step::Visit { index, indent: indent_beside(old.last()), row: end };
        let (present, new): (Vec<_>, Vec<_>) =
            branch.branches.iter().partition(|&&inner| branches[inner].rows.is_some());
        present.into_iter().map(visit).chain(tasks).chain(new.into_iter().map(visit)).collect()
    }

    /// Whole lines, the first at `indent`, and the others as far in from it as they were.
    fn reindented(&self, rows: Range<usize>, indent: &str) -> String {
        let (list, first) = (self.list, rows.start);
        let old_indent = &list.lines[first].text[..list.lines[first].indent];
        let line = |row: usize| match list.lines[row] {
            Line { kind: Kind::Blank, .. } => "\n".to_owned(),
            line => match line.text.strip_prefix(old_indent) {
                Some(rest) => [indent, rest, "\n"].concat(),
                None => {
                    let further = " ".repeat(list.depth(row).saturating_sub(list.depth(first)));
                    [indent, &further, &line.text[line.indent..], "\n"].concat()
                }
            },
        };
        rows.map(line).collect()
    }
}
