# SPDX-License-Identifier: GPL-2.0-only
KERNEL_SRC ?= /lib/modules/$(shell uname -r)/build
KDIR ?= $(KERNEL_SRC)

# The scripts read make's variables, such as ARCH, O, PANEL and KSRC, from the environment.
modules modules_install install uninstall clean:
	+@MAKE="$(MAKE)" scripts/packaging/build-modules "$(KDIR)" $@

test test-all lint:
	@scripts/tests/$@

kunit:
	@scripts/tests/system/$@

demo demo-arm demo-boot:
	@scripts/dev/demos/$@

bench:
	@scripts/dev/demos/bench
	@scripts/dev/demos/bench-tools

check-board:
	@[ -n "$$DTB" ] || { echo "error: DTB is not set; run make $@ DTB=FILE [PANEL=NAME]" >&2; exit 1; }
	@scripts/check-board "$$DTB" $${PANEL:+--panel "$$PANEL"}

deb:
	@scripts/packaging/$@

dkms-install dkms-remove:
	@scripts/packaging/dkms $(@:dkms-%=%)

install-tools remove-tools:
	@scripts/packaging/tools $(@:%-tools=%)

help:
	@cat scripts/make-help.txt

.PHONY: modules modules_install install uninstall clean test test-all lint kunit demo demo-arm \
	demo-boot bench check-board deb dkms-install dkms-remove install-tools remove-tools help
