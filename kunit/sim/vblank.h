/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_VBLANK_H
#define SIM_VBLANK_H

#include <linux/hrtimer.h>

struct drm_crtc;

struct sim_vblank {
	struct hrtimer timer;
	struct drm_crtc *crtc;
	ktime_t frame;
};

void sim_vblank_start(struct sim_vblank *vblank, struct drm_crtc *crtc, u32 max_khz);
void sim_vblank_stop(struct sim_vblank *vblank);

#endif
