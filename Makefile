# SPDX-License-Identifier: GPL-2.0-only
KDIR ?= /lib/modules/$(shell uname -r)/build

# Variables given to make, such as ARCH, PANEL or KSRC, reach the scripts as they are.
modules install clean:
	+@MAKE="$(MAKE)" scripts/build-modules "$(KDIR)" $@

test test-all lint demo demo-arm bench deb:
	@scripts/$@

dkms-install dkms-remove:
	@scripts/dkms $(@:dkms-%=%)

.PHONY: modules install clean test test-all lint demo demo-arm bench deb dkms-install dkms-remove
