# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2034 # The scripts that source this file use its variables.
#
# What goes into an emulated board, and where it is built.

# Our programs in the guest. Each is a package under tools/ with a binary of the same name.
guest_programs=(lcd-guest lcd-dashboard)
# Those that the demo does without.
guest_extras=(lcdctl)

# shellcheck source=scripts/lib/kernels.sh
. "$SRC/scripts/lib/kernels.sh"

# select_guest KERNEL: does what select_kernel does, and says where the guest's programs are built.
select_guest() {
	select_kernel "$1"
	[[ -e $kernel_dir/board.dtb && $kernel != *-@(16k|cloud-arm64) ]] ||
		die "none of the emulated boards can boot Linux $kernel; 'make modules' can still build for it"
	prepare_rust_target
	guest_binaries=$CARGO_TARGET_DIR/$rust_target/release
}

# cargo_build ARGUMENT...: builds in tools/, where cargo finds the cross linkers.
cargo_build() { (cd "$SRC/tools" && cargo build "$@"); }

# build_beside_tests PROGRAM: builds a program from the crates that the tests have compiled already.
# Cargo chooses a crate's features by what is selected. There are no examples, but asking for them makes
# it count the tests' dependencies too.
build_beside_tests() { cargo_build --locked --workspace --examples --bin="$1"; }

# run_rig PROGRAM ARGUMENT...: builds and runs one of the rig's programs.
run_rig() {
	say "Building the rig"
	logged rig cargo_build --package=lcd-rig --bin="$1"
	RUST_BACKTRACE=0 exec "$CARGO_TARGET_DIR/debug/$1" "${@:2}"
}

# unpack_module MODULE COPY: copies a kernel module, which may be compressed, in its quickest form.
unpack_module() {
	xz -dcf "$1" >"$2"
	# The first module with BTF makes the kernel parse all of its own, which takes seconds here.
	llvm-objcopy --strip-debug --remove-section=.BTF "$2"
}
