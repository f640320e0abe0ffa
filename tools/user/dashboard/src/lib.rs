// SPDX-License-Identifier: GPL-2.0

//! What the dashboard shows, and how. The benchmark draws its frames with this too.

#![forbid(unsafe_code)]

pub mod layout;
pub mod readings;
