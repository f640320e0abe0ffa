// SPDX-License-Identifier: GPL-2.0

//! The user's part stays short, and the pages keep the names under which they are installed.

use crate::assert_none;
use lcd_manual::{pages, Page};

const MOST_WORDS: usize = 8000;

/// A longer cell is a paragraph, and has to be counted as one.
const MOST_WORDS_IN_A_CELL: usize = 50;

/// The pages of version 0.1.0, but for `armv7`, whose path `build-deb` leads to `kernels`.
const RELEASED: &str = "architecture clients desktop-and-console extending faults first-run install
    lcdctl nt7108 overlays performance properties ssd1805 st7066u st7272a st7565p testing
    text-device troubleshooting wiring";

/// The lines of the user's part that are outside code blocks.
fn lines_for_users() -> Vec<(&'static Page, &'static str)> {
    let is_for_users = |page: &&Page| page.path.starts_with("Documentation/user/");
    let mut lines = Vec::new();
    for page in pages().iter().filter(is_for_users) {
        let mut is_code = false;
        for line in page.text.lines().map(str::trim_start) {
            if line.starts_with("```") {
                is_code = !is_code;
            } else if !is_code {
                lines.push((page, line));
            }
        }
        assert!(!is_code, "{}: a code block has no end", page.path);
    }
    lines
}

fn words(text: &str) -> usize {
    text.split_whitespace().count()
}

#[test]
fn the_users_part_is_short() {
    let lines = lines_for_users().into_iter().map(|(_, line)| line);
    let count: usize = lines.filter(|line| !line.starts_with('|')).map(words).sum();
    assert!((1..=MOST_WORDS).contains(&count), "{count} words");
}

#[test]
fn no_table_cell_for_users_is_a_paragraph() {
    let mut rows = lines_for_users();
    rows.retain(|(_, line)| line.starts_with('|'));
    assert_none(rows.into_iter().map(|(page, row)| {
        let long = row.split('|').find(|it| words(it) > MOST_WORDS_IN_A_CELL);
        long.map(|cell| format!("{}:{cell}", page.path))
    }));
}

/// The package links each page into the top of its folder, where version 0.1.0 had them.
#[test]
fn each_name_belongs_to_one_page_and_the_released_ones_stay() {
    let names = pages().iter().map(Page::name).filter(|it| *it != "README");
    assert_none(names.chain(RELEASED.split_whitespace()).map(|name| {
        let count = pages().iter().filter(|page| page.name() == name).count();
        (count != 1).then(|| format!("{count} pages are called {name}"))
    }));
}
