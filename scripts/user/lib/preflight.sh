# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2034 # The scripts that source this file use its variables.
# shellcheck disable=SC2153 # common.sh sets SRC, which is no misspelling of KSRC.
#
# Finds out whether the modules can be built for a kernel, and says what to do if not. It only reads.
#
# `preflight` looks at the kernel in KDIR, or else at the running one, and sets:
#
#   headers         the tree to build against
#   release         the kernel's release, as `uname -r` gives it
#   arch            its architecture, as ARCH= takes it
#   options         its configuration, which `enabled` reads
#   binutils        the prefix of its strip
#   make_arguments  what make needs to build for it

# The make that called us must not steer the kernel's.
unset MAKEFLAGS MAKELEVEL MFLAGS

# shellcheck source=scripts/lib/linux.sh
. "$SRC/scripts/lib/linux.sh"

required_options=(MODULES OF GPIOLIB SPI DRM DRM_KMS_HELPER DRM_GEM_SHMEM_HELPER DRM_PANEL)
oldest_rustc=1.85.0
oldest_bindgen=0.71.1

# refuse PROBLEM REMEDY
refuse() {
	printf 'error: %s\n  %s\n  See Documentation/user/install.md. Nothing was built.\n' "$1" "$2" >&2
	exit 1
}

# Prints the first of some files that exists, if any does.
first_file() {
	local file
	for file; do
		[[ ! -f $file ]] || { echo "$file" && return; }
	done
}

option() { sed -n "s/^CONFIG_$1=\"\?\([^\"]*\)\"\?$/\1/p" <<<"$options"; }
enabled() { [[ $(option "$1") == [ym] ]]; }

# Without headers the configuration may still be found, and show that fetching them is no use.
find_kernel() {
	local file
	if [[ -n ${KDIR:-} ]]; then
		file=$KDIR/include/generated/utsrelease.h
		[[ -f $file ]] || refuse "KDIR=$KDIR is neither a kernel's headers nor a built kernel." \
			"Name the directory that has Module.symvers: after a build with O=, that one."
		headers=$(realpath "$KDIR")
		release=$(cut -d'"' -f2 "$file")
	else
		release=$(uname -r)
		# In a chroot, as when an image is being made, the running kernel is another system's.
		if [[ ! -d /lib/modules/$release ]] && file=$(printf '%s\n' /lib/modules/*/modules.order | sort -V | tail -n 1) &&
			[[ -f $file ]]; then
			release=$(basename "${file%/*}")
		fi
		headers=$(realpath -m "/lib/modules/$release/build")
	fi
	file=$(first_file "$headers/include/config/auto.conf" "$headers/.config" "/boot/config-$release")
	options=$(cat "${file:-/dev/null}")
}

# Whether the drivers could ever run on it. This needs no headers.
check_kernel() {
	local name missing=() other="Boot another kernel; Debian's and Raspberry Pi's will do."
	at_least "${release%%[^0-9.]*}" "$OLDEST_SERIES" ||
		refuse "The drivers need Linux $OLDEST_SERIES or later, and this is $release." \
			"Upgrade the kernel (apt update && apt full-upgrade), and reboot."
	[[ -n $options ]] || return 0
	enabled ARM64 || enabled CPU_32v6 || enabled CPU_32v7 ||
		refuse "Linux $release is for none of arm64, ARMv7 and ARMv6." \
			"Run this on the board, or pass KDIR=the headers of the board's kernel."
	for name in "${required_options[@]}"; do
		enabled "$name" || missing+=("CONFIG_$name")
	done
	((${#missing[@]} == 0)) || refuse "Linux $release lacks ${missing[*]}." "$other"
	# Rust could not give callbacks C's types, know the order of fields, or read C's numbers.
	for name in CFI CFI_CLANG RANDSTRUCT CPU_BIG_ENDIAN; do
		! enabled "$name" || refuse "Linux $release has CONFIG_$name, which the drivers do not support." "$other"
	done
}

check_headers() {
	[[ -f $headers/Makefile && -f $headers/include/config/auto.conf ]] ||
		refuse "The headers of Linux $release are missing." \
			"Run: apt install linux-headers-$release. For a kernel of your own, pass KDIR=its build directory."
	[[ -s $headers/Module.symvers ]] || refuse "$headers has no Module.symvers." \
		"Build that kernel and its modules first; modules_prepare is not enough."
	[[ $headers$CACHE != *[[:space:]:]* ]] ||
		refuse "The kernel's build system cannot take a space or a colon in '$headers' or '$CACHE'." \
			"Move the kernel, or pass another RUST_LCD_CACHE."
}

# need_program PROGRAM PACKAGE adds to the packages that are missing.
need_program() { command -v "$1" >/dev/null || packages+=("$2"); }

choose_compiler() {
	local triplet native cross=${CROSS_COMPILE:-}
	if enabled ARM64; then
		arch=arm64 triplet=aarch64-linux-gnu native=aarch64
	else
		arch=arm triplet=arm-linux-gnueabihf native=arm
	fi
	make_arguments=("ARCH=$arch")
	# Rust's procedural macros run on this machine, and are linked by its own compiler.
	need_program gcc gcc

	if enabled CC_IS_CLANG; then
		binutils=llvm-
		make_arguments+=("LLVM=${LLVM:-1}")
		need_program clang clang
		need_program ld.lld lld
		need_program llvm-strip llvm
		return
	fi
	# The compiler tells, and uname does not: a 32-bit system often runs on a 64-bit kernel.
	[[ -n $cross || $(gcc -dumpmachine 2>/dev/null || echo "$MACHTYPE") == "$native"* ]] || cross=$triplet-
	binutils=$cross
	make_arguments+=("CROSS_COMPILE=$cross")
	[[ -z $cross ]] || need_program "${cross}gcc" "gcc-$triplet"
}

# Debian's modpost reads a table of devices with the pointer size of the machine that it was built for.
check_modpost() {
	local bits=32 class=1 wanted=armhf modpost
	! enabled ARM64 || bits=64 class=2 wanted=arm64
	modpost=$(realpath -m "$headers/scripts/mod/modpost.real-lsb-$bits")
	[[ -f $modpost && $(head -c 4 "$modpost") == ?ELF ]] || return 0
	(($(od -An -tu1 -j4 -N1 "$modpost") == class)) ||
		refuse "Linux $release is $bits-bit, and the modpost that its headers use cannot handle that." \
			"Run: dpkg --add-architecture $wanted; apt update; apt install $(grep -o 'linux-kbuild[^/]*' <<<"$modpost"):$wanted. On a PC, use: make modules RELEASE=$release"
}

# Prints a program's version, such as 1.85.1, or nothing if it is not there.
version_of() { "$1" --version 2>/dev/null | sed -n '1s/^[^ ]* \([0-9.]*\).*/\1/p' || true; }

has_rust_source() {
	[[ -d ${RUST_LIB_SRC:-$("$1" --print sysroot 2>/dev/null)/lib/rustlib/src/rust/library}/core ]]
}

check_tools() {
	local found
	need_program make make
	need_program "$rustc" rustc
	need_program "$bindgen" bindgen
	has_rust_source "$rustc" || packages+=(rust-src)
	((${#packages[@]} == 0)) || refuse "Some tools are missing." "Run: apt install ${packages[*]}"

	found=$(version_of "$rustc")
	at_least "$found" "$oldest_rustc" || refuse "$rustc is version $found, and the drivers need $oldest_rustc." \
		"On Debian 12 and Raspberry Pi OS 12, run: apt install rustc-web rust-web-src cargo-web. Or pass RUSTC=a newer one."
	found=$(version_of "$bindgen")
	at_least "$found" "$oldest_bindgen" || refuse "$bindgen is version $found, and the drivers need $oldest_bindgen." \
		"Run: cargo install --locked --root /usr/local bindgen-cli@$oldest_bindgen"
	make_arguments+=("RUSTC=$rustc" "BINDGEN=$bindgen")
}

check_settings() {
	local found
	[[ ${RUST_SUPPORT:-own} == @(own|carried) ]] ||
		refuse "RUST_SUPPORT=$RUST_SUPPORT means nothing." "Pass own or carried, or leave it to the build."
	[[ -n ${KSRC:-} ]] || return 0
	found=$(series_of "$KSRC")
	[[ $found == "$KERNEL_SERIES" ]] ||
		refuse "KSRC=$KSRC is ${found:+the source of Linux }${found:-no kernel source}." \
			"Whatever the kernel, it must be the source of Linux $KERNEL_SERIES. Without KSRC, the build fetches that."
}

# preflight [PROGRAM:PACKAGE]...: the arguments are further programs that the caller needs.
preflight() {
	local program packages=() rustc=${RUSTC:-rustc} bindgen=${BINDGEN:-bindgen}
	find_kernel
	check_kernel
	check_headers
	check_modpost
	choose_compiler
	for program; do need_program "${program%:*}" "${program#*:}"; done
	check_tools
	check_settings
}
