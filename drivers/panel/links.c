// SPDX-License-Identifier: GPL-2.0-only
/*
 * Only the display controller can stop video, and it must do so before VDD
 * goes. As our consumer it is suspended and unbound before us, and probed again
 * when we come back.
 */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include <drm/display/drm_dp_helper.h>

#include "panel.h"

/* The driver core refuses, harmlessly, where the panel depends on @consumer. */
static void add_consumer(struct auo_panel *p, struct device *consumer)
{
	device_link_add(consumer, p->dev, DL_FLAG_AUTOPROBE_CONSUMER);
}

/*
 * A module that drives both the controller and the AUX host, as msm does, may
 * remove the panel while it removes the controller. A link would deadlock that.
 */
static bool may_remove_us(const struct auo_panel *p, const struct device *controller)
{
	const struct device_driver *host = p->aux ? p->aux->dev->driver : NULL;

	return host && controller->driver && host->owner == controller->driver->owner;
}

void auo_link_consumers(struct auo_panel *p, struct device *controller)
{
	struct device_node *source;

	if (p->linked || READ_ONCE(p->unbound) || may_remove_us(p, controller))
		return;

	p->linked = true;
	add_consumer(p, controller);

	/* A bridge in between keeps a pointer to the panel, so it has to go too. */
	source = of_graph_get_remote_node(p->dev->of_node, 0, -1);
	if (source && source->fwnode.dev)
		add_consumer(p, source->fwnode.dev);

	of_node_put(source);
}
