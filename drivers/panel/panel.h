/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's top-level structure, for the files that need all of its parts */
#ifndef AUO_PANEL_H
#define AUO_PANEL_H

#include <drm/drm_connector.h>

#include "device-links.h"
#include "modes.h"
#include "monitor.h"
#include "sequence.h"

/**
 * struct auo_panel - a bound panel
 * @dev: a platform device or an AUX bus endpoint
 * @desc: its descriptor
 * @orientation: from "rotation"
 * @seq: the power sequence
 * @monitor: measures the power sequence
 * @modes: the display modes
 * @links: the device links to the display controller
 */
struct auo_panel {
	struct device *dev;
	const struct auo_desc *desc;
	enum drm_panel_orientation orientation;
	struct auo_sequence seq;
	struct auo_monitor monitor;
	struct auo_modes modes;
	struct auo_links links;
};

/* of.c */
int auo_of_parse(struct auo_panel *p);

/* wiring.c */
void auo_check_wiring(struct auo_sequence *seq);

/* debugfs.c */
void auo_debugfs_init(void);
void auo_debugfs_exit(void);
void auo_debugfs_add(struct auo_panel *p);

#endif
