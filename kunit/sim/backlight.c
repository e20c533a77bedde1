// SPDX-License-Identifier: GPL-2.0-only
/* A backlight whose PWM is made by a controller's firmware, which keeps it when the driver goes */

#include <linux/backlight.h>

#include "part.h"
#include "parts.h"

#define MAX_LEVEL	10
#define NS_PER_LEVEL	(NSEC_PER_MSEC / MAX_LEVEL)

static int level_for(enum sim_bl_driver kind, struct backlight_device *bd)
{
	const struct backlight_properties *props = &bd->props;

	switch (kind) {
	case SIM_BY_RAVE:
		return props->power ? 0 : props->brightness;
	case SIM_BY_BRIGHTNESS_ONLY:
		return props->brightness;
	case SIM_BY_POWER_ONLY:
		return props->power ? 0 : max(props->brightness, 1);
	case SIM_BY_STATE_ONLY:
		return props->state & BL_CORE_FBBLANK ? 0 : max(props->brightness, 1);
	default:
		return backlight_get_brightness(bd);
	}
}

static int sim_backlight_update(struct backlight_device *bd)
{
	struct sim_board *board = bl_get_data(bd);
	int level = level_for(board->config.bl_driver, bd);

	if (sim_call_fails(board) || (board->stuck & BIT(SIM_PWM)))
		return -EIO;
	if (!board->backlight_ignores_updates)
		sim_set_waveform(board, level * NS_PER_LEVEL, NSEC_PER_MSEC);

	return 0;
}

static int sim_backlight_read(struct backlight_device *bd)
{
	struct sim_board *board = bl_get_data(bd);

	return sim_read_back(&board->config, SIM_READ_BRIGHTNESS, board->duty_ns / NS_PER_LEVEL,
			     MAX_LEVEL);
}

static const struct backlight_ops sim_firmware_ops = {
	.options = BL_CORE_SUSPENDRESUME,
	.update_status = sim_backlight_update,
	.get_brightness = sim_backlight_read,
};

static const struct backlight_ops sim_rave_ops = {
	.options = BL_CORE_SUSPENDRESUME,
	.update_status = sim_backlight_update,
};

static int sim_backlight_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_board *board = sim_board_of(dev);
	bool rave = board->config.bl_driver == SIM_BY_RAVE;
	struct backlight_properties props = {
		.type = BACKLIGHT_PLATFORM,
		.max_brightness = MAX_LEVEL,
		.brightness = board->duty_ns / NS_PER_LEVEL ?: MAX_LEVEL / 2,
		.power = rave || board->duty_ns ? 0 : BACKLIGHT_POWER_OFF,
	};
	struct backlight_device *bd;

	/* The core too publishes a backlight before it sets the ops; this widens that moment. */
	bd = devm_backlight_device_register(dev, dev_name(dev), dev, board, NULL, &props);
	if (IS_ERR(bd))
		return PTR_ERR(bd);

	if (board->before_ops)
		board->before_ops(board);
	bd->ops = rave ? &sim_rave_ops : &sim_firmware_ops;

	return 0;
}

SIM_PART_DRIVER(backlight, NULL);
