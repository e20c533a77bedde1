/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The simulated board does not model the SoCs' clock trees. Hide the clock
 * framework, so that the borrowed drivers get the stubs in <linux/clk.h>.
 */
#undef CONFIG_COMMON_CLK
#undef CONFIG_HAVE_CLK
#undef CONFIG_HAVE_CLK_PREPARE
