// SPDX-License-Identifier: GPL-2.0-only
/* A GPIO expander whose pins are the board's lines */

#include "part.h"
#include "parts.h"

static int sim_gpio_probe(struct platform_device *pdev)
{
	return sim_gpio_register(&pdev->dev);
}

SIM_PART_DRIVER(gpio, NULL);
