# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # test-build sets work.
#
# Where Linux's Rust support comes from. A server on this machine stands in for both a Debian mirror
# that has dropped the series and for upstream. The real mirror is what the set-up itself uses.

# Makes a release's archive in $served, and starts from an empty cache.
# shellcheck disable=SC2034 # linux.sh reads where upstream is, and its digest.
prepare_release() {
	local top=linux-$upstream_release port
	find_rust_support
	original=$rust_support
	CACHE=$(mktemp -d "$work/cache.XXXXXX")
	tree=$CACHE/$top served=$CACHE/served/linux.tar.xz
	mkdir -p "$tree" "${served%/*}"
	cp -r "$original/rust" "$tree/"
	printf 'VERSION = %s\nPATCHLEVEL = %s\n' "${KERNEL_SERIES%.*}" "${KERNEL_SERIES#*.}" >"$tree/Makefile"
	[[ -z ${1:-} ]] || echo '// More.' >>"$tree/$1"
	tar -c -I 'xz -0' -f "$served" -C "$CACHE" "$top"

	python3 -u -m http.server --bind 127.0.0.1 --directory "${served%/*}" 0 >"$CACHE/server.log" 2>&1 &
	trap 'kill %%' EXIT
	until port=$(grep -om 1 '127.0.0.1:[0-9]*' "$CACHE/server.log"); do
		kill -0 %%
		sleep 0.1
	done
	export no_proxy=127.0.0.1 DEBIAN_MIRROR=http://$port/debian
	upstream_url=http://$port/linux.tar.xz
	# The mirror's point release need not be the pinned one.
	upstream_digest=$(rust_digest "$original")
}

# comes_from SET-UP REQUESTS
comes_from() {
	prepare_release
	eval "$1"
	find_rust_support
	diff -r "$original" "$rust_support"
	find_rust_support
	[[ $(grep -c 'GET /linux.tar.xz' "$CACHE/server.log") == "$2" ]]
}

# is_rejected CHANGED-FILE SET-UP MESSAGE
is_rejected() {
	prepare_release "$1"
	eval "$2"
	fails find_rust_support
	contains "$output" "$3"
	[[ ! -e $CACHE/linux-rust ]]
}

# shellcheck disable=SC2016 # Each test evaluates its own set-up.
test_sources() {
	check "the support comes from a folder in KSRC" comes_from 'KSRC=$tree' 0
	check "the support comes from an archive in KSRC" comes_from 'KSRC=$served' 0
	check "without Debian's package it is downloaded, once" comes_from : 1
	check "a download with a changed file is rejected" is_rejected rust/kernel/str.rs : "does not have the files"
	check "a download with a further file is rejected" is_rejected rust/macros/more.rs : "does not have the files"
	check "a failed download names KSRC" is_rejected '' 'rm "$served"' "Pass KSRC="
}
