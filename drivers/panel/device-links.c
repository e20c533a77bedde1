// SPDX-License-Identifier: GPL-2.0-only
/*
 * Device links between the panel, its bridge and the display controller.
 *
 * Only the controller can stop the video, and it must do so before VDD turns off.
 * As the panel's consumer, it is suspended, shut down and unbound before the panel.
 *
 * DRM drivers keep pointers to a panel without a reference. So this module cannot
 * be removed unless all of them are linked to unbind with the panel, and to probe
 * again when it returns.
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>

#include "device-links.h"

#define PROBE_POLL_MS	50

/* Can fail: the driver core rejects a cycle, and keeps the flags of an existing link. */
static bool add_link(struct device *consumer, struct device *supplier)
{
	struct device_link *link = device_link_add(consumer, supplier, DL_FLAG_AUTOPROBE_CONSUMER);

	return link && (link->flags & DL_FLAG_AUTOPROBE_CONSUMER);
}

/*
 * A module that drives both the controller and the AUX host, as msm does, may
 * remove the panel while it removes the controller. With a link, that deadlocks.
 */
static bool controller_may_remove_panel(const struct auo_links *links)
{
	const struct device_driver *host = links->aux_host ? links->aux_host->driver : NULL;
	const struct device_driver *controller = READ_ONCE(links->controller->driver);

	return host && controller && host->owner == controller->owner;
}

/*
 * A single bridge between the controller and the panel can be linked too, if it
 * is a platform device. An I2C bridge cannot, because it may wait for the
 * controller as its DSI host. Nor can the bridge whose AUX bus the panel is on.
 */
static bool link_bridge(struct auo_links *links, struct device_node *np)
{
	struct device_node *upstream = of_graph_get_remote_node(np, 0, -1);
	bool direct = upstream && upstream == links->controller->of_node;
	struct device *bridge = np->fwnode.dev;

	of_node_put(upstream);

	/* The first link keeps the bridge awake and bound for as long as the controller is. */
	return direct && bridge && dev_is_platform(bridge) && !links->aux_host &&
	       add_link(links->controller, bridge) && add_link(bridge, links->dev);
}

/* Each port may have its own transmitter, such as R-Car's companion encoder. */
static bool link_port(struct auo_links *links, u32 port)
{
	struct device_node *source = of_graph_get_remote_node(links->dev->of_node, port, -1);
	bool linked;

	/* Only the second port is optional. */
	if (!source)
		return port > 0;

	linked = source == links->controller->of_node || link_bridge(links, source);
	of_node_put(source);

	return linked;
}

static void unpin(struct auo_links *links)
{
	if (!links->pinned)
		return;

	links->pinned = false;
	module_put(links->backlight);
	module_put(THIS_MODULE);
}

static void make_links(struct work_struct *work)
{
	struct auo_links *links = container_of(work, struct auo_links, work.work);

	/* The console asks for modes during the controller's probe, when linking would fail. */
	if (READ_ONCE(links->controller->links.status) == DL_DEV_PROBING) {
		queue_delayed_work(system_freezable_wq, &links->work,
				   msecs_to_jiffies(PROBE_POLL_MS));
		return;
	}

	if (!controller_may_remove_panel(links) && add_link(links->controller, links->dev) &&
	    link_port(links, 0) && link_port(links, 1))
		unpin(links);
}

/**
 * auo_links_add() - link the display controller to the panel, from a worker
 * @links: the panel's links
 * @controller: the device that has asked for modes; only the first one is linked
 */
void auo_links_add(struct auo_links *links, struct device *controller)
{
	if (links->controller)
		return;

	links->controller = get_device(controller);
	queue_delayed_work(system_freezable_wq, &links->work, 0);
}

static void drop_links(void *data)
{
	struct auo_links *links = data;

	cancel_delayed_work_sync(&links->work);
	put_device(links->controller);
	unpin(links);

	/* DRM may still ask for modes. This keeps auo_links_add() from queueing the work. */
	links->controller = ERR_PTR(-ENODEV);
}

/**
 * auo_links_init() - block module removal until the links exist
 * @links: zeroed structure
 * @dev: the panel
 * @aux_host: the owner of the AUX bus that the panel is on, or NULL
 * @backlight: the provider of an external backlight, or NULL
 *
 * Return: 0, or a negative error code.
 */
int auo_links_init(struct auo_links *links, struct device *dev, struct device *aux_host,
		   struct device *backlight)
{
	links->dev = dev;
	links->aux_host = aux_host;
	links->pinned = try_module_get(THIS_MODULE);
	if (links->pinned && backlight && backlight->driver &&
	    try_module_get(backlight->driver->owner))
		links->backlight = backlight->driver->owner;

	INIT_DELAYED_WORK(&links->work, make_links);

	return devm_add_action_or_reset(dev, drop_links, links);
}
