// SPDX-License-Identifier: GPL-2.0
/* Exports what the drivers use of the shared crates. Kbuild makes the list from the objects. */

#include <linux/export.h>

#define LCD_EXPORT(symbol) extern int symbol; EXPORT_SYMBOL_GPL(symbol)

#include "exports.h"
