# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Builds our own kernels in the background, in or outside the build root.

stop_jobs() {
	local job
	for job in $(jobs -pr); do kill -- "-$job" 2>/dev/null || true; done
}

# The builds take the CPU time that the tests leave idle, and end with the calling script. If one
# fails, the suite that needs the kernel tries again and says why.
build_kernels_ahead() {
	local kernel setup=("$SRC/scripts/in-root" scripts/lib/setup-kernel)
	# The first tests need the source too, and should not wait for it behind a job of low priority.
	"${setup[@]}" source
	trap stop_jobs EXIT
	# Job control gives each a process group, to be stopped as a whole.
	set -m
	for kernel in debug armv7; do
		nice -n 19 "${setup[@]}" "$kernel" </dev/null &>/dev/null &
	done
	set +m
}
