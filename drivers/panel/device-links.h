/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_DEVICE_LINKS_H
#define AUO_DEVICE_LINKS_H

#include <linux/workqueue.h>

/**
 * struct auo_links - the panel's ties to the devices that use it
 * @dev: the panel
 * @aux_host: the device whose AUX bus it sits on, if any
 * @controller: the display controller, once it has probed our modes
 * @work: makes the links, outside the controller's probe
 * @backlight: the module of a separate backlight, whose removal would unbind us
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
