// SPDX-License-Identifier: GPL-2.0

//! The overlays, bindings and wiring tables. One program, so that each tree is built only once.

mod bindings;
mod manual;
mod overlays;
mod parameters;
mod pictures;
mod pins;
mod settings;
mod wiring;
