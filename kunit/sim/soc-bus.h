/* SPDX-License-Identifier: GPL-2.0-only */
/* The functions that borrowed/pwm-shim.h redirects the in-tree PWM drivers to */
#ifndef SIM_SOC_BUS_H
#define SIM_SOC_BUS_H

#include <linux/types.h>

struct device;

void __iomem *sim_soc_map(struct device *dev);
u32 sim_soc_read(const void __iomem *address);
void sim_soc_write(u32 value, void __iomem *address);
unsigned long sim_soc_clock_rate(void);
int sim_soc_clock_enable(void);
void sim_soc_clock_disable(void);

#endif
