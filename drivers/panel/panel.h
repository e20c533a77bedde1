/* SPDX-License-Identifier: GPL-2.0-only */
/* One panel on one board, and what the module's files offer each other. */
#ifndef AUO_PANEL_H
#define AUO_PANEL_H

#include <linux/mutex.h>
#include <linux/pwm.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_panel.h>

#include "desc.h"
#include "lines.h"

struct backlight_device;
struct drm_display_mode;
struct drm_dp_aux;
struct drm_edid;
struct i2c_adapter;

#define AUO_HAS_AUX_BUS	(IS_REACHABLE(CONFIG_DRM_DISPLAY_DP_AUX_BUS) &&	\
			 IS_REACHABLE(CONFIG_DRM_DISPLAY_HELPER) &&	\
			 IS_ENABLED(CONFIG_DRM_DISPLAY_DP_HELPER))

/* As many timings as an EDID base block holds */
#define AUO_MAX_DETAILED	4

/**
 * struct auo_led - the backlight on the panel's own pins
 * @lock: serialises VLED, PWM and LED_EN. It nests inside &auo_panel.lock
 *	and inside the backlight core's locks.
 * @pwm: NULL where the device tree has no "pwms"
 * @state: the period and polarity that the device tree asks for
 * @level: the level that user space asks for
 * @pwm_level: the level that @pwm runs at
 * @allowed: the panel may be lit
 */
struct auo_led {
	struct mutex lock;	/* the three pins */
	struct pwm_device *pwm;
	struct pwm_state state;
	unsigned int level;
	unsigned int pwm_level;
	bool allowed;
};

/**
 * struct auo_modes - the modes on offer, and where they came from
 * @lock: guards the rest; taken before &auo_panel.lock
 * @override: from "panel-timing"; its clock is 0 where there is none
 * @detailed: the EDID's timings that are within the limits
 * @num_detailed: how many; with none, the table's modes are offered
 * @edid: NULL until one has been read
 * @edid_reads: attempts so far
 * @edid_name: what the EDID says the panel is, safe to print
 */
struct auo_modes {
	struct mutex lock;	/* all below */
	struct videomode override;
	struct videomode detailed[AUO_MAX_DETAILED];
	unsigned int num_detailed;
	const struct drm_edid *edid;
	unsigned int edid_reads;
	char edid_name[32];
};

/**
 * struct auo_panel - a bound panel
 * @base: what DRM sees
 * @dev: a platform device or an AUX bus endpoint
 * @desc: its datasheet
 * @orientation: from "rotation"
 * @aux: the AUX channel, where the panel sits on an AUX bus
 * @ddc: the way to the EDID, if there is one
 * @hpd: the HPD input, where that is a GPIO
 * @hpd_is_late: it is one, but its provider had not probed when we did
 * @no_hpd: HPD is not wired, whatever the AUX host may offer
 * @backlight: a separate backlight device, if there is one
 * @linked: the display controller has been made our consumer
 * @lock: serialises the power sequence, and guards the flags below
 * @prepared: DRM wants the panel powered
 * @enabled: video runs, by DRM's word or because the bootloader left it so
 * @suspended: between system suspend and resume
 * @unbound: the suppliers are gone, though DRM may still hold @base
 * @selftest: the self-test input is to be high while the panel is prepared
 * @linger: ends the power that an eDP panel was given for its EDID
 * @lines: rails and signals
 * @led: the backlight on the panel's own pins
 * @modes: the modes on offer
 */
struct auo_panel {
	struct drm_panel base;
	struct device *dev;
	const struct auo_desc *desc;
	enum drm_panel_orientation orientation;
	struct drm_dp_aux *aux;
	struct i2c_adapter *ddc;
	struct gpio_desc *hpd;
	bool hpd_is_late;
	bool no_hpd;
	struct backlight_device *backlight;
	bool linked;

	struct mutex lock;	/* the sequence */
	bool prepared;
	bool enabled;
	bool suspended;
	bool unbound;
	bool selftest;
	struct delayed_work linger;

	struct auo_lines lines;
	struct auo_led led;
	struct auo_modes modes;
};

static inline bool auo_is_edp(const struct auo_panel *p)
{
	return p->desc->connector_type == DRM_MODE_CONNECTOR_eDP;
}

/* of.c */
int auo_of_parse(struct auo_panel *p);

/* power.c: to switch anything, hold &auo_panel.lock */
bool auo_is_powered(const struct auo_panel *p);
void auo_tell_aux(struct auo_panel *p, bool powered);
bool auo_can_sense_hpd(const struct auo_panel *p);
int auo_power_on(struct auo_panel *p);
void auo_power_off(struct auo_panel *p);

/* sequence.c */
void auo_sequence_init(struct auo_panel *p);
int auo_prepare(struct auo_panel *p);
int auo_enable(struct auo_panel *p);
void auo_disable(struct auo_panel *p);
void auo_unprepare(struct auo_panel *p);
void auo_suspend(struct auo_panel *p);
void auo_resume(struct auo_panel *p);
void auo_sequence_stop(struct auo_panel *p);
int auo_set_selftest(struct auo_panel *p, bool on);
int auo_power_linger(struct auo_panel *p);
int auo_power_pulse(struct auo_panel *p, void (*job)(void *data), void *data);

/* links.c */
void auo_link_consumers(struct auo_panel *p, struct device *controller);

/* handover.c */
int auo_take_over(struct auo_panel *p);

/* led.c */
unsigned int auo_led_sense(struct auo_panel *p);
int auo_led_register(struct auo_panel *p, unsigned int running_level);
int auo_led_allow(struct auo_panel *p, bool allowed);
int auo_led_hold_pwm(struct auo_panel *p, bool hold);

/* edid.c */
const struct drm_edid *auo_edid_read(struct auo_panel *p,
				     struct drm_connector *connector,
				     bool may_power);
void auo_edid_name(const struct drm_edid *edid, char *name, size_t size);
bool auo_edid_details(const struct drm_edid *edid,
		      const struct drm_display_mode *mode);

/* modes.c */
int auo_modes_init(struct auo_panel *p);
int auo_get_modes(struct auo_panel *p, struct drm_connector *connector);

/* debugfs.c */
void auo_debugfs_init(void);
void auo_debugfs_exit(void);
void auo_debugfs_add(struct auo_panel *p);

#endif
