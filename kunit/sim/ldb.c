// SPDX-License-Identifier: GPL-2.0-only
/*
 * Register models of the i.MX8MP and i.MX6 LDBs, based on facts from the
 * in-tree drivers, and replacements for the other SoC functions that those
 * drivers call.
 */

#include <linux/export.h>
#include <linux/regmap.h>

#include <drm/drm_connector.h>
#include <drm/drm_encoder.h>

#include "ldb.h"
#include "part.h"
#include "parts.h"

#define IMX6_GPR2		0x08
#define   IMX6_CHANNEL_0	GENMASK(1, 0)
#define IMX8MP_LDB_CONTROL	0x5c
#define IMX8MP_LVDS_CONTROL	0x128
#define   IMX8MP_CHANNEL_0	BIT(0)

static struct regmap *syscon;

static int syscon_read(void *board, unsigned int reg, unsigned int *value)
{
	*value = 0;

	return 0;
}

static int syscon_write(void *context, unsigned int reg, unsigned int value)
{
	struct sim_board *board = context;

	if (reg == IMX6_GPR2 || reg == IMX8MP_LDB_CONTROL)
		board->chip.regs[reg] = value;
	if (reg == IMX6_GPR2)
		board->chip.output = value & IMX6_CHANNEL_0;

	/*
	 * On enable, the driver turns the channel off for 20 us with the
	 * bandgap on. That does not count as the end of video.
	 */
	if (reg == IMX8MP_LVDS_CONTROL && (!value || (value & IMX8MP_CHANNEL_0)))
		board->chip.output = value & IMX8MP_CHANNEL_0;

	sim_update_video(board);

	return 0;
}

static int sim_syscon_probe(struct platform_device *pdev)
{
	static const struct regmap_config config = {
		.reg_bits = 32,
		.val_bits = 32,
		.reg_read = syscon_read,
		.reg_write = syscon_write,
	};

	syscon = devm_regmap_init(&pdev->dev, NULL, sim_board_of(&pdev->dev), &config);

	return PTR_ERR_OR_ZERO(syscon);
}

SIM_PART_DRIVER(syscon, NULL);

struct regmap *syscon_node_to_regmap(struct device_node *np)
{
	return syscon;
}
EXPORT_SYMBOL_GPL(syscon_node_to_regmap);

struct regmap *syscon_regmap_lookup_by_phandle(struct device_node *np, const char *property)
{
	return syscon;
}
EXPORT_SYMBOL_GPL(syscon_regmap_lookup_by_phandle);

int imx_drm_encoder_parse_of(struct drm_device *drm, struct drm_encoder *encoder,
			     struct device_node *np)
{
	encoder->possible_crtcs = 1;

	return 0;
}
EXPORT_SYMBOL_GPL(imx_drm_encoder_parse_of);

void imx_drm_connector_destroy(struct drm_connector *connector)
{
	drm_connector_cleanup(connector);
}
EXPORT_SYMBOL_GPL(imx_drm_connector_destroy);

/* imx-ldb calls this only for a channel without a panel, which this board never has. */
struct drm_bridge *devm_drm_of_display_mode_bridge(struct device *dev, struct device_node *np,
						   int type)
{
	return ERR_PTR(-ENODEV);
}
EXPORT_SYMBOL_GPL(devm_drm_of_display_mode_bridge);
