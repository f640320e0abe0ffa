# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2034 # The scripts that source this file use its variables.
#
# The system that install and uninstall change: this one, or the one under DESTDIR.

umask 022
PATH=$PATH:/usr/sbin:/sbin

root=${DESTDIR:+$(realpath -m "$DESTDIR")}
root=${root%/}
export DESTDIR=$root

state=$root/var/lib/rust-lcd
# Every file and directory that install made, one a line. Directories end in a slash.
manifest=$state/manifest
system_cache=/var/cache/rust-lcd
boot_overlays=$root/usr/local/lib/rust-lcd/boot-overlays

[[ -n $root ]] || ((EUID == 0)) || die "this changes the system, so it needs root: sudo make ${0##*/}"

# index_modules RELEASE: a DESTDIR may hold no kernel, and a kernel may have been removed.
index_modules() {
	[[ ! -f $root/lib/modules/$1/modules.order ]] || depmod -b "$root/" "$1"
}

reload_udev() {
	[[ -n $root || ! -S /run/udev/control ]] || udevadm control --reload
}

# Prints the versions whose source install gave to DKMS.
dkms_versions() { sed -n 's,^/usr/src/rust-lcd-\([^/]*\)/dkms.conf$,\1,p' "$manifest" 2>/dev/null || true; }

# remove_from_dkms VERSION
remove_from_dkms() {
	if [[ -n $root ]]; then
		rm -rf "$root/var/lib/dkms/rust-lcd"
		grep -ls lcd_helper "$root"/lib/modules/*/modules.dep | while IFS= read -r index; do
			rm -f "${index%/*}"/updates/dkms/{lcd_helper,st7565,ssd1805,nt7108,st7066u,panel-st7272a}.ko*
			index_modules "$(basename "${index%/*}")"
		done || true
	elif [[ -n $(dkms status "rust-lcd/$1" 2>/dev/null) ]]; then
		dkms remove "rust-lcd/$1" --all >/dev/null
	fi
}

# forget PATTERN: removes the files and the empty directories that match, and their lines in the manifest.
forget() {
	local path
	[[ -f $manifest ]] || return 0
	# In reverse order, a directory comes after all that is in it.
	while IFS= read -r path; do
		if [[ $path != */ ]]; then
			rm -f "$root$path"
		elif [[ -d $root$path ]]; then
			rmdir --ignore-fail-on-non-empty "$root$path"
		fi
	done < <(grep -E "$1" "$manifest" | LC_ALL=C sort -r)
	sed -Ei "\,$1,d" "$manifest"
}
