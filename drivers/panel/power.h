/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_POWER_H
#define AUO_POWER_H

#include <linux/kconfig.h>

#include "line.h"

struct drm_dp_aux;

#define AUO_HAS_AUX_BUS	(IS_REACHABLE(CONFIG_DRM_DISPLAY_DP_AUX_BUS) &&	\
			 IS_REACHABLE(CONFIG_DRM_DISPLAY_HELPER) &&	\
			 IS_ENABLED(CONFIG_DRM_DISPLAY_DP_HELPER))

/* The panel's logic supply. The sequence serialises its calls. */
struct auo_power {
	struct auo_lines *lines;
	struct drm_dp_aux *aux;		/* where the panel sits on an AUX bus */
	bool hpd_gpio;			/* the node has "hpd-gpios" */
	bool no_hpd;			/* it is not wired, whatever the AUX host offers */
	bool host_needs_hpd;		/* it sends no video until it has seen HPD itself */
	bool host_forces_hpd;		/* it reports HPD as high at once */
	bool restored;			/* the regulator core's times predate hibernation */
};

/* Whoever keeps it on, or may */
static inline bool auo_power_is_on(const struct auo_power *power)
{
	return !auo_is_low(power->lines, AUO_SUPPLY);
}

static inline bool auo_power_can_switch(const struct auo_power *power)
{
	return auo_level(power->lines, AUO_SUPPLY) != AUO_UNWIRED;
}

int auo_power_on(struct auo_power *power);
void auo_power_off(struct auo_power *power);
ktime_t auo_power_off_time_end(struct auo_power *power);
void auo_power_wait_off_time(struct auo_power *power);
void auo_power_sync_state(struct auo_power *power);
void auo_power_restore(struct auo_power *power);

#endif
