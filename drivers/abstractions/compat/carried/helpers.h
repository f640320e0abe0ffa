/* SPDX-License-Identifier: GPL-2.0 */
/* The inline functions and macros that the carried `kernel` crate calls. */

#include <linux/device.h>
#include <linux/errname.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

/* These files are Linux's. */
#include <helpers/atomic.c>
#include <helpers/atomic_ext.c>
#include <helpers/barrier.c>
#include <helpers/bug.c>
#include <helpers/device.c>
#include <helpers/err.c>
#include <helpers/mutex.c>
#include <helpers/of.c>
#include <helpers/property.c>
#include <helpers/rbtree.c>
#include <helpers/refcount.c>
#include <helpers/string.c>
#include <helpers/sync.c>
#include <helpers/time.c>
#include <helpers/wait.c>

__rust_helper const char *rust_helper_errname(int error)
{
	return errname(error);
}

__rust_helper bool rust_helper_current_has_signal(void)
{
	return signal_pending(current);
}

/* Rust pads the size to the alignment, which kmalloc() then keeps. Nothing here asks for a node. */
__rust_helper void *rust_helper_krealloc_node_align(const void *memory, size_t size,
						    unsigned long align, gfp_t flags, int node)
{
	return krealloc(memory, size, flags);
}

/*
 * Rust prints by handing its arguments to the format %pA. A kernel without Rust does not know that
 * format, and one with Rust would read them with its own `core`. So they are formatted here first.
 */
char *rust_fmt_argument(char *start, char *end, const void *arguments);

#define LCD_LINE_BYTES 384

static inline const char *lcd_format(char *line, const void *arguments)
{
	char *last = line + LCD_LINE_BYTES - 1;
	char *end = rust_fmt_argument(line, last, arguments);

	*min(end, last) = '\0';
	return line;
}

/* The format is always "%pA". */
__rust_helper void rust_helper__dev_printk(const char *level, const struct device *device,
					   const char *format, const void *arguments)
{
	char line[LCD_LINE_BYTES];

	dev_printk(level, device, "%s", lcd_format(line, arguments));
}

/* The format is two bytes of level, and then "%s: %pA" or, to continue a line, "%pA". */
__rust_helper int rust_helper__printk(const char *format, ...)
{
	bool named = format[3] == 's';
	char line[LCD_LINE_BYTES];
	const char *name = "";
	va_list list;

	va_start(list, format);
	if (named)
		name = va_arg(list, const char *);
	lcd_format(line, va_arg(list, const void *));
	va_end(list);
	return _printk("%.2s%s%s%s", format, name, named ? ": " : "", line);
}
