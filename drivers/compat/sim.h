/* SPDX-License-Identifier: GPL-2.0-only */
/* The differences between kernels that only the simulated board meets */
#ifndef AUO_COMPAT_SIM_H
#define AUO_COMPAT_SIM_H

#include "compat.h"

#ifdef COMPAT_NO_PWMCHIP_ALLOC
#include <linux/device.h>
#include <linux/pwm.h>

#define pwmchip_parent(chip) ((chip)->dev)

static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm,
						  size_t unused)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = npwm;
	return chip;
}
#endif

#endif
