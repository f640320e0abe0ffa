// SPDX-License-Identifier: GPL-2.0

//! Boots a real kernel in QEMU, and joins simulated panels to its pins.
//!
//! ```no_run
//! use lcd_rig::{Board, Clip, Errno, Image, Module};
//! use lcd_sim::Power;
//!
//! let guest = Board::stock()
//!     .module(Module::rx12864a1())
//!     .tree("&lcd { refresh-ms = <0>; };")
//!     .boot();
//! let lcd = guest.panel(0);
//!
//! let mut image = Image::random(128, 64, 1);
//! let card = lcd.card();
//! let framebuffer = card.show(&image);
//! lcd.wait_for_image(&image);
//!
//! image.set(5, 9, image.get(5, 9) ^ Image::WHITE);
//! card.fill(&framebuffer, &image);
//! let traffic = lcd.measure(|| card.dirty(&framebuffer, &[Clip::new(5, 9, 1, 1)]).unwrap());
//! assert!(traffic.bytes <= 4);
//!
//! assert_eq!(lcd.set("contrast", 64), Err(Errno::ERANGE));
//! drop(card);
//! guest.sh("rmmod st7565");
//! lcd.wait_for_power(Power::Asleep);
//! ```
//!
//! To run the tests, from the top of the checkout:
//!
//! ```text
//! scripts/in-root scripts/testing/setup-guest stock
//! scripts/in-root sh -c 'cd tools && cargo test --workspace --test emulator FILTER'
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Choose the kernel, amend the device tree, add files or QEMU devices | [`Board`] |
//! | Choose a module and its wiring, fit several, watch every byte | [`Module`], [`Wiring`] |
//! | Run commands, use files, read the kernel's log and the GPIOs, power off | [`Guest`] |
//! | Wait for the glass, count traffic, inject faults, use sysfs, unbind | [`Panel`] |
//! | Draw through DRM | [`Card`], [`Image`] |
//! | Draw through fbdev | [`Guest::open`], [`File::map`], [`Image::encode`] |
//! | Keep calls going while something else happens | [`Guest::start_loop`], [`Guest::spawn`] |
//!
//! # What fails a test
//!
//! Besides its own assertions: a simulator's violation; WARN, BUG, an oops or a report of KASAN or
//! lockdep at any time; and a warning or error in the kernel's log after boot, unless
//! [`Guest::expect_log`] or [`Guest::allow_log`] covers it. Dropping the [`Guest`] makes these
//! checks, so no test can leave them out. Calls that the guest's kernel may refuse return an
//! [`Errno`]; everything else panics, with the end of the console. The whole console and a picture
//! of each panel are then left in [`failure_folder`].
//!
//! # How it watches
//!
//! QEMU traces every write to a device register. The rig follows those to the GPIO block, the SPI
//! and I2C controllers and the UART, in their true order, and nothing in the guest takes part.
//! The trace has no guest time, so only order is checked here, and timing in the host tests. It
//! also goes one way: a panel cannot drive a line, and a GPIO reads as what was last written to it.
//!
//! The guest has BusyBox, kmod, `modetest`, our programs and the modules in
//! `scripts/testing/packages/guest-modules.list`.

#![forbid(unsafe_code)]

mod address;
mod archive;
mod bench;
mod board;
mod card;
pub mod edit;
mod failure;
mod file;
mod guest;
mod image;
mod kernel;
mod log;
mod machine;
pub mod memory;
mod module;
mod node;
mod panel;
mod pins;
mod qemu;
mod simulator;
mod socket;
mod terminal;
pub mod tft;
mod trace;
mod tree;
mod verdict;
mod wiring;

pub use board::Board;
pub use card::{Buffer, Card, Framebuffer};
pub use failure::failure_folder;
pub use file::{File, Loop, Mapping, Process};
pub use guest::Guest;
pub use image::{Format, Image};
pub use kernel::{cache, checkout, Kernel};
pub use lcd_guest::protocol::{
    Access, CardInfo, CardRequest, Clip, Errno, FlipEvent, IoctlArgument, Layout, LogRecord, Mode,
    Output, Reply, Request, Tally,
};
pub use module::Module;
pub use panel::{diff, Panel};
pub use pins::{expander_line, Change, Levels, Line};
pub use socket::{SpiByte, Traffic};
pub use terminal::Terminal;
pub use wiring::Wiring;
