# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # test-install sets work, tests and the releases.
#
# The systems that the tests install into. All are made in $work, from downloads in the cache.

downloads=$CACHE/install-test

# offer FOLDER: makes a package of it, and adds that to the stand-in's own apt source.
offer() {
	local deb=${1##*/}.deb
	dpkg-deb --root-owner-group -Znone --build "$1" "$deb"
	printf '%s\n' "$(dpkg-deb --field "$deb")" "Filename: ./$deb" "Size: $(stat -c %s "$deb")" \
		"SHA256: $(sha256sum <"$deb" | cut -d' ' -f1)" "" >>Packages
	rm -r "$1"
}

# offer_empty NAME VERSION DEPENDENCY
offer_empty() {
	mkdir -p "$1-$2/DEBIAN"
	printf '%s\n' "Package: $1" "Version: $2" "Architecture: all" "Depends: $3" "Maintainer: none" \
		"Description: follows the newest kernel" >"$1-$2/DEBIAN/control"
	offer "$1-$2"
}

# The stand-in cannot install packages for arm64. So it is offered Debian's headers as fit for any
# machine, without their demand for the kernel itself and for its compiler.
fetch_stand_in() {
	local names each version=1
	mapfile -t names < <(list_entries "$SRC/scripts/testing/packages/install-test.list")
	unpack_tools "$downloads/tools" "${names[@]}"
	rm -rf "$downloads/kernel"
	mkdir "$downloads/kernel"
	cd "$downloads/kernel" || exit
	for each in "$oldest" "$newest"; do
		guest_apt arm64 apt-get download "linux-headers-$each"
		dpkg-deb --raw-extract linux-headers-"$each"_*.deb "headers-$version"
		sed -Ei -e 's/^Architecture:.*/Architecture: all/' -e '/^Multi-Arch/d' \
			-e "s/^Depends:.*/Depends: linux-base (>= 4.12~), linux-headers-${each%-*}-common, linux-kbuild-${each%-*}/" \
			"headers-$version/DEBIAN/control"
		offer "headers-$version"
		offer_empty linux-headers-arm64 "$version" "linux-headers-$each"
		version=2
	done
	offer_empty linux-image-arm64 1 kmod
}

# An arm64 Debian with udev. Configuring its packages under emulation would take minutes, so they are
# unpacked and entered in dpkg's database, and the one result that matters, the accounts, is copied.
fetch_guest() {
	local root=$downloads/guest names
	mapfile -t names < <(with_dependencies arm64 '?essential' udev systemd kmod libgcc-s1 mawk)
	rm -rf "$root"
	mkdir -p "$root"/usr/{bin,lib,sbin}
	ln -s usr/{bin,lib,sbin} "$root/"
	unpack_packages arm64 "$root" "${names[@]}"
	rm -rf "$root"/usr/share/{doc,info,locale,man,zoneinfo} "$root"/usr/lib/*/{gconv,perl-base}
	cp "$root/usr/share/base-passwd/passwd.master" "$root/etc/passwd"
	cp "$root/usr/share/base-passwd/group.master" "$root/etc/group"
	guest_apt arm64 apt-cache --no-all-versions show "${names[@]}" "linux-image-$release" |
		grep -E '^((Package|Version|Architecture|Maintainer|Description|Provides):|$)' |
		sed '/^Package:/a Status: install ok installed' >"$root/var/lib/dpkg/status"
	for name in "${names[@]}" "linux-image-$release"; do
		touch "$root/var/lib/dpkg/info/$name.list"
	done
}

# Prints the digest of a function and some files, for a step that depends on them and on the kernels.
key_of() { { declare -f "$1" && echo "$release $oldest $newest" && cat /dev/null "${@:2}"; } | digest; }

# boot_files DIRECTORY: what a Pi with Debian has before we come.
boot_files() {
	mkdir -p "$1/boot/firmware" "$1/etc/default"
	echo upstream_kernel=1 >"$1/boot/firmware/config.txt"
	touch "$1/etc/default/raspi-firmware"
}

# kernel_files DIRECTORY RELEASE: the kernel's modules are the few that the rig's guest has, without ours.
kernel_files() {
	local modules=$1/usr/lib/modules/$2 ours
	mkdir -p "$1"
	cpio -idu --quiet -D "$1" '*usr/lib/modules/*' <"$SRC/build/guest/$2.cpio"
	for ours in "$SRC/build/modules/$2"/*.ko; do rm -f "$modules/${ours##*/}"; done
	cp "$CACHE/kernels/$2/root/usr/lib/modules/$2"/modules.{order,builtin.modinfo} "$modules/"
	depmod -b "$1" -m /usr/lib/modules "$2"
}

# boots RELEASE MODULE PAYLOAD: boots the Debian guest with the files in PAYLOAD over it, and checks
# the panel. As the firmware would, it applies the overlays that the payload's config.txt names.
boots() {
	local archive root overlays=()
	root=$(mktemp -d "$work/guest.XXXXXX")
	cp -al "$downloads/guest" "$root/debian"
	boot_files "$root/debian"
	cp -r --remove-destination "$3/." "$root/debian/"
	kernel_files "$root/debian" "$1"
	if [[ ! -d $3/packages ]]; then
		mapfile -t overlays < <(sed -n "s,^dtoverlay=\(.*\),$3/boot/firmware/overlays/\1.dtbo,p" \
			"$3/boot/firmware/config.txt")
		((${#overlays[@]} == 1))
	fi
	cp "$tests/init" "$root/"
	archive=$root.cpio
	(cd "$root" && find . | cpio -o -H newc -R 0:0 --quiet) >"$archive"
	build_beside_tests lcd-install-check
	(cd "$SRC/tools" && RELEASE=$1 "$CARGO_TARGET_DIR/debug/lcd-install-check" "$2" "$archive" "${overlays[@]}")
	rm -r "$root" "$archive"
}

# on_stand_in COMMAND...
# Runs a command as root in the build root with more tools, on a writable layer that lasts as long as
# $work. Each value of `stand_in` has a layer of its own.
# Compilers run at full speed there, and uname claims to be the board.
on_stand_in() {
	local layer=$work/${stand_in:-stand-in}
	if [[ ! -d $layer ]]; then
		mkdir -p "$layer"/{upper,scratch,root}
		# A user who is not really root can write only in directories, and to files, of their own.
		{ env -C "$CACHE/root" find usr var etc boot -type d -print0 2>/dev/null || true; } |
			(cd "$layer/upper" && xargs -0 mkdir -p)
		tar -c -C / --exclude='lock*' --exclude=Lock var/lib/dpkg | tar -x --no-same-owner -C "$layer/upper"
		boot_files "$layer/upper"
		kernel_files "$layer/upper" "$oldest"
		kernel_files "$layer/upper/var/tmp/update" "$newest"
		mkdir -p "$layer"/upper/var/tmp/apt/{lists,archives}/partial
		echo 'APT::Sandbox::User root; Dir::State::Lists "/var/tmp/apt/lists"; Dir::Cache "/var/tmp/apt"; Dir::Log "/var/tmp/apt";' \
			>"$layer/upper/etc/apt/apt.conf.d/stand-in"
		echo "deb [trusted=yes] file:$downloads/kernel ./" >"$layer/upper/etc/apt/sources.list.d/kernel.list"
		cp -L --remove-destination /etc/{hosts,resolv.conf} "$layer/upper/etc/"
		# Here it comes before the real one even on the short PATH that apt gives to hooks.
		install <(printf '#!/bin/sh\ncase $* in -r) echo %s ;; -m) echo aarch64 ;; *) /usr/bin/uname "$@" ;; esac\n' \
			"$oldest") "$layer/upper/usr/sbin/uname"
	fi
	PATH=$PATH:$downloads/tools/usr/bin unshare --map-root-user --mount "$tests/enter" "$layer/root" \
		"userxattr,lowerdir=$downloads/tools:$CACHE/root,upperdir=$layer/upper,workdir=$layer/scratch" \
		STAND_IN="$downloads/kernel" NEWEST="$newest" CARGO_HOME="$CARGO_HOME" CARGO_TARGET_DIR="$CARGO_TARGET_DIR" \
		CARGO_BUILD_TARGET=aarch64-unknown-linux-gnu "$@"
}

# Runs a command in a user namespace with every user and group. There, and only there, arm64 programs
# run under QEMU.
emulating() {
	local elf='\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\x02\x00\xb7\x00'
	local mask='\xff\xff\xff\xff\xff\xff\xff\x00\xff\xff\xff\xff\xff\xff\xff\xff\xfe\xff\xff\xff'
	mkdir -p "$work/binfmt"
	# shellcheck disable=SC2016 # The inner shell expands its own arguments.
	PATH=$PATH:$downloads/tools/usr/bin unshare --map-users=all --map-groups=all --mount \
		bash -ec 'mount -t binfmt_misc none "$0"; echo "$1" >"$0/register"; exec "${@:2}"' \
		"$work/binfmt" ":arm64:M::$elf:$mask:$CACHE/qemu-user/usr/bin/qemu-aarch64:F" "$@"
}

# on_emulated_board COMMAND...: as on_stand_in, in a minimal arm64 Debian that has only apt.
on_emulated_board() {
	local root=$work/emulated
	if [[ ! -d $root ]]; then
		"$SRC/scripts/lib/setup-kernel" emulator
		unpack_tools "$downloads/emulator" mmdebstrap
		PERL5LIB=$(printf %s: "$downloads"/emulator/usr/{lib/*,share}/perl/5.*) \
			emulating "$downloads/emulator/usr/bin/mmdebstrap" --mode=root --variant=apt --architectures=arm64 \
			--skip=check/qemu,chroot/mount --dpkgopt=force-unsafe-io \
			"$DEBIAN_SUITE" "$root" - < <(cat /etc/apt/sources.list /etc/apt/sources.list.d/*.list)
		cp --remove-destination /etc/{hosts,resolv.conf} "$root/etc/"
		boot_files "$root"
		kernel_files "$root" "$oldest"
	fi
	emulating "$tests/enter" "$root" "" STAND_IN="$downloads/kernel" QEMU_UNAME="$oldest" QEMU_CPU=cortex-a53 "$@"
}

prepare_systems() {
	local each
	[[ ! -v prepared ]] || return 0
	prepared=1
	step install-stand-in "$(key_of fetch_stand_in "$CACHE/stamps/root-packages" "$SRC/scripts/testing/packages/install-test.list")" \
		"Fetching lintian and the kernel's packages" fetch_stand_in
	step install-guest "$(key_of fetch_guest)" "Fetching a Debian guest with udev" fetch_guest
	for each in "$release" "$oldest" "$newest"; do
		"$SRC/scripts/testing/setup-guest" "$each" demo
	done
}
