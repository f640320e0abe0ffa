// SPDX-License-Identifier: GPL-2.0

//! Left out: the drivers use none of it.
