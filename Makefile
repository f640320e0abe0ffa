# SPDX-License-Identifier: GPL-2.0
#
# Each target calls one script. The kernel's build system reads Kbuild, not this file.

.DEFAULT_GOAL := help
.NOTPARALLEL:
.PHONY: help demo demo-all sim test test-all test-clients bench lint fuzz modules overlays install \
	uninstall deb clean

export KDIR DESTDIR RELEASE
in-root := scripts/in-root

help: ## Lists the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-13s %s\n", $$1, $$2 }' Makefile

demo: ## Draws on the four bus-driven panels of an emulated Pi 3, into build/demo/
	@$(in-root) scripts/testing/demo

demo-all: ## The same, and the TFT on an emulated ARMv7 board
	@$(in-root) scripts/testing/demo --all

sim: ## Keeps the emulated board running, with a shell and a live view; options in ARGS
	@$(in-root) scripts/testing/sim $(ARGS)

test: ## Runs the tests to pass before each commit, which compile no kernel; SUITES picks others
	@$(in-root) scripts/testing/test $(SUITES)

test-all: ## Runs all the tests that make test leaves out; two kernels are compiled for them
	@$(in-root) scripts/testing/test --rest

test-clients: ## Runs display servers, video players and toolkits on the emulated panel
	@$(in-root) scripts/testing/test-clients

bench: ## Measures these drivers beside the in-tree ones, and what it costs to build them
	@$(in-root) scripts/testing/bench
	@$(in-root) scripts/testing/bench-build

lint: ## Runs rustfmt, Clippy and shellcheck
	@$(in-root) scripts/testing/lint

fuzz: ## Fuzzes the text parser for ten minutes
	@$(in-root) scripts/testing/fuzz

modules: ## Builds the modules for Debian's kernel RELEASE (default: its newest), or for the one in KDIR
ifeq ($(KDIR),)
	@$(in-root) scripts/user/build-modules stock
else
	@scripts/user/build-for-kernel
endif

overlays: ## Builds the device tree overlays, into build/overlays/
	@if command -v dtc >/dev/null && command -v cpp >/dev/null; then scripts/user/build-overlays; \
	else $(in-root) scripts/user/build-overlays; fi

install: ## On the board, as root: fetches what it needs, and installs the drivers, overlays and lcdctl
	@scripts/user/install

uninstall: ## Removes all that install put there
	@scripts/user/uninstall

deb: ## Builds the Debian packages, into build/deb/
	@$(in-root) scripts/user/build-deb

clean: ## Removes build/, and keeps the cache
	rm -rf build
