// SPDX-License-Identifier: GPL-2.0

//! The kernel arguments of `Documentation/user/desktop-and-console.md`.

use lcd_manual::{page, Page};
use lcd_rig::{Board, Guest, Panel};

fn manual() -> &'static Page {
    page("desktop-and-console")
}

/// Boots with arguments that the manual gives.
pub fn with(board: Board, arguments: &str) -> Board {
    assert!(manual().spans.iter().any(|span| span == arguments));
    board.fbcon().kernel_arguments(arguments)
}

/// The console is on this panel, with as many characters as the table promises for the font.
pub fn check(guest: &Guest, lcd: &Panel, font: &str) {
    let cell = format!("| `{font}`");
    let row = manual().text.lines().find(|line| line.contains(&cell));
    let promise = row.expect("the font has a row").split('|').nth(2).unwrap();
    let (columns, rows) = promise.trim().split_once(" by ").unwrap();

    guest.sh(r"printf '\033[2J\033[H\033[1;37m█' >/dev/tty1");
    let size = guest.sh("stty -F /dev/tty1 size");
    assert_eq!(size, format!("{rows} {columns}"), "{font}");
    let cells = columns.parse::<usize>().unwrap() * rows.parse::<usize>().unwrap();
    lcd.wait_until("one light cell", |sim| {
        sim.picture().count_dark() == 128 * 64 / cells * (cells - 1)
    });
}
