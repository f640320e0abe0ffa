// SPDX-License-Identifier: GPL-2.0

//! Splits the user's terminal: the shell scrolls above, and the panels stay below.

use crate::view;
use lcd_rig::{Guest, Module};
use rustix::termios::{isatty, tcgetattr, tcgetwinsize, tcsetattr, OptionalActions, Termios};
use std::io::{self, stdin, stdout, Write};

const MIN_SHELL_ROWS: usize = 6;

const SAVE_CURSOR: &str = "\x1b7";
const RESTORE_CURSOR: &str = "\x1b8";
const ERASE_REST_OF_LINE: &str = "\x1b[K";
const ERASE_REST_OF_SCREEN: &str = "\x1b[J";
const SCROLL_EVERYTHING: &str = "\x1b[r";

struct Split {
    settings_before: Termios,
    columns: usize,
    shell_rows: usize,
    view_rows: usize,
}

pub struct Screen<'a> {
    guest: &'a Guest,
    modules: &'a [Module],
    /// `None` without a terminal, as when commands come from a pipe.
    split: Option<Split>,
    shown: Vec<String>,
}

fn emit(bytes: impl AsRef<[u8]>) -> io::Result<()> {
    let mut out = stdout().lock();
    out.write_all(bytes.as_ref())?;
    out.flush()
}

impl<'a> Screen<'a> {
    pub fn open(guest: &'a Guest, modules: &'a [Module]) -> io::Result<Self> {
        let mut screen = Self {
            guest,
            modules,
            split: None,
            shown: Vec::new(),
        };
        if !isatty(stdin()) || !isatty(stdout()) {
            return Ok(screen);
        }

        let size = tcgetwinsize(stdout())?;
        let (columns, rows) = (usize::from(size.ws_col), usize::from(size.ws_row));
        let room = rows.saturating_sub(MIN_SHELL_ROWS);
        let view_rows = view::draw(guest, modules, columns, room).len();
        let shell_rows = rows - view_rows;
        // Scroll to make room under the cursor, then keep the scrolling above that room.
        let room = "\n".repeat(view_rows) + &"\x1b[A".repeat(view_rows);
        emit(format!(
            "{room}{SAVE_CURSOR}\x1b[1;{shell_rows}r{RESTORE_CURSOR}"
        ))?;

        let settings_before = tcgetattr(stdin())?;
        let mut raw = settings_before.clone();
        raw.make_raw();
        tcsetattr(stdin(), OptionalActions::Now, &raw)?;
        screen.split = Some(Split {
            settings_before,
            columns,
            shell_rows,
            view_rows,
        });
        Ok(screen)
    }

    /// Commands that tell the guest what its terminal is like.
    pub fn shell_setup(&self) -> String {
        match &self.split {
            Some(split) => format!(
                "stty rows {} cols {}; TERM=vt100",
                split.shell_rows, split.columns
            ),
            None => "stty -echo -onlcr; TERM=dumb".into(),
        }
    }

    /// Prints the shell's output.
    pub fn print(&mut self, output: &[u8]) -> io::Result<()> {
        if !output.is_empty() {
            // It may have erased the view.
            self.shown.clear();
        }
        emit(output)
    }

    pub fn show_panels(&mut self) -> io::Result<()> {
        let Some(split) = &self.split else {
            return Ok(());
        };
        let lines = view::draw(self.guest, self.modules, split.columns, split.view_rows);
        if lines == self.shown {
            return Ok(());
        }
        let place = |(row, line)| format!("\x1b[{row};1H{ERASE_REST_OF_LINE}{line}");
        let placed: String = (split.shell_rows + 1..).zip(&lines).map(place).collect();
        self.shown = lines;
        emit(format!("{SAVE_CURSOR}\x1b[m{placed}{RESTORE_CURSOR}"))
    }
}

impl Drop for Screen<'_> {
    fn drop(&mut self) {
        // These fail only if the terminal has gone.
        if let Some(split) = &self.split {
            tcsetattr(stdin(), OptionalActions::Now, &split.settings_before).ok();
            let restore = [SAVE_CURSOR, SCROLL_EVERYTHING, RESTORE_CURSOR];
            emit(restore.concat() + ERASE_REST_OF_SCREEN + "\n").ok();
        }
    }
}
