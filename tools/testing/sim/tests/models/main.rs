// SPDX-License-Identifier: GPL-2.0

//! The models against hand-made traffic: what is right passes, and each kind of mistake is seen.

mod backpack;
mod host;
mod i2c_text;
mod nt7108;
#[cfg(feature = "render")]
mod render;
mod ssd1805;
mod st7066u;
mod st7066u_pair;
mod st7272a;
mod st7565p;
mod st7565p_variants;
