// SPDX-License-Identifier: GPL-2.0

//! Left out, but for the name that `sync` exports.

pub enum Completion {}
