# SPDX-License-Identifier: GPL-2.0-only
KERNEL_SRC ?= /lib/modules/$(shell uname -r)/build
KDIR ?= $(KERNEL_SRC)

# Variables given to make, such as ARCH, O, PANEL or KSRC, reach the scripts as they are.
modules modules_install install clean:
	+@MAKE="$(MAKE)" scripts/packaging/build-modules "$(KDIR)" $@

test test-all lint:
	@scripts/tests/$@

demo demo-arm bench:
	@scripts/dev/demos/$@

check-board:
	@[ -n "$$DTB" ] || { echo "error: name a device tree: make $@ DTB=FILE [PANEL=NAME]" >&2; exit 1; }
	@scripts/check-board "$$DTB" $${PANEL:+--panel "$$PANEL"}

deb:
	@scripts/packaging/$@

dkms-install dkms-remove:
	@scripts/packaging/dkms $(@:dkms-%=%)

install-tools remove-tools:
	@scripts/packaging/tools $(@:%-tools=%)

.PHONY: modules modules_install install clean test test-all lint demo demo-arm bench check-board \
	deb dkms-install dkms-remove install-tools remove-tools
