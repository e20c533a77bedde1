/* SPDX-License-Identifier: GPL-2.0-only */
/* Redirects the register and clock calls of the in-tree PWM drivers to sim/soc-pwm.c. */
#ifndef SIM_PWM_SHIM_H
#define SIM_PWM_SHIM_H

/* Include these first, so that the macros below affect only the drivers' calls. */
#include <linux/clk.h>
#include <linux/io.h>
#include <linux/platform_device.h>
#include <linux/pm_opp.h>
#include <linux/reset.h>
#include <soc/tegra/common.h>

#include "../sim/soc-bus.h"

#undef readl
#undef readl_relaxed
#undef writel
#undef writel_relaxed
#define readl				sim_soc_read
#define readl_relaxed			sim_soc_read
#define writel				sim_soc_write
#define writel_relaxed			sim_soc_write
#define devm_platform_ioremap_resource(pdev, ...)	sim_soc_map(&(pdev)->dev)

/* All of a PWM's clocks are modelled as one clock with a fixed rate. */
#define clk_get_rate(clk)			((void)(clk), sim_soc_clock_rate())
#define clk_enable(clk)				((void)(clk), sim_soc_clock_enable())
#define clk_disable(clk)			((void)(clk), sim_soc_clock_disable())
#define clk_prepare_enable(clk)			clk_enable(clk)
#define clk_disable_unprepare(clk)		clk_disable(clk)
#define clk_bulk_prepare_enable(...)		sim_soc_clock_enable()
#define clk_bulk_disable_unprepare(...)		sim_soc_clock_disable()

/* Other SoC functions that Tegra's driver calls */
#define dev_pm_opp_set_rate(...)			0
#define devm_reset_control_get_exclusive(...)		NULL
#define devm_tegra_core_dev_init_opp_table_common(...)	0

#endif
