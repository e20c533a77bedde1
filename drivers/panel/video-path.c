// SPDX-License-Identifier: GPL-2.0-only
/* Finds the transmitter and the display controller, and predicts how they treat the video. */

#include <linux/clk.h>
#include <linux/clk-provider.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/property.h>

#include "quirks.h"
#include "video-path.h"

/* Ends the search for the controller if the graph has a loop. */
#define MAX_PATH_LENGTH	8

static bool has_property(const struct device_node *np, const char *name)
{
	return of_find_property(np, name, NULL);
}

/* Tegra's outputs may point to the panel with a phandle instead of a graph link. */
static struct device_node *find_tegra_output(struct device_node *panel)
{
	struct device_node *np, *target;

	for_each_node_with_property(np, "nvidia,panel") {
		target = of_parse_phandle(np, "nvidia,panel", 0);
		of_node_put(target);
		if (target == panel)
			return np;
	}

	return NULL;
}

static struct device_node *find_output(struct device_node *panel)
{
	struct device_node *np = of_graph_get_remote_node(panel, 0, -1);

	if (np)
		return np;
	if (of_node_name_eq(panel->parent, "aux-bus"))
		return of_get_parent(panel->parent);

	return find_tegra_output(panel);
}

/*
 * An output may be a sub-node that gets no device of its own, such as TI's
 * OLDI, an i.MX LDB channel or Tegra's RGB output. It then belongs to the
 * nearest ancestor with a compatible.
 */
static struct device_node *get_device_node(struct device_node *output)
{
	struct device_node *np = of_node_get(output);

	while (np && !has_property(np, "compatible"))
		np = of_get_next_parent(np);

	return np;
}

/* By convention, port 0 is a bridge's input. It may have an endpoint for each controller. */
static struct device_node *find_input(struct device_node *bridge)
{
	struct device_node *endpoint, *remote;
	struct of_endpoint info;

	if (!of_graph_is_present(bridge))
		return NULL;

	for_each_endpoint_of_node(bridge, endpoint) {
		if (of_graph_parse_endpoint(endpoint, &info) || info.port != 0)
			continue;

		remote = of_graph_get_remote_port_parent(endpoint);
		if (of_device_is_available(remote)) {
			of_node_put(endpoint);
			return remote;
		}
		of_node_put(remote);
	}

	return NULL;
}

/* Follows the video path upstream, until it reaches a controller in the table of quirks. */
static struct device_node *find_controller(struct device_node *output)
{
	struct device_node *np = of_node_get(output);
	struct device_node *device, *input;
	unsigned int i;

	for (i = 0; np && i < MAX_PATH_LENGTH; i++) {
		device = get_device_node(np);
		if (auo_quirks(device) & AUO_QUIRK_CONTROLLER) {
			of_node_put(np);
			return device;
		}
		of_node_put(device);

		input = find_input(np);
		of_node_put(np);
		np = input;
	}
	of_node_put(np);

	return NULL;
}

/* Bridge drivers request these GPIOs in the state that stops the chip. */
static bool has_stop_gpio(const struct device_node *np)
{
	return has_property(np, "enable-gpios") || has_property(np, "reset-gpios") ||
	       has_property(np, "powerdown-gpios");
}

static void predict_boot_video(struct auo_video_path *path, struct device *dev)
{
	bool declared = device_property_read_bool(dev, "auo,boot-video-stops");
	struct device_node *transmitter = path->transmitter;

	path->boot_video = AUO_BOOT_VIDEO_STOPS_IN_PROBE;
	path->stopper = transmitter;

	if ((path->quirks & AUO_QUIRK_RESETS_IN_PROBE) || has_stop_gpio(transmitter))
		return;

	if (path->quirks & AUO_QUIRK_RESETS_ON_RESUME) {
		/* The driver core resumes a device before it probes the device's child. */
		bool is_child = dev->parent && dev->parent->of_node == transmitter;

		if (!is_child && !declared)
			path->boot_video = AUO_BOOT_VIDEO_STOPS_LATER;
	} else if (auo_quirks(path->controller) & AUO_QUIRK_RESETS_IN_PROBE) {
		path->stopper = path->controller;
	} else if (!declared) {
		path->boot_video = AUO_BOOT_VIDEO_CONTINUES;
		path->stopper = NULL;
	}
}

static void put_nodes(void *data)
{
	struct auo_video_path *path = data;

	of_node_put(path->transmitter);
	of_node_put(path->controller);
}

/**
 * auo_video_path_get() - read the panel's video path from the device tree
 * @path: zeroed structure to fill in
 * @dev: the panel
 *
 * A panel that is linked to no transmitter is not an error.
 *
 * Return: 0, or a negative error code.
 */
int auo_video_path_get(struct auo_video_path *path, struct device *dev)
{
	struct device_node *output = find_output(dev->of_node);
	struct device_node *np = get_device_node(output);

	path->transmitter = np;
	path->controller = find_controller(output);
	of_node_put(output);

	path->quirks = auo_quirks(np);
	path->splits_pixels = has_property(np, "fsl,dual-channel") ||
			      has_property(np, "dual-channel") ||
			      of_property_match_string(np, "rockchip,output", "duallvds") == 0;
	path->always_passes_video = (path->quirks & AUO_QUIRK_PASSES_VIDEO) &&
				    !has_property(np, "powerdown-gpios");
	path->force_hpd = (path->quirks & AUO_QUIRK_CAN_FORCE_HPD) &&
			  has_property(np, "force-hpd");
	path->needs_hpd = (path->quirks & AUO_QUIRK_NEEDS_HPD) && !path->force_hpd;
	predict_boot_video(path, dev);

	return devm_add_action_or_reset(dev, put_nodes, path);
}

/**
 * auo_host_needs_panel_lvds() - check if the host needs the "panel-lvds" fallback
 * @panel: the panel, which may be bound to another driver
 *
 * Return: true if the transmitter has %AUO_QUIRK_NEEDS_PANEL_LVDS.
 */
bool auo_host_needs_panel_lvds(struct device *panel)
{
	struct device_node *output = find_output(panel->of_node);
	unsigned long quirks = auo_quirks(output);

	of_node_put(output);

	return quirks & AUO_QUIRK_NEEDS_PANEL_LVDS;
}

/*
 * The clock framework reports any unused clock as off if the clock's driver
 * cannot read the hardware. Believing that would cut VDD under running video,
 * so only the gates in the table of quirks are asked.
 */
static bool clock_is_off(struct device_node *np)
{
	struct clk *clk;
	bool off;

	if (!IS_ENABLED(CONFIG_COMMON_CLK) || !(auo_quirks(np) & AUO_QUIRK_CLOCK_GATE))
		return false;

	clk = of_clk_get(np, 0);
	if (IS_ERR(clk))
		return false;

	off = !__clk_is_enabled(clk);
	clk_put(clk);

	return off;
}

/**
 * auo_video_clock_is_off() - check if a clock that the video needs is gated
 * @path: the video path
 *
 * The kernel gates unused clocks before it loads any module, and a controller
 * that is waiting for its panel holds none.
 *
 * Return: true if the video has certainly stopped; false if it may be running.
 */
bool auo_video_clock_is_off(const struct auo_video_path *path)
{
	return clock_is_off(path->transmitter) || clock_is_off(path->controller);
}

/**
 * auo_video_stopper_is_bound() - check if the device that stops the video has probed
 * @path: the video path
 *
 * Return: true if &auo_video_path.stopper has a driver, or if there is no such node.
 */
bool auo_video_stopper_is_bound(const struct auo_video_path *path)
{
	struct device *dev;
	bool bound;

	if (!path->stopper)
		return true;

	dev = get_device(READ_ONCE(path->stopper->fwnode.dev));
	bound = dev && READ_ONCE(dev->links.status) == DL_DEV_DRIVER_BOUND;
	put_device(dev);

	return bound;
}
