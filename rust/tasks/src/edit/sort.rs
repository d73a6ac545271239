//! Sorts the children of projects by due date and priority.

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
        for &project in projects.iter().rev() {
            for blocks in self.runs_of_children(project) {
                self.sort_blocks(&blocks, descending, &mut order);
            }
        }
        let is_moved = |(row, source): (usize, &usize)| row != *source;
        let mut numbered = order.iter().enumerate();
        let (Some(first), Some(last)) = (numbered.clone().position(is_moved), numbered.rposition(is_moved)) else {
            return;
        };
        let sorted: Vec<_> = order[first..=last].iter().map(|&row| list.lines[row].text).collect();
        self.replace(list.start(first)..list.end(last), &sorted.join("\n"));
    }

    /// The rows of each child, with its notes and subtasks. Separators divide them into runs.
    fn runs_of_children(&self, project: usize) -> Vec<Vec<Range<usize>>> {
        let (list, mut runs) = (self.list, vec![Vec::<Range<usize>>::new()]);
        for row in list.subtree(project).filter(|&row| list.lines[row].kind != Kind::Blank) {
            let (kind, last) = (list.lines[row].kind, runs.len() - 1);
            match runs[last].last_mut() {
                Some(block) if kind == Kind::Note || list.depth(row) > list.depth(block.start) => block.end = row + 1,
                _ if kind == Kind::Separator => runs.push(Vec::new()),
                _ if kind == Kind::Note => {}
                _ => runs[last].push(row..row + 1),
            }
        }
        runs
    }

    /// The blank lines between blocks stay between the same neighbours, by count.
    fn sort_blocks(&self, blocks: &[Range<usize>], descending: bool, order: &mut [usize]) {
        let mut sorted: Vec<_> = blocks.iter().map(|block| (self.urgency(block.start), block.clone())).collect();
        sorted.sort_by(|(a, _), (b, _)| if descending { b.cmp(a) } else { a.cmp(b) });
        let mut rows = Vec::new();
        for (index, (_, block)) in sorted.into_iter().enumerate() {
            rows.extend(&order[block]);
            rows.extend(blocks.get(index + 1).map_or(&[][..], |next| &order[blocks[index].end..next.start]));
        }
        if let Some(first) = blocks.first() {
            order[first.start..][..rows.len()].copy_from_slice(&rows);
        }
    }

    fn urgency(&self, row: usize) -> (NaiveDateTime, u8) {
        let line = &self.list.lines[row];
        let priority =
            [("critical", 0), ("high", 1), ("low", 3)].into_iter().find(|(name, _)| line.tag(name).is_some());
        (self.list.due_of(line).unwrap_or(NaiveDateTime::MAX), priority.map_or(2, |(_, rank)| rank))
    }
}
