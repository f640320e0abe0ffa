# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2034 # The scripts that source this file use its variables.
#
# The kernels of the development set-up. A kernel is named by its Debian release, or by its role:
#
#   stock   the one in RELEASE, or else Debian's newest for arm64
#   lts     Debian's arm64 kernel of the oldest series that we support
#   armv6   its flavour for the Pi 1 and Zero
#   debug   ours, for arm64, with Rust and the kernel's checkers
#   armv7   ours, in Thumb-2

# shellcheck source=scripts/lib/debian.sh
. "$SRC/scripts/lib/debian.sh"

# Prints the Debian architecture that a kernel belongs to.
architecture_of() {
	case $1 in
	*-rpi) echo armel ;;
	*-armmp | *-armmp-lpae | armv7) echo armhf ;;
	*) echo arm64 ;;
	esac
}

# select_kernel NAME: sets the kernel up, and these variables.
#
#   kernel          its folder's name in the cache; for one of Debian's, its release
#   kernel_dir      that folder, whose contents setup-kernel describes
#   kernel_arch     its Debian architecture
#   kernel_modules  where our modules for it go
select_kernel() {
	local name=$1
	[[ $name != stock ]] || name=${RELEASE:-stock}
	"$SRC/scripts/lib/setup-kernel" "$name"
	kernel_dir=$(realpath "$CACHE/kernels/$name")
	kernel=${kernel_dir##*/}
	kernel_arch=$(architecture_of "$kernel")
	kernel_modules=$SRC/build/modules/${kernel/#debug/arm64-debug}
}

# make_external FOLDER: builds the C modules in a folder for the selected kernel.
make_external() {
	local arguments
	mapfile -t arguments <"$kernel_dir/make-args"
	make -C "$kernel_dir/build" M="$1" -j"$JOBS" "${arguments[@]}" CONFIG_DEBUG_INFO_BTF_MODULES= modules
}

# copy_in_tree_sources FOLDER PATTERN...: copies files from the source of the selected kernel's series.
copy_in_tree_sources() {
	local folder=$1 series pattern scratch
	shift
	series=$(cut -d'"' -f2 "$kernel_dir/build/include/generated/utsrelease.h" | cut -d. -f1,2)
	if [[ $series == "$KERNEL_SERIES" ]]; then
		"$SRC/scripts/lib/setup-kernel" source
		# shellcheck disable=SC2086 # The pattern is to be expanded.
		for pattern; do cp "$CACHE"/linux/$pattern "$folder/"; done
		return
	fi
	scratch=$(mktemp -d "$CACHE/source.XXXXXX")
	unpack_packages "$kernel_arch" "$scratch" "linux-source-$series"
	tar -xf "$scratch/usr/src/linux-source-$series.tar.xz" -C "$folder" --no-same-owner --wildcards \
		--transform 's,.*/,,' "${@/#/*/}"
	rm -r "$scratch"
}

# Sets Cargo up for the selected kernel's architecture, and `rust_target` to its name for it.
prepare_rust_target() {
	case $kernel_arch in
	arm64) rust_target=aarch64-unknown-linux-gnu ;;
	armhf) rust_target=armv7-unknown-linux-gnueabihf ;;
	armel)
		rust_target=armv5te-unknown-linux-gnueabi
		# Installing this library would need armel's other packages to be as new as ours, and they lag.
		step rust-armel "$(rustc --version)" "Fetching Rust's library for ARMv6" \
			unpack_packages armel "$CACHE/rust-armel" libstd-rust-dev
		export CARGO_TARGET_ARMV5TE_UNKNOWN_LINUX_GNUEABI_RUSTFLAGS=--sysroot=$CACHE/rust-armel/usr
		;;
	esac
}
