/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_POWER_H
#define AUO_POWER_H

#include <linux/kconfig.h>

#include "line.h"

struct drm_dp_aux;

#define AUO_HAS_AUX_BUS	(IS_REACHABLE(CONFIG_DRM_DISPLAY_DP_AUX_BUS) &&	\
			 IS_REACHABLE(CONFIG_DRM_DISPLAY_HELPER) &&	\
			 IS_ENABLED(CONFIG_DRM_DISPLAY_DP_HELPER))

/**
 * struct auo_power - the panel's logic supply, protected by &auo_sequence.lock
 * @lines: the panel's lines
 * @aux: the AUX channel if the panel is on an AUX bus, or NULL
 * @hpd_gpio: the node has "hpd-gpios"
 * @no_hpd: the node has "no-hpd"
 * @host_needs_hpd: the eDP host sends no video until it has seen HPD itself
 * @host_forces_hpd: the eDP host reports HPD as high without looking at it
 * @restored: the system has hibernated, so the regulator core's time stamps are stale
 */
struct auo_power {
	struct auo_lines *lines;
	struct drm_dp_aux *aux;
	bool hpd_gpio;
	bool no_hpd;
	bool host_needs_hpd;
	bool host_forces_hpd;
	bool restored;
};

/* True if the panel has or may have VDD, also because of another consumer */
static inline bool auo_power_is_on(const struct auo_power *power)
{
	return !auo_is_low(power->lines, AUO_SUPPLY);
}

/* False if VDD is always on, with no load switch */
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
