/* SPDX-License-Identifier: GPL-2.0 */
/* Joins the sections that Rust was told to split, once the linker has dropped the unused ones. */

SECTIONS {
	.text		0 : { *(.text .text.*) }
	.rodata		0 : { *(.rodata .rodata.*) }
	.data		0 : { *(.data .data.*) }
	.bss		0 : { *(.bss .bss.*) }
	.ARM.exidx	0 : { *(.ARM.exidx .ARM.exidx.text*) }
	.ARM.extab	0 : { *(.ARM.extab .ARM.extab.text*) }
	.modinfo	0 : { KEEP(*(.modinfo)) }
	.init.data	0 : { KEEP(*(.init.data)) }
	.exit.data	0 : { KEEP(*(.exit.data)) }
}
