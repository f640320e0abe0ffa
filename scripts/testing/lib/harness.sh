# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Runs and counts tests, and the assertions that they share.

passed=0 failed=0

# check TITLE COMMAND...: one test. It ends at its first failing command; only then is its output shown,
# and kept in build/failures/. If the test boots a board, the rig leaves its files in the same folder.
check() {
	local title=$1 log status started=$SECONDS
	local -x RUST_LCD_TEST=${title//[^[:alnum:]]/-}
	local folder=build/failures/$RUST_LCD_TEST
	shift
	log=$(mktemp)
	printf 'test %s ... ' "$title"
	set +e
	(
		set -eE
		trap 'echo "failed at ${BASH_SOURCE[0]##*/}:$LINENO: $BASH_COMMAND" >&2' ERR
		"$@"
	) >"$log" 2>&1 </dev/null
	status=$?
	set -e
	if ((status == 0)); then
		echo "ok ($((SECONDS - started)) s)"
		passed=$((passed + 1))
	else
		echo FAILED
		tail -n 60 "$log" | sed 's/^/    /'
		install -D -m 644 "$log" "$SRC/$folder/output.log"
		echo "'$title' failed. Its whole output is in $folder/"
		failed=$((failed + 1))
	fi
	rm "$log"
}

# summarise SUITE
summarise() {
	echo "$1: $passed passed, $failed failed"
	((failed == 0))
}

# contains TEXT PART...
contains() {
	local text=$1 part
	shift
	for part; do
		[[ $text == *"$part"* ]] || die "expected '$part' in: $text"
	done
}

# fails COMMAND...: leaves what it said in $output.
fails() {
	if output=$("$@" 2>&1); then die "'$*' should have failed, and said: $output"; fi
}

# listing PATH...: every name below some directories, and each file's contents as a checksum.
listing() {
	find "$@" -type f -exec cksum {} + -o -print | sort
}
