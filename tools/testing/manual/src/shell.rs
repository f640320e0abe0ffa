// SPDX-License-Identifier: GPL-2.0

//! The manual's shell commands, and where each of them can run.

use crate::{pages, Page};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// On a running board, and so in the emulator.
    Board,
    /// On a board with all of Debian. `make test-clients` runs it.
    Clients,
    /// Anywhere that has the device-tree tools. `lcd-dtcheck` runs it.
    DeviceTreeTools,
    /// In a checkout. It builds, installs or tests, so only its targets and paths are checked.
    Checkout,
    /// Where there is a network or a boot loader. It is not run.
    Elsewhere,
}

/// How the commands start that are not for [`Place::Board`].
const EXCEPTIONS: &[(&str, Place)] = &[
    ("fdtoverlay ", Place::DeviceTreeTools),
    ("make ", Place::Checkout),
    ("sudo make ", Place::Checkout),
    ("scripts/", Place::Checkout),
    ("sudo lcdctl enable ", Place::Elsewhere),
    ("sudo lcdctl disable ", Place::Elsewhere),
    ("sudo apt install ", Place::Elsewhere),
    ("sudo update-initramfs ", Place::Elsewhere),
    ("sudo reboot", Place::Elsewhere),
];

/// Any command that is not listed as an exception has to work in the emulator.
pub fn place(page: &Page, command: &str) -> Place {
    if page.name() == "clients" {
        return Place::Clients;
    }
    let exception = (EXCEPTIONS.iter()).find(|(start, _)| command.starts_with(start));
    exception.map_or(Place::Board, |&(_, place)| place)
}

/// A page's commands: those of its `sh` blocks, then the inline ones that write to a file.
pub fn commands(page: &Page) -> Vec<String> {
    let mut commands = Vec::new();
    for block in page.blocks.iter().filter(|block| block.language == "sh") {
        let mut command = String::new();
        for line in block.text.lines() {
            command += line.split(" #").next().unwrap().trim_end();
            let is_quoting = command.matches('\'').count() % 2 == 1;
            if command.is_empty() || command.starts_with('#') {
                command.clear();
            } else if is_quoting || command.ends_with('\\') {
                command.push('\n');
            } else {
                commands.push(std::mem::take(&mut command));
            }
        }
        assert_eq!(command, "", "{}: an unfinished command", page.path);
    }
    let writes = |span: &&String| {
        (span.starts_with("echo ") || span.starts_with("printf ")) && span.contains('>')
    };
    commands.extend(page.spans.iter().filter(writes).cloned());
    commands
}

/// The commands of all pages that are for one place.
pub fn commands_for(wanted: Place) -> Vec<(&'static Page, String)> {
    let of_page = |page| commands(page).into_iter().map(move |line| (page, line));
    let all = pages().iter().flat_map(of_page);
    all.filter(|(page, line)| place(page, line) == wanted)
        .collect()
}
