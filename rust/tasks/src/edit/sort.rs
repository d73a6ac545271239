//! Sorts the children of projects by due date and priority, and the archive by date.

use std::ops::Range;

use chrono::NaiveDateTime;

use super::Draft;
use crate::line::Kind;

impl Draft<'_, '_> {
    pub(super) fn sort(&mut self, rows: &[usize], descending: bool) {
        let list = self.list;
        let projects: Vec<_> = rows.iter().copied().filter(|&row| list.lines[row].kind == Kind::Project).collect();
        if projects.is_empty() {
            return self.say("put the caret on a project to sort it");
        }
        // Inner projects first: each only reorders rows within one block of the project around it.
        let mut order: Vec<_> = (0..list.lines.len()).collect();
        let archive = list.archive().map(|section| section.start);
        for &project in projects.iter().rev() {
            for blocks in self.runs_of_children(project, archive) {
                let mut sorted: Vec<_> =
                    blocks.iter().map(|block| (self.urgency(block.start), block.clone())).collect();
                sorted.sort_by(|(a, _), (b, _)| if descending { b.cmp(a) } else { a.cmp(b) });
                rearrange(&blocks, sorted.into_iter().map(|(_, block)| block), &mut order);
            }
        }
        self.reorder(&order);
    }

    /// The tasks under the archive's heading, and under each project in it.
    pub(super) fn sort_archive(&mut self) {
        let list = self.list;
        let Some(section) = list.archive() else { return self.say("there is no archive to sort") };
        let mut order: Vec<_> = (0..list.lines.len()).collect();
        let is_heading = |&row: &usize| row == section.start || list.lines[row].kind == Kind::Project;
        for heading in section.clone().rev().filter(is_heading) {
            let end = if heading == section.start { section.end } else { list.block_end(heading).min(section.end) };
            let mut blocks = self.archived_blocks(heading, end);
            blocks.retain(|block| list.lines[block.start].kind != Kind::Blank);
            let mut sorted: Vec<_> =
                blocks.iter().map(|block| (self.archived_date(block.start), block.clone())).collect();
            sorted.sort_by(|(a, _), (b, _)| self.by_date(*a, *b));
            rearrange(&blocks, sorted.into_iter().map(|(_, block)| block), &mut order);
        }
        self.reorder(&order);
    }

    /// `order` has, for each row, the row whose text it gets.
    fn reorder(&mut self, order: &[usize]) {
        let list = self.list;
        let is_moved = |(row, source): (usize, &usize)| row != *source;
        let mut numbered = order.iter().enumerate();
        let (Some(first), Some(last)) = (numbered.clone().position(is_moved), numbered.rposition(is_moved)) else {
            return;
        };
        let sorted: Vec<_> = order[first..=last].iter().map(|&row| list.lines[row].text).collect();
        self.replace(list.start(first)..list.end(last), &sorted.join("\n"));
    }

    /// The rows of each child, with its notes and subtasks. Separators divide them into runs. From the child that
    /// holds the archive's heading on, nothing moves: it could land in the archive.
    fn runs_of_children(&self, project: usize, archive: Option<usize>) -> Vec<Vec<Range<usize>>> {
        let (list, mut runs) = (self.list, vec![Vec::<Range<usize>>::new()]);
        for row in list.subtree(project).filter(|&row| list.lines[row].kind != Kind::Blank) {
            let (kind, last) = (list.lines[row].kind, runs.len() - 1);
            if Some(row) == archive {
                runs[last].pop_if(|block| list.depth(row) > list.depth(block.start));
                break;
            }
            match runs[last].last_mut() {
                Some(block) if kind == Kind::Note || list.depth(row) > list.depth(block.start) => block.end = row + 1,
                _ if kind == Kind::Separator => runs.push(Vec::new()),
                _ if kind == Kind::Note => {}
                _ => runs[last].push(row..row + 1),
            }
        }
        runs
    }

    fn urgency(&self, row: usize) -> (NaiveDateTime, u8) {
        let line = &self.list.lines[row];
        let priority =
            [("critical", 0), ("high", 1), ("low", 3)].into_iter().find(|(name, _)| line.tag(name).is_some());
        (self.list.due_of(line).unwrap_or(NaiveDateTime::MAX), priority.map_or(2, |(_, rank)| rank))
    }
}

/// Puts blocks in another order. The blank lines between them stay between the same neighbours, by count.
fn rearrange(blocks: &[Range<usize>], sorted: impl Iterator<Item = Range<usize>>, order: &mut [usize]) {
    let mut rows = Vec::new();
    for (index, block) in sorted.enumerate() {
        rows.extend(&order[block]);
        rows.extend(blocks.get(index + 1).map_or(&[][..], |next| &order[blocks[index].end..next.start]));
    }
    if let Some(first) = blocks.first() {
        order[first.start..][..rows.len()].copy_from_slice(&rows);
    }
}
