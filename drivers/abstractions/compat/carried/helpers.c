// SPDX-License-Identifier: GPL-2.0
/* Emits the helpers that the linked Rust code calls, and no others. Kbuild lists them in called.h. */

#define __rust_helper static __maybe_unused

#include "helpers.h"

#define HELPER(name) \
	extern typeof(rust_helper_##name) lcd_rust_##name __copy(rust_helper_##name) \
		__alias(rust_helper_##name)

#include "called.h"
