/* SPDX-License-Identifier: GPL-2.0-only */
/* The functions that borrowed/edp-shim.h redirects the in-tree eDP host drivers to */
#ifndef SIM_HOST_BUS_H
#define SIM_HOST_BUS_H

#include <linux/regmap.h>

struct device;
struct drm_dp_aux;

void __iomem *sim_host_map(struct device *dev);
u32 sim_host_read(const void __iomem *address);
void sim_host_write(u32 value, void __iomem *address);
struct regmap *sim_host_regmap(struct device *dev, void __iomem *base,
			       const struct regmap_config *config);
int sim_host_populate(struct drm_dp_aux *aux, int (*done_probing)(struct drm_dp_aux *aux));

#endif
