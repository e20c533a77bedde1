# SPDX-License-Identifier: GPL-2.0-only

ifneq ($(filter 2.% 3.% 4.% 5.% 6.0,$(VERSION).$(PATCHLEVEL)),)
$(error This kernel is Linux $(VERSION).$(PATCHLEVEL), but the drivers need 6.1 or later)
endif

export CONFIG_DRM_PANEL_AUO_NOTEBOOK := m
export CONFIG_BACKLIGHT_CCFL_SMBUS := m

subdir-ccflags-y += -include $(src)/drivers/compat/compat.h \
	$(shell $(CONFIG_SHELL) $(src)/drivers/compat/features.sh $(srctree))

obj-m += drivers/panel/ drivers/backlight/
