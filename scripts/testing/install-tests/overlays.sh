# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # test-install sets work, tests and release.
#
# boot-overlays puts the right flavour where each boot loader looks, and takes only that away.

# shellcheck source=scripts/user/lib/stage.sh
. "$SRC/scripts/user/lib/stage.sh"

firmware=/boot/firmware

# with_boot_file PATH LINE: a new system in $DESTDIR, and its listing in $before.
with_boot_file() {
	DESTDIR=$(mktemp -d --suffix=' root')
	export DESTDIR
	mkdir -p "$DESTDIR/var/lib"
	install -D <(echo "$2") "$DESTDIR$1"
	before=$(listing "$DESTDIR")
}

is_as_before() { diff <(echo "$before") <(listing "$DESTDIR"); }

boot_overlays() { "$work/support/lib/rust-lcd/boot-overlays" "$@" 2>&1; }

# goes_to BOOT-FILE LINE FLAVOUR DIRECTORY [ARGUMENT]
goes_to() {
	with_boot_file "$1" "$2"
	boot_overlays install "${@:5}"
	# An upgrade names no flavour, and keeps the one that was chosen.
	contains "$(boot_overlays install)" "$4/NAME.dtbo" "lcdctl enable"
	diff -r "$built/$3" "$DESTDIR$4"
	boot_overlays remove
	is_as_before
}

unknown_board_gets_none() {
	with_boot_file /boot/extlinux/extlinux.conf "default linux"
	contains "$(boot_overlays install)" neither share/rust-lcd/overlays
	is_as_before
}

foreign_overlay_stays() {
	with_boot_file /boot/firmware/config.txt ""
	install -D <(echo mine) "$DESTDIR/boot/firmware/overlays/rc1602b.dtbo"
	before=$(listing "$DESTDIR")
	contains "$(boot_overlays install)" "Keeping /boot/firmware/overlays/rc1602b.dtbo"
	boot_overlays remove
	is_as_before
}

# A new Raspberry Pi OS, with the note and the link that it has in the old places.
with_raspberry_pi_os() {
	with_boot_file $firmware/config.txt "dtparam=audio=on"
	install -D /dev/null "$DESTDIR$firmware/overlays/README"
	echo "The file you are looking for has moved to /boot/firmware/config.txt" >"$DESTDIR/boot/config.txt"
	ln -s firmware/overlays "$DESTDIR/boot/overlays"
	before=$(listing "$DESTDIR")
}

unmount() { mv "$DESTDIR$firmware" "$DESTDIR.partition" && mkdir "$DESTDIR$firmware"; }
remount() { rmdir "$DESTDIR$firmware" && mv "$DESTDIR.partition" "$DESTDIR$firmware"; }

# Lays out and lists what `make install` does of the overlays and lcdctl.
install_support() {
	mkdir -p "$DESTDIR"/{usr,var/lib/rust-lcd}
	cp -a "$work/support" "$DESTDIR/usr/local"
	(cd "$DESTDIR" && find usr var/lib/rust-lcd -type d -printf '/%p/\n' -o -printf '/%p\n') >"$work/manifest"
	mv "$work/manifest" "$DESTDIR/var/lib/rust-lcd/"
}

# Runs a newer version's `boot-overlays install`, in which rx12864a1 is another overlay.
upgrade() {
	local newer
	newer=$(mktemp -d)
	cp -a "$work/support/." "$newer"
	cp "$built/rpi/pe12864lrf.dtbo" "$newer/share/rust-lcd/overlays/rpi/rx12864a1.dtbo"
	"$@" "$newer/lib/rust-lcd/boot-overlays" install 2>&1
}

survives_an_unmounted_partition() {
	local installed
	with_raspberry_pi_os
	install_support
	boot_overlays install
	unmount
	installed=$(listing "$DESTDIR")
	output=$(boot_overlays install)
	contains "$output" "/boot/firmware is not mounted"
	diff <(echo "$installed") <(listing "$DESTDIR")

	output=$("$SRC/scripts/user/uninstall" 2>&1)
	contains "$output" unmounted Removed
	[[ -L $DESTDIR/boot/overlays && ! -e $DESTDIR/usr ]]
	remount
	"$SRC/scripts/user/uninstall"
	is_as_before
}

replaced_overlay_stays() {
	with_raspberry_pi_os
	boot_overlays install
	echo mine >"$DESTDIR$firmware/overlays/rc1602b.dtbo"
	contains "$(upgrade)" "Keeping $firmware/overlays/rc1602b.dtbo"
	cmp "$built/rpi/pe12864lrf.dtbo" "$DESTDIR$firmware/overlays/rx12864a1.dtbo"
	echo mine too >"$DESTDIR$firmware/overlays/rfc350x.dtbo"
	boot_overlays remove
	diff <(printf 'mine\nmine too\n') <(cat "$DESTDIR$firmware"/overlays/*)
}

# on_partition full|read-only COMMAND...: runs it with the boot partition on a file system like that,
# and fails if the partition has changed afterwards.
on_partition() {
	# shellcheck disable=SC2016 # The inner shell expands these.
	PATH=$PATH:$CACHE/mount-tool/usr/bin unshare --map-root-user --mount bash -ec '
		cp -a "$0" "$0.copy"
		mount -t tmpfs -o size=256k partition "$0"
		cp -a "$0.copy/." "$0"
		if [[ $1 == full ]]; then cat /dev/zero >"$0/filler" 2>/dev/null || true; else mount -o remount,ro,bind "$0"; fi
		"${@:2}"
		diff -r -x filler "$0.copy" "$0"
		rm -r "$0.copy"' "$DESTDIR$firmware" "$@"
}

# keeps_working_overlays full|read-only COMPLAINT
keeps_working_overlays() {
	with_raspberry_pi_os
	boot_overlays install
	output=$(upgrade on_partition "$1")
	contains "$output" "$2" "stay as they were"
	boot_overlays remove
	is_as_before
}

removal_waits_for_a_writable_partition() {
	with_raspberry_pi_os
	boot_overlays install
	output=$(on_partition read-only "$work/support/lib/rust-lcd/boot-overlays" remove 2>&1)
	contains "$output" read-only
	boot_overlays remove
	is_as_before
}

enable_changes_nothing_on_a_full_partition() {
	with_raspberry_pi_os
	install_support
	before=$(listing "$DESTDIR")
	# shellcheck disable=SC2016 # The inner shell expands these.
	output=$(on_partition full sh -c '! "$0" --root "$DESTDIR" enable rx12864a1' "$LCDCTL" 2>&1)
	contains "$output" "nothing was changed" "No space left"
	is_as_before
}

# follows CONFIG FLAVOUR PREFIX [FILE]...: os.txt asks for the mainline trees, and each FILE exists.
follows() {
	local file
	with_boot_file $firmware/config.txt "$(printf '%b' "$1")"
	echo upstream_kernel=1 >"$DESTDIR$firmware/os.txt"
	for file in "${@:4}"; do install -D /dev/null "$DESTDIR$firmware/$file"; done
	before=$(listing "$DESTDIR")
	boot_overlays install
	cmp "$built/$2/rx12864a1.dtbo" "$DESTDIR$firmware/$3rx12864a1.dtbo"
	boot_overlays remove
	is_as_before
}

copies_move_with_the_prefix() {
	with_raspberry_pi_os
	boot_overlays install
	echo overlay_prefix=mine/ >>"$DESTDIR$firmware/config.txt"
	boot_overlays install
	diff -r "$built/rpi" "$DESTDIR$firmware/mine"
	[[ $(ls "$DESTDIR$firmware/overlays") == README ]]
}

# A mainline Pi as version 0.1.0 left it: a list without sums, two of its overlays to the byte, and
# one that the user replaced.
with_first_version() {
	with_boot_file $firmware/config.txt upstream_kernel=1
	mkdir -p "$DESTDIR"{$firmware/overlays,/var/lib/rust-lcd}
	dtc -q -@ -o "$DESTDIR$firmware/overlays/rc1602b.dtbo" - <<-END
		/dts-v1/; /plugin/;
		/ { compatible = "brcm,bcm2835"; };
		&{/} { lcd: rc1602b {
			compatible = "raystar,rc1602b", "sitronix,st7066u";
			data-gpios = <&gpio 6 0>, <&gpio 13 0>, <&gpio 19 0>, <&gpio 26 0>;
			rs-gpios = <&gpio 20 0>; enable-gpios = <&gpio 21 0>; backlight-gpios = <&gpio 12 0>;
		}; };
	END
	dtc -q -@ -o "$DESTDIR$firmware/overlays/rc1602b-pcf8574.dtbo" - <<-END
		/dts-v1/; /plugin/;
		/ { compatible = "brcm,bcm2835"; };
		&i2c1 {
			#address-cells = <1>; #size-cells = <0>; status = "okay";
			lcd_expander: gpio@27 { compatible = "nxp,pcf8574"; reg = <0x27>; gpio-controller; #gpio-cells = <2>; };
		};
		&{/} { lcd: rc1602b {
			compatible = "raystar,rc1602b", "sitronix,st7066u";
			data-gpios = <&lcd_expander 4 0>, <&lcd_expander 5 0>, <&lcd_expander 6 0>, <&lcd_expander 7 0>;
			rs-gpios = <&lcd_expander 0 0>; rw-gpios = <&lcd_expander 1 0>; enable-gpios = <&lcd_expander 2 0>;
			backlight-gpios = <&lcd_expander 3 0>;
		}; };
	END
	echo mine >"$DESTDIR$firmware/overlays/rfc350x.dtbo"
	printf '%s\n' $firmware/overlays{,/{rc1602b,rc1602b-pcf8574,rfc350x}.dtbo} >"$DESTDIR/var/lib/rust-lcd/boot-overlays"
}

only_the_users_overlay_is_left() {
	[[ $(cat "$DESTDIR$firmware"/overlays/*) == mine && ! -e $DESTDIR/var/lib/rust-lcd ]]
}

first_version_upgrades() {
	with_first_version
	boot_overlays install
	diff -r -x rfc350x.dtbo "$built/rpi-mainline" "$DESTDIR$firmware/overlays"
	boot_overlays remove
	only_the_users_overlay_is_left
}

first_version_uninstalls_without_lcdctl() {
	with_first_version
	LCDCTL='' "$SRC/scripts/user/uninstall"
	only_the_users_overlay_is_left
}

first_versions_forgotten_files_go() {
	with_first_version
	ln -s firmware/overlays "$DESTDIR/boot/overlays"
	echo /boot/overlays >"$DESTDIR/var/lib/rust-lcd/boot-overlays"
	boot_overlays remove
	[[ -L $DESTDIR/boot/overlays ]]
	only_the_users_overlay_is_left
}

enabled_panel_is_upgraded_and_removed() {
	local made=/lib/firmware/rx12864a1-lcdctl.dtbo
	with_boot_file /boot/uEnv.txt uname_r=any
	install_support
	boot_overlays install
	"$LCDCTL" --root "$DESTDIR" enable rx12864a1 rotation=180
	mv "$DESTDIR$made" "$work/made.dtbo"
	boot_overlays install
	cmp "$work/made.dtbo" "$DESTDIR$made"
	"$SRC/scripts/user/uninstall"
	is_as_before
}

test_overlays() {
	local built=$work/support/share/rust-lcd/overlays
	local -x LCDCTL
	LCDCTL=$(printenv CARGO_TARGET_DIR)/debug/lcdctl
	(cd "$SRC/tools" && cargo build --quiet --locked --package lcdctl)
	stage_support "$work/support"
	step mount-tool mount "Fetching mount" unpack_tools "$CACHE/mount-tool" mount

	check "overlays for Raspberry Pi OS" goes_to $firmware/config.txt arm_64bit=1 rpi $firmware/overlays
	check "overlays for an older Raspberry Pi OS" goes_to /boot/config.txt "" rpi /boot/overlays
	check "overlays for Debian on a Raspberry Pi" \
		goes_to $firmware/config.txt upstream_kernel=1 rpi-mainline $firmware/overlays
	check "overlays for a BeagleBone" goes_to /boot/uEnv.txt uname_r=any beaglebone /lib/firmware
	check "overlays of a chosen flavour" goes_to $firmware/config.txt "" rpi-mainline $firmware/overlays rpi-mainline
	check "an unknown board gets no overlays" unknown_board_gets_none
	check "someone else's overlay stays" foreign_overlay_stays
	check "an overlay that the user replaced stays" replaced_overlay_stays

	check "an unmounted boot partition stops nothing" survives_an_unmounted_partition
	check "a full partition keeps its overlays" keeps_working_overlays full "No space left"
	check "a read-only partition keeps its overlays" keeps_working_overlays read-only "Read-only file system"
	check "removal waits for a writable partition" removal_waits_for_a_writable_partition
	check "enable changes nothing on a full partition" enable_changes_nothing_on_a_full_partition

	check "overlay_prefix" follows overlay_prefix=dt/my- rpi dt/my-
	check "os_prefix" follows os_prefix=new/ rpi new/overlays/ new/{kernel8.img,board.dtb,overlays/README}
	check "os_prefix with shared overlays" follows os_prefix=new/ rpi overlays/ new/{kernel8.img,board.dtb}
	check "os_prefix without a kernel" follows os_prefix=new/ rpi overlays/ new/{board.dtb,overlays/README}
	check "upstream_kernel's own prefix" \
		follows upstream_kernel=1 rpi-mainline upstream/overlays/ upstream/{kernel8.img,board.dtb,overlays/README}
	check "a prefix for one model" follows '[pi4]\noverlay_prefix=four/' rpi four/
	check "the flavour from an included file" follows "include os.txt" rpi-mainline overlays/
	check "a section that is never read" follows '[none]\ninclude os.txt\noverlay_prefix=no/' rpi overlays/
	check "the copies move with the prefix" copies_move_with_the_prefix

	check "the first version's copies are upgraded" first_version_upgrades
	check "the first version's copies go without lcdctl" first_version_uninstalls_without_lcdctl
	check "the copies that the first version forgot go" first_versions_forgotten_files_go
	check "an enabled panel is upgraded, and removed" enabled_panel_is_upgraded_and_removed
}
