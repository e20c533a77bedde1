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
 * enum auo_state - why the panel is powered, if it is
 * @AUO_OFF: we hold nothing
 * @AUO_STANDBY: an eDP panel is powered without video, for a modeset to come
 * @AUO_BOOT_VIDEO: a bootloader's video may run, and DRM has not taken over
 * @AUO_BOOT_ENDING: the same, but dark: the transmitter's driver will stop it
 * @AUO_PREPARED: DRM has asked for power
 * @AUO_ENABLED: DRM has said that video runs
 * @AUO_REMOVED: the suppliers are gone, though DRM may still hold the panel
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
 * struct auo_sequence - the order of power, video and light
 * @panel: what DRM sees
 * @lines: the rails and signals
 * @power: VDD and HPD
 * @backlight: the backlight
 * @path: the transmitter
 * @lock: guards the rest and @power; taken before the backlight's locks
 * @state: where the panel is
 * @prepared_at: when DRM last had the panel ready for video
 * @awake: the system is neither asleep nor going down, nor on its way there
 * @from_disk: it is waking from hibernation
 * @selftest: the self-test input is to be high while the panel is in use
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
	bool from_disk;
	bool selftest;
	struct delayed_work timeout;
};

void auo_sequence_init(struct auo_sequence *seq, struct device *dev, const struct auo_desc *desc);

/* For DRM and debugfs */
int auo_prepare(struct drm_panel *panel);
int auo_enable(struct drm_panel *panel);
int auo_disable(struct drm_panel *panel);
int auo_unprepare(struct drm_panel *panel);
int auo_set_selftest(struct auo_sequence *seq, bool on);

/* For the driver core */
extern const struct dev_pm_ops auo_pm_ops;
int auo_sequence_start(struct auo_sequence *seq);
void auo_shutdown(struct auo_sequence *seq);
void auo_teardown(void *seq);

/* With &auo_sequence.lock held */
void auo_release_power(struct auo_sequence *seq, unsigned int ms);

#endif
