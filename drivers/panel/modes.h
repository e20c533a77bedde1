/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_MODES_H
#define AUO_MODES_H

#include <linux/mutex.h>

#include <video/videomode.h>

struct auo_sequence;
struct drm_connector;

/* As many timings as an EDID base block holds */
#define AUO_MAX_DETAILED	4

/**
 * struct auo_modes - the modes on offer, and where they came from
 * @dev: the panel
 * @desc: its datasheet
 * @bus_format: the table's, or that of "data-mapping"
 * @bus_flags: the table's, and the clock's edge from "panel-timing"
 * @lock: guards the rest; taken before &auo_sequence.lock
 * @ddc: the way to the EDID, if there is one
 * @override: from "panel-timing"; its clock is 0 where there is none
 * @detailed: the EDID's timings that are within the limits
 * @num_detailed: how many; with none, the table's modes are offered
 * @edid: NULL until one has been read
 * @edid_reads: attempts so far
 * @edid_name: what the EDID says the panel is, safe to print
 * @cmdline_warned: the log has warned about the mode in a video= option
 */
struct auo_modes {
	struct device *dev;
	const struct auo_desc *desc;
	u32 bus_format;
	u32 bus_flags;

	struct mutex lock;	/* all below */
	struct i2c_adapter *ddc;
	struct videomode override;
	struct videomode detailed[AUO_MAX_DETAILED];
	unsigned int num_detailed;
	const struct drm_edid *edid;
	unsigned int edid_reads;
	char edid_name[32];
	bool cmdline_warned;
};

int auo_modes_init(struct auo_modes *modes, struct device *dev, const struct auo_desc *desc);
int auo_get_modes(struct auo_modes *modes, struct auo_sequence *seq,
		  struct drm_connector *connector);

#endif
