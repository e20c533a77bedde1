/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_DEVICE_LINKS_H
#define AUO_DEVICE_LINKS_H

#include <linux/workqueue.h>

/**
 * struct auo_links - the device links between the panel and its users
 * @dev: the panel
 * @aux_host: the owner of the AUX bus that the panel is on, or NULL
 * @controller: the display controller, once it has asked for modes
 * @work: creates the links, outside the controller's probe
 * @backlight: the module of an external backlight; removing it would unbind the panel
 * @pinned: we hold a reference on that module and on our own
 */
struct auo_links {
	struct device *dev;
	struct device *aux_host;
	struct device *controller;
	struct delayed_work work;
	struct module *backlight;
	bool pinned;
};

int auo_links_init(struct auo_links *links, struct device *dev, struct device *aux_host,
		   struct device *backlight);
void auo_links_add(struct auo_links *links, struct device *controller);

#endif
