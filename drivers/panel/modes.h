/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_MODES_H
#define AUO_MODES_H

#include <linux/mutex.h>

#include <video/videomode.h>

struct auo_sequence;
struct drm_connector;

/* The number of detailed timings that fit in an EDID base block */
#define AUO_MAX_DETAILED	4

/**
 * struct auo_modes - the display modes, and where they came from
 * @dev: the panel
 * @desc: its descriptor
 * @bus_format: from the descriptor, or from "data-mapping"
 * @bus_flags: from the descriptor, plus the clock edge from "panel-timing"
 * @lock: protects the members below; taken before &auo_sequence.lock
 * @ddc: the bus that has the EDID, or NULL
 * @override: the mode from "panel-timing"; its clock is 0 if there is none
 * @detailed: the EDID's detailed timings that are within the panel's limits
 * @num_detailed: their number; if it is 0, the descriptor's modes are used
 * @edid: the EDID, or NULL until one has been read
 * @edid_reads: the number of attempts to read it
 * @edid_name: the panel's name in the EDID, in printable characters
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
