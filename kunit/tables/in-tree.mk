# SPDX-License-Identifier: GPL-2.0-only

# The suites are linked into the driver if it is enabled. Otherwise they are built with only the
# two files that they test, and do not need DRM.
auo-tests := tests/desc_test.o tests/timing_test.o
ifdef CONFIG_DRM_PANEL_AUO_NOTEBOOK
panel-auo-notebook-$(CONFIG_DRM_PANEL_AUO_NOTEBOOK_KUNIT_TEST) += $(auo-tests)
else
obj-$(CONFIG_DRM_PANEL_AUO_NOTEBOOK_KUNIT_TEST) += $(auo-tests) desc.o timing.o
endif
