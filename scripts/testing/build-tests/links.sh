# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # select_kernel sets the kernel's variables.
#
# What the linked modules contain, and what must stop them from being linked.

build() {
	"$SRC/scripts/user/build-modules" "$1"
	select_kernel "$1"
}

# is_written_in KERNEL a|t: mapping symbols tell ARM code from Thumb code.
is_written_in() {
	local module
	build "$1"
	for module in "$kernel_modules"/*.ko; do
		[[ $(llvm-readelf -sW "$module" | sed -n 's/.* [$]\([at]\)\(\.[0-9]*\)\?$/\1/p' | sort -u | xargs) == "$2" ]]
	done
}

keeps_clear_of_the_kernels_rust() {
	local exports=$work/kernel-exports
	build stock
	cut -f2 "$kernel_dir/build/Module.symvers" >"$exports"
	[[ $kernel == "$OLDEST_SERIES".* ]] || grep -q '^_R' "$exports"
	fails grep -E '^(_R|_*rust)' <(llvm-nm -uj "$kernel_modules"/*.ko)
	fails grep -xFf "$exports" <(cut -f2 "$SRC/build/objects/$kernel/carried/Module.symvers")
}

# A kernel with MODVERSIONS ignores the checksums of names that are too long for its table.
exports_are_versioned() {
	local exports=$work/our-exports
	build lts
	cut -f1,2 "$SRC/build/objects/$kernel/carried/Module.symvers" >"$exports"
	(($(wc -l <"$exports") > 50))
	fails grep '^0x00000000' "$exports"
	fails grep -vxFf <(modprobe --dump-modversions "$kernel_modules/st7565.ko" | cut -f2) \
		<(llvm-nm -uj "$kernel_modules/st7565.ko")
}

# does_not_link EXPRESSION NAME: the expression, in a driver's probe, must fail the build by that name.
does_not_link() {
	build armv7
	spoilt=$SRC/build/objects/armv7/carried/drivers/ssd1805/lib.rs
	trap 'rm "$spoilt" "${spoilt%.rs}.o"' EXIT
	rm "$spoilt"
	sed "0,/let properties = /s||let n = core::hint::black_box(7u64); core::hint::black_box($1); &|" \
		"$SRC/drivers/ssd1805/lib.rs" >"$spoilt"
	fails "$SRC/scripts/user/build-modules" armv7
	contains "$output" "$2"
}

test_links() {
	check "a Thumb-2 kernel gets Thumb code throughout" is_written_in armv7 t
	check "an ARMv6 kernel gets ARM code" is_written_in armv6 a
	check "carried Rust neither binds to a kernel's own nor clashes with it" keeps_clear_of_the_kernels_rust
	check "every import has a checksum under MODVERSIONS" exports_are_versioned
	check "printing a u64 on 32 bits does not link" \
		does_not_link 'kernel::str::CString::try_from_fmt(fmt!("{n}")).is_ok()' __aeabi_uldivmod
	check "an allocator that is left out does not link" \
		does_not_link 'KVVec::from_elem(n, 9, GFP_KERNEL).is_ok()' kvrealloc_node_align
	check "an assertion that may fail does not link" does_not_link '{ build_assert!(n == 7) }' rust_build_error
}
