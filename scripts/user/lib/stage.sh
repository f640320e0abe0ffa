# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Lays out the files that `make install` and the Debian packages have in common. PREFIX is the
# directory that will become /usr or /usr/local.

project_version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$SRC/tools/Cargo.toml")

# The values of @NAME@ in the files under scripts/user/packaging.
declare -A values=([VERSION]=$project_version [OLDEST]=$OLDEST_SERIES [SUITE]=$DEBIAN_SUITE [TOOLS]='')

# Prints a template with its values filled in, and without a licence line where it comes first.
fill() {
	local text name
	text=$(sed '1{/SPDX/d}' "$1")
	for name in "${!values[@]}"; do
		text=${text//"@$name@"/"${values[$name]}"}
	done
	printf '%s\n' "$text"
}

# The modules' names, as Kbuild has them.
module_names() {
	# shellcheck disable=SC2016 # make expands this.
	make -s --no-print-directory -C "$SRC" -f Kbuild src=. --eval 'names: ; @echo $(obj-m:.o=)' names
}

# What building the modules reads from the checkout.
module_sources=(Kbuild drivers scripts/user/build-for-kernel scripts/user/lib/preflight.sh scripts/lib/{common,linux}.sh)

# stage_dkms ROOT VERSION: all that DKMS needs to build without a network, and the hooks that start it.
stage_dkms() {
	local source=$1/usr/src/rust-lcd-$2 event
	find_rust_support
	mkdir -p "$source"
	(cd "$SRC" && cp -r --parents "${module_sources[@]}" "$source/")
	# shellcheck disable=SC2154 # find_rust_support has set it.
	cp -r "$rust_support" "$source/linux-rust"
	values[DKMS_VERSION]=$2
	values[MODULES]=$(module_names)
	fill "$SRC/scripts/user/packaging/dkms.conf" >"$source/dkms.conf"
	for event in postinst header_postinst; do
		install -D <(fill "$SRC/scripts/user/packaging/kernel-hook") "$1/etc/kernel/$event.d/dkms-rust-lcd"
	done
}

# stage_support PREFIX: the udev rules, every board's overlays, and the script that picks from them.
stage_support() {
	"$SRC/scripts/user/build-overlays" "$1/share/rust-lcd/overlays"
	install -D -m 644 -t "$1/lib/udev/rules.d" "$SRC/scripts/user/packaging/72-rust-lcd.rules"
	install -D -m 755 -t "$1/lib/rust-lcd" "$SRC/scripts/user/packaging/boot-overlays"
}

# stage_terminfo FOLDER
stage_terminfo() {
	mkdir -p "$1"
	tic -o "$1" "$SRC/scripts/user/packaging/rust-lcd.terminfo"
}

# Builds an lcdctl that runs on this machine, as debug/lcdctl among Cargo's output.
build_host_lcdctl() (
	unset CARGO_BUILD_TARGET
	cd "$SRC/tools" && cargo build --locked --package lcdctl
)

# stage_lcdctl PREFIX [RUST-TARGET]: lcdctl with its manual page and completions.
stage_lcdctl() (
	local prefix=$1 target=${2:-} generated
	unset CARGO_BUILD_TARGET
	cd "$SRC/tools" || exit
	cargo build --locked --release --package lcdctl ${target:+--target "$target"}
	install -D -t "$prefix/bin" "$CARGO_TARGET_DIR/$target/release/lcdctl"

	generated=$(mktemp -d)
	if [[ -n $target ]]; then
		build_host_lcdctl
		"$CARGO_TARGET_DIR/debug/lcdctl" generate "$generated"
	else
		"$prefix/bin/lcdctl" generate "$generated"
	fi
	gzip -9n "$generated"/*.1
	install -D -m 644 -t "$prefix/share/man/man1" "$generated"/*.1.gz
	install -D -m 644 "$generated/lcdctl.bash" "$prefix/share/bash-completion/completions/lcdctl"
	install -D -m 644 -t "$prefix/share/fish/vendor_completions.d" "$generated/lcdctl.fish"
	# Debian's zsh looks for a package's completions in one place, and for local ones in another.
	case $prefix in
	*/local) install -D -m 644 -t "$prefix/share/zsh/site-functions" "$generated/_lcdctl" ;;
	*) install -D -m 644 -t "$prefix/share/zsh/vendor-completions" "$generated/_lcdctl" ;;
	esac
	rm -r "$generated"
)
