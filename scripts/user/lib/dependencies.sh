# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # preflight.sh and system.sh set these.
#
# Installs the packages that a board needs in order to build for its kernel.

# Where a bindgen goes that had to be built. DKMS needs it for as long as the drivers are installed.
own_bindgen=$state/bin/bindgen

# candidate PACKAGE: prints the version that apt would install, without its epoch, or nothing.
candidate() {
	LC_ALL=C apt-cache policy "$1" | sed -n '/(none)/d; s/^ *Candidate: \([0-9]*:\)\?//p' | head -n 1
}

is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]; }

# Prints the packages that follow the headers of each new kernel, for those that follow its image.
tracking_headers() {
	local image version headers
	while read -r image version; do
		case $image in
		bbb.io-kernel-*) headers=${image/kernel/headers} ;;
		*)
			[[ $release == *-"${image#linux-image-}" ]] || continue
			headers=${image/image/headers}
			;;
		esac
		! is_installed "$headers" || continue
		[[ -n $(candidate "$headers") ]] || continue
		# An image from backports needs the headers from there, which are not the candidate.
		if apt-cache madison "$headers" | grep -qF " $version "; then
			echo "$headers=$version"
		else
			echo "$headers"
		fi
	done < <(dpkg-query -W -f '${db:Status-Status} ${Package} ${Version}\n' 'linux-image-[a-z]*' \
		'bbb.io-kernel-*' 2>/dev/null | sed -n 's/^installed //p')
}

want_headers() {
	if [[ ! -f /lib/modules/$release/build/Makefile ]]; then
		[[ -n $(candidate "linux-headers-$release") ]] ||
			refuse "apt has no headers for Linux $release, which is usually because there is a newer kernel." \
				"Run: apt full-upgrade && reboot. For a kernel of your own, pass KDIR=its build directory."
		packages+=("linux-headers-$release")
	fi
	mapfile -t -O ${#packages[@]} packages < <(tracking_headers)
}

# Debian 12 has a newer Rust for its web browsers, under other names.
want_rust() {
	local names=(rustc rust-src cargo) rustc=${RUSTC:-rustc}
	if at_least "$(version_of "$rustc")" "$oldest_rustc"; then
		! is_installed rustc-web || names=(rustc-web rust-web-src cargo-web)
		has_rust_source "$rustc" || packages+=("${names[1]}")
		need_program cargo "${names[2]}"
	elif [[ -z ${RUSTC:-} ]]; then
		at_least "$(candidate rustc)" "$oldest_rustc" || names=(rustc-web rust-web-src cargo-web)
		at_least "$(candidate "${names[0]}")" "$oldest_rustc" ||
			refuse "This system offers no Rust as new as $oldest_rustc." \
				"Run: apt install rustup && rustup default stable && rustup component add rust-src"
		packages+=("${names[@]}")
	fi
}

# Returns whether apt can supply it. If not, it is built, on a libclang that apt can supply.
want_bindgen() {
	[[ -z ${BINDGEN:-} ]] && ! at_least "$(version_of bindgen)" "$oldest_bindgen" || return 0
	if at_least "$(candidate bindgen)" "$oldest_bindgen"; then
		packages+=(bindgen)
	else
		is_installed libclang-dev || packages+=(libclang-dev)
		false
	fi
}

# Sets `packages` to what is missing, and `builds_bindgen` if that is needed too.
find_missing() {
	local program
	packages=() builds_bindgen=
	want_headers
	want_rust
	want_bindgen || builds_bindgen=1
	for program in cpp curl dkms dtc:device-tree-compiler depmod:kmod gcc make tic:ncurses-bin xz:xz-utils; do
		need_program "${program%:*}" "${program#*:}"
	done
	for program in ca-certificates libc6-dev; do
		is_installed "$program" || packages+=("$program")
	done
}

# With INSTALL_DEPS=no it changes nothing, and the checks that follow name what is missing.
install_dependencies() {
	local packages builds_bindgen
	[[ -n ${BINDGEN:-} || ! -x $own_bindgen ]] || export BINDGEN=$own_bindgen
	[[ ${INSTALL_DEPS:-yes} != @(no|n|0|off|false) ]] && command -v apt-get >/dev/null || return 0

	# A fresh image has old lists or none. A board without a network may still have all that it needs.
	if ! (find_missing && ((${#packages[@]} == 0))) 2>/dev/null; then
		say "Updating apt's lists"
		apt-get -qq update || true
	fi
	find_missing
	if ((${#packages[@]})); then
		say "Installing with apt (INSTALL_DEPS=no turns this off): ${packages[*]}"
		DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${packages[@]}" </dev/null
	fi
	if [[ -n $builds_bindgen ]]; then
		say "Building bindgen $oldest_bindgen, as this system's is too old"
		logged bindgen cargo install --locked --no-track --root "$state" "bindgen-cli@$oldest_bindgen"
		export BINDGEN=$own_bindgen
	fi
}
