/* SPDX-License-Identifier: GPL-2.0-only */
/* Redirects the register accesses of the in-tree eDP host drivers to sim/edp-host.c. */
#ifndef SIM_EDP_SHIM_H
#define SIM_EDP_SHIM_H

/* Include these first, so that the macros below affect only the drivers' calls. */
#include <linux/interrupt.h>
#include <linux/io.h>
#include <linux/irq.h>
#include <linux/phy/phy.h>
#include <linux/platform_device.h>
#include <linux/regmap.h>

#include <drm/display/drm_dp_aux_bus.h>

#include "../sim/host-bus.h"

#undef readl
#undef writel
#undef devm_regmap_init_mmio
#define readl						sim_host_read
#define writel						sim_host_write
#define devm_platform_ioremap_resource(pdev, ...)	sim_host_map(&(pdev)->dev)
#define devm_regmap_init_mmio			sim_host_regmap

/* The models have no PHY and no interrupt. Both drivers poll an eDP panel's HPD. */
#define devm_phy_get(...)	NULL
#define platform_get_irq(...)	1
#define enable_irq(irq)		((void)(irq))
#define disable_irq(irq)	((void)(irq))
#define devm_request_threaded_irq(dev, irq, handler, thread, flags, ...) \
	((void)(dev), (void)(irq), (void)(handler), (void)(thread), (void)(flags), 0)

#define devm_of_dp_aux_populate_bus	sim_host_populate

#endif
