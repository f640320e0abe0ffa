// SPDX-License-Identifier: GPL-2.0

//! Runs the program on made-up `/sys`, `/proc` and `/dev` trees.

mod boards;
mod boot_files;
mod clashes;
mod doctor;
mod draw;
mod enable;
mod formats;
mod generate;
mod list;
mod machine;
mod screen;
mod text;
mod tune;
