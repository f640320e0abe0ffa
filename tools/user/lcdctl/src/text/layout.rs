// SPDX-License-Identifier: GPL-2.0

//! Wrapping lines into rows, and choosing the font.

use crate::{
    font::{self, Font},
    output::Size,
};

/// Where lines had to be broken, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Breaks {
    Nowhere,
    BetweenWords,
    InWords,
}

/// What stays in view of text that does not fit.
#[derive(Clone, Copy)]
pub enum Part {
    Start,
    End,
}

pub struct Page<'a> {
    /// Those that are in view.
    pub rows: Vec<&'a [char]>,
    pub is_whole: bool,
    breaks: Breaks,
}

impl<'a> Page<'a> {
    pub fn new(lines: &'a [Vec<char>], (columns, height): Size, part: Part) -> Self {
        let mut rows = Vec::new();
        let wrap = |line: &'a Vec<char>| wrap(line, columns.max(1) as usize, &mut rows);
        let breaks = lines.iter().map(wrap).max().unwrap_or(Breaks::Nowhere);
        while rows.last().is_some_and(|row| row.is_empty()) {
            rows.pop();
        }
        let excess = rows.len().saturating_sub(height as usize);
        match part {
            Part::Start => rows.truncate(height as usize),
            Part::End => drop(rows.drain(..excess)),
        }
        Self {
            rows,
            is_whole: excess == 0,
            breaks,
        }
    }

    /// Returns the first character in view that a font lacks.
    pub fn lacking(&self, font: Font) -> Option<char> {
        self.cells().find(|&cell| !font.has(cell))
    }

    fn cells(&self) -> impl Iterator<Item = char> + '_ {
        self.rows.iter().flat_map(|row| row.iter().copied())
    }
}

fn indent(cells: &[char]) -> usize {
    cells.iter().take_while(|&&cell| cell == ' ').count()
}

fn wrap<'a>(line: &'a [char], columns: usize, rows: &mut Vec<&'a [char]>) -> Breaks {
    let length = line
        .iter()
        .rposition(|&cell| cell != ' ')
        .map_or(0, |last| last + 1);
    let (mut rest, mut breaks) = (&line[..length], Breaks::Nowhere);
    while rest.len() > columns {
        let ends_a_word = |&end: &usize| match rest[..=end] {
            [.., last, ' '] => last != ' ',
            // Not the hyphen of a date, an option or a number below zero.
            [.., last, '-', next] => last.is_alphabetic() && next.is_alphabetic(),
            _ => false,
        };
        let (end, kind) = match (1..=columns).rev().find(ends_a_word) {
            Some(end) => (end, Breaks::BetweenWords),
            // The word may fit without its indent.
            None if rest[0] == ' ' => (0, Breaks::BetweenWords),
            None => (columns, Breaks::InWords),
        };
        rows.extend((end > 0).then_some(&rest[..end]));
        rest = &rest[end + indent(&rest[end..])..];
        breaks = breaks.max(kind);
    }
    rows.push(rest);
    breaks
}

/// Picks the largest of the fonts that show all the text with the best breaks, or else the smallest.
/// Only those count that have all of its characters that any font has.
pub fn choose<'a>(
    fonts: &[Font],
    lines: &'a [Vec<char>],
    size: Size,
    part: Part,
) -> Option<(Font, Page<'a>)> {
    // Several lines are meant to stay lines. A single one is prose.
    let is_prose = lines.iter().filter(|line| !line.is_empty()).count() == 1;
    let harmless = if is_prose {
        Breaks::BetweenWords
    } else {
        Breaks::Nowhere
    };
    let pages = (fonts.iter()).map(|&font| (font, Page::new(lines, font.grid(size), part)));
    pages.min_by_key(|(font, page)| {
        let loses = page.cells().any(|it| font::covers(it) && !font.has(it));
        let height = i64::from(font.cell().1);
        match page.is_whole {
            true => (loses, false, page.breaks.max(harmless), -height),
            false => (loses, true, harmless, height),
        }
    })
}
