// SPDX-License-Identifier: GPL-2.0-only
/* Reads from the device tree how the transmitter's driver treats the video. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/property.h>
#include <linux/string.h>

#include "source.h"

static const char * const imx_ldb[] = { "fsl,imx6q-ldb", "fsl,imx53-ldb", NULL };
static const char * const lvds_codec[] = { "lvds-encoder", "thine,thc63lvdm83d", NULL };
static const char * const mtk_dp[] = { "mediatek,mt8188-edp-tx", "mediatek,mt8195-edp-tx", NULL };
static const char * const sn65dsi83[] = { "ti,sn65dsi83", "ti,sn65dsi84", NULL };
static const char * const rockchip_edp[] = {
	"rockchip,rk3288-dp", "rockchip,rk3399-edp", "rockchip,rk3576-edp", "rockchip,rk3588-edp",
	NULL
};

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
	bool rockchip;

	source->stops_in_probe = device_property_read_bool(dev, "auo,boot-video-stops");
	source->stops_boot_video = source->stops_in_probe;
	if (!np)
		return 0;

	/* Bridge drivers ask for these GPIOs in the state that stops the chip. */
	source->stops_in_probe |= has(np, "enable-gpios") || has(np, "reset-gpios") ||
				  has(np, "powerdown-gpios") ||
				  of_device_compatible_match(np, imx_ldb) ||
				  of_device_compatible_match(np, mtk_dp);

	/* This host resets itself on waking, and the driver core wakes it for a child's probe. */
	rockchip = of_device_compatible_match(np, rockchip_edp);
	source->stops_in_probe |= rockchip && dev->parent && dev->parent->of_node == np;
	source->stops_boot_video = source->stops_in_probe || rockchip;

	source->splits_pixels = has(np, "fsl,dual-channel") || has(np, "dual-channel") ||
				of_property_match_string(np, "rockchip,output", "duallvds") == 0;
	source->is_ungated = of_device_compatible_match(np, lvds_codec) &&
			     !has(np, "powerdown-gpios");
	source->starts_early = of_device_compatible_match(np, sn65dsi83);
	source->needs_aux_bus = of_device_compatible_match(np, mtk_dp);
	source->needs_hpd = source->needs_aux_bus || (rockchip && !has(np, "force-hpd"));
	source->np = np;

	return devm_add_action_or_reset(dev, put_node, np);
}

/* Allwinner's TCON sends parallel RGB to a node that does not also say "panel-lvds". */
bool auo_source_needs_fallback(struct device *panel)
{
	struct device_node *np = find_transmitter(panel->of_node);
	const char *name;
	bool tcon = np && !of_property_read_string(np, "compatible", &name) &&
		    str_has_prefix(name, "allwinner,") && strstr(name, "-tcon");

	of_node_put(np);

	return tcon;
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
