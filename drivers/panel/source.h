/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_SOURCE_H
#define AUO_SOURCE_H

#include <linux/types.h>

struct device;
struct device_node;

/**
 * struct auo_source - what the device tree tells of the transmitter
 * @np: its node; NULL if the graph names none
 * @stops_boot_video: its driver ends the bootloader's video
 * @stops_in_probe: and has done so once it is bound
 * @splits_pixels: it drives two LVDS channels through one link of the graph
 * @is_ungated: it sends whatever the controller does, before and after VDD too
 * @starts_early: it drives its outputs from DRM's pre-enable on
 * @needs_hpd: it trains no eDP link unless it sees HPD itself
 * @needs_aux_bus: it learns the link only when a panel on its AUX bus asks it for HPD
 */
struct auo_source {
	struct device_node *np;
	bool stops_boot_video;
	bool stops_in_probe;
	bool splits_pixels;
	bool is_ungated;
	bool starts_early;
	bool needs_hpd;
	bool needs_aux_bus;
};

int auo_source_get(struct auo_source *source, struct device *dev);
bool auo_source_needs_fallback(struct device *panel);
bool auo_source_is_bound(const struct auo_source *source);

#endif
