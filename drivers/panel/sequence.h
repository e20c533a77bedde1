/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_SEQUENCE_H
#define AUO_SEQUENCE_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/drm_panel.h>

#include "backlight.h"
#include "power.h"
#include "video-path.h"

/**
 * enum auo_state - whether the panel is powered, and why
 * @AUO_OFF: the driver has turned everything off
 * @AUO_STANDBY: an eDP panel is powered without video, in case a modeset follows
 * @AUO_BOOT_VIDEO: the bootloader's video may be running, and DRM has not taken over
 * @AUO_BOOT_ENDING: the bootloader's video has stopped or is about to. The
 *	backlight is off, and VDD will follow.
 * @AUO_PREPARED: DRM has asked for power
 * @AUO_ENABLED: DRM has reported that video is running
 * @AUO_REMOVED: the driver is unbound, although DRM may still call it
 */
enum auo_state {
	AUO_OFF,
	AUO_STANDBY,
	AUO_BOOT_VIDEO,
	AUO_BOOT_ENDING,
	AUO_PREPARED,
	AUO_ENABLED,
	AUO_REMOVED,
};

/**
 * struct auo_sequence - the state of the power sequence
 * @panel: the DRM panel
 * @lines: the supplies and signals
 * @power: VDD and HPD
 * @backlight: the backlight
 * @path: the transmitter and the display controller
 * @lock: protects @power and the members below; taken before the backlight device's locks
 * @state: the current state
 * @prepared_at: the earliest time at which DRM can have started the video
 * @awake: false from the start of a suspend or shutdown until the resume
 * @hibernated: the last sleep was a hibernation
 * @selftest: the self-test input is to be high while the panel is prepared
 * @timeout: ends %AUO_STANDBY and %AUO_BOOT_ENDING
 */
struct auo_sequence {
	struct drm_panel panel;
	struct auo_lines lines;
	struct auo_power power;
	struct auo_backlight backlight;
	struct auo_video_path path;

	struct mutex lock;	/* the state */
	enum auo_state state;
	ktime_t prepared_at;
	bool awake;
	bool hibernated;
	bool selftest;
	struct delayed_work timeout;
};

/* For probe, unbind and shutdown */
void auo_sequence_init(struct auo_sequence *seq, struct device *dev, const struct auo_desc *desc);
int auo_sequence_start(struct auo_sequence *seq);
void auo_shutdown(struct auo_sequence *seq);
void auo_teardown(struct auo_sequence *seq);

/* For DRM and debugfs */
int auo_prepare(struct drm_panel *panel);
int auo_enable(struct drm_panel *panel);
int auo_disable(struct drm_panel *panel);
int auo_unprepare(struct drm_panel *panel);
int auo_set_selftest(struct auo_sequence *seq, bool on);

/* For system sleep and the EDID read, with &auo_sequence.lock held */
void auo_release_power(struct auo_sequence *seq, unsigned int ms);
void auo_force_power_down(struct auo_sequence *seq);
void auo_sequence_restore(struct auo_sequence *seq);

/* True between DRM's prepare and unprepare */
static inline bool auo_is_prepared(const struct auo_sequence *seq)
{
	return seq->state == AUO_PREPARED || seq->state == AUO_ENABLED;
}

/* pm.c. The device's driver data must point to its &struct auo_sequence. */
extern const struct dev_pm_ops auo_pm_ops;

#endif
