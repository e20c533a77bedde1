// SPDX-License-Identifier: GPL-2.0-only
/* The display controller's vblank interrupt, timed by its actual pixel clock */

#include <drm/drm_crtc.h>
#include <drm/drm_vblank.h>

#include "vblank.h"

static enum hrtimer_restart end_frame(struct hrtimer *timer)
{
	struct sim_vblank *vblank = container_of(timer, struct sim_vblank, timer);

	drm_crtc_handle_vblank(vblank->crtc);
	hrtimer_forward_now(timer, vblank->frame);

	return HRTIMER_RESTART;
}

/* As with a real PLL, DRM is not told that the clock is limited to @max_khz. */
void sim_vblank_start(struct sim_vblank *vblank, struct drm_crtc *crtc, u32 max_khz)
{
	const struct drm_display_mode *mode = &crtc->state->mode;

	if (!drm_dev_has_vblank(crtc->dev))
		return;

	vblank->crtc = crtc;
	vblank->frame = div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC,
				min_not_zero((u32)mode->clock, max_khz));
	drm_crtc_vblank_on(crtc);
	hrtimer_setup(&vblank->timer, end_frame, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	hrtimer_start(&vblank->timer, vblank->frame, HRTIMER_MODE_REL);
}

void sim_vblank_stop(struct sim_vblank *vblank)
{
	if (!vblank->crtc)
		return;

	hrtimer_cancel(&vblank->timer);
	drm_crtc_vblank_off(vblank->crtc);
	vblank->crtc = NULL;
}
