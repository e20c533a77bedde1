// SPDX-License-Identifier: GPL-2.0-only
/* Connects the in-tree eDP host drivers to the register models. */

#include <linux/export.h>
#include <linux/regmap.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/display/drm_dp_helper.h>

#include "host-bus.h"
#include "host-chips.h"
#include "parts.h"

/* Only the first board can have an eDP host. */
static struct host host;
static const struct host_chip *chip;

void sim_host_init(struct sim_board *board)
{
	memset(&host, 0, sizeof(host));
	host.board = board;
	chip = board->config.bridge == SIM_MTK_DP ? &mtk_dp_chip : &analogix_chip;

	if (board->config.boot_high & BIT(SIM_VIDEO)) {
		chip->boot(&host);
		sim_sink_boot(board);
	}
}

void __iomem *sim_host_map(struct device *dev)
{
	return (void __iomem *)host.regs;
}
EXPORT_SYMBOL_GPL(sim_host_map);

u32 sim_host_read(const void __iomem *address)
{
	return chip->read(&host, address - sim_host_map(NULL));
}
EXPORT_SYMBOL_GPL(sim_host_read);

void sim_host_write(u32 value, void __iomem *address)
{
	chip->write(&host, address - sim_host_map(NULL), value);
}
EXPORT_SYMBOL_GPL(sim_host_write);

static int map_read(void *unused, unsigned int offset, unsigned int *value)
{
	*value = chip->read(&host, offset);

	return 0;
}

static int map_write(void *unused, unsigned int offset, unsigned int value)
{
	chip->write(&host, offset, value);

	return 0;
}

struct regmap *sim_host_regmap(struct device *dev, void __iomem *base,
			       const struct regmap_config *config)
{
	const struct regmap_config modelled = {
		.reg_bits = config->reg_bits,
		.val_bits = config->val_bits,
		.reg_stride = config->reg_stride,
		.max_register = config->max_register,
		.reg_read = map_read,
		.reg_write = map_write,
	};

	return devm_regmap_init(dev, NULL, NULL, &modelled);
}
EXPORT_SYMBOL_GPL(sim_host_regmap);

static void depopulate(void *aux)
{
	of_dp_aux_depopulate_bus(aux);
}

/*
 * Replaces devm_of_dp_aux_populate_bus(), which removes the panel first, and so
 * frees it while the host's panel bridge still uses it.
 */
int sim_host_populate(struct drm_dp_aux *aux, int (*done_probing)(struct drm_dp_aux *aux))
{
	int ret = devm_add_action(aux->dev, depopulate, aux);

	if (ret)
		return ret;

	return of_dp_aux_populate_bus(aux, done_probing);
}
EXPORT_SYMBOL_GPL(sim_host_populate);
