// SPDX-License-Identifier: GPL-2.0-only
/* Reads from the device tree how the transmitter's driver treats the video. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/property.h>

#include "source.h"

static const char * const imx_ldb[] = { "fsl,imx6q-ldb", "fsl,imx53-ldb", NULL };
static const char * const lvds_codec[] = { "lvds-encoder", "thine,thc63lvdm83d", NULL };
static const char * const sn65dsi83[] = { "ti,sn65dsi83", "ti,sn65dsi84", NULL };

static bool has(const struct device_node *np, const char *property)
{
	return of_find_property(np, property, NULL);
}

static struct device_node *find_transmitter(struct device_node *panel)
{
	struct device_node *np = of_graph_get_remote_node(panel, 0, -1);

	/* An i.MX LDB's channels are nodes below the device's, in NXP's own bindings too. */
	if (np && of_node_name_eq(np, "lvds-channel"))
		return of_get_next_parent(np);

	if (!np && of_node_name_eq(panel->parent, "aux-bus"))
		return of_get_parent(panel->parent);

	return np;
}

static void put_node(void *np)
{
	of_node_put(np);
}

int auo_source_get(struct auo_source *source, struct device *dev)
{
	struct device_node *np = find_transmitter(dev->of_node);

	source->stops_boot_video = device_property_read_bool(dev, "auo,boot-video-stops");
	if (!np)
		return 0;

	/* Bridge drivers ask for these GPIOs in the state that stops the chip. */
	source->stops_boot_video |= has(np, "enable-gpios") || has(np, "reset-gpios") ||
				    has(np, "powerdown-gpios") ||
				    of_device_compatible_match(np, imx_ldb);
	source->splits_pixels = has(np, "fsl,dual-channel") || has(np, "dual-channel") ||
				of_property_match_string(np, "rockchip,output", "duallvds") == 0;
	source->is_ungated = of_device_compatible_match(np, lvds_codec) &&
			     !has(np, "powerdown-gpios");
	source->starts_early = of_device_compatible_match(np, sn65dsi83);
	source->np = np;

	return devm_add_action_or_reset(dev, put_node, np);
}

bool auo_source_is_bound(const struct auo_source *source)
{
	struct device *dev;
	bool bound;

	if (!source->np)
		return true;

	dev = get_device(READ_ONCE(source->np->fwnode.dev));
	bound = dev && READ_ONCE(dev->links.status) == DL_DEV_DRIVER_BOUND;
	put_device(dev);

	return bound;
}
