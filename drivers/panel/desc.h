/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel descriptor: what a datasheet specifies */
#ifndef AUO_DESC_H
#define AUO_DESC_H

#include <linux/bits.h>
#include <linux/mod_devicetable.h>
#include <linux/types.h>

#include <video/videomode.h>

#include <drm/drm_mode.h>

/**
 * enum auo_interval - the intervals of the power sequence that a datasheet limits
 * @AUO_OFF_TIME: VDD off to VDD on
 * @AUO_VDD_TO_HPD: VDD on to HPD high; the panel guarantees this one
 * @AUO_VDD_TO_VIDEO: VDD on to valid video
 * @AUO_VLED_TO_PWM: VLED on to the first PWM pulse
 * @AUO_PWM_TO_LED_EN: the first PWM pulse to LED_EN high
 * @AUO_VIDEO_TO_BACKLIGHT: valid video to backlight on, whichever pin comes last
 * @AUO_LED_EN_TO_PWM_OFF: LED_EN low to the last PWM pulse; the first interval
 *	of a power-down
 * @AUO_PWM_TO_VLED_OFF: the last PWM pulse to VLED off
 * @AUO_BACKLIGHT_TO_VIDEO_OFF: backlight off to the end of video
 * @AUO_VIDEO_TO_VDD_OFF: the end of video to VDD off
 * @AUO_NUM_INTERVALS: number of intervals
 */
enum auo_interval {
	AUO_OFF_TIME,
	AUO_VDD_TO_HPD,
	AUO_VDD_TO_VIDEO,
	AUO_VLED_TO_PWM,
	AUO_PWM_TO_LED_EN,
	AUO_VIDEO_TO_BACKLIGHT,
	AUO_LED_EN_TO_PWM_OFF,
	AUO_PWM_TO_VLED_OFF,
	AUO_BACKLIGHT_TO_VIDEO_OFF,
	AUO_VIDEO_TO_VDD_OFF,
	AUO_NUM_INTERVALS
};

/* Sets of intervals that one wiring problem affects together, for log messages */
#define AUO_VIDEO_LIMITS	(BIT(AUO_VDD_TO_VIDEO) | BIT(AUO_VIDEO_TO_VDD_OFF))
#define AUO_VIDEO_STOP_LIMITS	(BIT(AUO_BACKLIGHT_TO_VIDEO_OFF) | BIT(AUO_VIDEO_TO_VDD_OFF))
#define AUO_VDD_LIMITS		(BIT(AUO_OFF_TIME) | AUO_VIDEO_LIMITS)
#define AUO_BACKLIGHT_LIMITS	(BIT(AUO_VIDEO_TO_BACKLIGHT) | BIT(AUO_BACKLIGHT_TO_VIDEO_OFF))
#define AUO_VLED_LIMITS		(BIT(AUO_VLED_TO_PWM) | BIT(AUO_PWM_TO_VLED_OFF))
#define AUO_LED_EN_LIMITS	(BIT(AUO_PWM_TO_LED_EN) | BIT(AUO_LED_EN_TO_PWM_OFF))
#define AUO_PIN_LIMITS		(AUO_VLED_LIMITS | AUO_LED_EN_LIMITS)

/**
 * struct auo_delay - the limits of one interval
 * @name: its T-number, or NULL if the panel has no such interval
 * @min_ms: the minimum
 * @max_ms: the maximum, or 0 for no limit
 */
struct auo_delay {
	const char *name;
	u16 min_ms;
	u16 max_ms;
};

/**
 * struct auo_range - the allowed values of a quantity
 * @min: the minimum
 * @max: the maximum, or 0 for no limit
 * @ends_only: only @min and @max themselves are allowed
 */
struct auo_range {
	u32 min;
	u32 max;
	bool ends_only;
};

/**
 * struct auo_desc - one panel model
 * @name: the model, as printed on its label
 * @modes: the built-in modes; the first is preferred
 * @num_modes: number of @modes
 * @clock_khz: pixel clock, of both channels together on a dual link
 * @htotal: pixels in a line, also of both channels together
 * @vtotal: lines in a frame
 * @refresh_millihz: frame rate
 * @width_mm: width of the active area
 * @height_mm: height of the active area
 * @bpc: bits per colour
 * @bus_format: a MEDIA_BUS_FMT_* value
 * @bus_flags: DRM_BUS_FLAG_* values
 * @connector_type: LVDS or eDP
 * @dual_link: odd and even pixels have an LVDS channel each
 * @has_overdrive: the connector has an overdrive input
 * @has_selftest: the connector has a self-test input
 * @vdd_mv: logic supply voltage
 * @vled_mv: backlight supply voltage
 * @pwm_hz: backlight PWM frequency
 * @min_duty_permille: the minimum PWM duty cycle
 * @level1_permille: the duty cycle of brightness level 1
 * @max_ramp_ms: the maximum rise or fall time of VDD and VLED
 * @delays: the power sequence, indexed by &enum auo_interval
 */
struct auo_desc {
	const char *name;

	const struct videomode *modes;
	unsigned int num_modes;
	struct auo_range clock_khz;
	struct auo_range htotal;
	struct auo_range vtotal;
	struct auo_range refresh_millihz;

	u16 width_mm;
	u16 height_mm;
	u8 bpc;
	u32 bus_format;
	u32 bus_flags;
	int connector_type;
	bool dual_link;
	bool has_overdrive;
	bool has_selftest;

	struct auo_range vdd_mv;
	struct auo_range vled_mv;
	struct auo_range pwm_hz;
	u16 min_duty_permille;
	u16 level1_permille;

	u8 max_ramp_ms;
	const struct auo_delay *delays;
};

static inline bool auo_is_edp(const struct auo_desc *desc)
{
	return desc->connector_type == DRM_MODE_CONNECTOR_eDP;
}

/* Only the panels with an LED backlight specify delays between the backlight's pins. */
static inline bool auo_is_led(const struct auo_desc *desc)
{
	return desc->delays[AUO_PWM_TO_LED_EN].name;
}

extern const struct of_device_id auo_of_match[];

#endif
