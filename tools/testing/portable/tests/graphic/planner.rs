// SPDX-License-Identifier: GPL-2.0

//! The planner against a search of every plan.

use crate::for_all;
use lcd_portable::update::{
    plan::{Addressing, Cursor, Gaps, Plan},
    Dirty,
};
use proptest::{collection::btree_set, option, prelude::*};
use std::collections::{BTreeSet, HashMap};

/// Pages and columns.
type Bytes = BTreeSet<(usize, usize)>;

/// What it costs to write `columns` of `page` in one piece, and where that leaves the chip.
fn price(chip: &Addressing, at: Cursor, page: usize, columns: (usize, usize)) -> (u32, Cursor) {
    let (first, end) = columns;
    let transfer = u32::from(chip.transfer_cost);
    let address = u32::from(at.page != Some(page))
        + u32::from(at.column != Some(first)) * u32::from(chip.column_cost);
    let commands = if address > 0 { address + transfer } else { 0 };
    let wrapped = chip.wraps.then_some(chip.columns.start);
    let after = Cursor {
        page: Some(page),
        column: if end < chip.columns.end {
            Some(end)
        } else {
            wrapped
        },
    };
    (commands + (end - first) as u32 + transfer, after)
}

/// Tries every start and every end for the run that covers the first of `todo`, and so on.
struct Search<'a> {
    chip: &'a Addressing,
    known: HashMap<(usize, Option<usize>, Option<usize>), u32>,
}

impl Search<'_> {
    /// `lead` is how far before its first dirty byte the run may start.
    fn cheapest(&mut self, todo: &[(usize, usize)], at: Cursor, lead: usize) -> u32 {
        let Some(&(page, column)) = todo.first() else {
            return 0;
        };
        let key = (todo.len(), at.page, at.column);
        if let Some(&cost) = self.known.get(&key) {
            return cost;
        }
        let mut best = u32::MAX;
        for first in self.chip.columns.start.max(column.saturating_sub(lead))..=column {
            for end in column + 1..=self.chip.columns.end {
                let (cost, after) = price(self.chip, at, page, (first, end));
                let done = todo
                    .iter()
                    .take_while(|byte| byte.0 == page && byte.1 < end);
                best = best.min(cost + self.cheapest(&todo[done.count()..], after, usize::MAX));
            }
        }
        self.known.insert(key, best);
        best
    }
}

fn cases() -> impl Strategy<Value = (Addressing, Cursor, Bytes)> {
    // These 24 columns straddle two words of the planner's bitmap.
    let columns = 52..76usize;
    let chip = (any::<bool>(), 0..=5u8).prop_map(|(wraps, transfer_cost)| Addressing {
        columns: 52..76,
        wraps,
        column_cost: if wraps { 1 } else { 2 },
        transfer_cost: if wraps { 0 } else { transfer_cost },
    });
    let cursor = (option::of(0..9usize), option::of(columns.clone()));
    let cursor = cursor.prop_map(|(page, column)| Cursor { page, column });
    let pages = prop_oneof![0..2usize, 0..8usize];
    (chip, cursor, btree_set((pages, columns), 0..24))
}

#[test]
fn no_plan_in_page_order_is_cheaper() {
    for_all(1500, cases(), |(chip, cursor, bytes)| {
        let mut dirty = Dirty::default();
        bytes
            .iter()
            .for_each(|&(page, column)| dirty.mark(page, column));
        let plan = || Plan::new(&dirty, chip.clone(), cursor, Gaps::Weighed);

        let (mut at, mut total, mut left) = (cursor, 0, bytes.clone());
        for run in plan() {
            assert_eq!(run.set_page, at.page != Some(run.page));
            assert_eq!(run.set_column, at.column != Some(run.columns.start));
            let (cost, after) = price(&chip, at, run.page, (run.columns.start, run.columns.end));
            (at, total) = (after, total + cost);
            left.retain(|byte| byte.0 != run.page || !run.columns.contains(&byte.1));
        }
        assert_eq!(left, Bytes::new(), "bytes that were not written");
        assert_eq!(plan().cost(0), total);

        let mut todo = Vec::from_iter(bytes);
        todo.sort_by_key(|&(page, _)| (page + 8 - cursor.page.unwrap_or(0)) % 8);
        let known = HashMap::new();
        // The first run may not start earlier than a whole address is long.
        let lead = usize::from(chip.column_cost) + 1;
        assert_eq!(
            total,
            Search { chip: &chip, known }.cheapest(&todo, cursor, lead)
        );
    });
}
