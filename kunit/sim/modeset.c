// SPDX-License-Identifier: GPL-2.0-only
/* Mode probes and atomic commits, as user space would request them */

#include <linux/export.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_connector.h>
#include <drm/drm_device.h>

#include "modeset.h"
#include "wires.h"

/* Probes the modes into the connector's list, as the GETCONNECTOR ioctl does. */
int sim_display_probe_modes(struct sim_board *board)
{
	struct drm_connector *connector = board->connector;
	int count;

	mutex_lock(&connector->dev->mode_config.mutex);
	count = connector->funcs->fill_modes(connector, 4096, 4096);
	mutex_unlock(&connector->dev->mode_config.mutex);

	return count;
}
EXPORT_SYMBOL_GPL(sim_display_probe_modes);

static int commit(struct drm_connector *connector, struct drm_atomic_commit *state, bool on)
{
	struct drm_crtc *crtc = drm_crtc_from_index(connector->dev, 0);
	struct drm_connector_state *connector_state;
	struct drm_crtc_state *crtc_state;
	struct drm_display_mode *mode;
	int ret;

	connector_state = drm_atomic_get_connector_state(state, connector);
	if (IS_ERR(connector_state))
		return PTR_ERR(connector_state);

	crtc_state = drm_atomic_get_crtc_state(state, crtc);
	if (IS_ERR(crtc_state))
		return PTR_ERR(crtc_state);

	mode = list_first_entry(&connector->modes, struct drm_display_mode, head);
	crtc_state->active = on;
	ret = drm_atomic_set_mode_for_crtc(crtc_state, on ? mode : NULL);
	if (ret)
		return ret;

	ret = drm_atomic_set_crtc_for_connector(connector_state, on ? crtc : NULL);
	if (ret)
		return ret;

	return drm_atomic_commit(state);
}

/* Turns the display on with its preferred mode, or off, in one atomic commit. */
int sim_display_switch(struct sim_board *board, bool on)
{
	struct drm_connector *connector = board->connector;
	struct drm_modeset_acquire_ctx ctx;
	struct drm_atomic_commit *state;
	int ret;

	if (!connector || (list_empty(&connector->modes) && !sim_display_probe_modes(board)))
		return -ENODEV;

	state = drm_atomic_commit_alloc(connector->dev);
	if (!state)
		return -ENOMEM;

	drm_modeset_acquire_init(&ctx, 0);
	state->acquire_ctx = &ctx;

	while ((ret = commit(connector, state, on)) == -EDEADLK) {
		drm_atomic_commit_clear(state);
		drm_modeset_backoff(&ctx);
	}

	drm_atomic_commit_put(state);
	drm_modeset_drop_locks(&ctx);
	drm_modeset_acquire_fini(&ctx);

	return ret;
}
EXPORT_SYMBOL_GPL(sim_display_switch);

/*
 * A commit returns before the backlight turns on. Waits until shortly after the
 * backlight is due, and returns whether it is on.
 */
bool sim_wait_for_backlight(struct sim_board *board)
{
	int polls;

	if (!sim_is_high(board, SIM_BACKLIGHT))
		sim_sleep_ms(board->config.sheet->limits[VIDEO_TO_LIGHT].min_ms + 2);
	for (polls = 0; polls < 10 && !sim_is_high(board, SIM_BACKLIGHT); polls++)
		sim_sleep_ms(10);

	return sim_is_high(board, SIM_BACKLIGHT);
}
EXPORT_SYMBOL_GPL(sim_wait_for_backlight);

/*
 * Turns the panel off, if it is on, and then on. Returns the microseconds from
 * the first request until the backlight is on, or -1 if it stays off.
 */
s64 sim_time_to_backlight(struct sim_board *board)
{
	ktime_t start = ktime_get_boottime();

	if (sim_display_switch(board, false) || sim_display_switch(board, true) ||
	    !sim_wait_for_backlight(board))
		return -1;

	return ktime_us_delta(sim_edge_time(board, SIM_BACKLIGHT, true), start);
}
EXPORT_SYMBOL_GPL(sim_time_to_backlight);
