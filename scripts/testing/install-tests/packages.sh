# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # test-install sets work, tests and the releases.
#
# The packages and `make install`, from a clean system to a lit panel.

debs=$SRC/build/deb

# apt must find all that a package depends on in Debian, for an empty arm64 system.
are_installable() {
	guest_apt arm64 apt-get --simulate install "$debs"/{rust-lcd-common_*,rust-lcd-dkms_*,lcdctl_*_arm64}.deb
	guest_apt arm64 apt-get --simulate install "$debs"/{rust-lcd-common_*,rust-lcd-modules-*,lcdctl_*_arm64}.deb
}

# boots_packages MODULE: the guest installs them itself, with dpkg.
boots_packages() {
	mkdir -p "$work/prebuilt/packages"
	cp "$debs"/{rust-lcd-common_*,rust-lcd-modules-*,lcdctl_*_arm64}.deb "$work/prebuilt/packages/"
	boots "$release" "$1" "$work/prebuilt"
}

test_packages() {
	prepare_systems
	"$SRC/scripts/user/build-deb"
	check "lintian finds no errors" on_stand_in lintian --allow-root --fail-on error "$debs"/*.deb
	check "apt can satisfy the packages" are_installable
	check "the prebuilt packages light an RX12864A1 through udev" boots_packages rx12864a1
	check "the prebuilt packages light a GE-G12864A through udev" boots_packages ge-g12864a

	# shellcheck disable=SC2034 # on_stand_in reads it.
	local stand_in=with-packages user=(on_stand_in "$tests/as-user")
	check "the DKMS package builds, without a network, once there are headers" \
		"${user[@]}" dkms_package "$work/dkms"
	check "what it built lights a PE12864LRF through udev" boots "$oldest" pe12864lrf "$work/dkms"
	check "purging the DKMS package leaves nothing" "${user[@]}" dkms_removal
}

# Each step builds on the one before.
test_board() {
	local user=(on_stand_in "$tests/as-user") result=$work/board
	prepare_systems
	check "make install and lcdctl enable work on a stock system" "${user[@]}" two_commands "$result.first"
	check "what they wrote lights an RX12864A1 on Linux $oldest" boots "$oldest" rx12864a1 "$result.first"
	check "a kernel update builds the drivers" "${user[@]}" kernel_update "$result.second"
	check "they light it again on Linux $newest" boots "$newest" rx12864a1 "$result.second"
	check "a kernel that they cannot be built for fails no hook" "${user[@]}" other_kernels
	check "installing again replaces earlier installations" "${user[@]}" upgrade
	check "make uninstall leaves nothing" "${user[@]}" make_uninstall
	check "it also removes an installation of version 0.1.0" "${user[@]}" uninstall_first_version
	check "make install and uninstall keep to DESTDIR" "${user[@]}" into_destdir "$result.card"
	check "what it put on the card lights an RC1602B" boots "$oldest" rc1602b "$result.card"
}

test_on_arm64() {
	prepare_systems
	"$SRC/scripts/user/build-deb" common dkms lcdctl-arm64
	check "DKMS builds on arm64 itself, with only what the packages depend on" \
		on_emulated_board "$tests/as-user" packages_with_apt "$work/native"
	check "what it built lights an RX12864A1" boots "$oldest" rx12864a1 "$work/native"
}
