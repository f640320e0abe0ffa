// SPDX-License-Identifier: GPL-2.0

//! What the rig on the host and the agent in the guest say to each other.

#![forbid(unsafe_code)]

pub mod framing;
pub mod protocol;
