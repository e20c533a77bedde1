/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_VIDEO_PATH_H
#define AUO_VIDEO_PATH_H

#include <linux/types.h>

struct device;
struct device_node;

/**
 * enum auo_boot_video - what happens to the bootloader's video under Linux
 * @AUO_BOOT_VIDEO_CONTINUES: nothing is known to stop it, so it is assumed to run
 * @AUO_BOOT_VIDEO_STOPS_IN_PROBE: it has stopped once &auo_video_path.stopper is bound
 * @AUO_BOOT_VIDEO_STOPS_LATER: it stops at an unknown time, by the first modeset
 */
enum auo_boot_video {
	AUO_BOOT_VIDEO_CONTINUES,
	AUO_BOOT_VIDEO_STOPS_IN_PROBE,
	AUO_BOOT_VIDEO_STOPS_LATER,
};

/**
 * struct auo_video_path - the devices that send video to the panel
 * @transmitter: node of the device that drives the panel's inputs, or NULL
 * @controller: node of the display controller, or NULL if it has no quirks
 * @stopper: whichever of the two stops the bootloader's video, or NULL
 * @quirks: the transmitter's mask of &enum auo_quirk
 * @boot_video: what happens to the bootloader's video
 * @splits_pixels: the transmitter drives two LVDS channels through one graph link
 * @always_passes_video: it has no way to stop its output while VDD is off
 * @force_hpd: it reports HPD as high without looking at the pin
 * @needs_hpd: it trains no eDP link until it sees HPD on its own pin
 */
struct auo_video_path {
	struct device_node *transmitter;
	struct device_node *controller;
	struct device_node *stopper;
	unsigned long quirks;
	enum auo_boot_video boot_video;
	bool splits_pixels;
	bool always_passes_video;
	bool force_hpd;
	bool needs_hpd;
};

int auo_video_path_get(struct auo_video_path *path, struct device *dev);
bool auo_host_needs_panel_lvds(struct device *panel);
bool auo_video_clock_is_off(const struct auo_video_path *path);
bool auo_video_stopper_is_bound(const struct auo_video_path *path);

#endif
