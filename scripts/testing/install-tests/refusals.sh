# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2153,SC2154 # test-install sets work, tests and release.
#
# `make install` stops before it builds, and gives the remedy. Each test spoils one thing about the
# stock kernel's real headers or about the build root's real tools.

# Makes headers in $KDIR that pass, and a PATH of links that a test can take tools from.
prepare_good_case() {
	local real=$CACHE/kernels/$release/build
	scratch=$(mktemp -d)
	export KDIR=$scratch/headers DESTDIR=$scratch/root RUST_LCD_CACHE=$scratch/cache
	mkdir "$KDIR" "$scratch/bin"
	(cd "$real" && cp -r --parents Makefile Module.symvers .config include/config/auto.conf \
		include/generated/utsrelease.h "$KDIR/")
	ln -s /usr/bin/* "$scratch/bin/"
	PATH=$scratch/bin
}

set_option() {
	sed -i "/^CONFIG_$1=/d" "$KDIR/include/config/auto.conf"
	[[ $2 == n ]] || echo "CONFIG_$1=$2" >>"$KDIR/include/config/auto.conf"
}

# replace_program NAME SCRIPT
replace_program() {
	rm "$scratch/bin/$1"
	install -m 755 <(printf '#!/bin/sh\n%s\n' "$2") "$scratch/bin/$1"
}

# running MACHINE RELEASE
running() {
	unset KDIR
	replace_program uname "if [ \$1 = -m ]; then echo $1; else echo $2; fi"
}

# as_arm VERSION
as_arm() {
	set_option ARM64 n
	set_option ARM y
	set_option "CPU_32v$1" y
}

# named RELEASE
named() { echo "#define UTS_RELEASE \"$1\"" >"$KDIR/include/generated/utsrelease.h"; }

# Debian's build tools for this machine, which is 64-bit.
own_modpost() {
	install -D /usr/bin/true "$KDIR/scripts/linux-kbuild-6.12/modpost.real-lsb-32"
	ln -s linux-kbuild-6.12 "$KDIR/scripts/mod"
}

# source_archive VERSION PATCHLEVEL SUBLEVEL
source_archive() {
	mkdir "$scratch/linux"
	printf 'VERSION = %s\nPATCHLEVEL = %s\nSUBLEVEL = %s\n' "$@" >"$scratch/linux/Makefile"
	export KSRC=$scratch/linux.tar.xz
	tar -cJf "$KSRC" -C "$scratch" linux
}

# is_refused SPOILER PART...
is_refused() {
	local before
	prepare_good_case
	mkdir "$DESTDIR"
	eval "$1"
	shift
	before=$(listing "$scratch")
	fails make -s -C "$SRC" install
	contains "$output" "$@" "Nothing was built"
	[[ $(listing "$scratch") == "$before" ]]
}

# preflight_gives SET-UP VARIABLE VALUE
preflight_gives() {
	prepare_good_case
	eval "$1"
	# shellcheck source=scripts/user/lib/preflight.sh
	. "$SRC/scripts/user/lib/preflight.sh"
	preflight
	[[ ${!2} == "$3" ]]
}

needs_root() {
	fails unshare --user "$SRC/scripts/user/$1"
	contains "$output" "sudo make $1"
}

# wants SET-UP PACKAGE...: with the offers of Debian 12's apt, and nothing installed.
# shellcheck disable=SC2016 # The stand-in for apt expands its own arguments.
wants() {
	prepare_good_case
	replace_program apt-cache 'case $2 in rustc) v=1.63.0 ;; bindgen) v=0.60.1 ;; *) v=1.96.0 ;; esac; echo " Candidate: $v"'
	replace_program dpkg-query "case \$* in *bbb.io*) echo installed ${IMAGE:-none} 1 ;; esac"
	eval "$1"
	local state=$scratch packages builds_bindgen
	# shellcheck source=scripts/user/lib/preflight.sh
	. "$SRC/scripts/user/lib/preflight.sh"
	# shellcheck source=scripts/user/lib/dependencies.sh
	. "$SRC/scripts/user/lib/dependencies.sh"
	find_missing
	contains "${packages[*]}${builds_bindgen:+ built-bindgen}" "${@:2}"
}

# shellcheck disable=SC2016 # Each test evaluates its own set-up.
test_refusals() {
	refusal() { check "install refuses $1" is_refused "${@:2}"; }

	check "preflight passes the stock kernel" preflight_gives : release "$release"
	check "preflight passes a kernel built with Clang" \
		preflight_gives 'set_option CC_IS_CLANG y' 'make_arguments[1]' LLVM=1
	check "preflight passes an ARMv6 kernel" preflight_gives 'as_arm 6' arch arm
	check "preflight passes a kernel without Rust or any optional feature" preflight_gives \
		'for name in RUST I2C REGULATOR IIO THERMAL BACKLIGHT_CLASS_DEVICE DEBUG_FS; do set_option $name n; done' arch arm64
	check "a 32-bit system cross-compiles for its 64-bit kernel" \
		preflight_gives 'replace_program gcc "echo arm-linux-gnueabihf"' binutils aarch64-linux-gnu-

	IMAGE=linux-image-rpi-v8 check "Raspberry Pi OS 12 gets its headers, its newer Rust and a bindgen" \
		wants 'release=6.12.47+rpt-rpi-v8; replace_program rustc "echo rustc 1.63.0"; rm "$scratch/bin/bindgen"' \
		"linux-headers-6.12.47+rpt-rpi-v8 linux-headers-rpi-v8 rustc-web rust-web-src cargo-web libclang-dev" built-bindgen
	IMAGE=bbb.io-kernel-6.18-bone check "a BeagleBone gets its headers" \
		wants release=6.18.3-bone9 "linux-headers-6.18.3-bone9 bbb.io-headers-6.18-bone"

	refusal "an older series" 'running aarch64 6.6.74+rpt-rpi-v8' "need Linux $OLDEST_SERIES" "this is 6.6.74" full-upgrade
	refusal "a series that starts alike" 'named 6.1.119-ti-r72' "need Linux $OLDEST_SERIES"
	refusal "an ARMv5 kernel" 'as_arm 5' "none of arm64, ARMv7 and ARMv6"
	refusal "another architecture" 'set_option ARM64 n' "none of arm64" KDIR=
	refusal "missing headers" "running aarch64 7.0.0-none" "apt install linux-headers-7.0.0-none"
	refusal "a KDIR that is no kernel" 'KDIR=$SRC' "neither a kernel's headers"
	refusal "a kernel that is only prepared" 'rm "$KDIR/Module.symvers"' "no Module.symvers" "Build that kernel"
	refusal "a space in KDIR" 'mv "$KDIR" "$KDIR 2"; KDIR+=" 2"' "cannot take a space"
	refusal "missing options" 'set_option SPI n; set_option DRM_GEM_SHMEM_HELPER n' \
		"lacks CONFIG_SPI CONFIG_DRM_GEM_SHMEM_HELPER."
	for option in CFI CFI_CLANG RANDSTRUCT CPU_BIG_ENDIAN; do
		refusal "$option" "set_option $option y" "has CONFIG_$option,"
	done
	refusal "a modpost of the wrong width" 'as_arm 7; own_modpost' "apt install linux-kbuild-6.12:armhf"
	refusal "an old rustc" 'replace_program rustc "[ \$1 = --version ] && echo rustc 1.63.0 || /usr/bin/rustc \$*"' \
		"version 1.63.0" "apt install rustc-web" RUSTC=
	refusal "an old bindgen" 'replace_program bindgen "echo bindgen 0.60.1"' "version 0.60.1" "cargo install"
	refusal "missing tools" 'rm "$scratch"/bin/{aarch64-linux-gnu-gcc,dtc,cargo,bindgen}; export RUST_LIB_SRC=/nowhere' \
		"apt install gcc-aarch64-linux-gnu device-tree-compiler cargo bindgen rust-src"
	refusal "a KSRC that is not there" 'export KSRC=/nowhere' "KSRC=/nowhere is no kernel source"
	refusal "another series' source" "source_archive 6 12 1" "is the source of Linux 6.12." "Linux $KERNEL_SERIES"
	refusal "an unknown RUST_SUPPORT" 'export RUST_SUPPORT=both' "Pass own or carried"
	refusal "an unknown board" 'export BOARD=toaster' BOARD=toaster rpi-mainline
	refusal "to join the packages" 'install -D /dev/null "$DESTDIR/usr/lib/rust-lcd/boot-overlays"' "apt remove"
	check "install needs root" needs_root install
	check "uninstall needs root" needs_root uninstall
}
